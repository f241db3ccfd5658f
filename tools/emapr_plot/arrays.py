"""Names for NumPy's array types."""

from typing import TypeAlias

import numpy
from numpy.typing import NDArray

Array: TypeAlias = NDArray[numpy.float64]
Indices: TypeAlias = NDArray[numpy.int64]
