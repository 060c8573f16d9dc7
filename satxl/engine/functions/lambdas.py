"""LAMBDA, and the functions that call one for each element, row or column of an array."""

from collections.abc import Iterator
from itertools import accumulate, product
from typing import Any

import numpy as np

from satxl.engine.evaluation import Closure, Evaluation, Mode
from satxl.engine.functions.branching import form
from satxl.engine.syntax import APPLIED, OMITTED, Name, Node, bare_name
from satxl.engine.values import (
    Failure,
    Grid,
    UnevaluableError,
    each,
    grid,
    number,
    require_size,
    sound,
    wrong,
)

_NESTED = Failure("#CALC!", "Its LAMBDA gives an array, where one value is needed for each element.")


@form("LAMBDA", 1, 254)
def _lambda(ev: Evaluation, mode: Mode, *nodes: Node) -> Closure:
    names = [node.name for node in nodes[:-1] if isinstance(node, Name)]
    if len(names) < len(nodes) - 1:
        raise UnevaluableError("LAMBDA takes the names of its parameters, and then a result.")
    required = sum(not name.upper().startswith("_XLOP.") for name in names)
    return Closure(tuple(map(bare_name, names)), required, nodes[-1], dict(ev.variables), ev.shift)


@form(APPLIED, 1, 254)
def _applied(ev: Evaluation, mode: Mode, function: Node, *arguments: Node) -> Any:
    return ev.called(_closure(ev, function), arguments, mode)


@form("ISOMITTED", 1, 1)
def _is_omitted(ev: Evaluation, mode: Mode, node: Node) -> bool:
    return isinstance(node, Name) and ev.variables.get(bare_name(node.name)) is OMITTED


def _closure(ev: Evaluation, node: Node) -> Closure:
    if not isinstance(function := sound(ev.operand(node, Mode.ARRAY)), Closure):
        raise wrong("It needs a LAMBDA, and has a value.")
    return function


def _array(ev: Evaluation, node: Node) -> Grid:
    return grid(ev.value(node, Mode.ARRAY))


def _one(ev: Evaluation, function: Closure, *arguments: Any) -> Any:
    result = grid(ev.dereferenced(ev.apply(function, arguments), Mode.ARRAY))
    return result[0, 0] if result.size == 1 else _NESTED


def _filled(values: Iterator[Any], height: int, width: int) -> Grid:
    return np.fromiter(values, object, height * width).reshape(height, width)


@form("MAP", 2, 254)
def _map(ev: Evaluation, mode: Mode, *nodes: Node) -> Any:
    function = _closure(ev, nodes[-1])
    return each(lambda *values: _one(ev, function, *values), [_array(ev, node) for node in nodes[:-1]])


@form("REDUCE", 3, 3)
def _reduce(ev: Evaluation, mode: Mode, start: Node, array: Node, step: Node) -> Any:
    if start is OMITTED:
        raise UnevaluableError("satxl does not calculate REDUCE without a first value.")
    function, total = _closure(ev, step), ev.value(start, Mode.ARRAY)
    for value in _array(ev, array).flat:
        total = ev.dereferenced(ev.apply(function, (total, value)), Mode.ARRAY)
    return total


@form("SCAN", 3, 3)
def _scan(ev: Evaluation, mode: Mode, start: Node, array: Node, step: Node) -> Any:
    if start is OMITTED:
        raise UnevaluableError("satxl does not calculate SCAN without a first value.")
    function, cells = _closure(ev, step), _array(ev, array)
    totals = accumulate(
        [ev.value(start, Mode.ARRAY), *cells.flat], lambda total, value: _one(ev, function, total, value)
    )
    next(totals)
    return _filled(totals, *cells.shape)


@form("BYROW", 2, 2)
def _by_row(ev: Evaluation, mode: Mode, array: Node, step: Node) -> Any:
    function, cells = _closure(ev, step), _array(ev, array)
    return _filled((_one(ev, function, row) for row in np.vsplit(cells, len(cells))), len(cells), 1)


@form("BYCOL", 2, 2)
def _by_column(ev: Evaluation, mode: Mode, array: Node, step: Node) -> Any:
    function, cells = _closure(ev, step), _array(ev, array)
    return _filled((_one(ev, function, column) for column in np.hsplit(cells, len(cells.T))), 1, len(cells.T))


@form("MAKEARRAY", 3, 3)
def _make_array(ev: Evaluation, mode: Mode, rows: Node, columns: Node, step: Node) -> Any:
    height, width = (int(number(_array(ev, node)[0, 0])) for node in (rows, columns))
    if min(height, width) < 1:
        raise wrong("MAKEARRAY needs at least one row and one column.")
    require_size(height, width)
    function, places = _closure(ev, step), product(range(1, height + 1), range(1, width + 1))
    return _filled((_one(ev, function, float(row), float(column)) for row, column in places), height, width)
