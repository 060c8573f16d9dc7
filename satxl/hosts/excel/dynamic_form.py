"""Store our calls as Excel 365 stores what is typed. It shows a plain stored call as =@RAIN_ATTEN(...)."""

import re
from collections import Counter

from openpyxl.formula.tokenizer import Token
from openpyxl.worksheet.cell_range import MultiCellRange

from satxl.catalogue.kinds import Table
from satxl.catalogue.library import functions
from satxl.files.package import MAIN, RELATIONSHIP, Element, Package
from satxl.hosts.excel.formula_calls import Call, calls_in, tokens_of

_METADATA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"
# One record, which cm="1" on a cell points to: "this array formula is a dynamic one".
_METADATA = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    f'<metadata xmlns="{MAIN}"'
    ' xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1"'
    ' pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1"'
    ' coerce="1" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_ONE_CELL = re.compile(r"(?:[^:,(]+!)?\$?[A-Z]{1,3}\$?\d+")
_MAKES_A_RANGE = ("{", "INDIRECT(", "OFFSET(")


def mark_calls_dynamic(package: Package) -> None:
    """Only formulas that plainly give one value are marked, so none changes its result or starts to spill."""
    if package.related(package.workbook_part, "sheetMetadata"):
        return
    single_names = _names_of_one_cell(package.xml(package.workbook_part))
    sheets = {part: package.xml(part) for part in package.sheet_parts().values()}
    marked = False
    for part, sheet in sheets.items():
        barred = _barred_cells(package, part, sheet)
        for cell in sheet.iterfind("{*}sheetData/{*}row/{*}c"):
            formula, address = cell.find("{*}f"), cell.get("r")
            if formula is None or formula.get("t") or not address or address in barred:
                continue
            if _is_single_call(f"={formula.text}", single_names):
                cell.set("cm", "1")
                formula.set("t", "array")
                formula.set("ref", address)
                marked = True
    if marked:
        for part, sheet in sheets.items():
            package.set_xml(part, sheet)
        relationship = f"{RELATIONSHIP}/sheetMetadata"
        package.add_part(
            "xl/metadata.xml", _METADATA.encode(), _METADATA_TYPE, package.workbook_part, relationship
        )


def _names_of_one_cell(workbook: Element) -> set[str]:
    names = [
        (each.get("name", "").upper(), each.text or "") for each in workbook.iter(f"{{{MAIN}}}definedName")
    ]
    return {name for name, _ in names} - {name for name, text in names if not _ONE_CELL.fullmatch(text)}


def _barred_cells(package: Package, part: str, sheet: Element) -> MultiCellRange:
    """Excel allows no array formula in a table or in merged cells."""
    tables = map(package.xml, package.related(part, "table"))
    return MultiCellRange(" ".join(each.get("ref", "") for each in (*tables, *sheet.iter("{*}mergeCell"))))


def _is_single_call(formula: str, single_names: set[str]) -> bool:
    tokens = tokens_of(formula)
    calls = calls_in(tokens)
    if not calls or _may_spill(tokens_of(_without_reductions(formula, tokens))):
        return False
    ranges = Counter(
        token.value
        for token in tokens
        if token.subtype == Token.RANGE
        and not (_ONE_CELL.fullmatch(token.value) or token.value.upper() in single_names)
    )
    return ranges <= Counter(text for call in calls for text in _whole_lists(call))


def _may_spill(tokens: list[Token]) -> bool:
    called = (functions()[call.name] for call in calls_in(tokens))
    return any(token.value.upper() in _MAKES_A_RANGE for token in tokens) or any(
        function.returns is Table or len(function.results) > 1 for function in called
    )


def _without_reductions(formula: str, tokens: list[Token]) -> str:
    """With 0 for each SUMPRODUCT(...) and INDEX(...,1,2), which make one value of several."""
    for call in reversed(calls_in(tokens, {"INDEX", "SUMPRODUCT"})):
        if call.name == "SUMPRODUCT" or re.fullmatch(r"[1-9]\d*,[1-9]\d*", ",".join(call.arguments[1:])):
            formula = formula.replace(f"{call.name}({','.join(call.arguments)})", "0")
    return formula


def _whole_lists(call: Call) -> list[str]:
    """The arguments that the function takes as one list, and does not broadcast over."""
    parameters = functions()[call.name].parameters
    taken_as = [
        parameters[min(place, len(parameters) - 1)] for place in range(len(call.arguments)) if parameters
    ]
    return [text for text, each in zip(call.arguments, taken_as, strict=False) if each.series or each.repeats]
