"""CONVERT, with Excel's units and its values for them."""

import re
from functools import lru_cache
from typing import Any

from satxl.engine.functions.declaration import builtin
from satxl.engine.values import Failure

_INCH, _FOOT, _MILE, _POUND, _GALLON = 0.0254, 0.3048, 1609.344, 453.59237, 231 * 0.0254**3
_LIGHT_YEAR = 9_460_730_472_580_800
_POUND_FORCE = _POUND * 9.80665e-3
_HORSEPOWER = 550 * _FOOT * _POUND_FORCE

# By quantity, each unit's names and size. A star marks those that take a prefix.
_LENGTHS = {"m*": 1, "ang*": 1e-10, "in": _INCH, "ft": _FOOT, "yd": 3 * _FOOT}
_LENGTHS |= {"mi": _MILE, "Nmi": 1852, "Pica Picapt": _INCH / 72}
_QUANTITIES: dict[str, dict[str, float]] = {
    "length": _LENGTHS
    | {
        "ly*": _LIGHT_YEAR,
        "parsec* pc*": 3.085677581281553e16,
        "ell": 45 * _INCH,
        "pica": _INCH / 6,
        "survey_mi": 6_336_000 / 3937,
    },
    "area": {
        "ar*": 100,
        "ha": 1e4,
        "Morgen": 2500,
        "uk_acre": _MILE**2 / 640,
        "us_acre": (6_336_000 / 3937) ** 2 / 640,
    },
    "volume": {
        "l* L* lt*": 1e-3,
        "gal": _GALLON,
        "qt": _GALLON / 4,
        "pt us_pt": _GALLON / 8,
        "cup": _GALLON / 16,
    }
    | {"oz": _GALLON / 128, "tbs": _GALLON / 256, "tsp": _GALLON / 768, "tspm": 5e-6, "barrel": 42 * _GALLON}
    | {"uk_gal": 4.54609e-3, "uk_qt": 4.54609e-3 / 4, "uk_pt*": 4.54609e-3 / 8, "bushel": 2150.42 * _INCH**3}
    | {"GRT regton": 100 * _FOOT**3, "MTON": 40 * _FOOT**3},
    "mass": {"g*": 1, "u*": 1.660538782e-24, "lbm": _POUND, "ozm": _POUND / 16, "grain": _POUND / 7000}
    | {
        "sg": 1000 * _POUND_FORCE / _FOOT,
        "stone": 14 * _POUND,
        "cwt shweight": 100 * _POUND,
        "ton": 2000 * _POUND,
    }
    | {"uk_cwt lcwt hweight": 112 * _POUND, "uk_ton LTON brton": 2240 * _POUND},
    "time": {"s* sec*": 1, "mn min": 60, "hr": 3600, "d day": 86_400, "yr": 365.25 * 86_400},
    "speed": {
        "m/s* m/sec*": 1,
        "m/h* m/hr*": 1 / 3600,
        "mph*": _MILE / 3600,
        "kn": 1852 / 3600,
        "admkn": 6080 * _FOOT / 3600,
    },
    "force": {"N*": 1, "dyn* dy*": 1e-5, "lbf": _POUND_FORCE, "pond*": 9.80665e-3},
    "pressure": {
        "Pa* p*": 1,
        "atm* at*": 101_325,
        "mmHg*": 133.322,
        "Torr": 101_325 / 760,
        "psi": _POUND_FORCE / _INCH**2,
    },
    "energy": {"J*": 1, "e*": 1e-7, "c*": 4.184, "cal*": 4.1868, "eV* ev*": 1.602176487e-19, "Wh* wh*": 3600}
    | {"HPh hh": 3600 * _HORSEPOWER, "flb": _FOOT * _POUND_FORCE, "BTU btu": 1055.05585262},
    "power": {"W* w*": 1, "HP h": _HORSEPOWER, "PS": 735.49875},
    "flux density": {"T*": 1, "ga*": 1e-4},
    "temperature": {"K* kel* C cel": 1, "F fah Rank": 5 / 9, "Reau": 1.25},
    "information": {"bit*": 1, "byte*": 8},
}
_ZEROS_K = {"C": 273.15, "cel": 273.15, "Reau": 273.15, "F": 459.67 * 5 / 9, "fah": 459.67 * 5 / 9}
_PREFIXES = {"": 1.0, "h": 100.0, "da": 10.0, "e": 10.0, "d": 0.1, "c": 0.01}
_PREFIXES |= {letter: float(f"1e{3 * n}") for n, letter in enumerate("kMGTPEZY", 1)}
_PREFIXES |= {letter: float(f"1e-{3 * n}") for n, letter in enumerate("munpfazy", 1)}
_BINARY_PREFIXES = {f"{letter}i": 1024.0**n for n, letter in enumerate("kMGTPEZY", 1)}


@lru_cache(maxsize=256)
def _readings(written: str) -> dict[str, float]:
    """Its size in each quantity that it can be a unit of: "pc" is a parsec, or a picocalorie."""
    found: dict[str, float] = {}
    raised = re.fullmatch(r"(.+?)\^?([23])", written)
    name, power = (raised[1], int(raised[2])) if raised else (written, 1)
    quantities = {("area", "volume")[power - 2]: _LENGTHS | {"ly": _LIGHT_YEAR}} if raised else _QUANTITIES
    for prefix, factor in (_PREFIXES | _BINARY_PREFIXES).items():
        if name.startswith(prefix):
            spellings = {f"{name.removeprefix(prefix)}*", "" if prefix else name}
            for quantity, units in quantities.items():
                size = next((size for names, size in units.items() if spellings & {*names.split()}), None)
                if size and (prefix in _PREFIXES or quantity == "information"):
                    found.setdefault(quantity, (factor * size) ** power)
    return found


@builtin("CONVERT", "NSS")
def _convert(value: float, source: str, target: str) -> Any:
    old, new = _readings(source), _readings(target)
    quantity = next((quantity for quantity in old if quantity in new), None)
    if not quantity or "*" in source + target:
        return Failure("#N/A", f'CONVERT cannot turn "{source}" into "{target}".')
    return (value * old[quantity] + (_ZEROS_K.get(source, 0) - _ZEROS_K.get(target, 0))) / new[quantity]
