"""Opens the report of each kind of study, and checks what it shows against the result files.

usage: report_test.py PROGRAM [unittest's arguments]
"""

import base64
import json
import re
import sys
import tempfile
import unittest
import xml.etree.ElementTree as ET
from pathlib import Path
from xml.sax.saxutils import quoteattr

from page import Browser, Rows, read_csv, run_study
from selenium.webdriver import ActionChains, Keys

EXAMPLES = Path(__file__).resolve().parents[2] / "examples/uncertainty"
MEAN_AND_SD = '<minimize output="cost" stat="mean"/><minimize output="cost" stat="sd"/>'


def plant(methods: str, command: str = "true") -> str:
    """A plant whose size hedges against a price. Its outputs are expressions, so it runs fast."""
    return f"""<study version="1" name="Plant">
      <model type="command">
        <command>{command}</command>
        <output name="cost" unit="EUR/MWh" expr="price * (1 - size / 12) + capex * size^2 + store"/>
        <output name="share" expr="size / 12 + store / 20"/>
      </model>
      <variables>
        <design name="size" min="0" max="10" value="4" unit="kW"/>
        <design name="store" min="0" max="3" value="1" unit="kWh"/>
        <uncertain name="price" distribution="uniform" min="150" max="420" unit="EUR/MWh"/>
        <uncertain name="capex" distribution="normal" mean="3" sd="0.2"/>
      </variables>
      {methods}
    </study>"""


def search(goals: str = MEAN_AND_SD, population: int = 12, generations: int = 6) -> str:
    sizes = f'population="{population}" generations="{generations}"'
    return f'<optimize strategy="nested" {sizes}>{goals}</optimize>'


def example(name: str) -> str:
    return (EXAMPLES / f"{name}.xml").read_text()


def numbers_in(text: str) -> list[str]:
    return re.findall(r"(?<![\w.])-?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?", text)


class ReportTest(unittest.TestCase):
    ballast: Path
    page: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.page = Browser()
        cls.addClassCleanup(cls.page.driver.quit)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def tearDown(self) -> None:
        """Every report is whole, silent and offline, and fits a telephone."""
        shown = self.page.driver.execute_script("return document.body.innerText")
        self.assertNotRegex(shown, r"undefined|NaN|\bnull\b|\[object|Infinity")
        self.page.open(self.results, width=360)
        width = self.page.driver.execute_script("return document.documentElement.scrollWidth")
        self.assertLessEqual(width, 360)
        self.assertEqual(self.page.console(), [])
        self.assertEqual(self.page.requests(), [])

    def open(self, study: str, *options: str, status: int = 0) -> None:
        self.results = run_study(self.ballast, self.folder, study, *options, status=status)
        self.summary = json.loads((self.results / "summary.json").read_text())
        self.page.open(self.results)

    def rows(self, name: str, **cells: object) -> Rows:
        rows = read_csv(self.results / f"{name}.csv")
        return [row for row in rows if all(row[key] == str(cell) for key, cell in cells.items())]

    def assert_shows(self, text: str, value: float | str, digits: int = 4) -> None:
        """Some number in the text is the value, rounded."""
        tolerance = abs(float(value)) * 0.501 * 10 ** (1 - digits)
        shown = [float(number.replace(",", "")) for number in numbers_in(text)]
        self.assertTrue(any(abs(x - float(value)) <= tolerance for x in shown), (text, value))

    def assert_bars(self, figure: str, rows: Rows, column: str, bar: int = 0) -> None:
        self.assertTrue(rows)
        for row in rows:
            shown = self.page.texts(f'#{figure} [data-key="{row["input"]}"] .value')[bar]
            self.assertAlmostEqual(float(shown), float(row[column]), delta=0.000501)

    def assert_design(self, design: int, columns: list[str], place: int = 0) -> None:
        row = self.rows("pareto")[design - 1]
        for column in columns:
            cell = self.page.texts(f'#design tr[data-key="{column}"] td')[place]
            self.assert_shows(cell, row[column])

    def saved(self, figure: str, column: int, series: str | None = None) -> list[float]:
        """A column of the CSV file that a figure saves."""
        rows = read_csv(self.page.save(figure, "csv"))
        return [float([*row.values()][column]) for row in rows if series in (None, row["series"])]

    def test_a_robust_front_opens_with_its_three_designs(self) -> None:
        self.open(plant('<uq order="1"/>' + search(population=20)))
        front = self.summary["front"]
        self.assertEqual(self.page.texts(".card h3"), ["Cheapest", "Knee", "Most robust"])
        named = [front["ends"]["cost_mean"], front["knee"], front["ends"]["cost_sd"]]
        for card, design in zip(self.page.texts(".card .big"), named, strict=True):
            self.assert_shows(card, design["cost_mean"], digits=3)
            self.assert_shows(card, design["cost_sd"], digits=2)
            self.assertIn("EUR/MWh", card)
            self.assertIn(card, self.page.text(".lead"))
        drop = 100 * (1 - named[2]["cost_sd"] / named[0]["cost_sd"])
        self.assertIn(f"with {drop:.0f}% less spread", self.page.text(".lead"))
        self.assertIn("The variance of cost comes from price", self.page.text("#answer"))
        self.assertIn(self.page.text(".lead"), " ".join((self.folder / "out").read_text().split()))
        self.assertIn("none failed", self.page.text("#trust"))
        about = json.loads((self.results / "study.json").read_text())
        self.assertEqual(self.page.text("#study pre"), about["source"])
        self.assertEqual(
            self.page.texts("#study dd"),
            ["1", about["version"], "command", about["model"]["digest"]],
        )
        pdf = self.page.driver.execute_cdp_cmd("Page.printToPDF", {})["data"]
        self.assertLess(len(re.findall(rb"/Type /Page\b", base64.b64decode(pdf))), 7)

    def test_designs_are_picked_by_mouse_list_and_keyboard_and_compared(self) -> None:
        self.open(plant('<uq order="1"/>' + search()))
        columns = ["size", "store", "cost_mean", "cost_sd"]
        last = self.summary["front"]["designs"]
        point = self.page.find(f'#front circle[data-id="{last}"][r="4.5"]')
        ActionChains(self.page.driver).scroll_to_element(point).click(point).perform()
        self.assert_design(last, columns)

        self.page.find("#front").send_keys(Keys.HOME, Keys.RIGHT, Keys.RIGHT)
        self.page.choose("#compare", "5")
        for place, design in enumerate([3, 5]):
            self.assert_design(design, columns, place)
            indices = self.rows("sobol", design=design, output="cost")
            self.assert_bars("indices", indices, "total", place)
        odds = float(self.rows("beats", design=3)[0]["beats_5"])
        self.assert_shows(self.page.text(".odds"), 100 * odds, digits=2)
        quantiles = self.rows("distributions", design=3)[0]
        self.assertEqual(self.saved("distribution", 1)[4], float(quantiles["q05"]))

        x, density = self.saved("density", 1)[:97], self.saved("density", 2)[:97]
        area = sum((x[k + 1] - x[k]) * density[k] for k in range(96))
        self.assertAlmostEqual(area, 0.96, delta=0.03)

    def test_axes_can_be_chosen_and_charts_saved(self) -> None:
        self.open(plant('<uq order="1"/>' + search()))
        self.page.choose("#front-x", "size")
        self.page.choose("#front-colour", "store")
        labels = ["size (kW)", "sd of cost (EUR/MWh)"]
        self.assertEqual(self.page.texts("#front .axis-label"), labels)
        for place, column in enumerate(["size", "cost_sd", "store"], 1):
            expected = [float(row[column]) for row in self.rows("pareto")]
            self.assertEqual(self.saved("front", place, "front"), expected)
        picture = ET.parse(self.page.save("front", "svg"))
        self.assertIn(labels[0], [e.text for e in picture.iter("{http://www.w3.org/2000/svg}text")])
        volumes = [float(row["hypervolume"]) for row in self.rows("history")]
        self.assertEqual(self.saved("history", 2), volumes)

    def test_a_surrogate_front_shows_its_errors_and_its_checks(self) -> None:
        goals = f'<optimize strategy="surrogate" max-runs="150">{MEAN_AND_SD}</optimize>'
        self.open(plant("<uq/>" + goals))
        self.page.choose("#pick", "2")
        self.assert_design(2, ["size", "cost_mean", "cost_sd"])
        cell = self.page.text('#design tr[data-key="cost_mean"] td')
        self.assert_shows(cell, self.rows("pareto")[1]["cost_mean_se"], digits=2)
        self.assertIn("The numbers are predictions", self.page.text("#trust"))
        checks = self.summary["front"]["checks"]
        self.assertTrue(checks)
        for row, check in zip(self.page.texts("#convergence td:nth-child(4)"), checks, strict=True):
            self.assert_shows(row, check["measured"])

    def test_three_nominal_objectives_get_parallel_coordinates(self) -> None:
        study = plant(
            search('<minimize output="cost"/><maximize output="share"/><minimize output="room"/>')
        )
        self.open(study.replace("</model>", '<output name="room" expr="size + store"/></model>'))
        self.assertEqual(len(self.page.texts("#parallel .axis-label")), 5)
        self.page.choose("#pick", "2")
        self.assert_design(2, ["size", "cost", "share", "room"])

    def test_one_objective_shows_its_one_design(self) -> None:
        self.open(plant(search('<minimize output="cost"/>')))
        self.assert_design(1, ["size", "store", "cost"])
        self.assert_shows(self.page.text(".lead"), self.rows("pareto")[0]["cost"])

    def test_no_feasible_design_is_said_with_the_nearest(self) -> None:
        self.open(plant(search('<minimize output="cost"/><constraint output="share" min="5"/>')))
        self.assertIn("No design that was tried meets the constraints", self.page.text(".lead"))
        nearest = self.summary["front"]["least_infeasible"]
        self.assert_shows(" ".join(self.page.texts(".card dd")), nearest["size"])

    def test_one_design_shows_statistics_indices_and_its_fit(self) -> None:
        self.open(example("study"))
        facts = self.summary["outputs"]["displacement"]
        cells = self.page.texts('#answer tr[data-key="displacement"] td')
        for cell, key in zip(cells, ["mean", "sd", "q05", "q50", "q95"], strict=False):
            self.assert_shows(cell, facts[key])
        self.assert_shows(self.page.text(".lead"), 100 * facts["p_below_0.00412"], digits=2)
        self.assert_bars("indices", self.rows("sobol"), "total")
        self.assert_bars("indices", self.rows("sobol"), "first", 1)
        for figure, name, column in [
            ("density", "density", "density"),
            ("distribution", "density", "cdf"),
            ("predictions", "predictions", "predicted"),
        ]:
            expected = [float(row[column]) for row in self.rows(name)]
            self.assertEqual(self.saved(figure, 2)[: len(expected)], expected)

    def test_monte_carlo_shows_each_output_as_its_mean_settles(self) -> None:
        study = plant('<uq method="monte-carlo" samples="64"/>')
        self.open(study.replace("size / 12 + store / 20", "capex"))
        self.page.choose("#output", "share")
        means = [float(row["mean"]) for row in self.rows("convergence", output="share")]
        self.assertEqual(self.saved("progress", 2, "mean"), means)

    def test_a_probability_box_is_a_band(self) -> None:
        self.open(example("study-boxes"))
        for bound in self.summary["outputs"]["displacement"]["mean"].values():
            self.assert_shows(self.page.text(".lead"), bound)
        for place, column in [(3, "cdf_lower"), (4, "cdf_upper")]:
            expected = [float(row[column]) for row in self.rows("density")]
            self.assertEqual(self.saved("distribution", place), expected)
        self.assert_bars("epistemic", self.rows("sobol", input="load"), "epistemic_total")
        self.assert_bars("epistemic-sd", self.rows("sobol", input="load"), "epistemic_sd_total")
        self.assertIn("Bounds are the extremes", self.page.text("body"))

    def test_a_reference_is_drawn_beside_the_front_and_its_name_stays_text(self) -> None:
        today = '<reference name="&lt;b&gt;today" design="size=0, store=0"/>'
        self.open(plant("<uq/>" + search(MEAN_AND_SD + today)))
        # The price alone: uniform from 150 to 420.
        self.assertIn("With <b>today, cost is 285 ± 78 EUR/MWh.", self.page.text("body"))
        self.assertIn("<b>today", self.page.text("#trade-off"))
        self.assertAlmostEqual(self.saved("distribution", 1)[-50], 285, delta=0.5)

    def test_a_front_under_probability_boxes_shows_the_box_of_a_picked_design(self) -> None:
        study = plant("<uq/>" + search(MEAN_AND_SD.replace('"/>', '-upper"/>'), 8, 2))
        self.open(study.replace('mean="3"', 'mean="2..4"'))
        self.page.choose("#compare", "")
        self.page.choose("#pick", "2")
        bounds = self.rows("boxes", design=2)
        mean = float(self.rows("pareto")[1]["cost_mean-upper"])
        self.assertAlmostEqual(float(bounds[1]["q50"]), mean, delta=0.5)
        x, most = self.saved("distribution", 1), self.saved("distribution", 4)
        self.assertAlmostEqual(most[x.index(float(bounds[0]["q25"]))], 0.25)
        widths = self.rows("epistemic", design=2, input="capex")
        self.assert_bars("epistemic", widths, "epistemic_total")

    def test_a_poor_fit_is_the_first_thing_said(self) -> None:
        self.open(plant("<uq/>").replace('+ store"', '+ 900 * (capex > 3.1)"'))
        self.assertTrue(self.page.text(".lead").startswith("The fit of cost is poor"))
        self.assertIn("is poor", self.page.text("#trust .doubt"))

    def test_a_sweep_shows_each_step(self) -> None:
        self.open(example("study-sweep"))
        rows = self.rows("sweep")
        for cell, row in zip(self.page.texts("#steps td:nth-child(3)"), rows, strict=True):
            self.assert_shows(cell, row["displacement_sd"])
        totals = [float(row["total"]) for row in self.rows("sobol", input="e1")]
        self.assertEqual(self.saved("indices-along", 2, "e1"), totals)

    def test_a_sweep_of_fronts_shows_each_knee(self) -> None:
        sweep = '<sweep variable="store" from="0" to="2" steps="3"/>'
        self.open(plant('<uq order="1"/>' + search(population=8, generations=3) + sweep))
        self.page.choose("#output", "size")
        knees = [float(row["size"]) for row in self.rows("sweep", knee=1)]
        self.assertEqual(self.saved("sweep", 2)[:3], knees)
        self.assertEqual(len(self.saved("fronts", 1)), len(self.rows("sweep")))

    def test_a_screening_names_the_order_and_the_negligible_inputs(self) -> None:
        self.open(example("study-screen"))
        self.assertRegex(self.page.text(".lead"), "order 2 is enough.*can be fixed: length")
        self.assert_bars("indices", self.rows("screen_inputs"), "largest_total")

    def test_a_single_run_shows_its_values(self) -> None:
        self.open(plant(""))
        self.assertEqual(self.page.text('tr[data-key="cost"] td'), "239")

    def test_failed_runs_are_drawn_along_the_input_that_causes_them(self) -> None:
        self.open(plant('<uq samples="64"/>', "test {{100 * capex:.0f}} -lt 325"))
        self.assertEqual(self.page.text("#failed-runs .axis-label"), "capex")
        failed = [float(row["capex"]) for row in self.rows("evaluations", status="failed")]
        self.assertEqual(self.saved("failed-runs", 1, "failed"), failed)
        self.assertIn(f"{len(failed)} of 64 runs failed", self.page.text("#trust"))

    def test_a_model_that_always_fails_still_gets_a_page(self) -> None:
        self.open(plant("<uq/>", "false"), status=3)
        self.assertIn("The model failed", self.page.text(".alert"))

    def test_an_interrupted_study_shows_its_front_so_far(self) -> None:
        # The hundredth run presses Ctrl-C on the study that this test started.
        script = self.folder / "simulate"
        script.write_text(
            '#!/bin/sh\necho >> "$1/count"\n'
            '[ "$(wc -l < "$1/count")" -ne 100 ] || kill -INT "$(cat "$1/pid")"\n'
        )
        script.chmod(0o755)
        study = plant('<uq order="1"/>' + search(), "./simulate {{study_dir}} {{size}} {{price}}")
        self.open(study, "--jobs", "1", status=130)
        self.assertIn("interrupted", self.page.text(".alert"))
        self.page.choose("#pick", "1")
        self.assert_design(1, ["size", "cost_mean"])

    def test_a_comparison_shows_each_design_its_odds_and_its_crossings(self) -> None:
        names = ["grid", "<img src=x>", "=large"]
        rows = "".join(f"{name},{size}\n" for name, size in zip(names, (0, 4, 7), strict=True))
        (self.folder / "options.csv").write_text("name,size\n" + rows)
        self.open(plant('<uq outputs="cost"/><compare designs="options.csv"/>'))
        self.assertEqual(self.page.texts("#answer tbody th"), names)
        self.assertEqual(self.page.texts("img"), [])
        for row in self.rows("designs"):
            cells = self.page.texts(f'#answer [data-key="{row["design"]}"] td')
            self.assert_shows(cells[2], row["cost_mean"])
        self.assertTrue(self.rows("crossings"))
        for row in self.rows("crossings"):
            key = f"{row['better_below']}-{row['better_above']}"
            self.assert_shows(self.page.text(f'#crossings [data-key="{key}"] th'), row["value"])
        odds = 100 * float(self.rows("beats", design=1)[0]["beats_3"])
        self.assert_shows(self.page.texts('#beats [data-key="1"] td')[2], odds, 2)
        self.page.choose("#pick", "3")
        self.assert_bars("indices", self.rows("sobol", design=3, output="cost"), "total")

    def test_a_series_shows_the_band_and_the_indices_of_the_picked_design(self) -> None:
        (self.folder / "in.csv").write_text("year,cost\n2030,1\n2040,2\n2050,4\n")
        (self.folder / "options.csv").write_text("size\n1\n7\n")
        series = """<input from="in.csv">
          <scale column="cost" by="{{price * size}}"/><shift column="cost" by="{{1000 * capex}}"/>
          </input><series name="bill" file="in.csv" column="cost" over="year"/></model>"""
        self.open(plant('<uq/><compare designs="options.csv"/>').replace("</model>", series))
        self.assertIn("2040", self.page.texts("#series-band text"))
        for design in (1, 2):
            self.page.choose("#series-design", str(design))
            rows = self.rows("series", design=design)
            self.assertEqual(self.saved("series-band", 1, "mean"), [2030, 2040, 2050])
            for figure, line, column in (
                ("series-band", "mean", "mean"),
                ("series-indices", "price", "total_price"),
            ):
                for shown, row in zip(self.saved(figure, 2, line), rows, strict=True):
                    self.assert_shows(str(shown), row[column], digits=3)

    def test_groups_and_a_simulators_noise_have_their_shares(self) -> None:
        study = plant("<uq/>", "true {{seed}}").replace("+ store", "+ mod(seed, 97)", 1)
        self.open(study.replace("<uncertain ", '<uncertain group="money" '))
        self.assert_bars("groups", self.rows("sobol", output="cost", kind="group"), "total")
        self.assert_bars("indices", self.rows("sobol", output="cost", kind="input"), "total")
        noise = self.page.text(".lead").partition("own noise")[2]
        self.assert_shows(noise, 100 * self.summary["outputs"]["cost"]["noise_share"], 2)

    def test_statistics_of_tails_are_named_in_words(self) -> None:
        goals = '<minimize output="cost" stat="cvar95"/><maximize output="share" stat="mean-2sd"/>'
        study = plant('<uq order="1"/>' + search(goals))
        self.open(study.replace('min="0" max="10"', 'min="0.1" max="10" scale="log"'))
        labels = ["mean of the worst 5% of cost (EUR/MWh)", "mean - 2 sd of share"]
        self.assertEqual(self.page.texts("#front .axis-label")[:2], labels)

    def test_failures_are_drawn_beside_choices_with_any_punctuation(self) -> None:
        study = plant('<uq samples="80"/>', "true {{year}}").replace(
            "<variables>", '<variables><uncertain name="year" choices="dry; hot, wet; cold"/>'
        )
        self.open(study.replace("size / 12 + store / 20", "sqrt(price - 170)"))
        self.assertEqual(self.page.texts("#failures-x option")[0], "price (EUR/MWh)")
        prices = [float(row["price"]) for row in self.rows("failed_runs")]
        self.assertEqual(self.saved("failed-runs", 1, "failed"), prices)

    def test_names_stay_text(self) -> None:
        names = ["</script>", "a&b", "=1+1", "<img src=x onerror=alert(1)>", "{{data}}", "<!--"]
        choices = quoteattr(", ".join(names))
        self.open(f"""<study version="1" name={quoteattr(" ".join(names))}>
          <model type="command">
            <command>true</command>
            <output name="cost" unit={quoteattr(names[0])} expr="size"/>
            <output name="__proto__" unit="a&amp;b" expr="-size"/>
          </model>
          <variables>
            <design name="kind" choices={choices}/>
            <design name="size" min="0" max="1" unit="=1+1"/>
          </variables>
          {search('<minimize output="cost"/><minimize output="__proto__"/>', population=40)}
        </study>""")
        self.assertEqual(self.page.text("h1"), " ".join(names))
        self.assertEqual(self.page.texts("img"), [])
        self.assertEqual(self.page.texts("#front .axis-label")[0], "cost (</script>)")
        kinds = [row["kind"] for row in self.rows("pareto")]
        self.page.choose("#pick", str(kinds.index("'=1+1") + 1))
        self.assertEqual(self.page.text('#design tr[data-key="kind"] td'), "=1+1")
        saved = {row["kind"] for row in read_csv(self.page.save("size-1", "csv"))}
        self.assertEqual(saved, {*names, "'=1+1"} - {"=1+1"})

    def test_names_of_outputs_stay_text(self) -> None:
        study = plant("<uq/>").replace('"cost"', '"=1+1"').replace('"share"', '"&lt;/script>"')
        self.open(study.replace("size / 12 + store / 20", "capex"))
        self.assertEqual(self.page.texts("#output option"), ["=1+1", "</script>"])
        self.assert_bars("indices", self.rows("sobol", output="'=1+1"), "total")
        self.assertIn("'=1+1", self.page.save("density", "csv").read_text())
        for file in self.results.glob("*.csv"):
            self.assertNotRegex(file.read_text(), r'(?m)(^|,)"?=')


if __name__ == "__main__":
    ReportTest.ballast = Path(sys.argv.pop(1)).resolve()
    unittest.main()
