"""`satxl portable` on people's own workbooks, and the other commands on a copy that comes back."""

import numpy as np
import pytest

import satxl
from satxl.catalogue.errors import InputError
from satxl.engine import LiveWorkbook
from satxl.files.package import Package
from satxl.hosts.excel.macro_workbook import with_vba
from satxl.workbook.review.checking import check_workbook

from support.hand_edits import edited, run, saved
from support.ironcalc_sheets import IronCalcWorkbook
from support.portable import portable, portable_example, with_definitions
from support.small_workbooks import linked_to, reread, workbook
from support.templates import example

OWN = {"A1": 38_000, "A2": 12, "B1": "=fspl(A1,A2)+1", "B2": "=2*loss"}


def kinds(content):
    return [(each.kind, each.name) for each in check_workbook(content).findings if each.level == "error"]


def test_a_users_workbook_keeps_its_formulas_and_loses_its_link(tmp_path):
    cells = OWN | {"B3": "=[1]!ANT_GAIN(1.2,A2)"}
    source = saved(
        tmp_path / "own.xlsx", linked_to("C:\\a\\satxl.xlam", workbook(cells, {"loss": "[1]!FSPL(S!$A$1,4)"}))
    )
    result = run("portable", source, "-o", tmp_path / "copy.xlsx")
    assert (result.exit_code, result.output) == (
        0,
        f"Wrote {tmp_path / 'copy.xlsx'}, with 2 live functions.\n",
    )
    content = (tmp_path / "copy.xlsx").read_bytes()
    assert [row[0].value for row in reread(content, False)["S"]["B1:B3"]] == [
        "=FSPL(A1,A2)+1",
        "=2*loss",
        "=ANT_GAIN(1.2,A2)",
    ]
    assert not [part for part in Package(content).parts if "external" in part]
    assert LiveWorkbook(content).names["loss"] == "FSPL(S!$A$1,4)"
    assert reread(content)["S"]["B1"].value == pytest.approx(206.627, abs=1e-3)


def test_a_macro_workbook_loses_its_macros():
    content = portable(with_vba(workbook({"A1": "=FSPL(38000,12)"}))).content
    assert Package(content).suffix == ".xlsx"
    assert not [part for part in Package(content).parts if "vba" in part]
    assert IronCalcWorkbook(content).value("S!A1") == pytest.approx(205.627, abs=1e-3)


def test_a_function_that_is_not_portable_answers_only_what_it_was_asked():
    cells = {"A1": 1e-10, "A2": 1e-7, "B1:B2": '{=UNCODED_EBN0(A1:A2,"QPSK")}', "C1:D1": '{=PLACE("Oslo")}'}
    cells |= {"E1": '=IFERROR(UNCODED_EBN0(A3,"QPSK"),"none")', "E2": '=SATXL_CAUTION("FSPL",1,A2)'}
    copy = portable(workbook(cells))
    assert (copy.live, copy.fixed) == ([], ["UNCODED_EBN0", "PLACE", "SATXL_CAUTION"])
    book, original = IronCalcWorkbook(copy.content), LiveWorkbook(workbook(cells))
    for place in ("S!B1:B2", "S!C1:D1"):
        assert np.ravel(book.value(place)) == pytest.approx(np.ravel(original.value(place)), rel=1e-12)
    assert book.value("S!E1:E2") == original.value("S!E1:E2")
    assert book.value("'Portable copy'!C6:C7") == [["Up to date"]] * 2
    book.set("S!A1", 1e-11)
    assert book.value("S!B1:B2") == [["#N/A"]] * 2
    assert [text[:11] for (text,) in book.value("'Portable copy'!C6:C7")] == ["Out of date", "Up to date"]
    book.set("S!A2", 5.0)
    assert "cannot say" in book.value("S!E2")


@pytest.mark.parametrize(
    ("cells", "names", "said"),
    [
        ({"A1": "=FSPL(1,2)"}, {"fspl": "S!$B$1"}, "name or table called fspl"),
        ({"A1": "=FSPL(1,2)", "Portable copy!A1": 1}, {}, 'sheet called "Portable copy"'),
        ({"A1:A251": "{=RAIN_RATE(ROW(B1:B251)/10,0)}"}, {}, "251 sites"),
        ({f"A{n}": f'=UNCODED_BER({n / 100},"QPSK")' for n in range(1, 502)}, {}, "501 different calls"),
    ],
)
def test_what_cannot_be_copied_is_refused_with_the_reason(cells, names, said):
    with pytest.raises(InputError, match=said):
        portable(workbook(cells, names))


def test_the_command_refuses_slips_and_writes_nothing(tmp_path):
    source, output = saved(tmp_path / "own.xlsx", workbook({"A1": "=FSPL(1,2)"})), tmp_path / "copy.xlsx"
    typed_over = saved(tmp_path / "typed.xlsx", edited(content=example("dth"), fspl_db=200))
    run("freeze", saved(tmp_path / "dth.xlsx", example("dth")), "-o", tmp_path / "frozen.xlsx", "--no-pdf")
    for arguments, code, said in (
        ((source, "-o", source), 2, "would replace"),
        ((source, "-o", tmp_path / "copy.xlsm"), 2, "must end in .xlsx"),
        (("-o", output), 2, "Name a workbook"),
        ((source, "--functions", "-o", output), 2, "Name a workbook"),
        ((source, "--at", "here", "-o", output), 2, "latitude and a longitude"),
        ((typed_over, "-o", output), 1, "typed over"),
        ((tmp_path / "frozen.xlsx", "-o", output), 2, "frozen copy"),
    ):
        result = run("portable", *arguments)
        assert (result.exit_code, said in result.output, output.exists()) == (code, True, False), said


def test_an_edited_copy_is_calculated_checked_and_compared(tmp_path):
    original, copy = (
        saved(tmp_path / f"{n}.xlsx", c) for n, c in (("a", example("dth")), ("b", portable_example("dth")))
    )
    assert kinds(portable_example("dth")) == []
    assert run("diff", original, copy).exit_code == 0
    back = saved(tmp_path / "back.xlsx", edited(content=portable_example("dth"), dish_m=0.9))
    assert kinds(back.read_bytes()) == []
    fresh = LiveWorkbook(edited(content=example("dth"), dish_m=0.9))
    assert LiveWorkbook(back.read_bytes()).value("verdict") == fresh.value("verdict")
    assert "0.9" in run("diff", original, back).output
    assert run("inputs", back, "-o", tmp_path / "back.toml").exit_code == 0
    assert "\ndish_m = 0.9" in (tmp_path / "back.toml").read_text(encoding="utf-8")
    assert run("freeze", back, "-o", tmp_path / "frozen.xlsx", "--no-pdf").exit_code == 0
    assert b"LAMBDA" not in Package((tmp_path / "frozen.xlsx").read_bytes()).parts["xl/workbook.xml"]


def test_a_copy_with_a_moved_site_fails_until_it_is_made_again():
    moved = edited(content=portable_example("dth"), lat_deg=43.0)
    assert ("out-of-date", "") in kinds(moved)
    again, fresh = portable(moved).content, LiveWorkbook(edited(content=example("dth"), lat_deg=43.0))
    assert kinds(again) == []
    assert LiveWorkbook(again).value("verdict") == fresh.value("verdict")
    assert reread(again).sheetnames == reread(portable_example("dth")).sheetnames


def test_check_notices_an_altered_definition_and_calculates_it_as_it_stands():
    content = portable(workbook({"A1": "=FSPL(38000,12)", "A2": "=RAIN_RATE(51.5,-0.14)"})).content

    def halve(names):
        names["SATXL.budget.fspl"].text = names["SATXL.budget.fspl"].text.replace("20*", "10*")

    def respell(names):  # as another program may save it
        names["FSPL"].text = names["FSPL"].text.replace(",1)", ", 1.0)").lower()

    altered = with_definitions(content, halve)
    assert kinds(altered)[0] == ("definition", "SATXL.budget.fspl")
    assert LiveWorkbook(altered).value("S!A1") == pytest.approx(satxl.fspl(38_000, 12) / 2)
    assert kinds(with_definitions(content, respell)) == []
    for name in ("SATXL.finite", "SATXL.fingerprints"):
        gone = with_definitions(content, lambda names, name=name: names[name].getparent().remove(names[name]))
        assert kinds(gone)[0] == ("definition", name)
    book, rates = LiveWorkbook(content), "SATXL.climate.map_p837_7_r001.site"
    book.set(book.cells(rates)[1], 5.0)
    drier = LiveWorkbook(book.content()).content()
    assert (kinds(drier), LiveWorkbook(drier).value("S!A2")) == ([("definition", rates)], 5.0)


def test_fixed_calls_a_second_apart_keep_their_own_results():
    look = "=INDEX(SAT_LOOK(50,8,MAKE_TLE(46100,550,53),46100+{}/86400),1,1)"
    cells = {f"A{n}": look.format(n) for n in (1, 2, 3)}
    book = IronCalcWorkbook(portable(workbook(cells)).content)
    assert len({each for (each,) in book.value("S!A1:A3")}) == 3


def test_a_copy_that_would_not_give_the_same_numbers_is_refused():
    cells = {"A1": '=UNCODED_BER(5,"QPSK")', "A2": '=(UNCODED_BER(5+1E-9,"QPSK")-A1)*1E+12'}
    with pytest.raises(InputError, match="S!A2 is -"):
        portable(workbook(cells))


def test_what_a_new_copy_would_lose_is_said():
    book = LiveWorkbook(portable(workbook({"A1": "=RAIN_RATE(51.5,-0.14)", "A2": "=1"})).content)
    book.set(rate := book.cells("SATXL.climate.map_p837_7_r001.site")[1], 140.0)
    assert "are not in the new copy" in portable(book.content()).leftovers[0]
    formula = book.book.sheets["s"].formulas[2, 1]
    book.rewrite(formula, str(rate))
    with pytest.raises(InputError, match="S!A2 reads the sheet"):
        portable(book.content())
    book.rewrite(formula, 'XPD_CN_LOSS(25,10)&"FSPL("')
    assert [name for _, name in kinds(book.content()) if name.isupper()] == ["XPD_CN_LOSS"]
