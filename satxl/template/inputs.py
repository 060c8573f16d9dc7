"""The values of a template's inputs, checked against their limits."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from satxl.catalogue.arguments import is_blank, read_element
from satxl.catalogue.definition import Parameter
from satxl.catalogue.errors import Fault, InputError
from satxl.catalogue.kinds import Choice, Number, did_you_mean
from satxl.files.text import NOT_IN_XML
from satxl.files.typed_numbers import read_number
from satxl.template.branding import Logo
from satxl.template.library_words import name_key
from satxl.template.spec import Quantity, Template

_MOST_FAULTS = 20

InputValue = float | str | None


@dataclass(frozen=True)
class Inputs:
    """A value for every input: a list where it is repeated, None where it is blank."""

    template: Template
    values: Mapping[str, Any]
    counts: Mapping[str, int]  # of every axis
    logo: bytes | None = None  # the picture that the input of that name stands for

    def is_blank(self, name: str) -> bool:
        value = self.values.get(name)
        return all(cell is None for cell in (value if isinstance(value, list) else [value]))


def example_values(template: Template, count: int | None = None) -> dict[str, Any]:
    """The template's worked example, with `count` carriers or sites if that is given."""
    values = {name: q.example for name, q in template.inputs.items() if q.example is not None}
    # With a table of sites, `count` is of those alone.
    has_sites = "site" in template.axes and bool(template.axes["site"].table)
    for name, value in values.items():
        axis = template.axes[template.inputs[name].per[0]] if isinstance(value, list) else None
        if axis and axis.example:
            length = axis.example if count is None or has_sites else count
            values[name] = [value[min(place, len(value) - 1)] for place in range(length)]
        elif axis and not axis.keys and count is not None:
            values[name] = [value[place % len(value)] for place in range(count)]
            for place in range(len(value), count) if axis.heading == name else ():
                values[name][place] += f" {place + 1}"
    return values


def check_inputs(template: Template, given: Mapping[str, Any]) -> Inputs:
    """Fill in the defaults, or raise one InputError that lists everything wrong.

    A repeated input takes a list, or one value for all. `name_2` sets the second alone.
    """
    counts = count_axes(template, given)
    if isinstance(logo := given.get("logo"), Logo):
        return replace(check_inputs(template, {**given, "logo": logo.name}), logo=logo.content)
    singles: dict[str, dict[int, Any]] = {}
    faults = []
    for key, value in given.items():
        if key not in template.inputs:
            try:
                quantity, place = find_input(template, counts, key)
                singles.setdefault(quantity.name, {})[place or 0] = value
            except InputError as error:
                faults.append(str(error))
    misspelt = " ".join(faults)

    blank_rows = {a.name: _blank_rows(template, given, a.name) for a in template.axes.values() if a.spare}
    values: dict[str, Any] = {}
    for name, quantity in sorted(template.inputs.items(), key=lambda each: bool(each[1].also_in)):
        if name not in given and f"Did you mean {name}?" in misspelt:
            continue
        cells: list[InputValue] = []
        unused = blank_rows.get("".join(quantity.per), set()) - singles.get(name, {}).keys()
        own = values.get(quantity.also_in, ())
        try:
            for key, value in _cells(template, quantity, counts, given.get(name), singles.get(name, {})):
                cells.append(None if len(cells) in unused else check_value(quantity, value, key, own))
        except InputError as error:
            faults.append(str(error))
        values[name] = cells if quantity.per else next(iter(cells), None)
    if faults:
        raise listed_faults(faults)
    return _with_spare_rows(Inputs(template, {name: values[name] for name in template.inputs}, counts))


def listed_faults(faults: list[str]) -> InputError:
    more = [f"... and {len(faults) - _MOST_FAULTS:,} more."] if len(faults) > _MOST_FAULTS else []
    return InputError("\n".join([*faults[:_MOST_FAULTS], *more]))


def without_spare_rows(inputs: Inputs) -> Inputs:
    """The same, less the blank rows at the end of a table."""
    values, counts = dict(inputs.values), dict(inputs.counts)
    for axis in inputs.template.axes.values():
        names = [q.name for q in inputs.template.inputs.values() if axis.spare and q.per == (axis.name,)]
        while (
            names and counts[axis.name] > 1 and all(values[n][counts[axis.name] - 1] is None for n in names)
        ):
            counts[axis.name] -= 1
        values |= {name: values[name][: counts[axis.name]] for name in names}
    return replace(inputs, values=values, counts=counts)


def _with_spare_rows(inputs: Inputs) -> Inputs:
    trimmed, axes = without_spare_rows(inputs), inputs.template.axes
    spare = {
        name: min(axes[name].spare, max(0, axes[name].most - count)) for name, count in trimmed.counts.items()
    }
    values = {
        name: value + [None] * spare[inputs.template.inputs[name].per[-1]]
        for name, value in trimmed.values.items()
        if isinstance(value, list)
    }
    counts = {name: count + spare[name] for name, count in trimmed.counts.items()}
    return Inputs(inputs.template, {**trimmed.values, **values}, counts)


def _blank_rows(template: Template, given: Mapping[str, Any], axis: str) -> set[int]:
    """The places at which every list along an axis is blank."""
    lists = [
        value
        for name, value in given.items()
        if isinstance(value, list) and name in template.inputs and template.inputs[name].per == (axis,)
    ]
    return {place for place, row in enumerate(zip(*lists, strict=False)) if all(map(is_blank, row))}


def axis_keys(template: Template, counts: Mapping[str, int], axis: str) -> tuple[str, ...]:
    return template.axes[axis].keys or tuple(map(str, range(1, counts[axis] + 1)))


def find_input(template: Template, counts: Mapping[str, int], key: str) -> tuple[Quantity, int | None]:
    """The input that a key names, and which of its cells, where it names one."""
    if key in template.inputs:
        return template.inputs[key], None
    name, _, ending = key.rpartition("_")
    quantity = template.inputs.get(name)
    if quantity and quantity.per:
        keys = axis_keys(template, counts, quantity.per[0])
        if ending in keys:
            return quantity, keys.index(ending)
        if ending.isdecimal():
            raise InputError(f"{key} names {quantity.per[0]} {ending}, but the last is {keys[-1]}.")
    what = "is calculated, not an input" if key in template.quantities else "is not an input"
    raise InputError(f"{key} {what} of {template.name}.{did_you_mean(key, template.inputs, cutoff=0)}")


def check_value(quantity: Quantity, value: Any, key: str, own: Sequence[Any] | None = None) -> InputValue:
    """One cell's value as it is written to the workbook. `key` is its name in a message.

    `own` has the values of the input that it is `also_in`. Without them any name passes, to be checked later.
    """
    kind = quantity.kind
    assert kind is not None
    if type(value) is float and isinstance(kind, Number) and kind.within.holds(value):
        return value
    if is_blank(value):
        if quantity.optional:
            return None
        raise InputError(f"{key} ({quantity.label}) is missing. It must be {kind.allowed}.")
    if isinstance(value, list | dict):
        raise InputError(f"{key} takes one value, not a list or a table.")
    if quantity.also_in:
        return (
            _storable(key, _as_text(value), quantity.longest)
            if own is None
            else _named(quantity, value, key, own)
        )
    if isinstance(kind, Choice) and isinstance(value, bool) and set(kind.options) == {"Yes", "No"}:
        return "Yes" if value else "No"
    if isinstance(value, datetime.date) and not isinstance(kind, Number):
        value = value.isoformat()
    if isinstance(value, str) and isinstance(kind, Number) and not kind.parse:
        value = read_number(value, quantity, key)
    read = read_element(Parameter(key, kind, True, None, series=False, repeats=False), value)
    if isinstance(read, Fault):
        raise InputError(str(read.cause or f"{key} is {value}, but must be {kind.allowed}."))
    if isinstance(value, str) and quantity.choices:
        return _as_listed(quantity, value.strip(), read)
    if isinstance(kind, Number):
        return float(read)
    return _storable(key, read if isinstance(read, str) else str(value).strip(), quantity.longest)


def _as_text(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split())


def _named(quantity: Quantity, value: Any, key: str, own: Sequence[Any]) -> InputValue:
    """A name of the user's own table, or else one of the library, as its list spells it."""
    text, names = _as_text(value), [_as_text(name) for name in own if not is_blank(name)]
    for name in (*names, *quantity.choices):
        if name_key(name) == name_key(text):
            return name
    try:
        return check_value(replace(quantity, also_in=""), text, key)
    except InputError:
        raise InputError(
            f'{key} is "{text[:60]}", which is neither in MODCOD_TABLE("All") nor in your modem table.'
            + did_you_mean(text, (*names, *quantity.choices))
        ) from None


def _as_listed(quantity: Quantity, text: str, read: Any) -> InputValue:
    """The drop-down's spelling of a choice, so that formulas can compare it."""
    assert quantity.kind is not None
    parse: Any = quantity.kind.parse
    same = [choice for choice in quantity.choices if choice.casefold() == text.casefold()]
    alike = (choice for choice in quantity.choices if parse(choice) == read)
    if isinstance(quantity.kind, Number):  # two words may share a number: RHCP and LHCP
        initial = [choice for choice in alike if choice[0].casefold() == text[0].casefold()]
        return next(iter(same or initial), float(read))
    listed = next(iter(same), None) or next(alike, None)
    if listed is None:
        raise InputError(f'{quantity.name} is "{text}", but must be one of {", ".join(quantity.choices)}.')
    return listed


def _storable(key: str, text: str, longest: int) -> str:
    if len(text) > longest:
        raise InputError(f"{key} has {len(text)} characters, but may have {longest}.")
    if found := NOT_IN_XML.search(text):
        raise InputError(f"{key} holds the control character {found[0]!r}, which a cell cannot store.")
    return text


def count_axes(template: Template, given: Mapping[str, Any]) -> dict[str, int]:
    counts = {}
    for name, axis in template.axes.items():
        lists = {
            key: len(value)
            for key, value in given.items()
            if isinstance(value, list) and key in template.inputs and template.inputs[key].per == (name,)
        }
        counts[name] = len(axis.keys) or lists.get(axis.heading, max(lists.values(), default=1))
        if not axis.keys and not 1 <= counts[name] <= axis.most:
            raise InputError(f"{template.name} takes 1 to {axis.most:,} {name}s, not {counts[name]:,}.")
    return counts


def _cells(
    template: Template, quantity: Quantity, counts: Mapping[str, int], value: Any, singles: Mapping[int, Any]
) -> Iterator[tuple[str, Any]]:
    """The name and the unchecked value of each cell of an input."""
    value = quantity.default if value is None else value
    if not quantity.per:
        yield quantity.name, value
        return
    axis = quantity.per[0]
    keys = axis_keys(template, counts, axis)
    if isinstance(value, list) and len(value) != len(keys):
        raise InputError(
            f"{quantity.name} lists {len(value)}, but the number of {axis}s is {len(keys)}. "
            "Give one value for each, or one for all."
        )
    for place, key in enumerate(keys):
        apart = isinstance(value, list) or place in singles
        cell = singles.get(place, value[place] if isinstance(value, list) else value)
        yield (
            f"{quantity.name}_{key}" if apart else quantity.name,
            quantity.default if is_blank(cell) and not quantity.optional else cell,
        )
