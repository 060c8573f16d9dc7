"""The outside of a function: blanks, limits, options and ranges, as the dispatcher treats them."""

import functools
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from satxl.catalogue.definition import Function, Parameter
from satxl.catalogue.kinds import Choice, Number, Passed, Table, Text, Within
from satxl.engine.compiled import HELPER_PREFIX
from satxl.hosts.portable.compiler import flow, loops, shapes
from satxl.hosts.portable.compiler.calls import call, stands_in_for
from satxl.hosts.portable.compiler.expressions import named
from satxl.hosts.portable.compiler.graph import Node, UntraceableError, node, variable
from satxl.hosts.portable.compiler.printing import define
from satxl.hosts.portable.compiler.source import Spread
from satxl.hosts.portable.compiler.structures import is_table, with_symbols
from satxl.hosts.portable.compiler.symbols import (
    ANY,
    NUMBER,
    TEXT,
    TRUTH,
    Cases,
    Symbol,
    each,
    error,
    excel,
    lift,
)

MOST_TERMS = 30  # of a function such as COMBINE_DB. A range is one term
_IGNORED = " ._-–,"  # in the spelling of an option


def either(test: Any, then: Any, otherwise: Any) -> Symbol:
    return lift(flow.merge(test, lift(then), lift(otherwise)))


def is_(name: str, value: Any) -> Symbol:
    return excel(name, value, kind=TRUTH)


def helper(name: str, words: str, body: Callable[..., Symbol], **arguments: Any) -> Symbol:
    parameters = [Symbol(variable(key), kind=ANY) for key in arguments]
    result = body(*parameters)
    defined = define(HELPER_PREFIX + name, [each.node for each in parameters], result.node, words)
    return replace(result, node=node("helper", defined, *(lift(each).node for each in arguments.values())))


def _folded(text: Any) -> Any:
    if isinstance(text, str):
        return "".join(letter for letter in text.upper() if letter not in _IGNORED)

    def body(given: Symbol) -> Symbol:
        return functools.reduce(
            lambda own, mark: excel("SUBSTITUTE", own, mark, "", kind=TEXT), _IGNORED, given
        )

    return helper("folded", "Text without its spaces and marks.", body, text=text)


def _spelled(text: Symbol, meanings: Mapping[str, Any], name: str) -> Symbol:
    """What a spelling means, in any letter case, or #VALUE!"""
    known = {_folded(spelling): meaning for spelling, meaning in reversed(meanings.items())}

    def body(given: Symbol) -> Symbol:
        place = excel("XMATCH", _folded(given), list(known))
        return either(
            is_("ISERROR", given),
            given,
            excel("IFNA", excel("INDEX", list(known.values()), 1, place), error("#VALUE!")),
        )

    return replace(helper(f"read.{name}", "What an option stands for.", body, text=text), kind=NUMBER)


def _option(text: Symbol, spellings: Mapping[str, str], name: str, default: Any = flow.DEAD) -> Cases:
    options = list(dict.fromkeys([*spellings.values(), *([] if default is flow.DEAD else [default])]))
    meanings = {spelling: options.index(option) + 1 for spelling, option in spellings.items()}
    place = _spelled(
        text, meanings | ({} if default is flow.DEAD else {"": options.index(default) + 1}), name
    )
    return Cases(flow.require_sound(place), tuple(options))


def _spellings(kind: Choice | Text) -> dict[str, str]:
    if isinstance(kind, Choice):
        return {option: option for option in kind.options} | dict(kind.aliases)
    return {spelling: str(kind.parse(spelling)) for spelling in kind.spellings}


@stands_in_for(Choice.parse)
def parsed(kind: Choice | Text, text: Symbol) -> Cases:
    return _option(text, _spellings(kind), "option")


def _within(value: Symbol, within: Within) -> Symbol:
    """The number, or its error."""

    def body(given: Symbol, low: Symbol, high: Symbol) -> Symbol:
        above, below = each("SIGN", given - low), each("SIGN", high - given)
        tests = [above > 0 if within.above else above >= 0, below > 0 if within.below else below >= 0]
        holds = excel("AND", *tests, *([given == each("INT", given)] * within.whole), kind=TRUTH)
        return either(
            is_("ISNUMBER", given),
            either(holds, given, error("#NUM!")),
            either(is_("ISERROR", given), given, error("#VALUE!")),
        )

    name = "read.number" + "_above" * within.above + "_below" * within.below + "_whole" * within.whole
    words = "A number within its limits, or the error that it gives."
    return replace(helper(name, words, body, value=value, low=within.low, high=within.high), kind=NUMBER)


def _number(value: Symbol, kind: Number, name: str) -> Symbol:
    if kind.parse:
        if not kind.words:
            raise UntraceableError(f"{name} may be a date.")
        digits = excel("IFERROR", excel("NUMBERVALUE", value, ".", "'"), _spelled(value, kind.words, name))
        value = either(is_("ISTEXT", value), either(value == "", value, digits), value)
    return _within(value, kind.within)


def _single(parameter: Parameter, value: Symbol) -> Any:
    """One element of an argument, as the model takes it."""
    kind, name = parameter.kind, parameter.name
    if isinstance(kind, Choice) or (isinstance(kind, Text) and kind.spellings):
        return named(
            _option(value, _spellings(kind), name, flow.DEAD if parameter.required else parameter.default),
            name,
        )
    if isinstance(kind, Passed):
        raise UntraceableError("It looks into another function.")
    if isinstance(kind, Text):
        text = excel("TRIM", value, kind=TEXT)
        text = either(value == "", error("#VALUE!") if parameter.required else parameter.default, text)
        return call(kind.parse, named(flow.require_sound(text), name))
    number = _number(value, kind, name)
    return named(
        flow.require_sound(number if parameter.required else either(value == "", parameter.default, number)),
        name,
    )


def _cleared(given: Symbol) -> Symbol:
    """With the empty text for a blank cell, which would otherwise turn into 0."""
    return excel("IF", given == "", "", given, kind=ANY)


def _filled(row: Symbol) -> Symbol:
    def body(cells: Symbol) -> Symbol:
        one = Symbol(variable("cell"), kind=ANY)
        is_filled = either(is_("ISTEXT", one), excel("TRIM", one) != "", True)
        return excel("MAP", cells, loops.lambda_of(either(is_filled, 1, 0), one), shape=(None,))

    return helper("filled", "1 for each cell that is not blank, and 0 for the others.", body, cells=row)


def _series(parameter: Parameter, row: Symbol) -> Any:
    """A whole list, less its blanks."""
    kind, filled = parameter.kind, _filled(row)
    cells = excel("FILTER", row, filled, shape=(None,), kind=ANY)

    def whole() -> Any:
        if isinstance(kind, Number):
            return named(
                flow.require_sound(loops.mapped(lambda one: _number(one, kind, parameter.name), cells)),
                parameter.name,
            )
        flow.require_sound(cells)
        if isinstance(kind, Text) and not kind.spellings:
            return named(cells, parameter.name)
        return loops.made(loops.as_listed(cells), lambda one: _single(replace(parameter, required=True), one))

    def nothing() -> Any:
        flow.fail(parameter.required, "#VALUE!")
        return parameter.default

    return flow.branch(excel("SUM", filled) > 0, whole, nothing)


def _require_paired(rows: Sequence[Symbol]) -> None:
    """Lists of one length go in pairs, so they must be blank in the same places."""
    if len(rows) > 1:
        sizes = lift([shapes.length(row) for row in rows])
        patterns = lift(
            [
                excel("SUM", _filled(row) * each("SQRT", shapes.sequence(shapes.length(row), 2.5)))
                for row in rows
            ]
        )
        other_sizes, other_patterns = (shapes.item(own, (slice(None), None)) for own in (sizes, patterns))
        differ = (sizes == other_sizes) & (patterns != other_patterns) & (patterns * other_patterns > 0)
        flow.fail(flow.anywhere(differ), "#VALUE!")


def _element(function: Function, singles: dict[str, Symbol], lists: dict[str, Any]) -> Symbol:
    """The result for one element: a value, a row of several, or a table."""

    def work() -> Any:
        if singles:  # an error that comes in is reported before any new one
            flow.require_sound(functools.reduce(operator.add, (own == "" for own in singles.values())))
        given = [
            lists[p.name] if p.name in lists else _single(p, singles[p.name]) for p in function.parameters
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
        return excel("IF", like, either(fits, _cleared(cells), error("#VALUE!")), kind=ANY)

    return helper("spread", "An argument, repeated to the size of the result.", body, cells=given, like=ones)


def _for_each(function: Function, given: dict[str, Symbol], lists: dict[str, Any]) -> Symbol:
    """Every element of the arguments that broadcast."""
    own = {name: Symbol(variable(name), kind=ANY) for name in given}
    outer: dict[Node, Node] = {}
    passed = with_symbols(
        lists, lambda one, name: replace(one, node=outer.setdefault(one.node, variable(name)))
    )
    body = _element(function, own, passed)
    words = f"{function.name}, for one element."
    name = define(
        f"{HELPER_PREFIX}one.{function.name.lower()}",
        [*(e.node for e in own.values()), *outer.values()],
        body.node,
        words,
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
    if len(function.results) == 1:
        elements = [Symbol(variable(f"each_{name}")) for name in given]
        every = named(excel("MAP", *arrays, loops.lambda_of(one(*elements), *elements)), "results")
        return either(rows * columns > 1, every, excel("INDEX", every, 1, 1))
    above, number = Symbol(variable("above")), Symbol(variable("number"))
    row = one(*(excel("INDEX", excel("TOROW", cells), 1, number) for cells in arrays))
    stacked = excel("VSTACK", above, excel("IF", [1] * len(function.results), row))
    every = named(
        excel(
            "DROP",
            excel("REDUCE", 0, excel("SEQUENCE", rows * columns), loops.lambda_of(stacked, above, number)),
            1,
        ),
        "results",
    )
    first = excel("INDEX", every, 1, 1)
    every = either((rows * columns == 1) & is_("ISERROR", first), first, every)
    return either(columns == 1, every, either(rows == 1, excel("TRANSPOSE", every), error("#VALUE!")))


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
        lists = {p.name: _series(p, row) for p, row in rows.items()}
        _require_paired([row for p, row in rows.items() if p.series])
        return _for_each(function, singles, lists)

    define_with(function, work, function.summary)


def as_row(cells: Symbol) -> Symbol:
    return helper(
        "row", "A range, as one row.", lambda own: excel("TOROW", _cleared(own), kind=ANY), cells=cells
    )
