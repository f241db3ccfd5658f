"""Abaqus input files. meshio drops the surfaces and the elements' numbers, and keeps only the last list of nodes."""

import re
from pathlib import Path

import numpy

from ..arrays import Array, Indices, check_indices, joined, positions
from ..errors import DamageError, RefusalError, quoted
from ..groups import Group, add_groups, relabel
from ..memory import check_fits
from ..mesh import Block, Mesh, dimension_of, in_space
from ..shapes import (
    HEXAHEDRON,
    LINE,
    PRISM,
    PYRAMID,
    QUADRILATERAL,
    TETRAHEDRON,
    TRIANGLE,
    corner_lists,
    with_nodes,
)
from ..text import integers, reals
from .abaqus_deck import Card, cards, deck_text, fields

# The corners of S1, S2 and so on, turning about the outer normal.
_SIDES = {
    TRIANGLE: TRIANGLE.sides,
    QUADRILATERAL: QUADRILATERAL.sides,
    TETRAHEDRON: "021 013 123 032",
    PYRAMID: "0321 014 124 234 043",
    PRISM: "021 345 0143 1254 0352",
    HEXAHEDRON: "0321 4567 0154 1265 2376 0473",
}
# Patterns of the types' names, with the dimension. They capture the count of nodes.
_TYPES = (
    (r"(?:[A-Z]*C3D|SC|CSS)(\d+)", 3),
    (r"(?:CP[ES]G?|CG?AX|DCAX|[A-Z]*C2D|(?:SF)?M3D|R3D|D?S(?!TRI)|STRI)(\d)", 2),
    (r"(?:T[23]D|R2D|RB[23]D|DC1D)(\d)", 1),
)
_GENERATORS = ("ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system")
_FLAT_FILE = "Merge the parts into one, or export the mesh as a flat list of nodes and elements."
_COMMAS = bytes.maketrans(b",", b" ")


def _dimension_and_size(kind: str) -> tuple[int, int] | None:
    if beam := re.match(r"B[23]([123])", kind):
        return 1, 3 if beam[1] == "2" else 2
    return next(
        ((dimension, int(match[1])) for pattern, dimension in _TYPES if (match := re.match(pattern, kind))), None
    )


def _node_records(data: bytes) -> Array:
    """The label and three coordinates of each."""
    lines = data.translate(_COMMAS).strip()
    width, values = len(lines.partition(b"\n")[0].split()), reals(lines)
    if len(values) == width * (lines.count(b"\n") + 1) and width >= 3:
        return numpy.pad(values.reshape(-1, width)[:, :4], ((0, 0), (0, max(0, 4 - width))))
    # Coordinates that are left out are zero.
    rows = [
        [*(word.strip() or b"0" for word in line.split(b",")), b"0", b"0", b"0"][:4]
        for line in data.split(b"\n")
        if line.strip()
    ]
    return reals(b" ".join(word for row in rows for word in row)).reshape(-1, 4)


def _placed(points: Array, data: bytes) -> Array:
    """An instance may have a translation, and then a rotation by an axis through two points and an angle."""
    values = reals(data.translate(_COMMAS))
    if len(values):
        points = points + numpy.pad(values[:3], (0, max(0, 3 - len(values))))
    if len(values) <= 3 or values[9] == 0:
        return points
    origin, angle = values[3:6], numpy.radians(values[9])
    axis, arms = (values[6:9] - origin) / numpy.linalg.norm(values[6:9] - origin), points - origin
    along = numpy.outer(arms @ axis, axis)
    return origin + along + (arms - along) * numpy.cos(angle) + numpy.cross(axis, arms) * numpy.sin(angle)


class _Model:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.nodes: list[Array] = []
        # With the file's labels, for nodes and elements.
        self.blocks: list[Block] = []
        # By whether they belong to the part, and by their names in lower case.
        self.sets: dict[tuple[bool, str], tuple[str, list[Indices]]] = {}
        self.hidden_sets: set[tuple[bool, str]] = set()
        # The elements of each side of each surface.
        self.surfaces: dict[str, dict[str, list[Indices]]] = {}
        self.in_part = False

    def _key(self, name: str) -> tuple[bool, str]:
        """The name of an instance may come first."""
        for key in ((self.in_part, name.lower()), (True, name.lower().partition(".")[2]), (True, name.lower())):
            if key in self.sets:
                return key
        raise DamageError(f"it lacks the element set {quoted(name)}")

    def _members(self, word: str) -> Indices:
        label = word.rpartition(".")[2]
        return numpy.array([int(label)]) if label.isdecimal() else numpy.unique(joined(self.sets[self._key(word)][1]))

    def _extend(self, card: Card, members: Indices) -> None:
        if name := card.parameters.get("elset"):
            self.sets.setdefault((self.in_part, name.lower()), (name, []))[1].append(members)
            if "internal" in card.parameters:
                self.hidden_sets.add((self.in_part, name.lower()))

    def add_elements(self, card: Card) -> None:
        kind = card.parameters["type"].upper()
        dimension, size = _dimension_and_size(kind) or (0, 0)
        shape = with_nodes(dimension, size)
        if shape is None:
            if not kind.startswith(("MASS", "ROTARYI", "SPRING", "DASHPOT", "CONN", "DCOUP", "GAP")):
                raise RefusalError(f"has elements of the type {quoted(kind)}. Export it with solids, such as C3D4.")
            self._extend(card, joined([]))
            return
        values = integers(card.data.translate(_COMMAS))
        if len(values) % (size + 1):
            raise DamageError("an element has too few nodes")
        records = values.reshape(-1, size + 1)
        # Only the corners and edges of these are in VTK's order.
        nodes = records[:, 1 : 21 if size == 27 else None]
        self.blocks.append(Block.of(shape, nodes, records[:, 0], "0 01 1" if (shape, size) == (LINE, 3) else None))
        self._extend(card, records[:, 0])

    def add_set(self, card: Card) -> None:
        if "generate" in card.parameters:
            self._extend(card, joined([]))
            for line in filter(bytes.strip, card.data.split(b"\n")):
                first, last, step = [*map(int, fields(line)), 1][:3]
                check_fits(80 * (last - first) // step)
                self._extend(card, numpy.arange(first, last + 1, step))
        elif re.search(rb"[^\d\s,]", card.data):
            self._extend(card, joined([self._members(word) for word in fields(card.data.replace(b"\n", b","))]))
        else:
            self._extend(card, integers(card.data.translate(_COMMAS)))

    def add_surface(self, card: Card) -> None:
        name = card.parameters["name"]
        if card.parameters.get("type", "element").lower() != "element" or "combine" in card.parameters:
            self.mesh.warnings.append(f"the surface {quoted(name)} is left out, since it lists no faces of elements.")
            return
        for words in filter(None, map(fields, card.data.split(b"\n"))):
            side = words[1].upper() if len(words) > 1 else ""
            self.surfaces.setdefault(name, {}).setdefault(side, []).append(self._members(words[0]))
            if words[0].startswith("_") and not words[0].rpartition(".")[2].isdecimal():
                self.hidden_sets.add(self._key(words[0]))


def _surface_faces(blocks: list[Block], side: str, members: Indices, dimension: int) -> list[Block]:
    """With no `side`, the faces of `members` that no other cell has."""
    faces = []
    for block in relabel(blocks, members, members):
        if block.shape.dimension < dimension:
            faces.append(block.flipped() if side == "SNEG" else block)
        elif re.fullmatch(r"[SE]\d", side):
            sides = corner_lists(_SIDES[block.shape])
            check_indices(numpy.array([int(side[1]) - 1]), len(sides), "side")
            faces.append(block.side(sides[int(side[1]) - 1]))
        elif not side:
            every = [s.keys() for cells in blocks if cells.shape.dimension == dimension for s in cells.sides()]
            keys, counts = numpy.unique(joined(every), return_counts=True)
            faces += [s.select(counts[positions(keys, s.keys())] == 1) for s in block.sides()]
        elif side not in ("SPOS", "SNEG"):
            raise DamageError(f"a surface has the side {quoted(side)}")
    return faces


def _parse(mesh: Mesh, path: Path) -> tuple[_Model, list[Card]]:
    text, model = deck_text(mesh, path), _Model(mesh)
    deck = list(cards(mesh, text, path.parent))
    keywords = [card.keyword for card in deck]
    for keyword in ("part", "assembly", "instance"):
        if keywords.count(keyword) != keywords.count("end" + keyword):
            raise DamageError(f"*END {keyword.upper()} is missing")
    if keywords.count("instance") > 1 or keywords.count("part") > 1:
        raise RefusalError(f"has several parts or instances, which share no nodes. {_FLAT_FILE}")
    in_assembly = False
    for card in deck:
        if card.keyword in _GENERATORS and card.data.strip():
            raise RefusalError(f"makes or moves nodes or elements with *{card.keyword.upper()}. {_FLAT_FILE}")
        if card.keyword in ("part", "endpart", "instance", "endinstance"):
            model.in_part = not card.keyword.startswith("end")
        elif card.keyword in ("assembly", "endassembly"):
            in_assembly = card.keyword == "assembly"
        elif card.keyword in ("node", "element") and in_assembly and not model.in_part:
            # Reference points and connectors, which have labels of their own.
            continue
        elif card.keyword == "node":
            if card.parameters.get("system", "R").upper() != "R":
                raise RefusalError("has nodes in coordinates that are not Cartesian. Export it in Cartesian ones.")
            model.nodes.append(_node_records(card.data))
        elif card.keyword == "element":
            model.add_elements(card)
        elif card.keyword == "elset":
            model.add_set(card)
        elif card.keyword == "surface":
            model.add_surface(card)
    # Gmsh writes a set for each piece of its geometry, and again for each physical group.
    if "elset" in keywords:
        names = (card.parameters.get("elset", "") for card in deck if card.keyword == "element")
        model.hidden_sets |= {(False, n.lower()) for n in names if re.fullmatch(r"(Line|Surface|Volume)\d+", n)}
    return model, deck


def read(mesh: Mesh, path: Path) -> None:
    model, deck = _parse(mesh, path)
    if not model.nodes or not model.blocks:
        raise DamageError("it has no *NODE or no *ELEMENT")
    records = numpy.concatenate(model.nodes)
    mesh.points, mesh.may_have_loose_faces = in_space(records[:, 1:]), True
    for card in deck:
        if card.keyword == "instance":
            mesh.points = _placed(mesh.points, card.data)
    nodes = positions(records[:, 0].astype(numpy.int64), joined([block.nodes.ravel() for block in model.blocks]))
    check_indices(nodes, len(records))
    parts = numpy.split(nodes, numpy.cumsum([block.nodes.size for block in model.blocks])[:-1])
    blocks = [Block(b.shape, part.reshape(b.nodes.shape), b.tags) for b, part in zip(model.blocks, parts, strict=True)]

    # The format has no counts and no mark at its end.
    ends_in_line = not deck[-1].data.rstrip(b" \t").endswith(b"\n") and deck[-1].data.strip()
    unused_nodes = deck[-1].keyword == "element" and not numpy.bincount(nodes, minlength=len(records)).all()
    if ends_in_line and unused_nodes:
        raise DamageError("it ends inside a list of elements")
    if unused_nodes or (ends_in_line and deck[-1].keyword in ("element", "elset", "surface")):
        mesh.warnings.append(f"the mesh may be cut short in its last *{deck[-1].keyword.upper()}. Check its size.")

    sets = [Group(name, joined(members)) for key, (name, members) in model.sets.items() if key not in model.hidden_sets]
    add_groups(mesh, blocks, sets)
    dimension, labels = dimension_of(blocks), joined([block.tags for block in blocks])
    for tag, (name, sides) in enumerate(model.surfaces.items(), len(sets) + 1):
        mesh.names[dimension - 1, tag] = name
        for side, lists in sides.items():
            members = numpy.unique(joined(lists))
            if not numpy.isin(members, labels).all():
                raise DamageError(f"the surface {quoted(name)} has an element that the file lacks")
            mesh.blocks += [block.tagged(tag) for block in _surface_faces(blocks, side, members, dimension)]
    if not mesh.of_dimension(dimension - 1) and any(card.keyword == "nset" for card in deck):
        mesh.warnings.append("the mesh's node sets are left out. Only *SURFACE and sets of faces make boundaries.")
