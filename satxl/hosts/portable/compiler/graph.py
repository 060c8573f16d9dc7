"""A formula as a graph, in which equal expressions are one node."""

import math
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

ENDLESS = 1e150  # stands for infinity, and can still be squared


class UntraceableError(Exception):
    """The model does something that the compiler cannot say in a formula."""


@dataclass(eq=False)
class Node:
    """`kind` is one of literal, variable, name, operator, call, helper, if, choose and lambda.

    Only the first argument of an "if" or a "choose" is always worked out. A lambda has its body first and
    then its variables.
    """

    kind: str
    text: str
    arguments: tuple["Node", ...] = ()
    name: str = ""  # of the model's variable that holds it


class Definition(NamedTuple):
    """A defined name."""

    name: str
    formula: str  # as a file stores it
    comment: str
    uses: frozenset[str]  # other defined names


@dataclass
class Compilation:
    """What the functions that are compiled together share."""

    nodes: dict[Any, Node] = field(default_factory=dict)
    definitions: dict[str, Definition] = field(default_factory=dict)
    names_by_formula: dict[Any, str] = field(default_factory=dict)
    helpers: dict[Any, Any] = field(default_factory=dict)  # by Python function and the form of its arguments
    running: list[Any] = field(default_factory=list)  # the functions that are being interpreted
    variables: dict[Node, frozenset[Node]] = field(default_factory=dict)


COMPILATION: ContextVar[Compilation] = ContextVar("compilation")


def node(kind: str, text: str, *arguments: Node) -> Node:
    nodes, key = COMPILATION.get().nodes, (kind, text, arguments)
    return nodes.get(key) or nodes.setdefault(key, Node(kind, text, arguments))


def variable(name: str) -> Node:
    return Node("variable", "", name=name)


def literal(value: Any) -> Node:
    return node("literal", literal_text(value))


def literal_text(value: Any) -> str:
    """NaN is an error, since both spread through arithmetic. None is the empty text."""
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if value is None or isinstance(value, str):
        return '"' + (value or "").replace('"', '""') + '"'
    if math.isnan(value):
        return "#NUM!"
    return f"{math.copysign(ENDLESS, value) if math.isinf(value) else float(value) + 0.0:.15G}"


def free_variables(top: Node) -> frozenset[Node]:
    known = COMPILATION.get().variables
    if top not in known:
        found = frozenset[Node]().union(*map(free_variables, top.arguments))
        known[top] = frozenset([top]) if top.kind == "variable" else found
        if top.kind == "lambda":
            known[top] -= {*top.arguments[1:]}
    return known[top]


def with_own_variables(function: Node) -> Node:
    """A lambda that shares no variable with any other, so that each value belongs in just one."""
    copies = {each: variable(each.name) for each in function.arguments[1:]}

    def copy(each: Node) -> Node:
        if each not in copies and not free_variables(each).isdisjoint(copies):
            if each.kind == "lambda":
                copies.update({own: variable(own.name) for own in each.arguments[1:]})
            copies[each] = node(each.kind, each.text, *map(copy, each.arguments))
            copies[each].name = each.name
        return copies.get(each, each)

    return node("lambda", function.text, *map(copy, function.arguments))


def walk(top: Node) -> list[Node]:
    """Every node under `top`, each after all of its arguments."""
    seen: dict[Node, None] = {}

    def visit(each: Node) -> None:
        if each not in seen:
            for argument in each.arguments:
                visit(argument)
            seen[each] = None

    visit(top)
    return list(seen)
