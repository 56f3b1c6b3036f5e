"""Starts the program, and follows it to its end."""

from __future__ import annotations

import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
import warnings
from pathlib import Path
from typing import IO, Any

from ._errors import BallastWarning, error_of
from ._progress import Progress

PACKAGE = Path(__file__).parent


def program() -> Path:
    """The `ballast` program that came with this package."""
    return PACKAGE / "bin" / ("ballast.exe" if sys.platform == "win32" else "ballast")


def environment() -> dict[str, str]:
    """A study's Python is then this one, although a notebook's environment is seldom activated."""
    folders = [os.path.dirname(sys.executable), os.environ.get("PATH", os.defpath)]
    return {**os.environ, "PATH": os.pathsep.join(folders)}


def start(arguments: list[str], output: IO[bytes]) -> subprocess.Popen[bytes]:
    # Ctrl-C must reach Python alone, which passes it on once.
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    return subprocess.Popen(
        [str(program()), "--driven", *arguments],
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.PIPE,
        env=environment(),
        **apart,
    )


def read_events(stream: IO[bytes], events: queue.SimpleQueue[tuple[str, str]]) -> None:
    for line in stream:
        try:
            events.put(json.loads(line).popitem())
        except (ValueError, AttributeError, KeyError):
            events.put(("message", line.decode(errors="replace").rstrip()))
    events.put(("end", ""))


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, BallastWarning, stacklevel=level)


def call(arguments: list[str], quiet: bool = False) -> bytes:
    """Returns what the program printed. At an interrupt, it ends its runs and saves the rest."""
    progress = Progress(quiet)
    events: queue.SimpleQueue[tuple[str, str]] = queue.SimpleQueue()
    messages: list[str] = []
    with tempfile.TemporaryFile() as output:
        process = start(arguments, output)
        assert process.stdin and process.stderr
        reader = threading.Thread(target=read_events, args=(process.stderr, events), daemon=True)
        try:
            reader.start()
            kind = ""
            while kind != "end":
                try:
                    # On Windows, a wait with no limit cannot be interrupted.
                    kind, text = events.get(timeout=0.2)
                except queue.Empty:
                    continue
                # The last message of a failure is its error, so each waits for the next event.
                if messages and kind != "end" and text:
                    progress.say(messages.pop())
                if kind == "message":
                    messages.append(text)
                elif kind == "warning":
                    progress.show("")
                    warn(text)
                elif kind == "status":
                    progress.show(text)
            process.wait()
        finally:
            process.stdin.close()
            process.wait()
            reader.join()
            process.stderr.close()
            progress.show("")
        if process.returncode != 0:
            raise error_of(process.returncode, "".join(messages).strip())
        for message in messages:
            progress.say(message)
        output.seek(0)
        return output.read()
