"""An image of tagged triangles, with a place to point at for each tag."""

import numpy
from scipy import ndimage

from .arrays import Array, Indices, Mask
from .camera import light
from .pixels import borders, contours, paint
from .shapes import normals, split_triangles


class Canvas:
    """Linear or quadratic triangles, whose `nodes` are already projected, within an extent that is `width` pixels wide.

    Each belongs to one of the `groups`, which count from 0.
    """

    def __init__(self, nodes: Array, groups: Indices, extent: Array, width: int) -> None:
        self._spacing = (extent[1] - extent[0]) / width
        self._origin = numpy.array([extent[0], extent[2], 0]) + self._spacing / 2
        self._n = 1 if nodes.shape[1] == 3 else int(numpy.clip(numpy.sqrt(100_000 / max(len(nodes), 1)), 1, 6))
        self._corners = (split_triangles(nodes, self._n).reshape(-1, 3, 3) - self._origin) / self._spacing
        self._groups = numpy.repeat(groups, self._n**2)
        self._areas = numpy.linalg.norm(normals(self._corners), axis=1)
        shape = (max(2, round((extent[3] - extent[2]) / self._spacing)), width)
        self._pieces, self._heights = paint(self._corners, shape)
        self.is_covered: Mask = self._pieces >= 0

        # Judged at their centres, since the pieces of a small opening may all fall between the pixels.
        self._centres = self._corners.mean(axis=1)
        columns, rows = self._centres[:, :2].round().astype(int).T
        pixel = (rows.clip(0, shape[0] - 1), columns.clip(0, width - 1))
        is_in_front = (self._pieces[pixel] == numpy.arange(len(rows))) | (
            self._centres[:, 2] > self._heights[pixel] - 2
        )
        self._is_seen = is_in_front & (numpy.abs(rows - pixel[0]) <= 1) & (numpy.abs(columns - pixel[1]) <= 1)

    def shares(self, n_groups: int) -> Array:
        """How much of each group's area is in sight."""
        seen, whole = (numpy.bincount(self._groups, self._areas * each, n_groups) for each in (self._is_seen, 1))
        return seen / whole.clip(1e-300)

    def places(self) -> dict[int, Array]:
        """For each group in sight, the most central of the points that are far from the edges of what shows of it."""
        seen = numpy.flatnonzero(self._is_seen)
        groups, first = numpy.unique(self._groups[seen], return_index=True)
        places = dict(zip(groups.tolist(), self._centres[seen[first], :2], strict=True))

        image = numpy.where(self.is_covered, self._groups[self._pieces], -1)
        is_clear = numpy.pad(~(borders(image) | contours(self._heights)), 1)
        distances = ndimage.distance_transform_cdt(is_clear)[1:-1, 1:-1]
        for group, box in enumerate(ndimage.find_objects(image + 1)):
            if box:
                mine = numpy.where(image[box] == group, distances[box], -1)
                clear = numpy.argwhere(mine >= 0.8 * mine.max())
                row, column = clear[numpy.linalg.norm(clear - clear.mean(axis=0), axis=1).argmin()]
                places[group] = numpy.array([column + box[1].start, row + box[0].start])
        return {group: place * self._spacing + self._origin[:2] for group, place in places.items()}

    def image(self, colours: Array, is_lit: bool = True) -> Array:
        """RGBA, from the RGB of each group. The triangles' edges fade out as they come close together."""
        shades = colours[self._groups] * (light(self._corners)[:, None] if is_lit else 1)
        image = numpy.column_stack([shades, numpy.ones(len(shades))]).astype(numpy.float32)[self._pieces]
        is_edge = borders(self._pieces // self._n**2)
        sizes = self._n * numpy.sqrt(self._areas[self._pieces[is_edge]])
        image[is_edge, :3] *= 1 - 0.25 * (sizes[:, None] / 12).clip(max=1)
        image[contours(self._heights), :3] *= 0.5
        image[~self.is_covered] = (1, 1, 1, 0)
        return image
