"""Where a template's cells stand after rows and columns were inserted and sheets renamed.

No one name is trusted, for it may have been pointed elsewhere. Inserting keeps the order of rows and
of columns, so each is put where the most names and labels agree with that order.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from satxl.engine import Cell
from satxl.engine.cells import Sheet
from satxl.template.layout import Index, Layout, Page
from satxl.template.spec import Quantity
from satxl.workbook.review.template_workbook import TemplateWorkbook

NOWHERE = Cell("#REF!", 1, 1)
_NAME, _LABEL = 2, 3  # a label outvotes one name
_HEADING_ROWS = 6  # above a table, with room for inserted ones

Votes = Counter[tuple[int, int]]  # for a row or column of the template to be this one of the workbook


class Placement(Layout):
    """The template's layout as it is in one workbook. A cell that is gone stands NOWHERE."""

    def __init__(self, filled: TemplateWorkbook) -> None:
        super().__init__(filled.template, filled.layout.counts)
        self._filled = filled
        self.sheets: dict[str, Sheet] = {}  # by the template's name for it
        self._rows: dict[str, dict[int, int]] = defaultdict(dict)
        self._columns: dict[str, dict[int, int]] = defaultdict(dict)
        for page in self.pages:
            self._place(page)

    def cell(self, quantity: Quantity, index: Index = ()) -> Cell:
        sheet, row, column = super().cell(quantity, index)
        rows, columns = self._rows[sheet], self._columns[sheet]
        if row not in rows or column not in columns:
            return NOWHERE
        return Cell(self.sheets[sheet].name, rows[row], columns[column])

    def _place(self, page: Page) -> None:
        filled, layout, title = self._filled, self._filled.layout, page.sheet.name
        named = [
            (band, quantity, index, filled.area(layout.name(quantity, index)))
            for band in page.bands
            for quantity in band.section.quantities
            for index in ([band.outer] if band.section.layout == "table" else layout.indexes(quantity.per))
        ]
        sheets = Counter(area.sheet for *_, area in named if area)
        if not sheets:
            return
        sheet = self.sheets[title] = sheets.most_common(1)[0][0]
        labels = _places_of({quantity.label for _, quantity, *_ in named}, sheet)
        rows, columns = Votes(), Votes()
        labelled = set()
        for band, quantity, index, area in named:
            _, row, column = layout.area(quantity, index).first
            in_table = band.section.layout == "table"
            if area and area.sheet is sheet:
                columns[column, area.left] += _NAME
                rows[row, area.top] += 0 if in_table else _NAME
            if not in_table:
                labelled |= {(row, found) for found, _ in labels[quantity.label]}
                continue
            span = filled.table_rows(band.section, band.outer)[0]
            for found, across in labels[quantity.label] if span else ():
                columns[column, across] += _LABEL if span and 0 < span.top - found <= _HEADING_ROWS else 0
        moved = labelled & (+rows).keys()
        rows.update(dict.fromkeys(labelled, _LABEL))
        placed = self._rows[title] = _in_order(+rows)
        taken = set(placed.values())
        # A row that was cut and inserted elsewhere took its label and its names along.
        placed |= {row: found for row, found in moved if row not in placed and found not in taken}
        self._columns[title] = _in_order(+columns)
        for band in page.bands:
            if band.section.layout == "table":
                span, found_rows = filled.table_rows(band.section, band.outer)
                if span and span.sheet is sheet:
                    placed |= zip(range(band.body, band.bottom + 1), found_rows, strict=False)


def _places_of(texts: set[str], sheet: Sheet) -> dict[str, list[tuple[int, int]]]:
    places: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for column, cells in sheet.columns.items():
        for row, value in cells.items():
            if type(value) is str and value in texts and value and len(places[value]) < 20:
                places[value].append((row, column))
    return places


def _in_order(votes: Votes) -> dict[int, int]:
    """The pairs that rise on both sides and have the most votes between them."""
    chains: list[tuple[int, Sequence[tuple[int, int]]]] = [(0, [(0, 0)])]
    for pair in sorted(votes):
        before = (chain for chain in chains if chain[1][-1][0] < pair[0] and chain[1][-1][1] < pair[1])
        total, pairs = max(before, key=lambda chain: chain[0])
        chains.append((total + votes[pair], [*pairs, pair]))
    return dict(max(chains, key=lambda chain: chain[0])[1][1:])
