#!/usr/bin/env python3
"""Runs NAME.prm and compares its statistics.csv with the reference values in NAME.json.

The reference has a list of runs, and at least one check, which every run must pass:

  "runs":    [{"ranks": 3, "set": ["solver/preconditioner=direct"]}]
  "last":    {COLUMN: {"value": V, "tolerance": T}}    the last row is within T |V| of V
  "largest": {COLUMN: BOUND}                           no row is further than BOUND from zero
  "drift":   {COLUMN: BOUND}                           no row differs from the first by more than BOUND, relatively
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path


def last(values, expected):
    return [values[-1] - expected["value"]], expected["tolerance"] * abs(expected["value"])


def largest(values, bound):
    return values, bound


def drift(values, bound):
    return [value - values[0] for value in values], bound * abs(values[0])


# Each gives some deviations, and the size that they may have.
CHECKS = {"last": last, "largest": largest, "drift": drift}


def read_reference(path):
    reference = json.loads(path.read_text())
    runs = reference.pop("runs", [])
    if unknown := reference.keys() - CHECKS.keys():
        sys.exit(f"{path}: unknown checks {sorted(unknown)}")
    checks = [(kind, column, expected) for kind, columns in reference.items() for column, expected in columns.items()]
    if not runs or not checks:
        sys.exit(f"{path}: a reference needs at least one run and one check")
    return runs, checks


def compare(rows, checks):
    for kind, column, expected in checks:
        if not rows or not rows[-1].get(column):
            yield f"{column}: missing from the last row"
            continue
        # A value that does not exist yet, such as the pressure at step 0, is empty.
        values = [float(row[column]) for row in rows if row[column]]
        deviations, allowed = CHECKS[kind](values, expected)
        if beyond := [deviation for deviation in deviations if not abs(deviation) <= allowed]:
            yield f"{kind} {column}: off by {max(beyond, key=abs):.3g}, allowed {allowed:.3g}; it ends at {values[-1]}"


def faults_of_run(arguments, run, checks):
    launcher = [arguments.mpiexec, "-n", str(run["ranks"])] if run["ranks"] > 1 else []
    settings = [word for setting in ["output/field interval=never", *run["set"]] for word in ("--set", setting)]
    with tempfile.TemporaryDirectory() as folder:
        command = [*launcher, arguments.emapr, arguments.case, "--output", folder, *settings]
        result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
        if result.returncode != 0:
            return [f"exit status {result.returncode}\n{result.stdout}{result.stderr}"]
        ranks = json.loads(Path(folder, "summary.json").read_text())["ranks"]
        if ranks != run["ranks"]:
            return [f"it ran on {ranks} ranks. Does {arguments.mpiexec} belong to the program's MPI?"]
        with Path(folder, "statistics.csv").open(newline="") as file:
            return list(compare(list(csv.DictReader(file)), checks))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("emapr")
    parser.add_argument("mpiexec")
    parser.add_argument("case", type=Path, metavar="NAME.prm")
    arguments = parser.parse_args()

    runs, checks = read_reference(arguments.case.with_suffix(".json"))
    failed = False
    for run in runs:
        faults = faults_of_run(arguments, run, checks)
        print(f"{'FAIL' if faults else 'ok  '} {arguments.case.name} {json.dumps(run)}", *faults, sep="\n     ")
        failed = failed or bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
