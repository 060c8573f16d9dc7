"""The one town that a name means, or a refusal that says what to type."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from satxl.catalogue.errors import InputError
from satxl.catalogue.gazetteer.corrections import MISPLACED
from satxl.catalogue.gazetteer.countries import country_codes, country_name, country_names
from satxl.catalogue.gazetteer.regions import is_outside_nation, names_region
from satxl.catalogue.gazetteer.spelling import name_key
from satxl.catalogue.gazetteer.towns import Town, towns_by_name
from satxl.catalogue.kinds import did_you_mean

_MOST_LISTED = 8
_NEAR_DEG = 1.0
_LONGEST = 200  # characters of a name, as of a site's


class Found(NamedTuple):
    town: Town
    doubt: str  # a sentence, where another town could have been meant

    def __str__(self) -> str:
        return f"{self.town}. {self.doubt}".rstrip()


@lru_cache(maxsize=4096)
def find_town(text: str, country: str = "", region: str = "") -> Found:
    """`text` is a name, and after it perhaps a region and a country. Size never settles which is meant."""
    if country and not country_codes(country):
        near = did_you_mean(country, country_names(), cutoff=0.75)
        raise InputError(f'"{country[:60]}" is not the name or the ISO code of a country.{near}')
    name, places = _parts(text)
    places += [region] * bool(region)
    namesakes = towns_by_name().get(name_key(name), [])
    towns = [town for town in namesakes if _fits(town, places, country)]
    asked = ", ".join(filter(None, (text[:60], region[:60], country)))
    if len(towns) > 1:
        raise InputError(f'"{asked}" could be {len(towns)} towns. Type one of these: {_listed(towns)}.')
    if not towns:
        instead = f" It has {_listed(namesakes)}." if namesakes else _nearest(name, places, country)
        raise InputError(f'"{asked}" is not in the list of towns.{instead} For any other, give coordinates.')
    town = towns[0]
    if town.name in MISPLACED.get(town.country, "").split(", "):
        raise InputError(f'"{asked}" has a doubtful position in the list of towns. Give its coordinates.')
    # A state's code may have been meant for a country: CA is California, and Canada.
    is_placed = country or any(
        town.country in country_codes(place) or not country_codes(place) for place in places
    )
    if not (country or places) and len(name) > 3 and country_codes(name) - {town.country}:
        raise InputError(f'"{asked}" is a country. For the town, type {_listed(towns)}.')
    doubt = "The list lacks many small towns, so give the country to be sure of this one."
    return Found(town, doubt if town.is_small and not is_placed else "")


def is_town(text: str) -> bool:
    """Whether it starts with the name of any town."""
    return name_key(_parts(text)[0]) in towns_by_name()


def is_another_town(text: str, town: Town) -> bool:
    """Whether it names towns, with or without their country, that all lie far from this one."""
    name, places = _parts(text)
    namesakes = [each for each in towns_by_name().get(name_key(name), []) if _fits(each, places, "")]
    return bool(namesakes) and all(
        abs(each.lat_deg - town.lat_deg) + abs(each.lon_deg - town.lon_deg) > _NEAR_DEG for each in namesakes
    )


def _parts(text: str) -> tuple[str, list[str]]:
    """The name, and the places that it is in. Without a comma, as in Lagos Nigeria, they must fit."""
    name, *places = [part.strip() for part in re.split(r"[,;()]", text[:_LONGEST]) if name_key(part)] or [""]
    if name_key(name) not in towns_by_name():
        for head, tail in _splits(name):
            if any(_fits(town, [tail], "") for town in towns_by_name().get(name_key(head), ())):
                return head, [tail, *places]
    return name, places


def _splits(name: str) -> Iterator[tuple[str, str]]:
    words = name.split()
    return ((" ".join(words[:count]), " ".join(words[count:])) for count in range(len(words) - 1, 0, -1))


def _fits(town: Town, places: Sequence[str], country: str) -> bool:
    def is_in(text: str) -> bool:
        return town.country in country_codes(text) and not is_outside_nation(text, town.lat_deg, town.lon_deg)

    return (not country or is_in(country)) and all(
        is_in(place) or names_region(place, town.region, town.country) for place in places
    )


def _typed(town: Town) -> str:
    """The shortest text that means it alone."""
    namesakes, country = towns_by_name()[name_key(town.name)], country_name(town.country)
    is_alone = sum(_fits(each, [country], "") for each in namesakes) == 1
    return ", ".join(filter(None, (town.name, "" if is_alone else town.region, country)))


def _listed(towns: Sequence[Town]) -> str:
    more = [f"and {len(towns) - _MOST_LISTED} more"] * (len(towns) > _MOST_LISTED)
    return "; ".join([*(f'"{_typed(town)}" ({town.position})' for town in towns[:_MOST_LISTED]), *more])


def _nearest(name: str, places: Sequence[str], country: str) -> str:
    key, towns = name_key(name), towns_by_name()
    # A slip leaves one end of a name as it was, and this spares a long list of unknown names minutes.
    alike = [each for each in towns if each[:2] == key[:2] or each[-3:] == key[-3:]]
    for near in get_close_matches(key, alike, n=10, cutoff=0.75):
        if fitting := [town for town in towns[near] if _fits(town, places, country)]:
            return f" The nearest spelling is {_listed(fitting)}."
    return ""
