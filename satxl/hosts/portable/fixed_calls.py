"""A function that is not portable keeps the results that it gave, each with the arguments that it had.

Its cells still call it by name. For any other arguments it gives #N/A.
"""

from collections.abc import Iterable
from typing import Any

from satxl.catalogue.definition import Function
from satxl.catalogue.errors import NA, NUM, VALUE, CellError
from satxl.engine.compiled import FIXED_PREFIX, HELPER_PREFIX
from satxl.engine.values import grid
from satxl.hosts.portable.compiler import loops
from satxl.hosts.portable.compiler.arguments import as_row, either, helper, is_
from satxl.hosts.portable.compiler.graph import node, variable
from satxl.hosts.portable.compiler.signatures import define_with, parameter_names
from satxl.hosts.portable.compiler.symbols import ANY, TRUTH, Symbol, error, excel

CHANGED = f"{HELPER_PREFIX}changed"
_HEAD = 3  # the length of a call's key, and the rows and columns of its result
_ANY_ERROR = "#"
_NO_CAUTION = "(A portable copy cannot say more: make it again.)"


def kept(value: Any) -> Any:
    """An argument or a watched cell, as it is stored."""
    if type(value) is float:
        return float(f"{value:.13g}")
    return _ANY_ERROR if isinstance(value, CellError) else "" if value is None else value


def table_of(function: Function, calls: Iterable[tuple[list[Any], Any]]) -> list[list[Any]]:
    """A row for each different call. The first matches none, so that there always is a range."""
    rows: dict[tuple[Any, ...], None] = {(0, 0, 0): None}
    for arguments, value in calls:
        padded = [*arguments, *[None] * (len(parameter_names(function)) - len(arguments))]
        key = [part for cells in map(grid, padded) for part in (*cells.shape[:1], *map(kept, cells.flat))]
        results = (cell.text if isinstance(cell, CellError) else cell for cell in grid(value).flat)
        rows[len(key), *grid(value).shape, *key, *results] = None
    return list(map(list, rows))


def _changed(now: Symbol, before: Symbol) -> Symbol:
    def body(cells: Symbol, stored: Symbol) -> Symbol:
        one, other = (Symbol(variable(name), kind=ANY) for name in ("one", "other"))
        # The sheet's own arithmetic differs from Python's in the last digits. A date needs more of them.
        leeway = either(abs(other) > 1e4, 1e-12, 1e-9) * abs(other)
        is_near = either(is_("ISNUMBER", other), abs(one - other) <= leeway, False)
        is_same = either(is_("ISNUMBER", one), is_near, excel("EXACT", one, other, kind=TRUTH))
        differs = either(either(is_("ISERROR", one), other == _ANY_ERROR, is_same), 0, 1)
        return excel(
            "IFERROR",
            excel("SUM", excel("MAP", as_row(cells), as_row(stored), loops.lambda_of(differs, one, other))),
            1,
        )

    return helper(
        "changed", "How many cells differ from the values that were stored.", body, cells=now, stored=before
    )


def define_changed() -> str:
    return _changed(Symbol(variable("")), Symbol(variable(""))).node.text


def define_fixed(function: Function) -> None:
    table = Symbol(node("name", FIXED_PREFIX + function.name))

    def body(given: list[Symbol]) -> Symbol:
        # As an array, since an error that stands alone would take the place of the whole key.
        parts = (
            (excel("IFERROR", excel("ROWS", each), 1), excel("IF", excel("SEQUENCE", 1), as_row(each)))
            for each in given
        )
        key = excel("HSTACK", *(part for pair in parts for part in pair), *[0] * (not given))
        key.node.name = "key"
        missing = _NO_CAUTION if function.name.startswith("SATXL_CAUTION") else error(NA.text)
        return helper(
            "fixed_result",
            "The result that was stored for these arguments.",
            _look_up,
            table=table,
            key=key,
            missing=missing,
        )

    define_with(function, body, f"Fixed values: not portable. {function.summary}")


def _look_up(table: Symbol, key: Symbol, missing: Symbol) -> Symbol:
    length, number, cell = (
        excel("COLUMNS", key),
        Symbol(variable("number")),
        Symbol(variable("cell"), kind=ANY),
    )

    def part(row: Symbol, start: Any, count: Any) -> Symbol:
        return excel(
            "DROP", excel("TAKE", as_row(excel("CHOOSEROWS", table, row)), 1, start + count), 0, start
        )

    changes = either(
        excel("INDEX", table, number, 1) == length, _changed(key, part(number, _HEAD, length)), 1
    )
    row = excel(
        "XMATCH",
        0,
        excel("MAP", excel("SEQUENCE", 1, excel("ROWS", table)), loops.lambda_of(changes, number)),
    )
    height, width = (excel("INDEX", table, row, column) for column in (2, 3))
    restored = cell
    for each in (NA, NUM, VALUE):
        restored = either(cell == each.text, error(each.text), restored)
    cells = excel("MAP", part(row, _HEAD + length, height * width), loops.lambda_of(restored, cell))
    found = either(height * width > 1, excel("WRAPROWS", cells, width), excel("INDEX", cells, 1, 1))
    return either(is_("ISNA", row), missing, found)
