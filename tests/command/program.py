"""Runs the program in a scratch folder, and reads what it leaves. EMAPR and MPIEXEC in the environment name the two
commands."""

import contextlib
import csv
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

REPOSITORY = Path(__file__).resolve().parents[2]
EXAMPLES = REPOSITORY / "prm"
CASES = Path(__file__).resolve().parent / "cases"
EMAPR = Path(os.environ.get("EMAPR", REPOSITORY / "build" / "emapr")).resolve()
MPIEXEC = os.environ.get("MPIEXEC", "mpiexec")
TIMEOUT = 120
# Open MPI 4 can be told to keep this to itself, but Open MPI 5 cannot.
EXIT_NOTICE = re.compile(r"^-{20,}\n.* exited with non-zero status.*\n(?:.*\n)*?-{20,}\n", re.MULTILINE)


@contextlib.contextmanager
def plot_package():
    """For imports from emapr_plot. The script counts as skipped if Python lacks a library."""
    sys.path.insert(0, str(REPOSITORY / "tools"))
    try:
        yield
    except ModuleNotFoundError as error:
        if error.name.startswith("emapr_plot"):
            raise
        print(f"Skipped: {error}. Run tools/install plot.")
        sys.exit(77)


def sets(*settings):
    return [word for setting in settings for word in ("--set", setting)]


def table(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Output:
    def __init__(self, path):
        self.path = path

    def rows(self):
        return table(self.path / "statistics.csv")

    def column(self, name):
        values = [float(row[name]) for row in self.rows()]
        # max passes over NaN, so a bound on the column would hold.
        if any(map(math.isnan, values)):
            raise AssertionError(f"{name} has NaN: {values}")
        return values

    def summary(self):
        return json.loads((self.path / "summary.json").read_text(encoding="utf-8"))

    def fields(self):
        """The file of each time in solution.pvd."""
        entries = ElementTree.parse(self.path / "solution.pvd").iter("DataSet")
        return {float(entry.get("timestep")): self.path / entry.get("file") for entry in entries}

    def files(self):
        return {str(path.relative_to(self.path)) for path in self.path.rglob("*") if path.is_file()}


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def start(self, *arguments, ranks=1, wrapper=()):
        """`wrapper` is a command through which each rank starts the program."""
        launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
        process = subprocess.Popen(
            [*launcher, *wrapper, EMAPR, *arguments],
            cwd=self.folder,
            # Keeps Open MPI 4's own remarks on an exit status out of the program's message.
            env={**os.environ, "OMPI_MCA_orte_execute_quiet": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )
        self.addCleanup(process.terminate)
        return process

    def wait_until(self, process, condition):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            if process.poll() is not None:
                self.fail("".join(process.communicate()))
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.0005)

    def finish(self, process, status):
        stdout, stderr = process.communicate(timeout=TIMEOUT)
        self.assertEqual(process.returncode, status, stdout + stderr)
        return subprocess.CompletedProcess(process.args, status, stdout, EXIT_NOTICE.sub("", stderr))

    def emapr(self, *arguments, ranks=1, status=0):
        return self.finish(self.start(*arguments, ranks=ranks), status)

    def solve(self, case, *settings, ranks=1, output="results"):
        self.emapr(case, "--output", output, *sets(*settings), ranks=ranks)
        return Output(self.folder / output)

    def assert_one_message(self, result, *phrases):
        self.assertEqual(result.stderr.count("Error: "), 1, result.stderr)
        self.assertLessEqual(len(result.stderr.splitlines()), 6, result.stderr)
        for phrase in phrases:
            self.assertIn(phrase, result.stderr)

    def assert_nothing_written(self):
        self.assertEqual(list(self.folder.iterdir()), [])

    def assert_close(self, values, expected, tolerance=1e-12):
        self.assertEqual(len(values), len(expected), values)
        for value, wanted in zip(values, expected, strict=True):
            self.assertAlmostEqual(value, wanted, delta=tolerance, msg=values)
