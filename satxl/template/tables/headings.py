"""Which input a column's heading stands for, and in which unit."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number, did_you_mean
from satxl.files.typed_numbers import hemispheres, scale_to, tidied, unit_word
from satxl.template.inputs import find_input
from satxl.template.spec import Quantity, Template

# A template gives an input the first word among its `headings`, and the others come with it.
_SYNONYMS = {
    "latitude": ("lat", "latitud", "latitudine", "breite", "breitengrad"),
    "longitude": ("lon", "long", "lng", "longitud", "longitudine", "länge", "längengrad"),
    "altitude": ("alt", "height", "elevation", "elev", "altitud", "altura", "höhe", "height above sea level"),
    "site": ("name", "site name", "station", "station name", "location", "city", "town", "place"),
}
_OF_THE_SITE = re.compile(r"^(?:site|station|rx|receiver|gps)_")
_COMPASS_UNIT = re.compile(r"(?:deg|degrees)?(north|south|east|west|[nsew])")
_MOST_UNIT_WORDS = 2  # dB/K, deg N


class Match(NamedTuple):
    key: str  # as an input file has it
    quantity: Quantity
    unit: str | None  # None: the heading states none
    rank: int = 0  # where two columns could give a site's name, the lower one does


class Headings:
    """The headings that a template answers to. With `axis`, only the inputs along it count."""

    def __init__(self, template: Template, counts: Mapping[str, int], axis: str = "") -> None:
        self.template, self.counts, self.axis = template, counts, axis
        self.inputs = {name: q for name, q in template.inputs.items() if not axis or q.per == (axis,)}
        self._stems: dict[str, list[Quantity]] = {}
        self._aliases: dict[str, tuple[Quantity, int]] = {}
        for name, quantity in self.inputs.items():
            if quantity.unit:
                self._stems.setdefault(name.rpartition("_")[0], []).append(quantity)
            words = (word for own in quantity.headings for word in (own, *_SYNONYMS.get(own, ())))
            self._aliases |= {words_of(word): (quantity, rank) for rank, word in enumerate(words, 1)}

    def match(self, heading: str) -> Match | None:
        words = words_of(heading)
        if words in self.inputs:
            return Match(words, self.inputs[words], "")
        if not self.axis and words.rpartition("_")[0] in self.inputs:
            try:
                return Match(words, find_input(self.template, self.counts, words)[0], "")
            except InputError:
                pass
        for stem, unit in _stems_and_units(words):
            alias = self._aliases.get(stem) or self._aliases.get(_OF_THE_SITE.sub("", stem))
            named = [self.inputs[stem]] if stem in self.inputs else self._stems.get(stem, []) if unit else []
            for quantity, rank in [*((quantity, 0) for quantity in named), *([alias] if alias else [])]:
                if not unit:
                    return Match(quantity.name, quantity, None, rank)
                compass = _COMPASS_UNIT.fullmatch(unit) if hemispheres(quantity) else None
                stated = compass[1][0] if compass else unit
                if isinstance(quantity.kind, Number) and scale_to(quantity, stated) is not None:
                    return Match(quantity.name, quantity, stated, rank)
        return None

    def near_miss(self, heading: str) -> str:
        """A sentence that offers the input which an unknown heading may have meant; or nothing."""
        words = words_of(heading)
        stems = [stem for stem, _ in _stems_and_units(words)]
        meant = [self._stems[stem][0] for stem in stems if stem in self._stems]
        meant += [self.inputs[stem] for stem in stems if stem in self.inputs]
        meant += [self._aliases[stem][0] for stem in stems if stem in self._aliases]
        return f" Did you mean {meant[0].name}?" if meant else did_you_mean(words, self.inputs, cutoff=0.8)


def words_of(heading: str) -> str:
    """A heading as a key: `# Altitude (m)` is altitude_m."""
    text = tidied(heading).replace("%", " pct ").replace("°", " deg ")
    return "_".join(re.findall(r"[^\W_]+", text))


def _stems_and_units(words: str) -> Iterator[tuple[str, str]]:
    yield words, ""
    parts = words.split("_")
    for count in range(1, min(_MOST_UNIT_WORDS, len(parts) - 1) + 1):
        yield "_".join(parts[:-count]).removesuffix("_in"), unit_word("".join(parts[-count:]))
