"""The writer of cached values, on any values and any layout."""

from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font
from openpyxl.utils.escape import unescape

from satxl.engine import Cell, LiveWorkbook
from satxl.files.package import Package

from support.package_lint import package_faults
from support.small_workbooks import SHEET_PART, reread, workbook

AWKWARD = [
    "",
    " ",
    "\r\n",
    "\x00",
    "_x000D_",
    "_x005F_x0041_",
    "</v></c>",
    "]]>",
    "&amp;",
    "\uffff",
    "😀",
    "=A1",
]
TEXT = st.lists(st.sampled_from(AWKWARD) | st.text(max_size=3), max_size=3).map("".join)
VALUE = st.none() | st.booleans() | st.floats(-1e307, 1e307) | TEXT
PLACE = st.builds(Cell, st.just("In"), st.integers(1, 6), st.integers(1, 4))


@given(st.dictionaries(PLACE, st.integers(0, 9)), st.dictionaries(PLACE, VALUE))
def test_what_is_written_is_read_back_and_nothing_else_moves(old, new):
    cells = {"In!E1": 0, "A1:D6": "{=In!A1:D6}"} | {str(cell): value for cell, value in old.items()}
    live = LiveWorkbook(workbook(cells))
    for cell, value in new.items():
        live.set(cell, value)
    content = live.content()
    again, other = LiveWorkbook(content), reread(content)
    assert again.report().stale == []
    assert package_faults(content, ".xlsx") == []
    for cell, value in (old | new).items():
        assert again.value(cell) == value
        assert isinstance(again.value(cell), bool) == isinstance(value, bool)
        seen = other["S"][cell.address].value
        assert (unescape(seen or "") if isinstance(value, str) else seen) == (0 if value is None else value)


def test_cells_keep_their_styles_and_new_ones_take_their_columns():
    def style(book):
        book.active["A1"].font = Font(bold=True)
        book.active.column_dimensions["A"].number_format = "0.0"

    sheet = reread(LiveWorkbook(workbook({"A1:A2": "{=1}"}, change=style)).content())["S"]
    assert (sheet["A1"].font.bold, sheet["A2"].number_format) == (True, "0.0")


def test_the_stated_size_covers_new_cells():
    content = LiveWorkbook(workbook({"A1:C9": "{=1}"})).content()
    assert b'<dimension ref="A1:C9"' in Package(content).parts[SHEET_PART]
