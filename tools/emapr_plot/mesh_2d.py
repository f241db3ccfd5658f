"""Draws a 2D mesh, with the names of its boundaries and regions."""

import numpy
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy.spatial import KDTree

from .arrays import Array, Indices
from .canvas import Canvas
from .errors import PlotError
from .labels import MOST_LABELS, draw_labels
from .mesh import Mesh
from .parts import Boundaries, Parts
from .shapes import split_lines
from .sheet import ROOM, Sheet, bounds
from .ticks import share_power


def flat_figure(mesh: Mesh, title: str, window: tuple[float, float, float, float] | None = None) -> Figure:
    boundaries, regions = Boundaries(mesh), Parts(mesh.cells, is_region=True)
    lines = split_lines(mesh.points[boundaries.nodes, :2], 12)
    extent = whole = bounds(lines.reshape(-1, 2))
    if window:
        extent = numpy.clip(window, whole[[0, 0, 2, 2]], whole[[1, 1, 3, 3]])
        if extent[0] == extent[1] or extent[2] == extent[3]:
            spans = "x from {:.4g} to {:.4g} and y from {:.4g} to {:.4g}".format(*whole)
            raise PlotError(f"the window holds nothing to draw. The whole picture has {spans}.")

    has_regions = len(regions.tags) > 1 or bool(mesh.cells.names)
    sheet = Sheet(extent, is_single=True)
    figure, (axes,) = sheet.figure(title, [""], [boundaries, regions] if has_regions else [boundaries])
    canvas = Canvas((mesh.points * [1, 1, 0])[regions.nodes], regions.groups, extent, sheet.pixels)
    axes.imshow(canvas.image(regions.colours, is_lit=False), origin="lower", extent=extent, aspect="auto")
    # The shortest last, so that no other covers it.
    order = numpy.argsort(-boundaries.sizes[boundaries.groups], kind="stable")
    colours = boundaries.colours[boundaries.groups[order]]
    axes.add_collection(LineCollection(lines[order], colors=colours, linewidths=3, capstyle="round"))
    axes.set(xlim=extent[:2], ylim=extent[2:], xlabel="x", ylabel="y")
    share_power(axes.xaxis, axes.yaxis)
    axes.spines[:].set_visible(False)

    labels = boundaries.labels(_places(lines, boundaries.groups, extent))
    labels += regions.labels(canvas.places()) if has_regions else []
    # The left and lower margins hold the coordinates, so labels stay inside unless the domain is very thin.
    draw_labels(axes, labels, canvas.is_covered, ROOM * (axes.bbox.size < figure.dpi), lines.reshape(-1, 2))
    return figure


def _places(lines: Array, groups: Indices, extent: Array) -> dict[int, Array]:
    """A point on each boundary within the extent: of those well away from the other boundaries, the most central."""
    points, groups = lines[:, 1:-1].reshape(-1, 2), numpy.repeat(groups, lines.shape[1] - 2)
    is_within = ((points >= extent[::2]) & (points <= extent[1::2])).all(axis=1)
    points, groups = points[is_within], groups[is_within]
    places = {}
    for group in numpy.unique(groups).tolist()[:MOST_LABELS]:
        mine = points[groups == group]
        clearances = KDTree(points[groups != group]).query(mine)[0]
        clear = mine[clearances >= 0.6 * clearances.max()]
        places[group] = clear[numpy.linalg.norm(clear - mine.mean(axis=0), axis=1).argmin()]
    return places
