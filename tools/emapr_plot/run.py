"""Finds the results in an output folder."""

import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from .errors import PlotError
from .paths import AnyPath
from .tables import Table, read_line, read_profiles, read_statistics, read_table


@dataclass(frozen=True)
class FieldFile:
    path: Path
    # None for averages, which belong to no one time.
    time: float | None = None

    def __init__(self, path: AnyPath, time: float | None = None) -> None:
        object.__setattr__(self, "path", Path(path))
        object.__setattr__(self, "time", time)


def has_results(folder: Path) -> bool:
    return any((folder / name).exists() for name in ("statistics.csv", "summary.json", "solution.pvd"))


class Run:
    """An output folder. Each file is read once, when first needed, and a missing one gives an empty result."""

    def __init__(self, folder: AnyPath, label: str = "") -> None:
        folder = Path(folder)
        if not folder.is_dir():
            cause = "is not a folder" if folder.exists() else "does not exist"
            raise PlotError(f"'{folder}' {cause}. Give the output folder of a run, such as output/cavity.")
        if not has_results(folder):
            inner = sorted(folder.glob("*/statistics.csv"))
            advice = f"Did you mean '{inner[0].parent}'?" if inner else "Give the folder that has statistics.csv."
            raise PlotError(f"'{folder}' holds no results of emapr. {advice}")
        self.folder = folder
        self.label = label or folder.resolve().name

    @cached_property
    def summary(self) -> dict[str, Any]:
        try:
            summary = json.loads((self.folder / "summary.json").read_text(encoding="utf-8", errors="replace"))
        except (FileNotFoundError, ValueError):
            return {}
        return summary if isinstance(summary, dict) else {}

    @property
    def status(self) -> str:
        return str(self.summary.get("status", ""))

    @cached_property
    def statistics(self) -> Table:
        return read_statistics(self.folder / "statistics.csv")

    @cached_property
    def lines(self) -> dict[int, Table]:
        """The last complete block of each line, by its number."""
        matches = (re.fullmatch(r"line-(\d+)\.csv", path.name) for path in self.folder.glob("lines/*"))
        tables = {int(match[1]): read_line(self.folder / "lines" / match[0]) for match in matches if match}
        return {number: tables[number] for number in sorted(tables) if tables[number]}

    @cached_property
    def profiles(self) -> Table:
        path = self.folder / "profiles.csv"
        if not path.is_file():
            return {}
        # A run leaves a user's own file of this name alone.
        with path.open("rb") as file:
            return read_profiles(path) if b"step,time," in file.read(16) else {}

    @cached_property
    def eigenvalues(self) -> Table:
        return self._own_table("eigenvalues.csv", b"mode,growth_rate,", ("angular_frequency",))

    @cached_property
    def study(self) -> Table:
        """The rows of study.csv, in the file's order."""
        return self._own_table("study.csv", b"run,")

    def _own_table(self, name: str, start: bytes, required: tuple[str, ...] = ()) -> Table:
        """Empty for a user's own file of this name, which a run leaves alone."""
        path = self.folder / name
        if not path.is_file():
            return {}
        with path.open("rb") as file:
            return read_table(path, required) if file.read(len(start)) == start else {}

    def field_files(self, collection: str = "solution.pvd") -> list[FieldFile]:
        """The files that a collection lists and that exist, the latest last. In modes.pvd, times are modes."""
        path = self.folder / collection
        try:
            entries = [entry.attrib for entry in ElementTree.parse(path).iter("DataSet")]
            files = [FieldFile(self.folder / entry["file"], float(entry["timestep"])) for entry in entries]
        except FileNotFoundError:
            return []
        except (ElementTree.ParseError, KeyError, ValueError) as error:
            raise PlotError(f"'{path}' is damaged: {error}.") from error
        return [file for file in files if file.path.is_file()]


def open_runs(folders: Sequence[AnyPath]) -> list[Run]:
    """Labels the runs with as much of their paths as tells them apart."""
    paths = [Path(os.path.normpath(Path(folder).absolute())).parts for folder in folders]
    depth = 1
    while len({parts[-depth:] for parts in paths}) < len(set(paths)):
        depth += 1
    return [Run(folder, str(Path(*parts[-depth:]))) for folder, parts in zip(folders, paths, strict=True)]
