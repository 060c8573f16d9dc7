"""The inputs that a report does not list by name. None that was given may go unsaid."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from satxl.template.report.pages import NOTE, Pages, line
from satxl.template.report.parts import Entry, Part, entry_of, quoted
from satxl.template.report.source import Source
from satxl.template.report.tables import OVERRIDE_MARK, add_figures, is_override
from satxl.template.spec import Quantity

# The letterhead and the verdict show those that a customer is to see.
NOT_OF_THE_BUDGET = {"project", "customer", "author", "approver", "revision", "company", "confirmed_inputs"}
NOT_OF_THE_BUDGET |= {"logo", "accent_colour", "paper", "show_prices", "kit_price"}
_ALONGSIDE = (("carrier",), ("link",))  # axes whose columns a single value may stand across
_REST = "All other inputs have their default values."
_OVERRIDES = f"Overrides {OVERRIDE_MARK}"
_MEANING = f"{OVERRIDE_MARK} Given by the author, in place of a figure that is otherwise calculated or read from ITU's maps."


def add_other_inputs(pages: Pages, source: Source, part: Part, parts: Sequence[Part]) -> None:
    layout = source.layout
    listed = {each.formula for p in parts if p.kind in ("figures", "table") for each in p.entries}
    listed |= {name for p in parts if p.kind == "figures" for each in p.entries for name in each.fields}
    listed |= {name for p in parts for name in p.says}
    listed |= {axis.heading for axis in layout.template.axes.values()} | NOT_OF_THE_BUDGET
    others = [quantity for name, quantity in layout.template.inputs.items() if name not in listed]
    in_rows = [each for each in others if layout.section(each).layout != "table"]
    given = [
        each
        for each in in_rows
        if not (source.inputs.is_blank(each.name) if part.defaults else _is_default(source, each))
    ]
    overrides = [each for each in given if is_override(each)]
    for title, note, quantities in (
        (part.title, "", [each for each in given if each not in overrides]),
        (_OVERRIDES, _MEANING, overrides),
    ):
        axes = list(dict.fromkeys(each.per for each in quantities if each.per))
        tables = [(per, [q for q in quantities if q.per == per]) for per in ((), *axes)]
        for per, own in [(axes[0], quantities)] if len(axes) == 1 and axes[0] in _ALONGSIDE else tables:
            if not own:
                continue
            entries = tuple(_under_headings(source, own))
            add_figures(pages, source, Part(title=title, note=note, per=per, entries=entries, whole=False))
            pages.gap()
    defaults = "" if part.defaults else _REST
    rest = quoted(defaults if overrides else f"{defaults} No calculated figure is overridden.".lstrip())
    by_site = [each for each in others if each.per == ("site",) and each.optional]
    if counts := [
        f'IF(COUNT({q.name})>0,{quoted(q.label + " (")}&COUNT({q.name})&"); ","")' for q in by_site
    ]:
        listing = "&".join(counts)
        rest = f'IF({listing}="",{rest},TRIM({quoted(defaults)}&" Given for single sites: "&SUBSTITUTE({listing}&"|","; |",".")))'
    if source.is_live:
        changed = source.changed([each for each in in_rows if each not in given])
        rest = f'IF({changed}="",{rest},"Also given, and listed by satxl report: "&{changed})'
    pages.add([line(source.shown(rest, lines=2), NOTE)])


def _is_default(source: Source, quantity: Quantity) -> bool:
    value = source.inputs.values[quantity.name]
    if not isinstance(value, list) or isinstance(quantity.default, list):
        return bool(value == quantity.default)
    return all(cell == quantity.default for cell in value)


def _heading(source: Source, quantity: Quantity) -> str:
    section = source.layout.section(quantity)
    return section.title or section.sheet


def _under_headings(source: Source, quantities: Sequence[Quantity]) -> Iterator[Entry]:
    """A label such as Latitude means little without its section's title."""
    for title, group in groupby(quantities, partial(_heading, source)):
        if title not in ("Overrides", "Given figures"):
            yield Entry(title)
        yield from map(entry_of, group)
