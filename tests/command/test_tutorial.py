"""The tutorial's files give the drag coefficient that it quotes."""

import re
import unittest

from flows import last
from program import REPOSITORY, ProgramTest


class Tutorial(ProgramTest):
    def test_drag_coefficient(self):
        page = (REPOSITORY / "doc" / "tutorial.md").read_text(encoding="utf-8")
        for kind in ["geo", "prm"]:
            (self.folder / f"channel.{kind}").write_text(re.search(f"```{kind}\n(.*?)```", page, re.DOTALL)[1])
        (force,) = last(self.solve("channel.prm", ranks=2), "force_cylinder_x")
        self.assert_close([500 * force], [float(re.search(r"\*\*([\d.]+)\*\*", page)[1])], 1e-3)

        geometry, case = (self.folder / f"channel.{kind}" for kind in ["geo", "prm"])
        geometry.write_text(re.sub(r", 0, 0\.0\d+}", ", 0, 0.2}", geometry.read_text()))
        case.write_text("".join(re.findall("```prm\n(.*?)```", page, re.DOTALL)))
        accuracy = self.solve("channel.prm").summary()["accuracy"]
        published = float(re.search(r"steady-flow-2d-1\) is ([\d.]+),", page)[1])
        self.assertLess(abs(accuracy["value"] - published), accuracy["estimate"])
        self.assertLess(accuracy["estimate"], 1e-6 * published)


if __name__ == "__main__":
    unittest.main()
