"""Turns a mesh that is too large into a refusal, before the system runs out of memory."""

import contextlib
import functools
import os
import resource
from pathlib import Path

from .errors import RefusalError


class TooLargeError(RefusalError):
    def __init__(self) -> None:
        super().__init__(
            f"does not fit in the {budget() / 1e9:.2g} GB of memory that it may use, or a count in it is damaged. "
            "Export it again, or use a coarser mesh with 'refinements'."
        )


@functools.cache
def budget() -> int:
    """In bytes: the least of the machine's memory, the control groups' limits and the process's limits."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4]
    limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    with contextlib.suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text(encoding="utf-8").splitlines():
            group = Path(line.split(":", 2)[2].lstrip("/"))
            for folder in (group, *group.parents):
                for file in (folder / "memory.max", "memory" / folder / "memory.limit_in_bytes"):
                    with contextlib.suppress(OSError, ValueError):
                        limits.append(int(("/sys/fs/cgroup" / file).read_bytes()))
    return min(limit for limit in limits if limit > 0)


def enforce_budget() -> None:
    """Makes larger allocations fail, also inside libraries."""
    resource.setrlimit(resource.RLIMIT_DATA, (budget(), resource.getrlimit(resource.RLIMIT_DATA)[1]))


def check_fits(size: int) -> None:
    """`size` is that of some input in bytes. Converting it takes several times as much."""
    if size > budget() // 4:
        raise TooLargeError
