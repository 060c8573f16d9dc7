"""What a template's report holds, as read from templates/reports/. docs/contributing.md describes it."""

import re
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

from satxl.files.shipped import shipped_folder
from satxl.template.loading import load_template
from satxl.template.spec import Quantity, Template

_FIELD = re.compile(r"\{([^{}:]+)(?::(\d))?\}")


@dataclass(frozen=True)
class Entry:
    """A row of figures, or a column of a table. With a label alone it is a heading."""

    label: str
    formula: str = ""
    unit: str = ""
    format: str = "General"
    style: str = ""
    span: int = 2  # of a table's column, in 24ths of the page
    given: str = ""  # the override that marks it
    when: str = ""  # an input without which it is left out
    once: bool = False  # over all of a budget's cases
    lines: int = 1
    like: str = ""  # its text, as far as that is known before the workbook is calculated
    by_column: tuple[str, ...] = ()  # formulas, in place of the one, under a part's own `headings`
    fields: tuple[str, ...] = ()  # what its text quotes


@dataclass(frozen=True)
class Mark:
    """A site on the map, or one for each place on an axis."""

    lat: str
    lon: str
    name: str = ""
    outcome: str = ""  # a text that starts with Pass or Fail. A mark with none is a hub or a station
    legend: str = "Hub"
    per: str = ""


@dataclass(frozen=True)
class Part:
    kind: Literal["figures", "table", "models", "diagram", "map", "coverage", "charts", "other inputs"] = (
        "figures"
    )
    title: str = ""
    note: str = ""
    per: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()  # of columns that follow no axis
    row: dict[str, str] = field(
        default_factory=dict
    )  # an axis, and a formula that picks one row of its tables
    whole: bool = True  # on one page, if it fits one
    side_by_side: bool = False  # the maps of two footprints
    from_count: int = 0  # it is left out with fewer sites than this
    says: tuple[str, ...] = ()  # inputs that it states without naming them
    defaults: bool = False  # whether "other inputs" lists those at their defaults too
    entries: tuple[Entry, ...] = ()
    charts: tuple[str, ...] = ()  # the template's own, each by its title or by a quantity that it plots
    marks: tuple[Mark, ...] = ()
    words: dict[str, str] = field(default_factory=dict)  # a map's legend for Pass and Fail


@cache
def load_report(name: str) -> tuple[Part, ...]:
    return tuple(_parts(load_template(name), name))


def _parts(template: Template, name: str) -> Iterator[Part]:
    text = (shipped_folder("templates") / "reports" / f"{name}.toml").read_text(encoding="utf-8")
    for options in tomllib.loads(text)["part"]:
        if "use" in options:
            yield from _parts(template, options["use"])
            continue
        entries = tuple(entry for each in options.pop("entries", ()) for entry in _entries(template, each))
        marks = tuple(Mark(**each) for each in options.pop("marks", ()))
        options = {key: tuple(each) if isinstance(each, list) else each for key, each in options.items()}
        yield Part(entries=entries, marks=marks, **options)


def _entries(template: Template, written: str | dict[str, Any]) -> Iterator[Entry]:
    """ "first:last" stands for a run of the template's rows."""
    if isinstance(written, str) and re.fullmatch(r"\w+:\w+", written):
        names = list(template.quantities)
        first, last = map(names.index, written.split(":"))
        yield from (entry_of(template.quantities[name]) for name in names[first : last + 1])
    else:
        yield _entry(template, written)


def _entry(template: Template, written: str | dict[str, Any]) -> Entry:
    """From "name", "name | Label" or "# Heading"; or from a table with a `name`, a `text` or a `formula`."""
    if isinstance(written, str):
        if written.startswith("#"):
            return Entry(written.lstrip("# "))
        name, _, label = written.partition(" | ")
        written = {"name": name, "label": label} if label else {"name": name}
    options = {"label": "", **written}
    if isinstance(options.get("formula"), list):
        options |= {"by_column": tuple(options["formula"]), "formula": options["formula"][0]}
    if "text" in options:
        text = options.pop("text")
        return Entry(formula=sentence(text), like=text, fields=tuple(_FIELD.split(text)[1::3]), **options)
    if "name" not in options:
        return Entry(**options)
    name = options.pop("name")
    entry = entry_of(template.quantities[name.partition(".")[0]])
    if "label" in written and entry.style == "total":  # in another place, it sums nothing up
        entry = replace(entry, style="")
    return replace(entry, **{"formula": name, **options, "label": written.get("label", entry.label)})


def entry_of(quantity: Quantity) -> Entry:
    like = quantity.lines_like or (quantity.name if quantity.is_input else "")
    return Entry(
        quantity.label,
        quantity.name,
        quantity.unit,
        quantity.format,
        quantity.style,
        given=quantity.given,
        lines=quantity.lines,
        like=f"{{{like}}}" if like else quantity.value if isinstance(quantity.value, str) else "",
    )


def sentence(text: str) -> str:
    """A formula for a text with figures in it: {name} as it stands, and {name:2} to two decimals."""
    pieces = _FIELD.split(text)
    terms = []
    for words, name, decimals in zip(pieces[::3], [*pieces[1::3], ""], [*pieces[2::3], ""], strict=True):
        terms.append("&CHAR(10)&".join(map(quoted, words.split("\n"))) if words else "")
        terms.append(f"IF(ISNUMBER({name}),FIXED({name},{decimals},TRUE),{name})" if decimals else name)
    return "&".join(filter(None, terms)).replace('""&CHAR(10)', "CHAR(10)")


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def filled_in(text: str, value_of: Callable[[str], str]) -> str:
    return _FIELD.sub(lambda match: value_of(match[1]), text)
