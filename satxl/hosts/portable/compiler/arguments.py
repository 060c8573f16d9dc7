"""One argument of a function: its blanks, limits and options, as the dispatcher treats them."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from satxl.catalogue.definition import Parameter
from satxl.catalogue.kinds import Choice, Number, Passed, Text, Within
from satxl.engine.compiled import HELPER_PREFIX
from satxl.hosts.portable.compiler import flow, loops, shapes
from satxl.hosts.portable.compiler.calls import call, stands_in_for
from satxl.hosts.portable.compiler.graph import UntraceableError, node, variable
from satxl.hosts.portable.compiler.operations import named
from satxl.hosts.portable.compiler.printing import define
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

_IGNORED = " ._-–,"  # in the spelling of an option
_LARGEST = 1e307  # for no limit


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
    known = {_folded(spelling): meaning for spelling, meaning in reversed([*meanings.items()])}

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
    low, high = max(within.low, -_LARGEST), min(within.high, _LARGEST)
    return replace(helper(name, words, body, value=value, low=low, high=high), kind=NUMBER)


def _number(value: Symbol, kind: Number, name: str) -> Symbol:
    if kind.parse:
        if not kind.words:
            raise UntraceableError(f"{name} may be a date.")
        digits = excel("IFERROR", excel("NUMBERVALUE", value, ".", "'"), _spelled(value, kind.words, name))
        value = either(is_("ISTEXT", value), either(value == "", value, digits), value)
    return _within(value, kind.within)


def read_single(parameter: Parameter, value: Symbol) -> Any:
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
    # NUMBERVALUE takes a space for 0.
    is_blank = (excel("TRIM", value, kind=TEXT) if kind.parse else value) == ""
    return named(
        flow.require_sound(number if parameter.required else either(is_blank, parameter.default, number)),
        name,
    )


def cleared(given: Symbol) -> Symbol:
    """With the empty text for a blank cell, which would otherwise turn into 0."""
    return excel("IF", given == "", "", given, kind=ANY)


def _filled(row: Symbol) -> Symbol:
    def body(cells: Symbol) -> Symbol:
        one = Symbol(variable("cell"), kind=ANY)
        is_filled = either(is_("ISTEXT", one), excel("TRIM", one) != "", True)
        return excel("MAP", cells, loops.lambda_of(either(is_filled, 1, 0), one), shape=(None,))

    return helper("filled", "1 for each cell that is not blank, and 0 for the others.", body, cells=row)


def read_series(parameter: Parameter, row: Symbol) -> Any:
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
        return loops.made(
            loops.as_listed(cells), lambda one: read_single(replace(parameter, required=True), one)
        )

    def nothing() -> Any:
        flow.fail(parameter.required, "#VALUE!")
        return parameter.default

    return flow.branch(excel("SUM", filled) > 0, whole, nothing)


def require_paired(rows: Sequence[Symbol]) -> None:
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


def as_row(cells: Symbol) -> Symbol:
    return helper(
        "row", "A range, as one row.", lambda own: excel("TOROW", cleared(own), kind=ANY), cells=cells
    )
