import math

import numpy as np
import pytest

import satxl
from satxl.template import load_template
from satxl.template.input_file import read_inputs
from satxl.workbook.building import build

from support.reference import ROOT
from support.templates import OF_THE_PAGES, built_example, changed, error_cells

UP, DOWN = 1, -1
SURVIVAL, HOTTEST, DRIFT = "survival_reached", "hottest_c_reached", "drift_deg_reached"
COMMAND, TELEMETRY = "command_db_reached", "telemetry_db_reached"
RECHARGE, DISCHARGE = "recharge_h_reached", "discharge_pct_reached"


@pytest.fixture(scope="module")
def built():
    return built_example("spacecraft")


@pytest.fixture
def workbook(built):
    return built.workbook


def column(built, name):
    return [built.workbook.value(cell) for cell in built.workbook.cells(name)]


def typed(built, **values):
    """Like `changed`, but a list's name stands for its first row."""
    return changed(built.workbook, **{str(built.workbook.cells(k)[0]): v for k, v in values.items()})


# For each input: a new value, a result, and which way physics says it goes.
MOVES = {
    "sat_lon_deg": (-60, "range_km", UP),
    "life_years": (18, SURVIVAL, DOWN),
    "mounting": ("Drum", "array_w_reached", DOWN),
    "reliability_target": (0.95, "survival_limit", UP),
    "cold_dormancy": (0.5, SURVIVAL, DOWN),
    "cold_switch_success": (0.9, SURVIVAL, DOWN),
    "up_start_mhz": (14_000, "sfd_dbwm2", UP),
    "band_mhz": (250, "transponders", DOWN),
    "translation_mhz": (2300, "a_down_mhz", DOWN),
    "channel_mhz": (72, "transponders", DOWN),
    "guard_mhz": (8, "usable_mhz", DOWN),
    "channel_plan_kind": ("Single", "sail_needed_m2", DOWN),
    "beams": (2, "battery_needed_wh", UP),
    "channels_given": (20, "radiator_needed_m2", DOWN),
    "receive_gain_dbi": (30, "sfd_dbwm2", DOWN),
    "antenna_noise_k": (200, "sat_gt_dbk", UP),
    "pad_db": (8, "sfd_dbwm2", UP),
    "stage_gain_db": (-2, "sat_gt_dbk", DOWN),
    "stage_nf_db": (3, "sat_gt_dbk", DOWN),
    "twta_saturated_w": (50, "sat_eirp_dbw", UP),
    "twta_gain_db": (60, "sfd_dbwm2", DOWN),
    "twta_efficiency": (0.65, HOTTEST, DOWN),
    "twta_idle_share": (1, HOTTEST, UP),
    "twta_load": ("Many carriers", "sail_needed_m2", DOWN),
    "twta_ibo_db": (8, "cim_db_two", UP),
    "tone_place_pct": (-50, "product_mhz", DOWN),
    "output_loss_db": (2, HOTTEST, UP),
    "transmit_gain_dbi": (30, "operating_eirp_dbw_many", UP),
    "payload_other_w": (300, DISCHARGE, UP),
    "platform_w": (500, "heaters_w_reached", DOWN),
    "eclipse_share": (0.5, "battery_needed_wh", DOWN),
    "power_reserve_pct": (10, RECHARGE, UP),
    "array_m2": (14, RECHARGE, DOWN),
    "sail_efficiency": (0.3, "sail_needed_m2", DOWN),
    "drum_efficiency": (0.3, "drum_needed_m2", DOWN),
    "array_derating": (0.7, "bol_w_june", DOWN),
    "degradation_pct": (2, "eol_w_june", DOWN),
    "battery_wh": (6000, DISCHARGE, DOWN),
    "battery_v": (100, "season_battery_ah_march", DOWN),
    "discharge_limit": (0.5, "battery_needed_wh", UP),
    "discharge_efficiency": (0.8, DISCHARGE, UP),
    "charge_efficiency": (0.7, RECHARGE, UP),
    "recharge_limit_h": (4, "sail_needed_m2", UP),
    "radiator_m2": (8, "heaters_w_reached", UP),
    "emissivity": (0.9, HOTTEST, DOWN),
    "absorptivity": (0.3, HOTTEST, UP),
    "infrared_wm2": (60, "radiator_needed_m2", UP),
    "hot_limit_c": (50, "radiator_needed_m2", DOWN),
    "cold_limit_c": (10, "sail_needed_m2", UP),
    "heater_fitted_w": (500, "heaters_w_limit", DOWN),
    "inertia_kgm2": (0.2, DRIFT, DOWN),
    "spin_rpm": (3000, DRIFT, UP),
    "sunlit_m2": (30, DRIFT, UP),
    "pressure_offset_m": (0.02, DRIFT, UP),
    "reflectance": (1, DRIFT, UP),
    "other_torque_nm": (1e-6, DRIFT, UP),
    "correction_h": (24, DRIFT, UP),
    "drift_limit_deg": (0.2, "longest_correction_h", UP),
    "station_lat_deg": (60, COMMAND, DOWN),
    "station_lon_deg": (-150, "range_km", UP),
    "station_alt_km": (0, COMMAND, DOWN),
    "station_r001_mmh": (100, TELEMETRY, DOWN),
    "station_dish_m": (6, TELEMETRY, DOWN),
    "station_efficiency": (0.5, COMMAND, DOWN),
    "station_power_w": (100, COMMAND, DOWN),
    "station_noise_k": (200, TELEMETRY, DOWN),
    "ttc_availability_pct": (99.999, COMMAND, DOWN),
    "ttc_pol": ("V", COMMAND, UP),
    "ttc_other_loss_db": (3, TELEMETRY, DOWN),
    "ttc_margin_db": (6, "command_db_limit", UP),
    "command_f_ghz": (14, "command_fade_db", UP),
    "command_gain_dbi": (20, "command_margin_db_main", UP),
    "command_omni_dbi": (-12, COMMAND, DOWN),
    "command_threshold_dbm": (-100, COMMAND, DOWN),
    "telemetry_f_ghz": (12, "station_tsys_k", UP),
    "telemetry_eirp_dbw": (15, "telemetry_margin_db_main", UP),
    "telemetry_omni_dbw": (-5, TELEMETRY, DOWN),
    "telemetry_rate_kbps": (8, TELEMETRY, DOWN),
    "telemetry_ebn0_db": (6, TELEMETRY, UP),
    "telemetry_waveform": ("Square", TELEMETRY, UP),
    "telemetry_index_rad": (0.5, TELEMETRY, DOWN),
    "round_trip_ms": (251, "measured_range_km", UP),
    "equipment_ms": (0.1, "measured_range_km", DOWN),
    "unit_rate_fit": (3000, SURVIVAL, DOWN),
    "unit_mtbf_h": (1e5, SURVIVAL, DOWN),
    "unit_needed": (3, SURVIVAL, DOWN),
    "unit_fitted": (5, SURVIVAL, UP),
}
ELSEWHERE = {"confirmed_inputs", "edition", "unit_spares"}
WORDS = OF_THE_PAGES | {
    "project",
    "customer",
    "author",
    "approver",
    "revision",
    "satellite_name",
    "stage_name",
    "unit_name",
}


def test_no_input_is_left_out_of_the_table():
    assert set(load_template("spacecraft").inputs) == set(MOVES) | ELSEWHERE | WORDS


@pytest.mark.parametrize("name", MOVES)
@pytest.mark.sampled
def test_an_input_moves_its_result_the_right_way(built, name):
    value, result, way = MOVES[name]
    before = column(built, result)[0]
    with typed(built, **{name: value}):
        assert way * (column(built, result)[0] - before) > 1e-6


def test_lecture_notes_12_and_24_channels_and_2000_mhz(built, workbook):
    assert column(built, "a_down_mhz")[:13] == [*range(3720, 4161, 40), ""]
    assert column(built, "b_up_mhz")[:12] == [*range(5965, 6406, 40)]
    with changed(workbook, channel_plan_kind="Single"):
        assert workbook.value("transponders") == 12
        assert column(built, "a_channel")[:13] == [*range(1, 13), ""]
        assert set(column(built, "b_channel")) == {""}
    with changed(workbook, beams=2):
        assert (workbook.value("transponders"), workbook.value("effective_mhz")) == (48, 2000)


def test_lecture_notes_reliability_examples_and_both_kinds_of_spare():
    amplifiers = {"unit_name": "Amplifier", "unit_rate_fit": "", "unit_mtbf_h": 80_000, "unit_spares": "Cold"}
    built = built_example("spacecraft", **amplifiers, unit_needed=5, unit_fitted=5, life_years=10)
    assert built.workbook.value(SURVIVAL) == pytest.approx(0.00419, abs=5e-6)
    assert built.workbook.value("verdict") == "FAIL: Reliability is too low; weakest: Amplifier."
    hazard = 6 * 8760 / 35_000
    receiver = {"unit_mtbf_h": 35_000, "unit_needed": 1, "life_years": 6}
    for spares, fitted, expected in [
        ("Cold", 1, 0.22275),
        ("Cold", 2, math.exp(-hazard) * (1 + hazard)),
        ("Active", 2, 1 - (1 - math.exp(-hazard)) ** 2),
    ]:
        with typed(
            built, **receiver, unit_spares=spares, unit_fitted=fitted, cold_dormancy=0, cold_switch_success=1
        ):
            assert built.workbook.value(SURVIVAL) == pytest.approx(expected, abs=5e-6)
            assert column(built, "age_reliability")[10] == pytest.approx(expected, abs=5e-6)


def test_lecture_notes_the_hs_376_drum():
    drum = build(read_inputs(ROOT / "workbooks/spacecraft-drum.toml")).workbook
    assert (drum.value("bol_w_june"), drum.value("eol_w_june")) == pytest.approx((940, 760), abs=0.5)
    assert drum.value(RECHARGE) < 16
    assert drum.value("verdict").startswith("PASS")


def test_the_chain_adds_up_and_its_flux_saturates_the_twta(built, workbook):
    assert sum(column(built, "stage_share_k")) == pytest.approx(workbook.value("chain_noise_k"))
    area_m2 = 10**2.8 * (0.299792458 / 6.175) ** 2 / (4 * math.pi)
    output_w = 10 ** (workbook.value("sfd_dbwm2") / 10) * area_m2 * 10 ** ((64.2 - 4 + 55) / 10)
    assert output_w == pytest.approx(40)


def test_every_watt_drawn_leaves_as_radio_or_as_heat(workbook):
    radiated_w = 24 * 10 ** ((workbook.value("operating_eirp_dbw_one") - 26) / 10)
    with changed(workbook, cold_limit_c=20):
        heat_w = 6.5 * 0.8 * 5.670374e-8 * 293.15**4
        assert workbook.value("sunlit_load_w") == pytest.approx(radiated_w + heat_w)


def test_the_eclipse_table_holds_every_eclipse_of_the_year(built):
    listed = column(built, "march_eclipse_min") + column(built, "september_eclipse_min")
    assert sum(listed) == pytest.approx(satxl.geo_eclipse(np.arange(1, 366)).sum())


@pytest.mark.parametrize("recharge_h", [2, 6, 10, 16, 22.8])
def test_four_seasons_size_the_array_within_a_fifth_of_a_percent_of_the_worst_day(workbook, recharge_h):
    days = np.arange(1, 366)
    charge_w = workbook.value("eclipse_load_w") * satxl.geo_eclipse(days) / 60 / 0.95 / 0.85 / recharge_h
    light_wm2 = satxl.solar_flux(days) * np.cos(np.radians(satxl.sun_declination(days)))
    area_m2 = (workbook.value("reserved_load_w") + charge_w) / (light_wm2 * 0.26 * 0.8 * 0.99**15)
    with changed(workbook, recharge_limit_h=recharge_h):
        assert workbook.value("sail_needed_m2") == pytest.approx(area_m2.max(), rel=2e-3)


@pytest.mark.parametrize(
    ("others", "name", "answer", "check", "worse"),
    [
        ({}, "array_m2", "sail_needed_m2", "array_w", DOWN),
        ({"mounting": "Drum"}, "array_m2", "drum_needed_m2", "array_w", DOWN),
        ({"recharge_limit_h": 4}, "array_m2", "sail_needed_m2", "recharge_h", DOWN),
        ({}, "battery_wh", "battery_needed_wh", "discharge_pct", DOWN),
        ({}, "radiator_m2", "radiator_needed_m2", "hottest_c", DOWN),
        ({}, "heater_fitted_w", "heaters_w_reached", "heaters_w", DOWN),
        ({}, "correction_h", "longest_correction_h", "drift_deg", UP),
        ({"telemetry_omni_dbw": 10}, "ttc_margin_db", COMMAND, "command_db", UP),
        ({}, "ttc_margin_db", TELEMETRY, "telemetry_db", UP),
        ({}, "reliability_target", SURVIVAL, "survival", UP),
    ],
)
def test_an_answer_typed_back_just_passes(workbook, others, name, answer, check, worse):
    with changed(workbook, **others), changed(workbook, **{name: workbook.value(answer)}):
        assert workbook.value(f"{check}_reached") == pytest.approx(workbook.value(f"{check}_limit"))
        assert workbook.value("verdict").startswith("PASS")
        workbook.set(name, workbook.value(name) * (1 + worse * 1e-3))
        assert workbook.value(f"{check}_check") == "Fail"
        assert workbook.value("verdict").startswith("FAIL")


def test_the_expected_round_trip_gives_the_nominal_range(workbook):
    with changed(workbook, round_trip_ms=workbook.value("expected_trip_ms")):
        assert workbook.value("range_offset_km") == pytest.approx(0, abs=1e-6)


def test_a_hopeless_design_fails_in_words(workbook):
    with changed(workbook, array_m2=1, absorptivity=1, round_trip_ms=None):
        assert error_cells(workbook) == []
        assert (workbook.value(RECHARGE), workbook.value("radiator_needed_m2")) == ("Never", "None is enough")
        assert "W short. The radiators run too hot." in workbook.value("verdict")


@pytest.mark.parametrize("end", ["low", "high"])
@pytest.mark.sampled
def test_no_input_at_the_end_of_its_range_leaves_an_unexplained_error(built, workbook, end):
    for name, quantity in built.layout.template.inputs.items():
        if within := getattr(quantity.kind, "within", None):
            with typed(built, **{name: getattr(within, end)}):
                assert workbook.value("input_problem") or error_cells(workbook) == [], name
                assert workbook.value("verdict").startswith(("PASS", "FAIL", "NOT CLEARED")), name


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"stage_gain_db": None}, "blank"),
        ({"tone_place_pct": None}, "blank"),
        ({"unit_spares": None}, "blank"),
        ({"unit_spares": "Warm"}, "stray text"),
        ({"stage_nf_db": "2 dB"}, "stray text"),
        ({"unit_mtbf_h": "1e6 h"}, "stray text"),
        ({"stage_nf_db": 290}, "outside its limits"),
        ({"unit_rate_fit": None}, "either unit_rate_fit or unit_mtbf_h"),
        ({"unit_mtbf_h": 1e6}, "not both"),
        ({"unit_needed": 5}, "above unit_fitted"),
        ({"stage_gain_db": 0.8}, "needs its noise figure"),
        ({"band_mhz": 30}, "no channel fits"),
        ({"channels_given": 25}, "holds 24"),
        ({"translation_mhz": 6000}, "below up_start_mhz"),
        ({"translation_mhz": 2.225}, "overlaps"),
        ({"cold_limit_c": 50}, "crossed"),
        ({"station_lon_deg": 104.9}, "horizon"),
    ],
)
def test_inputs_that_make_no_sense_together_are_named(built, values, words):
    with typed(built, **values):
        assert words in built.workbook.value("verdict")


def test_a_low_station_draws_a_caution_on_the_summary(workbook):
    assert "Caution" not in workbook.value("cautions")
    with changed(workbook, station_lat_deg=78):
        assert "Caution" in workbook.value("cautions")


@pytest.mark.parametrize(
    "slip", [{"station_alt_km": 16}, {"station_r001_mmh": 0}, {"station_dish_m": 90}], ids=str
)
def test_a_slip_at_the_control_station_is_not_cleared_until_it_is_confirmed(workbook, slip):
    with changed(workbook, **slip):
        assert workbook.value("verdict").startswith("NOT CLEARED")
        with changed(workbook, confirmed_inputs=", ".join(slip)):
            assert workbook.value("verdict").startswith("PASS")
