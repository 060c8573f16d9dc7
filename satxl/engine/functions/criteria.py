"""COUNTIF, SUMIF and their kin: totals of the cells that meet criteria such as ">10" and "Ku*"."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from satxl.engine.functions.declaration import BUILTINS, builtin
from satxl.engine.functions.lookups import wildcards
from satxl.engine.operators import OPERATORS
from satxl.engine.values import (
    FailedError,
    Failure,
    Grid,
    UnevaluableError,
    grid,
    number,
    sound,
    wrong,
)

_Test = Callable[[Any], bool]
_RESHAPES = re.compile("SORTBY|[HV]STACK|TO(ROW|COL)|(WRAP|CHOOSE)(ROWS|COLS)|TAKE|DROP")
_CRITERION = re.compile(r"(<>|<=|>=|<|>|=|)(.*)", re.S)


def counts_blanks(name: str, arguments: list[Any]) -> bool:
    """Whether the empty end of a whole column adds to a function's result."""
    if name not in ("COUNTIF", "COUNTIFS"):
        return name in ("COUNTBLANK", "UNIQUE", "SORT", "LINEST", "TREND") or bool(_RESHAPES.fullmatch(name))
    return all(any(_test(criterion)(None) for criterion in grid(given).flat) for given in arguments[1::2])


def _test(criterion: Any) -> _Test:
    if not isinstance(criterion, str):
        return _equal_to(0.0 if criterion is None else criterion)
    operator, written = _CRITERION.findall(criterion)[0]
    wanted = _typed(written)
    if operator in ("", "=", "<>"):
        equal: _Test = _equal_to(wanted) if written else lambda x: x is None or (not operator and x == "")
        if operator == "<>" and type(wanted) is float:  # here Excel does not take "5" for 5
            return lambda x: not (type(x) is float and equal(x))
        return (lambda x: not equal(x)) if operator == "<>" else equal
    compare = OPERATORS[operator]
    return lambda x: bool(written) and type(x) is type(wanted) and compare(x, wanted) is True


def _typed(written: str) -> Any:
    if written.upper() in ("TRUE", "FALSE"):
        return written.upper() == "TRUE"
    if re.fullmatch(r"#(N/A|[A-Z/0]+[!?])", written.upper()):
        return Failure(written.upper())
    try:
        return number(written)
    except FailedError:
        return written


def _equal_to(wanted: Any) -> _Test:
    if isinstance(wanted, str):
        pattern = wildcards(wanted.lower())
        return lambda x: type(x) is str and pattern.fullmatch(x.lower()) is not None
    if type(wanted) is Failure:
        return lambda x: type(x) is Failure and x.text == wanted.text
    return lambda x: (
        OPERATORS["="](_typed(x) if type(x) is str and x[-1:].isdigit() else x, wanted) is True
        and x is not None
    )


def _meeting(pairs: tuple[Any, ...], shape: tuple[int, ...]) -> Any:
    if len(pairs) % 2:
        raise UnevaluableError("A range has no criterion after it.")
    met = np.ones(shape, bool)
    for cells, criterion in zip(map(_range, pairs[::2]), pairs[1::2], strict=True):
        if cells.shape != shape:
            raise wrong("The ranges that it tests differ in size.")
        met[met] = list(map(_test(criterion), cells[met].tolist()))
    return met


def _range(argument: Any) -> Grid:
    return grid(sound(argument))


@builtin("COUNTIF", "RE")
@builtin("COUNTIFS", "RE|re")
def _count(*pairs: Any) -> int:
    return int(_meeting(pairs, _range(pairs[0]).shape).sum())


def _total(name: str, cells: Any, *pairs: Any) -> Any:
    cells = _range(cells)
    return BUILTINS[name].compute(cells[_meeting(pairs, cells.shape)])


def _total_of_one(name: str, tested: Any, criterion: Any, cells: Any = None) -> Any:
    if cells is not None and _range(cells).shape != _range(tested).shape:
        raise UnevaluableError(f"The ranges of {name}IF differ in size. Give them one size.")
    return _total(name, tested if cells is None else cells, tested, criterion)


for _name in ("SUM", "AVERAGE", "MIN", "MAX"):
    builtin(f"{_name}IFS", "RRE|re")(partial(_total, _name))
for _name in ("SUM", "AVERAGE"):
    builtin(f"{_name}IF", "REr")(partial(_total_of_one, _name))
