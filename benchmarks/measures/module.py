"""What Python adds to a step."""

import tempfile
from collections.abc import Iterator
from typing import Any

from study.program import BUILD, CASES, ROOT

from .features import ROUNDS, added_cost
from .program import json_from, quickest_of_each, solve
from .table import Measurement, unless_near


def control_loop(fields: str) -> Any:
    python = ["env", f"PYTHONPATH={BUILD / 'python'}", "/usr/bin/python3", "-B"]
    with tempfile.TemporaryDirectory() as folder:
        return json_from(*python, ROOT / "benchmarks/control_loop.py", CASES / "cylinder.prm", folder, fields)


def python_cost() -> Iterator[Measurement]:
    commands, loops = [], []
    for _ in range(2 * ROUNDS):
        commands.append([solve("cylinder", "direct"), solve("cylinder", "direct", "output/probes=0.5, 0.25")])
        loops.append([control_loop("velocity"), control_loop("all")])
    plain, probed = quickest_of_each(commands)
    of_velocity, of_all = (min(runs, key=lambda loop: loop["seconds"]) for runs in zip(*loops, strict=True))
    for loop, probe, command, beside in [
        (of_velocity, "the velocity", plain, "the command"),
        (of_all, "the pressure too", probed, "the command with that probe"),
        (of_all, "the pressure too", plain, "the command"),
    ]:
        faults = list(unless_near("the energy", loop["energy"], command.last["kinetic_energy"], 1e-2))
        if loop["rate"] == 0.41:
            faults.append("the constant did not change")
        work = f"{command.name}, Python, a changed constant and a probe of {probe}"
        yield added_cost(work, loop["seconds"], beside, command.per_row, 1.2, faults)
