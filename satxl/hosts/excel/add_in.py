"""Build satxl.xlam: the functions, their help, and the ribbon. It holds no path of any machine."""

import tempfile
from pathlib import Path

from lxml import etree
from pyopenvba import ExcelFile

from satxl._version import VERSION
from satxl.catalogue.library import functions
from satxl.files.package import Package
from satxl.hosts.excel import wizard
from satxl.hosts.excel.macro_workbook import with_modules
from satxl.hosts.excel.vba_source import function_modules, generated_module, written
from satxl.template import template_names

_RIBBON_RELATIONSHIP = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_DUBLIN_CORE = "http://purl.org/dc/elements/1.1/"
_NAMES_TO_A_LINE = 4
_OWN_MODULES = ("SatxlRepair", "SatxlRibbon", "SatxlAsking", "SatxlReport", "SatxlFootprint")


def build() -> bytes:
    package = _empty_add_in()
    _describe(package)
    package.add_part("customUI/customUI.xml", _ribbon(), "application/xml", "", _RIBBON_RELATIONSHIP)
    return with_modules(package, modules(wizard.add_help(package))).content()


def modules(category: int) -> dict[str, str]:
    """The add-in's standard modules, by name."""
    own = {name: written(f"{name}.bas") for name in _OWN_MODULES}
    return function_modules(category) | own | {"SatxlNames": _names_module()}


def _empty_add_in() -> Package:
    with tempfile.TemporaryDirectory(prefix="satxl-") as folder:
        path = Path(folder, "satxl.xlam")
        with ExcelFile.create_new(path) as add_in:
            add_in.vba_project().delete_module("Module1")
            add_in.set_module("ThisWorkbook", written("ThisWorkbook.cls").replace("\n", "\r\n"))
            add_in.save()
        return Package(path.read_bytes())


def _describe(package: Package) -> None:
    """What Excel's list of add-ins shows, in place of the empty file's author and dates."""
    (part,) = package.related("", "core-properties")
    properties = package.xml(part)
    properties.clear()
    texts = {"title": "satxl", "description": f"Satellite link budget functions, version {VERSION}"}
    for tag, text in texts.items():
        etree.SubElement(properties, f"{{{_DUBLIN_CORE}}}{tag}").text = text
    package.set_xml(part, properties)


def _ribbon() -> bytes:
    ribbon = etree.fromstring(written("ribbon.xml").encode())
    menu = next(ribbon.iter("{*}menu"))
    for place, name in enumerate(template_names()):
        button = {"id": f"satxlNew{place}", "tag": f"new:{name}", "label": name}
        etree.SubElement(menu, menu.tag.replace("}menu", "}button"), button, onAction="SatxlButtonPressed")
    return etree.tostring(ribbon, xml_declaration=True, encoding="UTF-8", standalone=True)


def _names_module() -> str:
    """The repair on opening must know our names without starting Python. Each follows a space."""
    names = list(functions())
    lines = (names[first : first + _NAMES_TO_A_LINE] for first in range(0, len(names), _NAMES_TO_A_LINE))
    procedure = [
        "Public Function SatxlFunctionNames() As String",
        "    Dim spaced As String",
        *(f'    spaced = spaced & " {" ".join(line)}"' for line in lines),
        "    SatxlFunctionNames = spaced",
        "End Function\n",
    ]
    return generated_module("SatxlNames", "Option Private Module\n", ["\n".join(procedure)])
