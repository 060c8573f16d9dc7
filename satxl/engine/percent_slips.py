"""A spreadsheet stores 0.1% as 0.001, which an argument in per cent takes for 0.001 %: a plausible value."""

import re
from collections.abc import Iterator

from satxl.catalogue.definition import REGISTRY
from satxl.engine.cells import Area, Formula
from satxl.engine.evaluation import Context, Evaluation, Mode, PendingError
from satxl.engine.syntax import PER_CENT, Address, Call, Name, Node, Operation, TablePart, parse
from satxl.engine.values import FailedError, UnevaluableError

_PERCENT_SIGN = re.compile(r"[\w)]%")


def percent_slips(context: Context, formula: Formula) -> list[str]:
    """A caution for each argument in per cent that a calculated formula gives as a fraction."""
    has_sign = "%" in formula.text and _PERCENT_SIGN.search(formula.text)  # the pattern alone is slow
    if formula.problem or not (context.book.percent_cells or has_sign):
        return []
    return [
        f"{call.name}: {parameter.name} is given with a % sign, or from a cell formatted as a percentage. "
        "That makes it 100 times too small: for 0.1 %, give the plain number 0.1."
        for call in _calls(parse(formula.text))
        if call.name in REGISTRY
        for parameter, argument in zip(REGISTRY[call.name].parameters, call.arguments, strict=False)
        if parameter.kind.unit == "%" and _is_fraction(context, formula, argument)
    ]


def _calls(tree: Node) -> Iterator[Call]:
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Call):
            yield node
            waiting += node.arguments
        elif isinstance(node, Operation):
            waiting += (node.left, node.right)


def _is_fraction(context: Context, formula: Formula, node: Node) -> bool:
    """Whether it is a percentage, or a sum with one, such as 1-B2. A product is taken to convert it."""
    if isinstance(node, Operation):
        is_sum = node.operator in ("+", "-")
        return node.right is PER_CENT or (
            is_sum and any(_is_fraction(context, formula, side) for side in (node.left, node.right))
        )
    if not (context.book.percent_cells and isinstance(node, Address | Name | TablePart)):
        return False
    try:
        area = Evaluation(context, formula).operand(node, Mode.ARRAY)
    except (FailedError, PendingError, UnevaluableError):
        return False
    return isinstance(area, Area) and _shows_percentage(context, area)


def _shows_percentage(context: Context, area: Area) -> bool:
    """A blank or a zero is the same in either reading."""
    for column, rows in context.book.percent_cells.get(area.sheet, {}).items():
        if column in area.columns:
            fewer, more = (area.rows, rows) if len(area.rows) < len(rows) else (rows, area.rows)
            values = (area.sheet.columns[column].get(row) for row in fewer if row in more)
            if any(type(value) is float and value for value in values):
                return True
    return False
