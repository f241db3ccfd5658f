"""OpenFOAM's polyMesh: patches and inner face zones become boundaries, and cell zones regions."""

import re
from pathlib import Path

import numpy

from ..arrays import Indices, Ragged, check_indices, joined, ranges
from ..errors import DamageError, RefusalError, quoted
from ..groups import Group, add_groups, relabel
from ..mesh import Block, Mesh, in_space
from ..polygons import split_polygons
from ..polyhedra import cells_between
from ..shapes import LINE
from ..text import check_count
from .foam_file import FoamFile

_PARTITION = "Run reconstructParMesh -constant, and name the case's folder."


def _file(folder: Path, name: str) -> Path:
    packed = folder / f"{name}.gz"
    return packed if packed.exists() and not (folder / name).exists() else folder / name


def _find_mesh(mesh: Mesh, path: Path) -> Path:
    if not path.is_dir():
        mesh.sources.add(path)
        path = path.parent.parent if path.parent.name == "system" else path.parent
    for folder in (path / "constant/polyMesh", path / "polyMesh", path):
        if any(_file(folder, name).is_file() for name in ("points", "faces", "owner")):
            later = sorted(other.parent.parent.name for other in path.glob("[0-9]*/polyMesh/faces*"))
            if later:
                mesh.warnings.append(
                    f"the mesh in 'constant' is used. For the one in {quoted(later[-1])}, name that folder."
                )
            return folder
    if any(path.glob("processor*/constant/polyMesh")):
        raise RefusalError(f"is an OpenFOAM case that has only the pieces of a partition. {_PARTITION}")
    regions = sorted([*path.glob("constant/*/polyMesh"), *path.glob("*/polyMesh")])
    if regions:
        raise RefusalError(
            f"has no constant/polyMesh. Name one of its meshes, such as {quoted(str(regions[0].relative_to(path)))}."
        )
    raise RefusalError(
        "is a folder with neither OpenFOAM's constant/polyMesh nor SimVascular's mesh-complete.mesh.vtu. "
        "Name a mesh file, or make the case's mesh first, as with blockMesh."
    )


def _patches(mesh: Mesh, folder: Path, inner: int, total: int) -> tuple[list[Group], Indices]:
    """Those that are not empty, and the faces of those that are."""
    patches, empty, next_face = [], [], inner
    for number, (name, entries) in enumerate(FoamFile(mesh, _file(folder, "boundary")).dictionaries(), 1):
        kind, start, count = str(entries["type"]), int(entries["startFace"]), int(entries["nFaces"])
        if count == 0:
            continue
        if kind.startswith("processor"):
            raise RefusalError(f"is one piece of a partition. {_PARTITION}")
        if kind == "wedge":
            raise RefusalError(
                f"is a wedge for an axisymmetric flow, as its patch {quoted(name)} says, and emapr has no such "
                "equations. Mesh the whole body of revolution, or a sector with patches of type symmetry."
            )
        if start != next_face or not 0 < count <= total - start:
            raise DamageError(f"the patch {quoted(name)} does not fit the list of faces")
        next_face += count
        if kind == "empty":
            empty.append(numpy.arange(start, next_face))
        else:
            patches.append(Group(name, numpy.arange(start, next_face), number))
    check_count(next_face - inner, total - inner, "faces in patches")
    return patches, joined(empty)


def _zones(mesh: Mesh, folder: Path, kind: str, count: int) -> list[tuple[Group, Indices]]:
    """Each with the faces that it turns over."""
    path, zones = _file(folder, f"{kind}Zones"), []
    for name, entries in FoamFile(mesh, path).dictionaries() if path.exists() else []:
        members = numpy.asarray(entries[f"{kind}Labels"], numpy.int64)
        check_indices(members, count, kind)
        zones.append((Group(name, members), members[numpy.flatnonzero(entries.get("flipMap", []))]))
    return zones


def _flatten(mesh: Mesh, faces: Ragged, empty: Indices, owner: Indices, count: int) -> tuple[list[Block], list[Block]]:
    """The cells of the lower empty side, and the edges that the other faces have in it, labelled as in 3D."""
    if (numpy.bincount(owner[empty], minlength=count) != 2).any():
        raise RefusalError(
            "has patches of type empty, but not on just two sides of each cell, as a 2D case has. "
            "In the file 'boundary', give the type patch to those that are not the front and the back."
        )
    corners = mesh.points[faces.select(empty[:1]).flat()]
    normal = numpy.cross(corners - corners[0], numpy.roll(corners, -1, axis=0) - corners[0]).sum(axis=0)
    normal *= numpy.sign(normal[numpy.abs(normal).argmax()])
    pairs = empty[numpy.argsort(owner[empty], kind="stable")].reshape(-1, 2)
    lower = pairs[numpy.arange(count), (mesh.points[faces.values[faces.starts[pairs]]] @ normal).argmin(axis=1)]
    in_plane = numpy.zeros(len(mesh.points), bool)
    in_plane[faces.select(lower).flat()] = True
    at = ranges(faces.starts, faces.sizes)
    labels = numpy.arange(len(faces)).repeat(faces.sizes)
    following = numpy.where(at + 1 == faces.ends()[labels], faces.starts[labels], at + 1)
    edges = Block(LINE, numpy.stack([faces.values[at], faces.values[following]], axis=1), labels)
    mesh.notes.append("The OpenFOAM case has empty sides, so the mesh is 2D: it is one of those sides.")
    return split_polygons(mesh, faces.select(lower)), [edges.select(in_plane[edges.nodes].all(axis=1))]


def read(mesh: Mesh, path: Path) -> None:
    folder = _find_mesh(mesh, path)
    if any(re.fullmatch(r"processors?\d+", part) for part in folder.resolve().parts[-3:-2]):
        raise RefusalError(f"is one piece of a partition. {_PARTITION}")
    mesh.points = in_space(FoamFile(mesh, _file(folder, "points")).points())
    faces = FoamFile(mesh, _file(folder, "faces")).faces()
    owner, neighbour = (FoamFile(mesh, _file(folder, name)).labels() for name in ("owner", "neighbour"))
    # Old versions list the outer faces too, with -1.
    neighbour = neighbour[: numpy.count_nonzero(neighbour >= 0)]
    check_count(len(owner), len(faces), "owners of faces")
    check_indices(joined([owner, neighbour]), len(faces), "cell")
    check_indices(faces.flat(), len(mesh.points))
    inner, count = len(neighbour), int(max(owner.max(), neighbour.max(initial=0))) + 1
    boundaries, empty = _patches(mesh, folder, inner, len(faces))
    if len(empty):
        cells, pieces = _flatten(mesh, faces, empty, owner, count)
    else:
        pieces = split_polygons(mesh, faces)
        ahead = numpy.pad(neighbour, (0, len(faces) - inner), constant_values=-1)
        cells = cells_between(mesh, pieces, owner, ahead, count)
    add_groups(mesh, cells, [zone for zone, _ in _zones(mesh, folder, "cell", count)])

    zones = _zones(mesh, folder, "face", len(faces))
    first = max((patch.number for patch in boundaries), default=0) + 1
    boundaries += [Group(zone.name, zone.members[zone.members < inner], first + k) for k, (zone, _) in enumerate(zones)]
    wanted = numpy.unique(joined([group.members for group in boundaries]))
    pieces = relabel(pieces, wanted, wanted)
    turned = joined([labels[labels < inner] for _, labels in zones])
    for block in pieces:
        rows = numpy.isin(block.tags, turned)
        block.nodes[rows] = block.nodes[rows, ::-1]
    add_groups(mesh, pieces, boundaries)
