"""The buttons that write files: "Export the report" and "Import a footprint"."""

import tempfile
from pathlib import Path

import openpyxl
import pytest

from satxl.hosts.excel import ribbon

from support.footprints import Gaussian, geojson
from support.hand_edits import saved
from support.small_workbooks import workbook
from support.templates import example
from support.vba import VbaExcel

OK, CANCEL, YES, NO = 1, 2, 6, 7
SUGGESTED = True
BRAZIL = Gaussian(sat_lon=-65, east_deg=2, north_deg=-2, widths_deg=(5, 5))
SECOND = BRAZIL._replace(peak_db=50).gxt(True).partition("[COHeader]")[2].replace("beam_id=A", "beam_id=B")
TWO_BEAMS = BRAZIL.gxt().replace("n_diag=1", "n_diag=2") + "[COHeader]" + SECOND


@pytest.fixture(scope="module")
def own_excel(xlam_path, tmp_path_factory):
    """With a temporary folder that no other test writes in."""
    scratch = tmp_path_factory.mktemp("scratch")
    with pytest.MonkeyPatch.context() as patch:
        tempfile.gettempdir()  # this process keeps its own
        patch.setenv("TMPDIR", str(scratch))
        excel = VbaExcel(xlam_path)
    with excel:
        yield excel, scratch


@pytest.fixture
def excel(own_excel):
    excel, scratch = own_excel
    yield excel
    excel.run("Do While Workbooks.Count > 1: Workbooks(2).Close False: Loop")
    assert list(scratch.iterdir()) == []


@pytest.fixture
def offer(excel, tmp_path):
    """The network example, open in Excel. Whatever is pressed, its file stays as it is."""
    path = saved(tmp_path / "Café offer.xlsx", example("network"))
    # The interpreter would take half a minute to calculate it.
    excel.run(f'Workbooks.Open "{path}": Application.Calculation = xlCalculationManual')
    yield path
    assert path.read_bytes() == example("network")


@pytest.fixture
def draft(excel):
    """A workbook that was never saved, for the tests in which no command reads it."""
    return excel.run(
        """Workbooks.Add: Range("A1").Value = "vsat"
        ActiveWorkbook.Names.Add "about_template", "=Sheet1!$A$1": result = ActiveWorkbook.Name"""
    )


def press(excel, tag, *answers):
    """The text of each dialog that it shows."""
    before = len(excel.history().messages)
    excel.press(tag, [str(each) if isinstance(each, Path) else each for each in answers])
    return excel.history().messages[before:]


def open_names(excel):
    return excel.run('For Each book In Workbooks: result = result & "|" & book.Name: Next').split("|")[2:]


def test_a_report_has_unsaved_changes_and_says_plainly_that_they_fail(excel, offer):
    pdf = saved(offer.with_suffix(".pdf"), b"last week's")
    excel.run('Range("sat_eirp_dbw").Value = 35')
    asked, told = press(excel, "report", SUGGESTED, YES)
    assert asked == f"{pdf} already exists. Replace it?"
    assert told.startswith(f"Wrote {pdf}\n\nTHE BUDGET DOES NOT PASS, and the report says so.\n\nFAIL")
    with pdf.open("rb") as printed:
        texts = [
            str(each)
            for row in openpyxl.load_workbook(printed, read_only=True)["Report"].values
            for each in row
        ]
    assert any(text.startswith("FAIL") for text in texts)
    assert offer.name in open_names(excel)
    assert not any(name.startswith("satxl-") for name in open_names(excel))


def test_an_earlier_report_outlives_cancel_and_failure(excel, draft, tmp_path):
    pdf = saved(tmp_path / "v1.2.pdf", b"last week's")
    assert press(excel, "report", False) == []
    assert len(press(excel, "report", tmp_path / "v1.2", NO)) == 1
    excel.pretend_command(1, stderr="Summary!B4 was typed over.")
    assert press(excel, "report", pdf, YES)[-1] == "No report was written.\n\nSummary!B4 was typed over."
    excel.pretend_command(0, "PASS")
    for step in ("SaveCopyAs", "ExportAsFixedFormat"):
        excel.run(f'Application.FailNext "{step}"')
        assert press(excel, "report", pdf, YES)[-1] == f"{step} failed"
    assert (pdf.read_bytes(), open_names(excel)) == (b"last week's", [draft])


def test_a_report_that_passes_comes_with_its_warnings(excel, draft, tmp_path):
    excel.pretend_command(0, "PASS: it closes.", "A caution.")
    pdf = tmp_path / "offer.pdf"
    assert press(excel, "report", pdf) == [f"Wrote {pdf}\n\nPASS: it closes.\n\nA caution."]


def test_a_footprint_goes_into_a_new_workbook(excel, offer):
    source = saved(offer.with_name("beams.gxt"), TWO_BEAMS.encode())
    answers = ("C", "b", NO, "high", "6,5", offer, OK, SUGGESTED)
    beams, again, levels, _, no_number, taken, told = press(excel, "footprint:gt", source, *answers)
    assert "2 beams: A (32 to 50); B (-20 to -2)" in beams
    assert again.startswith('There is no one beam "C"')
    assert "Contour levels: -2, -4" in levels
    assert "must be a number" in no_number
    assert taken == f"{offer} already exists. Choose another name."
    assert "A typed G/T wins" in told
    assert excel.run("result = ActiveWorkbook.Name") == "Café offer-gt.xlsx"
    assert excel.run('result = Range("gt_contour_dbk").Cells(1).Value') == 6.5


def test_cancel_stops_an_import_at_each_question_and_so_does_a_failure(excel, draft, tmp_path):
    source = saved(tmp_path / "beams.gxt", TWO_BEAMS.encode())
    answers, cancels = (source, "B", NO, "52"), (False, "", CANCEL, "", False)
    for place, cancel in enumerate(cancels):
        assert len(press(excel, "footprint:eirp", *answers[:place], cancel)) == min(place, 3)
    assert "not relative" in press(excel, "footprint:eirp", source, "A", NO)[-1]
    excel.run('Application.FailNext "SaveCopyAs"')
    assert press(excel, "footprint:eirp", *answers, tmp_path / "new")[-1] == "SaveCopyAs failed"
    excel.pretend_command(2, stderr="A note.\nError: The reason.")
    assert press(excel, "footprint:eirp", *answers, tmp_path / "new")[-1] == "The reason.\n\nA note."
    assert (list(tmp_path.iterdir()), open_names(excel)) == ([source], [draft])


def test_any_other_workbook_gets_the_table(excel, tmp_path):
    source = saved(tmp_path / "beam.kml", BRAZIL.kml().encode())
    assert "are in dBW, but G/T is in dB/K" in press(excel, "footprint:gt", source)[0]
    assert len(press(excel, "footprint:eirp", source, CANCEL)) == 1
    assert open_names(excel) == []
    assert "FOOTPRINT_LEVEL" in press(excel, "footprint:eirp", source, OK)[-1]
    shown = excel.run('result = Array(ActiveWorkbook.Path, Range("B1").Value, Range("B2").Value)')
    assert shown == [["", "Level, dBW", 52]]


def test_with_no_workbook_open_and_the_level_in_a_property(excel, tmp_path):
    shapes = [({"gt": level - 50}, "Polygon", [line]) for level, line in BRAZIL.contours(12)]
    source = saved(tmp_path / "beam.json", geojson(shapes).encode())
    excel.run("Application.PretendNoWorkbook")
    assert press(excel, "report") == ["Open a workbook first."]
    asked, *_ = press(excel, "footprint:gt", source, "g", "gt", YES)
    assert "its own are: gt" in asked
    assert excel.run('result = Range("B3").Value') == 0


def test_a_message_too_long_for_its_box_is_shown_whole(excel):
    excel.run('SatxlTell String(1200, "a") & vbLf & "the end", False')
    assert len(excel.history().messages[-1]) < 1024
    assert excel.run('result = Range("A2").Value') == "the end"


@pytest.mark.parametrize(("template", "takes"), [("network", "yes"), ("ngso", ""), ("../vsat", "")])
def test_which_templates_take_a_footprint(template, takes):
    assert ribbon.ask(("takes_footprints", template)) == [[takes]]


def test_a_portable_copy_has_unsaved_changes_and_never_replaces_the_workbook(excel, tmp_path):
    path = saved(tmp_path / "own.xlsx", workbook({"A1": 38_000, "B1": "=FSPL(A1,12)"}))
    excel.run(f'Workbooks.Open "{path}": Range("A1").Value = 3800')
    assert press(excel, "portable", False) == []
    assert press(excel, "portable", path, YES)[-1].startswith("The copy would replace the workbook itself")
    copy = tmp_path / "own-portable.xlsx"
    assert press(excel, "portable", SUGGESTED) == [f"Wrote {copy}"]
    assert openpyxl.load_workbook(copy, data_only=True)["S"]["B1"].value == pytest.approx(185.627, abs=1e-3)
    written = copy.read_bytes()
    excel.pretend_command(2, stderr="Error: It has 251 sites.")
    assert press(excel, "portable", copy, YES)[-1] == "No copy was written.\n\nIt has 251 sites."
    assert copy.read_bytes() == written
