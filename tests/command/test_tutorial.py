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


if __name__ == "__main__":
    unittest.main()
