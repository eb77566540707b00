"""Read people's files as they come: any table as rows of cells, or one dated series from it."""

from bankput.data.reading.grid import read_grid

__all__ = ["read_grid"]
