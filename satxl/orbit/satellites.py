"""The satellites that a `tle` argument names, each with its element sets."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from satxl.catalogue import InputError, Series, Text, caution
from satxl.orbit.omm import tle_of
from satxl.orbit.omm_formats import is_omm, messages_in
from satxl.orbit.tle import Tle, epoch_of
from satxl.orbit.tle_lists import tles_in

_MOST_NAMED = 200
_SAME_EPOCH_DAYS = 0.01
_SAME_PLACE_KM = 100.0

TleText = Annotated[
    Any,
    Text(
        "The orbit: TLEs or OMM (CSV, JSON, XML, KVN) in a cell or a range, or what MAKE_TLE or WALKER gives."
    ),
    Series,
]
OneTleText = Annotated[TleText, "The TLE or OMM of one satellite, in a cell or a range."]


class Satellite(NamedTuple):
    sets: tuple[Tle, ...]  # the oldest first
    doubt: str = ""  # why the sets may have been grouped wrongly

    @property
    def newest(self) -> Tle:
        return self.sets[-1]


def text_of(cells: Any) -> str:
    return cells if isinstance(cells, str) else "\n".join(cells)


@functools.lru_cache(maxsize=16)
def read_satellites(text: str) -> tuple[Satellite, ...]:
    """In the order of the text, or an InputError that says what is wrong with it."""
    # A web page may have hardened the spaces, and a file may start with a byte order mark.
    text = text.replace("\N{NO-BREAK SPACE}", " ").replace("\N{ZERO WIDTH NO-BREAK SPACE}", "")
    tles = list(map(tle_of, messages_in(text)) if is_omm(text) else tles_in(text))
    if not tles:
        raise InputError(f"tle holds no TLE or OMM: {_what_is_lacking(text)}.")
    _refuse_if_none_is_sound(tles)
    groups = defaultdict(list)
    for place, tle in enumerate(tles):
        groups[tle.identity or place].append(place)
    satellites: dict[int, Satellite] = {}
    for places in groups.values():
        satellites |= dict(zip(places, _satellites_of([tles[place] for place in places]), strict=False))
    return tuple(satellites[place] for place in sorted(satellites))


def only_satellite(cells: Any) -> Satellite:
    first, *others = read_satellites(text_of(cells))
    if others:
        raise InputError(f"tle holds {1 + len(others)} satellites, but must be one. TLE_TABLE lists them.")
    return first


def newest_tles(satellites: Iterable[Satellite]) -> list[Tle]:
    """For a function that is given no time. It cautions of those that it must leave out."""
    tles = []
    for satellite in satellites:
        caution(bool(satellite.doubt), "{doubt}", doubt=satellite.doubt)
        tles.append(satellite.newest)
    _refuse_if_none_is_sound(tles)
    caution_left_out((tle.name, tle.flaw) for tle in tles if tle.flaw)
    return tles


def caution_left_out(names_and_reasons: Iterable[tuple[str, str]]) -> None:
    by_reason = defaultdict(list)
    for name, reason in names_and_reasons:
        by_reason[reason].append(name)
    for reason, names in by_reason.items():
        more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
        words = f"Left out, since {reason}: {', '.join(names[:_MOST_NAMED])}{more}."
        caution(
            True, words.replace("{", "{{").replace("}", "}}")
        )  # as its own template, so that each is said


def _refuse_if_none_is_sound(tles: list[Tle]) -> None:
    if all(tle.flaw for tle in tles):
        raise InputError(f"The TLE of {tles[0].name} cannot be used: {tles[0].flaw}.")


def _what_is_lacking(text: str) -> str:
    if is_omm(text):
        return "it has the keywords of an OMM, but no values under them"
    if "Epoch time:" in text:
        return "AMSAT's verbose format has no drag term, so take its two-line bulletin"
    return 'a TLE has a line that starts with "1 " and one with "2 ", and a table of OMM needs its headings'


def _satellites_of(tles: list[Tle]) -> list[Satellite]:
    """Of the sets that share a catalogue number."""
    if len(tles) == 1:
        return [Satellite((tles[0],))]
    # A set of another theory says nothing of SGP4's. One that has decayed marks the end of the satellite.
    tles = [tle for tle in tles if not tle.flaw or "decay" in tle.flaw] or tles[-1:]
    dated = sorted(((tle.record(), tle) for tle in tles), key=lambda pair: epoch_of(pair[0]))
    number = tles[0].identity
    clashes = sum(_in_two_places(one, other) for (one, _), (other, _) in pairwise(dated))
    if 3 * clashes >= len(dated):  # a long history may hold a poor fit or two
        doubt = (
            f"Sets of satellite {number} are in different places at one time, so each counts as a satellite."
        )
        return [Satellite((tle,), doubt) for tle in tles]
    names = [tle.name for _, tle in dated if tle.name != tle.line1[2:7].strip()] or [tles[0].name]
    doubt = ""
    if names[0] != names[-1]:
        doubt = (
            f"{names[0]} and {names[-1]} share the catalogue number {number}, so they count as one satellite."
        )
    by_epoch = {epoch_of(record): tle._replace(name=names[-1]) for record, tle in dated}  # the last issued
    return [Satellite(tuple(by_epoch.values()), doubt)]


def _in_two_places(one: Any, other: Any) -> bool:
    """As in a constellation that was made by editing copies of one TLE."""
    if epoch_of(other) - epoch_of(one) > _SAME_EPOCH_DAYS:
        return False
    here, there = (record.sgp4(other.jdsatepoch, other.jdsatepochF)[1] for record in (one, other))
    return math.dist(here, there) > _SAME_PLACE_KM
