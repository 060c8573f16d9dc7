from openpyxl.utils.datetime import CALENDAR_MAC_1904

from satxl.engine import LiveWorkbook

from support.small_workbooks import workbook


def test_dates_that_count_from_1904_are_reported_not_taken_four_years_out():
    cells = {"A1": 45_000, "B1": "=INDEX(SUN_POSITION(50,8,A1),1,1)", "C1": "=FSPL(A1,12)"}
    live = LiveWorkbook(workbook(cells, change=lambda book: setattr(book, "epoch", CALENDAR_MAC_1904)))
    assert [(item.cell.address, "1904" in item.reason) for item in live.report().unevaluated] == [
        ("B1", True)
    ]
