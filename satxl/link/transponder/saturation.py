"""What one carrier loses in a satellite's TWTA near saturation."""

import functools
from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Choice, Real, Topic, Within, caution, function, muted, step
from satxl.catalogue.quantities import Db, LossDb, RatioDb, Words
from satxl.link.carriers.modcods import (
    MODCODS,
    NO_MODCOD,
    Modcod,
    ModcodName,
    ReserveDb,
    Standard,
    of_standard,
)
from satxl.link.decibels import from_db, to_db
from satxl.link.transponder.operating_point import BackoffDb
from satxl.link.transponder.twta import twta_obo

_SOURCE = "Casini, De Gaudenzi and Ginesi, Int. J. Satell. Commun. Network. 22 (2004), section 4.2"
_NO_LINK_DB = 100.0
DRIVES_DB = (0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30)


class Constellation(NamedTuple):
    """The two curves are at DRIVES_DB in Saleh's TWTA, from tests/support/amplifiers.py."""

    obo_db: tuple[float, ...]
    distortion_db: tuple[float, ...]  # how far below the carrier
    published: str  # the MODCOD for which the paper gives the least total loss
    least_loss_db: dict[str, float]  # by predistortion


CONSTELLATIONS = {
    "PSK": Constellation(
        (0.57, 0.6, 0.73, 0.97, 1.3, 1.73, 2.24, 2.83, 3.49, 4.97, 6.62, 9.31, 14.08, 23.99),
        (20.26, 21.29, 22.37, 23.51, 24.7, 25.9, 27.08, 28.23, 29.32, 31.3, 33.2, 36.47, 43.8, 62.4),
        "8PSK 2/3",
        {"None": 0.93, "Static": 0.93, "Dynamic": 0.6},
    ),
    "16APSK": Constellation(
        (1.11, 1.11, 1.2, 1.4, 1.68, 2.07, 2.53, 3.08, 3.7, 5.12, 6.72, 9.36, 14.1, 23.99),
        (15.38, 16.62, 17.88, 19.16, 20.44, 21.71, 22.93, 24.11, 25.23, 27.34, 29.42, 32.91, 40.35, 58.95),
        "16APSK 3/4",
        {"None": 3.2, "Static": 2.3, "Dynamic": 1.5},
    ),
    "32APSK": Constellation(
        (1.32, 1.32, 1.41, 1.59, 1.87, 2.24, 2.69, 3.22, 3.82, 5.2, 6.78, 9.39, 14.11, 23.99),
        (12.76, 13.87, 15.04, 16.26, 17.51, 18.77, 20.01, 21.2, 22.33, 24.42, 26.42, 29.77, 37.05, 55.56),
        "32APSK 4/5",
        {"None": 6.2, "Static": 4.5, "Dynamic": 2.8},
    ),
}

TubeIboDb = Annotated[BackoffDb, "Input back-off of a carrier that has the TWTA to itself.", Within(0, 1e5)]
Predistortion = Annotated[
    str,
    Choice("Predistortion in the modulator.", ("None", "Static", "Dynamic"), {"No": "None", "Off": "None"}),
]


def _simulated(constellation: Constellation, esn0_db: float, ibo_db: Real) -> tuple[Real, Real]:
    """What modulation takes from the TWTA's output, and the distortion's share of the noise allowed."""
    extra_db = np.maximum(np.array(constellation.obo_db) - twta_obo(np.array(DRIVES_DB, float)), 0.0)
    distortion_db = np.interp(ibo_db, DRIVES_DB, constellation.distortion_db)
    return np.interp(ibo_db, DRIVES_DB, extra_db), from_db(esn0_db - distortion_db)


@functools.cache
def _scale(name: str, predistortion: str) -> float:
    """Filters add distortion and predistortion removes it. This factor gives the published least loss."""
    constellation, drives_db = CONSTELLATIONS[name], np.linspace(0, 12, 241)
    extra_db, share = _simulated(constellation, MODCODS[constellation.published].esn0_db, drives_db)
    left_db = constellation.least_loss_db[predistortion] - twta_obo(drives_db) - extra_db
    return float(np.max((1 - from_db(-left_db)) / share))


def _loss_db(modcod: Modcod, ibo_db: Real, predistortion: str) -> Real:
    extra_db, share = _simulated(CONSTELLATIONS[modcod.constellation], modcod.esn0_db, ibo_db)
    step("Output lost to the modulation", extra_db, "dB")
    share = step("Distortion over the noise allowed", share * _scale(modcod.constellation, predistortion))
    loss_db: Real = np.minimum(extra_db - to_db(np.maximum(1 - share, from_db(-_NO_LINK_DB))), _NO_LINK_DB)
    return loss_db


@function(Topic.TRANSPONDER, source=f"Derived from {_SOURCE}", example=("16APSK 3/4", 5))
def nonlinear_loss(modcod: ModcodName, ibo_db: TubeIboDb, predistortion: Predistortion = "None") -> Db:
    """Extra C/N that one carrier needs in a typical TWTA, beyond TWTA_OBO. 100 if no C/N is enough.

    At the best back-off, this plus TWTA_OBO is the published total loss of 8PSK 2/3, 16APSK 3/4 and 32APSK
    4/5, with the transponder's filters. Other back-offs and code rates follow a simulation of Saleh's TWTA,
    scaled to those figures. A linearised TWTA does better: prefer the operator's figure. QAM counts as the
    APSK of as many bits, and 8APSK as 16APSK.
    """
    caution(
        MODCODS[modcod].modulation.endswith("QAM") & (ibo_db < DRIVES_DB[-2]),
        "No published loss was found for QAM. That of 16APSK is used, which may understate it.",
    )
    caution(
        (MODCODS[modcod].bits > 5) & (ibo_db < DRIVES_DB[-2]),
        "No published loss was found beyond 32APSK. Its distortion is used, which may understate the loss.",
    )
    return _loss_db(MODCODS[modcod], ibo_db, predistortion)


@function(Topic.TRANSPONDER, source=f"Derived from {_SOURCE}", example=(13, 2, "None", "DVB-S2", 1))
def best_saturated_modcod(
    esn0_db: Annotated[RatioDb, "Es/N0 of the link at the TWTA's output by TWTA_OBO, with interference."],
    ibo_db: Annotated[TubeIboDb, "Input back-off of a carrier that has the TWTA to itself. Omit if linear."]
    | None = None,
    predistortion: Predistortion = "None",
    standard: Standard = "DVB-S2",
    reserve_db: ReserveDb = 0.0,
    covered_db: Annotated[LossDb, "The part of NONLINEAR_LOSS that reserve_db already allows for."] = 0.0,
) -> Words:
    """BEST_MODCOD for one carrier near saturation, where each MODCOD needs its own NONLINEAR_LOSS more."""
    ranked = sorted(of_standard(standard), key=lambda each: each.efficiency("Off"))
    best: Any = 0
    with muted():
        for place, modcod in enumerate(ranked, 1):
            loss_db = 0.0 if ibo_db is None else _loss_db(modcod, ibo_db, predistortion)
            needed_db = modcod.esn0_db + reserve_db + np.maximum(loss_db - covered_db, 0.0)
            best = np.where(esn0_db + 1e-9 >= needed_db, place, best)
    return np.array([NO_MODCOD, *(modcod.name for modcod in ranked)])[best]
