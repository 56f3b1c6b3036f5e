"""A results folder, as Python objects."""

from __future__ import annotations

import html
import io
import json
import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame


def read_table(csv: bytes) -> DataFrame:
    import pandas  # It takes a second, which the command line must not pay.

    if not csv:
        return pandas.DataFrame()
    # A choice may be called None or NA, and pandas' own parser of numbers loses the last digit.
    return pandas.read_csv(
        io.BytesIO(csv), keep_default_na=False, na_values=[""], float_precision="round_trip"
    )


class Result:
    """What a study has found. In a notebook it shows as the report.

    The files are read at once, so a later study in the same folder does not change it.
    """

    def __init__(self, folder: str | os.PathLike[str], answer: str = "") -> None:
        self.folder = Path(folder).absolute()
        #: What the program prints at the end of the study.
        self.answer = answer
        #: The contents of summary.json.
        self.summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_bytes())
        self._tables = {path.stem: path.read_bytes() for path in self.folder.glob("*.csv")}
        self._report = self.report.read_text(encoding="utf-8") if self.report.exists() else None

    @property
    def report(self) -> Path:
        """The report's page, for a browser."""
        return self.folder / "report.html"

    def unchanged_folder(self) -> Path:
        """The folder. Raises InputError if a study with other results has written there since."""
        pareto = self.folder / "pareto.csv"
        if (pareto.read_bytes() if pareto.exists() else None) != self._tables.get("pareto"):
            raise InputError(
                f"{self.folder} now holds a later study's results; run this one again, which "
                'takes its runs from the cache, and keep the two apart with out="..."'
            )
        return self.folder

    def table(self, name: str) -> DataFrame:
        """Any table that the study wrote, such as "history" for history.csv."""
        stem = name.removesuffix(".csv")
        if stem not in self._tables:
            raise KeyError(
                f"the study wrote no {stem}.csv; it has {', '.join(sorted(self._tables))}"
            )
        return read_table(self._tables[stem])

    @cached_property
    def pareto(self) -> DataFrame:
        """A row for each design of the front. Empty if the study did not optimise."""
        return read_table(self._tables.get("pareto", b""))

    @cached_property
    def sobol(self) -> DataFrame:
        """Sobol' indices by design, output and input. Empty if the study has none."""
        return read_table(self._tables.get("sobol", b""))

    @cached_property
    def evaluations(self) -> DataFrame:
        """A row for each run. A nested study of a built-in model needs `evaluations=True`."""
        return read_table(self._tables.get("evaluations", b""))

    def __repr__(self) -> str:
        return self.answer or f"Result({str(self.folder)!r})"

    def _repr_html_(self) -> str | None:
        if self._report is None:
            return None
        # The frame keeps the page's styles and scripts apart from the notebook's.
        return (
            f'<iframe srcdoc="{html.escape(self._report)}" sandbox="allow-scripts allow-downloads" '
            'title="Report" style="width: 100%; height: 800px; border: 0"></iframe>'
        )
