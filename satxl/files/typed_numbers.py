"""Numbers as people type them: 33.9S, 40°26'46"N, −5, 1,5, 99.9%, 1600 m."""

import re
import unicodedata
from typing import Literal, Protocol

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Kind, Number

DecimalMark = Literal[".", ",", ""]  # empty: not known

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
# Units that convert into each other, each with its size.
_FAMILIES = (
    METRES,
    {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9},
    {"bps": 1.0, "kbps": 1e3, "mbps": 1e6, "gbps": 1e9},
    {"sps": 1.0, "ksps": 1e3, "msps": 1e6},
    {"w": 1.0, "kw": 1e3},
)
_UNIT_WORDS = {
    **dict.fromkeys(("metre", "metres", "meter", "meters", "masl", "mamsl"), "m"),
    **dict.fromkeys(("kilometre", "kilometres", "kilometer", "kilometers"), "km"),
    **dict.fromkeys(("foot", "feet"), "ft"),
    **dict.fromkeys(("inch", "inches"), "in"),
    **dict.fromkeys(("°", "degree", "degrees", "dd", "dms", "decimaldegrees"), "deg"),
    **dict.fromkeys(("%", "percent"), "pct"),
    **{f"{prefix}bits": f"{prefix}bps" for prefix in ("", "k", "m", "g")},
    **{f"{prefix}syms": f"{prefix}sps" for prefix in ("", "k", "m")},
    "mmhr": "mmh",
}
_HEMISPHERES = {"lat_deg": {"n": 1, "s": -1}, "lon_deg": {"e": 1, "w": -1}}
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\ufeff")
)
_PLAIN = re.compile(r"[+-]?\d{1,15}(\.\d*)?", re.ASCII)
_AMOUNT = re.compile(r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '](?=\d{3}(?!\d)))*)(e[+-]?\d+)? ?(\D.*)?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d*))?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([+-]?) ?{_PART}(?:(?: ?(?:°|deg|d|:) ?| ){_PART}(?:(?: ?[':m] ?| ){_PART} ?(?:\"|'')?| ?['m])?"
    r"| ?(?:°|deg|degrees))?"
)
_COMPASS = r"(north|south|east|west|[nsew])"
_WITH_HEMISPHERE = re.compile(rf"(?:{_COMPASS} ?)?([^a-z].*?)(?: ?{_COMPASS})?")


class Wanted(Protocol):
    """The quantity that a text is read for."""

    @property
    def name(self) -> str: ...
    @property
    def unit(self) -> str: ...
    @property
    def kind(self) -> Kind | None: ...


class AmbiguousNumberError(InputError):
    """Its mark may stand for decimals or for thousands."""


def read_number(text: str, quantity: Wanted, key: str, decimal: DecimalMark = "", unit: str = "") -> float:
    """The number that a text stands for, in the input's own unit. A bare number is in `unit`."""
    kind = quantity.kind
    assert isinstance(kind, Number)
    if decimal != "," and _PLAIN.fullmatch(text):
        return in_own_unit(float(text), quantity, key, unit)
    tidy = tidied(text)
    if hemispheres(quantity) and (angle := _coordinate(tidy, quantity, key, unit)) is not None:
        return angle
    match = _AMOUNT.fullmatch(tidy)
    readings = _readings(match[2], decimal) if match else []
    own = unit_word(match[4] or "") if match else ""
    if not match or not readings or (own and scale_to(quantity, own) is None):
        raise InputError(f'{key} is "{text.strip()[:60]}", but must be a number: {kind.allowed}.')
    numbers = [
        in_own_unit(float(f"{match[1]}{digits}{match[3] or ''}"), quantity, key, own or unit)
        for digits in readings
    ]
    possible = [number for number in numbers if kind.within.holds(number)]
    if len(possible) > 1:
        raise AmbiguousNumberError(f'{key} is "{text.strip()}", which may be {" or ".join(readings)}.')
    return (possible or numbers)[0]


def in_own_unit(number: float, quantity: Wanted, key: str, unit: str) -> float:
    scale = scale_to(quantity, unit) if unit else 1
    assert scale is not None
    if scale == -1 and number < 0:
        raise InputError(f"{key} is {number:g} in a column of degrees {unit.upper()}. Drop one of the signs.")
    return number if scale == 1 else float(f"{number * scale:.15g}")


def scale_to(quantity: Wanted, unit: str) -> float | None:
    """What turns a number in `unit` into the input's own unit. None where nothing does."""
    own = unit_word(quantity.unit)
    if unit == own:
        return 1
    if unit == "pct" and not own and isinstance(quantity.kind, Number) and quantity.kind.within.high <= 1:
        return 0.01  # an efficiency or a roll-off
    family = next((sizes for sizes in _FAMILIES if own in sizes and unit in sizes), None)
    return family[unit] / family[own] if family else hemispheres(quantity).get(unit)


def unit_word(text: str) -> str:
    """One spelling for each unit: that which ends a name."""
    word = re.sub(r"[\s/._]", "", tidied(text))
    return _UNIT_WORDS.get(word, word)


def hemispheres(quantity: Wanted) -> dict[str, int]:
    """The sign of each compass letter, for a latitude or a longitude."""
    return _HEMISPHERES.get(quantity.name[-7:], {})


def decimal_mark(text: str) -> DecimalMark:
    """The decimal mark that a number shows beyond doubt."""
    match = _AMOUNT.fullmatch(tidied(text))
    if not match or _EITHER_WAY.fullmatch(match[2]):
        return ""
    readings = _readings(match[2], "")
    if not readings or "." not in readings[0]:
        return ""
    return "," if match[2].rfind(",") > match[2].rfind(".") else "."


def tidied(text: str) -> str:
    """In lower case, with plain symbols and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SYMBOLS)).casefold().split())


def _readings(digits: str, decimal: DecimalMark) -> list[str]:
    """Each number that the digits may be, as Python writes it."""
    if _EITHER_WAY.fullmatch(digits):
        mark = digits[-4]
        fraction, whole = digits.replace(mark, "."), digits.replace(mark, "")
        if decimal:
            return [fraction if mark == decimal else whole]
        return [fraction] if mark == "." else [fraction, whole]
    if grouped := _GROUPED.fullmatch(digits):
        return [digits.replace(grouped[1], "").replace(",", ".")]
    return [digits.replace(",", ".")] if re.fullmatch(r"\d*[.,]?\d*", digits) else []


def _coordinate(text: str, quantity: Wanted, key: str, unit: str) -> float | None:
    """Degrees, minutes and seconds, with a sign or a compass point. No mark in them means thousands."""
    text = re.sub(r"(m ?[\d.,]+)s", r'\1"', text)  # the s of 33d54m10s is not south
    outer = _WITH_HEMISPHERE.fullmatch(text)
    angle = _ANGLE.fullmatch(outer[2]) if outer and not (outer[1] and outer[3]) else None
    if not outer or not angle:
        return None
    parts = [float(part.replace(",", ".")) for part in angle.groups()[1:] if part]
    if any(part % 1 for part in parts[:-1]) or any(part >= 60 for part in parts[1:]):
        raise InputError(f"{key} is {text.upper()}, which is not degrees, minutes and seconds.")
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    letter, signs = (outer[1] or outer[3] or "")[:1], hemispheres(quantity)
    if not letter:
        return in_own_unit(-degrees if angle[1] == "-" else degrees, quantity, key, unit)
    if letter not in signs:
        raise InputError(
            f"{key} is {text.upper()}, but must be {' or '.join(signs).upper()}. "
            "Are latitude and longitude swapped?"
        )
    if angle[1] == "-":
        raise InputError(f"{key} is {text.upper()}. Give the minus sign or the letter, not both.")
    return signs[letter] * degrees
