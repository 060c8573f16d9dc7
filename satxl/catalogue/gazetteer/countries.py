"""Countries by their ISO 3166 codes and by the names that people type."""

import re
from collections import defaultdict
from functools import cache

from satxl.catalogue.gazetteer.spelling import name_key

# The first is the name in messages. One that two countries share leaves the town to decide.
_EVERYDAY = {
    "AE": "United Arab Emirates, UAE",
    "BA": "Bosnia and Herzegovina, Bosnia, Bosnia-Herzegovina",
    "BN": "Brunei",
    "BR": "Brazil, Brasil",
    "CD": "DR Congo, DRC, RDC, Congo DR, Congo DRC, Democratic Republic of the Congo, Congo-Kinshasa",
    "CG": "Congo-Brazzaville, Republic of the Congo",
    "CI": "Côte d'Ivoire, Ivory Coast",
    "CV": "Cabo Verde, Cape Verde",
    "CZ": "Czechia, Czech Republic",
    "DE": "Germany, Deutschland",
    "ES": "Spain, España",
    "FK": "Falkland Islands, Falklands",
    "GB": "United Kingdom, UK, Great Britain, Britain, England, Scotland, Wales, Northern Ireland",
    "IT": "Italy, Italia",
    "KP": "North Korea, DPRK",
    "KR": "South Korea, Republic of Korea",
    "LA": "Laos",
    "MK": "North Macedonia, Macedonia",
    "MM": "Myanmar, Burma",
    "MO": "Macao, Macau",
    "NL": "Netherlands, Holland",
    "PG": "Papua New Guinea, PNG",
    "RU": "Russia",
    "SA": "Saudi Arabia, KSA",
    "SJ": "Svalbard, Norway",
    "SY": "Syria",
    "SZ": "Eswatini, Swaziland",
    "TL": "Timor-Leste, East Timor",
    "TR": "Türkiye, Turkey",
    "US": "United States, USA",
    "VG": "British Virgin Islands",
    "VI": "US Virgin Islands",
    "VN": "Vietnam",
}


@cache
def _names() -> dict[str, list[str]]:
    from iso3166 import countries

    return {
        country.alpha2: [
            *(name for name in _EVERYDAY.get(country.alpha2, "").split(", ") if name),
            re.split(r",| \(", country.name)[0],
            *(country.name, country.alpha2, country.alpha3),
        ]
        for country in countries
    }


@cache
def _codes() -> dict[str, set[str]]:
    codes = defaultdict(set)
    for code, names in _names().items():
        for name in names:
            codes[name_key(name)].add(code)
    return dict(codes)


def country_codes(text: str) -> set[str]:
    """By a whole name or code, so Niger is never Nigeria. Congo and Korea give two, and a stranger none."""
    return _codes().get(name_key(text), set())


def country_name(code: str) -> str:
    return _names()[code][0]


def country_names() -> list[str]:
    return [name for names in _names().values() for name in names[:-2]]
