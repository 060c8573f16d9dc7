"""An input file may name a table in place of listing its sites: sites = "sites.csv"."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from satxl.catalogue.arguments import is_blank
from satxl.catalogue.errors import InputError
from satxl.files.table_options import TableOptions, setting
from satxl.template.inputs import listed_faults
from satxl.template.spec import Axis, Template
from satxl.template.tables.reading import read_table
from satxl.template.tables.table import InputTable
from satxl.template.towns import OF_A_PLACE, found_notes


def named_file(path: Path, template: Template, axis: Axis, given: dict[str, Any]) -> Path:
    """Take the name of an axis's table out of the values given by the input file at `path`."""
    name = given.pop(axis.table)
    if not isinstance(name, str):
        raise InputError(f'{path}: {axis.table} must name a file, as in {axis.table} = "{axis.table}.csv".')
    inputs = [quantity for quantity in template.inputs.values() if quantity.per == (axis.name,)]
    if lists := [quantity.name for quantity in inputs if isinstance(given.get(quantity.name), list)]:
        raise InputError(f"{path} has both {axis.table} and lists. Remove {', '.join(lists)}.")
    file = path.parent / name.replace("\\", "/")  # so that a file written on Windows builds in CI
    if not file.is_file():
        raise InputError(f"{path}: {axis.table} names {file}, which is not a file.")
    return file


def fill_from_table(
    path: Path, template: Template, axis: Axis, given: dict[str, Any], settings: Mapping[str, Any]
) -> InputTable:
    """Put a list for each of the table's columns into the values given by the input file at `path`.

    One bad row stops it all: a site must not drop out of a proposal unnoticed.
    """
    file = named_file(path, template, axis, given)
    inputs = [quantity for quantity in template.inputs.values() if quantity.per == (axis.name,)]
    table = read_table(file, template, {}, TableOptions.take(given, **settings), axis.name, given)
    columns: dict[str, list[Any]] = {key: [] for key in table.keys}
    for quantity in inputs:
        if not (quantity.optional or quantity.name in columns):
            raise InputError(
                f"{file} has no column for {quantity.name}: it has {', '.join(table.headings)}. "
                f"Name the one that is: {setting('rename', f'HEADING={quantity.name}')}."
            )
    faults, found = [], {}
    for row in table.rows():
        try:
            values = table.values(row)
        except InputError as error:
            faults.append(f"{table.where(row)}: {error}")
            continue
        for town, each in table.found(row).items():
            found[f'{table.where(row)}: "{str(row.cells[town.place]).strip()}"'] = each
        for key, column in columns.items():
            column.append(values.get(key, given.get(key)))
    if faults:
        raise listed_faults(faults)
    notes = []
    for name in OF_A_PLACE if found else ():
        if name in template.inputs and not is_blank(given.get(name)) and name not in columns:
            notes.append(f"Every town takes {name} from {path}. Remove it to take the ITU map's.")
    given |= columns
    return replace(table, remarks=(*table.remarks, *notes), towns_found=tuple(found_notes(found)))
