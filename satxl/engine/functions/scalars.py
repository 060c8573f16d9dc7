"""Excel's commonest functions of single values.

They are ours because a column of 100,000 needs them to be quick, or because formualizer's differ.
"""

import math
import re
from collections.abc import Callable
from datetime import date
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP
from functools import partial
from typing import Any

from satxl.engine.functions.declaration import Builtin, builtin, unheld
from satxl.engine.functions.lookups import wildcards
from satxl.engine.operators import order, power
from satxl.engine.values import (
    DIV0,
    LAST_DAY,
    NO_DATA,
    NOT_FOUND,
    NUM,
    Failure,
    number,
    shown_digits,
    sound,
    text,
    truth,
    wrong,
)

_ERROR_TYPES = {"#NULL!": 1, "#DIV/0!": 2, "#VALUE!": 3, "#REF!": 4, "#NAME?": 5, "#NUM!": 6, "#N/A": 7}
_ERROR_TYPES |= {"#GETTING_DATA": 8, "#SPILL!": 9, "#CALC!": 14}
_QUARTER_TURN_EXCESS = 2.508278806334166e-20  # pi/2 rounded to 64 bits, less pi/2


def _rounded(rounding: str, value: float, digits: float = 0) -> float:
    exact, places = shown_digits(value), max(-400, min(400, int(digits)))
    return float(exact.scaleb(places).to_integral_value(rounding).scaleb(-places))


def _multiple(rounding: str, value: float, step: float) -> float:
    if not step or not value:
        return 0.0
    return float(shown_digits(value / step).to_integral_value(rounding) * shown_digits(step))


def _slice(whole: str, start: float, count: float) -> str:
    if start < 1 or count < 0:
        raise wrong("A position or length in text is below its least.")
    return whole[int(start) - 1 : int(start) - 1 + int(count)]


_SIMPLE: dict[str, tuple[str, Callable[..., Any]]] = {
    "ABS": ("N", abs),
    "INT": ("N", lambda x: math.floor(x if abs(x) >= 1e15 else shown_digits(x))),
    "SIGN": ("N", lambda x: (x > 0) - (x < 0)),
    "LN": ("N", math.log),
    "LOG": ("Nn", lambda x, base=10.0: math.log10(x) / math.log10(base)),
    "POWER": ("NN", power),
    "PI": ("", lambda: math.pi),
    "ATAN2": ("NN", lambda x, y: math.atan2(y, x) if x or y else DIV0),
    "MOD": ("NN", lambda x, y: x % y),
    "ROUND": ("NN", partial(_rounded, ROUND_HALF_UP)),
    "ROUNDUP": ("NN", partial(_rounded, ROUND_UP)),
    "ROUNDDOWN": ("NN", partial(_rounded, ROUND_DOWN)),
    "TRUNC": ("Nn", partial(_rounded, ROUND_DOWN)),
    "MROUND": ("NN", lambda x, step: NUM if x * step < 0 else _multiple(ROUND_HALF_UP, x, step)),
    "CEILING": ("NN", lambda x, step: NUM if x > 0 > step else _multiple(ROUND_CEILING, x, step)),
    "FLOOR": (
        "NN",
        lambda x, step: NUM if x > 0 > step else DIV0 if x and not step else _multiple(ROUND_FLOOR, x, step),
    ),
    "CEILING.MATH": (
        "Nnn",
        lambda x, step=1.0, away=0: _multiple(ROUND_UP if away else ROUND_CEILING, x, abs(step)),
    ),
    "FLOOR.MATH": (
        "Nnn",
        lambda x, step=1.0, inward=0: _multiple(ROUND_DOWN if inward else ROUND_FLOOR, x, abs(step)),
    ),
    "ISEVEN": ("N", lambda x: int(x) % 2 == 0),
    "ISODD": ("N", lambda x: int(x) % 2 == 1),
    "TRUE": ("", lambda: True),
    "FALSE": ("", lambda: False),
    "NOT": ("B", lambda x: not x),
    "NA": ("", lambda: NO_DATA),
    "ISBLANK": ("E", lambda x: x is None),
    "ISNUMBER": ("E", lambda x: type(x) is float),
    "ISTEXT": ("E", lambda x: type(x) is str),
    "ISNONTEXT": ("E", lambda x: type(x) is not str),
    "ISLOGICAL": ("E", lambda x: type(x) is bool),
    "ISERROR": ("E", lambda x: type(x) is Failure),
    "ISERR": ("E", lambda x: type(x) is Failure and x.text != "#N/A"),
    "ISNA": ("E", lambda x: type(x) is Failure and x.text == "#N/A"),
    "VALUE": ("V", lambda x: number(text(x) if isinstance(x, bool) else x)),
    "LEN": ("S", len),
    "UPPER": ("S", lambda x: "".join(c if c == "ß" else c.upper() for c in x)),
    "LOWER": ("S", str.lower),
    "TRIM": ("S", lambda x: re.sub(" +", " ", x).strip(" ")),
    "LEFT": ("Sn", lambda x, count=1.0: _slice(x, 1, count)),
    "RIGHT": ("Sn", lambda x, count=1.0: _slice(x[::-1], 1, count)[::-1]),
    "MID": ("SNN", _slice),
    "REPLACE": (
        "SNNS",
        lambda x, at, count, new: _slice(x, 1, at - 1) + new + x[int(at) - 1 + len(_slice(x, at, count)) :],
    ),
    "EXACT": ("SS", lambda a, b: a == b),
    "DELTA": ("Nn", lambda a, b=0.0: float(a == b)),
    "CONCATENATE": ("S|s", lambda *parts: "".join(parts)),
    "HYPERLINK": ("Vv", lambda *parts: parts[-1]),
}
for _name, (_signature, _compute) in _SIMPLE.items():
    builtin(_name, _signature)(_compute)
for _name in ("sqrt", "exp", "log10", "degrees", "radians"):
    builtin(_name.upper(), "N")(getattr(math, _name))
for _name in ("sin", "cos", "tan"):
    for _variant in (f"a{_name}", f"{_name}h", f"a{_name}h"):
        builtin(_variant.upper(), "N")(getattr(math, _variant))


def _slip(angle: float) -> float:
    """Excel takes off quarter turns of a 64-bit pi. That shows near zero: in the log of cos 90°, say."""
    return round(angle / (math.pi / 2)) * _QUARTER_TURN_EXCESS if abs(angle) < 2**27 else 0.0


@builtin("SIN", "N")
def _sin(angle: float) -> float:
    return math.sin(angle) - _slip(angle) * math.cos(angle)


@builtin("COS", "N")
def _cos(angle: float) -> float:
    return math.cos(angle) + _slip(angle) * math.sin(angle)


@builtin("TAN", "N")
def _tan(angle: float) -> float:
    return _sin(angle) / _cos(angle)


builtin("SEC", "N")(lambda angle: 1 / _cos(angle))
builtin("CSC", "N")(lambda angle: 1 / _sin(angle))
builtin("COT", "N")(lambda angle: _cos(angle) / _sin(angle))


@builtin("REPT", "SN")
def _repeat(part: str, times: float) -> str:
    if times < 0 or len(part) * int(times) > 32_767:
        raise wrong("REPT has a negative count, or makes more text than a cell holds.")
    return part * int(times)


@builtin("NUMBERVALUE", "Sss")
def _number_value(written: str, point: str = ".", group: str | None = None) -> float:
    group = ("," if point[:1] != "," else " ") if group is None else group
    if not point or not group or point[0] == group[0]:
        raise wrong("NUMBERVALUE needs two separators that differ.")
    whole, pointed, fraction = "".join(written.split()).partition(point[0])
    digits = whole.replace(group[0], "") + "." * bool(pointed) + fraction
    bare = digits.rstrip("%")
    if "," in bare or "." in whole.replace(group[0], "") or group[0] in fraction:
        raise wrong(f'NUMBERVALUE cannot read "{written[:40]}" with these separators.')
    return number(bare) / 100.0 ** (len(digits) - len(bare)) if digits else 0.0


@builtin("ERROR.TYPE", "E")
def _error_type(value: Any) -> Any:
    return _ERROR_TYPES.get(value.text, NO_DATA) if type(value) is Failure else NO_DATA


@builtin("IFS", "EE|ee")
def _first_true(*pairs: Any) -> Any:
    return next((then for test, then in zip(pairs[::2], pairs[1::2], strict=False) if truth(test)), NOT_FOUND)


@builtin("SWITCH", "VEE|e")
def _switch(value: Any, *cases: Any) -> Any:
    pairs = zip(cases[::2], cases[1::2], strict=False)
    otherwise = cases[-1] if len(cases) % 2 else NOT_FOUND
    for case, then in pairs:
        blanks_as_zero = [0.0 if x is None else x for x in (value, sound(case))]  # but not as "" or FALSE
        if order(*blanks_as_zero) == 0:
            return then
    return otherwise


@builtin("DATE", "III")
def _date(year: float, month: float, day: float) -> Any:
    years, months = divmod(int(year + 1900 * (year < 1900)) * 12 + int(month) - 1, 12)
    if not (0 <= year <= 9999 and 1900 <= years <= 9999):
        return NUM
    if abs(day) > 32_767:
        raise unheld("DATE", "with a day beyond 32,767")
    start = (date(years, months + 1, 1) - date(1899, 12, 31)).days
    serial = start + (start > 59) + day - 1  # Excel counts a 29 February 1900
    return serial if 0 <= serial <= LAST_DAY else NUM


@builtin("TIME", "III")
def _time(hours: float, minutes: float, seconds: float) -> Any:
    total = 3600 * hours + 60 * minutes + seconds
    return NUM if total < 0 or max(hours, minutes, seconds) > 32_767 else total % 86_400 / 86_400


def _find(part: str, whole: str, start: float = 1, loosely: bool = False) -> int:
    """SEARCH is the loose one: it takes wildcards, and ignores case."""
    if loosely and re.search("~(?![*?])", part.replace("~~", "")):
        raise unheld("SEARCH", "with a ~ that is not before a wildcard")
    pattern = re.compile(wildcards(part).pattern, re.I | re.S) if loosely else re.compile(re.escape(part))
    if not 1 <= start <= len(whole) + 1 or not (found := pattern.search(whole, int(start) - 1)):
        raise wrong(f'It does not find "{part[:40]}" in the text.')
    return found.start() + 1


builtin("FIND", "SSi")(_find)
builtin("SEARCH", "SSi")(partial(_find, loosely=True))


def _character(code_page: str, code: float) -> str:
    if not 1 <= code <= 255:
        raise wrong("CHAR takes a number from 1 to 255.")
    return bytes([int(code)]).decode(code_page, "ignore") or chr(int(code))


def _code(code_page: str, letters: str) -> int:
    if not letters:
        raise wrong("CODE is given empty text.")
    if not (code := letters[0].encode(code_page, "ignore")):
        raise unheld("CODE", f'of "{letters[0]}"')
    return code[0]


builtin("CHAR", "I")(partial(_character, "cp1252"))
builtin("CODE", "S")(partial(_code, "cp1252"))
ON_A_MAC = {
    "CHAR": Builtin("I", partial(_character, "mac_roman")),
    "CODE": Builtin("S", partial(_code, "mac_roman")),
}
