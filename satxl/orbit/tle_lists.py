"""The TLEs in a text: a list, a bulletin with prose around them, a sheet's columns, or a Walker pattern."""

import re
from collections.abc import Iterator

from satxl.catalogue import InputError
from satxl.orbit.tle import LINE_LENGTH, Tle, checked, signed, start_of_line1, start_of_line2

MOST_SATELLITES = 50_000

_LONGEST_NAME = 50
_WALKER = re.compile(r"Walker (Delta|Star) (\d{1,9})/(\d{1,9})/(\d{1,9})")
_IN_A_WALKER = re.compile(r"Plane \d+ slot \d+")
_START_OF_A_LINE = re.compile(r"(?=1 [ \w]{5}[UCS ] .{8} \d\d[ \d]{3}\.|2 [ \w]{5} [ \d]{3}\.\d{4} )")
_COMMENTED_OUT = re.compile(r"#+ *[12] ")
# Enough of either line to tell a damaged one from prose, and from a bulletin's key with letters for digits.
_ELEMENTS = re.compile(
    r"^1 [ \w][ \d]{3}\d[UCS]\b|^2 [ \w][ \d]{3}\d +\d+\.\d{4}"
    r"|\d\.\d{8}\s+[-+]?0?\.\d{8}\s+[-+]?\d{5}[-+ ]\d|\d\.\d{4}\s+\d{7}\s+\d+\.\d{4}"
)
# A field to each cell. A sheet makes numbers of most, which lose their outer zeros.
_IN_COLUMNS = re.compile(
    r"^1\n(\w{1,5}[UCS])\n(?:(\w{1,8})\n)?(\d{1,5}(?:\.\d+)?)\n([-+]?\d*\.?\d+(?:e-\d+)?)\n"
    r"([-+]?\d{5}[-+]\d+)\n([-+]?\d{5}[-+]\d+)\n(\d)\n(\d{1,5})\n"
    r"2\n(\w{1,5})\n(NUMBER)\n(NUMBER)\n(\d{1,7})\n(NUMBER)\n(NUMBER)\n"
    r"(?:(\d\d?\.\d{9,14})|(NUMBER)\n(\d{1,6}))$".replace("NUMBER", r"\d{1,3}(?:\.\d+)?"),
    re.MULTILINE,
)
_START_IN_COLUMNS = re.compile(r"^1\n[A-Z]?\d{1,5}[UCS]$", re.MULTILINE)


def holds_elements(line: str) -> bool:
    return bool(_ELEMENTS.search(line))


def tles_in(text: str) -> Iterator[Tle]:
    """Prose is passed over. A damaged set never is: it raises an InputError that says what is wrong."""
    name, lines = "", _lines(_rejoined(text))
    for line in lines:
        if not holds_elements(line):
            name = line.removeprefix("0 ") if len(line) <= _LONGEST_NAME else ""
            continue
        if not line.startswith(("1 ", "2 ")):
            raise InputError(f'tle has the line "{line[:24]}...", which does not start with "1 " or "2 ".')
        tle = checked(name, line, next(lines, ""))
        if _IN_A_WALKER.fullmatch(name):  # as TLE_TABLE lists it: every shell is numbered from 1
            tle = tle._replace(identity="")
        pattern = _WALKER.fullmatch(name)
        yield from _walker(tle, pattern[1], *map(int, pattern.groups()[1:])) if pattern else [tle]
        name = ""


def _lines(text: str) -> Iterator[str]:
    """Pasting into one cell may have joined the lines."""
    for line in map(str.strip, text.splitlines()):
        if _COMMENTED_OUT.match(line):
            continue
        if len(line) <= LINE_LENGTH:
            yield from filter(None, [line])
            continue
        for piece in map(str.strip, _START_OF_A_LINE.split(line)):
            first, rest = piece[:LINE_LENGTH], piece[LINE_LENGTH:]
            name_follows = first.startswith("2 ") and rest[:1].isspace() and first == signed(first)
            yield from filter(None, [first, rest.strip()] if name_follows else [piece])


def _rejoined(text: str) -> str:
    """Sets that a sheet split at their spaces, put back in their columns. The checksums prove the fit."""
    cells = "\n".join(filter(None, map(str.strip, text.replace("\t", "\n").splitlines())))
    lines, end = [], 0
    for found in _IN_COLUMNS.finditer(cells):
        lines += [*_between(cells[end : found.start()]), *_from_fields(*found.groups(""))]
        end = found.end()
    last = _between(cells[end:])
    return "\n".join(lines + last) if lines else text


def _between(cells: str) -> list[str]:
    if start := _START_IN_COLUMNS.search(cells):
        raise InputError(
            f"The TLE of {start[0][2:-1]} is split into columns, and the sheet has changed or lost a field. "
            "Paste each line into one cell."
        )
    lines = cells.splitlines()
    return lines if any(map(holds_elements, lines)) else [" ".join(lines)]  # a name was split too


def _from_fields(number: str, launch: str, epoch: str, rate: str, *fields: str) -> tuple[str, str]:
    second_rate, drag, theory, serial, number2, tilt, node, shape, *angles, joined, motion, turns = fields
    line1 = start_of_line1(number, launch, float(epoch), float(rate))
    line1 += f"{second_rate:>8} {drag:>8} {theory} {serial:>5}"
    line2 = start_of_line2(number2, shape, *map(float, (tilt, node, *angles)))
    if not joined:
        return line1, f"{line2}{float(motion):11.8f}{turns:>6}"
    whole, decimals = joined.split(".")
    line2 += f"{whole:>2}.{decimals:0<14}"
    # The mean motion runs on into the checksum, which is then a number's 16th digit. A sheet keeps 15.
    return line1, signed(line2) if int(whole) >= 10 and len(decimals) < 14 else line2


def _walker(first: Tle, pattern: str, total: int, planes: int, phasing: int) -> Iterator[Tle]:
    if not (0 < total <= MOST_SATELLITES and phasing < planes and total % planes == 0):
        raise InputError(
            f"{first.name} is no constellation: it needs up to {MOST_SATELLITES:,} satellites, the same "
            "number in each plane, and a phasing below the number of planes."
        )
    per_plane, line2 = total // planes, first.line2
    for place in range(total):
        plane, slot = divmod(place, per_plane)
        node_deg = (float(line2[17:25]) + (360 if pattern == "Delta" else 180) * plane / planes) % 360
        anomaly_deg = (float(line2[43:51]) + 360 * (slot / per_plane + phasing * plane / total)) % 360
        number = f"{place + 1:05}"
        yield Tle(
            f"Plane {plane + 1} slot {slot + 1}",
            signed(f"1 {number}{first.line1[7:]}"),
            signed(f"2 {number}{line2[7:17]}{node_deg:8.4f}{line2[25:43]}{anomaly_deg:8.4f}{line2[51:]}"),
            flaw=first.flaw,
        )
