"""Branches that only the sheet can decide: both sides are compiled, and their values merged."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from typing import Any

import numpy as np

from satxl.hosts.portable.compiler.graph import Node, UntraceableError, literal, node
from satxl.hosts.portable.compiler.source import Closure
from satxl.hosts.portable.compiler.structures import (
    Guarded,
    Instance,
    Traced,
    is_known,
    is_table,
    key_of,
    parts,
    rebuilt,
)
from satxl.hosts.portable.compiler.symbols import (
    NUMBER,
    NUMBERS,
    TRUTH,
    Cases,
    Opaque,
    Symbol,
    alike,
    counted,
    error,
    excel,
    lift,
)

Path = tuple[tuple[Node, bool], ...]  # the tests that lead here, each with its outcome
Test = Symbol | Cases | bool


class DeadEndError(Exception):
    """The model has raised, so this branch has no value."""


DEAD = object()
_MOST_WAYS = 4  # to a value, that are looked into


@dataclass
class Trace:
    """One LAMBDA in the making."""

    path: Path = ()
    facts: dict[Node, Any] = field(default_factory=dict)  # a test's outcome, or the places left to a choice
    checks: dict[tuple[Path, Node, Node | None], None] = field(default_factory=dict)


TRACE: ContextVar[Trace] = ContextVar("trace")


def traced(work: Callable[[], Any], facts: dict[Node, Any] | None = None) -> tuple[Any, Trace]:
    """The result of work that goes in a LAMBDA of its own."""
    trace = Trace(facts=dict(facts or {}))
    token = TRACE.set(trace)
    try:
        return work(), trace
    except DeadEndError:
        return DEAD, trace
    finally:
        TRACE.reset(token)


def fail(where: Any, error_text: str) -> None:
    """The function gives that error `where` is true, whatever becomes of the values."""
    if (test := truth(where)) is not False:
        with assuming(test, True):
            TRACE.get().checks[TRACE.get().path, error(error_text).node, None] = None
        if test is True:
            raise DeadEndError


def require_sound(value: Symbol) -> Symbol:
    """The function gives the error that this value is or holds, whatever becomes of it."""
    check = excel("SUM", value) if value.axes else value == ""
    TRACE.get().checks[TRACE.get().path, check.node, value.node] = None
    return value


def checked(value: Symbol, trace: Trace) -> Symbol:
    """The value, or the first error that the trace has met."""
    spreading = _errors_spread_from(value.node)
    terms = [
        _on(path, check)
        for path, check, subject in trace.checks
        if not any(own <= {*path} for own in spreading.get(subject, ()))
    ]
    if not terms:
        return value
    problem = reduce(lambda left, right: node("operator", "+", left, right), terms)
    problem.name = problem.name or "problem"
    return replace(value, node=node("if", "IF", node("call", "ISERROR", problem), problem, value.node))


def _on(path: Path, check: Node) -> Node:
    for test, outcome in reversed(path):
        check = node("if", "IF", test, *((check, literal(0)) if outcome else (literal(0), check)))
    return check


def _errors_spread_from(top: Node) -> dict[Node | None, list[frozenset[tuple[Node, bool]]]]:
    """The values whose error is the result anyway, each with the tests on which that is so."""
    found: dict[Node | None, list[frozenset[tuple[Node, bool]]]] = {}
    waiting = [(top, frozenset[tuple[Node, bool]]())]
    while waiting:
        each, tests = waiting.pop()
        if len(found.get(each, ())) > _MOST_WAYS or any(own <= tests for own in found.get(each, ())):
            continue
        found.setdefault(each, []).append(tests)
        if each.kind == "if":
            test, then, otherwise = each.arguments
            waiting += [(then, tests | {(test, True)}), (otherwise, tests | {(test, False)}), (test, tests)]
        elif each.kind == "operator" or each.text in (
            "EXP",
            "LN",
            "LOG10",
            "SQRT",
            "ABS",
            "MAX",
            "MIN",
            "SIGN",
        ):
            waiting += ((argument, tests) for argument in each.arguments)
    return found


def truth(value: Any) -> Test:
    """What `if` makes of a value."""
    value = narrowed(value)
    if isinstance(value, Cases):
        found = over(value, truth)
        return found if isinstance(found, bool) or is_table(found) else truth(lift(found))
    if isinstance(value, Guarded):
        return reduce(lambda found, own: merge(own[0], True, found), value.items, False)
    if not isinstance(value, Symbol):
        if isinstance(value, Opaque) or (isinstance(value, Traced) and not isinstance(value, Instance)):
            raise UntraceableError("It asks whether a list is empty.")
        return bool(value)
    if value.kind != TRUTH:
        filled = value != (0 if value.kind == NUMBER else "")
        value = lift(merge(is_none(value), False, filled)) if value.optional else filled
    test, outcome = _plain(value.node, True)
    if test.kind == "literal":
        return (test.text == "TRUE") == outcome
    known = TRACE.get().facts.get(test)
    return value if known is None else bool(known == outcome)


def is_none(value: Any) -> Any:
    value = narrowed(value)
    if isinstance(value, Cases):
        return over(value, is_none)
    if not isinstance(value, Symbol):
        return value is None
    return _blank(value) if value.optional else False


def _blank(value: Symbol) -> Symbol:
    return excel("TYPE", value) == 2 if value.axes else value == ""


def narrowed(value: Any) -> Any:
    """A value, less what the tests that lead here have ruled out."""
    facts = TRACE.get().facts
    if isinstance(value, Symbol) and value.optional:
        is_blank = facts.get(_blank(value).node)
        return value if is_blank is None else None if is_blank else replace(value, optional=False)
    if isinstance(value, Cases) and isinstance(left := facts.get(value.place.node), frozenset):
        return choose(value.place, [each if at in left else DEAD for at, each in enumerate(value.options, 1)])
    return value


def _plain(test: Node, outcome: bool) -> tuple[Node, bool]:
    return _plain(test.arguments[0], not outcome) if test.text == "NOT" else (test, outcome)


def assume(test: Test, outcome: bool) -> None:
    trace = TRACE.get()
    if isinstance(test, bool):
        return
    trace.facts = dict(trace.facts)
    if isinstance(test, Cases) and is_known(test.options):
        left = frozenset(at for at, option in enumerate(test.options, 1) if option == outcome)
        trace.facts[test.place.node] = left & trace.facts.get(test.place.node, left)
    trace.path += (_plain(lift(test).node, outcome),)
    _learn(*trace.path[-1], trace.facts)


def _learn(test: Node, outcome: bool, facts: dict[Node, Any]) -> None:
    test, outcome = _plain(test, outcome)
    facts[test] = outcome
    if test.kind == "if":  # as `and` and `or` leave it
        first, then, otherwise = test.arguments
        for side, other, taken in ((then, otherwise, True), (otherwise, then, False)):
            if other is literal(not outcome):
                _learn(first, taken, facts)
                _learn(side, outcome, facts)


@contextmanager
def assuming(test: Test, outcome: bool) -> Iterator[None]:
    trace = TRACE.get()
    before = trace.path, trace.facts
    assume(test, outcome)
    try:
        yield
    finally:
        trace.path, trace.facts = before


def attempt(test: Test, outcome: bool, work: Callable[[], Any]) -> Any:
    with assuming(test, outcome):
        try:
            return narrowed(work())
        except DeadEndError:
            return DEAD


def branch(condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
    test = truth(condition)
    if isinstance(test, bool):
        return then() if test else otherwise()
    return alive(merge(test, attempt(test, True, then), attempt(test, False, otherwise)))


def alive(value: Any) -> Any:
    if value is DEAD:
        raise DeadEndError
    return value


def over(cases: Cases, work: Callable[[Any], Any]) -> Any:
    """What the work gives for whichever option is chosen."""
    left = TRACE.get().facts.get(cases.place.node)
    keys = [key_of(each) if not left or at in left else DEAD for at, each in enumerate(cases.options, 1)]
    results: dict[Any, Any] = {DEAD: DEAD}
    tests: dict[Any, Cases] = {}
    for key, option in zip(keys, cases.options, strict=True):
        if key not in results:
            test = tests[key] = Cases(cases.place, tuple(each == key for each in keys))
            results[key] = attempt(test, True, lambda option=option: _unless_missing(work, option))  # type: ignore[misc]
    return alive(choose(cases.place, [results[key] for key in keys], [tests.get(key) for key in keys]))


def _unless_missing(work: Callable[[Any], Any], option: Any) -> Any:
    """Where None would raise, the model has made sure that it does not come."""
    try:
        return work(option)
    except (TypeError, AttributeError, KeyError):
        if option is None:
            raise DeadEndError from None
        raise


def _fits_a_cell(value: Any) -> bool:
    if isinstance(value, Cases):
        return all(map(_fits_a_cell, value.options))
    return value is None or isinstance(value, (Symbol, np.ndarray, str, *NUMBERS))


def _field_by_field(values: Sequence[Any]) -> list[dict[Any, Any]] | None:
    """Their parts, if all are built alike."""
    found = [parts(value) or {} for value in values]
    forms = {
        (
            type(value),
            tuple(items),
            *(item for item in items.values() if callable(item) or isinstance(item, type)),
        )
        for value, items in zip(values, found, strict=True)
    }
    return found if len(forms) == 1 and found[0] and not isinstance(values[0], Closure | partial) else None


def choose(place: Symbol, values: Sequence[Any], tests: Sequence[Cases | None] = ()) -> Any:
    """The value at a place that only the sheet knows, from 1. `tests` are those on which each was made."""
    live = [value for value in values if value is not DEAD]
    if len({*map(key_of, live)}) <= 1:
        return live[0] if live else DEAD
    cases = Cases(place, tuple(live[0] if value is DEAD else value for value in values))
    if is_table(live):
        return cases
    if all(map(_fits_a_cell, live)):
        return _by_tests(values, tests) if tests else lift(cases)
    if items := _field_by_field(cases.options):
        fields = (
            dict.fromkeys(own, DEAD) if value is DEAD else own
            for value, own in zip(values, items, strict=True)
        )
        columns = zip(*(own.values() for own in fields), strict=True)
        return rebuilt(
            live[0], {key: choose(place, own, tests) for key, own in zip(items[0], columns, strict=True)}
        )
    return cases


def _by_tests(values: Sequence[Any], tests: Sequence[Cases | None]) -> Symbol:
    """With the very tests that guard the checks, so that no branch is worked out unless it is taken."""
    live = {
        lift(test).node: lift(value) for test, value in zip(tests, values, strict=True) if value is not DEAD
    }
    symbols = alike(list(live.values()))
    found = None
    for test, symbol in zip(reversed(live), reversed(symbols), strict=True):
        plain, outcome = _plain(test, True)
        if found is None and (len(live) == 2 or not symbol.node.arguments):
            found = symbol.node
        else:
            sides = (symbol.node, found or literal(0))
            found = node("if", "IF", plain, *(sides if outcome else sides[::-1]))
    assert found
    return replace(symbols[0], node=found)


def merge(test: Test, then: Any, otherwise: Any) -> Any:
    """`then if test else otherwise`, of values that are already compiled."""
    if then is DEAD or otherwise is DEAD or then is otherwise or isinstance(test, bool):
        return otherwise if then is DEAD or (test is False and otherwise is not DEAD) else then
    if key_of(then) == key_of(otherwise):
        return then
    both = (then, otherwise)
    if isinstance(test, Cases) and is_table(both) and all(map(_fits_a_cell, both)):
        sides = [
            each.options
            if isinstance(each, Cases) and each.place.node is test.place.node
            else [each] * len(test.options)
            for each in both
        ]
        if is_known((test.options, sides)):
            return choose(test.place, [a if t else b for t, a, b in zip(test.options, *sides, strict=True)])
    condition = lift(test)
    if all(map(_fits_a_cell, both)) and not (is_table(both) and any(map(_has_text, both))):
        return _either(condition, lift(then), lift(otherwise))
    if (not is_table(both) or type(then) is tuple) and (items := _field_by_field(both)):
        return rebuilt(then, {key: merge(test, items[0][key], items[1][key]) for key in items[0]})
    if is_table(both) and all(is_known(each.options) for each in both if isinstance(each, Cases)):
        return _in_one_list(condition, then, otherwise)
    return Cases(_either(condition, lift(1), lift(2)), both)


def _has_text(value: Any) -> bool:
    return any(map(_has_text, value.options)) if isinstance(value, Cases) else isinstance(value, str)


def _in_one_list(condition: Symbol, *sides: Any) -> Cases:
    listed = [side.options if isinstance(side, Cases) else (side,) for side in sides]
    options = {key_of(each): each for own in sorted(listed, key=len, reverse=True) for each in own}
    numbers = {key: number for number, key in enumerate(options, 1)}

    def place(side: Any) -> Symbol:
        if not isinstance(side, Cases):
            return lift(numbers[key_of(side)])
        moved = tuple(numbers[key_of(each)] for each in side.options)
        return side.place if moved == tuple(range(1, len(moved) + 1)) else lift(Cases(side.place, moved))

    return Cases(_either(condition, *map(place, sides)), tuple(options.values()))


def _either(condition: Symbol, then: Symbol, otherwise: Symbol) -> Symbol:
    test, outcome = _plain(condition.node, True)
    then, otherwise = alike([then, otherwise] if outcome else [otherwise, then])
    if (then.node.text, otherwise.node.text) in (("TRUE", "FALSE"), ("FALSE", "TRUE")):
        return Symbol(test, (), TRUTH) if then.node.text == "TRUE" else ~Symbol(test, (), TRUTH)
    if then.node is otherwise.node:
        return then
    return replace(then, node=node("if", "IF", test, then.node, otherwise.node))


def all_of(path: Path) -> Test:
    test: Test = True
    for each, outcome in reversed(path):
        symbol = Symbol(each, (), TRUTH)
        test = merge(symbol, *((test, False) if outcome else (False, test)))
    return test


def decided(outcomes: Sequence[tuple[Path, Any]]) -> Any:
    """The value of the first outcome whose tests hold. One of them always does."""
    if not outcomes:
        return DEAD
    if len(outcomes) == 1 or not outcomes[0][0]:
        return outcomes[0][1]
    test = outcomes[0][0][0][0]
    sides = (
        decided(
            [
                (tuple(each for each in path if each != (test, side)), value)
                for path, value in outcomes
                if (test, not side) not in path
            ]
        )
        for side in (True, False)
    )
    return merge(Symbol(test, (), TRUTH), *sides)


def anywhere(where: Any) -> Any:
    if isinstance(where, Symbol):
        return excel("MAX", counted(where)) > 0 if where.axes else replace(where, shape=())
    return where if isinstance(where, Cases) else bool(np.any(where))
