"""The status line, in a notebook, a terminal or a log."""

from __future__ import annotations

import shutil
import sys
import time
from typing import Any

SECONDS_BETWEEN_LOG_LINES = 30


def notebook_display() -> Any:
    """IPython's `display`, if this is a notebook's kernel."""
    ipython = sys.modules.get("IPython")
    if ipython is None or not hasattr(ipython.get_ipython(), "kernel"):
        return None
    return ipython.display.display


class Progress:
    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self._display = notebook_display()
        self._handle: Any = None
        self._shown = ""
        self._logged_at = time.monotonic()

    def show(self, status: str) -> None:
        """Replaces the status line. An empty one removes it."""
        if self._quiet or status == self._shown:
            return
        if self._display:
            content = {"text/plain": status}
            if self._handle:
                self._handle.update(content, raw=True)
            else:
                self._handle = self._display(content, raw=True, display_id=True)
        elif sys.stderr.isatty():
            width = shutil.get_terminal_size().columns - 1
            line = status.ljust(len(self._shown))[:width]
            print(f"\r{line}\r", end="", file=sys.stderr, flush=True)
        elif status and time.monotonic() - self._logged_at > SECONDS_BETWEEN_LOG_LINES:
            self._logged_at = time.monotonic()
            print(status, file=sys.stderr)
        self._shown = status

    def say(self, message: str) -> None:
        self.show("")
        if not self._quiet:
            # A notebook paints standard error red.
            print(message.rstrip(), file=sys.stdout if self._display else sys.stderr)
