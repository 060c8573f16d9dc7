"""What totals need of long ranges, kept by column, so that a running total reads each cell only once."""

from typing import Any

import numpy as np

from satxl.engine.cells import Area, Sheet
from satxl.engine.values import Failure

_MOST_CELLS = 10_000_000
_MOST_COLUMNS = 16  # of one range
_UNREAD, _BLANK, _NUMBER, _OTHER, _ERROR = range(5)
_KINDS = {type(None): _BLANK, float: _NUMBER, str: _OTHER, bool: _OTHER, Failure: _ERROR}


class LongRanges:
    """It must be dropped when a cell that has a value changes."""

    def __init__(self) -> None:
        self._columns: dict[tuple[Sheet, int], tuple[bytearray, Any]] = {}  # by row, the kind and the number
        self._size = 0

    def argument(self, name: str, area: Area) -> Any:
        """What the function `name` can take in place of the range: an array of floats, or its first error.

        None if the range is wide, or one of its cells still waits for its value.
        """
        if len(area.columns) > _MOST_COLUMNS:
            return None
        parts = [part for column in area.columns if (part := self._read(area, column))]
        if len(parts) < len(area.columns):
            return None
        kinds, numbers = parts[0]
        if len(parts) > 1:
            kinds, numbers = (np.column_stack(side).ravel() for side in zip(*parts, strict=True))
        if name == "COUNTA":
            return np.empty(np.count_nonzero(kinds != _BLANK))
        if (is_number := kinds == _NUMBER).all():
            return numbers
        if name != "COUNT" and kinds[worst := int(kinds.argmax())] == _ERROR:
            down, across = divmod(worst, len(parts))
            return area.sheet.columns[area.left + across][area.top + down]
        return numbers[is_number]

    def _read(self, area: Area, column: int) -> tuple[Any, Any] | None:
        row, end, cells = area.top, area.bottom + 1, area.sheet.columns[column]
        kinds, numbers = self._column(area.sheet, column, end)
        while (row := kinds.find(_UNREAD, row, end)) >= 0:
            if (kind := _KINDS.get(type(value := cells.get(row)))) is None:
                return None
            kinds[row], numbers[row] = kind, value if kind == _NUMBER else 0.0
        return np.frombuffer(kinds, np.uint8)[area.top : end], numbers[area.top : end]

    def _column(self, sheet: Sheet, column: int, length: int) -> tuple[bytearray, Any]:
        kinds, numbers = self._columns.get((sheet, column)) or (bytearray(), ())
        if len(kinds) < length:
            if self._size > _MOST_CELLS:
                self._columns, self._size = {}, 0
            self._columns[sheet, column] = kinds + bytes(length), np.concatenate([numbers, np.zeros(length)])
            self._size += length
        return self._columns[sheet, column]
