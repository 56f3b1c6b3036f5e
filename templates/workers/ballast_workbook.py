"""Recalculates a workbook in LibreOffice: ballast_workbook.py SOFFICE WORKBOOK [--serve]

A run's ballast.cells.json has the cells to set, as [sheet, row, column, value], counted from 0.
ballast.wanted.json, beside this script, names the files to write and the cells that go in each.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import pathlib
import shutil
import subprocess
import sys
import time
import uuid
from typing import Any

from ballast_serving import (
    FULL_DISK_EXIT,
    Line,
    means_full_disk,
    read_json,
    state_reason,
    write_json,
)

HERE = pathlib.Path(__file__).resolve().parent
# From LibreOffice's MacroExecMode, UpdateDocMode and FormulaResult.
NEVER_RUN_MACROS, NEVER_UPDATE_LINKS, ERRORS = 0, 0, 4
LONGEST_TRAIL = 200
# LibreOffice needs about this for its profile, and does not say when it lacks it.
LEAST_FREE_BYTES = 1_000_000


class Failure(Exception):
    pass


class Office:
    """A headless LibreOffice with a profile of its own, so that it meets no other."""

    def __init__(self, program: str) -> None:
        try:
            import uno
        except ImportError:
            raise Failure(
                f"{sys.executable} has no module uno, by which Ballast drives LibreOffice; on "
                "Debian and Ubuntu install python3-uno, and on Fedora libreoffice-pyuno"
            ) from None
        self._uno = uno
        home = HERE / "ballast.office"
        shutil.rmtree(home, ignore_errors=True)
        home.mkdir()
        self.home = home
        profile, pipe = (home / "profile").as_uri(), "ballast-" + uuid.uuid4().hex
        settings = {name: value for name, value in os.environ.items() if "XDG_" not in name}
        # Threads would add up a column in another order on another machine.
        settings.update(HOME=str(home), TMPDIR=str(home), SC_NO_THREADED_CALCULATION="1")
        # Text that a formula turns into a number must be read the same way everywhere.
        settings.update(LC_ALL="C.UTF-8", SAL_DISABLE_OPENCL="1")
        self.process = subprocess.Popen(
            [program, f"-env:UserInstallation={profile}", f"--accept=pipe,name={pipe};urp;"]
            + ["--headless", "--norestore", "--nolockcheck", "--nodefault"],
            env=settings,
        )
        context = self._connect(pipe)
        self.desktop = context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        # It makes its sockets in /tmp, where a kill would leave them. The second one is named after
        # the profile, and is for handing documents to a running office.
        digest = hashlib.md5(profile.encode("utf-16-le"), usedforsecurity=False).digest()
        for name in (pipe, "SingleOfficeIPC_" + "".join(f"{byte:x}" for byte in digest)):
            with contextlib.suppress(OSError, AttributeError):
                os.remove(f"/tmp/OSL_PIPE_{os.getuid()}_{name}")

    def _connect(self, pipe: str) -> Any:
        local = self._uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        while self.process.poll() is None:
            with contextlib.suppress(Exception):
                return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            time.sleep(0.02)
        raise Failure(f"LibreOffice ended with code {self.process.returncode} as it started")

    def open(self, file: pathlib.Path) -> Any:
        options = {
            "Hidden": True,
            "MacroExecutionMode": self._uno.Any("short", NEVER_RUN_MACROS),
            "UpdateDocMode": self._uno.Any("short", NEVER_UPDATE_LINKS),
        }
        properties = tuple(
            self._uno.createUnoStruct("com.sun.star.beans.PropertyValue", name, 0, value, 0)
            for name, value in options.items()
        )
        return self.desktop.loadComponentFromURL(file.as_uri(), "_blank", 0, properties)


class Workbook:
    def __init__(self, office: Office, file: str) -> None:
        self._office = office
        self._name = os.path.basename(file)
        # LibreOffice would put a lock file beside the user's own.
        self._copy = pathlib.Path(shutil.copyfile(file, office.home / self._name))
        self._wanted = read_json(str(HERE / "ballast.wanted.json"))
        self._open()

    def _open(self) -> None:
        self._document = self._office.open(self._copy)
        if self._document is None or not hasattr(self._document, "calculateAll"):
            raise Failure(f"LibreOffice cannot open {self._name} as a spreadsheet")
        self._document.enableAutomaticCalculation(False)
        self._document.getUndoManager().lock()
        sheets = self._document.Sheets
        self._names = sheets.ElementNames
        self._sheets = {name: sheets.getByName(name) for name in self._names}
        self._iterates = self._document.IsIterationEnabled
        self._is_fresh = True
        # Protection is against slips of the hand, and does not apply to this copy.
        for sheet in self._sheets.values():
            with contextlib.suppress(Exception):
                sheet.unprotect("")

    def run(self, folder: str) -> None:
        # Every run sets the same cells. Only a circular formula starts from its last value.
        if self._iterates and not self._is_fresh:
            self._document.close(True)
            self._open()
        self._is_fresh = False
        self._set(read_json(os.path.join(folder, "ballast.cells.json")))
        self._document.calculateAll()
        for name, groups in self._wanted.items():
            write_json(os.path.join(folder, name), [self._read(cells) for cells in groups])

    def _set(self, cells: list[list[Any]]) -> None:
        """A column at a time. Text stays text, whatever it starts with."""
        strips: list[tuple[str, int, int, list[tuple[Any]]]] = []
        for sheet, row, column, value in sorted(
            cells, key=lambda cell: (cell[0], cell[2], cell[1])
        ):
            if not strips or (sheet, row - len(strips[-1][3]), column) != strips[-1][:3]:
                strips.append((sheet, row, column, []))
            strips[-1][3].append((value,))
        for sheet, row, column, values in strips:
            last = row + len(values) - 1
            place = self._sheets[sheet].getCellRangeByPosition(column, row, column, last)
            with contextlib.suppress(RuntimeError):
                place.setDataArray(tuple(values))
            if list(place.getDataArray()) != values:
                raise Failure(
                    f"LibreOffice did not set {self._name_of(place)}; if its sheet is protected by "
                    "a password, unlock those cells"
                )

    def _read(self, cells: list[list[Any]]) -> list[Any]:
        """A number, text, or {"error": "#DIV/0!", "from": "Sheet!A1"} for each cell."""
        blocks = {}
        for sheet in {cell[0] for cell in cells}:
            rows, columns = zip(*(cell[1:] for cell in cells if cell[0] == sheet))
            top, left = min(rows), min(columns)
            block = self._sheets[sheet].getCellRangeByPosition(left, top, max(columns), max(rows))
            blocks[sheet] = top, left, block.getDataArray()
        values = []
        has_traced = False
        for sheet, row, column in cells:
            top, left, data = blocks[sheet]
            value = data[row - top][column - left]
            if value is None:
                cell = self._sheets[sheet].getCellByPosition(column, row)
                value = {"error": cell.String, "from": "" if has_traced else self._source(cell)}
                has_traced = True
            values.append(value)
        return values

    def _source(self, cell: Any) -> str:
        """The cell where an error starts."""
        for _ in range(LONGEST_TRAIL):
            before = cell.queryPrecedents(False).queryFormulaCells(ERRORS).Cells.createEnumeration()
            earlier = None
            while earlier is None and before.hasMoreElements():
                other = before.nextElement()
                earlier = other if other.AbsoluteName != cell.AbsoluteName else None
            if earlier is None:
                return self._name_of(cell)
            cell = earlier
        return ""

    def _name_of(self, cells: Any) -> str:
        place = cells.AbsoluteName.rpartition(".")[2].replace("$", "")
        return f"{self._names[cells.RangeAddress.Sheet]}!{place}"


def main() -> int:
    program, file, *options = sys.argv[1:]
    folder = os.getcwd()
    line = Line() if "--serve" in options else None
    office = None
    try:
        office = Office(program)
        workbook = Workbook(office, file)
        for folder in line.runs() if line else [os.getcwd()]:
            workbook.run(folder)
            if line:
                line.say("exit 0")
    except Exception as error:
        if means_full_disk(error) or shutil.disk_usage(HERE).free < LEAST_FREE_BYTES:
            return FULL_DISK_EXIT
        if isinstance(error, Failure):
            state_reason(folder, str(error))
            return 1
        state_reason(folder, f"LibreOffice failed on {os.path.basename(file)}: {error}")
        raise
    finally:
        if office:
            with contextlib.suppress(Exception):
                office.desktop.terminate()
                office.process.wait(5)
    return 0


if __name__ == "__main__":
    sys.exit(main())
