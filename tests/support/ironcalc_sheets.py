"""A whole workbook calculated by IronCalc, with its cell formulas respelt where IronCalc departs from Excel.

Named LAMBDAs stay as the file has them, but for an address in place of a range's name. satxl reads the file
and parses the formulas, but calculates nothing.
Not mended: A1:INDEX(...), PRODUCT of a calculated array, and text that INDEX hands to a total such as MAX.
"""

import re
import tempfile
import time
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from xml.sax.saxutils import escape

import ironcalc
import numpy as np

from satxl.engine import Cell, CellError, LiveWorkbook
from satxl.engine.cells import LAST_ROW, Formula
from satxl.engine.functions.declaration import BUILTINS, WHOLE
from satxl.engine.functions.ranges import TOTALS
from satxl.engine.syntax import APPLIED, Address, Constant, Name, Operation, own_text, parse
from satxl.engine.values import fitted
from satxl.files.package import MAIN, Package

# As in the engine's signatures, "e" is one value, "r" a range, and "a" an array in any formula.
# A branch, "?", is whatever its IF or CHOOSE is, and "p" is passed to a LAMBDA as it stands.
_KINDS = {"IF": "e??", "CHOOSE": "e" + "?" * 254, "IFERROR": "ee", "IFNA": "ee", "INDEX": "aeee", "+": "e"}
_KINDS |= {"ROW": "r", "COLUMN": "r", "ROWS": "a", "COLUMNS": "a", "N": "e"}
_TAKE_ARRAYS = {"IF", "IFERROR", "IFNA", "ABS", "LOG10", "SQRT", "+"}  # element by element, in IronCalc too
_GIVE_ONE_VALUE = {*TOTALS, "ROWS", "COLUMNS", "SUMPRODUCT", "AND", "OR", "MATCH", "LOOKUP", "SMALL", "LARGE"}
_GIVE_ONE_VALUE |= {"COUNTIF", "SUMIF"}
_NO_VALUE = "<v>#NULL!</v>"  # in place of a stored value, so that it shows if it is ever taken for a result
_WORD = re.compile(r""""[^"]*"|'[^']*'!|[\w.]+[(!]?""")  # text, sheets and calls match no name


class IronCalcWorkbook:
    """A place is a defined name or an address with its sheet. An error value is read as its text."""

    def __init__(self, content, without=()):
        """The sheets named in `without` are left empty."""
        self._file, self._stale, package = LiveWorkbook(content), True, Package(content)
        for sheet in self._file.book.sheets.values():
            rows = "" if sheet.name in without else _rows(self._file, sheet)
            xml = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'
            package.parts[sheet.part] = xml.encode()
        _without_range_names(package)
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "book.xlsx")).write_bytes(package.content())
            self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")

    def calculate(self):
        """Evaluates every formula, and gives the seconds that IronCalc took."""
        start = time.perf_counter()
        self.model.evaluate()
        self._stale = False
        return time.perf_counter() - start

    def set(self, place, value):
        """A number, text or None, or rows of those."""
        area, model, self._stale = self._file.area(place), self.model, True
        assert area.bottom <= self._file.book.last_row, "Totals of whole columns end at the file's last row."
        for (_, row, column), one in zip(area.cells(), fitted(value, *area.shape).flat, strict=True):
            if one is None:
                model.clear_cell_contents(area.sheet.index, row, column)
            else:
                kind = {str: "text", bool: "bool"}.get(type(one), "number")
                getattr(model, f"update_cell_with_{kind}")(area.sheet.index, row, column, one)

    def value(self, place):
        """One value, or the rows of a range."""
        if self._stale:
            self.calculate()
        area, read = self._file.area(place), self.model.get_cell_value
        rows = [[read(area.sheet.index, row, column) for column in area.columns] for row in area.rows]
        return rows if area.size > 1 else rows[0][0]


def _without_range_names(package):
    """Addresses take their place, as IronCalc goes through every name each time that it meets one."""
    names = (root := package.xml(package.workbook_part)).findall(".//{*}definedName")
    ranges = [name for name in names if "(" not in (name.text or "")]
    texts = {name.get("name").lower(): name.text for name in ranges}
    for name in names:
        name.text = _WORD.sub(lambda word: texts.get(word[0].lower(), word[0]), name.text)
    for name in ranges:
        name.getparent().remove(name)
    package.set_xml(package.workbook_part, root)


def _rows(file, sheet):
    """Each formula becomes an array formula of fixed size, which IronCalc evaluates once, when first read."""
    rows = defaultdict(dict)
    for column, cells in sheet.columns.items():
        for row, value in cells.items():
            rows[row][column] = "" if isinstance(value, Formula) else _stored(value)
    for formula in sheet.formulas.values():
        area = formula.area
        text, _ = _Speller(file, area).spell(parse(own_text(formula)), formula.kind != "plain")
        if area.size > 1:  # IronCalc would not repeat one row or column
            text = f"IF(SEQUENCE{area.shape},{text})"
        for _, row, column in area.cells():
            rows[row][column] = f' t="e">{_NO_VALUE}'
        rows[area.top][area.left] = f' t="e"><f t="array" ref="{area.address}">{escape(text)}</f>{_NO_VALUE}'
    return "".join(
        f'<row r="{row}">'
        + "".join(f'<c r="{Cell("", row, at).address}"{xml}</c>' for at, xml in sorted(cells.items()) if xml)
        + "</row>"
        for row, cells in sorted(rows.items())
    )


def _stored(value):
    if isinstance(value, str):
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is>'
    kind = {float: "n", bool: "b"}.get(type(value), "e")
    return "" if value is None else f' t="{kind}"><v>{int(value) if kind == "b" else value}</v>'


def _literal(value):
    if isinstance(value, np.ndarray):
        return "{" + ";".join(",".join(map(_literal, row)) for row in value.tolist()) + "}"
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else value.text if isinstance(value, CellError) else repr(value).upper()


class _Speller:
    """Its methods give a node's text, and whether that may be an array."""

    def __init__(self, file, here):
        self.file, self.here = file, here

    def spell(self, node, arrays, kind="e"):
        """`arrays` is whether a range stays whole where one value is wanted, as in an array formula."""
        if isinstance(node, Constant):
            return _literal(node.value), isinstance(node.value, np.ndarray)
        if isinstance(node, Name):
            names, key = self.file.book.names, node.name.lower()
            scope = self.file.book.sheets[node.sheet.lower()] if node.sheet else self.here.sheet
            target = parse(names.get((scope, key)) or names.get((None, key)) or node.name)
            if isinstance(target, Name):
                return node.name, True
            return self.spell(target, arrays or not isinstance(target, Address), kind)
        if isinstance(node, Address):
            return self._address(node, arrays, kind)
        if isinstance(node, Operation):
            (left, a), (right, b) = (self.spell(side, arrays) for side in (node.left, node.right))
            return f"(({left}){node.operator.removeprefix('last ')}({right}))", a or b
        return self._call(node, arrays, kind)

    def _address(self, node, arrays, kind):
        top, left, bottom, right = node.bounds
        if not arrays and kind not in WHOLE + "p":  # the range's cell in the formula's own row or column
            row, column = top if top == bottom else self.here.top, left if left == right else self.here.left
            if not (top <= row <= bottom and left <= column <= right):
                return "#VALUE!", False
            top, left, bottom, right = row, column, row, column
        start, end = Cell(node.sheet or self.here.sheet.name, top, left), Cell("", bottom, right).address
        several = start.address != end
        # IronCalc does not take one cell for a range, unless it is written as one.
        return (f"{start}:{end}" if several or kind in WHOLE else str(start)), several

    def _trimmed(self, node):
        """IronCalc would walk through a million blanks in each whole column."""
        if not isinstance(node, Address) or node.bounds[::2] != (1, LAST_ROW):
            return node
        return replace(node, bounds=(1, node.bounds[1], self.file.book.last_row, node.bounds[3]))

    def _call(self, node, arrays, wanted):
        name, count = node.name, len(node.arguments)
        kinds = BUILTINS[name].kinds(count) if name in BUILTINS else _KINDS.get(name, "p" * count)[:count]
        arguments = map(self._trimmed, node.arguments) if name in TOTALS else node.arguments
        spelt = [
            self.spell(argument, arrays or kind == "a" or (name, kind) == ("LOOKUP", "l"), kind)
            for argument, kind in zip(arguments, kinds.replace("?", wanted), strict=True)
        ]
        texts, several = [text for text, _ in spelt], [may for _, may in spelt]
        if name not in BUILTINS and name not in _KINDS:  # a LAMBDA, or one of its companions
            name = texts.pop(0) if name == APPLIED else self.file.book.spellings.get(name.lower(), name)
            return f"{name}({','.join(texts)})", True
        if name in ("ROW", "COLUMN") and not arrays:
            return f"MIN({name}({','.join(texts)}))", False
        if name == "COUNT" and any(several):  # IronCalc counts nothing in a calculated array
            counts = (f"SUM(1*{_mapped('ISNUMBER', [text], [0])})" for text in texts)
            return f"({'+'.join(counts)})", False
        if name == "INDEX" and not isinstance(node.arguments[0], Address | Name):
            texts[0] = f"IF({{1}},{texts[0]})"  # IronCalc has no INDEX of one value
        if name == "CHOOSE" and several[0]:  # IronCalc would take the first element of each choice
            tests = "".join(f"IF(chosen={place},{text}," for place, text in enumerate(texts[1:], 1))
            return f"LET(chosen,INT({texts[0]}),{tests}#VALUE!{')' * count}", True
        spread = [place for place in range(count) if several[place] and kinds[place] not in WHOLE + "?"]
        if spread and name not in _TAKE_ARRAYS:
            return _mapped(name, texts, spread), True
        return f"{name}({','.join(texts)})", any(several) and name not in _GIVE_ONE_VALUE


def _mapped(name, texts, spread):
    """A call for each element of the arguments at the places `spread`, which MAP needs of one size."""
    given = {place: f"given_{place}" for place, text in enumerate(texts) if text}
    each = {place: f"each_{place}" for place in spread}
    heights, widths = (
        ",".join(f"{size}(IF({{1}},{given[place]}))" for place in spread) for size in ("ROWS", "COLUMNS")
    )
    every = f"SEQUENCE(MAX({heights}),MAX({widths}))" if len(spread) > 1 else "{1}"
    values = "".join(f"{variable},{texts[place]}," for place, variable in given.items())
    lists = ",".join(f"IF(every_one,{given[place]})" for place in spread)
    call = ",".join((given | each).get(place, "") for place in range(len(texts)))
    return f"LET({values}every_one,{every},MAP({lists},LAMBDA({','.join(each.values())},{name}({call}))))"
