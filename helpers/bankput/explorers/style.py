"""How the course's figures look: colours with one meaning each, type for a projector, marks."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

# Okabe and Ito's palette for colour-blind readers, with an indigo and two greys.
ASSETS = "#0072B2"
EQUITY = "#009E73"
DEPOSITS = "#595959"
GUARANTEE = "#D55E00"  # the shortfall, and its fair price in the lognormal model
FEE = "#E69F00"  # what is actually charged or collected
BRAUN = "#CC79A7"
DUAN = "#56B4E9"
VARIANT = "#332288"  # the alternative under study: real-world odds, jumps, the capped fund
TRUTH = "#000000"  # a known or published value
CONTEXT = "#B3B3B3"  # there for comparison only

_STYLE: dict[Any, Any] = {
    "font.size": 12,
    "axes.titlesize": 12.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titlepad": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#EBEBEB",
    "lines.linewidth": 2.2,
    "legend.frameon": False,
    "legend.fontsize": 11.5,
    "legend.columnspacing": 1.4,
    "text.parse_math": False,  # dollar signs, and bank names from files, stay text
}
P = ParamSpec("P")
R = TypeVar("R")


def styled(function: Callable[P, R]) -> Callable[P, R]:
    """Run a drawing function in the course's style, leaving the learner's own settings alone.

    >>> styled(lambda: matplotlib.rcParams["font.size"])()
    12.0
    """

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        wanted, now = {**_DEFAULTS, **_STYLE}, matplotlib.rcParams
        # Matplotlib validates every setting that it is given, so give it only those that differ.
        with matplotlib.rc_context({key: it for key, it in wanted.items() if now[key] != it}):
            return function(*args, **kwargs)

    return wrapper


_DEFAULTS: dict[Any, Any] = {
    key: matplotlib.rcParamsDefault[key]
    for key in matplotlib.rcParamsDefault
    if key.startswith(("axes.", "figure.", "font.", "text.", "xtick.", "ytick.", "legend."))
}


def panels(
    *titles: str, height: float = 4.1, rows: int = 1, **layout: Any
) -> tuple[Figure, list[Axes]]:
    """Make a figure with one panel per title, side by side. `layout` goes to `Figure.subplots`.

    >>> len(panels("Left", "Right")[1])
    2
    """
    # A margin of 0.1 would end on half a pixel, where rounding noise decides which way lines snap.
    engine = ConstrainedLayoutEngine(w_pad=0.104, h_pad=0.07)
    figure = Figure((10, height), dpi=105, layout=engine)
    FigureCanvasAgg(figure)
    axes = list(figure.subplots(rows, len(titles) // rows, squeeze=False, **layout).flat)
    for ax, title in zip(axes, titles, strict=True):
        # Given no height, matplotlib would measure the whole axis at each drawing to find one.
        ax.set_title(title, y=1)
        ax.yaxis.get_offset_text().set(x=-0.008, ha="right")  # so that a "1e9" clears the title
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
    return figure, axes


def log_axis(ax: Axes, low: float, high: float, axis: str = "y") -> None:
    """Give an axis a logarithmic scale, labelled with ordinary numbers."""
    ax.set(**{f"{axis}scale": "log", f"{axis}lim": (low, high)})
    ticks = getattr(ax, f"{axis}axis")
    ticks.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    ticks.set_minor_locator(NullLocator())


def date_axis(ax: Axes, dates: Any) -> None:
    """Span the horizontal axis over `dates`, with labels that do not collide."""
    locator = AutoDateLocator(minticks=3, maxticks=7)
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    ax.set_xlim(min(dates), max(dates))


def dot(ax: Axes, x: Any, y: float, color: str, marker: str = "o", **style: Any) -> None:
    """Mark a point. Below the floor of a log axis it becomes a triangle there, pointing down."""
    floor = ax.get_ylim()[0]
    sunk = ax.get_yscale() == "log" and y < floor
    look = {"ms": 11, "mec": "white", "mew": 1.3, "zorder": 5, "clip_on": False, **style}
    ax.plot([x], [floor if sunk else y], "v" if sunk else marker, color=color, **look)


def note(ax: Axes, x: Any, y: float, text: str, dx: float = 0, dy: float = 0, **style: Any) -> None:
    """Write beside a point, `dx` and `dy` points away, legibly over whatever lies behind."""
    look = {
        "ha": "left" if dx > 0 else "right" if dx < 0 else "center",
        "va": "bottom" if dy > 0 else "top" if dy < 0 else "center",
        "fontsize": 11,
        "path_effects": [withStroke(linewidth=3, foreground="white")],
        "zorder": 6,
        **style,
    }
    ax.annotate(text, (x, y), (dx, dy), textcoords="offset points", **look)
