"""The blocks of the modem table, in a small template, as a user fills in its workbook."""

import io
import json
import math
from contextlib import contextmanager

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satxl
from satxl.catalogue.errors import InputError
from satxl.catalogue.library import functions
from satxl.engine import LiveWorkbook
from satxl.template import load_template, loading
from satxl.template.inputs import check_inputs
from satxl.template.render import render
from satxl.workbook.building import build

from support.locale_lint import locale_faults
from support.modem_template import NAME, modem_template, ship
from support.package_lint import package_faults
from support.templates import example_inputs

COLUMNS = ("modem_name", "modem_bits", "modem_esn0_db", "modem_ebn0_db")
LIBRARY = satxl.modcod_table("All").set_index("MODCOD")


def inputs(*rows, **others):
    lists = dict(zip(COLUMNS, map(list, zip(*rows, strict=True)), strict=False))
    return check_inputs(modem_template(), {**lists, **others})


@pytest.fixture(scope="module")
def built():
    return build(inputs(), with_report=False)


@contextmanager
def pasted(built, *rows, **cells):
    workbook = built.workbook
    for place, row in enumerate(rows):
        cells |= {str(workbook.cells(name)[place]): value for name, value in zip(COLUMNS, row, strict=False)}
    before = {name: workbook.value(name) for name in cells}
    try:
        for name, value in cells.items():
            workbook.set(name, value)
        yield workbook
    finally:
        for name, value in before.items():
            workbook.set(name, value)


def column(workbook, name):
    return [workbook.value(cell) for cell in workbook.cells(name)]


def test_the_empty_table_passes_with_room_to_paste_and_no_call(built):
    assert built.workbook.value("verdict").startswith("PASS")
    assert built.workbook.value("margin_db") == pytest.approx(12 + 0.51)
    assert column(built.workbook, "modem_name") == [None] * 31
    formulas = built.workbook.formulas().values()
    assert sum(any(f"{name}(" in text for name in functions()) for text in formulas) == 1  # the trial's own
    assert [fault for text in formulas for fault in locale_faults(text)] == []
    assert list(package_faults(built.content, ".xlsx")) == []


def test_every_library_name_finds_its_own_figures(built):
    for name, row in LIBRARY.iterrows():
        with pasted(built, ("Mine", 1, 3), return_modcod=name.lower().replace(" ", "  ")) as workbook:
            assert workbook.value("return_table_esn0_db") == row["Es/N0, dB"]
            assert workbook.value("return_table_bits") == pytest.approx(row["Efficiency, bit/symbol"])
            found = [workbook.value(f"return_{key}") for key in ("family", "like_modcod", "criterion")]
            assert found == [row["Standard"], name, row["Criterion"]]


def test_pasted_rows_head_the_drop_down_without_gaps(built):
    with pasted(built, ("One", 1, 3), (), ("Two", 2, None, 5)) as workbook:
        count = int(workbook.value("rung_name_count"))
        assert column(workbook, "rung_name")[:count] == ["One", "Two", *LIBRARY.index]
        assert column(workbook, "rung_esn0_db")[:2] == pytest.approx([3, 8.0103], abs=1e-4)
        assert column(workbook, "rung_family")[:2] == ["Own table"] * 2
        for name in ("rung_name", "rung_family", "rung_bits", "rung_esn0_db", "rung_like"):
            assert set(column(workbook, name)[count:]) == {""}
    rules = openpyxl.load_workbook(io.BytesIO(built.content))["Inputs"].data_validations.dataValidation
    assert {rule.formula1 for rule in rules if rule.type == "list" and rule.formula1[0] != '"'} == {
        "OFFSET(rung_name,0,0,rung_name_count,1)"
    }


@pytest.mark.parametrize(("name", "esn0_db"), [("A*", 4), ("A?", 5), ("a~b", 6), ("ab", 3), (7.0, 7)])
def test_a_name_is_no_pattern(built, name, esn0_db):
    rows = [("AB", 1, 3), ("A*", 1, 4), ("A?", 1, 5), ("A~B", 1, 6), (7.0, 1, 7)]
    with pasted(built, *rows, return_modcod=name) as workbook:
        assert workbook.value("return_table_esn0_db") == esn0_db


@pytest.mark.parametrize("name", ["Gone", "QPSK*", "-"])
def test_a_name_that_is_nowhere_is_refused_in_words(built, name):
    with pasted(built, modcod_1=name) as workbook:
        assert workbook.value("verdict").startswith(f'FAIL: the MODCOD "{name}" is neither')
        assert not isinstance(workbook.value("table_esn0_db_1"), float)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("Mine", 1), "half filled"),
        (("Mine", None, 3), "half filled"),
        ((None, 1, 3), "half filled"),
        (("Mine", "1.5", 3), "text where a number"),
        (("Mine", 1, "3 dB", 3), "text where a number"),
        (("first ", 1, 3), "same name"),
        (("qpsk1/2", 1, 3), "name of the library"),
        (("Mine", 2, 4.76), "Shannon"),  # 10 log(2^2 - 1) is 4.77 dB
        (("Mine", 2, None, 1.75), "Shannon"),
        (("Mine QPSK 7/8", 2, None, 9), "code rate"),
        (("Mine", 2, 8, 8), "do not agree"),
    ],
)
def test_a_bad_row_is_refused_and_is_no_rung(built, row, words):
    with pasted(built, ("First", 1, 3), row) as workbook:
        assert workbook.value("verdict").startswith("FAIL: row ")
        assert words in workbook.value("verdict")
        assert words in workbook.value("modem_status")
        assert workbook.value("own_count") <= 1


def test_rows_at_the_limits_are_sound(built):
    with pasted(built, ("Mine", 2, 4.78), ("QPSK uncoded", 2, None, 10), ("Both", 2, 8, 5)) as workbook:
        assert workbook.value("own_count") == 3


def test_a_row_below_the_table_is_refused(built):
    last = built.workbook.cells("modem_bits")[-1]
    with pasted(built, **{str(last._replace(row=last.row + 1)): 1.5}) as workbook:
        assert "outside its table" in workbook.value("verdict")


@pytest.mark.parametrize(
    ("row", "like"),
    [
        (("X 8PSK 3/4", 2.2, 7.8), "8PSK 3/4"),
        (("X 8-PSK 9/10", 2.6, 12), "8PSK 9/10"),
        (("X 16-QAM 3/4", 2.9, 10.21), "16APSK 3/4"),
        (("X 8QAM", 1.5, 4), "8APSK 5/9-L"),
        (("X 32APSK", 4.4, 17), "32APSK 9/10"),
        (("X 128APSK", 5.1, 17.7), "128APSK 3/4"),
        (("Slow", 0.2, -7), "QPSK 2/9"),
        (("Unnamed", 2.2, 8.9), "16APSK 2/3"),
        (("Unnamed", 3.5, 12.7), "32APSK 3/4"),
    ],
)
def test_an_own_row_distorts_like_the_next_modcod_of_its_constellation(built, row, like):
    with pasted(built, row, modcod_1=row[0]) as workbook:
        assert workbook.value("like_modcod_1") == like
        assert workbook.value("cim_db_1") == satxl.amplifier_cim(3, 1, "SSPA", like)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(0.05, 8), st.floats(-3, 20))
def test_a_row_is_sound_just_where_shannon_allows(built, bits, ebn0_db):
    esn0_db = ebn0_db + 10 * math.log10(bits)
    with pasted(built, ("Mine", bits, None, ebn0_db), return_modcod="Mine") as workbook:
        if bits <= math.log2(1 + 10 ** (esn0_db / 10)):
            assert workbook.value("margin_db") == pytest.approx(12 - esn0_db)
            assert workbook.value("return_like_modcod") in LIBRARY.index
        else:
            assert "Shannon" in workbook.value("verdict")


@pytest.mark.parametrize(
    ("name", "loss_db", "is_noted"),
    [("TPC QPSK 7/8", 1, True), ("Mine", 1, True), ("TPC QPSK 7/8", 0, False), ("RCS2 3 QPSK 1/3", 1, False)],
)
def test_a_loss_on_a_real_modems_figure_is_noted(built, name, loss_db, is_noted):
    with pasted(built, ("Mine", 1, 3), modcod_1=name, modem_loss_db=loss_db) as workbook:
        assert ("A modem loss of" in workbook.value("verdict")) == is_noted


def test_an_input_takes_the_spelling_of_its_list():
    values = inputs(("My QPSK 1/2", 1, 3), modcod=["myqpsk 1/2", "rcs2 13", "3/4 8psk"]).values
    assert values["modcod"] == ["My QPSK 1/2", "RCS2 13 QPSK 1/3", "8PSK 3/4"]
    with pytest.raises(InputError, match=r"nor in your modem table\. Did you mean My QPSK 1/2"):
        inputs(("My QPSK 1/2", 1, 3), modcod="My QPSK 1/3")


def test_a_full_table_has_no_row_beyond_the_ladder():
    full = build(
        inputs(*((f"M{n}", 1, 3 + n / 10) for n in range(80)), return_modcod="M79"), with_report=False
    ).workbook
    assert (len(full.cells("modem_name")), full.value("return_table_esn0_db")) == (80, 10.9)


def test_as_released_it_needs_no_library(monkeypatch):
    ship(monkeypatch)
    data = json.loads(loading.as_released(NAME))
    monkeypatch.setattr(loading, "library_words", None)
    released = check_inputs(loading._template(NAME, data), {})
    now = check_inputs(load_template(NAME), {})
    assert LiveWorkbook(render(released)).formulas() == LiveWorkbook(render(now)).formulas()
    assert released.template.quantities["library_name"].value == list(LIBRARY.index)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("dth", {"modcod": "TPC 8PSK 3/4"}),
        ("ngso", {"modcod": "RCS2 13"}),
        ("network", {"standard": "DVB-RCS2"}),
    ],
)
def test_a_template_for_dvb_s2_takes_nothing_else(name, change):
    with pytest.raises(InputError, match="must be one of"):
        example_inputs(name, **change)
