"""The ways to write a town's state or province."""

import re
from functools import cache

from satxl.catalogue.gazetteer.spelling import name_key

_POSTAL = {
    "US": "AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, "
    "DE Delaware, DC District of Columbia, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, "
    "IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, "
    "MI Michigan, MN Minnesota, MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada, "
    "NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, NC North Carolina, ND North Dakota, "
    "OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota, "
    "TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington, WV West Virginia, "
    "WI Wisconsin, WY Wyoming",
    "CA": "AB Alberta, BC British Columbia, MB Manitoba, NB New Brunswick, NL Newfoundland and Labrador, "
    "NS Nova Scotia, NT Northwest Territories, NU Nunavut, ON Ontario, PE Prince Edward Island, QC Québec, "
    "SK Saskatchewan, YT Yukon",
    "AU": "ACT Australian Capital Territory, NSW New South Wales, NT Northern Territory, QLD Queensland, "
    "SA South Australia, TAS Tasmania, VIC Victoria, WA Western Australia",
}
_CODES = {
    (country, entry.partition(" ")[2]): entry.partition(" ")[0]
    for country, entries in _POSTAL.items()
    for entry in entries.split(", ")
}
_KIND = re.compile(r"\b(?:state|province|region|county|oblast|kray|krai)\b", re.IGNORECASE)
# The list does not say which nation a British town is in, and its one Bangor is not that of Wales.
_NATIONS = {  # south, north, west and east, in degrees
    "england": (49.8, 55.9, -5.6, 1.8),
    "scotland": (54.6, 61.0, -8.7, -0.7),
    "wales": (51.3, 53.5, -5.4, -2.6),
    "northernireland": (54.0, 55.4, -8.2, -5.4),
}


@cache
def _keys(region: str, country: str) -> set[str]:
    spellings = (region, *re.split(r"[,()]", region), _CODES.get((country, region), ""))
    return {name_key(_KIND.sub("", each)) for each in spellings} - {""}


def names_region(text: str, region: str, country: str) -> bool:
    return name_key(_KIND.sub("", text)) in _keys(region, country)


def is_outside_nation(text: str, lat_deg: float, lon_deg: float) -> bool:
    south, north, west, east = _NATIONS.get(name_key(text), (-90, 90, -180, 180))
    return not (south <= lat_deg <= north and west <= lon_deg <= east)
