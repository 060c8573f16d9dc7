"""The members of Excel's objects that our add-in uses and pyopenvba lacks."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from pyopenvba.apps.excel._io import load_workbook, save_workbook
from pyopenvba.apps.excel._model import Application, Names, Range, Workbook, Workbooks
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, member, method, setter
from pyopenvba.interpreter._values import EMPTY, VBAArray

_links = defaultdict(list)
calling_cell = []  # empty while a macro calls
# Each entry of a formula as (property or method, sheet!address, calculation mode, events), each change of the
# mode as ("Calculation", mode), and each ("Calculate",).
actions = []
failing = set()  # the methods that are to fail when next called


def _fail_if_told(name):
    if name in failing:
        failing.remove(name)
        raise VBARuntimeError(1004, f"{name} failed")


class _Workbook(VBAObject):
    @member
    def IsAddin(self):
        return False

    @member
    def HasVBProject(self):
        return self.name.endswith(".xlsm")

    @method
    def SaveCopyAs(self, path):
        _fail_if_told("SaveCopyAs")
        save_workbook(self, Path(path))

    @method
    def ExportAsFixedFormat(self, kind, path):
        """In place of a PDF, the workbook as it was opened."""
        assert int(kind) == 0  # xlTypePDF
        Path(path).write_bytes(b"half a PDF")
        _fail_if_told("ExportAsFixedFormat")
        Path(path).write_bytes(Path(self.path, self.name).read_bytes())

    @method
    def LinkSources(self, kind):
        links = _links[self.name]
        return VBAArray([(1, len(links))], items=list(links)) if links else EMPTY

    @method
    def ChangeLink(self, old, new, kind):
        if "locked" in old:
            raise VBARuntimeError(1004, "The link cannot be changed")
        _links[self.name][_links[self.name].index(old)] = new

    @method
    def RefuseNames(self):
        """Not Excel's: a test's way to make Names.Add fail."""
        self.refuses_names = True

    @method
    def PretendLink(self, path):
        """Not Excel's: a test's way to give a workbook a link."""
        _links[self.name].append(path)


class _ProtectedViews(VBAObject):
    count = 0

    @member
    def Count(self):
        return self.count

    @method
    def Pretend(self, count):
        """Not Excel's."""
        self.count = int(count)


_protected_views = _ProtectedViews()


class _Application(VBAObject):
    @method
    def GetSaveAsFilename(self, suggested, file_filter, filter_index=1, title=""):
        assert file_filter.endswith(Path(suggested).suffix)  # or Excel suggests nothing
        answer = self.interpreter.answers.pop(0)
        return suggested if answer is True else answer

    @method
    def GetOpenFilename(self, file_filter, filter_index, title):
        return self.interpreter.answers.pop(0)

    @method
    def PretendNoWorkbook(self):
        """Not Excel's."""
        self.active_book = None

    @method
    def FailNext(self, name):
        """Not Excel's."""
        failing.add(name)

    @member
    def EnableCancelKey(self):
        return EMPTY

    @setter("EnableCancelKey")
    def _set_cancel_key(self, value):
        """Nobody presses Esc here."""

    @member
    def ProtectedViewWindows(self):
        return _protected_views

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


def _watch(owner, name, part, action):
    """Record each use of a member's `getter` or `setter` that succeeds."""
    original = owner._vba_members[name.lower()]

    def watched(target, *arguments, **named):
        result = getattr(original, part)(target, *arguments, **named)
        actions.append((name, *action(target)))
        return result

    owner._vba_members[name.lower()] = replace(original, **{part: watched})


def _refusing(add):
    def guarded(names, *arguments, **named):
        if getattr(names.book, "refuses_names", False):
            raise VBARuntimeError(1004, "The name cannot be added")
        return add.getter(names, *arguments, **named)

    return replace(add, getter=guarded)


def _from_file(add):
    """Workbooks.Add with a file as its template gives a workbook that has never been saved."""

    def added(books, Template=-4167):
        if not isinstance(Template, str):
            return add.getter(books, Template)
        book = load_workbook(books.application, Path(Template))
        book.name, book.path = books.next_name(), ""
        books.books.append(book)
        books.application.activate_book(book)
        return book

    return replace(add, getter=added)


def _replace_in_array(cells, What, Replacement, *options, **named):
    """pyopenvba replaces in no array formula. This allows only what changes no text, in one whole array."""
    assert cells.CurrentArray().Address() == cells.Address()
    assert What == Replacement
    assert What in cells.FormulaArray()
    return True


def _entry(cells):
    book = cells.sheet.book
    book.saved = False
    address = f"{cells.sheet.name}!{cells.first.address(absolute=False)}"
    return address, book.application.calculation, book.application.enable_events


def fill(excel):
    """Add them, and make the active workbook stand for the file that holds the VBA."""
    for real, extra in ((Workbook, _Workbook), (Application, _Application)):
        for added in extra._vba_members.values():
            real.vba_add_member(added)
    Range._vba_members["autofit"] = replace(Range._vba_members["autofit"], getter=lambda cells: EMPTY)
    Range._vba_members["replace"] = replace(Range._vba_members["replace"], getter=_replace_in_array)
    for name, part in (("Formula2", "setter"), ("FormulaArray", "setter"), ("Replace", "getter")):
        _watch(Range, name, part, _entry)
    _watch(Application, "Calculation", "setter", lambda application: [application.calculation])
    _watch(Application, "Calculate", "getter", lambda application: [])
    Names._vba_members["add"] = _refusing(Names._vba_members["add"])
    Workbooks._vba_members["add"] = _from_file(Workbooks._vba_members["add"])
    excel.application._this_workbook = excel.workbook
