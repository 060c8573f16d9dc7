"""Calculate formulas in the order that they need each other, and again only where something changed.

The order is found on the way: a formula that meets an uncalculated cell waits for it. So OFFSET,
INDIRECT and spills need no special care, and a loop counts only when it is really walked.

A change puts all that follows from it in doubt, but stops at each formula that comes out as it was.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from satxl.engine.book import Book
from satxl.engine.cells import LAST_COLUMN, LAST_ROW, Area, Formula, Sheet
from satxl.engine.evaluation import BlockedError, Context, Evaluation, PendingError, Unknown
from satxl.engine.functions import branching, lambdas, references  # noqa: F401  (they fill FORMS)
from satxl.engine.values import Failure, UnevaluableError, first, fitted, grid

_WIDE = 32  # columns, from which a range is indexed once for its whole sheet
_MOST_RESIZES = 20


class _Readers:
    """Which formulas have read which cells. One that has stopped reading a cell may still be listed."""

    def __init__(self) -> None:
        self._cells: dict[tuple[Sheet, int], dict[int, set[Formula]]] = defaultdict(lambda: defaultdict(set))
        self._ranges: dict[tuple[Sheet, int], dict[Area, set[Formula]]] = defaultdict(
            lambda: defaultdict(set)
        )
        self.unlisted: set[Formula] = set()  # listing waits, for most workbooks are calculated only once

    def of(self, area: Area) -> Iterator[Formula]:
        while self.unlisted:
            self._list(self.unlisted.pop())
        sheet, top, left, bottom, right = area
        for column in (0, *range(left, right + 1)):
            if cells := self._cells.get((sheet, column)):
                for row in [top] if top == bottom else cells.keys() & area.rows:
                    yield from cells.get(row, ())
            for read, readers in self._ranges.get((sheet, column), {}).items():
                if read.top <= bottom and top <= read.bottom and read.left <= right and left <= read.right:
                    yield from readers

    def _list(self, formula: Formula) -> None:
        for area in formula.reads:
            if area.size == 1:
                self._cells[area.sheet, area.left][area.top].add(formula)
            else:
                for column in area.columns if len(area.columns) < _WIDE else [0]:
                    self._ranges[area.sheet, column][area].add(formula)


@dataclass(slots=True)
class _Doubt:
    """What is known of a formula that a change may have reached."""

    is_due: bool  # something that it reads is different
    before: Any  # its value, or its array
    sources: dict[Formula, None]  # through which the change would reach it, in the order of their finding
    readers: list[Formula]


_NEVER_CALCULATED = _Doubt(True, None, {}, [])  # shared, since it has read nothing and nothing has read it


class Schedule:
    def __init__(self, book: Book) -> None:
        self.context = Context(book)
        self.blocked: set[Formula] = set()  # not evaluated only because another formula was not
        self._readers = _Readers()
        self._dirty = dict.fromkeys(book.formulas(), _NEVER_CALCULATED)
        # Only calculating everything shows what each formula reads, and which cells a spill will take.
        self._spills = any(formula.kind == "dynamic" for formula in self._dirty)
        self._may_leave_some = False
        self._turns = count(1)
        self._waiting: dict[Formula, Evaluation] = {}  # each waits for the next
        self._resizes: Counter[Formula] = Counter()
        for formula in self._dirty:
            area = formula.area
            if area.size == 1:
                formula.cached = area.sheet.columns[area.left].get(area.top)
            elif area.sheet.columns[area.left].get(area.top) is not None:
                formula.cached = area.load()
        for formula in self._dirty:
            formula.area.fill(formula)

    def dependants(self, areas: Iterable[Area], known: Container[Formula] = ()) -> set[Formula]:
        """The formulas that these cells flow into, other than through those already known."""
        found: set[Formula] = set()
        while areas := _joined(areas):
            readers = {reader for area in areas for reader in self._readers.of(area)} - found
            found |= (new := {reader for reader in readers if reader not in known and _exists(reader)})
            areas = [reader.area for reader in new]
        return found

    def changed(self, area: Area) -> None:
        direct = list(dict.fromkeys(filter(_exists, self._readers.of(area))))
        fresh = [reader for reader in direct if not reader.dirty]
        for reader in direct:
            self._doubt(reader).is_due = True
        while fresh:
            source = fresh.pop()
            readers = self._dirty[source].readers
            for reader in self._readers.of(source.area):
                if not reader.dirty:
                    if not _exists(reader):
                        continue
                    fresh.append(reader)
                self._doubt(reader).sources[source] = None
                readers.append(reader)
        self.context.forget_ranges()

    def drop(self, formula: Formula) -> None:
        """For one that is taken out of its sheet."""
        formula.dirty = False
        self._dirty.pop(formula, None)

    def calculate(self) -> None:
        if not self._dirty:
            return
        self._resizes.clear()
        while self._dirty:
            self._work_through(
                self._with_sources(sorted(self._dirty, key=lambda formula: formula.turn))[::-1]
            )
        self.context.forget_ranges()
        self._may_leave_some = not self._spills

    def prepare(self) -> None:
        """Calculate everything, unless `calculate_for` is enough."""
        if not self._may_leave_some:
            self.calculate()

    def calculate_for(self, area: Area) -> None:
        """After `prepare`, only what these cells need. The rest waits until it is read."""
        if self._dirty:
            cells = area.load().ravel().tolist()
            self._work_through(self._with_sources(cell for cell in cells if type(cell) is Formula)[::-1])

    def _doubt(self, formula: Formula) -> _Doubt:
        if formula.dirty:
            return self._dirty[formula]
        area = formula.area
        before = area.sheet.columns[area.left][area.top] if area.size == 1 else area.load()
        doubt = self._dirty[formula] = _Doubt(formula.volatile or bool(formula.problem), before, {}, [])
        formula.dirty = True
        area.fill(formula)
        return doubt

    def _with_sources(self, formulas: Iterable[Formula]) -> list[Formula]:
        """Each after the uncalculated ones that it has read, so that few have to wait and start again."""
        ordered: list[Formula] = []
        seen: set[Formula] = set()
        path: list[tuple[Formula | None, Iterator[Formula]]] = [(None, iter(formulas))]
        while path:
            for formula in path[-1][1]:
                if formula.dirty and formula not in seen:
                    seen.add(formula)
                    path.append((formula, iter(self._dirty[formula].sources)))
                    break
            else:
                if done := path.pop()[0]:
                    ordered.append(done)
        return ordered

    def _keeps_its_value(self, formula: Formula) -> bool:
        """Give it back, if all that the formula reads has come out as it was."""
        doubt = self._dirty[formula]
        if doubt.is_due or any(source.dirty for source in doubt.sources):
            return False
        if formula.area.size == 1:
            formula.area.fill(doubt.before)
        else:
            formula.area.store(doubt.before)
        self.drop(formula)
        formula.turn = next(self._turns)
        return True

    def _settle(self, formula: Formula, values: Any) -> None:
        """Its cells now hold these, and unless they did before, its readers have to be worked out."""
        doubt = self._dirty.pop(formula)
        if doubt.readers and not _is_same(doubt.before, values):
            for reader in doubt.readers:
                if reader.dirty:
                    self._dirty[reader].is_due = True

    def keep_stored(self) -> None:
        """Give each formula that is yet to be calculated the value that the file has."""
        for formula in list(self._dirty):
            formula.area.store(fitted(formula.cached, *formula.area.shape))
            self.drop(formula)

    def _work_through(self, stack: list[Formula]) -> None:
        waiting = self._waiting = {}
        while stack:
            formula = stack[-1]
            if not formula.dirty or (formula not in waiting and self._keeps_its_value(formula)):
                stack.pop()
                continue
            evaluation = waiting.get(formula) or waiting.setdefault(
                formula, Evaluation(self.context, formula)
            )
            try:
                self._store(formula, evaluation.result(formula.text))
            except UnevaluableError as error:
                self._give_up(formula, str(error))
                if isinstance(error, BlockedError):
                    self.blocked.add(formula)
            except PendingError as pending:
                if start := next((other for other in pending.formulas if other in waiting), None):
                    self._give_up_loop(list(waiting)[list(waiting).index(start) :])
                else:
                    stack += reversed(pending.formulas)

    def _give_up_loop(self, loop: list[Formula]) -> None:
        path = [str(formula.area.corner) for formula in loop[:6]] + ["..."] * (len(loop) > 6)
        for formula in loop:
            self._give_up(formula, f"It is in a circular reference: {' > '.join([*path, path[0]])}.")

    def _give_up(self, formula: Formula, problem: str) -> None:
        self._finish(formula)
        formula.problem, formula.cautions = problem, ()
        kept = fitted(formula.cached, *formula.area.shape).copy()
        kept[np.equal(kept, None)] = Unknown(formula)  # type: ignore[call-overload]
        formula.area.store(self._owned(formula, kept, keeps=True))
        self._settle(formula, None)

    def _finish(self, formula: Formula) -> None:
        evaluation = self._waiting.pop(formula)
        if evaluation.reads != formula.reads:
            formula.reads = evaluation.reads
            self._readers.unlisted.add(formula)
        formula.cautions, formula.volatile = tuple(dict.fromkeys(evaluation.cautions)), evaluation.volatile
        formula.dirty, formula.turn, formula.problem = False, next(self._turns), ""
        self.blocked.discard(formula)

    def _store(self, formula: Formula, result: Any) -> None:
        before = formula.area
        if formula.kind == "dynamic":
            result = self._spill(formula, grid(result))
        self._finish(formula)
        area = formula.area
        if area.size > 1:
            area.store(value := self._owned(formula, fitted(result, *area.shape)))
        else:
            value = first(result)
            formula.failed = type(value) is Failure
            if formula.failed and value.origin is None:
                value = Failure(value.text, value.reason, formula)
            area.fill(value := 0.0 if value is None else value)
        self._settle(formula, value)
        if area != before:
            self._resized(formula, before)

    def _owned(self, formula: Formula, values: Any, keeps: bool = False) -> Any:
        """The array as its cells will hold it: blanks are 0, and new errors know their formula."""
        cells = values.ravel().tolist()
        kinds = set(map(type, cells))
        formula.failed = Failure in kinds
        if not formula.failed and type(None) not in kinds:
            return values
        swaps: dict[Any, Any] = {None: 0.0}
        owned: dict[tuple[str, str], Failure] = {}
        for cell in cells:
            if type(cell) is Failure and (keeps or cell.origin is None):
                key = (cell.text, "It keeps this error from the file." if keeps else cell.reason)
                swaps[cell] = owned.get(key) or owned.setdefault(key, Failure(*key, formula))
        return np.fromiter(map(swaps.get, cells, cells), object, len(cells)).reshape(values.shape)

    def _spill(self, formula: Formula, result: Any) -> Any:
        """Give a dynamic formula the cells that its result needs, if they are free."""
        old, (height, width) = formula.area, result.shape
        new = old._replace(bottom=old.top + height - 1, right=old.left + width - 1)
        if new == old:
            return result
        self._resizes[formula] += 1
        if self._resizes[formula] > _MOST_RESIZES:
            raise UnevaluableError("Its size depends on the cells that it spills into.")
        old.fill(None)
        if new.bottom > LAST_ROW or new.right > LAST_COLUMN or any(x is not None for x in new.load().flat):
            self._waiting[formula].reads.append(new)  # to try again when one of them is cleared
            result = Failure("#SPILL!", f"Its result needs {new.address}, which is not empty.")
            new = old._replace(bottom=old.top, right=old.left)
        formula.area = new
        self.context.book.last_row = max(self.context.book.last_row, new.bottom)
        return result

    def _resized(self, formula: Formula, before: Area) -> None:
        for waiting in self._waiting:
            self._waiting[waiting] = Evaluation(self.context, waiting)
        self.changed(before)
        self.changed(formula.area)


def _joined(areas: Iterable[Area]) -> list[Area]:
    """Those that lie end to end down a column, as one: each would look at every running total of it."""
    runs: list[Area] = []
    for area in sorted(areas, key=lambda area: (area.sheet.index, area.left, area.right, area.top)):
        if runs and area._replace(top=runs[-1].top, bottom=area.top - 1) == runs[-1]:
            area = area._replace(top=runs.pop().top)
        runs.append(area)
    return runs


def _is_same(old: Any, new: Any) -> bool:
    """Types count, because True equals 1.0 in Python."""
    if type(old) is not type(new):
        return False
    if type(new) is not np.ndarray:
        return bool(old == new)
    old, new = old.ravel().tolist(), new.ravel().tolist()
    return old == new and list(map(type, old)) == list(map(type, new))


def _exists(formula: Formula) -> bool:
    area = formula.area
    return area.sheet.formulas.get((area.top, area.left)) is formula
