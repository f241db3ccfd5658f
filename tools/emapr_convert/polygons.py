"""Makes triangles and quadrilaterals of polygons."""

import numpy

from .arrays import Array, Indices, Mask, Ragged, check_indices, set_keys
from .errors import DamageError
from .mesh import Block, Mesh
from .shapes import QUADRILATERAL, TRIANGLE

_CHUNK = 1 << 14
# The sine of the angle by which a corner must differ from a straight one.
_LEAST_BEND = 0.01


def _is_convex(points: Array, quadrilaterals: Indices) -> Mask:
    """Not so with a node in the middle of an edge, where a diagonal could cut off a flat triangle."""
    convex = numpy.empty(len(quadrilaterals), bool)
    for start in range(0, len(convex), _CHUNK):
        corners = points[quadrilaterals[start : start + _CHUNK].T]
        after = numpy.roll(corners, -1, axis=0) - corners
        before = numpy.roll(after, 1, axis=0)
        normal = numpy.cross(corners[2] - corners[0], corners[3] - corners[1])
        sine = numpy.einsum("cnx,nx->cn", numpy.cross(before, after), normal)
        cosine = numpy.einsum("cnx,cnx->cn", before, after) * numpy.linalg.norm(normal, axis=1)
        convex[start : start + _CHUNK] = (sine > _LEAST_BEND * cosine.clip(min=0)).all(axis=0)
    return convex


def _centroids(corners: Array) -> Array:
    mean = corners.mean(axis=1)
    spokes = corners - mean[:, None]
    following = numpy.roll(spokes, -1, axis=1)
    normals = numpy.cross(spokes, following)
    weights = numpy.einsum("ncx,nx->nc", normals, normals.sum(axis=1))
    total = weights.sum(axis=1, keepdims=True)
    return mean + numpy.einsum("nc,ncx->nx", weights, spokes + following) / (3 * numpy.where(total > 0, total, 1))


def split_polygons(mesh: Mesh, polygons: Ragged) -> list[Block]:
    """Pieces with the orientation of their polygon, and its index as their label.

    Triangles and convex quadrilaterals stay whole. The others are cut around a new point, which is the same for
    polygons with the same nodes.
    """
    blocks, point_count = [], len(mesh.points)
    for size in numpy.flatnonzero(numpy.bincount(polygons.sizes)):
        if size < 3:
            raise DamageError("a polygon has fewer than three nodes")
        rows = numpy.flatnonzero(polygons.sizes == size)
        nodes = polygons.table(rows, size)
        check_indices(nodes, point_count)
        if size == 3:
            blocks.append(Block(TRIANGLE, nodes, rows))
            continue
        if size == 4:
            whole = _is_convex(mesh.points, nodes)
            blocks.append(Block(QUADRILATERAL, nodes[whole], rows[whole]))
            nodes, rows = nodes[~whole], rows[~whole]
        _, first, which = numpy.unique(set_keys(nodes), return_index=True, return_inverse=True)
        centres = mesh.add_points(_centroids(mesh.points[nodes[first]]))[which]
        fans = numpy.stack([nodes.ravel(), numpy.roll(nodes, -1, axis=1).ravel(), centres.repeat(size)], axis=1)
        blocks.append(Block(TRIANGLE, fans, rows.repeat(size)))
    return [block for block in blocks if len(block)]
