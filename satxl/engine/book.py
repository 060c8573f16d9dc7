"""A workbook in memory: its sheets, defined names and tables."""

from functools import cached_property
from typing import NamedTuple

from satxl.catalogue.errors import InputError
from satxl.engine.cells import Area, Formula, Sheet
from satxl.engine.sheet_xml import (
    bounds_of,
    cells_in_styles,
    decoded,
    percent_styles,
    plain_xml,
    read_cells,
    shared_strings,
)
from satxl.engine.values import OUTSIDE, FailedError, Failure, wrong
from satxl.files import limits
from satxl.files.package import RELATIONSHIP, Element, Package

_YES = ("1", "true")


class Table(NamedTuple):
    area: Area
    header_rows: int
    totals_rows: int
    headings: list[str]  # in lower case

    def part(self, items: tuple[str, ...], row: int) -> Area:
        """What Table[[item],[item]] means in a formula on the given row."""
        area = self.area
        data = (area.top + self.header_rows, area.bottom - self.totals_rows)
        bands = {
            "#all": (area.top, area.bottom),
            "#data": data,
            "#headers": (area.top, data[0] - 1),
            "#totals": (data[1] + 1, area.bottom),
            "#this row": (row, row),
        }
        rows = [bands[item] for item in items if item in bands] or [data]
        if "#this row" in items and not data[0] <= row <= data[1]:
            raise wrong("It asks for this row of a table, but stands outside the table's rows.")
        if missing := [item for item in items if item not in bands and item not in self.headings]:
            raise FailedError(Failure("#REF!", f'The table has no column "{missing[0]}".'))
        columns = [area.left + self.headings.index(item) for item in items if item not in bands]
        top, bottom = min(band[0] for band in rows), max(band[1] for band in rows)
        if top > bottom:
            raise FailedError(OUTSIDE)
        return Area(
            area.sheet, top, min(columns, default=area.left), bottom, max(columns, default=area.right)
        )


class Book:
    def __init__(self) -> None:
        self.sheets: dict[str, Sheet] = {}  # by name in lower case, as are names and tables
        self.names: dict[tuple[Sheet | None, str], str] = {}  # by scope and name, the formula
        self.spellings: dict[str, str] = {}  # of the names, as the file has them
        self.tables: dict[str, Table] = {}
        self.links: list[str] = []  # the files that [1], [2] and so on stand for
        self.typed_errors: list[Failure] = []
        self.named_functions: set[str] = set()  # LAMBDAs and Excel 4 macros, in upper case
        self.from_1904 = False
        self.from_mac = False  # where Excel has other characters above 127
        self.last_row = 1
        self.package: Package | None = None

    def formulas(self) -> list[Formula]:
        return [formula for sheet in self.sheets.values() for formula in sheet.formulas.values()]

    @cached_property
    def percent_cells(self) -> dict[Sheet, dict[int, set[int]]]:
        """The cells that are formatted as percentages: by sheet and column, their rows."""
        package = self.package
        if not package or not (styles := percent_styles(package)):
            return {}
        found = {s: cells_in_styles(plain_xml(package, s.part), styles) for s in self.sheets.values()}
        return {sheet: columns for sheet, columns in found.items() if columns}

    @cached_property
    def own_macros(self) -> frozenset[str]:
        """The functions in the workbook's own VBA, which Excel would call in place of ours."""
        projects = self.package.related(self.package.workbook_part, "vbaProject") if self.package else []
        if not self.package or not projects:
            return frozenset()
        from satxl.files.vba_project import foreign_functions

        return foreign_functions(self.package.parts[projects[0]])


def load(package: Package) -> Book:
    try:
        return _load(package)
    except InputError:
        raise
    except (ValueError, IndexError) as error:
        raise InputError(f"It is damaged ({error}). Open it in Excel and save it again.") from error


def _load(package: Package) -> Book:
    book, root, parts = Book(), package.xml(package.workbook_part), package.sheet_parts()
    book.package = package
    book.from_mac = b"Macintosh Excel</" in package.parts.get("docProps/app.xml", b"")
    book.from_1904 = any(item.get("date1904") in _YES for item in root.iterfind("{*}workbookPr"))
    if any(item.get("fullPrecision", "1") not in _YES for item in root.iterfind("{*}calcPr")):
        raise InputError(
            'It has "Set precision as displayed" on, so Excel rounds every step, and satxl does not. '
            "Turn that off in File > Options > Advanced."
        )
    contents = [package.parts.get(part, b"") for part in parts.values()]
    limits.require_within(sum(xml.count(b"</c>") for xml in contents), limits.CELLS, "filled cells")
    count = sum(xml.count(b"<f>") + xml.count(b"<f ") for xml in contents)
    limits.require_within(count, limits.FORMULAS, "formulas")
    strings = shared_strings(package)
    for index, (name, part) in enumerate(parts.items()):
        sheet = book.sheets[name.lower()] = Sheet(name, index, part)
        book.typed_errors += read_cells(plain_xml(package, part), sheet, strings, book.from_1904)
        for table in package.related(part, "table"):
            _add_table(book, sheet, package.xml(table))
    areas = [formula.area for formula in book.formulas()]
    limits.require_within(sum(area.size for area in areas), limits.CELLS, "cells filled by formulas")
    filled = (max(cells) for sheet in book.sheets.values() for cells in sheet.columns.values())
    book.last_row = max([1, *filled, *(area.bottom for area in areas)])
    _add_names(book, root)
    book.links = _links(package, root)
    return book


def _add_table(book: Book, sheet: Sheet, table: Element) -> None:
    sheet.filtered |= table.find(".//{*}filterColumn") is not None
    book.tables[(table.get("displayName") or table.get("name", "")).lower()] = Table(
        Area(sheet, *bounds_of(table.get("ref", ""))),
        int(table.get("headerRowCount", "1")),
        int(table.get("totalsRowCount", "0")),
        [decoded(column.get("name", "")).lower() for column in table.iterfind(".//{*}tableColumn")],
    )


def _add_names(book: Book, root: Element) -> None:
    tabs = [book.sheets.get(sheet.get("name", "").lower()) for sheet in root.iterfind("{*}sheets/{*}sheet")]
    for item in root.iterfind("{*}definedNames/{*}definedName"):
        name, tab = item.get("name", ""), item.get("localSheetId")
        if tab is None or tabs[int(tab)]:
            scope = None if tab is None else tabs[int(tab)]
            book.names[scope, name.lower()] = (item.text or "").strip().removeprefix("=")
            book.spellings[name.lower()] = name
            if item.get("xlm") in _YES or "LAMBDA(" in (item.text or "").upper():
                book.named_functions.add(name.upper())


def _links(package: Package, root: Element) -> list[str]:
    parts = {link.id: link.target for link in package.relationships(package.workbook_part)}
    ids = [item.get(f"{{{RELATIONSHIP}}}id", "") for item in root.iterfind(".//{*}externalReference")]
    return [next((link.target for link in package.relationships(parts.get(id_, id_))), "") for id_ in ids]
