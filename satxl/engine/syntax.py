"""formualizer's parse of a formula, as a tree that is quick to walk."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import formualizer
from formualizer import Token, TokenSubType, TokenType

from satxl.engine.cells import Bounds, Formula, column_letters, column_number, read_address
from satxl.engine.values import NUM, Failure, UnevaluableError, grid
from satxl.files.limits import LONGEST_FORMULA

_FUTURE_PREFIXES = re.compile(r"^(_XL(FN|WS|UDF|PM|OP)\.)+")
_TABLE_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]")
_LONGEST_STORED = 2 * LONGEST_FORMULA  # with room for the prefixes that Excel stores


@dataclass(slots=True, eq=False)
class Constant:
    value: Any


@dataclass(slots=True, eq=False)
class Address:
    sheet: str  # "" for the formula's own; "First:Last" for several
    bounds: Bounds
    moves: Bounds


@dataclass(slots=True, eq=False)
class Name:
    sheet: str
    name: str


@dataclass(slots=True, eq=False)
class TablePart:
    table: str
    items: tuple[str, ...]  # headings and bands such as "#totals", in lower case


@dataclass(slots=True, eq=False)
class Operation:
    operator: str
    left: "Node"
    right: "Node"


@dataclass(slots=True, eq=False)
class Call:
    book: str  # the add-in or workbook in front of the name, if any
    name: str
    arguments: tuple["Node", ...]
    user_defined: bool = False  # whether the file says that it is not Excel's own function of that name


@dataclass(slots=True, eq=False)
class Unsupported:
    reason: str


Node: TypeAlias = Constant | Address | Name | TablePart | Operation | Call | Unsupported
OMITTED = Constant(None)
APPLIED = "()"  # the name of a call whose first argument gives the function, as in LAMBDA(x, x)(1)
PER_CENT = Constant(100.0)  # what a % sign divides by


@lru_cache(maxsize=50_000)
def parse(formula: str) -> Node:
    """The tree of a formula given without its "=". One that cannot be read is Unsupported."""
    if len(formula) > _LONGEST_STORED:
        return Unsupported("The formula is longer than Excel allows.")
    try:
        tree = _node(formualizer.parse("=" + _without_deleted_sheets(formula)))
    except (formualizer.ParserError, formualizer.TokenizerError, RecursionError, UnicodeError) as error:
        cause = re.sub(r"^\w+Error( at position \d+)?: |(, got|:) TokenSpan.*", "", str(error))
        return Unsupported(f"The formula cannot be read: {cause}.")
    if isinstance(tree, Operation) and tree.operator in ("+", "-"):
        tree.operator = f"last {tree.operator}"
    return tree


def tokens(formula: str) -> list[Token]:
    """The tokens of a formula given without its "="; their values join up to the formula."""
    try:
        return formualizer.tokenize("=" + formula).tokens()
    except formualizer.TokenizerError as error:
        raise UnevaluableError(f"The formula cannot be read: {error}.") from error


def opens_call(token: Token) -> bool:
    return token.token_type == TokenType.Func and token.subtype == TokenSubType.Open


def function_name(written: str) -> tuple[str, str]:
    """The add-in or workbook in front of a function's name, and the name as the catalogue has it."""
    book, _, name = written.rpartition("!")
    return book, bare_name(name)


def bare_name(name: str) -> str:
    return _FUTURE_PREFIXES.sub("", name.upper())


def _without_deleted_sheets(formula: str) -> str:
    """Excel leaves #REF!A1 where a sheet was deleted."""
    if "#REF!" not in formula:
        return formula
    parts = [token.value for token in formualizer.tokenize("=" + formula).tokens()]
    pairs = zip(["", *parts], parts, strict=False)
    return "".join(part for before, part in pairs if not (before == "#REF!" and read_address(part)))


def _node(node: Any) -> Node:
    kind = node.node_type()
    if kind == "Reference":
        return _reference(node.get_reference_string())
    if kind == "Literal":
        return Constant(_literal(node))
    if kind == "Omitted":
        return OMITTED
    children = tuple(map(_node, node.children()))
    if kind == "Function":
        written = node.get_function_name()
        return Call(*function_name(written), children, "_XLUDF." in written.upper())
    if kind == "BinaryOp":
        return Operation(node.get_operator(), *children)
    if kind == "UnaryOp":
        return _unary(node.get_operator(), children[0])
    if kind == "Array":
        values = [child.value for child in children if isinstance(child, Constant)]
        widths = [len(row) for row in node.to_dict()["rows"]]
        if len(values) < len(children) or len(set(widths)) != 1:
            return Unsupported("An array in braces takes plain values only, in rows of one length.")
        return Constant(grid([values]).reshape(len(widths), -1))
    return Call("", APPLIED, children) if kind == "Call" else Unsupported("The formula cannot be read.")


def _literal(node: Any) -> Any:
    value = node.get_literal_value()
    if isinstance(value, str) and node.get_source_token().subtype == TokenSubType.Error:
        deleted = "It points to a cell that was deleted."
        return Failure(value, deleted if value == "#REF!" else "The formula gives this error itself.")
    if type(value) in (int, float):
        return float(value) if math.isfinite(value) else NUM
    return value


def _unary(operator: str, operand: Node) -> Node:
    if operator in ("@", "#", "+"):
        return Call("", {"@": "SINGLE", "#": "ANCHORARRAY", "+": "+"}[operator], (operand,))
    if operator == "%":
        return Operation("/", operand, PER_CENT)
    if isinstance(operand, Constant) and type(operand.value) is float:
        return Constant(-operand.value)
    return Operation("*", operand, Constant(-1.0))


@lru_cache(maxsize=10_000)
def _reference(written: str) -> Node:
    written = written.removeprefix("[0]!")
    table, bracket, _ = written.partition("[")
    if bracket and written.endswith("]") and "!" not in table and not re.match(r"'|\[\d+\].", written):
        items = [re.sub("'(.)", r"\1", item.removeprefix("@")) for item in _TABLE_ITEM.findall(written)]
        this_row = ["#this row"] * written.startswith(f"{table}[@")
        return TablePart(table, (*this_row, *(item.lower() for item in items if item)))
    if bracket:
        return Unsupported(f"It reads another workbook ({written}), which satxl never opens.")
    sheet, _, address = written.rpartition("!")
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    if found := read_address(address):
        return Address(sheet, *found)
    start, colon, end = address.partition(":")
    if colon:  # a range between names that look like columns
        corners = [Address(sheet, *a) if (a := read_address(x)) else Name(sheet, x) for x in (start, end)]
        return Operation(":", *corners)
    return Name(sheet, address)


def own_text(formula: Formula) -> str:
    """A formula as its own cell shows it: a shared one has its references moved."""
    if formula.shift == (0, 0):
        return formula.text

    def moved(token: Token) -> str:
        sheet, mark, address = token.value.rpartition("!")
        if token.subtype != TokenSubType.Range or not read_address(address):
            return token.value
        return sheet + mark + re.sub(r"(\$?)([A-Za-z]+|\d+)", moved_coordinate, address)

    def moved_coordinate(match: re.Match[str]) -> str:
        if match[1]:
            return match[0]
        if match[2].isdigit():
            return str(int(match[2]) + formula.shift[0])
        return column_letters(max(column_number(match[2]) + formula.shift[1], 0))

    try:
        return "".join(map(moved, tokens(formula.text)))
    except UnevaluableError:
        return formula.text
