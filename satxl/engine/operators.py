"""Excel's operators, on single values."""

import math
import operator
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from satxl.engine.values import (
    DIV0,
    NUM,
    SMALLEST,
    FailedError,
    Failure,
    Grid,
    common_shape,
    each,
    fitted,
    grid,
    number,
    shown_digits,
    text,
)
from satxl.files.limits import LONGEST_CELL_TEXT

_Operator = Callable[[Any, Any], Any]
_RANK = {float: 0, str: 1, bool: 2}
_NUMPY_OPERATORS: dict[str, _Operator] = {
    **dict.fromkeys(("+", "last +"), np.add),
    **dict.fromkeys(("-", "last -"), np.subtract),
    "*": np.multiply,
    "/": np.divide,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
}


def power(base: float, exponent: float) -> float:
    if base == 0 and exponent <= 0:
        raise FailedError(DIV0 if exponent else NUM)
    if base < 0 < abs(exponent) < 1 and (1 / exponent) % 2 == 1:  # an odd root
        return -math.pow(-base, exponent)
    return math.pow(base, exponent)


@lru_cache(maxsize=4096)
def collated(words: str) -> tuple[str, str]:
    """What text sorts by: signs, then digits, then letters. Accents and hyphens only break a tie."""
    letters = unicodedata.normalize("NFD", words.lower())
    kept = (letter for letter in letters if letter not in "-'" and not unicodedata.combining(letter))
    return "".join(letter if letter.isalnum() else f" {letter}" for letter in kept), words.lower()


def order(left: Any, right: Any) -> int:
    """-1, 0 or 1. Numbers come before text and text before FALSE; a blank is the other's own nothing."""
    if type(left) is not type(right):
        if left is not None and right is not None:
            return 1 if _RANK[type(left)] > _RANK[type(right)] else -1
        left, right = (type(right)(), right) if left is None else (left, type(left)())
    if left == right:
        return 0
    if type(left) is str:
        left, right = collated(left), collated(right)
    elif type(left) is float and abs(left - right) < 1e-14 * abs(left):
        left, right = shown_digits(left), shown_digits(right)
    return 0 if left == right else 1 if left > right else -1


def operate(symbol: str, left: Any, right: Any) -> Any:
    """An operator on arrays. Pairs of numbers with an ordinary result are left to numpy."""
    one = OPERATORS[symbol]
    if (many := _NUMPY_OPERATORS.get(symbol)) is None:
        return each(one, (left, right))
    height, width = common_shape((left, right))
    x, y = (
        fitted(_numbers(grid(side)), height, width) if _fits(side, height, width) else None
        for side in (left, right)
    )
    if x is None or y is None:
        return each(one, (left, right))
    with np.errstate(all="ignore"):
        numbers = many(x, y)
        odd = ~(np.abs(x - y) > 1e-13 * np.abs(x)) if numbers.dtype == bool else ~np.isfinite(numbers)
        if symbol.startswith("last"):
            odd |= np.abs(numbers) < 1e-13 * np.abs(x)
        if numbers.dtype != bool:
            numbers[np.abs(numbers) < SMALLEST] = 0.0  # nor has a sheet a negative zero
    results = numbers.astype(object)
    if odd.any():
        results[odd] = list(map(one, *(fitted(side, height, width)[odd].tolist() for side in (left, right))))
    return results


def _fits(side: Any, height: int, width: int) -> bool:
    rows, columns = grid(side).shape
    return rows in (1, height) and columns in (1, width)


def _numbers(cells: Grid) -> Any:
    """NaN for whatever is not a number."""
    values = [cell if type(cell) is float else math.nan for cell in cells.ravel().tolist()]
    return np.fromiter(values, float, len(values)).reshape(cells.shape)


def _arithmetic(compute: Callable[[float, float], float]) -> _Operator:
    def apply(left: Any, right: Any) -> Any:
        try:
            if type(left) is not float or type(right) is not float:
                left, right = number(left), number(right)
            result = compute(left, right)
        except FailedError as error:
            return error.failure
        except ZeroDivisionError:
            return DIV0
        except (OverflowError, ValueError):
            return NUM
        return NUM if result - result != 0 else result if abs(result) >= SMALLEST else 0.0

    return apply


def _cancelling(compute: Callable[[float, float], float]) -> _Operator:
    def snapped(left: float, right: float) -> float:
        result = compute(left, right)
        return 0.0 if abs(result) < 8 * math.ulp(left) else result

    return _arithmetic(snapped)


def _comparison(*accepted: int) -> _Operator:
    equality = (-1 in accepted) == (1 in accepted)

    def apply(left: Any, right: Any) -> Any:
        if equality and type(right) is str and type(left) in (str, float):
            return (type(left) is str and left.lower() == right.lower()) == (0 in accepted)
        if type(left) is Failure:
            return left
        return right if type(right) is Failure else order(left, right) in accepted

    return apply


def _join(left: Any, right: Any) -> Any:
    try:
        joined = text(left) + text(right)
    except FailedError as error:
        return error.failure
    return (
        joined if len(joined) <= LONGEST_CELL_TEXT else Failure("#VALUE!", "The text is too long for a cell.")
    )


OPERATORS: dict[str, _Operator] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(power),
    # Excel takes a formula's last sum for 0 when only rounding noise is left: =0.1+0.2-0.3.
    "last +": _cancelling(operator.add),
    "last -": _cancelling(operator.sub),
    "&": _join,
    "=": _comparison(0),
    "<>": _comparison(-1, 1),
    "<": _comparison(-1),
    "<=": _comparison(-1, 0),
    ">": _comparison(1),
    ">=": _comparison(0, 1),
}
