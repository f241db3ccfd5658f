"""The flows that benchmarks/validation runs. To add one, derive it from Flow in a file of its own, and list it here."""

from .backward_step import BackwardStep
from .basin import Basin
from .cubic_cavity import CubicCavity
from .cylinder_3d import Cylinder3D
from .cylinder_3d_pulse import Cylinder3DPulse
from .cylinder_pulse import CylinderPulse
from .cylinder_shedding import CylinderShedding
from .cylinder_steady import CylinderSteady
from .dipole import Dipole
from .ekman_layer import EkmanLayer
from .error_bars import CylinderAccuracy, ErrorBars
from .flow import Flow
from .graetz import Graetz
from .heated_cavity import HeatedCavity
from .kelvin_helmholtz import KelvinHelmholtz
from .nozzle import Nozzle
from .onsets import CavityOnset, Expansion, OrrSommerfeld, SphereOnset, Wake
from .rayleigh_benard import RayleighBenard
from .sphere import Sphere
from .square_cavity import SquareCavity
from .taylor_couette import TaylorCouette
from .taylor_dispersion import TaylorDispersion
from .turbulent_channel import TurbulentChannel
from .turbulent_vortex import TurbulentVortex
from .vortex_breakdown import VortexBreakdown
from .womersley import Womersley

FLOWS: list[type[Flow]] = [
    CylinderSteady,
    CylinderShedding,
    CylinderPulse,
    Cylinder3D,
    Cylinder3DPulse,
    Sphere,
    TaylorCouette,
    SquareCavity,
    CubicCavity,
    VortexBreakdown,
    BackwardStep,
    Nozzle,
    Womersley,
    KelvinHelmholtz,
    Dipole,
    TurbulentVortex,
    TurbulentChannel,
    OrrSommerfeld,
    Wake,
    Expansion,
    CavityOnset,
    SphereOnset,
    HeatedCavity,
    RayleighBenard,
    Graetz,
    TaylorDispersion,
    Basin,
    EkmanLayer,
    CylinderAccuracy,
    ErrorBars,
]
