"""Figures with carriers side by side, and tables with a row for each site."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from satxl.template import style
from satxl.template.formulas import Position
from satxl.template.inputs import without_spare_rows
from satxl.template.layout import MOST_GATHERED_ROWS, Index
from satxl.template.report.pages import COLUMNS, NOTE, TEXT, Pages, Row, Span, line
from satxl.template.report.parts import Entry, Part, quoted
from satxl.template.report.source import Source, plain
from satxl.template.spec import Quantity
from satxl.template.style import Look

OVERRIDE_MARK = "*"
_MORE_SITES = "Further sites have been added. The command satxl report lists them."
_SHORT_TABLE = 13  # rows, under which it is kept on one page
MOST_SITES = 5000  # that a report lists
_LABEL, _UNIT, _VALUES = 10, 2, 12  # columns
_MOST_SIDE_BY_SIDE = (4, 6)  # with one axis, and with two
_CHOICES = ("up_power_given_w", "up_eirp_given_dbw", "el_given_deg")  # of the design, despite their names
_RULED = replace(TEXT, rule_below=style.RULE)
_LEFT = replace(_RULED, indent=1)
_TITLE = replace(TEXT, size=10.5, bold=True, ink=style.WHITE, fill=style.ACCENT, indent=1)
_HEADER = replace(_TITLE, size=9.5, align="center", indent=0)
_SUBHEADING = replace(TEXT, bold=True, ink=style.ACCENT, fill=style.ACCENT_TINT, indent=1)


def is_override(quantity: Quantity) -> bool:
    """Whether an input takes the place of a figure that would be calculated, or read from a map."""
    is_of_a_map = (
        quantity.optional and quantity.name.endswith(("alt_km", "r001_mmh")) and "orbit" not in quantity.name
    )
    return is_of_a_map or ("_given" in quantity.name and quantity.name not in _CHOICES)


def groups(source: Source, per: tuple[str, ...], most: int) -> Iterator[list[Index]]:
    """The columns, in groups that are as even as they can be and keep a carrier's cases together."""
    indexes = source.layout.indexes(per)
    inner = len(source.layout.indexes(per[1:]))
    outer = len(indexes) // inner
    size = inner * math.ceil(outer / math.ceil(outer / max(1, most // inner)))
    return (indexes[start : start + size] for start in range(0, len(indexes), size))


def add_figures(pages: Pages, source: Source, part: Part) -> None:
    entries = [_in_one_row(source, each, part.row) for each in _wanted(source, part)]
    for place, indexes in enumerate(groups(source, part.per, _MOST_SIDE_BY_SIDE[len(part.per) > 1])):
        if place:
            pages.gap()
        rows = [_figures(source, entry, part, indexes) for entry in entries]
        notes = [line(part.note, NOTE)] * bool(part.note)
        pages.add([*rows, *notes], list(_headings(source, part, indexes)), part.whole)


def _wanted(source: Source, part: Part) -> list[Entry]:
    """What depends on a Yes is blanked when a workbook's cell is set to No."""
    inputs, entries = source.inputs, []
    for entry in part.entries:
        if entry.when and inputs.values.get(entry.when) == "Yes":
            entries.append(replace(entry, formula=f'IF({entry.when}="Yes",{entry.formula},"–")'))
        elif not entry.when or not (inputs.is_blank(entry.when) or inputs.values[entry.when] == "No"):
            entries.append(entry)
    return entries


def _in_one_row(source: Source, entry: Entry, row: Mapping[str, str]) -> Entry:
    """The same, with each column of a table read at the row that a formula picks."""
    quantities = source.layout.template.quantities

    def picked(match: re.Match[str]) -> str:
        place = row.get("".join(quantities[match[0]].per)) if match[0] in quantities else None
        return f"INDEX({match[0]},{place})" if place else match[0]

    def formula(text: str) -> str:
        inner = re.sub(r"\b[a-z]\w*", picked, text)
        return text if inner == text else f'IFERROR(IF({inner}="","–",{inner}),"–")'

    return replace(entry, formula=formula(entry.formula), by_column=tuple(map(formula, entry.by_column)))


def _headings(source: Source, part: Part, indexes: list[Index]) -> Iterator[Row]:
    if part.headings:
        spans = (Span(_VALUES // len(part.headings), plain(each), _HEADER) for each in part.headings)
        yield [Span(_LABEL + _UNIT, plain(part.title), _TITLE), *spans]
    elif part.title and not part.per:
        yield line(part.title, _TITLE)
    for depth, name in enumerate(part.per):
        axis, outer = source.layout.template.axes[name], list(dict.fromkeys(i[: depth + 1] for i in indexes))
        heading = Entry("", axis.heading, like=f"{{{axis.heading}}}")
        texts = (
            source.show(heading, {name: index[-1]}) if axis.heading else plain(axis.labels[index[-1]])
            for index in outer
        )
        title = Span(_LABEL + _UNIT, plain("" if depth else part.title), _TITLE)
        yield [title, *(Span(_VALUES // len(outer), text, _HEADER) for text in texts)]


def _figures(source: Source, entry: Entry, part: Part, indexes: list[Index]) -> Row:
    if not entry.formula:
        return line(entry.label, _SUBHEADING)
    ruled, label = replace(_RULED, bold=entry.style == "total"), plain(entry.label)
    given = source.layout.template.inputs.get(entry.given)
    if given and is_override(given):
        cells = dict.fromkeys(
            source.formula(given.name, dict(zip(part.per, i, strict=True))) for i in indexes
        )
        mark = f'IF(COUNT({",".join(cells)})>0," {OVERRIDE_MARK}","")'
        label = source.shown(f"{quoted(entry.label)}&{mark}", entry.label)
    if entry.by_column:
        shown = [source.show(replace(entry, formula=each), {}) for each in entry.by_column]
    else:
        shown = [source.show(entry, position) for position in _distinct(source, entry, part.per, indexes)]
        shown *= 1 if entry.once else len(part.headings) or 1
    look = replace(ruled, align="center", format=entry.format)
    return [
        Span(_LABEL, label, replace(ruled, indent=1)),
        Span(_UNIT, plain(entry.unit), replace(_RULED, ink=style.MUTED, wrap=False)),
        *(Span(_VALUES // len(shown), each, look, entry.style == "verdict") for each in shown),
    ]


def _distinct(source: Source, entry: Entry, per: tuple[str, ...], indexes: list[Index]) -> list[Position]:
    """A figure that is one cell for all carriers stands once over them. In a budget each case repeats it."""
    positions: dict[Index, Position] = {index: dict(zip(per, index, strict=True)) for index in indexes}
    cells = len({source.formula(entry.formula, position) for position in positions.values()})
    cells = len(positions) if len(per) > 1 and not entry.once else cells
    choices = ({index[:depth]: at for index, at in positions.items()} for depth in range(len(per) + 1))
    return list(next(each for each in choices if len(each) >= cells).values())


def add_table(pages: Pages, source: Source, part: Part) -> None:
    (axis,) = part.per
    entries = _wanted(source, part)
    entries[0] = replace(entries[0], span=COLUMNS - sum(each.span for each in entries[1:]))
    looks = [
        replace(_column_look(place), format=each.format, bold=each.style == "total")
        for place, each in enumerate(entries)
    ]

    def row(place: int, blank: str = "–", **changes: Any) -> Row:
        return [
            Span(
                each.span,
                source.show(each, {axis: place}, blank),
                replace(look, **changes),
                each.style == "verdict",
            )
            for each, look in zip(entries, looks, strict=True)
        ]

    used = without_spare_rows(source.inputs).counts[axis]
    listed = min(used, MOST_GATHERED_ROWS if source.is_live else MOST_SITES)
    rows = [each for each in map(row, range(listed)) if each[0].shown.content not in (None, "–")]
    labels = [
        Span(
            each.span,
            plain(f"{each.label}\n{each.unit}".strip()),
            replace(_SUBHEADING, align=look.align, indent=look.indent),
        )
        for each, look in zip(entries, looks, strict=True)
    ]
    notes = [line(part.note, NOTE)] * bool(part.note)
    pages.add(rows, [line(part.title, _TITLE), *notes, labels], whole=len(rows) < _SHORT_TABLE)
    if used > listed:
        rest = (
            f"The command satxl report lists up to {MOST_SITES:,}."
            if source.is_live
            else "The workbook has all."
        )
        pages.add([line(f"These are the first {listed:,} of {used:,} sites. {rest}", NOTE)])
    elif source.is_live:
        _add_spare_rows(
            pages,
            source,
            axis,
            [row(place, " ", rule_below="") for place in range(used, source.layout.counts[axis])],
        )


def _add_spare_rows(pages: Pages, source: Source, axis: str, rows: list[Row]) -> None:
    """For sites that are typed in later: as many as the page has room for, so that no page is left blank."""
    while rows and pages.has_room(pages.height(rows[0]) * min(2, len(rows))):
        pages.write(rows.pop(0))
    if rows:
        places = range(source.layout.counts[axis] - len(rows), source.layout.counts[axis])
        cells = ",".join(source.formula("lat_deg", {axis: place}) for place in places)
        pages.add([line(source.shown(f'IF(COUNT({cells})>0,"{_MORE_SITES}"," ")'), NOTE)])


def _column_look(place: int) -> Look:
    return replace(_RULED, align="center") if place else _LEFT
