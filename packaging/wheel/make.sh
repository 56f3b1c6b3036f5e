#!/usr/bin/env bash
# usage: make.sh PYTHON TREE FOLDER
#
# Leaves in FOLDER the wheel of the program in the build tree TREE. PYTHON must have the packages in
# requirements.txt.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
python=$1
tree=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [[ -e $tree/ballast.exe ]]; then
  platform=win_amd64
else
  # The wheel has every library but the C library, which must be as new as this machine's.
  platform=manylinux_$(getconf GNU_LIBC_VERSION | tr -dc '0-9.' | tr . _)_$(uname -m)
fi
"$python" -m pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation \
  --wheel-dir "$work" --config-settings=cmake.source-dir=packaging/wheel \
  --config-settings="cmake.define.BALLAST_TREE=$tree" "$here/../.."
"$python" -m wheel tags --remove --platform-tag "$platform" "$work"/*.whl
mkdir -p "$3"
mv "$work"/*.whl "$3"
