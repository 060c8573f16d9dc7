"""No worked example of P.681 was found: these are its formulas worked by hand, its tables and its laws."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import satxl

from support.cautions import NO_CAUTIONS, quietly
from support.reference import reference_rows

pytestmark = NO_CAUTIONS


@pytest.mark.parametrize(
    ("f_ghz", "el_deg", "p_pct", "fade_db"),
    [
        (1.5, 45, 1, 14.825),
        (1.5, 45, 10, 6.127),
        (1.5, 20, 10, 15.331),
        (1.5, 7, 10, 15.331),
        (1.5, 30, 50, 2.643),
        (20, 45, 5, 21.282),
        (1.6, 60, 10, 3.501),
        (1.6, 70, 10, (3.501 + 1.5) / 2),
        (2.6, 85, 1, 4.5),
        (1.5, 30, 80, 0),
    ],
)
def test_roadside_fades(f_ghz, el_deg, p_pct, fade_db):
    assert satxl.roadside_fade(f_ghz, el_deg, p_pct) == pytest.approx(fade_db, abs=5e-4)


def test_the_fades_at_80_degrees():
    for row in reference_rows("models", "p681_fade_80deg.csv"):
        found_db = satxl.roadside_fade([1.6, 2.6], 80, row["p_percent"])
        assert found_db == pytest.approx([row["dB_1.6GHz"], row["dB_2.6GHz"]])


def test_in_other_bands_the_fade_at_60_degrees_holds_with_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="ends at 60 deg"):
        assert satxl.roadside_fade(2, 85, 10) == satxl.roadside_fade(2, 60, 10)


@quietly()
@given(st.sampled_from([0.87, 1.55, 2, 2.5, 20]), st.floats(0, 89), st.floats(1, 79))
def test_roadside_outage_undoes_the_fade(f_ghz, el_deg, p_pct):
    fades_db = satxl.roadside_fade(f_ghz, el_deg, [p_pct, p_pct + 1])
    assert fades_db[0] > fades_db[1]
    assert satxl.roadside_outage(f_ghz, el_deg, fades_db[0]) == pytest.approx(p_pct)


def test_a_margin_beyond_the_roadside_model_gives_its_end_with_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="less than the 1 %"):
        assert satxl.roadside_outage(1.5, 45, 30) == 1
    assert satxl.roadside_outage(1.5, 45, 0) == pytest.approx(80)


def test_durations():
    assert satxl.mobile_fade_duration([0.22, 1]) == pytest.approx([50, 10.63], abs=5e-3)
    assert satxl.mobile_nonfade_duration([0, 1, 10]) == pytest.approx([100, 20.54, 20.54 * 10**-0.58])
    assert satxl.mobile_nonfade_duration(1, "Extreme") == pytest.approx(11.71)


def test_multipath_by_hand():
    assert satxl.multipath_outage(0.87, 30, 3, "Mountains") == pytest.approx(4.498, abs=5e-4)
    assert satxl.multipath_outage(1.5, 40, 3) == pytest.approx(9.755, abs=5e-4)


def test_every_row_of_the_multipath_table():
    for row in reference_rows("models", "p681_multipath.csv"):
        fade_db = (row["A_min_dB"] + row["A_max_dB"]) / 2
        if row["terrain"] == "trees":
            el_deg, p_pct = 45, row["c1"] * np.exp(-row["c2"] * fade_db)
        else:
            el_deg, p_pct = row["elev_deg"], row["c1"] * fade_db ** -row["c2"]
        assert satxl.multipath_fade(row["f_GHz"], el_deg, p_pct, row["terrain"]) == pytest.approx(fade_db)


def test_blockage_by_hand_and_along_the_street():
    found_pct = satxl.building_blockage(1.6, 45, [90, -90, 0, 180], 15, 17.5)
    assert found_pct == pytest.approx([50.66, 50.66, 0, 0], abs=5e-3)
    assert satxl.building_blockage(1.6, [0, 90], 90, 15, 17.5, 0) == pytest.approx([100, 0])


def test_with_no_clearance_blockage_is_the_share_of_buildings_above_the_ray():
    assert satxl.building_blockage(1.6, 45, 30, 12, 10, 2, 0) == pytest.approx(
        100 * stats.rayleigh.sf(22, scale=12)
    )


def test_building_entry_is_itus_example():
    assert satxl.building_entry_loss(2, 45, 10) == pytest.approx(11.251, abs=5e-4)
    assert satxl.building_entry_loss(28, 0, 1, "Thermally efficient") == pytest.approx(9.369, abs=5e-4)


@quietly()  # some lie beyond 1 to 99 %
def test_all_of_itus_building_entry_examples():
    for row in reference_rows("models", "check_p2109.csv"):
        found_db = satxl.building_entry_loss(row["f_GHz"], row["elev_deg"], row["P_percent"], row["building"])
        assert found_db == pytest.approx(row["L_dB"], abs=5e-4)


def test_trees():
    assert satxl.foliage_loss(5.9, 1) == pytest.approx(2.3, abs=0.05)  # as quoted for the GEMV² simulator
    assert satxl.woodland_loss(0.949, [0.01, 10_000]) == pytest.approx([0.0017, 26.5], rel=1e-3)
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        assert satxl.single_tree_loss(0.87) == pytest.approx(1.35 * satxl.single_tree_loss(0.87, "Bare"))


def test_a_crown_that_loses_more_than_a_whole_wood_draws_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="26.5 dB at which"):
        assert satxl.foliage_loss(0.949, 40) > satxl.woodland_loss(0.949, 10_000)


def test_one_tree_is_within_vogel_and_goldhirshs_measurements_at_869_mhz():
    """IEEE Trans. Antennas and Propagation, December 1986: 10 to 20 dB, and 12 dB on average."""
    with quietly():
        assert satxl.single_tree_loss(0.869) == pytest.approx(12, abs=2)


@pytest.mark.parametrize("covered_pct", [0.9, 99.9])
def test_building_entry_says_where_its_measurements_end(covered_pct):
    with pytest.warns(satxl.ValidityWarning, match="1 to 99"):
        satxl.building_entry_loss(2, 45, covered_pct)


@quietly()
def test_at_grazing_the_sea_reflects_everything_and_the_fade_is_rices():
    for diffuse_db in (0, -10, -39, -40):
        sigma = np.sqrt(10 ** (diffuse_db / 10) / 2)
        expected_db = -20 * np.log10(stats.rice.ppf(0.01, 1 / sigma, scale=sigma))
        assert satxl.sea_reflection_fade(1.5, 0, 1, 0, diffuse_db) == pytest.approx(expected_db, rel=1e-4)


def test_a_narrower_beam_sees_less_of_the_sea_and_the_model_is_marked():
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        fades_db = satxl.sea_reflection_fade(1.5, 10, 1, np.arange(9, 28))
    assert np.all(np.diff(fades_db) < 0)
    assert fades_db[-1] < 0.01
