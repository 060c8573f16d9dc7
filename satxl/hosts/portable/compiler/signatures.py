"""A function as a cell calls it: its parameters, and ranges that it works through element by element."""

import functools
import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from satxl.catalogue.definition import Function
from satxl.catalogue.kinds import Table
from satxl.engine.compiled import HELPER_PREFIX
from satxl.hosts.portable.compiler import flow, loops, shapes
from satxl.hosts.portable.compiler.arguments import (
    as_row,
    cleared,
    either,
    helper,
    is_,
    read_series,
    read_single,
    require_paired,
)
from satxl.hosts.portable.compiler.calls import call
from satxl.hosts.portable.compiler.graph import Node, UntraceableError, node, variable
from satxl.hosts.portable.compiler.operations import named
from satxl.hosts.portable.compiler.printing import define
from satxl.hosts.portable.compiler.source import Spread
from satxl.hosts.portable.compiler.structures import is_table, with_symbols
from satxl.hosts.portable.compiler.symbols import (
    ANY,
    TRUTH,
    Cases,
    Symbol,
    error,
    excel,
    lift,
)

MOST_TERMS = 30  # of a function such as COMBINE_DB. A range is one term


def _element(function: Function, singles: dict[str, Symbol], lists: dict[str, Any]) -> Symbol:
    """The result for one element: a value, a row of several, or a table."""

    def work() -> Any:
        if singles:  # an error that comes in is reported before any new one
            flow.require_sound(functools.reduce(operator.add, (own == "" for own in singles.values())))
        given = [
            lists[p.name] if p.name in lists else read_single(p, singles[p.name]) for p in function.parameters
        ]
        if function.repeats:
            given[-1] = Spread(given[-1])
        return _as_cells(function, call(function.model, *given))

    value, trace = flow.traced(work)
    if value is flow.DEAD:
        raise UntraceableError("It never has a result.")
    return flow.checked(value, trace)


def _as_cells(function: Function, value: Any) -> Symbol:
    if function.returns is Table:
        if isinstance(value, Cases):
            return lift(flow.over(value, lambda table: _as_cells(function, table)))
        if not isinstance(value, Table) or not is_table(value.rows):
            raise UntraceableError("Its result is a table.")
        return lift(np.array([value.header, *value.rows], object))
    values = [value] if "" in function.results else [call(getattr, value, name) for name in function.results]
    cells = []
    for own, result in zip(values, function.results.values(), strict=True):
        symbol = shapes.reshape(own, ())
        cells.append(
            symbol if symbol.kind != TRUTH else symbol * 1.0 == 1 if not result.numeric else symbol * 1.0
        )
    return lift([*map(flow.require_sound, cells)]) if len(cells) > 1 else cells[0]


def _finite(value: Symbol) -> Symbol:
    def body(given: Symbol) -> Symbol:
        return either(
            excel("IFERROR", excel("ERROR.TYPE", given) == 2, False, kind=TRUTH), error("#NUM!"), given
        )

    return helper("finite", "#NUM! in place of #DIV/0!", body, value=value)


def _spread(given: Symbol, ones: Symbol) -> Symbol:
    def body(cells: Symbol, like: Symbol) -> Symbol:
        sides = [(excel(side, cells), excel(side, like)) for side in ("ROWS", "COLUMNS")]
        fits = excel("AND", *((own == 1) | (own == whole) for own, whole in sides), kind=TRUTH)
        return excel("IF", like, either(fits, cleared(cells), error("#VALUE!")), kind=ANY)

    return helper("spread", "An argument, repeated to the size of the result.", body, cells=given, like=ones)


def _for_each(function: Function, given: dict[str, Symbol], lists: dict[str, Any]) -> Symbol:
    """Every element of the arguments that broadcast."""
    own = {name: Symbol(variable(name), kind=ANY) for name in given}
    outer: dict[Node, Node] = {}
    passed = with_symbols(
        lists, lambda one, name: replace(one, node=outer.setdefault(one.node, variable(name)))
    )
    body = _element(function, own, passed)
    name = define(
        f"{HELPER_PREFIX}one.{function.name.lower()}",
        [*(e.node for e in own.values()), *outer.values()],
        body.node,
        "",
    )

    def one(*values: Symbol) -> Symbol:
        found = Symbol(node("helper", name, *(value.node for value in values), *outer), kind=ANY)
        return found if function.returns is Table else _finite(found)

    if not given:
        return one()
    rows, columns = (
        named(
            excel("MAX", *(excel("IFERROR", excel(side, cells), 1) for cells in given.values())),
            side.lower()[:-1] + "_count",
        )
        for side in ("ROWS", "COLUMNS")
    )
    ones = named(excel("SEQUENCE", rows, columns, 1, 0), "ones")
    arrays = [_spread(cells, ones) for cells in given.values()]
    if function.returns is Table:
        return either(
            rows * columns > 1, error("#VALUE!"), one(*(excel("INDEX", cells, 1, 1) for cells in arrays))
        )
    count, is_solver = len(function.results), bool(lists) and len(given) == 1
    if count == 1 and not is_solver:
        elements = [Symbol(variable(f"each_{name}")) for name in given]
        every = named(excel("MAP", *arrays, loops.lambda_of(one(*elements), *elements)), "results")
        return either(rows * columns > 1, every, excel("INDEX", every, 1, 1))
    every = _stacked(one, [excel("TOROW", cells) for cells in arrays], count, is_solver)
    first = excel("INDEX", every, 1, 1)
    if count == 1:
        return either(rows * columns > 1, excel("WRAPROWS", excel("TOROW", every), columns), first)
    every = either((rows * columns == 1) & is_("ISERROR", first), first, every)
    return either(columns == 1, every, either(rows == 1, excel("TRANSPOSE", every), error("#VALUE!")))


def _stacked(one: Callable[..., Symbol], arguments: list[Symbol], count: int, once_each: bool) -> Symbol:
    """A row of `count` results for each element. `once_each` repeats the row of an earlier, equal one."""
    above, number = Symbol(variable("above")), Symbol(variable("number"))
    values = [excel("INDEX", cells, 1, number) for cells in arguments]
    row = excel("IF", excel("SEQUENCE", 1, count), one(*values))  # an error fills the whole row
    if once_each:
        earlier = excel("IFERROR", excel("XMATCH", values[0], arguments[0]), number)
        row = either(earlier < number, excel("CHOOSEROWS", above, earlier + 1), row)
    numbers = excel("SEQUENCE", excel("COLUMNS", arguments[0]))
    rows = excel("REDUCE", 0, numbers, loops.lambda_of(excel("VSTACK", above, row), above, number))
    every: Symbol = named(excel("DROP", rows, 1), "results")
    return every


def parameter_names(function: Function) -> list[str]:
    names = [p.name for p in function.parameters]
    return names + [f"{names[-1]}_{number}" for number in range(2, MOST_TERMS + 1) if function.repeats]


def define_with(function: Function, body: Callable[[list[Symbol]], Symbol], comment: str) -> None:
    """A name with the function's own parameters. `body` gets the empty text for one that is omitted."""
    declared = [Symbol(variable(name), kind=ANY) for name in parameter_names(function)]
    required = sum(p.required for p in function.parameters)
    given = [
        own if place < required else either(is_("ISOMITTED", own), "", own)
        for place, own in enumerate(declared)
    ]
    value, trace = flow.traced(lambda: body(given))
    define(
        function.name, [each.node for each in declared], flow.checked(value, trace).node, comment, required
    )


def summary_of(function: Function) -> str:
    """With its unconfirmed options, since a LAMBDA cannot give the caution."""
    options = [option for *_, own in function.unconfirmed_options for option in own]
    return function.summary + f" Unconfirmed: {', '.join(options)}." * bool(options)


def define_function(function: Function) -> None:
    def work(given: list[Symbol]) -> Symbol:
        singles, rows, lists = {}, {}, {}
        for place, parameter in enumerate(function.parameters):
            if parameter.repeats or parameter.series:
                ranges = given[place:] if parameter.repeats else [given[place]]
                row = (
                    excel("HSTACK", *(as_row(cells) for cells in ranges))
                    if parameter.repeats
                    else as_row(ranges[0])
                )
                rows[parameter] = named(replace(row, shape=(None,)), f"{parameter.name}_cells")
            else:
                singles[parameter.name] = given[place]
        lists = {p.name: read_series(p, row) for p, row in rows.items()}
        require_paired([row for p, row in rows.items() if p.series])
        return _for_each(function, singles, lists)

    define_with(function, work, summary_of(function))
