"""Add sheets and names to a package, or take them out, leaving the rest of it as it is."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple
from xml.sax.saxutils import quoteattr

from lxml import etree

from satxl.engine.cached_values import escaped
from satxl.engine.cells import column_letters
from satxl.files.package import MAIN, RELATIONSHIP, Element, Package
from satxl.template.style import FONT, Look

_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_FORMATS = {"General": 0, "0.00": 2}  # of those that are built in
_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")


class Written(NamedTuple):
    """A formula, without its "=". Any other text stays text."""

    text: str
    stored: float | None = None


class NewSheet:
    def __init__(
        self, title: str, widths: Sequence[float] = (), frozen: tuple[int, int] | None = None
    ) -> None:
        """It is hidden unless it has `widths`, the last of which holds for all further columns."""
        self.title, self._widths, self._frozen = title, widths, frozen
        self.heights: dict[int, float] = {}
        self._rows: dict[int, dict[int, tuple[Any, Look | None]]] = defaultdict(dict)

    def put(self, row: int, column: int, values: Iterable[Any], look: Look | None = None) -> None:
        """Values side by side, from a cell onwards."""
        self._rows[row] |= {at: (value, look) for at, value in enumerate(values, column)}

    def address(self, top: int, left: int, height: int = 1, width: int = 1) -> str:
        corners = dict.fromkeys([(top, left), (top + height - 1, left + width - 1)])
        cells = ":".join(f"${column_letters(column)}${row}" for row, column in corners)
        return f"'{self.title}'!{cells}" if " " in self.title else f"{self.title}!{cells}"

    def add_to(self, package: Package) -> None:
        looks = dict.fromkeys(look for cells in self._rows.values() for _, look in cells.values() if look)
        styles: dict[Look | None, str] = {None: ""}
        styles |= {look: f' s="{_add_style(package, look)}"' for look in looks}
        rows = (
            f'<row r="{row}"{self._height(row)}>'
            + "".join(
                f'<c r="{column_letters(at)}{row}"{styles[look]}{_stored(value)}</c>'
                for at, (value, look) in sorted(cells.items())
                if look or value not in (None, "")
            )
            + "</row>"
            for row, cells in sorted(self._rows.items())
        )
        body = f"{self._view()}<sheetData>{''.join(rows)}</sheetData>"
        xml = f'<worksheet xmlns="{MAIN}">{body}</worksheet>'
        parts = (f"xl/worksheets/added{number}.xml" for number in range(1, len(package.parts) + 2))
        part, workbook = next(each for each in parts if each not in package.parts), package.workbook_part
        link = package.add_part(part, xml.encode(), _CONTENT_TYPE, workbook, f"{RELATIONSHIP}/worksheet")
        root = package.xml(workbook)
        sheets = _child(root, "sheets")
        number = max(int(sheet.get("sheetId", 0)) for sheet in sheets) + 1
        own = {"name": self.title, "sheetId": str(number)} | ({} if self._widths else {"state": "hidden"})
        etree.SubElement(sheets, _tag(root, "sheet"), own | {f"{{{RELATIONSHIP}}}id": link})
        if self._widths:  # one empty cell keeps it out of a print of the whole workbook
            own = {"name": "_xlnm.Print_Area", "localSheetId": str(len(sheets) - 1)}
            etree.SubElement(_names(root), _tag(root, "definedName"), own).text = self.address(1, 2)
        package.set_xml(workbook, root)

    def _height(self, row: int) -> str:
        return f' ht="{self.heights[row]:g}" customHeight="1"' if row in self.heights else ""

    def _view(self) -> str:
        if not self._widths:
            return ""
        pane = ""
        if self._frozen:
            rows, columns = self._frozen
            corner = f"{column_letters(columns + 1)}{rows + 1}"
            pane = f'<pane xSplit="{columns}" ySplit="{rows}" topLeftCell="{corner}" state="frozen"/>'
        last = max(len(self._widths), *(max(cells) for cells in self._rows.values() if cells))
        columns_xml = "".join(
            f'<col min="{at}" max="{last if at == len(self._widths) else at}" '
            f'width="{width:g}" customWidth="1"/>'
            for at, width in enumerate(self._widths, 1)
        )
        return (
            f'<sheetViews><sheetView showGridLines="0" workbookViewId="0">{pane}</sheetView></sheetViews>'
            f"<cols>{columns_xml}</cols>"
        )


def _stored(value: Any) -> str:
    if isinstance(value, Written):
        return f"><f>{escaped(value.text)}</f>" + ("" if value.stored is None else f"<v>{value.stored:g}</v>")
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if isinstance(value, int | float):
        return f"><v>{value!r}</v>"
    is_text = isinstance(value, str) and value
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped(value)}</t></is>' if is_text else ">"


def _tag(root: Element, name: str) -> str:
    return f"{{{etree.QName(root).namespace}}}{name}"


def _child(root: Element, name: str) -> Element:
    found = root.find(f"{{*}}{name}")
    assert found is not None
    return found


def _add_style(package: Package, look: Look) -> int:
    """The number of a new cell format. A file with no styles keeps its plain one."""
    for part in package.related(package.workbook_part, "styles"):
        root = package.xml(part)

        def added(group: str, xml: str, root: Element = root) -> int:
            items = _child(root, group)
            items.append(etree.fromstring(xml.replace(">", f' xmlns="{etree.QName(root).namespace}">', 1)))
            items.set("count", str(len(items)))
            return len(items) - 1

        bold, name = "<b/>" * look.bold, quoteattr(FONT)
        font = added(
            "fonts",
            f'<font>{bold}<sz val="{look.size:g}"/><color rgb="FF{look.ink}"/><name val={name}/></font>',
        )
        solid = f'<fill><patternFill patternType="solid"><fgColor rgb="FF{look.fill}"/></patternFill></fill>'
        rule = f'<bottom style="thin"><color rgb="FF{look.rule_below}"/></bottom>'
        fill = added("fills", solid) if look.fill else 0
        border = (
            added("borders", f"<border><left/><right/><top/>{rule}<diagonal/></border>")
            if look.rule_below
            else 0
        )
        number = added(
            "cellXfs",
            f'<xf numFmtId="{_FORMATS[look.format]}" fontId="{font}" fillId="{fill}" borderId="{border}" '
            'applyFont="1" applyNumberFormat="1" applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment horizontal="{look.align}" vertical="center" '
            f'indent="{look.indent}" wrapText="{look.wrap:d}"/></xf>',
        )
        package.set_xml(part, root)
        return number
    return 0


def _names(root: Element) -> Element:
    if (group := root.find("{*}definedNames")) is None:
        group = root.makeelement(_tag(root, "definedNames"))
        [each for each in root if etree.QName(each).localname in _BEFORE_NAMES][-1].addnext(group)
    return group


def add_names(package: Package, names: Iterable[tuple[str, str, str]]) -> None:
    """Each is a name, its formula and a comment."""
    root = package.xml(package.workbook_part)
    group = _names(root)
    for name, formula, comment in names:
        own = {"name": name} | ({"comment": comment} if comment else {})
        etree.SubElement(group, _tag(root, "definedName"), own).text = formula
    package.set_xml(package.workbook_part, root)


def rewrite_names(package: Package, texts: dict[str, str]) -> None:
    """Give each name that has one of these formulas the new one."""
    if texts:
        root = package.xml(package.workbook_part)
        for item in root.iterfind("{*}definedNames/{*}definedName"):
            item.text = texts.get((item.text or "").strip().removeprefix("="), item.text)
        package.set_xml(package.workbook_part, root)


def remove(package: Package, titles: Collection[str], names: Collection[str]) -> None:
    """Take sheets out, and names, which are given in lower case."""
    root, parts = package.xml(package.workbook_part), package.sheet_parts()
    sheets = _child(root, "sheets")
    kept = [number for number, sheet in enumerate(sheets) if sheet.get("name") not in titles]
    for sheet in [sheet for sheet in sheets if sheet.get("name") in titles]:
        package.remove_part(package.workbook_part, parts[sheet.get("name", "")])
        sheets.remove(sheet)
    for group in root.findall("{*}definedNames"):
        for item in list(group):
            tab = item.get("localSheetId")
            if item.get("name", "").lower() in names if tab is None else int(tab) not in kept:
                group.remove(item)
            elif tab is not None:
                item.set("localSheetId", str(kept.index(int(tab))))
        if not len(group):
            root.remove(group)
    for view in root.iterfind("{*}bookViews/{*}workbookView"):
        for key in ("activeTab", "firstSheet"):
            if (tab := view.get(key)) is not None:
                view.set(key, str(kept.index(int(tab)) if int(tab) in kept else 0))
    for chain in package.related(package.workbook_part, "calcChain"):
        package.remove_part(package.workbook_part, chain)
    package.set_xml(package.workbook_part, root)
