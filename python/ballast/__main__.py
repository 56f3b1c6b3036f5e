"""The `ballast` command, which hands over to the program in this package."""

import os
import signal
import subprocess
import sys

from ._program import program


def main() -> int:
    words = [str(program()), *sys.argv[1:]]
    if sys.platform == "win32":
        # No process can replace another here. Ctrl-C reaches the program too, which ends by itself.
        signal.signal(signal.SIGINT, lambda *_: None)
        return subprocess.call(words)
    # Python ignores these, and the program and its runs would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(words[0], words)


if __name__ == "__main__":
    sys.exit(main())
