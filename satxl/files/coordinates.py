"""Positions as people write them: 33.9S, 40°26'46"N, 335410S, a pair in one cell, a Maidenhead locator."""

import re
from typing import NamedTuple

from satxl.catalogue.errors import InputError
from satxl.files.text import tidied

NORTH_SOUTH, EAST_WEST = {"n": 1, "s": -1}, {"e": 1, "w": -1}
COMPASS = r"(north|south|east|west|[nsew])"
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([+-]?) ?{_PART}(?:(?: ?(?:°|deg|d|:) ?| ){_PART}(?:(?: ?[':m] ?| ){_PART} ?(?:\"|'')?| ?['m])?"
    r"| ?(?:°|deg|degrees))?"
)
_WITH_HEMISPHERE = re.compile(rf"(?:{COMPASS} ?)?([^a-z].*?)(?: ?{COMPASS})?")
_PACKED = re.compile(r"(\d{4,7})([.,]\d+)?")
_LETTER_INSIDE = re.compile(r"(\d{2,3})([nsew])(\d\d)(\d\d)?")  # as ITU's filings have it
_LOCATOR = re.compile(r"[a-r]{2}\d\d(?:[a-x]{2}(?:\d\d)?)?")
_LOCATOR_STEPS = (10.0, 1.0, 1 / 24, 1 / 240)  # of latitude; those of longitude are twice as wide
_POINT = re.compile(r"point ?z? ?\( ?(\S+) (\S+?)(?: \S+?)? ?\)")
_BETWEEN = (r" ?[;/|] ?", r", ", r",", r"(?<=[ns]) ?(?=\d)", r"(?<=[ew]) (?=\d)", r" ?(?=[nsew] ?\d)", r" ")


class Angle(NamedTuple):
    degrees: float
    letter: str  # of the compass, or none


def read_angle(text: str, key: str, signs: dict[str, int]) -> Angle | None:
    """Degrees, minutes and seconds, with a sign or a compass point. No mark in them means thousands."""
    text = re.sub(r"(m ?[\d.,]+)s", r'\1"', text)  # the s of 33d54m10s is not south
    if inside := _LETTER_INSIDE.fullmatch(text):
        text = f"{inside[1]} {inside[3]} {inside[4] or 0} {inside[2]}"
    outer = _WITH_HEMISPHERE.fullmatch(text)
    if not outer or (outer[1] and outer[3]):
        return None
    letter = (outer[1] or outer[3] or "")[:1]
    angle = _ANGLE.fullmatch(_spaced(outer[2], letter))
    if not angle:
        return None
    parts = [float(part.replace(",", ".")) for part in angle.groups()[1:] if part]
    if any(part % 1 for part in parts[:-1]) or any(part >= 60 for part in parts[1:]):
        raise InputError(f"{key} is {text.upper()}, which is not degrees, minutes and seconds.")
    if letter and letter not in signs:
        raise InputError(
            f"{key} is {text.upper()}, but must be {' or '.join(signs).upper()}. "
            "Are latitude and longitude swapped?"
        )
    if letter and angle[1] == "-":
        raise InputError(f"{key} is {text.upper()}. Give the minus sign or the letter, not both.")
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    return Angle(degrees * (signs[letter] if letter else -1 if angle[1] == "-" else 1), letter)


def _spaced(digits: str, letter: str) -> str:
    """33-54-10 and 335410 as 33 54 10. With no letter, 33-54 and 3354 could be anything."""
    if packed := _PACKED.fullmatch(digits) if letter else None:
        whole = packed[1]
        has_seconds = len(whole) > (4 if letter in NORTH_SOUTH else 5)
        parts = (whole[:-4], whole[-4:-2], whole[-2:]) if has_seconds else (whole[:-2], whole[-2:])
        return " ".join(parts) + (packed[2] or "")
    spaced, dashes = re.subn(r"(?<=\d)-(?=\d)", " ", digits)
    return spaced if letter or dashes == 2 else digits


def read_position(text: str, longitude_first: bool = False) -> tuple[float, float] | None:
    """The latitude and longitude that one cell holds. Compass letters settle their order."""
    tidy = tidied(text)
    if _LOCATOR.fullmatch(tidy):
        return _centre_of(tidy)
    if point := _POINT.fullmatch(tidy):
        tidy, longitude_first = f"{point[1]};{point[2]}", True
    tidy = tidy.removeprefix("geo:").strip("()[] ")
    for between in _BETWEEN:
        halves = [half.strip(" ,") for half in re.split(between, tidy) if half]
        # 6,45 and 40 26.5 are each one number.
        if len(halves) != 2 or (between in (",", " ") and not all(re.search("[.,°nsew]", h) for h in halves)):
            continue
        first, second = (_either_angle(half) for half in halves)
        if first and second:
            letters = first.letter + second.letter
            is_turned = bool(re.fullmatch("[ew][ns]", letters)) if letters else longitude_first
            if not letters or is_turned or re.fullmatch("[ns][ew]", letters):
                return (second.degrees, first.degrees) if is_turned else (first.degrees, second.degrees)
    return None


def _either_angle(text: str) -> Angle | None:
    try:
        return read_angle(text, "", NORTH_SOUTH | EAST_WEST)
    except InputError:
        return None


def _centre_of(locator: str) -> tuple[float, float]:
    places = [int(char) if char.isdigit() else ord(char) - ord("a") for char in locator]
    steps = _LOCATOR_STEPS[: len(locator) // 2]
    east, north = (sum(map(float.__mul__, steps, map(float, places[start::2]))) for start in (0, 1))
    return north + steps[-1] / 2 - 90, 2 * east + steps[-1] - 180
