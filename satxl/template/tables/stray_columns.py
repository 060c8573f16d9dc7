"""A column that could change the answer is used, or it stops the run."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number, Text
from satxl.files.coordinates import COMPASS
from satxl.files.table_options import TableOptions, setting
from satxl.files.text import tidied
from satxl.files.typed_numbers import hemispheres, takes_unit
from satxl.files.unit_words import conversion, unit_word
from satxl.template.inputs import check_value, listed_faults
from satxl.template.spec import Quantity
from satxl.template.tables.cells import are_figures, unit_of
from satxl.template.tables.columns import Column, Sample, is_height
from satxl.template.tables.header_row import renamed
from satxl.template.tables.headings import Headings, stems_and_units, words_of
from satxl.template.tables.positions import holds_positions, likely_coordinates
from satxl.template.tables.vocabulary import HARMLESS_WORDS, HEIGHT_WORDS, POSITION_WORDS, TRADE_WORDS

_RADIO_UNITS = ("db", "dbi", "dbk", "dbw", "dbwm2", "dbhz", "ghz", "msps", "mbps", "mmh")
_SIZE_IN_WORDS = re.compile(r"(?<![\w.])\d+(?:[.,]\d+)? ?(m|cm|ft|w|dbw)\b")


class StrayColumns:
    """The columns that give no input. `given` has the input file's values."""

    def __init__(
        self,
        headings: Sequence[str],
        sample: Sample,
        used: Sequence[Column],
        known: Headings,
        given: Mapping[str, Any],
    ) -> None:
        self._headings, self._sample, self._used, self._given = headings, sample, used, given
        self._known, self._template = known, known.template
        self._any = Headings(known.template, known.counts) if known.axis else known
        self._lacks_position = not any("lat_deg" in column.key for column in used) and any(
            name.endswith("lat_deg") for name in known.inputs
        )
        heights = {name for name, q in known.inputs.items() if is_height(q) and not name.startswith("orbit_")}
        self._lacks_height = bool(heights) and not any(column.quantity.name in heights for column in used)

    def require_harmless(self, path: Path, options: TableOptions) -> None:
        taken = {place for column in self._used for place in column.places}
        left = {p: h for p, h in enumerate(self._headings) if p not in taken and renamed(h, options)}
        doubts = {
            place: reason
            for place, heading in left.items()
            if (reason := next(self._reasons(place, heading, self._sample[place]), ""))
        }
        if not doubts and self._lacks_position:
            unexplained = [
                cells if place in left and not _words(left[place]) & HARMLESS_WORDS else []
                for place, cells in enumerate(self._sample)
            ]
            pairs = zip(likely_coordinates(unexplained) or (), ("latitude", "longitude"), strict=False)
            doubts = {place: f"looks like a {word}{self._naming(left[place], word)}" for place, word in pairs}
        if doubts:
            lines = listed_faults(
                [f'{path}: the column "{left[p]}" {reason}' for p, reason in doubts.items()]
            )
            raise InputError(
                f"{lines}\nTo leave a column unread, rename it to nothing: "
                f"{setting('rename', f'{left[min(doubts)]}=')}."
            )

    def _reasons(self, place: int, heading: str, cells: Sequence[Any]) -> Iterator[str]:
        words = _words(heading)
        if not cells:
            return
        shared = self._any.match(heading) if self._known.axis else None
        if shared and shared.key not in self._known.inputs and _could_be(shared.quantity, cells):
            if not self._repeats_the_input(shared.quantity, shared.unit or "", cells):
                yield (
                    f"gives {shared.key}, which {self._template.name} takes once for all its "
                    f"{self._known.axis}s. Build one workbook for each value."
                )
            return
        if self._lacks_position and holds_positions(cells):
            yield f'looks like positions, and is not read. To read it: --rename "{heading}=position".'
        if self._lacks_position and words & POSITION_WORDS and are_figures(cells):
            word = "longitude" if words & {"lon", "longitude", "x", "easting"} else "latitude"
            yield f"may be a {word}{self._naming(heading, word)}"
        if self._is_a_sign(place, cells):
            yield 'may hold compass letters, and is not read. Head it "N/S" or "E/W".'
        if re.sub(r"(_\d+)?(_clear|_up|_down)?$", "", words_of(heading)) in self._template.results:
            return  # from an earlier batch
        near = self._any.nearest(heading)
        is_repeat = near and hemispheres(near) and any(near is column.quantity for column in self._used)
        if near and not is_repeat and _could_be(near, cells) and not words & HARMLESS_WORDS:
            yield f"is nearly {near.name}{self._naming(heading, f'satellite {heading}', near.name)}"
        elif self._sounds_like_an_input(heading, words, cells):
            yield f"could change the answer{self._naming(heading, f'satellite {heading}')}"

    def _sounds_like_an_input(self, heading: str, words: set[str], cells: Sequence[Any]) -> bool:
        is_trade = bool(words & TRADE_WORDS)
        if not are_figures(cells):  # the make of an antenna may tell its size
            sizes = {size for cell in cells for size in _SIZE_IN_WORDS.findall(tidied(str(cell)))}
            return is_trade and any(not self._is_given_in(unit) for unit in sizes)
        units = {unit for _, unit in stems_and_units(words_of(heading))} | set(map(unit_of, cells))
        numbers = [q for q in self._template.inputs.values() if unit_word(q.unit) in (*_RADIO_UNITS, "kbps")]
        if any(takes_unit(quantity, unit) for quantity in numbers for unit in units - {"", "w"}):
            return True
        if self._lacks_height and words & HEIGHT_WORDS and not words & {"angle", "agl"}:
            return True
        if "height" in words:
            return self._lacks_height and not is_trade and not words & HARMLESS_WORDS
        return is_trade and not words & HARMLESS_WORDS

    def _is_given_in(self, unit: str) -> bool:
        sized = (column.quantity for column in self._used if not is_height(column.quantity))
        return any(conversion(unit, unit_word(quantity.unit)) for quantity in sized)

    def _is_a_sign(self, place: int, cells: Sequence[Any]) -> bool:
        """South or west, beside a coordinate that has no sign."""
        letters = {tidied(str(cell)) for cell in cells}
        beside = [
            c for c in self._used if abs(c.place - place) == 1 and hemispheres(c.quantity) and not c.joined
        ]
        return all(re.fullmatch(COMPASS, letter) for letter in letters) and any(
            {letter[0] for letter in letters} <= hemispheres(column.quantity).keys()
            and any(letter[0] in "sw" for letter in letters)
            and not any(re.search("[-−nsew]", str(cell).lower()) for cell in self._sample[column.place])
            for column in beside
        )

    def _repeats_the_input(self, quantity: Quantity, unit: str, cells: Sequence[Any]) -> bool:
        try:
            typed = (f"{cell} {unit}" if unit and not unit_of(cell) else cell for cell in cells)
            values = {check_value(quantity, cell, "") for cell in typed}
            return values == {check_value(quantity, self._given.get(quantity.name, quantity.default), "")}
        except InputError:
            return False

    def _naming(self, heading: str, *meanings: str) -> str:
        """The end of a sentence, with the option that would read the column."""
        matches = (self._known.match(side + each) for each in meanings for side in ("", "downlink "))
        key = next((match.key for match in matches if match), "")
        advice = f'If it gives {key}: --rename "{heading}={key}"' if key else "Name its input with --rename"
        return f", and is not read. {advice}."


def _words(heading: str) -> set[str]:
    words = words_of(heading.replace("#", " no "))
    return set(words.replace("g_t", "gt").replace("back_off", "backoff").split("_"))


def _could_be(quantity: Quantity, cells: Sequence[Any]) -> bool:
    """Whether the cells are of its kind. Free text changes no answer."""
    if isinstance(quantity.kind, Number) and are_figures(cells):
        return True
    if isinstance(quantity.kind, Text) and not quantity.choices:
        return False
    for cell in dict.fromkeys(cells):
        try:
            check_value(quantity, cell, "")
        except InputError:
            continue
        return True
    return False
