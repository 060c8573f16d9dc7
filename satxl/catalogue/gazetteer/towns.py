"""The list of towns, read from cityloc on first use."""

from collections import defaultdict
from contextlib import closing
from functools import cache
from typing import NamedTuple

from satxl.catalogue.gazetteer.corrections import COUNTRY_CODES, NAMES, OTHER_NAMES, REPEATED
from satxl.catalogue.gazetteer.spelling import name_key

SOURCE = "Simplemaps' Basic World Cities Database (simplemaps.com, CC BY 4.0), from the package cityloc"
_LARGE = 100_000
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# A town that is listed twice keeps its last record: the one without a population is the more exact.
_QUERY = """SELECT name, name_ascii, region, country, lat_wgs84, long_wgs84, capital OR 0 + population >= ?
    FROM cities ORDER BY 0 + population DESC, id"""


class Town(NamedTuple):
    name: str
    region: str  # may be ""
    country: str  # ISO 3166, two letters
    lat_deg: float
    lon_deg: float
    is_small: bool  # so a better-known town of its name may be missing from the list

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.name, self.region, self.country)))

    @property
    def position(self) -> str:
        north, east = "NS"[self.lat_deg < 0], "EW"[self.lon_deg < 0]
        return f"{abs(self.lat_deg):.2f}° {north}, {abs(self.lon_deg):.2f}° {east}"

    def __str__(self) -> str:
        return f"{self.label}: {self.position}"


@cache
def towns_by_name() -> dict[str, list[Town]]:
    """By the `name_key` of each spelling, the largest first. cityloc's own search knows one spelling."""
    import sqlite3

    from cityloc.db import db_path

    with closing(sqlite3.connect(db_path())) as database:
        rows = database.execute(_QUERY, (_LARGE,)).fetchall()
    others = defaultdict(list)
    for country, pairs in OTHER_NAMES.items():
        for other, listed in (pair.split("=") for pair in pairs.split(", ")):
            others[listed, country].append(other)
    found: dict[str, dict[tuple[str, str], Town]] = defaultdict(dict)
    for name, in_ascii, region, code, lat_deg, lon_deg, is_large in rows:
        country = COUNTRY_CODES.get(code, code)
        if (name, region, country) in REPEATED:
            continue
        name, region = NAMES.get(name, name), NAMES.get(region, region)
        spellings = {name, in_ascii, *others.get((name, country), ())}
        spellings |= {each.translate(_UMLAUTS) for each in spellings if not each.isascii()}
        for key in set(map(name_key, spellings)):
            twin = found[key].get((region, country))
            is_small = not is_large and (twin is None or twin.is_small)
            found[key][region, country] = Town(name, region, country, lat_deg, lon_deg, is_small)
    return {key: list(towns.values()) for key, towns in found.items()}
