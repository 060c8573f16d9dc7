"""A workbook whose inputs can be set and whose results can be read, without Excel."""

import copy
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time
from numbers import Real
from typing import Any

import numpy as np

from satxl.catalogue.errors import InputError
from satxl.engine.book import load
from satxl.engine.cached_values import Edits, escaped, write_cells
from satxl.engine.cells import LAST_COLUMN, LAST_ROW, Area, Cell, Formula, Sheet
from satxl.engine.evaluation import Evaluation, Mode, PendingError
from satxl.engine.report import Report, changes, make_report, public
from satxl.engine.schedule import Schedule
from satxl.engine.sheet_xml import plain_xml, serial_date
from satxl.engine.syntax import Address, Name, TablePart, own_text, parse
from satxl.engine.values import Failure, UnevaluableError, require_size
from satxl.files.limits import LONGEST_CELL_TEXT
from satxl.files.package import Package


class LiveWorkbook:
    """A place is a defined name, "Sheet!A1", "Sheet!A1:B9", or a Cell from a report.

    Whatever reads a result calculates first, and only what has changed. After the first calculation,
    `value` works out just what its place needs: call `calculate` before reading `book` directly.
    """

    def __init__(self, content: bytes) -> None:
        self._package = Package(content)
        self.book = load(self._package)
        self.schedule = Schedule(self.book)
        self._areas: dict[str, Area] = {}
        self._set_areas: dict[Area, None] = {}
        self._in_file = {formula: formula.area for formula in self.book.formulas()}
        self._arrays = [formula for formula in self._in_file if formula.kind != "plain"]
        self._rewritten: set[Formula] = set()
        self._groups: dict[tuple[Sheet, str | None], list[Formula]] = defaultdict(list)
        for formula in self._in_file:
            if formula.group is not None:
                self._groups[formula.area.sheet, formula.group].append(formula)

    @property
    def suffix(self) -> str:
        """What the name of its file must end in."""
        return self._package.suffix

    @property
    def names(self) -> dict[str, str]:
        """What each defined name stands for. One that belongs to a sheet is listed as "Sheet!name"."""
        listed = {}
        for (scope, key), text in self.book.names.items():
            sheet = str(Cell(scope.name, 1, 1)).removesuffix("A1") if scope else ""
            listed[sheet + self.book.spellings[key]] = text
        return listed

    def formulas(self) -> dict[Cell, str]:
        """Every formula with its "=", as its own cell would show it."""
        return {formula.area.corner: "=" + own_text(formula) for formula in self.book.formulas()}

    def cells(self, place: str | Cell) -> list[Cell]:
        """The cells of a place, row by row."""
        return list(self.area(place).cells())

    def set(self, place: str | Cell, value: Any) -> None:
        """Type a value into a cell, or a list of rows into a range, whose other rows are left blank.

        None blanks a cell. Text stays text, whatever it looks like. A formula there is replaced.
        """
        area = self.area(place)
        for formula in self._arrays:
            if formula.area.overlap(area) not in (None, formula.area):
                raise InputError(f"{place} is part of the array formula in {formula.area.corner}.")
        values = self._typed_range(place, area, value)
        replaced = area.formulas()
        for formula in replaced:
            self.rewrite(formula, None)
        if area.size == 1 and not replaced:
            old = area.sheet.columns[area.left].get(area.top)
            if type(old) is type(values[0, 0]) and old == values[0, 0]:
                return
        area.store(values)
        self._set_areas[area] = None
        self.book.last_row = max(self.book.last_row, area.bottom)
        self.schedule.changed(area)

    def calculate(self) -> None:
        self.schedule.calculate()

    def value(self, place: str | Cell) -> Any:
        """A float, text, a bool, None or a CellError; for a range, a list of rows of those."""
        self.schedule.prepare()
        area = self.area(place)
        self.schedule.calculate_for(area)
        if area.size == 1:
            return public(area.sheet.columns[area.left].get(area.top))
        return [[public(cell) for cell in row] for row in area.load().tolist()]

    def report(self) -> Report:
        self.calculate()
        return make_report(self.book, self.schedule)

    def content(self) -> bytes:
        return self.package().content()

    def package(self, calculated: bool = True) -> Package:
        """The file as it came, with the values that were set and each formula's result.

        Unless `calculated`, the results are those that the file had.
        """
        if calculated:
            self.calculate()
        else:
            self.schedule.keep_stored()
        edits: dict[Sheet, Edits] = defaultdict(Edits)
        for area in self._set_areas:
            edits[area.sheet].constants.append(area)
        lost = False
        for formula, in_file in self._in_file.items():
            area, sheet = formula.area, formula.area.sheet
            if sheet.formulas.get((area.top, area.left)) is not formula:
                edits[sheet].constants += (in_file, area)
                lost = True
            elif area != in_file or formula in self._rewritten:
                edits[sheet].results += (in_file, area)
                array = "" if formula.kind == "plain" else f' t="array" ref="{area.address}"'
                edits[sheet].formulas[area.top, area.left] = f"<f{array}>{escaped(formula.text)}</f>"
            elif not formula.problem and (formula.cached is None or any(changes(formula))):
                edits[sheet].results.append(area)
        package = copy.copy(self._package)
        package.parts = dict(package.parts)
        for sheet, of_sheet in edits.items():
            package.parts[sheet.part] = write_cells(plain_xml(package, sheet.part), sheet, of_sheet)
        # Excel offers to repair a file whose chain lists a cell with no formula, and rebuilds a missing one.
        for chain in package.related(package.workbook_part, "calcChain") if lost else ():
            package.remove_part(package.workbook_part, chain)
        return package

    def rewrite(self, formula: Formula, text: str | None) -> None:
        """Give a formula a new text that has the same value, or with None leave just its value."""
        area = formula.area
        for member in self._groups.pop((area.sheet, formula.group), ()):
            member.text, member.shift = own_text(member), (0, 0)
            self._rewritten.add(member)
        if text is not None:
            formula.text = text
            self._rewritten.add(formula)
            return
        del area.sheet.formulas[area.top, area.left]
        self.schedule.drop(formula)
        if formula.kind != "plain":
            self._arrays.remove(formula)

    def area(self, place: str | Cell) -> Area:
        if isinstance(place, Cell):
            sheet, row, column = self.book.sheets.get(place.sheet.lower()), place.row, place.column
            if sheet and 1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN:
                return Area(sheet, row, column, row, column)
            place = str(place)
        if place in self._areas:
            return self._areas[place]
        tree = parse(place)
        if isinstance(tree, Address) and not tree.sheet:
            raise InputError(f'{place} needs its sheet, as in "Inputs!{place}".')
        if not self.book.sheets or not isinstance(tree, Address | Name | TablePart):
            raise InputError(f"{place} is neither a defined name nor an address such as Inputs!B4.")
        start = Formula(Area(next(iter(self.book.sheets.values())), 1, 1, 1, 1), "")
        evaluation = Evaluation(self.schedule.context, start)
        try:
            area = evaluation.operand(tree, Mode.ARRAY)
            if not isinstance(area, Area):
                raise InputError(area.reason if isinstance(area, Failure) else f"{place} is not a range.")
            if area.top == 1 and area.bottom == LAST_ROW:
                return area._replace(bottom=self.book.last_row)
            require_size(*area.shape)
        except PendingError:
            self.calculate()
            return self.area(place)
        except (UnevaluableError, RecursionError) as error:
            raise InputError(f"{place} cannot be found. {error}") from error
        if not evaluation.reads:  # else it moves with the cells that it is worked out from
            self._areas[place] = area
        return area

    def _typed_range(self, place: str | Cell, area: Area, value: Any) -> Any:
        values = np.full(area.shape, None, object)
        if not isinstance(value, list | tuple | np.ndarray):
            if area.size > 1 and value is not None:
                raise InputError(f"{place} has {area.size} cells, so it takes a list of values.")
            values[0, 0] = self._typed(place, value)
            return values
        rows = value.tolist() if isinstance(value, np.ndarray) else value
        if not all(isinstance(row, list | tuple) for row in rows):
            rows = [rows] if len(values) == 1 else [[item] for item in rows]
        if len(rows) > len(values) or any(len(row) != values.shape[1] for row in rows):
            raise InputError(f"The values do not fit {place}, which is {' by '.join(map(str, area.shape))}.")
        if rows:
            values[: len(rows)] = [[self._typed(place, item) for item in row] for row in rows]
        return values

    def _typed(self, place: str | Cell, value: Any) -> Any:
        value = value.item() if isinstance(value, np.generic) else value
        if value is None or isinstance(value, bool):
            return value
        if isinstance(value, str) and len(value) <= LONGEST_CELL_TEXT:
            return str(value)
        if isinstance(value, float | Real) and -1e308 < value < 1e308:  # type: ignore[operator]
            return float(value)
        if isinstance(value, date):
            moment = value if isinstance(value, datetime) else datetime.combine(value, time())
            return serial_date(moment, self.book.from_1904)
        raise InputError(f"A cell cannot hold {value!r:.40}, which was given for {place}.")


@dataclass(frozen=True)
class Recalculated:
    content: bytes
    report: Report


def recalculate(content: bytes) -> Recalculated:
    """The workbook with the value of each formula stored beside it, and what was found on the way."""
    workbook = LiveWorkbook(content)
    return Recalculated(workbook.content(), workbook.report())
