"""A probe behind a cylinder drives jets in its wall, and the vortex street dies out. It draws feedback.png."""

from pathlib import Path

import emapr
import numpy as np
from matplotlib import pyplot

PROBE, GAIN, START = [1.0, 0.0], -0.7, 100

changes = {"time": {"scheme": "bdf2", "step": 0.2, "end": 250}, "initial conditions/noise": 0.1}
run = emapr.Run(Path(__file__).with_name("cylinder.prm"), set=changes, output=None)
while run.time < START:
    run.advance()
street = run.snapshot()
while not run.has_ended:
    run.set_constant("jet", GAIN * run.sample([PROBE])["velocity"][0, 1])
    run.advance()

time, lift = run.history["time"], run.history["force_cylinder_y"]
before, after = np.ptp(lift[(time > START - 10) & (time < START)]), np.ptp(lift[time > time[-1] - 10])
print(f"The lift swings by {before:.2g} without feedback, and by {after:.2g} at the end.")

figure, axes = pyplot.subplot_mosaic([["before", "after"], ["lift", "lift"]], figsize=(9, 4.4), layout="constrained")
for name, flow in (("before", street), ("after", run)):
    flow.plot("vorticity", ax=axes[name], vmax=2).set(xlim=(-2, 14), ylim=(-3.5, 3.5), title=f"t = {flow.time:.0f}")
axes["lift"].plot(time, lift)
axes["lift"].set(xlabel="time", ylabel="lift", ylim=(-0.3, 0.3))
figure.savefig("feedback.png")
