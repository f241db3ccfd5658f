"""Flattens a grid into triangles in the plane of the picture."""

import itertools
from dataclasses import dataclass
from typing import TypeAlias

import numpy

from .arrays import Array, Indices
from .camera import Camera, light
from .errors import NoDataError, PlotError
from .fields import Grid
from .shapes import EDGES, shape_functions

# Coordinates may be stored in single precision.
_ROUNDING = 1e-6

# The left, right, lower and upper ends of a part of the picture.
Window: TypeAlias = tuple[float, float, float, float]


@dataclass(frozen=True)
class Plane:
    """Normal to the axis x, y or z. Without a position, it goes through the middle of the domain."""

    axis: str = "z"
    position: float | None = None

    @property
    def normal(self) -> int:
        return "xyz".index(self.axis)

    @property
    def tangents(self) -> list[int]:
        return [i for i in range(3) if i != self.normal]

    @property
    def camera(self) -> Camera:
        """At a slant from above the plane."""
        return Camera({"x": (1, -0.4, 0.35), "y": (0.4, 1, 0.35), "z": (-0.4, 0.35, 1)}[self.axis])


@dataclass(frozen=True)
class Section:
    """Triangles, each within one cell of the grid.

    `corners` are their coordinates in the picture, and `weights` the barycentric ones of those corners in `cells`.
    If they overlap, `heights` says how far each corner is towards the viewer.
    """

    grid: Grid
    cells: Indices
    weights: Array
    corners: Array
    plane: Plane
    heights: Array | None = None

    def node_values(self, name: str) -> Array:
        """The field at each triangle's corners and edge middles, which determine it exactly."""
        middles = [(self.weights[:, a] + self.weights[:, b])[:, None] / 2 for a, b in EDGES[3]]
        shapes = shape_functions(numpy.concatenate([self.weights, *middles], axis=1), self.grid.cells.shape[1])
        return numpy.einsum("tpn,tn...->tp...", shapes, self.grid.values(name)[self.grid.cells[self.cells]])

    def outline(self) -> Array:
        """The edges that belong to one triangle only."""
        # Cells share no points, so they are matched by position. The offset keeps round numbers from being ties.
        keys = numpy.floor(self.corners / (_ROUNDING * numpy.ptp(self.corners)) + 0.318)
        _, points = numpy.unique(keys[..., 0] + 1j * keys[..., 1], return_inverse=True)
        ends = numpy.sort(points.reshape(-1, 3)[:, EDGES[3]].reshape(-1, 2), axis=1)
        _, first, counts = numpy.unique(ends[:, 0] * len(ends) + ends[:, 1], return_index=True, return_counts=True)
        is_outer = (counts % 2 == 1) & (ends[first, 0] != ends[first, 1])
        return self.corners[:, EDGES[3]].reshape(-1, 2, 2)[first[is_outer]]


def cut(grid: Grid, plane: Plane | None = None) -> Section:
    """The whole of a 2D grid, or the slice of a 3D one."""
    if grid.n_corners == 3:
        cells = numpy.arange(len(grid.cells))
        weights = numpy.broadcast_to(numpy.eye(3), (len(cells), 3, 3))
        return Section(grid, cells, weights, grid.points[grid.cells[:, :3], :2], Plane())

    plane, heights = _heights(grid, plane or Plane())
    if (heights < 0).all() or (heights > 0).all():
        along = grid.points[:, plane.normal]
        raise PlotError(
            f"the plane {plane.axis} = {plane.position:.10g} misses the domain, "
            f"where {plane.axis} is from {along.min():.10g} to {along.max():.10g}."
        )
    # Faces in the plane are taken from the cells above it, if there are any.
    cells, weights = _slice_tetrahedra(heights if (heights > 0).any() else -heights)
    corners = weights @ grid.points[grid.cells[cells, :4]][..., plane.tangents]
    if not numpy.linalg.det(corners[:, 1:] - corners[:, :1]).any():
        raise PlotError(f"the plane {plane.axis} = {plane.position:g} has no area inside the domain. Move it.")
    return Section(grid, cells, weights, corners, plane)


def crop(section: Section, window: Window) -> Section:
    """The part of a 2D grid or a slice that lies in the window."""
    kept, weights = _crop_triangles(section.corners, window, section.plane)
    corners = weights @ section.corners[kept]
    return Section(section.grid, section.cells[kept], weights @ section.weights[kept], corners, section.plane)


def empty_window(points: Array, plane: Plane) -> NoDataError:
    """The error for a window that misses all that there is to draw. `points` are in the axes of the plane."""
    spans = [
        f"{'xyz'[axis]} from {points[..., i].min():.10g} to {points[..., i].max():.10g}"
        for i, axis in enumerate(plane.tangents)
    ]
    return NoDataError(f"the window holds nothing to draw. The whole picture has {' and '.join(spans)}.")


def view_walls(
    grid: Grid, plane: Plane | None = None, window: Window | None = None, camera: Camera | None = None
) -> tuple[Section, Array]:
    """A slanted view of the 3D walls behind the plane, the nearest triangle last, and the light that each one gets.

    The view has no axes of its own, so the window cuts the walls along those of the plane. With a camera and no plane,
    the walls are whole.
    """
    is_whole = camera is not None and plane is None
    plane, heights = _heights(grid, plane or Plane())
    cells, weights = _clip_triangles(numpy.zeros_like(heights) if is_whole else heights)
    if not numpy.linalg.det(weights).any():
        raise PlotError(f"no wall lies below the plane {plane.axis} = {plane.position:g}.")
    corners = weights @ grid.points[grid.cells[cells, :3]]
    if window:
        kept, parts = _crop_triangles(corners[..., plane.tangents], window, plane)
        cells, weights, corners = cells[kept], parts @ weights[kept], parts @ corners[kept]
    seen = (camera or plane.camera).project(corners)
    order = numpy.argsort(seen[..., 2].mean(axis=1))
    return Section(grid, cells[order], weights[order], seen[order, :, :2], plane, seen[order, :, 2]), light(seen[order])


def _heights(grid: Grid, plane: Plane) -> tuple[Plane, Array]:
    """The plane with its position, and how far each cell's corners are above it."""
    along = grid.points[:, plane.normal]
    position = float(along.min() + along.max()) / 2 if plane.position is None else plane.position
    heights = along[grid.cells[:, : grid.n_corners]] - position
    # Where rounding would be more than a small share of a cell, the file has double precision.
    thickness = numpy.median(numpy.ptp(heights, axis=1)) or numpy.ptp(grid.points, axis=0).max()
    heights[numpy.abs(heights) <= min(_ROUNDING * numpy.abs(along).max(), 1e-3 * thickness)] = 0
    return Plane(plane.axis, position), heights


def _crossing(heights: Array, below: int, above: int) -> Array:
    """The barycentric coordinates of the point where an edge meets the plane."""
    weights = numpy.zeros_like(heights)
    weights[:, above] = heights[:, below] / (heights[:, below] - heights[:, above])
    weights[:, below] = 1 - weights[:, above]
    return weights


def _patterns(heights: Array) -> list[tuple[Indices, list[int], list[int]]]:
    """Sorts the cells by which of their corners are below the plane, and which above."""
    n = heights.shape[1]
    codes = (heights > 0) @ 2 ** numpy.arange(n)
    return [
        (
            numpy.flatnonzero(codes == code),
            [i for i in range(n) if not code >> i & 1],
            [i for i in range(n) if code >> i & 1],
        )
        for code in range(2**n - 1)
    ]


def _fan(polygons: list[tuple[Indices, list[Array]]]) -> tuple[Indices, Array]:
    triangles = [
        (cells, numpy.stack([corners[0], second, third], axis=1))
        for cells, corners in polygons
        for second, third in itertools.pairwise(corners[1:])
    ]
    return numpy.concatenate([cells for cells, _ in triangles]), numpy.concatenate([each for _, each in triangles])


def _slice_tetrahedra(heights: Array) -> tuple[Indices, Array]:
    polygons = []
    for cells, below, above in _patterns(heights):
        edges = list(itertools.product(below, above))
        # The last two change places so that a quadrilateral's corners go round it.
        polygons.append((cells, [_crossing(heights[cells], *edge) for edge in edges[:2] + edges[:1:-1]]))
    return _fan(polygons)


def _crop_triangles(corners: Array, window: Window, plane: Plane) -> tuple[Indices, Array]:
    """The triangle of each piece in the window, and the barycentric coordinates of the piece's corners in it."""
    kept = numpy.arange(len(corners))
    weights = numpy.tile(numpy.eye(3), (len(kept), 1, 1))
    for axis, sign, end in zip((0, 0, 1, 1), (-1, 1, -1, 1), window, strict=True):
        pieces, parts = _clip_triangles(sign * ((weights @ corners[kept])[..., axis] - end))
        has_area = numpy.abs(numpy.linalg.det(parts)) > 1e-14
        pieces, parts = pieces[has_area], parts[has_area]
        kept, weights = kept[pieces], parts @ weights[pieces]
    if len(kept) == 0:
        raise empty_window(corners, plane)
    return kept, weights


def _clip_triangles(heights: Array) -> tuple[Indices, Array]:
    polygons = []
    for cells, below, above in _patterns(heights):
        kept = [numpy.tile(numpy.eye(3)[corner], (len(cells), 1)) for corner in below]
        polygons.append((cells, kept + [_crossing(heights[cells], a, b) for a in reversed(below) for b in above]))
    return _fan(polygons)
