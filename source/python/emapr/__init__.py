"""Incompressible flow on triangles and tetrahedra.

    run = emapr.Run("case.prm", set={"time/step": 0.01}, output=None)
    run.advance_to_end()
    run.sample([[0.5, 0.5]])["velocity"]

`Run` solves a case, and `open` reads the output folder of one. See doc/python.md in the manual.
"""

try:
    from . import _core
except ImportError as error:
    raise ImportError(
        f"emapr cannot load its solver: {error}. If that names a library, install it: on Debian, tools/install in "
        "emapr's source folder installs them all. Otherwise install emapr again with this Python."
    ) from error

from ._errors import InputError, RunError, RunWarning
from ._flow import Fields, Flow, Mode, Quadrature
from ._goal import Goal
from ._mesh import Mesh
from ._objective import Objective
from ._run import Run
from ._saved import SavedRun, open

__version__: str = _core.version
__all__ = [
    "Fields",
    "Flow",
    "Goal",
    "InputError",
    "Mesh",
    "Mode",
    "Objective",
    "Quadrature",
    "Run",
    "RunError",
    "RunWarning",
    "SavedRun",
    "open",
]

for _name in __all__:
    globals()[_name].__module__ = __name__
