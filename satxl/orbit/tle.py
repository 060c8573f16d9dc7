"""One two-line element set (TLE): its fields, and what makes it damaged or useless to SGP4."""

import math
import re
from typing import Any, NamedTuple

from satxl.catalogue import InputError

# The launch designator of a TLE that MAKE_TLE wrote. No real satellite drifts from it, so it is never stale.
DESIGN_MARK = "SATXL"
JULIAN_DATE_OF_SERIAL_0 = 2_415_018.5
LINE_LENGTH = 69
DECAYED = "it has decayed"
# By ephemeris type. Their fields look like those of SGP4, and mean something else.
OTHER_THEORIES = {"4": "SGP4-XP", "6": "special perturbations"}
EXAMPLE_TLE = (
    "1 00001U SATXL    26001.00000000  .00000000  00000-0  00000+0 0    02",
    "2 00001  53.0000   0.0000 0000000   0.0000   0.0000 15.05490646    01",
)

_WORTH_IN_A_CHECKSUM = bytes(max("0123456789".find(chr(code)), code == ord("-")) for code in range(256))
_LONG_EXPONENT = re.compile(r" ?([ +-])(\d{5})-([1-9]\d)(?= )")
_ANGLE, _EXPONENTIAL = r" +\d+\.\d{4}", r" [ +-] *\d+[ +-]\d"
# A checksum counts only digits, so it misses a letter O for a zero, or a field that has slid sideways.
_FIELDS = {
    "1": (
        ("epoch", 17, 32, r" \d\d *\d+\.\d{8}"),
        ("rate of the mean motion", 32, 43, r" [ +0-]\.\d{8}"),
        ("second rate of the mean motion", 43, 52, _EXPONENTIAL + "| +"),
        ("drag term", 52, 61, _EXPONENTIAL),
    ),
    "2": (
        ("inclination", 7, 16, _ANGLE),
        ("ascending node", 16, 25, _ANGLE),
        ("eccentricity", 25, 33, r" +\d+"),
        ("argument of perigee", 33, 42, _ANGLE),
        ("mean anomaly", 42, 51, _ANGLE),
        ("mean motion", 51, 63, r" +\d+\.\d{8}"),
    ),
}


class Tle(NamedTuple):
    name: str
    line1: str
    line2: str
    identity: str = ""  # shared by the sets of one satellite; none for a planned one
    flaw: str = ""  # why SGP4 can use it at no time, though its text is sound
    decay_utc: float = math.inf  # where an OMM states it

    @property
    def is_planned(self) -> bool:
        return DESIGN_MARK in self.line1

    def record(self) -> Any:
        """The sgp4 library's own form."""
        from sgp4.api import Satrec

        return Satrec.twoline2rv(self.line1, self.line2)

    def without_drag(self) -> "Tle":
        return self._replace(line1=signed(f"{self.line1[:53]} 00000+0{self.line1[61:]}"))


def signed(line: str) -> str:
    """The line with its checksum made good."""
    return line[: LINE_LENGTH - 1] + _checksum(line[: LINE_LENGTH - 1])


def start_of_line1(number: str, launch: str, year_and_day: float, rate: float) -> str:
    """As far as the second rate of the mean motion."""
    return f"1 {number:0>6} {launch:8} {year_and_day:014.8f} {f'{rate: .8f}'.replace('0.', '.')} "


def start_of_line2(number: str, eccentricity: str, *angles_deg: float) -> str:
    """As far as the mean motion. The eccentricity is its seven decimals."""
    inclination, node, perigee, anomaly = (f"{angle:8.4f}" for angle in angles_deg)
    return f"2 {number:0>5} {inclination} {node} {eccentricity:0>7} {perigee} {anomaly} "


def exponential(value: float) -> str:
    """A drag term, with an exponent of one digit: the library takes 43000-10 for 0.43."""
    digits, power = f"{abs(value):.4e}".replace(".", "").split("e")
    if abs(value) < 1e-10:
        digits, power = f"{abs(value) * 1e14:05.0f}", "-10"
    return f"{'-' if value < 0 else ' '}{digits}{int(power) + 1:+}" if int(digits) else " 00000+0"


def epoch_of(record: Any) -> float:
    return float(record.jdsatepoch - JULIAN_DATE_OF_SERIAL_0 + record.jdsatepochF)


def sgp4_reason(code: int) -> str:
    from sgp4.api import SGP4_ERRORS

    return DECAYED if code == 6 else f"SGP4 fails ({SGP4_ERRORS[code]}), as it does after decay"


def other_theory(theory: str) -> str:
    return f"its elements are for {theory}, not SGP4"


def identity_of(number: str, name: str, launch: str) -> str:
    """Satellites with no catalogue number yet share a stand-in, and differ only in name and launch."""
    number = number.lstrip(" 0")
    return f"{name} {launch}".strip() if number in ("", "99999") else number


def checked(name: str, line1: str, line2: str) -> Tle:
    """The set in the form that the library reads right, or an InputError if it is damaged."""
    tle = Tle(name or line1[2:7].strip(), _with_short_exponents(line1), line2)
    problem = _problem_with_text(tle) or _problem_with_values(tle)
    if problem:
        raise InputError(f"The TLE of {tle.name} cannot be used: {problem}.")
    line1 = tle.line1
    for start in (45, 54):  # the library makes NaN of a space that stands for a leading zero
        if line1[start] == " " and line1[start + 4] != " ":
            line1 = line1[:start] + line1[start : start + 5].replace(" ", "0") + line1[start + 5 :]
    identity = "" if tle.is_planned else identity_of(line1[2:7], tle.name, line1[9:17])
    return judged(Tle(tle.name, line1, line2, identity))


def judged(tle: Tle) -> Tle:
    """The set with its flaw, if it has one."""
    flaw = _flaw(tle)
    return tle._replace(flaw=flaw) if flaw else tle


def _checksum(body: str) -> str:
    return str(sum(body.encode(errors="replace").translate(_WORTH_IN_A_CHECKSUM)) % 10)


def _with_short_exponents(line1: str) -> str:
    def shortened(field: re.Match[str]) -> str:
        return " " + exponential(float(f"{field[1]}.{field[2]}e-{field[3]}"))

    rest, count = _LONG_EXPONENT.subn(shortened, line1[43:-1])
    if not count:
        return line1
    body = line1[:43] + rest
    slip = int(line1[-1]) - int(_checksum(line1[:-1])) if line1[-1].isdecimal() else 1
    return f"{body}{(int(_checksum(body)) + slip) % 10}"  # a wrong checksum stays wrong


def _problem_with_text(tle: Tle) -> str:
    if tle.line1[0] == "2":
        return "its lines are swapped" if tle.line2.startswith("1 ") else "line 1 is missing"
    if len(tle.line1) <= LINE_LENGTH and not tle.line2.startswith("2 "):
        return "line 2 is missing. Select both cells"
    for line in (tle.line1, tle.line2):
        number = line[0]
        if len(line) != LINE_LENGTH:
            return f"line {number} has {len(line)} characters, not {LINE_LENGTH}. Every space counts"
        if not (line.isascii() and line.isprintable()):
            return f"line {number} has the character {min(line) if line.isascii() else max(line)!r}"
        for field, start, end, form in _FIELDS[number]:
            if not re.fullmatch(form, line[start:end]):
                return f'the {field} in line {number} reads "{line[start:end].strip()}"'
        if signed(line) != line:
            return f"the checksum of line {number} is {line[-1]}, but its digits give {signed(line)[-1]}"
    if tle.line1[2:7] != tle.line2[2:7]:
        return f"line 1 is of satellite {tle.line1[2:7]}, and line 2 of {tle.line2[2:7]}"
    return ""


def _problem_with_values(tle: Tle) -> str:
    if not 1 <= float(tle.line1[20:32]) < 367:
        return f"its epoch is on day {tle.line1[20:23]} of the year"
    if float(tle.line2[8:16]) > 180:
        return f"its inclination is {tle.line2[8:16]} deg"
    return "" if float(tle.line2[52:63]) else "its mean motion is 0"


def _flaw(tle: Tle) -> str:
    if theory := OTHER_THEORIES.get(tle.line1[62]):
        return other_theory(theory)
    record = tle.record()
    if record.altp < 0:
        return f"{DECAYED}, for its perigee is inside the Earth"
    return sgp4_reason(record.error) if record.error else ""
