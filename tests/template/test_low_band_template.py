import math
import random

import pytest

import satxl
from satxl.template import load_template
from satxl.template.input_file import read_inputs
from satxl.workbook.building import build

from support.cautions import quietly
from support.reference import ROOT
from support.templates import OF_THE_PAGES, built_example, changed, error_cells

UP, DOWN = 1, -1
FORWARD, RETURN = "margin_db_1", "margin_db_2"
LINEAR = {"sat_pol_1": "Linear", "terminal_pol_1": "Linear"}
SCINTILLATING = {"iono_region": "Equatorial", "s4_index": 0.3}
STREET = {"terminal": "City street"}
LOW_ORBIT = {"orbit": "Other", "orbit_alt_km": 800}


@pytest.fixture(scope="module")
def workbook():
    return built_example("low-band").workbook


@pytest.fixture(scope="module")
def fixed():
    return build(read_inputs(ROOT / "workbooks" / "low-band-fixed.toml"))


# For each input cell: a new value, a result, which way physics says it goes, and what it needs to count.
MOVES = {
    "orbit": ("Other", "fspl_db_1", DOWN, {"orbit_alt_km": 800}),
    "sat_lon_deg": (70, FORWARD, DOWN, {}),
    "orbit_alt_km": (1400, FORWARD, DOWN, LOW_ORBIT),
    "min_el_deg": (30, FORWARD, UP, LOW_ORBIT),
    "lat_deg": (30, FORWARD, UP, {}),
    "lon_deg": (-20, FORWARD, DOWN, {}),
    "terminal": ("Open road", FORWARD, UP, {}),
    "availability_pct": (99.9, FORWARD, DOWN, {}),
    "coverage_pct": (95, FORWARD, DOWN, {}),
    "direction_1": ("Uplink", "eirp_dbw_1", DOWN, {"terminal_power_w_1": 1, "sat_gt_dbk_1": 0}),
    "f_ghz_1": (2.2, "delay_ns_1", DOWN, {}),
    "info_rate_kbps_1": (19.2, FORWARD, DOWN, {}),
    "bandwidth_khz_1": (5000, "spread_pct_1", UP, {}),
    "required_ebn0_db_1": (5, "reached_coverage_pct_1", DOWN, {}),
    "modem_loss_db_1": (2, FORWARD, DOWN, {}),
    "system_margin_db_1": (2, FORWARD, DOWN, {}),
    "other_loss_db_1": (1, FORWARD, DOWN, {}),
    "other_cn0_dbhz_1": (60, FORWARD, DOWN, {}),
    "sat_eirp_dbw_1": (42, FORWARD, UP, {}),
    "sat_gt_dbk_2": (12, RETURN, UP, {}),
    "sat_pol_1": ("Linear", FORWARD, DOWN, {}),
    "sat_ar_db_1": (3, FORWARD, DOWN, {}),
    "terminal_gain_dbi_2": (6, RETURN, UP, {}),
    "terminal_pol_1": ("Linear", FORWARD, DOWN, {}),
    "terminal_ar_db_1": (6, FORWARD, DOWN, {}),
    "alignment_deg_1": (10, FORWARD, DOWN, LINEAR),
    "feed_loss_db_1": (1, FORWARD, DOWN, {}),
    "terminal_power_w_2": (10, RETURN, UP, {}),
    "antenna_k_1": (300, FORWARD, DOWN, {}),
    "receiver_nf_db_1": (3, FORWARD, DOWN, {}),
    "iono_region": ("Polar cap", FORWARD, DOWN, SCINTILLATING),
    "vertical_tecu": (30, FORWARD, UP, LINEAR),
    "field_ut": (30, "faraday_deg_1", DOWN, {}),
    "absorption_30_db": (5, FORWARD, DOWN, {}),
    "s4_index": (0.5, FORWARD, DOWN, SCINTILLATING),
    "s4_f_ghz": (2, FORWARD, DOWN, SCINTILLATING),
    "scint_time_pct": (5, FORWARD, UP, SCINTILLATING),
    "scint_model": ("Nakagami", FORWARD, DOWN, SCINTILLATING),
    "wood_depth_m": (50, FORWARD, DOWN, {"terminal": "Fixed in a wood"}),
    "building_type": ("Thermally efficient", FORWARD, DOWN, {"terminal": "Indoors"}),
    "speed_kmh": (30, "long_fades_pct", UP, {}),
    "ride_out_ms": (500, "long_fades_pct", DOWN, {}),
    "street_deg": (30, "blocked_pct_1", DOWN, STREET),
    "building_m": (25, "blocked_pct_1", UP, STREET),
    "street_distance_m": (30, "blocked_pct_1", DOWN, STREET),
    "terminal_height_m": (4, "blocked_pct_1", DOWN, STREET),
    "local_given_db_1": (3, FORWARD, UP, {}),
    "pol_given_db_1": (3, FORWARD, DOWN, {}),
}
TESTED_APART = OF_THE_PAGES | {
    "project",
    "customer",
    "author",
    "approver",
    "revision",
    "satellite_name",
    "link_name",
    "spread_limit_pct",
    "pfd_mask",
    "itu_region",
    "confirmed_inputs",
}


def test_every_input_has_its_move():
    moved = {name.removesuffix("_1").removesuffix("_2") for name in MOVES}
    assert moved | TESTED_APART == set(load_template("low-band").inputs)


@pytest.mark.parametrize("name", MOVES)
@pytest.mark.sampled
def test_an_input_moves_its_result_the_right_way(workbook, name):
    value, result, way, setting = MOVES[name]
    with changed(workbook, **setting):
        before = workbook.value(result)
        with changed(workbook, **{name: value}):
            assert (workbook.value(result) - before) * way > 0


def test_the_command_link_of_the_fixed_example_by_hand(fixed):
    assert fixed.workbook.value("verdict").startswith("PASS")
    assert fixed.cautions() == []
    el, earth_km = math.radians(10), 6378.137
    range_km = math.sqrt((earth_km + 550) ** 2 - (earth_km * math.cos(el)) ** 2) - earth_km * math.sin(el)
    free_space_db = 32.448 + 20 * math.log10(range_km * 149)
    on_the_minor_axis_db = 10 * math.log10(1 + 10**0.2)
    absorption_db = 0.5 * (30 / 149) ** 2 / math.sqrt(1 - (6371 * math.cos(el) / 6471) ** 2)
    loss_db = free_space_db + on_the_minor_axis_db + absorption_db + satxl.gas_atten(52, 4.37, 1, 10, 50) + 1
    ebn0_db = 10 * math.log10(5) + 10 - 0.5 - loss_db - 35 + 228.599 - 10 * math.log10(9600)
    dish_m = 299.792458 / 149 / math.pi * math.sqrt(10 / 0.65)
    with quietly():
        scintillation_db = 9.3 * (100 / 149) ** 2 + satxl.scint_fade(52, 4.37, 0.149, 10, 0.5, dish_m)
    assert fixed.workbook.value(FORWARD) == pytest.approx(ebn0_db - 15 - scintillation_db, abs=2e-3)


def test_the_elevation_curve_passes_through_the_budget(fixed):
    workbook = fixed.workbook
    with changed(workbook, terminal="Indoors", iono_region="Auroral", s4_index=0.1, other_cn0_dbhz_3=80):
        for link in (1, 2, 3):
            at_10_deg = workbook.cells(f"angle_margin_db_{link}")[1]
            assert workbook.value(at_10_deg) == pytest.approx(workbook.value(f"margin_db_{link}"))


@pytest.mark.parametrize(
    ("terminal", "eirp_dbw"),
    [("Tree-lined road", 39), ("Open road", 29), ("Mountain road", 30), ("Indoors", 55), ("At sea", 27)],
)
def test_the_coverage_reached_typed_back_gives_zero_margin(workbook, terminal, eirp_dbw):
    with changed(workbook, terminal=terminal, sat_eirp_dbw_1=eirp_dbw, other_cn0_dbhz_1=None):
        reached_pct = workbook.value("reached_coverage_pct_1")
        with changed(workbook, coverage_pct=reached_pct):
            assert 0 <= workbook.value(FORWARD) < 2e-3


@pytest.mark.parametrize(
    "setting", [{"f_ghz_1": 0.137, "other_loss_db_1": 27}, {**SCINTILLATING, "other_loss_db_1": 9}]
)
def test_the_availability_reached_typed_back_gives_zero_margin(workbook, setting):
    with changed(workbook, terminal="Fixed in the open", **setting):
        reached_pct = workbook.value("reached_availability_pct_1")
        with changed(workbook, availability_pct=reached_pct):
            assert 0 <= workbook.value(FORWARD) < 2e-3


def test_the_rate_typed_back_and_the_chart_of_the_db_agree_with_the_margin(workbook):
    spent = [name for name in load_template("low-band").quantities if name.startswith("spent_")]
    eirp_dbw, gt_dbk, fspl_db = (workbook.value(f"{name}_1") for name in ("eirp_dbw", "gt_dbk", "fspl_db"))
    free_db = satxl.c_over_n0(eirp_dbw, gt_dbk, fspl_db) - satxl.to_db(9600) - 3.5
    assert sum(workbook.value(f"{name}_1") for name in spent) == pytest.approx(free_db)
    with changed(workbook, info_rate_kbps_1=workbook.value("most_rate_kbps_1")):
        assert workbook.value(FORWARD) == pytest.approx(0, abs=1e-9)
        assert workbook.value("link_check_1") == "Pass"


@pytest.mark.parametrize(
    ("changes", "start", "words"),
    [
        ({"sat_eirp_dbw_1": 20}, "FAIL", "dB short"),
        ({**LINEAR, "f_ghz_1": 0.9}, "FAIL", "polarisation null"),
        (STREET, "FAIL", "% of the street"),
        ({"bandwidth_khz_1": 20_000, "spread_limit_pct": 1}, "FAIL", "dispersion"),
        ({"f_ghz_1": 0.4}, "NOT CLEARED", "outside its range"),
        ({"f_ghz_1": 0.4, "local_given_db_1": 8}, "PASS", "to spare."),
        ({"terminal": "At sea"}, "NOT CLEARED", "unconfirmed"),
        ({"availability_pct": 99.99, "f_ghz_1": 0.4, "local_given_db_1": 3}, "PASS", "See the caution"),
        ({"lat_deg": 5}, "NOT CLEARED", "magnetic latitude"),
        ({"iono_region": "Equatorial"}, "FAIL", "needs s4_index"),
        ({"orbit": "Other"}, "FAIL", "needs orbit_alt_km"),
        ({"direction_1": "Uplink"}, "FAIL", "needs sat_gt_dbk"),
    ],
)
def test_the_verdict_says_why_with_no_error_cell(workbook, changes, start, words):
    with changed(workbook, **changes):
        verdict = workbook.value("verdict")
        assert verdict.startswith(start)
        assert words in verdict
        assert error_cells(workbook) == []


def test_a_model_outside_its_band_says_so_beside_its_number(workbook):
    with changed(workbook, f_ghz_1=0.4):
        assert [workbook.value(f"local_standing_{link}") for link in (1, 2)] == ["Out of range", "In range"]
        assert "Forward: f_ghz is 0.4, outside the range 0.8 to 20" in workbook.value("local_cautions")


def test_the_ends_of_the_searches_are_said_in_words(workbook):
    def reached():
        return workbook.value("reached_availability_pct_1"), workbook.value("reached_coverage_pct_1")

    with changed(workbook, sat_eirp_dbw_1=60):
        assert reached() == ("above 99.9", "above 99")
    with changed(workbook, sat_eirp_dbw_1=0):
        assert reached() == ("Does not close", "Does not close")


def test_a_satellite_below_the_horizon_stops_the_build():
    with pytest.raises(satxl.InputError, match="below the horizon"):
        built_example("low-band", sat_lon_deg=-150).require_sound()


@pytest.mark.full
def test_no_corner_of_the_inputs_gives_an_error_cell(workbook):
    draw = random.Random(1)
    inputs = [q for q in load_template("low-band").inputs.values() if q.name not in TESTED_APART]
    for _ in range(20):
        cells = {
            str(workbook.cells(q.cell_name)[0]): draw.choice(
                q.choices or (q.kind.within.low, q.kind.within.high)
            )
            for q in inputs
            if q.name != "orbit" and (not q.name.endswith("_given_db") or draw.random() < 0.2)
        }
        with changed(workbook, orbit="Other", **cells):
            assert error_cells(workbook) == [], cells
