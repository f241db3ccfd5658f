"""What Python adds to a step."""

import tempfile
from collections.abc import Iterator
from typing import Any

from study.program import BUILD, CASES, ROOT

from .features import ROUNDS, added_cost
from .program import json_from, solve
from .table import Measurement, unless_near


def control_loop() -> Any:
    with tempfile.TemporaryDirectory() as folder:
        script = ROOT / "benchmarks/control_loop.py"
        return json_from("env", f"PYTHONPATH={BUILD / 'python'}", "/usr/bin/python3", "-B", script, CASES / "cylinder.prm", folder)


def python_cost() -> Iterator[Measurement]:
    rounds = [(solve("cylinder", "direct"), control_loop()) for _ in range(2 * ROUNDS)]
    command = min((run for run, _ in rounds), key=lambda run: run.per_row)
    loop = min((loop for _, loop in rounds), key=lambda loop: loop["seconds"])
    faults = list(unless_near("the energy", loop["energy"], command.last["kinetic_energy"], 1e-2))
    if loop["rate"] == 0.41:
        faults.append("the constant did not change")
    work = f"{command.name}, from Python with a probe and a changed constant"
    yield added_cost(work, loop["seconds"], "the command", command.per_row, 1.2, faults)
