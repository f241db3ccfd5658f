"""The codes. Each turns a setting into seconds and an error."""

import json
import math
import subprocess
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path

from study.invocation import case_arguments, read_output, run_on_one_thread, scripted_mesh
from study.program import BENCHMARKS, BUILD, CASES, ROOT

from .problems import Columns, Problem
from .runs import Run, Setting

PEERS = BENCHMARKS / "peers"
# Debian installs FEniCSx for this interpreter only.
DEBIAN_PYTHON = Path("/usr/bin/python3")
BLOWN_UP = 1e9
CODES = ("emapr", "ngsolve", "fenicsx-coupled", "fenicsx-ipcs", "openfoam")


class Contestant(ABC):
    @abstractmethod
    def command(self, problem: Problem, setting: Setting, folder: Path) -> Sequence[str | Path]: ...

    @abstractmethod
    def results(self, problem: Problem, folder: Path) -> tuple[float, Columns]:
        """The seconds that count, and the columns that the problem scores."""

    def run(self, problem: Problem, setting: Setting, limit: float | None = None) -> Run:
        limit = limit or problem.limit
        with tempfile.TemporaryDirectory() as folder:
            command = self.command(problem, setting, Path(folder))
            try:
                process = run_on_one_thread(command, limit=limit)
            except subprocess.TimeoutExpired:
                return Run(setting, "timeout", note=f"over {limit:g} s")
            if process.returncode != 0:
                lines = process.stderr.strip().splitlines() or [f"exit status {process.returncode}"]
                message = next((line for line in lines if line.startswith("Error")), lines[-1])
                # A record holds no paths.
                for path in (folder, ROOT):
                    message = message.replace(f"{path}/", "")
                return Run(setting, "failed", note=message[:120])
            seconds, columns = self.results(problem, Path(folder))
        if problem.end and not math.isclose(columns["time"][-1], problem.end):
            return Run(setting, "failed", note=f"ended at t = {columns['time'][-1]:g}")
        if not all(abs(value) < BLOWN_UP for column in columns.values() for value in column):
            return Run(setting, "failed", note="unstable")
        score = problem.score(columns)
        return Run(setting, "done", seconds, score.error, score.parts)

    def quickest_run(self, problem: Problem, setting: Setting, rounds: int, limit: float | None = None) -> Run:
        """Only runs under 5 s are repeated."""
        runs = [self.run(problem, setting, limit)]
        while len(runs) < rounds and (runs[-1].seconds or math.inf) < 5:
            runs.append(self.run(problem, setting, limit))
        return min(runs, key=lambda run: run.seconds or 0)


class Emapr(Contestant):
    def __init__(self, program: Path) -> None:
        self.program = program

    def command(self, problem: Problem, setting: Setting, folder: Path) -> Sequence[str | Path]:
        constants = dict(zip(problem.mesh.constants, setting.mesh.split(":"), strict=False))
        if problem.mesh.is_scripted:
            mesh = scripted_mesh(folder, Path(problem.case).stem, **constants)
        elif constants:
            mesh = "constants=" + ", ".join(f"{name} = {number}" for name, number in constants.items())
        else:
            mesh = "mesh/subdivisions=" + ",".join([setting.mesh] * problem.dimension)
        step = [f"time/step={problem.end}/{setting.steps}"] if problem.end else []
        keys = [f"discretization/order={setting.order}", mesh, *step, *setting.options]
        return [self.program, *case_arguments(CASES / problem.case, keys), "--output", folder / "output"]

    def results(self, problem: Problem, folder: Path) -> tuple[float, Columns]:
        summary, rows = read_output(folder / "output")
        timings = summary["timings"]
        columns = {name: [row[name] for row in rows if name in row] for name in set().union(*rows)}
        # The exact flows have only a first and a last row, whose cost is that of the errors.
        return timings["total"] - (timings["sections"]["statistics"] if "error_velocity_l2" in columns else 0), columns


class Peer(Contestant):
    """A program of benchmarks/peers."""

    @abstractmethod
    def program(self) -> Sequence[str | Path]: ...

    def command(self, problem: Problem, setting: Setting, folder: Path) -> Sequence[str | Path]:
        numbers = [str(setting.order), setting.mesh, str(setting.steps)]
        options = [f"--{option}" for option in setting.options]
        return [*self.program(), problem.name, *numbers, *options, "--output", folder / "results.json"]

    def results(self, problem: Problem, folder: Path) -> tuple[float, Columns]:
        results = json.loads((folder / "results.json").read_text())
        return results["seconds"], results["columns"]


class Ngsolve(Peer):
    def program(self) -> Sequence[str | Path]:
        """Installs NGSolve in the build folder, unless the pinned version is there."""
        environment = BUILD / "peers" / "venv"
        python, installed = environment / "bin" / "python", environment / "requirements.txt"
        wanted = PEERS / "requirements.txt"
        if not installed.exists() or installed.read_text() != wanted.read_text():
            subprocess.run([DEBIAN_PYTHON, "-m", "venv", environment], check=True)
            subprocess.run([python, "-m", "pip", "install", "--quiet", "--requirement", wanted], check=True)
            installed.write_text(wanted.read_text())
        return [python, PEERS / "run_ngsolve.py"]


class Fenicsx(Peer):
    def __init__(self, method: str) -> None:
        self.method = method

    def program(self) -> Sequence[str | Path]:
        return [DEBIAN_PYTHON, PEERS / "run_fenicsx.py", f"--method={self.method}"]


class Openfoam(Peer):
    def program(self) -> Sequence[str | Path]:
        return [DEBIAN_PYTHON, PEERS / "run_openfoam.py"]


def contestants(program: Path) -> dict[str, Contestant]:
    """`program` is the emapr to run."""
    codes = [Emapr(program), Ngsolve(), Fenicsx("coupled"), Fenicsx("ipcs"), Openfoam()]
    return dict(zip(CODES, codes, strict=True))
