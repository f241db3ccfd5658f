"""An installed module finds its library and the mesher, wherever the prefix is moved."""

import sys
import unittest

from installed import InstalledCopy


class Module(InstalledCopy):
    def test_runs_a_case_with_a_script(self):
        prefix = self.install("program", "python")
        packages = prefix / "lib/python3/dist-packages"
        script = (
            "import emapr, emapr_plot, pathlib, sys;"
            "print(emapr.Run(sys.argv[1], output=None), pathlib.Path('/proc/self/maps').read_text())"
        )
        case = prefix / "share/emapr/examples/python/cylinder.prm"
        output = self.output_of("env", f"PYTHONPATH={packages}", sys.executable, "-B", "-c", script, case)
        self.assertIn("paused at step 0", output)
        self.assertRegex(output, r"a prefix/lib.*/libemapr\.so")
        self.assertTrue((packages / "emapr/py.typed").is_file())


if __name__ == "__main__":
    unittest.main()
