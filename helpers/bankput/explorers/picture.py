"""A finished figure with its alt text, shown in a notebook without pyplot."""

from base64 import b64encode
from io import BytesIO
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from bankput.explorers.style import styled


class Picture:
    """A figure and a sentence that describes it. Labelled artists get one legend, underneath.

    >>> from bankput.explorers.style import panels
    >>> Picture(panels("Nothing yet")[0], alt="An empty panel.")
    An empty panel.
    """

    def __init__(self, figure: Figure, alt: str) -> None:
        self.figure, self.alt = figure, alt
        self._canvas = FigureCanvasAgg(figure)
        self._add_legend()

    @styled
    def png(self, compress_level: int = 6) -> bytes:
        """Return the figure as a PNG file."""
        self._paint()
        pixels = Image.frombuffer(
            "RGBA", self._canvas.get_width_height(), self._canvas.buffer_rgba(), "raw", "RGBA", 0, 1
        )
        file = BytesIO()
        pixels.convert("RGB").save(file, "png", compress_level=compress_level)
        return file.getvalue()

    def __repr__(self) -> str:
        return self.alt

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": b64encode(self.png()).decode("ascii"), "text/plain": repr(self)}
        return data, {"image/png": {"alt": self.alt}}

    def _paint(self) -> None:
        self._canvas.draw()

    def _add_legend(self) -> None:
        entries = {
            label: handle
            for ax in self.figure.axes
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
        }
        if entries:
            # About 105 characters fit on a line, and each key takes the room of seven.
            fits = sum(len(label) + 7 for label in entries) <= 105
            columns = len(entries) if fits else min(-(-len(entries) // 2), 4)
            self.figure.legend(
                entries.values(), entries.keys(), loc="outside lower center", ncols=columns
            )
