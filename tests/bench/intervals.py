"""How often stated 95% intervals hold the truth, on every problem and method of the tests."""

import re
import subprocess

from _measure import BUILD

if __name__ == "__main__":
    printed = subprocess.run(
        [
            BUILD / "tests/unit_analysis",
            "--gtest_filter=*Coverage*",
            "--gtest_also_run_disabled_tests",
        ],
        capture_output=True,
        text=True,
    ).stdout
    print("| Problem | Method | Means | Sds | Probabilities |\n" + "|---" * 5 + "|")
    for trial in re.findall(r"/(\w+?)_(\w+)\nof 200: (\d+) means, (\d+) sds, (\d+)", printed):
        missed = any(int(count) < 180 for count in trial[2:])
        print("|", " | ".join(trial), "| MISSED" if missed else "|")
