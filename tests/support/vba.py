"""Run the VBA of a built .xlsm or .xlam with no Excel: in pyopenvba, through xlwings' real CallUDF.

    with VbaExcel(path) as excel:
        excel.call("SLANT_RANGE", [51.5, -0.14, Cells([[28.2], [19.2]])])

It runs in a process of its own, because loading xlwings' Windows side changes global state.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import pytest

from satxl.hosts.excel import interpreter
from satxl.hosts.excel.settings import Settings

# For a fixture that gives `real_dll`.
DLLS = [pytest.param(False, id="imitated"), pytest.param(True, id="real DLL", marks=pytest.mark.windows)]


@dataclass(frozen=True)
class Cells:
    """A reference to a range that holds these rows. None is a blank cell."""

    rows: list
    format: str = "General"


class History(NamedTuple):
    libraries: list  # each DLL that the VBA tried to load
    commands: list  # each attempt to start Python
    round_trips: int
    messages: list  # the text of each message box


def windows_environment(folder):
    """The files of a virtual environment on Windows, empty. Returns its python.exe."""
    names = [f"Scripts/{program}.exe" for program in ("python", "pythonw", "satxl")]
    names += [f"xlwings{bits}-{metadata.version('xlwings')}.dll" for bits in (32, 64)]
    (folder / "Scripts").mkdir(parents=True)
    for name in names:
        (folder / name).touch()
    return folder / "Scripts" / "python.exe"


class VbaExcel:
    """`environment` overrides variables. Without it, the user is one who has run `satxl install`.

    With `real_dll`, on Windows, xlwings' DLL starts this Python as a server, and each call crosses COM.
    """

    def __init__(self, path, environment=None, real_dll=False):
        self._folder = tempfile.TemporaryDirectory()
        variables = os.environ | (environment or _installed_user(Path(self._folder.name), real_dll))
        variables["PYTHONPATH"] = os.pathsep.join([str(Path(__file__).parents[1]), *sys.path])
        command = [sys.executable, "-m", "support.vba_process", str(path), *["--real-dll"] * real_dll]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=variables
        )

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._process.communicate()
        self._folder.cleanup()

    def call(self, name, arguments):
        """What a cell gets from a sheet function: a number, text, a truth value, a CellError, or rows.

        An argument is one of those (rows stand for an array constant), Cells, or None: skipped where it
        is optional, and blank where it is not.
        """
        return self._ask("call", name, arguments)

    def enter(self, formula, from_1904=False):
        """Say which formula the next calls come from, and in which date system. None for a macro's."""
        self._ask("enter", formula, from_1904)

    def run(self, statements):
        """Run VBA statements in pyopenvba's Excel. Gives what they leave in the variable `result`."""
        return self._ask("run", statements)

    def press(self, tag, answers=()):
        """Press a button of the add-in's ribbon. `answers` go to the dialogs that it opens.

        In a dialog for saving, True takes the name that is suggested.
        """
        self._ask("press", tag, answers)

    def pretend_command(self, exit_code, verdict="", stderr=""):
        """The next command is not run. With a verdict it is a report, whose pages are the workbook."""
        self._ask("pretend_command", exit_code, verdict, stderr)

    def stop_python(self):
        self._ask("stop_python")

    def actions(self):
        """What the VBA has done to Excel since this was last asked: see `vba_excel_gaps.actions`."""
        return self._ask("actions")

    def history(self):
        return History(*self._ask("history"))

    def _ask(self, name, *arguments):
        pickle.dump((name, arguments), self._process.stdin)
        self._process.stdin.flush()
        value, failure = pickle.load(self._process.stdout)
        if failure:
            raise RuntimeError(f"The VBA failed:\n{failure}")
        return value


def _installed_user(profile, real_dll):
    if real_dll:
        chosen = interpreter.current()
    else:
        chosen = Settings(windows_environment(profile / "venv").with_name("pythonw.exe"), profile / "venv")
    (profile / ".satxl").mkdir()
    (profile / ".satxl" / "excel.conf").write_bytes(chosen.content())
    return {"USERPROFILE": str(profile)}
