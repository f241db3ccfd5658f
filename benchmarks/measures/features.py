"""What each feature adds to a step, and what the other formulations cost."""

import itertools
import math
from collections.abc import Iterator

from .program import Run, quickest_of_each, same_energy, solve
from .table import Measurement, milliseconds, unless_near

ROUNDS = 5
# For taylor-green.
SMALLER = ["mesh/subdivisions=8,8,8", "time/end=0.4"]
OTHER_FORMULATIONS = ["convective", "skew", "emac", "reconstructed convective", "reconstructed rotational"]


def formulation_costs(case: str, preconditioner: str, *settings: str) -> Iterator[Measurement]:
    emapr = solve(case, preconditioner, *settings)
    for formulation in OTHER_FORMULATIONS:
        run = solve(case, preconditioner, *settings, f"discretization/formulation={formulation}")
        work = f"{run.name}, {run.summary['mesh']['cells']:,} cells, {formulation}"
        yield added_cost(work, run.per_step, "emapr", emapr.per_step, 3, same_energy(run, emapr, 1e-3))


def quickest_in_turns(case: str, preconditioner: str, *variants: list[str]) -> list[Run]:
    return quickest_of_each([[solve(case, preconditioner, *settings) for settings in variants] for _ in range(ROUNDS)])


def added_cost(work: str, seconds: float, beside: str, base: float, target: float, faults: list[str]) -> Measurement:
    return Measurement(
        work=work,
        measured=f"{milliseconds(seconds)} a step",
        beside=f"{beside}, {milliseconds(base)}",
        ratio=seconds / base,
        unit="times the cost",
        bound="at most",
        target=target,
        faults=faults,
    )


def forces_cost() -> Iterator[Measurement]:
    plain, run = quickest_in_turns(
        "cylinder", "direct", [], ["output/forces=cylinder", "output/probes=0.15, 0.2; 0.25, 0.2"]
    )
    faults = same_energy(run, plain, 1e-6)
    if not (run.last["force_cylinder_x"] > 0 and run.last["probe_1_p"] > run.last["probe_2_p"]):
        faults.append("the cylinder has no drag")
    yield added_cost(f"{run.name}, forces and probes", run.per_row, "without", plain.per_row, 1.15, faults)


def curved_cost() -> Iterator[Measurement]:
    straight, run = quickest_in_turns("cylinder", "direct", ["mesh/file=cylinder-straight.geo"], [])
    hole, polygon = (2.2 * 0.41 - each.summary["mesh"]["volume"] for each in (run, straight))
    faults = [*same_energy(run, straight, 1e-2), *unless_near("the cylinder's area", hole, math.pi * 0.05**2, 1e-5)]
    if not polygon < 0.999 * hole:
        faults.append("the straight mesh has curved cells")
    yield added_cost(f"{run.name}, curved cells", run.per_step, "straight", straight.per_step, 1.25, faults)


def heat_cost() -> Iterator[Measurement]:
    # The buoyancy is weak, so that both runs solve nearly the same flow.
    heat = ["physical properties/thermal diffusivity=1e-3", "physical properties/thermal expansion=0.01"]
    in_2d = ["physical properties/gravity=0, -1", "boundary conditions/cylinder/temperature=1"]
    in_2d += ["boundary conditions/inlet/temperature=0"]
    in_3d = ["physical properties/gravity=0, 0, -1", "initial conditions/temperature=cos(x)*cos(z)"]
    for case, solver, common, heated in [
        ("cylinder", "direct", [], in_2d),
        ("taylor-green", "multigrid", SMALLER, in_3d),
    ]:
        plain, run = quickest_in_turns(case, solver, common, [*common, *heat, *heated])
        faults = same_energy(run, plain, 1e-2)
        if run.last["temperature_variance"] == run.first["temperature_variance"]:
            faults.append("the temperature did not change")
        yield added_cost(f"{run.name}, heat", run.per_step, "without", plain.per_step, 1.5, faults)


def physics_cost() -> Iterator[Measurement]:
    # The thinning is weak, and the resistances are equal, so that each pair solves nearly the same flow.
    for case, solver, common, nu in [("cylinder", "direct", [], 1e-3), ("taylor-green", "auto", SMALLER, 1 / 1600)]:
        law = f"physical properties/kinematic viscosity={nu}*(0.9 + 0.1*(1 + shear_rate^2)^-0.25)"
        plain, run = quickest_in_turns(case, solver, common, [*common, law])
        faults = same_energy(run, plain, 1e-2)
        yield added_cost(f"{run.name}, Carreau's viscosity", run.per_step, "Newtonian", plain.per_step, 1.5, faults)

    elements = {"resistance": 100, "compliance": 1e-4, "distal resistance": 1000}
    circuits = [f"boundary conditions/left, right/{key}={value}" for key, value in elements.items()]
    plain, run = quickest_in_turns("branches", "auto", [], circuits)
    faults = list(unless_near("the left branch's flux", run.last["flux_left"], -run.last["flux_inlet"] / 2, 1e-2))
    yield added_cost(f"{run.name}, circuits", run.per_step, "without", plain.per_step, 1.1, faults)

    terms = (f"cos(t)*sin({k}*x)*cos({k + 1}*y)*(exp(-t)*sin(z + {k}) + cos({k}*z))" for k in range(1, 71))
    short = "physical properties/body force=0.1*cos(t)*sin(y); 0; 0"
    plain, run = quickest_in_turns(
        "taylor-green", "auto", [*SMALLER, short], [*SMALLER, f"{short} + 1e-9*({' + '.join(terms)})"]
    )
    faults = same_energy(run, plain, 1e-6)
    yield added_cost(f"{run.name}, a long force", run.per_step, "a short one", plain.per_step, 2, faults)


def scalar_cost() -> Iterator[Measurement]:
    # The first scalar also pays for the nodes that all of them share.
    for case, solver, common, front, inlet in [
        ("cylinder", "direct", [], "sin(10*x + {})*sin(15*y)", ["boundary conditions/inlet/{}=0"]),
        ("taylor-green", "auto", SMALLER, "cos(x + {})*cos(y + z)", []),
    ]:
        for transport, target in [("plain", 0.25), ("bounded", 0.5)]:
            keys = ["scalars/{}/diffusivity=1e-4", f"scalars/{{}}/transport={transport}", *inlet]
            scalars = [
                [*(key.format(f"c{s}") for key in keys), f"scalars/c{s}/initial value=tanh(20*{front.format(s)})"]
                for s in range(3)
            ]
            flow, one, three = quickest_in_turns(
                case, solver, common, [*common, *scalars[0]], [*common, *itertools.chain(*scalars)]
            )
            faults = same_energy(three, flow, 1e-6)
            if (three.last["c2_max"] > 1) != (transport == "plain"):
                faults.append("the last scalar's range is not that of its transport")
            added = (three.per_step - one.per_step) / 2
            yield added_cost(
                f"{flow.name}, a further {transport} scalar", added, "the flow", flow.per_step, target, faults
            )


def stabilization_cost() -> Iterator[Measurement]:
    squares = [(3, 32), (4, 24), (5, 18), (6, 14), (7, 12), (8, 10)]
    cubes = [(2, 8), (3, 5), (4, 4), (5, 3), (6, 2)]
    cases: list[tuple[str, str, int, list[str]]] = [("lattice-k1", "direct", 1, []), ("lattice-k2", "direct", 2, [])]
    cases += [("lattice-k2", "direct", order, [f"mesh/subdivisions={n},{n}"]) for order, n in squares]
    cases += [
        (
            "taylor-green",
            "multigrid" if order <= 3 else "direct",
            order,
            [f"mesh/subdivisions={n},{n},{n}", "time/end=0.4"],
        )
        for order, n in cubes
    ]
    for case, solver, order, sizes in cases:
        common = [f"discretization/order={order}", *sizes]
        plain, run = quickest_in_turns(case, solver, common, [*common, "discretization/stabilization=1"])
        faults = same_energy(run, plain, 1e-2)
        # At higher orders it has next to nothing to take from these flows.
        if order <= 2 and not run.last["discrete_energy"] < plain.last["discrete_energy"]:
            faults.append("the stabilization removed no energy")
        yield added_cost(
            f"{run.name}, order {order}, stabilization", run.per_step, "without", plain.per_step, 1.4, faults
        )


def other_formulations() -> Iterator[Measurement]:
    # At the case's own viscosity, the rotational form blows up within twenty steps.
    yield from formulation_costs("lattice-k2", "auto", "constants=nu=1e-3", "time/end=0.1")
    for preconditioner in ["auto", "multigrid"]:
        yield from formulation_costs("taylor-green", preconditioner, *SMALLER)
