"""The errors that statistics.csv holds, and their rates."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Norm:
    column: str
    label: str


L2 = Norm("error_velocity_l2", "velocity L2")
RECONSTRUCTED_L2 = Norm("error_reconstructed_l2", "reconstructed L2")
H1 = Norm("error_velocity_h1", "velocity H1")
PRESSURE = Norm("error_pressure_l2", "pressure L2")
PROJECTED_PRESSURE = Norm("error_projected_pressure_l2", "projected pressure L2")


def rate(coarse_error: float, fine_error: float, refinement: float = 2) -> float:
    return math.log(coarse_error / fine_error, refinement)
