"""Chooses, among a file's arrays of values on elements, the one that holds the tags."""

import re

import numpy

from .arrays import Array, Indices
from .errors import quoted
from .mesh import Block, Mesh

# In lower case and without punctuation, the likeliest first.
_USUAL = (
    "modelfaceid modelregionid cellentityids gmshphysical meditref su2tag netgenindex cellmarkers facetmarkers "
    "celltags facettags boundaryid boundaries materialid materialids material subdomains regionid region attribute "
    "markers marker tags tag label ref nametoread faceid patchid objectid blockid gmshgeometrical"
)
_NO_TAGS = re.compile(r"^vtk|global|original|pedigree|cellid$|elementid$|proc|rank|partition|level|subdomain$")


def _plain(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower())


def whole_numbers(values: Array) -> Indices | None:
    if values.dtype.kind == "f":
        if not (numpy.isfinite(values) & (values == numpy.round(values))).all():
            return None
        values = numpy.where(numpy.abs(values) < 2.0**62, values, -1)
    return values.astype(numpy.int64)


def tag_from_arrays(
    mesh: Mesh, blocks: list[Block], arrays: dict[str, Array], what: str, source: str = ""
) -> list[Block]:
    """The labels of `blocks` are indices into `arrays`. `what` is "boundaries" or "regions".

    `source` names a file or grid that is meant to hold tags, so that a single array in it is no guess.
    """
    usual, candidates = _USUAL.split(), {}
    for name, values in arrays.items():
        if _plain(name) in usual or source or (values.dtype.kind in "iu" and not _NO_TAGS.search(_plain(name))):
            tags = whole_numbers(values)
            if tags is not None and any((tags[block.tags] > 0).any() for block in blocks):
                candidates[name] = tags
    known = sorted((name for name in candidates if _plain(name) in usual), key=lambda name: usual.index(_plain(name)))
    if not known and len(candidates) != 1:
        if candidates:
            mesh.warnings.append(
                f"the mesh's {what} are left out, since several arrays could hold them: "
                f"{', '.join(map(quoted, list(candidates)[:5]))}. Rename the right one to 'tags'."
            )
        return [block.tagged(0) for block in blocks]
    name = (known or list(candidates))[0]
    if known or source:
        mesh.notes.append(f"The {what} come from the array {quoted(name)}{source and ' in ' + quoted(source)}.")
    else:
        mesh.warnings.append(f"the mesh's {what} are guessed to be in {quoted(name)}, its only array of integers.")
    return [block.tagged(candidates[name][block.tags]) for block in blocks]
