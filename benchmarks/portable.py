"""The portable `geo-link`: its size, and IronCalc's time for it beside `satxl calc` on the original."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from calc import GEO_LINK, calc_code
from measure import Row, cpu_seconds, duration, new_process, report

from satxl.hosts.portable.portable_copy import portable_copy

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.ironcalc_sheets import IronCalcWorkbook


def rows(folder: Path) -> Iterator[Row]:
    content = portable_copy(GEO_LINK.read_bytes()).content
    size, original = (f"{count / 1000:.0f} kB" for count in (len(content), GEO_LINK.stat().st_size))
    yield Row("Size", size, original, "", "under 500 kB", len(content) < 500_000)
    book = IronCalcWorkbook(content)
    ours_s = cpu_seconds(book.calculate, runs=2)
    assert book.value("verdict").startswith("PASS")
    peer_s = new_process(calc_code(GEO_LINK, folder / "out.xlsx")).cpu_s
    ratio = f"{ours_s / peer_s:.1f} times as long"
    yield Row(
        "Recalculation in IronCalc", duration(ours_s), duration(peer_s), ratio, "3", ours_s <= 3 * peer_s
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report("The original, and `satxl calc`", rows(Path(scratch))))
