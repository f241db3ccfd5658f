"""Names for the types of arguments and results."""

import os
from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
AnyPath: TypeAlias = str | os.PathLike[str]
FieldFunction: TypeAlias = Callable[[Array, float], ArrayLike]


class Communicator(Protocol):
    """One of mpi4py's."""

    def py2f(self) -> int: ...
