"""What a long-lived process needs: Ctrl-C, no leaks, and objects that stay valid."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
import weakref
from pathlib import Path

import emapr
import numpy as np
import pytest
from cases import assert_same_flow, cavity_case, channel_case, force, shear_case, solve, start
from emapr import _process


def test_ctrl_c_pauses_a_run_even_in_a_long_step(monkeypatch):
    monkeypatch.setattr(_process, "_PATIENCE", 0.1)
    is_armed = False

    def interrupting(x, t):
        nonlocal is_armed
        if is_armed and t == 0.25:
            is_armed = False
            signal.raise_signal(signal.SIGINT)
            time.sleep(0.2)
        return force(x, t)

    run = start(shear_case(), {"physical properties/body force": interrupting})
    is_armed = True
    with pytest.raises(KeyboardInterrupt):
        run.advance_to_end()
    assert (run.step, run.has_ended) == (2, False)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    run.advance_to_end()
    assert_same_flow(run, solve(shear_case()))


def test_ctrl_c_gives_up_a_long_analysis_with_a_checkpoint(monkeypatch):
    monkeypatch.setattr(_process, "_PATIENCE", -1)

    def interrupting(text):
        if text.strip().startswith("2 "):
            signal.raise_signal(signal.SIGINT)

    run = start(cavity_case(), {"stability/modes": 1}, output="run", verbose=True)
    monkeypatch.setattr(sys.stdout, "write", interrupting)
    with pytest.raises(KeyboardInterrupt):
        run.advance_to_end()
    assert run.has_ended
    run.close()
    assert len(solve(cavity_case(), {"stability/modes": 1}, output="run", resume=True).modes) == 1


def test_results_outlive_their_run():
    with solve(cavity_case(), {"stability/modes": 1}) as run:
        flow, mode, history, expected = run.snapshot(), run.modes[0], run.history, run.sample([0.5, 0.5])
    with pytest.raises(RuntimeError, match="closed"):
        run.sample([0.5, 0.5])
    del run
    gc.collect()
    solve(channel_case())
    np.testing.assert_allclose(flow.sample([0.5, 0.5])["velocity"], expected["velocity"], rtol=1e-13)
    assert np.isfinite(mode.fields()["velocity"]).all()
    assert history["step"][-1] == flow.step


def test_a_run_whose_function_refers_to_it_is_collected():
    class Controller:
        def __init__(self):
            self.run = start(
                channel_case(),
                {"boundary conditions/in/flow rate": self.rate, "boundary conditions/out/resistance": "0*Q"},
            )

        def rate(self, _x, _t):
            return 1

    run = weakref.ref(Controller().run)
    gc.collect()
    assert run() is None


def test_many_runs_leak_nothing():
    def usage_after(n_runs):
        for _ in range(n_runs):
            with start(
                channel_case(),
                {"physical properties/body force": force, "time/end": 0.125},
                output="run",
                overwrite=True,
            ) as run:
                run.set_constant("Q", 0.1)
                run.advance_to_end()
                run.snapshot().fields()
            solve(cavity_case())
        gc.collect()
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGESIZE"), *(
            len(list(Path("/proc/self", name).iterdir())) for name in ("fd", "task")
        )

    before, after = usage_after(10), usage_after(60)
    assert after[0] - before[0] < 1e6
    assert after[1:] == before[1:]


def test_a_run_that_has_ended_lets_the_next_into_its_folder():
    first = solve(
        channel_case(),
        {"scalars/dye/diffusivity": 1, "boundary conditions/in/dye": 0, "output/matrices": True},
        output="run",
    )
    solve(channel_case(), output="run")
    assert first.step == 8
    assert not any(Path("run/matrices").iterdir())


def test_threads_take_turns():
    energies = []
    threads = [
        threading.Thread(target=lambda: energies.append(solve(channel_case()).statistics["kinetic_energy"]))
        for _ in range(3)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert energies == [energies[0]] * 3


def test_processes_without_a_launcher_share_no_folder_of_mpi(tmp_path):
    # Open MPI 4 gives each the job number 1, so one that ends would remove it under one that starts.
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    script = f"import cases, glob; cases.solve(cases.channel_case()); print(glob.glob('{temporary}/*/jf.0/1'))"
    environment = {**os.environ, "TMPDIR": str(temporary)}
    found = subprocess.check_output([sys.executable, "-B", "-c", script], cwd=Path(__file__).parent, env=environment)
    assert found.strip() == b"[]"


def test_a_failed_run_raises_and_says_why():
    run = start(
        cavity_case(step=1, end=200, convection="explicit"), {"constants": {"U": 100, "nu": 1e-4}}, verbose=True
    )
    with pytest.raises(emapr.RunError, match="time/step"):
        run.advance_to_end()
    with pytest.raises(emapr.RunError, match="has ended"):
        run.advance()


def on_three_ranks(*arguments):
    command = [
        os.environ["MPIEXEC"],
        "-n",
        "3",
        sys.executable,
        "-B",
        Path(__file__).with_name("on_ranks.py"),
        *arguments,
    ]
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=120)


def test_ranks_and_communicators():
    # This process has started MPI, which must not keep mpirun from starting.
    solve(channel_case(), {"checkpoint/at end": True}, output="alone").close()
    result = on_three_ranks("agree")
    assert result.returncode == 0, result.stdout + result.stderr


def test_an_exception_on_one_rank_ends_all():
    result = on_three_ranks("fail")
    assert result.returncode != 0
    assert "ZeroDivisionError" in result.stderr
