"""What a cell can hold, and how Excel turns one kind of value into another.

A value is a float, text, a bool, None for a blank, or a Failure. An array is a 2-D numpy array of those.
"""

import math
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from satxl.catalogue.errors import CellError
from satxl.files import limits

Grid: TypeAlias = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Failure(CellError):
    """An error value. The same object passes from cell to cell, which tells an echo from its cause."""

    reason: str = ""
    origin: object = None  # the formula that made it, or the cell that it was typed into

    __eq__ = object.__eq__
    __hash__ = object.__hash__


SMALLEST = sys.float_info.min  # Excel has no numbers between it and 0
LAST_DAY = 2_958_465  # 31 December 9999
DIV0 = Failure("#DIV/0!", "It divides by zero, or by an empty cell.")
NUM = Failure("#NUM!", "A number is outside what its function takes, or the result is too large.")
NOT_FOUND = Failure("#N/A", "The value that it looks up is not in the list.")
NO_DATA = Failure("#N/A", "It gives NA().")
PADDING = Failure("#N/A", "Its ranges differ in size, or it fills more cells than its result has.")
OUTSIDE = Failure("#REF!", "It points outside its range, or off the sheet.")
_NUMBER = re.compile(r"([+-]?(?:\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))\.?\d*(?:e[+-]?\d+)?) *(%?)", re.I | re.A)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
_REGIONAL = re.compile(  # dates, times, money, and an accountant's negative number
    rf"\d+[-/:]\d+[-/:\d. ]*([AP]M)?|\d+ [AP]M|\d+ \d+/\d+|(?=.*\d)(\d+[-/ ]*)?{_MONTH}[-/,:\d ]*([AP]M)?"
    r"|-?[$£€] *-?[\d.,]+|-?[\d.,]+ *[$£€]|\([$£€]?[\d.,]+\)",
    re.I,
)
_EMPTY_TEXT = Failure("#VALUE!", 'It uses empty text ("") as a number.')


class FailedError(Exception):
    """Leaves a function early, with an error value as its result."""

    def __init__(self, failure: Failure) -> None:
        self.failure = failure


class UnevaluableError(Exception):
    """We cannot tell what Excel would give. Unlike an error value, IFERROR cannot hide it."""


def wrong(reason: str) -> FailedError:
    return FailedError(Failure("#VALUE!", reason))


def sound(value: Any) -> Any:
    if type(value) is Failure:
        raise FailedError(value)
    return value


def number(value: Any) -> float:
    if type(value) is float:
        return value
    if not isinstance(sound(value), str):
        return float(value or 0)
    if not value:
        raise FailedError(_EMPTY_TEXT)
    if (match := _NUMBER.fullmatch(value.strip(" "))) is not None:
        result = float(match[1].replace(",", "")) / (100 if match[2] else 1)
        if math.isfinite(result):
            return result
    if _REGIONAL.fullmatch(value.strip(" ")):
        raise UnevaluableError(f'Excel reads the text "{value}" as a number by its regional settings.')
    raise wrong(f'It uses the text "{value[:40]}" as a number.')


def text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if sound(value) is None:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    short = f"{value + 0.0:.15G}"
    if "E" in short and len((plain := f"{Decimal(short):f}").lstrip("-")) <= 20:
        return plain
    return short


def truth(value: Any) -> bool:
    if not isinstance(sound(value), str):
        return bool(value)
    if value.upper() not in ("TRUE", "FALSE"):
        raise wrong(f'It uses the text "{value[:40]}" as TRUE or FALSE.')
    return bool(value.upper() == "TRUE")


def shown_digits(value: float) -> Decimal:
    """Excel rounds and compares the 15 digits that it shows, not the binary number."""
    return Decimal(f"{value:.15g}")


def grid(rows: Any) -> Grid:
    """An array, from a list of rows or from one value."""
    if isinstance(rows, np.ndarray):
        return rows
    return np.array(rows if isinstance(rows, list) else [[rows]], object)


def first(value: Any) -> Any:
    return value[0, 0] if isinstance(value, np.ndarray) else value


def fitted(value: Any, height: int, width: int) -> Grid:
    """As Excel fills a range: one row or column repeats, the excess is cut, and the rest is #N/A."""
    array = grid(value)[:height, :width]
    rows, columns = (
        size if size > 1 else most for size, most in zip(array.shape, (height, width), strict=True)
    )
    if (rows, columns) == (height, width):
        return np.broadcast_to(array, (height, width))
    padded = np.full((height, width), PADDING, object)
    padded[:rows, :columns] = array
    return padded


def require_size(height: int, width: int) -> None:
    if height * width > limits.RESULT_CELLS:
        raise UnevaluableError(
            f"It needs an array of {height:,} by {width:,}, and satxl takes {limits.RESULT_CELLS:,} cells."
        )


def common_shape(arguments: Sequence[Any]) -> tuple[int, int]:
    """That of the result, when these values and arrays are taken element by element."""
    height, width = map(max, zip(*(grid(argument).shape for argument in arguments), strict=True))
    require_size(height, width)
    return height, width


def each(compute: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """Apply a function of single values, element by element where arguments are arrays."""
    height, width = common_shape(arguments)
    columns = [fitted(argument, height, width).ravel().tolist() for argument in arguments]
    return np.fromiter(map(compute, *columns), object, height * width).reshape(height, width)
