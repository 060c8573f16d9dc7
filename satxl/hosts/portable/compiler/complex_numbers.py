"""A complex number as two symbols, for the models that draw with them in the plane."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.structures import Traced


@dataclass
class Complex(Traced):
    real: Any
    imag: Any


def is_complex(value: Any) -> bool:
    return isinstance(value, Complex | complex) or (isinstance(value, np.ndarray) and value.dtype.kind == "c")


def _parts(value: Any) -> tuple[Any, Any]:
    return (value.real, value.imag) if is_complex(value) else (value, 0)


def applied(call: Callable[..., Any], function: Any, *arguments: Any) -> Any:
    """One of numpy's functions, given the `call` that works on real values."""
    if function in (np.atleast_1d, operator.neg, operator.getitem):
        return Complex(*(call(function, part, *arguments[1:]) for part in _parts(arguments[0])))
    if function in (len, np.abs):
        return call(len, arguments[0].real) if function is len else call(np.hypot, *_parts(arguments[0]))
    if len(arguments) == 2:
        (a, b), (c, d) = map(_parts, arguments)

        def times(first: Any, second: Any) -> Any:
            return 0 if _is_nothing(first) or _is_nothing(second) else call(operator.mul, first, second)

        if function is operator.mul and _is_nothing(a) and _is_nothing(b):  # which only lends its shape
            return Complex(call(function, 0, c), call(function, 0, d))
        if function in (operator.add, operator.sub, np.append):
            return Complex(call(function, a, c), call(function, b, d))
        if function is operator.mul:
            return Complex(times(a, c) - times(b, d), times(a, d) + times(b, c))
        if function is operator.truediv and _is_nothing(d):
            return Complex(a / c, b / c)
        if function is operator.truediv:
            size = c * c + d * d
            return Complex((times(a, c) + times(b, d)) / size, (times(b, c) - times(a, d)) / size)
        if function is operator.ne:
            return (a != c) | (b != d)
    raise UntraceableError(f"It gives a complex number to {getattr(function, '__name__', function)}.")


def _is_nothing(part: Any) -> bool:
    return isinstance(part, int | float) and part == 0
