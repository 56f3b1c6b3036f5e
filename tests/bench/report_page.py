"""Measures the size of report.html for large studies, and how long Chromium takes to draw it."""

import contextlib
import json
import os
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/browser"))

from page import Browser, run_study  # noqa: E402

SEARCH = """<optimize strategy="nested" population="{}" generations="{}">
  <minimize output="{output}" stat="mean"/><minimize output="{output}" stat="sd"/></optimize>"""
STUDIES = {
    "truss, robust front": (
        "uncertainty",
        "<uq/>" + SEARCH.format(100, 25, output="displacement"),
    ),
    "community, robust front, 36 inputs": (
        "community",
        '<uq order="1"/>' + SEARCH.format(100, 14, output="lcoe"),
    ),
    "truss, Monte Carlo": ("uncertainty", '<uq method="monte-carlo" samples="100000"/>'),
}

# Two frames after the scripts have run, the page is on the screen.
AFTER_PAINT = """const done = arguments[0];
  requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now() / 1000)));"""


def with_methods(example: str, methods: str) -> str:
    study = ET.parse(ROOT / "examples" / example / "study.xml").getroot()
    study[2:] = ET.fromstring(f"<methods>{methods}</methods>")[:]
    return ET.tostring(study, encoding="unicode")


def processor_seconds(browser: Browser) -> float:
    """What all of Chromium's processes have used so far. Other work on the machine is not in it."""
    waiting = [browser.driver.service.process.pid]
    ticks = 0
    while waiting:
        process = Path(f"/proc/{waiting.pop()}")
        with contextlib.suppress(OSError):  # It may have ended.
            ticks += sum(map(int, (process / "stat").read_text().rsplit(")")[-1].split()[11:15]))
            for children in process.glob("task/*/children"):
                waiting += children.read_text().split()
    return ticks / os.sysconf("SC_CLK_TCK")


def main() -> None:
    browser = Browser()
    try:
        with tempfile.TemporaryDirectory() as folder:  # The first page pays for Chromium's start.
            small = with_methods("uncertainty", "<uq/>")
            browser.open(run_study(ROOT / "build/ballast", Path(folder), small))
        for name, (example, methods) in STUDIES.items():
            with tempfile.TemporaryDirectory() as folder:
                study = with_methods(example, methods)
                results = run_study(ROOT / "build/ballast", Path(folder), study, "--no-cache")
                summary = json.loads((results / "summary.json").read_text())
                browser.driver.get("about:blank")
                before = processor_seconds(browser)
                browser.open(results)
                seconds = browser.driver.execute_async_script(AFTER_PAINT)
                designs = summary.get("front", {}).get("designs", 1)
                print(
                    f"{name}: {summary['evaluations']['total']} runs, {designs} designs, "
                    f"{(results / 'report.html').stat().st_size / 1e6:.2f} MB, {seconds:.2f} s, "
                    f"{processor_seconds(browser) - before:.2f} s of processor time"
                )
                if errors := browser.console():
                    sys.exit("\n".join(errors))
    finally:
        browser.driver.quit()


if __name__ == "__main__":
    main()
