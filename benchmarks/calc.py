"""`satxl calc` as a whole process, beside headless LibreOffice; a running total; a long sheet."""

import io
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import openpyxl
from measure import Row, cpu_seconds, duration, faster, new_process, report
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula

from satxl.engine import LiveWorkbook, recalculate
from satxl.engine.syntax import parse
from satxl.hosts.libreoffice import extension, office

GEO_LINK = Path(__file__).parents[1] / "workbooks" / "geo-link.xlsx"
ROWS = 100_000
RUNNING_ROWS = 10_000
UNTIL_EXIT = "try:\n    main()\nexcept SystemExit as end:\n    assert not end.code\n"


def calc_code(source: Path, output: Path) -> str:
    arguments = ["calc", str(source), "-o", str(output)]
    return f"import sys\nfrom satxl.cli.main import main\nsys.argv[1:] = {arguments!r}\n{UNTIL_EXIT}"


def against_libreoffice(folder: Path) -> Row:
    """Wall time, since LibreOffice works in several processes. Its profile is warm and has our add-in."""
    uncached = folder / "geo-link.xlsx"
    openpyxl.load_workbook(GEO_LINK).save(uncached)  # with no values, LibreOffice has to calculate
    extension.install(folder / "profile", sys.executable)
    times = []
    for _ in range(4):
        start = time.perf_counter()
        (saved,) = office.convert([uncached], "xlsx", folder / "profile")
        times.append(time.perf_counter() - start)
    assert not LiveWorkbook(saved).report().uncached
    ours = new_process(calc_code(uncached, folder / "out.xlsx"), runs=4)
    return faster("`calc` on geo-link, whole process", ours.wall_s, min(times), target=2)


def long_sheet() -> bytes:
    """Three columns of sites, and 22 filled by array formulas."""
    lat, lon, dish, el, distance, fade = (f"{letter}1:{letter}{ROWS}" for letter in "ABCDEF")
    formulas = [
        f"ELEVATION({lat},{lon},10)",
        f"SLANT_RANGE({lat},{lon},10)",
        f"TOTAL_ATTEN({lat},{lon},12,{el},0.1,{dish})",
        f"RAIN_ATTEN({lat},{lon},12,{el},0.1)",
        f"FSPL({distance},12)",
        f"ANT_GAIN({dish},12)",
        f'IF({fade}<2,"pass","fail")',
        *(f'IF({lat}="","",{distance}/{n}-{fade})' for n in range(1, 9)),
        *(f"10*LOG10({dish}*{n})+{fade}" for n in range(1, 8)),
    ]
    book = openpyxl.Workbook()
    for column, formula in enumerate(formulas, 4):
        letter = get_column_letter(column)
        book.active[f"{letter}1"] = ArrayFormula(f"{letter}1:{letter}{ROWS}", f"={formula}")
    sites = np.random.default_rng(1).uniform((-50, -30, 0.6), (50, 50, 2.4), (ROWS, 3)).round(3)
    for row, site in enumerate(sites.tolist(), 1):
        for column, value in enumerate(site, 1):
            book.active.cell(row, column, value)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def running_total(formula: str) -> float:
    book = openpyxl.Workbook()
    book.active.append([1, "=A1"])
    for row in range(2, RUNNING_ROWS + 1):
        book.active.append([1, formula.format(row=row, above=row - 1)])
    book.save(buffer := io.BytesIO())
    return cpu_seconds(lambda: (parse.cache_clear(), recalculate(buffer.getvalue())), runs=3)


def against_added_cells() -> Row:
    ours, peer = running_total("=SUM(A$1:A{row})"), running_total("=B{above}+A{row}")
    work = f"`=SUM(A$1:A2)` down {RUNNING_ROWS:,} rows, beside `=B1+A2` in satxl"
    return Row(
        work, duration(ours), duration(peer), f"{ours / peer:.1f} times as long", "3", ours <= 3 * peer
    )


def rows(folder: Path) -> Iterator[Row]:
    yield against_libreoffice(folder)
    yield against_added_cells()
    (folder / "long-0.xlsx").write_bytes(long_sheet())
    for step, state in enumerate(("with no values yet", "again, comparing its stored values")):
        usage = new_process(calc_code(folder / f"long-{step}.xlsx", folder / f"long-{step + 1}.xlsx"), runs=1)
        work = f"`calc` on {ROWS:,} rows by 25 columns, {state}"
        yield Row(
            work, duration(usage.cpu_s), "", f"{usage.peak_mb:.0f} MB", "under 2 GB", usage.peak_mb < 2000
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report("LibreOffice", rows(Path(scratch))))
