"""From a file or a dict, and the changes to it, to the library's settings."""

import numbers
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from . import _core
from ._errors import InputError
from ._functions import Functions
from ._mesh import Mesh
from ._types import AnyPath

_VECTOR_FIELDS = ("velocity", "body force", "perturbation", "mapping")


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _text(key: str, value: object) -> str:
    """As a case file would have it."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, numbers.Real):
        return str(value) if isinstance(value, numbers.Integral) else repr(float(value))
    if isinstance(value, os.PathLike):
        return str(Path(value).absolute())
    if isinstance(value, list | tuple | range):
        has_groups = any(map(_is_list, value))
        is_field = key.rpartition("/")[2].strip().lower() in _VECTOR_FIELDS
        return ("; " if has_groups or is_field else ", ").join(_text(key if is_field else "", part) for part in value)
    raise InputError(
        f"'{key}' has a value of the type {type(value).__name__}. Give a number, a text, a path or a list of them; "
        "or for a field, one function for all of its components."
    )


def _entries(section: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Each key by its whole path."""
    for name, value in section.items():
        key = f"{prefix}{name}"
        if key in ("constants", "functions") and isinstance(value, Mapping):
            yield key, ", ".join(f"{word} = {_text(f'{key}/{word}', formula)}" for word, formula in value.items())
        elif isinstance(value, Mapping):
            yield from _entries(value, f"{key}/")
        elif key.startswith("constants/"):
            yield "constants", f"{key.removeprefix('constants/')} = {_text(key, value)}"
        else:
            yield key, value


def _entries_of_case(case: Mapping[str, object]) -> list[tuple[str, object]]:
    """A subsection that is added after 'default' would inherit its keys, which in a file it does not."""
    return sorted(_entries(case), key=lambda entry: "default" in entry[0].lower().split("/")[1:-1])


def make_settings(
    case: AnyPath | Mapping[str, object], changes: Mapping[str, object], functions: Functions
) -> _core.Settings:
    """It adds the case's functions to those."""
    if not isinstance(case, str | os.PathLike | Mapping) or not isinstance(changes, Mapping):
        raise InputError("the case must be a path or a dict, and 'set' a dict such as {'time/step': 0.01}.")
    settings = _core.Settings(None if isinstance(case, Mapping) else os.fsencode(Path(case).absolute()))
    for key, value in [*(_entries_of_case(case) if isinstance(case, Mapping) else []), *_entries(changes)]:
        if isinstance(value, Mesh):
            if key not in ("mesh", "mesh/file"):
                raise InputError(f"'{key}' cannot take a Mesh. Give it as 'mesh/file'.")
            regions = {name: cells.tolist() for name, cells in value.regions.items()}
            settings.set_mesh(value.points, value.cells, value.boundaries, regions)
        elif callable(value):
            settings.set_function(key, functions.add(value))
        else:
            settings.set(key, os.fsencode(_text(key, value)))
    return settings
