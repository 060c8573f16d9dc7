"""Calls from a formula into the catalogue."""

import re
from typing import Any

import numpy as np

from satxl.catalogue.definition import Function
from satxl.catalogue.errors import CellError, InputError
from satxl.catalogue.library import find
from satxl.catalogue.sheet_call import call_from_sheet
from satxl.engine.book import Book
from satxl.engine.values import Failure, common_shape, grid

_REMEMBERED_CALLS = 20_000
_REMEMBERED_CELLS = 64  # in each argument and result

Result = tuple[Any, tuple[str, ...]]  # the value and its cautions


class SatxlCalls:
    """Finds and calls our functions for one workbook, and remembers small calls."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._functions: dict[tuple[str, str], Function | str] = {}
        self._results: dict[Any, Result] = {}

    def function(self, book: str, name: str) -> Function | str:
        """The function that `book!name` means, or why it is none of ours."""
        if (book, name) not in self._functions:
            self._functions[book, name] = self._find(book, name)
        return self._functions[book, name]

    def _find(self, book: str, name: str) -> Function | str:
        if link := re.fullmatch(r"\[(\d+)\]", book):
            book = dict(enumerate(self._book.links, 1)).get(int(link[1])) or book.replace("[0]", "")
        if book and not is_our_addin(book):
            return f"{name} is a macro in {book}, and satxl never runs macros."
        if not book and name in self._book.own_macros:
            return f"{name} is one of the workbook's own macros, and satxl never runs those."
        if not book and name in self._book.named_functions:
            return f"{name} is a macro among the workbook's names, and satxl never runs those."
        if name.startswith("_XLL."):
            return f"{name.removeprefix('_XLL.')} belongs to another add-in, and satxl never runs those."
        try:
            return find(name)
        except InputError as error:
            advice = str(error).removeprefix(f"satxl has no function {name}.")
            return f"{name} is not a function that satxl can calculate.{advice}"

    def call(self, function: Function, arguments: list[Any]) -> Result:
        key = _key(function, arguments)
        result = self._results.pop(key, None) or _call(function, arguments)
        if key and getattr(result[0], "size", 1) <= _REMEMBERED_CELLS:
            self._results[key] = result  # now the newest
            if len(self._results) > _REMEMBERED_CALLS:
                self._results = dict(list(self._results.items())[_REMEMBERED_CALLS // 2 :])
        return result


def is_our_addin(path: str) -> bool:
    return "satxl" in re.split(r"[\\/]", path)[-1].lower()


def _key(function: Function, arguments: list[Any]) -> Any:
    """Types are part of it, because True equals 1.0 in Python."""
    key: list[Any] = [function.name]
    for argument in arguments:
        if not isinstance(argument, np.ndarray):
            key += (argument, type(argument))
        elif argument.size <= _REMEMBERED_CELLS:
            key += (argument.shape, *argument.flat, *map(type, argument.flat))
        else:
            return None
    return tuple(key)


def _call(function: Function, arguments: list[Any]) -> Result:
    spread = [
        argument
        for parameter, argument in zip(function.parameters, arguments, strict=False)
        if isinstance(argument, np.ndarray) and not (parameter.series or parameter.repeats)
    ]
    if spread:
        common_shape(spread)  # to refuse a result that is too large
    new: dict[str, Failure] = {}

    def encode(error: CellError) -> Failure:
        if isinstance(error, Failure):
            return error
        return new.get(error.text) or new.setdefault(error.text, Failure(error.text))

    answer = call_from_sheet(function, [_given(argument) for argument in arguments], encode=encode)
    for place, failure in enumerate(new.values()):  # the answer explains its first error only
        reason = answer.reason if place == 0 else f"{function.name} cannot use the arguments of this cell."
        object.__setattr__(failure, "reason", reason)
    return grid(answer.value) if isinstance(answer.value, list) else answer.value, answer.cautions


def _given(argument: Any) -> Any:
    if not isinstance(argument, np.ndarray):
        return argument
    if argument.size == 1:
        return argument[0, 0]
    return argument.astype(np.float64) if set(map(type, argument.ravel().tolist())) == {float} else argument
