"""Timing and peak memory of a command."""

import os
import subprocess
import time
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / "build"
BALLAST = str(BUILD / "ballast")


def measure(command: list[str], folder: Path) -> tuple[float, float]:
    """Seconds, and the peak memory in MB of its largest process, or of this script if more."""
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def write_study(folder: Path, simulator: str, runs: int) -> None:
    """A Monte Carlo study of an sh script that is called as `sim IN OUT`."""
    (folder / "sim").write_text(f"#!/bin/sh\n{simulator}\n")
    (folder / "sim").chmod(0o755)
    (folder / "in.template").write_text("1 variables\n{{x}} x\n")
    (folder / "study.xml").write_text(f"""<study>
  <model type="command">
    <command>./sim in.txt out.txt</command>
    <input template="in.template" file="in.txt"/>
    <output name="y" file="out.txt" line="1"/>
  </model>
  <variables><uncertain name="x" distribution="uniform" min="0.5" max="1.5"/></variables>
  <uq method="monte-carlo" samples="{runs}"/>
</study>""")
