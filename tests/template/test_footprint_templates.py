"""Budgets that read footprints. Each site stands where a Gaussian beam is a known number of dB down."""

import io
from functools import cache

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

from satxl.catalogue.errors import InputError
from satxl.cli.main import cli
from satxl.engine import Cell, LiveWorkbook, same_value
from satxl.template import load_template
from satxl.template.input_file import read_inputs
from satxl.template.layout import MOST_GATHERED_ROWS
from satxl.workbook.freeze.frozen_copy import freeze

from support.footprints import Gaussian
from support.networks import column, link_of
from support.templates import built_example, changed, error_cells, example

BEAM = Gaussian(sat_lon=10, east_deg=0.5, north_deg=4, widths_deg=(2.4, 2), peak_db=54)
PACIFIC = BEAM._replace(sat_lon=176)
GT_BELOW_DB = 46  # the G/T footprint has the same shape
LOWER = {"footprint_reading": "Lower contour"}


def near(value):
    return pytest.approx(value, abs=0.1)


def footprints(beam=BEAM):
    given = {"sat_lon_deg": beam.sat_lon, "sat_eirp_dbw": None, "sat_gt_dbk": None}
    for kind, unit, each in (("eirp", "dbw", beam), ("gt", "dbk", beam._replace(peak_db=54 - GT_BELOW_DB))):
        names = (f"{kind}_contour{end}" for end in ("", f"_{unit}", "_lat_deg", "_lon_deg"))
        given |= {name: values.tolist() for name, values in zip(names, each.columns(40), strict=True)}
        given |= {f"{kind}_footprint_name": "Gaussian", f"{kind}_footprint_sat_lon_deg": beam.sat_lon}
    return given


def at(loss_db, turn=1.0, prefix="", suffix="", beam=BEAM):
    lat, lon = beam.ground(np.array(loss_db, float), np.array(turn))
    return {f"{prefix}lat_deg{suffix}": lat.tolist(), f"{prefix}lon_deg{suffix}": lon.tolist()}


def in_row(book, row, **cells):
    return {str(book.cells(name)[row]): value for name, value in cells.items()}


def sites(name, losses_db, beam=BEAM):
    blank = {key: None for key, quantity in load_template(name).inputs.items() if quantity.per == ("site",)}
    names = [f"Site {row}" for row in range(len(losses_db))]
    return blank | {"site": names} | at(losses_db, np.arange(len(losses_db)), beam=beam)


@cache
def typed(name):
    """The example, which has no footprint."""
    return built_example(name).workbook


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)))


@pytest.fixture(scope="module")
def dth():
    return built_example("dth", **footprints(), **at(3), **at(5, 2, "up_"), f_ghz=11.2, dish_m=0.9).workbook


@pytest.fixture(scope="module")
def geo():
    return built_example(
        "geo-link", **footprints(), **at([1, 3], [1, 2], "up_"), **at([3, 1], [2, 1], "down_")
    ).workbook


@pytest.fixture(scope="module")
def network():
    given = footprints(PACIFIC) | sites("network", [1, 3, 5, 3], PACIFIC)
    return built_example("network", **given, footprint_obo_db=2, f_ghz=11.2, dish_m=2.4).workbook


@pytest.fixture(scope="module")
def vsat():
    given = footprints() | sites("vsat", [1, 3, 5]) | at(7, 2, "hub_")
    return built_example("vsat", **given, hub_sat_eirp_dbw=None, hub_sat_gt_dbk=None).workbook


@pytest.fixture(scope="module")
def long_network():
    """Its last site is outside."""
    losses_db = [*np.linspace(0.5, 19.5, MOST_GATHERED_ROWS), 22]
    given = footprints() | sites("network", losses_db)
    return built_example("network", **given, footprint_obo_db=0).workbook, np.array(losses_db[:-1])


def test_a_moved_site_follows_and_has_the_budget_of_its_level(dth):
    assert dth.value("verdict").startswith("PASS")
    assert (dth.value("used_eirp_dbw"), dth.value("used_gt_dbk")) == (near(51), near(3))
    assert (dth.value("eirp_origin"), dth.value("gt_origin")) == ("Contours 50 to 52", "Contours 2 to 4")
    with changed(dth, **at(7, 4)):
        assert [dth.value(f"eirp_{side}_dbw") for side in ("below", "above")] == [46, 48]
        margin_db = dth.value("margin_db")
        with changed(dth, sat_eirp_dbw=47, sat_gt_dbk=3):
            assert dth.value("margin_db") == near(margin_db)


def test_a_typed_level_wins_and_the_pass_says_so(dth):
    with changed(dth, sat_eirp_dbw=50.5, sat_gt_dbk=0):
        assert [dth.value(name) for name in ("used_eirp_dbw", "used_gt_dbk")] == [50.5, 0]
        assert dth.value("gt_origin") == "Typed"
        assert "Not used: the EIRP footprint at Milan (51.0 dBW) as sat_eirp_dbw" in dth.value("verdict")


def test_a_given_power_at_the_lower_contour_is_doubted_as_it_hides_some_of_the_lease(geo):
    with changed(geo, up_power_given_w_1=4):
        share_pct = geo.value("power_share_pct_1")
        with changed(geo, **LOWER):
            assert geo.value("power_share_pct_1") / share_pct == pytest.approx(10**-0.1, rel=0.03)
            assert "add footprint_reading to confirmed_inputs" in geo.value("doubts")
    with changed(geo, **LOWER):
        assert "footprint_reading" not in geo.value("doubts")


def test_outside_the_last_contour_there_is_no_number(dth):
    with changed(dth, **at(22)):
        assert "EIRP for Milan. The site is outside the footprint" in dth.value("verdict")
        assert not isinstance(dth.value("margin_db"), float)


@pytest.mark.parametrize(("name", "key"), [("geo-link", "sat_gt_dbk_2"), ("vsat", "hub_sat_eirp_dbw")])
def test_a_blank_level_with_no_footprint_is_not_0(name, key):
    with changed(typed(name), **{key: None}) as book:
        assert book.value("verdict").startswith("FAIL: there is no satellite")


def test_a_footprint_of_another_slot_is_doubted(dth):
    for stated_deg, start in ((9.5, "PASS"), (10.6, "NOT CLEARED: The G/T footprint, Gaussian")):
        with changed(dth, gt_footprint_sat_lon_deg=stated_deg):
            assert dth.value("verdict").startswith(start)


def test_a_damaged_table_never_passes(dth):
    sheet, row, _ = dth.cells("eirp_contour")[-1]
    whole_row = [Cell(sheet, row - 5, place) for place in range(1, 5)]
    edits = [
        {whole_row[2]: None},
        {whole_row[1]: "50"},
        dict.fromkeys(whole_row),
        {Cell(sheet, row + 1, 3): 45},
        {Cell(sheet, row + 9, 1): "9,50,45,10"},
    ]
    for edit in edits:
        with changed(dth, **{str(cell): value for cell, value in edit.items()}):
            assert dth.value("verdict").startswith("FAIL: the sheet EIRP footprint"), edit


def test_the_sheets_show_only_with_a_footprint(dth):
    for content, state in ((dth.content(), "visible"), (example("dth"), "hidden")):
        assert (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True)["GT footprint"].sheet_state == state
        )


def test_each_carrier_reads_its_own_two_stations(geo):
    assert geo.value("used_eirp_dbw") == [[near(51), near(53)]]
    assert geo.value("used_gt_dbk") == [[near(7), near(5)]]
    names = ("margin_db", "amplifier_w", "pfd_margin_db", "ibo_db")
    with changed(geo, carrier_ibo_db_2=None, target_margin_db_2=1):  # which the solver finds
        read = [geo.value(f"{name}_{carrier}") for name in names for carrier in (1, 2)]
        assert geo.value("margin_db_2") == pytest.approx(1, abs=0.02)
        with changed(geo, sat_eirp_dbw_1=51, sat_eirp_dbw_2=53, sat_gt_dbk_1=7, sat_gt_dbk_2=5):
            given = [geo.value(f"{name}_{carrier}") for name in names for carrier in (1, 2)]
            assert "at Naples (51.0 dBW) and Frankfurt (53.0 dBW)" in geo.value("not_used")
    assert read == pytest.approx(given, abs=0.1, rel=0.02)


@pytest.mark.parametrize(
    ("name", "level", "flux", "cells"),
    [
        ("dth", "used_eirp_dbw", ["pfd_margin_db"], {}),
        (
            "geo",
            "used_eirp_dbw",
            ["pfd_margin_db_1", "pfd_margin_db_2"],
            {"carrier_ibo_db_2": None, "up_power_given_w_2": 2},
        ),
        ("network", "eirp_dbw", ["pfd_margin_db"], {"footprint_obo_db": 0}),
        ("vsat", "eirp_dbw", ["pfd_margin_db"], {}),
    ],
)
def test_the_lower_contour_does_not_ease_the_flux_limit(request, name, level, flux, cells):
    with changed(request.getfixturevalue(name), **cells) as book:
        before_db = np.array(list(map(book.value, flux)), float)
        with changed(book, **LOWER):
            assert book.value(book.cells(level)[0]) == (50 if name in ("dth", "geo") else 52)
            assert list(map(book.value, flux)) == pytest.approx(before_db, abs=1e-6)


def test_a_network_across_180_takes_its_back_off_from_the_footprint(network):
    assert min(column(network, "lon_deg")[:4]) < -170 < 160 < max(column(network, "lon_deg")[:4])
    assert column(network, "eirp_dbw")[:4] == near([51, 49, 47, 49])
    assert column(network, "gt_dbk")[:4] == near([7, 5, 3, 5])
    assert network.value("verdict").startswith("PASS")
    with changed(network, footprint_obo_db=None):
        assert "Give footprint_obo_db" in network.value("verdict")
        assert set(column(network, "eirp_dbw")) <= {"", None}


def test_a_site_s_own_figure_comes_first_and_the_general_one_last(network):
    margins_db = [column(network, name)[3] for name in ("margin_db", "return_margin_db")]
    own = in_row(network, 0, site_eirp_dbw=48) | in_row(network, 1, eirp_offset_db=0)
    with changed(network, **own):
        assert "offset of the EIRP is added to sat_eirp_dbw, which is blank" in network.value("verdict")
        with changed(network, sat_eirp_dbw=50, sat_gt_dbk=-9):
            assert column(network, "eirp_dbw")[:3] == [48, 50, near(47)]
            assert [column(network, name)[3] for name in ("margin_db", "return_margin_db")] == near(
                margins_db
            )
            unused = network.value("verdict").partition("Not used: ")[2]
            assert "EIRP footprint at Site 0 (53.0 dBW) and 1 more" in unused
            assert ("sat_gt_dbk" in unused, "sat_eirp_dbw" in unused) == (True, False)


def test_a_site_with_no_level_from_anywhere_is_refused():
    with changed(book := typed("vsat"), sat_gt_dbk=None):
        assert book.value("verdict").startswith("PASS")
        with changed(book, **in_row(book, 1, site_gt_dbk=None)):
            assert "no satellite G/T for Saint-Louis" in book.value("verdict")


@pytest.mark.parametrize("name", ["network", "vsat"])
def test_a_site_outside_fails_alone(request, name):
    book = request.getfixturevalue(name)
    place = at(22, beam=PACIFIC if name == "network" else BEAM)
    with changed(book, **in_row(book, 1, **place, site_eirp_dbw=50)):
        assert column(book, "status")[:3] == ["Pass", "Fail: outside the footprint", "Pass"]
        assert "G/T footprint has no level for Site 1. The site is outside" in book.value("verdict")
        assert error_cells(book) == []
        if name == "vsat":
            with pytest.raises(InputError, match="outside the footprint"):
                link_of(book, "Site 1")


def test_the_hub_reads_the_footprints_and_a_site_s_link_agrees(vsat):
    assert (vsat.value("hub_used_eirp_dbw"), vsat.value("hub_used_gt_dbk")) == (near(47), near(1))
    assert column(vsat, "eirp_dbw")[:3] == near([53, 51, 49])
    with changed(vsat, **LOWER, **in_row(vsat, 2, site_gt_dbk=3.5)):
        link = link_of(vsat, "Site 2")
        assert (link.value("used_eirp_dbw"), link.value("used_gt_dbk")) == ([[48, 46]], [[0, 3.5]])
        margins_db = [column(vsat, f"{way}_margin_db")[2] for way in ("forward", "return")]
        assert link.value("margin_db") == [pytest.approx(margins_db, abs=0.02)]


def test_a_long_table_reads_each_site_and_can_be_frozen(long_network):
    book, losses_db = long_network
    for each in (book, LiveWorkbook(freeze(book.content()).content)):
        assert column(each, "eirp_dbw")[: len(losses_db)] == pytest.approx(54 - losses_db, abs=0.2)
        below, above = (column(each, f"gt_{side}_dbk")[: len(losses_db)] for side in ("below", "above"))
        assert np.all((np.array(below) < 8.1 - losses_db) & (np.array(above) > 7.9 - losses_db))
        assert column(each, "status")[len(losses_db)] == "Fail: outside the footprint"
        assert each.value("verdict") == book.value("verdict")


def test_check_inputs_and_freeze_keep_the_contours(dth, tmp_path):
    (path := tmp_path / "home.xlsx").write_bytes(dth.content())
    assert run("check", path).exit_code == 0
    assert run("inputs", path, "-o", tmp_path / "home.toml").exit_code == 0
    values, given = read_inputs(tmp_path / "home.toml").values, footprints()
    assert {key: values[key] for key in given} == {key: pytest.approx(each) for key, each in given.items()}
    frozen = LiveWorkbook(freeze(dth.content()).content)
    assert frozen.value("verdict") == dth.value("verdict")
    with changed(frozen, **in_row(frozen, 0, eirp_contour_dbw=60)):
        assert frozen.value("verdict").startswith("STALE")


@pytest.mark.full
@pytest.mark.parametrize("name", ["dth", "long_network"])
def test_libreoffice_reads_the_same_levels(request, name, calc, tmp_path):
    book = request.getfixturevalue(name)
    book = book[0] if name == "long_network" else book
    (path := tmp_path / "book.xlsx").write_bytes(book.content())
    values = calc.recalculated(path)
    for key in ("verdict", "footprint_eirp_dbw", "gt_below_dbk", "gt_above_dbk", "designator"):
        for cell in book.cells(key):
            assert same_value(values[cell], book.value(cell)), (key, cell)


@pytest.mark.parametrize(
    ("name", "cells", "expected"),
    [
        ("geo-link", {}, {"designator_1": "12M1G7W", "designator_2": "1M61G7W"}),
        ("dth", {"rolloff": 0.35, "modcod": "16APSK 2/3"}, {"designator": "37M1D7W"}),
        ("network", {}, {"designator": "36M0G7W", "return_designator": "1M20G7W"}),
        ("ngso", {}, {"designator": "360MD7W"}),
        (
            "vsat",
            {"forward_symbol_rate_msps": 20, "plan_return_msps_1": 0.5},
            {"designator": "22M0D7W", "plan_designator_1": "600KG7W"},
        ),
        (
            "vsat",
            {"forward_symbol_rate_msps": 20, "acm_highest_modcod": "8PSK 3/4"},
            {"designator": "22M0G7W"},
        ),
    ],
)
def test_the_emission_designator_has_the_occupied_bandwidth(name, cells, expected):
    with changed(typed(name), **cells) as book:
        assert {key: book.value(key) for key in expected} == expected
