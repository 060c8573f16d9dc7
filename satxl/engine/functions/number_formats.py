"""TEXT and FIXED, for the ordinary formats: one number, date or time, with literal text around it."""

import re
from contextlib import suppress
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from satxl.engine.functions.declaration import SKIPPED, builtin, unheld
from satxl.engine.functions.from_formualizer import borrow
from satxl.engine.functions.held_forms import MARCH_1900
from satxl.engine.values import LAST_DAY, FailedError, UnevaluableError, number, shown_digits, text, wrong

_COLOUR = r"(?i:\[(?:black|blue|cyan|green|magenta|red|white|yellow)\])"
_LITERAL = rf"""(?:"[^"]*"|[\\_].|{_COLOUR}|[-+$(): '<>=°±µ£€¥′″])"""
_SECTION = re.compile(r"""((?:"[^"]*"|[\\_].|[^;])*);""")
_NUMBER = re.compile(
    rf"(?P<before>{_LITERAL}*)(?:(?P<general>(?i:General)|@)|(?P<whole>(?=[#0.])(?:#,##[#0]|#*0*))"
    r"(?P<point>\.(?P<decimals>0*#*))?(?:(?P<thousands>,+)|(?P<e>[Ee][+-])(?P<exponent>0+))?)?"
    rf"(?P<after>{_LITERAL}*(?P<percent>%)?{_LITERAL}*)"
)
_DATE_PART = re.compile(r'AM/PM|^\[hh?\]|y+|m+|d+|h+|s+|"[^"]*"|\\.|.', re.I | re.S)
_DATE_CODES = {
    "yy",
    "yyyy",
    "m",
    "mm",
    "mmm",
    "mmmm",
    "d",
    "dd",
    "ddd",
    "dddd",
    "h",
    "hh",
    "[h]",
    "[hh]",
    "s",
    "ss",
    "am/pm",
}
_ALL_DIGITS = Context(prec=500, rounding=ROUND_HALF_UP)


def shows_date(pattern: Any) -> bool:
    return bool(re.search("[dmy]", re.sub(_LITERAL, "", str(pattern)), re.I))


def _unknown(pattern: str) -> UnevaluableError:
    return unheld("the TEXT format", f'"{pattern}" for this value')


def _literal(written: str) -> str:
    return re.sub(rf'"([^"]*)"|\\(.)|(_.)|{_COLOUR}', lambda m: " " if m[3] else m[1] or m[2] or "", written)


def _rounded(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), context=_ALL_DIGITS)


@builtin("FIXED", "Nib", sees_omissions=True)
def _fixed(value: float, places: Any = 2, no_commas: Any = False) -> str:
    if places is SKIPPED or places < -127:
        raise unheld("FIXED")
    if places > 127:
        raise wrong("FIXED shows at most 127 decimals.")
    rounded = _rounded(shown_digits(value), int(places))
    return format(rounded, "zf" if no_commas is True else "z,f")


@builtin("TEXT", "VS")
def _text(value: Any, pattern: str) -> Any:
    sections = _SECTION.findall(f"{pattern};")
    with suppress(FailedError):
        value = text(value) if isinstance(value, bool) else number(value)
    if isinstance(value, str):
        if "@" not in pattern and len(sections) < 4:
            return value
        if len(sections) not in (1, 4) or not re.fullmatch(f"({_LITERAL}|@)*", sections[-1]):
            raise _unknown(pattern)
        return "".join(value if x == "@" else _literal(x) for x in re.findall(f"{_LITERAL}|@", sections[-1]))
    codes = {part.lower() for part in _DATE_PART.findall(pattern) if part[0] not in '-/:., "\\'}
    if codes and codes <= _DATE_CODES:
        only_time = not re.search("[dy]|mmm", " ".join(codes)) and not codes <= {"m", "mm"}
        if not (0 if only_time else MARCH_1900) <= value <= LAST_DAY:
            raise _unknown(pattern)
        return borrow("TEXT", value, pattern)
    forms = [found for section in sections[:3] if (found := _NUMBER.fullmatch(section))]
    if (
        len(forms) < len(sections[:3])
        or len(sections) > 4
        or (len(forms) > 1 and "@" in "".join(sections[:3]))
    ):
        raise _unknown(pattern)
    place = 1 if value < 0 and len(forms) > 1 else 2 if value == 0 and len(forms) > 2 else 0
    form = forms[place]
    digits = _general(abs(value), pattern) if form["general"] else _digits(abs(value), form)
    if value < 0 and not re.search("[1-9]", digits):  # only zeros are left, or no digits at all
        if (place and "-" in form["before"]) or (not place and form["whole"] is None):
            raise _unknown(pattern)
        value = 0.0
    return "-" * (value < 0 and not place) + _literal(form["before"]) + digits + _literal(form["after"])


def _general(size: float, pattern: str) -> str:
    """As many digits as fit in 11 characters."""
    if size and not 1e-4 <= size < 1e10:
        raise _unknown(pattern)
    exact = shown_digits(size)
    return f"{_rounded(exact, 9 - max(exact.adjusted(), 0)).normalize():f}"


def _digits(size: float, form: re.Match[str]) -> str:
    whole, decimals, power = form["whole"], form["decimals"] or "", ""
    if whole is None:
        return ""
    exact = shown_digits(size).scaleb(2 * bool(form["percent"]) - 3 * len(form["thousands"] or ""))
    if form["e"]:
        if whole not in ("0", "##0") or form["percent"] or (whole != "0" and not size):
            raise _unknown(form.string)
        exponent = exact.adjusted() // len(whole) * len(whole) if size else 0
        exponent += len(whole) * (_rounded(exact.scaleb(-exponent), len(decimals)) >= 10 ** len(whole))
        exact, sign = exact.scaleb(-exponent), "-" if exponent < 0 else form["e"][1].strip("-")
        power = f"{form['e'][0]}{sign}{abs(exponent):0{len(form['exponent'])}}"
    units, _, fraction = f"{_rounded(exact, len(decimals)):f}".partition(".")
    units = units.lstrip("0").zfill(whole.count("0"))
    if "," in whole:
        units = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", units)
    return units + "." * bool(form["point"]) + fraction.rstrip("0").ljust(decimals.count("0"), "0") + power
