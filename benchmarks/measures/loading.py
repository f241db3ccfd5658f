"""How the time and memory of reading a mesh grow with its cells."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from study.program import BUILD

from .program import on_ranks, output_of
from .table import Measurement

# A duct with a bend, in hexahedra that are thin at the walls.
DUCT = """Point(1) = {0, 0, 0}; Point(2) = {0, 1, 0}; Point(3) = {0, 1, 1}; Point(4) = {0, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{:} = n + 1 Using Bump 0.01; Transfinite Surface{1}; Recombine Surface{1};
Extrude{{0, 0, 1}, {0, -2, 0}, -Pi/2}{Surface{1}; Layers{n}; Recombine;}
"""


def cost_of_reading(mesh: Path) -> tuple[float, float]:
    """Seconds, and the peak of the memory in bytes."""
    start = time.perf_counter()
    with subprocess.Popen([*on_ranks(1), BUILD / "emapr", mesh], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"Error: emapr cannot read {mesh}")
    return time.perf_counter() - start, 1024.0 * usage.ru_maxrss


def loading() -> Iterator[Measurement]:
    """Beyond what the smallest mesh takes, which is the start of the program."""
    sizes = (2, 28, 56)
    with tempfile.TemporaryDirectory() as folder:
        costs = []
        for n in sizes:
            script, mesh = (Path(folder) / f"duct-{n}.{ending}" for ending in ("geo", "msh"))
            script.write_text(f"n = {n};\n{DUCT}")
            output_of(BUILD / "emapr", script, "--output", mesh)
            costs.append(cost_of_reading(mesh))
    work = f"reading {6 * sizes[2] ** 3:,} curved tetrahedra, and an eighth of them"
    for (empty, small, large), scale, unit in zip(zip(*costs, strict=True), (1, 1e-6), ("s", "MB"), strict=True):
        measured, beside = (f"{scale * cost:.3g} {unit}" for cost in (large, small))
        ratio = (large - empty) / (small - empty) / 8
        yield Measurement(work, measured, beside, ratio, "times as much a cell", "at most", 1.5)
