#!/usr/bin/env bash
# usage: under_wine.sh TREE COMMAND...
#
# Runs a command with a Wine and a display of its own. The tests that it starts take ballast.exe, from
# the build tree TREE, for the program under test. BALLAST_WINDOWS_PYTHON is the folder of a python.exe.
set -euo pipefail
BALLAST_WINDOWS_TREE=$(realpath "$1")
shift
work=$(mktemp -d)
export BALLAST_WINDOWS_TREE WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe='
export WINEPATH="Z:$BALLAST_WINDOWS_TREE/stand_ins;Z:$BALLAST_WINDOWS_PYTHON"

Xvfb -displayfd 3 -nolisten tcp 3>"$work/display" &>/dev/null &
screen=$!
trap 'wineserver -k || true; wineserver -w; kill "$screen"; rm -rf "$work"' EXIT
until [[ -s $work/display ]]; do
  kill -0 "$screen"
  sleep 0.1
done
DISPLAY=:$(<"$work/display")
export DISPLAY

# Otherwise each test would wait for Wine's server and its services to start.
mkdir "$WINEPREFIX"
wineserver --persistent
wineboot --init &>/dev/null
# Wine needs a fixed address, at which Linux otherwise puts the heap of one process in some thousands.
if setarch -R true 2>/dev/null; then set -- setarch -R "$@"; fi
"$@"
