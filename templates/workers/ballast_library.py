"""Writes to library.json what another program needs to run this Python inside itself."""

import json
import os
import sys
import sysconfig
from pathlib import Path

version = sysconfig.get_config_var("LDVERSION")
# A Python that has been moved since it was built still names its old folders.
folders = [Path(sys.base_prefix, "lib"), Path(sysconfig.get_config_var("LIBDIR") or "")]
folders += [folder / (sysconfig.get_config_var("MULTIARCH") or "") for folder in folders]
found = [file for folder in folders for file in sorted(folder.glob(f"libpython{version}.so*"))]
found = found[:1]
if os.name == "nt":
    # FMUs are linked to the second, which passes every call on to the first.
    names = (f"python3{sys.version_info.minor}.dll", "python3.dll")
    found = [Path(sys.base_prefix, name) for name in names]
answer = {
    "library": "\n".join(map(str, found)) or None,
    "home": sys.base_prefix,
    "path": os.pathsep.join(path for path in sys.path if path not in ("", os.getcwd())),
}
Path("library.json").write_text(json.dumps(answer))
