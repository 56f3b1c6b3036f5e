"""The program's commands, as functions."""

from __future__ import annotations

import contextlib
import os
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._program import call
from ._results import Result, read_table
from ._study_file import as_text

if TYPE_CHECKING:
    from pandas import DataFrame


def flags(settings: Mapping[str, Any] | None, options: Mapping[str, Any]) -> list[str]:
    """max_runs=50 becomes --max-runs=50, no_cache=True --no-cache, and a list a flag for each."""
    words = [f"--set={name}={as_text(value)}" for name, value in (settings or {}).items()]
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if value is not None and value is not False:
                words.append(flag if value is True else f"{flag}={as_text(value)}")
    return words


def as_argument(path: str | os.PathLike[str]) -> str:
    """A name that starts with a hyphen would be taken for a flag."""
    text = os.fspath(path)
    return os.path.join(os.curdir, text) if text.startswith("-") else text


@contextlib.contextmanager
def points_file(points: Any) -> Iterator[tuple[Path, Any]]:
    """Gives the points as a CSV file, and the index that their results should have."""
    if isinstance(points, (str, os.PathLike)):
        yield Path(points), None
        return
    import pandas

    table = pandas.DataFrame(points)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "points.csv")
        table.to_csv(file, index=False)
        yield file, table.index


def call_with_points(arguments: list[str], points: Any, quiet: bool) -> DataFrame:
    with points_file(points) as (file, index):
        table = read_table(call([*arguments, f"--points={file}"], quiet))
    return table if index is None else table.set_axis(index)


def run(
    study: str | os.PathLike[str] = "study.xml",
    *,
    jobs: int | None = None,
    set: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    quiet: bool = False,
    **options: Any,
) -> Result:
    """Runs a study, or resumes it, as `ballast run` does.

    `study` is the file or its folder, and `set` fixes variables. Any other flag of the command is a
    keyword too, as in `seed=2`, `max_runs=200` or `retry_failed=True`.
    """
    words = flags(set, {"jobs": jobs, "out": out, **options})
    printed = call(["run", as_argument(study), *words], quiet).decode(errors="replace")
    home = Path(study) if Path(study).is_dir() else Path(study).parent
    return Result(out or home / "results", printed.rpartition("\nResults: ")[0].rstrip())


def evaluate(
    study: str | os.PathLike[str],
    points: Any,
    *,
    jobs: int | None = None,
    set: Mapping[str, Any] | None = None,
    quiet: bool = False,
    **options: Any,
) -> DataFrame:
    """Runs the study's model at each point, as `ballast eval --points` does.

    `points` has a column for each variable to set: a pandas table, what makes one, or a CSV file.
    The result has the same rows, with the variables, the outputs and each run's `status`.
    """
    words = flags(set, {"jobs": jobs, **options})
    return call_with_points(["eval", as_argument(study), *words], points, quiet)


def predict(
    results: Result | str | os.PathLike[str],
    points: Any,
    *,
    jobs: int | None = None,
    quiet: bool = False,
) -> DataFrame:
    """Statistics and their standard errors at any designs, with no run, as `ballast predict` does.

    `results` is that of a finished surrogate study, or its folder.
    """
    folder = results.unchanged_folder() if isinstance(results, Result) else results
    words = flags(None, {"jobs": jobs})
    return call_with_points(["predict", as_argument(folder), *words], points, quiet)
