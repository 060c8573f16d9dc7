"""Sheets, rectangles of cells, and formulas, as the engine holds them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from satxl.engine.values import Grid

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384
Bounds = tuple[int, int, int, int]  # top, left, bottom, right

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")
_PLAIN_SHEET_NAME = re.compile(r"(?![A-Za-z]{1,3}\d+$|[RrCc]$)[^\W\d]\w*")


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


@cache
def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def read_address(address: str) -> tuple[Bounds, Bounds] | None:
    """The bounds of "B2", "$B2:C$3", "B:C" or "2:3", and a 1 for each bound that moves when copied."""
    corners = [_CORNER.fullmatch(corner) for corner in address.split(":")]
    start, end = corners[0], corners[-1]
    if len(corners) > 2 or not start or not end:
        return None
    has_column, has_row = bool(start[2]), bool(start[4])
    if (has_column, has_row) != (bool(end[2]), bool(end[4])) or has_column + has_row + len(corners) < 3:
        return None
    top, bottom = (int(start[4]), int(end[4])) if has_row else (1, LAST_ROW)
    left, right = (column_number(start[2]), column_number(end[2])) if has_column else (1, LAST_COLUMN)
    if min(top, bottom) < 1 or max(top, bottom) > LAST_ROW or max(left, right) > LAST_COLUMN:
        return None
    return (top, left, bottom, right), (start[3] == "", start[1] == "", end[3] == "", end[1] == "")


class Cell(NamedTuple):
    """Where something is, for a report. It prints as a formula would spell it."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    def __str__(self) -> str:
        quoted = "'" + self.sheet.replace("'", "''") + "'"
        return f"{self.sheet if _PLAIN_SHEET_NAME.fullmatch(self.sheet) else quoted}!{self.address}"


@dataclass(eq=False, repr=False)
class Sheet:
    name: str
    index: int
    part: str
    # By column, then row. A cell that waits to be calculated holds its Formula.
    columns: defaultdict[int, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))
    formulas: dict[tuple[int, int], "Formula"] = field(default_factory=dict)  # by top left cell
    hidden_rows: set[int] = field(default_factory=set)
    filtered: bool = False


class Area(NamedTuple):
    sheet: Sheet
    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def corner(self) -> Cell:
        return Cell(self.sheet.name, self.top, self.left)

    @property
    def address(self) -> str:
        end = f":{column_letters(self.right)}{self.bottom}" if self.size > 1 else ""
        return self.corner.address + end

    def cells(self) -> Iterator[Cell]:
        return (Cell(self.sheet.name, row, column) for row in self.rows for column in self.columns)

    def overlap(self, other: "Area") -> "Area | None":
        top, bottom = max(self.top, other.top), min(self.bottom, other.bottom)
        left, right = max(self.left, other.left), min(self.right, other.right)
        meets = self.sheet is other.sheet and top <= bottom and left <= right
        return Area(self.sheet, top, left, bottom, right) if meets else None

    def formulas(self) -> list["Formula"]:
        """Those whose first cell is in here."""
        formulas, rows, columns = self.sheet.formulas, self.rows, self.columns
        if self.size < len(formulas):
            return [formulas[key] for key in product(rows, columns) if key in formulas]
        return [formula for (row, column), formula in formulas.items() if row in rows and column in columns]

    def load(self) -> Grid:
        values = np.empty(self.shape, object)
        for place, column in enumerate(self.columns):
            if cells := self.sheet.columns.get(column):
                values[:, place] = np.fromiter(map(cells.get, self.rows), object, len(values))
        return values

    def store(self, values: Grid) -> None:
        for place, column in enumerate(self.columns):
            self.sheet.columns[column].update(zip(self.rows, values[:, place].tolist(), strict=True))

    def fill(self, value: Any) -> None:
        sheet, top, left, bottom, right = self
        if top == bottom and left == right:
            sheet.columns[left][top] = value
        else:
            for column in self.columns:
                sheet.columns[column].update(dict.fromkeys(self.rows, value))


@dataclass(eq=False, slots=True, repr=False)
class Formula:
    area: Area  # one cell, or all that an array formula fills
    text: str  # with no "=". A shared formula has the text of the cell that it was copied from
    kind: str = "plain"  # or "array", "dynamic", "dataTable"
    shift: tuple[int, int] = (0, 0)  # rows and columns from the cell that `text` was written for
    group: str | None = None  # of shared formulas
    cached: Any = None  # what the file held: a value, an array, or None for nothing
    dirty: bool = True
    turn: int = 0  # when it was last calculated
    reads: list[Area] = field(default_factory=list)
    cautions: tuple[str, ...] = ()
    problem: str = ""  # why it could not be evaluated
    failed: bool = False  # whether a cell of it is an error
    volatile: bool = False
