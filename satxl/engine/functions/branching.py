"""The Excel functions that choose what to evaluate: IF, CHOOSE, IFERROR, LET."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from satxl.engine.evaluation import FORMS, Evaluation, Mode
from satxl.engine.syntax import (
    OMITTED,
    Constant,
    Name,
    Node,
    bare_name,
)
from satxl.engine.values import (
    FailedError,
    Failure,
    UnevaluableError,
    common_shape,
    each,
    fitted,
    number,
    text,
    truth,
    wrong,
)

_Form = TypeVar("_Form", bound=Callable[..., Any])
_FALSE = Constant(False)


def form(name: str, least: int, most: int) -> Callable[[_Form], _Form]:
    def register(compute: _Form) -> _Form:
        FORMS[name] = (range(least, most + 1), compute)
        return compute

    return register


def _branch(ev: Evaluation, node: Node, mode: Mode) -> Any:
    return 0.0 if node is OMITTED else ev.operand(node, mode.unforced())


def _choose_each(
    ev: Evaluation, mode: Mode, pick: Callable[..., Any], tests: Any, nodes: tuple[Node, ...]
) -> Any:
    """Choose among the nodes' values for each element of `tests`."""

    def element(*values: Any) -> Any:
        try:
            return pick(*values)
        except FailedError as error:
            return error.failure

    branches = [ev.dereferenced(_branch(ev, node, mode), Mode.ARRAY) for node in nodes]
    if pick is _either and set(map(type, tests.flat)) == {bool}:
        shape = common_shape([tests, *branches])
        if tests.shape == shape:
            return np.where(tests.astype(bool), *(fitted(branch, *shape) for branch in branches))
    return each(element, [tests, *branches])


@form("IF", 2, 3)
def _if(ev: Evaluation, mode: Mode, test: Node, then: Node, otherwise: Node = _FALSE) -> Any:
    tested = ev.value(test, mode.unforced())
    if isinstance(tested, np.ndarray):
        return _choose_each(ev, mode, _either, tested, (then, otherwise))
    return _branch(ev, _either(tested, then, otherwise), mode)


def _either(test: Any, then: Any, otherwise: Any) -> Any:
    return then if test is True or (test is not False and truth(test)) else otherwise


@form("CHOOSE", 2, 255)
def _choose(ev: Evaluation, mode: Mode, index: Node, *choices: Node) -> Any:
    place = ev.value(index, mode.unforced())
    if isinstance(place, np.ndarray):
        return _choose_each(ev, mode, nth, place, choices)
    return _branch(ev, nth(place, *choices), mode)


def nth(place: Any, *choices: Any) -> Any:
    if not 1 <= int(number(place)) <= len(choices):
        raise wrong(f"CHOOSE has no choice {text(place)}.")
    return choices[int(number(place)) - 1]


def _catching(name: str, only: str | None) -> None:
    def caught(value: Any) -> bool:
        return type(value) is Failure and only in (None, value.text)

    @form(name, 2, 2)
    def attempted(ev: Evaluation, mode: Mode, attempt: Node, fallback: Node) -> Any:
        value = ev.value(attempt, mode.unforced())
        if isinstance(value, np.ndarray):
            return _choose_each(ev, mode, lambda x, y: y if caught(x) else x, value, (fallback,))
        return ev.dereferenced(_branch(ev, fallback, mode), mode) if caught(value) else value


_catching("IFERROR", None)
_catching("IFNA", "#N/A")


@form("LET", 3, 253)
def _let(ev: Evaluation, mode: Mode, *nodes: Node) -> Any:
    outer, ev.variables = ev.variables, dict(ev.variables)
    for name, node in zip(nodes[:-1:2], nodes[1::2], strict=False):
        if not isinstance(name, Name) or len(nodes) % 2 == 0:
            raise UnevaluableError("LET takes names and values in pairs, and then a result.")
        ev.variables[bare_name(name.name)] = ev.operand(node, mode)
    result = ev.operand(nodes[-1], mode)
    ev.variables = outer
    return result
