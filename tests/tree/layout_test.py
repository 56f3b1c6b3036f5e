"""The rules of ARCHITECTURE.md that the build does not enforce, and that page against the tree."""

import re
import shutil
import subprocess
import tempfile
import unittest
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = (ROOT / "ARCHITECTURE.md").read_text()
MAX_SOURCES = 20

# Standard headers have no ending, so any other <header> is a library's or the system's.
PORTABLE = re.compile(
    r"[a-z_]+|(boost/(?!process|asio|interprocess)|CLI/|Eigen/|fmt/|hwy/|minizip/|nlohmann/|re2/).*"
    r"|(Cbc|Clp|Coin|Osi)\w+\.hpp|pugixml\.hpp|toml\+\+/.+|(muParser|sqlite3|xxhash|yaml|zstd)\.h"
)


def sources(*folders: str) -> list[Path]:
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*"))
    return [path.relative_to(ROOT) for path in paths if path.suffix in (".h", ".cpp")]


def libraries() -> dict[str, set[str]]:
    """The folder of each library, with the libraries that it links to."""
    lists = [*ROOT.glob("src/*/CMakeLists.txt"), *ROOT.glob("[am]*/CMakeLists.txt")]
    found = {}
    for path in lists:
        call = re.search(r"ballast_library\([^)]*\)", path.read_text())
        assert call, path
        found[str(path.parent.relative_to(ROOT))] = set(re.findall(r"ballast::(\w+)", call[0]))
    return found


def physics_digest(models: Path) -> str:
    script = models.parent / "digest.cmake"
    script.write_text(
        f'include("{ROOT}/cmake/physics_digest.cmake")\n'
        f'ballast_physics_digest("{models}" digest sources)\nmessage(${{digest}})\n'
    )
    return subprocess.run(
        ["cmake", "-P", script], capture_output=True, text=True, check=True
    ).stderr


class Layout(unittest.TestCase):
    def test_no_folder_has_too_many_sources(self) -> None:
        counts = Counter(path.parent for path in sources("src", "adapters", "models", "tests"))
        self.assertEqual({str(path): n for path, n in counts.items() if n > MAX_SOURCES}, {})

    def test_only_the_platforms_own_sources_include_system_headers(self) -> None:
        found = [
            f"{path}: <{header}>"
            for path in sources("src", "adapters", "models")
            if path.parts[:3] not in (("src", "platform", "posix"), ("src", "platform", "windows"))
            for header in re.findall(r"^ *# *include <(.*?)>", (ROOT / path).read_text(), re.M)
            if header == "csignal" or not PORTABLE.fullmatch(header)
        ]
        self.assertEqual(found, [])

    def test_the_page_says_what_each_library_uses(self) -> None:
        rows = re.findall(r"^\| `(src/\w+|models|adapters)` \|.*\|(.*)\|$", PAGE, re.M)
        listed = {folder: set(re.findall(r"\w+", uses)) - {"nothing"} for folder, uses in rows}
        self.assertEqual(listed, libraries())

    def test_the_files_that_the_guides_name_exist(self) -> None:
        guides = PAGE + (ROOT / "CONTRIBUTING.md").read_text()
        named = re.findall(
            r"`((?:src|adapters|models|tests|cmake|packaging|docs)/[\w/.-]*)`", guides
        )
        self.assertGreater(len(named), 20)
        self.assertEqual([name for name in named if not (ROOT / name).exists()], [])

    def test_the_models_hash_follows_their_code_and_not_its_place(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            models = Path(shutil.copytree(ROOT / "models", Path(folder, "models")))
            before = physics_digest(models)
            moved = (models / "year.cpp").rename(models / "systems/a_year.cpp")
            code = moved.read_text().replace("models/year.h", "models/systems/a_year.h")
            moved.write_text("// A new comment.\n" + code)
            self.assertEqual(physics_digest(models), before)
            moved.write_text(code + "constexpr int kNew = 1;\n")
            self.assertNotEqual(physics_digest(models), before)


if __name__ == "__main__":
    unittest.main()
