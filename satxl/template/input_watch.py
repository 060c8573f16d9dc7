"""Formulas that watch the input cells, since a paste or a link gets past their validation."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

from satxl.catalogue.kinds import Choice, Number
from satxl.engine.cells import column_letters
from satxl.template.layout import Layout
from satxl.template.spec import Quantity

_HEADING_ROWS = 2
_PASTED_ROWS = 1000
_MOST_CHOICES = 12  # a longer list belongs to a function, which refuses what it does not know


def _watched(layout: Layout) -> list[Quantity]:
    return [each for each in layout.template.inputs.values() if layout.section(each).layout != "table"]


def _missing_inputs(layout: Layout) -> str:
    """How many required inputs are blank, or text where a number belongs: a native formula reads 0."""
    required = [quantity for quantity in _watched(layout) if not quantity.optional]
    numbers = [q.cell_name for q in required if isinstance(q.kind, Number) and not q.kind.parse]
    others = [quantity.cell_name for quantity in required if quantity.cell_name not in numbers]
    cells = sum(len(layout.indexes(quantity.per)) for quantity in required)
    counts = [
        f"-{count}({','.join(names)})" for count, names in (("COUNT", numbers), ("COUNTA", others)) if names
    ]
    return f"({cells}{''.join(counts)})"


def _unreadable_inputs(layout: Layout, truths_too: bool = False) -> str:
    """How many inputs hold text that a native formula would pass over: "5 dB" in an optional one, or a
    word that is not in the drop-down."""
    return f"({'+'.join(_unreadable_counts(layout, truths_too)) or 0})"


def _unreadable_counts(layout: Layout, truths_too: bool) -> Iterator[str]:
    for quantity in _watched(layout):
        name, kind = quantity.cell_name, quantity.kind
        if isinstance(kind, Number) and not kind.parse and quantity.optional:
            # Not COUNTIF with a wildcard, which in LibreOffice matches numbers too.
            is_word = f"(1-ISNUMBER({name}))" if truths_too else f"ISTEXT({name})"
            yield f'SUMPRODUCT({is_word}*({name}<>""))'
        elif isinstance(kind, Choice) and 0 < len(quantity.choices) <= _MOST_CHOICES:
            words = (word.replace('"', '""') for word in ("", *quantity.choices))
            differs = "*".join(f'({name}<>"{word}")' for word in words)
            yield f"SUMPRODUCT({differs})"


def _limits_broken(layout: Layout, in_tables_too: bool = False) -> str:
    """How many of the inputs' limits are broken. Those that share one are tested together, for length."""
    names: dict[tuple[str, float, bool], list[str]] = defaultdict(list)
    for quantity in layout.template.inputs.values() if in_tables_too else _watched(layout):
        if isinstance(quantity.kind, Number) and not quantity.kind.parse:
            within = quantity.kind.within
            names["MIN", within.low, within.above].append(quantity.cell_name)
            names["MAX", within.high, within.below].append(quantity.cell_name)
    tests = []
    for (extreme, limit, refused), group in names.items():
        if math.isfinite(limit):
            # A value inside the limit joins in, since the extreme of blanks alone is 0.
            inside, beyond = (limit + 1, "<") if extreme == "MIN" else (limit - 1, ">")
            tests.append(f"({extreme}({','.join(group)},{inside:.15G}){beyond}{'=' * refused}{limit:.15G})")
    return f"({'+'.join(['0', *tests])})"


def _typed_positions(layout: Layout) -> str:
    """How many latitudes and longitudes stand in their columns, inside the table of sites or not."""
    counts = []
    for name in ("lat_deg", "lon_deg"):
        cell = layout.cell(layout.template.inputs[name], (0,))
        column = column_letters(cell.column)
        counts.append(f"COUNTA({str(cell).removesuffix(cell.address)}${column}:${column})-{_HEADING_ROWS}")
    # A line of a CSV file, pasted under the table, lands whole in the column of names.
    names = layout.template.inputs["site"]
    last = layout.cell(names, layout.indexes(names.per)[-1])
    column = column_letters(last.column)
    below = (
        f"{str(last).removesuffix(last.address)}${column}${last.row + 1}:${column}${last.row + _PASTED_ROWS}"
    )
    counts += [f'COUNTIF({below},"*{mark}*{mark}*")' for mark in ",;"]
    return f"({'+'.join(counts)})"


def _typed_modem_rows(layout: Layout) -> str:
    """How many numbers stand in the column of a modem's bits, inside its table or not."""
    cell = layout.cell(layout.template.inputs["modem_bits"], (0,))
    column = column_letters(cell.column)
    return f"COUNT({str(cell).removesuffix(cell.address)}${column}:${column})"


def _typed_contour_cells(layout: Layout, kind: str) -> str:
    """How many cells are filled under the four headings of a footprint, inside its table or not.

    Each corner is a named cell, so that the formula is the same after rows or columns are inserted.
    """
    inputs = layout.template.inputs
    first, last = (layout.cell(inputs[f"{kind}_contour{end}"], (0,)) for end in ("", "_lon_deg"))
    sheet, top = str(first).removesuffix(first.address), layout.cell(inputs[f"{kind}_footprint_name"]).row
    left, right = column_letters(first.column), column_letters(last.column)
    down_to_first, first_row = (f"{sheet}${left}${row}:${right}${first.row}" for row in (top, first.row))
    return f"(COUNTA({sheet}${left}:${right})-COUNTA({down_to_first})+COUNTA({first_row})-{_HEADING_ROWS})"


def _inserted_columns(layout: Layout) -> str:
    """How many sheets have a gap between two carriers, where array formulas pair them by their place."""
    sections = layout.template.sections
    paired = {section.per[0] for section in sections if section.across}
    rows = {
        (section.sheet, axis): section.quantities[0].cell_name
        for section in sections
        for axis in paired
        if section.layout == "rows" and section.per == (axis,)
    }
    tests = (f"(COLUMNS({name})>{layout.counts[axis]})" for (_, axis), name in rows.items())
    return f"({'+'.join(['0', *tests])})"


# The words that stand for these formulas in a template. Released templates use them, so none may change.
WATCHES: dict[str, Callable[[Layout], str]] = {
    "MISSING_INPUTS": _missing_inputs,
    "UNREADABLE_INPUTS": _unreadable_inputs,
    "ANY_UNREADABLE_INPUTS": partial(_unreadable_inputs, truths_too=True),
    "LIMITS_BROKEN": _limits_broken,
    "ANY_LIMITS_BROKEN": partial(_limits_broken, in_tables_too=True),
    "INSERTED_COLUMNS": _inserted_columns,
    "TYPED_POSITIONS": _typed_positions,
    "TYPED_MODEM_ROWS": _typed_modem_rows,
    "TYPED_EIRP_CELLS": partial(_typed_contour_cells, kind="eirp"),
    "TYPED_GT_CELLS": partial(_typed_contour_cells, kind="gt"),
}
