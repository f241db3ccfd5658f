"""The manual's examples find what it says."""

import runpy
from pathlib import Path

import pytest
from cases import REPOSITORY


def variables_of(example):
    return runpy.run_path(str(REPOSITORY / "doc/python" / example))


def test_convergence():
    assert variables_of("convergence.py")["rates"] == pytest.approx({1: 2, 2: 3, 3: 4, 4: 5}, abs=0.2)


def test_feedback():
    found = variables_of("feedback.py")
    assert found["before"] == pytest.approx(0.14, abs=0.02)
    assert found["after"] < found["before"] / 100
    assert Path("feedback.png").is_file()


def test_optimization():
    found = variables_of("optimization.py")
    best, objective = found["best"], found["objective"]
    assert best.success
    assert best.fun == pytest.approx(0.71, abs=0.01)
    for step in ([0.02, 0], [-0.02, 0], [0, 0.02], [0, -0.02]):
        assert objective(best.x + step)[0] > best.fun
