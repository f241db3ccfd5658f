"""Tells a mesh from a run's results, and has the program emapr read it."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .errors import PlotError
from .mesh import Mesh
from .msh import read_msh
from .paths import AnyPath
from .run import has_results

_NOT_MESHES = (".prm", ".csv", ".json", ".pvd", ".ckpt", ".mtx", ".txt", ".png", ".pdf", ".svg")


def is_mesh(path: AnyPath) -> bool:
    """Whether it is for emapr to read: whatever exists, and is neither results nor a case file."""
    path = Path(path)
    if path.is_dir():
        if has_results(path) or not any(path.iterdir()):
            return False
        # A folder of runs is a mistake, unless it is the case of OpenFOAM or SimVascular that they were made from.
        return not any(path.glob("*/statistics.csv")) or any((path / n).is_dir() for n in ("constant", "mesh-surfaces"))
    if not path.is_file() or path.suffix in _NOT_MESHES:
        return False
    if re.fullmatch(r"(averages|(solution|walls|modes)-\d+)\.p?vtu", path.name):
        return False
    # emapr would run a case file.
    with path.open("rb") as file:
        return not re.search(rb"^[ \t]*subsection[ \t]", file.read(65536), re.MULTILINE)


def find_program() -> str:
    """The emapr beside the command as it was invoked, which may be a link, or else the one on PATH."""
    program = shutil.which(Path(sys.argv[0]).absolute().parent / "emapr") or shutil.which("emapr")
    if not program:
        raise PlotError(
            "a mesh is read by the program emapr, which is neither beside emapr-plot nor on PATH. "
            "Build it, and use build/emapr-plot."
        )
    return str(program)


def load_mesh(path: AnyPath, settings: Sequence[str] = (), program: AnyPath | None = None) -> Mesh:
    """Any mesh that emapr reads. Each setting is a KEY=VALUE for its --set. Its warnings go to standard error."""
    source = Path(path).absolute() if str(path).startswith("-") else path
    with tempfile.TemporaryDirectory(prefix="emapr-plot-") as folder:
        target = Path(folder) / "mesh.msh"
        command = [program or find_program(), source, "--output", target]
        command += [word for setting in settings for word in ("--set", setting)]
        result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
        if result.returncode != 0 or not target.is_file():
            before, _, message = result.stderr.strip().rpartition("Error: ")
            sys.stderr.write(before)
            raise PlotError(message or f"'{command[0]}' wrote no mesh, and ended with status {result.returncode}.")
        sys.stderr.write(result.stderr)
        return read_msh(target)
