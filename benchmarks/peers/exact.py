"""The data of the three unsteady problems. `library` has the sin, cos and exp of NumPy, UFL or NGSolve."""

import math
from typing import Any

VISCOSITY = {"lattice": 1e-5, "cylinder": 1e-3, "ethier-steinman": 1e-2}
END = {"lattice": 1.0, "cylinder": 8.0, "ethier-steinman": 0.5}
LENGTH, HEIGHT, CENTRE, RADIUS = 2.2, 0.41, 0.2, 0.05
PROBES = {"probe_1_p": (CENTRE - RADIUS, CENTRE), "probe_2_p": (CENTRE + RADIUS, CENTRE)}


def lattice(library: Any, point: Any, t: Any) -> list[Any]:
    k, stream = 2 * math.pi, (1, 0.5)
    x, y = (k * (point[axis] - speed * t) for axis, speed in enumerate(stream))
    decay = library.exp(-2 * k**2 * VISCOSITY["lattice"] * t)
    return [speed + decay * wave(x) * wave(y) for speed, wave in zip(stream, (library.sin, library.cos), strict=True)]


def ethier_steinman(library: Any, point: Any, t: Any) -> list[Any]:
    a, d, stream = math.pi / 4, math.pi / 2, (1, 0.5, 0.25)
    x = [point[axis] - speed * t for axis, speed in enumerate(stream)]
    growth = [a * library.exp(a * x[i] - VISCOSITY["ethier-steinman"] * d**2 * t) for i in range(3)]
    phase = [a * x[i - 2] + d * x[i - 1] for i in range(3)]
    return [stream[i] - growth[i] * library.sin(phase[i]) - growth[i - 1] * library.cos(phase[i - 1]) for i in range(3)]


def inflow_profile(y: Any) -> Any:
    return 6 * y * (HEIGHT - y) / HEIGHT**2


def inflow_pulse(t: float) -> float:
    return math.sin(math.pi * t / 8)
