"""Excel's commonest functions of ranges: totals, counts and matrices."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from satxl.engine.functions.declaration import builtin, unheld
from satxl.engine.operators import OPERATORS
from satxl.engine.values import (
    NUM,
    FailedError,
    Failure,
    grid,
    number,
    require_size,
    sound,
    text,
    truth,
    wrong,
)

Numbers = NDArray[np.float64]


def cells_of(*arguments: Any) -> Iterator[Any]:
    for argument in arguments:
        yield from argument.ravel().tolist() if isinstance(argument, np.ndarray) else [argument]


def numbers_in(*arguments: Any) -> Numbers:
    """Other kinds of value are skipped in a range, but coerced when given directly."""
    found: list[Any] = []
    for argument in arguments:
        if not isinstance(argument, np.ndarray):
            found.append([number(argument)])
        elif argument.dtype == float:
            found.append(argument)
        else:
            found.append([cell for cell in argument.ravel().tolist() if type(sound(cell)) is float])
    return np.asarray(found[0], float) if len(found) == 1 else np.concatenate(found)


def _of_numbers(compute: Callable[[Numbers], Any], *arguments: Any) -> Any:
    return compute(numbers_in(*arguments))


def _of_truths(compute: Callable[[list[bool]], bool], *arguments: Any) -> bool:
    """Text is skipped, unless it is given directly and spells TRUE or FALSE."""
    given = (
        truth(x) if x is None or (type(x) is str and x.upper() in ("TRUE", "FALSE")) else x for x in arguments
    )
    if not (found := [bool(x) for x in cells_of(*given) if type(sound(x)) in (float, bool)]):
        raise wrong("It tests a range that holds neither numbers nor truth values.")
    return compute(found)


@np.errstate(all="ignore")
def _total(numbers: Numbers) -> Any:
    """Excel adds one by one, and takes the last sum for 0 when only rounding noise is left."""
    if len(numbers) < 2:
        return float(numbers.sum())
    return sound(OPERATORS["last +"](float(np.add.accumulate(numbers)[-2]), float(numbers[-1])))


_OF_NUMBERS: dict[str, Callable[[Numbers], Any]] = {
    "SUM": _total,
    "SUMSQ": lambda numbers: math.fsum(x * x for x in numbers.tolist()),
    "PRODUCT": lambda numbers: math.prod(numbers.tolist()) if len(numbers) else 0.0,
    "AVERAGE": lambda numbers: _total(numbers) / len(numbers),
    "MIN": lambda numbers: float(numbers.min()) if len(numbers) else 0.0,
    "MAX": lambda numbers: float(numbers.max()) if len(numbers) else 0.0,
}
TOTALS = frozenset({*_OF_NUMBERS, "COUNT", "COUNTA"})  # they can be given a range as just its numbers


@builtin("MODE", "R|r")
@builtin("MODE.SNGL", "R|r")
def _mode(*arguments: Any) -> Any:
    if any(
        type(x) is not Failure and type(x) is not float
        for x in cells_of(*(x for x in arguments if grid(x).size == 1))
    ):
        raise unheld("MODE", "of a single value that is not a number")
    repeated = [
        value for value, count in Counter(numbers_in(*arguments).tolist()).most_common(1) if count > 1
    ]
    return repeated[0] if repeated else Failure("#N/A", "No number occurs twice.")


def _of_whole_numbers(name: str, compute: Callable[..., int], *arguments: Any) -> Any:
    cells = [sound(cell) for cell in cells_of(*arguments)]
    if any(type(cell) is bool for cell in cells):
        raise wrong(f"{name} does not take TRUE or FALSE.")
    whole = [math.floor(number(cell)) for cell in cells if cell is not None]
    if not whole or (
        None in cells and (name == "LCM" or min(whole) < 0) and any(grid(x).size > 1 for x in arguments)
    ):
        raise unheld(name, "of blank cells")
    return NUM if min(whole) < 0 or max(*whole, result := compute(*whole)) >= 2**53 else result


@builtin("NPV", "NR|r")
def _present_value(rate: float, *flows: Any) -> float:
    total, growth = 0.0, 1.0
    for flow in numbers_in(*flows).tolist():
        growth *= 1 + rate
        total += flow / growth
    return total


@builtin("FREQUENCY", "AA")
def _frequency(data: Any, limits: Any) -> Any:
    """The limits may be in any order. Of equal ones, the first takes the count."""
    values, tops = sorted(numbers_in(grid(data)).tolist()), numbers_in(grid(limits)).tolist()
    if not tops:
        raise unheld("FREQUENCY", "with no number for a limit")
    counts, below = [0.0] * len(tops), 0
    for place in sorted(range(len(tops)), key=tops.__getitem__):
        reached = bisect_right(values, tops[place])
        counts[place], below = float(reached - below), reached
    return grid([[*counts, float(len(values) - below)]]).T


def _rank(average: bool, value: float, cells: Any, rising: float = 0) -> Any:
    numbers = numbers_in(grid(cells))
    if not (ties := int((numbers == value).sum())):
        return Failure("#N/A", "The number to rank is not in the list.")
    return int((numbers < value if rising else numbers > value).sum()) + ((ties + 1) / 2 if average else 1)


for _name in ("RANK", "RANK.EQ", "RANK.AVG"):
    builtin(_name, "NRn")(partial(_rank, _name == "RANK.AVG"))
builtin("GCD", "R|r")(partial(_of_whole_numbers, "GCD", math.gcd))
builtin("LCM", "R|r")(partial(_of_whole_numbers, "LCM", math.lcm))
for _name, _compute in _OF_NUMBERS.items():
    builtin(_name, "R|r")(partial(_of_numbers, _compute))
builtin("AND", "R|r")(partial(_of_truths, all))
builtin("OR", "R|r")(partial(_of_truths, any))
builtin("XOR", "R|r")(partial(_of_truths, lambda truths: sum(truths) % 2 == 1))
builtin("COUNTBLANK", "A")(lambda cells: sum(cell is None or cell == "" for cell in cells_of(cells)))
builtin("CONCAT", "R|r")(lambda *arguments: "".join(map(text, cells_of(*arguments))))
builtin("TRANSPOSE", "R")(lambda array: grid(array).T)


@builtin("COUNT", "R|r")
def _count(*arguments: Any) -> int:
    count = 0
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            count += (
                argument.size if argument.dtype == float else [*map(type, cells_of(argument))].count(float)
            )
        else:
            with suppress(FailedError):
                number(argument)
                count += 1
    return count


@builtin("COUNTA", "R|r")
def _count_filled(*arguments: Any) -> int:
    arrays = map(grid, arguments)
    return sum(x.size if x.dtype == float else sum(cell is not None for cell in cells_of(x)) for x in arrays)


@builtin("TEXTJOIN", "SBR|r")
def _join(separator: str, skip_empty: bool, *arguments: Any) -> str:
    return separator.join(part for part in map(text, cells_of(*arguments)) if part or not skip_empty)


@builtin("SUMPRODUCT", "A|a")
def _sum_of_products(*arguments: Any) -> float:
    arrays = [grid(sound(argument)) for argument in arguments]
    if len({array.shape for array in arrays}) > 1:
        raise wrong("The ranges of SUMPRODUCT differ in size.")
    factors = [[x if type(sound(x)) is float else 0.0 for x in array.ravel().tolist()] for array in arrays]
    return math.fsum(map(math.prod, zip(*factors, strict=True)))


def _matrix(argument: Any, square: bool = False) -> Any:
    cells = grid(argument)
    if any(type(sound(cell)) is not float for cell in cells.flat) or (square and len(set(cells.shape)) > 1):
        raise wrong("A matrix has the wrong shape, or a cell that is not a number.")
    return cells.astype(float)


def _from_matrix(matrix: Any) -> Any:
    return matrix.astype(object) if np.isfinite(matrix).all() else NUM


@builtin("MMULT", "AA")
@np.errstate(all="ignore")
def _matrix_product(first: Any, second: Any) -> Any:
    first, second = _matrix(first), _matrix(second)
    if first.shape[1] != len(second):
        raise wrong("The first matrix must have as many columns as the second has rows.")
    require_size(len(first), second.shape[1])
    return _from_matrix(first @ second)


builtin("MINVERSE", "A")(lambda cells: _from_matrix(np.linalg.inv(_matrix(cells, square=True))))
builtin("MDETERM", "A")(lambda cells: float(np.linalg.det(_matrix(cells, square=True))))
