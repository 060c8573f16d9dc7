"""Links that once passed wrongly, and sound ones that drew false alarms.

The figures are from a separate budget in numpy, with the fades of ITU-Rpy. It leaves out Faraday rotation
above C band, which takes up to 0.03 dB here, so margins are held to 0.05 dB.
"""

import re
from functools import cache

import pytest

from satxl import InputError
from satxl.template import load_template
from satxl.template.inputs import check_inputs, example_values
from satxl.template.probes import design_cautions
from satxl.workbook.building import build

from support.full_run import quick_for
from support.links import first, link, link_inputs, typed
from support.templates import changed

plain = cache(link)

TWO = {"carrier_name": ["A", "B"], "up_f_ghz": [14.24, 14.26], "down_f_ghz": [11.44, 11.46]}
ALONE = {"transponder_mode": "Single carrier", "transponder_obo_db": None, "transponder_cim_db": None}
KA = {
    "sat_lon_deg": 9, "transponder_mhz": 250, "sfd_dbwm2": -72, "transponder_ibo_db": 7,
    "transponder_obo_db": 4, "transponder_cim_db": 21, "info_rate_mbps": 120, "modcod": "QPSK 3/4",
    "up_lat_deg": 40.42, "up_lon_deg": -3.7, "up_f_ghz": 29.05, "up_pol": "RHCP", "up_dish_m": 7.3,
    "up_pointing_deg": 0.02, "sat_gt_dbk": 19, "upc_mode": "Open loop", "upc_range_db": 10,
    "down_lat_deg": 45.76, "down_lon_deg": 4.84, "down_f_ghz": 19.25, "down_pol": "LHCP",
    "down_dish_m": 0.98, "sat_eirp_dbw": 62,
}  # fmt: skip
SAME_SKY = {
    "sfd_dbwm2": -80, "info_rate_mbps": 15, "modcod": "QPSK 3/4", "up_lat_deg": 40.85, "up_lon_deg": 14.27,
    "up_availability_pct": 99.95, "down_availability_pct": 99.95, "sat_eirp_dbw": 46,
}  # fmt: skip
C_BAND = {
    "sat_lon_deg": 134, "sfd_dbwm2": -86, "transponder_cim_db": 24, "modcod": "16APSK 5/6", "sat_gt_dbk": 1,
    "up_lat_deg": 35.68, "up_lon_deg": 139.69, "up_f_ghz": 5.945, "up_pol": "V", "up_dish_m": 9,
    "up_pointing_deg": 0.04, "down_lat_deg": 25.03, "down_lon_deg": 121.57, "down_f_ghz": 3.72,
    "down_pol": "H", "down_availability_pct": 99.9, "down_dish_m": 4.5, "sat_eirp_dbw": 40,
}  # fmt: skip
MISPOINTED = {
    "sfd_dbwm2": -89, "info_rate_mbps": 2, "modcod": "QPSK 1/2", "up_availability_pct": 99.5,
    "up_dish_m": 1.2, "up_pointing_deg": 0.4, "down_dish_m": 4.5, "off_axis_mask": "FCC 25.218 (2016)",
}  # fmt: skip
MIAMI = {
    "sat_lon_deg": -119, "sat_eirp_dbw": 54.8, "f_ghz": 12.45, "pol": "RHCP", "modcod": "8PSK 5/6",
    "c_over_i_db": 20, "lat_deg": 25.8, "lon_deg": -80.2, "target_pct": 99.95, "dish_m": 1.2,
    "up_lat_deg": 41.1, "up_lon_deg": -104.8, "up_pol": "LHCP",
}  # fmt: skip
SINGAPORE = {
    "sat_lon_deg": 91.5, "sat_eirp_dbw": 51, "lat_deg": 1.35, "lon_deg": 103.82, "up_lat_deg": 3.05,
    "up_lon_deg": 101.7, "up_f_ghz": 14.25, "up_availability_pct": 99.9,
}  # fmt: skip
KA_RETURN = {
    "target_pct": 99.9, "sat_eirp_dbw": 64, "f_ghz": 19.45, "pol": "RHCP", "modcod": "QPSK 1/2",
    "sat_gt_dbk": 10, "return_f_ghz": 29.25, "return_pol": "LHCP", "return_symbol_rate_msps": 2,
    "return_other_db": 14, "dish_m": 1.2, "hpa_w": None,
}  # fmt: skip
LAGOS = {"down_lat_deg": 6.5, "down_lon_deg": 3.4, "down_availability_pct": 99.5, "down_dish_m": 2.4}
BELOW_4_GHZ = {"up_f_ghz": 6.025, "up_dish_m": 7.3, "down_f_ghz": 3.8, "down_dish_m": 3.8, "sat_eirp_dbw": 40}
WEAK_RETURN = {"dish_m": 1.2, "return_other_db": 12}
LOADED_HPA = {
    "info_rate_mbps": 10,
    "modcod": "8PSK 3/4",
    "down_dish_m": 1.8,
    "hpa_obo_db": 1,
    "hpa_carriers": 4,
}
PERFECT_TUBE = {"transponder_ibo_db": 0, "transponder_obo_db": 1, "transponder_cim_db": 100}
APSK = {"modcod": "32APSK 32/45", "c_over_i_db": 22, "dish_m": 1}
ALONE_APSK = ALONE | {"transponder_ibo_db": 0, "info_rate_mbps": 100, "modcod": "32APSK 32/45"}
EQUATOR = {"min_el_deg": 20, "lat_deg": -2.9, "lon_deg": -40, "f_ghz": 0.401, "terminal_gain_dbi": 12}
UHF = {"info_rate_kbps": 9.6, "bandwidth_khz": 9.6, "sat_eirp_dbw": -20}


def near(value, tolerance=0.05):
    return value - tolerance, value + tolerance


def one_target(target_pct):
    hops = {"up_availability_pct": None, "down_availability_pct": None}
    return hops | {"end_to_end_availability_pct": target_pct}


def at_most(value):
    return -1000, value + 0.05


def trying(name, changes):
    """The plain link with these inputs. Only more carriers need a workbook of their own."""
    if any(isinstance(value, list) for value in changes.values()):
        return changed(link(name, **changes))
    return changed(plain(name), **typed(plain(name), changes))


# The template, its inputs, how the verdict starts and what it says, and the bounds of some results.
CASES = {
    "a return fade lowers the whole pipe": (
        "network", WEAK_RETURN, "FAIL", "1.59 dB",
        {"return_margin_db": near(-1.58), "largest_amplifier_w": near(4.8)},
    ),
    "unless power control holds it": (
        "network", WEAK_RETURN | {"uplink_control": "Power control"}, "PASS", "", {"headroom_db": near(0.13)},
    ),
    "saturated APSK": ("dth", APSK, "FAIL", "near saturation", {"margin_db": at_most(-0.88)}),
    "saturated APSK, predistorted": (
        "dth", APSK | {"predistortion": "Dynamic"}, "FAIL", "short", {"margin_db": at_most(-0.88)},
    ),
    "saturated APSK alone in a transponder": (
        "geo-link", ALONE_APSK | {"up_dish_m": 9, "up_pointing_deg": 0.03, "down_dish_m": 1.5}, "FAIL",
        "near saturation", {"margin_db": at_most(-0.19)},
    ),
    "saturated APSK to a network": (
        "network", {"modcod": "16APSK 8/9", "ibo_db": 0}, "FAIL", "saturation", {},
    ),
    "saturated APSK from a low orbit": (
        "ngso", {"modcod": "16APSK 8/9", "eirp_dbw": 15, "ibo_db": 0}, "FAIL", "saturation", {},
    ),
    "a small dish hears the neighbours": (
        "dth", {"sat_eirp_dbw": 54, "modcod": "QPSK 2/3", "c_over_i_db": 17, "dish_m": 0.9}, "PASS", "",
        {"min_dish_m": near(0.46, 0.005)},
    ),
    "and is not cleared with the larger one's C/I": (
        "dth", {"sat_eirp_dbw": 56, "modcod": "QPSK 2/3", "c_over_i_db": 17, "dish_m": 0.24}, "NOT CLEARED",
        "a C/I of -0.6 dB", {},
    ),
    "rain XPD": ("dth", MIAMI | {"nonlinear_given_db": 0}, "FAIL", "short", {"margin_db": near(-0.52)}),
    "one sky": ("geo-link", SAME_SKY, "FAIL", "end to end", {"margin_db": near(-1.19)}),
    "one sky, with one target": (
        "geo-link", SAME_SKY | one_target(99.9), "FAIL", "for 99.9 % end to end",
        {"margin_db": near(-1.19), "availability_pct": (99, 99.9)},
    ),
    "a loaded HPA": ("geo-link", LOADED_HPA, "FAIL", "short", {"margin_db": at_most(-0.52)}),
    "a loaded, linearised HPA": (
        "geo-link", LOADED_HPA | {"hpa_type": "Linearised TWTA"}, "FAIL", "short",
        {"margin_db": at_most(-0.52)},
    ),
    "a shared HPA": ("geo-link", TWO | {"hpa_w": 25}, "FAIL", "taken to share", {"amplifier_w": near(42.1)}),
    "two HPAs": (
        "geo-link", TWO | {"hpa_w": 25, "hpa_name": ["East", "West"]}, "PASS", "",
        {"amplifier_w": near(21.1)},
    ),
    "a shared HPA that was allowed for": (
        "geo-link", TWO | {"hpa_w": 50, "hpa_carriers": 2}, "PASS", "", {"amplifier_w": near(42.1)},
    ),
    "scintillation at 5°": ("low-band", {"min_el_deg": 5}, "FAIL", "short", {"margin_db": at_most(-1.06)}),
    "Faraday rotation in C band": (
        "geo-link", C_BAND | {"hpa_cim_given_db": 30}, "FAIL", "short",
        # The separate budget has the two XPDs alone: not the power lost, nor their fall in an uplink fade.
        {"margin_db": at_most(-0.84), "down_rotation_deg": near(5.66, 0.01), "up_faraday_xpd_db": near(27.3)},
    ),
    "no BUC is large enough": ("network", KA_RETURN, "FAIL", "No BUC is large enough", {}),
    "no HPA is large enough": ("dth", {"up_dish_m": 1.8}, "FAIL", "No HPA on the market", {}),
    "a dish for both ways": (
        "network", {"sat_eirp_dbw": 52}, "PASS", "", {"largest_dish_m": near(1.1, 0.005)},
    ),
    "flux from a low orbit": ("ngso", {"eirp_dbw": 25}, "FAIL", "flux", {"pfd_margin_db": near(-4.47, 0.01)}),
    "flux of a broadcast": (
        "dth", {"sat_eirp_dbw": 81, "f_ghz": 11}, "FAIL", "flux", {"pfd_margin_db": near(-20)},
    ),
    "flux of carriers that together fill 18.6 to 18.8 GHz": (
        "geo-link",
        KA | TWO | {"up_f_ghz": [29, 29.102], "down_f_ghz": [18.649, 18.751], "sat_eirp_dbw": 73.5},
        "FAIL", "flux", {"pfd_margin_db": (-3, 0)},
    ),
    "flux where only some Regions limit it": (
        "dth", {"sat_eirp_dbw": 70, "f_ghz": 12.6}, "FAIL", "flux", {},
    ),
    "and where they do not": (
        "dth", {"sat_eirp_dbw": 70, "f_ghz": 12.6, "itu_region": "1, unlisted country"},
        "PASS", "no limit", {},
    ),
    "a mispointed beam": ("geo-link", MISPOINTED, "FAIL", "off-axis", {"off_axis_margin_db": near(-5.2)}),
    "one frequency": ("geo-link", {"carrier_name": ["A", "B"]}, "FAIL", "overlaps", {}),
    "one frequency, opposite polarisations": (
        "geo-link", {"carrier_name": ["A", "B"], "up_pol": ["H", "V"], "down_pol": ["V", "H"]},
        "PASS", "", {},
    ),
    "outside the transponder": (
        "geo-link", TWO | {"up_f_ghz": [14.05, 14.45], "down_f_ghz": [11.25, 11.65]},
        "FAIL", "span 412", {},
    ),
    "no rain in the tropics": ("dth", SINGAPORE | {"r001_mmh": 0}, "NOT CLEARED", "map has 100", {}),
    "metres for km": ("dth", SINGAPORE | {"alt_km": 15}, "NOT CLEARED", "give 0.015", {}),
    "that site as it is": ("dth", SINGAPORE, "FAIL", "short", {"margin_db": near(-5.02)}),
    "the equator as a middle latitude": ("low-band", EQUATOR | UHF, "NOT CLEARED", "magnetic latitude", {}),
    "cm for m": ("ngso", {"dish_m": 60}, "NOT CLEARED", "centimetres", {}),
    "cm for m, with the pointing loss given": (
        "geo-link", {"down_dish_m": 60, "down_pointing_given_db": 0.3}, "NOT CLEARED", "centimetres", {},
    ),
    "dBm for dBW": ("dth", {"sat_eirp_dbw": 82}, "NOT CLEARED", "dBm", {}),
    "a hop misses its own target": (
        "geo-link", KA | {"up_availability_pct": 99.5, "down_availability_pct": 99.95}, "FAIL",
        "its downlink's own target of 99.95 %", {"margin_db": near(-1.31)},
    ),
    "which one target for both would meet": (
        "geo-link", KA | one_target(99.45), "PASS", "", {"availability_pct": (99.45, 99.904)},
    ),
    "a fade given too small": (
        "geo-link",
        KA | {"up_availability_pct": 99.97, "down_availability_pct": 99.99, "down_fade_given_db": 3},
        "NOT CLEARED", "With the fades of ITU-R", {},
    ),
    "the same in a broadcast": (
        "dth", {"target_pct": 99.999, "fade_given_db": 1}, "NOT CLEARED", "ITU-R", {},
    ),
    "an output back-off that one carrier ignores": (
        "geo-link", {"transponder_mode": "Single carrier", "transponder_ibo_db": 1},
        "NOT CLEARED", "3.5 dB given", {},
    ),
    "neighbours that rule out the C/I": ("dth", {"adjacent_spacing_deg": 2}, "NOT CLEARED", "3.7 dB", {}),
    "the same in a network": (
        "network", {"adjacent_spacing_deg": 1, "adjacent_excess_db": 15}, "NOT CLEARED", "other_db is", {},
    ),
    "the same beside a C/I that is given": (
        "geo-link", {"adjacent_spacing_deg": 1, "down_asi_given_db": 25}, "NOT CLEARED", "1° away", {},
    ),
    "a perfect tube, with a token allowance": (
        "geo-link", PERFECT_TUBE | {"flat_allowance_db": 0.01}, "NOT CLEARED", "ideal limiter", {},
    ),
    "ALC for one carrier among many": ("geo-link", {"alc_range_db": 10}, "NOT CLEARED", "total power", {}),
    "ALC for one site": ("network", {"uplink_control": "ALC"}, "NOT CLEARED", "total power", {}),
    "a carrier wider than its transponder": (
        "geo-link", ALONE | {"info_rate_mbps": 70, "spacing": 1, "rolloff": 0.35}, "FAIL", "do not fit", {},
    ),
    "DVB-S as it is flown in 36 MHz": (
        "geo-link", ALONE | {"info_rate_mbps": 54.4, "rolloff": 0.35, "up_dish_m": 9, "up_pointing_deg": 0},
        "PASS", "", {},
    ),
    "one target, which the uplink's figure is not": (
        "dth", {"target_pct": None, "end_to_end_availability_pct": 99.5, "uplink_control": "None"}, "PASS",
        "is no target", {"end_to_end_pct": (99.5, 100)},
    ),
    "like carriers": ("geo-link", {"carrier_count": 2}, "PASS", "separate HPAs", {}),
    "densities of no neighbours": (
        "geo-link", {"adjacent_count": 0, "adjacent_down_dbwhz": -20}, "PASS", "Not used: the densities", {},
    ),
    "losses that the given ones leave out": (
        "dth", {"losses_given_db": 0, "other_loss_db": 6}, "NOT CLEARED", "that they replace", {},
    ),
    "minutes for the long term": ("ngso", {"long_term_days": 0.5}, "NOT CLEARED", "too few passes", {}),
    "megawatts up to a low orbit": (
        "ngso", {"direction": "Uplink", "sat_gt_dbk": 0, "eirp_dbw": 110}, "FAIL", "No HPA", {},
    ),
    "a cold sky at VHF": (
        "low-band", UHF | {"f_ghz": 0.137, "terminal_gain_dbi": 12, "antenna_k": 10, "availability_pct": 99},
        "NOT CLEARED", "galaxy's 557 K", {},
    ),
}  # fmt: skip

IMPOSSIBLE = [
    ("geo-link", {"info_rate_mbps": 40, "bits_given": 4, "ebn0_given_db": 1}, "Shannon.* 5.74 dB"),
    ("low-band", {"info_rate_kbps": 4000, "required_ebn0_db": 1}, "Shannon.* 5.74 dB"),
    ("geo-link", {"down_dish_m": 0.75, "gt_given_dbk": 30}, "system noise of 5.3 K"),
    ("dth", {"gt_given_dbk": 30}, "which no receiver has"),
    ("geo-link", {"down_dish_m": 0.75, "down_gain_given_dbi": 47.2}, "more than the 39.1 dBi"),
    ("geo-link", {"up_gain_given_dbi": 57}, "up_gain_given_dbi, is more than"),
    ("geo-link", {"transponder_ibo_db": 0, "transponder_obo_db": 0}, "even an ideal limiter"),
    ("dth", {"fspl_given_db": 196}, "of free space"),
    ("geo-link", {"down_availability_pct": None}, "has no target"),
    ("dth", {"target_pct": None}, "no target"),
]

# Each with its margin, where the separate budget gives one.
SOUND = [
    ("geo-link", KA | {"up_f_ghz": 29.75, "down_f_ghz": 19.95, "down_availability_pct": 99.7}, 2.41),
    ("geo-link", {"down_f_ghz": 11.95}, None),
    ("geo-link", LAGOS, 3.5),
    ("geo-link", BELOW_4_GHZ | {"vertical_tecu": 0.1}, 4.04),
    ("dth", {"lat_deg": 6.5, "lon_deg": 3.4, "target_pct": 99, "dish_m": 1.2}, None),
    ("dth", {"lat_deg": 24, "lon_deg": 27, "r001_mmh": 0}, None),  # the Sahara
    ("dth", {"lat_deg": 47.42, "lon_deg": 10.99, "alt_km": 2.96}, None),  # the Zugspitze
    ("dth", {"lat_deg": 28.3, "lon_deg": -16.5, "alt_km": 2.39}, None),  # Izaña, on Tenerife
    ("network", {"lat_deg": -16.5, "lon_deg": -68.17, "alt_km": 4.1}, None),  # El Alto
    ("ngso", {"lat_deg": 19.82, "lon_deg": -155.47, "alt_km": 4.2}, None),  # Mauna Kea
    ("ngso", {"eirp_dbw": 15, "f_ghz": 2.25, "min_el_deg": 20, "symbol_rate_msps": 30}, None),
    ("low-band", {"availability_pct": 99.99}, None),
]  # fmt: skip


@pytest.mark.parametrize("case", CASES)
@pytest.mark.sampled
def test_the_verdict_and_its_figures(case):
    name, changes, start, words, bounds = CASES[case]
    with trying(name, changes) as workbook:
        verdict = workbook.value("verdict")
        assert verdict.startswith(start)
        assert words in verdict
        for result, (low, high) in bounds.items():
            assert low <= first(workbook, result) <= high, result


@pytest.mark.parametrize(("name", "changes", "words"), IMPOSSIBLE)
@pytest.mark.sampled
def test_the_workbook_itself_refuses_what_cannot_be(name, changes, words):
    with trying(name, changes) as workbook:
        assert re.match(f"FAIL: .*{words}", workbook.value("verdict"))
        assert workbook.value("input_problem")


def test_and_build_then_writes_none():
    name, changes, words = IMPOSSIBLE[1]
    with pytest.raises(InputError, match=words):
        build(link_inputs(name, **changes))


@pytest.mark.parametrize(("name", "changes", "margin_db"), SOUND)
@pytest.mark.sampled
def test_a_sound_link_passes_with_no_caution(name, changes, margin_db):
    with trying(name, changes) as workbook:
        assert workbook.value("verdict").startswith("PASS")
        assert design_cautions(workbook, workbook.report()) == []
        assert margin_db is None or first(workbook, "margin_db") == pytest.approx(margin_db, abs=0.05)


@pytest.mark.parametrize("case", [case for case, entry in CASES.items() if entry[2] == "NOT CLEARED"])
@pytest.mark.sampled
def test_a_doubt_is_cleared_by_the_name_that_it_asks_for_and_by_no_other(case):
    with trying(*CASES[case][:2]) as workbook:
        (key,) = re.findall(r"add (\w+) to confirmed_inputs", workbook.value("verdict"))
        with changed(workbook, confirmed_inputs=f"up_{key}, yes"):
            assert workbook.value("verdict").startswith("NOT CLEARED")
        with changed(workbook, confirmed_inputs=f"other,{key}"):
            assert re.match(f"PASS.*Confirmed as given: other, {key}", workbook.value("verdict"))


def test_a_wider_noise_bandwidth_only_restates_the_ratios():
    with trying("geo-link", LOADED_HPA) as workbook:
        margins_db = [first(workbook, f"{case}_margin_db") for case in ("up", "down", "joint")]
        with changed(workbook, noise_bw_factor_1=2):
            wider_db = [first(workbook, f"{case}_margin_db") for case in ("up", "down", "joint")]
    assert wider_db == pytest.approx(margins_db, abs=1e-3)


def test_a_pass_with_a_given_fade_shows_no_availability_below_its_target():
    with trying(
        "geo-link", CASES["a fade given too small"][1] | {"confirmed_inputs": "given_fades"}
    ) as workbook:
        assert first(workbook, "availability_pct") == "Fades are given"


@pytest.mark.parametrize("count", quick_for([8], [1, 4, 8]))
def test_a_new_workbook_passes_with_any_number_of_carriers(count):
    template = load_template("geo-link")
    built = build(check_inputs(template, example_values(template, count)))
    assert (built.workbook.value("verdict")[:4], built.cautions()) == ("PASS", [])
