"""Tells a mesh's format from its contents."""

import re
from pathlib import Path

from .errors import RefusalError
from .files import head, read_errors
from .libraries import load

# The first match decides.
_SIGNATURES = {
    "exodus": rb"\ACDF[\x01\x02\x05]",
    "vtk": rb"(?i)\A\s*# vtk DataFile|<VTKFile",
    "xdmf": rb"<Xdmf",
    "dolfin": rb"<dolfin",
    "openfoam": rb"(?m)^\s{0,9}FoamFile\b",
    "fluent": rb"\A\s*\(\s*\d",
    "unv": rb"\A\s*-1[ \t\r]*\n\s*\d+",
    "netgen": rb"(?m)^mesh3d\s",
    "su2": rb"(?m)^[ \t]*(NDIME|NZONE) *=",
    "abaqus": rb"(?im)^\*(heading|node|part|include|preprint)\b",
}


def _hdf5_format(path: Path) -> str:
    if path.suffix.lower() in (".e", ".exo", ".ex2", ".g", ".gen"):
        return "exodus"
    with load("h5py").File(path, "r") as file:
        if "ENS_MAA" in file:
            return "med"
        if "num_nodes" in file:
            return "exodus"
        if "meshes" in file:
            raise RefusalError(
                "is in Fluent's HDF5 format. In Fluent, enter '/file/cff-files no', and write the case again."
            )
    raise RefusalError("is an HDF5 file, but neither MED nor Exodus. If it belongs to an .xdmf file, name that one.")


def detect(path: Path) -> str:
    """The name of the module in `readers`."""
    with read_errors(path):
        if path.is_dir():
            return "simvascular" if any(path.glob("*.mesh.vtu")) or (path / "mesh-surfaces").is_dir() else "openfoam"
    if path.suffix.lower() in (".foam", ".openfoam"):
        return "openfoam"
    start = head(path)
    if start.startswith(b"\x89HDF"):
        return _hdf5_format(path)
    for name, signature in _SIGNATURES.items():
        if re.search(signature, start):
            beside_surfaces = path.name.endswith(".mesh.vtu") or path.parent.name.endswith("mesh-complete")
            if name == "vtk" and beside_surfaces and (path.parent / "mesh-surfaces").is_dir():
                return "simvascular"
            return name
    if not start.strip():
        raise RefusalError("is empty. Export it again.")
    raise RefusalError("is damaged, or in no format that emapr reads. Export it again, or save it with Gmsh as .msh.")
