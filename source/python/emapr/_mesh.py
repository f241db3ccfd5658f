"""A mesh as arrays."""

import itertools
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._types import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _checked(values: ArrayLike, what: str, n_axes: int, *, are_indices: bool = True) -> Array:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"the mesh's {what} are no array: {error}") from None
    if array.size == 0:
        raise InputError(f"the mesh's {what} are empty.")
    if array.ndim != n_axes or array.dtype.kind not in ("iu" if are_indices else "iuf"):
        shape = "a list of" if n_axes == 1 else "rows of"
        raise InputError(
            f"the mesh's {what} have the shape {array.shape} and the type {array.dtype}. "
            f"Give {shape} {'integers' if are_indices else 'coordinates'}."
        )
    return np.array(array, dtype=np.int64 if are_indices else np.float64, order="C")


class Mesh:
    """Triangles or tetrahedra, for the key `mesh/file` of a case. Indices count from 0.

    Args:
        points: The coordinates, with the shape (n, 2) or (n, 3).
        cells: The points of each cell: 3 for a triangle and 4 for a tetrahedron. Curved cells have 6 or 10, in Gmsh's
            order.
        boundaries: For each name, the points of its faces, a row for each. Or a function that gets the centres of all
            outer faces, and returns which are its own.
        regions: For each name, the indices of its cells. Or a function that chooses them by their centres.

    Attributes:
        points, cells, boundaries, regions: The same, all as arrays.
    """

    def __init__(
        self,
        points: ArrayLike,
        cells: ArrayLike,
        boundaries: Mapping[str, ArrayLike | Callable[[Array], ArrayLike]] | None = None,
        regions: Mapping[str, ArrayLike | Callable[[Array], ArrayLike]] | None = None,
    ) -> None:
        self.points = _checked(points, "points", 2, are_indices=False)
        self.cells = _checked(cells, "cells", 2)
        if self.cells.min() < 0 or self.cells.max() >= len(self.points):
            raise InputError(
                f"the mesh's cells have indices from {self.cells.min()} to {self.cells.max()}, and there are "
                f"{len(self.points)} points. Count them from 0."
            )
        corners = self.cells[:, : self.dimension + 1]
        outer = self.outer_faces() if any(map(callable, (boundaries or {}).values())) else corners
        self.boundaries = {
            str(name): _checked(
                outer[self._chosen(faces, outer)] if callable(faces) else faces, f"faces of '{name}'", 2
            )
            for name, faces in (boundaries or {}).items()
        }
        self.regions = {
            str(name): _checked(self._chosen(own, corners) if callable(own) else own, f"cells of '{name}'", 1)
            for name, own in (regions or {}).items()
        }

    def _chosen(self, choose: Callable[[Array], ArrayLike], simplices: Array) -> Array:
        is_own = np.asarray(choose(self.points[simplices].mean(axis=1)))
        if is_own.dtype != bool or is_own.shape != (len(simplices),):
            raise InputError("a function that chooses faces or cells must return True or False for each centre.")
        return np.flatnonzero(is_own)

    @property
    def dimension(self) -> int:
        """2 or 3."""
        return 2 if self.cells.shape[1] in (3, 6) or self.points.shape[1] == 2 else 3

    def outer_faces(self) -> Array:
        """The corners of the faces that belong to one cell only, a row for each."""
        subsets = list(itertools.combinations(range(min(self.dimension + 1, self.cells.shape[1])), self.dimension))
        faces, counts = np.unique(
            np.sort(self.cells[:, subsets].reshape(-1, self.dimension)), axis=0, return_counts=True
        )
        return faces[counts == 1]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the cells, or in 3D the outer faces, with colours for the named parts. Returns Matplotlib's axes."""
        from ._pictures import draw_mesh

        return draw_mesh(self, ax)

    def __repr__(self) -> str:
        names = ", ".join(self.boundaries) or "none"
        return f"<emapr.Mesh of {len(self.cells)} cells in {self.dimension}D, with the boundaries: {names}>"
