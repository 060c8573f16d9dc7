"""The Excel functions that need a cell or a range itself, and not only its values."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from satxl.engine.cells import LAST_COLUMN, LAST_ROW, Area
from satxl.engine.evaluation import Closure, Evaluation, Mode
from satxl.engine.functions.branching import form, nth
from satxl.engine.functions.declaration import BUILTINS, Builtin
from satxl.engine.syntax import (
    OMITTED,
    Address,
    Constant,
    Name,
    Node,
    TablePart,
    parse,
)
from satxl.engine.values import (
    NUM,
    OUTSIDE,
    FailedError,
    Failure,
    UnevaluableError,
    each,
    first,
    grid,
    number,
    sound,
    text,
    truth,
    wrong,
)

_TRUE = Constant(True)
_TYPES = {float: 1, type(None): 1, str: 2, bool: 4, Failure: 16, np.ndarray: 64, Closure: 128}
_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


@form("+", 1, 1)
def _plus(ev: Evaluation, mode: Mode, node: Node) -> Any:
    return ev.value(node, mode)


@form("SINGLE", 1, 1)
def _single(ev: Evaluation, mode: Mode, node: Node) -> Any:
    return first(ev.dereferenced(ev.operand(node, mode), Mode.PLAIN))


def _of_first_cell(name: str, compute: Callable[[Any], Any]) -> None:
    @form(name, 1, 1)
    def converted(ev: Evaluation, mode: Mode, node: Node) -> Any:
        operand = ev.operand(node, mode)
        if isinstance(operand, Area):  # even in an array formula
            operand = operand._replace(bottom=operand.top, right=operand.left)
        value, one = ev.dereferenced(operand, mode), Builtin("V", compute)
        return one.apply_each("v", [value], [0]) if isinstance(value, np.ndarray) else one.apply("v", [value])


_of_first_cell("N", lambda x: 0.0 if isinstance(x, str) else number(x))
_of_first_cell("T", lambda x: x if isinstance(x, str) else "")


def _area(ev: Evaluation, node: Node, mode: Mode) -> Area:
    operand = sound(ev.operand(node, mode))
    if not isinstance(operand, Area):
        raise wrong("It needs a range, but is given a value.")
    return operand


def _one_value(ev: Evaluation, node: Node, mode: Mode, name: str) -> Any:
    value = ev.value(node, mode)
    if isinstance(value, np.ndarray) and value.size > 1:
        raise UnevaluableError(f"satxl does not calculate {name} for an array of positions.")
    return first(value)


@form("ANCHORARRAY", 1, 1)
def _spill(ev: Evaluation, mode: Mode, node: Node) -> Any:
    anchor = _area(ev, node, mode)
    ev.read(anchor)
    formula = anchor.sheet.formulas.get((anchor.top, anchor.left))
    return formula.area if formula else Failure("#REF!", f"Nothing spills from {anchor.address}.")


@form("INDEX", 2, 4)
def _index(ev: Evaluation, mode: Mode, source: Node, *nodes: Node) -> Any:
    table = sound(ev.operand(source, max(mode, Mode.FORCED)))
    which = _one_value(ev, nodes[2], mode, "INDEX") if len(nodes) == 3 else 1.0
    table = nth(which, *(table if type(table) is list else [table]))
    places = [ev.value(node, mode.unforced()) for node in nodes[:2]]
    if not any(isinstance(place, np.ndarray) for place in places):
        return _part(table if isinstance(table, Area) else grid(table), *places)
    cells = grid(ev.whole(table))

    def element(*values: Any) -> Any:
        try:
            return first(_part(cells, *values))
        except FailedError as error:
            return error.failure

    return each(element, places)


def _part(table: Any, *places: Any) -> Any:
    height, width = table.shape
    row, column, *_ = (int(number(place)) for place in (*places, None))
    if len(places) == 1 and height == 1:
        row, column = 0, row
    if row < 0 or column < 0:
        raise wrong("INDEX is given a negative position.")
    if (
        row > height
        or column > width
        or (len(places) == 1 and isinstance(table, Area) and min(table.shape) > 1)
    ):
        return OUTSIDE
    if isinstance(table, Area):
        top, bottom = (table.top + row - 1,) * 2 if row else (table.top, table.bottom)
        left, right = (table.left + column - 1,) * 2 if column else (table.left, table.right)
        return Area(table.sheet, top, left, bottom, right)
    part = table[
        slice(row - 1, row) if row else slice(None), slice(column - 1, column) if column else slice(None)
    ]
    return part if part.size > 1 else first(part)


@form("OFFSET", 3, 5)
def _offset(ev: Evaluation, mode: Mode, start: Node, *nodes: Node) -> Any:
    area = _area(ev, start, mode)
    given = [
        default if node is OMITTED else number(_one_value(ev, node, mode, "OFFSET"))
        for node, default in zip((*nodes, OMITTED, OMITTED), (0, 0, *area.shape), strict=False)
    ]
    if any(size and size < 1 for size in given[2:]):
        raise UnevaluableError("satxl does not calculate OFFSET with a size below 1.")
    down, across, height, width = map(int, given)
    top, left = area.top + down, area.left + across
    moved = Area(area.sheet, top, left, top + height - 1, left + width - 1)
    return moved if moved.overlap(Area(area.sheet, 1, 1, LAST_ROW, LAST_COLUMN)) == moved else OUTSIDE


@form("INDIRECT", 1, 2)
def _indirect(ev: Evaluation, mode: Mode, address: Node, a1_style: Node = _TRUE) -> Any:
    written = text(_one_value(ev, address, mode, "INDIRECT"))
    tree = parse(written)
    if not truth(_one_value(ev, a1_style, mode, "INDIRECT")) or ("]" in written and "!" in written):
        raise UnevaluableError("satxl does not follow INDIRECT to R1C1 addresses or other workbooks.")
    if isinstance(tree, Address | Name) and tree.sheet.lower() not in ("", *ev.book.sheets):
        return Failure("#REF!", f"There is no sheet {tree.sheet}.")
    outer, ev.shift = ev.shift, (0, 0)
    target = ev.operand(tree, mode) if isinstance(tree, Address | Name | TablePart) else None
    ev.shift = outer
    return target if isinstance(target, Area) else Failure("#REF!", f'"{written[:40]}" is not an address.')


def _positions(axis: int) -> None:
    @form(("ROW", "COLUMN")[axis], 0, 1)
    def position(ev: Evaluation, mode: Mode, node: Node | None = None) -> Any:
        area = _area(ev, node, mode) if node else ev.formula.area
        places = (area.rows, area.columns)[axis]
        if len(places) == 1 or mode is Mode.PLAIN or (not node and ev.formula.kind == "dynamic"):
            return float(places[0])
        mode.require_undisputed()
        return np.array(places, float).astype(object).reshape((1, -1) if axis else (-1, 1))

    @form(("ROWS", "COLUMNS")[axis], 1, 1)
    def count(ev: Evaluation, mode: Mode, node: Node) -> float:
        operand = sound(ev.operand(node, max(mode, Mode.FORCED)))
        if type(operand) is list:
            raise FailedError(OUTSIDE)
        return float(getattr(operand, "shape", (1, 1))[axis])


_positions(0)
_positions(1)


@form("ISREF", 1, 1)
def _is_reference(ev: Evaluation, mode: Mode, node: Node) -> bool:
    return isinstance(ev.operand(node, mode), Area | list)


@form("TYPE", 1, 1)
def _type(ev: Evaluation, mode: Mode, node: Node) -> float:
    operand = ev.operand(node, mode)
    return float(_TYPES[type(operand if type(operand) is Closure else ev.dereferenced(operand, mode))])


@form("SUBTOTAL", 2, 255)
def _subtotal(ev: Evaluation, mode: Mode, which: Node, *nodes: Node) -> Any:
    code = int(number(_one_value(ev, which, mode, "SUBTOTAL")))
    if not (1 <= code <= 11 or 101 <= code <= 111):
        raise wrong(f"SUBTOTAL has no function {code}.")
    arrays = []
    for area in (_area(ev, node, mode) for node in nodes):
        cells, sheet = ev.whole(area, trim=True).copy(), area.sheet
        if code > 100 or sheet.filtered:
            cells[[row - area.top for row in sheet.hidden_rows if 0 <= row - area.top < len(cells)]] = None
        for formula in area.formulas():
            if "SUBTOTAL(" in formula.text.upper():
                cells[formula.area.top - area.top, formula.area.left - area.left] = None
        arrays.append(cells)
    return BUILTINS[_SUBTOTALS[code % 100 - 1]].apply("r" * len(arrays), arrays)


@form("RAND", 0, 0)
def _random(ev: Evaluation, mode: Mode) -> float:
    ev.volatile = True
    return ev.context.random.random()


@form("RANDBETWEEN", 2, 2)
def _random_between(ev: Evaluation, mode: Mode, *ends: Node) -> Any:
    low, high = (number(_one_value(ev, end, mode, "RANDBETWEEN")) for end in ends)
    ev.volatile = True
    return (
        float(ev.context.random.randint(math.ceil(low), math.floor(high))) if math.ceil(low) <= high else NUM
    )
