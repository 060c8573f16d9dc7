"""A workbook of the portable functions alone, with an index and an example of each."""

import io
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter

from satxl._version import VERSION
from satxl.catalogue.definition import Function
from satxl.catalogue.describe import example_formula
from satxl.catalogue.kinds import Table
from satxl.catalogue.library import functions
from satxl.hosts.portable.climate_sheet import Site
from satxl.hosts.portable.compiler.library import Library
from satxl.hosts.portable.compiler.signatures import summary_of
from satxl.hosts.portable.portable_copy import Portable, portable_copy, uses_climate
from satxl.hosts.portable.states import PROGRAMS
from satxl.maps import status
from satxl.template import style
from satxl.template.printing import set_up_paper
from satxl.workbook.portable_marks import CLIMATE_SHEET

_WIDTHS = {"Function": 33, "What it gives": 41, "Example": 28, "Its results": 16}
_REMARKS = (
    f"satxl {VERSION}. Type a function into any cell of a sheet of your own. {PROGRAMS}",
    f'A model that needs ITU\'s maps takes the climate as arguments, or from the sheet "{CLIMATE_SHEET}". '
    "To list your own sites there: satxl portable --functions --at LAT,LON -o OUT.xlsx",
)
# With these arguments given, a function reads no map.
OWN_CLIMATE = {
    "RAIN_ATTEN": "give alt_km, r001_mmh and rain_height_km",
    "RAIN_OUTAGE": "give alt_km, r001_mmh and rain_height_km",
    "RAIN_ATTEN_PROBABILITY": "give alt_km, rain_height_km and rain_pct",
    "GAS_ATTEN": "use GAS_ATTEN_WEATHER",
    "SCINT_FADE": "use SCINT_FADE_WEATHER",
    "CLOUD_ATTEN": "use CLOUD_ATTEN_LOGNORMAL with its last three arguments",
    "CLOUD_ATTEN_LOGNORMAL": "give log_mean, log_sigma and cloudy_pct",
}


def function_library(sites: Sequence[Site] = (), library: Library | None = None) -> Portable:
    library, has_later_edition = library or Library(), status().editions[1].ready
    listed = [f for f in functions().values() if library.has(f) and (has_later_edition or not f.needs_data)]
    book = openpyxl.Workbook()
    book.calculation.fullCalcOnLoad, book.calculation.calcId = False, 191029  # or it would lose its values
    index = _Index(book.worksheets[0])
    for topic, members in groupby(listed, lambda function: function.topic):
        index.add([topic.value], style.SECTION)
        for function in members:
            index.add_function(function, _climate(library, function))
    book.save(buffer := io.BytesIO())
    return portable_copy(buffer.getvalue(), library, sites)


class _Index:
    def __init__(self, sheet: Any) -> None:
        self._sheet, self._row = sheet, 0
        sheet.title, sheet.sheet_view.showGridLines, sheet.freeze_panes = "Index", False, "A5"
        set_up_paper(sheet, None, "satxl's functions", landscape=True)
        for column, width in enumerate((*_WIDTHS.values(), 15), 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        self.add(["satxl's functions, without the add-in"], style.TITLE)
        for remark in _REMARKS:
            self.add([remark], replace(style.SUBTITLE, wrap=True), 3)
            sheet.merge_cells(f"A{self._row}:E{self._row}")
        self.add([*_WIDTHS], style.HEADER)
        sheet.print_title_rows = f"{self._row}:{self._row}"

    def add(self, texts: list[str], look: style.Look, lines: int = 1) -> None:
        self._row += 1
        for column, text in enumerate([*texts, *[""] * (len(_WIDTHS) + 1 - len(texts))], 1):
            cell = self._sheet.cell(self._row, column, text or None)
            cell.data_type = "s" if text else "n"  # an example is shown as it is typed
            look.apply(cell)
        self._sheet.row_dimensions[self._row].height = look.height(lines)

    def add_function(self, function: Function, climate: str) -> None:
        """A row for each result, in a plain formula, which every program shows without calculating it."""
        example = example_formula(function)
        texts = [function.signature, f"{summary_of(function)} {climate}".strip(), example]
        for place, (name, result) in enumerate(function.results.items(), 1):
            texts = [*(texts if place == 1 else [""] * 3), ", ".join(filter(None, (name, result.unit)))]
            lines = max(
                len(text) // (width - 3) + 1 for text, width in zip(texts, _WIDTHS.values(), strict=True)
            )
            self.add(texts, style.LABEL, lines)
            row = 2 if function.returns is Table else 1
            cell = self._sheet.cell(self._row, len(_WIDTHS) + 1)
            cell.value = f"=INDEX({example[1:]},{row},{place})" if name or row > 1 else example
            style.VALUE.apply(cell)


def _climate(library: Library, function: Function) -> str:
    if not uses_climate(library, function.name) or all("lat" not in p.name for p in function.parameters):
        return ""
    own = OWN_CLIMATE.get(function.name)
    return f"Climate: {own}, or list the site." if own else "Climate: list the site."
