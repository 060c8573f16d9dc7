"""Columns of towns, which give the position of a row that has no coordinates."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from satxl.catalogue.arguments import is_blank
from satxl.catalogue.errors import InputError
from satxl.catalogue.gazetteer import Found, find_town
from satxl.catalogue.kinds import Number
from satxl.files.table_options import TableOptions, setting
from satxl.template.tables.cells import is_empty
from satxl.template.tables.columns import Column, places_of
from satxl.template.tables.header_row import renamed
from satxl.template.tables.headings import Headings, Match, words_of
from satxl.template.tables.town_headings import position_named
from satxl.template.tables.vocabulary import COUNTRY_WORDS, REGION_WORDS, TOWN_WORDS
from satxl.template.towns import keys_of, longitude_of, site_name_of, town_keys


@dataclass(frozen=True, eq=False)
class TownColumn:
    latitude: Match
    place: int
    heading: str
    country: int | None  # the places of the columns that narrow the search
    region: int | None
    region_heading: str
    coordinates: tuple[int, ...]  # of those that go before the town, where a row fills any of them
    name: Column | None  # of the site, which takes the town's where it is blank

    @property
    def keys(self) -> tuple[str, str]:
        return self.latitude.key, longitude_of(self.latitude.key)

    @property
    def places(self) -> set[int]:
        return {place for place in (self.place, self.country, self.region) if place is not None}

    def applies(self, cells: Sequence[Any]) -> bool:
        is_named = not (self.coordinates and is_empty(cells[self.place]))
        return is_named and all(is_empty(cells[place]) for place in self.coordinates)

    def find(self, cells: Sequence[Any]) -> Found:
        town, country, region = (_text(cells, place) for place in (self.place, self.country, self.region))
        if not town:
            raise InputError(f"{self.heading} is blank, and the row has no coordinates.")
        try:
            return find_town(town, country, region)
        except InputError as error:
            option = setting("rename", f"{self.region_heading}=")
            advice = f' If "{self.region_heading}" is no state or province: {option}.' * bool(region)
            raise InputError(f"{error}{advice}") from None


def _text(cells: Sequence[Any], place: int | None) -> str:
    cell = None if place is None else cells[place]
    is_namibia = str(cell).strip().upper() == "NA"
    return "" if is_blank(cell) or (is_empty(cell) and not is_namibia) else " ".join(str(cell).split())


def town_columns(
    headings: Sequence[str],
    columns: Sequence[Column],
    known: Headings,
    options: TableOptions,
    given: Mapping[str, Any],
) -> Iterator[TownColumn]:
    """Those that cannot be mere labels, for nothing else says where a row is; and those that are renamed."""
    numbers = places_of(column for column in columns if isinstance(column.quantity.kind, Number))
    meant = {place: renamed(h, options) for place, h in enumerate(headings) if place not in numbers}
    by_key = {column.key: column for column in columns}

    def beside(words: Sequence[str], latitude: Match) -> int | None:
        """With the word of its own station, or else with none."""
        named = [(p, position_named(h, [word], known)) for word in words for p, h in meant.items()]
        own = (place for place, match in named if match and match.key == latitude.key)
        bare = (p for word in words for p, h in meant.items() if words_of(h) == word)
        return next(own, next(bare, None))

    asked = {p: position_named(h, ["town"], known) for p, h in meant.items() if h != headings[p]}
    towns = [(p, position_named(h, [word], known)) for word in TOWN_WORDS for p, h in meant.items()]
    names = [
        (by_key[name].place, known.match(latitude))
        for latitude, key in town_keys(known.template).items()
        if (name := site_name_of(known.template, latitude)) in by_key
        and not (latitude in by_key or keys_of(key, given))
    ]
    done = set()
    for place, latitude in (*asked.items(), *towns, *names):
        if latitude is None or latitude.key in done:
            continue
        name = latitude.quantity.name
        pair = [by_key[key] for key in (latitude.key, longitude_of(latitude.key)) if key in by_key]
        in_file = not known.axis and (keys_of(name, given) or keys_of(longitude_of(name), given))
        in_part = any(column.quantity.name in (name, longitude_of(name)) for column in columns)
        is_wanted = not latitude.quantity.optional or keys_of(town_keys(known.template)[name], given)
        # With a country beside it, a column of towns is no mere label.
        has_country = (place, latitude) in towns and beside(COUNTRY_WORDS, latitude) is not None
        is_needed = is_wanted and (pair or not (in_part or (in_file and not has_country)))
        if len(pair) != 1 and (is_needed or asked.get(place)):
            done.add(latitude.key)
            country, region = beside(COUNTRY_WORDS, latitude), beside(REGION_WORDS, latitude)
            region_heading = "" if region is None else headings[region]
            coordinates = tuple(places_of(pair))
            site = by_key.get(latitude.key.replace(name, site_name_of(known.template, name)))
            yield TownColumn(
                latitude, place, headings[place], country, region, region_heading, coordinates, site
            )
