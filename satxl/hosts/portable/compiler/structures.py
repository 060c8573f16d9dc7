"""Python's containers and objects, with symbols somewhere inside them."""

import dataclasses
import functools
from collections.abc import Callable, Hashable, Iterator
from typing import Any

import numpy as np

from satxl.hosts.portable.compiler.symbols import Cases, Opaque, Symbol

_WITHOUT_MEANING = ("arguments", "items", "seen", "template", "block", "row", "self")


class Traced:
    """An object of the compiler's own. Its attributes are its parts."""


class Instance(Traced):
    """An object of a model's class, made while compiling."""

    def __init__(self, of_class: type) -> None:
        self.__dict__["__of_class__"] = of_class


@dataclasses.dataclass
class Guarded(Traced):
    """A list of a few items, each of which is in it only if its test holds."""

    items: list[tuple[Any, Any]]


def parts(value: Any) -> dict[Any, Any] | None:
    """What a container holds, by name or place. None for anything else."""
    if isinstance(value, tuple | list):
        return dict(zip(getattr(value, "_fields", range(len(value))), value, strict=True))
    if isinstance(value, Traced):
        return vars(value)
    if isinstance(value, functools.partial):
        return {"function": value.func, "arguments": value.args, "keywords": value.keywords}
    return value if isinstance(value, dict) else None


def rebuilt(like: Any, items: dict[Any, Any]) -> Any:
    if isinstance(like, tuple | list):
        return type(like)(*items.values()) if hasattr(like, "_fields") else type(like)(items.values())
    if isinstance(like, functools.partial):
        return functools.partial(items["function"], *items["arguments"], **items["keywords"])
    if isinstance(like, Traced):
        made = object.__new__(type(like))
        vars(made).update(items)
        return made
    return items


def _unknowns(value: Any) -> Iterator[Any]:
    if isinstance(value, Symbol | Cases | Traced | Opaque):
        yield value
    elif isinstance(value, slice):
        yield from _unknowns((value.start, value.stop, value.step))
    elif isinstance(value, tuple | list):
        for item in value:
            if not isinstance(item, float | str | int):
                yield from _unknowns(item)
    elif isinstance(value, dict | functools.partial):
        yield from _unknowns([*(parts(value) or {}).values()])


def is_known(value: Any) -> bool:
    """Whether it is plain Python all through, so that Python can work on it."""
    return next(_unknowns(value), None) is None


def is_table(value: Any) -> bool:
    """Whether it is known but for choices among known values."""
    return all(isinstance(each, Cases) and is_table(each.options) for each in _unknowns(value))


def key_of(value: Any) -> Any:
    """Equal for two values that are the same."""
    if isinstance(value, Symbol):
        return value.node, value.shape, value.kind, value.optional
    if isinstance(value, Cases):
        return key_of(value.place), key_of(value.options)
    if isinstance(value, np.ndarray):
        return value.shape, tuple(value.ravel().tolist())
    if (items := parts(value)) is not None:
        return type(value), *((name, key_of(item)) for name, item in items.items())
    if isinstance(value, set):
        return frozenset(value)
    is_number = isinstance(value, float | np.floating)
    is_plain = isinstance(value, Hashable) and not dataclasses.is_dataclass(value)
    return (float if is_number else type(value), value if is_plain else id(value))


def with_symbols(value: Any, change: Callable[[Symbol, str], Any], name: str = "") -> Any:
    """The same structure, with `change(symbol, its name)` in place of each symbol."""
    if isinstance(value, Symbol):
        return change(value, name)
    if isinstance(value, Cases):
        return Cases(with_symbols(value.place, change, name), with_symbols(value.options, change, name))
    if is_known(value) or (items := parts(value)) is None:
        return value
    return rebuilt(
        value,
        {key: with_symbols(item, change, _named(key, item, name)) for key, item in items.items()},
    )


def _named(key: Any, item: Any, outer: str) -> str:
    """A model's own name for a part, where the compiler's would say nothing."""
    if key in ("real", "imag"):
        return f"{outer}_{key}"
    own = item.node.name if isinstance(item, Symbol) else ""
    return key if isinstance(key, str) and key not in _WITHOUT_MEANING else own or outer
