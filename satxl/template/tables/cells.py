"""What a column's cells look like, before it is known what they mean."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from satxl.catalogue.arguments import is_blank
from satxl.files.text import tidied
from satxl.files.unit_words import unit_word

_NO_VALUE = {"-", "–", "—", "na", "n/a", "nan", "null"}
_FIGURE = re.compile(r"[nsew<>~≈]? ?[+-]? ?[.,]?\d[\d.,:°'\" -]*(?:e[+-]?\d+)? ?([^\d]{0,12}2?)")
_DATE = re.compile(r"\s*(\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{4})")


def is_empty(cell: Any) -> bool:
    return is_blank(cell) or (isinstance(cell, str) and cell.strip().lower() in _NO_VALUE)


def filled(cells: Iterable[Any]) -> list[Any]:
    return [cell for cell in cells if not is_empty(cell)]


def is_figure(cell: Any) -> bool:
    """A number or an angle, perhaps with a unit."""
    return type(cell) in (int, float) or (
        isinstance(cell, str) and bool(_FIGURE.fullmatch(tidied(cell))) and not _DATE.match(cell)
    )


def are_figures(cells: Sequence[Any]) -> bool:
    return 2 * sum(map(is_figure, cells)) >= len(cells) > 0


def unit_of(cell: Any) -> str:
    figure = _FIGURE.fullmatch(tidied(cell)) if isinstance(cell, str) else None
    return unit_word(figure[1]) if figure else ""
