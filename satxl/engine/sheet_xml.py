"""Read the cells of a worksheet part.

Patterns do the scanning, since a tree of millions of cells takes gigabytes. So that they can be
trusted, a part is first checked, and put into the plain spelling that Excel uses if it has another.
"""

import math
import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from typing import Any
from xml.parsers import expat

from lxml import etree

from satxl.catalogue.errors import InputError
from satxl.catalogue.times import ORIGIN, serial_of_datetime
from satxl.engine.cells import (
    Area,
    Cell,
    Formula,
    Sheet,
    column_letters,
    column_number,
    read_address,
)
from satxl.engine.values import Failure
from satxl.files.package import MAIN, Element, Package
from satxl.files.text import is_percent_format

FORMULA = re.compile(r"<f\b([^>]*?)(?:/>|>([^<]*)</f>)")
_FILLED_CELL = re.compile(r'<c r="([A-Z]+)(\d+)"([^>]*+)(?<!/)>(?:<v>([^<]*)</v></c>|(.*?)</c>)', re.S)
_VALUE = re.compile(r"<v\b[^>]*(?<!/)>([^<]*)")
_TEXT_RUN = re.compile(r"<rPh\b.*?</rPh>|<t\b[^>]*(?<!/)>([^<]*)", re.S)
_HIDDEN_ROW = re.compile(r'<row r="(\d+)"[^>]*?\shidden=["\'](?:1|true)')
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*(["'])(.*?)\2""", re.S)
_UNUSUAL = re.compile(rb'<(?:[!?]|c(?! r="[A-Z]{1,3}[1-9]\d*")[\s/>]|row(?! r="[1-9]\d*")[\s/>]|/\w++\s)')
_DECLARATION = re.compile(rb"""(\xef\xbb\xbf)?(<\?xml[^>]*?(encoding=["'](?!utf-8)[^>]*)?\?>)?""", re.I)
_DAYS_TO_1904 = 1462
_ENTITY = re.compile(r"&(#?\w+);|\r\n?")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'", None: "\n"}
_CODED_CHARACTER = re.compile(r"_x([0-9A-Fa-f]{4})_")


def plain_xml(package: Package, part: str) -> str:
    """A sheet's XML in UTF-8 with no prefixes or comments, and with each row and cell addressed first."""
    content = package.parts.get(part, b"")
    head = _DECLARATION.match(content)
    assert head
    if head[3] or b"<sheetData" not in content or _UNUSUAL.search(content, head.end()):
        return _respelt(package.xml(part))
    try:
        expat.ParserCreate().Parse(content, True)
    except expat.ExpatError as error:
        raise InputError(f"It is damaged: its part {part} is not XML ({error}).") from error
    return content.decode()


def _respelt(old: Element) -> str:
    prefixes: Any = {prefix: uri for prefix, uri in old.nsmap.items() if uri != MAIN} | {None: MAIN}
    root = etree.Element(old.tag, nsmap=prefixes)
    root.attrib.update(old.attrib)
    root.extend(old)
    etree.strip_tags(root, etree.Comment, etree.ProcessingInstruction)
    row_number = 0
    for row in root.iterfind("{*}sheetData/{*}row"):
        row_number, column = int(row.get("r") or row_number + 1), 0
        _address_first(row, str(row_number))
        for cell in row.iterfind("{*}c"):
            column = bounds_of(cell.get("r", ""))[1] if cell.get("r") else column + 1
            _address_first(cell, f"{column_letters(column)}{row_number}")
    return etree.tostring(root, encoding="unicode")


def _address_first(element: Element, address: str) -> None:
    others = [(key, value) for key, value in element.items() if key != "r"]
    element.attrib.clear()
    for key, value in [("r", address), *others]:
        element.set(key, value)


def bounds_of(address: str) -> tuple[int, int, int, int]:
    if not (found := read_address(address)):
        raise ValueError(f'"{address}" is not a cell address')
    top, left, bottom, right = found[0]
    return min(top, bottom), min(left, right), max(top, bottom), max(left, right)


@lru_cache(maxsize=4096)
def attributes(written: str) -> dict[str, str]:
    return {match[1]: match[3] for match in _ATTRIBUTE.finditer(written)}


def shared_strings(package: Package) -> list[str]:
    parts = package.related(package.workbook_part, "sharedStrings")
    items = package.xml(parts[0]).iterfind("{*}si") if parts else ()
    runs = ([*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")] for item in items)
    return [decoded("".join(run.text or "" for run in item)) for item in runs]


def percent_styles(package: Package) -> set[str]:
    """The numbers of the cell styles that show a fraction as a percentage."""
    parts = [part for part in package.related(package.workbook_part, "styles") if part in package.parts]
    if not parts:
        return set()
    root = package.xml(parts[0])
    own = {item.get("numFmtId"): item.get("formatCode", "") for item in root.iterfind("{*}numFmts/{*}numFmt")}
    formats = {"9": "0%", "10": "0.00%"} | own  # those two are built in
    codes = (formats.get(style.get("numFmtId", ""), "") for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {str(number) for number, code in enumerate(codes) if is_percent_format(code)}


def cells_in_styles(xml: str, styles: set[str]) -> dict[int, set[int]]:
    """By column, the rows of the filled cells that have one of those styles."""
    found: dict[int, set[int]] = {}
    for letters, digits, written, *_ in _filled_cells(xml):
        if attributes(written).get("s") in styles:
            found.setdefault(column_number(letters), set()).add(int(digits))
    return found


def decoded(text: str) -> str:
    """Excel spells the characters that XML cannot hold as _x000D_."""
    return _CODED_CHARACTER.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        name = match[1]
        return _ENTITIES.get(name) or chr(int(name[2:], 16) if name[1] == "x" else int(name[1:]))

    if "\r" not in text:
        plain = text.replace("&lt;", "<").replace("&gt;", ">")
        if plain.count("&") == plain.count("&amp;"):  # as in most formulas, for which the pattern is slow
            return plain.replace("&amp;", "&")
    return _ENTITY.sub(character, text)


def serial_date(moment: datetime, from_1904: bool) -> float:
    return serial_of_datetime(moment.replace(tzinfo=None)) - _DAYS_TO_1904 * from_1904


def read_cells(xml: str, sheet: Sheet, strings: list[str], from_1904: bool) -> list[Failure]:
    """Fill a sheet with its values and formulas. Returns the error values found."""
    failures = []
    shared: dict[str | None, Formula] = {}
    plain_numbers: dict[tuple[str, str], dict[int, Any]] = {}  # by letters and attributes, the column
    for letters, digits, written, stored, body in _filled_cells(xml):
        if (
            stored
            and (cells := plain_numbers.get((letters, written)))
            and "e" not in stored.lower()
            and stored[-1].isdigit()
        ):
            cells[int(digits)] = float(stored)
            continue
        row, column, kind = int(digits), column_number(letters), attributes(written).get("t", "n")
        if body is not None:
            stored = found[1] if (found := _VALUE.search(body)) else "" if "<v" in body else None
            # Excel marks the cells that a volatile formula spills into with an empty <f ca="1"/>.
            if (formula := FORMULA.search(body)) and (formula[2] or "t" in attributes(formula[1])):
                area = Area(sheet, row, column, row, column)
                sheet.formulas[row, column] = _formula(area, formula, "cm" in attributes(written), shared)
        value: Any
        if kind == "inlineStr" and body and "<is" in body:
            value = decoded(_unescaped("".join(_TEXT_RUN.findall(body))))
        elif stored is None or (kind != "str" and not stored.strip()):
            continue
        elif kind == "n":
            value = float(stored)
            plain_numbers[letters, written] = sheet.columns[column]
            if not math.isfinite(value):
                failures.append(
                    value := Failure("#NUM!", "It holds no number.", Cell(sheet.name, row, column))
                )
        elif kind == "s":
            value = strings[int(stored)]
        elif kind == "b":
            value = stored.strip() in ("1", "true")
        elif kind == "e":
            failures.append(value := Failure(stored, "It holds this error.", Cell(sheet.name, row, column)))
        elif kind == "d":
            day = stored if "-" in stored[:5] else f"{ORIGIN.date()}T{stored.removeprefix('T')}"
            value = serial_date(datetime.fromisoformat(day), from_1904 and day is stored)
        else:
            value = decoded(_unescaped(stored))
        sheet.columns[column][row] = value
    for member in sheet.formulas.values():
        if not member.text and (master := shared.get(member.group)):
            member.text = master.text
            member.shift = (member.area.top - master.area.top, member.area.left - master.area.left)
    sheet.hidden_rows = set(map(int, _HIDDEN_ROW.findall(xml))) if "hidden=" in xml else set()
    sheet.filtered = "<filterColumn" in xml
    return failures


def _filled_cells(xml: str) -> Iterator[tuple[Any, ...]]:
    return map(re.Match.groups, _FILLED_CELL.finditer(xml, 0, max(xml.rfind("</sheetData>"), 0)))


def _formula(area: Area, match: re.Match[str], dynamic: bool, shared: dict[str | None, Formula]) -> Formula:
    marks = attributes(match[1])
    formula = Formula(area, decoded(_unescaped(match[2] or "")).strip().removeprefix("="))
    if marks.get("t") == "shared":
        formula.group = marks.get("si", "")
        if formula.text:
            shared.setdefault(formula.group, formula)
    elif marks.get("t") in ("array", "dataTable"):
        formula.kind = "dynamic" if dynamic else marks["t"]
        _, _, bottom, right = bounds_of(marks.get("ref", area.address))
        formula.area = area._replace(bottom=max(bottom, area.top), right=max(right, area.left))
    return formula
