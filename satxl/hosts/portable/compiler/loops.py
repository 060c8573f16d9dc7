"""Loops and lists whose length only the sheet knows: MAP and REDUCE."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from satxl.engine.compiled import HELPER_PREFIX
from satxl.hosts.portable.compiler import flow, shapes
from satxl.hosts.portable.compiler.graph import (
    Node,
    UntraceableError,
    free_variables,
    node,
    variable,
    walk,
    with_own_variables,
)
from satxl.hosts.portable.compiler.printing import define
from satxl.hosts.portable.compiler.structures import Traced, is_known, key_of, parts, rebuilt, with_symbols
from satxl.hosts.portable.compiler.symbols import (
    NUMBER,
    TRUTH,
    Cases,
    Symbol,
    counted,
    each,
    error,
    excel,
    lift,
)

_WIDE = 40  # values in each item


def lambda_of(body: Symbol, *variables: Symbol, role: str = "") -> Node:
    return with_own_variables(node("lambda", role, body.node, *(each.node for each in variables)))


def inside(work: Callable[[], Any]) -> tuple[Any, flow.Trace]:
    return flow.traced(work, flow.TRACE.get().facts)


def _result(value: Any, trace: flow.Trace) -> Symbol:
    return flow.checked(error("#NUM!") if value is flow.DEAD else lift(value), trace)


def mapped(work: Callable[..., Any], *values: Any) -> Symbol:
    """Work that takes single values, done for each element."""
    symbols = [lift(value) for value in values]
    long = [place for place, symbol in enumerate(symbols) if symbol.axes]
    rank = max(len(symbol.shape) for symbol in symbols)
    given = [replace(symbol, shape=()) for symbol in symbols]
    if not long:
        return replace(lift(work(*given)), shape=(1,) * rank)
    arrays = shapes.broadcast_arrays(*(symbols[place] for place in long))
    for place in long:
        given[place] = replace(given[place], node=variable(symbols[place].node.name or "each"))
    value, trace = inside(lambda: work(*given))
    body = _result(value, trace)
    if body.axes:
        raise UntraceableError("It gives a list for each element.")
    shape = (1,) * (rank - len(arrays[0].shape)) + arrays[0].shape
    whole = excel("MAP", *arrays, lambda_of(body, *(given[place] for place in long)))
    found = replace(body, node=whole.node, shape=shape)
    return flow.require_sound(found) if trace.checks else found


def folded(count: Any, start: Sequence[Any], turn: Callable[[Symbol, list[Symbol]], Any]) -> list[Symbol]:
    """A state after up to `count` turns. Its first value is true once the loop is over.

    The state travels as one row: the single values, and then any lists, which keep their lengths.
    """
    firsts = [lift(value) for value in start]
    order = sorted(range(len(firsts)), key=lambda place: bool(firsts[place].axes))

    def packed(values: Sequence[Any]) -> Symbol:
        symbols = [lift(value) for value in values]
        for symbol, first in zip(symbols, firsts, strict=True):
            if len(symbol.axes) != len(first.axes) or symbol.optional > first.optional:
                raise UntraceableError("A variable changes its form in a loop.")
        return excel("HSTACK", *(shapes.ravel(symbols[place]) for place in order), shape=(None,))

    def unpacked(state: Symbol) -> list[Symbol]:
        found: dict[int, Symbol] = {}
        offset: Any = 0
        for place in order:
            first, size = firsts[place], shapes.size_of(firsts[place])
            own = shapes.item(state, slice(offset, offset + size) if first.axes else offset)
            own = shapes.reshape(own, shapes.shape_of(first)) if first.axes else own
            found[place], offset = replace(first, node=own.node), offset + size
        return [found[place] for place in range(len(firsts))]

    state, number = Symbol(variable("state"), (None,)), Symbol(variable("turn"))
    value, trace = inside(lambda: packed(turn(number - 1, unpacked(state))))
    body = Symbol(node("if", "IF", unpacked(state)[0].node, state.node, _result(value, trace).node))
    turns = excel("SEQUENCE", 1, count if isinstance(count, int) else excel("MAX", count, 1))
    begun = packed([firsts[0] | (count < 1), *firsts[1:]])
    last = excel("REDUCE", begun, turns, lambda_of(body, state, number, role="turn"), shape=(None,))
    return unpacked(flow.require_sound(last) if trace.checks else last)


@dataclass
class _Slot(Traced):
    """Where one value of each item of a list is kept."""

    block: Symbol | None  # a row with a value for each item, or a matrix with a row; None for its place
    column: int | None  # of a matrix; None for all of the row
    form: tuple[Any, ...]  # shape, kind and optional


@dataclass
class Listed(Traced):
    """A list of items that are built alike."""

    count: Any
    template: Any  # an item, with slots for whatever differs
    kept: Symbol | None = None  # for a list that was filtered: which of the items are in it

    def at(self, place: Any, slots: dict[Node, _Slot] | None = None) -> Any:
        """The item at a place in the unfiltered list. `slots` learns where each of its values came from."""

        def filled(slot: _Slot) -> Symbol:
            if slot.block is None or slot.column is None:
                found = lift(place) if slot.block is None else shapes.item(slot.block, place)
            else:
                found = excel("INDEX", slot.block, place + 1, slot.column + 1)
            if slots is not None:
                slots[found.node] = slot
            return Symbol(found.node, *slot.form)

        return _with_slots(self.template, filled)

    def keeps(self, place: Any) -> Any:
        return True if self.kept is None else replace(shapes.item(self.kept, place), kind=TRUTH)

    def values(self, otherwise: Any = 0) -> Symbol:
        """Items that are single values, as a row."""
        slot = self.template
        if isinstance(slot, _Slot) and slot.column is None:
            row = shapes.sequence(self.count) if slot.block is None else slot.block
            row = replace(row, shape=(row.shape[0], *slot.form[0]))
        else:
            row = mapped(self.at, shapes.sequence(self.count))
            if lift(self.at(0)).shape:
                raise UntraceableError("It makes an array of a list of arrays.")
        return row if self.kept is None else each("IF", self.kept, row, otherwise, kind=row.kind)

    def size(self) -> Any:
        return self.count if self.kept is None else excel("SUM", counted(self.kept))


def places(count: Any) -> Listed:
    return Listed(count, _Slot(None, None, ((), NUMBER, False)))


def as_listed(value: Any) -> Listed:
    if isinstance(value, Listed):
        return value
    if isinstance(value, Symbol):
        return Listed(shapes.length(value), _Slot(value, None, (value.shape[1:], value.kind, value.optional)))
    if isinstance(value, range) and value.start == 0 and value.step == 1:
        return places(len(value))
    options = tuple(value)
    return made(places(len(options)), lambda place: flow.choose(place + 1, options))


def _apart(row: Symbol) -> Symbol:
    """From a definition of its own, which several functions can then share."""
    parameters = [each for each in walk(row.node) if each in free_variables(row.node)]
    name = define(
        f"{HELPER_PREFIX}record", parameters, row.node, "The values of one item of a list, as a row."
    )
    return replace(row, node=node("helper", name, *parameters))


def made(source: Listed, work: Callable[[Any], Any], keep: Callable[[Any], Any] | None = None) -> Listed:
    """`[work(item) for item in source if keep(item)]`"""
    numbers = shapes.sequence(source.count, 1)
    if keep:
        tests = mapped(
            lambda number: flow.branch(
                source.keeps(number - 1), lambda: flow.truth(keep(source.at(number - 1))), lambda: False
            ),
            numbers,
        )
        source = replace(source, kept=tests)
    number, slots = Symbol(variable("number")), dict[Node, _Slot]()
    value, trace = inside(lambda: work(source.at(number - 1, slots)))
    if value is flow.DEAD:
        raise UntraceableError("No item of a list has a value.")

    def block_of(row: Symbol, nothing: Any = 0) -> Symbol:
        row = lift(flow.merge(flow.truth(source.keeps(number - 1)), row, nothing))
        if not row.axes:
            return excel("MAP", numbers, lambda_of(row, number), shape=(None,), kind=row.kind)
        if len(row.axes) > 1 or (source.kept is not None and nothing == 0):
            raise UntraceableError("It keeps a list in each item of a filtered list.")
        above = Symbol(variable("above"))
        stacked = lambda_of(excel("VSTACK", above, row), above, number)
        return excel("DROP", excel("REDUCE", 0, numbers, stacked), 1, shape=(None, None))

    record = source.template[-1] if type(source.template) is tuple else source.template  # as of enumerate
    if source.kept is None and (pairs := _paired(record, value)):
        return replace(source, template=_amended(record, pairs, slots, number, trace, block_of))
    new: dict[Node, Symbol] = {}
    with_symbols(value, lambda symbol, _: new.setdefault(symbol.node, symbol))
    new = {key: each for key, each in new.items() if key not in slots and number.node in free_variables(key)}
    singles = [symbol for symbol in new.values() if not symbol.axes] or [lift(0)] * bool(trace.checks)
    if singles:
        row = flow.checked(lift(singles) if len(singles) > 1 else singles[0], trace)
        block = block_of(
            _apart(row) if len(singles) > _WIDE else row, [0] * len(singles) if len(singles) > 1 else 0
        )
        if trace.checks or len(singles) > 1:
            flow.require_sound(block)
        for column, symbol in enumerate(singles):
            slots[symbol.node] = _Slot(block, column if len(singles) > 1 else None, _form(symbol))
    for symbol in (symbol for symbol in new.values() if symbol.axes):
        slots[symbol.node] = _Slot(block_of(symbol), None, _form(symbol))
    return replace(
        source, template=with_symbols(value, lambda symbol, _: copy(slots.get(symbol.node, symbol)))
    )


def _form(symbol: Symbol) -> tuple[Any, ...]:
    return symbol.shape, symbol.kind, symbol.optional


def _paired(template: Any, value: Any) -> list[tuple[_Slot, Symbol]] | None:
    """Each slot of a wide record with the value that takes its place, if all of them fit."""
    pairs: list[tuple[_Slot, Symbol]] = []

    def fits(old: Any, new: Any) -> bool:
        if isinstance(old, _Slot) and isinstance(new, Symbol):
            pairs.append((old, new))
            return bool(old.form[0] == new.shape and old.form[2] >= new.optional)
        if isinstance(old, Cases) and isinstance(new, Cases):
            return key_of(old.options) == key_of(new.options) and fits(old.place, new.place)
        is_record = isinstance(old, tuple) and type(old) is type(new) and len(old) == len(new)
        return all(map(fits, old, new)) if is_record else key_of(old) == key_of(new)

    if not fits(template, value):
        return None
    columns = [
        (slot.block.node, slot.column)
        for slot, _ in pairs
        if slot.block is not None and slot.column is not None
    ]
    is_one_table = len({*columns}) == len(columns) > _WIDE and len({block for block, _ in columns}) == 1
    return pairs if is_one_table else None


def _amended(
    template: Any,
    pairs: list[tuple[_Slot, Symbol]],
    slots: dict[Node, _Slot],
    number: Symbol,
    trace: flow.Trace,
    block_of: Callable[[Symbol], Symbol],
) -> Any:
    """The same layout with some values changed, so that the helpers that read the old list serve again."""
    changes = [(slot, symbol) for slot, symbol in pairs if key_of(slots.get(symbol.node)) != key_of(slot)]
    table = next(slot.block for slot, _ in pairs if slot.column is not None)
    assert table is not None
    row, columns = shapes.item(table, number - 1), shapes.sequence(shapes.length(table, 1))
    for slot, symbol in changes:
        row = row if slot.column is None else each("IF", columns == slot.column, symbol, row)
    table = flow.require_sound(block_of(flow.checked(row, trace)))
    blocks = {id(slot): block_of(symbol) for slot, symbol in changes if slot.column is None}
    return _with_slots(
        template,
        lambda slot: replace(slot, block=blocks.get(id(slot), slot.block) if slot.column is None else table),
    )


def _with_slots(value: Any, change: Callable[[_Slot], Any]) -> Any:
    if isinstance(value, _Slot):
        return change(value)
    if isinstance(value, Cases):
        return Cases(_with_slots(value.place, change), _with_slots(value.options, change))
    if is_known(value) or (items := parts(value)) is None:
        return value
    return rebuilt(value, {key: _with_slots(item, change) for key, item in items.items()})
