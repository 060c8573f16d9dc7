"""The inputs that a report does not list by name. None that was given may go unsaid."""

from collections.abc import Iterator, Sequence

from satxl.template.report.pages import NOTE, Pages, line
from satxl.template.report.parts import Entry, Part, entry_of, quoted
from satxl.template.report.source import Source
from satxl.template.report.tables import OVERRIDE_MARK, add_figures, is_override
from satxl.template.spec import Quantity

# The letterhead and the verdict show those that a customer is to see.
NOT_OF_THE_BUDGET = {"project", "customer", "author", "approver", "revision", "company", "confirmed_inputs"}
NOT_OF_THE_BUDGET |= {"logo", "accent_colour", "paper", "print_working", "show_prices", "kit_price"}
_ALONGSIDE = ([("carrier",)], [("link",)])  # axes whose columns a single value may stand across
_OVERRIDES = Part(
    title=f"Overrides {OVERRIDE_MARK}",
    note=f"{OVERRIDE_MARK} Given in place of a figure that is otherwise calculated, or read from ITU's maps.",
)


def add_other_inputs(pages: Pages, source: Source, part: Part, parts: Sequence[Part]) -> None:
    layout, listed = source.layout, _listed(source, parts)
    others = [quantity for name, quantity in layout.template.inputs.items() if name not in listed]
    in_rows = [each for each in others if layout.section(each).layout != "table"]
    given = [each for each in in_rows if _is_given(source, each, part.defaults)]
    overrides = list(filter(is_override, given))
    _add_tables(pages, source, part, [each for each in given if each not in overrides])
    _add_tables(pages, source, _OVERRIDES, overrides)

    defaults = quoted("" if part.defaults else "All other inputs have their default values.")
    nothing = quoted("" if overrides else " No calculated figure is overridden.")
    in_tables = source.once(f'{_given_in_tables(others)}&" "')
    remark = f'TRIM({defaults}&IF({in_tables}=" ",{nothing},{in_tables}))'
    if source.is_live:
        changed = source.changed([each for each in in_rows if each not in given])
        remark = f'IF({changed}="",{remark},"Also given, and listed by satxl report: "&{changed})'
    pages.add([line(source.shown(remark, lines=3), NOTE)])


def _listed(source: Source, parts: Sequence[Part]) -> set[str]:
    names = {axis.heading for axis in source.layout.template.axes.values()} | NOT_OF_THE_BUDGET
    for part in parts:
        names |= set(part.says)
        for entry in part.entries if part.kind in ("figures", "table") else ():
            names |= {entry.formula, *entry.fields}
    return names


def _is_given(source: Source, quantity: Quantity, defaults_too: bool) -> bool:
    value = source.inputs.values[quantity.name]
    if defaults_too and quantity.name != "footprint_reading":  # which most budgets have no use for
        return not source.inputs.is_blank(quantity.name)
    if isinstance(value, list) and not isinstance(quantity.default, list):
        return any(cell != quantity.default for cell in value)
    return bool(value != quantity.default)


def _add_tables(pages: Pages, source: Source, part: Part, quantities: list[Quantity]) -> None:
    axes = list(dict.fromkeys(each.per for each in quantities if each.per))
    tables = {per: [each for each in quantities if each.per == per] for per in ((), *axes)}
    for per, own in ({axes[0]: quantities} if axes in _ALONGSIDE else tables).items():
        if own:
            entries = tuple(_under_headings(source, own))
            add_figures(
                pages, source, Part("figures", part.title, part.note, per, whole=False, entries=entries)
            )
            pages.gap()


def _under_headings(source: Source, quantities: Sequence[Quantity]) -> Iterator[Entry]:
    """A label such as Latitude means little without its section's title."""
    topics: dict[str, list[Quantity]] = {}
    for quantity in quantities:
        section = source.layout.section(quantity)
        topics.setdefault(quantity.topic or section.title or section.sheet, []).append(quantity)
    for title, group in topics.items():
        if title != "Overrides":
            yield Entry(title)
        yield from map(entry_of, group)


def _given_in_tables(quantities: Sequence[Quantity]) -> str:
    """A formula for the sentences on what single sites, and the user's own modem, bring."""
    counts = "&".join(
        f'IF(COUNT({each.name})>0,{quoted(each.label + " (")}&COUNT({each.name})&"); ","")'
        for each in quantities
        if each.per == ("site",) and each.optional
    )
    sentences = ['""']
    if counts:
        sentences.append(f'IF({counts}="",""," Given for single sites: "&SUBSTITUTE({counts}&"|","; |","."))')
    if any(each.name == "modem_bits" for each in quantities):
        sentences.append('IF(COUNT(modem_bits)>0," The workbook has its own table of MODCOD thresholds.","")')
    return "&".join(sentences)
