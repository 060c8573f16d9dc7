"""Whether a cell still has the template's formula, however the program that saved it spells things."""

import math
from typing import Any

import numpy as np

from satxl.engine import LiveWorkbook
from satxl.engine.cells import Formula
from satxl.engine.syntax import Address, Call, Constant, Name, Node, Operation, own_text, parse
from satxl.template.spec import CHANGES_NAME
from satxl.workbook.portable_marks import unwatched


class FormulaMatcher:
    def __init__(self, workbook: LiveWorkbook, frozen: bool) -> None:
        self._book, self._satxl, self._frozen = workbook.book, workbook.schedule.context.satxl, frozen

    def matches(self, expected: str, formula: Formula) -> bool:
        """In a frozen copy, any value stands for a call of ours."""
        wanted, text = expected.removeprefix("="), unwatched(own_text(formula))
        sheet = formula.area.sheet.name.lower()
        return wanted == text or self._same(parse(wanted), self._unsealed(parse(text)), sheet)

    def calls_satxl(self, expected: str) -> bool:
        nodes = [parse(expected.removeprefix("="))]
        for node in nodes:
            if self._is_ours(node):
                return True
            nodes += _children(node)
        return False

    def _unsealed(self, node: Node) -> Node:
        """Freezing puts the verdict behind a test for changed inputs."""
        match node:
            case Call(_, "IF", (Operation(">", Name(_, name), _), Constant(str(stale)), inner)):
                return inner if self._frozen and name == CHANGES_NAME and stale.startswith("STALE") else node
        return node

    def _is_ours(self, node: Node) -> bool:
        return isinstance(node, Call) and not isinstance(self._satxl.function(node.book, node.name), str)

    def _same(self, wanted: Node, found: Node, sheet: str) -> bool:
        wanted, found = _plain(wanted), _plain(found)
        if self._frozen and self._is_fixed(wanted) and _is_literal(found) and not _is_literal(wanted):
            return True
        match wanted, found:
            case Constant(first), Constant(second):
                return _same_constant(first, second)
            case Address() as one, Address() as other:
                sheets = {address.sheet.lower() or sheet for address in (one, other)}
                return len(sheets) == 1 and one.bounds == other.bounds
            case Name(_, first), Name(scope, second):
                local = scope and (self._book.sheets.get(scope.lower(), scope), second.lower())
                return first.lower() == second.lower() and local not in self._book.names
            case Operation(first), Operation(second):
                alike = first.removeprefix("last ") == second.removeprefix("last ")
            case Call(_, first), Call(book, second):
                alike = first == second and (not book or self._is_ours(found))
            case _:
                return False
        ours, theirs = _children(wanted), _children(found)
        return (
            alike
            and len(ours) == len(theirs)
            and all(self._same(one, other, sheet) for one, other in zip(ours, theirs, strict=True))
        )

    def _is_fixed(self, node: Node) -> bool:
        """Whether freezing leaves a plain value: the parser folds a minus sign into its number."""
        negated = isinstance(node, Operation) and _is_literal(node.right) and self._is_fixed(node.left)
        return negated or self._is_ours(node)


def _children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Operation):
        return node.left, node.right
    return node.arguments if isinstance(node, Call) else ()


def _plain(node: Node) -> Node:
    """Without a leading + or @, and with LibreOffice's TRUE() as TRUE."""
    if isinstance(node, Call) and node.name in ("+", "SINGLE") and len(node.arguments) == 1:
        return _plain(node.arguments[0])
    if isinstance(node, Call) and node.name in ("TRUE", "FALSE") and not node.arguments:
        return Constant(node.name == "TRUE")
    return node


def _is_literal(node: Node) -> bool:
    """Long text is frozen as pieces joined by &."""
    is_joined = isinstance(node, Operation) and node.operator == "&"
    return all(map(_is_literal, _children(node))) if is_joined else isinstance(_plain(node), Constant)


def _same_constant(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return first.shape == second.shape and all(map(_same_constant, first.flat, second.flat))
    if type(first) is not type(second):
        return False
    return math.isclose(first, second, rel_tol=1e-14) if type(first) is float else str(first) == str(second)
