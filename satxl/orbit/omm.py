"""An orbit mean-elements message (OMM, CCSDS 502.0-B) as the TLE that holds the same elements."""

import datetime
import math
import re
from contextlib import suppress

from satxl.catalogue import InputError, Within
from satxl.catalogue.times import ORIGIN, SECONDS_PER_DAY, new_year, serial_of, years
from satxl.orbit.omm_formats import Fields
from satxl.orbit.tle import (
    EXAMPLE_TLE,
    OTHER_THEORIES,
    Tle,
    exponential,
    identity_of,
    judged,
    other_theory,
    signed,
    start_of_line1,
    start_of_line2,
)

_ANGLE = Within(-360, 360), "deg"
_ELEMENTS = {
    "MEAN_MOTION": (Within(0.001, 99), "rev/day"),
    "ECCENTRICITY": (Within(0, 0.9999999), ""),
    "INCLINATION": (Within(0, 180), "deg"),
    "RA_OF_ASC_NODE": _ANGLE,
    "ARG_OF_PERICENTER": _ANGLE,
    "MEAN_ANOMALY": _ANGLE,
    "BSTAR": (Within(-1000, 1000), "1/ER"),
}
_UNUSED = {
    "MEAN_MOTION_DOT": 0.99,
    "MEAN_MOTION_DDOT": 0.99,
    "ELEMENT_SET_NO": 10_000,
    "REV_AT_EPOCH": math.inf,
}
_OF_SGP4 = {"CENTER_NAME": "EARTH", "REF_FRAME": "TEME", "TIME_SYSTEM": "UTC"}
_NAMES_OF_SGP4 = {"SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4", "TLE"}
_LAST_ALPHA_5 = 339_999
_YEARS = years(1957, 2056)
_LAUNCH = re.compile(r"[0-9]{4}-[0-9]{3}[A-Z]{0,3}")
# A sheet's dates that cannot be mistaken for a TLE's year and day, such as 27001.5.
_SERIALS = Within(new_year(2001), 57_000)


def tle_of(fields: Fields) -> Tle:
    """The elements are rounded to the digits of a TLE, which moves a low satellite by metres."""
    from sgp4.alpha5 import to_alpha5

    number = fields.get("NORAD_CAT_ID", "").removesuffix(".0")
    name = fields.get("OBJECT_NAME") or number or fields.get("OBJECT_ID", "an unnamed satellite")
    fits = number.isdecimal() and len(number) < 10 and int(number) <= _LAST_ALPHA_5
    short_number = to_alpha5(int(number) if fits else 0)
    identity = identity_of(short_number if fits else number, name, fields.get("OBJECT_ID", ""))
    if flaw := _flaw(fields):
        return Tle(name, *EXAMPLE_TLE, identity, flaw)  # the lines only keep its place in a fleet
    try:
        lines = _lines(fields, short_number)
    except InputError as error:
        raise InputError(f"The OMM of {name} cannot be used: {error}.") from None
    # A craft that was steered down leaves a last set with no sign of it.
    decay_utc = serial_of(fields.get("DECAY_DATE", "")) or math.inf
    return judged(Tle(name, *lines, identity, decay_utc=decay_utc))


def _flaw(fields: Fields) -> str:
    """The library would take any of these for SGP4's own elements."""
    theory = OTHER_THEORIES.get(fields.get("EPHEMERIS_TYPE", "")[:1]) or fields.get("MEAN_ELEMENT_THEORY")
    if theory and theory.upper() not in _NAMES_OF_SGP4:
        return other_theory(theory)
    for keyword, needed in _OF_SGP4.items():
        if fields.get(keyword, needed).upper() != needed:
            return f"its {keyword} is {fields[keyword]}, where SGP4 needs {needed}"
    return ""


def _lines(fields: Fields, number: str) -> tuple[str, str]:
    """The library's own exporter breaks the columns with a tiny drag term, and is slow for a catalogue."""
    if missing := [keyword for keyword in ("EPOCH", *_ELEMENTS) if keyword not in fields]:
        raise InputError(f"it has no {' or '.join(missing)}")
    motion, eccentricity, *angles_deg, drag = (_element(keyword, fields[keyword]) for keyword in _ELEMENTS)
    # SGP4 uses none of these, so one that is missing or does not fit its columns is 0.
    rate, second_rate, serial, turns = (
        value if abs(value := _number(fields.get(keyword, ""))) < limit else 0
        for keyword, limit in _UNUSED.items()
    )
    launch, mark = fields.get("OBJECT_ID", ""), fields.get("CLASSIFICATION_TYPE", "")
    launch = launch[2:].replace("-", "") if _LAUNCH.fullmatch(launch) else ""
    line1 = start_of_line1(number + (mark if mark in ("C", "S") else "U"), launch, _epoch(fields), rate)
    line1 += exponential(second_rate) if second_rate else " 00000-0"
    line1 += f" {exponential(drag)} 0 {int(abs(serial)):4}"
    line2 = start_of_line2(
        number, f"{eccentricity * 1e7:.0f}", *(round(each, 4) % 360 for each in angles_deg)
    )
    return signed(line1), signed(f"{line2}{motion:11.8f}{int(abs(turns)) % 100_000:5}")


def _number(text: str) -> float:
    try:
        return float(text.partition("[")[0].replace(",", "."))
    except ValueError:
        return math.nan


def _element(keyword: str, text: str) -> float:
    within, unit = _ELEMENTS[keyword]
    value, stated = _number(text), text.partition("[")[2].strip(" ]").lower()
    if not within.holds(value) or (unit and stated not in ("", unit.lower(), "1/[earth radii")):
        raise InputError(f'its {keyword} reads "{text[:40]}", but must be {within.describe(unit)}')
    return value


def _epoch(fields: Fields) -> float:
    """A TLE's year and day, from a date, a day of the year such as 2027-004T12:00:00, or a sheet's serial."""
    iso = text = fields["EPOCH"]
    if text[5:8].isdecimal():
        with suppress(ValueError):
            day = datetime.datetime.strptime(text[:8], "%Y-%j")
            iso = f"{day:%Y-%m-%d}{text[8:]}" if f"{day:%Y}" == text[:4] else text
    serial = number if _SERIALS.holds(number := _number(text)) else serial_of(iso) or 0
    if 0 < (microseconds := _number(fields.get("EPOCH_MICROSECONDS", ""))) < 1e6:  # Space-Track's older files
        serial = (math.floor(serial * SECONDS_PER_DAY + 1e-4) + microseconds / 1e6) / SECONDS_PER_DAY
    serial = round(serial, 8)
    if not _YEARS.holds(serial):
        raise InputError(
            f'its EPOCH reads "{text[:40]}", but must be like 2027-01-04T12:00:00, from 1957 to 2056'
        )
    year = (ORIGIN + datetime.timedelta(days=int(serial))).year
    return year % 100 * 1000 + serial - new_year(year) + 1
