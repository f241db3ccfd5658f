"""A study survives a kill, and bad input for studies, modes and goals is refused."""

import unittest

from program import CASES, EXAMPLES, TIMEOUT, Output, ProgramTest, sets, table

STEADY = ["time/scheme=steady", "time/step=", "time/end=", "boundary conditions/top/velocity=U; 0"]


class Studies(ProgramTest):
    def test_killed_search_for_an_onset_resumes_on_other_ranks(self):
        case, coarse = EXAMPLES / "expansion.prm", "discretization/order=2"
        unbroken = self.solve(case, coarse, output="unbroken")
        killed = Output(self.folder / "killed")
        arguments = [case, "--output", "killed", *sets(coarse)]
        process = self.start(*arguments)
        record = killed.path / "runs" / "001" / "study-record.txt"
        self.wait_until(process, record.exists)
        process.kill()
        process.communicate(timeout=TIMEOUT)
        self.assertNotEqual(process.returncode, 0)
        written = record.stat().st_mtime_ns

        self.emapr(*arguments, "--resume", ranks=2)
        self.assertEqual(record.stat().st_mtime_ns, written)
        self.assertAlmostEqual(killed.summary()["onset"]["value"], unbroken.summary()["onset"]["value"], delta=2e-3)
        runs = [row["run"] for row in table(killed.path / "study.csv")]
        self.assertEqual(runs, [str(run + 1) for run in range(killed.summary()["study"]["runs"])])

    def test_study_in_time_notices_an_edited_mesh_file(self):
        geometry = self.folder / "wake.geo"
        text = (EXAMPLES / "wake.geo").read_text(encoding="utf-8")
        geometry.write_text(text, encoding="utf-8")
        in_time = ["stability/modes=0", "time/scheme=bdf2", "time/step=0.1", "time/end=0.1", "discretization/order=1"]
        arguments = [EXAMPLES / "wake.prm", *sets(f"mesh/file={geometry}", *in_time, "study/vary=Re")]
        self.emapr(*arguments, *sets("study/values=20"))
        geometry.write_text(text.replace("side = 40", "side = 10"), encoding="utf-8")
        self.assert_one_message(self.emapr(*arguments, *sets("study/values=20, 30"), "--resume", status=2), "mesh")

    def test_bad_input(self):
        for settings, phrases in [
            (["study/vary=V", "study/values=1, 2"], ["study/vary", "'V'"]),
            (["study/vary=U"], ["study/v"]),
            (["study/vary=U", "study/values=1, two"], ["study/values", "two"]),
            (["study/vary=U", "study/values=1, 2", "study/find=onset"], ["study/find", "steady"]),
            ([*STEADY, "stability/modes=100000"], ["stability/modes"]),
            ([*STEADY, "accuracy/goal=drag"], ["accuracy/goal", "drag"]),
            ([*STEADY, "accuracy/goal=energy", "accuracy/derivatives=V"], ["accuracy/derivatives", "'V'"]),
            (["initial conditions/mode=1"], ["initial conditions/mode", "checkpoint"]),
        ]:
            with self.subTest(settings[-1]):
                self.assert_one_message(self.emapr(CASES / "lid.prm", *sets(*settings), status=2), *phrases)
                self.assert_nothing_written()


if __name__ == "__main__":
    unittest.main()
