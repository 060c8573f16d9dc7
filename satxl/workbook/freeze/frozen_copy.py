"""A copy for someone with no add-in: our calls become values, and the rest of each formula stays live."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from formualizer import TokenSubType

from satxl.engine.cached_values import stored_error
from satxl.engine.cells import Area, Cell, Formula
from satxl.engine.evaluation import Evaluation, Mode
from satxl.engine.live import LiveWorkbook
from satxl.engine.report import Caution, Report, same_value
from satxl.engine.syntax import function_name, opens_call, own_text, tokens
from satxl.engine.values import Failure, UnevaluableError, fitted, grid, text
from satxl.files.limits import LONGEST_FORMULA
from satxl.files.package import Package
from satxl.template.probes import design_cautions
from satxl.template.spec import CALLS_SHEET
from satxl.workbook.about_note import with_note
from satxl.workbook.freeze.input_seal import seal
from satxl.workbook.freeze.macro_removal import strip_macros
from satxl.workbook.freeze.upstream_inputs import inputs_behind, mentioned
from satxl.workbook.new_sheets import rewrite_names
from satxl.workbook.portable_marks import needing_the_add_in
from satxl.workbook.review.template_workbook import recognise

_LONGEST_LITERAL = 255
_LONGEST_NOTE = 2200


@dataclass(frozen=True)
class Frozen:
    content: bytes
    report: Report  # of the workbook before it was frozen
    cautions: list[Caution]  # those of the report that are the design's own
    formulas: int  # that had a call replaced
    inputs: list[str]  # that no longer flow through
    flattened: list[Cell]  # formulas that became values as a whole, though they did more than call us
    leftovers: list[str]  # what still needs the add-in, as sentences


def freeze(content: bytes) -> Frozen:
    workbook = LiveWorkbook(needing_the_add_in(content))
    report = workbook.report()
    cautions = design_cautions(workbook, report)
    filled, freezer = recognise(workbook), _Freezer(workbook)
    texts = {
        formula: freezer.cell_text(formula)
        for formula in workbook.book.formulas()
        if freezer.calls_us(formula.text)
    }
    names = freezer.name_texts()
    inputs = inputs_behind(workbook, freezer.cut)
    for formula, new_text in texts.items():
        workbook.rewrite(formula, new_text)
    package = with_note(workbook, _note(inputs))
    rewrite_names(package, names)
    if filled:
        _keep_empty_texts(package)
        seal(package, filled, inputs)
    leftovers = strip_macros(package, workbook.book, freezer.calls_us)
    flattened = [cell for cell in freezer.flattened if not (filled and cell.sheet == CALLS_SHEET)]
    return Frozen(package.content(), report, cautions, len(texts), inputs, flattened, leftovers)


class _Freezer:
    def __init__(self, workbook: LiveWorkbook) -> None:
        self._book, self._context = workbook.book, workbook.schedule.context
        self.cut: list[Area] = []  # what the replaced calls read
        self.flattened: list[Cell] = []

    def calls_us(self, formula: str) -> bool:
        return "(" in formula and any(is_call for is_call, _ in self._pieces(formula))

    def cell_text(self, formula: Formula) -> str | None:
        """The formula with values for our calls; None if only its own value is to be left."""
        pieces = list(self._pieces(own_text(formula)))
        alone = not "".join(piece for is_call, piece in pieces if not is_call).strip("+ ")
        unshared = Formula(formula.area, "", formula.kind)
        # Inside SUMPRODUCT and the like, a plain formula passes arrays on.
        for mode in () if alone or formula.problem else (None, Mode.FORCED):
            new_text = self._with_values(unshared, pieces, mode)
            if new_text and (formula.volatile or self._gives_the_same(unshared, new_text)):
                return new_text
        self.cut += (*formula.reads, *mentioned(Evaluation(self._context, formula), formula.text))
        if not alone:
            self.flattened.append(formula.area.corner)
        return None

    def name_texts(self) -> dict[str, str]:
        """For each defined name's formula that calls us, and means the same in every cell, a new one."""
        texts = {}
        for (scope, _), definition in self._book.names.items():
            has_variables = "_xlpm." in definition.lower()  # which mean nothing outside their LET or LAMBDA
            if self.calls_us(definition) and self._book.sheets and not has_variables:
                sheet, pieces = (
                    scope or next(iter(self._book.sheets.values())),
                    list(self._pieces(definition)),
                )
                places = [Formula(Area(sheet, n, n, n, n), "", "array", (n - 1, n - 1)) for n in (1, 2)]
                here, elsewhere = (self._with_values(place, pieces, None) for place in places)
                if here and here == elsewhere:
                    texts[definition] = here
        return texts

    def _pieces(self, formula: str) -> Iterator[tuple[bool, str]]:
        """The formula in pieces, each with whether it is an outermost call of ours or of another macro."""
        try:
            remaining = iter(tokens(formula))
        except UnevaluableError:
            return
        for token in remaining:
            piece = token.value
            is_call = opens_call(token) and self._context.is_macro(*function_name(piece[:-1]))
            depth = int(is_call)
            while depth and (inner := next(remaining, None)):
                depth += (inner.subtype == TokenSubType.Open) - (inner.subtype == TokenSubType.Close)
                piece += inner.value
            yield is_call, piece

    def _with_values(self, place: Formula, pieces: list[tuple[bool, str]], mode: Mode | None) -> str | None:
        parts = []
        for is_call, piece in pieces:
            if is_call:
                evaluation = Evaluation(self._context, place)
                try:
                    literal = _literal(evaluation.result(piece, mode))
                except UnevaluableError:
                    return None
                self.cut += mentioned(evaluation, piece)
            parts.append(literal if is_call else piece)
        return joined if len(joined := "".join(parts)) <= LONGEST_FORMULA else None

    def _gives_the_same(self, place: Formula, new_text: str) -> bool:
        try:
            result = fitted(Evaluation(self._context, place).result(new_text), *place.area.shape)
        except UnevaluableError:
            return False
        pairs = zip(result.flat, place.area.load().flat, strict=True)
        return all(same_value(0.0 if new is None else new, old) for new, old in pairs)


def _literal(value: Any) -> str:
    cells = grid(value)
    if cells.size == 1:
        value = cells[0, 0]
        if isinstance(value, str) and len(value) > _LONGEST_LITERAL:
            parts = (
                value[start : start + _LONGEST_LITERAL] for start in range(0, len(value), _LONGEST_LITERAL)
            )
            return f"({'&'.join(map(_element, parts))})"
        return f"({_element(value)})" if type(value) is float and value < 0 else _element(value)
    if cells.size > LONGEST_FORMULA / 2 or any(len(str(x)) > _LONGEST_LITERAL for x in cells.flat):
        raise UnevaluableError("The array does not fit in a formula.")
    if any(type(x) is Failure for x in cells.ravel().tolist()):
        raise UnevaluableError("LibreOffice cannot read an error inside an array constant.")
    return "{" + ";".join(",".join(map(_element, row)) for row in cells.tolist()) + "}"


def _element(value: Any) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if type(value) is Failure:
        return stored_error(value)
    return repr(value).removesuffix(".0").upper() if type(value) is float else text(value)


def _note(inputs: list[str]) -> str:
    note = "This is a frozen copy, which needs no add-in: the results of satxl's functions are fixed values."
    if inputs:
        listed = textwrap.shorten(", ".join(inputs), _LONGEST_NOTE, placeholder=" and others")
        note += f" These inputs no longer flow through, so do not change them here: {listed}."
    return note


def _keep_empty_texts(package: Package) -> None:
    """LibreOffice reads empty text as a blank cell, which the formulas in view would show as 0."""
    if part := package.sheet_parts().get(CALLS_SHEET):
        empty, formula = b' t="inlineStr"><is><t></t></is>', b' t="str"><f>""</f><v></v>'
        package.parts[part] = package.parts[part].replace(empty, formula)
