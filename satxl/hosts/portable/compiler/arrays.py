"""What numpy's and SciPy's functions are in a sheet."""

import functools
import math
import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import ndimage, special

from satxl.hosts.portable.compiler import flow, loops, recipes, shapes
from satxl.hosts.portable.compiler.calls import call, stands_in_for
from satxl.hosts.portable.compiler.graph import ENDLESS, UntraceableError, variable
from satxl.hosts.portable.compiler.operations import unrolled
from satxl.hosts.portable.compiler.structures import is_known
from satxl.hosts.portable.compiler.symbols import (
    TRUTH,
    Symbol,
    aligned,
    common_kind,
    counted,
    each,
    excel,
    joined,
    lift,
)

_LONG_GRID = 500


def _lifted(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *values: function(*map(lift, values))


def _one_by_one(recipe: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *values: loops.mapped(functools.partial(call, recipe), *values)


def _single(name: str) -> Callable[..., Any]:
    """One of Excel's functions that some programs give only single values."""
    return lambda *values: loops.mapped(functools.partial(excel, name), *values)


def _array(value: Any, dtype: Any = None) -> Any:
    if isinstance(value, loops.Listed):
        if value.kept is not None:
            raise UntraceableError("It makes an array of a filtered list.")
        return value.values()
    return shapes.stack(value) if isinstance(value, list | tuple) else lift(value)


def _where(test: Any, then: Any, otherwise: Any) -> Any:
    shape = aligned(test, then, otherwise)[0]
    test, then, otherwise = lift(test), lift(then), lift(otherwise)
    if test.axes:
        return each("IF", test, then, otherwise, kind=common_kind({then.kind, otherwise.kind}))
    sides = shapes.broadcast_arrays(then, otherwise)
    return replace(lift(flow.merge(flow.truth(replace(test, shape=())), *sides)), shape=shape)


def _extreme(name: str, sign: int) -> Callable[..., Any]:
    def extreme(first: Any, second: Any) -> Symbol:
        first, second = counted(first), second if isinstance(second, int | float) else counted(second)
        if not (first.axes or lift(second).axes):
            return each(name, first, second)
        # By the sign, since a comparison rounds to 15 digits, which some programs do slowly.
        return each("IF", each("SIGN", first - second) + sign, first, second)

    return extreme


_minimum, _maximum = _extreme("MIN", -1), _extreme("MAX", 1)


def _reduced(name: str, value: Any, axis: Any = None, keepdims: bool = False) -> Symbol:
    value = counted(_array(value))
    rank = len(value.shape)
    axes = (
        range(rank) if axis is None else [own % rank for own in (axis if isinstance(axis, tuple) else [axis])]
    )
    shape = tuple(
        1 if own in axes else length for own, length in enumerate(value.shape) if keepdims or own not in axes
    )
    long = [own for own in value.axes if own in axes]
    if len(long) == len(value.axes) or not long:
        return excel(name, value, shape=shape) if long else replace(value, shape=shape)
    line = Symbol(variable("line"))
    found = excel(
        "BYCOL" if long == value.axes[:1] else "BYROW", value, loops.lambda_of(excel(name, line), line)
    )
    return excel("TOROW", found, shape=shape)


_sum, _max, _min = (functools.partial(_reduced, name) for name in ("SUM", "MAX", "MIN"))


def _product(left: Any, right: Any) -> Symbol:
    left, right = counted(left), counted(right)
    if len(right.shape) == 1:
        return _sum(left * right, -1)
    if len(right.axes) < 2 or len(left.shape) - 1 not in left.axes:
        return _sum(shapes.item(left, (..., None)) * right, -2)
    return excel("MMULT", left, right, shape=(*left.shape[:-1], right.shape[-1]))


def _row(given: Any, axis: int = -1) -> Symbol:
    value = lift(given)
    if value.axes not in ([], [axis % max(len(value.shape), 1)]):
        raise UntraceableError("It works along one axis of a matrix.")
    return value


def _sort(value: Any, axis: int = -1) -> Symbol:
    value = _row(value, axis)
    return excel("SORT", value, 1, 1, True, shape=value.shape) if value.axes else value


def _argsort(value: Any, kind: str = "stable") -> Symbol:
    return shapes.sorted_by(shapes.sequence(shapes.length(_row(value))), value)


def _unique(value: Any, return_index: bool = False) -> Any:
    flat = shapes.ravel(value)
    found = _sort(excel("UNIQUE", flat, True, shape=(None,))) if flat.axes else flat
    return (found, loops.mapped(lambda one: excel("XMATCH", one, flat) - 1, found)) if return_index else found


def _place_of(name: str, value: Any, axis: int | None = None) -> Any:
    if axis is not None and lift(value).axes != [axis]:
        raise UntraceableError("It looks for a place along one axis of a matrix.")
    flat = counted(shapes.ravel(value))
    if not flat.axes:
        return 0
    # By the sign, since the look-up would take two values that are nearly equal for one.
    place = excel("XMATCH", 0, each("SIGN", flat - excel(name, flat))) - 1
    return replace(place, shape=() if axis is None else (1,) * (len(lift(value).shape) - 1))


def _least_in_rows(value: Any, axis: int | None = None) -> Any:
    value = lift(value)
    if axis != 1 or len(value.axes) < 2:
        return _place_of("MIN", value, axis)
    line = Symbol(variable("line"), (None,))
    return excel(
        "TOROW", excel("BYROW", value, loops.lambda_of(_place_of("MIN", line), line)), shape=value.shape[:1]
    )


def _median(value: Any) -> Symbol:
    rising = _sort(value)
    middle = (shapes.length(rising) - 1) / 2
    return (shapes.item(rising, call(np.floor, middle)) + shapes.item(rising, call(np.ceil, middle))) / 2


def _is_in(value: Any, others: Any) -> Symbol:
    return loops.mapped(lambda one: excel("ISNUMBER", excel("XMATCH", one, others), kind=TRUTH), value)


def _running(name: str, value: Any, axis: int = 0) -> Symbol:
    value = counted(_row(value, axis))
    before, own = Symbol(variable("before")), Symbol(variable("each"))
    step = loops.lambda_of(excel(name, before, own), before, own)
    return (
        excel("SCAN", {"SUM": 0, "MAX": -np.inf}[name], value, step, shape=value.shape)
        if value.axes
        else value
    )


def _diff(value: Any, axis: int = -1) -> Symbol:
    before = (slice(None),) * (axis % len(lift(value).shape))
    return shapes.item(value, (*before, slice(1, None))) - shapes.item(value, (*before, slice(None, -1)))


def _arange(*bounds: Any) -> Symbol:
    if len(bounds) == 1:
        return shapes.sequence(bounds[0])
    start, stop, step = (*bounds, 1)[:3]
    return shapes.sequence(call(np.ceil, (stop - start) / step), start, step)


@stands_in_for(np.linspace, always=True)
def _linspace(start: Any, stop: Any, count: int) -> Any:
    """A long one is left to the sheet, with all that follows from it, or its tables would fill the file."""
    if is_known((start, stop, count)) and count < _LONG_GRID:
        return np.linspace(start, stop, count)
    return shapes.sequence(count, start, call(operator.sub, stop, start) / (count - 1))


def _arctan2(y: Any, x: Any) -> Symbol:
    return _where((x == 0) & (y == 0), 0.0, _single("ATAN2")(x, y))  # type: ignore[no-any-return]


def _rounded(value: Any, decimals: int = 0) -> Symbol:
    """numpy takes a half to the even neighbour."""
    scaled = lift(value) * 10**decimals
    near = each("INT", scaled + 0.5)
    return (near - (near - scaled == 0.5) * (near % 2)) / 10**decimals  # type: ignore[no-any-return]


_NAMED = {
    np.exp: "EXP", np.log: "LN", np.log10: "LOG10", np.sqrt: "SQRT", np.abs: "ABS", np.sign: "SIGN",
    np.sin: "SIN", np.cos: "COS", np.tan: "TAN", np.arcsin: "ASIN", np.arccos: "ACOS", np.arctan: "ATAN",
    np.sinh: "SINH", np.cosh: "COSH", np.tanh: "TANH", np.arccosh: "ACOSH", np.arcsinh: "ASINH",
    np.radians: "RADIANS", np.degrees: "DEGREES", np.floor: "INT", math.floor: "INT",
}  # fmt: skip
_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    **{function: functools.partial(each, name) for function, name in _NAMED.items()},
    **dict.fromkeys((np.ceil, math.ceil), lambda x: -each("INT", -lift(x))),
    **dict.fromkeys((np.array, np.asarray), _array),
    np.add: _lifted(operator.add),
    np.less: _lifted(operator.lt),
    np.divide: _lifted(lambda x, y: _where(each("SIGN", y) == 0, each("SIGN", x) * ENDLESS, x / y)),
    np.log2: lambda x: each("LN", x) / math.log(2),
    np.cbrt: _lifted(lambda x: each("SIGN", x) * abs(x) ** (1 / 3)),
    np.hypot: _lifted(lambda x, y: each("SQRT", x**2 + y**2)),
    np.copysign: _lifted(lambda x, y: _where(y < 0, -abs(x), abs(x))),
    np.sinc: _lifted(lambda x: _where(x == 0, 1.0, each("SIN", np.pi * x) / (np.pi * x))),
    np.arctan2: _lifted(_arctan2),
    np.round: _rounded,
    np.minimum: _minimum,
    np.maximum: _maximum,
    np.clip: lambda x, low, high: _minimum(_maximum(x, low), high),
    np.fmin: _one_by_one(recipes.lesser_number),
    np.isnan: lambda x: replace(_one_by_one(recipes.is_nan)(x), kind=TRUTH),
    np.isinf: lambda x: abs(lift(x)) >= ENDLESS / 1e10,
    np.where: _where,
    np.sum: _sum,
    np.max: _max,
    np.min: _min,
    np.mean: lambda x, axis=None: (
        _sum(x, axis) / (shapes.size_of(x) if axis is None else shapes.length(x, axis))
    ),
    np.ptp: lambda x, axis=None: _max(x, axis) - _min(x, axis) if lift(x).axes else 0,
    np.any: lambda x, axis=None: _max(lift(x) if lift(x).kind == TRUTH else lift(x) != 0, axis) > 0,
    np.all: lambda x, axis=None: _min(lift(x) if lift(x).kind == TRUTH else lift(x) != 0, axis) > 0,
    np.linalg.norm: lambda x, axis=None: each("SQRT", _sum(lift(x) ** 2, axis)),
    np.argmax: functools.partial(_place_of, "MAX"),
    np.argmin: _least_in_rows,
    np.median: _median,
    np.isin: _is_in,
    np.flatnonzero: lambda mask: shapes.item(shapes.sequence(shapes.length(mask)), mask),
    np.cumsum: functools.partial(_running, "SUM"),
    np.maximum.accumulate: functools.partial(_running, "MAX"),
    operator.matmul: _product,
    np.sort: _sort,
    np.argsort: _argsort,
    np.unique: _unique,
    np.diff: _diff,
    np.arange: _arange,
    np.ndim: lambda x: len(lift(x).shape),
    np.shape: shapes.shape_of,
    np.size: lambda x: x.size() if isinstance(x, loops.Listed) else shapes.size_of(x),
    np.ravel: lambda x: x if isinstance(x, loops.Listed) else shapes.ravel(x),
    np.reshape: shapes.reshape,
    np.transpose: shapes.transpose,
    np.atleast_1d: lambda x: lift(x) if lift(x).shape else shapes.ravel(x),
    np.broadcast_to: shapes.broadcast_to,
    np.broadcast_arrays: shapes.broadcast_arrays,
    np.zeros: lambda shape, kind=None: shapes.broadcast_to(0.0, shape),
    np.tile: lambda row, times: joined([lift(row)] * times, 0),
    np.full: lambda shape, value: shapes.broadcast_to(value, shape),
    np.stack: lambda values, axis=0: shapes.stack(unrolled(values), axis),
    np.column_stack: lambda values: shapes.stack(values, 1),
    np.concatenate: lambda values, axis=0: joined([lift(value) for value in values], axis),
    np.hstack: lambda values: joined([lift(value) for value in values], -1),
    np.append: lambda first, second: joined([shapes.ravel(first), shapes.ravel(second)], 0),
    special.ndtr: lambda x: call(recipes.normal_below, lift(x)),
    special.ndtri: _one_by_one(recipes.normal_quantile),
    special.bdtrc: _one_by_one(recipes.binomial_above),
    ndimage.map_coordinates: lambda table, places, order, mode: loops.mapped(
        functools.partial(call, recipes.between_cells, lift(table)), *places
    ),
    special.erfc: _single("ERFC"),
}
for _function, _stand_in in _FUNCTIONS.items():
    stands_in_for(_function)(_stand_in)
