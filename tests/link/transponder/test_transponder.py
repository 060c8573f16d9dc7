import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl


def saleh(signal):
    """The tube as Saleh wrote it, with its input and output then scaled to saturation."""
    r = np.abs(signal) / np.sqrt(1.1517)
    amplitude, phase = 2.1587 * r / (1 + 1.1517 * r**2), 4.0033 * r**2 / (1 + 9.1040 * r**2)
    return amplitude / (2.1587 / (2 * np.sqrt(1.1517))) * np.exp(1j * (np.angle(signal) + phase))


@given(st.floats(-10, 40))
def test_single_carrier_curves(ibo_db):
    output = saleh(10 ** (-ibo_db / 20))
    assert satxl.twta_obo(ibo_db) == pytest.approx(-20 * np.log10(abs(output)), abs=1e-9)
    assert satxl.twta_phase(ibo_db) == pytest.approx(np.angle(output, deg=True))
    assert satxl.twta_ibo(satxl.twta_obo(ibo_db)) == pytest.approx(abs(ibo_db), abs=1e-6)


@pytest.mark.parametrize("ibo_db", [0, 8, 16])
def test_many_carriers_agree_with_a_simulated_noise_loading(ibo_db):
    size, random = 2**19, np.random.default_rng(1)
    offset = np.abs(np.fft.fftfreq(size)) * 16  # 1 at the edge of the band
    signal = np.fft.ifft((offset < 1) * (random.normal(size=size) + 1j * random.normal(size=size)))
    signal *= 10 ** (-ibo_db / 20) / signal.std()
    output = saleh(signal)
    linear = signal * np.vdot(signal, output) / np.vdot(signal, signal)
    carriers, products = (np.abs(np.fft.fft(each)) ** 2 for each in (linear, output - linear))
    simulated_db = 10 * np.log10(carriers[offset < 1].mean() / products[offset < 0.15].mean())
    # 10,000 bins in the centre leave a standard error of about 0.05 dB.
    assert satxl.twta_cim(ibo_db) == pytest.approx(simulated_db, abs=0.15)
    assert satxl.twta_multi_obo(ibo_db) == pytest.approx(-20 * np.log10(linear.std()), abs=0.03)


def test_intermodulation_falls_2_db_for_each_db_far_from_saturation():
    assert satxl.twta_cim(55) == pytest.approx(satxl.c_over_im(55, satxl.twta_cim(50), 50), abs=0.005)
    assert (np.diff(satxl.twta_cim(np.linspace(0, 60, 121))) > 0).all()


def test_a_carrier_at_the_operating_point_takes_the_whole_transponder():
    sfd_dbwm2 = satxl.effective_sfd(-90, 3, 1, 5)
    assert sfd_dbwm2 == -87
    obo_db = satxl.output_backoff(satxl.input_backoff(-93, sfd_dbwm2), 6, 3)
    assert satxl.power_equiv_bw([obo_db, obo_db + 10], 3, 36) == pytest.approx([36, 3.6])


@given(st.floats(20, 90), st.floats(500, 42_000), st.floats(1, 50))
def test_flux_and_path_loss_give_the_same_uplink(eirp_dbw, range_km, f_ghz):
    by_flux_db = satxl.flux_to_cn(satxl.flux_density(eirp_dbw, range_km, 1), 3, f_ghz, 5)
    assert by_flux_db == pytest.approx(
        satxl.c_over_n(eirp_dbw, 3, satxl.fspl(range_km, f_ghz) + 1, 5), abs=1e-9
    )


def test_amplifier_size():
    assert satxl.hpa_size(50, 44, loss_db=1, obo_db=3, upc_db=10, carriers=2) == pytest.approx(200)


def test_power_control():
    assert satxl.upc_residual([0, 0.3, 4, 10], 6, 0.5) == pytest.approx([0, 0.3, 0.5, 4])
    assert satxl.upc_boost(5, 6, 0.5, 10) == pytest.approx(4)
    assert satxl.upc_open_loop(5, [2, 3, 9], 2, 8) == pytest.approx([1, -1, -3])


def _decibels(most):
    """In steps of 0.001 dB: an error of 1e-45 dB is lost in the rounding of any fade."""
    return st.integers(0, 1000 * most).map(lambda steps: steps / 1000)


@given(_decibels(10), _decibels(15), _decibels(2), st.sampled_from([0, 10, 40, 100]))
def test_the_deepest_fade_leaves_just_the_margin(margin_db, range_db, error_db, error_pct):
    control = (range_db, error_db, error_pct)
    fade_db = satxl.upc_max_fade(margin_db, *control)
    assert satxl.upc_residual(fade_db, *control) == pytest.approx(margin_db, abs=1e-9)
    assert satxl.upc_residual(fade_db + 0.01, *control) > margin_db
