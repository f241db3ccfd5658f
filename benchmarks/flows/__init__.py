"""The flows that benchmarks/validation runs. To add one, derive it from Flow in a file of its own, and list it here."""

from .backward_step import BackwardStep
from .cubic_cavity import CubicCavity
from .cylinder_3d import Cylinder3D
from .cylinder_pulse import CylinderPulse
from .cylinder_shedding import CylinderShedding
from .cylinder_steady import CylinderSteady
from .flow import Flow
from .kelvin_helmholtz import KelvinHelmholtz
from .square_cavity import SquareCavity
from .taylor_couette import TaylorCouette

FLOWS: list[type[Flow]] = [
    CylinderSteady,
    CylinderShedding,
    CylinderPulse,
    Cylinder3D,
    TaylorCouette,
    SquareCavity,
    CubicCavity,
    BackwardStep,
    KelvinHelmholtz,
]
