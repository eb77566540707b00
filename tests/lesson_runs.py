"""Run a lesson's code in this process, and keep what it shows."""

import ast
import contextlib
import io
import re
from dataclasses import dataclass, field
from functools import cache

import nbformat

from bankput.explorers.explorer import Explorer
from bankput.explorers.picture import Picture
from bankput.lessons import find_lesson, lesson_paths

LESSONS = range(len(lesson_paths()))


@dataclass
class Run:
    cells: list
    names: dict = field(default_factory=dict)  # the notebook's variables at its end
    pictures: dict = field(default_factory=dict)  # by the name of the function that drew each
    calls: dict = field(default_factory=dict)  # the source of the expression that drew each

    @property
    def explorers(self):
        return {name: p for name, p in self.pictures.items() if isinstance(p, Explorer)}


def run_cell(source, names):
    """Run code as a notebook does. Return its last expression's value and source."""
    tree = ast.parse(source)
    last = ast.unparse(tree.body.pop()) if isinstance(tree.body[-1], ast.Expr) else "None"
    with contextlib.redirect_stdout(io.StringIO()):
        exec(compile(tree, "cell", "exec"), names)
        return eval(last, names), last


def read_cells(number):
    return nbformat.read(find_lesson(number), as_version=4).cells


@cache
def run_lesson(number):
    run = Run(read_cells(number))
    for cell in run.cells:
        if cell.cell_type == "code":
            value, source = run_cell(cell.source, run.names)
            if isinstance(value, Picture):
                name = re.match(r"\w+\.(\w+)", source)[1]
                run.pictures[name], run.calls[name] = value, source
    return run
