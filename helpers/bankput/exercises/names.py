"""Keep an answer from overwriting the variables and functions that its lesson goes on to use."""

import re
import sys
from typing import Any

_MISSING = object()


def is_exercise(code: str) -> bool:
    """Say whether a cell's code answers an exercise."""
    return "bp.check(" in code


def labels_in(code: str) -> list[str]:
    """Return the label of each exercise that some code checks."""
    return re.findall(r"""bp\.check\(\s*["'](\d{1,2}\.\w+)["']""", code)


def notebook_shell() -> Any:
    """Return the IPython shell that is running this, or None in plain Python."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def protect_names() -> None:
    """From now on, put back any of the lesson's names that an exercise's cell changes.

    An answer may then use any name. Names that it makes are kept. Outside a notebook, this does
    nothing.
    """
    shell = notebook_shell()
    if shell is not None and not hasattr(shell, "bankput_guard"):
        shell.bankput_guard = guard = _Guard(shell.user_ns)
        shell.events.register("pre_run_cell", guard.before)
        shell.events.register("post_run_cell", guard.after)


class _Guard:
    """A name is the lesson's unless it still holds what an exercise's cell put there."""

    def __init__(self, names: dict[str, Any]) -> None:
        self.names = names
        self.answers: dict[str, Any] = {}
        self.kept: dict[str, tuple[Any, Any]] | None = None  # the original, and the one lent

    def before(self, cell: Any) -> None:
        if not is_exercise(cell.raw_cell or ""):
            return
        self.kept = {}
        for name, value in list(self.names.items()):
            if not name.startswith("_") and self.answers.get(name, _MISSING) is not value:
                # Arrays and tables are lent as copies, since `L *= 2` changes one in place.
                is_data = type(value).__name__ in ("ndarray", "Series", "DataFrame")
                self.names[name] = value.copy() if is_data else value
                self.kept[name] = value, self.names[name]

    def after(self, _: Any) -> None:
        if self.kept is None:
            return
        kept, self.kept = self.kept, None
        taken = [name for name, (_, lent) in kept.items() if self.names.get(name) is not lent]
        self.answers = {name: value for name, value in self.names.items() if name not in kept}
        self.names.update({name: original for name, (original, _) in kept.items()})
        if taken:
            print(
                f"Other cells use {', '.join(taken)}, so the earlier value is back. "
                "To keep yours beyond this cell, give it another name."
            )
