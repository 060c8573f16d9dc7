"""A workbook that shows whether the functions work in the spreadsheet program that opens it."""

import io
from dataclasses import replace
from typing import Any, NamedTuple

import openpyxl
from lxml import etree
from openpyxl.worksheet.formula import ArrayFormula

from satxl._version import VERSION
from satxl.files.package import MAIN, Package
from satxl.template import style


class Check(NamedTuple):
    label: str
    formula: str
    expected: float
    within: float
    unit: str
    source: str
    format: str = "0.0000"


# Adds nothing, but makes the call volatile: a saved copy is calculated afresh when it is opened.
_LIVE = "0*NOW()"
_PATH = f"51.5,-0.14,14.25+{_LIVE},31.07699124"
_ALT_KM = 0.031382984
_ITU = "ITU-R Study Group 3, validation examples"
_P618 = f"{_ITU}, P.618-13"
_BLANK_CELL = "$A$1"
_HIDDEN_SHEET, _ARRAY = "Hidden", "A1:A2"
# Padded beyond the 255 characters that VBA can enter as an array formula.
_LONG_ARRAY_FORMULA = f"=IFERROR(FSPL({{1;100}},1+{_LIVE}),0){'+0' * 128}"
_NOT_RUN = "Not run"
_NO_VERDICT = f"{_NOT_RUN}: these are the values stored in the file."

CHECKS = (
    Check(
        "Free-space loss, 1 km at 1 GHz",
        f"FSPL(1+{_LIVE},1)",
        92.4,
        0.05,
        "dB",
        "ITU-R P.2001-4, section 3.11",
        "0.0",
    ),
    Check("Rain height at 23° N, 30° E", f"RAIN_HEIGHT(23+{_LIVE},30)", 4.528, 1e-4, "km", f"{_ITU}, P.839"),
    Check("Gas, 1 %", f"GAS_ATTEN({_PATH},1,{_ALT_KM})", 0.226874038, 1e-4, "dB", _P618),
    Check("Cloud, 1 %", f"CLOUD_ATTEN({_PATH},1)", 0.455169824, 1e-4, "dB", _P618),
    Check("Rain, 0.01 %", f'RAIN_ATTEN({_PATH},0.01,"H",{_ALT_KM})', 6.798060645, 1e-4, "dB", _P618),
    Check("Scintillation, 0.01 %", f"SCINT_FADE({_PATH},0.01,1,0.65)", 0.628287291, 1e-4, "dB", _P618),
    Check("Total, 0.01 %", f'TOTAL_ATTEN({_PATH},0.01,1,0.65,"H",{_ALT_KM})', 7.507265316, 1e-4, "dB", _P618),
    Check(
        "A blank cell takes the default",
        f"ANT_GAIN(1+{_LIVE},12,{_BLANK_CELL})-ANT_GAIN(1,12,0.65)",
        0,
        1e-4,
        "dB",
        "The default efficiency is 0.65",
    ),
    Check(
        "A list gives a list",
        f"INDEX(FSPL({{1;10}},1+{_LIVE}),2,1)-FSPL(1,1)",
        20,
        1e-4,
        "dB",
        "Ten times the range is 20 dB",
    ),
    Check(
        "A long, hidden array formula",
        f"{_HIDDEN_SHEET}!A2-{_HIDDEN_SHEET}!A1",
        40,
        1e-4,
        "dB",
        "A hundred times the range is 40 dB",
    ),
    Check(
        "Latitude 95 is a real error",
        f"ERROR.TYPE(ELEVATION(95+{_LIVE},0,0))",
        6,
        0,
        "",
        "#NUM! is error type 6",
        "0",
    ),
)
_COLUMNS = {"Check": 30, "Expected": 11, "Live call": 11, "Within": 10, "Unit": 7, "Result": 9, "Source": 46}
_HEADER_ROW = 8
VERDICT_CELL = "B5"


def build() -> bytes:
    """The .xlsx. Like a built workbook, it stores a value in each cell, and shows no #NAME? as it opens.

    No stored value is a pass, so a pass was calculated where it was opened.
    """
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Self-test"
    first, last = _HEADER_ROW + 1, _HEADER_ROW + len(CHECKS)
    passed = f'COUNTIF(G{first}:G{last},"Pass")'
    verdict = (
        f'=IF({passed}={len(CHECKS)},"Pass: the satxl functions work here.",'
        f'"Fail: "&{passed}&" of {len(CHECKS)} checks pass. Run satxl doctor for the cause.")'
    )
    _line(sheet, 2, "satxl self-test", style.TITLE, 28)
    _line(sheet, 3, f"Published values beside live calls. Written by satxl {VERSION}.", style.SUBTITLE)
    _line(sheet, 5, verdict, style.BANNER, 32)
    _line(sheet, 6, f"If it says {_NOT_RUN}, click Enable Editing, then Enable Content.", style.REMARK)
    for column, (heading, width) in enumerate(_COLUMNS.items(), 2):
        cell = sheet.cell(_HEADER_ROW, column, heading)
        replace(style.HEADER, align="right" if 3 <= column <= 5 else "left").apply(cell)
        sheet.column_dimensions[cell.column_letter].width = width
    for row, check in enumerate(CHECKS, first):
        _check_row(sheet, row, check)
    path = (
        "The path is from London (51.5° N, 0.14° W) at 14.25 GHz and 31.08° of elevation, with a 1 m antenna."
    )
    _line(sheet, last + 2, path, style.REMARK)
    for area in (VERDICT_CELL, f"G{first}:G{last}"):
        style.colour_verdicts(sheet, area)
    _set_page(sheet)
    hidden = book.create_sheet(_HIDDEN_SHEET)
    hidden.sheet_state = "hidden"
    hidden["A1"], hidden["A2"] = ArrayFormula(_ARRAY, _LONG_ARRAY_FORMULA), 0
    book.calculation.fullCalcOnLoad, book.calculation.calcId = False, 191029  # as in a built workbook
    book.properties.creator = "satxl"
    book.save(buffer := io.BytesIO())
    return _with_stored_values(Package(buffer.getvalue()))


def _with_stored_values(package: Package) -> bytes:
    for part in package.sheet_parts().values():
        sheet = package.xml(part)
        for cell in sheet.iterfind(".//{*}c[{*}f]"):
            cell.remove(cell.findall("{*}v")[0])
            cell.set("t", "str")
            cell.findall("{*}f")[0].set("ca", "1")  # as Excel marks what is volatile
            etree.SubElement(cell, f"{{{MAIN}}}v").text = (
                _NO_VERDICT if cell.get("r") == VERDICT_CELL else _NOT_RUN
            )
        package.set_xml(part, sheet)
    return package.content()


def _line(sheet: Any, row: int, content: str, look: style.Look, height: float = style.ROW_HEIGHT) -> None:
    look.apply(sheet.cell(row, 2, content))
    sheet.merge_cells(start_row=row, end_row=row, start_column=2, end_column=1 + len(_COLUMNS))
    sheet.row_dimensions[row].height = height


def _check_row(sheet: Any, row: int, check: Check) -> None:
    number = replace(style.VALUE, format=check.format)
    cells = [
        (check.label, style.LABEL),
        (check.expected, number),
        (f'=IFERROR({check.formula},IF(ERROR.TYPE({check.formula})=5,"Not linked",{check.formula}))', number),
        (check.within, style.VALUE),
        (check.unit or None, style.LABEL),
        (f'=IFERROR(IF(ABS(D{row}-C{row})<=E{row},"Pass","Fail"),"Fail")', style.LABEL),
        (check.source, style.NOTE),
    ]
    for column, (content, look) in enumerate(cells, 2):
        look.apply(sheet.cell(row, column, content))
    sheet.row_dimensions[row].height = style.ROW_HEIGHT


def _set_page(sheet: Any) -> None:
    sheet.column_dimensions["A"].width = 2
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
