"""The functions that make, pick from, order, join and reshape arrays."""

import re
from collections import defaultdict
from functools import partial
from typing import Any

import numpy as np

from satxl.engine.functions.declaration import SKIPPED, builtin, unheld
from satxl.engine.functions.lookups import rank
from satxl.engine.functions.ranges import cells_of
from satxl.engine.values import (
    NUM,
    Failure,
    Grid,
    first,
    grid,
    number,
    require_size,
    sound,
    text,
    truth,
    wrong,
)

_GAP = Failure("#N/A", "Its rows or columns differ in length.")
_NOTHING = Failure("#CALC!", "It leaves an array with nothing in it.")


@builtin("FILTER", "AAr", sees_omissions=True)
def _filter(cells: Any, tests: Any, otherwise: Any = SKIPPED) -> Any:
    cells, tests = grid(sound(cells)), grid(tests)
    if tests.shape not in ((len(cells), 1), (1, cells.shape[1])):
        raise wrong("FILTER needs one test for each row, or one for each column.")
    kept = np.compress([truth(test) for test in tests.flat], cells, axis=int(tests.shape != (len(cells), 1)))
    if kept.size:
        return kept
    return Failure("#CALC!", "FILTER leaves nothing.") if otherwise is SKIPPED else otherwise


@builtin("SORT", "Aaab", sees_omissions=True)
def _sort(cells: Any, index: Any = SKIPPED, order: Any = SKIPPED, across: Any = False) -> Any:
    if grid(index).size > 1 or grid(order).size > 1:
        raise unheld("SORT", "by several keys")
    index, order = (1 if given is SKIPPED else int(number(first(given))) for given in (index, order))
    rows = grid(sound(cells)).T if across is True else grid(sound(cells))
    if not 1 <= index <= rows.shape[1] or abs(order) != 1:
        raise wrong("SORT has no such row or column, or an order other than 1 and -1.")
    rows = rows[_in_order("SORT", list(range(len(rows))), rows[:, index - 1].tolist(), order)]
    return rows.T if across is True else rows


def _in_order(name: str, places: list[int], keys: list[Any], order: Any) -> list[int]:
    """Ties stay as they were, and blanks come last, in either order."""
    if all(type(key) is Failure and key.text == keys[0].text for key in keys):
        return places
    if Failure in map(type, keys):
        raise unheld(name, "of errors")
    places = sorted(places, key=lambda place: rank(keys[place]), reverse=order < 0)
    return sorted(places, key=lambda place: keys[place] is None)


@builtin("SORTBY", "AA|a", sees_omissions=True)
def _sort_by(cells: Any, *pairs: Any) -> Any:
    cells, lists = grid(sound(cells)), [grid(sound(keys)) for keys in pairs[::2]]
    orders = [*pairs[1::2], SKIPPED][: len(lists)]
    if any(keys is SKIPPED for keys in pairs[::2]) or any(grid(order).size > 1 for order in orders):
        raise unheld("SORTBY")
    orders = [1 if order is SKIPPED else int(number(first(order))) for order in orders]
    shapes = {keys.shape for keys in lists}
    if shapes not in ({(len(cells), 1)}, {(1, cells.shape[1])}) or {*orders} - {1, -1}:
        raise wrong("SORTBY needs one key for each row or for each column, and an order of 1 or -1.")
    places = list(range(lists[0].size))
    for keys, order in zip(lists[::-1], orders[::-1], strict=True):
        places = _in_order("SORTBY", places, keys.ravel().tolist(), order)
    return cells.take(places, axis=int(shapes != {(len(cells), 1)}))


@builtin("UNIQUE", "Abb")
def _unique(cells: Any, across: bool = False, only_once: bool = False) -> Any:
    rows = grid(sound(cells)).T if across else grid(sound(cells))
    alike: dict[Any, list[int]] = defaultdict(list)
    for place, row in enumerate(rows.tolist()):
        alike[tuple(cell.text if type(cell) is Failure else rank(cell) for cell in row)].append(place)
    rows = rows[[places[0] for places in alike.values() if len(places) == 1 or not only_once]]
    if not rows.size:
        return Failure("#CALC!", "UNIQUE leaves nothing.")
    return rows.T if across else rows


@builtin("SEQUENCE", "iinn", sees_omissions=True)
@np.errstate(all="ignore")
def _sequence(*given: Any) -> Any:
    height, width, start, step = [1.0 if x is SKIPPED else x for x in given] + [1.0] * (4 - len(given))
    if min(height, width) < 0:
        raise wrong("SEQUENCE is given a negative size.")
    require_size(int(height), int(width))
    numbers = np.full((int(height), int(width)), step)
    numbers.flat[:1] = start + 0.0
    numbers = numbers.cumsum().reshape(numbers.shape)  # Excel adds step by step, with the rounding of that
    return _unless_empty(numbers.astype(object)) if np.isfinite(numbers).all() else NUM


def _unless_empty(cells: Grid) -> Any:
    return cells if cells.size else _NOTHING


def _stack(axis: int, *parts: Any) -> Grid:
    """An error value is an element like any other, and a single value is not repeated."""
    arrays = [grid(part).T if axis else grid(part) for part in parts]
    height, width = sum(map(len, arrays)), max(array.shape[1] for array in arrays)
    require_size(height, width)
    stacked, top = np.full((height, width), _GAP, object), 0
    for array in arrays:
        stacked[top : top + len(array), : array.shape[1]] = array
        top += len(array)
    return stacked.T if axis else stacked


def _in_line(shape: tuple[int, int], cells: Any, ignore: Any = SKIPPED, by_column: Any = False) -> Any:
    kinds = {SKIPPED: (), 0: (), 1: (type(None),), 2: (Failure,), 3: (type(None), Failure)}.get(ignore)
    if kinds is None:
        raise wrong("What TOROW or TOCOL ignores is a number from 0 to 3.")
    line = grid(cells).ravel("F" if by_column is True else "C")
    if kinds:
        line = line[[type(cell) not in kinds for cell in line.tolist()]]
    return line.reshape(shape) if line.size else _NOTHING


def _wrap(axis: int, cells: Any, count: float, padding: Any = SKIPPED) -> Any:
    if min((line := grid(sound(cells))).shape) > 1:
        raise wrong("Only one row or one column can be wrapped.")
    if count < 1:
        return NUM
    require_size(height := -(-line.size // int(count)), int(count))
    if line.size == 1 < count and type(cells) is not np.ndarray:  # Excel does not pad a single value
        return cells
    wrapped = np.full((height, int(count)), _GAP if padding is SKIPPED else padding, object)
    wrapped.ravel()[: line.size] = line.ravel()
    return wrapped.T if axis else wrapped


def _cut(keeps: bool, cells: Any, *counts: Any) -> Any:
    """TAKE keeps so many rows and columns, and DROP the others. A negative count is from the end."""

    def part(count: Any) -> slice:
        if count is SKIPPED:
            return slice(None)
        return slice(int(count)) if keeps == (count >= 0) else slice(int(count), None)

    return _unless_empty(grid(sound(cells))[tuple(map(part, counts))])


def _chosen(axis: int, cells: Any, *lists: Any) -> Any:
    cells, places = grid(sound(cells)), [int(number(place)) for place in cells_of(*lists)]
    if any(min(grid(listed).shape) > 1 for listed in lists):
        raise wrong("The rows or columns to choose must be listed in one row or one column.")
    if not all(1 <= abs(place) <= cells.shape[axis] for place in places):
        raise wrong("It chooses a row or column that its array does not have.")
    require_size(len(places), cells.shape[1 - axis])
    return cells.take([place - (place > 0) for place in places], axis)


for _axis, (_stacks, _wraps, _chooses) in enumerate(
    [("VSTACK", "WRAPROWS", "CHOOSEROWS"), ("HSTACK", "WRAPCOLS", "CHOOSECOLS")]
):
    builtin(_stacks, "A|a")(partial(_stack, _axis))
    builtin(_wraps, "AIe", sees_omissions=True)(partial(_wrap, _axis))
    builtin(_chooses, "AA|a")(partial(_chosen, _axis))
builtin("TOROW", "Aib", sees_omissions=True)(partial(_in_line, (1, -1)))
builtin("TOCOL", "Aib", sees_omissions=True)(partial(_in_line, (-1, 1)))
builtin("TAKE", "Aii", sees_omissions=True)(partial(_cut, True))
builtin("DROP", "Aii", sees_omissions=True)(partial(_cut, False))


@builtin("TEXTSPLIT", "Saabbe", sees_omissions=True)
def _split(
    whole: str,
    across: Any = SKIPPED,
    down: Any = SKIPPED,
    skip_empty: Any = False,
    any_case: Any = False,
    padding: Any = SKIPPED,
) -> Any:
    def parts(line: str, delimiters: Any) -> list[str]:
        if delimiters is SKIPPED:
            return [line]
        if not all(marks := [text(mark) for mark in cells_of(delimiters)]):
            raise wrong("TEXTSPLIT is given an empty delimiter.")
        found = re.split("|".join(map(re.escape, marks)), line, flags=re.I if any_case is True else 0)
        return [part for part in found if part or skip_empty is not True]

    if not whole or across is down is SKIPPED:
        raise wrong("TEXTSPLIT needs some text, and a delimiter.")
    if not (rows := [row for line in parts(whole, down) if (row := parts(line, across))]):
        return _NOTHING
    require_size(len(rows), width := max(map(len, rows)))
    return grid([row + [_GAP if padding is SKIPPED else padding] * (width - len(row)) for row in rows])
