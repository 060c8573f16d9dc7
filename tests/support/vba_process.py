"""The far end of `support.vba.VbaExcel`: pyopenvba's Excel, with one built file's VBA loaded."""

import os
import pickle
import shutil
import subprocess
import sys
import traceback
from pathlib import Path

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, member
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt

from satxl.catalogue.errors import CellError
from satxl.hosts.excel import ribbon_commands
from satxl.hosts.excel.macro_workbook import modules_in

from support import vba_excel_gaps, vba_real_dll, vba_windows, xlwings_on_windows
from support.vba import Cells
from support.vba_windows import ERRORS, NUMBERS


class _Range(VBAObject):
    """As much of a Range as a sheet function sees. It is far quicker than filling a sheet."""

    def __init__(self, rows, number_format):
        self.rows, self.number_format = rows, number_format

    @member
    def NumberFormat(self):
        return self.number_format

    @member
    def Areas(self):
        return self

    @member
    def Count(self):
        return 1

    @member
    def Value2(self):
        if len(self.rows) == len(self.rows[0]) == 1:
            return _variant(self.rows[0][0])
        return vba_windows.array_of(self.rows, _variant, first=1)


def _variant(value):
    if isinstance(value, Cells):
        return _Range(value.rows, value.format)
    if isinstance(value, list | tuple):
        return vba_windows.array_of(value, _variant, first=1)
    if isinstance(value, CellError):
        return VBAErrorValue(NUMBERS[value.text])
    return EMPTY if value is None else value if isinstance(value, str | bool) else float(value)


def _shown(value):
    """What the cells show: an array of one dimension is a row."""
    if isinstance(value, VBAArray):
        rows = vba_windows.rows_of(value, _shown)
        return rows if value.dimensions == 2 else [rows]
    if isinstance(value, VBAErrorValue):
        return ERRORS[value.number]
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


class Session:
    def __init__(self, path, real_dll):
        if real_dll:
            self.server = vba_real_dll.Server()
            self.dll = vba_real_dll.Dll(self.server)
        else:
            self.server = vba_windows.Server(xlwings_on_windows.com_server())
            self.dll = vba_windows.Dll(self.server)
        self.excel = ExcelApplication()
        holder = self.excel.add_workbook()
        holder.path, holder.name = str(path.parent), path.name
        vba_excel_gaps.fill(self.excel)
        self.excel.interpreter.host.create = {
            "dll": self.dll,
            "server": self.server,
            "WScript.Shell": vba_windows.Shell(),
            "Scripting.FileSystemObject": vba_windows.FileSystem(),
        }.__getitem__
        self.excel.add_module(vba_windows.DECLARED, name="Declared")
        for name, source in modules_in(path.read_bytes()).items():
            if name.startswith("Satxl"):
                self.excel.add_module(vba_windows.runnable(source), name=name)

    def call(self, name, arguments):
        declared = self.excel.interpreter.find_procedure(name, "")[0].params
        required = sum(not (parameter.optional or parameter.param_array) for parameter in declared)
        given = [
            MISSING if value is None and place >= required else _variant(value)
            for place, value in enumerate(arguments)
        ]
        return _shown(self.excel.interpreter.run(name, given))

    def enter(self, formula, from_1904):
        vba_excel_gaps.calling_cell[:] = [vba_excel_gaps.CallingCell(formula, from_1904)] * bool(formula)

    def run(self, statements):
        name = f"Scratch{len(self.excel.interpreter.modules)}"
        self.excel.add_module(
            f"Function Run{name}()\nDim result\n{statements}\nRun{name} = result\nEnd Function", name=name
        )
        return _shown(self.excel.interpreter.run(f"Run{name}", []))

    def press(self, tag, answers):
        self.excel.interpreter.answers[:] = answers
        self.excel.interpreter.run("SatxlButtonPressed", [vba_excel_gaps.Button(tag)])

    def pretend_command(self, exit_code, verdict, stderr):
        real = ribbon_commands.run

        def pretended(*arguments, folder):
            ribbon_commands.run = real
            output = arguments[arguments.index("-o") + 1] if verdict else ""
            if verdict:
                shutil.copy(folder / arguments[-1], folder / output)
            stdout = verdict and f"Wrote {output}\n{verdict}\n"
            return subprocess.CompletedProcess(arguments, exit_code, stdout, stderr)

        ribbon_commands.run = pretended

    def stop_python(self):
        self.server.stop()

    def actions(self):
        done, vba_excel_gaps.actions[:] = list(vba_excel_gaps.actions), []
        return done

    def history(self):
        messages = [dialog[1] for dialog in self.excel.dialogs]
        return self.dll.loaded, self.dll.commands, self.server.calls, messages


def _serve(path, real_dll):
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    session = Session(path, real_dll)
    while sys.stdin.buffer.peek(1):
        name, arguments = pickle.load(sys.stdin.buffer)
        try:
            answer = (getattr(session, name)(*arguments), "")
        except Exception:
            answer = (None, traceback.format_exc(limit=-3))
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _serve(Path(sys.argv[1]), "--real-dll" in sys.argv)
