"""Whether a column under an unknown heading looks like an input all the same, by its words, unit or cells."""

import re
from collections.abc import Sequence
from typing import Any

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Choice, Number, Text
from satxl.files.text import tidied
from satxl.files.typed_numbers import takes_unit
from satxl.files.unit_words import METRES, unit_word
from satxl.template.inputs import check_value
from satxl.template.spec import Quantity
from satxl.template.tables.cells import are_figures, unit_of
from satxl.template.tables.columns import Column
from satxl.template.tables.headings import Headings, stems_and_units, words_of
from satxl.template.tables.vocabulary import (
    HARMLESS_WORDS,
    HEIGHT_WORDS,
    MOUNTING_WORDS,
    TRADE_WORDS,
    VARYING_WORDS,
)

_RADIO_UNITS = ("db", "dbi", "dbk", "dbw", "dbwm2", "dbhz", "w", "k", "ghz", "msps", "mbps", "kbps", "mmh")
_SIZE_IN_WORDS = re.compile(r"(?<![\w.-])(?:\d+(?:[.,]\d+)? ?(m|cm|ft|w|dbw)\b|\d[.,]\d(?![\d.]))")
_FIRST_NUMBER = re.compile(r"-?\d*[.,]?\d+")
_DISHES_M, _MASKS_DEG, _TARGETS_PCT = (0.2, 15), (0, 90), (95, 100)
_COMMON_CHOICES = {"yes", "no", "none", "on", "off", "other"}


class Suspects:
    def __init__(self, known: Headings, used: Sequence[Column]) -> None:
        self._known, self._used = known, {column.key for column in used}
        self._inputs = list(known.template.inputs.values())

    def lacks(self, word: str) -> bool:
        """Whether the template has that input, and no column gives it."""
        match = self._known.match(word) or self._known.match(f"downlink {word}")
        return match is not None and match.key not in self._used

    def includes(self, heading: str, cells: Sequence[Any]) -> bool:
        words = heading_words(heading)
        if words & MOUNTING_WORDS and not words & HEIGHT_WORDS:
            return (
                words.isdisjoint(TRADE_WORDS | HARMLESS_WORDS)
                and "height" in words
                and self.lacks("altitude")
            )
        if words & TRADE_WORDS and self._tells_a_size(cells):
            return True
        if self._is_a_choice(words, cells):
            return True
        if not are_figures(cells):
            return len(cells) > 1 and self._varies(words)
        units = {unit for _, unit in stems_and_units(f"of_{words_of(heading)}")} | set(map(unit_of, cells))
        radio = [quantity for quantity in self._inputs if unit_word(quantity.unit) in _RADIO_UNITS]
        if any(takes_unit(quantity, unit) for quantity in radio for unit in units - {""}):
            return True
        if self.lacks("altitude") and words & HEIGHT_WORDS and not words & {"angle", "agl"}:
            return True
        has_unit = not units.isdisjoint((*METRES, "pct", "deg"))
        if words & TRADE_WORDS:
            return has_unit or not words & HARMLESS_WORDS
        return not words & HARMLESS_WORDS and self._has_telling_values(units | words, cells)

    def _tells_a_size(self, cells: Sequence[Any]) -> bool:
        """As the make of an antenna or a BUC may."""
        units = {
            unit for cell in cells if isinstance(cell, str) for unit in _SIZE_IN_WORDS.findall(tidied(cell))
        }
        return any(self.lacks("buc" if unit in ("w", "dbw") else "dish") for unit in units)

    def _varies(self, words: set[str]) -> bool:
        keys = (key for word, key in VARYING_WORDS.items() if words == {word})
        return any(key in self._known.template.inputs and key not in self._used for key in keys)

    def _is_a_choice(self, words: set[str], cells: Sequence[Any]) -> bool:
        """Each cell is an option of one input, or half of a MODCOD."""
        texts = {tidied(str(cell)) for cell in cells}
        lists = (q for q in self._inputs if isinstance(q.kind, Choice) and q.name not in self._used)
        if any(
            texts <= {tidied(each) for each in q.choices if len(each) > 2} - _COMMON_CHOICES for q in lists
        ):
            return True
        has_modcod = "modcod" in self._known.template.inputs and "modcod" not in self._used
        return has_modcod and all("psk" in text for text in texts) and not words & HARMLESS_WORDS

    def _has_telling_values(self, units: set[str], cells: Sequence[Any]) -> bool:
        found = (_FIRST_NUMBER.search(str(cell)) for cell in cells)
        numbers = [float(number[0].replace(",", ".")) for number in found if number]

        def are_within(limits: tuple[float, float], factor: float = 1) -> bool:
            return all(limits[0] <= number * factor <= limits[1] for number in numbers)

        return (
            (
                self.lacks("dish")
                and any(are_within(_DISHES_M, METRES[u]) for u in units & METRES.keys() - {"km"})
            )
            or (self.lacks("elevation mask") and bool(units & {"deg", "angle"}) and are_within(_MASKS_DEG))
            or (self.lacks("availability") and "pct" in units and are_within(_TARGETS_PCT))
        )


def heading_words(heading: str) -> set[str]:
    undotted = re.sub(r"\b(?:\w\.){2,}\w?", lambda letters: letters[0].replace(".", ""), heading)
    words = words_of(undotted.replace("#", " no "))
    return set(words.replace("g_t", "gt").replace("back_off", "backoff").split("_"))


def could_be(quantity: Quantity, cells: Sequence[Any]) -> bool:
    """Whether the cells are of its kind. Free text changes no answer."""
    if isinstance(quantity.kind, Number) and are_figures(cells):
        return True
    if isinstance(quantity.kind, Text) and not quantity.choices:
        return False
    for cell in cells:
        try:
            check_value(quantity, cell, "")
        except InputError:
            continue
        return True
    return False
