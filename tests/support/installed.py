"""An installed copy in a scratch folder. The environment names the build folder and the commands."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CMAKE = os.environ["CMAKE"]
MPIEXEC = os.environ["MPIEXEC"]


class InstalledCopy(unittest.TestCase):
    def install(self, *components):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        first = self.folder / "first"
        for component in components:
            self.output_of(
                CMAKE, "--install", os.environ["EMAPR_BUILD_DIR"], "--prefix", first, "--component", component
            )
        # Nothing may depend on where it was installed.
        return first.rename(self.folder / "a prefix")

    def output_of(self, *command):
        result = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", check=False)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout
