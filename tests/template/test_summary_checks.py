"""Each check on each Summary fails alone, and the verdict fails by that check and by nothing else."""

from functools import cache

import pytest
from scipy.optimize import brentq

from satxl.template import load_template, template_names

from support.links import LINKS, first, link, typed
from support.templates import built_example, changed

FCC = {"off_axis_mask": "FCC 25.218 (2016)"}
CROSSED = {"sat_pol": "Linear", "terminal_pol": "Linear", "alignment_deg": 90}
HUGE_DISH = {"terminal_gain_dbi": 66, "confirmed_inputs": "terminal_gain_dbi"}
UNHELD = {"uplink_control": "None", "target_pct": 99}
ONE_SKY = {"up_lat_deg": 40.85, "up_lon_deg": 14.27, "up_availability_pct": 99.8}
ONE_SITE = {"site": ["Lagos"], "lat_deg": [6.52], "lon_deg": [3.38], "site_kit": "Large"}
ONE_SITE |= {"return_upc_range_db": 4, "confirmed_inputs": "site_r001_mmh"}
PAIR = {"carrier_name": ["A", "B"], "cnc_partner": ["B", ""], "info_rate_mbps": 4, "modcod": "QPSK 1/2"}
PAIR |= {"up_lat_deg": [50.11, 40.85], "up_lon_deg": [8.68, 14.27]}
PAIR |= {"down_lat_deg": [40.85, 50.11], "down_lon_deg": [14.27, 8.68]}
ALONE = {
    "geo-link": {
        "link_check": {"down_dish_m": 0.6},
        "amplifier_check": {"hpa_w": 20},
        "off_axis_check": FCC | {"up_dish_m": 0.9},
        "pfd_check": {"sat_eirp_dbw": 66},
        "transponder_check": {"carrier_count": 3},
        "plan_check": {"carrier_name": ["A", "B"]},
        "ratio_check": PAIR | {"cnc_max_ratio_db": 1},
    },
    "dth": {
        "link_check": {"sat_eirp_dbw": 48},
        "amplifier_check": {"hpa_w": 700},
        "off_axis_check": FCC
        | {"up_f_ghz": 14.25, "up_dish_m": 2.4, "up_availability_pct": 99, "hpa_w": 5000},
        "pfd_check": {"f_ghz": 11, "sat_eirp_dbw": 62},
    },
    "network": {
        "off_axis_check": FCC
        | {"dish_m": 1.2, "pointing_deg": 0.3, "hpa_w": 40, "sat_gt_dbk": -2, "sat_eirp_dbw": 50},
        "pfd_check": {"f_ghz": 11, "sat_eirp_dbw": 62},
        "worst_status": {"hpa_w": 0.7},
    },
    "vsat": {
        "ranked_status": {"site_kit": ["Small", "", ""], "site_gt_dbk": [-3, 4, 4]},
        "capacity_check": {"forward_symbol_rate_msps": 3},
        "transponder_check": {"plan_forward_mir_mbps": 30},
        "amplifier_check": {"hub_hpa_w": 20},
        "off_axis_check": FCC | {"hub_dish_m": 2.4, "hub_sat_gt_dbk": -12, "hub_upc_mode": "None"},
        "pfd_check": {"sat_eirp_dbw": 66},
    },
    "low-band": {
        "link_check": {"sat_eirp_dbw": -15},
        "null_check": CROSSED | HUGE_DISH | {"info_rate_kbps": 0.001, "sat_eirp_dbw": -3},
        "dispersion_check": {"spread_limit_pct": 0.001},
        "pfd_check": {"sat_eirp_dbw": 8},
    },
    "ngso": {"link_check": {"eirp_dbw": -5}, "pfd_check": {"eirp_dbw": 21}},
    "site-study": {"xpd_check": {"xpd_needed_db": 50}},
    "spacecraft": {
        "array_w_check": {"array_m2": 11},
        "recharge_h_check": {"recharge_limit_h": 3},
        "discharge_pct_check": {"discharge_limit": 0.3},
        "hottest_c_check": {"hot_limit_c": 10},
        "heaters_w_check": {"heater_fitted_w": 1},
        "drift_deg_check": {"drift_limit_deg": 0.001},
        "command_db_check": {"command_threshold_dbm": -80},
        "telemetry_db_check": {"telemetry_ebn0_db": 40},
        "survival_check": {"reliability_target": 0.99},
    },
}
# One requirement in two forms: the array's load includes recharging in time.
ARRAY = {"array_w_check", "recharge_h_check"}
OF_SITES = {"worst_status", "ranked_status"}


def checks(name):
    template = load_template(name)
    summary = (q for section in template.sections if section.sheet == "Summary" for q in section.quantities)
    return [q.name + "_check" * (q.per == ("test",)) for q in summary if q.style == "verdict"][1:]


@pytest.mark.parametrize("name", template_names())
def test_every_check_has_its_case(name):
    assert set(ALONE[name]) == set(checks(name))


@pytest.mark.parametrize(("name", "check"), [(name, check) for name in ALONE for check in ALONE[name]])
@pytest.mark.sampled
def test_a_check_fails_alone_and_takes_the_verdict_with_it(name, check):
    changes = ALONE[name][check]
    workbook = link(name, **changes) if name in LINKS else built_example(name, **changes).workbook

    def failing():
        cells = {each: map(workbook.value, workbook.cells(each)) for each in checks(name)}
        return {each for each, values in cells.items() if any(str(v).startswith("Fail") for v in values)}

    # A site that breaks a limit says so in its own status too.
    together = ARRAY if check in ARRAY else {check}
    assert failing() - OF_SITES == together - OF_SITES
    assert workbook.value("verdict").startswith("FAIL")
    for each in together:
        for cell in workbook.cells(each) if each not in OF_SITES else workbook.cells("status")[:1]:
            workbook.set(cell, "Pass")
    assert workbook.value("verdict").startswith("PASS")


@cache
def plain(name):
    return link(name) if name in LINKS else built_example(name).workbook


def less(name, limit):
    return lambda workbook: first(workbook, name) - first(workbook, limit)


# The figure that a check reads; an input, with a value that passes and one that fails; and other inputs.
EDGES = [
    ("geo-link", "down_margin_db", "down_other_loss_db", 0, 6, {"up_availability_pct": 99}),
    ("geo-link", "up_margin_db", "up_availability_pct", 99.9, 99.999, {"down_availability_pct": 99}),
    ("geo-link", "joint_margin_db", "modem_loss_db", 0, 6, ONE_SKY),
    ("geo-link", "hpa_headroom_db", "hpa_w", 200, 10, {}),
    ("geo-link", "pfd_margin_db", "sat_eirp_dbw", 50, 70, {}),
    ("geo-link", less("transponder_mhz", "total_lease_mhz"), "carrier_ibo_db", 10, 3, {}),
    ("dth", "down_margin_db", "sat_eirp_dbw", 54, 46, {}),
    ("dth", "uplink_margin_db", "up_availability_pct", 99.9, 99.999, UNHELD),
    ("dth", "off_axis_margin_db", "sfd_dbwm2", -85, -70, FCC | {"up_f_ghz": 14.25, "up_dish_m": 6}),
    ("network", "margin_db", "sat_eirp_dbw", 48, 38, {}),
    ("network", "return_margin_db", "hpa_w", 4, 0.3, {}),
    ("network", "pfd_margin_db", "sat_eirp_dbw", 48, 66, {"f_ghz": 11}),
    ("vsat", "forward_margin_db", "site_eirp_dbw", 49, 35, {"site_kit": "Large"}),
    ("vsat", "return_margin_db", "site_r001_mmh", 30, 250, ONE_SITE),
    ("vsat", "hpa_headroom_db", "hub_hpa_w", 400, 10, {}),
    ("low-band", "margin_db", "sat_eirp_dbw", -5, -20, {}),
    ("low-band", less("spread_limit_pct", "spread_pct"), "spread_limit_pct", 0.1, 0.001, {}),
    ("ngso", "margin_db", "eirp_dbw", 3, -6, {}),
    ("site-study", "spare_db", "margin_db", 4, 1, {}),
    ("site-study", less("xpd_db", "xpd_needed_db"), "xpd_needed_db", 20, 50, {}),
    ("spacecraft", less("drift_deg_limit", "drift_deg_reached"), "drift_limit_deg", 1, 0.001, {}),
]  # fmt: skip


@pytest.mark.full
@pytest.mark.parametrize(("name", "figure", "key", "sound", "unsound", "others"), EDGES)
def test_the_verdict_turns_where_the_figure_crosses_zero(name, figure, key, sound, unsound, others):
    workbook = link(name, **others) if others else plain(name)

    def at(value, read):
        with changed(workbook, **typed(workbook, {key: float(value)})):
            return read(workbook) if callable(read) else first(workbook, read)

    step = (sound - unsound) * 1e-3
    edge = brentq(at, sound, unsound, args=(figure,), xtol=abs(step) / 10)
    assert at(edge + step, "verdict").startswith("PASS")
    assert at(edge - step, "verdict").startswith("FAIL")
