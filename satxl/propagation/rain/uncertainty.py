"""How far a rain prediction can be trusted: Ippolito's error band, and his three-model test."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, caution, function, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    AttenuationDb,
    Db,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    MapR001Mmh,
    Percent,
    Polarisation,
    TimePct,
    Truth,
    wrong_unit,
)
from satxl.propagation.rain.attenuation import DEFAULT_MODEL, MODELS
from satxl.propagation.rain.path import RainPath

_HANDBOOK = "Ippolito, Propagation Effects Handbook for Satellite Systems Design, 5th ed."
_ERROR_PCT = 40.0

ErrorPct = Annotated[
    Real,
    Number(
        "%", "R.m.s. error, as a share of the dB.", Within(1, 100), wrong_unit((0.01, 1, "a fraction", 100))
    ),
]


class Band(NamedTuple):
    low_db: Annotated[Db, "One r.m.s. error below the prediction."]
    high_db: Annotated[Db, "One r.m.s. error above it."]


class Agreement(NamedTuple):
    mean_db: Annotated[Db, "Mean of the three predictions."]
    spread_pct: Annotated[Percent, "Highest less lowest, as a share of the mean."]
    agree: Annotated[Truth, "Whether that is 40 % or less."]


@function(Topic.STATISTICS, source=f"{_HANDBOOK}, §3.1.3", example=(10,))
def rain_uncertainty(
    atten_db: Annotated[AttenuationDb, "Predicted rain attenuation."], error_pct: ErrorPct = _ERROR_PCT
) -> Band:
    """A predicted rain fade less and plus the error of the best models, 35 to 40 %, side by side.

    It is an r.m.s. error, not a bound: many sites lie outside the band.
    """
    error_db = atten_db * error_pct / 100
    return Band(atten_db - error_db, atten_db + error_db)


@function(Topic.STATISTICS, source=f"{_HANDBOOK}, §3.5.1", example=(4, 4.5, 5.2))
def rain_agreement(
    atten_db: Annotated[AttenuationDb, "Rain attenuation by the first model."],
    atten2_db: Annotated[AttenuationDb, "By the second."],
    atten3_db: Annotated[AttenuationDb, "By the third."],
) -> Agreement:
    """Mean of three rain predictions, their spread, and whether it is 40 % or less, side by side."""
    mean_db = (atten_db + atten2_db + atten3_db) / 3
    spread_db = np.ptp(np.broadcast_arrays(atten_db, atten2_db, atten3_db), axis=0)
    spread_pct = 100 * step("Highest less lowest", spread_db, "dB") / (mean_db + (mean_db == 0))
    return Agreement(mean_db, spread_pct, spread_pct <= _ERROR_PCT * (1 + 1e-9))


@function(
    Topic.RAIN,
    source=f"{_HANDBOOK}, §3.5.1",
    example=(45.4, 9.5, 39.6, 38, 0.1),
    unconfirmed="two of its three models, DAH and ExCell, were not checked against their papers.",
)
def rain_atten_qv(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Db:
    """Rain attenuation in Q/V band as the mean of DAH, ExCell and P.618, with a caution if they disagree.

    Since the handbook was written P.618 has taken over DAH's equations, so those two agreeing proves little.
    RAIN_AGREEMENT tests any three predictions.
    """
    path = RainPath(lat_deg, lon_deg, f_ghz, el_deg, pol, alt_km, r001_mmh)
    three = (
        step(f"By {name}", MODELS[name].attenuation_db(path, p_pct), "dB")
        for name in ("DAH", "ExCell", DEFAULT_MODEL)
    )
    mean_db, spread_pct, agree = rain_agreement(*three)
    caution(
        ~agree,
        "The three models spread over {spread:.3g} % of their mean: beyond 40 %, no one value holds.",
        spread=spread_pct,
    )
    return mean_db
