"""Every header of version 0.1 compiles alone at its installed path, and declares its old names.

Usage: released_headers_test.py BUILD_FOLDER
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INTERFACE = Path(__file__).parent.parent / "stored/interface-0.1.txt"
RELEASED_HEADERS = 258
COMPILER = ["g++", "-std=c++20"]

# These take most of the time, so they are compiled once.
COMMON = [
    "algorithm",
    "chrono",
    "cmath",
    "filesystem",
    "functional",
    "map",
    "memory",
    "set",
    "span",
]

# A using-declaration cannot name these, since they have private overloads too.
CALLS = {
    "uq::Distribution::quantile": "void call_quantile() const { quantile(0.5); }",
    "uq::Distribution::polynomials": "void call_polynomials() const { polynomials(); }",
}


def released_names() -> dict[str, list[list[str]]]:
    """By header: each name, followed by its members."""
    headers: dict[str, list[list[str]]] = {}
    for line in INTERFACE.read_text().splitlines():
        if line.startswith(" "):
            headers[next(reversed(headers))].append(line.split())
        elif not line.startswith("#"):
            headers[line] = []
    return headers


def program(header: str, names: list[list[str]]) -> str:
    """A source that compiles only if the header declares the names, with public members."""
    # Highway's per-target headers have always needed Highway first.
    lines = ["#include <hwy/highway.h>"] if header.endswith("-inl.h") else []
    # Members are named from a derived class, which works for overloads too.
    lines += ["#define final", f"#include <ballast/{header}>"]
    types = {name for name, *members in names if members}
    for number, (name, *members) in enumerate(names):
        full = f"ballast::{name}"
        if name.rpartition("::")[0] not in types:
            lines.append(f"namespace use_{number} {{ using {full}; }}")
        if members[:1] == ["enum"]:
            lines += [f"static_assert(sizeof({full}::{value}));" for value in members[1:]]
        elif members:
            calls = {member: CALLS.get(f"{name}::{member}") for member in members}
            uses = " ".join(call or f"using {full}::{member};" for member, call in calls.items())
            lines.append(f"struct Use{number} : {full} {{ {uses} }};")
    return "\n".join(lines) + "\n"


def main() -> int:
    headers = released_names()
    assert len(headers) == RELEASED_HEADERS
    with tempfile.TemporaryDirectory() as folder:
        install = ["cmake", "--install", sys.argv[1], "--component", "libraries", "--prefix"]
        subprocess.run([*install, folder], check=True, stdout=subprocess.DEVNULL)
        common = Path(folder, "common.h")
        common.write_text("".join(f"#include <{name}>\n" for name in COMMON))
        subprocess.run([*COMPILER, "-x", "c++-header", common], check=True)

        def errors(source: str) -> str:
            flags = ["-fsyntax-only", f"-I{folder}/include", "-include", str(common), "-x", "c++"]
            done = subprocess.run(
                [*COMPILER, *flags, "-"], input=source, text=True, capture_output=True
            )
            return done.stderr if done.returncode != 0 else ""

        assert errors(program("text/csv.h", [["text::no_such_name"]]))
        assert errors(program("text/csv.h", [["text::CsvWriter", "no_such_member"]]))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            found = pool.map(errors, map(program, headers, headers.values()))
            failed = {header: text for header, text in zip(headers, found, strict=True) if text}
    for header, text in failed.items():
        print(f"ballast/{header}:\n{text}")
    print(f"{len(headers) - len(failed)} of {len(headers)} released headers work")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
