"""Where the pages get their figures: by formulas in a workbook, or as values for a report alone."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula

from satxl.engine.cells import Cell
from satxl.files.text import xlsx_text
from satxl.template.formulas import Position, compile_formula
from satxl.template.inputs import Inputs
from satxl.template.layout import MOST_GATHERED_ROWS, Area, Layout
from satxl.template.report.parts import Entry, filled_in, quoted
from satxl.template.spec import REPORT_SHEET, Quantity

Evaluate = Callable[[str], list[Any]]  # the values that a formula has in the calculated workbook
_A_FIGURE = "000.00"


class Shown(NamedTuple):
    content: Any
    text: str = ""  # to measure
    is_formula: bool = False
    lines: int = 1  # at least


def plain(text: str) -> Shown:
    return Shown(text or None, text)


class Source:
    def __init__(self, layout: Layout, inputs: Inputs, data_sheet: Any, evaluate: Evaluate | None) -> None:
        """The hidden `data_sheet` takes what charts read, a column at a time."""
        self.layout, self.inputs, self._evaluate = layout, inputs, evaluate
        self._sheet, self._columns = data_sheet, 0
        self.is_live = evaluate is None

    def formula(self, text: str, position: Position) -> str:
        return compile_formula(self.layout, text, REPORT_SHEET, position)[1:]

    def show(self, entry: Entry, position: Position, blank: str = "–") -> Shown:
        formula = self.formula(entry.formula, position)
        quantity = self.layout.template.quantities.get(entry.formula.partition(".")[0])
        if quantity and (quantity.optional or self.layout.section(quantity).layout == "table"):
            formula = f'IF({formula}="",{quoted(blank)},{formula})'
        like = filled_in(entry.like, lambda name: self._typed(name, position))
        return self.shown(formula, like, entry.lines)

    def shown(self, formula: str, like: str = "", lines: int = 1) -> Shown:
        if self._evaluate is None:
            return Shown(f"={formula}", like, True, lines)
        value = self._evaluate(formula)[0]
        return plain(value.strip()) if isinstance(value, str) else Shown(value)

    def _typed(self, name: str, position: Position) -> str:
        """An input as it is now, or the longest that may come here."""
        quantity = self.layout.template.quantities.get(name.partition(".")[0])
        if quantity and quantity.lines_like:
            return self._typed(quantity.lines_like, position)
        if quantity is None or not quantity.is_input:
            return _A_FIGURE
        value = self.inputs.values[quantity.name]
        if quantity.per:
            place = position.get(quantity.per[0])
            value = max(value, key=lambda each: len(str(each or ""))) if place is None else value[place]
        if value is None and quantity.drop_down in self.inputs.values:  # a site with no plan has the first
            value = self.inputs.values[quantity.drop_down][0]
        return f"{value:g}" if isinstance(value, float) else str(value or "")

    def constants(self, values: Sequence[Any], number_format: str = "General") -> str:
        """The address of a new column that holds them. None leaves a gap."""
        self._columns += 1
        for row, value in enumerate(values, 1):
            if isinstance(value, str):
                self._sheet.cell(row, self._columns, xlsx_text(value)).data_type = "s"
            elif value is not None:
                cell = self._sheet.cell(row, self._columns, value)
                if number_format != "General":
                    cell.number_format = number_format
        return self._address(len(values))

    def formulas(self, formulas: Sequence[str]) -> str:
        if self._evaluate:
            return self.constants([self._evaluate(formula)[0] for formula in formulas])
        self._columns += 1
        for row, formula in enumerate(formulas, 1):
            self._sheet.cell(row, self._columns, f"={formula}")
        return self._address(len(formulas))

    def once(self, formula: str) -> str:
        """What stands for a long formula inside others."""
        return self.formulas([formula]) if self.is_live else f"({formula})"

    def along(self, text: str, axis: str) -> str:
        """The same for a formula of the template's, at each place on an axis."""
        count = self.layout.counts[axis] if axis else 1
        if count <= MOST_GATHERED_ROWS:
            return self.formulas([self.formula(text, {axis: place}) for place in range(count)])
        if self._evaluate:
            return self.constants(self._evaluate(self.formula(text, {})))
        self._columns += 1
        letter = get_column_letter(self._columns)
        self._sheet[f"{letter}1"] = ArrayFormula(f"{letter}1:{letter}{count}", f"={self.formula(text, {})}")
        return self._address(count)

    def refer(self, area: Area, number_format: str) -> str:
        """Where a chart is to read cells of the template."""
        return (
            self.constants(self._evaluate(area.absolute), number_format) if self._evaluate else area.absolute
        )

    def changed(self, quantities: Sequence[Quantity]) -> str:
        """A formula for the names of those inputs that are no longer what they are now."""
        terms = [f'IF({self._differs(each)},"{each.name} ","")' for each in quantities]
        cells = self.formulas(["&".join([*terms[at : at + 8], '" "']) for at in range(0, len(terms), 8)])
        sheet, _, first = cells.partition(":")[0].rpartition("!")
        rows = range(1, (len(terms) + 7) // 8 + 1)
        return f"TRIM({'&'.join(f'{sheet}!{first[:-1]}{row}' for row in rows)})"

    def _differs(self, quantity: Quantity) -> str:
        name, value = quantity.cell_name, self.inputs.values[quantity.name]
        cells = value if quantity.per else [value]
        if self.inputs.is_blank(quantity.name):
            return f'SUMPRODUCT(--({name}<>""))>0'
        if self.layout.section(quantity).layout == "table":  # too long to compare cell by cell
            total = sum(cell for cell in cells if isinstance(cell, float))
            return f"ABS(SUM({name})-({total:.15G}))>0.000001"
        tests = (
            f"ABS(N({cell})-({now:.15G}))>0.000000001"
            if isinstance(now, float)
            else f"{cell}<>{quoted(now or '')}"
            for cell, now in zip(
                (self.layout.name(quantity, index) for index in self.layout.indexes(quantity.per)),
                cells,
                strict=True,
            )
        )
        return f"OR({','.join(tests)})"

    def _address(self, rows: int) -> str:
        first = Cell(self._sheet.title, 1, self._columns)
        return Area(first, first._replace(row=max(1, rows))).absolute
