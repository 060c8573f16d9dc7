"""Which input a column's heading stands for, and in which unit."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number, Text
from satxl.files.coordinates import COMPASS
from satxl.files.text import tidied
from satxl.files.typed_numbers import hemispheres, takes_unit
from satxl.files.unit_words import unit_word
from satxl.template.inputs import find_input
from satxl.template.spec import Quantity, Template
from satxl.template.tables.footprints import FOOTPRINT_INPUTS
from satxl.template.tables.vocabulary import DOWN_WORDS, FILLERS, OF_THE_SITE, TERMS, UP_WORDS, Term

_COMPASS_UNIT = re.compile(rf"(?:deg|degrees)?{COMPASS}")
_FILLER = re.compile(rf"(?:^|_)(?:{'|'.join(FILLERS)})(?:_84)?(?=_|$)")
_FOOTNOTE_MARK = re.compile(r"(?<![ /(]m)[¹²³⁴-⁹]+|\[\d\]|\(\d\)$")
# (-S) or (N+) says that the signs are the usual ones, not that the column is of degrees south.
_USUAL_SIGNS = re.compile(r"[(\[](?:[ ,/=]*(?:[-−] ?[SW]|[SW] ?[-−]|\+ ?[NE]|[NE] ?\+))+[)\]]")
_NEXT_WORD = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_MOST_UNIT_WORDS = 2  # dB/K, deg N
_SHORTEST_NEAR_WORD = 5  # a shorter one is a letter away from too many others


class Match(NamedTuple):
    key: str  # as an input file has it
    quantity: Quantity
    unit: str | None  # None: the heading states none
    rank: int = 0  # where two columns could give a site's name, the lower one does. 0 for an input's own key


class _Meaning(NamedTuple):
    quantity: Quantity
    rank: int
    needs_unit: bool = False


class Headings:
    """The headings that a template answers to. With `axis`, only the inputs along it count."""

    def __init__(self, template: Template, counts: Mapping[str, int], axis: str = "") -> None:
        self.template, self.counts, self.axis = template, counts, axis
        self.inputs = {
            name: quantity
            for name, quantity in template.inputs.items()
            if (not axis or quantity.per == (axis,))
            and name not in FOOTPRINT_INPUTS  # only a file gives those
        }
        self._stems: dict[str, list[Quantity]] = defaultdict(list)
        self._words: dict[str, list[_Meaning]] = defaultdict(list)
        self._either_side: dict[str, Quantity] = {}  # words that do not say which of two stations
        for term in TERMS:
            self._learn(term)
        first_labels = {name: each.known_as or each.label for name, each in self.inputs.items()}
        telling = self._telling(first_labels)
        for name, quantity in self.inputs.items():
            if quantity.unit:
                self._stems[name.rpartition("_")[0]].append(quantity)
            for word in (*quantity.headings, *[first_labels[name]] * (name in telling)):
                self._words[folded(word)].append(_Meaning(quantity, 1))
        # A new label is tried last, and takes no word that is another's or is ambiguous.
        taken = {*map(folded, first_labels.values()), *self._either_side}
        labels = {name: each.label for name, each in self.inputs.items()}
        self._new_labels = {
            word: [_Meaning(self.inputs[name], 1)]
            for name in self._telling(labels)
            if (word := folded(labels[name])) not in taken
        }

    def _telling(self, labels: Mapping[str, str]) -> list[str]:
        """The inputs that these labels are enough to find."""
        counts = Counter(map(folded, labels.values()))
        return [
            name
            for name, label in labels.items()
            if isinstance(self.inputs[name].kind, Number) and " " in label and counts[folded(label)] == 1
        ]

    def _learn(self, term: Term) -> None:
        def first(*prefixes: str) -> Quantity | None:
            names = (prefix + name for name in term.inputs.split() for prefix in prefixes)
            return next((self.inputs[name] for name in names if name in self.inputs), None)

        plain, up, down = first(""), first("up_", "return_"), first("down_")
        for needs_unit, words in ((False, term.words), (True, term.with_unit)):
            for rank, word in enumerate(map(folded, filter(None, words.split(", "))), 1):
                if down and not plain:
                    self._either_side[word] = down
                for quantity, sides in (
                    (plain, ("", *OF_THE_SITE)),
                    (up, UP_WORDS),
                    (down or plain, DOWN_WORDS),
                ):
                    spellings = {both for side in sides for both in (side + word, word + side)}
                    for spelling in spellings if quantity else ():
                        assert quantity
                        self._words[spelling].append(
                            _Meaning(quantity, rank + (spelling != word), needs_unit)
                        )

    def match(self, heading: str, unit_in_cells: bool = False) -> Match | None:
        words = words_of(heading)
        words = next((name for name, each in self.inputs.items() if each.cell == words != ""), words)
        if words in self.inputs:
            return Match(words, self.inputs[words], "")
        if not self.axis and words.rpartition("_")[0] in self.inputs:
            try:
                return Match(words, find_input(self.template, self.counts, words)[0], "")
            except InputError:
                pass
        found = self._among(self._words, words, unit_in_cells)
        return found or self._among(self._new_labels, words, unit_in_cells)

    def _among(self, known: Mapping[str, list[_Meaning]], words: str, unit_in_cells: bool) -> Match | None:
        for stem, unit in stems_and_units(words):
            named = [self.inputs[stem]] if stem in self.inputs else self._stems.get(stem, []) if unit else []
            meanings = [*(_Meaning(q, 0) for q in named), *known.get(stem.replace("_", ""), ())]
            for quantity, rank, needs_unit in meanings:
                if not unit and (unit_in_cells or not needs_unit):
                    return Match(quantity.name, quantity, None, rank)
                compass = _COMPASS_UNIT.fullmatch(unit) if hemispheres(quantity) else None
                stated = compass[1][0] if compass else unit
                if unit and isinstance(quantity.kind, Number) and takes_unit(quantity, stated):
                    return Match(quantity.name, quantity, stated, rank)
        return None

    def nearest(self, heading: str) -> Quantity | None:
        """The input that an unknown heading may have meant: in another unit, or misspelt."""
        known = {folded(stem): quantities[0] for stem, quantities in self._stems.items()}
        words = self._new_labels | self._words
        known |= {word: meanings[0].quantity for word, meanings in words.items()} | self._either_side
        known |= {folded(name): quantity for name, quantity in self.inputs.items()}
        known = {word: q for word, q in known.items() if q.choices or not isinstance(q.kind, Text)}
        # What stands in brackets, or ends a key, may be a unit that is unknown.
        stems = [folded(heading), folded(re.sub(r"[(\[].*|_[^_]*$", "", heading))]
        longer = [word for word in known if len(word) >= _SHORTEST_NEAR_WORD]
        near = (word for stem in stems for word in get_close_matches(stem, longer, 1, 0.82))
        return known.get(next((stem for stem in stems if stem in known), "") or next(near, ""))


def words_of(heading: str) -> str:
    """A heading as a key: `# Altitude (m)` is altitude_m."""
    heading = _USUAL_SIGNS.sub("", heading)
    text = (
        tidied(_NEXT_WORD.sub(" ", _FOOTNOTE_MARK.sub("", heading)))
        .replace("%", " pct ")
        .replace("°", " deg ")
    )
    return "_".join(re.findall(r"[^\W_]+", text))


def folded(heading: str) -> str:
    return words_of(heading).replace("_", "")


def stems_and_units(words: str) -> Iterator[tuple[str, str]]:
    """Each way to read its last words as a unit, after the way that reads none."""
    for each in dict.fromkeys((words, _FILLER.sub("", words).lstrip("_").removeprefix("decimal"))):
        yield each, ""
        parts = each.split("_")
        for count in range(1, min(_MOST_UNIT_WORDS, len(parts) - 1) + 1):
            yield "_".join(parts[:-count]).removesuffix("_in"), unit_word("".join(parts[-count:]))
