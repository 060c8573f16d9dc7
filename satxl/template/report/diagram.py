"""The link as a picture in cells: two stations, the satellite between them, and the levels along the way."""

from dataclasses import replace

from satxl.template import style
from satxl.template.report.pages import HEADING, NOTE, TEXT, Pages, Row, Span, line
from satxl.template.report.parts import Part
from satxl.template.report.source import Shown, Source
from satxl.template.style import Look

_NAME = replace(TEXT, bold=True, ink=style.WHITE, fill=style.ACCENT, align="center")
_BOX = replace(TEXT, fill=style.ACCENT_TINT, align="center")
_BESIDE = replace(NOTE, align="right")
_RESULT = replace(TEXT, bold=True, ink=style.ACCENT, align="center")
_UP, _DOWN = (replace(TEXT, ink=style.ACCENT, slope=slope) for slope in ("up", "down"))


def add_diagram(pages: Pages, source: Source, part: Part) -> None:
    """The entries are labelled by their place in the picture. Without a satellite it is of one hop."""
    for place, index in enumerate(source.layout.indexes(part.per)):
        position = dict(zip(part.per, index, strict=True))
        texts = {entry.label: source.show(entry, position) for entry in part.entries}
        if place:
            pages.gap()
        pages.add(_rows(texts), [line(texts["title"], HEADING), ()])


def _rows(texts: dict[str, Shown]) -> list[Row]:
    def cell(columns: int, label: str = "", look: Look = TEXT) -> Span:
        return Span(columns, texts[label], look) if label in texts else Span(columns, look=None)

    up, down = (Span(3, look=look, rows=2) for look in (_UP, _DOWN))
    sky: list[Row] = [
        [cell(5), up, cell(8, "satellite", _NAME), down],
        [cell(5, "up", _BESIDE), cell(3), cell(8, "payload", _BOX), cell(3), cell(5, "down", NOTE)],
    ]
    ground: list[Row] = [
        [cell(8, "sender", _NAME), cell(8), cell(8, "receiver", _NAME)],
        [cell(8, "sends", _BOX), cell(8, "result", _RESULT), cell(8, "receives", _BOX)],
    ]
    return sky + ground if "satellite" in texts else ground
