"""Find what makes Excel offer to repair a workbook, and formulas that not every Excel calculates alike."""

import io
import itertools
import math
import re
import zipfile
from collections import Counter
from functools import cache

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange
from pyopenvba.formula._calc.catalog import EXCEL_FUNCTIONS
from pyopenvba.formula._prefixes import _NEWER as NEED_PREFIX

from satxl.catalogue.errors import InputError
from satxl.catalogue.library import functions
from satxl.files.package import MACRO_WORKBOOK_TYPE, MAIN, RELATIONSHIP, WORKBOOK_TYPE, Package

from support.element_order import order_faults
from support.locale_lint import list_faults, locale_faults
from support.name_lint import is_cell_reference, starts_like_a_reference

AFTER_EXCEL_2016 = frozenset(
    re.findall(
        r"\w+",
        """ANCHORARRAY ARRAYTOTEXT BYCOL BYROW CHOOSECOLS CHOOSEROWS CONCAT DETECTLANGUAGE DROP EXPAND FILTER
        GROUPBY HSTACK IFS IMAGE ISOMITTED LAMBDA LET MAKEARRAY MAP MAXIFS MINIFS PERCENTOF PIVOTBY PY
        REDUCE REGEXEXTRACT REGEXREPLACE REGEXTEST SCAN SEQUENCE SINGLE SORT SORTBY STOCKHISTORY SWITCH TAKE
        TEXTAFTER TEXTBEFORE TEXTJOIN TEXTSPLIT TOCOL TOROW TRANSLATE TRIMRANGE UNIQUE VALUETOTEXT VSTACK
        WRAPCOLS WRAPROWS XLOOKUP XMATCH RANDARRAY""",
    )
)
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_OFFICE_TYPE = "application/vnd.openxmlformats-officedocument.{}+xml"
_TYPE_BY_SUFFIX = {
    ".xlsx": WORKBOOK_TYPE,
    ".xlsm": MACRO_WORKBOOK_TYPE,
    ".xlam": "application/vnd.ms-excel.addin.macroEnabled.main+xml",
}
_TYPE_BY_RELATIONSHIP = {
    **{
        kind: _SHEET_TYPE.format(kind)
        for kind in (
            "worksheet",
            "styles",
            "sharedStrings",
            "table",
            "comments",
            "calcChain",
            "sheetMetadata",
        )
    },
    "theme": _OFFICE_TYPE.format("theme"),
    "drawing": _OFFICE_TYPE.format("drawing"),
    "chart": _OFFICE_TYPE.format("drawingml.chart"),
    "custom-properties": _OFFICE_TYPE.format("custom-properties"),
    "vbaProject": "application/vnd.ms-office.vbaProject",
}
_VALIDATION_LIMITS = {"promptTitle": 32, "prompt": 255, "errorTitle": 32, "error": 255}
_FORMULA_TAGS = [f"{{{MAIN}}}{tag}" for tag in ("f", "formula", "formula1", "formula2", "definedName")]


def package_faults(content, suffix):
    """Every fault of a workbook's bytes, as sentences. `suffix` is ".xlsx", ".xlsm" or ".xlam"."""
    try:
        package = Package(content)
        trees = {part: package.xml(part) for part in package.parts if part.endswith((".xml", ".rels"))}
    except InputError as error:
        return [str(error)]
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        faults = list(_twice("part", archive.namelist()))
    faults += _content_type_faults(package, suffix)
    faults += _relationship_faults(package, trees)
    faults += _workbook_faults(trees[package.workbook_part])
    for part, root in trees.items():
        found = [*order_faults(root), *_text_faults(root)]
        if root.tag == f"{{{MAIN}}}worksheet":
            found += [*_cell_faults(root, package, trees), *_merge_faults(root), *_validation_faults(root)]
        faults += [f"{part}: {fault}" for fault in dict.fromkeys(found)]
    return faults


def formula_faults(formula):
    yield from _too_long("a formula", formula, 8192)
    try:
        tokens = Tokenizer(f"={formula}").items
    except (TokenizerError, IndexError):
        tokens = None
    depths = list(
        itertools.accumulate({Token.OPEN: 1, Token.CLOSE: -1}.get(t.subtype, 0) for t in tokens or ())
    )
    if not tokens or depths[-1] or formula.startswith("="):
        yield f"the formula {formula[:60]} is malformed"
        return
    if max(depths) > 64:
        yield "a formula is nested more than 64 deep"
    for token in tokens:
        if token.subtype == Token.TEXT:
            yield from _too_long("a text in a formula", token.value[1:-1].replace('""', '"'), 255)
        elif token.type == Token.FUNC and token.subtype == Token.OPEN:
            yield from _call_faults(token.value.removesuffix("(").rpartition(":")[2].upper())


def _call_faults(written):
    name = written.removeprefix("_XLFN.").removeprefix("_XLWS.")
    if name in AFTER_EXCEL_2016:
        yield f"{name} is not in Excel 2016"
    elif name not in EXCEL_FUNCTIONS and name not in functions():
        yield f"{name} is a function of neither Excel nor satxl"
    elif (name in NEED_PREFIX) != (written != name):
        yield f"{name} is written {'without' if written == name else 'with'} the prefix _xlfn."


def _content_type_faults(package, suffix):
    types = package.xml("[Content_Types].xml")
    overrides = [item.get("PartName") for item in types.iterfind("{*}Override")]
    yield from _twice("content type of", overrides)
    yield from _twice("content type of", [item.get("Extension") for item in types.iterfind("{*}Default")])
    yield from (
        f"the missing part {name} has a content type" for name in overrides if name[1:] not in package.parts
    )
    yield from (f"{part} has no content type" for part in package.parts if not package.content_type(part))
    if package.content_type(package.workbook_part) != _TYPE_BY_SUFFIX[suffix]:
        yield f"the workbook's content type is not that of {suffix}"
    if suffix == ".xlsx" and package.related(package.workbook_part, "vbaProject"):
        yield "an .xlsx holds VBA"


def _relationship_faults(package, trees):
    reached = {"[Content_Types].xml"}
    for source in ("", *package.parts):
        relationships = package.relationships(source)
        ids = [relationship.id for relationship in relationships]
        yield from _twice(f"{source}: relationship", ids)
        for _, kind, target, external in relationships:
            reached.add(target)
            if not external and target not in package.parts:
                yield f"{source} points to the missing part {target}"
            elif (
                kind in _TYPE_BY_RELATIONSHIP and package.content_type(target) != _TYPE_BY_RELATIONSHIP[kind]
            ):
                yield f"{target} has the wrong content type for a {kind}"
        used = trees[source].xpath("//@r:*", namespaces={"r": RELATIONSHIP}) if source in trees else []
        yield from (f"{source} uses the missing relationship {id_}" for id_ in used if id_ not in ids)
    orphans = [part for part in package.parts if part not in reached and not part.endswith(".rels")]
    yield from (f"nothing points to {part}" for part in orphans)


def _workbook_faults(workbook):
    sheets = workbook.findall("{*}sheets/{*}sheet")
    titles = [sheet.get("name") for sheet in sheets]
    yield from _twice("sheet", titles)
    yield from _twice("sheetId", [sheet.get("sheetId") for sheet in sheets])
    for title in titles:
        yield from _too_long(f"the sheet name {title}", title, 31)
        if re.search(r"[\[\]:*?/\\]|^'|'$|^$|^history$", title, re.IGNORECASE):
            yield f"the sheet name {title} is not allowed"
    if all(sheet.get("state", "visible") != "visible" for sheet in sheets):
        yield "no sheet is visible"
    names = workbook.findall("{*}definedNames/{*}definedName")
    yield from _twice("name", [f"{name.get('name')} {name.get('localSheetId', '')}" for name in names])
    for name in names:
        is_reference = is_cell_reference(name.get("name")) or starts_like_a_reference(name.get("name"))
        if is_reference or not re.fullmatch(r"[^\W\d][\w.]{0,254}", name.get("name")):
            yield f"the name {name.get('name')} is not allowed"
        if int(name.get("localSheetId", 0)) >= len(sheets):
            yield f"the name {name.get('name')} belongs to a missing sheet"


@cache
def _faults_in(formula):
    """The examples of one template have most of their formulas in common."""
    return (*formula_faults(formula), *locale_faults(formula))


def _text_faults(root):
    for formula in {element.text for element in root.iter(*_FORMULA_TAGS) if element.text}:
        yield from _faults_in(formula)
    for text in root.iter(f"{{{MAIN}}}si", f"{{{MAIN}}}is", f"{{{MAIN}}}v"):
        yield from _too_long("a cell's text", "".join(text.itertext()), 32767)
    for margin in root.iterfind("{*}headerFooter/*"):
        yield from _too_long("a header or footer", margin.text or "", 255)


def _cell_faults(sheet, package, trees):
    def count(kind, path):
        return sum(len(trees[part].findall(path)) for part in package.related(package.workbook_part, kind))

    styles, strings = count("styles", "{*}cellXfs/{*}xf"), count("sharedStrings", "{*}si")
    dynamic = count("sheetMetadata", "{*}cellMetadata/{*}bk")
    previous = (0, 0)
    for cell in sheet.iterfind("{*}sheetData/{*}row/{*}c"):
        address, kind, value = cell.get("r"), cell.get("t", "n"), cell.findtext("{*}v")
        place = coordinate_to_tuple(address)
        if place <= previous or cell.getparent().get("r") != str(place[0]):
            yield f"cell {address} is out of order"
        previous = place
        if int(cell.get("s", 0)) >= styles or int(cell.get("cm", 0)) > dynamic:
            yield f"cell {address} has a missing style or missing metadata"
        if value and not _fits(kind, value, strings):
            yield f"cell {address} of type {kind} holds {value}"


def _fits(kind, value, strings):
    if kind == "n":
        return bool(re.fullmatch(r"[-+.\deE]+", value)) and math.isfinite(float(value))
    if kind == "s":
        return int(value) < strings
    return {"b": value in ("0", "1"), "e": value.startswith("#")}.get(kind, True)


def _merge_faults(sheet):
    merges = [CellRange(merge.get("ref")) for merge in sheet.iterfind("{*}mergeCells/{*}mergeCell")]
    for first, second in itertools.combinations(merges, 2):
        if not first.isdisjoint(second):
            yield f"the merged ranges {first} and {second} overlap"
    columns = sorted((int(col.get("min")), int(col.get("max"))) for col in sheet.iterfind("{*}cols/{*}col"))
    if any(second[0] <= first[1] for first, second in itertools.pairwise(columns)):
        yield "column widths overlap"


def _validation_faults(sheet):
    for validation in sheet.iterfind("{*}dataValidations/{*}dataValidation"):
        where = f"of the validation at {validation.get('sqref')}"
        for attribute, limit in _VALIDATION_LIMITS.items():
            yield from _too_long(f"the {attribute} {where}", validation.get(attribute, ""), limit)
        if validation.get("type") == "list":
            yield from _too_long(f"the list {where}", validation.findtext("{*}formula1", "").strip('"'), 255)
            yield from list_faults(validation.findtext("{*}formula1", ""))


def _too_long(what, text, limit):
    if len(text.encode("utf-16-le")) // 2 > limit:
        yield f"{what} is longer than {limit} characters"


def _twice(what, names):
    counts = Counter(name.strip().lower() for name in names)
    return (f"{what} {name} is there twice" for name, count in counts.items() if count > 1)
