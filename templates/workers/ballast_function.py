"""Calls a user's function: ballast_function.py STUDY_FOLDER FILE FUNCTION [OPTION...]

With no option it makes the one run in the current folder.

--serve       Imports the file once, and makes each run in a forked copy of this process.
--no-fork     Serves one run only, in this process.
--signature   Writes the function's parameters, and calls nothing.
"""

from __future__ import annotations

import ast
import contextlib
import faulthandler
import gc
import importlib
import importlib.machinery
import importlib.util
import inspect
import os
import random
import signal
import stat
import sys
import threading
import traceback
from collections.abc import Callable
from typing import Any, NoReturn

from ballast_serving import (
    FULL_DISK_EXIT,
    Line,
    means_full_disk,
    read_json,
    state_reason,
    write_json,
)
from ballast_values import entries_of

HERE = os.path.dirname(os.path.abspath(__file__))
VALUES = "ballast.values.json"


class Refusal(Exception):
    """A fault that needs no traceback."""


def relative(path: str, folder: str) -> str:
    try:
        return os.path.relpath(path, folder).replace(os.sep, "/")
    except ValueError:  # It is on another drive.
        return path


class Model:
    """The user's function, and how to speak of what goes wrong in it."""

    def __init__(self, study_folder: str, file: str, name: str) -> None:
        self.study_folder = os.path.normpath(study_folder)
        self.file = os.path.normpath(file)
        self.name = name
        self.warning = ""
        self.function: Callable[..., Any] = dict

    def shown(self, path: str) -> str:
        return relative(path, self.study_folder)

    def load(self) -> None:
        """Imports the file as Python would in the study's folder, but not as __main__."""
        os.chdir(self.study_folder)
        sys.argv = [self.file]
        # Python trusts a compiled file while its source keeps the same size and second.
        sys.dont_write_bytecode = True
        folder, name = os.path.split(os.path.splitext(self.file)[0])
        sys.path[:] = [folder, *(path for path in sys.path if path != HERE), HERE]
        while os.path.exists(os.path.join(folder, "__init__.py")):
            folder, package = os.path.split(folder)
            name = f"{package}.{name}"
        if folder != os.path.dirname(self.file):
            sys.path.insert(0, folder)
            module = importlib.import_module(name)
        else:
            name = "model_" + name if name in sys.modules else name
            loader = importlib.machinery.SourceFileLoader(name, self.file)
            spec = importlib.util.spec_from_file_location(name, self.file, loader=loader)
            assert spec
            module = sys.modules[name] = importlib.util.module_from_spec(spec)
            loader.exec_module(module)
        if not callable(getattr(module, self.name, None)):
            known = [name for name, value in vars(module).items() if inspect.isfunction(value)]
            self.refuse_name(known)
        self.function = getattr(module, self.name)

    def refuse_name(self, known: list[str]) -> NoReturn:
        others = f"; it has {', '.join(known[:12])}" if known else ""
        raise Refusal(f'{self.shown(self.file)} has no function named "{self.name}"{others}')

    def call(self) -> None:
        arguments = read_json("ballast.arguments.json")["arguments"]
        folder = os.getcwd()
        result = self.function(**arguments)
        entries = entries_of(result)
        if entries is None:
            kind = "None" if result is None else f"a value of type {type(result).__name__}"
            raise Refusal(
                f'{self.name}() returned {kind}; it must return a dict, such as {{"cost": cost}}'
            )
        write_json(f"{folder}/{VALUES}", {"values": entries, "warning": self.warning})

    def attempt(self, action: Callable[[], None], folder: str) -> int:
        """Returns the exit code, and leaves the reason for a failure in the folder."""
        try:
            action()
        except Refusal as refusal:
            state_reason(folder, str(refusal))
        except BaseException as error:
            if means_full_disk(error):
                return FULL_DISK_EXIT
            frames = error.__traceback__
            while frames and self.is_ours(frames.tb_frame.f_code.co_filename):
                frames = frames.tb_next
            traceback.print_exception(type(error), error, frames)
            state_reason(folder, self.describe(error).replace(folder + os.sep, ""))
        else:
            return 0
        return 1

    def is_ours(self, file: str) -> bool:
        return os.path.basename(file).startswith("ballast_") and file != self.file or "<" in file

    def describe(self, error: BaseException) -> str:
        place = self.shown(self.file)
        own = (self.study_folder + os.sep, os.path.dirname(self.file) + os.sep)
        for frame in traceback.extract_tb(error.__traceback__):
            file = frame.filename
            if file.startswith(own) and "-packages" not in file and not self.is_ours(file):
                place = f"{self.shown(file)}:{frame.lineno}"
        said = str(error)[:300]
        if isinstance(error, SyntaxError) and error.filename:
            place, said = f"{self.shown(error.filename)}:{error.lineno}", error.msg
        return f"{place}: {type(error).__name__}{': ' if said else ''}{said}{self.advice(error)}"

    def advice(self, error: BaseException) -> str:
        if isinstance(error, ModuleNotFoundError):
            return f'; install it for {sys.executable}, or name another with python="..."'
        if isinstance(error, SystemExit) and self.function is dict:
            return '; keep what a script does under `if __name__ == "__main__":`'
        if isinstance(error, TypeError) and "interpreted as an integer" in str(error):
            return '; a variable with type="integer" arrives as an int'
        if isinstance(error, FileNotFoundError) and isinstance(error.filename, str):
            name = relative(error.filename, os.curdir)
            if os.path.exists(os.path.join(self.study_folder, name)):
                return f'; each run has its own folder, so add <copy from="{name}" to="{name}"/>'
        return ""

    def plain_definition(self) -> ast.FunctionDef | None:
        """The function's `def`, if nothing in the file can put another in its place."""
        with open(self.file, "rb") as file:
            tree = ast.parse(file.read(), self.file)
        definitions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
        bindings = [node for node in ast.walk(tree) if self.binds_name(node)]
        if not bindings:
            self.refuse_name([node.name for node in definitions])
        for node in definitions:
            if bindings == [node] and not node.decorator_list:
                return node
        return None

    def binds_name(self, node: ast.AST) -> bool:
        if isinstance(node, ast.Name):
            return node.id == self.name and isinstance(node.ctx, ast.Store)
        if isinstance(node, ast.alias):
            return (node.asname or node.name) in (self.name, "*")
        return getattr(node, "name", None) == self.name

    def signature(self) -> dict[str, Any]:
        """An import may take seconds, so the source is read where that is enough."""
        if definition := self.plain_definition():
            given = definition.args
            first = [each.arg for each in given.posonlyargs + given.args]
            needed = first[: len(first) - len(given.defaults)]
            needed += [each.arg for each, d in zip(given.kwonlyargs, given.kw_defaults) if not d]
            names = [each.arg for each in given.args + given.kwonlyargs]
            return {"names": names, "needed": needed, "takes_all": given.kwarg is not None}
        self.load()
        every = inspect.signature(self.function).parameters.values()
        single = [
            each for each in every if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
        ]
        return {
            "names": [each.name for each in single if each.kind != each.POSITIONAL_ONLY],
            "needed": [each.name for each in single if each.default is each.empty],
            "takes_all": any(each.kind == each.VAR_KEYWORD for each in every),
        }


class AfterImport:
    """What a fork does not give each run afresh, as it was just after the import."""

    def __init__(self) -> None:
        # Python seeds it anew in a fork, which would undo a random.seed() at the top of the file.
        self._random = random.getstate()
        # Forks share the position in each open file.
        self._positions = {}
        for name in os.listdir("/dev/fd") if os.path.isdir("/dev/fd") else []:
            with contextlib.suppress(OSError):
                if int(name) > 2 and stat.S_ISREG(os.fstat(int(name)).st_mode):
                    self._positions[int(name)] = os.lseek(int(name), 0, os.SEEK_CUR)

    def restore(self) -> None:
        random.setstate(self._random)
        for descriptor, position in self._positions.items():
            os.lseek(descriptor, position, os.SEEK_SET)


def find_flush() -> Callable[[], None]:
    """Empties the buffers of Python's streams, and of those that compiled libraries print to."""
    flush_c = None
    with contextlib.suppress(ImportError, OSError, TypeError):
        flush_c = (
            importlib.import_module("ctypes").CDLL("ucrtbase" if os.name == "nt" else None).fflush
        )

    def flush() -> None:
        for stream in (sys.stdout, sys.stderr):
            if not getattr(stream, "closed", True):
                stream.flush()
        if flush_c:
            flush_c(None)

    return flush


def run_and_exit(model: Model, folder: str, flush: Callable[[], None]) -> NoReturn:
    code = 1
    try:
        os.chdir(folder)
        os.environ["PWD"] = os.environ["BALLAST_RUN"] = folder
        for descriptor, name in ((1, "ballast.stdout"), (2, "ballast.stderr")):
            opened = os.open(name, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
            os.dup2(opened, descriptor)
            os.close(opened)
        code = model.attempt(model.call, folder)
        flush()
    except OSError as error:
        code = FULL_DISK_EXIT if means_full_disk(error) else 1
    finally:
        os._exit(code)


def follow(child: int, line: Line) -> int:
    """Tells Ballast of a run's process until it ends, and returns its status."""
    line.say(f"started {child}")
    while True:
        status = os.waitpid(child, os.WUNTRACED | os.WCONTINUED)[1]
        if os.WIFEXITED(status) or os.WIFSIGNALED(status):
            break
        line.say("stopped" if os.WIFSTOPPED(status) else "continued")
    # A watcher takes any kill for a part of the run, so none is sent unless something is left.
    with contextlib.suppress(OSError):
        os.killpg(child, 0)
        os.killpg(child, signal.SIGKILL)
    return status


def can_fork(model: Model) -> bool:
    """A fork has none of the threads, so a run that gave one of them work would wait for ever."""
    if not hasattr(os, "fork"):
        return False
    threads = [each for each in threading.enumerate() if "tqdm" not in type(each).__module__]
    if len(threads) > 1:
        model.warning = (
            f"importing {model.shown(model.file)} starts threads, so each run has to import it "
            "again; start them inside the function, which is faster"
        )
    return len(threads) == 1


def serve(model: Model, line: Line, may_fork: bool) -> None:
    flush = find_flush()
    flush()
    may_fork = may_fork and can_fork(model)
    imported = AfterImport()
    # The collector would touch every object, and so have each fork copy the memory that holds it.
    gc.freeze()
    for folder in line.runs():
        if not may_fork:
            run_and_exit(model, folder, flush)
        child = os.fork()
        if child == 0:
            os.setsid()
            line.close()
            imported.restore()
            run_and_exit(model, folder, flush)
        status = follow(child, line)
        if os.WIFSIGNALED(status):
            line.say(f"signal {os.WTERMSIG(status)}")
        elif status == 0 and not os.access(f"{folder}/{VALUES}", os.F_OK):
            state_reason(folder, f"{model.name}() ended its process without returning")
            line.say("exit 1")
        else:
            line.say(f"exit {os.WEXITSTATUS(status)}")


def main() -> int:
    model = Model(*sys.argv[1:4])
    options = sys.argv[4:]
    folder = os.getcwd()
    faulthandler.enable()
    if "--signature" in options:
        target = os.path.join(folder, VALUES)
        return model.attempt(lambda: write_json(target, model.signature()), folder)
    line = Line() if "--serve" in options else None
    if code := model.attempt(model.load, folder):
        return code
    if line:
        serve(model, line, "--no-fork" not in options)
        return 0
    os.chdir(folder)
    return model.attempt(model.call, folder)


if __name__ == "__main__":
    outcome = main()
    find_flush()()
    os._exit(outcome)  # Threads that the import has started must not keep the process alive.
