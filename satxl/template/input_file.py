"""Input files: TOML whose keys are the names of a template's input cells."""

import json
import re
import textwrap
import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from satxl.catalogue.arguments import is_blank
from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import did_you_mean
from satxl.files.text import decode
from satxl.template.branding import read_logo
from satxl.template.inputs import Inputs, check_inputs, without_spare_rows
from satxl.template.loading import load_template, template_names
from satxl.template.spec import FORMAT_VERSION, START_HERE, Axis, Quantity, Template, require_known_format
from satxl.template.tables.footprints import (
    FOOTPRINT_INPUTS,
    FOOTPRINTS,
    fill_from_footprint,
    footprint_inputs,
    footprint_options,
)
from satxl.template.tables.modems import MODEMS, fill_from_modem_table
from satxl.template.tables.sites import fill_from_table, named_file
from satxl.template.towns import fill_from_towns, town_keys

TOWNS = "towns"  # as the key of what was read: the notes say where each town is
_WIDTH = 132
_NOTE_COLUMN = 40
_BEFORE_VALUE = re.compile(r"^[\w \xa0]+=[ \xa0]*", re.MULTILINE)  # pasted text brings no-break spaces


class FileRead(NamedTuple):
    path: Path
    notes: Sequence[str]  # for the user, on how it was read
    unread: Sequence[str] = ()  # the headings of columns that give no input
    key: str = ""  # that names it in the input file


OnFile = Callable[[FileRead], None]


def read_inputs(path: Path, on_file: OnFile | None = None, **table_settings: Any) -> Inputs:
    template, given = read_given(path, on_file, **table_settings)
    with faults_in(path):
        return check_inputs(template, given)


@contextmanager
def faults_in(path: Path) -> Iterator[None]:
    """Each line of an error names the file."""
    try:
        yield
    except InputError as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None


def read_given(
    path: Path, on_file: OnFile | None = None, towns: bool = True, **table_settings: Any
) -> tuple[Template, dict[str, Any]]:
    """The file's template, and its values before they are checked. `on_file` hears of each file read.

    Without `towns`, they are left for the caller to look up.
    """
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        raise InputError(f"{path} is a workbook, not an input file. To recalculate it, use `satxl calc`.")
    text, is_guess = decode(path, path.read_bytes())
    on_file = on_file or (lambda _: None)
    guess = f"{path} was read as Windows-1252. If its names look wrong, save it as UTF-8."
    on_file(FileRead(path, [guess] * is_guess))
    text = _BEFORE_VALUE.sub(lambda match: match[0].replace("\xa0", " "), text)
    try:
        given = _flattened(path, tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}.{_offending_line(text, str(error))}") from None
    _check_format_version(path, given.pop("format_version", 1))
    name = given.pop("template", None)
    if not isinstance(name, str):
        near = did_you_mean("template", given).replace("Did you mean", "Is it misspelt as")
        raise InputError(f'{path} must name its template: template = "{template_names()[0]}", say.{near}')
    template = load_template(name.strip().lower())
    for axis in template.axes.values():
        if axis.table in FOOTPRINTS:
            if file := _read_footprint(path, template, axis, given):
                on_file(file)
        elif axis.table and axis.table in given:
            if axis.table == MODEMS:
                table = fill_from_modem_table(path, template, axis, given)
            else:
                table = fill_from_table(path, template, axis, given, table_settings)
            on_file(FileRead(table.path, table.notes, table.unread, axis.table))
            on_file(FileRead(table.path, table.towns_found, key=TOWNS))
    with faults_in(path):
        if not is_blank(given.get("logo")):
            given["logo"] = logo = read_logo(path.parent, given["logo"])
            on_file(FileRead(logo.file, (), key="logo"))
        if towns and (found := fill_from_towns(template, given)):
            on_file(FileRead(path, found, key=TOWNS))
    return template, given


def _read_footprint(path: Path, template: Template, axis: Axis, given: dict[str, Any]) -> FileRead | None:
    kind = FOOTPRINTS[axis.table]
    if axis.table not in given:
        for option in (key for key in footprint_options(kind) if key in given):
            raise InputError(f'{path} has {option}, but names no file: {axis.table} = "beam.gxt", say.')
        return None
    if filled := [key for key in footprint_inputs(kind) if key in given]:
        raise InputError(f"{path} has both {axis.table} and what it gives. Remove {', '.join(filled)}.")
    file = named_file(path, template, axis, given)
    return FileRead(file, fill_from_footprint(file, kind, given), key=axis.table)


def _check_format_version(path: Path, version: Any) -> None:
    version = int(version) if isinstance(version, str) and re.fullmatch("[0-9]{1,9}", version) else version
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1 or version % 1:
        raise InputError(f"{path}: format_version is {version!r}, but must be a whole number from 1.")
    require_known_format(path, version)


def inputs_as_toml(inputs: Inputs) -> str:
    """An input file with every key, each explained. Blank ones are commented out."""
    template, inputs = inputs.template, without_spare_rows(inputs)
    lines = [
        *textwrap.wrap(
            f"{template.title}. {template.summary}", _WIDTH, initial_indent="# ", subsequent_indent="# "
        ),
        "# Make the workbook with: satxl build THIS-FILE.toml -o OUT.xlsx",
        f'template = "{template.name}"',
        f"format_version = {FORMAT_VERSION}",
    ]
    if towns := [key for name, key in town_keys(template).items() if not template.inputs[name].optional]:
        example = f'{towns[0]} = "Milan, Italy"' + "".join(f", and {key}" for key in towns[1:])
        lines.insert(-2, f"# A town may stand in place of a latitude and longitude: {example}.")
    counting = {_counting_input(template, axis) for axis in template.axes}
    for section in template.sections:
        quantities = [q for q in section.quantities if q.is_input and q.name not in FOOTPRINT_INPUTS]
        if quantities:
            each = f": one value for each {section.per[0]}, or one for all" if section.per else ""
            is_essential = section.title.startswith(START_HERE)
            if is_essential and each:  # its title names the axis
                each = ": a list, or one value for all"
            lines += ["", f"# --- {section.title or quantities[0].topic or section.sheet}{each}"]
            if is_essential and section.note:
                lines.append(f"# {section.note}")
            if section.per and (key := template.axes[section.per[0]].table):
                kinds = "CSV or xlsx" if key == MODEMS else "CSV, xlsx, GeoJSON or KML"
                lines.append(f'# In place of the lists, name a {kinds} file: {key} = "{key}.csv"')
                counting |= {q.name for q in quantities if not q.optional}  # or a row could seem blank
            lines += [_entry(q, inputs.values[q.name], q.name in counting) for q in quantities]
    return "\n".join([*lines, *_footprint_lines(inputs)]) + "\n"


def _footprint_lines(inputs: Inputs) -> Iterator[str]:
    """Last, since the contours that a workbook holds make long lists."""
    keys = [axis.table for axis in inputs.template.axes.values() if axis.table in FOOTPRINTS]
    if keys:
        yield "\n# --- Footprints: GXT, KML, KMZ or GeoJSON files. A typed EIRP or G/T wins over them"
    for key in keys:
        names, options = footprint_inputs(FOOTPRINTS[key]), footprint_options(FOOTPRINTS[key])
        if all(map(inputs.is_blank, names)):
            setting = f'# {key} = "{FOOTPRINTS[key]}.gxt"'
            ends = ", ".join(option.removeprefix(key) for option in options)
            yield f"{setting:{_NOTE_COLUMN}}# Its options are {key}{ends}."
        else:
            yield f"# To name a file in {key}, remove these {len(names)} keys."
            yield from (_entry(inputs.template.inputs[name], inputs.values[name], True) for name in names)


def _counting_input(template: Template, axis: str) -> str:
    """The input whose list says how many carriers or sites there are."""
    along = [name for name, quantity in template.inputs.items() if quantity.per == (axis,)]
    heading = template.axes[axis].heading
    return "" if template.axes[axis].keys or not along else heading if heading in along else along[0]


def _literal(quantity: Quantity, cell: Any) -> str:
    if isinstance(cell, float):
        if quantity.unit == "UTC" and 61 < cell < 2e6:
            from openpyxl.utils.datetime import from_excel

            return f"{from_excel(cell).isoformat()}Z"
        return repr(cell).removesuffix(".0")
    # JSON's strings are TOML's, but for this one character.
    return json.dumps("" if cell is None else cell, ensure_ascii=False).replace("\x7f", "\\u007f")


def _entry(quantity: Quantity, value: Any, is_counting: bool) -> str:
    cells = value if isinstance(value, list) else [value]
    is_listed = is_counting and len(cells) > 1
    if all(cell is None for cell in cells) and quantity.default is None and not is_listed:
        setting = f"# {quantity.name} ="
    else:
        plain = [_literal(quantity, cell) for cell in cells]
        alike = len(set(plain)) == 1 and not is_listed
        setting = f"{quantity.name} = " + (plain[0] if alike else f"[{', '.join(plain)}]")
    label = f"{quantity.label}, {quantity.unit}" if quantity.unit else quantity.label
    choices = f" One of: {', '.join(quantity.choices)}." if 0 < len(quantity.choices) <= 8 else ""
    note = f"# {label}. {quantity.note}".rstrip() + choices
    beside = f"{setting:{_NOTE_COLUMN - 2}}  {note}"
    if len(beside) <= _WIDTH:
        return beside
    indent = " " * _NOTE_COLUMN
    first, *rest = textwrap.wrap(note[2:], _WIDTH - _NOTE_COLUMN - 2)
    head = f"{setting:{_NOTE_COLUMN}}" if len(setting) < _NOTE_COLUMN - 1 else f"{setting}\n{indent}"
    return "\n".join([f"{head}# {first}", *(f"{indent}# {line}" for line in rest)])


def _flattened(path: Path, table: Mapping[str, Any]) -> dict[str, Any]:
    """Keys in lower case. `[headings]` only group keys for the reader."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        inner = _flattened(path, value) if isinstance(value, dict) else {key.strip().lower(): value}
        if twice := flat.keys() & inner.keys():
            raise InputError(f"{path}: {min(twice)} is given twice.")
        flat |= inner
    return flat


def _offending_line(text: str, message: str) -> str:
    found = re.search(r"at line (\d+)", message)
    if not found:
        return ""
    line = text.split("\n")[int(found[1]) - 1].strip()[:120]
    if message.startswith("Cannot overwrite"):
        return f"\n  {line}\nThis key is set further up too. Keep one of the two lines."
    return f'\n  {line}\nText goes in straight "quotation marks"; a number has a decimal point and no unit.'
