"""Which inputs flow into a piece of a formula, by any branch."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress

from satxl.catalogue.errors import InputError
from satxl.engine.cells import Area, Cell, Formula, Sheet
from satxl.engine.evaluation import Evaluation, Mode
from satxl.engine.live import LiveWorkbook
from satxl.engine.syntax import Address, Call, Name, Node, Operation, TablePart, parse
from satxl.engine.values import UnevaluableError
from satxl.template.probes import PROBES_NAME


def mentioned(evaluation: Evaluation, text: str) -> Iterator[Area]:
    """The ranges that a formula has read, and those that it names in branches that it did not take."""
    yield from list(evaluation.reads)
    nodes: list[Node] = [parse(text)]
    while nodes:
        node = nodes.pop()
        if isinstance(node, Operation):
            nodes += (node.left, node.right)
        elif isinstance(node, Call):
            nodes += node.arguments
        elif isinstance(node, Address | Name | TablePart):
            evaluation.reads = []
            with suppress(UnevaluableError, RecursionError):
                operand = evaluation.operand(node, Mode.ARRAY)
                yield from (x for x in (operand if type(operand) is list else [operand]) if type(x) is Area)
            yield from evaluation.reads


def inputs_behind(workbook: LiveWorkbook, areas: Iterable[Area]) -> list[str]:
    """The typed cells that these ranges come from: by defined name where there is one, else by address."""
    ranges = _ranges_behind(workbook, areas)
    calculated: dict[tuple[Sheet, int], set[int]] = defaultdict(set)  # rows, by sheet and column
    for formula in workbook.book.formulas():
        for column in formula.area.columns:
            calculated[formula.area.sheet, column].update(formula.area.rows)
    typed: dict[tuple[int, int], set[int]] = {}
    for sheet, top, left, bottom, right in ranges:
        for column in sheet.columns.keys() & range(left, right + 1) | {left}:
            rows = range(top, min(bottom, max(top, workbook.book.last_row)) + 1)
            typed.setdefault((sheet.index, column), set()).update(set(rows) - calculated[sheet, column])
    named = [(area, name) for area, name in _named_ranges(workbook) if _meets(area, typed)]
    for area, _ in named:
        for column in area.columns:
            typed.get((area.sheet.index, column), set()).difference_update(area.rows)
    named.sort(key=lambda item: (item[0].sheet.index, item[0][1:]))
    spans = {name: area for area, name in named}
    return [name for name in spans if not _is_one_case(name, spans)] + list(_addresses(workbook, typed))


def _is_one_case(name: str, spans: dict[str, Area]) -> bool:
    """A template names a row of cases, and also each case in it: dish_m, dish_m_1, dish_m_2."""
    row = spans.get(name.rpartition("_")[0])
    return row is not None and row.overlap(spans[name]) == spans[name]


def _ranges_behind(workbook: LiveWorkbook, areas: Iterable[Area]) -> set[Area]:
    arrays = [formula for formula in workbook.book.formulas() if formula.area.size > 1]
    found, queue, visited = set[Area](), list(areas), set[Formula]()
    while queue:
        if (area := queue.pop()) in found:
            continue
        found.add(area)
        formulas = {*area.formulas(), *(array for array in arrays if array.area.overlap(area))} - visited
        visited |= formulas
        for formula in formulas:
            queue += (
                *formula.reads,
                *mentioned(Evaluation(workbook.schedule.context, formula), formula.text),
            )
    return found


def _named_ranges(workbook: LiveWorkbook) -> Iterator[tuple[Area, str]]:
    for name, definition in workbook.names.items():
        is_bookkeeping = "_xlnm." in name or name.startswith(PROBES_NAME)  # print areas and the like
        if not is_bookkeeping and isinstance(parse(definition), Address):
            with suppress(InputError):
                yield workbook.area(name), name


def _meets(area: Area, typed: dict[tuple[int, int], set[int]]) -> bool:
    return any(
        not typed.get((area.sheet.index, column), set()).isdisjoint(area.rows) for column in area.columns
    )


def _addresses(workbook: LiveWorkbook, typed: dict[tuple[int, int], set[int]]) -> Iterator[str]:
    """Filled cells, with those below one another as one range."""
    sheets = list(workbook.book.sheets.values())
    for (index, column), rows in sorted(typed.items()):
        cells = sheets[index].columns[column]
        filled = {row for row in rows if cells.get(row) is not None}
        tops = sorted(row for row in filled if row - 1 not in filled)
        for top, bottom in zip(tops, sorted(row for row in filled if row + 1 not in filled), strict=True):
            end = f":{Cell('', bottom, column).address}" if bottom > top else ""
            yield f"{Cell(sheets[index].name, top, column)}{end}"
