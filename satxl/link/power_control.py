"""Uplink power control: what is left of a fade once the station has raised its power."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, function, step
from satxl.catalogue.quantities import AttenuationDb, Db, LossDb
from satxl.link.noise import PRATT

_SOURCE = f"{PRATT}, section 8.7"

UplinkFadeDb = Annotated[AttenuationDb, "Fade of the uplink, beyond the clear-sky loss."]
ControlRangeDb = Annotated[LossDb, "The most by which the power can rise.", Within(0, 60)]
ControlErrorDb = Annotated[LossDb, "Fixed error of the loop, taken as a shortfall.", Within(0, 30)]
ScalingErrorPct = Annotated[
    Real,
    Number("%", "Open loop only: share of the fade missed in scaling it from the beacon.", Within(0, 100)),
]


@function(Topic.MITIGATION, source=_SOURCE, example=(8, 6, 0.5))
def upc_boost(
    atten_db: UplinkFadeDb,
    range_db: ControlRangeDb,
    error_db: ControlErrorDb = 0.0,
    error_pct: ScalingErrorPct = 0.0,
) -> Db:
    """Rise in uplink power that power control makes in a fade, with its errors counted against it.

    A closed loop measures the uplink itself, and has only the fixed error. An open loop scales the fade
    of a downlink beacon, so part of its error grows with the fade.
    """
    asked_db = step("Rise required", atten_db * (1 - error_pct / 100) - error_db, "dB")
    return np.clip(asked_db, 0.0, range_db)


@function(Topic.MITIGATION, source=_SOURCE, example=(8, 6, 0.5))
def upc_residual(
    atten_db: UplinkFadeDb,
    range_db: ControlRangeDb,
    error_db: ControlErrorDb = 0.0,
    error_pct: ScalingErrorPct = 0.0,
) -> Db:
    """The part of an uplink fade that still reaches the satellite under power control. See UPC_BOOST."""
    return atten_db - step("Rise in power", upc_boost(atten_db, range_db, error_db, error_pct), "dB")


@function(Topic.MITIGATION, source=_SOURCE, example=(3, 6, 0.5))
def upc_max_fade(
    margin_db: Annotated[LossDb, "Residual fade that the link can stand."],
    range_db: ControlRangeDb,
    error_db: ControlErrorDb = 0.0,
    error_pct: ScalingErrorPct = 0.0,
) -> Db:
    """The deepest uplink fade that a margin covers with power control. Undoes UPC_RESIDUAL."""
    tracked_db = np.where(error_pct > 0, np.divide(100 * (margin_db - error_db), error_pct), np.inf)
    deepest_db: Real = np.clip(
        np.where(margin_db < error_db, 0.0, tracked_db), margin_db, margin_db + range_db
    )
    return deepest_db


@function(Topic.MITIGATION, source=_SOURCE, example=(8, 3.7, 2, 10))
def upc_open_loop(
    atten_db: UplinkFadeDb,
    beacon_db: Annotated[AttenuationDb, "Fade of the downlink beacon at the same moment."],
    ratio: Annotated[Real, Number("", "dB of uplink power for each dB of beacon fade.", Within(0, 100))],
    range_db: ControlRangeDb,
) -> Db:
    """Residual uplink fade of an open loop that scales a beacon's fade. Negative if it overshoots."""
    return atten_db - step("Rise in power", np.minimum(ratio * beacon_db, range_db), "dB")
