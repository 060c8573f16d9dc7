"""The add-in as Calc sees it: one method for each function, and the texts of the function wizard."""

import importlib
import json
import struct
import sys
import weakref
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from .blanks import BlankFinder
from .client import Client

# An .ods file stores a call as SERVICE.NAME, so these names are permanent.
SERVICE = "org.satxl.Functions"
INTERFACE = "org.satxl.XFunctions"
SERVICES = (SERVICE, "com.sun.star.sheet.AddIn")
SETTINGS_FILE = "settings.json"

# Calc keeps an error as a NaN, with the error's number in the low bits.
_NAN = 0x7FF8000000000000
_ERROR_NUMBERS = {"#NUM!": 503, "#VALUE!": 519, "#NAME?": 525, "#N/A": 32767}
_USUAL_DATE_ORIGIN = 1899


def create(context: Any) -> Any:
    """The factory. The interface is looked up this late because it is unknown during registration."""
    interfaces = ["sheet.XAddIn", "sheet.XCompatibilityNames", "lang.XServiceName", "lang.XServiceInfo"]
    settings = json.loads(Path(__file__).with_name(SETTINGS_FILE).read_text(encoding="utf-8"))
    return _as_uno(AddIn, INTERFACE, *(f"com.sun.star.{name}" for name in interfaces))(context, settings)


class AddIn:
    def __init__(self, context: Any, settings: dict[str, Any]) -> None:
        self._context = context
        self._functions = settings["functions"]
        self._client = Client(settings["worker"], self._report)
        self._finder: BlankFinder | None = None
        self._reported: set[str] = set()
        self._locale = self._english = _uno().createUnoStruct("com.sun.star.lang.Locale", "en", "US", "")
        for name in self._functions:
            setattr(self, name, partial(self._call, name))

    def _call(self, name: str, document: Any, *arguments: Any) -> Any:
        if self._functions[name]["repeats"]:
            arguments = (*arguments[:-1], *arguments[-1])
        if self._finder:
            self._finder.begin_call()
        readings = {frozenset[int]()}
        # The function wizard's preview, or a script, may call with no document.
        if 0.0 in arguments and hasattr(document, "Sheets"):
            readings = self._finder_for(document).readings(f"{SERVICE}.{name}", arguments)
        rows, *others = (
            self._client.call(name, [None if at in blanks else v for at, v in enumerate(arguments)])
            for blanks in readings
        )
        if slip := self._slip(name, document, arguments) if hasattr(document, "Sheets") else "":
            rows = [[{"error": "#NUM!"}]]
            self._report(f"{name} shows #NUM! {slip}")
        elif any(other != rows for other in others):
            rows = [[{"error": "#VALUE!"}]]
            self._report(
                f"{name} shows #VALUE! where satxl cannot tell a blank cell from a 0: Calc passes both as 0. "
                'In place of a reference to a cell that may be blank, such as B2, write IF(B2="";"";B2).'
            )
        if self._finder:
            self._finder.end_call()
        cells = tuple(tuple(map(_received, row)) for row in rows)
        # One value must not be an array of one: MAX and MIN would pass over an error in it.
        if len(cells) == len(cells[0]) == 1:
            return cells[0][0]
        return _as_uno(_ArrayResult, "com.sun.star.sheet.XVolatileResult")(cells)

    def _slip(self, name: str, document: Any, arguments: Sequence[Any]) -> str:
        """What would make the result a plausible wrong number, if the document shows it."""
        if self._functions[name]["has_times"] and document.NullDate.Year != _USUAL_DATE_ORIGIN:
            return "since this document counts its dates from another day. Set the origin to 12/30/1899."
        places = [
            at
            for at in self._functions[name]["per_cent"]
            if at < len(arguments) and (type(arguments[at]) is tuple or _is_fraction(arguments[at]))
        ]
        cell = (
            self._finder_for(document).percentage_in(f"{SERVICE}.{name}", arguments, places) if places else ""
        )
        return cell and (
            f"since {cell} gives an argument in per cent with a % sign, or from a cell formatted as a "
            "percentage. That makes it 100 times too small: for 0.1 %, give the plain number 0.1."
        )

    def _finder_for(self, document: Any) -> BlankFinder:
        if self._finder is None or self._finder.document != document:
            self._finder = BlankFinder(document)
            document.addModifyListener(_as_uno(_Watcher, "com.sun.star.util.XModifyListener")(self._finder))
        return self._finder

    def _report(self, message: str) -> None:
        """Say it once, from the event loop: a dialog must not open in the middle of a formula."""
        if message not in self._reported:
            self._reported.add(message)
            if sys.stderr:
                print(message, file=sys.stderr, flush=True)
            create = self._context.ServiceManager.createInstanceWithContext
            dialog = _as_uno(_Dialog, "com.sun.star.awt.XCallback")(
                create("com.sun.star.awt.Toolkit", self._context)
            )
            create("com.sun.star.awt.AsyncCallback", self._context).addCallback(dialog, message)

    # The rest is what UNO's interfaces ask for, in their spelling.

    def getServiceName(self) -> str:
        return SERVICE

    getImplementationName = getServiceName

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return SERVICES

    def supportsService(self, service: str) -> bool:
        return service in SERVICES

    def setLocale(self, locale: Any) -> None:
        self._locale = locale

    def getLocale(self) -> Any:
        return self._locale

    def getDisplayFunctionName(self, name: str) -> str:
        return name if name in self._functions else ""

    getProgrammaticFuntionName = getDisplayFunctionName

    def getCompatibilityNames(self, name: str) -> tuple[Any, ...]:
        """The name in an .xlsx file."""
        return (_uno().createUnoStruct("com.sun.star.sheet.LocalizedName", self._english, name),)

    def getFunctionDescription(self, name: str) -> str:
        return str(self._functions[name]["help"]) if name in self._functions else ""

    def getDisplayArgumentName(self, name: str, place: int) -> str:
        return self._argument(name, place)[0]

    def getArgumentDescription(self, name: str, place: int) -> str:
        return self._argument(name, place)[1]

    def getProgrammaticCategoryName(self, name: str) -> str:
        return "Add-In"  # Calc has a fixed list of categories

    getDisplayCategoryName = getProgrammaticCategoryName

    def _argument(self, name: str, place: int) -> list[str]:
        """Its name and help. Place 0 is the document, which Calc passes unseen."""
        return self._functions[name]["arguments"][place - 1] if name in self._functions else ["", ""]


class _ArrayResult:
    """Calc takes an array only with its exact UNO type, which Python can give in an event but not return."""

    def __init__(self, cells: tuple[tuple[Any, ...], ...]) -> None:
        self._cells = cells

    def addResultListener(self, listener: Any) -> None:
        event = _uno().createUnoStruct("com.sun.star.sheet.ResultEvent")
        event.Value, self._cells = _uno().Any("[][]any", self._cells), ()
        listener.modified(event)

    def removeResultListener(self, listener: Any) -> None:
        """The listener was not kept, since the result never changes."""


class _Watcher:
    def __init__(self, finder: BlankFinder) -> None:
        self._finder = weakref.ref(finder)

    def modified(self, event: Any) -> None:
        if finder := self._finder():
            finder.forget()

    disposing = modified


class _Dialog:
    def __init__(self, toolkit: Any) -> None:
        self._toolkit = toolkit

    def notify(self, message: str) -> None:
        kind = _uno().Enum("com.sun.star.awt.MessageBoxType", "ERRORBOX")
        self._toolkit.createMessageBox(
            self._toolkit.getActiveTopWindow(), kind, 1, "satxl", message
        ).execute()


def _is_fraction(value: Any) -> bool:
    return type(value) is float and 0 < value <= 1


def _uno() -> Any:
    return importlib.import_module("uno")


@cache
def _as_uno(implementation: type, *interfaces: str) -> Any:
    bases = (implementation, importlib.import_module("unohelper").Base, *map(_uno().getClass, interfaces))
    return type(implementation.__name__, bases, {})


def _received(cell: Any) -> Any:
    if isinstance(cell, dict):
        return struct.unpack("<d", struct.pack("<Q", _NAN | _ERROR_NUMBERS[cell["error"]]))[0]
    return cell if isinstance(cell, str) else float(cell)  # TRUE is 1 in Calc
