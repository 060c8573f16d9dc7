"""Cross-polar discrimination on a path in rain, by the model of the user's choice."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Choice, Number, Real, Topic, Within, caution, caution_outside, function, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    AttenuationDb,
    Db,
    ElevationDeg,
    FrequencyGhz,
    LossDb,
    Polarisation,
    RatioDb,
    TimePct,
    if_negative,
)
from satxl.propagation.depolarisation import older_models, p618
from satxl.propagation.rain.attenuation import DEFAULT_MODEL, P618_ALIASES

CEILING_DB = 100.0

# Each takes atten_db, f_ghz, el_deg, p_pct and tilt_deg, and gives XPD in rain alone and with ice.
MODELS: dict[str, Callable[[Real, Real, Real, Real, Real], tuple[Real, Real]]] = {
    DEFAULT_MODEL: p618.rain_and_ice_db,
    "Pratt": older_models.pratt_db,
    "Chu": older_models.chu_db,
}

XpdModel = Annotated[
    str, Choice("XPD model.", tuple(MODELS), {**P618_ALIASES, "P.618-6": "Pratt"}, unconfirmed=("Chu",))
]
RainFadeDb = Annotated[AttenuationDb, "Rain attenuation at f_ghz that is exceeded for p_pct."]
XpdDb = Annotated[
    Real, Number("dB", "XPD at f_ghz and pol.", Within(0, 1000), if_negative("XPD is positive dB."))
]

_SOURCE = "ITU-R P.618-14 §4.1"
_EXAMPLE = (6.8, 14.25, 31, 0.01, "H")


class XpdTerms(NamedTuple):
    rain_db: Annotated[Db, "XPD in rain alone."]
    ice_db: Annotated[Db, "What ice takes from it."]
    xpd_db: Annotated[Db, "XPD with both."]


def _bounded(xpd_db: Real) -> Real:
    bounded_db: Real = np.minimum(np.maximum(xpd_db, 0.0), CEILING_DB)
    return bounded_db


@function(Topic.POLARISATION, source=_SOURCE, example=_EXAMPLE)
def xpd_terms(
    atten_db: RainFadeDb,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    model: XpdModel = DEFAULT_MODEL,
) -> XpdTerms:
    """XPD in rain alone, the loss to ice, and the XPD with both, side by side."""
    rain_db, with_ice_db = MODELS[model](atten_db, f_ghz, el_deg, p_pct, pol)
    caution(
        with_ice_db < 0,
        "atten_db is {fade:.6g}, too deep a fade for the XPD model: the result is held at 0 dB.",
        fade=atten_db,
    )
    rain_db, with_ice_db = _bounded(rain_db), _bounded(with_ice_db)
    return XpdTerms(rain_db, rain_db - with_ice_db, with_ice_db)


@function(Topic.POLARISATION, source=_SOURCE, example=_EXAMPLE)
def xpd(
    atten_db: RainFadeDb,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    model: XpdModel = DEFAULT_MODEL,
) -> Db:
    """Cross-polar discrimination in rain and ice, not exceeded for p_pct of the year. 100 dB with no fade.

    The result is held between 0 and 100 dB. It covers the path alone, not the antennas.

    Below 6 GHz, P.618 works out the XPD at 6 GHz and scales it. Pass the fade at f_ghz as usual: it is
    carried up to 6 GHz by the ratio of the specific attenuations, which is an estimate. For P.618 to the
    letter, take RAIN_ATTEN and XPD at 6 GHz, and then XPD_SCALE.

    Pratt is P.618-6 as Pratt, Bostian and Allnutt give it, for 8 to 35 GHz, scaled likewise below 8 GHz.
    From 35 to 50 GHz it takes their amendment from unpublished Italsat results, which does not join on.
    Chu (1982), with 2 dB allowed for ice, could not be checked against a source.
    """
    return xpd_terms(atten_db, f_ghz, el_deg, p_pct, pol, model).xpd_db


@function(Topic.POLARISATION, source="ITU-R P.618-14 §4.3", example=(30, 12, 14.25, "H", "C"))
def xpd_scale(
    xpd_db: XpdDb,
    f_ghz: Annotated[FrequencyGhz, "Frequency at which the XPD is known."],
    to_f_ghz: Annotated[FrequencyGhz, "Frequency at which it is wanted."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    to_pol: Annotated[Polarisation, "Polarisation at which it is wanted. Omit to keep pol."] | None = None,
) -> Db:
    """XPD carried to another frequency and polarisation, on the same path and for the same percentage."""
    caution_outside("f_ghz", f_ghz, 4, 30, "P.618 XPD scaling")
    caution_outside("to_f_ghz", to_f_ghz, 4, 30, "P.618 XPD scaling")
    frequency_db = step("Frequency term", -20 * np.log10(to_f_ghz / f_ghz), "dB", "P.618-14 eq. 79")
    tilt_db = p618.tilt_improvement_db(pol if to_pol is None else to_pol)
    tilt_db = step("Tilt term", tilt_db - p618.tilt_improvement_db(pol), "dB", "P.618-14 eq. 79")
    return _bounded(xpd_db + frequency_db + tilt_db)


@function(Topic.POLARISATION, source=f"{_SOURCE} eq. 77", example=(21.7, 0.01))
def xpd_ice_loss(
    xpd_db: Annotated[XpdDb, "XPD in rain alone, not exceeded for p_pct."], p_pct: TimePct
) -> Db:
    """What ice crystals take from an XPD in rain alone: from 15 % of it at 1 % to nothing at 0.001 %.

    XPD already includes it. On low paths and above 30 GHz, ice is known to do more than this.
    """
    caution_outside("p_pct", p_pct, 0.001, 1, "the P.618 XPD model")
    return p618.ice_term_db(xpd_db, p_pct)


@function(Topic.POLARISATION, source="The leak added to the noise as power", example=(12, 20.4))
def xpd_cn_loss(
    cn_db: Annotated[RatioDb, "C/N without the leak, in the same fade.", Within(-100, 100)],
    xpd_db: Annotated[XpdDb, "Isolation from the other polarisation: XPD or C_OVER_XPI."],
    compensation_db: Annotated[
        LossDb, "Isolation that a compensating feed or canceller wins back. Omit for none.", Within(0, 100)
    ] = 0.0,
) -> Db:
    """How far C/N falls when a like carrier on the other polarisation leaks in, with or without a canceller.

    The leak is taken as noise. No margin makes up for it once the isolation nears the C/N that is needed.
    """
    isolation_db = step("Isolation", xpd_db + compensation_db, "dB")
    loss_db: Real = 10 * np.log10(1 + step("Leak over noise", 10 ** ((cn_db - isolation_db) / 10)))
    return loss_db
