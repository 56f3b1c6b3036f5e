"""The example notebook, in a real kernel. install_test.py runs it."""

import html
import math
import re
import tempfile
import unittest
from pathlib import Path

import nbclient
import nbformat
import pandas

NOTEBOOK = Path(__file__).resolve().parents[2] / "examples/notebook/house.ipynb"


class Notebook(unittest.TestCase):
    def test_it_finds_the_closed_form_and_shows_the_report(self) -> None:
        folder = self.enterContext(tempfile.TemporaryDirectory())
        notebook = nbformat.read(NOTEBOOK, as_version=4)
        nbclient.NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()

        # The mean, 110 pv + 1200 exp(-pv / 6), is least where its slope is zero.
        best = 6 * math.log(1200 / 660)
        cheapest = pandas.read_csv(Path(folder, "house-study/results/pareto.csv")).iloc[0]
        self.assertAlmostEqual(cheapest.pv, best, delta=0.3)
        self.assertAlmostEqual(cheapest.cost_mean, 110 * best + 660, delta=3)

        said = f"least at {best:.2f} kW, where it is {110 * best + 660:,.0f}."
        self.assertIn(said, NOTEBOOK.with_name("README.md").read_text())

        *before, shown = notebook.cells[1].outputs
        self.assertIn("display_data", [output.output_type for output in before])
        self.assertNotIn("stderr", [output.get("name") for output in before])
        frame = re.fullmatch(r'<iframe srcdoc="([^"]*)"[^<]*</iframe>', shown.data["text/html"])
        assert frame
        page = Path(folder, "house-study/results/report.html").read_text()
        self.assertTrue(html.unescape(frame[1]) == page)


if __name__ == "__main__":
    unittest.main()
