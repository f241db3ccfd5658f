"""Parallel views of a surface in 3D, and the choice of one that shows its shape."""

import itertools
from dataclasses import dataclass

import numpy
from matplotlib.axes import Axes
from matplotlib.offsetbox import AnchoredOffsetbox, DrawingArea
from matplotlib.patches import FancyArrow
from matplotlib.text import Text

from .arrays import Array
from .shapes import normals
from .style import INK


@dataclass(frozen=True)
class Camera:
    """`direction` points from the object to the viewer. z is up, unless the view is mostly along it; then y is."""

    direction: tuple[float, float, float]

    @property
    def opposite(self) -> "Camera":
        x, y, z = self.direction
        return Camera((-x, -y, -z))

    @property
    def caption(self) -> str:
        return "seen from " + ",".join(f"{each + 0:g}" for each in self.direction)

    def project(self, points: Array) -> Array:
        """The coordinates to the right, upwards and towards the viewer."""
        towards = numpy.array(self.direction) / numpy.abs(self.direction).max()
        towards /= numpy.linalg.norm(towards)
        right = numpy.cross([0, 1, 0] if numpy.abs(towards).argmax() == 2 else [0, 0, 1], towards)
        right /= numpy.linalg.norm(right)
        return points @ numpy.transpose([right, numpy.cross(towards, right), towards])

    def draw_axes(self, axes: Axes) -> None:
        """Arrows along x, y and z, beside the lower left corner."""
        area = DrawingArea(48, 48)
        for name, arrow in zip("xyz", self.project(numpy.eye(3))[:, :2], strict=True):
            if (length := numpy.linalg.norm(arrow)) > 0.1:
                area.add_artist(FancyArrow(24, 24, *16 * arrow, head_width=2.5, length_includes_head=True, color=INK))
                area.add_artist(Text(*24 + (16 + 5 / length) * arrow, name, ha="center", va="center", color=INK))
        place = {"bbox_to_anchor": (0, 0), "bbox_transform": axes.transAxes}
        axes.add_artist(AnchoredOffsetbox("lower right", child=area, frameon=False, pad=0, borderpad=0, **place))


def light(seen: Array) -> Array:
    """The brightness of projected triangles, on either side. The lamp is a little above the viewer, to the left."""
    vectors = normals(seen)
    return 0.6 + 0.4 * numpy.abs(vectors @ [-0.2, 0.3, 0.93]) / numpy.linalg.norm(vectors, axis=1).clip(1e-300)


def choose_camera(corners: Array) -> Camera:
    """The view in which the triangles cover most of the picture. It is slanted, so that no side of a box is edge-on."""
    random = numpy.random.default_rng(0)
    areas = numpy.linalg.norm(normals(corners), axis=1)
    chosen = corners[random.choice(len(corners), 50_000, p=areas / areas.sum())]
    points = numpy.einsum("tc,tcx->tx", random.dirichlet([1, 1, 1], len(chosen)), chosen - corners[0, 0])
    spacing = numpy.sqrt(areas.sum() / 8000)

    def cover(camera: Camera) -> int:
        cells = numpy.floor(camera.project(points)[:, :2] / spacing).astype(int)
        return len(numpy.unique(cells[:, 0] * 2**31 + cells[:, 1]))

    slants = [(2, 3, 2), (1, 3, 2), (3, 1, 2), (1, 2, 3), (2, 1, 3), (1, 3, 1), (3, 1, 1), (1, 1, 3), (3, 2, 1)]
    cameras = [Camera((a * x, b * y, z)) for (x, y, z), a, b in itertools.product(slants, (-1, 1), (-1, 1))]
    covers = numpy.array([cover(camera) for camera in cameras])
    # The first of the nearly best, so that the noise of the sample does not decide.
    return cameras[int(numpy.argmax(covers >= 0.97 * covers.max()))]
