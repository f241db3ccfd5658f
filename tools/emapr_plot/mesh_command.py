"""Draws a mesh, and lists its boundaries and regions."""

import argparse
from pathlib import Path

import numpy
from matplotlib.figure import Figure

from .camera import Camera, choose_camera
from .errors import PlotError, note
from .labels import MOST_LABELS
from .mesh import Mesh
from .mesh_2d import flat_figure
from .mesh_3d import solid_figure
from .mesh_source import is_mesh, load_mesh
from .parts import Boundaries, Parts
from .style import save_into, use_style

# The options for results, by their names among the arguments.
_FOR_RUNS = {
    name: f"--{name}"
    for name in ("only", "column", "reference", "field", "plane", "time", "range", "log", "logx", "logy")
} | {"start": "--from", "modes": "--mode"}


def plot_mesh(arguments: argparse.Namespace) -> None:
    path: Path = next(filter(is_mesh, arguments.folders))
    if len(arguments.folders) > 1:
        raise PlotError(f"'{path}' holds no results of emapr. If it is a mesh, give it alone.")
    for name, flag in _FOR_RUNS.items():
        if (value := getattr(arguments, name, None)) is not None and value is not False:
            raise PlotError(f"{flag} is for the results of a run, and '{path}' holds none. For a mesh, leave it out.")
    mesh = load_mesh(path, arguments.settings or [])
    source = Path(path.resolve().name) if path.is_dir() else path
    title = f"{(arguments.label or [source.name])[0]}: {len(mesh.cells.tags):,} cells in {mesh.dimension}D"

    use_style()
    figures = mesh_figures(mesh, title, arguments.window, Camera(arguments.view) if arguments.view else None)
    folder: Path = arguments.output or Path("plots")
    suffix = getattr(arguments, "format", "png")
    for name, figure in figures.items():
        save_into(figure, folder, f"{source.stem}-{name}", suffix)
    if arguments.window if mesh.dimension == 3 else arguments.view:
        flag = "--window" if mesh.dimension == 3 else "--view"
        note(f"{flag} has no effect on a mesh in {mesh.dimension}D.")
    if max(len(numpy.unique(each.tags)) for each in (mesh.faces, mesh.cells)) > MOST_LABELS:
        note(f"a view has at most {MOST_LABELS} labels. The list has all the names.")
    print(title, *_listing(mesh), "", sep="\n")
    for name in figures:
        print(f"Wrote {folder / source.stem}-{name}.{suffix}")


def mesh_figures(
    mesh: Mesh, title: str = "", window: tuple[float, float, float, float] | None = None, camera: Camera | None = None
) -> dict[str, Figure]:
    """`mesh`, and in 3D also `regions` if there are several. The window is for 2D, and the camera for 3D."""
    if mesh.dimension == 2:
        return {"mesh": flat_figure(mesh, title, window)}
    camera = camera or choose_camera(mesh.points[mesh.faces.nodes[mesh.is_outer, :3]])
    regions = Parts(mesh.skins, is_region=True)
    if len(regions.tags) == 1:
        title += f", region {mesh.cells.name(int(regions.tags[0]))}" if mesh.cells.names else ""
        return {"mesh": solid_figure(mesh, Boundaries(mesh), camera, title)}
    return {
        "mesh": solid_figure(mesh, Boundaries(mesh), camera, title),
        "regions": solid_figure(mesh, regions, camera, f"{title}, regions"),
    }


def _listing(mesh: Mesh) -> list[str]:
    boundaries = Boundaries(mesh)
    # Rounded to the size of the mesh, so that a centre on an axis shows as 0.
    digits = 3 - int(numpy.floor(numpy.log10(numpy.ptp(mesh.points, axis=0).max())))
    rows = []
    for i, name in enumerate(boundaries.names):
        centre = ", ".join(f"{round(each, digits) + 0:.12g}" for each in boundaries.centres[i].tolist())
        size = f"{'area' if mesh.dimension == 3 else 'length'} {boundaries.sizes[i]:<9.3g}"
        rows.append(("inner" if boundaries.is_inner[i] else "boundary", name, f"{size} centre {centre}"))
    for tag, count in zip(*numpy.unique(mesh.cells.tags, return_counts=True), strict=True):
        rows.append(("region", mesh.cells.name(int(tag)), f"{count:,} cells"))
    width = max(len(name) for _, name, _ in rows)
    return [f"  {kind:<8}  {name:<{width}}  {text}" for kind, name, text in rows]
