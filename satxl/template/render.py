"""Draw a template and its inputs as a workbook of live formulas, not yet calculated."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from satxl.catalogue.kinds import Number
from satxl.template import style
from satxl.template.branding import Palette
from satxl.template.canvas import Canvas, Styles
from satxl.template.charts import make_chart
from satxl.template.formulas import cell_formula, compile_formula
from satxl.template.guards import guard_names
from satxl.template.inputs import Inputs
from satxl.template.layout import HEADER_ROW, LABEL_COLUMN, Band, Index, Layout, Page
from satxl.template.long_tables import LongColumn, LongTable, with_long_tables
from satxl.template.printing import set_up_printing
from satxl.template.probes import CAUTIONS_NAME, PROBES_NAME
from satxl.template.saving import saved
from satxl.template.spec import SUMMARY, Quantity
from satxl.template.style import Look
from satxl.template.validation import validate

# A fixed date, so that the same inputs give the same bytes.
_CREATED = datetime.datetime(2000, 1, 1)
_REMEMBERED_LAYOUTS = 4  # of each template


def render(inputs: Inputs, add_pages: Callable[[Workbook, Layout, Styles], None] | None = None) -> bytes:
    """`add_pages` draws further sheets, which only show what the template's own work out."""
    layout, workbook = Layout(inputs.template, inputs.counts), new_workbook(inputs)
    sheets = [workbook.create_sheet(page.sheet.name) for page in layout.pages]
    styles = Styles(Palette.of(inputs.values.get("accent_colour")))
    long_tables = []
    for sheet, page in zip(sheets, layout.pages, strict=True):
        writer = _SheetWriter(Canvas(sheet, page.widths, styles), page, layout, inputs)
        writer.write()
        long_tables += writer.long_tables
    probes = ((f"{PROBES_NAME}{number}", area) for number, area in enumerate(layout.probes(), 1))
    cautions = (
        (f"{CAUTIONS_NAME}{number}", layout.area(layout.template.quantities[name]))
        for number, name in enumerate(guard_names(inputs.template, "caution"), 1)
    )
    for name, area in (*layout.names(), *probes, *cautions):
        workbook.defined_names[name] = DefinedName(name, attr_text=area.absolute)
    if add_pages:
        add_pages(workbook, layout, styles)
    return with_long_tables(saved(workbook), long_tables) if long_tables else saved(workbook)


def new_workbook(inputs: Inputs) -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    properties = workbook.properties
    properties.title, properties.creator = inputs.template.title, "satxl"
    properties.created = properties.modified = _CREATED
    # Without the add-in, a recalculation on opening would wipe out the stored values.
    workbook.calculation.fullCalcOnLoad = False
    workbook.calculation.calcId = 191029
    return workbook


def _known_formulas(layout: Layout) -> dict[tuple[str, Index], str | None]:
    """They depend on the counts alone, and `batch`, `check` and `diff` draw the same counts again."""
    known, counts = layout.template.drawn_formulas, tuple(layout.counts.values())
    known[counts] = known.pop(counts, {})  # now the newest
    if len(known) > _REMEMBERED_LAYOUTS:
        del known[next(iter(known))]
    return known[counts]


class _SheetWriter:
    def __init__(self, canvas: Canvas, page: Page, layout: Layout, inputs: Inputs) -> None:
        self.canvas, self.page, self.layout, self.inputs = canvas, page, layout, inputs
        self.long_tables: list[LongTable] = []
        self._formulas = _known_formulas(layout)

    def write(self) -> None:
        canvas, page, template = self.canvas, self.page, self.layout.template
        title = page.sheet.title or (template.title if page.sheet.name == SUMMARY else page.sheet.name)
        canvas.put(1, LABEL_COLUMN, title, style.TITLE)
        subtitle = compile_formula(self.layout, template.subtitle, page.sheet.name, {})
        canvas.put(2, LABEL_COLUMN, subtitle, style.SUBTITLE, page.last_column, formula=True)
        canvas.set_height(1, 28)
        canvas.set_height(3, style.GAP_HEIGHT)
        if page.header_axes is not None:
            self._header(page.header_axes)
        draw = {"rows": self._rows, "table": self._table, "banner": self._banner, "charts": self._charts}
        for band in page.bands:
            self._title(band)
            draw[band.section.layout](band)
            canvas.set_height(band.bottom + 1, style.GAP_HEIGHT)

        first = page.bands[0]
        repeated = (HEADER_ROW, first.top - 1) if page.header_axes is not None else None
        if first.section.layout == "table" and len(page.bands) == 1:
            repeated = (first.body - 2, first.body - 1)
        if page.sheet.name != SUMMARY:
            canvas.sheet.freeze_panes = f"B{repeated[1] + 1}" if repeated else f"A{HEADER_ROW}"
        own_inputs = [q.name for band in page.bands for q in band.section.quantities if q.is_input]
        if page.sheet.name == SUMMARY or own_inputs:
            canvas.sheet.sheet_properties.tabColor = canvas.styles.palette.accent
        if page.sheet.hidden or (page.sheet.hidden_if_blank and all(map(self.inputs.is_blank, own_inputs))):
            canvas.sheet.sheet_state = "hidden"
        else:
            set_up_printing(canvas, page, self.inputs, repeated)

    def _header(self, axes: tuple[str, ...]) -> None:
        canvas, page = self.canvas, self.page
        bottom = HEADER_ROW + max(1, len(axes)) - 1
        for row in range(HEADER_ROW, bottom + 1):
            canvas.paint(row, LABEL_COLUMN, page.last_column, style.HEADER)
            canvas.set_height(row, 19)
        for column, text in (
            (LABEL_COLUMN, "Parameter"),
            (page.unit_column, "Unit"),
            (page.unit_column + 1, "Note"),
        ):
            if column <= page.last_column:
                canvas.put(bottom, column, text, style.HEADER)
        if axes:
            self._headings(HEADER_ROW, axes, style.HEADER)
        else:
            canvas.put(bottom, LABEL_COLUMN + 1, "Value", replace(style.HEADER, align="right"))

    def _headings(self, top: int, axes: tuple[str, ...], look: Look) -> None:
        """A row of column headings for each axis, the outer ones merged over the inner."""
        for depth, axis in enumerate(axes):
            span = len(self.layout.indexes(axes[depth + 1 :]))
            aligned = replace(look, align="center", indent=0) if span > 1 else replace(look, align="right")
            for place, index in enumerate(self.layout.indexes(axes[: depth + 1])):
                column = LABEL_COLUMN + 1 + place * span
                heading, text = self._heading(axis, index[-1])
                row, last, wrapping = top + depth, column + span - 1, replace(aligned, wrap=True)
                self.canvas.put(
                    row, column, f"={heading}" if heading else text, wrapping, last, formula=bool(heading)
                )
                self.canvas.make_room(row, self.canvas.lines(text, wrapping, column, last), wrapping)

    def _heading(self, axis_name: str, place: int) -> tuple[str, str]:
        """The reference to the cell that heads a carrier or case, if one does, and its text today."""
        axis = self.layout.template.axes[axis_name]
        if not axis.heading:
            return "", axis.labels[place]
        reference = compile_formula(self.layout, axis.heading, self.page.sheet.name, {axis_name: place})
        values = self.inputs.values.get(axis.heading)
        return reference[1:], str(values[place]) if values else ""

    def _title(self, band: Band) -> None:
        canvas, section, last = self.canvas, band.section, self.page.last_column
        if section.title:
            canvas.paint(band.top, LABEL_COLUMN, last, style.SECTION)
            canvas.set_height(band.top, 19)
            is_for_one = band.outer and not section.across
            heading, text = self._heading(section.per[0], band.outer[0]) if is_for_one else ("", "")
            title = (
                f'="{section.title}: "&{heading}'
                if heading
                else ": ".join(filter(None, (section.title, text)))
            )
            canvas.put(band.top, LABEL_COLUMN, title, style.SECTION, formula=bool(heading))
        if section.note:
            canvas.put(band.top + bool(section.title), LABEL_COLUMN, section.note, style.REMARK, last)
        if section.layout == "rows" and section.per and section.per != self.page.header_axes:
            if len(section.per) > 1:
                canvas.paint(band.body - 1, LABEL_COLUMN, last, style.SECTION)
            self._headings(band.top, section.per, replace(style.SECTION, size=10))

    def _rows(self, band: Band) -> None:
        canvas, page = self.canvas, self.page
        unit_column = page.unit_column if page.has_notes else LABEL_COLUMN + 2
        last_value = unit_column - 1
        # A value that belongs to no carrier must not seem to be the first one's.
        has_columns = page.value_columns > 1 and any(
            b.section.per and b.section.layout == "rows" for b in page.bands
        )
        for row, quantity in enumerate(band.section.quantities, band.body):
            strong = {"bold": True, "rule_above": style.MUTED} if quantity.style == "total" else {}
            label, note, look = (
                _changed(each, strong) for each in (style.LABEL, style.NOTE, _look(quantity))
            )
            canvas.paint(row, LABEL_COLUMN, page.last_column, label)
            canvas.put(row, LABEL_COLUMN, quantity.label, label)
            canvas.make_room(row, quantity.lines, look)
            if quantity.style == "text" and not quantity.per and not quantity.note:
                self._value(quantity, (), look, page.last_column)
            else:
                is_merged = not quantity.per and has_columns
                centred = replace(look, align="center", indent=0) if look.align == "right" else look
                for index in self.layout.indexes(quantity.per):
                    spans = is_merged or (quantity.style == "text" and not quantity.per)
                    self._value(quantity, index, centred if is_merged else look, last_value if spans else 0)
                plain_note = replace(note, bold=False)
                canvas.put(row, unit_column, quantity.unit or None, replace(plain_note, wrap=False))
                if page.sheet.note_width:
                    canvas.put(row, page.last_column, quantity.note or None, plain_note)
            self._finish(
                quantity, [self.layout.area(quantity, o) for o in self.layout.indexes(quantity.per[:-1])]
            )

    def _table(self, band: Band) -> None:
        canvas, section = self.canvas, band.section
        is_array = self.layout.is_array(section)
        is_long = bool(self.layout.template.axes[section.per[-1]].table) and band is self.page.bands[-1]
        is_long &= all(q.is_input or (is_array and q.formula) for q in section.quantities)
        rows = range(band.body, (band.body if is_long else band.bottom) + 1)
        looks = []
        for quantity in section.quantities:
            area = self.layout.area(quantity, band.outer)
            column = area.first.column
            look = _changed(_look(quantity), {"bold": True} if quantity.style == "total" else {})
            canvas.put(band.body - 2, column, quantity.label, replace(style.HEADER, size=9, align=look.align))
            canvas.put(
                band.body - 1, column, quantity.unit or None, replace(style.HEADER_UNIT, align=look.align)
            )
            looks.append(look)
            if self.layout.is_ranged(quantity):
                for row in rows:
                    canvas.paint(row, column, column, look)
                for index, filled in self.layout.formula_areas(quantity).items() if quantity.formula else ():
                    if filled.first == area.first:
                        text = self._formula(quantity, index)
                        canvas.put(band.body, column, ArrayFormula(filled.address, text), look)
            else:
                for place in range(len(rows)):
                    self._value(quantity, (*band.outer, place), look)
            for row in rows if quantity.lines > 1 else ():
                canvas.make_room(row, quantity.lines, look)
            self._finish(quantity, [area])
        if is_long:
            self._rest_of_long_table(band, looks)

    def _rest_of_long_table(self, band: Band, looks: list[Look]) -> None:
        """Its first column holds the names, which may need more than a line."""
        canvas, section, values = self.canvas, band.section, self.inputs.values
        columns = [
            LongColumn(*canvas.style_numbers(look), values.get(quantity.name))
            for quantity, look in zip(section.quantities, looks, strict=True)
        ]
        names = values[self.layout.template.axes[section.per[-1]].heading]
        lines = [canvas.lines(name or "", looks[0], LABEL_COLUMN) for name in names]
        canvas.make_room(band.body, lines[0], looks[0])
        heights = {row: round(looks[0].height(n)) for row, n in enumerate(lines, band.body) if n > 1}
        self.long_tables.append(LongTable(section.sheet, range(band.body, band.bottom + 1), columns, heights))

    def _banner(self, band: Band) -> None:
        for row, quantity in enumerate(band.section.quantities, band.body):
            look = style.BANNER if quantity.style == "verdict" else style.REMARK
            self._value(quantity, (), look, self.page.last_column)
            self.canvas.make_room(row, quantity.lines, look)
            if quantity.style == "verdict":
                self.canvas.set_height(row, self.canvas.height(row) + 10)
            self._finish(quantity, [self.layout.area(quantity)])

    def _charts(self, band: Band) -> None:
        palette, charts = self.canvas.styles.palette, band.section.charts
        if drawn := [
            make_chart(self.layout, chart, palette) for chart in charts if chart.series or chart.rows
        ]:
            self.canvas.place_charts(drawn, band.body, band.bottom)

    def _value(self, quantity: Quantity, index: Index, look: Look, last: int = 0) -> None:
        _, row, column = self.layout.cell(quantity, index)
        if quantity.formula:
            self.canvas.put(row, column, self._formula(quantity, index), look, last, formula=True)
            if quantity.lines_like:
                text = self.inputs.values[quantity.lines_like]
                if self.layout.template.inputs[quantity.lines_like].per[:1] not in ((), quantity.per[:1]):
                    text = max(filter(None, text), key=len, default="")  # any of them may come here
                text = text[index[0]] if isinstance(text, list) else text
                self.canvas.make_room(row, self.canvas.lines(f"{text}, 0.0 m", look, column, last), look)
            return
        value = self.inputs.values[quantity.name] if quantity.is_input else quantity.value
        self.canvas.put(row, column, value[index[-1]] if isinstance(value, list) else value, look, last)

    def _formula(self, quantity: Quantity, index: Index) -> str | None:
        if (key := (quantity.name, index)) not in self._formulas:
            self._formulas[key] = cell_formula(self.layout, quantity, index)
        return self._formulas[key]

    def _finish(self, quantity: Quantity, areas: list[Any]) -> None:
        for area in areas:
            if quantity.is_input:
                validate(self.canvas.sheet, quantity, area.address)
            if quantity.style == "verdict":
                style.colour_verdicts(self.canvas.sheet, area.address)


def _look(quantity: Quantity) -> Look:
    look = replace(style.INPUT if quantity.is_input else style.VALUE, format=quantity.format)
    if quantity.is_input and not isinstance(quantity.kind, Number):
        look = replace(look, format="@")  # or Excel reads 3/4 as a date, and =... as a formula
    return replace(look, align="left") if quantity.style == "text" else look


def _changed(look: Look, changes: dict[str, Any]) -> Look:
    return replace(look, **changes) if changes else look
