"""The add-in's buttons, pressed in pyopenvba's model of Excel."""

from pathlib import Path

import pytest
from lxml import etree

from satxl.catalogue.errors import CellError
from satxl.files.package import Package
from satxl.hosts.excel import ribbon
from satxl.template import template_names

from support.vba import VbaExcel


@pytest.fixture(scope="module")
def running(xlam_path):
    with VbaExcel(xlam_path) as excel:
        yield excel


@pytest.fixture
def excel(running):
    running.run("Workbooks.Add")
    return running


def _report(excel):
    return excel.run("result = ActiveSheet.UsedRange.Value2")


def _report_text(excel):
    return "\n".join(line or "" for (line,) in _report(excel))


def test_the_tab_has_a_button_for_each_action_and_template(xlam_path):
    package = Package(xlam_path.read_bytes())
    tab = etree.fromstring(package.parts[package.related("", "extensibility")[0]])
    buttons = list(tab.iter("{*}button"))
    expected = [*(f"new:{name}" for name in template_names()), "check", "explain", "repair", "help"]
    assert [button.get("tag") for button in buttons] == expected
    assert {button.get("onAction") for button in buttons} == {"SatxlButtonPressed"}
    assert len({button.get("id") for button in buttons}) == len(buttons)


def test_explain_shows_the_working_of_each_call(excel):
    excel.run('Range("B1").Value = 10')
    excel.run('Range("A1").Formula = "=ELEVATION(95,0,0)+SLANT_RANGE(0,B1,5*2,)"')
    excel.press("explain")
    rows = {row[0]: row[1:] for row in _report(excel)}
    assert "lat_deg is 95" in rows["Error"][2]
    assert rows["lon_deg"] == [10, "deg", "input"]
    assert rows["SLANT_RANGE"][0] == pytest.approx(35786, abs=0.1)


def test_explain_needs_a_satxl_formula(excel):
    excel.press("explain")
    assert "Select a cell" in excel.history().messages[-1]


@pytest.mark.parametrize(
    ("formula", "calls"),
    [
        ('=SUM(1,xpd(A1, "a,b)",,{1,2;3,4}))', [["XPD", "A1", '"a,b)"', "", "{1,2;3,4}"]]),
        ("=XPD((1+2)*3,ELEVATION(1,2))", [["ELEVATION", "1", "2"], ["XPD", "(1+2)*3", "ELEVATION(1,2)"]]),
        (r"='C:\Users\A, B\satxl.xlam'!XPD('My, sheet'!A1:A3)", [["XPD", "'My, sheet'!A1:A3"]]),
        ("=@XPD(T[[#This Row],[a]])", [["XPD", "T[[#This Row],[a]]"]]),
        ("=XPD(A1#,'a b'!B2#,\"#\")", [["XPD", "A1#", "'a b'!B2#", '"#"']]),
        ("=XPD()", [["XPD"]]),
    ],
)
def test_the_calls_in_a_formula(formula, calls):
    ((answer,),) = ribbon.ask(("calls", formula))
    assert [record.split("\x1f") for record in answer.split("\x1e")] == calls


@pytest.mark.parametrize("formula", ["", "XPD(1)", '="XPD(1)"', "=MY_XPD(1)", "=XPD(1", "=1)", '="'])
def test_a_formula_with_no_call_is_refused(formula):
    assert ribbon.ask(("calls", formula))[0][0].startswith("\x1b")


def test_help_describes_the_cell_and_lists_the_rest(excel):
    excel.run('Range("A1").Formula = "=AZIMUTH(1,2,3)"')
    excel.press("help")
    text = _report_text(excel)
    assert text.startswith("AZIMUTH(lat_deg, lon_deg, sat_lon_deg, [alt_km])")
    assert "RAIN_ATTEN(lat_deg" in text


def test_check_reads_a_copy_and_then_deletes_it(monkeypatch):
    def check(*arguments, folder):
        return f"{arguments[0]}: {(folder / arguments[-1]).read_text(encoding='utf-8')}"

    monkeypatch.setattr(ribbon, "_satxl", check)
    copy = Path(ribbon.ask(("copy_path", "Book1"))[0][0])
    copy.write_text("unsaved work", encoding="utf-8")
    assert ribbon.ask(("check", str(copy))) == [["check: unsaved work"]]
    assert (copy.name, copy.parent.exists()) == ("Book1.xlsx", False)


def test_a_command_that_refuses_gives_its_reason(tmp_path):
    ((answer,),) = ribbon.ask(("new", "geo-lnik", str(tmp_path / "offer")))
    assert answer.startswith("\x1b")
    assert "geo-link" in answer


def test_new_opens_a_template_and_never_replaces_a_file(excel, tmp_path):
    chosen = tmp_path / "Café offer.xlsx"
    excel.press("new:geo-link", [False])
    assert not chosen.exists()
    excel.press("new:geo-link", [str(chosen)])
    assert excel.run("result = ActiveWorkbook.Name") == chosen.name
    chosen.write_bytes(b"the user's work")
    excel.press("new:geo-link", [str(chosen)])
    assert "already exists" in excel.history().messages[-1]
    assert chosen.read_bytes() == b"the user's work"


def test_repair_binds_links_and_formulas_and_changes_nothing_else(excel, xlam_path):
    links = [r"C:\Users\Ann\XLSTART\SATXL.xlam", r"C:\data\not-satxl.xlam", r"C:\data\sites.xlsx"]
    formulas = ["=IFERROR(ELEVATION(1,2,3),0)", "=ELEVATION(1,2,3)", "=UNKNOWN(1)", "=1+1"]
    excel.run("\n".join(f'ActiveWorkbook.PretendLink "{link}"' for link in links))
    excel.run("\n".join(f'Cells(1, {n}).Formula2 = "{text}"' for n, text in enumerate(formulas, 1)))
    excel.run('Range("A3:A4").FormulaArray = "=AZIMUTH(B3:B4,2,3)"')
    excel.press("repair")
    assert excel.history().messages[-1] == "Links to the add-in mended: 1\nFormulas entered again: 3"
    assert excel.run("result = ActiveWorkbook.LinkSources(1)") == [[str(xlam_path), *links[1:]]]
    assert excel.run('result = Range("A1:D1").Formula2') == [formulas]
    assert excel.run('result = Range("A4").CurrentArray.Address') == "$A$3:$A$4"


def test_repair_says_which_sheets_it_could_not_touch(excel):
    excel.run('Range("A1").Formula = "=ELEVATION(1,2,3)": ActiveSheet.Protect')
    excel.press("repair")
    assert "protected: Sheet1" in excel.history().messages[-1]


def test_opening_a_workbook_mends_it_silently_without_starting_python(xlam_path):
    with VbaExcel(xlam_path) as excel:
        excel.run('Workbooks.Add: ActiveWorkbook.PretendLink "D:\\old\\satxl.xlam"')
        excel.run('Range("A1").Formula = "=1/0": Range("A2").Formula = "=ELEVATION(1,2,3)"')
        assert excel.run('result = Range("A2").Value2') == CellError(
            "#NAME?"
        )  # no cell calls VBA in this model
        assert excel.run("ActiveWorkbook.Saved = True: SatxlMendOnOpening ActiveWorkbook") is None
        assert excel.run("result = ActiveWorkbook.Saved") is False
        assert excel.run("result = ActiveWorkbook.LinkSources(1)") == [[str(xlam_path)]]
        assert excel.history() == ([], [], 0, [])


def test_opening_leaves_other_workbooks_unchanged(excel):
    excel.run(
        'Range("A1").Formula = "=UNKNOWN(1)": ActiveWorkbook.Saved = True: SatxlMendOnOpening ActiveWorkbook'
    )
    assert excel.run("result = ActiveWorkbook.Saved") is True


def test_check_reports_on_unsaved_work(excel):
    excel.run('Range("C3").Formula = "=SLANT_RANGE(95,0,0)"')
    excel.press("check")
    text = _report_text(excel)
    assert "C3" in text
    assert "lat_deg is 95" in text
