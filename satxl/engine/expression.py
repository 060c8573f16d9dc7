"""One formula on its own, with no workbook around it."""

from dataclasses import dataclass
from typing import Any

from formualizer import TokenType

from satxl.catalogue.errors import InputError
from satxl.engine.book import Book
from satxl.engine.cells import Area, Formula, Sheet
from satxl.engine.evaluation import Context, Evaluation
from satxl.engine.percent_slips import percent_slips
from satxl.engine.report import public
from satxl.engine.syntax import Call, parse, tokens
from satxl.engine.values import Failure, UnevaluableError, grid

_HERE = Area(Sheet("", 0, ""), 1, 1, 1, 1)


@dataclass(frozen=True)
class Evaluated:
    rows: list[list[Any]]  # one row of one, for a single value
    reasons: list[str]  # for the errors among them, as "#NUM! why"
    cautions: list[str]


def evaluate(formula: str) -> Evaluated:
    """The result of a formula, with or without its "="."""
    evaluation = _evaluation()
    try:
        cells = grid(evaluation.result(_bare(formula)))
    except UnevaluableError as error:
        advice = " Put commas between arguments, and points in decimals." if ";" in formula else ""
        raise InputError(f"{error}{advice}") from error
    if evaluation.reads:
        address = evaluation.reads[0].address
        raise InputError(f"{address} is a cell, and there is no sheet here. Put text in quotation marks.")
    slips = percent_slips(evaluation.context, Formula(_HERE, _bare(formula)))
    failures = (cell for cell in cells.ravel().tolist() if type(cell) is Failure)
    return Evaluated(
        [[0.0 if cell is None else public(cell) for cell in row] for row in cells.tolist()],
        list(dict.fromkeys(f"{failure} {failure.reason}" for failure in failures)),
        list(dict.fromkeys([*slips, *evaluation.cautions])),
    )


def explanation(formula: str) -> list[list[Any]]:
    """What SATXL_EXPLAIN spills for a formula that is one call of a satxl function."""
    call = parse(_bare(formula))
    if not isinstance(call, Call) or isinstance(
        _evaluation().context.satxl.function(call.book, call.name), str
    ):
        raise InputError("Only one call of a satxl function can be explained, as in =FSPL(38000, 12).")
    parts = tokens(_bare(formula))
    inside = [place for place, token in enumerate(parts) if token.token_type == TokenType.Func]
    arguments = "".join(token.value for token in parts[inside[0] + 1 : inside[-1]])
    return evaluate(f'SATXL_EXPLAIN("{call.name}",{arguments})').rows


def _bare(formula: str) -> str:
    return formula.strip().removeprefix("=").strip()


def _evaluation() -> Evaluation:
    return Evaluation(Context(Book()), Formula(_HERE, "", "dynamic"))
