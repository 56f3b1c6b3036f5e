"""What a run costs beyond the simulator: Ballast, Dakota's fork interface and xargs, at 2 jobs."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from _measure import BALLAST, measure, write_study

RUNS = 3000
ROUNDS = 5
SIMULATOR = '{ read -r _; read -r x _; } < "$1"; echo "$x" > "$2"'
DAKOTA_INPUT = f"""method sampling sample_type random samples {RUNS} seed 1 output silent
variables uniform_uncertain 1 lower_bounds 0.5 upper_bounds 1.5 descriptors 'x'
interface analysis_drivers '%s' fork parameters_file 'in.txt' results_file 'out.txt'
  work_directory named 'work' directory_tag asynchronous evaluation_concurrency 2
responses response_functions 1 no_gradients no_hessians
"""


def main(folder: Path) -> None:
    write_study(folder, SIMULATOR, RUNS)
    (folder / "dakota.in").write_text(DAKOTA_INPUT % (folder / "sim"))
    # xargs gets its inputs ready made, in one folder, and nobody reads its outputs.
    (folder / "inputs").mkdir()
    for run in range(RUNS):
        (folder / f"inputs/{run}").write_text(f"1 variables\n{run} x\n")
    (folder / "list").write_text("".join(f"inputs/{i} outputs/{i}\n" for i in range(RUNS)))
    commands = {
        "xargs -P2": ["xargs", "-P2", "-n2", "-a", "list", "./sim"],
        "Dakota": [str(Path(sys.executable).parent / "dakota"), "dakota.in"],
        "Ballast": [BALLAST, "run", "--quiet", "--jobs", "2"],
    }
    seconds: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(ROUNDS):
        for used in (".ballast", "outputs"):
            shutil.rmtree(folder / used, ignore_errors=True)
        (folder / "outputs").mkdir()
        for name, command in commands.items():
            seconds[name].append(measure(command, folder)[0])
    floor = statistics.median(seconds["xargs -P2"])
    print(f"{RUNS} runs, the median of {ROUNDS} rounds")
    for name, times in seconds.items():
        median = statistics.median(times)
        print(f"  {name:10} {median:6.2f} s  {median / floor:5.2f} times xargs")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
