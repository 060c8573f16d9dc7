"""A station's C/IM and a saturated tube's loss, against a separate simulation and published figures."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl
from satxl.link.transponder.amplifiers import BACKOFFS_DB, CIM_DB

from support.amplifiers import cim_at
from support.reference import reference_rows

TYPES = {"Saleh": "TWTA", "Rapp p=2": "SSPA", "Ideal limiter": "Linearised TWTA"}
DRIVES_DB = np.linspace(0, 14, 141)


def total_loss_db(modcod, predistortion="None"):
    return satxl.nonlinear_loss(modcod, DRIVES_DB, predistortion) + satxl.twta_obo(DRIVES_DB)


def test_cim_agrees_with_a_separate_simulation():
    compared = 0
    for row in reference_rows("link", "amplifier_cim.csv"):
        for carriers in (2, 4, 8) if row["model"] in TYPES else ():
            expected_db = row[f"qpsk_{carriers}_carriers_db"]
            if expected_db and expected_db < 30:  # beyond that, rare peaks decide and no link cares
                found_db = satxl.amplifier_cim(row["obo_db"], carriers, TYPES[row["model"]])
                assert found_db == pytest.approx(expected_db, abs=0.6), (row, carriers)
                compared += 1
    assert compared > 40


@pytest.mark.parametrize("amplifier", CIM_DB)
def test_the_table_is_what_its_simulation_gives(amplifier):
    found_db = np.minimum(cim_at(amplifier, "QPSK", 2, BACKOFFS_DB), 50)
    assert found_db == pytest.approx(CIM_DB[amplifier][2], abs=0.051)


@given(st.sampled_from(list(CIM_DB)), st.floats(0, 25), st.floats(0, 5), st.integers(1, 60))
def test_less_back_off_or_one_more_carrier_never_helps(amplifier, obo_db, more_db, carriers):
    cim_db = satxl.amplifier_cim(obo_db, carriers, amplifier)
    assert satxl.amplifier_cim(obo_db, carriers + 1, amplifier) <= cim_db + 1e-9
    assert satxl.amplifier_cim(obo_db + more_db, carriers, amplifier) >= cim_db - 1e-9


@pytest.mark.parametrize(
    ("modcod", "best_ibo_db"), [("16APSK 3/4", 5), ("32APSK 4/5", 9), ("16APSK 8/9", 5.5), ("32APSK 8/9", 11)]
)
def test_the_best_back_off_is_the_published_one(modcod, best_ibo_db):
    """Casini and others (2004), and CCSDS 130.12-G. The model was scaled to losses, and not to these."""
    assert DRIVES_DB[np.argmin(total_loss_db(modcod))] == pytest.approx(best_ibo_db, abs=1.5)


@pytest.mark.parametrize(
    ("modcod", "losses_db"),
    [("8PSK 2/3", (0.93, 0.93, 0.6)), ("16APSK 3/4", (3.2, 2.3, 1.5)), ("32APSK 4/5", (6.2, 4.5, 2.8))],
)
def test_the_least_total_loss_is_the_published_one(modcod, losses_db):
    found = [total_loss_db(modcod, each).min() for each in ("None", "Static", "Dynamic")]
    assert found == pytest.approx(losses_db, abs=0.01)


@given(st.floats(-3, 25), st.floats(0, 15), st.sampled_from(["None", "Static", "Dynamic"]))
def test_the_best_modcod_closes_with_its_own_loss(esn0_db, ibo_db, predistortion):
    best = satxl.best_saturated_modcod(esn0_db, ibo_db, predistortion)
    assert satxl.best_saturated_modcod(esn0_db) == satxl.best_modcod(esn0_db, "DVB-S2")
    if best != "None":
        assert satxl.modcod_esn0(best) + satxl.nonlinear_loss(best, ibo_db, predistortion) <= esn0_db + 1e-6
