"""Quick pictures for a notebook. Matplotlib is imported only when one is drawn."""

from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from ._errors import InputError
from ._flow import Fields
from ._mesh import Mesh
from ._types import Array


def _flat_axes(ax: Axes | None, points: Array, labels: str) -> Axes:
    if ax is None:
        width, height = np.ptp(points, axis=0)
        ax = pyplot.figure(figsize=(8, min(6.0, 1.2 + 6.4 * height / width)), layout="constrained").add_subplot()
    ax.set(aspect="equal", xlabel=labels[0], ylabel=labels[1], xmargin=0, ymargin=0)
    return ax


def _section(rows: Array, cells: Array, heights: Array) -> Array:
    """The rows at the corners of the triangles in which tetrahedra meet the height 0, as [triangle][corner][column]."""
    cells = np.take_along_axis(cells, np.argsort(heights[cells], axis=1), axis=1)
    n_below = (heights[cells] < 0).sum(axis=1)
    triangles = []
    for count, edges in [
        (1, [(0, 1), (0, 2), (0, 3)]),
        (2, [(0, 2), (0, 3), (1, 3)]),
        (2, [(0, 2), (1, 3), (1, 2)]),
        (3, [(0, 3), (1, 3), (2, 3)]),
    ]:
        below, above = np.moveaxis(cells[n_below == count][:, edges], 2, 0)
        share = (heights[below] / (heights[below] - heights[above]))[..., None]
        triangles.append((1 - share) * rows[below] + share * rows[above])
    return np.concatenate(triangles)


def _cut(fields: Fields, values: Array, plane: tuple[str, float] | None) -> tuple[Array, str, str]:
    """A section as above, with two coordinates and the value; the names of those axes; and where it lies."""
    lower, upper = fields.points.min(axis=0), fields.points.max(axis=0)
    if plane is None:
        axis = 2 - int(np.argmin((upper - lower)[::-1]))
        plane = ("xyz"[axis], (lower[axis] + upper[axis]) / 2)
    name, level = plane
    if name not in ("x", "y", "z"):
        raise InputError(f"the plane cannot be {plane!r}. Give an axis and a coordinate, as ('z', 0.5).")
    axis = "xyz".index(name)
    # The lowest plane has no cell below it.
    heights = (fields.points[:, axis] - level) * (-1 if level <= lower[axis] else 1)
    triangles = _section(np.column_stack([np.delete(fields.points, axis, axis=1), values]), fields.cells, heights)
    if len(triangles) == 0:
        raise InputError(
            f"the plane {name} = {level:g} misses the mesh, which reaches from {lower[axis]:g} to {upper[axis]:g}."
        )
    return triangles, "xyz".replace(name, ""), f" at {name} = {level:g}"


def draw_field(
    fields: Fields,
    name: str,
    component: int | None,
    plane: tuple[str, float] | None,
    ax: Axes | None,
    style: dict[str, Any],
) -> Axes:
    if name not in fields:
        raise InputError(f"there is no field {name!r}. The fields are: {', '.join(fields)}.")
    values, title = fields[name].real, name
    if component is not None:
        if values.ndim == 1 or component not in range(values.shape[1]):
            raise InputError(f"the {name} has no component {component!r}. Those of a vector count from 0.")
        values, title = values[:, component], f"{name} along {'xyz'[component]}"
    elif values.ndim == 2:
        values, title = np.linalg.norm(values, axis=1), f"magnitude of the {name}"
    if fields.points.shape[1] == 2:
        triangles, labels, place = np.column_stack([fields.points, values])[fields.cells], "xy", ""
    else:
        triangles, labels, place = _cut(fields, values, plane)
    rows = triangles[np.isfinite(triangles).all(axis=(1, 2))].reshape(-1, 3)
    if len(rows) == 0:
        raise InputError(f"the {name} has no value here. The pressure needs a step, or the end of a steady run.")
    x, y, values = rows.T
    # A few extreme values at a wall would leave the rest without colour.
    reach = np.quantile(np.abs(values), 0.98)
    if min(-values.min(), values.max()) > 0.1 * reach > 0 and "norm" not in style:
        style = {"cmap": "RdBu_r", "vmin": -style.get("vmax", reach), "vmax": reach} | style
    ax = _flat_axes(ax, rows[:, :2], labels)
    colours = ax.tripcolor(
        x, y, np.arange(len(x)).reshape(-1, 3), values, **{"shading": "gouraud", "rasterized": True} | style
    )
    is_clipped = colours.norm.vmin > values.min() or colours.norm.vmax < values.max()
    ax.figure.colorbar(colours, cax=ax.inset_axes((1.02, 0, 0.03, 1)), extend="both" if is_clipped else "neither")
    ax.set_title(title + place)
    return ax


def _face_groups(mesh: Mesh) -> dict[str, Array]:
    """The corners of each boundary's faces, and of the outer ones that are in none."""
    groups = {name: faces[:, : mesh.dimension] for name, faces in mesh.boundaries.items()}
    named = {tuple(face) for faces in groups.values() for face in np.sort(faces)}
    if rest := [face for face in mesh.outer_faces() if tuple(face) not in named]:
        groups.setdefault("unnamed", np.array(rest))
    return groups


def draw_mesh(mesh: Mesh, ax: Axes | None) -> Axes:
    groups = _face_groups(mesh)
    if mesh.dimension == 2:
        points = mesh.points[:, :2]
        ax = _flat_axes(ax, points, "xy")
        ax.triplot(*points.T, mesh.cells[:, :3], color="0.6", linewidth=0.4)
        for number, (name, faces) in enumerate(groups.items()):
            ax.add_collection(LineCollection(points[faces], color=f"C{number}", linewidth=2, label=name, zorder=3))
        for number, (name, cells) in enumerate(mesh.regions.items(), len(groups)):
            if len(cells) < len(mesh.cells):
                ax.add_collection(PolyCollection(points[mesh.cells[cells, :3]], facecolor=f"C{number}", alpha=0.3))
                ax.fill([], [], color=f"C{number}", alpha=0.3, label=name)
        ax.margins(0.01)
    else:
        from mpl_toolkits.mplot3d.art3d import Poly3DCollection

        ax = ax or pyplot.figure(layout="constrained").add_subplot(projection="3d")
        colours = [f"C{number}" for number, faces in enumerate(groups.values()) for _ in faces]
        ax.add_collection3d(
            Poly3DCollection(
                mesh.points[np.concatenate([*groups.values()])], facecolors=colours, edgecolor="0.3", linewidth=0.2
            )
        )
        for number, name in enumerate(groups):
            ax.plot([], [], color=f"C{number}", linewidth=4, label=name)
        ax.auto_scale_xyz(*mesh.points.T)
        ax.set(box_aspect=np.ptp(mesh.points, axis=0), xlabel="x", ylabel="y", zlabel="z")
    ax.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)
    return ax
