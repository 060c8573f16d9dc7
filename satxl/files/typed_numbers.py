"""Numbers as people type them: 33.9S, 40°26'46"N, −5, 1,5, 99.9%, 1600 m."""

import re
from collections.abc import Callable
from typing import Literal, Protocol

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Kind, Number
from satxl.files.coordinates import EAST_WEST, NORTH_SOUTH, read_angle
from satxl.files.text import tidied
from satxl.files.unit_words import conversion, unit_word

DecimalMark = Literal[".", ",", ""]  # empty: not known

_HEMISPHERES = {"lat_deg": NORTH_SOUTH, "lon_deg": EAST_WEST}
_FOOTNOTE_MARK = re.compile(r" ?(?:[*†‡]+|\[\w\])$")
_RAISED_DIGIT = re.compile(r"\d[⁰¹²³⁴-⁹]")  # a footnote's, or a power
_PLAIN = re.compile(r"[+-]?\d{1,15}(\.\d*)?", re.ASCII)
_AMOUNT = re.compile(r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '](?=\d{3}(?!\d)))*)(e[+-]?\d+)? ?(\D.*)?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d*))?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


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
    tidy = "" if _RAISED_DIGIT.search(text) else _FOOTNOTE_MARK.sub("", tidied(text))
    if hemispheres(quantity) and (angle := read_angle(tidy, key, hemispheres(quantity))):
        return angle.degrees if angle.letter else in_own_unit(angle.degrees, quantity, key, unit)
    match = _AMOUNT.fullmatch(tidy)
    readings = _readings(match[2], decimal) if match else []
    own = unit_word(match[4] or "") if match else ""
    if not match or not readings or (own and not takes_unit(quantity, own)):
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
    if not unit:
        return number
    if hemispheres(quantity).get(unit) == -1 and number < 0:
        raise InputError(f"{key} is {number:g} in a column of degrees {unit.upper()}. Drop one of the signs.")
    convert = _conversion(quantity, unit)
    assert convert
    converted = convert(number)
    return number if converted == number else float(f"{converted:.15g}")


def takes_unit(quantity: Wanted, unit: str) -> bool:
    return _conversion(quantity, unit) is not None


def _conversion(quantity: Wanted, unit: str) -> Callable[[float], float] | None:
    own = unit_word(quantity.unit)
    if unit == "pct" and not own and isinstance(quantity.kind, Number) and quantity.kind.within.high <= 1:
        return lambda number: number / 100  # an efficiency or a roll-off
    if sign := hemispheres(quantity).get(unit):
        return lambda number: number * sign
    return conversion(unit, own)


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
