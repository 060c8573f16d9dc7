"""Tell a blank cell from a zero, and 0.1% from 0.001.

Calc hands an add-in 0.0 for a reference to one blank cell, whatever the argument's type, and does not
say which cell is calling. Taken as it comes, a blank rain rate would mean "no rain". So a call with a
zero is looked up among the document's formulas. Only formulas and typed values are read: to read a
formula's result could start a calculation inside this one.
"""

import time
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple

# Calls that follow each other this closely belong to one recalculation, and share one look at the document.
_SAME_RECALCULATION_S = 0.2
_TYPED, _FORMULA = 1 | 2 | 4, 16  # com.sun.star.sheet.CellFlags
_PERCENT_FORMAT = 128  # com.sun.star.util.NumberFormat
_COLUMN_RELATIVE, _ROW_RELATIVE, _SHEET_RELATIVE = 1, 4, 16  # ReferenceFlags
_NAME, _MISSING, _SPACES, _WHITESPACE = 4, 6, 8, 13  # FormulaMapGroupSpecialOffset


class _Cell(NamedTuple):
    sheet: int
    column: int
    row: int


class _Range(NamedTuple):
    first: _Cell


class _Name(NamedTuple):
    sheet: int  # -1 for a name of the whole document
    number: int


class _Mark(Enum):
    BLANK = "a blank cell"
    CALCULATED = "any value"
    PERCENTAGE = "any value, with a % sign"


Places = frozenset[int]
# Calls by their number of arguments and the places of the known ones, then by those arguments' values.
_Calls = dict[tuple[int, tuple[int, ...]], dict[tuple[Any, ...], set[Places]]]


class _Contents:
    """What a document holds. Each part is read in bulk, when it is first needed."""

    def __init__(self, document: Any) -> None:
        self._document = document

    @cached_property
    def sheet_names(self) -> tuple[str, ...]:
        return tuple(self._document.Sheets.ElementNames)

    @cached_property
    def formulas(self) -> dict[_Cell, str]:
        formulas = {}
        for sheet in self._document.Sheets:
            for block in sheet.queryContentCells(_FORMULA):
                at = block.RangeAddress
                index, left = at.Sheet, at.StartColumn
                for row, texts in enumerate(block.getFormulaArray(), at.StartRow):
                    formulas.update({_Cell(index, column, row): t for column, t in enumerate(texts, left)})
        return formulas

    @cached_property
    def names(self) -> dict[_Name, Any]:
        """The tokens of each defined name."""
        owners = enumerate([self._document, *self._document.Sheets], -1)
        return {
            _Name(sheet, name.TokenIndex): name.getTokens()
            for sheet, owner in owners
            for name in owner.NamedRanges
        }

    def is_typed(self, cell: _Cell) -> bool:
        # A run's first row, and the row after its last, alternate in the list.
        return bisect(self._typed_runs[cell.sheet, cell.column], cell.row) % 2 == 1

    @cached_property
    def _typed_runs(self) -> dict[tuple[int, int], list[int]]:
        runs: dict[tuple[int, int], list[int]] = defaultdict(list)
        for sheet in self._document.Sheets:
            for at in sorted(sheet.queryContentCells(_TYPED).RangeAddresses, key=lambda at: at.StartRow):
                for column in range(at.StartColumn, at.EndColumn + 1):
                    runs[at.Sheet, column] += [at.StartRow, at.EndRow + 1]
        return runs


class BlankFinder:
    """For one document."""

    def __init__(self, document: Any) -> None:
        self.document = document
        mapper = document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
        special = [entry.Token.OpCode for entry in mapper.getAvailableMappings(0, 0)]
        self._open, self._close, self._next = (t.OpCode for t in mapper.getMappings(("(", ")", ";"), 0))
        self._percent, *self._products = (t.OpCode for t in mapper.getMappings(("%", "*", "/"), 0))
        self._name, self._missing = special[_NAME], special[_MISSING]
        self._spaces = {special[_SPACES], *special[_WHITESPACE : _WHITESPACE + 1]}
        self._parsed: dict[tuple[str, _Cell], tuple[object, list[list[Any]]]] = {}
        self._last_call = 0.0
        self.forget()

    def forget(self) -> None:
        """The document may have changed."""
        self._calls: dict[str, _Calls] = {}
        self._percentages: dict[tuple[str, int], list[tuple[_Cell, list[Any]]]] = {}
        self._contents = _Contents(self.document)

    def begin_call(self) -> None:
        if time.monotonic() - self._last_call > _SAME_RECALCULATION_S:
            self.forget()

    def end_call(self) -> None:
        self._last_call = time.monotonic()

    def readings(self, function: str, arguments: Sequence[Any]) -> set[Places]:
        """The places of the blank arguments, in each formula that could have made this call."""
        if function not in self._calls:
            self._calls[function] = self._index(function)
        given = _trimmed(arguments)
        found = {
            blanks
            for (count, known), by_values in self._calls[function].items()
            if count == len(given)
            for blanks in by_values.get(tuple(given[place] for place in known), ())
        }
        return found or {frozenset()}

    def percentage_in(self, function: str, arguments: Sequence[Any], places: Sequence[int]) -> str:
        """The address of a formula that could have made this call, with a percentage at one of the places."""
        given = _trimmed(arguments)
        for place in places:
            if (function, place) not in self._percentages:
                self._percentages[function, place] = [
                    (cell, [self._value(self._source(argument, cell)) for argument in call])
                    for cell, call in self._written(function)
                    if place < len(call) and self._is_percentage(call[place], cell)
                ]
            for cell, values in self._percentages[function, place]:
                pairs = zip(values, given, strict=False)
                if len(values) == len(given) and all(v is _Mark.CALCULATED or v == g for v, g in pairs):
                    return str(self._at(cell).AbsoluteName).replace("$", "")
        return ""

    def _is_percentage(self, argument: Any, cell: _Cell) -> bool:
        argument = self._followed(argument, cell)
        if isinstance(argument, _Cell | _Range):
            first = argument if isinstance(argument, _Cell) else argument.first
            kind = self.document.NumberFormats.getByKey(self._at(first).NumberFormat).Type
            return bool(kind & _PERCENT_FORMAT)
        return argument is _Mark.PERCENTAGE

    def _written(self, function: str) -> Iterator[tuple[_Cell, list[Any]]]:
        for cell, formula in self._contents.formulas.items():
            if f"{function.upper()}(" in formula.upper():
                yield from ((cell, call) for call in self._calls_in(cell, formula, function))

    def _index(self, function: str) -> _Calls:
        written = [[self._source(each, cell) for each in call] for cell, call in self._written(function)]
        calls: _Calls = defaultdict(lambda: defaultdict(set))
        if any(_Mark.BLANK in call for call in written):
            for call in written:
                known = tuple(place for place, source in enumerate(call) if source is not _Mark.CALCULATED)
                blanks = frozenset(place for place in known if call[place] is _Mark.BLANK)
                calls[len(call), known][tuple(self._value(call[place]) for place in known)].add(blanks)
        return calls

    def _calls_in(self, cell: _Cell, formula: str, function: str) -> list[list[Any]]:
        stamp = (formula, self._contents.sheet_names)  # tokens hold a sheet's place, not its name
        if self._parsed.get((function, cell), (None,))[0] != stamp:
            tokens = [token for token in self._at(cell).getTokens() if token.OpCode not in self._spaces]
            starts = [place + 2 for place, token in enumerate(tokens) if token.Data == function]
            calls = [_trimmed(list(self._arguments(tokens[start:], cell))) for start in starts]
            self._parsed[function, cell] = stamp, calls
        return self._parsed[function, cell][1]

    def _arguments(self, tokens: list[Any], cell: _Cell) -> Iterator[Any]:
        depth, start = 0, 0
        for place, token in enumerate(tokens):
            code = token.OpCode
            if depth == 0 and code in (self._next, self._close):
                yield self._argument(tokens[start:place], cell)
                start = place + 1
            depth += (code == self._open) - (code == self._close)
            if depth < 0:
                return

    def _argument(self, tokens: Sequence[Any], cell: _Cell) -> Any:
        """A constant, a _Cell, a _Range, a _Name, None if it is skipped, or else a _Mark."""
        while len(tokens) > 2 and (tokens[0].OpCode, tokens[-1].OpCode) == (self._open, self._close):
            tokens = tokens[1:-1]
        if not tokens or tokens[0].OpCode == self._missing:
            return None
        if len(tokens) > 1:
            codes = {token.OpCode for token in tokens}  # a product or a function is taken to convert it
            is_sum = codes.isdisjoint((*self._products, self._open))
            return _Mark.PERCENTAGE if is_sum and self._percent in codes else _Mark.CALCULATED
        data = tokens[0].Data
        if tokens[0].OpCode == self._name:
            return _Name(max(data.Sheet, -1), data.Index)
        if hasattr(data, "RelativeRow"):
            return _referred(data, cell)
        if hasattr(data, "Reference1"):
            return _Range(_referred(data.Reference1, cell))
        return data if isinstance(data, float | str) else _Mark.CALCULATED

    def _followed(self, argument: Any, cell: _Cell) -> Any:
        """What a name stands for."""
        followed = set()
        while isinstance(argument, _Name) and argument not in followed:
            followed.add(argument)
            tokens = self._contents.names.get(argument)
            argument = self._argument(tokens, cell) if tokens else _Mark.CALCULATED
        return argument

    def _source(self, argument: Any, cell: _Cell) -> Any:
        """Mark the cells that are blank or hold formulas."""
        argument = self._followed(argument, cell)
        if isinstance(argument, _Range) or argument is _Mark.PERCENTAGE:
            return _Mark.CALCULATED
        if not isinstance(argument, _Cell):
            return argument
        if argument in self._contents.formulas:
            return _Mark.CALCULATED
        return argument if self._contents.is_typed(argument) else _Mark.BLANK

    def _value(self, source: Any) -> Any:
        """What Calc passes for an argument."""
        if isinstance(source, _Cell):
            return self._at(source).getDataArray()[0][0]
        return 0.0 if source is _Mark.BLANK else source

    def _at(self, cell: _Cell) -> Any:
        return self.document.Sheets.getByIndex(cell.sheet).getCellByPosition(cell.column, cell.row)


def _referred(data: Any, cell: _Cell) -> _Cell:
    return _Cell(
        cell.sheet + data.RelativeSheet if data.Flags & _SHEET_RELATIVE else data.Sheet,
        cell.column + data.RelativeColumn if data.Flags & _COLUMN_RELATIVE else data.Column,
        cell.row + data.RelativeRow if data.Flags & _ROW_RELATIVE else data.Row,
    )


def _trimmed(arguments: Sequence[Any]) -> list[Any]:
    kept = list(arguments)
    while kept and kept[-1] is None:
        kept.pop()
    return kept
