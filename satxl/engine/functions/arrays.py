"""The functions that pick and order the rows of an array: FILTER, SORT and UNIQUE."""

from collections import defaultdict
from typing import Any

import numpy as np

from satxl.engine.functions.declaration import SKIPPED, builtin, unheld
from satxl.engine.functions.lookups import rank
from satxl.engine.values import Failure, first, grid, number, sound, truth, wrong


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
    keys = rows[:, index - 1].tolist()
    if Failure in map(type, keys):
        raise unheld("SORT", "of errors")
    places = sorted(range(len(keys)), key=lambda place: rank(keys[place]), reverse=order < 0)
    rows = rows[sorted(places, key=lambda place: keys[place] is None)]  # blanks come last in either order
    return rows.T if across is True else rows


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
