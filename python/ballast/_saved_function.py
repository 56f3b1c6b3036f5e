"""Saves a function, with all that it uses of a notebook, where a study can import it."""

from __future__ import annotations

import hashlib
import io
import os
import pickle
import sys
import sysconfig
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cloudpickle

from ._errors import InputError

LOADER = '''\
"""Written by ballast. It loads {name}(), which is saved beside it."""

import functools
import os
import pickle
import sys

_HERE = os.path.dirname(os.path.abspath(__file__))
sys.path[:0] = [os.path.normpath(os.path.join(_HERE, each)) for each in {folders!r}]
with open(os.path.join(_HERE, {saved!r}), "rb") as _file:
    _function = pickle.load(_file)


def _call(**arguments):
    try:
        return _function(**arguments)
    except FileNotFoundError as error:
        raise RuntimeError(f"{{error}}; each run has its own folder, so list it in files=[...]")


{name} = functools.wraps(_function)(_call)
'''


class Fingerprinter(cloudpickle.Pickler):  # type: ignore[misc]
    """Pickles without what differs from one start of Python to the next.

    That is the file and line of each cell, the order of sets, the random ids of classes, and which
    equal strings are one object. Otherwise a restarted notebook would repeat all its runs.
    """

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self._classes: list[type] = []

    def persistent_id(self, value: Any) -> Any:
        if type(value) is str:
            return value.encode(errors="surrogatepass")
        if type(value) in (set, frozenset):
            return sorted(map(fingerprint, value))
        if isinstance(value, types.CodeType):
            parts: tuple[str, ...] = (
                "co_code",
                "co_consts",
                "co_names",
                "co_varnames",
                "co_freevars",
                "co_argcount",
            )
            parts += ("co_posonlyargcount", "co_kwonlyargcount", "co_flags", "co_exceptiontable")
            return [getattr(value, part, None) for part in parts]
        if isinstance(value, type) and value.__module__ == "__main__":
            if value in self._classes:
                return [self._classes.index(value)]
            self._classes.append(value)
            passing = ("__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl")
            members = {name: each for name, each in vars(value).items() if name not in passing}
            return [value.__name__, value.__bases__, members]
        return None


def fingerprint(value: Any) -> str:
    pickled = io.BytesIO()
    Fingerprinter(pickled).dump(value)
    return hashlib.sha256(pickled.getvalue()).hexdigest()[:32]


def is_users(path: str) -> bool:
    """Whether it lies outside Python and its packages."""
    full = os.path.abspath(path)
    installed = (sysconfig.get_path("stdlib"), os.path.join(sys.base_prefix, "DLLs"))
    return not (
        "-packages" in full
        or full in (sys.prefix, sys.base_prefix, *installed)
        or any(full.startswith(folder + os.sep) for folder in installed)
    )


def from_folder(path: str | Path, folder: Path) -> str:
    """A relative path lets the notebook move together with its study."""
    try:
        return Path(os.path.relpath(os.path.realpath(path), folder.resolve())).as_posix()
    except ValueError:  # It is on another drive.
        return Path(path).absolute().as_posix()


def imported_files() -> list[str]:
    """The user's own modules, which a function may call."""
    files = (
        vars(module).get("__file__")
        for module in list(sys.modules.values())
        if isinstance(module, types.ModuleType) and module is not sys.modules["__main__"]
    )
    return sorted({file for file in files if file and is_users(file) and os.path.isfile(file)})


def save(function: Callable[..., Any], name: str, folder: Path) -> str:
    """Returns the file, in `folder`, from which the function can be imported by that name."""
    try:
        saved = folder / f"function-{fingerprint(function)}.pickle"
        # The same function may pickle to other bytes, which would look like a change.
        pickled = None if saved.exists() else cloudpickle.dumps(function)
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(
            f"{name}() cannot be sent to other processes ({error}); open files, connections and "
            "locks inside the function, not before it"
        ) from error
    if pickled is not None:
        partial = saved.with_suffix(".partial")
        partial.write_bytes(pickled)
        partial.replace(saved)
    own = [each for each in sys.path if is_users(each) and os.path.isdir(each or os.curdir)]
    folders = list(dict.fromkeys(from_folder(each or os.curdir, folder) for each in own))
    loader = LOADER.format(name=name, saved=saved.name, folders=folders)
    (folder / "ballast_model.py").write_bytes(loader.encode())
    return "ballast_model.py"
