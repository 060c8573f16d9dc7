"""A workbook of the portable functions alone, with an index and an example of each."""

import io
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.properties import PageSetupProperties

from satxl._version import VERSION
from satxl.catalogue.definition import Function
from satxl.catalogue.describe import example_formula, result_text
from satxl.catalogue.kinds import Table
from satxl.catalogue.library import functions
from satxl.hosts.portable.climate_sheet import Site
from satxl.hosts.portable.compiler.library import Library
from satxl.hosts.portable.portable_copy import Portable, portable_copy, uses_climate
from satxl.hosts.portable.states import PROGRAMS
from satxl.maps import status
from satxl.template import style
from satxl.workbook.portable_marks import CLIMATE_SHEET

_WIDTHS = {"Function": 46, "What it gives": 62, "Climate": 30, "Example": 50, "Unit": 26, "Result": 14}
_REMARKS = (
    f"satxl {VERSION}. Type a function into any cell, on a sheet of your own. {PROGRAMS}",
    f'A model that needs ITU\'s maps takes the climate as arguments, or from the sheet "{CLIMATE_SHEET}". '
    "To put your own sites there: satxl portable --functions --at LAT,LON -o OUT.xlsx",
)
# With these arguments given, a function reads no map.
OWN_CLIMATE = {
    "RAIN_ATTEN": "Give alt_km, r001_mmh and rain_height_km",
    "RAIN_OUTAGE": "Give alt_km, r001_mmh and rain_height_km",
    "RAIN_ATTEN_PROBABILITY": "Give alt_km, rain_height_km and rain_pct",
    "GAS_ATTEN": "Use GAS_ATTEN_WEATHER",
    "SCINT_FADE": "Use SCINT_FADE_WEATHER",
    "CLOUD_ATTEN": "Use CLOUD_ATTEN_LOGNORMAL with its last three arguments",
    "CLOUD_ATTEN_LOGNORMAL": "Give log_mean, log_sigma and cloudy_pct",
}
_MOST_RESULTS = 6


def function_library(sites: Sequence[Site] = (), library: Library | None = None) -> Portable:
    library, has_later_edition = library or Library(), status().editions[1].ready
    listed = [f for f in functions().values() if library.has(f) and (has_later_edition or not f.needs_data)]
    book = openpyxl.Workbook()
    book.calculation.fullCalcOnLoad, book.calculation.calcId = False, 191029  # or it would lose its values
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes, sheet.sheet_view.showGridLines = "Index", "B6", False
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight, sheet.print_title_rows = "landscape", 0, "5:5"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    widths = [*_WIDTHS.values(), *[_WIDTHS["Result"]] * (_MOST_RESULTS - 1)]
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width

    def put(row: int, texts: Sequence[str], look: style.Look, lines: int = 1) -> None:
        for column, text in enumerate(texts, 1):
            cell = sheet.cell(row, column, text or None)
            cell.data_type = "s" if text else "n"
            look.apply(cell)
        sheet.row_dimensions[row].height = look.height(lines)

    put(1, ["satxl's functions, without the add-in"], style.TITLE)
    for row, remark in enumerate(_REMARKS, 2):
        put(row, [remark], style.SUBTITLE)
    put(row := 5, [*_WIDTHS, *[""] * (_MOST_RESULTS - 1)], style.HEADER)
    for topic, members in groupby(listed, lambda function: function.topic):
        put(row := row + 1, [topic.value, *[""] * (len(widths) - 1)], style.SECTION)
        for function in members:
            example = example_formula(function)
            texts = [
                function.signature,
                function.summary,
                _climate(library, function),
                example,
                result_text(function),
            ]
            lines = max(len(text) // (width - 6) + 1 for text, width in zip(texts, widths, strict=False))
            put(row := row + 1, [*texts, *[""] * _MOST_RESULTS], style.LABEL, lines)
            first, count = (
                len(_WIDTHS),
                1 if function.returns is Table else min(len(function.results), _MOST_RESULTS),
            )
            for column in range(first, len(widths) + 1):
                replace(style.VALUE, wrap=False).apply(sheet.cell(row, column))
            area = f"{get_column_letter(first)}{row}:{get_column_letter(first + count - 1)}{row}"
            example = f"=INDEX({example[1:]},2,1)" if function.returns is Table else example
            sheet.cell(row, first).value = ArrayFormula(area, example) if count > 1 else example
    book.save(buffer := io.BytesIO())
    return portable_copy(buffer.getvalue(), library, sites)


def _climate(library: Library, function: Function) -> str:
    if not uses_climate(library, function.name) or all("lat" not in p.name for p in function.parameters):
        return ""
    own = OWN_CLIMATE.get(function.name)
    return f"{own}, or list the site." if own else "The site must be listed."
