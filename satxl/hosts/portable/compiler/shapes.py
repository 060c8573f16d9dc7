"""numpy's indexing and reshaping, for values that are a cell, a row or a matrix."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.symbols import (
    NUMBER,
    Shape,
    Symbol,
    aligned,
    counted,
    each,
    excel,
    joined,
    lift,
    long_axes,
    turned,
)


def length(value: Symbol, axis: int = 0) -> Any:
    axis %= len(value.shape)
    return value.shape[axis] or excel("COLUMNS" if axis == value.axes[-1] else "ROWS", value)


def shape_of(value: Any) -> tuple[Any, ...]:
    value = lift(value)
    return tuple(length(value, axis) for axis in range(len(value.shape)))


def size_of(value: Any) -> Any:
    return math.prod(shape_of(value))


def _lengths(shape: Any) -> tuple[Any, ...]:
    return tuple(shape) if isinstance(shape, tuple | list) else (shape,)


def _static(lengths: tuple[Any, ...]) -> Shape:
    return tuple(int(each) if isinstance(each, int | np.integer) and each >= 0 else None for each in lengths)


def sequence(count: Any, start: Any = 0, step: Any = 1) -> Symbol:
    shape = _static((count,))
    rest = [start] if isinstance(step, int) and step == 1 else [start, step]
    return excel("SEQUENCE", 1, count, *rest, shape=shape) if long_axes(shape) else lift([start])


def broadcast_to(given: Any, shape: Any) -> Symbol:
    value, lengths = lift(given), _lengths(shape)
    axes = long_axes(static := _static(lengths))
    own = (1,) * (len(static) - len(value.shape)) + value.shape
    if long_axes(own) == axes and (None not in own or all(map(_is_its_length, [value] * len(axes), lengths))):
        return replace(value, shape=static)
    sides = [1, *(lengths[axis] for axis in axes)][-2:]
    ones = excel("SEQUENCE", *sides, 1, 0, shape=static)
    return ones * value if value.kind == NUMBER else each("IF", ones, value, kind=value.kind)


def _is_its_length(value: Symbol, length: Any) -> bool:
    return isinstance(length, Symbol) and length.node.arguments == (value.node,)


def broadcast_arrays(*values: Any) -> list[Symbol]:
    symbols = [lift(value) for value in values]
    shape = aligned(*symbols)[0]

    def longest(axis: int) -> Any:
        found = {each.node: length(each, axis) for each in symbols if (1, 1, 1, 1, *each.shape)[axis] is None}
        return excel("MAX", *found.values()) if len(found) > 1 else next(iter(found.values()))

    lengths = tuple(own or longest(axis) for axis, own in enumerate(shape, -len(shape)))
    return [broadcast_to(symbol, lengths) for symbol in symbols]


def ravel(given: Any) -> Symbol:
    value = lift(given)
    shape = (None if None in value.shape else size_of(value),)
    return replace(
        value, node=excel("TOROW", value).node if len(value.axes) == 2 else value.node, shape=shape
    )


def reshape(value: Any, *shape: Any) -> Symbol:
    lengths, flat = _lengths(shape[0] if len(shape) == 1 else shape), ravel(value)
    given = math.prod(each for each in lengths if not (isinstance(each, int) and each < 0))
    lengths = tuple(
        size_of(flat) // given if isinstance(each, int) and each < 0 else each for each in lengths
    )
    axes = long_axes(static := _static(lengths))
    if len(axes) < 2:
        return replace(flat, node=flat.node if axes or not flat.axes else item(flat, 0).node, shape=static)
    return replace(flat, node=excel("WRAPROWS", flat, lengths[axes[1]]).node, shape=static)


def transpose(given: Any) -> Symbol:
    value = lift(given)
    flipped = excel("TRANSPOSE", value) if len(value.axes) == 2 else value
    return replace(value, node=flipped.node, shape=value.shape[::-1])


def sorted_by(row: Symbol, keys: Symbol) -> Symbol:
    """As columns, since not every program sorts a row."""
    return replace(row, node=excel("TOROW", excel("SORTBY", turned(row.node), turned(keys.node))).node)


def stack(values: Any, axis: int = 0) -> Symbol:
    return joined([_with_new_axis(lift(value), axis) for value in values], axis)


def _with_new_axis(value: Symbol, axis: int) -> Symbol:
    axis %= len(value.shape) + 1
    return replace(value, shape=(*value.shape[:axis], 1, *value.shape[axis:]))


def item(given: Any, key: Any, take: Callable[[Symbol, Symbol], Symbol] | None = None) -> Symbol:
    """`given[key]`, one axis after another. A key that is an array needs `take`, as numpy's."""
    value, keys = lift(given), list(key) if isinstance(key, tuple) else [key]
    taken = sum(each is not None and each is not ... for each in keys)
    axis = 0
    for part in keys:
        rank = len(value.shape)
        if part is ...:
            axis += rank - axis - taken
        elif part is None:
            value, axis = _with_new_axis(value, axis), axis + 1
        else:
            value = (
                _sliced(value, axis, part) if isinstance(part, slice) else _picked(value, axis, part, take)
            )
            axis, taken = axis + 1 + len(value.shape) - rank, taken - 1
    return value


def _picked(value: Symbol, axis: int, place: Any, take: Any = None) -> Symbol:
    if isinstance(place, int) and place < 0:
        place = length(value, axis) + place
    places = lift(place)
    if places.kind != NUMBER:
        if len(value.shape) > 1 or not value.axes or len(places.shape) != 1:
            raise UntraceableError("It picks elements of a matrix by a mask.")
        return replace(value, node=excel("FILTER", value, places).node, shape=(None,))
    shape = (*value.shape[:axis], *places.shape, *value.shape[axis + 1 :])
    if axis not in value.axes and not places.axes:
        return replace(value, shape=shape)
    if places.axes:
        if value.axes != [axis]:
            raise UntraceableError("It picks several rows of a matrix.")
        return replace(value, node=take(counted(ravel(value)), places).node, shape=shape)
    pieces = value.node.arguments
    if (
        isinstance(place, int)
        and value.node.text == "HSTACK"
        and value.shape[axis] == len(pieces) == size_of(value)
    ):
        return replace(value, node=pieces[place], shape=shape)
    if len(value.axes) == 1:
        found = excel("INDEX", value, 1, place + 1 if isinstance(place, int) else places + 1)
    elif axis == value.axes[0]:
        found = excel("CHOOSEROWS", value, place + 1 if isinstance(place, int) else places + 1)
    else:
        found = excel(
            "TOROW", excel("CHOOSECOLS", value, place + 1 if isinstance(place, int) else places + 1)
        )
    return replace(value, node=found.node, shape=shape)


def _sliced(value: Symbol, axis: int, part: slice) -> Symbol:
    start, stop, step = part.start, part.stop, part.step
    if (start is None and stop is None and step is None) or (axis not in value.axes and not start):
        return value
    count = length(value, axis)
    if start is None and stop is None and isinstance(step, int) and step == -1 and len(value.axes) == 1:
        return replace(value, node=sorted_by(value, -sequence(count)).node)
    if step is not None:
        if stop is not None or len(value.shape) > 1:
            raise UntraceableError("It takes a slice with a step.")
        return item(reshape(value, (-1, step)), (slice(None), 0 if start is None else start))
    first, last = (
        default if end is None else count + end if isinstance(end, int) and end < 0 else end
        for end, default in ((start, 0), (stop, count))
    )
    if isinstance(first, int) and isinstance(last, int):
        if last - first == 1:
            return _picked(value, axis, [first])
        count = max(min(last, value.shape[axis] or last) - first, 0)
    else:
        count = None
    found, is_across = value, axis == value.axes[-1]
    if stop is not None:
        found = excel(
            "TAKE", found, *([excel("ROWS", value) if len(value.axes) > 1 else 1] * is_across), last
        )
    if start is not None:
        found = excel("DROP", found, *([0] * is_across), first)
    return replace(value, node=found.node, shape=(*value.shape[:axis], count, *value.shape[axis + 1 :]))


def with_item(value: Any, key: Any, new: Any) -> Symbol:
    """A list with one element changed."""
    value = lift(value)
    if len(value.shape) != 1 or lift(key).shape or lift(new).shape:
        raise UntraceableError("It assigns to a part of an array.")
    changed = each("IF", sequence(length(value)) == key, new, value, kind=value.kind)
    return replace(changed, shape=value.shape)
