"""Turn a template's formulas, written once over quantities, into the formula of each cell."""

import itertools
from collections.abc import Mapping
from functools import cache

from openpyxl.formula.tokenizer import Token

from satxl.catalogue.kinds import did_you_mean
from satxl.catalogue.library import functions
from satxl.template.formula_tree import tokens
from satxl.template.guards import NEXT_PLACE, SENTENCES, first_that_speaks
from satxl.template.input_watch import WATCHES
from satxl.template.layout import Index, Layout
from satxl.template.spec import Quantity, TemplateError

Position = Mapping[str, int]  # where a cell stands on each of its axes
_LISTINGS = {"joined": "&", "each": ","}  # selectors that write the places out, and what stands between


def cell_formula(layout: Layout, quantity: Quantity, index: Index) -> str | None:
    """The formula of one cell. For a range formula, `index` leaves out the axes that it runs over."""
    position = layout.position(quantity.per, index)
    text = _variant(layout, quantity, position)
    if not text:
        return None
    if quantity.given:
        text = f"IF(ISNUMBER({quantity.given}), {quantity.given}, {text})"
    axis, sheet = quantity.joins, layout.section(quantity).sheet
    positions = [{axis: place} for place in range(layout.counts[axis])] if axis else [position]
    try:
        formulas = [compile_formula(layout, text, sheet, each)[1:] for each in positions]
    except TemplateError as error:
        raise TemplateError(f"{layout.template.name}, {quantity.name}: {error}") from None
    return "=" + (first_that_speaks(formulas) if quantity.guard else "&".join(formulas))


def compile_formula(layout: Layout, text: str, sheet: str, position: Position) -> str:
    pieces, known = [], layout.references.setdefault((sheet, *position.items()), {})
    for token, is_our_argument in _tokens(text):
        if token.type != Token.OPERAND or token.subtype != Token.RANGE or token.value == NEXT_PLACE:
            pieces.append(token.value)
        elif token.value in WATCHES:
            pieces.append(WATCHES[token.value](layout))
        elif token.value in SENTENCES:
            pieces.append(SENTENCES[token.value](layout.template))
        else:
            if token.value not in known:
                name, *selectors = token.value.split(".")
                if (target := layout.template.quantities.get(name)) is None:
                    advice = did_you_mean(name, layout.template.quantities)
                    raise TemplateError(f"no quantity {name}.{advice}")
                known[token.value] = _reference(layout, target, selectors, sheet, position), target.optional
            reference, is_optional = known[token.value]
            # LibreOffice hands an add-in 0 for an empty cell, where we need the default.
            guarded = is_our_argument and is_optional
            pieces.append(f'IF({reference}="","",{reference})' if guarded else reference)
    return "=" + "".join(pieces)


def _variant(layout: Layout, quantity: Quantity, position: Position) -> str | None:
    keys = [layout.keys[axis][place] for axis, place in reversed(list(position.items()))]
    if position and len(position) >= len(quantity.per):
        axis = list(position)[-1]
        keys += ["first"] * (position[axis] == 0) + ["last"] * (position[axis] == layout.counts[axis] - 1)
    return next((quantity.formula[key] for key in (*keys, "else") if key in quantity.formula), None)


@cache
def _tokens(text: str) -> list[tuple[Token, bool]]:
    """Each token, and whether it is on its own an argument of a satxl function."""
    found = tokens(text)
    inside_ours: list[bool] = [False]
    marked = []
    for before, token, after in zip([None, *found], found, [*found[1:], None], strict=False):
        if token.subtype == Token.OPEN:
            inside_ours.append(token.value.rstrip("(") in functions())
        elif token.subtype == Token.CLOSE:
            inside_ours.pop()
        alone = before is not None and after is not None and before.value[-1] in "(," and after.value in ",)"
        marked.append((token, inside_ours[-1] and alone))
    return marked


def _reference(layout: Layout, target: Quantity, selectors: list[str], sheet: str, position: Position) -> str:
    if selectors == ["default"]:
        return f'"{target.default}"' if isinstance(target.default, str) else f"{target.default:.15G}"
    places: dict[str, int | None] = {axis: layout.place(axis, position) for axis in target.per}
    for selector in selectors:
        if selector not in _LISTINGS:
            axis, place = _selected(layout, target, selector, position)
            places[axis] = place
    open_axes = [axis for axis, place in places.items() if place is None]
    between = next((_LISTINGS[each] for each in selectors if each in _LISTINGS), "")
    if open_axes == list(target.per[-1:]) and not between:
        return layout.name(target, tuple(place for place in places.values() if place is not None))
    if len(open_axes) == 2 and layout.section(target).across:
        columns = (layout.name(target, outer) for outer in layout.indexes(target.per[:1]))
        return between.join(columns) if between else layout.formula_areas(target)[()].absolute
    ranges = [range(layout.counts[axis]) if place is None else [place] for axis, place in places.items()]
    cells = [_cell_reference(layout, target, index, sheet) for index in itertools.product(*ranges)]
    return (between or ",").join(cells)


def _selected(layout: Layout, target: Quantity, selector: str, position: Position) -> tuple[str, int | None]:
    for axis in reversed(target.per):
        if selector in layout.keys[axis]:
            return axis, layout.keys[axis].index(selector)
    if target.per:
        axis = target.per[-1]
        here, count = position.get(axis, -2), layout.counts[axis]
        places = {"all": None, "first": 0, "last": count - 1, "prev": here - 1, "next": here + 1}
        if selector in places and 0 <= (places[selector] or 0) < count:
            return axis, places[selector]
    raise TemplateError(f"{target.name}.{selector} is no cell")


def _cell_reference(layout: Layout, target: Quantity, index: Index, sheet: str) -> str:
    if layout.section(target).layout != "table":
        return layout.name(target, index)
    cell = layout.cell(target, index)
    return cell.address if cell.sheet == sheet else str(cell)
