"""Imports a library when a format needs it, or says how to install it."""

import importlib
import sys
from types import ModuleType

from .errors import RefusalError

_DEBIAN_AND_PIP_PACKAGES = {
    "h5py": ("python3-h5py", "h5py"),
    "meshio": ("python3-meshio", "meshio"),
    "netCDF4": ("python3-netcdf4", "netCDF4"),
    "numpy": ("python3-numpy", "numpy"),
    "vtkmodules": ("python3-vtk9", "vtk"),
}


def load(module: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        debian, pip = _DEBIAN_AND_PIP_PACKAGES[module.partition(".")[0]]
        raise RefusalError(
            f"needs the Python package {pip}, which {sys.executable} cannot import. "
            f"Run 'apt-get install {debian}', or '{sys.executable} -m pip install {pip}'."
        ) from error
