"""The output folder of a run."""

import json
import math
import os
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from . import _core
from ._errors import InputError, RunWarning
from ._flow import Flow, Mode
from ._goal import Goal
from ._process import communicator_handle, require_mpi, solver_lock
from ._types import AnyPath, Array, Communicator

Result = TypeVar("Result")


class SavedRun(Flow):
    """An output folder, from `emapr.open`. As a `Flow` it shows the newest checkpoint, which it reads on first use.

    Attributes:
        folder: Its path.
        summary: The content of summary.json.
        history: Each column of statistics.csv, with NaN for an empty cell.
    """

    def __init__(self, folder: AnyPath, comm: Communicator | None = None) -> None:
        super().__init__([])
        self.folder = Path(folder).absolute()
        self._n_warnings = 0
        with solver_lock:
            self._core = _core.SavedRun(os.fsencode(self.folder), communicator_handle(comm))
        self.summary = self._read_summary()
        if not (self.folder / "statistics.csv").is_file():
            inner = sorted([*self.folder.glob("*/statistics.csv"), *self.folder.glob("*/*/statistics.csv")])
            advice = f"Did you mean '{inner[0].parent}'?" if inner else "Give the output folder of a run."
            raise InputError(f"'{folder}' has no statistics.csv. {advice}")
        self.history: dict[str, Array] = self._read(self._core.history)
        if (status := self.summary.get("status", "unknown")) != "done":
            warnings.warn(f"the run in '{folder}' is not done: its status is '{status}'.", RunWarning, stacklevel=3)

    def _read_summary(self) -> dict[str, Any]:
        try:
            summary = json.loads((self.folder / "summary.json").read_bytes())
        except (OSError, ValueError):
            return {}
        return summary if isinstance(summary, dict) else {}

    def _read(self, read: Callable[[], Result]) -> Result:
        with solver_lock:
            require_mpi()
            result = read()
            for text in self._core.warnings(self._n_warnings):
                self._n_warnings += 1
                warnings.warn(text, RunWarning, stacklevel=3)
        return result

    def _parts(self) -> Sequence[_core.Flow]:
        if not self._own_parts:
            self._own_parts = [self._read(self._core.flow)]
            if (step := self._own_parts[0].step()) < (last := self.statistics.get("step", 0)):
                warnings.warn(
                    f"the checkpoint in '{self.folder}' is of step {step}, and the run reached {last:.0f}.",
                    RunWarning,
                    stacklevel=3,
                )
        return super()._parts()

    def _has_checkpoint(self) -> bool:
        return any(self.folder.glob("checkpoint/*.ckpt"))

    @property
    def step(self) -> int:
        """That of the checkpoint, or without one of the last row."""
        return super().step if self._has_checkpoint() else int(self.statistics.get("step", 0))

    @property
    def time(self) -> float:
        """That of the checkpoint, or without one of the last row."""
        return super().time if self._has_checkpoint() else self.statistics.get("time", 0.0)

    @property
    def statistics(self) -> dict[str, float]:
        """The last row of statistics.csv, without its empty cells."""
        return {name: float(values[-1]) for name, values in self.history.items() if not math.isnan(values[-1])}

    @property
    def goal(self) -> Goal | None:
        """That of `accuracy/goal`."""
        found = self.summary.get("accuracy", {})
        if "value" not in found:
            return None
        return Goal(found["value"], found.get("estimate"), self.summary.get("derivatives", {}))

    @property
    def modes(self) -> list[Mode]:
        """Those in the checkpoint, by falling growth rate."""
        return [Mode(mode) for mode in self._read(self._core.modes)]

    def __repr__(self) -> str:
        return f"<emapr.SavedRun in '{self.folder}', {self.summary.get('status', 'of unknown status')}>"


def open(folder: AnyPath, *, comm: Communicator | None = None) -> SavedRun:
    """Reads the output folder of a run. It needs neither the case nor the mesh file.

    The fields and the modes come from the checkpoint, so run the case with `checkpoint/at end = true` to have them.

    Args:
        folder: The output folder.
        comm: One of mpi4py's communicators. The default is all ranks.

    Raises:
        InputError: If the folder holds no run.
    """
    return SavedRun(folder, comm)
