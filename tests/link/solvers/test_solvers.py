import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

pytestmark = pytest.mark.filterwarnings("ignore::satxl.ValidityWarning")

MIAMI = (25.8, -80.2, 20, 45)
DOWNLINK = (54, 210, 30, 5, 200, 18)  # EIRP, loss, MHz, required, Tsys, the rest of the link
RANDOM = np.random.default_rng(3)
SITES = tuple(RANDOM.uniform(*span, 300) for span in ((-70, 70), (-180, 180), (4, 40), (8, 90)))
P_PCT = 10 ** RANDOM.uniform(-2, 1.6, 300)


@pytest.mark.parametrize("p_pct", [0.01, 0.5, 20])
def test_degradation_follows_the_stated_convention(p_pct):
    terms, clear_db = satxl.total_atten_terms(*MIAMI, p_pct, 1.2), satxl.gas_atten(*MIAMI, 50)
    assert satxl.cn_degradation(*MIAMI, p_pct, 1.2) == pytest.approx(terms.total_db - clear_db)
    skies_k = satxl.antenna_temp([clear_db, terms.gas_db + terms.cloud_db + terms.rain_db], 30)
    clear_k, faded_k = satxl.system_temp(skies_k, 120, 0.3)
    expected_db = terms.total_db - clear_db + satxl.to_db(faded_k / clear_k)
    assert satxl.cn_degradation(*MIAMI, p_pct, 1.2, clear_k) == pytest.approx(expected_db)


@pytest.mark.parametrize("tsys_k", [None, 150])
def test_availability_undoes_degradation(tsys_k):
    margin_db = satxl.cn_degradation(*SITES, P_PCT, 1.2, tsys_k)
    found_pct = satxl.availability(*SITES, margin_db, 1.2, tsys_k)
    assert 100 - found_pct == pytest.approx(P_PCT, rel=1e-6)
    for place in range(8):
        alone_pct = satxl.availability(*(each[place] for each in SITES), margin_db[place], 1.2, tsys_k)
        assert alone_pct == pytest.approx(found_pct[place], abs=1e-7)


def test_availability_rises_with_margin_and_falls_with_rain_noise():
    margins_db = np.geomspace(1, 40, 60)
    noisy_pct, quiet_pct = (satxl.availability(*MIAMI, margins_db, 1.2, tsys_k) for tsys_k in (150, None))
    assert (np.diff(noisy_pct) > 0).all()
    assert (noisy_pct < quiet_pct).all()


@pytest.mark.parametrize(
    ("margin_db", "given_pct", "words"), [(200, 99.999, "better than"), (-1, 0, "under 50")]
)
def test_availability_says_when_it_leaves_the_model(margin_db, given_pct, words):
    with pytest.warns(satxl.ValidityWarning, match=words):
        assert satxl.availability(*MIAMI, margin_db, 1.2, 150) == given_pct
    assert satxl.availability(*MIAMI, [margin_db, 5], 1.2, 150)[0] == given_pct


@given(st.floats(0, 30), st.floats(-2, 15), st.floats(0.01, 30))
def test_hop_margin_used_up_leaves_the_required_ratio(cn_db, required_db, spare_db):
    other_db = required_db + spare_db
    faded_db = cn_db - satxl.hop_margin(cn_db, required_db, other_db)
    assert satxl.combine_db(faded_db, other_db) == pytest.approx(required_db, abs=1e-9)


def test_hop_margin_when_the_rest_of_the_link_fails():
    with pytest.warns(satxl.ValidityWarning, match="fails without this hop"):
        assert satxl.hop_margin(40, 8, [8, 900]) == pytest.approx([-100, 32])


@pytest.mark.parametrize("error_deg", [0, 0.1])
def test_the_smallest_dish_typed_back_in_has_no_margin(error_deg):
    dish_m = satxl.min_dish(*SITES, P_PCT, *DOWNLINK, error_deg=error_deg)
    found = dish_m < 110
    assert found.sum() > 200
    margin_db, smaller_db = (
        satxl.dish_margin(*SITES, P_PCT, size_m, *DOWNLINK, error_deg=error_deg)
        for size_m in (dish_m, 0.99 * dish_m)
    )
    assert margin_db[found] == pytest.approx(0, abs=1e-8)
    assert (smaller_db < 0).all()


def test_the_smallest_dish_gives_the_availability_asked():
    eirp_dbw, loss_db, bw_mhz, required_db, tsys_k, other_db = DOWNLINK
    dish_m = satxl.min_dish(*MIAMI, 0.3, *DOWNLINK)
    cn_db = satxl.c_over_n(eirp_dbw, satxl.g_over_t(satxl.ant_gain(dish_m, 20), tsys_k), loss_db, bw_mhz)
    margin_db = satxl.hop_margin(cn_db, required_db, other_db)
    assert satxl.availability(*MIAMI, margin_db, dish_m, tsys_k) == pytest.approx(99.7, abs=1e-7)


def test_the_dish_solver_says_when_it_leaves_its_range():
    with pytest.warns(satxl.ValidityWarning, match="No antenna closes"):
        assert satxl.min_dish(*MIAMI, 0.3, *DOWNLINK[:-1], 4) == 110
    with pytest.warns(satxl.ValidityWarning, match="No antenna closes"):
        assert satxl.min_dish(*MIAMI, 0.01, *DOWNLINK, error_deg=1) == 110
    with pytest.warns(satxl.ValidityWarning, match="Even the smallest"):
        assert satxl.min_dish(*MIAMI, 0.3, 120, *DOWNLINK[1:]) == pytest.approx(2 * 0.299792458 / 20)


def test_both_hops():
    assert satxl.combine_availability(99, 98) == pytest.approx(97.02)
    assert satxl.combine_availability(99, 98, "Same") == 98
    with pytest.warns(satxl.ValidityWarning, match="not an outage"):
        satxl.combine_availability(0.1, 0.3)


@pytest.mark.parametrize("esn0_db", [0, 6, 13, 25])
def test_acm_throughput_is_the_mean_over_the_year(esn0_db):
    edges_pct = np.geomspace(0.001, 50, 4001)
    faded_db = esn0_db - satxl.cn_degradation(*MIAMI, np.sqrt(edges_pct[1:] * edges_pct[:-1]), 1.2, 150)
    bits = satxl.modcod_efficiency(satxl.best_modcod(satxl.combine_db(faded_db, 20), "DVB-S2X", 1), "On")
    expected_mbps = 30 * (bits @ np.diff(edges_pct) + 50 * bits[-1]) / 100
    found_mbps = satxl.acm_throughput(*MIAMI, esn0_db, 30, 1.2, 150, 20, "DVB-S2X", 1, "On")
    assert found_mbps == pytest.approx(expected_mbps, rel=1e-3)


def test_acm_throughput_broadcasts():
    found_mbps = satxl.acm_throughput(*MIAMI, [-10, 9], 30, 1.2, other_db=[[15], [30]])
    assert found_mbps[:, 0].tolist() == [0, 0]
    assert found_mbps[1, 1] == pytest.approx(satxl.acm_throughput(*MIAMI, 9, 30, 1.2, other_db=30))


@pytest.mark.usefixtures("p618_14")
def test_the_solvers_in_edition_p618_14():
    edition = {"edition": "P.618-14"}
    margin_db = satxl.cn_degradation(*SITES, P_PCT, 1.2, 150, **edition)
    assert 100 - satxl.availability(*SITES, margin_db, 1.2, 150, **edition) == pytest.approx(P_PCT, rel=1e-6)
    within_the_step_db = satxl.cn_degradation(*MIAMI, [5, 5.001], 1.2, 150, **edition).mean()
    assert satxl.availability(*MIAMI, within_the_step_db, 1.2, 150, **edition) == pytest.approx(95)
    dish_m = satxl.min_dish(*MIAMI, 0.3, *DOWNLINK, **edition)
    assert satxl.dish_margin(*MIAMI, 0.3, dish_m, *DOWNLINK, **edition) == pytest.approx(0, abs=1e-8)
