"""Lays out the panels of a mesh's picture. Their sizes are fixed at once, since labels are placed by them."""

import math
from collections.abc import Sequence

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .arrays import Array
from .parts import Parts
from .style import DPI, INK, literal

# The inches beside and above each panel that labels may use.
_MARGIN = numpy.array([1.0, 0.45])
ROOM = 72 * _MARGIN - 4
_LONGEST_LEGEND = 40


def bounds(points: Array) -> Array:
    """The left, right, lower and upper ends of the points, with a narrow border."""
    low, high = points[:, :2].min(axis=0), points[:, :2].max(axis=0)
    border = 0.01 * (high - low).max()
    return numpy.column_stack([low - border, high + border]).ravel()


class Sheet:
    """Panels of the shape of `extent`: one large one, or else several in rows."""

    def __init__(self, extent: Array, is_single: bool) -> None:
        aspect = (extent[3] - extent[2]) / (extent[1] - extent[0])
        self._n_columns = 1 if is_single or aspect < 0.4 else 2 if aspect < 1.5 else 3
        width = min(10, 8 / aspect) if self._n_columns == 1 else min(5, 7.5 / aspect)
        self._panel = numpy.array([width, width * aspect])
        # More than the file has, to smooth the edges.
        self.pixels = max(2, round(1.5 * DPI * width))

    def figure(self, title: str, captions: Sequence[str], parts: Sequence[Parts]) -> tuple[Figure, list[Axes]]:
        """With a panel for each caption, and a legend of the parts unless they are too many."""
        entries = [entry for each in parts for entry in _legend(each)]
        entries = entries if len(entries) <= _LONGEST_LEGEND else []
        n_columns = min(self._n_columns, len(captions))
        n_rows = math.ceil(len(captions) / n_columns)
        cell = self._panel + 2 * _MARGIN + [0, 0.25]
        cell[0] = max(cell[0], 7 / n_columns)
        longest = max((len(entry.get_label()) for entry in entries), default=0)
        per_row = max(1, int(n_columns * cell[0] / (0.8 + 0.085 * longest)))
        foot = 0.3 + 0.22 * math.ceil(len(entries) / per_row)
        size = cell * [n_columns, n_rows] + [0, foot + 0.45]

        figure = Figure(figsize=size)
        figure.suptitle(literal(title), y=1 - 0.12 / size[1])
        panels = []
        for i, caption in enumerate(captions):
            corner = cell * [i % n_columns, n_rows - 1 - i // n_columns] + [0, foot]
            figure.text(*(corner + cell * [0.5, 1]) / size, caption, ha="center", va="top", color="0.4")
            start = corner + numpy.array([(cell[0] - self._panel[0]) / 2, _MARGIN[1]])
            panels.append(figure.add_axes([*start / size, *self._panel / size]))
        if entries:
            figure.legend(handles=entries, loc="lower center", ncol=per_row, fontsize=9.5)
        return figure, panels


def _legend(parts: Parts) -> list[Patch]:
    edge = {"ec": INK if parts.is_region else "none", "lw": 0.8}
    return [Patch(fc=rgb, label=literal(name), **edge) for name, rgb in zip(parts.names, parts.colours, strict=True)]
