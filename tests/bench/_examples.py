"""Runs the studies of examples/ with changes, for the comparisons with the papers.

Brussels is RHEIA's year in ../shared/data where that is present, and the generated one otherwise.
"""

import csv
import json
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared/data"
BRUSSELS = {"weather": "weather/brussels.csv", "load": "load/brussels-dwelling.csv"}

Row = dict[str, Any]


def number(cell: str) -> Any:
    try:
        return float(cell)
    except ValueError:
        return cell


@dataclass(frozen=True)
class Results:
    summary: Row
    front: list[Row] = field(default_factory=list)

    def lowest(self, column: str) -> Row:
        return min(self.front, key=lambda design: design[column])

    def reference(self) -> Row:
        return dict(self.summary["front"]["references"][0]["values"])


@dataclass(frozen=True)
class Study:
    folder: Path
    text: str

    @staticmethod
    def of(example: str) -> "Study":
        path = ROOT / "examples" / example
        study = Study(path.parent, path.read_text())
        if not (DATA.exists() and example.startswith(("community", "heat-pump"))):
            return study
        return study.files({name: DATA / file for name, file in BRUSSELS.items()})

    def sub(self, pattern: str, new: str) -> "Study":
        text, found = re.subn(pattern, new, self.text, count=1, flags=re.DOTALL)
        if not found:
            raise SystemExit(f"{self.folder}: nothing matches {pattern}")
        return replace(self, text=text)

    def files(self, paths: dict[str, Path]) -> "Study":
        study = self
        for name, path in paths.items():
            study = study.sub(rf'(<file name="{name}"[^>]*>)|$', "")
            study = study.sub("</model>", f'<file name="{name}" path="{path}"/></model>')
        return study

    def declare(self, name: str, element: str) -> "Study":
        """Puts the element in the place of the variable of that name, if there is one."""
        old = rf'<(fixed|uncertain|derived|design) name="{name}"[^>]*/>|(?=</variables>)'
        return self.sub(old, element)

    def at(self, **values: Any) -> "Study":
        """A design keeps its range and its tolerance; anything else is fixed."""
        study = self
        for name, value in values.items():
            if f'<design name="{name}"' in study.text:
                study = study.sub(rf'(<design name="{name}"[^>]*?\svalue=")[^"]*', rf"\g<1>{value}")
            else:
                study = study.declare(name, f'<fixed name="{name}" value="{value}"/>')
        return study

    def uq(self, attributes: str) -> "Study":
        return self.sub(r"<uq[^>]*/>|(?=<optimize|</study>)", f"<uq {attributes}/>")

    def search(self, attributes: str) -> "Study":
        return self.sub(r"<optimize[^>]*>", f"<optimize {attributes}>")

    def ballast(self, command: str, *flags: str) -> tuple[str, Results | None]:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for table in self.folder.glob("*.csv"):
                shutil.copy(table, folder)
            (folder / "study.xml").write_text(self.text)
            words = [str(ROOT / "build/ballast"), command, name, "--no-cache", *flags]
            ended = subprocess.run(words, capture_output=True, text=True)
            if ended.returncode != 0:
                raise SystemExit(ended.stderr)
            if command != "run":
                return ended.stdout, None
            pareto = folder / "results/pareto.csv"
            rows = csv.DictReader(pareto.read_text().splitlines() if pareto.exists() else [])
            summary = json.loads((folder / "results/summary.json").read_text())
            return "", Results(summary, [{k: number(v) for k, v in row.items()} for row in rows])

    def run(self) -> Results:
        results = self.ballast("run", "--quiet")[1]
        assert results
        return results

    def statistics(self) -> Row:
        """Of each output, at the design that `at` has set."""
        return dict(self.sub(r"<optimize.*</optimize>|$", "").run().summary["outputs"])

    def nominal(self) -> Row:
        return dict(json.loads(self.ballast("eval", "--json")[0]))


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")


def row(*cells: Any) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
