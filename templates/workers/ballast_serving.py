"""A server's side of the line to Ballast, which src/evaluate/served/server.h describes."""

from __future__ import annotations

import errno
import io
import json
import os
from collections.abc import Iterator
from typing import Any

FULL_DISK_EXIT = 74
DECODER = json.JSONDecoder()
ENCODER = json.JSONEncoder(allow_nan=False, check_circular=False, separators=(",", ":"))


class Line:
    """Takes over the standard input, and leaves an empty one in its place."""

    def __init__(self) -> None:
        self._descriptor = os.dup(0)
        nothing = os.open(os.devnull, os.O_RDONLY)
        os.dup2(nothing, 0)
        os.close(nothing)

    def say(self, words: str) -> None:
        os.write(self._descriptor, words.encode() + b"\n")

    def close(self) -> None:
        os.close(self._descriptor)

    def runs(self) -> Iterator[str]:
        """Says that the server is ready, and gives the folder of each run that is asked for."""
        self.say("ready")
        arrived = b""
        while piece := os.read(self._descriptor, 4096):
            arrived += piece
            if arrived.endswith(b"\0"):
                folder, arrived = os.path.normpath(os.fsdecode(arrived[:-1])), b""
                os.access(folder + "/ballast.served", os.F_OK)
                yield folder


# These two use no text streams. A fork copies each page of memory that it touches, and the layers
# of a stream are spread over many.
def read_json(path: str) -> Any:
    with io.FileIO(path) as file:
        return DECODER.raw_decode(file.readall().decode())[0]


def write_json(path: str, content: object) -> None:
    left = memoryview(ENCODER.encode(content).encode())
    with io.FileIO(path, "w") as file:
        while left:
            left = left[file.write(left) :]


def means_full_disk(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)


def state_reason(folder: str, reason: str) -> None:
    """Says in a line why the run in that folder has failed."""
    path = os.path.join(folder, "ballast.reason")
    with open(path, "w", encoding="utf-8", errors="replace") as file:
        file.write(" ".join(reason.split()))
