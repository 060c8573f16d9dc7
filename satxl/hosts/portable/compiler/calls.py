"""A call in a model: made by Python if all is known, or else compiled, as a named helper where it can be."""

import ast
import functools
import inspect
import sys
from collections.abc import Callable
from dataclasses import replace
from types import FunctionType, MethodType
from typing import Any, TypeVar

import numpy as np

from satxl.catalogue import DataError, InputError, muted
from satxl.catalogue.working import RefusalError
from satxl.engine.compiled import HELPER_PREFIX
from satxl.hosts.portable.compiler import flow, shapes
from satxl.hosts.portable.compiler.complex_numbers import applied, is_complex
from satxl.hosts.portable.compiler.graph import (
    COMPILATION,
    Node,
    UntraceableError,
    free_variables,
    literal,
    node,
    variable,
    walk,
)
from satxl.hosts.portable.compiler.loops import Listed
from satxl.hosts.portable.compiler.printing import define
from satxl.hosts.portable.compiler.source import Closure, Spread, closure_of
from satxl.hosts.portable.compiler.structures import (
    Guarded,
    Instance,
    is_known,
    is_table,
    key_of,
    parts,
    rebuilt,
    with_symbols,
)
from satxl.hosts.portable.compiler.symbols import Cases, Symbol, excel, lift

_Function = TypeVar("_Function", bound=Callable[..., Any])
_STAND_INS: dict[Any, Callable[..., Any]] = {}
_EVEN_IF_KNOWN: set[Any] = set()
_FEWEST_FOR_SEVERAL = 200  # values, all of which a helper works out, whether they are needed or not
_DEEPEST = 4  # calls of one function within each other
_FEWEST_STEPS = 7  # of a helper; a shorter function is written out where it is called


def stands_in_for(*originals: Any, always: bool = False) -> Callable[[_Function], _Function]:
    """What to run in place of a function that is given a symbol; or `always`, whatever it is given."""

    def register(stand_in: _Function) -> _Function:
        _STAND_INS.update(dict.fromkeys(originals, stand_in))
        _EVEN_IF_KNOWN.update(originals if always else ())
        return stand_in

    return register


def is_record_method(record: Any, method: FunctionType) -> bool:
    """Whether it is a model's own method of a named tuple, with nothing to stand in for it."""
    return isinstance(record, tuple) and method.__module__.startswith("satxl.") and method not in _STAND_INS


def error_text(kind: type) -> str:
    """What the dispatcher makes of an exception."""
    for of_class, text in ((RefusalError, "#NUM!"), (DataError, "#N/A"), (InputError, "#VALUE!")):
        if issubclass(kind, of_class):
            return text
    raise UntraceableError(f"It raises {kind.__name__}.")


def call(function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    if isinstance(function, Cases):
        return flow.over(function, lambda option: call(option, *arguments, **keywords))
    if isinstance(function, functools.partial):
        return call(function.func, *function.args, *arguments, **(function.keywords | keywords))
    if isinstance(function, MethodType):
        return call(function.__func__, function.__self__, *arguments, **keywords)
    if function is None:
        raise TypeError("None is not callable")
    if function is call:
        return call(*arguments, **keywords)
    stand_in, given = _STAND_INS.get(function), (function, arguments, keywords)
    if stand_in and function in _EVEN_IF_KNOWN:
        return stand_in(*arguments, **keywords)
    is_record = isinstance(function, type) and hasattr(function, "_fields")
    if is_record or getattr(function, "__name__", "") == "_replace":
        return function(*arguments, **keywords)
    if is_known(given) and not _reads_maps(function):
        return _by_python(function, arguments, keywords)
    choices = [each for each in arguments if isinstance(each, Cases)]
    if not is_table(given) or _reads_maps(function):
        choices = [each for each in choices if type(each.options[0]) in (list, dict) or _is_ragged(each)]
    if choices:
        choice = min(choices, key=lambda each: len(each.options))
        return flow.over(choice, lambda _: call(function, *map(flow.narrowed, arguments), **keywords))
    if any(map(is_complex, arguments)) and not isinstance(function, Closure | FunctionType | type):
        return applied(call, function, *arguments)
    if stand_in:
        _require_takes(stand_in, arguments, keywords)
        return stand_in(*arguments, **keywords)
    return compiled(function, *arguments, **keywords)


def _require_takes(stand_in: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> None:
    if keywords and not isinstance(stand_in, type):
        try:
            inspect.signature(stand_in).bind(*arguments, **keywords)
        except TypeError as error:
            raise UntraceableError(f"It uses an option of numpy's: {error}.") from None


def _is_ragged(cases: Cases) -> bool:
    return all(type(each) is tuple for each in cases.options) and len({*map(len, cases.options)}) > 1


def _reads_maps(function: Any) -> bool:
    """No value of a map is compiled in, even at a fixed place: the workbook has them on a sheet."""
    names = vars(sys.modules.get(getattr(function, "__module__", ""), functools))
    return "downloaded" in names or "bundled" in names


def _by_python(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    try:
        with muted(), np.errstate(all="ignore"):
            found = function(*arguments, **keywords)
            return list(found) if hasattr(found, "__next__") else found
    except (InputError, DataError) as error:
        flow.fail(True, error_text(type(error)))


def compiled(function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """Interpret a function of satxl's own, whatever stands in for it."""
    function = getattr(function, "__wrapped__", function)  # a cache changes no result
    if any(isinstance(each, Spread) for each in arguments[:-1]):
        raise UntraceableError("It spreads a list of unknown length over arguments.")
    if not isinstance(function, Closure) and not getattr(function, "__module__", "").startswith("satxl."):
        raise UntraceableError(f"It calls {getattr(function, '__name__', function)}.")
    if isinstance(function, type):
        made = Instance(function)
        vars(made)["__depth__"] = len(flow.TRACE.get().path)
        call(function.__init__, made, *arguments, **keywords)  # type: ignore[misc]
        del vars(made)["__depth__"]
        return made
    closure = closure_of(function) if isinstance(function, FunctionType) else function
    given = closure.code.bound(closure.defaults, list(arguments), keywords)
    is_own = closure.code.is_generator or closure.code.changes_objects
    found = None if is_own else _as_helper(closure, given)
    return _interpreted(closure, given) if found is None else found


def _interpreted(closure: Closure, given: dict[str, Any]) -> Any:
    from satxl.hosts.portable.compiler.interpreter import Frame

    running = COMPILATION.get().running
    if running.count(closure.code) > _DEEPEST:
        raise UntraceableError("It calls itself.")
    running.append(closure.code)
    try:
        return Frame(closure.code, closure.seen | given).result()
    finally:
        running.pop()


def _general(value: Any) -> Any:
    """With symbols for its numbers, so that one helper serves for all of them."""
    value = flow.narrowed(value)
    if isinstance(value, float | np.floating):
        return Symbol(Node("literal", lift(value).node.text))  # a node of its own: equal numbers stay apart
    if isinstance(value, Cases) and not is_table(value):
        tests = (value.place == number for number in range(1, len(value.options) + 1))
        return Cases(value.place, tuple(map(_only_if, tests, value.options)))
    if isinstance(value, Guarded):
        return Guarded([(test, _only_if(lift(test), item)) for test, item in value.items])
    if isinstance(value, tuple | Instance) and not is_known(value):
        return rebuilt(value, {key: _general(item) for key, item in (parts(value) or {}).items()})
    return value


def _only_if(test: Symbol, value: Any) -> Any:
    """An argument is worked out before the call, so what will not be used is left out here."""

    def lazy(symbol: Symbol, _: str) -> Symbol:
        return (
            replace(symbol, node=node("if", "IF", test.node, symbol.node, literal(0)))
            if symbol.node.arguments
            else symbol
        )

    return value if isinstance(value, Listed) else with_symbols(value, lazy)


def _as_helper(closure: Closure, given: dict[str, Any]) -> Any:
    """A call of a definition of its own. None for a function that gives an object, or a very short one."""
    whole = (closure.seen, {name: _general(value) for name, value in given.items()})
    passed: dict[Node, Node] = {}

    def parameter(symbol: Symbol, name: str) -> Symbol:
        return replace(symbol, node=passed.get(symbol.node) or passed.setdefault(symbol.node, variable(name)))

    seen, own = with_symbols(whole, parameter)
    numbers = {each: node("literal", f"#{number}") for number, each in enumerate(passed.values())}
    key = (
        closure.code,
        key_of(with_symbols((seen, own), lambda each, _: replace(each, node=numbers[each.node]))),
    )
    helpers = COMPILATION.get().helpers
    if key not in helpers:
        helpers[key] = whole, _defined(Closure(closure.code, seen, {}), own, list(passed.values()))
    if (helper := helpers[key][1]) is None:
        return None
    name, used, result, may_fail = helper
    arguments = [argument for place, argument in enumerate(passed) if place in used]
    interned = (node("literal", each.text) if each.kind == "literal" else each for each in arguments)
    row = _packed(result)
    found = replace(row, node=node("helper", name, *interned))
    if may_fail:
        flow.require_sound(found)
    if isinstance(result, Symbol):
        return found
    rest = shapes.item(found, slice(sum(not each.shape for each in result), None))
    places = iter(range(len(result)))
    return tuple(
        replace(each, node=(rest if each.shape else shapes.item(found, next(places))).node) for each in result
    )


def _packed(result: Any) -> Symbol:
    """Several values as a row: the single ones, and then the one list that there may be."""
    if isinstance(result, Symbol):
        return result
    return excel("HSTACK", *sorted(result, key=lambda each: len(each.shape)), shape=(None,))


def _defined(closure: Closure, given: dict[str, Any], parameters: list[Node]) -> tuple[Any, ...] | None:
    value, trace = flow.traced(lambda: _interpreted(closure, given))
    is_row = type(value) is tuple and all(isinstance(each, Symbol) for each in value)
    is_row = is_row and sum(len(each.shape) for each in value) <= 1
    if not (is_row or isinstance(value, Symbol)):
        return None
    body = flow.checked(_packed(value), trace).node
    steps = sum(bool(each.arguments) + 2 * (each.kind == "if") for each in walk(body))
    if steps < (_FEWEST_FOR_SEVERAL if is_row else _FEWEST_STEPS):
        return None
    used = [place for place, each in enumerate(parameters) if each in free_variables(body)]
    syntax = closure.code.syntax
    words = (ast.get_docstring(syntax) if isinstance(syntax, ast.FunctionDef) else "") or ""
    comment = " ".join(words.split("\n\n")[0].split())
    name = define(HELPER_PREFIX + closure.code.name, [parameters[place] for place in used], body, comment)
    return name, used, value, bool(trace.checks)
