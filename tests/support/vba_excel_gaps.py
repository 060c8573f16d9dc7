"""The members of Excel's objects that our add-in uses and pyopenvba lacks."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from pyopenvba.apps.excel._io import save_workbook
from pyopenvba.apps.excel._model import Application, Range, Workbook
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, member, method
from pyopenvba.interpreter._values import EMPTY, VBAArray

_links = defaultdict(list)
calling_cell = []  # empty while a macro calls


class _Workbook(VBAObject):
    @member
    def IsAddin(self):
        return False

    @member
    def HasVBProject(self):
        return self.name.endswith(".xlsm")

    @method
    def SaveCopyAs(self, path):
        save_workbook(self, Path(path))

    @method
    def LinkSources(self, kind):
        links = _links[self.name]
        return VBAArray([(1, len(links))], items=list(links)) if links else EMPTY

    @method
    def ChangeLink(self, old, new, kind):
        _links[self.name][_links[self.name].index(old)] = new

    @method
    def PretendLink(self, path):
        """Not Excel's: a test's way to give a workbook a link."""
        _links[self.name].append(path)


class _Application(VBAObject):
    @method
    def GetSaveAsFilename(self, suggested, file_filter):
        return self.interpreter.answers.pop(0)

    @member
    def ThisCell(self):
        if not calling_cell:
            raise VBARuntimeError(1004, "No cell is calling")
        return calling_cell[0]


class CallingCell(VBAObject):
    """It stands for its sheet and its workbook too."""

    def __init__(self, formula, from_1904):
        self.formula, self.from_1904 = formula, from_1904

    @member
    def Formula(self):
        return self.formula

    @member
    def Worksheet(self):
        return self

    @member
    def Parent(self):
        return self

    @member
    def Date1904(self):
        return self.from_1904


class Button(VBAObject):
    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


def _marking_unsaved(formula):
    def enter(cells, text):
        cells.sheet.book.saved = False
        formula.setter(cells, text)

    return replace(formula, setter=enter)


def fill(excel):
    """Add them, and make the active workbook stand for the file that holds the VBA."""
    for real, extra in ((Workbook, _Workbook), (Application, _Application)):
        for added in extra._vba_members.values():
            real.vba_add_member(added)
    Range._vba_members["autofit"] = replace(Range._vba_members["autofit"], getter=lambda cells: EMPTY)
    Range._vba_members["formula2"] = _marking_unsaved(Range._vba_members["formula2"])
    excel.application._this_workbook = excel.workbook
