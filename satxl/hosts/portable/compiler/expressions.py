"""The value of a Python expression, some of whose variables are symbols."""

import ast
import functools
import operator
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any

import numpy as np

from satxl.catalogue import caution, caution_outside, refuse
from satxl.files.limits import LONGEST_CELL_TEXT
from satxl.hosts.portable.compiler import flow, loops, shapes
from satxl.hosts.portable.compiler.calls import call, is_record_method, stands_in_for
from satxl.hosts.portable.compiler.complex_numbers import Complex, is_complex
from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.loops import Listed
from satxl.hosts.portable.compiler.source import Closure, Code, Spread, Syntax, nested_code
from satxl.hosts.portable.compiler.structures import Guarded, Instance, Traced, is_known, is_table, key_of
from satxl.hosts.portable.compiler.symbols import (
    OPERATORS,
    TEXT,
    TRUTH,
    Cases,
    Opaque,
    Symbol,
    counted,
    excel,
    lift,
)

_LONGEST_UNROLLED = 16  # of a symbolic array whose length is known


class Expressions:
    def __init__(self, code: Code, variables: dict[str, Any]) -> None:
        self.code, self.variables = code, variables

    def value(self, syntax: ast.expr) -> Any:
        method = getattr(self, f"_{type(syntax).__name__}", None)
        if method is None:
            raise UntraceableError(f"It has the expression {ast.unparse(syntax)}.")
        return method(syntax)

    def assign(self, target: ast.expr, value: Any) -> None:
        if isinstance(target, ast.Name):
            self.variables[target.id] = named(value, target.id)
        elif isinstance(target, ast.Tuple | ast.List):
            stars = [place for place, each in enumerate(target.elts) if isinstance(each, ast.Starred)]
            items = unrolled(value, None if stars else len(target.elts))
            for star in stars:
                end = len(items) - len(target.elts) + star + 1
                items[star:end] = [items[star:end]]
            for each, item in zip(target.elts, items, strict=True):
                self.assign(each.value if isinstance(each, ast.Starred) else each, item)
        elif isinstance(target, ast.Attribute) and isinstance(owner := self.value(target.value), Instance):
            attributes = vars(owner)
            if "__depth__" not in attributes:
                raise UntraceableError("It changes an object after making it.")
            test = flow.all_of(flow.TRACE.get().path[attributes["__depth__"] :])
            new = flow.merge(test, flow.narrowed(value), attributes.get(target.attr, flow.DEAD))
            attributes[target.attr] = named(new, target.attr)
        elif isinstance(target, ast.Subscript) and isinstance(target.value, ast.Name):
            changed = shapes.with_item(self.value(target.value), self.value(target.slice), value)
            self.assign(target.value, changed)
        else:
            raise UntraceableError(f"It assigns to {ast.unparse(target)}.")

    def closure(self, syntax: Syntax) -> Closure:
        """It sees the variables as they are now."""
        code, declared = nested_code(syntax, self.code), syntax.args
        pairs = zip(reversed(declared.args), reversed(declared.defaults), strict=False)
        own = {each.arg for each in declared.args}
        seen = {
            name: self.variables[name] for name in code.names if name in self.variables and name not in own
        }
        return Closure(code, seen, {each.arg: self.value(default) for each, default in pairs})

    _Lambda = closure

    def _Constant(self, syntax: ast.Constant) -> Any:
        return syntax.value

    def _Name(self, syntax: ast.Name) -> Any:
        if syntax.id in self.variables:
            return flow.narrowed(self.variables[syntax.id])
        return self.code.global_value(syntax.id)

    def _NamedExpr(self, syntax: ast.NamedExpr) -> Any:
        self.assign(syntax.target, self.value(syntax.value))
        return self.value(syntax.target)

    def _Attribute(self, syntax: ast.Attribute) -> Any:
        return flow.narrowed(attribute(self.value(syntax.value), syntax.attr))

    def _Subscript(self, syntax: ast.Subscript) -> Any:
        return flow.narrowed(subscript(self.value(syntax.value), self.value(syntax.slice)))

    def _Slice(self, syntax: ast.Slice) -> slice:
        return slice(*(each and self.value(each) for each in (syntax.lower, syntax.upper, syntax.step)))

    def _Tuple(self, syntax: ast.Tuple) -> Any:
        return self._with_items(syntax.elts, tuple)

    def _List(self, syntax: ast.List) -> Any:
        return self._with_items(syntax.elts, list)

    def _Set(self, syntax: ast.Set) -> Any:
        return self._with_items(syntax.elts, lambda items: call(set, items))

    def _Dict(self, syntax: ast.Dict) -> Any:
        return {
            self.value(key): self.value(item)
            for key, item in zip(syntax.keys, syntax.values, strict=True)
            if key
        }

    def _with_items(self, items: Sequence[ast.expr], use: Callable[[list[Any]], Any]) -> Any:
        """Use a list that may have `*more` in it, once for each length that this can have."""

        def onwards(done: list[Any], rest: list[tuple[Any, Any]]) -> Any:
            if not rest:
                return use(done)
            (test, value), *later = rest
            if test is not ...:
                return flow.branch(
                    test, lambda: onwards([*done, flow.narrowed(value)], later), lambda: onwards(done, later)
                )
            if isinstance(value, Cases):
                return flow.over(value, lambda option: onwards(done, [(..., option), *later]))
            if isinstance(value, Guarded):
                return onwards(done, [*value.items, *later])
            return onwards([*done, *([Spread(value)] if is_dynamic(value) else unrolled(value))], later)

        starred = [
            (..., self.value(e.value)) if isinstance(e, ast.Starred) else (True, self.value(e)) for e in items
        ]
        return (
            onwards([], starred) if any(test is ... for test, _ in starred) else use([v for _, v in starred])
        )

    def _UnaryOp(self, syntax: ast.UnaryOp) -> Any:
        value = self.value(syntax.operand)
        return (
            negated(value)
            if isinstance(syntax.op, ast.Not)
            else call(OPERATORS[type(syntax.op).__name__], value)
        )

    def _BinOp(self, syntax: ast.BinOp) -> Any:
        return call(OPERATORS[type(syntax.op).__name__], self.value(syntax.left), self.value(syntax.right))

    def _BoolOp(self, syntax: ast.BoolOp) -> Any:
        def onwards(first: ast.expr, *rest: ast.expr) -> Any:
            value = self.value(first)
            if not rest:
                return value
            is_and, is_test = isinstance(syntax.op, ast.And), _is_test(value)
            sides = (lambda: onwards(*rest), lambda: not is_and if is_test else flow.narrowed(value))
            return flow.branch(value, *(sides if is_and else sides[::-1]))

        return onwards(*syntax.values)

    def _IfExp(self, syntax: ast.IfExp) -> Any:
        return flow.branch(
            self.value(syntax.test), lambda: self.value(syntax.body), lambda: self.value(syntax.orelse)
        )

    def _Compare(self, syntax: ast.Compare) -> Any:
        values = [self.value(each) for each in (syntax.left, *syntax.comparators)]
        tests = map(_compared, syntax.ops, values, values[1:])
        return functools.reduce(lambda first, then: flow.branch(first, lambda: then, lambda: False), tests)

    def _JoinedStr(self, syntax: ast.JoinedStr) -> Any:
        pieces = [self.value(each) for each in syntax.values]
        if any(isinstance(each, Opaque) for each in pieces):
            return Opaque()
        return functools.reduce(lambda left, right: call(operator.add, left, right), pieces or [""])

    def _FormattedValue(self, syntax: ast.FormattedValue) -> Any:
        return call(
            format, self.value(syntax.value), self.value(syntax.format_spec) if syntax.format_spec else ""
        )

    def _Call(self, syntax: ast.Call) -> Any:
        function = self.value(syntax.func)
        if function is caution or function is caution_outside:
            return None
        if function is refuse:
            return flow.fail(flow.anywhere(self.value(syntax.args[0])), "#NUM!")
        if function is super:
            return _Parent(self.variables["self"], self.variables["__class__"])
        keywords: dict[str, Any] = {}
        for each in syntax.keywords:
            keywords |= {each.arg: self.value(each.value)} if each.arg else self.value(each.value)
        return self._with_items(syntax.args, lambda arguments: call(function, *arguments, **keywords))

    def _ListComp(self, syntax: ast.ListComp | ast.GeneratorExp) -> Any:
        return self._comprehension(syntax.generators, lambda inner: inner.value(syntax.elt))

    _GeneratorExp = _ListComp

    def _DictComp(self, syntax: ast.DictComp) -> Any:
        pairs = self._comprehension(
            syntax.generators, lambda inner: (inner.value(syntax.key), inner.value(syntax.value))
        )
        return call(dict, pairs)

    def _comprehension(self, clauses: list[ast.comprehension], make: Callable[["Expressions"], Any]) -> Any:
        clause, *later = clauses

        def inner(item: Any) -> Expressions:
            made = Expressions(self.code, dict(self.variables))
            made.assign(clause.target, item)
            return made

        def keep(item: Any) -> Any:
            return inner(item).value(ast.BoolOp(ast.And(), clause.ifs))

        if not later:
            return listed_from(
                self.value(clause.iter), lambda item: make(inner(item)), keep if clause.ifs else None
            )
        if clause.ifs:
            raise UntraceableError("It filters the outer loop of a list.")
        lists = (inner(item)._comprehension(later, make) for item in unrolled(self.value(clause.iter)))
        return [item for each in lists for item in unrolled(each)]


class _Parent(Traced):
    def __init__(self, instance: Instance, of_class: type) -> None:
        self.instance, self.of_class = instance, of_class


def named(value: Any, name: str) -> Any:
    symbol = value.place if isinstance(value, Cases) else value
    if isinstance(symbol, Symbol) and not symbol.node.name and name != "_":
        symbol.node.name = name
    return value


def _is_test(value: Any) -> bool:
    if isinstance(value, Cases):
        return all(map(_is_test, value.options))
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
    found = []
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
        from satxl.hosts.portable.compiler.arrays import attribute_of

        return attribute_of(owner, name)
    if isinstance(owner, _Parent):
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
    if isinstance(owner, str | tuple | list | dict) and type(found) is type(str.join):
        return functools.partial(found, owner)
    return getattr(owner, name)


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
        return shapes.item(owner, key)
    return owner if isinstance(owner, float | int) and key == () else owner[key]


stands_in_for(operator.getitem)(subscript)


def _compared(sign: ast.cmpop, left: Any, right: Any) -> Any:
    if isinstance(sign, ast.IsNot | ast.NotIn):
        return negated(_compared(ast.Is() if isinstance(sign, ast.IsNot) else ast.In(), left, right))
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
