"""Excel's commonest functions of ranges: totals and look-ups."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

import numpy as np

from satxl.engine.functions.declaration import builtin
from satxl.engine.functions.from_formualizer import borrow
from satxl.engine.operators import collated
from satxl.engine.values import (
    DIV0,
    NOT_FOUND,
    NUM,
    OUTSIDE,
    FailedError,
    Failure,
    Grid,
    grid,
    number,
    require_size,
    sound,
    text,
    truth,
    wrong,
)


def _cells(arguments: tuple[Any, ...]) -> Iterator[Any]:
    for argument in arguments:
        yield from argument.ravel().tolist() if isinstance(argument, np.ndarray) else [argument]


def _gathered(arguments: tuple[Any, ...], kinds: tuple[type, ...], coerce: Callable[[Any], Any]) -> list[Any]:
    """Other kinds of value are skipped in a range, but coerced when given directly."""
    found = []
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            found += [cell for cell in argument.ravel().tolist() if type(sound(cell)) in kinds]
        else:
            found.append(coerce(argument))
    return found


def _of_numbers(compute: Callable[[list[float]], float], *arguments: Any) -> float:
    return compute(_gathered(arguments, (float,), number))


def _of_truths(compute: Callable[[list[bool]], bool], *arguments: Any) -> bool:
    if not (found := _gathered(arguments, (float, bool), truth)):
        raise wrong("It tests a range that holds neither numbers nor truth values.")
    return compute(list(map(bool, found)))


_OF_NUMBERS: dict[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum,
    "SUMSQ": lambda numbers: math.fsum(x * x for x in numbers),
    "PRODUCT": lambda numbers: math.prod(numbers) if numbers else 0.0,
    "AVERAGE": lambda numbers: math.fsum(numbers) / len(numbers),
    "MIN": lambda numbers: min(numbers, default=0.0),
    "MAX": lambda numbers: max(numbers, default=0.0),
}
_STATISTICS = "MEDIAN STDEV STDEV.S STDEV.P STDEVP VAR VAR.S VAR.P VARP GEOMEAN HARMEAN AVEDEV DEVSQ"


def _statistic(name: str, numbers: list[float]) -> Any:
    """formualizer gets just the numbers, as it would count text such as "5" in a single cell."""
    if not numbers:
        return DIV0 if name.startswith(("STDEV", "VAR")) else NUM
    return borrow(name, grid([numbers]))


def _mode(numbers: list[float]) -> Any:
    repeated = [value for value, count in Counter(numbers).most_common(1) if count > 1]
    return repeated[0] if repeated else Failure("#N/A", "No number occurs twice.")


def _of_whole_numbers(compute: Callable[..., int], numbers: list[float]) -> Any:
    return NUM if min(numbers, default=0) < 0 else compute(*map(int, numbers))


_OF_NUMBERS |= {"MODE": _mode, "MODE.SNGL": _mode}
_OF_NUMBERS |= {"GCD": partial(_of_whole_numbers, math.gcd), "LCM": partial(_of_whole_numbers, math.lcm)}
_OF_NUMBERS |= {name: partial(_statistic, name) for name in _STATISTICS.split()}
for _name, _compute in _OF_NUMBERS.items():
    builtin(_name, "R|r")(partial(_of_numbers, _compute))
builtin("AND", "R|r")(partial(_of_truths, all))
builtin("OR", "R|r")(partial(_of_truths, any))
builtin("XOR", "R|r")(partial(_of_truths, lambda truths: sum(truths) % 2 == 1))
builtin("COUNTA", "R|r")(lambda *arguments: sum(cell is not None for cell in _cells(arguments)))
builtin("COUNTBLANK", "A")(lambda cells: sum(cell is None or cell == "" for cell in _cells((cells,))))
builtin("CONCAT", "R|r")(lambda *arguments: "".join(map(text, _cells(arguments))))
builtin("TRANSPOSE", "R")(lambda array: grid(array).T)


@builtin("COUNT", "R|r")
def _count(*arguments: Any) -> int:
    count = 0
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            count += list(map(type, argument.ravel().tolist())).count(float)
        else:
            with suppress(FailedError):
                number(argument)
                count += 1
    return count


@builtin("TEXTJOIN", "SBR|r")
def _join(separator: str, skip_empty: bool, *arguments: Any) -> str:
    return separator.join(part for part in map(text, _cells(arguments)) if part or not skip_empty)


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


def _key(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


class _Line:
    """One row or column to search. Its indexes are built once, however many values are looked up."""

    def __init__(self, cells: Grid) -> None:
        self.by_type: dict[type, list[tuple[Any, int]]] = defaultdict(list)
        for place, cell in enumerate(cells.tolist()):
            if cell is not None and type(cell) is not Failure:
                self.by_type[type(cell)].append((_key(cell), place))

    @cached_property
    def _first_places(self) -> dict[type, dict[Any, int]]:
        return {kind: dict(reversed(entries)) for kind, entries in self.by_type.items()}

    def find(self, value: Any, direction: float) -> int:
        """The place of a value: exact for direction 0, else the nearest in a rising or falling list."""
        key, entries = _key(value), self.by_type.get(type(value), [])
        if direction:
            low, high = 0, len(entries) - 1
            while low <= high:
                middle = (low + high) // 2
                probe, goal = (collated(x) if isinstance(x, str) else x for x in (entries[middle][0], key))
                passed = probe <= goal if direction > 0 else probe >= goal
                low, high = (middle + 1, high) if passed else (low, middle - 1)
            place = entries[high][1] if high >= 0 else None
        elif isinstance(key, str) and re.search(r"[*?~]", key):
            pattern = wildcards(key)
            place = next((place for cell, place in entries if pattern.fullmatch(cell)), None)
        else:
            place = self._first_places.get(type(value), {}).get(key)
        if place is None:
            raise FailedError(NOT_FOUND)
        return place


def wildcards(pattern: str) -> re.Pattern[str]:
    parts = re.findall(r"~[*?~]|\*+|.", pattern, re.S)
    return re.compile("".join({"*": ".*", "?": "."}.get(p[0]) or re.escape(p[-1]) for p in parts), re.S)


class Searchable:
    """The argument of a look-up."""

    def __init__(self, cells: Any) -> None:
        self._given = cells

    @cached_property
    def cells(self) -> Grid:
        return grid(sound(self._given))

    @cached_property
    def first_column(self) -> _Line:
        return _Line(self.cells[:, 0])

    @cached_property
    def first_row(self) -> _Line:
        return _Line(self.cells[0])

    @property
    def upright(self) -> bool:
        return bool(self.cells.shape[0] >= self.cells.shape[1])


@builtin("MATCH", "VLn")
def _match(value: Any, table: Searchable, direction: float = 1) -> Any:
    if min(table.cells.shape) > 1:
        return Failure("#N/A", "MATCH needs one row or one column.")
    return (table.first_column if table.upright else table.first_row).find(value, direction) + 1


def _look_up(upright: bool, value: Any, table: Searchable, index: float, nearest: bool = True) -> Any:
    cells, line = (table.cells, table.first_column) if upright else (table.cells.T, table.first_row)
    if index < 1:
        raise wrong("The row or column to look in is below 1.")
    return OUTSIDE if int(index) > cells.shape[1] else cells[line.find(value, nearest), int(index) - 1]


builtin("VLOOKUP", "VLNb")(partial(_look_up, True))
builtin("HLOOKUP", "VLNb")(partial(_look_up, False))


@builtin("LOOKUP", "VLa")
def _lookup(value: Any, table: Searchable, results: Any = None) -> Any:
    place = (table.first_column if table.upright else table.first_row).find(value, 1)
    if results is None:
        return table.cells[place, -1] if table.upright else table.cells[-1, place]
    listed = grid(sound(results)).ravel()
    return listed[place] if place < len(listed) else NOT_FOUND
