"""The add-in's buttons, pressed in pyopenvba's model of Excel."""

from pathlib import Path

import pytest
from lxml import etree

from satxl.engine import LiveWorkbook
from satxl.files.package import Package
from satxl.hosts.excel import ribbon
from satxl.hosts.excel.formula_calls import anchored
from satxl.template import template_names

from support.hand_edits import edited
from support.templates import built_example


def _report(excel):
    return excel.run("result = ActiveSheet.UsedRange.Value2")


def _report_text(excel):
    return "\n".join(line or "" for (line,) in _report(excel))


def test_the_tab_has_a_button_for_each_action_and_template(xlam_path):
    package = Package(xlam_path.read_bytes())
    tab = etree.fromstring(package.parts[package.related("", "extensibility")[0]])
    buttons = list(tab.iter("{*}button"))
    expected = [*(f"new:{name}" for name in template_names()), "footprint:eirp", "footprint:gt"]
    expected += ["check", "explain", "report", "portable", "repair", "help"]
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


def test_explain_follows_a_cell_to_its_row_of_the_calls_sheet(excel):
    excel.run(
        """Set page = ActiveSheet: Set calls = Worksheets.Add: calls.Name = "Calls"
        calls.Range("A5").Value = 20: calls.Range("A6").Value = 10: page.Range("D1").Value = 10
        ActiveWorkbook.Names.Add "for_call_1_lon_deg", "=Calls!$A$5:$A$6"
        ActiveWorkbook.Names.Add "sat_lon_deg", "=" & page.Name & "!$D$1"
        calls.Range("B5:B6").FormulaArray = "=SLANT_RANGE(0,for_call_1_lon_deg,sat_lon_deg)"
        page.Range("A1").Formula = "=2*Calls!B6": page.Activate: page.Range("A1").Select"""
    )
    excel.press("explain")
    rows = {row[0]: row[1:] for row in _report(excel)}
    assert rows["lon_deg"][0] == 10
    assert rows["SLANT_RANGE"][0] == pytest.approx(35786, abs=0.1)


def test_a_gathered_call_for_one_row_gives_that_cells_value():
    book = built_example("geo-link").workbook
    formulas = book.formulas()
    cell = book.cells("up_cloud_db")[1]
    ((address,),) = ribbon.ask(("gathered", formulas[cell]))
    (source,) = book.cells(f"Calls!{address}")
    corner = source._replace(row=source.row - 1, column=source.column - 1)  # the second carrier and result
    ((answer,),) = ribbon.ask(("calls", formulas[cell], formulas[corner], "2"))
    name, *arguments = answer.split("\x1f")
    alone = f"=INDEX({name}({','.join(arguments)}),1,2)"
    content = edited(lambda workbook: workbook["About"].cell(1, 26, alone))
    assert LiveWorkbook(content).value("About!Z1") == pytest.approx(book.value(cell))


LONG_ARGUMENT = "B1" + "+0" * 150


def test_explain_takes_a_long_argument_and_leaves_no_trace(excel):
    excel.run(f'Range("B1").Value = 10: Range("C3").Formula = "=SLANT_RANGE(0,{LONG_ARGUMENT},10)"')
    name = excel.run('Range("C3").Select: ActiveWorkbook.Saved = True: result = ActiveWorkbook.Name')
    excel.press("explain")
    assert _report(excel)[-1][:2] == ["SLANT_RANGE", pytest.approx(35786, abs=0.1)]
    assert excel.run(f'With Workbooks("{name}"): result = Array(.Saved, .Names.Count): End With') == [
        [True, 0]
    ]


def test_explain_says_so_where_excel_refuses_a_long_argument(excel):
    excel.run(f'Range("A1").Formula = "=SLANT_RANGE(0,{LONG_ARGUMENT},10)": ActiveWorkbook.RefuseNames')
    excel.press("explain")
    assert _report(excel).startswith("SLANT_RANGE cannot be explained: its argument 2 is too long")


def test_a_long_argument_means_the_same_cells_from_anywhere():
    typed = "SUM(a_b1,B1,$C2:D$3,'A1 x'!E:F,4:5,G6#,T[Q1],LOG10(2),\"A1\",1E3)"
    assert anchored(typed) == "SUM(a_b1,$B$1,$C$2:$D$3,'A1 x'!$E:$F,$4:$5,$G$6#,T[Q1],LOG10(2),\"A1\",1E3)"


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
        ("=XPD(Other.xlsm!FSPL(1,2))", [["XPD", "Other.xlsm!FSPL(1,2)"]]),
        ("=XPD()", [["XPD"]]),
    ],
)
def test_the_calls_in_a_formula(formula, calls):
    ((answer,),) = ribbon.ask(("calls", formula))
    assert [record.split("\x1f") for record in answer.split("\x1e")] == calls


@pytest.mark.parametrize(
    "formula",
    [
        "",
        "XPD(1)",
        '="XPD(1)"',
        "=MY_XPD(1)",
        "=XPD(1",
        "=1)",
        '="',
        "=Other.xlsm!FSPL(1,2)",
        r"='C:\satxl\a.xlam'!FSPL(1,2)",
    ],
)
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


def test_check_reports_on_unsaved_work(excel):
    excel.run('Range("C3").Formula = "=SLANT_RANGE(95,0,0)"')
    excel.press("check")
    text = _report_text(excel)
    assert "C3" in text
    assert "lat_deg is 95" in text
