"""Names for NumPy's array types."""

from typing import TypeAlias

import numpy
from numpy.typing import NDArray

Array: TypeAlias = NDArray[numpy.float64]
Mask: TypeAlias = NDArray[numpy.bool_]
Indices: TypeAlias = NDArray[numpy.int64]
