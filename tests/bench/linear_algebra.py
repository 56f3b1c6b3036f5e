"""Ballast's own matrix routines against Eigen's, compiled with the same flags."""

import json
import math
import subprocess

from _measure import BUILD


def main() -> None:
    lines = subprocess.check_output([BUILD / "bench/linear_algebra"], text=True).splitlines()
    print(f"{'problem':36} {'ours (ms)':>10} {'Eigen (ms)':>11} {'Eigen / ours':>13}")
    for row in map(json.loads, lines):
        if not math.isclose(row["ours"]["value"], row["eigen"]["value"], rel_tol=1e-6):
            raise SystemExit(f"the results differ: {row}")
        ours, eigen = (1000 * row[name]["seconds"] for name in ("ours", "eigen"))
        print(f"{row['problem']:36} {ours:10.1f} {eigen:11.1f} {eigen / ours:13.1f}")


if __name__ == "__main__":
    main()
