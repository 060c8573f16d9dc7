"""From a file to a table whose every column is understood, or a refusal that says what to give."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise, zip_longest
from pathlib import Path
from typing import Any

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number, did_you_mean
from satxl.files.table_options import TableOptions, setting
from satxl.files.table_rows import Row, sources
from satxl.files.typed_numbers import DecimalMark, decimal_mark, hemispheres
from satxl.files.unit_words import unit_word
from satxl.template.inputs import check_value
from satxl.template.spec import Template
from satxl.template.tables.cells import filled
from satxl.template.tables.columns import Column, Sample, match_columns
from satxl.template.tables.exchanged import are_exchanged
from satxl.template.tables.header_row import find_header, is_called, renamed
from satxl.template.tables.headings import Headings, words_of
from satxl.template.tables.positions import is_pair_heading
from satxl.template.tables.stray_columns import StrayColumns
from satxl.template.tables.table import InputTable, no_height_unit, states_length
from satxl.template.tables.town_columns import TownColumn, town_columns
from satxl.template.tables.town_headings import position_named
from satxl.template.towns import site_name_of

_ROWS_SAMPLED = 1000
_VALUES_SAMPLED = 1000  # of each column, all different
_OF_A_TOWN = ("town", "country", "region")


def read_table(
    path: Path,
    template: Template,
    counts: Mapping[str, int],
    options: TableOptions,
    axis: str = "",
    given: Mapping[str, Any] | None = None,
) -> InputTable:
    """With `axis`, each row is one place along it: a site, say. `given` has the input file's values."""
    known = Headings(template, counts, axis)
    source, header = find_header(path, sources(path, options), known, options)
    headings = tuple("" if cell is None else " ".join(str(cell).split()) for cell in header.cells)
    # In a sheet, a merged heading leaves the columns under it unnamed.
    below = [row.cells for row in islice(source.rows(), header.line, header.line + 2)] if source.sheet else []
    headings += ("",) * (max(map(len, below), default=0) - len(headings))
    while not (headings[-1] or options.columns or any(filled(cells[len(headings) - 1 :]) for cells in below)):
        headings = headings[:-1]
    table = _with_row_of_units(
        InputTable(path, headings, source, header, decimal=options.decimal), known, options
    )

    _require_renamings(path, table.headings, known, options)
    options = replace(options, rename=(*options.rename, *((each, "") for each in _results(table.headings))))
    sample = sample_of(table)
    if not any(sample) and not any(table.rows()):
        raise InputError(f"{path} has no rows below its headings.")
    columns = match_columns(path, table.headings, sample, known, options, source.has_points)
    StrayColumns(table.headings, sample, columns, known, given or {}).require_harmless(path, options)
    towns = () if given is None else tuple(town_columns(table.headings, columns, known, options, given))
    if not (columns or towns):
        raise InputError(f"{path}: no column is an input of {template.name}.")
    remarks = (*source.notes, *(() if axis else _half_positions(path, columns)))
    table = with_decimal_mark(replace(table, columns=tuple(columns), remarks=remarks, footnotes={}), sample)
    for column in columns:
        if column.unit is None and sample[column.place] and not any(map(states_length, sample[column.place])):
            raise InputError(f"{path}: {no_height_unit(column.heading)}")
    if not options.at_sea:
        _require_right_way_round(table, list(islice(table.rows(), _ROWS_SAMPLED)), template, given or {})
    return _with_towns(table, towns, template)


def _with_towns(table: InputTable, towns: Sequence[TownColumn], template: Template) -> InputTable:
    """Beside coordinates in every row a town is only a label. Otherwise it names a site that has no name."""
    tried = replace(table, towns=tuple(towns), footnotes={})
    used = tuple(town for town in towns if any(town.applies(row.cells) for row in tried.rows()))
    columns = list(table.columns)
    for town in used:
        latitude = town.latitude.quantity.name
        name = site_name_of(template, latitude)
        key = town.latitude.key.replace(latitude, name)
        if name and not any(column.key == key for column in columns):
            columns.append(Column((town.place,), town.heading, key, template.inputs[name], ""))
    return replace(tried, towns=used, columns=tuple(columns)) if used else table


def _require_renamings(path: Path, headings: Sequence[str], known: Headings, options: TableOptions) -> None:
    for old, new in options.rename:
        if not any(is_called(heading, old) for heading in headings):
            raise InputError(f'{path} has no column "{old}" to rename: it has {", ".join(headings)}.')
        is_part = is_pair_heading(new) or words_of(new) in ("n_s", "e_w", "country", "region")
        if new and not (known.match(new) or is_part or position_named(new, _OF_A_TOWN, known)):
            near = did_you_mean(new, known.inputs, cutoff=0.8)
            raise InputError(f"{new} is no input of {known.template.name} for a column.{near}")


def _results(headings: Sequence[str]) -> Sequence[str]:
    """The columns that an earlier batch added: the availability that it found is no target."""
    plain = [heading.removeprefix("satxl_") for heading in headings]
    starts = [place for place, pair in enumerate(pairwise(plain)) if pair == ("line", "status")]
    return headings[starts[0] :] if starts and "model_cautions" in plain else ()


def sample_of(table: InputTable) -> Sample:
    """From the whole table, since a column may be blank in all but its last row."""
    seen: list[dict[Any, None]] = [{} for _ in table.headings]
    for row in table.rows():
        for values, cell in zip(seen, row.cells, strict=True):
            if len(values) < _VALUES_SAMPLED and not row.problem:
                values[cell] = None
    return [filled(values) for values in seen]


def _with_row_of_units(table: InputTable, known: Headings, options: TableOptions) -> InputTable:
    """Join a row of units to the headings above it, or below it."""

    def unit_in(heading: str) -> str | None:
        match = known.match(heading)
        return match and (unit_word(match.quantity.unit) if match.unit == "" else match.unit)

    def is_text(heading: str) -> bool:
        match = known.match(renamed(heading, options))
        return match is not None and not isinstance(match.quantity.kind, Number)

    above = (
        row for row in islice(table.source.rows(), table.header.line) if row.line == table.header.line - 1
    )
    for row in [] if table.source.has_points else (*islice(table.rows(), 1), *above):
        units = [str(cell or "").strip(" ()[]") for cell in row.cells[: len(table.headings)]]
        pairs = list(zip_longest(table.headings, units, fillvalue=""))
        has_digits = any(re.search(r"(?<!m)\d", unit) for unit in units)  # but for dBW/m2
        if not has_digits and any(
            words_of(unit) and unit_in(f"{renamed(top, options)} ({unit})") for top, unit in pairs
        ):
            joined = [
                f"{top} ({unit})".strip()
                if words_of(unit) and unit_in(top) != unit_word(unit) and not is_text(top)
                else top
                for top, unit in pairs
            ]
            header = table.header._replace(line=max(row.line, table.header.line))
            return replace(table, headings=tuple(joined), header=header)
    return table


def _half_positions(path: Path, columns: Sequence[Column]) -> list[str]:
    keys = [column.key for column in columns if "sat_" not in column.key and "node_" not in column.key]
    others = (
        k.replace("lat_deg", "lon_deg") if "lat_deg" in k else k.replace("lon_deg", "lat_deg") for k in keys
    )
    return [
        f"{path} has no column for {k}, so every row has the input file's." for k in others if k not in keys
    ]


def with_decimal_mark(table: InputTable, sample: Sample) -> InputTable:
    marks = {
        _mark_shown(column, cell)
        for column in table.columns
        if isinstance(column.quantity.kind, Number) and not column.joined
        for cell in sample[column.place]
        if type(cell) is str
    } - {""}
    if table.decimal or not marks:
        return table
    return replace(table, has_both_marks=True) if len(marks) > 1 else replace(table, decimal=marks.pop())


def _mark_shown(column: Column, cell: str) -> DecimalMark:
    if hemispheres(column.quantity) and ("," in cell) != ("." in cell):  # no coordinate has thousands
        return "," if "," in cell else "."
    return decimal_mark(cell)


def _require_right_way_round(
    table: InputTable, rows: Sequence[Row], template: Template, given: Mapping[str, Any]
) -> None:
    by_key, sat_lon_deg = {column.key: column for column in table.columns}, None
    if "sat_lon_deg" in template.inputs and "sat_lon_deg" not in by_key:
        with suppress(InputError):
            sat_lon_deg = check_value(template.inputs["sat_lon_deg"], given.get("sat_lon_deg"), "")
    for key, lat in by_key.items():
        lon = by_key.get(key.replace("lat_deg", "lon_deg"), lat)
        pairs = [(table.number(lat, row), table.number(lon, row)) for row in rows if lon is not lat]
        positions = [(one, other) for one, other in pairs if one is not None and other is not None]
        if positions and are_exchanged(positions, sat_lon_deg if isinstance(sat_lon_deg, float) else None):
            if lat.place == lon.place:
                which, mend = f'the two numbers of "{lat.heading}"', f'--rename "{lat.heading}=lon/lat"'
            else:
                which = f'"{lat.heading}" and "{lon.heading}"'
                mend = f'--rename "{lat.heading}={lon.key}" --rename "{lon.heading}={lat.key}"'
            raise InputError(
                f"{table.path}: {which} seem to be swapped: the sites are at sea or impossible, "
                f"and on land the other way round. Exchange them in the file, or give {mend}. "
                f"For ships or platforms, give {setting('at_sea')}."
            )
