"""Time and memory for a large table that a simulator writes, against pandas, and for catalogues."""

import statistics
import sys
import tempfile
from pathlib import Path

from _measure import BALLAST, measure

COLUMNS = 20
PANDAS = "import pandas; pandas.read_csv('big.csv').sum()"


def median_of(command: list[str], folder: Path) -> tuple[float, float]:
    seconds, megabytes = zip(*(measure(command, folder) for _ in range(5)), strict=True)
    return statistics.median(seconds), max(megabytes)


def evaluate(folder: Path, model: str, variables: str = "") -> tuple[float, float]:
    (folder / "study.xml").write_text(
        f'<study><model type="command">{model}</model><variables>{variables}</variables></study>'
    )
    return median_of([BALLAST, "eval", "--no-cache"], folder)


def outputs(folder: Path, kind: str, cell: str, rows: int) -> None:
    with (folder / "big.csv").open("w") as file:
        print("hour", *(f"c{k}" for k in range(COLUMNS)), sep=",", file=file)
        for row in range(rows):
            print(row, *[cell.format(row * 0.37 % 9)] * COLUMNS, sep=",", file=file)
    size = (folder / "big.csv").stat().st_size / 1e6
    peer, peer_memory = median_of([sys.executable, "-c", PANDAS], folder)
    for count in (1, COLUMNS):
        sums = "".join(f'<output name="y{k}" column="c{k}" reduce="sum"/>' for k in range(count))
        seconds, memory = evaluate(folder, f"<command>cat big.csv</command>{sums}")
        print(
            f"| {kind}, {size:.0f} MB | {count} | {seconds:.2f} | {seconds / peer:.2f} "
            f"| {memory / size:.1f} | {peer_memory / size:.1f} |"
        )


def catalogue(folder: Path, rows: int) -> float:
    (folder / "c.csv").write_text("name,v\n" + "".join(f"p{k},{k}\n" for k in range(rows)))
    model = '<command>echo y {{v}}</command><output name="y" label="y"/>'
    return evaluate(folder, model, '<design name="c" catalogue="c.csv"/>')[0]


if __name__ == "__main__":
    print("| File | Outputs | Seconds | Times pandas | Memory over size | pandas's |")
    print("|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as name:
        outputs(Path(name), "Six decimals", "{:.6f}", 500_000)
        outputs(Path(name), "One digit", "{:.0f}", 1_000_000)
        small, large = (catalogue(Path(name), rows) for rows in (100_000, 400_000))
        print(f"Catalogues of 100,000 and 400,000 rows: {small:.2f} and {large:.2f} s")
