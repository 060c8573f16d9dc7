"""Excel's commonest functions of single values.

They are ours because a column of 100,000 needs them to be quick, or because formualizer's differ.
"""

import math
import re
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any

from satxl.engine.functions.declaration import builtin
from satxl.engine.functions.from_formualizer import borrow
from satxl.engine.operators import order, power
from satxl.engine.values import (
    DIV0,
    NO_DATA,
    NOT_FOUND,
    NUM,
    FailedError,
    Failure,
    UnevaluableError,
    number,
    shown_digits,
    sound,
    text,
    truth,
    wrong,
)

_ERROR_TYPES = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_QUARTER_TURN_EXCESS = 2.508278806334166e-20  # pi/2 rounded to 64 bits, less pi/2
_LITERALS_IN_FORMAT = re.compile(r'"[^"]*"|\\.')
_SCIENTIFIC = re.compile(r"0(?:\.(0+))?([Ee])([+-])(0+)")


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
    "N": ("V", lambda x: 0.0 if isinstance(x, str) else number(x)),
    "T": ("V", lambda x: x if isinstance(x, str) else ""),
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


@builtin("REPT", "SN")
def _repeat(part: str, times: float) -> str:
    if times < 0 or len(part) * int(times) > 32_767:
        raise wrong("REPT has a negative count, or makes more text than a cell holds.")
    return part * int(times)


@builtin("ERROR.TYPE", "E")
def _error_type(value: Any) -> Any:
    known = type(value) is Failure and value.text in _ERROR_TYPES
    return _ERROR_TYPES.index(value.text) + 1 if known else NO_DATA


@builtin("IFS", "EE|ee")
def _first_true(*pairs: Any) -> Any:
    return next((then for test, then in zip(pairs[::2], pairs[1::2], strict=False) if truth(test)), NOT_FOUND)


@builtin("SWITCH", "VEE|e")
def _switch(value: Any, *cases: Any) -> Any:
    pairs = zip(cases[::2], cases[1::2], strict=False)
    otherwise = cases[-1] if len(cases) % 2 else NOT_FOUND
    return next((then for case, then in pairs if order(value, sound(case)) == 0), otherwise)


@builtin("TEXT", "VS")
def _formatted(value: Any, pattern: str) -> Any:
    if isinstance(value, bool):
        return text(value)
    try:
        value = number(value)
    except FailedError:
        return borrow("TEXT", value, pattern) if "@" in pattern else value
    if fixed := re.fullmatch(r"0(?:\.(0+))?", pattern):
        places = len(fixed[1] or "")
        return f"{shown_digits(_rounded(ROUND_HALF_UP, value, places) + 0.0):.{places}f}"
    if scientific := _SCIENTIFIC.fullmatch(pattern):
        return _scientific(value, *scientific.groups(""))
    codes = _LITERALS_IN_FORMAT.sub("", pattern)
    if re.search(r"[Ee][+-]|\[[<>=]|[?#0] */ *[?#\d]", codes):  # formualizer would drop these without a word
        raise UnevaluableError(f'satxl does not know the TEXT format "{pattern}".')
    return borrow("TEXT", value, pattern)


def _scientific(value: float, decimals: str, letter: str, sign: str, exponent_digits: str) -> str:
    last_place = shown_digits(value).adjusted() - len(decimals)
    rounded = shown_digits(value + 0.0).quantize(Decimal(1).scaleb(last_place), ROUND_HALF_UP)
    exponent = rounded.adjusted() if value else 0
    mark = "-" if exponent < 0 else sign.strip("-")
    mantissa = f"{rounded.scaleb(-exponent):.{len(decimals)}f}"
    return f"{mantissa}{letter}{mark}{abs(exponent):0{len(exponent_digits)}}"
