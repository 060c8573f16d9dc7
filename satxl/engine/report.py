"""What a calculation found, by sheet and cell."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from satxl.catalogue.errors import NA, CellError
from satxl.engine.book import Book
from satxl.engine.cached_values import stored_error
from satxl.engine.cells import Area, Cell, Formula
from satxl.engine.evaluation import Unknown
from satxl.engine.percent_slips import percent_slips
from satxl.engine.schedule import Schedule
from satxl.engine.values import NO_DATA, Failure, first, grid

# Two programs agree to about this, relatively and absolutely.
_SAME_NUMBER = 1e-9


@dataclass(frozen=True)
class ErrorCause:
    """Where an error starts."""

    cell: Cell
    error: CellError
    reason: str
    alike: tuple[Cell, ...] = ()  # further cells of the same array formula; the reason is that of `cell`
    echoes: tuple[Cell, ...] = ()  # the cells of other formulas that only pass it on

    @property
    def deliberate(self) -> bool:
        """Whether the formula says NA(), as those that leave a gap in a chart do."""
        return self.reason == NO_DATA.reason


@dataclass(frozen=True)
class Caution:
    """One of our functions was used outside its stated range, or is unconfirmed."""

    cell: Cell
    text: str

    @property
    def gist(self) -> str:
        """Without the function's name, so that what several functions say is said once."""
        return self.text.partition(": ")[2] or self.text


@dataclass(frozen=True)
class Unevaluated:
    """A formula that was not calculated. It keeps the value that the file had for it, if any."""

    cell: Cell
    reason: str
    kept_value: bool
    # Formulas that rest on the kept value, or have none for want of it. Each is under its first cause only.
    dependants: tuple[Cell, ...] = ()


@dataclass(frozen=True)
class Stale:
    """A cell whose value in the file is not the one that its formula gives."""

    cell: Cell
    cached: Any
    value: Any


@dataclass(frozen=True)
class Report:
    """Each list runs in the order of sheets, rows and columns. An array formula goes by its first cell."""

    formulas: int
    errors: list[ErrorCause]
    cautions: list[Caution]
    unevaluated: list[Unevaluated]
    stale: list[Stale]  # but not what follows from NOW, TODAY or RAND
    uncached: list[Cell]  # formulas for which the file had no value

    @property
    def ok(self) -> bool:
        return not self.errors and not self.unevaluated


def public(value: Any) -> Any:
    """A cell's value without the engine's own marks."""
    return CellError(value.text) if type(value) is Failure else NA if type(value) is Unknown else value


def same_value(first: Any, second: Any) -> bool:
    """Whether two cells hold the same, but for rounding noise."""
    if isinstance(first, CellError) and isinstance(second, CellError):
        return stored_error(first) == stored_error(second)
    if type(first) is float and type(second) is float:
        return math.isclose(first, second, rel_tol=_SAME_NUMBER, abs_tol=0) or _is_noise(first, second)
    return type(first) is type(second) and first == second


def _is_noise(first: float, second: float) -> bool:
    """One program's 0 is another's 1e-16. Small numbers as such, a power in watts say, are not noise."""
    return min(abs(first), abs(second)) == 0 and abs(first + second) < 1e-12


def make_report(book: Book, schedule: Schedule) -> Report:
    formulas = book.formulas()
    changing = [formula for formula in formulas if formula.volatile]
    exempt = {*changing, *schedule.dependants(formula.area for formula in changing)}
    compared = (f for f in formulas if f.cached is not None and not f.problem and f not in exempt)
    return Report(
        len(formulas),
        _errors(book, formulas),
        [
            Caution(formula.area.corner, text)
            for formula in formulas
            for text in (*percent_slips(schedule.context, formula), *formula.cautions)
        ],
        list(_unevaluated(formulas, schedule)),
        [stale for formula in compared for stale in _stale(formula)],
        [formula.area.corner for formula in formulas if formula.cached is None],
    )


def _held(area: Area) -> Iterator[tuple[int, int, Any]]:
    columns = area.sheet.columns
    return ((row, column, columns[column].get(row)) for row in area.rows for column in area.columns)


def _errors(book: Book, formulas: list[Formula]) -> list[ErrorCause]:
    own: dict[Failure, list[Cell]] = defaultdict(list)
    echoes: dict[Failure, list[Cell]] = defaultdict(list)
    for failure in book.typed_errors:
        cell = failure.origin
        assert isinstance(cell, Cell)
        if book.sheets[cell.sheet.lower()].columns[cell.column].get(cell.row) is failure:
            own[failure].append(cell)
    for formula in formulas:
        for row, column, value in _held(formula.area) if formula.failed else ():
            if type(value) is Failure:
                cell = Cell(formula.area.sheet.name, row, column)
                (own if value.origin is formula else echoes)[value].append(cell)
    causes = [
        ErrorCause(cells[0], public(failure), failure.reason, tuple(cells[1:]), tuple(echoes[failure]))
        for failure, cells in own.items()
    ]
    return sorted(causes, key=lambda cause: (book.sheets[cause.cell.sheet.lower()].index, cause.cell))


def _unevaluated(formulas: list[Formula], schedule: Schedule) -> Iterator[Unevaluated]:
    causes = [formula for formula in formulas if formula.problem and formula not in schedule.blocked]
    listed = set(causes)
    for formula in causes:
        affected = schedule.dependants([formula.area], listed)
        listed |= affected
        areas = sorted((other.area for other in affected), key=lambda area: (area.sheet.index, area[1:]))
        dependants = tuple(area.corner for area in areas)
        yield Unevaluated(formula.area.corner, formula.problem, formula.cached is not None, dependants)


def _stale(formula: Formula) -> Iterator[Stale]:
    area = formula.area
    for row, column, old, new in changes(formula):
        is_truth = area.size > 1 and type(new) is bool and old == new  # LibreOffice stores 1 for it there
        if not (is_truth or same_value(old, new)):
            yield Stale(Cell(area.sheet.name, row, column), public(old), public(new))


def changes(formula: Formula) -> Iterator[tuple[int, int, Any, Any]]:
    """The row, column, cached value and present value of each cell in which they differ at all."""
    sheet, top, left, bottom, right = area = formula.area
    if top == bottom and left == right:
        cached, value = formula.cached, sheet.columns[left][top]
        if type(cached) is type(value) and cached == value:  # as nearly all are
            return iter(())
        unlike = [(top, left, first(cached), value)]
    else:
        old, new = np.full(area.shape, None, object), area.load()
        cached = grid(formula.cached)[: len(new), : new.shape[1]]
        old[: len(cached), : cached.shape[1]] = cached
        # True equals 1.0 in Python, so those need a closer look too.
        places = np.argwhere((old != new) | (new == 1) | (new == 0)).tolist()
        unlike = [(top + row, left + column, old[row, column], new[row, column]) for row, column in places]
    return (x for x in unlike if type(x[2]) is not type(x[3]) or public(x[2]) != public(x[3]))
