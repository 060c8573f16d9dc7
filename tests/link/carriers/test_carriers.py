import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

from support.reference import reference_rows

MODULATIONS = ["BPSK", "QPSK", "8PSK", "16QAM", "64QAM", "DBPSK", "FSK", "NCFSK"]


def test_every_modcod_matches_the_standards_tables():
    rows = reference_rows("link", "modcods.csv")
    assert sorted(satxl.modcod_table()["MODCOD"]) == sorted(row["name"] for row in rows)
    for row in rows:
        assert satxl.modcod_esn0(row["name"]) == row["ideal_esn0_db"]
        printed = row["spectral_efficiency_bit_per_symbol"]
        assert satxl.modcod_efficiency(row["name"]) == pytest.approx(printed, abs=5e-7)


def test_published_modcods():
    names = ["QPSK 1/4", "8PSK 3/4", "32APSK 9/10", "256APSK 3/4"]
    assert list(satxl.modcod_esn0(names)) == [-2.35, 7.91, 16.05, 19.57]
    assert satxl.modcod_efficiency(names) == pytest.approx([0.490243, 2.228124, 4.453027, 5.900855], abs=5e-7)


def test_pilots_lengthen_a_qpsk_frame_to_33282_symbols():
    assert satxl.modcod_efficiency("QPSK 1/2", "On") == pytest.approx((32_208 - 80) / 33_282)


@pytest.mark.parametrize(
    "text", ["16apsk3/4", " 16-APSK  3 / 4 ", "DVB-S2 16APSK 3/4", "16APSK_3_4", "3/4 16APSK"]
)
def test_spelling_is_forgiven(text):
    assert satxl.modcod_esn0(text) == 10.21


def test_a_near_miss_is_not_guessed():
    assert satxl.modcod_esn0(["16APSK 2/3", "16apsk 2/3l"]).tolist() == [8.97, 8.43]
    with pytest.raises(satxl.InputError, match="Did you mean 32APSK 2/3-L"):
        satxl.modcod_esn0("32APSK 2/3")


@pytest.mark.parametrize("standard", ["DVB-S2", "DVB-S2X"])
def test_best_modcod_is_the_most_efficient_that_closes(standard):
    table = satxl.modcod_table(standard).set_axis(["name", "", "", "", "bits", "esn0_db"], axis=1)
    for esn0_db in table["esn0_db"]:
        best = satxl.best_modcod(esn0_db + 0.7, standard, 0.7)
        assert satxl.modcod_efficiency(best) == table["bits"][table["esn0_db"] <= esn0_db].max()


def test_no_modcod_closes():
    assert satxl.best_modcod([-2.36, 9.4]).tolist() == ["None", "16APSK 2/3"]
    assert satxl.info_rate(30, satxl.modcod_efficiency("None")) == 0


def test_rates_and_bandwidths():
    assert satxl.info_rate(satxl.symbol_rate(10, 2.5, 2), 2.5, 2) == pytest.approx(10)
    assert satxl.allocated_bw(satxl.symbol_rate(6, 3 * 0.875), 1.4, 0.1) == pytest.approx(3.2)
    assert satxl.allocated_bw(1, 1.21, [0, 0.1, 0.5]) == pytest.approx([1.21, 1.3, 1.5])
    with pytest.raises(satxl.InputError, match=r"pass 0\.2"):
        satxl.occupied_bw(1, 20)


@pytest.mark.parametrize(("modulation", "bits"), [("QPSK", 2), ("8PSK", 3), ("16QAM", 4), ("64QAM", 6)])
def test_ber_agrees_with_a_simulated_receiver(modulation, bits):
    random, ebn0_db, count = np.random.default_rng(bits), 1.0, 60_000
    index = np.arange(2**bits)
    if "PSK" in modulation:
        points, labels = np.exp(2j * np.pi * index / 2**bits), index ^ (index >> 1)
    else:
        across, up = np.divmod(index, 2 ** (bits // 2))
        points, labels = across + 1j * up, (across ^ (across >> 1)) << (bits // 2) | (up ^ (up >> 1))
        points = (points - points.mean()) / points.std()
    sent = random.choice(index, count)
    noise = random.normal(0, np.sqrt(0.5 / bits / 10 ** (ebn0_db / 10)), (count, 2)) @ [1, 1j]
    heard = np.abs((points[sent] + noise)[:, None] - points).argmin(axis=1)
    wrong = np.bitwise_count(labels[sent] ^ labels[heard]) / bits
    assert satxl.uncoded_ber(ebn0_db, modulation) == pytest.approx(
        wrong.mean(), abs=4 * wrong.std() / count**0.5
    )


def test_textbook_thresholds_at_1e_5():
    found_db = satxl.uncoded_ebn0(1e-5, ["BPSK", "DBPSK", "FSK", "NCFSK"])
    assert found_db == pytest.approx([9.6, 10.3, 12.6, 13.4], abs=0.05)
    assert satxl.coding_gain(4.5, 1e-5) == pytest.approx(5.1, abs=0.05)


@given(st.floats(-30, -0.31), st.sampled_from(MODULATIONS))
def test_ber_both_ways(exponent, modulation):
    ebn0_db = satxl.uncoded_ebn0(10**exponent, modulation)
    assert satxl.uncoded_ber(ebn0_db, modulation) == pytest.approx(10**exponent, rel=1e-7, abs=0)
