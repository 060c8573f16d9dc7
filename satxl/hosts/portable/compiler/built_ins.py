"""What Python's own functions are in a sheet."""

import functools
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from satxl.hosts.portable.compiler import flow, loops
from satxl.hosts.portable.compiler.calls import call, stands_in_for
from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.loops import Listed
from satxl.hosts.portable.compiler.operations import (
    attribute,
    guarded_items,
    is_dynamic,
    listed_from,
    negated,
    unrolled,
)
from satxl.hosts.portable.compiler.structures import Guarded, is_known
from satxl.hosts.portable.compiler.symbols import (
    NUMBER,
    TEXT,
    TRUTH,
    Cases,
    Opaque,
    Symbol,
    counted,
    excel,
    lift,
)

stands_in_for(getattr)(attribute)
stands_in_for(bool)(flow.truth)
stands_in_for(abs)(lambda value: abs(lift(value)))
stands_in_for(functools.partial)(lambda *given, **named: functools.partial(call, *given, **named))
stands_in_for(functools.cache)(lambda function: function)
stands_in_for(operator.is_)(operator.is_)
stands_in_for(slice)(slice)


@stands_in_for(float, np.float64)
def _float(value: Any) -> Symbol:
    value = lift(value)
    return value if value.kind == NUMBER else value * 1.0 if value.kind != TRUTH else counted(value)


@stands_in_for(int, np.int64)
def _int(value: Any) -> Symbol:
    return excel("TRUNC", value)


@stands_in_for(str)
def _str(value: Any) -> Symbol:
    return _format(value, "")  # type: ignore[no-any-return]


@stands_in_for(format)
def _format(value: Any, form: str) -> Any:
    if isinstance(value, Symbol) and (fixed := re.fullmatch(r"\.(\d)f", form)):
        return excel("FIXED", value, int(fixed[1]), True, kind=TEXT)
    if isinstance(value, Symbol) and form in ("", "d") and not value.shape:
        return value if value.kind == TEXT else value + lift("")
    return Opaque()


@stands_in_for(isinstance)
def _isinstance(value: Any, kind: Any) -> bool:
    if not isinstance(value, Symbol | Cases):
        return isinstance(value, kind)
    value = lift(value)
    return isinstance(np.zeros(1) if value.shape else "" if value.kind == TEXT else np.float64(0), kind)


@stands_in_for(len)
def _len(items: Any) -> Any:
    if isinstance(items, Guarded):
        return sum(counted(test) for test, _ in items.items)
    if isinstance(items, Symbol) and not items.shape:
        return excel("LEN", items)
    return loops.as_listed(items).size() if is_dynamic(items) else len(unrolled(items))


@stands_in_for(list, tuple)
def _list(items: Any) -> Any:
    return items if is_dynamic(items) or isinstance(items, Guarded | Cases) else tuple(unrolled(items))


stands_in_for(list[Any])(_list)
stands_in_for(dict)(lambda pairs: dict(map(tuple, unrolled(pairs))))
stands_in_for(dict.items)(lambda items: list(items.items()))
stands_in_for(dict.values)(lambda items: list(items.values()))
stands_in_for(list.index)(lambda items, wanted: excel("XMATCH", wanted, items) - 1)


@stands_in_for(range)
def _range(*bounds: Any) -> Listed:
    if len(bounds) == 1:
        return loops.places(bounds[0])
    start, stop, step = (*bounds, 1)[:3]
    return loops.made(loops.places(call(np.ceil, (stop - start) / step)), lambda place: place * step + start)


@stands_in_for(dict.get)
def _get(table: dict[Any, Any], key: Any, default: Any = None) -> Any:
    for known, value in reversed(table.items()):
        default = flow.merge(flow.truth(call(operator.eq, key, known)), value, default)
    return default


@stands_in_for(zip)
def _zip(*lists: Any, strict: bool = False) -> Any:
    if not any(map(is_dynamic, lists)):
        return list(zip(*map(unrolled, lists), strict=strict))
    listed = [loops.as_listed(each) for each in lists]
    if any(each.kept is not None for each in listed):
        raise UntraceableError("It pairs filtered lists.")
    return Listed(listed[0].count, tuple(each.template for each in listed))


@stands_in_for(enumerate)
def _enumerate(items: Any, start: int = 0) -> Any:
    if not is_dynamic(items):
        return list(enumerate(unrolled(items), start))
    count = loops.as_listed(items).count
    return _zip(_range(start, count + start) if start else _range(count), items)


@stands_in_for(map)
def _map(function: Any, *lists: Any) -> Any:
    if len(lists) == 1:
        return listed_from(lists[0], lambda item: call(function, item))
    return listed_from(_zip(*lists), lambda items: call(function, *items))


@stands_in_for(sorted)
def _sorted(items: Any, key: Any = None) -> Any:
    if not is_known(items):
        raise UntraceableError("It sorts a list of symbols.")
    return sorted(items, key=key and functools.partial(call, key))


@stands_in_for(functools.reduce)
def _reduce(function: Any, items: Any) -> Any:
    if not is_dynamic(items):
        return functools.reduce(functools.partial(call, function), unrolled(items))
    listed = loops.as_listed(items)
    if listed.kept is not None:
        raise UntraceableError("It reduces a filtered list.")
    if function is np.minimum:
        return call(np.min, listed.values(), axis=0)
    return loops.folded(
        listed.count - 1,
        [False, listed.at(0)],
        lambda at, state: [False, call(function, state[1], listed.at(at + 1))],
    )[1]


def _total(of_array: Any, of_two: Any, nothing: Any) -> Callable[..., Any]:
    def total(*given: Any) -> Any:
        items = given[0] if len(given) == 1 else given
        if isinstance(items, Cases):
            return flow.over(items, total)
        if is_dynamic(items):
            return call(of_array, loops.as_listed(items).values(nothing))
        terms = [flow.merge(test, item, nothing) for test, item in guarded_items(items)]
        return functools.reduce(functools.partial(call, of_two), terms or [nothing])

    return total


stands_in_for(sum)(_total(np.sum, operator.add, 0))
stands_in_for(max)(_total(np.max, np.maximum, -np.inf))
stands_in_for(min)(_total(np.min, np.minimum, np.inf))


@stands_in_for(any)
def _any(items: Any) -> Any:
    if is_dynamic(items):
        return call(np.any, loops.as_listed(items).values(0))
    found: Any = False
    for test, item in reversed(guarded_items(items)):
        found = flow.merge(test, flow.merge(flow.truth(item), True, found), found)
    return found


@stands_in_for(all)
def _all(items: Any) -> Any:
    if is_dynamic(items):
        return call(np.all, loops.as_listed(items).values(1))
    return negated(_any(listed_from(items, negated)))


@stands_in_for(str.join)
def _join(separator: str, items: Any) -> Any:
    """Each item brings its separator, and the first of those is cut off."""
    pieces = [
        lift(flow.merge(test, lift(call(operator.add, separator, item)), lift("")))
        for test, item in guarded_items(items)
    ]
    return excel("MID", functools.reduce(operator.add, pieces), len(separator) + 1, 32_000, kind=TEXT)


stands_in_for(str.upper)(lambda text: excel("UPPER", text, kind=TEXT))
stands_in_for(str.casefold, str.lower)(lambda text: excel("LOWER", text, kind=TEXT))
stands_in_for(str.replace)(lambda *given: excel("SUBSTITUTE", *given, kind=TEXT))
