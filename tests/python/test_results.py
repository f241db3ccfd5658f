"""Fields, meshes, modes, matrices and goals as arrays."""

import shutil
from pathlib import Path

import emapr
import numpy as np
import pytest
from cases import (
    REPOSITORY,
    assert_same_flow,
    cavity_case,
    channel_case,
    random_mesh,
    random_points,
    shear,
    shear_case,
    solve,
    start,
)
from scipy import io
from scipy.optimize import minimize

HEAT = {"physical properties/thermal diffusivity": 0.1, "boundary conditions/in/temperature": 1}
KEPT = {"checkpoint/at end": True}


@pytest.mark.parametrize("dim", [2, 3])
def test_fields_and_integrals_of_an_exact_flow(dim):
    run = solve(shear_case(dim))
    fields, rule = run.fields(), run.quadrature()
    np.testing.assert_allclose(fields["velocity"], shear(fields.points, 0.5), atol=1e-11)
    np.testing.assert_allclose(
        fields["vorticity"].reshape(len(fields.points), -1)[:, -1], -3 * fields.points[:, 1], atol=1e-9
    )
    edges = np.diff(fields.points[fields.cells], axis=1)
    assert np.abs(np.linalg.det(edges)).sum() == pytest.approx(2 if dim == 2 else 6)
    assert rule.weights @ rule["velocity"][:, 0] ** 2 == pytest.approx(1.5**2 / 5, rel=1e-11)
    for degree in range(6):
        rule = run.quadrature(degree)
        assert rule.weights @ rule.points[:, 0] ** degree == pytest.approx(1 / (degree + 1), rel=1e-13)


def test_what_does_not_exist_is_nan():
    run = start(shear_case())
    found = run.sample([[0.5, 0.5], [2, 2]])
    assert np.isnan(found["velocity"]).tolist() == [[False, False], [True, True]]
    assert np.isnan(found["pressure"]).all()
    assert run.sample([])["velocity"].shape == (0, 2)
    with pytest.raises(emapr.InputError, match="2 coordinates"):
        run.sample([[0, 0, 0]])


def test_a_solid_has_only_a_temperature():
    mesh = random_mesh(2, 4, regions={"block": lambda x: x[:, 1] < 0.25})
    changes = {
        "mesh/file": mesh,
        "regions/block": {"type": "solid", "thermal diffusivity": 1},
        "scalars/dye": {"diffusivity": 1, "initial value": 1},
        "physical properties/thermal diffusivity": 1,
    }
    case = cavity_case(step=0.1, end=0.1) | {"boundary conditions": {"default": {"type": "no slip", "temperature": 1}}}
    run = solve(case, changes | KEPT, output="run")
    for flow in (run, emapr.open("run")):
        found = flow.sample([0.5, 0.05])
        assert [name for name, value in found.items() if np.isnan(value).any()] == ["dye", "pressure"]
        assert len(flow.mesh.regions["block"]) == len(mesh.regions["block"])
        assert np.nanmin(start(case, changes, start=flow).fields()["dye"]) == pytest.approx(1)


@pytest.mark.filterwarnings("ignore:the temperature has reached")
@pytest.mark.parametrize("method", [{"order": 1}, {"order": 4}, {"element": "scott-vogelius"}])
def test_a_folder_has_the_flow_to_the_last_digit(method):
    run = solve(channel_case(), HEAT | KEPT | {"discretization": method}, output="run")
    fields = run.fields()
    shutil.copytree("run", "moved", ignore=shutil.ignore_patterns("*.msh", "*.prm"))
    saved = emapr.open("moved")
    assert (saved.step, saved.time, saved.summary["status"]) == (8, 0.5, "done")
    assert_same_flow(run, saved, 1e-13)
    for name, values in saved.fields().items():
        np.testing.assert_array_equal(values, fields[name])
    assert saved.history.keys() == run.history.keys()
    for name, values in saved.history.items():
        np.testing.assert_array_equal(values, run.history[name])
    np.testing.assert_array_equal(saved.mesh.boundaries["in"], run.mesh.boundaries["in"])


def test_a_folder_of_the_first_release():
    saved = emapr.open(REPOSITORY / "tests/command/cases/folders/0.1.0")
    rule = saved.quadrature()
    assert saved.step == 5
    assert rule.weights.sum() == pytest.approx(saved.summary["mesh"]["volume"])
    assert rule.weights @ (rule["velocity"] ** 2).sum(axis=1) / 2 == pytest.approx(
        saved.statistics["kinetic_energy"], rel=0.1
    )


def test_a_folder_without_a_checkpoint_has_its_tables():
    solve(channel_case(), output="out/run")
    assert emapr.open("out/run").time == 0.5
    with pytest.raises(emapr.InputError, match="checkpoint/at end"):
        emapr.open("out/run").fields()
    with pytest.raises(emapr.InputError, match=r"Did you mean '.*out/run'"):
        emapr.open("out")
    with pytest.raises(emapr.InputError, match="no folder"):
        emapr.open("missing")


def test_a_table_that_a_spreadsheet_saved():
    run = solve(channel_case(), output="run")
    table = Path("run/statistics.csv")
    table.write_text(table.read_text().replace(",", ";").replace(".", ",").replace("\n", "\r\n"), encoding="utf-8-sig")
    np.testing.assert_array_equal(emapr.open("run").history["kinetic_energy"], run.history["kinetic_energy"])


def test_a_curved_mesh_and_its_names():
    run = start(REPOSITORY / "prm/cylinder-steady.prm")
    mesh = run.mesh
    assert set(mesh.boundaries) == {"inlet", "outlet", "walls", "cylinder"}
    assert sum(map(len, mesh.boundaries.values())) == len(mesh.outer_faces())
    np.testing.assert_allclose(np.linalg.norm(mesh.points[mesh.boundaries["cylinder"]] - 0.2, axis=2), 0.05)
    assert run.snapshot().quadrature().weights.sum() == pytest.approx(2.2 * 0.41 - np.pi * 0.05**2, rel=1e-7)


def test_a_run_on_its_own_mesh_again():
    run = solve(channel_case())
    assert_same_flow(run, solve(channel_case(), {"mesh/file": run.mesh}))


def test_a_start_from_a_flow():
    first = solve(channel_case(), HEAT)
    x = random_points(2)
    same = start(channel_case(), HEAT, start=first).sample(x)
    finer = start(
        channel_case(), HEAT | {"mesh/refinements": 1, "discretization/order": 3}, start=first.snapshot()
    ).sample(x)
    for name, values in first.sample(x).items():
        if name != "pressure":
            np.testing.assert_allclose(same[name], values, atol=1e-10)
            np.testing.assert_allclose(finer[name], values, atol=1e-10 if name == "temperature" else 0.05)


def test_matrices_are_those_of_the_files():
    run = start(channel_case(), HEAT | {"output/matrices": True}, output="run")
    with pytest.raises(emapr.InputError, match="after a step"):
        run.matrices()
    run.advance()
    assert run.matrices()["velocity", "velocity"].nnz > 0
    run.advance_to_end()
    assert_same_flow(run, solve(channel_case(), HEAT))
    blocks = run.matrices()
    assert len(blocks) == 9
    for (rows, columns), block in blocks.items():
        np.testing.assert_array_equal(block.toarray(), io.mmread(f"run/matrices/{rows}-{columns}.mtx").toarray())


def test_the_slowest_mode_of_a_fluid_at_rest():
    changes = {"constants": {"U": 0, "nu": 1}, "discretization/order": 5, "stability/modes": 1}
    (mode,) = solve(cavity_case(), changes).modes
    rule = mode.quadrature()
    assert mode.eigenvalue == pytest.approx(-52.344691, rel=1e-5)
    assert mode.adjoint is None
    # Rayleigh's quotient.
    assert rule.weights @ rule["vorticity"] ** 2 / (
        rule.weights @ (rule["velocity"] ** 2).sum(axis=1)
    ) == pytest.approx(52.3447, rel=1e-3)


def test_a_complex_mode_evolves_by_its_eigenvalue():
    run = solve(
        cavity_case(), KEPT | {"discretization/order": 4, "stability": {"modes": 3, "adjoint": True}}, output="run"
    )
    number, mode = next((number, mode) for number, mode in enumerate(run.modes, 1) if mode.eigenvalue.imag > 0)
    saved = emapr.open("run").modes[number - 1]
    assert saved.eigenvalue == mode.eigenvalue
    assert_same_flow(mode, saved, 1e-13)
    x = random_points(2)
    assert np.isfinite(saved.adjoint.sample(x)["velocity"].imag).all()
    initial = {"checkpoint": Path("run"), "mode": number, "mode amplitude": 1e-4}
    later = solve(
        cavity_case(scheme="bdf3", step=0.02, end=1),
        {"discretization/order": 4, "initial conditions": initial, "solver/tolerance": 1e-12},
    )
    change = (later.sample(x)["velocity"] - run.sample(x)["velocity"]) / 1e-4
    np.testing.assert_allclose(change, (np.exp(mode.eigenvalue) * mode.sample(x)["velocity"]).real, atol=5e-3)


def test_a_resumed_run_that_was_done_has_its_findings():
    changes = KEPT | {"stability/modes": 1, "accuracy/goal": "kinetic_energy"}
    first = solve(cavity_case(), changes, output="run")
    again = start(cavity_case(), changes, output="run", resume=True)
    assert (again.goal, again.modes[0].eigenvalue) == (first.goal, first.modes[0].eigenvalue)


def test_a_steady_run_is_solved_again_when_it_resumes_with_a_function():
    runs = [
        solve(
            cavity_case(),
            KEPT | {"boundary conditions/top/velocity": lambda x, t, u=u: (u, 0)},
            output="run",
            resume=True,
        )
        for u in (1, 2)
    ]
    assert runs[1].statistics["kinetic_energy"] > 3 * runs[0].statistics["kinetic_energy"]


def test_constants_of_very_different_sizes_are_fitted_by_their_logarithms():
    changes = {
        "constants/small": 1e-8,
        "physical properties/kinematic viscosity": "1e6*small",
        "output/probes": [[0.3, 0.7]],
    }
    readings = solve(cavity_case(), changes).statistics
    goal = " + ".join(f"(probe_1_{part}/({readings[f'probe_1_{part}']}) - 1)^2" for part in "uvp")
    objective = emapr.Objective(cavity_case(), goal, ["small", "U"], changes, logarithmic=True)
    best = minimize(
        objective, np.log([1.3e-8, 0.9]), jac=True, method="L-BFGS-B", bounds=np.log([(5e-9, 3e-8), (0.5, 2)])
    )
    assert np.exp(best.x) == pytest.approx([1e-8, 1], rel=1e-3, abs=0)


def test_an_objective_refuses_a_misspelt_constant():
    with pytest.raises(emapr.InputError, match="no constant 'u'"):
        emapr.Objective(cavity_case(), "kinetic_energy", ["u"])([1])


def test_a_goal_and_its_gradient():
    objective = emapr.Objective(cavity_case(), "kinetic_energy", ["U", "nu"], {"solver/nonlinear tolerance": 1e-12})
    point = np.array([1, 0.02])
    value, gradient = objective(point)
    for slope, step in zip(gradient, np.diag(1e-3 * point), strict=True):
        assert slope == pytest.approx(
            (objective(point + step)[0] - objective(point - step)[0]) / (2 * step.sum()), rel=1e-4
        )
    run = solve(cavity_case(), {"constants/nu": 0.02, "accuracy/goal": "kinetic_energy"}, output="run")
    assert run.goal.value == pytest.approx(value, rel=1e-6)
    assert run.goal.estimate > 0
    assert emapr.open("run").goal == run.goal


def test_a_picture_of_a_mesh_names_its_parts():
    mesh = random_mesh(2, boundaries={"in": lambda x: x[:, 0] < 1e-9}, regions={"block": lambda x: x[:, 1] < 0.3})
    assert {text.get_text() for text in mesh.plot().get_legend().get_texts()} == {"in", "unnamed", "block"}


@pytest.mark.parametrize("dim", [2, 3])
def test_pictures(dim):
    run = solve(shear_case(dim))
    values = run.plot("velocity", 0).collections[0].get_array()
    assert (values.min(), values.max()) == pytest.approx((0, 1.5), abs=1e-9)
    for axes in (run.plot("vorticity", plane=("x", 0)), run.mesh.plot()):
        axes.figure.savefig("picture.png")
    with pytest.raises(emapr.InputError, match="The fields are"):
        run.plot("speed")
