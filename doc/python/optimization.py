"""The spin and the jets that give a cylinder a lift of 0.5 with the least drag and effort, by the adjoint."""

from pathlib import Path

import emapr
from scipy.optimize import minimize

GOAL = "force_cylinder_x + 10*(force_cylinder_y - 0.5)^2 + 0.1*(spin^2 + jet^2)"

objective = emapr.Objective(Path(__file__).with_name("cylinder.prm"), GOAL, ["spin", "jet"])
best = minimize(objective, [0.0, 0.0], jac=True, method="L-BFGS-B", bounds=[(-2, 2), (-0.5, 0.5)])

spin, jet = best.x
print(f"spin = {spin:.4f} and jet = {jet:.4f} lower the goal from {objective.history[0][1]:.4f} to {best.fun:.4f}.")
print(f"That took {len(objective.history)} flows.")
