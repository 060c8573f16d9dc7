"""Figures with carriers side by side, and tables with a row for each site."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from satxl.template import style
from satxl.template.inputs import without_spare_rows
from satxl.template.layout import MOST_GATHERED_ROWS, Index
from satxl.template.report.pages import COLUMNS, NOTE, TEXT, Pages, Row, Span, line
from satxl.template.report.parts import Entry, Part, quoted
from satxl.template.report.source import Shown, Source, plain
from satxl.template.spec import Quantity
from satxl.template.style import Look

OVERRIDE_MARK = "*"
MOST_SITES = 5000  # that a report lists
_LABEL, _UNIT, _VALUES = 10, 2, 12  # columns
_MOST_SIDE_BY_SIDE = (4, 6)  # with one axis, and with two
_RULED = replace(TEXT, rule_below=style.RULE)
_TITLE = replace(TEXT, size=10.5, bold=True, ink=style.WHITE, fill=style.ACCENT)
_HEADER = replace(_TITLE, size=9.5, align="center")
_SUBHEADING = replace(TEXT, bold=True, ink=style.ACCENT, fill=style.ACCENT_TINT)


def is_override(source: Source, quantity: Quantity) -> bool:
    """Whether an input takes the place of a figure that would be calculated, or read from a map."""
    is_of_a_map = quantity.optional and quantity.name.endswith(("alt_km", "r001_mmh"))
    return is_of_a_map or source.layout.section(quantity).title in ("Overrides", "Given figures")


def groups(source: Source, per: tuple[str, ...], most: int) -> Iterator[list[Index]]:
    """The columns, in groups that are as even as they can be and keep a carrier's cases together."""
    indexes = source.layout.indexes(per)
    inner = len(source.layout.indexes(per[1:]))
    outer = len(indexes) // inner
    size = inner * math.ceil(outer / math.ceil(outer / max(1, most // inner)))
    return (indexes[start : start + size] for start in range(0, len(indexes), size))


def add_figures(pages: Pages, source: Source, part: Part) -> None:
    entries = [each for each in part.entries if not (each.when and source.inputs.is_blank(each.when))]
    for place, indexes in enumerate(groups(source, part.per, _MOST_SIDE_BY_SIDE[len(part.per) > 1])):
        if place:
            pages.gap()
        rows = [_figures(source, entry, part.per, indexes) for entry in entries]
        notes = [line(part.note, NOTE)] * bool(part.note)
        pages.add([*rows, *notes], list(_headings(source, part, indexes)))


def _headings(source: Source, part: Part, indexes: list[Index]) -> Iterator[Row]:
    if not part.per:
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


def _figures(source: Source, entry: Entry, per: tuple[str, ...], indexes: list[Index]) -> Row:
    if not entry.formula:
        return line(entry.label, _SUBHEADING)
    ruled, label = replace(_RULED, bold=entry.style == "total"), plain(entry.label)
    given = source.layout.template.inputs.get(entry.given)
    if given and is_override(source, given):
        mark = f'IF(COUNT({given.cell_name})>0," {OVERRIDE_MARK}","")'
        label = source.shown(f"{quoted(entry.label)}&{mark}", entry.label)
    # A figure that is the same for all of a carrier's cases, or for all carriers, stands once over them.
    depth = len(per)
    while depth and len({source.formula(entry.formula, dict(zip(per, i, strict=True))) for i in indexes}) <= len(
        {i[: depth - 1] for i in indexes}
    ):
        depth -= 1
    firsts = {index[:depth]: index for index in indexes}.values()
    look = replace(ruled, align="center", format=entry.format)
    shown = (source.show(entry, dict(zip(per, index, strict=True))) for index in firsts)
    return [
        Span(_LABEL, label, ruled),
        Span(_UNIT, plain(entry.unit), replace(_RULED, ink=style.MUTED, wrap=False)),
        *(Span(_VALUES // len(firsts), each, look, entry.style == "verdict") for each in shown),
    ]


def add_table(pages: Pages, source: Source, part: Part) -> None:
    (axis,) = part.per
    entries = [each for each in part.entries if not each.when or source.inputs.values[each.when] == "Yes"]
    entries[0] = replace(entries[0], span=COLUMNS - sum(each.span for each in entries[1:]))
    used = without_spare_rows(source.inputs).counts[axis]
    count = min(source.layout.counts[axis], MOST_GATHERED_ROWS) if source.is_live else min(used, MOST_SITES)
    looks = [_column_look(entry, place) for place, entry in enumerate(entries)]
    rows: list[Row] = []
    for place in range(count):
        shown = [source.show(entry, {axis: place}, "–" if place < used else " ") for entry in entries]
        if source.is_live or shown[0].content not in (None, "–"):
            rows.append(_table_row(entries, shown, looks, is_spare=place >= used))
    if used > count:
        rest = f"The command satxl report lists up to {MOST_SITES:,}." if source.is_live else "The workbook has all."
        rows.append(line(f"These are the first {count:,} of {used:,} sites. {rest}", NOTE))
    labels = [
        Span(entry.span, plain("\n".join(filter(None, (entry.label, entry.unit)))), replace(_SUBHEADING, align=look.align))
        for entry, look in zip(entries, looks, strict=True)
    ]
    notes = [line(part.note, NOTE)] * bool(part.note)
    pages.add([*rows, *notes], [line(part.title, _TITLE), labels], whole=len(rows) < 20)


def _column_look(entry: Entry, place: int) -> Look:
    return replace(_RULED, align="center" if place else "left", format=entry.format, bold=entry.style == "total")


def _table_row(entries: Sequence[Entry], shown: Sequence[Shown], looks: Sequence[Look], is_spare: bool) -> Row:
    return [
        Span(entry.span, each, replace(look, rule_below="") if is_spare else look, entry.style == "verdict")
        for entry, each, look in zip(entries, shown, looks, strict=True)
    ]
