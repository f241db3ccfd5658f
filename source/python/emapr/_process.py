"""What all runs of a process share: MPI, the solver's one thread, and Ctrl-C."""

import atexit
import itertools
import signal
import sys
import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Protocol

from . import _core
from ._errors import InputError
from ._types import Communicator

# Seconds for which Ctrl-C waits for the end of an analysis.
_PATIENCE = 1.0
# The library takes one call at a time. A field's function may still read another flow.
solver_lock = threading.RLock()


class _Closable(Protocol):
    def close(self) -> None: ...


# In the order of their making, which is the same on all ranks.
_open_runs: weakref.WeakValueDictionary[int, _Closable] = weakref.WeakValueDictionary()
_numbers = itertools.count()
_owns_mpi = False
_is_interrupted = False
_first_asked_at: float | None = None


def close_at_exit(run: _Closable) -> None:
    _open_runs[next(_numbers)] = run


@atexit.register
def _end() -> None:
    if _core.has_mpi_ended() or not solver_lock.acquire(timeout=1):
        return
    # After an uncaught exception the other ranks may be waiting in a solve. mpirun ends them if MPI is not finalized.
    if _owns_mpi and hasattr(sys, "last_value") and _core.world_size() > 1:
        return
    for run in list(_open_runs.values()):
        run.close()
    if _owns_mpi:
        _core.end_mpi()


def communicator_handle(comm: Communicator | None) -> int | None:
    """Starts MPI unless it is running."""
    global _owns_mpi
    _owns_mpi = _core.start_mpi() or _owns_mpi
    if comm is None:
        return None
    mpi4py = sys.modules.get("mpi4py.MPI")
    if mpi4py is None or not isinstance(comm, mpi4py.Intracomm) or not comm:
        raise InputError(f"'comm' is {comm!r}. Give one of mpi4py's communicators that holds this rank.")
    theirs, ours = (text.strip("\0\n ") for text in (mpi4py.Get_library_version(), _core.mpi_version()))
    if theirs != ours:
        raise InputError(f"mpi4py uses another MPI than emapr: '{theirs}', and '{ours}'. Build mpi4py with the latter.")
    return int(comm.py2f())


def require_mpi() -> None:
    if _core.has_mpi_ended():
        raise RuntimeError("MPI has been finalized, so emapr's objects can no longer be used.")


def _note_interrupt(_number: int, _frame: FrameType | None) -> None:
    global _is_interrupted
    if _is_interrupted:
        raise KeyboardInterrupt
    _is_interrupted = True


def must_stop() -> bool:
    """A step asks once, at its end, and so can go on after Ctrl-C. Only an analysis asks for long, and is given up."""
    global _first_asked_at
    if not _is_interrupted:
        return False
    _first_asked_at = _first_asked_at or time.monotonic()
    return time.monotonic() > _first_asked_at + _PATIENCE


@contextmanager
def deferred_interrupt() -> Iterator[None]:
    """Holds the first Ctrl-C back until the end, so that it cannot strike inside a field's function."""
    global _is_interrupted, _first_asked_at
    handler = signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None
    if not callable(handler) or handler is _note_interrupt:
        yield
        return
    signal.signal(signal.SIGINT, _note_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if _is_interrupted:
            _is_interrupted, _first_asked_at = False, None
            handler(signal.SIGINT, None)
