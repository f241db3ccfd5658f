"""The boundaries or the regions of a mesh, with the names and colours that the pictures give them."""

import numpy
from matplotlib.colors import hsv_to_rgb, to_rgb

from .arrays import Array, Mask
from .labels import Label
from .mesh import Mesh, Simplices
from .shapes import normals
from .style import COLOURS, INK


class Parts:
    """`groups` has the index in `tags`, `names` and `colours` of each simplex."""

    def __init__(self, simplices: Simplices, is_region: bool) -> None:
        self.nodes = simplices.nodes
        self.is_region = is_region
        self.tags, self.groups = numpy.unique(simplices.tags, return_inverse=True)
        self.names = [simplices.name(tag) for tag in self.tags.tolist()]
        self.colours = _colours(len(self.tags))
        if is_region:
            # A boundary may have the same number.
            self.names = [f"region {name}" if name.isdigit() else name for name in self.names]
            self.colours = 0.7 + 0.3 * self.colours if len(self.tags) > 1 else numpy.full((1, 3), 0.94)

    def labels(self, places: dict[int, Array]) -> list[Label]:
        return [Label(self.names[i], place, self.colours[i], self.is_region) for i, place in places.items()]


class Boundaries(Parts):
    """`sizes` are lengths or areas, with straight sides. `is_inner` marks those that have no outer face."""

    def __init__(self, mesh: Mesh) -> None:
        super().__init__(mesh.faces, is_region=False)
        corners = mesh.points[self.nodes[:, : mesh.dimension]]
        sizes = numpy.linalg.norm(normals(corners) if mesh.dimension == 3 else corners[:, 1] - corners[:, 0], axis=1)
        self.sizes = numpy.bincount(self.groups, sizes)
        moments = [numpy.bincount(self.groups, sizes * each) for each in corners.mean(axis=1).T[: mesh.dimension]]
        self.centres = numpy.transpose(moments) / self.sizes[:, None]
        self.is_inner: Mask = numpy.bincount(self.groups, mesh.is_outer) == 0
        # Small openings stand out against a grey wall.
        if mesh.dimension == 3 and self.sizes.max() > self.sizes.sum() / 2:
            self.colours = numpy.insert(self.colours[:-1], self.sizes.argmax(), 0.85, axis=0)


def _colours(count: int) -> Array:
    usual = [to_rgb(colour) for colour in COLOURS if colour != INK]
    # Steps of the golden ratio keep each hue far from the last few.
    more = [hsv_to_rgb([0.618 * i % 1, (0.85, 0.55)[i % 2], (0.9, 0.7, 0.8)[i % 3]]) for i in range(count - len(usual))]
    return numpy.array([*usual, *more][:count])
