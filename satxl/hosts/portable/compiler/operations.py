"""What Python's attributes, subscripts, tests and lists mean for values that hold symbols."""

import ast
import functools
import operator
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from satxl.files.limits import LONGEST_CELL_TEXT
from satxl.hosts.portable.compiler import flow, loops, shapes
from satxl.hosts.portable.compiler.calls import call, is_record_method, stands_in_for
from satxl.hosts.portable.compiler.complex_numbers import Complex, is_complex
from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.loops import Listed
from satxl.hosts.portable.compiler.structures import Guarded, Instance, Traced, is_known, is_table, key_of
from satxl.hosts.portable.compiler.symbols import (
    NUMBER,
    OPERATORS,
    TEXT,
    TRUTH,
    Cases,
    Opaque,
    Symbol,
    counted,
    each,
    excel,
    lift,
)

_LONGEST_UNROLLED = 16  # of a symbolic array whose length is known


class Parent(Traced):
    def __init__(self, instance: Instance, of_class: type) -> None:
        self.instance, self.of_class = instance, of_class


def named(value: Any, name: str) -> Any:
    if isinstance(value, Complex):
        return Complex(named(value.real, f"{name}_real"), named(value.imag, f"{name}_imag"))
    symbol = value.place if isinstance(value, Cases) else value
    if isinstance(symbol, Symbol) and not symbol.node.name and name != "_":
        symbol.node.name = name
    return value


def is_test(value: Any) -> bool:
    if isinstance(value, Cases):
        return all(map(is_test, value.options))
    return value.kind == TRUTH if isinstance(value, Symbol) else isinstance(value, bool | np.bool_)


def negated(value: Any) -> Any:
    test = flow.truth(value)
    return (
        ~test
        if isinstance(test, Symbol)
        else flow.over(test, negated)
        if isinstance(test, Cases)
        else not test
    )


def is_dynamic(value: Any) -> bool:
    if isinstance(value, Symbol):
        return bool(value.shape) and not (value.shape[0] and value.shape[0] <= _LONGEST_UNROLLED)
    return isinstance(value, Listed)


def unrolled(value: Any, count: int | None = None) -> list[Any]:
    """The items of something whose length is known."""
    if isinstance(value, Symbol) and value.shape and (count := value.shape[0] or count):
        return [shapes.item(value, place) for place in range(count)]
    if isinstance(value, Cases):
        lengths = {len(unrolled(option, count)) for option in value.options if option is not None}
        if len(lengths) == 1:
            return [subscript(value, place) for place in range(lengths.pop())]
    if isinstance(value, Symbol | Cases | Traced | Opaque):
        raise UntraceableError("It goes through a list of unknown length.")
    return list(value)


def guarded_items(value: Any) -> list[tuple[Any, Any]]:
    return value.items if isinstance(value, Guarded) else [(True, item) for item in unrolled(value)]


def as_list(items: list[tuple[Any, Any]]) -> Any:
    """The items whose tests hold."""
    items = [(test, item) for test, item in items if test is not False and item is not flow.DEAD]
    tests = [test for test, _ in items if test is not True]
    if not tests:
        return [item for _, item in items]
    if is_table(items) and len({test.place.node for test in tests}) == 1 and len(tests[0].options) < 4:
        return flow.over(tests[0], lambda _: as_list([(flow.truth(test), item) for test, item in items]))
    return Guarded(items)


def listed_from(source: Any, work: Callable[[Any], Any], keep: Callable[[Any], Any] | None = None) -> Any:
    if isinstance(source, Cases):
        return flow.over(source, lambda option: listed_from(option, work, keep))
    if is_dynamic(source):
        return loops.made(loops.as_listed(source), work, keep)
    found: list[tuple[Any, Any]] = []
    for given, item in guarded_items(source):
        test = flow.truth(flow.branch(given, functools.partial(keep, item), lambda: False) if keep else given)
        if test is True:
            found.append((test, work(item)))
        elif test is not False:
            found.append((test, flow.attempt(test, True, functools.partial(work, item))))
    return as_list(found)


def attribute(owner: Any, name: str) -> Any:
    if isinstance(owner, Cases):
        methods = {getattr(type(option), name, None) for option in owner.options}
        if (
            len(methods) == 1
            and isinstance(method := methods.pop(), FunctionType)
            and is_record_method(owner.options[0], method)
        ):
            return functools.partial(method, owner)  # compiled once, for all of them
        return flow.over(owner, lambda option: attribute(option, name))
    if isinstance(owner, Symbol):
        return _of_symbol(owner, name)
    if isinstance(owner, Parent):
        return functools.partial(getattr(owner.of_class.__mro__[1], name), owner.instance)
    if isinstance(owner, Instance | Complex) and name in vars(owner):
        return vars(owner)[name]
    found = getattr(vars(owner)["__of_class__"] if isinstance(owner, Instance) else type(owner), name, None)
    if isinstance(found, property | functools.cached_property) and not isinstance(owner, np.ndarray):
        return call(found.fget if isinstance(found, property) else found.func, owner)
    if isinstance(owner, Instance):
        is_static = any(
            isinstance(vars(each).get(name), staticmethod) for each in vars(owner)["__of_class__"].__mro__
        )
        return functools.partial(found, owner) if isinstance(found, FunctionType) and not is_static else found
    if isinstance(owner, Traced | Opaque) or (isinstance(owner, list | dict | set) and name in _CHANGING):
        raise UntraceableError(f"It uses {name} of a list.")
    if isinstance(owner, str | tuple | list | dict) and callable(found) and not hasattr(found, "__code__"):
        return functools.partial(found, owner)
    return getattr(owner, name)


def _of_symbol(value: Symbol, name: str) -> Any:
    if value.kind != NUMBER and not value.shape and hasattr(str, name):
        return functools.partial(getattr(str, name), value)
    if name in ("ndim", "shape", "size", "T"):
        return call(np.transpose if name == "T" else getattr(np, name), value)
    if name in ("astype", "copy", "tolist"):
        return functools.partial(_converted, value)
    if name == "index":
        return functools.partial(vars(list)["index"], value)
    if not hasattr(np, name):
        raise UntraceableError(f"It uses {name} of an array.")
    return functools.partial(getattr(np, name), value)


def _converted(value: Symbol, kind: Any = None) -> Symbol:
    return each("INT", value) if kind in (int, np.intp) and value.kind != TEXT else value


stands_in_for(_converted)(_converted)
_CHANGING = ("append", "extend", "add", "remove", "pop", "update", "setdefault", "sort")


def subscript(owner: Any, key: Any) -> Any:
    if isinstance(owner, Cases) and (is_table(key) or not isinstance(owner.options[0], np.ndarray)):
        return flow.over(owner, lambda option: subscript(option, flow.narrowed(key)))
    if isinstance(key, Cases) and not isinstance(owner, Symbol | Listed):
        return flow.over(key, lambda option: subscript(owner, option))
    if is_complex(owner) and not is_known((owner, key)):
        return call(operator.getitem, owner, key)
    if isinstance(owner, Listed):
        if isinstance(key, slice) or (owner.kept is not None and key_of(key) != key_of(0)):
            raise UntraceableError("It takes a part of a list of unknown length.")
        return owner.at(key if owner.kept is None else excel("XMATCH", 1, counted(owner.kept)) - 1)
    if isinstance(owner, dict) and isinstance(key, Symbol):
        return flow.choose(excel("XMATCH", key, list(owner)), list(owner.values()))
    if isinstance(owner, tuple | list) and isinstance(key, Symbol):
        return flow.choose(key + 1, owner)
    is_text = isinstance(owner, Symbol) and owner.kind == TEXT and not owner.shape
    if is_text or (isinstance(owner, str) and not is_known(key)):
        first, stop = (key.start, key.stop) if isinstance(key, slice) else (key, key + 1)
        first, stop = 0 if first is None else first, LONGEST_CELL_TEXT if stop is None else stop
        return excel("MID", owner, first + 1, stop - first, kind=TEXT)
    if isinstance(owner, Symbol | Cases) or not is_known(key):
        return shapes.item(owner, key, functools.partial(call, np.take))
    return owner if isinstance(owner, float | int) and key == () else owner[key]


stands_in_for(operator.getitem)(subscript)


def compared(sign: ast.cmpop, left: Any, right: Any) -> Any:
    if isinstance(sign, ast.IsNot | ast.NotIn):
        return negated(compared(ast.Is() if isinstance(sign, ast.IsNot) else ast.In(), left, right))
    if isinstance(sign, ast.Is):
        return flow.is_none(left) if right is None else call(operator.is_, left, right)
    if isinstance(sign, ast.In):
        return call(operator.contains, right, left)
    return call(OPERATORS[type(sign).__name__], left, right)


@stands_in_for(operator.contains)
def _contains(items: Any, wanted: Any) -> Any:
    if isinstance(items, str) or (isinstance(items, Symbol) and not items.shape):
        return excel("ISNUMBER", excel("FIND", wanted, items), kind=TRUTH)
    if isinstance(items, Symbol | Listed):
        return excel("ISNUMBER", excel("XMATCH", wanted, loops.as_listed(items).values("")), kind=TRUTH)
    if is_known(items) and len(items) > 4 and isinstance(wanted, Symbol):
        return excel("ISNUMBER", excel("XMATCH", wanted, list(items)), kind=TRUTH)
    tests = (call(operator.eq, wanted, item) for item in unrolled(items))
    return functools.reduce(lambda left, right: call(operator.or_, left, right), tests, False)


def _operator_stand_in(function: Callable[..., Any]) -> Callable[..., Any]:
    def apply(*operands: Any) -> Any:
        if any(isinstance(each, list | tuple) for each in operands) and function in (
            operator.add,
            operator.mul,
        ):
            return function(*operands)
        return function(*(lift(each) if isinstance(each, Cases | Opaque) else each for each in operands))

    return apply


for _function in OPERATORS.values():
    stands_in_for(_function)(_operator_stand_in(_function))
