"""The plans' demonstrations are what the lessons really show, and their timings add up."""

import re

import pytest

from bankput.explorers.controls import Slider
from bankput.lessons import course_root, find_lesson
from tests.lesson_runs import LESSONS, read_cells, run_lesson

COURSE = course_root() / "course"
PLANS = [f"plans/{number:02}.md" for number in LESSONS]


def page(name):
    return (COURSE / name).read_text(encoding="utf-8").replace(r"<span>\$</span>", "$")


def tables(text):
    """Each table as its rows of cells, header first, without the rule."""
    for block in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        header, _, *rows = block.splitlines()
        yield [[cell.strip() for cell in row[1:-1].split("|")] for row in [header, *rows]]


def demonstrations():
    for number in LESSONS:
        section = page(PLANS[number]).split("## Demonstrations\n")[1].split("\n## ")[0]
        for part in section.split("### ")[1:]:
            place, name = re.match(r"Figure (\d+) \(`show\.(\w+)`\)\n", part).groups()
            (table,) = tables(part)
            yield pytest.param(number, int(place), name, table[1:], id=f"{number:02}-{name}")


def setting_for(control, text):
    """The setting that `text` names, which a hand on the control must be able to reach."""
    if not isinstance(control, Slider):
        return {str(option): option for option in control.options}[text]
    steps = (float(text) - control.low) / control.step
    assert steps == pytest.approx(round(steps)), f"{control.label} cannot stop at {text}"
    return type(control.step)(text)


def settings_for(explorer, instruction):
    names = {control.label: name for name, control in explorer.controls.items()}
    settings = {}
    for move in [] if instruction == "Nothing" else instruction.split("; "):
        label, text = re.fullmatch(r"(.+) to \*\*(.+)\*\*", move).groups()
        settings[names[label]] = setting_for(explorer.controls[names[label]], text)
    return settings


@pytest.mark.parametrize(("number", "place", "name", "rows"), list(demonstrations()))
def test_the_room_sees_what_the_plan_says(number, place, name, rows):
    assert list(run_lesson(number).pictures)[place - 1] == name
    explorer = run_lesson(number).explorers[name]
    try:
        for instruction, reading in rows:
            explorer.reset().set(**settings_for(explorer, instruction))
            assert explorer.reading == reading, instruction
    finally:
        explorer.reset()


@pytest.mark.parametrize("number", LESSONS)
def test_a_plan_has_a_demonstration_and_names_only_figures_that_exist(number):
    text = page(PLANS[number])
    assert "### Figure" in text
    named = re.findall(r"[Ff]igures? (\d+)(?: and (\d+))?", text)
    assert max(int(n) for pair in named for n in pair if n) <= len(run_lesson(number).pictures)


@pytest.mark.parametrize("name", ["README.md", *PLANS])
def test_totals_add_up(name):
    totalled = [table for table in tables(page(name)) if table[-1][-1] == "**Total**"]
    assert totalled
    for _, *rows, total in totalled:
        for column, stated in enumerate(total[:-1]):
            assert f"**{sum(int(row[column]) for row in rows)}**" == stated


@pytest.mark.parametrize("number", LESSONS)
def test_lesson_plan_and_syllabus_agree_on_the_time(number):
    minutes = re.search(r"\*\*Time:\*\* (\d+) minutes", read_cells(number)[0].source)[1]
    full, short, _ = next(tables(page(PLANS[number])))[-1]
    assert full == f"**{minutes}**"
    assert int(short.strip("*")) <= 50
    assert f"{find_lesson(number).name}) | {minutes} |" in page("README.md")
