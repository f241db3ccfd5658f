"""Cases from files, dicts, arrays and functions."""

import os
import subprocess
from pathlib import Path

import emapr
import numpy as np
import pytest
from cases import (
    REPOSITORY,
    assert_same_flow,
    cavity_case,
    channel_case,
    force,
    pressure,
    random_mesh,
    random_points,
    shear,
    shear_case,
    solve,
    start,
)


@pytest.mark.parametrize("dim", [2, 3])
def test_functions_and_arrays_give_an_exact_flow(dim):
    run = solve(shear_case(dim), {"exact solution": {"velocity": shear, "pressure": pressure}})
    x = random_points(dim)
    found = run.sample(x)
    np.testing.assert_allclose(found["velocity"], shear(x, 0.5), atol=1e-11)
    np.testing.assert_allclose(found["pressure"], pressure(x, 0.5), atol=1e-9)
    assert max(value for name, value in run.statistics.items() if name.startswith("error_")) < 1e-8
    assert not any(Path().iterdir())


def test_functions_get_many_points_at_once():
    sizes = []
    case = shear_case() | {"mesh": random_mesh(2, 16)}
    solve(case, {"physical properties/body force": lambda x, t: sizes.append(len(x)) or force(x, t)})
    assert np.median(sizes) >= 24


FORMULAS = {
    "physical properties/kinematic viscosity": ("0.05 + 0.02*x*(1 + t)", lambda x, t: 0.05 + 0.02 * x[:, 0] * (1 + t)),
    "physical properties/thermal diffusivity": ("0.1 + 0.1*y", lambda x, t: 0.1 + 0.1 * x[:, 1]),
    "physical properties/heat source": ("x*t", lambda x, t: x[:, 0] * t),
    "physical properties/body force": ("0; -2", lambda x, t: np.array([0, -2])),
    "initial conditions/temperature": ("x*y", lambda x, t: x.prod(axis=1, keepdims=True)),
    "initial conditions/perturbation": ("y; 0", lambda x, t: (x[:, 1], 0)),
    "boundary conditions/in/flow rate": ("1 + t", lambda x, t: 1 + t),
    "boundary conditions/in/temperature": ("y*t", lambda x, t: [point[1] * t for point in x]),
    "boundary conditions/out/pressure": ("5*y*t", lambda x, t: 5 * x[:, 1] * t),
    "boundary conditions/default/heat flux": ("x - t", lambda x, t: x[:, 0] - t),
    "exact solution/temperature": ("x + t", lambda x, t: x[:, 0] + t),
}


def test_each_function_does_what_its_formula_does():
    common = {
        "boundary conditions/out/type": "pressure",
        "physical properties/density": 2,
        "initial conditions/velocity": (0.5, 0),
    }
    by_formula, by_function = (
        solve(channel_case(), common | {key: both[i] for key, both in FORMULAS.items()}) for i in (0, 1)
    )
    assert_same_flow(by_formula, by_function)
    assert by_function.statistics["error_temperature_l2"] == pytest.approx(
        by_formula.statistics["error_temperature_l2"]
    )


@pytest.mark.parametrize("key", FORMULAS)
def test_an_exception_comes_out_of_its_function(key):
    changes = {"boundary conditions/out/type": "pressure"} | {name: both[0] for name, both in FORMULAS.items()}
    with pytest.raises(ZeroDivisionError) as caught:
        solve(channel_case(), changes | {key: lambda x, t: 1 / 0})
    assert key in caught.value.__notes__[0]


def test_an_exception_in_a_step_ends_the_run_and_keeps_its_flow():
    is_broken = False
    run = start(shear_case(), {"physical properties/body force": lambda x, t: {}["key"] if is_broken else force(x, t)})
    run.advance()
    is_broken = True
    with pytest.raises(KeyError):
        run.advance()
    assert run.has_ended
    np.testing.assert_allclose(run.sample([0.5, 0.5])["velocity"], [[1.125 / 4, 0]], atol=1e-11)


def test_a_function_cannot_use_its_own_run():
    runs = []
    runs.append(
        start(shear_case(), {"physical properties/body force": lambda x, t: runs[0].close() if runs else force(x, t)})
    )
    with pytest.raises(RuntimeError, match="in the middle of its work"):
        runs[0].advance()


def test_a_function_can_read_another_run():
    source = solve(shear_case())
    copy = start(shear_case(), {"initial conditions/velocity": lambda x, t: source.sample(x)["velocity"] / 1.5})
    np.testing.assert_allclose(copy.sample([0.5, 0.5])["velocity"], [[0.25, 0]], atol=1e-10)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("physical properties/body force", lambda x, t: x.T, "a row for each point"),
        ("physical properties/body force", lambda x, t: x[:, 0], "with 2 components"),
        ("physical properties/body force", lambda x, t: None, "returned None"),
        ("physical properties/body force", lambda x, t: 1j * x, "real numbers"),
        ("physical properties/body force", lambda x, t: np.nan * x, "not finite"),
        ("physical properties/body force", (pressure, 0), "one function for all"),
        ("physical properties/body force", "from exact solution", "needs a formula"),
        ("time/step", shear, "cannot take a function"),
        ("time/stp", 1, "step"),
        ("time/step", object(), "type object"),
    ],
)
def test_bad_values_name_their_key(key, value, cause):
    with pytest.raises(emapr.InputError, match=cause) as caught:
        start(shear_case(), {"exact solution/velocity": shear, key: value})
    assert key in str(caught.value)


SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((SQUARE, [[1, 2, 3], [1, 3, 4]]), "Count them from 0"),
        ((SQUARE, [[0.0, 1, 2]]), "integers"),
        ((SQUARE, [[0, 1, 2, 3]]), "rows of 3 or 6"),
        (([[0, 0], [1, 0], [np.nan, 1]], [[0, 1, 2]]), "not finite"),
        (([[0, 0], [1, 0], [2, 0]], [[0, 1, 2]]), "the given mesh"),
        ((SQUARE, [[0, 1, 2]], {"wall": [[0, 7]]}), "index 7 in the boundary 'wall'"),
        ((SQUARE, [[0, 1, 2]], {"a\nb": [[0, 1]]}), "control character"),
        ((SQUARE, [[0, 1, 2]], {"wall": lambda x: x[:, 0] > 5}), "'wall' are empty"),
        ((SQUARE, [[0, 1, 2]], {}, {"a": [0], "b": [0]}), "another region"),
    ],
)
def test_bad_meshes(arguments, cause):
    with pytest.raises(emapr.InputError, match=cause):
        start(shear_case(), {"mesh/file": emapr.Mesh(*arguments)})


def test_a_curved_cell():
    points = [[0, 0], [1, 0], [0, 1], [0.5, 0], [0.6, 0.6], [0, 0.5]]
    run = start(shear_case(), {"mesh/file": emapr.Mesh(points, [range(6)]), "mesh/refinements": 1})
    assert run.quadrature().weights.sum() == pytest.approx(0.5 + 0.2 * 2 / 3)


@pytest.mark.filterwarnings("ignore:the temperature has reached")
def test_a_default_in_a_dict_does_not_pass_its_keys_on():
    case = channel_case()
    case["boundary conditions"]["default"]["temperature"] = 1
    case["boundary conditions"]["in"]["temperature"] = 0
    run = solve(case, {"physical properties/thermal diffusivity": 0.01})
    assert run.sample([1, 0.5])["temperature"][0] < 0.5


def test_the_command_repeats_a_run_on_arrays_but_not_one_with_functions():
    run = solve(channel_case(), output="first")
    command = [os.environ["EMAPR"], "first/parameters.prm", "--output", "second"]
    subprocess.run(command, check=True, capture_output=True)
    np.testing.assert_allclose(
        emapr.open("second").history["kinetic_energy"], run.history["kinetic_energy"], rtol=1e-10
    )
    run.close()
    solve(shear_case(), output="first")
    refusal = subprocess.run(command, check=False, capture_output=True, text=True)
    assert refusal.returncode == 2
    assert "was a function" in refusal.stderr
    solve(channel_case(), output="first", start=start(channel_case()))
    assert "was a flow" in subprocess.run(command, check=False, capture_output=True, text=True).stderr


def test_a_file_with_changes_prints_and_writes_as_the_command_does(capsys):
    run = emapr.Run(
        REPOSITORY / "prm/cavity.prm", set={"time": {"end": 0.1}, "output/probes": [[1.2, 0.5], [0.2, 0.9]]}
    )
    Path("elsewhere").mkdir()
    os.chdir("elsewhere")
    run.advance_to_end()
    assert "done after" in capsys.readouterr().out
    assert run.folder == Path("../output/cavity").resolve()
    assert emapr.open(run.folder).statistics["probe_2_u"] == pytest.approx(
        run.sample([0.2, 0.9])["velocity"][0, 0], rel=1e-12
    )


def test_a_quiet_run_still_warns():
    with pytest.warns(emapr.RunWarning, match="no effect"):
        run = start(cavity_case(), {"time/step": 1})
    assert len(run.warnings) == 1
