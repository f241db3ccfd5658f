"""Steps a case from Python as a feedback loop does, and prints the time of a step as JSON. See measures/module.py."""

import json
import sys
import time

import emapr

case, output, fields = sys.argv[1:]
changes = {"constants": {"Q": 0.41}, "boundary conditions/inlet/flow rate": "Q", "solver/preconditioner": "direct"}
run = emapr.Run(case, changes, output=output, verbose=False)


def step() -> None:
    run.advance(pressure=fields == "all")
    run.set_constant("Q", 0.41 + 1e-3 * run.sample([[0.5, 0.25]])["velocity"][0, 1])


# The first two set the solver up: once at the start, and once when Q first changes.
step()
step()
start = time.perf_counter()
while not run.has_ended:
    step()
seconds = (time.perf_counter() - start) / (run.step - 2)
print(json.dumps({"seconds": seconds, "energy": run.statistics["kinetic_energy"], "rate": run.constants["Q"]}))
