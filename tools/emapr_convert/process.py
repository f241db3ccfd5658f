"""Prepares the process: it ends with its parent, starts no MPI and no threads, and keeps standard output clean."""

import ctypes
import os
import resource
import signal

_PR_SET_PDEATHSIG = 1


def die_with(parent: int) -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(1)


def confine_libraries() -> None:
    # Debian's h5py starts MPI if it sees a launcher's variables.
    for name in list(os.environ):
        if name.startswith(("OMPI_", "PMI_", "PMIX_", "MPI_", "H5PY_")):
            del os.environ[name]
    # Locks fail on many clusters' file systems.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", HDF5_USE_FILE_LOCKING="FALSE")
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def reserve_standard_output() -> int:
    """Returns a descriptor for it. Whatever is printed from now on goes to standard error."""
    descriptor = os.dup(1)
    os.dup2(2, 1)
    return descriptor
