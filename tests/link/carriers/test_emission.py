"""Emission designators, against the examples and the rules of 47 CFR 2.201 and 2.202."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satxl

# 47 CFR 2.202(b)(3), in Hz.
PUBLISHED = {
    0.1: "H100",
    25.3: "25H3",
    400: "400H",
    2.4e3: "2K40",
    6e3: "6K00",
    12.5e3: "12K5",
    180.4e3: "180K",
    180.5e3: "181K",
    180.7e3: "181K",
    1.25e6: "1M25",
    2e6: "2M00",
    10e6: "10M0",
    202e6: "202M",
    5.65e9: "5G65",
}


def test_the_published_examples():
    found = satxl.emission_designator([hz / 1e6 for hz in PUBLISHED])
    assert list(found) == [f"{code}G7W" for code in PUBLISHED.values()]


@pytest.mark.parametrize(
    ("mhz", "code"),
    [(0.9996, "1M00"), (0.9995, "1M00"), (0.9994, "999K"), (9.995, "10M0"), (99.96, "100M"), (1.005, "1M01")],
)
def test_a_half_rounds_up_and_carries(mhz, code):
    assert satxl.emission_designator(mhz) == f"{code}G7W"


@pytest.mark.parametrize(
    ("symbol", "names"),
    [
        ("G", ["8PSK 2/3", "qpsk", "TPC OQPSK 7/8", "RCS2 13 QPSK 1/3", ""]),
        ("D", ["16APSK 3/4", "8APSK 5/9-L", "TPC 16-QAM 3/4"]),
        ("F", ["GMSK", "2-FSK"]),
        ("X", ["My waveform", "None", "QPSK to 32APSK"]),
    ],
)
def test_the_first_symbol_follows_the_modulation(symbol, names):
    assert set(satxl.emission_designator(36, names, "1d")) == {f"36M0{symbol}1D"}


@pytest.mark.parametrize("signal", ["G7W", "4W", "7"])
def test_symbols_that_do_not_exist_are_refused(signal):
    with pytest.raises(satxl.InputError, match="as in 7W"):
        satxl.emission_designator(36, "QPSK", signal)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.floats(-6.9, 4.6))
def test_the_code_reads_back_to_three_figures(exponent):
    code = satxl.emission_designator(10**exponent)[:4]
    whole, unit, part = re.fullmatch(r"([1-9]\d*|(?=H))([HKMG])(\d*)", code).groups()
    mhz = float(f"{whole}.{part}") * {"H": 1e-6, "K": 1e-3, "M": 1, "G": 1e3}[unit]
    assert mhz == pytest.approx(10**exponent, rel=0.00501)
