"""How every benchmark calls a program, and reads emapr's output."""

import csv
import json
import os
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from .program import CASES

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


def case_arguments(case: Path, settings: Iterable[str]) -> list[str]:
    """emapr's arguments for a case with these settings, each SECTION/KEY=VALUE."""
    return [str(case), *(word for setting in settings for word in ("--set", setting))]


def scripted_mesh(folder: str | Path, script: str, **constants: float | str) -> str:
    """The setting for a script of benchmarks/cases with other constants, which are written into the folder."""
    file = Path(folder) / "mesh.geo"
    lines = [*(f"{name} = {value};" for name, value in constants.items()), f'Include "{CASES / script}.geo";']
    file.write_text("\n".join(lines) + "\n")
    return f"mesh/file={file}"


def run_on_one_thread(
    command: Sequence[str | Path], environment: Mapping[str, str] | None = None, limit: float | None = None
) -> subprocess.CompletedProcess[str]:
    """Captures the output, whatever the exit status. Raises subprocess.TimeoutExpired after `limit` seconds."""
    variables = {**os.environ, **ONE_THREAD, **(environment or {})}
    return subprocess.run(command, env=variables, capture_output=True, text=True, timeout=limit, check=False)


def read_output(folder: Path) -> tuple[dict[str, Any], list[dict[str, float]]]:
    """The summary and the rows of the statistics. A row lacks the columns that are empty in it."""
    summary = json.loads((folder / "summary.json").read_text())
    with (folder / "statistics.csv").open(newline="") as file:
        return summary, [{name: float(text) for name, text in row.items() if text} for row in csv.DictReader(file)]
