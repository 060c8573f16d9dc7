"""`satxl calc` beside the values that Excel saved: python benchmarks/saved_by_excel.py FOLDER [--list]

Each cell that a formula fills is counted once, in every workbook under FOLDER that Excel itself saved.
Left out are cells with no saved value, and those that follow from the clock or from random numbers.
"""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from satxl.catalogue.errors import CellError, InputError
from satxl.engine import Cell, LiveWorkbook, same_value
from satxl.engine.report import public
from satxl.engine.values import grid
from satxl.files.package import Package

OUTCOMES = RIGHT, WRONG, FALSE_ERROR, NOT_CALCULATED = "right", "wrong", "falsely in error", "not calculated"
TARGET_PCT = 0.5


def saved_by_excel(package: Package) -> bool:
    """Libraries such as openpyxl also name Excel as the application, but write no fileVersion."""
    application = package.parts.get("docProps/app.xml", b"")
    named = re.search(rb"Application>(Microsoft (Macintosh )?)?Excel", application)
    return bool(named) and b'appName="xl"' in package.parts[package.workbook_part]


def outcomes(live: LiveWorkbook) -> Iterator[tuple[str, Cell, str]]:
    """Each cell's outcome, its place, and a line that describes it."""
    formulas = live.book.formulas()
    in_file = {formula: formula.area for formula in formulas}
    live.calculate()
    changing = [formula for formula in formulas if formula.volatile]
    exempt = {*changing, *live.schedule.dependants(formula.area for formula in changing)}
    for formula, area in in_file.items():
        if formula in exempt:
            continue
        for cell, saved, ours in zip(area.cells(), grid(formula.cached).flat, area.load().flat, strict=False):
            if saved is None:
                continue
            if formula.problem:
                yield NOT_CALCULATED, cell, f"={formula.text}: {formula.problem}"
                continue
            saved, ours = public(saved), public(ours)
            false_error = isinstance(ours, CellError) and not isinstance(saved, CellError)
            right = same_value(saved, ours) and formula.area == area
            outcome = RIGHT if right else FALSE_ERROR if false_error else WRONG
            yield outcome, cell, f"={formula.text} gives {ours!r}, and Excel saved {saved!r}"


def workbooks(folder: Path) -> Iterator[tuple[Path, LiveWorkbook]]:
    for path in sorted(folder.rglob("*.xls[xm]")):
        try:
            if saved_by_excel(Package(content := path.read_bytes())):
                yield path, LiveWorkbook(content)
        except InputError as error:
            print(f"{path.name} is refused: {error}", file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--list", action="store_true", help="print each cell that is not right")
    options = parser.parse_args()
    counts: Counter[str] = Counter()
    files = set()
    for path, live in workbooks(options.folder):
        for outcome, cell, line in outcomes(live):
            counts[outcome] += 1
            files.add(path)
            if options.list and outcome != RIGHT:
                print(f"{outcome}: {path.name} {cell} {line}")
    if not files:
        parser.error(f"{options.folder} has no workbook with formulas that Excel saved.")
    print(f"{counts.total():,} cells in {len(files)} workbooks\n\n| Outcome | Cells | Share |\n|---|---|---|")
    for outcome in OUTCOMES:
        print(f"| {outcome} | {counts[outcome]:,} | {counts[outcome] / counts.total():.2%} |")
    return int(100 * (counts[WRONG] + counts[FALSE_ERROR]) >= TARGET_PCT * counts.total())


if __name__ == "__main__":
    sys.exit(main())
