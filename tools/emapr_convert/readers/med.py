"""Salome's MED files, through h5py. Each element has a family, and each family lists its groups."""

from pathlib import Path
from typing import Any

import numpy

from ..arrays import Indices, Ragged, joined
from ..errors import RefusalError, quoted
from ..groups import Group, add_groups
from ..mesh import Block, Mesh, in_space
from ..polyhedra import split_polytopes
from ..shapes import HEXAHEDRON, LINE, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE, VTK_LAYOUTS
from ..text import check_count, decoded
from .hdf5 import open_hdf5, values_of

_TYPES_OF_SHAPES = {
    LINE: {"SE2": 2, "SE3": 3},
    TRIANGLE: {"TR3": 3, "TR6": 6, "TR7": 7},
    QUADRILATERAL: {"QU4": 4, "QU8": 8, "QU9": 9},
    TETRAHEDRON: {"TE4": 4, "T10": 10},
    PYRAMID: {"PY5": 5, "P13": 13},
    PRISM: {"PE6": 6, "P15": 15, "P18": 18},
    HEXAHEDRON: {"HE8": 8, "H20": 20, "H27": 27},
}
_TYPES = {kind: (shape, size) for shape, kinds in _TYPES_OF_SHAPES.items() for kind, size in kinds.items()}
_LAYOUTS = VTK_LAYOUTS | {
    HEXAHEDRON: "0 1 2 3 4 5 6 7 01 12 23 03 45 56 67 47 04 15 26 37 0123 0145 1256 2367 0347 4567 01234567"
}
_NAME_LENGTH = 80


def _indices(elements: Any, name: str) -> Indices:
    return values_of(elements, name).astype(numpy.int64) - 1


def _families(elements: Any, count: int) -> Indices:
    families = values_of(elements, "FAM").astype(numpy.int64) if "FAM" in elements else numpy.zeros(count, numpy.int64)
    check_count(len(families), count, "families of elements")
    return families


def _blocks(mesh: Mesh, lists: Any) -> list[Block]:
    """Labelled with their families."""
    blocks = []
    # Those of polygons and polyhedra, whose labels are first indices into these.
    families: list[Indices] = []
    polygons = sides = Ragged.concatenate([])
    labels = owners = joined([])
    for kind, elements in lists.items():
        if kind in _TYPES:
            shape, size = _TYPES[kind]
            nodes = _indices(elements, "NOD").reshape(size, -1).T
            blocks.append(Block.of(shape, nodes, _families(elements, len(nodes)), _LAYOUTS[shape]))
        elif kind == "POG":
            polygons = Ragged.from_offsets(_indices(elements, "NOD"), _indices(elements, "INN"))
            labels = numpy.arange(len(polygons)) + sum(map(len, families))
            families.append(_families(elements, len(polygons)))
        elif kind == "POE":
            of_cells, of_sides = sorted((_indices(elements, name) for name in ("IFN", "INN")), key=len)
            sides = Ragged.from_offsets(_indices(elements, "NOD"), of_sides)
            check_count(of_cells[-1], len(sides), "faces of polyhedra")
            owners = numpy.arange(len(of_cells) - 1).repeat(numpy.diff(of_cells)) + sum(map(len, families))
            families.append(_families(elements, len(of_cells) - 1))
        elif kind not in ("PO1", "SE4"):
            raise RefusalError(f"has elements of MED's type {quoted(kind)}. In Salome, split them into tetrahedra.")
    pieces = split_polytopes(mesh, polygons, labels, sides, owners)
    return blocks + [block.tagged(joined(families)[block.tags]) for block in pieces]


def _groups(families: Any) -> list[Group]:
    members: dict[str, list[int]] = {}
    for family in families.get("ELEME", {}).values():
        names = values_of(family, "GRO/NOM").tobytes() if "GRO/NOM" in family else b""
        for start in range(0, len(names) - _NAME_LENGTH + 1, _NAME_LENGTH):
            members.setdefault(decoded(names[start : start + _NAME_LENGTH]), []).append(int(family.attrs["NUM"]))
    return [Group(name, numpy.array(members[name])) for name in sorted(members)]


def read(mesh: Mesh, path: Path) -> None:
    with open_hdf5(mesh, path) as file:
        names = sorted(file["ENS_MAA"])
        if len(names) != 1:
            raise RefusalError(f"holds {len(names)} meshes. In Salome, export one mesh alone, or a compound of them.")
        top = file["ENS_MAA"][names[0]]
        # Since MED 3, a mesh has time steps.
        step = top if "NOE" in top else top[min(top)]
        if "MAI" not in step or "NOE/COO" not in step:
            raise RefusalError(
                "has no list of cells. In Salome, compute the mesh and export it as an unstructured one."
            )
        mesh.points = in_space(values_of(step, "NOE/COO").reshape(int(step["NOE/COO"].attrs["NBR"]), -1, order="F"))
        mesh.may_have_loose_faces = True
        blocks = [block for entity in ("MAI", "FAC", "ARE") for block in _blocks(mesh, step.get(entity, {}))]
        add_groups(mesh, blocks, _groups(top["FAS"] if "FAS" in top else file.get("FAS", {}).get(names[0], {})))
