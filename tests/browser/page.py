"""Runs studies and opens their reports in headless Chromium."""

import csv
import json
import shutil
import subprocess
import time
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.select import Select

Rows = list[dict[str, str]]


def read_csv(path: Path) -> Rows:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def run_study(ballast: Path, folder: Path, study: str, *options: str, status: int = 0) -> Path:
    """Writes study.xml in the folder and runs it. Returns the results folder.

    The file `out` there has the study's standard output, and `pid` its process number.
    """
    (folder / "study.xml").write_text(study)
    launch = ["sh", "-c", 'echo $$ > pid; exec "$@" > out', "sh"]
    command = [*launch, str(ballast), "run", "study.xml", "--quiet", *options]
    ended = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if ended.returncode != status:
        raise AssertionError(f"ballast ended with {ended.returncode}:\n{ended.stderr}")
    return folder / "results"


class Browser:
    """Chromium with no way to the network: every host name fails to resolve."""

    def __init__(self) -> None:
        options = webdriver.ChromeOptions()
        for flag in (
            "--headless=new",
            "--no-sandbox",  # Chromium's sandbox cannot start as root in a container.
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--no-proxy-server",
        ):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        driver = shutil.which("chromedriver")
        if driver is None:
            raise RuntimeError("chromedriver is missing; `./dev test --all` installs it")
        self.driver = webdriver.Chrome(service=Service(driver), options=options)

    def open(self, results: Path, width: int = 1200) -> None:
        self.results = results
        self.resize(width)
        self.driver.get((results / "report.html").as_uri())

    def resize(self, width: int, height: int = 900) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def find(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector: str) -> list[str]:
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.driver.execute_script(script, selector)

    def text(self, selector: str) -> str:
        return self.texts(selector)[0]

    def choose(self, selector: str, value: str) -> None:
        Select(self.find(selector)).select_by_value(value)

    def save(self, figure: str, kind: str) -> Path:
        """Presses a figure's SVG or CSV button, and returns the file that it saves."""
        path = self.results.parent / f"{figure}.{kind}"
        path.unlink(missing_ok=True)
        behaviour = {"behavior": "allow", "downloadPath": str(path.parent)}
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
        self.find(f"#{figure} button:nth-child({1 if kind == 'svg' else 2})").click()
        deadline = time.monotonic() + 30
        while not (path.exists() and path.stat().st_size) and time.monotonic() < deadline:
            time.sleep(0.05)
        return path

    def console(self) -> list[str]:
        """What has been logged since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requests(self) -> list[str]:
        """The addresses that a report has asked for since the last call, besides its own."""
        events = (json.loads(e["message"])["message"] for e in self.driver.get_log("performance"))
        sent = (e["params"] for e in events if e["method"] == "Network.requestWillBeSent")
        urls = (each["request"]["url"] for each in sent if each["documentURL"].startswith("file:"))
        return [url for url in urls if not url.endswith("/report.html") and url != "data:,"]
