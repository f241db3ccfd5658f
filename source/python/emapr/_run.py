"""One run of a case."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeVar

from . import _core
from ._case import make_settings
from ._errors import InputError, RunError, RunWarning
from ._flow import Flow, Mode
from ._functions import Functions
from ._goal import Goal
from ._process import close_at_exit, communicator_handle, deferred_interrupt, must_stop, require_mpi, solver_lock
from ._saved import SavedRun
from ._types import AnyPath, Array, Communicator

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Result = TypeVar("Result")


def _print(line: bytes) -> None:
    # A closed pipe must not end the run.
    with suppress(OSError, ValueError):
        print(line.decode(errors="replace"), end="", flush=True)


def _folder_of(output: AnyPath | bool | None) -> bytes | None:
    """None for the case's own, and empty for none."""
    if output is None or isinstance(output, bool):
        return None if output else b""
    return os.fsencode(Path(output).absolute())


class Run(Flow):
    """Checks a case, and leaves its flow at step 0. As a `Flow`, it always shows the newest step.

    Args:
        case: A case file, or a nested dict with the same subsections and keys.
        set: Changes on top of it, as `{"time/step": 0.01}` or nested. A field may be a function of `(x, t)`, and
            `mesh/file` a `Mesh`.
        output: The output folder. True is the case's own, and None writes nothing.
        start: A flow to start from, on any mesh and in place of the initial conditions. It may be another run.
        resume: Continues from the folder's checkpoint, as `--resume` does.
        overwrite: Replaces a folder that holds a checkpoint, as `--overwrite` does.
        verbose: Prints the header and the progress, as the command does. Without it, warnings come as `RunWarning`.
        comm: One of mpi4py's communicators. The default is all ranks.

    Raises:
        InputError: If the case is bad.
        RunError: If the first flow cannot be made or written.
    """

    def __init__(
        self,
        case: AnyPath | Mapping[str, object],
        set: Mapping[str, object] | None = None,
        *,
        output: AnyPath | bool | None = True,
        start: Flow | None = None,
        resume: bool = False,
        overwrite: bool = False,
        verbose: bool = True,
        comm: Communicator | None = None,
    ) -> None:
        super().__init__([])
        self._core: _core.Run | None = None
        self._functions = Functions()
        self._is_busy = False
        self._is_verbose = verbose
        self._n_warnings = 0
        if start is not None and not isinstance(start, Flow):
            raise InputError("'start' must be a flow, such as a Run. For an output folder, give emapr.open(folder).")
        with solver_lock:
            handle = communicator_handle(comm)
            settings = make_settings(case, set or {}, self._functions)
            if start is not None:
                settings.start_from(start._parts()[0])

            def begin() -> None:
                write = _print if verbose else None
                self._core = _core.Run(
                    settings, handle, _folder_of(output), bool(resume), bool(overwrite), write, must_stop
                )
                self._own_parts = [self._core.flow()]

            self._solve(begin)
        self._comm, self._was_done = comm, resume and self.has_ended
        close_at_exit(self)

    def _open(self) -> _core.Run:
        """The caller holds the solver's lock."""
        if self._is_busy:
            raise RuntimeError("the run is in the middle of its work, so a field's function cannot use it.")
        if self._core is None:
            raise RuntimeError("the run is closed. Keep what you need before that, such as its snapshot().")
        require_mpi()
        return self._core

    def _parts(self) -> Sequence[_core.Flow]:
        self._open()
        return self._own_parts

    def _solve(self, work: Callable[[], Result]) -> Result:
        """For work that may call a field's function. Its exception comes out in place of the solver's report of it."""
        self._is_busy = True
        try:
            with deferred_interrupt():
                result = work()
        except (InputError, RunError) as error:
            if failure := self._functions.take_failure():
                failure.add_note(str(error))
                raise failure from failure.__cause__
            raise
        finally:
            self._is_busy = False
            self._pass_on_warnings()
        if failure := self._functions.take_failure():
            raise failure
        return result

    def _pass_on_warnings(self) -> None:
        if self._core is not None and not self._is_verbose:
            for text in self._core.warnings(self._n_warnings):
                self._n_warnings += 1
                warnings.warn(text, RunWarning, stacklevel=4)

    @property
    def has_ended(self) -> bool:
        """Whether it has reached its end, was stopped, or has failed. Its results can still be read."""
        with solver_lock:
            return self._open().has_ended()

    def advance(self, *, pressure: bool = True) -> None:
        """Takes one time step, or one iteration of a steady run.

        Args:
            pressure: Whether `sample` is to have the pressure afterwards. Without it a step is faster, and finds the
                pressure only where the output needs it.

        Raises:
            RunError: If the step fails, or the run has ended.
        """
        with solver_lock:
            if self.has_ended:
                raise RunError("the run has ended, and cannot advance. Ask has_ended first.")
            core = self._open()
            self._solve(core.advance if pressure else core.advance_quickly)

    def advance_to_end(self) -> None:
        """Takes all steps that are left. After Ctrl-C the run can go on, unless that gave up a long analysis.

        Raises:
            RunError: If a step fails.
        """
        while not self.has_ended:
            self.advance(pressure=False)

    def stop(self) -> None:
        """Ends the run early, with a checkpoint in its folder."""
        with solver_lock:
            self._solve(self._open().stop)

    def set_constant(self, name: str, value: float) -> None:
        """Gives one of the case's constants another value, from the next step on.

        In boundary values, forces and sources that costs next to nothing. In a property, such as the viscosity, each
        change costs some tens of steps. It has no effect once the run has ended.

        Raises:
            InputError: If the mesh, the method, the times or the output use the constant. The run stays as it was.
        """
        self.set_constants({name: value})

    def set_constants(self, values: Mapping[str, float]) -> None:
        """The same for several at once, such as flow rates that must balance."""
        try:
            numbers = {str(name): float(value) for name, value in values.items()}
        except (TypeError, ValueError):
            raise InputError(f"the constants cannot be {values!r}. Give one number for each.") from None
        with solver_lock:
            core = self._open()
            self._solve(lambda: core.set_constants(numbers))

    @property
    def constants(self) -> dict[str, float]:
        """The present value of each of the case's constants."""
        with solver_lock:
            return self._open().constants()

    @property
    def statistics(self) -> dict[str, float]:
        """This step's row of statistics.csv, without its empty cells."""
        with solver_lock:
            return self._solve(self._open().statistics)

    @property
    def history(self) -> dict[str, Array]:
        """Each column of statistics.csv so far, with NaN for an empty cell.

        It also has `constant_NAME` for each constant that was changed, from that step on. The file does not.
        """
        with solver_lock:
            return self._open().history()

    @property
    def warnings(self) -> list[str]:
        """The solver's warnings so far, on rank 0."""
        with solver_lock:
            return self._open().warnings(0)

    @property
    def folder(self) -> Path | None:
        """The output folder, or None."""
        with solver_lock:
            name = self._open().folder()
        return Path(os.fsdecode(name)) if name else None

    def _as_it_was_saved(self) -> SavedRun | None:
        """A run that was done before it was resumed has its findings in its folder alone."""
        return SavedRun(self.folder, self._comm) if self._was_done and self.folder else None

    @property
    def goal(self) -> Goal | None:
        """That of `accuracy/goal`, once a steady run has reached its end."""
        with solver_lock:
            found = self._open().goal()
        return Goal(*found) if found else saved.goal if (saved := self._as_it_was_saved()) else None

    @property
    def modes(self) -> list[Mode]:
        """Those of `stability/modes` by falling growth rate, once a steady run has reached its end."""
        with solver_lock:
            found = [Mode(mode) for mode in self._open().modes()]
        return saved.modes if not found and (saved := self._as_it_was_saved()) else found

    def matrices(self) -> "dict[tuple[str, str], csr_array]":
        """The blocks of the last step's linear system, as SciPy's sparse arrays.

        Returns:
            Each block by the fields of its rows and its columns, such as `("pressure", "velocity")`.

        Raises:
            InputError: Before the first step, and after a search for modes or a goal.
        """
        from scipy.sparse import csr_array

        with solver_lock:
            blocks = self._solve(self._open().matrices)
        return {names: csr_array((values, (i, j)), shape=(m, n)) for names, (values, i, j, m, n) in blocks.items()}

    def close(self) -> None:
        """Frees its memory at once, and its folder if it has not ended. Leaving a `with` block does so too.

        A run that has not ended leaves its folder as a killed one does, so call `stop` first if it is to be resumed.
        """
        with solver_lock:
            if self._is_busy:
                self._open()
            self._own_parts, self._core, self._functions = [], None, Functions()

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *_details: object) -> Literal[False]:
        self.close()
        return False

    def __repr__(self) -> str:
        if self._core is None or self._is_busy:
            return f"<emapr.Run that is {'busy' if self._is_busy else 'closed'}>"
        return f"<emapr.Run that has {'ended' if self.has_ended else 'paused'} at step {self.step}, t = {self.time:g}>"
