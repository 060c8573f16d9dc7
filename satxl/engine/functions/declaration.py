"""How one of Excel's functions is declared to the engine.

A signature has a letter for each argument, in upper case if it is required. Those after a bar repeat.

    n  a number     i  its whole part     s  text     b  a truth value
    v  any value    e  any value, errors too
    r  a range, array or value, taken whole      a  the same, worked out as an array in any formula
    l  a range to look things up in

An array given for one of the first six makes the function run for each of its elements.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, cycle, islice
from typing import Any, TypeVar

from satxl.engine.values import (
    DIV0,
    NUM,
    SMALLEST,
    FailedError,
    UnevaluableError,
    each,
    first,
    number,
    sound,
    text,
    truth,
    wrong,
)

_COERCIONS: dict[str, Callable[[Any], Any]] = {
    "n": number,
    "i": lambda x: float(int(number(x))),
    "s": text,
    "b": truth,
    "v": sound,
}
_NO_TRUTHS = wrong("Its function does not take TRUE or FALSE.").failure
_Compute = TypeVar("_Compute", bound=Callable[..., Any])
WHOLE = "ral"
SKIPPED = object()  # an omitted argument, for the functions that tell it from a blank
# These came from the Analysis ToolPak, and still take neither TRUE nor a range where they want one value.
_TOOLPAK = re.compile(
    r"BESSEL.|(BIN|DEC|HEX)2...|COMPLEX|IM.+|CONVERT|DELTA|GESTEP|ERFC?|ISEVEN|ISODD|MROUND|QUOTIENT|GCD|LCM"
    r"|EDATE|EOMONTH|WEEKNUM|YEARFRAC|NETWORKDAYS|WORKDAY"
)


@dataclass(frozen=True)
class Builtin:
    signature: str
    compute: Callable[..., Any]
    sees_omissions: bool = False  # of optional arguments
    toolpak: bool = False

    @cached_property
    def _kinds(self) -> dict[int, str | None]:
        return {}

    @cached_property
    def required(self) -> int:
        return sum(map(str.isupper, self.signature))

    def kinds(self, count: int) -> str | None:
        """The letter of each of so many arguments; None if they are too few or too many."""
        if count not in self._kinds:
            fixed, _, repeated = self.signature.lower().partition("|")
            letters = "".join(islice(chain(fixed, cycle(repeated)), count))
            fits = self.required <= count == len(letters)
            self._kinds[count] = letters if fits else None
        return self._kinds[count]

    def apply_each(self, kinds: str, arguments: list[Any], spread: list[int]) -> Any:
        """The results for each element of the arrays at the places `spread`."""
        compute, given = self.compute, list(arguments)

        def element(*values: Any) -> Any:
            for place, value in zip(spread, values, strict=True):
                given[place] = value
            return first(self.apply(kinds, given))

        def of_one(value: Any) -> Any:
            """The short way for LOG10, ISNUMBER and the like, when nothing goes wrong."""
            if kinds == "e" or type(value) is float:
                try:
                    result = compute(value)
                except (ArithmeticError, ValueError, FailedError):
                    return element(value)
                if type(result) is bool or (type(result) is float and SMALLEST <= abs(result) < math.inf):
                    return result
            return element(value)

        return each(of_one if kinds in ("n", "e") else element, [arguments[place] for place in spread])

    def apply(self, kinds: str, arguments: Any) -> Any:
        """One result, with Python's ways of failing turned into Excel's."""
        if self.toolpak:
            arguments = [_NO_TRUTHS if type(value) is bool else value for value in arguments]
        try:
            result = self.compute(
                *[
                    _COERCIONS[kind](value) if kind in _COERCIONS and value is not SKIPPED else value
                    for kind, value in zip(kinds, arguments, strict=True)
                ]
            )
            result = float(result) if type(result) is int else result
        except FailedError as error:
            return error.failure
        except ZeroDivisionError:
            return DIV0
        except (ArithmeticError, ValueError):
            return NUM
        if type(result) is not float:
            return result
        return NUM if result - result != 0 else result if abs(result) >= SMALLEST else 0.0


BUILTINS: dict[str, Builtin] = {}


def builtin(name: str, signature: str, sees_omissions: bool = False) -> Callable[[_Compute], _Compute]:
    def register(compute: _Compute) -> _Compute:
        BUILTINS[name] = Builtin(signature, compute, sees_omissions, bool(_TOOLPAK.fullmatch(name)))
        return compute

    return register


def unheld(name: str, form: str = "with these arguments") -> UnevaluableError:
    """For a form of a function that was never held against Excel's own values."""
    return UnevaluableError(f"satxl does not calculate {name} {form}.")
