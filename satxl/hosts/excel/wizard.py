"""The help that Excel's function wizard reads from workbook.xml: our category, and each argument.

It is stored as Excel itself stores what `Application.MacroOptions` sets, so no macro has to run.
"""

from lxml import etree

from satxl.catalogue.describe import argument_help
from satxl.catalogue.library import functions
from satxl.files.package import MAIN, Element, Package
from satxl.hosts.excel.vba_source import BUILT_IN_CATEGORIES, clipped, declared_parameters

CATEGORY = "Satellite links (satxl)"

_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"
_ARGUMENT_HELP = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"


def add_help(package: Package) -> int:
    """Put in the help, or bring it up to date. Returns the number of our category in this workbook."""
    workbook = package.xml(package.workbook_part)
    category = _add_category(workbook)
    _add_argument_help(workbook)
    package.set_xml(package.workbook_part, workbook)
    return category


def _add_category(workbook: Element) -> int:
    groups = workbook.find("{*}functionGroups")
    if groups is None:
        groups = etree.Element(f"{{{MAIN}}}functionGroups", builtInGroupCount=str(BUILT_IN_CATEGORIES))
        next(workbook.iterfind("{*}sheets")).addnext(groups)
    if all(group.get("name") != CATEGORY for group in groups):
        etree.SubElement(groups, f"{{{MAIN}}}functionGroup", name=CATEGORY)
    names = [group.get("name") for group in groups]
    return int(groups.get("builtInGroupCount", "16")) + names.index(CATEGORY) + 1  # 16: the schema's default


def _add_argument_help(workbook: Element) -> None:
    extension = _child(_child(workbook, f"{{{MAIN}}}extLst"), f"{{{MAIN}}}ext", uri=_ARGUMENT_HELP)
    entries = _child(extension, f"{{{_X14}}}definedNames")
    for entry in list(entries):
        if entry.get("name", "").upper() in functions():
            entries.remove(entry)
    for name, function in sorted(functions().items()):
        parameters = declared_parameters(function)
        if not parameters:
            continue
        entry = etree.SubElement(entries, f"{{{_X14}}}definedName", name=name)
        texts = etree.SubElement(entry, f"{{{_X14}}}argumentDescriptions", count=str(len(parameters)))
        for index, parameter in enumerate(parameters):
            text = etree.SubElement(texts, f"{{{_X14}}}argumentDescription", index=str(index))
            text.text = clipped(argument_help(parameter))


def _child(parent: Element, tag: str, **attributes: str) -> Element:
    """The child with this tag and these attributes, which is appended if there is none."""
    for child in parent.iterfind(tag):
        if all(child.get(key) == value for key, value in attributes.items()):
            return child
    return etree.SubElement(parent, tag, attributes, nsmap={"x14": _X14} if attributes else None)
