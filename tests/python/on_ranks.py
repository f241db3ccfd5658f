"""Run by test_process.py under mpirun."""

import os
import sys

import emapr
import numpy as np
import pytest
from cases import assert_same_flow, channel_case, force, random_points, shear, shear_case, solve, start


def agree():
    from mpi4py import MPI

    world = MPI.COMM_WORLD
    alone = emapr.open("alone")
    run = solve(channel_case())
    assert_same_flow(run, alone)
    np.testing.assert_allclose(run.fields()["pressure"], alone.fields()["pressure"], atol=1e-9)
    np.testing.assert_array_equal(run.mesh.cells, alone.mesh.cells)
    x = random_points(2)
    np.testing.assert_allclose(
        start(channel_case(), start=alone).sample(x)["velocity"], alone.sample(x)["velocity"], atol=1e-10
    )
    np.testing.assert_allclose(
        solve(shear_case(3)).sample(random_points(3))["velocity"], shear(random_points(3), 0.5), atol=1e-10
    )
    assert len(set(world.allgather(run.matrices()["pressure", "velocity"].nnz))) == 1

    group = world.Split(world.rank % 2)
    with start(channel_case(), {"output/surfaces": "out"}, comm=group) as own:
        own.set_constant("Q", 2 + world.rank % 2)
        own.advance()
        assert own.statistics["flux_out"] == pytest.approx(2 + world.rank % 2)
    with pytest.raises(emapr.InputError, match="other ranks"):
        start(channel_case(), start=alone, comm=group)
    with pytest.raises(emapr.InputError, match="differ between the ranks"):
        run.set_constant("Q", world.rank)

    is_broken = False
    broken = start(shear_case(), {"physical properties/body force": lambda x, t: 1 / 0 if is_broken else force(x, t)})
    is_broken = world.rank == 1
    with pytest.raises(ZeroDivisionError if is_broken else emapr.RunError):
        broken.advance()


def fail():
    run = start(channel_case())
    print(1 / (int(os.environ.get("PMIX_RANK") or os.environ["PMI_RANK"]) - 1))
    run.advance_to_end()


{"agree": agree, "fail": fail}[sys.argv[1]]()
