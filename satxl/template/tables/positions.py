"""A position that is not one column of latitudes and one of longitudes: it has more columns, or one."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from satxl.catalogue.errors import InputError
from satxl.files.coordinates import COMPASS, EAST_WEST, NORTH_SOUTH, read_angle, read_position
from satxl.files.text import tidied
from satxl.files.typed_numbers import hemispheres
from satxl.template.tables.cells import are_figures, is_empty
from satxl.template.tables.headings import Headings, Match, folded, words_of
from satxl.template.tables.vocabulary import DOWN_WORDS, OF_THE_SITE, PAIR_WORDS, UP_WORDS

# Headings that can only be those of compass letters, and of which coordinate.
_LETTER_HEADINGS = {
    **dict.fromkeys(("ns", "sn", "nors", "northsouth"), "latitude"),
    **dict.fromkeys(("ew", "we", "eo", "oe", "ow", "wo", "eorw", "eastwest"), "longitude"),
    **dict.fromkeys(("hemisphere", "hémisphère", "hemisferio", "hemi", "hem", "quadrant"), ""),
}
_PARTS = {
    "degrees": "degrees|degree|deg|d|grad|grados|degrés",
    "minutes": "minutes|minute|mins|min|m|minuten|minutos",
    "seconds": "seconds|second|secs|sec|s|sekunden|segundos|secondes",
    "letter": f"{'|'.join(_LETTER_HEADINGS)}|h|direction|dir|cardinal|ref|sign",
}
_PAIR = re.compile(f"({'|'.join((*UP_WORDS, *DOWN_WORDS, *OF_THE_SITE))})?({'|'.join(sorted(PAIR_WORDS))}).*")
_LONGITUDE_FIRST = re.compile("(lon|lng).*lat|xy")


class Joined(NamedTuple):
    """How one input is put together from a row."""

    match: Match
    places: tuple[int, ...]  # the first names it in a message
    read: Callable[[Sequence[Any]], Any]


def split_coordinates(
    headings: Sequence[str], sample: Sequence[Sequence[Any]], known: Headings
) -> list[Joined]:
    """Coordinates with their minutes, seconds or compass letter in columns of their own."""
    found: dict[str, tuple[Match, dict[str, int]]] = {}
    latest: Match | None = None
    for place, heading in enumerate(headings):
        match, part = _coordinate_part(heading, known)
        letters = [_letter(cell) for cell in sample[place]]
        letter = next((each for each in letters if re.fullmatch(COMPASS, each)), "")[:1]
        is_lettered = 2 * sum(bool(re.fullmatch(COMPASS, each)) for each in letters) >= len(letters) > 0
        if is_lettered and (match or not heading):
            part = "letter"
        latest = match or latest
        # Under such a heading, a cell that is no letter is a fault of its row.
        if (
            part == "letter"
            and not match
            and (is_lettered or (letters and folded(heading) in _LETTER_HEADINGS))
        ):
            word = _LETTER_HEADINGS.get(folded(heading)) or (
                "longitude" if letter in EAST_WEST else "latitude"
            )
            named = known.match(word)
            match = (
                latest
                if latest and named and hemispheres(latest.quantity) is hemispheres(named.quantity)
                else named or latest
            )
        elif part in ("minutes", "seconds") and not match and latest:
            match = latest if place - 1 in found[latest.key][1].values() else None
        if match:
            found.setdefault(match.key, (match, {}))[1].setdefault(part, place)
    return [
        Joined(match, (parts["degrees"], *parts.values()), partial(_as_text, parts))
        for match, parts in found.values()
        if "degrees" in parts and len(parts) > 1
    ]


def _coordinate_part(heading: str, known: Headings) -> tuple[Match | None, str]:
    """The coordinate that a heading names, if any, and which part of it, if any."""
    marks = {"'": " min", "′": " min", '"': " sec", "″": " sec"}
    text = folded(heading.translate(str.maketrans(marks)) if "°" not in heading else heading)
    whole = known.match(heading) if text == folded(heading) else None
    # Lat (S) is a column of degrees south, unless there is another of degrees.
    if whole and hemispheres(whole.quantity) and not re.search(r"[ _]s$", heading.lower()):
        return whole, "degrees"
    for part, words in _PARTS.items():
        for word in (word for word in words.split("|") if text.rstrip("12").endswith(word)):
            stem = text.rstrip("12").removesuffix(word)  # a repeated heading may be numbered
            match = known.match(stem) if stem else None
            if not stem or (match and hemispheres(match.quantity)):
                return match, part
    return None, ""


def _letter(cell: Any) -> str:
    return tidied(str(cell)).rstrip(".").removesuffix("ern")


def _as_text(parts: dict[str, int], cells: Sequence[Any]) -> Any:
    """The parts as one would type them in one cell."""
    given = {part: cells[place] for part, place in parts.items() if not is_empty(cells[place])}
    text = {
        part: f"{cell:.12f}" if type(cell) is float else str(cell).strip() for part, cell in given.items()
    }
    if "degrees" not in text:
        return None
    angle = text["degrees"]
    if "minutes" in text or "seconds" in text:
        numbers = (text.get(part, "0").rstrip("°'\"′″ ") for part in ("degrees", "minutes", "seconds"))
        angle = re.sub(r"( 0)$", "", " ".join(re.sub(r"[.,]0*$", "", number) for number in numbers))
    letter, is_negative = _letter(text.get("letter", "")), tidied(angle).startswith("-")
    if letter and not re.fullmatch(COMPASS, letter):
        raise InputError(f'has "{text["letter"][:20]}" for its compass letter, which must be N, S, E or W.')
    if "letter" in parts and not letter and not is_negative and not re.search("[nsew]", angle.lower()):
        raise InputError("has no compass letter.")
    if letter and tidied(angle).endswith(letter[0]):
        return angle
    return f"{tidied(angle).removeprefix('-') if letter[:1] in ('s', 'w') else angle} {letter}".strip()


def paired_coordinates(
    headings: Sequence[str], sample: Sequence[Sequence[Any]], known: Headings
) -> list[Joined]:
    """The latitude and the longitude from a column that holds both."""
    for place, heading in enumerate(headings):
        pair = _PAIR.fullmatch(folded(heading))
        if pair and holds_positions(sample[place]):
            is_turned = bool(_LONGITUDE_FIRST.search(folded(heading)))
            words = set(words_of(heading).split("_"))
            is_unsigned = ("s" in words and "n" not in words) or ("w" in words and "e" not in words)
            matches = [known.match(f"{pair[1] or ''} {word}") for word in ("latitude", "longitude")]
            return [
                Joined(
                    match._replace(unit=""), (place,), partial(_of_pair, place, which, is_turned, is_unsigned)
                )
                for which, match in enumerate(matches)
                if match
            ]
    return []


def is_pair_heading(heading: str) -> bool:
    return folded(heading.partition("(")[0]) in PAIR_WORDS and not read_position(
        heading.partition(")")[0] + ")"
    )


def holds_positions(cells: Sequence[Any]) -> bool:
    return 2 * sum(bool(isinstance(cell, str) and read_position(cell)) for cell in cells) >= len(cells) > 0


def _of_pair(
    place: int, which: int, is_turned: bool, is_unsigned: bool, cells: Sequence[Any]
) -> float | None:
    if is_empty(cell := cells[place]):
        return None
    if is_unsigned and not re.search("[nsew]", str(cell).lower()):
        raise InputError("says south or west in its heading. Put the letters or the signs in its cells.")
    if position := read_position(str(cell), is_turned):
        return position[which]
    raise InputError(
        f'is "{str(cell)[:60]}", but must be a latitude and a longitude, or a Maidenhead locator.'
    )


def likely_coordinates(sample: Sequence[Sequence[Any]]) -> tuple[int, int] | None:
    """The places of two columns, side by side, that look like a latitude and a longitude."""
    angles = [_angles(cells) if are_figures(cells) else [] for cells in sample]
    for place, (first, second) in enumerate(pairwise(angles)):
        if any(angle % 1 for angle in first) and any(angle % 1 for angle in second):
            reach = max(map(abs, first)), max(map(abs, second))
            if min(reach) <= 90 and max(reach) <= 360:
                return (place, place + 1) if reach[0] <= 90 else (place + 1, place)
    return None


def _angles(cells: Sequence[Any]) -> list[float]:
    try:
        read = [read_angle(tidied(str(cell)), "", NORTH_SOUTH | EAST_WEST) for cell in cells]
    except InputError:
        return []
    return [angle.degrees for angle in read if angle]
