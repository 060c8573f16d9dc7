import json
import math

import pytest

import satxl
from satxl.template import load_template
from satxl.template.inputs import check_inputs, example_values
from satxl.template.tables.footprints import FOOTPRINT_INPUTS
from satxl.workbook.building import build

from support.reference import reference_path
from support.templates import OF_THE_PAGES, built_example, changed, error_cells

UP, DOWN = 1, -1
CLEAR, UP_FADE, DOWN_FADE = "clear_margin_db_1", "up_margin_db_1", "down_margin_db_1"


@pytest.fixture(scope="module")
def workbook():
    return built_example("geo-link").workbook


# For each input: a new value for the forward carrier, a result, and which way physics says it goes.
MOVES = {
    "sat_lon_deg": (50, "down_el_deg_1", DOWN),
    "payload": ("Regenerative", CLEAR, UP),
    "transponder_mode": ("Single carrier", "lease_mhz_1", UP),
    "transponder_mhz": (72, CLEAR, DOWN),
    "sfd_dbwm2": (-80, "amplifier_w_1", UP),
    "sfd_ref_gt_dbk": (2, "amplifier_w_1", UP),
    "pad_db": (3, "up_cn_db_1_clear", UP),
    "transponder_ibo_db": (8, "amplifier_w_1", DOWN),
    "transponder_obo_db": (5, "down_cn_db_1_clear", DOWN),
    "transponder_cim_db": (15, CLEAR, DOWN),
    "alc_range_db": (5, "up_margin_db_2", UP),
    "end_to_end_availability_pct": (99.99, "margin_db_1", DOWN),
    "nonlinear_given_db": (3, CLEAR, DOWN),
    "hpa_cim_given_db": (15, UP_FADE, DOWN),
    "cross_polar": ("No", DOWN_FADE, UP),
    "vertical_tecu": (300, CLEAR, DOWN),
    "field_ut": (20, CLEAR, UP),
    "sat_xpd_db": (20, CLEAR, DOWN),
    "carrier_count": (2, "total_lease_mhz", UP),
    "info_rate_mbps": (25, "lease_mhz_1", UP),
    "overhead_pct": (5, "lease_mhz_1", UP),
    "modcod": ("16APSK 3/4", CLEAR, DOWN),
    "rolloff": (0.35, "up_aci_db_1_clear", DOWN),
    "spacing": (1.4, "lease_mhz_1", UP),
    "step_mhz": (5, "lease_mhz_1", UP),
    "noise_bw_factor": (1.2, "cn_db_1_clear", DOWN),
    "modem_loss_db": (2, CLEAR, DOWN),
    "system_margin_db": (2, "availability_pct_1", DOWN),
    "carrier_ibo_db": (8, "power_pct_1", UP),
    "up_lat_deg": (60, "up_fspl_db_1", UP),
    "up_lon_deg": (-20, "up_fspl_db_1", UP),
    "up_alt_km": (2, UP_FADE, UP),
    "up_r001_mmh": (80, UP_FADE, DOWN),
    "up_f_ghz": (14.5, "up_fade_db_1", UP),
    "up_pol": ("V", "up_fade_db_1", DOWN),
    "up_availability_pct": (99.995, UP_FADE, DOWN),
    "up_dish_m": (9, "amplifier_w_1", DOWN),
    "up_efficiency": (0.5, "amplifier_w_1", UP),
    "up_pointing_deg": (0.08, "amplifier_w_1", UP),
    "up_antenna_xpd_db": (20, CLEAR, DOWN),
    "up_feed_loss_db": (2, "amplifier_w_1", UP),
    "up_other_loss_db": (1, "amplifier_w_1", UP),
    "sat_gt_dbk": (8, "amplifier_w_1", DOWN),
    "hpa_w": (20, "hpa_headroom_db_1", DOWN),
    "hpa_obo_db": (6, "amplifier_w_1", UP),
    "hpa_carriers": (2, "amplifier_w_1", UP),
    "hpa_cim_db": (20, CLEAR, DOWN),
    "upc_mode": ("None", UP_FADE, DOWN),
    "upc_range_db": (2, UP_FADE, DOWN),
    "upc_error_db": (1.5, UP_FADE, DOWN),
    "upc_error_pct": (30, UP_FADE, DOWN),
    "down_lat_deg": (55, "down_fspl_db_1", UP),
    "down_lon_deg": (45, "down_fspl_db_1", UP),
    "down_alt_km": (2, DOWN_FADE, UP),
    "down_r001_mmh": (80, DOWN_FADE, DOWN),
    "down_f_ghz": (11.69, "down_fade_db_1", UP),
    "down_pol": ("RHCP", "down_xpd_db_1", DOWN),
    "down_availability_pct": (99.95, DOWN_FADE, DOWN),
    "down_dish_m": (1.8, "availability_pct_1", UP),
    "down_efficiency": (0.5, CLEAR, DOWN),
    "down_pointing_deg": (0.4, CLEAR, DOWN),
    "down_antenna_xpd_db": (20, CLEAR, DOWN),
    "down_feed_loss_db": (1, "gt_dbk_1", DOWN),
    "down_other_loss_db": (1, CLEAR, DOWN),
    "sat_eirp_dbw": (52, "pfd_margin_db_1", DOWN),
    "lnb_nf_db": (1.5, CLEAR, DOWN),
    "ground_noise_k": (60, CLEAR, DOWN),
    "adjacent_count": (0, CLEAR, UP),
    "adjacent_spacing_deg": (2, CLEAR, DOWN),
    "adjacent_dish_m": (1.2, "up_asi_db_1_clear", DOWN),
    "adjacent_up_dbwhz": (-45, "up_asi_db_1_clear", DOWN),
    "adjacent_down_dbwhz": (-22, "down_asi_db_1_clear", DOWN),
    "regrowth_db": (20, CLEAR, DOWN),
    "sidelobes": ("S.580", "off_axis_margin_db_1", UP),
    "off_axis_mask": ("FCC 25.218 (2016)", "off_axis_margin_db_1", DOWN),
    "bits_given": (1, "lease_mhz_1", UP),
    "ebn0_given_db": (8, CLEAR, DOWN),
    "up_gain_given_dbi": (50, "amplifier_w_1", UP),
    "up_fspl_given_db": (210, "amplifier_w_1", UP),
    "up_pointing_given_db": (1, "amplifier_w_1", UP),
    "up_gas_given_db": (1, "amplifier_w_1", UP),
    "up_fade_given_db": (12, UP_FADE, DOWN),
    "up_xpd_given_db": (15, UP_FADE, DOWN),
    "down_gain_given_dbi": (45, CLEAR, UP),
    "down_fspl_given_db": (210, CLEAR, DOWN),
    "down_pointing_given_db": (1, CLEAR, DOWN),
    "down_gas_given_db": (1, CLEAR, DOWN),
    "down_fade_given_db": (5, DOWN_FADE, DOWN),
    "down_xpd_given_db": (15, DOWN_FADE, DOWN),
    **{
        f"{side}_{term}_given_db": (15, CLEAR, DOWN)
        for side in ("up", "down")
        for term in ("aci", "asi", "xpi")
    },
    "tsys_given_k": (300, CLEAR, DOWN),
    "gt_given_dbk": (25, CLEAR, UP),
    "noise_rise_given_db": (0, DOWN_FADE, UP),
    "flat_allowance_db": (1, CLEAR, DOWN),
    "fade_allowance_db": (1, DOWN_FADE, DOWN),
}
TESTED_BELOW = {"edition", "pfd_mask"}
OF_THE_VERDICT = {"confirmed_inputs", "itu_region", "hpa_name", "hpa_type", "predistortion"}  # test_verdicts
OWN_TRANSPONDER = {"own_transponder_mhz", "own_sfd_dbwm2", "own_ibo_db", "own_alc_range_db"}  # tested below
GATEWAYS = {  # test_vsat_template
    f"{side}_{name}"
    for side in ("up", "down")
    for name in ("second_lat_deg", "second_lon_deg", "gateway_count", "spare_count")
}
SOLVES = {  # test_geo_link_solves
    *("target_margin_db", "up_power_given_w", "up_eirp_given_dbw", "hpa_rating", "hpa_rating_gap_db"),
    "hpa_sizes",
    *("cnc_partner", "cnc_cancellation_db", "cnc_max_ratio_db", "cnc_margin_given_db"),
    *("sat_inclination_deg", "drift_allowed_db", "up_tracking", "down_tracking"),
    *("modem_name", "modem_bits", "modem_esn0_db", "modem_ebn0_db"),
}
SUN_OUTAGE = {"sun_year", "sun_given_k", "sun_beam_efficiency"}  # they leave the budget alone
FOOTPRINTS = {*FOOTPRINT_INPUTS, "footprint_reading"}  # in test_footprint_templates.py
WORDS = OF_THE_PAGES | {
    "project",
    "customer",
    "author",
    "approver",
    "revision",
    "satellite_name",
    "carrier_name",
    "up_site",
    "down_site",
}


def test_no_input_is_left_out_of_the_table():
    assert (
        set(load_template("geo-link").inputs)
        == set(MOVES)
        | TESTED_BELOW
        | OF_THE_VERDICT
        | OWN_TRANSPONDER
        | GATEWAYS
        | SOLVES
        | SUN_OUTAGE
        | FOOTPRINTS
        | WORDS
    )


@pytest.mark.parametrize("name", MOVES)
@pytest.mark.sampled
def test_an_input_moves_its_result_the_right_way(workbook, name):
    value, result, direction = MOVES[name]
    each = bool(load_template("geo-link").inputs[name].per)
    before, other_before = workbook.value(result), workbook.value("margin_db_2")
    with changed(workbook, **{f"{name}_1" if each else name: value}):
        assert direction * (workbook.value(result) - before) > 1e-4
        assert not each or workbook.value("margin_db_2") == other_before


def test_the_headline_cells_call_the_functions_and_nothing_else(workbook):
    formulas = workbook.formulas()
    for name, function in (
        ("up_rain_db", "RAIN_ATTEN"),
        ("down_range_km", "SLANT_RANGE"),
        ("down_rain_xpd_db", "XPD"),
    ):
        assert formulas[workbook.cells(name)[0]].startswith(f"={function}(")


def test_the_edition_reaches_the_fade_and_every_sheet(workbook, p618_14):
    with changed(workbook, edition="P.618-14"):
        path = (workbook.value(f"down_{part}_1") for part in ("lat_deg", "lon_deg", "f_ghz", "el_deg"))
        expected = satxl.total_atten(
            *path, 0.2, 1.2, pol=workbook.value("down_tilt_deg_1"), edition="P.618-14"
        )
        assert workbook.value("down_atten_db_1") == pytest.approx(expected, rel=1e-9)
        assert workbook.value("Budget!A2").endswith("P.618-14")


@pytest.mark.parametrize("side", ["up", "down"])
@pytest.mark.parametrize(
    "design",
    [
        {},
        {"payload": "Regenerative", "system_margin_db": 3},
        {
            "transponder_mode": "Single carrier",
            "transponder_ibo_db": 0,
            "system_margin_db": 6,
            "upc_mode": "None",
        },
        {
            "flat_allowance_db": 1,
            "fade_allowance_db": 0.5,
            "gt_given_dbk": 22,
            "down_gas_given_db": 0.3,
            "up_gas_given_db": 0.5,
            "down_pol": "C",
            "up_pol": "C",
        },
    ],
    ids=["bent pipe", "regenerative", "saturated", "given figures"],
)
@pytest.mark.sampled
def test_the_availability_reached_gives_zero_margin_when_typed_back(design, side):
    workbook = built_example("geo-link", **design).workbook
    assert workbook.value(f"{side}_search_ended_1") == "Zero margin"
    workbook.set(f"{side}_availability_pct_1", workbook.value(f"{side}_reached_pct_1"))
    assert 0 <= workbook.value(f"{side}_margin_db_1") < 0.002


def test_the_downlink_fade_is_that_of_the_link_functions(workbook):
    path = [
        workbook.value(f"down_{part}_1")
        for part in ("lat_deg", "lon_deg", "f_ghz", "el_deg", "p_pct", "dish_m")
    ]
    expected = satxl.cn_degradation(*path, workbook.value("tsys_k_1"), pol=workbook.value("down_tilt_deg_1"))
    fall = workbook.value("down_cn_db_1_clear") - workbook.value("down_cn_db_1_down")
    assert fall == pytest.approx(expected, rel=1e-9)


def test_a_saturated_tube_passes_on_less_than_the_whole_uplink_fade(workbook):
    with changed(workbook, transponder_mode="Single carrier", transponder_ibo_db=0, upc_mode_1="None"):
        assert 0 < workbook.value("down_drop_db_1_up") < workbook.value("up_drop_db_1_up") / 2
        assert workbook.value("down_eirp_dbw_1") == pytest.approx(workbook.value("sat_eirp_dbw_1"))


def test_a_regenerative_payload_passes_on_none_of_it(workbook):
    with changed(workbook, payload="Regenerative"):
        assert workbook.value("down_cni_db_2_up") == workbook.value("down_cni_db_2_clear")


@pytest.mark.parametrize("side", ["up", "down"])
def test_a_given_gas_loss_takes_nothing_from_the_fade(workbook, side):
    fade, margin = workbook.value(f"{side}_fade_db_1"), workbook.value(f"{side}_margin_db_1")
    with changed(workbook, **{f"{side}_gas_given_db_1": 1}):
        assert workbook.value(f"{side}_fade_db_1") == fade
        assert workbook.value(f"{side}_margin_db_1") <= margin + 1e-9


def test_our_own_uplink_losses_do_not_make_the_neighbours_louder(workbook):
    """The flux at the satellite is fixed, so the station makes its losses up."""
    before = workbook.value("up_asi_db_1_clear")
    with changed(workbook, up_other_loss_db_1=3, up_pointing_given_db_1=1, up_efficiency_1=0.4):
        assert workbook.value("up_asi_db_1_clear") == pytest.approx(before)


@pytest.mark.parametrize("cell", ["up_xpi_db_2_clear", "down_xpi_db_2_clear", "down_xpi_db_2_down"])
def test_a_weak_carrier_loses_to_the_opposite_polarisation_db_for_db(workbook, cell):
    before = workbook.value(cell)
    with changed(workbook, carrier_ibo_db_2=workbook.value("carrier_ibo_db_2") + 10):
        assert workbook.value(cell) == pytest.approx(before - 10)


def test_the_convention_for_noise_bandwidth_leaves_the_margin_alone(workbook):
    with changed(workbook, hpa_cim_db_1=100):  # the user states this one in the noise bandwidth
        before = [workbook.value(name) for name in (CLEAR, DOWN_FADE)]
        with changed(workbook, noise_bw_factor_1=1.2):
            assert [workbook.value(name) for name in (CLEAR, DOWN_FADE)] == pytest.approx(before, abs=1e-5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"up_lat_deg_1": 40.85, "up_lon_deg_1": -5, "down_lon_deg_1": 355}, "share their weather"),
        ({"bits_given_1": 3, "ebn0_given_db_2": 3}, "without an Eb/N0"),
    ],
)
def test_a_doubtful_design_draws_a_caution(workbook, changes, words):
    assert words not in workbook.value("cautions")
    with changed(workbook, **changes):
        assert words in workbook.value("cautions")


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("down_fade_given_db_1", "5 dB", "holds text"),
        ("transponder_obo_db", "6,5", "holds text"),
        ("upc_mode_2", "Off", "holds text"),
        ("transponder_mode", "Single", "holds text"),
        ("modem_loss_db_1", -1, "outside its limits"),
        ("carrier_count_2", 0, "outside its limits"),
        ("carrier_ibo_db_1", -25, "outside its limits"),
        ("spacing_1", 0.9, "outside its limits"),
        ("down_efficiency_2", 65, "outside its limits"),
    ],
)
def test_a_bad_value_pasted_into_an_input_withholds_the_verdict(workbook, name, value, words):
    with changed(workbook, **{name: value}):
        assert workbook.value("verdict").startswith("INVALID")
        assert words in workbook.value("verdict")


def test_a_value_at_its_limit_or_in_another_letter_case_is_accepted(workbook):
    with changed(workbook, modem_loss_db_1=0, down_efficiency_1=1, payload="bent-pipe", hpa_w_1=""):
        assert workbook.value("verdict").startswith("PASS")


def test_the_db_add_up_in_the_chart(workbook):
    spent = sum(
        workbook.value(f"spent_{part}_db_1")
        for part in ("other_hop", "interference", "fade", "modem", "reserve", "margin")
    )
    best_hop = max(workbook.value("up_cn_db_1_clear"), workbook.value("down_cn_db_1_clear"))
    assert spent == pytest.approx(best_hop - workbook.value("ideal_cn_db_1"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"down_dish_m_1": 0.3}, "FAIL: Forward does not close"),
        ({"carrier_count_2": 40}, "FAIL: The carriers do not fit"),
        ({"carrier_ibo_db_1": 0}, "The carriers do not fit"),
        ({"info_rate_mbps_1": 200}, "The carriers do not fit"),
        ({"hpa_w_2": 1}, "FAIL: An HPA or BUC is too small"),
        ({"up_dish_m_2": 0.3, "hpa_w_2": None}, "exceeds the off-axis mask"),
        ({"sat_eirp_dbw_1": 70}, "exceeds the flux limit"),
        ({"pfd_mask": "Not checked", "hpa_w_1": None}, "Not checked: HPA rating, flux density."),
        (
            {"up_f_ghz_1": 55, "down_f_ghz_1": 50, "up_r001_mmh_1": 200, "down_r001_mmh_1": 200}
            | {
                "up_availability_pct_1": 99.999,
                "down_availability_pct_1": 99.999,
                "transponder_mode": "Single carrier",
            },
            "does not close",
        ),
    ],
)
def test_a_link_that_fails_says_so_in_words_with_no_error_cell(workbook, changes, words):
    with changed(workbook, **changes):
        assert error_cells(workbook) == []
        assert words in workbook.value("verdict")


def test_the_ends_of_the_search_are_said_in_words(workbook):
    with changed(workbook, system_margin_db_1=0.5 + workbook.value(CLEAR) - 0.01):
        assert workbook.value("availability_pct_1") == "below 95"
    with changed(workbook, system_margin_db_1=20):
        assert workbook.value("availability_pct_1") == "Does not close"
    with changed(workbook, down_r001_mmh_1=0):
        assert workbook.value("down_search_ended_1") == "Upper limit"
        assert "99.999" in workbook.value("cautions")


def test_a_carrier_wider_than_its_allocation_draws_a_caution(workbook):
    assert "wider" not in workbook.value("cautions")
    with changed(workbook, rolloff_1=0.35):
        assert "wider than its allocation" in workbook.value("cautions")


def test_a_model_outside_its_range_is_shown(workbook):
    with changed(workbook, down_lat_deg_1=78):
        assert "Forward, downlink: Scintillation by P.618 is stated from 5° up" in workbook.value("cautions")


def test_a_site_that_cannot_see_the_satellite_is_named(workbook):
    with pytest.raises(satxl.InputError, match="below the horizon at Naples"):
        built_example("geo-link", down_lon_deg=[140, 8.68])
    with changed(workbook, up_lon_deg_2=140):
        assert "below the horizon at Naples" in workbook.value("verdict")


@pytest.mark.parametrize("count", [1, 8])
@pytest.mark.sampled
def test_it_takes_one_carrier_or_many(count):
    template = load_template("geo-link")
    workbook = build(check_inputs(template, example_values(template, count)), with_report=False).workbook
    shares = [workbook.value(f"bandwidth_pct_{place}") for place in range(1, count + 1)]
    assert workbook.value("total_bandwidth_pct") == pytest.approx(sum(shares))


def test_apmts_three_carrier_budget():
    """Wu Boyang, Link Budget Estimate (APMT): its interference is a flat allowance, and its fade is given."""
    path = reference_path("link", "budgets", "01_apmt_ku_three_carriers.json")
    cases = json.loads(path.read_text(encoding="utf-8"))["cases"]

    def each(key, convert=float):
        return [convert(case["inputs"][key]) for case in cases]

    common = cases[0]["inputs"]
    given = {
        key: common[key] for key in ("sat_lon_deg", "transponder_ibo_db", "transponder_obo_db", "sat_gt_dbk")
    }
    given |= {
        "sfd_dbwm2": common["sfd_dbw_m2"],
        "sfd_ref_gt_dbk": common["sat_gt_dbk"],
        "sat_eirp_dbw": common["sat_eirp_saturated_dbw"],
        "transponder_mhz": common["transponder_bw_khz"] / 1000,
        "carrier_name": [case["name"] for case in cases],
        "carrier_count": each("carriers"),
        "carrier_ibo_db": each("carrier_ibo_db"),
        "info_rate_mbps": each("info_rate_kbps", lambda rate: rate / 1000),
        "hpa_name": [case["name"] for case in cases],
        "modcod": "QPSK 1/2",
        "off_axis_mask": "Not checked",
        "bits_given": [
            bits * rate for bits, rate in zip(each("bits_per_symbol"), each("fec_rate"), strict=True)
        ],
        "ebn0_given_db": each("required_ebn0_db"),
        "noise_bw_factor": each("noise_bw_factor"),
        "rolloff": each("occupied_bw_factor", lambda factor: factor - 1),
        "spacing": each("occupied_bw_factor"),
        "step_mhz": [0.1, 0.1, 1],
        "hpa_w": each("hpa_max_dbw", lambda dbw: 10 ** (dbw / 10)),
        "up_feed_loss_db": each("feed_loss_db"),
        "tsys_given_k": each("rx_tsys_dbk", lambda dbk: 10 ** (dbk / 10)),
        "down_fade_given_db": each("down_rain_db"),
        "flat_allowance_db": each("interference_allowance_db"),
        "fade_allowance_db": each("rain_noise_allowance_db"),
        **dict.fromkeys(
            ("modem_loss_db", "system_margin_db", "hpa_obo_db", "noise_rise_given_db", "up_fade_given_db"), 0
        ),
        **dict.fromkeys(("transponder_cim_db", "hpa_cim_db"), 100),
    }
    for side, end in (("up", "tx"), ("down", "rx")):
        station = {
            "site": "Site",
            "lat_deg": each("site_lat_deg"),
            "lon_deg": each("site_lon_deg"),
            "alt_km": 0,
            "f_ghz": each(f"{side}_freq_ghz"),
            "pol": "H",
            "availability_pct": 99.9,
            "dish_m": each(f"{end}_dish_m"),
            "pointing_given_db": each(f"{side}_pointing_loss_db"),
            "gas_given_db": 0,
            **{f"{term}_given_db": 100 for term in ("aci", "asi", "xpi", "xpd")},
        }
        given |= {f"{side}_{key}": value for key, value in station.items()}
    workbook = build(check_inputs(load_template("geo-link"), given)).workbook

    cells = {
        "azimuth_deg": "up_az_deg_{}",
        "elevation_deg": "up_el_deg_{}",
        "range_km": "up_range_km_{}",
        "symbol_rate_ksps": "symbol_rate_msps_{}",
        "noise_bw_khz": "noise_bw_mhz_{}",
        "occupied_bw_khz": "occupied_mhz_{}",
        "tx_gain_dbi": "up_gain_dbi_{}",
        "rx_gain_dbi": "down_gain_dbi_{}",
        "rx_gt_dbk": "gt_dbk_{}",
        "fspl_up_db": "up_fspl_db_{}",
        "fspl_down_db": "down_fspl_db_{}",
        "carrier_pfd_dbw_m2": "flux_dbwm2_{}",
        "uplink_eirp_dbw": "up_eirp_dbw_{}",
        "feed_power_dbw": "feed_power_dbw_{}",
        "hpa_headroom_db": "hpa_headroom_db_{}",
        "ct_up_dbw_k": "up_cn_db_{}_clear",
        "carrier_eirp_down_dbw": "down_eirp_dbw_{}",
        "ct_down_dbw_k": "down_cn_db_{}_clear",
        "ct_total_dbw_k": "cn_db_{}_clear",
        "cn_total_db": "cn_db_{}_clear",
        "cni_clear_db": "cni_db_{}_clear",
        "cni_rain_db": "cni_db_{}_down",
        "required_cn_db": "required_cn_db_{}",
        "margin_clear_db": "clear_margin_db_{}",
        "margin_rain_db": "down_margin_db_{}",
        "power_share_pct": "power_pct_{}",
        "bandwidth_share_pct": "bandwidth_pct_{}",
    }
    for place, case in enumerate(cases, 1):
        for figure, expected in case["expected"].items():
            ours = workbook.value(cells[figure].format(place))
            if figure.endswith(("_ksps", "_khz")):
                ours *= 1000
            if figure.startswith("ct_"):
                ours += 10 * math.log10(1.380649e-23 * workbook.value(f"noise_bw_mhz_{place}") * 1e6)
            assert ours == pytest.approx(expected["published"], abs=expected["tolerance"]), (
                case["name"],
                figure,
            )


def test_a_carrier_in_a_second_transponder_is_as_in_single_carrier_operation():
    book = built_example("geo-link").workbook
    names = ("margin_db_1", "up_margin_db_1", "availability_pct_1", "amplifier_w_1", "lease_mhz_1")
    return_db = book.value("margin_db_2")
    alone = {"transponder_mhz": 27, "sfd_dbwm2": -88, "transponder_ibo_db": 1, "alc_range_db": 4}
    with changed(book, transponder_mode="Single carrier", **alone):
        expected = [book.value(name) for name in names]
    own = {"own_transponder_mhz_1": 27, "own_sfd_dbwm2_1": -88, "own_ibo_db_1": 1, "own_alc_range_db_1": 4}
    with changed(book, **own, up_f_ghz_2=14.45, down_f_ghz_2=11.65):
        assert [book.value(name) for name in names] == pytest.approx(expected)
        assert book.value("total_lease_mhz") == pytest.approx(27 + book.value("lease_mhz_2"))
        assert (book.value("plan_check"), book.value("transponder_check")) == ("Pass", "Pass")
    with changed(book, **own):
        assert book.value("margin_db_2") == pytest.approx(return_db)
    with changed(book, own_transponder_mhz_1=10):
        assert book.value("transponder_check") == "Fail"
    with changed(book, own_ibo_db_1=3):
        assert "give own_transponder_mhz" in book.value("verdict")
