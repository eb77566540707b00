"""Record what an explorer draws, so that a page can replay it without Python.

A frame holds only the pixels that differ from the background, in 63 colours. That is about a fifth
of the size of the whole picture.
"""

import json
from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass, replace
from io import BytesIO
from itertools import combinations, product
from math import ceil
from random import Random
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from bankput.explorers.explorer import Explorer
from bankput.teaching.stops import coarse_stops, is_menu

COLOURS = 63
HEAVY = 6000  # characters a frame


@dataclass(frozen=True)
class Recording:
    """An explorer as a page needs it. A setting is a list of places in each control's `stops`."""

    alt: str
    size: list[int]
    panels: list[list[int]]  # rectangles that a narrow screen may stack
    controls: list[dict[str, Any]]  # each a label, its stops as they are shown, and whether a menu
    # The start and then each experiment: its name, setting, moves, reading and PNG in base 64.
    views: list[dict[str, Any]]
    frames: str = ""  # JSON: the background, and the picture and reading of every setting


def describe(explorer: Explorer, stops: dict[str, list[Any]]) -> Recording:
    """Draw an explorer at its start and in each experiment."""
    views = []
    moves: list[tuple[str, Any]] = [("Reset", {}), *explorer.experiments.items()]
    for name, settings in moves:
        explorer.set(**explorer.start | settings)
        views.append(
            {
                "name": name,
                "at": [stops[key].index(explorer.settings[key]) for key in stops],
                "moves": explorer.moves(name) if settings else "",
                "reading": explorer.reading,
                "png": b64encode(explorer.png()).decode(),
            }
        )
    controls = [
        {"label": it.label, "stops": [it.shown(at) for at in stops[name]], "menu": is_menu(it)}
        for name, it in explorer.controls.items()
    ]
    pixels = explorer.reset().pixels()
    height, width, _ = pixels.shape
    return Recording(
        explorer.alt, [width, height], _panels(explorer.figure, pixels), controls, views
    )


def record(explorer: Explorer, frames: int, advance: Callable[[float], None]) -> Recording:
    """Draw about `frames` settings, or as few as half that if they are heavy. 0 draws only stills.

    `advance` is told of each share of the work as it is done.
    """
    stops = coarse_stops(explorer, frames)
    if not frames:
        advance(1)
        return describe(explorer, stops)
    grid = _grid(stops)
    # Whatever most settings share is background, such as the trace of the start.
    sampled = Random(0).sample(grid, min(5, len(grid)))
    samples = [(explorer.set(**at).pixels().copy(), explorer.reading) for at in sampled]
    background = _median([pixels for pixels, _ in samples])

    def frame(pixels: NDArray[np.uint8], reading: str) -> tuple[str, str]:
        return _webp(_difference(pixels, background)), reading

    ready = [frame(*sample) for sample in samples]
    if (weight := max(len(picture) for picture, _ in ready)) > HEAVY:
        stops = coarse_stops(explorer, ceil(frames * max(HEAVY / weight, 0.5)))
        grid = _grid(stops)
    pictures, readings = [], []
    for setting in grid:
        if setting in sampled:
            picture, reading = ready[sampled.index(setting)]
        else:
            picture, reading = frame(explorer.set(**setting).pixels(), explorer.reading)
        pictures.append(picture)
        readings.append(reading)
        advance(1 / len(grid))
    drawn = {"background": _webp(background), "pictures": pictures, "readings": readings}
    return replace(describe(explorer, stops), frames=json.dumps(drawn))


def _grid(stops: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """Every combination, with the last control changing fastest."""
    return [dict(zip(stops, setting, strict=True)) for setting in product(*stops.values())]


def _median(pictures: list[NDArray[np.uint8]]) -> NDArray[np.uint8]:
    """Each pixel's middle colour. Swapping whole pictures is quicker than sorting every pixel."""
    ranked = [pixels.view(np.uint32) for pixels in pictures]
    for i, j in combinations(range(len(ranked)), 2):
        ranked[i], ranked[j] = np.minimum(ranked[i], ranked[j]), np.maximum(ranked[i], ranked[j])
    return ranked[len(ranked) // 2].view(np.uint8)


def _difference(pixels: NDArray[np.uint8], background: NDArray[np.uint8]) -> NDArray[np.uint8]:
    now, before = pixels.view(np.uint32), background.view(np.uint32)
    changed, layer = now != before, np.zeros_like(now)
    colours, places, counts = np.unique(now[changed], return_inverse=True, return_counts=True)
    layer[changed] = _reduced(colours, counts)[places] if colours.size else 0
    return layer.view(np.uint8)


def _reduced(colours: NDArray[np.uint32], counts: NDArray[np.intp]) -> NDArray[np.uint32]:
    """Replace each colour by the nearest of a few. Each is picked where the error is greatest."""
    rgb = colours.view(np.uint8).reshape(-1, 4)[:, :3].T.astype(np.float32, order="C")
    error, nearest = np.full(colours.size, 1e6, np.float32), colours.copy()
    weight = np.sqrt(counts, dtype=np.float32)
    for _ in range(min(COLOURS, colours.size)):
        pick = np.argmax(error * weight)
        distance = np.square(rgb - rgb[:, [pick]]).sum(axis=0)
        nearest[distance < error] = colours[pick]
        error = np.minimum(error, distance)
    return nearest


def _webp(pixels: NDArray[np.uint8]) -> str:
    file = BytesIO()
    Image.fromarray(pixels).save(file, "WEBP", lossless=True, method=1, quality=20)
    return b64encode(file.getvalue()).decode()


def _panels(figure: Figure, pixels: NDArray[np.uint8]) -> list[list[int]]:
    """Cut between panels that stand side by side, and above the legend, where nothing is drawn."""
    blank = pixels.view(np.uint32)[..., 0] == 0xFFFFFFFF
    height, width = blank.shape
    foot = height - int(max((it.get_window_extent().y1 for it in figure.legends), default=0))
    axes, cuts = sorted(figure.axes, key=lambda ax: ax.bbox.x0), [0]
    for left, right in zip(axes, axes[1:], strict=False):
        gap = [x for x in range(int(left.bbox.x1), int(right.bbox.x0)) if blank[:foot, x].all()]
        labelled = right.yaxis.get_tick_params().get("labelleft", True)
        if gap and labelled and min(left.bbox.width, right.bbox.width) > width / 8:
            start = right.get_tightbbox().x0  # type: ignore[union-attr]
            cuts.append(min(gap, key=lambda x: abs(x - start + 6)))
    parts = [[x, 0, end - x, foot] for x, end in zip(cuts, [*cuts[1:], width], strict=True)]
    if (inked := np.flatnonzero(~blank[foot:].all(axis=0))).size:
        parts.append([int(inked[0]), foot, int(inked[-1] - inked[0]) + 1, height - foot])
    return parts if cuts[1:] else []
