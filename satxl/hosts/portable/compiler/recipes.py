"""numpy's and SciPy's routines that Excel lacks. Each is compiled as a model is, into a named helper.

Excel's look-ups and distributions take a whole array at once, and not every program's do. So those that a
solver leans on try that first, and otherwise go by plain arithmetic.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from satxl.hosts.portable.compiler import loops, shapes
from satxl.hosts.portable.compiler.calls import call, compiled, stands_in_for
from satxl.hosts.portable.compiler.graph import ENDLESS, UntraceableError, variable
from satxl.hosts.portable.compiler.symbols import TRUTH, Symbol, each, excel, lift
from satxl.numerics import roots

_BLOCK, _BLOCKS = 40, 10  # elements that are compared with a table at once, and such blocks in a stretch
_SHORT_TABLE = 20

stands_in_for(excel, always=True)(excel)
stands_in_for(loops.mapped, always=True)(
    lambda work, *values: loops.mapped(lambda *own: call(work, *own), *values)
)


def _looks_up_arrays() -> Any:
    return excel("IFERROR", excel("SUM", excel("LOOKUP", [1, 2], [1, 2], [1, 2])) == 3, False, kind=TRUTH)


stands_in_for(_looks_up_arrays, always=True)(_looks_up_arrays)


def _looked_up(x: Symbol, knots: Any, values: Any) -> Symbol:
    return excel("LOOKUP", x, knots, values, shape=x.shape)


stands_in_for(_looked_up)(_looked_up)
stands_in_for(each)(each)


@stands_in_for(np.take)
def _take(row: Symbol, places: Symbol) -> Symbol:
    flat = call(stepped, shapes.ravel(places), shapes.sequence(shapes.length(row)), row)
    return shapes.reshape(flat, shapes.shape_of(places))


def stepped(x: Any, knots: Any, values: Any) -> Any:
    """For each x, the value at the last knot that is not above it."""
    if _looks_up_arrays():
        return _looked_up(x, knots, values)
    return _in_blocks(_steps, x, knots, values)


def _steps(x: Any, knots: Any, values: Any) -> Any:
    reached, passed = (
        np.sign(np.sign(x - own[:, np.newaxis]) + 1) for own in (knots, np.append(knots, np.inf)[1:])
    )
    return values @ (reached - passed)


def _in_blocks(read: Any, x: Any, knots: Any, values: Any) -> Any:
    """Read a long table a stretch at a time. Two sizes of stretch keep the copying down."""

    def stretch(*part: Any) -> Any:
        return _by_stretches(_BLOCK, read, *part)

    return _by_stretches(_BLOCK * _BLOCKS, stretch, x, knots, values)


def _by_stretches(size: int, read: Any, x: Any, knots: Any, values: Any) -> Any:
    count, knot_count = len(x), len(knots)

    def block(number: Any) -> Any:
        own = x[number * size : np.minimum((number + 1) * size, count)]
        least: Any = excel("MATCH", own.min(), knots, 1)
        most: Any = excel("MATCH", own.max(), knots, 1)
        # A knot to spare on each side: MATCH takes a value that is nearly a knot for that knot.
        first, stop = np.maximum(least - 2, 0), np.minimum(most + 2, knot_count)
        return read(own, knots[first:stop], values[first:stop])

    return _side_by_side(block, np.ceil(count / size))


def _side_by_side(block: Any, count: Any) -> Any:
    row, number = (Symbol(variable(name)) for name in ("before", "number"))
    longer = excel("HSTACK", row, loops.inside(lambda: call(block, number))[0])
    whole = excel("REDUCE", 0, shapes.sequence(count), loops.lambda_of(longer, row, number))
    return excel("DROP", whole, 0, 1, shape=(None,))


stands_in_for(_side_by_side)(_side_by_side)


@stands_in_for(np.interp)
def _interp(x: Any, knots: Any, values: Any, left: Any = None, right: Any = None) -> Any:
    x, knots, values = lift(x), lift(knots), lift(values)
    if not x.axes:
        found = loops.mapped(lambda one: call(_between, one, knots, values), x)
    else:
        read = _ramps if (knots.shape[0] or ENDLESS) <= _SHORT_TABLE else _all_between
        found = shapes.reshape(call(read, shapes.ravel(x), knots, values), shapes.shape_of(x))
    if left is not None:
        found = call(np.where, x < shapes.item(knots, 0), left, found)
    return found if right is None else call(np.where, x > shapes.item(knots, -1), right, found)


def _between(x: Any, knots: Any, values: Any) -> Any:
    """A table, read along straight lines between its knots, and level beyond its ends."""
    if x >= knots[-1]:
        return values[-1]
    if x <= knots[0]:
        return values[0]
    at = excel("MATCH", x, knots, 1) - 1
    return values[at] + (x - knots[at]) / (knots[at + 1] - knots[at]) * (values[at + 1] - values[at])


def _all_between(x: Any, knots: Any, values: Any) -> Any:
    """A table, read for each x along straight lines between its knots, and level beyond its ends."""
    x = np.clip(x, knots[0], knots[-1])
    if not _looks_up_arrays():
        return _in_blocks(_ramps, x, knots, values)
    slopes = np.append(np.diff(values) / (np.diff(knots) + 1 / ENDLESS), 0)
    knot, value, slope = (_looked_up(x, knots, row) for row in (knots, values, slopes))
    return value + (x - knot) * slope


def _ramps(x: Any, knots: Any, values: Any) -> Any:
    """A short table, read for each x along straight lines between its knots, and level beyond its ends."""
    shares = (x - knots[:-1, np.newaxis]) / (np.diff(knots)[:, np.newaxis] + 1 / ENDLESS)
    return values[0] + np.diff(values) @ np.clip(shares, 0, 1)


@stands_in_for(np.searchsorted)
def _searchsorted(knots: Any, x: Any, side: str = "left") -> Any:
    knots, x = lift(knots), lift(x)
    if not x.axes:
        return replace(call(np.sum, knots < x if side == "left" else knots <= x), shape=x.shape)
    if side == "left":
        return shapes.length(knots) - _searchsorted(-shapes.item(knots, slice(None, None, -1)), -x, "right")
    knots = call(np.append, -np.inf, knots)
    return shapes.reshape(
        call(stepped, shapes.ravel(x), knots, shapes.sequence(shapes.length(knots))), shapes.shape_of(x)
    )


def normal_below(x: Any) -> Any:
    """The standard normal distribution."""
    if not x.ndim or _looks_up_arrays():
        return each("NORM.S.DIST", x, True)
    return loops.mapped(lambda one: excel("NORM.S.DIST", one, True), x)


def normal_quantile(share: Any) -> Any:
    """The inverse of the standard normal distribution."""
    if excel("SIGN", share) == 0 or share == 1:
        return np.inf if share == 1 else -np.inf
    z: Any = excel("NORM.S.INV", share)
    if abs(z) > 30:
        return z
    # A step of Newton's method: in some programs the two functions are not quite each other's inverse.
    tail = excel("NORM.S.DIST", -abs(z), True) - np.minimum(share, 1 - share)
    return z + np.sign(z) * tail * np.sqrt(2 * np.pi) * np.exp(z * z / 2)


def binomial_above(successes: Any, trials: Any, share: Any) -> Any:
    """The chance of more successes than that."""
    if successes < 0 or successes >= trials:
        return 1.0 if successes < 0 else 0.0
    return excel("BINOM.DIST", trials - successes - 1, trials, 1 - share, True)


def between_cells(table: Any, row: Any, column: Any) -> Any:
    """A matrix, read along straight lines between its cells."""
    top, left = np.minimum(np.floor(row), len(table) - 2), np.minimum(np.floor(column), len(table.T) - 2)
    upper, lower = (
        own[left] + (column - left) * (own[left + 1] - own[left]) for own in (table[top], table[top + 1])
    )
    return upper + (row - top) * (lower - upper)


@stands_in_for(special.eval_genlaguerre, always=True)
def _laguerre(orders: Any, alpha: int, x: Any) -> Symbol:
    """A column for each order from 0 up, by the recurrence, given a column of x."""
    row, table, n = shapes.ravel(x), Symbol(variable("table"), (None, len(x))), Symbol(variable("order"))
    before, last = shapes.item(table, n - 1), shapes.item(table, n)
    longer = excel("VSTACK", table, ((2 * n + 1 + alpha - row) * last - (n + alpha) * before) / (n + 1))
    start = shapes.stack([0 * row + 1, 1 + alpha - row])
    whole = excel("REDUCE", start, shapes.sequence(len(orders) - 2, 1), loops.lambda_of(longer, table, n))
    return excel("TRANSPOSE", whole, shape=(len(x), len(orders)))


@stands_in_for(np.expm1)
def _expm1(x: Any) -> Any:
    return compiled(expm1, x)


def expm1(x: Any) -> Any:
    """EXP(x) - 1, with its digits kept near 0."""
    return np.where(abs(x) < 1e-3, x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4))), np.exp(x) - 1)


@stands_in_for(np.log1p)
def _log1p(x: Any) -> Any:
    return compiled(log1p, x)


def log1p(x: Any) -> Any:
    """LN(1 + x), with its digits kept near 0."""
    return np.where(abs(x) < 1e-4, x * (1 - x * (1 / 2 - x / 3)), np.log(1 + x))


@stands_in_for(np.logaddexp)
def _logaddexp(x: Any, y: Any) -> Any:
    return compiled(logaddexp, x, y)


def logaddexp(x: Any, y: Any) -> Any:
    """LN(EXP(x) + EXP(y)), without overflow."""
    return np.maximum(x, y) + np.log(1 + np.exp(-abs(x - y)))


def is_nan(x: Any) -> Any:
    """Whether a value is no number. A missing climate stays the error that it is."""
    return x if excel("ISNA", x, kind=TRUTH) else excel("ISERROR", x, kind=TRUTH)


def lesser_number(x: Any, y: Any) -> Any:
    """The lesser of two values, or the one that is a number."""
    return y if np.isnan(x) else x if np.isnan(y) else np.minimum(x, y)


@stands_in_for(roots.find_root, always=True)
def _find_root(residual: Any, low: Any, high: Any, *arguments: Any, tolerance: float = 1e-10) -> roots.Root:
    shape = lift(call(np.add, low, high)).shape
    if any(length != 1 for length in shape):
        raise UntraceableError("It finds several roots at once.")

    ends = (shapes.reshape(end, ()) for end in (low, high))
    both = call(one_root, residual, *ends, arguments, shape, tolerance)
    x, is_bracketed = (shapes.reshape(shapes.item(both, place), shape) for place in (0, 1))
    return roots.Root._make((x, is_bracketed == 1))


def one_root(residual: Any, low: Any, high: Any, arguments: Any, shape: Any, tolerance: Any) -> Any:
    """Where a function changes sign, and whether it does: the steps of Chandrupatla's method."""

    def probe(trial: Any) -> Any:
        return np.reshape(residual(np.reshape(trial, shape), *arguments), ())

    a, b, f_a, f_b, share = low, high, probe(low), probe(high), 0.5
    signs = np.sign(f_a) * np.sign(f_b)
    x, is_going = np.where(abs(f_a) <= abs(f_b), a, b), signs < 0
    while is_going:
        trial = a + share * (b - a)
        a, b, f_a, f_b, x, share, is_going = roots.advanced(a, b, f_a, f_b, trial, probe(trial), tolerance)
    return np.array([x, (signs <= 0) * 1.0])
