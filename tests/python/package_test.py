"""The installed package, on Linux and on Windows. install_test.py runs it."""

import _thread
import os
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

import ballast
import pandas

STUDY = """<study>
  <model type="python" file="model.py" function="f">
    <output name="y"/><ignore path="starts"/><ignore path="hang"/>
  </model>
  <variables>
    <design name="x" min="-2" max="2" value="1"/>
    <uncertain name="p" distribution="uniform" min="1" max="3"/>
  </variables>
  <uq order="1" samples="8"/>
</study>"""

MODEL = """import os, time
here = os.path.dirname(os.path.abspath(__file__))
def f(x, p):
    with open(here + "/starts", "a") as starts:
        starts.write(".")
    if os.path.exists(here + "/hang") and os.path.getsize(here + "/starts") == 4:
        time.sleep(600)
    if x == 0 or p > 2.7 and x == 2:
        raise ValueError("no such house")
    return {"y": x * x + p * x}
"""

# Sets and classes pickle to other bytes at each start of Python.
SCRIPT = """import dataclasses, ballast, helper
@dataclasses.dataclass
class Tariff:
    rate: float
tariff, kinds = Tariff(RATE), {"pv", "wind", "grid"}
def bill(p):
    return {"y": tariff.rate * p + len(kinds) + helper.offset()}
found = ballast.quantify(bill, uncertain={"p": (1, 3)}, outputs="y", uq={"order": 1, "samples": 4})
print(round(found.summary["outputs"]["y"]["mean"], 6), found.summary["runs"]["executed"])
"""


class Package(unittest.TestCase):
    def setUp(self) -> None:
        folder = self.enterContext(tempfile.TemporaryDirectory(suffix=" Århus"))
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder)
        Path("study.xml").write_text(STUDY)
        Path("model.py").write_text(MODEL)

    def test_a_result_has_the_summary_and_tables(self) -> None:
        result = ballast.run("study.xml", jobs=4, set={"x": 1.5})
        self.assertAlmostEqual(result.summary["outputs"]["y"]["mean"], 1.5**2 + 2 * 1.5)
        self.assertAlmostEqual(result.summary["outputs"]["y"]["sd"], 1.5 / 3**0.5)
        self.assertAlmostEqual(result.sobol["total"].item(), 1)
        self.assertEqual(list(result.evaluations.y), list(2.25 + result.evaluations.p * 1.5))
        self.assertTrue(result.pareto.empty)
        self.assertIn("5.25", repr(result))

        ballast.run(set={"x": 1})
        self.assertAlmostEqual(result.table("evaluations").y.mean(), 5.25, delta=0.3)

    def test_evaluate_keeps_the_rows_and_marks_failures(self) -> None:
        points = pandas.DataFrame({"x": [1 / 3, 0, 2], "p": 1.0}, index=["c", "b", "a"])
        found = ballast.evaluate("study.xml", points, quiet=True)
        self.assertEqual(dict(found.status), {"c": "ok", "b": "failed", "a": "ok"})
        self.assertEqual(found.x["c"], 1 / 3)
        self.assertEqual(found.y["a"], 6)
        self.assertTrue(pandas.isna(found.y["b"]))

    def test_errors_are_exceptions_and_doubts_are_warnings(self) -> None:
        with self.assertRaisesRegex(ballast.InputError, 'did you mean "x"'):
            ballast.run(set={"xx": 1})
        with self.assertRaisesRegex(ballast.ModelError, "no such house"):
            ballast.run(set={"x": 0})
        with self.assertRaisesRegex(ballast.InputError, "--max-run"):
            ballast.run(max_run=3)
        Path("study.xml").write_text(
            STUDY.replace('samples="8"', 'samples="16"').replace('max="3"', 'max="2.85"')
        )
        with self.assertWarnsRegex(ballast.BallastWarning, "runs failed"):
            ballast.run(set={"x": 2})

    def test_an_interrupt_keeps_every_run(self) -> None:
        def interrupt() -> None:
            while not Path("starts").exists() or Path("starts").stat().st_size < 4:
                time.sleep(0.02)
            _thread.interrupt_main()

        Path("hang").touch()
        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            ballast.run(jobs=1)
        self.assertEqual(ballast.Result("results").summary["status"], "interrupted")
        self.assertEqual(ballast.run().summary["runs"], {"executed": 5, "cached": 3, "failed": 0})

    def test_a_restart_repeats_no_run_and_an_edit_repeats_all(self) -> None:
        def restart(rate: int, blank_lines: int = 0) -> str:
            code = "\n" * blank_lines + SCRIPT.replace("RATE", str(rate))
            ended = subprocess.run([sys.executable, "-Bc", code], capture_output=True, text=True)
            return ended.stdout.strip() or ended.stderr

        Path("helper.py").write_text("def offset(): return 10")
        self.assertEqual(restart(2), "17.0 4")
        self.assertEqual(restart(2, blank_lines=3), "17.0 0")
        self.assertEqual(restart(3), "19.0 4")
        Path("helper.py").write_text("def offset(): return 100")
        self.assertEqual(restart(3), "109.0 4")

    def test_a_users_study_is_never_replaced(self) -> None:
        with self.assertRaisesRegex(ballast.InputError, "would be replaced"):
            ballast.quantify(lambda p: {"y": p}, uncertain={"p": (0, 1)}, outputs="y", folder=".")
        self.assertEqual(Path("study.xml").read_text(), STUDY)

    def test_markup_in_a_value_stays_text(self) -> None:
        word = '"/><a & b>'
        result = ballast.quantify(
            lambda p, site: {"y": p + (site == word)},
            uncertain={"p": (1, 3)},
            fixed={"site": word},
            outputs="y",
            uq={"order": 1, "samples": 4},
        )
        self.assertAlmostEqual(result.summary["outputs"]["y"]["mean"], 3)


if __name__ == "__main__":
    unittest.main()
