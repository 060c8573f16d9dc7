"""Read a template, with the blocks that it shares with others."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import astuple, fields, replace
from functools import cache
from pathlib import Path
from typing import Any

from satxl._version import VERSION
from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Choice, Number, Text, Within, did_you_mean
from satxl.catalogue.library import find
from satxl.files.shipped import shipped_folder
from satxl.template.branding import read_colour
from satxl.template.formula_tree import with_power_sums
from satxl.template.guards import guard_options
from satxl.template.library_words import library_words
from satxl.template.spec import (
    FORMAT_VERSION,
    START_HERE,
    SUMMARY,
    Axis,
    Chart,
    ChartSeries,
    Quantity,
    Section,
    Sheet,
    Template,
    TemplateError,
)
from satxl.template.units import slip_for, unit_and_format

_FOLDER = shipped_folder("templates")
_FLAGS = ("above", "below", "whole")
_START_NOTE = (
    "Every job needs these. Then check each section below, above all polarisations, equipment and sites."
)
_WORDS = tomllib.loads((_FOLDER / "blocks" / "words.toml").read_text(encoding="utf-8"))


def template_names() -> list[str]:
    return sorted(f.name.removesuffix(".toml") for f in _FOLDER.iterdir() if f.name.endswith(".toml"))


@cache
def load_template(name: str, version: float | None = None) -> Template:
    """Today's template; or that version of it, where an earlier release had one."""
    names = template_names()
    if name not in names:
        raise InputError(
            f'There is no template "{name}": there are {", ".join(names)}.{did_you_mean(name, names)}'
        )
    if version is None:
        return parse_template(name, _text(name))
    latest, path = load_template(name), released_path(name, version)
    if version < latest.version and path.is_file():
        return _template(name, _without_looks(json.loads(path.read_text(encoding="utf-8"))))
    return latest


def _without_looks(data: dict[str, Any]) -> dict[str, Any]:
    """An earlier version is drawn only to compare its cells, so its charts and print options do not count."""
    for section in data["section"]:
        section.pop("chart", None)
    known = {each.name for each in fields(Sheet)}
    sheets = {
        name: {k: v for k, v in options.items() if k in known} for name, options in data["sheets"].items()
    }
    return {**data, "sheets": sheets}


def released_path(name: str, version: float) -> Path:
    return _FOLDER / "released" / f"{name}-{version:g}.json"


def as_released(name: str) -> str:
    """Today's template as a file that stands alone, with the limits and lists that it borrows written out."""
    data, inputs = _flattened(name, _text(name)), load_template(name).inputs
    for section in data["section"]:
        for quantity in (
            inputs[key] for key, entry in section.items() if key in inputs and type(entry) is dict
        ):
            section[quantity.name]["choices"] = quantity.choices
            if isinstance(quantity.kind, Number):
                low, high, *flags = astuple(quantity.kind.within)
                section[quantity.name] |= {"within": [repr(low), repr(high)]}  # JSON has no infinity
                section[quantity.name] |= {flag: True for flag, on in zip(_FLAGS, flags, strict=True) if on}
            if not quantity.choices:
                del section[quantity.name]["choices"]
    sections = ",\n".join(json.dumps(each, ensure_ascii=False, default=str) for each in data.pop("section"))
    return f'{json.dumps(data, ensure_ascii=False)[:-1]}, "section": [\n{sections}\n]}}\n'


def parse_template(name: str, text: str) -> Template:
    return _template(name, _flattened(name, text))


def _text(name: str) -> str:
    return _FOLDER.joinpath(f"{name}.toml").read_text(encoding="utf-8")


def _flattened(name: str, text: str) -> dict[str, Any]:
    """A template's file, with its blocks and words in their places."""
    words = tomllib.loads(text).get("words", {})
    data = tomllib.loads(_filled(text, {**_WORDS, **words}, name))
    data.pop("words", None)
    facts = {
        **_WORDS,
        **words,
        "template": name,
        "template_version": data["version"],
        "satxl_version": VERSION,
    }
    facts["format_version"] = FORMAT_VERSION
    axes = dict(data.get("axes", {}))
    sections = _essentials_first(list(_expanded(data["section"], facts, axes)), data.pop("essentials", {}))
    return {**data, **({"axes": axes} if axes else {}), "section": sections}


def _essentials_first(sections: list[dict[str, Any]], labels: dict[str, str]) -> list[dict[str, Any]]:
    """Move the inputs that every job needs to the top of their sheet, under labels that can stand alone."""
    first: dict[tuple[str, ...], dict[str, Any]] = {}
    left = list(sections)
    on_inputs = [section for section in sections if section["sheet"] == "Inputs"]
    for name, label in labels.items():
        home = next((section for section in on_inputs if isinstance(section.get(name), dict)), None)
        if home is None:
            raise TemplateError(f"the essential {name} is not on the Inputs sheet")
        entry, per = home.pop(name), tuple(home.get("per", ()))
        title = f"{START_HERE}, for each {per[0]}" if per else START_HERE
        note = {} if first else {"note": _START_NOTE}
        section = first.setdefault(per, {"sheet": "Inputs", "title": title, "per": list(per), **note})
        section[name] = {"known_as": entry["label"], "topic": home.get("title", ""), **entry, "label": label}
        if not any(isinstance(each, dict) for each in home.values()):
            left.remove(home)
    top = sections.index(on_inputs[0]) if on_inputs else 0
    return [*left[:top], *first.values(), *left[top:]]


def _template(name: str, data: dict[str, Any]) -> Template:
    sheets = tuple(Sheet(name=key, **options) for key, options in data.pop("sheets").items())
    sections = [_section(raw) for raw in data.pop("section")]
    axes = {key: _axis(key, **options) for key, options in data.pop("axes", {}).items()}
    template = Template(name=name, axes=axes, sheets=sheets, sections=tuple(sections), **data)

    counts = Counter(quantity.name for section in sections for quantity in section.quantities)
    faults = [f"{key} is defined twice" for key, count in counts.items() if count > 1]
    faults += [f"no sheet {s.sheet}" for s in sections if s.sheet not in (sheet.name for sheet in sheets)]
    faults += [f"no axis {axis}" for section in sections for axis in section.per if axis not in axes]
    lists = (key for quantity in template.inputs.values() for key in (quantity.also_in, quantity.drop_down))
    faults += [f"no quantity {key}" for key in lists if key and key not in counts]
    if faults:
        raise TemplateError(f"{name}: {'; '.join(faults)}")
    return template


def _expanded(
    sections: list[dict[str, Any]], words: Mapping[str, Any], axes: dict[str, Any]
) -> Iterator[dict[str, Any]]:
    """The sections, with each block in place of its `use`, and each `rows_from` inside its section.

    A block's own axes are added to `axes`.
    """
    for section in sections:
        if "use" in section:
            options = dict(section)
            block_words = {**words, **options.pop("with", {})}
            block = _block(options.pop("use"), block_words)
            for name, axis in block.get("axes", {}).items():
                if axes.setdefault(name, axis) != axis:
                    raise TemplateError(f"the axis {name} is defined twice")
            for inner in _expanded(block["section"], block_words, axes):
                yield {**options, **inner}
            continue
        yield _with_rows(section, words)


def _with_rows(section: dict[str, Any], words: Mapping[str, Any]) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for key, entry in section.items():
        if isinstance(entry, dict) and "rows_from" in entry:  # its own key is only a handle
            block_words = {**words, **entry.get("with", {})}
            merged |= _with_rows(_block(entry["rows_from"], block_words), block_words)
        else:
            merged[key] = entry
    return merged


def _block(name: str, words: Mapping[str, Any]) -> dict[str, Any]:
    text = _FOLDER.joinpath("blocks", f"{name}.toml").read_text(encoding="utf-8")
    return tomllib.loads(_filled(text, words, name))


def _filled(text: str, words: Mapping[str, Any], name: str) -> str:
    def word(match: re.Match[str]) -> str:
        return str(words[match[1]]) if match[1] in words else library_words()[match[1]]

    try:
        return re.sub(r"\{\{(\w+)\}\}", word, text)
    except KeyError as error:
        raise TemplateError(f"{name} needs the word {error}") from None


def _axis(name: str, count: int = 0, **options: Any) -> Axis:
    keys = tuple(options.pop("keys", map(str, range(1, count + 1))))
    return Axis(name, keys, tuple(options.pop("labels", keys)), **options)


def _section(raw: dict[str, Any]) -> Section:
    options = {key: entry for key, entry in raw.items() if not isinstance(entry, dict)}
    charts = tuple(_chart(**chart) for chart in options.pop("chart", ()))
    section = Section(**{**options, "per": tuple(options.get("per", ()))}, charts=charts)
    quantities = []
    for name, entry in raw.items():
        if isinstance(entry, dict):
            try:
                quantities.append(_quantity(name, section, dict(entry)))
            except (TypeError, InputError, StopIteration) as error:
                raise TemplateError(f"{name}: {error!r}") from error
    return replace(section, quantities=tuple(quantities))


def _chart(series: Any = (), rows: Any = (), **options: Any) -> Chart:
    return Chart(series=tuple(ChartSeries(**each) for each in series), rows=tuple(rows), **options)


def _quantity(name: str, section: Section, options: dict[str, Any]) -> Quantity:
    unit, number_format = unit_and_format(name)
    options = {"label": "", "unit": unit, "format": number_format, **options}
    if "guard" in options:
        options = guard_options(options)
    if "formula" in options:
        formula = options["formula"]
        variants = formula if isinstance(formula, dict) else {"else": formula}
        options["formula"] = {key: with_power_sums(text) for key, text in variants.items()}
        options.setdefault("gather", section.gather)
        options.setdefault("result", section.sheet == SUMMARY and section.layout != "table")
    elif "value" not in options:
        if number_format == options["format"] and unit != "UTC":
            options["format"] = "General"  # an input shows every digit that was typed
        options["headings"] = tuple(options.get("headings", ()))
        options["kind"] = kind = _input_kind(options)
        options["choices"] = _choices(
            options.get("choices", kind.options if isinstance(kind, Choice) else ())
        )
        if not options.get("optional") and "default" not in options and "example" not in options:
            raise TypeError("an input needs a default, an example, or optional = true")
    return Quantity(name=name, per=section.per, **options)


def _input_kind(options: dict[str, Any]) -> Number | Text | Choice:
    flags = {flag: options.pop(flag, False) for flag in _FLAGS}
    low, high = map(float, options.get("within", (0, 0)))
    limits = Within(low, high, **flags) if options.pop("within", None) else None
    if "like" in options:
        function, argument = options.pop("like").split(".")
        kind = next(p.kind for p in find(function).parameters if p.name == argument)
        assert isinstance(kind, Number | Text | Choice)
        if isinstance(kind, Choice):
            every = (*kind.options, *options.pop("also", ()))
            offered = [option for option in every if option in options.get("choices", every)]
            aliases = {alias: option for alias, option in kind.aliases.items() if option in offered}
            return replace(kind, options=tuple(offered), aliases=aliases)
        return replace(kind, within=limits) if limits and isinstance(kind, Number) else kind
    if limits:
        return Number(options["unit"], options["label"], limits, slip_for(options["unit"], limits))
    if "choices" in options:
        return Choice(options["label"], _choices(options["choices"]))
    return Text(options["label"], read_colour if options.pop("colour", False) else str)


def _choices(choices: Any) -> tuple[str, ...]:
    """A list as written, or the first column of the catalogue's table of that name and arguments."""
    if not isinstance(choices, str):
        return tuple(choices)
    name, *arguments = choices.split()
    return tuple(row[0] for row in find(name).model(*arguments).rows)
