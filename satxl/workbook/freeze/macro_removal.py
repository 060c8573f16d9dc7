"""Take the macros, and the ties to our add-in, out of a package."""

import html
import re
from collections.abc import Callable, Iterator

from satxl.catalogue.errors import InputError
from satxl.engine.book import Book
from satxl.engine.cells import Sheet
from satxl.engine.satxl_calls import is_our_addin
from satxl.files.package import RELATIONSHIP, WORKBOOK_TYPE, Element, Package

_RULE = re.compile(r"<(?:xm:f|formula[12]?)>([^<]*)")


def strip_macros(package: Package, book: Book, calls_us: Callable[[str], bool]) -> list[str]:
    """Returns a sentence for each thing that still calls a macro."""
    workbook = package.workbook_part
    if any(link.kind.endswith("Macrosheet") for link in package.relationships(workbook)):
        raise InputError("It has an Excel 4 macro sheet. Delete that in Excel, and try again.")
    for project in package.related(workbook, "vbaProject"):
        package.remove_part(workbook, project)
    _drop_macro_content_types(package)
    root = package.xml(workbook)
    for item in [*root.findall("{*}functionGroups"), *root.findall("{*}extLst/{*}ext/{*}definedNames/..")]:
        _remove(item)  # the function wizard's help
    _drop_table_formulas(package, book, calls_us)
    leftovers = list(_leftovers(package, book, root, calls_us))
    links = root.findall("{*}externalReferences/{*}externalReference")
    targets = {link.id: link.target for link in package.relationships(workbook)}
    # Formulas and charts count links by position, so only the last ones can go.
    while links and is_our_addin(book.links[len(links) - 1]) and not leftovers:
        package.remove_part(workbook, targets[links[-1].get(f"{{{RELATIONSHIP}}}id", "")])
        _remove(links.pop())
    if any(map(is_our_addin, book.links[: len(links)])):
        leftovers.append("Its link to the add-in remains. Break it in Excel, under Data > Edit Links.")
    package.set_xml(workbook, root)
    return leftovers


def _drop_macro_content_types(package: Package) -> None:
    package.set_content_type(package.workbook_part, WORKBOOK_TYPE)
    types = package.xml("[Content_Types].xml")
    for item in types.findall("{*}Default"):
        if "vbaProject" in item.get("ContentType", ""):
            types.remove(item)
    package.set_xml("[Content_Types].xml", types)


def _drop_table_formulas(package: Package, book: Book, calls_us: Callable[[str], bool]) -> None:
    """Or Excel would fill a new row of the table with the call."""
    for part in (part for sheet in book.sheets.values() for part in package.related(sheet.part, "table")):
        table = package.xml(part)
        for item in table.findall(".//{*}calculatedColumnFormula"):
            if calls_us(item.text or ""):
                _remove(item, alone=True)
                package.set_xml(part, table)


def rules_of(package: Package, sheet: Sheet) -> list[str]:
    """The formulas of a sheet's conditional formats and validations."""
    tail = package.parts[sheet.part].rpartition(b"sheetData>")[2].decode(errors="replace")
    return list(map(html.unescape, _RULE.findall(tail)))


def _leftovers(package: Package, book: Book, root: Element, calls_us: Callable[[str], bool]) -> Iterator[str]:
    for item in root.iterfind("{*}definedNames/{*}definedName"):
        if calls_us(item.text or ""):
            yield f"The name {item.get('name')} still calls a macro, so its cells will show #NAME?."
    for sheet in book.sheets.values():
        if any(map(calls_us, rules_of(package, sheet))):
            yield f"A conditional format or validation on {sheet.name} still calls a macro."


def _remove(item: Element, alone: bool = False) -> None:
    """Remove an element, and its list if that is left empty, which Excel would not accept."""
    parent = item.getparent()
    assert parent is not None
    parent.remove(item)
    if not alone and len(parent) == 0:
        _remove(parent, alone=True)
