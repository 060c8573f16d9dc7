"""The value of a Python expression, some of whose variables are symbols."""

import ast
import functools
import operator
from collections.abc import Callable, Sequence
from typing import Any

from satxl.catalogue import caution, caution_outside, refuse
from satxl.hosts.portable.compiler import flow, shapes
from satxl.hosts.portable.compiler.calls import call
from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.operations import (
    Parent,
    attribute,
    compared,
    is_dynamic,
    is_test,
    listed_from,
    named,
    negated,
    subscript,
    unrolled,
)
from satxl.hosts.portable.compiler.source import Closure, Code, Spread, Syntax, nested_code
from satxl.hosts.portable.compiler.structures import Guarded, Instance
from satxl.hosts.portable.compiler.symbols import (
    OPERATORS,
    Cases,
    Opaque,
)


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
            is_and, gives_truth = isinstance(syntax.op, ast.And), is_test(value)
            sides = (lambda: onwards(*rest), lambda: not is_and if gives_truth else flow.narrowed(value))
            return flow.branch(value, *(sides if is_and else sides[::-1]))

        return onwards(*syntax.values)

    def _IfExp(self, syntax: ast.IfExp) -> Any:
        return flow.branch(
            self.value(syntax.test), lambda: self.value(syntax.body), lambda: self.value(syntax.orelse)
        )

    def _Compare(self, syntax: ast.Compare) -> Any:
        values = [self.value(each) for each in (syntax.left, *syntax.comparators)]
        tests = map(compared, syntax.ops, values, values[1:])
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
            return Parent(self.variables["self"], self.variables["__class__"])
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
