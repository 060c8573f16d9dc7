import datetime
import io
import math

import openpyxl
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl.styles import Font
from openpyxl.worksheet.formula import ArrayFormula

from satxl.files.package import unzipped
from satxl.template.saving import saved

TEXTS = st.text("a 1=#&<>\"'\n\r\t°東", max_size=6)
VALUES = st.none() | st.booleans() | st.integers() | st.floats() | TEXTS | TEXTS.map("={}".format)
RARE = [datetime.datetime(2026, 1, 2, 3), ArrayFormula("A1:A2", "=B1:B2"), "#N/A", math.inf, -0.0, 0.1 + 0.2]


@given(st.lists(VALUES, max_size=12))
@example([*RARE, '=IF(A1<>"",A1&"–",1)', '=A1>"&"', "", " a", "a & <b>", None, None, None])
def test_it_writes_what_openpyxl_would(values):
    def drawn():
        book = openpyxl.Workbook()
        for place, value in enumerate(values):
            cell = book.active.cell(1 + place // 4, 25 + place % 4, value)
            if place % 3:
                cell.font = Font(size=20 - place % 5)
        book.active.row_dimensions[2].height = book.active.row_dimensions[9].height = 20.25
        book.active.merge_cells("A1:B1")
        return book

    drawn().save(theirs := io.BytesIO())
    expected, found = unzipped(theirs.getvalue()), unzipped(saved(drawn()))
    del expected["docProps/core.xml"], found["docProps/core.xml"]  # it has the time
    assert found == expected
