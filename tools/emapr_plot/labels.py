"""Puts names beside their places in a picture, clear of each other."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from .arrays import Array, Mask
from .style import INK, literal

# More would hide the mesh.
MOST_LABELS = 120


@dataclass(frozen=True)
class Label:
    """`place` is in the axes' data. With `is_filled`, its box has the full colour, as for a region."""

    text: str
    place: Array
    colour: Array
    is_filled: bool = False


def draw_labels(
    axes: Axes, labels: Sequence[Label], is_covered: Mask, room: Array, spared: Array | None = None
) -> None:
    """Prefers the background: the false pixels of an image that fills the axes, and `room` points beyond their sides.

    It avoids covering the `spared` points, which are in data. The axes must have their final size and limits.
    """
    labels = labels[:MOST_LABELS]
    if not labels:
        return
    font = FontProperties(size=10 if len(labels) <= 25 else 7.5)
    size = axes.bbox.size * 72 / axes.figure.dpi
    places = axes.transLimits.transform([label.place for label in labels]) * size
    dots = places if spared is None else axes.transLimits.transform(spared[:: 1 + len(spared) // 3000]) * size
    angles = numpy.arange(16) * numpy.pi / 8
    ways = numpy.column_stack([numpy.cos(angles), numpy.sin(angles)])
    reaches = numpy.repeat([10, 18, 28, 42, 60, 85, 120, 170], len(ways))
    ways = numpy.tile(ways, (len(reaches) // len(ways), 1))
    # The centres and half sizes of what a label must not cover.
    centres, halves = places, numpy.full_like(places, 4)

    for label, place in zip(labels, places, strict=True):
        with warnings.catch_warnings(action="ignore"):
            width = text_to_path.get_text_width_height_descent(label.text, font, ismath=False)[0]
        half = numpy.array([width / 2 + 5, 0.5 * font.get_size() + 4])
        edges = (half / numpy.abs(ways).clip(1e-9)).min(axis=1)
        options = place + ways * (reaches + edges)[:, None]
        costs = reaches + 1000 * (numpy.abs(options - size / 2) + half - size / 2 - room).clip(0).sum(axis=1)
        costs += 500 * (numpy.abs(options[:, None] - centres) < half + halves).all(axis=2).sum(axis=1)
        costs += 30 * (numpy.abs(options[:, None] - dots) < half).all(axis=2).any(axis=1)
        probes = (options[:, None] + half * [[-1, -1], [-1, 1], [0, 0], [1, -1], [1, 1]]) / size
        pixels = (probes.clip(0, 0.9999) * is_covered.shape[::-1]).astype(int)
        is_within = ((probes >= 0) & (probes <= 1)).all(axis=2)
        costs += 60 * (is_within & is_covered[pixels[..., 1], pixels[..., 0]]).mean(axis=1)
        best = int(costs.argmin())
        centres, halves = numpy.vstack([centres, options[best]]), numpy.vstack([halves, half])

        face = label.colour if label.is_filled else 0.85 + 0.15 * label.colour
        box = {"boxstyle": "round,pad=0.25", "fc": face, "ec": INK if label.is_filled else label.colour, "lw": 1.2}
        line = {"arrowstyle": "-", "color": INK, "lw": 0.7, "shrinkA": 0, "shrinkB": 2}
        style = {"ha": "center", "va": "center", "fontproperties": font, "bbox": box, "arrowprops": line, "zorder": 5}
        offset = options[best] - place
        axes.annotate(literal(label.text), label.place, offset, textcoords="offset points", **style)
        axes.plot(*label.place, "o", ms=4.5, mfc=label.colour, mec=INK, mew=0.7, zorder=4, clip_on=False)
