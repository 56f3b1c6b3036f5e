"""Installs the Python package as users do, each time in a new environment, and uses it.

usage: install_test.py TREE [TEST...]
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TREE = Path(sys.argv.pop(1))


class Installed(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" é")))
        self.bin = self.folder / "environment/bin"

    def call(self, *words: str | Path, where: str = "") -> str:
        (self.folder / where).mkdir(exist_ok=True)
        ended = subprocess.run(
            words, cwd=self.folder / where, input="", capture_output=True, errors="replace"
        )
        self.assertEqual(ended.returncode, 0, f"{words}\n{ended.stdout}{ended.stderr}")
        return ended.stdout

    def make_wheel(self, tree: Path) -> Path:
        tools = os.environ.get("BALLAST_WHEEL_TOOLS")
        if not tools:
            self.fail("the tools that make a wheel are absent; ./dev test --all installs them")
        self.call(ROOT / "packaging/wheel/make.sh", f"{tools}/python", tree, self.folder)
        return next(self.folder.glob("ballast-*.whl"))

    def install(self, *arguments: str | Path) -> None:
        self.call(sys.executable, "-m", "venv", self.bin.parent)
        self.call(self.bin / "python", "-m", "pip", "install", "--no-compile", *arguments)

    def run_studies(self) -> None:
        self.call(self.bin / "ballast", "init", "command", where="shell")
        self.call(self.bin / "ballast", "run", where="shell")
        self.assertIn("<html", (self.folder / "shell/results/report.html").read_text())
        self.call(self.bin / "ballast", "init", "command", where="python")
        code = "import ballast; print(ballast.run(jobs=2).report.read_text())"
        self.assertIn("<html", self.call(self.bin / "python", "-c", code, where="python"))

    def test_wheel(self) -> None:
        self.install(self.make_wheel(TREE), "-r", HERE / "requirements.txt")
        self.run_studies()
        program = next(self.bin.parent.glob("lib/*/site-packages/ballast/bin/ballast"))
        found = [line for line in self.call("ldd", program).splitlines() if "=>" in line]
        foreign = {line.split(".")[0].strip() for line in found if "site-packages" not in line}
        self.assertLessEqual(foreign, {"libc", "libm", "libmvec", "libdl", "librt", "libpthread"})
        self.call(self.bin / "python", "-B", HERE / "package_test.py")
        self.call(self.bin / "python", "-B", HERE / "notebook_test.py")

    def test_git_url(self) -> None:
        # A repository of the files as they are now, which may not have been committed.
        listed = self.call("git", "-C", ROOT, "ls-files", "-coz", "--exclude-standard")
        clone = self.folder / "clone"
        for name in filter(lambda name: (ROOT / name).is_file(), listed.split("\0")):
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, clone / name)
        git = ["git", "-C", str(clone), "-c", "user.name=test", "-c", "user.email=test@invalid"]
        for command in (["init"], ["add", "."], ["commit", "-m", "Start"]):
            self.call(*git, *command)
        # Without optimisation it compiles in half the time.
        self.install(f"git+{clone.as_uri()}", "--config-settings=cmake.build-type=None")
        shutil.rmtree(clone)
        self.run_studies()

    def test_windows_wheel(self) -> None:
        """Under Wine, as tests/windows/under_wine.sh sets it up."""
        wheel = self.make_wheel(Path(os.environ["BALLAST_WINDOWS_TREE"]))
        python = Path(os.environ["BALLAST_WINDOWS_PYTHON"], "python.exe")
        self.call(sys.executable, "-m", "venv", self.folder / "tools")
        # NumPy 2 calls functions of the C library that Wine 8 lacks.
        download = ["download", "--platform=win_amd64", "--python-version=3.11", "--dest=wheels"]
        download += ["--only-binary=:all:", str(wheel), "numpy<2", "tzdata"]
        self.call(self.folder / "tools/bin/python", "-m", "pip", *download)
        self.call("wine", python, "-m", "venv", "environment")
        scripts = self.folder / "environment/Scripts"
        install = ["install", "--no-compile", "--no-index", "--find-links=wheels", "ballast"]
        self.call("wine", scripts / "python.exe", "-m", "pip", *install)
        self.call("wine", scripts / "ballast.exe", "init", "command", where="shell")
        self.call("wine", scripts / "ballast.exe", "run", where="shell")
        self.assertIn("<html", (self.folder / "shell/results/report.html").read_text())
        self.call("wine", scripts / "python.exe", "-B", HERE / "package_test.py")


if __name__ == "__main__":
    unittest.main()
