"""Draws the boundaries or the regions of a 3D mesh: from two sides, and then whatever those views hide."""

from dataclasses import dataclass

import numpy
from matplotlib.figure import Figure

from .arrays import Array, Mask
from .camera import Camera
from .canvas import Canvas
from .labels import draw_labels
from .mesh import Mesh
from .parts import Parts
from .shapes import normals
from .sheet import ROOM, Sheet, bounds
from .surfaces import has_inner_body

# A part counts as shown once this share of its area is in sight.
_ENOUGH = 0.3
_MOST_LAYERS = 4


@dataclass(frozen=True)
class _View:
    caption: str
    camera: Camera
    extent: Array
    # The nearest last.
    images: list[Array]
    places: dict[int, Array]


def solid_figure(mesh: Mesh, parts: Parts, camera: Camera, title: str) -> Figure:
    """`parts` are made of the mesh's faces, or of its skins."""
    nodes = mesh.points[parts.nodes]
    sheet = Sheet(bounds(camera.project(nodes.reshape(-1, 3))), is_single=False)
    views, is_hidden = _outer_views(nodes, parts, camera, sheet.pixels)
    outer = mesh.points[mesh.faces.nodes[mesh.is_outer]]
    if is_hidden.any() or (not parts.is_region and has_inner_body(outer[:, :3])):
        views += _inner_views(nodes, outer, parts, is_hidden, views[0], sheet.pixels)

    figure, panels = sheet.figure(title, [view.caption for view in views], [parts])
    for axes, view in zip(panels, views, strict=True):
        for image in view.images:
            axes.imshow(image, origin="lower", extent=view.extent, aspect="auto")
        axes.set(xlim=view.extent[:2], ylim=view.extent[2:])
        axes.set_axis_off()
        view.camera.draw_axes(axes)
        draw_labels(axes, parts.labels(view.places), view.images[0][..., 3] > 0, ROOM)
    return figure


def _outer_views(nodes: Array, parts: Parts, camera: Camera, pixels: int) -> tuple[list[_View], Mask]:
    """Also tells which parts they hide."""
    cameras = [camera, camera.opposite]
    seen = [each.project(nodes) for each in cameras]
    extents = [bounds(each.reshape(-1, 3)) for each in seen]
    canvases = [Canvas(each, parts.groups, extent, pixels) for each, extent in zip(seen, extents, strict=True)]
    shares = numpy.array([canvas.shares(len(parts.tags)) for canvas in canvases])
    views = []
    for each, extent, canvas, share in zip(cameras, extents, canvases, shares, strict=True):
        # A glimpse of a part gets no label if the other view is much better.
        is_named = (share > 0.02) & (share >= shares.max(axis=0) / 2)
        places = {group: place for group, place in canvas.places().items() if is_named[group]}
        views.append(_View(each.caption, each, extent, [canvas.image(parts.colours)], places))
    return views, shares.sum(axis=0) < _ENOUGH


def _inner_views(nodes: Array, outer: Array, parts: Parts, is_hidden: Mask, like: _View, pixels: int) -> list[_View]:
    """The hidden parts, layer by layer, before the pale far side of the domain and the bodies in it."""
    outer = like.camera.project(outer)
    far = outer[normals(outer)[:, 2] < 0]
    backdrop = Canvas(far, numpy.zeros(len(far), dtype=int), like.extent, pixels).image(numpy.ones((1, 3)))
    backdrop[..., 3] *= 0.5
    if not is_hidden.any():
        # The body is then a piece of a boundary that shows outside too.
        is_kept = normals(like.camera.project(nodes))[:, 2] < 0
        canvas = Canvas(like.camera.project(nodes[is_kept]), parts.groups[is_kept], like.extent, pixels)
        return [_View("without the near side", like.camera, like.extent, [canvas.image(parts.colours)], {})]

    views: list[_View] = []
    while is_hidden.any() and len(views) < _MOST_LAYERS:
        is_kept = is_hidden[parts.groups]
        canvas = Canvas(like.camera.project(nodes[is_kept]), parts.groups[is_kept], like.extent, pixels)
        images = [backdrop, canvas.image(parts.colours)]
        views.append(_View("further inside" if views else "inside", like.camera, like.extent, images, canvas.places()))
        shares = canvas.shares(len(parts.tags))
        is_hidden = is_hidden & (shares < min(_ENOUGH / 2, shares.max()))
    return views
