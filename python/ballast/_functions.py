"""Studies of a Python function, with no study file to write."""

from __future__ import annotations

import keyword
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ._commands import run
from ._errors import InputError
from ._results import Result
from ._study_file import (
    Attributes,
    Objectives,
    Variable,
    add,
    add_variables,
    as_list,
    objectives_of,
)

MARK = " Written by the ballast package, which replaces it at each call. "


class FunctionStudy:
    """A study in a folder of its own, around a saved copy of the function."""

    def __init__(self, function: Callable[..., Any], folder: str | os.PathLike[str] | None) -> None:
        if not callable(function):
            raise InputError(
                f"{function!r} is not a function; pass the function without calling it"
            )
        name = getattr(function, "__name__", "")
        is_usable = name.isidentifier() and not keyword.iskeyword(name) and name[0] != "_"
        self._function = function
        self._name = name if is_usable else "model"
        self._folder = Path(folder or f"{self._name}-study")
        self._file = self._folder / "study.xml"
        self.root = ElementTree.Element("study", version="1", name=self._name)
        self.root.append(ElementTree.Comment(MARK))
        if self._file.exists() and MARK.encode() not in self._file.read_bytes():
            raise InputError(
                f'{self._file} would be replaced; name another folder with folder="..."'
            )

    def add_model(self, outputs: list[str], files: Iterable[str], others: Attributes) -> None:
        # It imports cloudpickle, which the command line does not need.
        from ._saved_function import from_folder, imported_files, save

        if not outputs:
            raise InputError('name an output, as in minimize="cost" or outputs="cost"')
        self._folder.mkdir(parents=True, exist_ok=True)
        file = save(self._function, self._name, self._folder)
        own = {"type": "python", "file": file, "function": self._name, "python": sys.executable}
        model = add(self.root, "model", {**own, **others})
        for name in dict.fromkeys(outputs):
            add(model, "output", {"name": name})
        for name in files:
            add(model, "link", {"from": from_folder(name, self._folder), "to": name})
        # Only on Linux does Ballast see which modules a run imports.
        for module in imported_files() if sys.platform == "win32" else []:
            add(model, "depends", {"on": from_folder(module, self._folder)})

    def run(self, options: Mapping[str, Any]) -> Result:
        ElementTree.indent(self.root)
        self._file.write_bytes(ElementTree.tostring(self.root, encoding="utf-8") + b"\n")
        return run(self._file, **options)


def optimize(
    function: Callable[..., Any],
    *,
    design: Mapping[str, Variable],
    uncertain: Mapping[str, Variable] | None = None,
    fixed: Mapping[str, Any] | None = None,
    minimize: Objectives = (),
    maximize: Objectives = (),
    constraints: Iterable[Attributes] = (),
    outputs: str | Iterable[str] = (),
    files: str | Iterable[str] = (),
    model: Attributes | None = None,
    uq: Attributes | None = None,
    search: Attributes | None = None,
    folder: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Result:
    """Finds the best designs for a function, and with `uncertain` inputs the robust ones.

    The function takes the variables as keywords. It returns a dict of outputs.

    design, uncertain: By name, a range `(min, max)`, a list of choices, a distribution such as
        `ballast.normal(4000, 300)`, or a dict of the attributes that a study file would give.
    minimize, maximize: Outputs, or for each its statistics, as in `{"cost": ["mean", "sd"]}`.
    constraints: Such as `[{"output": "peak", "max": 5, "probability": 0.95}]`.
    outputs: Further ones to report.
    files: Those that the function opens by a relative name.
    model, uq, search: Attributes of <model>, <uq> and <optimize>, such as `{"timeout": "10min"}`.
    folder: For the study, its cache and its results; by default NAME-study, after the function.
    options: As for `run`, such as `jobs` and `max_runs`.
    """
    aims = [("minimize", each) for each in objectives_of(minimize)]
    aims += [("maximize", each) for each in objectives_of(maximize)]
    aims += [("constraint", each) for each in constraints]
    named = [each["output"] for _, each in aims if "output" in each]
    study = FunctionStudy(function, folder)
    study.add_model(named + as_list(outputs), as_list(files), model or {})
    add_variables(study.root, design, uncertain or {}, fixed or {})
    if uncertain or uq:
        add(study.root, "uq", uq or {})
    section = add(study.root, "optimize", search or {})
    for tag, attributes in aims:
        add(section, tag, attributes)
    return study.run(options)


def quantify(
    function: Callable[..., Any],
    *,
    uncertain: Mapping[str, Variable],
    outputs: str | Iterable[str],
    fixed: Mapping[str, Any] | None = None,
    files: str | Iterable[str] = (),
    model: Attributes | None = None,
    uq: Attributes | None = None,
    folder: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Result:
    """How a function's outputs vary, and which inputs matter. See `optimize` for the arguments."""
    study = FunctionStudy(function, folder)
    study.add_model(as_list(outputs), as_list(files), model or {})
    add_variables(study.root, {}, uncertain, fixed or {})
    add(study.root, "uq", uq or {})
    return study.run(options)
