"""Excel's look-ups: MATCH, VLOOKUP, XLOOKUP and their kin."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

from satxl.engine.functions.declaration import SKIPPED, builtin, unheld
from satxl.engine.operators import collated
from satxl.engine.values import NOT_FOUND, OUTSIDE, FailedError, Failure, Grid, first, grid, sound, wrong

_RANKS = {float: 0, str: 1, bool: 2, type(None): 3}


def _key(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def rank(value: Any) -> tuple[int, Any]:
    """What a value sorts by: numbers, then text, truth values and blanks."""
    return _RANKS[type(value)], collated(value) if isinstance(value, str) else value or 0


class _Line:
    """One row or column to search. Its indexes are built once, however many values are looked up."""

    def __init__(self, cells: Grid, trimmed: bool) -> None:
        self.cells, self._trimmed = cells.tolist(), trimmed
        self._places: dict[type, list[int]] = defaultdict(list)
        for place, cell in enumerate(self.cells):
            self._places[type(cell)].append(place)

    @cached_property
    def _first_places(self) -> dict[tuple[type, Any], int]:
        return {(type(cell), _key(cell)): place for place, cell in reversed(list(enumerate(self.cells)))}

    @cached_property
    def _ranks(self) -> list[Any]:
        return [None if type(cell) is Failure else rank(cell) for cell in self.cells]

    @cached_property
    def _in_order(self) -> list[int]:
        return sorted(
            (place for place, known in enumerate(self._ranks) if known), key=self._ranks.__getitem__
        )

    @cached_property
    def _unsorted_kinds(self) -> set[type]:
        ranks = self._ranks
        kinds = (kind for kind in (float, str, bool) if kind in self._places)
        return {kind for kind in kinds if any(ranks[a] > ranks[b] for a, b in pairwise(self._places[kind]))}

    @cached_property
    def rises(self) -> bool:
        return Failure not in self._places and all(a <= b for a, b in pairwise(self._ranks))

    @cached_property
    def _rising_numbers(self) -> bool:
        return len(self._places[float]) == len(self.cells) and self.cells == sorted(self.cells)

    def find(self, value: Any, direction: float) -> int:
        """The place of a value: exact for direction 0, else the nearest in a rising or falling list."""
        if not direction:
            place = None if value is None else self.equal(value, patterns=True)
        else:
            place = (self._in_rising if direction > 0 else self._in_falling)(0.0 if value is None else value)
        if place is None:
            raise FailedError(NOT_FOUND)
        return place

    def equal(self, value: Any, patterns: bool) -> int | None:
        if patterns and isinstance(value, str) and re.search(r"[*?~]", value):
            pattern = wildcards(value.lower())
            return next((at for at in self._places[str] if pattern.fullmatch(self.cells[at].lower())), None)
        return self._first_places.get((type(value), _key(value)))

    def nearest(self, value: Any, side: int, halving: bool) -> int | None:
        """The first place of the value, or else of the next above or below it, in any order of cells."""
        places, key = self._in_order, self._ranks.__getitem__
        at = bisect_left(places, rank(value), key=key)
        if side < 0 and (at == len(places) or key(places[at]) != rank(value)):
            # Of equal cells below the value, a binary search ends on the last.
            at = at - 1 if halving or not at else bisect_left(places, key(places[at - 1]), key=key)
        return places[at] if 0 <= at < len(places) else None

    def _in_rising(self, value: Any) -> int | None:
        """Excel's own halving, step for step, since that decides what an unsorted list gives."""
        if type(value) is float and self._rising_numbers:  # where any halving ends in the same place
            return at - 1 if (at := bisect_right(self.cells, value)) else None
        places, ranks, goal = self._places[type(value)], self._ranks, rank(value)
        if self._trimmed and type(value) in self._unsorted_kinds:
            passed = [ranks[place] <= goal for place in places]
            if passed != sorted(passed, reverse=True):
                raise unheld("a nearest match", "in a whole column that is not sorted")
        low, high, found = 0, len(ranks) - 1, None
        while low <= high:
            middle = (low + high) // 2
            at = bisect_left(places, middle)  # cells of another kind are stepped over
            if at == len(places) or places[at] > high or ranks[places[at]] > goal:
                high = middle - 1
            elif ranks[places[at]] < goal:
                found, low = places[at], places[at] + 1
            else:
                while at + 1 < len(places) and ranks[places[at + 1]] == goal:
                    at += 1
                return places[at]
        return found

    def _in_falling(self, value: Any) -> int | None:
        """Excel walks such a list from its start."""
        found, goal = None, rank(value)
        for place in self._places[type(value)]:
            if self._ranks[place] <= goal:
                return place if self._ranks[place] == goal else found
            found = place
        return found


def wildcards(pattern: str) -> re.Pattern[str]:
    parts = re.findall(r"~[*?~]|\*+|.", pattern, re.S)
    return re.compile("".join({"*": ".*", "?": "."}.get(p[0]) or re.escape(p[-1]) for p in parts), re.S)


class Searchable:
    """The argument of a look-up."""

    def __init__(self, cells: Any, trimmed: bool = False) -> None:
        self._given, self.trimmed = cells, trimmed  # whether the empty end of whole columns is left off

    @cached_property
    def cells(self) -> Grid:
        if isinstance(self._given, str):
            raise unheld("a look-up", "in one text, in place of a range")
        return grid(sound(self._given))

    @cached_property
    def first_column(self) -> _Line:
        return _Line(self.cells[:, 0], self.trimmed)

    @cached_property
    def first_row(self) -> _Line:
        return _Line(self.cells[0], False)

    @property
    def line(self) -> _Line:
        return self.first_column if self.upright else self.first_row

    @cached_property
    def backwards(self) -> _Line:
        return _Line(self.cells.ravel()[::-1], self.trimmed)

    @property
    def upright(self) -> bool:
        return bool(self.cells.shape[0] >= self.cells.shape[1])


@builtin("MATCH", "VLn")
def _match(value: Any, table: Searchable, direction: float = 1) -> Any:
    if min(table.cells.shape) > 1:
        return Failure("#N/A", "MATCH needs one row or one column.")
    return table.line.find(value, direction) + 1


def _look_up(upright: bool, value: Any, table: Searchable, index: float, nearest: bool = True) -> Any:
    cells, line = (table.cells, table.first_column) if upright else (table.cells.T, table.first_row)
    if index < 1:
        raise wrong("The row or column to look in is below 1.")
    return OUTSIDE if int(index) > cells.shape[1] else cells[line.find(value, nearest), int(index) - 1]


builtin("VLOOKUP", "VLNb")(partial(_look_up, True))
builtin("HLOOKUP", "VLNb")(partial(_look_up, False))


@builtin("LOOKUP", "VLa")
def _lookup(value: Any, table: Searchable, results: Any = None) -> Any:
    place = table.line.find(value, 1)
    if results is None:
        return table.cells[place, -1] if table.upright else table.cells[-1, place]
    if min(grid(sound(results)).shape) > 1:
        raise unheld("LOOKUP", "with results in several rows and columns")
    return grid(results).flat[place] if place < grid(results).size else NOT_FOUND


def _place(
    name: str, value: Any, table: Searchable, match: Any = SKIPPED, search: Any = SKIPPED
) -> int | None:
    match, search = 0 if match is SKIPPED else match, 1 if search is SKIPPED else search
    halving = abs(search) == 2
    if (
        min(table.cells.shape) > 1
        or match not in (-1, 0, 1, 2, 3)
        or search not in (-2, -1, 1, 2)
        or (halving and match > 1)
    ):
        raise wrong(f"{name} needs one row or one column, and modes that it knows.")
    if match == 3:
        raise unheld(name, "with a regular expression")
    line = table.backwards if search < 0 else table.line
    if halving and not line.rises:
        raise unheld(name, "by binary search in a list that is not sorted")
    place = line.nearest(value, match, halving) if abs(match) == 1 else line.equal(value, patterns=match == 2)
    at_a_blank = (value is None or match == 1) and (place is None or line.cells[place] is None)
    if table.trimmed and at_a_blank and (place is None or search < 0):
        raise unheld(name, "where it finds one of the blanks at the end of a whole column")
    return len(line.cells) - 1 - place if search < 0 and place is not None else place


@builtin("XMATCH", "VLii", sees_omissions=True)
def _xmatch(value: Any, table: Searchable, *modes: Any) -> Any:
    place = _place("XMATCH", value, table, *modes)
    return NOT_FOUND if place is None else place + 1


@builtin("XLOOKUP", "VLArii", sees_omissions=True)
def _xlookup(value: Any, table: Searchable, results: Any, otherwise: Any = SKIPPED, *modes: Any) -> Any:
    results, place = grid(sound(results)), _place("XLOOKUP", value, table, *modes)
    upright = table.upright and (table.cells.size > 1 or len(results) == 1)
    if results.shape[not upright] != table.cells.size:
        raise wrong("The ranges of XLOOKUP differ in size.")
    if place is None:
        found = grid(NOT_FOUND if otherwise is SKIPPED else otherwise)
    else:
        found = results[place : place + 1] if upright else results[:, place : place + 1]
    return found if found.size > 1 else first(found)
