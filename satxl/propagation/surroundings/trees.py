"""Loss through one tree or a wood."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Number, Real, Topic, Within, caution, caution_outside, function, step
from satxl.catalogue.quantities import Db, FrequencyGhz

_HANDBOOK = (
    "Goldhirsh and Vogel, Handbook of Propagation Effects for Vehicular and Personal Mobile Satellite Systems"
)
_WOOD_GHZ = (0.1059, 0.466475, 0.949, 1.8522, 2.1175)
_WOOD_DB_PER_M = (0.04, 0.12, 0.17, 0.30, 0.34)
_WOOD_MOST_DB = (9.4, 18.0, 26.5, 29.0, 34.1)

DepthM = Annotated[Real, Number("m", "Length of the path among the trees.", Within(0, 10_000))]


@function(Topic.MOBILE, source=f"{_HANDBOOK}, as the GEMV² simulator's paper gives it", example=(1.6, 8))
def foliage_loss(f_ghz: FrequencyGhz, depth_m: Annotated[DepthM, Within(0, 100)]) -> Db:
    """Loss through the crown of a tree in leaf. Its range of frequency is not known.

    It grows without limit with the depth: for more than a few trees, use WOODLAND_LOSS.
    """
    loss_db: Real = step("Loss for each metre", 0.79 * f_ghz**0.61, "dB/m") * depth_m
    most_db = _in_wood(_WOOD_MOST_DB, f_ghz)
    caution(
        loss_db > most_db,
        "depth_m is {depth:.6g}, which gives more than the {most:.3g} dB at which P.833's loss in a whole "
        "wood levels off. See WOODLAND_LOSS.",
        depth=depth_m,
        most=most_db,
    )
    return loss_db


def _in_wood(row: tuple[float, ...], f_ghz: Real) -> Real:
    value: Real = np.exp(np.interp(np.log(f_ghz), np.log(_WOOD_GHZ), np.log(row)))
    return value


@function(Topic.MOBILE, source="ITU-R P.833, as public implementations give it", example=(1.6, 30))
def woodland_loss(f_ghz: FrequencyGhz, depth_m: DepthM) -> Db:
    """Loss to a terminal that stands within a wood. It levels off with the depth.

    It was measured on paths along the ground, from 0.106 to 2.12 GHz. Beyond those the end values hold.
    """
    caution_outside("f_ghz", f_ghz, _WOOD_GHZ[0], _WOOD_GHZ[-1], "P.833's woodland data")
    db_per_m, most_db = _in_wood(_WOOD_DB_PER_M, f_ghz), _in_wood(_WOOD_MOST_DB, f_ghz)
    step("Loss for each metre γ", db_per_m, "dB/m", "P.833")
    loss_db: Real = -step("Greatest loss Am", most_db, "dB", "P.833") * np.expm1(
        -depth_m * db_per_m / most_db
    )
    return loss_db


@function(
    Topic.MOBILE,
    source=_HANDBOOK,
    example=(0.87,),
    unconfirmed="The 11 dB and its scaling with frequency and season could not be checked in the handbook.",
)
def single_tree_loss(
    f_ghz: FrequencyGhz,
    foliage: Annotated[str, Choice("State of the tree.", ("In leaf", "Bare"))] = "In leaf",
) -> Db:
    """Typical loss through one whole tree: 11 dB at 0.87 GHz, rising as the root of the frequency."""
    caution_outside("f_ghz", f_ghz, 0.87, 3, "the single-tree figures")
    loss_db: Real = 11 * np.sqrt(f_ghz / 0.87) / (1.35 if foliage == "Bare" else 1.0)
    return loss_db
