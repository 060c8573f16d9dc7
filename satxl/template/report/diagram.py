"""The link as a picture in cells: two stations, the satellite between them, and the levels along the way."""

from dataclasses import replace

from satxl.template import style
from satxl.template.report.pages import HEADING, NOTE, TEXT, Pages, Row, Span, line
from satxl.template.report.parts import Part
from satxl.template.report.source import Source

_NAME = replace(TEXT, bold=True, ink=style.WHITE, fill=style.ACCENT, align="center")
_BOX = replace(TEXT, fill=style.ACCENT_TINT, align="center")
_RESULT = replace(TEXT, bold=True, ink=style.ACCENT, align="center")
_UP, _DOWN = (replace(TEXT, ink=style.ACCENT, slope=slope) for slope in ("up", "down"))


def add_diagram(pages: Pages, source: Source, part: Part) -> None:
    """The entries are labelled by their place in the picture. Without a satellite it is of one hop."""
    entries = {entry.label: entry for entry in part.entries}
    for place, index in enumerate(source.layout.indexes(part.per)):
        position = dict(zip(part.per, index, strict=True))
        texts = {label: source.show(entry, position) for label, entry in entries.items()}

        def cell(columns: int, label: str, look: style.Look, rows: int = 1) -> Span:
            return (
                Span(columns, texts[label], look, rows=rows) if label in texts else Span(columns, look=None)
            )

        up, down = (Span(3, look=look, rows=2) for look in (_UP, _DOWN))
        skip = Span(3, look=None)
        rows: list[Row] = [
            [Span(5, look=None), up, cell(8, "satellite", _NAME), down],
            [
                cell(5, "up", replace(NOTE, align="right")),
                skip,
                cell(8, "payload", _BOX),
                skip,
                cell(5, "down", NOTE),
            ],
            [cell(8, "sender", _NAME), Span(8, look=None), cell(8, "receiver", _NAME)],
            [cell(8, "sends", _BOX), cell(8, "result", _RESULT), cell(8, "receives", _BOX)],
        ]
        if place:
            pages.gap()
        pages.add(rows if "satellite" in texts else rows[2:], [line(texts["title"], HEADING), ()])
