"""A workbook records the formulas of its Report sheet, so that `check` can tell when one is typed over.

The pages are laid out for the inputs of the day, so they cannot be drawn again for comparison. The record's
form is part of the file format.
"""

import re
import zlib
from typing import Any

from openpyxl.workbook.defined_name import DefinedName

from satxl.template.report.source import Source
from satxl.template.spec import REPORT_SHEET

RECORD_NAME = "about_report_formulas"
_IN_A_CELL = 1000
# Addresses follow inserted rows and renamed sheets, and programs differ in how they spell numbers and TRUE.
_MAY_VARY = re.compile(r"""(?:'[^']+'|\w+)!\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?|(?<=TRUE)\(\)|[\s@=]""")
_TEXT_OR_NUMBER = re.compile(r'"[^"]*"|(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?')


def fingerprint(formula: str) -> str:
    plain = _TEXT_OR_NUMBER.sub(_respelt, _MAY_VARY.sub("", formula.upper()))
    return f"{zlib.crc32(plain.encode()):x}"


def _respelt(match: re.Match[str]) -> str:
    return match[0] if match[0].startswith('"') else f"{float(match[0]):.15g}"


def record_formulas(workbook: Any, source: Source) -> None:
    cells = (cell for row in workbook[REPORT_SHEET].iter_rows() for cell in row if cell.data_type == "f")
    words = [f"{cell.coordinate}:{fingerprint(cell.value)}" for cell in cells]
    address = source.constants(
        [" ".join(words[at : at + _IN_A_CELL]) for at in range(0, len(words), _IN_A_CELL)]
    )
    workbook.defined_names[RECORD_NAME] = DefinedName(RECORD_NAME, attr_text=address)
