"""Says which libraries are missing before an import fails."""

import importlib.util
import sys

from .errors import PlotError

_DEBIAN_PACKAGES = {
    "numpy": "python3-numpy",
    "scipy": "python3-scipy",
    "matplotlib": "python3-matplotlib",
    "vtkmodules": "python3-vtk9",
}


def require(*modules: str, advice: str = "") -> None:
    missing = [module for module in modules if importlib.util.find_spec(module) is None]
    if missing:
        packages = " ".join(_DEBIAN_PACKAGES[module] for module in missing)
        raise PlotError(
            f"{sys.executable} lacks {', '.join(missing)}. "
            f"Run 'tools/install plot' in emapr's source folder, or 'apt-get install {packages}'.{advice}"
        )
