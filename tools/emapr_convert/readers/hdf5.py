"""Reads arrays from HDF5 files."""

import math
from pathlib import Path
from typing import Any

from ..arrays import Array
from ..errors import DamageError, quoted
from ..libraries import load
from ..memory import check_fits
from ..mesh import Mesh


def open_hdf5(mesh: Mesh, path: Path) -> Any:
    h5py = load("h5py")
    try:
        return h5py.File(mesh.sources.add(path), "r")
    except OSError as error:
        raise DamageError(f"{quoted(path.name)} is no complete HDF5 file") from error


def values_of(group: Any, name: str) -> Array:
    if name not in group:
        raise DamageError(f"it lacks the array {quoted(name)}")
    dataset = group[name]
    check_fits(8 * math.prod(dataset.shape))
    # HDF5 would give zeros for what was never written.
    if dataset.size and not dataset.id.get_storage_size():
        raise DamageError(f"the array {quoted(name)} has no data")
    return dataset[()]
