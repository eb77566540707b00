"""Run a lesson's code in this process, and keep what it shows."""

import ast
import contextlib
import io
import re
from dataclasses import dataclass, field
from functools import cache
from itertools import product

import nbformat

from bankput.explorers.explorer import Explorer
from bankput.explorers.picture import Picture
from bankput.lessons import find_lesson, lesson_paths

LESSONS = [int(path.name[:2]) for path in lesson_paths()]
NUMBER = r"\d[\d,]*(?:\.\d+)?(?:e-\d+)?(?<!,)"


@dataclass
class Run:
    cells: list
    names: dict = field(default_factory=dict)  # the notebook's variables at its end
    printed: list = field(default_factory=list)  # by each code cell
    seen: list = field(default_factory=list)  # the variables that each code cell finds
    values: list = field(default_factory=list)  # of each code cell's last expression
    pictures: dict = field(default_factory=dict)  # by the name of the function that drew each
    calls: dict = field(default_factory=dict)  # the source of the expression that drew each
    pngs: dict = field(default_factory=dict)  # each as it first appears; from `run_lesson` only

    @property
    def code(self):
        return [cell for cell in self.cells if cell.cell_type == "code"]

    @property
    def explorers(self):
        return {name: p for name, p in self.pictures.items() if isinstance(p, Explorer)}


def numbers_in(text):
    return set(re.findall(NUMBER, text))


def run_cell(source, names):
    """Run code as a notebook does. Return its last expression's value and source."""
    tree = ast.parse(source)
    last = ast.unparse(tree.body.pop()) if isinstance(tree.body[-1], ast.Expr) else "None"
    exec(compile(tree, "cell", "exec"), names)
    return eval(last, names), last


def run_cells(cells):
    run = Run(cells)
    for cell in run.code:
        run.seen.append(dict(run.names))
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            value, source = run_cell(cell.source, run.names)
        run.printed.append(printed.getvalue())
        run.values.append(value)
        if isinstance(value, Picture):
            name = re.match(r"\w+\.(\w+)", source)[1]
            run.pictures[name], run.calls[name] = value, source
    return run


@cache
def read_cells(number):
    return nbformat.read(find_lesson(number), as_version=4).cells


def prose(number):
    return "\n".join(cell.source for cell in read_cells(number) if cell.cell_type == "markdown")


@cache
def run_lesson(number):
    """Run a lesson and draw its figures, once for all the tests."""
    run = run_cells(read_cells(number))
    run.pngs = {name: picture.png(1) for name, picture in run.pictures.items()}
    return run


def corners(explorer):
    ends = [control.ends for control in explorer.controls.values()]
    return [dict(zip(explorer.controls, values, strict=True)) for values in product(*ends)]


def all_shown(run):
    """What a lesson prints, and what each figure says and plots at each corner, by place."""
    shown = {}
    for cell, printed, value in zip(run.code, run.printed, run.values, strict=True):
        shown[cell.source] = printed + re.sub(r"0x\w+", "", repr(value)), []
    for name, picture in run.pictures.items():
        explorer = run.explorers.get(name)
        for at in [{}, *explorer.experiments.values(), *corners(explorer)] if explorer else [{}]:
            text = explorer.set(**explorer.start | at).reading if explorer else ""
            lines = [line.get_xydata() for ax in picture.figure.axes for line in ax.lines]
            shown[f"{name} at {at}"] = text, lines
        if explorer:
            explorer.reset()
    return shown
