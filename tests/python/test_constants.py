"""Constants that change during a run."""

from pathlib import Path

import emapr
import numpy as np
import pytest
from cases import assert_same_flow, cavity_case, channel_case, solve, start

# After the step that ends at 0.25, and before any time that the next step reads.
LATER = "(t > 0.25 + 1e-10)"


def with_change(case, changes, name, value, **options):
    run = start(case, changes, **options)
    while not run.has_ended:
        run.advance()
        if run.step == 4:
            run.set_constant(name, value)
    return run


@pytest.mark.parametrize(
    "changes",
    [
        {"boundary conditions/in/flow rate": "1 + {0}"},
        {"boundary conditions/in/flow rate": "1 + {0}", "boundary conditions/in/profile": "womersley"},
        {
            "boundary conditions/in/flow rate": "(1 + {0})*t",
            "boundary conditions/in/period": "1",
            "boundary conditions/in/profile": "womersley",
        },
        {
            "boundary conditions/in/flow rate": None,
            "boundary conditions/in/velocity": "(1 + {0})*y*(1 - y); 0",
            "time/scheme": "crank-nicolson",
        },
        {"physical properties/body force": "{0}*y; 0", "time/scheme": "bdf3"},
        {"boundary conditions/out/type": "pressure", "boundary conditions/out/pressure": "{0}*y"},
        {
            "physical properties/thermal diffusivity": "0.1",
            "physical properties/heat source": "{0}*(1 - temperature)",
            "boundary conditions/in/temperature": "{0}",
            "boundary conditions/default/heat flux": "{0}",
        },
    ],
)
def test_a_change_in_data_is_a_step_in_time(changes):
    def using(formula):
        return {key: text and text.format(formula) for key, text in changes.items()}

    case = channel_case(a=0, b="2*a", c="Q") | {"functions": {"f": "b*c"}}
    changed = with_change(case, using("f"), "a", 0.25)
    assert_same_flow(changed, solve(case, using(f"(0.5*{LATER})")))
    assert changed.constants["b"] == 0.5


def test_a_change_does_not_repeat_with_the_period():
    changes = {"boundary conditions/in": {"flow rate": "Q*(1 + t)", "period": 0.125}, "output/surfaces": "out"}
    assert with_change(channel_case(), changes, "Q", 3).history["flux_out"][[3, 7]] == pytest.approx(
        [1.0625, 3 * 1.0625]
    )


def test_rates_that_balance_change_together():
    changes = {"boundary conditions/out": {"type": "velocity", "flow rate": "-R"}}
    run = start(channel_case(R=1), changes)
    run.set_constants({"Q": 2, "R": 2})
    run.advance()
    assert run.statistics["momentum_x"] == pytest.approx(2)


def test_a_table_must_stay_as_it_was():
    Path("rate.csv").write_text("0,1\n1,1\n")
    run = start(channel_case(), {"boundary conditions/in/flow rate": "rate.csv"})
    Path("rate.csv").write_text("0,5\n1,5\n")
    with pytest.raises(emapr.InputError, match="other rows"):
        run.set_constant("nu", 1)


def test_a_function_that_fails_during_a_change_leaves_the_run_alone():
    divisor = 1
    run = start(channel_case(), {"boundary conditions/in/flow rate": lambda x, t: 1 / divisor})
    divisor = 0
    with pytest.raises(ZeroDivisionError):
        run.set_constant("nu", 1)
    divisor = 1
    run.advance_to_end()
    assert_same_flow(run, solve(channel_case()))


def test_a_change_in_every_step():
    run = start(channel_case(), {"output/surfaces": "out"})
    while not run.has_ended:
        run.set_constant("Q", run.step % 3)
        run.advance()
    np.testing.assert_allclose(run.history["flux_out"][1:], np.arange(8) % 3, atol=1e-10)
    np.testing.assert_array_equal(run.history["constant_Q"], [np.nan, *np.arange(8) % 3])


def test_a_change_of_a_property_is_that_of_a_resumed_run():
    changes = {
        "output/average from": 0.1,
        "output/lines": [[0.1, 0.5, 0.9, 0.5, 3]],
        "boundary conditions/out/resistance": "nu",
    }
    changed = with_change(channel_case(), changes, "nu", 0.2, output="changed")
    with start(channel_case(), changes, output="resumed") as first:
        for _ in range(4):
            first.advance()
        first.stop()
    with pytest.warns(emapr.RunWarning, match="'constants' was"):
        resumed = solve(channel_case(nu=0.2), changes, output="resumed", resume=True)
    assert_same_flow(changed, resumed)
    np.testing.assert_allclose(changed.history["kinetic_energy"], resumed.history["kinetic_energy"], rtol=1e-9)
    lines = [
        np.genfromtxt(f"{name}/lines/line-1.csv", delimiter=",", names=True)[-3:] for name in ("changed", "resumed")
    ]
    np.testing.assert_allclose(lines[0]["mean_u"], lines[1]["mean_u"], rtol=1e-9)


def test_a_checkpoint_tells_of_the_change():
    with_change(channel_case(), {"checkpoint/at end": True}, "Q", 2, output="run").close()
    with pytest.warns(emapr.RunWarning, match="at last Q = 2"):
        start(channel_case(), {"time/end": 1}, output="run", resume=True)


def test_a_change_on_a_mesh_that_adapts():
    run = with_change(channel_case(), {"accuracy/tolerance": 0.02, "output/surfaces": "out"}, "Q", 1.01)
    assert run.statistics["flux_out"] == pytest.approx(1.01)


def test_a_steady_search_takes_the_new_value():
    run = start(cavity_case(), output="run")
    run.advance()
    run.set_constant("U", 2)
    run.advance_to_end()
    assert "U = 2" in Path("run/parameters.prm").read_text()
    assert_same_flow(run, solve(cavity_case(), {"constants/U": 2}), 1e-7)
    with pytest.warns(emapr.RunWarning, match="has ended"):
        run.set_constant("U", 3)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("q", 1, "Did you mean 'Q'"),
        ("Q", np.nan, "finite"),
        ("Q", "a", "one number"),
        ("nu", -1, "negative"),
        ("nu", 0, "to or from 0"),
        ("T", 2, "'time/end' uses it"),
    ],
)
def test_a_refused_change_leaves_the_run_alone(name, value, cause):
    run = start(channel_case(T=0.5), {"time/end": "T"})
    run.advance()
    with pytest.raises(emapr.InputError, match=cause):
        run.set_constant(name, value)
    run.advance_to_end()
    assert_same_flow(run, solve(channel_case()))


def test_data_that_the_mesh_refuses_leave_the_run_alone():
    case = cavity_case(step=0.1, end=0.3)
    changes = {"constants/V": 0, "boundary conditions/top/velocity": ("U*x*(1 - x)", "V")}
    run = start(case, changes)
    run.advance()
    with pytest.raises(emapr.InputError, match="flux"):
        run.set_constant("V", 1)
    run.advance_to_end()
    assert_same_flow(run, solve(case, changes), 1e-7)


def test_a_constant_of_the_start_alone_warns():
    run = start(channel_case(u0=1), {"initial conditions/velocity": ("u0", 0)})
    with pytest.warns(emapr.RunWarning, match="no effect"):
        run.set_constant("u0", 2)
