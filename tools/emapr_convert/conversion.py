"""The steps from a file of any format to a Gmsh file."""

import importlib
from pathlib import Path

from . import gmsh_file
from .checks import settle
from .errors import RefusalError
from .formats import detect
from .mesh import Mesh

_READERS_WITH_TAG_FILES = ("dolfin", "simvascular", "xdmf")


def convert(path: Path, tag_files: list[Path]) -> list[bytes]:
    name = detect(path)
    if tag_files and name not in _READERS_WITH_TAG_FILES:
        raise RefusalError("has a format that holds its own tags. Remove 'tag files', which is for FEniCS's meshes.")
    mesh = Mesh()
    importlib.import_module(f".readers.{name}", __package__).read(mesh, path, *tag_files)
    settle(mesh)
    return gmsh_file.encode(mesh)
