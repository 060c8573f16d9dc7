"""What a model's variables hold while it is compiled: symbols, and choices among Python's own objects."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from satxl.engine.compiled import HELPER_PREFIX
from satxl.hosts.portable.compiler.graph import Node, UntraceableError, literal, literal_text, node
from satxl.hosts.portable.compiler.printing import define

Shape = tuple[int | None, ...]  # numpy's, with None for a length that only the sheet knows
NUMBER, TRUTH, TEXT, ANY = "number", "truth", "text", "any"
NUMBERS = (int, float, Fraction, np.number, np.bool_)
_LONGEST_CONSTANT = 2500
_TINY = 1e-14  # programs differ on whether so little is more than nothing


def _operator(sign: str, is_reflected: bool = False) -> Callable[[Any, Any], "Symbol"]:
    return lambda own, other: operate(sign, other, own) if is_reflected else operate(sign, own, other)


@dataclass(frozen=True, eq=False)
class Symbol:
    """A value that the sheet works out.

    Axes of length 1 take no room there. With one other axis the value is a row, and with two a matrix.
    """

    node: Node
    shape: Shape = ()
    kind: str = NUMBER
    optional: bool = False  # it may be None, which is the empty text

    __array_ufunc__ = None
    __hash__ = object.__hash__
    __add__, __radd__ = _operator("+"), _operator("+", True)
    __sub__, __rsub__ = _operator("-"), _operator("-", True)
    __mul__, __rmul__ = _operator("*"), _operator("*", True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", True)
    __pow__, __rpow__ = _operator("^"), _operator("^", True)
    __lt__, __le__, __gt__, __ge__ = map(_operator, ("<", "<=", ">", ">="))
    __eq__, __ne__ = _operator("="), _operator("<>")  # type: ignore[assignment]

    @property
    def axes(self) -> list[int]:
        return long_axes(self.shape)

    def __bool__(self) -> bool:
        raise UntraceableError("It needs a value that only the sheet knows.")

    def __neg__(self) -> "Symbol":
        return Symbol(node("operator", "-", self.node), self.shape)

    def __abs__(self) -> "Symbol":
        return each("ABS", self)

    def __floordiv__(self, other: Any) -> "Symbol":
        return each("INT", self / other)

    def __mod__(self, other: Any) -> "Symbol":
        return operate("-", self, operate("*", other, self // other))

    def __rmod__(self, other: Any) -> "Symbol":
        return lift(other) % self

    def __and__(self, other: Any) -> Any:
        if isinstance(other, bool | np.bool_):
            return self if other else False
        other = lift(other)
        return (
            replace(self * other, kind=TRUTH)
            if self.axes or other.axes
            else each("AND", self, other, kind=TRUTH)
        )

    def __or__(self, other: Any) -> Any:
        if isinstance(other, bool | np.bool_):
            return True if other else self
        other = lift(other)
        return self + other > 0 if self.axes or other.axes else each("OR", self, other, kind=TRUTH)

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> "Symbol":
        if self.node.text == "NOT":
            return Symbol(self.node.arguments[0], self.shape, TRUTH)
        return replace(1 - self, kind=TRUTH) if self.axes else each("NOT", self, kind=TRUTH)


@dataclass(frozen=True, eq=False)
class Cases:
    """One of several values that no cell can hold, such as a row of a table or a function."""

    place: Symbol  # from 1
    options: tuple[Any, ...]


class Opaque:
    """A value that cannot be compiled, which is no fault until something needs it."""


def long_axes(shape: Shape) -> list[int]:
    axes = [axis for axis, length in enumerate(shape) if length != 1]
    if len(axes) > 2:
        raise UntraceableError("It has an array of more than two axes.")
    return axes


def excel(name: str, *arguments: Any, shape: Shape = (), kind: str = NUMBER) -> Symbol:
    """A call of one of Excel's functions, as it stands."""
    nodes = (given if isinstance(given, Node) else lift(given).node for given in arguments)
    return Symbol(node("call", name, *nodes), shape, kind)


def each(name: str, *arguments: Any, kind: str = NUMBER) -> Symbol:
    """A function that works element by element, with numpy's broadcasting."""
    shape, nodes = aligned(*arguments)
    return Symbol(node("call", name, *nodes), shape, kind)


def error(text: str) -> Symbol:
    return Symbol(node("literal", text))


def aligned(*values: Any) -> tuple[Shape, list[Node]]:
    symbols = [lift(value) for value in values]
    rank = max(len(symbol.shape) for symbol in symbols)
    shapes = [(1,) * (rank - len(symbol.shape)) + symbol.shape for symbol in symbols]
    shape = tuple(
        next((n for n in lengths if n not in (1, None)), None if None in lengths else 1)
        for lengths in zip(*shapes, strict=True)
    )
    down = long_axes(shape)[:-1]
    return shape, [
        turned(symbol.node) if down and long_axes(own) == down else symbol.node
        for symbol, own in zip(symbols, shapes, strict=True)
    ]


def turned(row: Node) -> Node:
    return row.arguments[0] if row.text == "TRANSPOSE" else node("call", "TRANSPOSE", row)


def counted(value: Any) -> Symbol:
    """TRUE as 1, which Excel does of itself only in arithmetic."""
    symbol = lift(value)
    return (
        Symbol(node("operator", "*", symbol.node, literal(1)), symbol.shape)
        if symbol.kind == TRUTH
        else symbol
    )


def operate(sign: str, left: Any, right: Any) -> Symbol:
    if sign == "+" and isinstance(right, int | float) and right < 0:
        sign, right = "-", -right
    first, second = lift(left), lift(right)
    if sign in "+-*/^":
        if sign == "+" and TEXT in (first.kind, second.kind):
            sign = "&"
        elif sign == "^" and isinstance(right, NUMBERS) and right == 0:  # Excel has no 0^0
            return operate("+", 0 * first, 1)
        elif isinstance(right, NUMBERS) and right == (sign in "*/^") and first.kind == NUMBER:
            return replace(first, optional=False)
        elif isinstance(left, NUMBERS) and sign in "+*" and left == (sign == "*") and second.kind == NUMBER:
            return replace(second, optional=False)
        elif sign in "+-" and isinstance(right, NUMBERS) and first.node.text in ("+", "-"):
            *inner, last = first.node.arguments  # places count from 1 in a sheet, and from 0 in Python
            if inner and last is second.node and sign != first.node.text and isinstance(right, int):
                return Symbol(inner[0], first.shape)
        shape, nodes = aligned(first, second)
        return Symbol(node("operator", sign, *nodes), shape, TEXT if sign == "&" else NUMBER)
    if isinstance(right, int | float) and abs(right) < _TINY and _may_be_tiny(first):
        first, second = each("SIGN", first - right), lift(0)
    shape, nodes = aligned(counted(first), counted(second))
    return Symbol(node("operator", sign, *nodes), shape, TRUTH)


def _may_be_tiny(value: Symbol) -> bool:
    return value.kind == NUMBER and not value.optional and value.node.text not in ("SIGN", "COLUMNS", "ROWS")


def lift(value: Any) -> Symbol:
    """Anything that a cell or a range can hold, as a symbol."""
    if isinstance(value, Symbol):
        return value
    if isinstance(value, Cases):
        return _lifted_cases(value)
    if value is None or isinstance(value, (*NUMBERS, str)):
        return Symbol(literal(value), (), _kind_of([value]), value is None)
    if isinstance(value, list | tuple) and any(isinstance(item, Symbol | Cases | list) for item in value):
        return joined([replace(item, shape=(1, *item.shape)) for item in map(lift, value)], 0)
    if isinstance(value, list | tuple | range | np.ndarray):
        return _constant(np.asarray(value, object))
    raise UntraceableError(f"It needs a {type(value).__name__} in a cell.")


def _kind_of(values: Sequence[Any]) -> str:
    kinds = set()
    for value in values:
        if value is not None and not isinstance(value, (*NUMBERS, str)):
            raise UntraceableError(f"It needs a {type(value).__name__} in a cell.")
        if value is not None:
            kinds.add(
                TEXT if isinstance(value, str) else TRUTH if isinstance(value, bool | np.bool_) else NUMBER
            )
    return common_kind(kinds)


def common_kind(kinds: set[str]) -> str:
    return NUMBER if not kinds or kinds == {NUMBER, TRUTH} else min(kinds) if len(kinds) == 1 else ANY


def _constant(array: Any) -> Symbol:
    if not array.size:
        raise UntraceableError("It has an empty array.")
    items, axes = array.ravel().tolist(), long_axes(array.shape)
    form = (array.shape, _kind_of(items), None in items)
    if not axes:
        return Symbol(literal(items[0]), *form)
    rows = [[literal_text(item) for item in row] for row in array.reshape(-1, array.shape[axes[-1]]).tolist()]
    table = _table(rows)
    if table.kind != "literal" or len(table.text) > _LONGEST_CONSTANT // 5:
        table = node("helper", define(f"{HELPER_PREFIX}table", (), table, "A table of one of the models."))
    return Symbol(table, *form)


def _table(rows: list[list[str]]) -> Node:
    text = "{" + ";".join(map(",".join, rows)) + "}"
    if len(text) <= _LONGEST_CONSTANT:
        return node("literal", text)
    if len(rows) > 1:
        return node("call", "VSTACK", _table(rows[: len(rows) // 2]), _table(rows[len(rows) // 2 :]))
    middle = len(rows[0]) // 2
    return node("call", "HSTACK", _table([rows[0][:middle]]), _table([rows[0][middle:]]))


def _is_single(value: Any) -> bool:
    return value is None or isinstance(value, (*NUMBERS, str))


def _lifted_cases(cases: Cases) -> Symbol:
    options, place = cases.options, cases.place
    if all(map(_is_single, options)):
        if all(isinstance(option, bool | np.bool_) for option in options):
            return is_among(
                place, [number for number, option in enumerate(options, 1) if option], len(options)
            )
        table = lift(options)
        return replace(
            table, node=excel("INDEX", table, 1, place).node if table.axes else table.node, shape=()
        )
    inner = next((option for option in options if isinstance(option, Cases)), None)
    if inner and all(map(_is_single, inner.options)):
        rows = [
            option.options
            if isinstance(option, Cases) and option.place.node is inner.place.node
            else (option,) * len(inner.options)
            for option in options
        ]
        if all(_is_single(item) for row in rows for item in row):
            table = lift(rows)
            return replace(table, node=excel("INDEX", table, place, inner.place).node, shape=())
    symbols = alike([lift(option) for option in options])
    distinct = list(dict.fromkeys(symbol.node for symbol in symbols))
    if len(distinct) == 1:
        return symbols[0]
    if len(distinct) < len(symbols):
        place = lift(Cases(place, tuple(distinct.index(symbol.node) + 1 for symbol in symbols)))
    if len(distinct) == 2:
        return replace(symbols[0], node=node("if", "IF", (place == 1).node, *distinct))
    return replace(symbols[0], node=node("choose", "CHOOSE", place.node, *distinct))


def is_among(place: Symbol, numbers: Sequence[int], count: int) -> Symbol:
    others = [number for number in range(1, count + 1) if number not in numbers]
    if not numbers or not others:
        return lift(bool(numbers))
    if list(numbers) == [1] or (len(numbers) == 1 and len(others) > 1):
        return operate("=", place, numbers[0])
    if len(others) == 1:
        return ~operate("=", place, others[0])
    return excel("INDEX", [int(number in numbers) for number in range(1, count + 1)], 1, place, kind=TRUTH)


def alike(symbols: list[Symbol]) -> list[Symbol]:
    """The branches of a choice, in one form. A single value beside a list is a list of one."""
    present = [symbol for symbol in symbols if symbol.node.text not in ('""', "#NUM!")] or symbols
    rank = max(len(symbol.shape) for symbol in present)
    shapes = [(1,) * (rank - len(symbol.shape)) + symbol.shape for symbol in present]
    shape = tuple(lengths[0] if len({*lengths}) == 1 else None for lengths in zip(*shapes, strict=True))
    kind, optional = common_kind({symbol.kind for symbol in present}), any(s.optional for s in symbols)

    def fitted(symbol: Symbol) -> Node:
        symbol = counted(symbol) if kind == NUMBER else symbol
        if long_axes(shape) and not symbol.axes and any(symbol is other for other in present):
            return node("call", "TOROW", symbol.node)
        own = (1,) * (rank - len(symbol.shape)) + symbol.shape
        return (
            turned(symbol.node)
            if len(long_axes(shape)) == 2 and long_axes(own) == long_axes(shape)[:1]
            else symbol.node
        )

    return [Symbol(fitted(symbol), shape, kind, optional) for symbol in symbols]


def joined(pieces: Sequence[Symbol], axis: int) -> Symbol:
    """np.concatenate."""
    pieces = [piece for piece in pieces if piece.shape[axis] != 0]
    lengths = [piece.shape[axis] for piece in pieces]
    shape = list(aligned(*(replace(piece, shape=_with(piece.shape, axis, 1)) for piece in pieces))[0])
    shape[axis] = None if None in lengths else sum(length or 0 for length in lengths)
    axes, kind = long_axes(tuple(shape)), common_kind({piece.kind for piece in pieces})
    if len(pieces) == 1:
        return pieces[0]
    is_down = len(axes) == 2 and axis % len(shape) == axes[0]
    nodes = [
        turned(p.node) if len(axes) == 2 and p.axes == axes[:1] and not is_down else p.node for p in pieces
    ]
    stack = node("call", "VSTACK" if is_down else "HSTACK", *nodes)
    return Symbol(stack, tuple(shape), kind, any(piece.optional for piece in pieces))


def _with(shape: Shape, axis: int, length: int | None) -> Shape:
    return tuple(length if place == axis % len(shape) else own for place, own in enumerate(shape))


OPERATORS: dict[str, Callable[..., Any]] = {
    "Add": operator.add, "Sub": operator.sub, "Mult": operator.mul, "Div": operator.truediv,
    "Pow": operator.pow, "Mod": operator.mod, "FloorDiv": operator.floordiv, "MatMult": operator.matmul,
    "BitAnd": operator.and_, "BitOr": operator.or_, "USub": operator.neg, "Invert": operator.invert,
    "Eq": operator.eq, "NotEq": operator.ne, "Lt": operator.lt, "LtE": operator.le, "Gt": operator.gt,
    "GtE": operator.ge,
}  # fmt: skip
