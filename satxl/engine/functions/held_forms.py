"""The functions that formualizer lends us, each with the forms of its arguments that were held against Excel.

Any other form is not calculated. Before a form is added, `benchmarks/saved_by_excel.py` must show it right.
Errors, blanks and text are dealt with here first, as formualizer reads many of them as 0.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from satxl.engine.functions.declaration import SKIPPED, builtin, unheld
from satxl.engine.functions.from_formualizer import borrow
from satxl.engine.functions.ranges import cells_of, numbers_in
from satxl.engine.values import DIV0, LAST_DAY, NUM, FailedError, Failure, grid, sound, wrong

DATE_FUNCTIONS = {"DATE", "TIME"}  # and those that are lent below
_SEARCHES = ("IRR", "RATE")
_WORST_CONDITION = 1e6  # beyond it, the rounding of a fit shows in its ninth digit
MARCH_1900 = 61  # before it, Excel's calendar is not the real one
_TIME = r"([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?|(0?[1-9]|1[0-2]):[0-5]\d(:[0-5]\d)? [AP]M"
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_YEAR = r"(?!1900)(19|[2-9]\d)\d\d"
_DATE = rf"{_YEAR}[-/]\d\d?[-/]\d\d?|\d\d?[- ]({_MONTH})[- ]{_YEAR}"  # the same in every region


def _lend(
    names: str,
    signature: str,
    held: Callable[..., Any],
    defaults: tuple[Any, ...] = (),
    prepare: Callable[..., Any] = lambda *arguments: arguments,
) -> None:
    """`prepare` gives the arguments to pass on, or raises Excel's error. `held` must accept them.

    `defaults` are those of the optional arguments, where a skipped one was held too.
    """
    required = sum(map(str.isupper, signature))

    def call(name: str, *given: Any) -> Any:
        arguments = [*given, *[SKIPPED] * (required + len(defaults) - len(given))]
        for place, default in enumerate(defaults, required):
            arguments[place] = default if arguments[place] is SKIPPED else arguments[place]
        if any(argument is SKIPPED for argument in arguments):
            raise unheld(name, "with a skipped argument")
        if not held(*(ready := prepare(*arguments))):
            raise unheld(name)
        result = borrow(name, *ready)
        if name in _SEARCHES and type(result) is Failure:
            raise unheld(name, "where its search finds no rate")  # Excel's might
        return result

    for name in names.split():
        builtin(name, signature, sees_omissions=True)(partial(call, name))


def _lend_dates(names: str, *form: Any) -> None:
    DATE_FUNCTIONS.update(names.split())
    _lend(names, *form)


def _any_numbers(*numbers: float) -> bool:
    """Of the sizes that a workbook holds in earnest."""
    return all(abs(number) < 1e15 for number in numbers)


def _days(*days: float) -> bool:
    return all(MARCH_1900 <= day <= LAST_DAY and _one_day(day) for day in days)


def _one_day(day: float, kind: float = 1) -> bool:
    """Not in the last half second, which Excel may count to the next day."""
    return day % 1 < 1 - 0.5 / 86_400


def _on_the_calendar(*days: float) -> tuple[float, ...]:
    if not all(0 <= day < LAST_DAY + 1 for day in days):
        raise FailedError(NUM)
    return days


def _first_on_the_calendar(day: float, *others: Any) -> tuple[Any, ...]:
    return *_on_the_calendar(day), *others


def _workdays(start: float, other: float, holidays: Any = 0.0) -> bool:
    return _days(start, other) and all(type(x) is float or x is None for x in cells_of(holidays))


def _matches(pattern: str) -> Callable[[str], Any]:
    return re.compile(pattern, re.I | re.A).fullmatch


def _sample(empty: Failure, *arguments: Any) -> tuple[Any, ...]:
    if not len(numbers := numbers_in(*arguments)):
        raise FailedError(empty)
    return (grid([numbers.tolist()]),)


def _sample_and_place(cells: Any, place: float) -> tuple[Any, ...]:
    return *_sample(NUM, cells), place


def _pairs(*arguments: Any) -> tuple[Any, ...]:
    """The last two are lists. Only the places where both hold a number count."""
    *others, ys, xs = (sound(argument) for argument in arguments)
    if grid(ys).size != grid(xs).size:
        raise FailedError(Failure("#N/A", "Its two ranges differ in size."))
    pairs = [(sound(y), sound(x)) for y, x in zip(cells_of(ys), cells_of(xs), strict=True)]
    if len(pairs) == 1 and {*map(type, pairs[0])} != {float}:
        raise unheld("a regression", "of a single value that is not a number")
    if len(pairs := [pair for pair in pairs if {*map(type, pair)} == {float}]) < 2:
        raise FailedError(DIV0)
    return *others, *(grid([list(side)]) for side in zip(*pairs, strict=True))


def _varied(*lists: Any) -> bool:
    """formualizer sees that a list is constant only if its mean is exact."""
    return all(len(set(cells.flat)) > 1 or cells[0, 0] % 1 == 0 for cells in lists)


def _fit(ys: Any, xs: Any, *others: Any) -> tuple[Any, ...]:
    ys = grid(sound(ys))
    xs = np.arange(1.0, ys.size + 1).reshape(ys.shape).astype(object) if xs is None else grid(sound(xs))
    others = tuple(xs if x is None else x if type(x) is bool else grid(sound(x)) for x in others)
    if any(type(cell) is not float for cell in cells_of(ys, xs, *(x for x in others if type(x) is not bool))):
        raise wrong("A cell of its data does not hold a number.")
    return ys, xs, *others


def _determined(ys: Any, xs: Any, constant: bool) -> bool:
    """Whether there are more points than unknowns, and no variable is nearly a mix of the others."""
    if ys.shape == xs.shape:
        ys, xs = ys.reshape(-1, 1), xs.reshape(-1, 1)
    elif len(ys) == 1:
        ys, xs = ys.T, xs.T
    if ys.shape != (len(xs), 1) or len(xs) < xs.shape[1] + constant:
        return False
    terms = xs.astype(float) - constant * xs.astype(float).mean(axis=0)
    sizes = np.abs(terms).max(axis=0)
    return bool(sizes.all() and np.linalg.cond(terms / sizes) < _WORST_CONDITION)


def _linest(ys: Any, xs: Any, constant: bool, statistics: bool) -> bool:
    spare = ys.size - xs.size // ys.size - constant
    return _determined(ys, xs, constant) and (not statistics or (spare > 0 and len(set(ys.flat)) > 1))


def _trend(ys: Any, xs: Any, new: Any, constant: bool) -> bool:
    alike = ys.shape == xs.shape or new.shape[len(ys) > 1] == xs.shape[len(ys) > 1]
    return _determined(ys, xs, constant) and alike


def _annuity(rate: float, periods: float, *amounts: float) -> bool:
    """Near a rate of 0 formualizer loses digits."""
    return (rate == 0 or (rate > -1 and abs(rate) > 1e-6)) and _any_numbers(periods, *amounts)


def _one_return(flows: Any, guess: float) -> bool:
    """With one change of sign there is one answer. With more, it depends on how Excel searches."""
    signs = np.sign([flow for flow in flows.flat if flow])
    return np.count_nonzero(np.diff(signs)) == 1 and -1 < guess <= 1


def _instance(whole: str, old: str, new: str, *which: float) -> tuple[Any, ...]:
    if min(which, default=1) < 1:
        raise wrong("SUBSTITUTE counts from 1.")
    return whole, old, new, *which


def _digits(number: float, *places: float) -> tuple[float, ...]:
    """A negative number always has ten."""
    return (number,) if number < 0 and all(1 <= count <= 10 for count in places) else (number, *places)


_lend_dates("NOW TODAY", "", lambda: True)
_lend_dates("DAY MONTH YEAR", "N", lambda day: int(day) != 60 and _one_day(day), (), _on_the_calendar)
_lend_dates("HOUR MINUTE SECOND", "N", _any_numbers, (), _on_the_calendar)
_lend_dates("ISOWEEKNUM", "N", _days, (), _on_the_calendar)
_lend_dates("DAYS", "II", _any_numbers, (), _on_the_calendar)
_lend_dates(
    "EDATE EOMONTH", "II", lambda day, months: _days(day, day + 31 * months), (), _first_on_the_calendar
)
_lend_dates("WEEKDAY", "Ni", _one_day, (), _first_on_the_calendar)
_lend_dates("WEEKNUM", "Ni", lambda day, kind=1: _days(day), (), _first_on_the_calendar)
_lend_dates("YEARFRAC", "IIi", lambda start, end, _: _days(start, end), (0.0,), _first_on_the_calendar)
# No workbook had NETWORKDAYS. It is held against numpy's business days instead.
_lend_dates("NETWORKDAYS", "IIr", _workdays)
_lend_dates("WORKDAY", "IIr", lambda day, count, *holidays: _workdays(day, day + 2 * count, *holidays))
_lend_dates("DATEVALUE", "S", _matches(_DATE))
_lend_dates("TIMEVALUE", "S", _matches(_TIME))

_lend("EVEN ODD FACT ACOT", "N", _any_numbers)
_lend("ERF GESTEP", "Nn", _any_numbers)
_lend("COMBIN PERMUT QUOTIENT BITAND BITOR BITXOR", "NN", _any_numbers)
# Excel's BESSELJ is an approximation and this one is not. It stays, for the patterns of antennas.
_lend("BESSELJ", "NI", lambda x, order: abs(x) < 1e8 and order <= 100)
_lend("BESSELI BESSELK", "NI", lambda x, order: order <= 1 or (abs(x) <= 50 and order <= 100))
_lend("DEC2BIN DEC2HEX", "Ii", _any_numbers, (), _digits)
_lend("BIN2DEC HEX2DEC", "S", str.isascii)
_lend("NORM.INV NORMINV LOGNORM.INV SLN", "NNN", _any_numbers)
_lend(
    "BINOM.INV", "INN", lambda trials, p, level: trials <= 10_000 and p not in (0, 1) and level not in (0, 1)
)
_lend("CHISQ.DIST", "NIB", lambda x, degrees, summed: (x or summed) and degrees <= 1000)
_lend("NORM.DIST NORMDIST LOGNORM.DIST", "NNNB", _any_numbers)
_lend("GAMMA.DIST", "NNNB", lambda x, shape, _, summed: (x or summed) and shape <= 1000)
_lend("PMT PV FV NPER", "NNNnn", _annuity, (0.0, 0.0))
_lend("RATE", "NNNnnn", lambda *amounts: _any_numbers(*amounts) and -1 < amounts[-1] <= 1, (0.0, 0.0, 0.1))
_lend("IRR", "Rn", _one_return, (0.1,), _sample_and_place)

_lend("UNICHAR", "I", lambda code: not 0xD800 <= code < 0xE000 and code < 0xFDD0)
_lend(
    "UNICODE PROPER CLEAN",
    "S",
    lambda letters: all(letter < "\ud800" and letter not in "ßİ" for letter in letters),
)
_lend("SUBSTITUTE", "SSSi", lambda *_: True, (), _instance)

_lend("MEDIAN GEOMEAN HARMEAN AVEDEV DEVSQ", "R|r", lambda _: True, (), partial(_sample, NUM))
_lend("STDEV STDEV.S STDEV.P STDEVP VAR VAR.S VAR.P VARP", "R|r", lambda _: True, (), partial(_sample, DIV0))
_lend("LARGE SMALL", "RN", lambda _, place: place == int(place), (), _sample_and_place)
_lend("PERCENTILE PERCENTILE.INC PERCENTILE.EXC", "RN", lambda *_: True, (), _sample_and_place)
_lend("QUARTILE QUARTILE.INC", "RN", lambda _, quarter: not -1 < quarter < 0, (), _sample_and_place)
_lend("CORREL RSQ", "AA", _varied, (), _pairs)
_lend("SLOPE INTERCEPT", "AA", lambda _, xs: _varied(xs), (), _pairs)
_lend("FORECAST FORECAST.LINEAR", "NAA", lambda x, _, xs: _varied(xs), (), _pairs)
_lend("LINEST", "Aabb", _linest, (None, True, False), _fit)
_lend("TREND", "Aaab", _trend, (None, None, True), _fit)
