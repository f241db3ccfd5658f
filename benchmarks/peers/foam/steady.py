"""Fills in the case beside this file, and runs it on a sequence of meshes."""

import dataclasses
import os
import resource
import shutil
import subprocess
from argparse import Namespace
from pathlib import Path

import duct
import numpy
from protocol import Columns

CASE = Path(__file__).with_name("case")
# Debian's programs need this to find their own settings.
ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
GRADIENTS = {"gauss": "Gauss linear", "least-squares": "leastSquares"}
CONVECTIONS = {"linear": "linear", "linear-upwind": "linearUpwind grad(U)", "cubic": "cubic"}


def _run(case: Path, program: str, *arguments: str | Path) -> str:
    process = subprocess.run([program, "-case", case, *arguments], env=ENVIRONMENT, capture_output=True, text=True)
    if process.returncode != 0:
        raise SystemExit(f"{program} failed: {' '.join(process.stderr.split())}")
    return process.stdout


def _inflow(blocks: duct.Blocks) -> str:
    """The means over the inlet's faces, in blockMesh's order. Two Gauss points along each axis make them exact."""
    rule = (1 + numpy.array([-1, 1]) / numpy.sqrt(3)) / 2
    edges = duct.HEIGHT * duct.graded(blocks.side, 1), duct.HEIGHT / 2 * duct.graded(blocks.layers, blocks.layer_ratio)
    y, z = (ends[:-1, None] + numpy.outer(numpy.diff(ends), rule) for ends in edges)
    means = duct.inflow(y[None, :, None, :], z[:, None, :, None]).mean(axis=(2, 3)).ravel()
    return f"nonuniform List<vector> {len(means)} ({' '.join(f'({mean:.12g} 0 0)' for mean in means)})"


def _coarsened(blocks: duct.Blocks, factor: int) -> duct.Blocks:
    counts = ("side", "rings", "ahead", "behind", "layers")
    return dataclasses.replace(blocks, **{name: max(2, getattr(blocks, name) // factor) for name in counts})


def steady_duct(options: Namespace, folder: Path) -> tuple[float, Columns]:
    """The seconds are the processor time of OpenFOAM's programs."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    for level in reversed(range(options.levels)):
        blocks, case = _coarsened(duct.Blocks.parse(options.mesh), 2**level), folder / f"level-{level}"
        settings = dataclasses.asdict(blocks) | {
            "inflow": _inflow(blocks),
            "gradient": GRADIENTS[options.gradient],
            "convection": CONVECTIONS[options.convection],
            "smoother": options.smoother,
            "reduction": options.reduction,
            "threshold": options.tolerance,
            "relaxation": options.relaxation,
        }
        shutil.copytree(CASE, case)
        (case / "settings").write_text("".join(f"{name} {value};\n" for name, value in settings.items()))
        _run(case, "blockMesh")
        if level + 1 < options.levels:
            _run(case, "mapFields", folder / f"level-{level + 1}", "-sourceTime", "latestTime")
        if "SIMPLE solution converged" not in _run(case, "simpleFoam"):
            raise SystemExit("simpleFoam did not converge")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    last_row = (case / "postProcessing" / "forces" / "0" / "force.dat").read_text().splitlines()[-1]
    drag, lift = map(float, last_row.partition("(")[2].split()[:2])
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, {"force_cylinder_x": [drag], "force_cylinder_y": [lift]}
