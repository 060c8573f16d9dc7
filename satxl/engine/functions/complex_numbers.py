"""Excel's complex numbers, which are text such as "3+4i" with 15 digits to each part."""

import cmath
import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from satxl.engine.functions.declaration import builtin, unheld
from satxl.engine.functions.ranges import cells_of
from satxl.engine.values import DIV0, NUM, FailedError, Failure, text, wrong

_PART = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_COMPLEX = re.compile(rf"[+-]?(?:{_PART}|(?:{_PART}[+-])?(?:{_PART})?[ij])|", re.A)


def _read(written: str) -> complex:
    if not _COMPLEX.fullmatch(written):
        if _COMPLEX.fullmatch(written.replace(" ", "").replace(",", ".")):
            raise unheld("a complex number", "with a space or a comma in it")
        raise FailedError(Failure("#NUM!", f'"{written[:40]}" is not a complex number.'))
    return complex(written.replace("i", "j") or "0")


def _written(value: complex, unit: str) -> Any:
    if not cmath.isfinite(value):
        return NUM
    if not value.imag:
        return text(value.real)
    size = text(abs(value.imag))
    sign = "-" if value.imag < 0 else "+" if value.real else ""
    return f"{text(value.real) if value.real else ''}{sign}{'' if size == '1' else size}{unit}"


@builtin("COMPLEX", "NNs")
def _complex(real: float, imaginary: float, unit: str = "") -> Any:
    if unit not in ("", "i", "j"):
        raise wrong('The suffix of a complex number is "i" or "j".')
    return _written(complex(real, imaginary), unit or "i")


def _apply(compute: Callable[..., Any], mixed_units: Failure, *arguments: Any) -> Any:
    cells = list(cells_of(*arguments))
    if any(type(cell) is bool for cell in cells):
        raise unheld("a sum or product of complex numbers", "with TRUE or FALSE among them")
    values = [_read(text(cell)) for cell in cells]
    if len(units := {text(cell)[-1:] for cell in cells} & {"i", "j"}) > 1:
        return mixed_units
    result = compute(*values)
    return _written(result, min(units, default="i")) if isinstance(result, complex) else result


def _root(value: complex) -> complex:
    """By size and angle, as Excel does: its root of -1 has a real part of 6E-17."""
    return cmath.rect(math.sqrt(abs(value)), cmath.phase(value) / 2)


_FUNCTIONS: dict[str, tuple[str, Callable[..., Any]]] = {
    "IMABS": ("S", abs),
    "IMREAL": ("S", lambda z: z.real),
    "IMAGINARY": ("S", lambda z: z.imag),
    "IMARGUMENT": ("S", lambda z: cmath.phase(z) if z else DIV0),
    "IMCONJUGATE": ("S", complex.conjugate),
    "IMEXP": ("S", cmath.exp),
    "IMSQRT": ("S", _root),
    "IMSUB": ("SS", lambda a, b: a - b),
    "IMDIV": ("SS", lambda a, b: a / b if b else NUM),
    "IMSUM": ("R|r", lambda *values: sum(values)),
    "IMPRODUCT": ("R|r", lambda *values: math.prod(values)),
}
for _name, (_signature, _compute) in _FUNCTIONS.items():
    _error = "#NUM!" if _signature == "SS" else "#VALUE!"
    builtin(_name, _signature)(partial(_apply, _compute, Failure(_error, 'It mixes "i" and "j".')))
