"""Work out one formula, by Excel's rules for ranges, arrays and blanks."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from satxl.catalogue.definition import Function
from satxl.catalogue.kinds import did_you_mean
from satxl.catalogue.library import find
from satxl.engine.book import Book
from satxl.engine.cells import LAST_COLUMN, LAST_ROW, Area, Formula, Sheet
from satxl.engine.compiled import Compiled
from satxl.engine.functions import arrays, complex_numbers, distributions, units  # noqa: F401  (they fill BUILTINS)
from satxl.engine.functions.criteria import counts_blanks
from satxl.engine.functions.declaration import BUILTINS, SKIPPED, WHOLE, Builtin, unheld
from satxl.engine.functions.held_forms import DATE_FUNCTIONS
from satxl.engine.functions.lookups import Searchable
from satxl.engine.functions.number_formats import shows_date
from satxl.engine.functions.ranges import TOTALS
from satxl.engine.functions.scalars import ON_A_MAC
from satxl.engine.long_ranges import LongRanges
from satxl.engine.operators import OPERATORS, operate
from satxl.engine.satxl_calls import Result, SatxlCalls
from satxl.engine.syntax import (
    OMITTED,
    Address,
    Call,
    Constant,
    Name,
    Node,
    Operation,
    TablePart,
    Unsupported,
    bare_name,
    parse,
)
from satxl.engine.values import (
    FailedError,
    Failure,
    Grid,
    UnevaluableError,
    grid,
    require_size,
    sound,
    wrong,
)
from satxl.files import limits

_UNFORCED = ("VLOOKUP", "HLOOKUP")
_FORCED_LOOKUPS = ("LOOKUP", "XLOOKUP", "XMATCH")
_REMEMBERED_CELLS = 5_000_000
_LONG = 100  # rows, from which a total goes through LongRanges


class Mode(IntEnum):
    """What a range means where one value is wanted."""

    PLAIN = 0  # its cell in the formula's own row or column
    DISPUTED = 1  # as in SUMPRODUCT(IF(...)), where Excel takes one cell and LibreOffice every cell
    FORCED = 2  # every cell, as inside SUMPRODUCT
    ARRAY = 3  # every cell, in an array formula

    def unforced(self) -> "Mode":
        """For the arguments of IF, INDEX and the few other functions that Excel does not force."""
        return Mode.DISPUTED if self is Mode.FORCED else self

    def require_undisputed(self) -> None:
        if self is Mode.DISPUTED:
            raise UnevaluableError(
                "It works on a range only as an array formula; as it stands, Excel and LibreOffice give "
                "different results. Enter it with Ctrl+Shift+Enter."
            )


class Unknown:
    """Stands in the cells of a formula that could not be evaluated and had no earlier value."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula


@dataclass(frozen=True, eq=False)
class Closure:
    """A LAMBDA, with the variables that stood round it."""

    parameters: tuple[str, ...]
    required: int
    body: Node
    variables: dict[str, Any]
    shift: tuple[int, int]


_NOT_VALUES: dict[type, Any] = {
    list: Failure("#VALUE!", "It uses several ranges as one value."),
    Closure: Failure("#CALC!", "It has a LAMBDA that is not called."),
}


class BlockedError(UnevaluableError):
    """A formula needs the value of an Unknown."""


class PendingError(Exception):
    """These formulas have to be calculated first."""

    def __init__(self, formulas: list[Formula]) -> None:
        self.formulas = formulas


class Context:
    """What the formulas of one workbook share."""

    def __init__(self, book: Book) -> None:
        self.book, self.satxl = book, SatxlCalls(book)
        self.compiled = Compiled(book)
        self.log: list[tuple[Function, list[Any], Any]] | None = (
            None  # if a list: our calls, with their values
        )
        self.random = random.Random(0)  # so that calculating twice gives the same file
        self.fixed_names: dict[tuple[Sheet, str, str], Area] = {}  # by where and how they are written
        self.forget_ranges()

    def is_macro(self, book: str, name: str) -> bool:
        """Whether a function is ours, or another that is known not to be Excel's."""
        if book or name in FORMS or name in BUILTINS:
            return bool(book)
        return (
            name in self.book.own_macros
            or name.startswith("_XLL.")
            or not isinstance(self.satxl.function(book, name), str)
        )

    def forget_ranges(self) -> None:
        self.ranges: dict[Area, Grid] = {}
        self.searchables: dict[tuple[Area, bool], Searchable] = {}
        self.long_ranges = LongRanges()
        self.remembered_cells = 0


# Functions that choose what to evaluate, or work on references. They get their arguments unevaluated.
FORMS: dict[str, tuple[range, Callable[..., Any]]] = {}


class Evaluation:
    """An operand is a value, an array, an Area, a list of Areas, or a Closure."""

    def __init__(self, context: Context, formula: Formula) -> None:
        self.context, self.book, self.formula = context, context.book, formula
        self.shift = formula.shift
        self.reads: list[Area] = []
        self.cautions: list[str] = []
        self.variables: dict[str, Any] = {}
        self.volatile = False
        self._applied = 0  # calls of a LAMBDA
        # Calls too large for SatxlCalls to remember, so that asking again does not repeat them.
        self._long_calls: dict[Call, Result] = {}

    def result(self, text: str, mode: Mode | None = None) -> Any:
        """The value or array of a formula in this cell. After PendingError it may be asked again."""
        self.shift, self.reads, self.cautions, self.variables = self.formula.shift, [], [], {}
        self._applied = 0
        if self.formula.kind == "dataTable":
            raise UnevaluableError("satxl does not calculate what-if data tables.")
        if mode is None:
            mode = Mode.PLAIN if self.formula.kind == "plain" else Mode.ARRAY
        try:
            return self.value(parse(text), mode)
        except RecursionError:
            raise UnevaluableError("It is nested too deeply, or uses a name that refers to itself.") from None

    def operand(self, node: Node, mode: Mode) -> Any:
        try:
            return _EVALUATORS[type(node)](self, node, mode)
        except FailedError as error:
            return error.failure

    def value(self, node: Node, mode: Mode) -> Any:
        if type(node) is Constant:
            return node.value
        return self.dereferenced(self.operand(node, mode), mode)

    def dereferenced(self, operand: Any, mode: Mode) -> Any:
        if type(operand) is not Area:
            return _NOT_VALUES.get(type(operand), operand)
        sheet, top, left, bottom, right = operand
        if top != bottom or left != right:
            if mode:
                mode.require_undisputed()
                return self.read(operand)
            here = self.formula.area
            row, column = top if top == bottom else here.top, left if left == right else here.left
            if not (top <= row <= bottom and left <= column <= right):
                reason = f"It uses the range {operand.address} as one value. Enter it as an array formula."
                return Failure("#VALUE!", reason)
            top, left, operand = row, column, Area(sheet, row, column, row, column)
        self.reads.append(operand)
        value = sheet.columns[left].get(top)
        if type(value) is Formula or type(value) is Unknown:
            _stop_for([value])
        return value

    def read(self, area: Area) -> Grid:
        self.reads.append(area)
        context = self.context
        if (values := context.ranges.get(area)) is None:
            require_size(*area.shape)
            values = area.load()
            cells = values.ravel().tolist()
            if not {Formula, Unknown}.isdisjoint(map(type, cells)):
                _stop_for(cells)
            if context.remembered_cells > _REMEMBERED_CELLS:
                context.forget_ranges()
            context.ranges[area] = values
            context.remembered_cells += values.size
        return values

    def whole(self, operand: Any, trim: bool = False) -> Any:
        """An operand for a function of ranges. `trim` leaves off the empty end of whole columns."""
        if type(operand) is list:
            return np.concatenate([self.whole(area, True).reshape(-1, 1) for area in operand])
        if type(operand) is not Area:
            return _NOT_VALUES.get(type(operand), operand)
        if trim and operand.top == 1 and operand.bottom == LAST_ROW:
            self.reads.append(operand)
            operand = operand._replace(bottom=self.book.last_row)
        return self.read(operand)

    def _constant(self, node: Constant, mode: Mode) -> Any:
        return node.value

    def _unsupported(self, node: Unsupported, mode: Mode) -> Any:
        raise UnevaluableError(node.reason)

    def _address(self, node: Address, mode: Mode) -> Any:
        (top, left, bottom, right), (down, across) = node.bounds, self.shift
        if down or across:
            moves = node.moves
            top, bottom = (
                (row + down * m - 1) % LAST_ROW + 1 for row, m in ((top, moves[0]), (bottom, moves[2]))
            )
            left, right = (
                (column + across * m - 1) % LAST_COLUMN + 1
                for column, m in ((left, moves[1]), (right, moves[3]))
            )
        if top > bottom or left > right:
            top, left, bottom, right = min(top, bottom), min(left, right), max(top, bottom), max(left, right)
        sheet = self.book.sheets.get(node.sheet.lower()) if node.sheet else self.formula.area.sheet
        if sheet:
            return Area(sheet, top, left, bottom, right)
        ends = [self.book.sheets.get(name.lower()) for name in node.sheet.split(":")]
        if not all(ends):
            raise UnevaluableError(f"It reads the sheet {node.sheet}, which is not in this workbook.")
        places = [end.index for end in ends if end]
        between = list(self.book.sheets.values())[min(places) : max(places) + 1]
        return [Area(sheet, top, left, bottom, right) for sheet in between]

    def _name(self, node: Name, mode: Mode) -> Any:
        if self.variables and bare_name(node.name) in self.variables:
            value = self.variables[bare_name(node.name)]
            return None if value is OMITTED else value
        if area := self.context.fixed_names.get((self.formula.area.sheet, node.sheet, node.name)):
            return area
        book, here, key = self.book, self.formula.area, node.name.lower()
        scope = book.sheets.get(node.sheet.lower()) if node.sheet else here.sheet
        if scope is None:
            raise UnevaluableError(f"It reads another workbook ({node.sheet}), which satxl never opens.")
        definition = book.names.get((scope, key)) or book.names.get((None, key))
        if definition is None:
            if key in book.tables:
                return book.tables[key].part((), here.top)
            advice = did_you_mean(node.name, book.spellings.values())
            return Failure("#NAME?", f"The name {node.name} is not defined.{advice}")
        # A name is written as if it stood in A1, and is always worked out as an array.
        outer = self.shift, self.variables
        self.shift, self.variables = (here.top - 1, here.left - 1), {}
        try:
            tree = parse(definition)
            operand = self.operand(tree, Mode.ARRAY)
            if type(tree) is Address and not any(tree.moves) and type(operand) is Area:
                self.context.fixed_names[here.sheet, node.sheet, node.name] = operand
            return operand
        finally:
            self.shift, self.variables = outer

    def _table_part(self, node: TablePart, mode: Mode) -> Any:
        here, tables = self.formula.area, self.book.tables
        around = (table for table in tables.values() if table.area.overlap(here))
        table = tables.get(node.table.lower()) if node.table else next(around, None)
        return table.part(node.items, here.top) if table else Failure("#REF!", "Its table is missing.")

    def _operation(self, node: Operation, mode: Mode) -> Any:
        compute = OPERATORS.get(node.operator)
        if compute is None:
            return self._combined_ranges(node, mode)
        left, right = self.value(node.left, mode), self.value(node.right, mode)
        if type(left) is np.ndarray or type(right) is np.ndarray:
            return operate(node.operator, left, right)
        return compute(left, right)

    def _combined_ranges(self, node: Operation, mode: Mode) -> Any:
        sides = [sound(self.operand(side, mode)) for side in (node.left, node.right)]
        areas = [area for side in sides for area in (side if type(side) is list else [side])]
        if any(type(area) is not Area for area in areas):
            raise UnevaluableError("It joins ranges with something that satxl does not take for a range.")
        if node.operator == ",":
            return areas
        sheets, tops, lefts, bottoms, rights = zip(*areas, strict=True)
        if len(set(sheets)) > 1:
            raise wrong("The two ends of a range are on different sheets.")
        if node.operator == ":":
            return Area(sheets[0], min(tops), min(lefts), max(bottoms), max(rights))
        if len(areas) > 2:
            raise UnevaluableError("satxl does not intersect lists of ranges.")
        return areas[0].overlap(areas[1]) or Failure("#NULL!", "Two ranges with a space between do not meet.")

    def _call(self, node: Call, mode: Mode) -> Any:
        name = "" if node.book else node.name
        if node.user_defined and (name in FORMS or name in BUILTINS):
            raise UnevaluableError(f"The file marks {name} as a macro, and satxl never runs macros.")
        if name in FORMS:
            counts, form = FORMS[name]
            if len(node.arguments) not in counts:
                raise _miscounted(node)
            return form(self, mode, *node.arguments)
        if name in BUILTINS:
            on_a_mac = name in ON_A_MAC and self.book.from_mac
            return self._builtin((ON_A_MAC if on_a_mac else BUILTINS)[name], node, mode)
        is_compiled = name not in self.variables and self.context.compiled.is_intact(name)
        may_be_own = not is_compiled and (name in self.variables or name in self.book.named_functions)
        if may_be_own and isinstance(closure := self._name(Name("", name), mode), Closure):
            return self.called(closure, node.arguments, mode)
        function = find(name) if is_compiled else self.context.satxl.function(node.book, node.name)
        if isinstance(function, str):
            raise UnevaluableError(function)
        if function.has_times:
            self._require_usual_dates()
        arguments = [self._satxl_argument(self.operand(argument, mode), mode) for argument in node.arguments]
        if is_compiled and not self.context.compiled.has_climate_for(function, arguments):
            return self.called(self._name(Name("", name), mode), node.arguments, mode)
        result = self._long_calls.get(node) or self.context.satxl.call(function, arguments)
        if type(result[0]) is np.ndarray and not self._applied:  # in a LAMBDA, its arguments may change
            self._long_calls[node] = result
        if self.context.log is not None:
            self.context.log.append((function, arguments, result[0]))
        self.cautions += result[1]
        return result[0]

    def called(self, function: Closure, arguments: Sequence[Node], mode: Mode) -> Any:
        return self.apply(
            function, [each if each is OMITTED else self.operand(each, mode) for each in arguments]
        )

    def apply(self, function: Closure, operands: Sequence[Any]) -> Any:
        names = function.parameters
        if not function.required <= len(operands) <= len(names):
            raise wrong(f"Its LAMBDA does not take {len(operands)} arguments.")
        self._applied += 1
        if self._applied > limits.LAMBDA_CALLS:
            raise UnevaluableError(f"It calls a LAMBDA over {limits.LAMBDA_CALLS:,} times.")
        outer = self.shift, self.variables
        self.shift = function.shift
        self.variables = function.variables | dict.fromkeys(names, OMITTED)
        self.variables.update(zip(names, operands, strict=False))
        try:
            return self.operand(function.body, Mode.ARRAY)
        finally:
            self.shift, self.variables = outer

    def _satxl_argument(self, operand: Any, mode: Mode) -> Any:
        """A macro is handed a range whole, even in a plain formula."""
        several = type(operand) is list or (type(operand) is Area and operand.size > 1)
        return self.whole(operand, trim=True) if several else self.dereferenced(operand, mode)

    def _builtin(self, builtin: Builtin, node: Call, mode: Mode) -> Any:
        kinds = builtin.kinds(len(node.arguments))
        if kinds is None:
            raise _miscounted(node)
        if node.name in DATE_FUNCTIONS:
            self.volatile |= node.name in ("NOW", "TODAY")
            self._require_usual_dates()
        arguments, spread, ranges = [], [], []
        for place, (kind, argument) in enumerate(zip(kinds, node.arguments, strict=True)):
            if argument is OMITTED and builtin.sees_omissions and place >= builtin.required:
                arguments.append(SKIPPED)
            elif argument is OMITTED and builtin.toolpak and place < builtin.required:
                return Failure("#N/A", f"{node.name} lacks an argument.")
            elif kind in WHOLE:
                forced = kind == "a" or (kind == "l" and node.name in _FORCED_LOOKUPS)
                arguments.append(self.operand(argument, max(mode, Mode.FORCED) if forced else mode))
                ranges.append(place)
            else:
                if builtin.toolpak:
                    value = self._no_range(node, argument, mode)
                else:
                    value = self.value(argument, mode.unforced() if node.name in _UNFORCED else mode)
                arguments.append(value)
                if type(value) is np.ndarray:
                    spread.append(place)
        if node.name == "TEXT" and self.book.from_1904 and any(map(shows_date, grid(arguments[1]).flat)):
            self._require_usual_dates()
        trim = bool(ranges) and not any(type(arguments[place]) is np.ndarray for place in ranges)
        trim = trim and not counts_blanks(node.name, arguments)
        for place in ranges:
            operand = arguments[place]
            if kinds[place] == "l":
                arguments[place] = self._searchable(operand, trim)
            elif node.name not in TOTALS or (numbers := self._numbers(node.name, operand)) is None:
                arguments[place] = self.whole(operand, trim)
            else:
                arguments[place] = numbers
        return builtin.apply_each(kinds, arguments, spread) if spread else builtin.apply(kinds, arguments)

    def _no_range(self, call: Call, argument: Node, mode: Mode) -> Any:
        operand = self.operand(argument, mode)
        value = self.dereferenced(operand, mode)
        if type(operand) is not Area or operand.size == 1:
            return value
        if mode is Mode.PLAIN and type(value) is not Failure:
            raise unheld(call.name, "of a range in a plain formula")
        advice = f"Put a + in front of {operand.address}."
        return Failure("#VALUE!", f"{call.name} does not take a range. {advice}")

    def _searchable(self, operand: Any, trim: bool) -> Searchable:
        cells = self.whole(operand, trim)
        if type(operand) is not Area:
            return Searchable(cells)
        table = Searchable(cells, trimmed=len(cells) < operand.shape[0])
        return self.context.searchables.setdefault((operand, trim), table)

    def _numbers(self, name: str, operand: Any) -> Any:
        """Just the numbers of a long range; None if it has to be read cell by cell."""
        if type(operand) is not Area or operand.bottom - operand.top < _LONG:
            return None
        filled = operand._replace(bottom=max(operand.top, min(operand.bottom, self.book.last_row)))
        if (numbers := self.context.long_ranges.argument(name, filled)) is not None:
            self.reads.append(operand)
        return numbers

    def _require_usual_dates(self) -> None:
        if self.book.from_1904:
            raise UnevaluableError("satxl does not calculate dates in the 1904 date system.")


def _miscounted(call: Call) -> UnevaluableError:
    return UnevaluableError(f"{call.name} does not take {len(call.arguments)} arguments.")


def _stop_for(cells: list[Any]) -> None:
    if waiting := list(dict.fromkeys(cell for cell in cells if type(cell) is Formula)):
        raise PendingError(waiting)
    unknown = next(cell for cell in cells if type(cell) is Unknown)
    raise BlockedError(f"It needs {unknown.formula.area.corner}, which has no value.")


_EVALUATORS: dict[type, Callable[[Evaluation, Any, Mode], Any]] = {
    Constant: Evaluation._constant,
    Unsupported: Evaluation._unsupported,
    Address: Evaluation._address,
    Name: Evaluation._name,
    TablePart: Evaluation._table_part,
    Operation: Evaluation._operation,
    Call: Evaluation._call,
}
