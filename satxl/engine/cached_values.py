"""Write values into a worksheet's XML, leaving every other character of it as it is."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from satxl.catalogue.errors import CellError
from satxl.engine.cells import Area, Sheet, column_letters, column_number
from satxl.engine.sheet_xml import FORMULA, attributes, bounds_of

_ROW = re.compile(r'<row r="(\d+)"([^>]*?)(/?)>')
_CELL = re.compile(r'(<c r="([A-Z]+)\d+"([^>]*+)(?:(?<=/)>|>((?:[^<]++|<(?!/c>))*+)</c>))')
_LOOK = itemgetter(1, 2)  # of what _CELL finds: the column and the attributes
_DESCRIBES_VALUE = re.compile(r"""\s+(?:t|vm)\s*=\s*["'][^"']*["']|\s*/$""")
_DYNAMIC_MARK = re.compile(r"""\s+cm\s*=\s*["'][^"']*["']""")
_SPANS = re.compile(r"""\s+spans\s*=\s*["'][^"']*["']""")
_UNSAFE = re.compile(r"[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_CLASSIC_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}


@dataclass
class Edits:
    """The cells of one sheet to write. Their values are those that the sheet holds."""

    results: list[Area] = field(default_factory=list)  # beside the formula that is there
    constants: list[Area] = field(default_factory=list)  # in place of whatever is there
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)  # new <f> elements, among the results


def stored_error(error: CellError) -> str:
    """A file has no spelling for newer errors such as #SPILL!, so Excel too stores them as #VALUE!."""
    return error.text if error.text in _CLASSIC_ERRORS else "#VALUE!"


def escaped(text: str) -> str:
    return _UNSAFE.sub(lambda match: _ESCAPES.get(match[0]) or f"_x{ord(match[0]):04X}_", text)


def write_cells(xml: str, sheet: Sheet, edits: Edits) -> bytes:
    """The sheet's part with the edits made. `xml` is what `plain_xml` gave."""
    xml = re.sub(r"<sheetData\s*/>", "<sheetData></sheetData>", xml, count=1)
    start, end = xml.index(">", xml.index("<sheetData")) + 1, xml.rindex("</sheetData>")
    writer = _Writer(sheet, edits, xml[:start])
    rows = dict(_rows(xml, start, end))
    written: dict[int, bytes] = {}
    for numbers, wanted in _bands(edits):
        written.update(zip(numbers, writer.band(numbers, wanted, xml, rows), strict=True))
    body = (
        written.get(number) or xml[rows[number]].encode() for number in sorted(rows.keys() | written.keys())
    )
    return b"".join([_with_dimension(xml[:start], edits).encode(), *body, xml[end:].encode()])


def _rows(xml: str, start: int, end: int) -> Iterator[tuple[int, slice]]:
    while match := _ROW.search(xml, start, end):
        start = match.end() if match[3] else xml.index("</row>", match.end()) + len("</row>")
        yield int(match[1]), slice(match.start(), start)


def _with_dimension(head: str, edits: Edits) -> str:
    """Some readers stop at the stated size of a sheet, so it has to cover the new cells."""
    areas = [*edits.results, *edits.constants]

    def grown(match: re.Match[str]) -> str:
        tops, lefts, bottoms, rights = zip(bounds_of(match[2]), *(area[1:] for area in areas), strict=True)
        return match[1] + Area(areas[0].sheet, min(tops), min(lefts), max(bottoms), max(rights)).address

    pattern = r'(<dimension ref=")([A-Z]{1,2}[1-9]\d{0,5}(?::[A-Z]{1,2}[1-9]\d{0,5})?)(?=")'
    return re.sub(pattern, grown, head, count=1) if areas else head


def _kept_attributes(written: str, constant: bool) -> str:
    return _DESCRIBES_VALUE.sub("", _DYNAMIC_MARK.sub("", written) if constant else written)


def _bands(edits: Edits) -> Iterator[tuple[range, dict[int, bool]]]:
    """Runs of rows in which the same columns are written, and whether each column takes a constant."""
    starting = defaultdict(list)
    for constant, areas in ((True, edits.constants), (False, edits.results)):
        for area in areas:
            starting[area.top].append((area, constant))
            starting.setdefault(area.bottom + 1, [])
    active: list[tuple[Area, bool]] = []
    for top, end in pairwise(sorted(starting)):
        active = [entry for entry in active if entry[0].bottom >= top] + starting[top]
        results_last = sorted(active, key=lambda entry: not entry[1])
        if active:
            yield (
                range(top, end),
                {column: constant for area, constant in results_last for column in area.columns},
            )


class _Step(NamedTuple):
    """How to write one cell of a row."""

    start: str  # up to the row's number
    middle: str  # from there to the end of its attributes
    values: dict[int, Any] | None  # None: copy the old cell
    old: int  # its place among the row's old cells, or -1
    constant: bool


class _Writer:
    """Rows that look alike share one plan, which is what makes long sheets quick."""

    def __init__(self, sheet: Sheet, edits: Edits, head: str) -> None:
        self.sheet, self.formulas = sheet, edits.formulas
        self.column_styles = {
            column: f' s="{marks["style"]}"'
            for marks in map(attributes, re.findall(r"<col\s([^>]*)>", head))
            if "style" in marks
            for column in range(int(marks["min"]), min(int(marks["max"]), max(sheet.columns, default=0)) + 1)
        }

    def band(
        self, numbers: range, wanted: dict[int, bool], xml: str, rows: dict[int, slice]
    ) -> Iterator[bytes]:
        plan = lru_cache(maxsize=256)(partial(self._plan, wanted))
        for number in numbers:
            old = xml[rows[number]] if number in rows else f'<row r="{number}"/>'
            opening, cells = _ROW.findall(old[: old.index(">") + 1])[0][1], _CELL.findall(old)
            opening, steps = plan(opening, tuple(map(_LOOK, cells)))
            yield self._row(number, opening, steps, cells, "<f" in old).encode()

    def _plan(
        self, wanted: dict[int, bool], opening: str, looks: tuple[tuple[str, str], ...]
    ) -> tuple[str, list[_Step]]:
        old = {column_number(letters): place for place, (letters, _) in enumerate(looks)}
        marks, steps = attributes(opening), []
        row_style = f' s="{marks.get("s", 0)}"' if marks.get("customFormat") in ("1", "true") else ""
        for column in sorted(old.keys() | wanted.keys()):
            place, constant = old.get(column, -1), wanted.get(column, False)
            if place < 0:  # a new cell looks as the empty one did
                kept = row_style or self.column_styles.get(column, "")
            else:
                kept = _kept_attributes(looks[place][1], constant)
            values = self.sheet.columns[column] if column in wanted else None
            steps.append(_Step(f'<c r="{column_letters(column)}', f'"{kept}', values, place, constant))
        return opening if wanted.keys() <= old.keys() else _SPANS.sub("", opening), steps

    def _row(
        self, number: int, opening: str, steps: list[_Step], cells: list[Any], has_formulas: bool
    ) -> str:
        digits, formula = str(number), ""
        pieces = [f'<row r="{digits}"{opening}>']
        for start, middle, values, old, constant in steps:
            if values is None:
                pieces.append(cells[old][0])
                continue
            if has_formulas:
                found = FORMULA.search(cells[old][3]) if old >= 0 and not constant else None
                formula = self.formulas.get((number, column_number(cells[old][1])), found[0]) if found else ""
            if type(value := values.get(number)) is float:
                pieces.append(f"{start}{digits}{middle}>{formula}<v>{value or 0!r}</v></c>")
            else:
                kind, body = _spelt(value, constant)
                pieces.append(f"{start}{digits}{middle}{kind}>{formula}{body}</c>")
        return "".join(pieces) + "</row>"


@lru_cache(maxsize=1024, typed=True)
def _spelt(value: Any, constant: bool) -> tuple[str, str]:
    """The type attribute and the element for anything but a number."""
    if isinstance(value, bool):
        return ' t="b"', f"<v>{value:d}</v>"
    if isinstance(value, CellError):
        return ' t="e"', f"<v>{stored_error(value)}</v>"
    if not isinstance(value, str):
        return "", ""
    space = ' xml:space="preserve"' if value != value.strip() else ""
    if constant:
        return ' t="inlineStr"', f"<is><t{space}>{escaped(value)}</t></is>"
    return ' t="str"', f"<v{space}>{escaped(value)}</v>"
