"""Ionospheric scintillation: from an S4 index, or from ITU's table for middle latitudes."""

from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Choice,
    Number,
    Real,
    Result,
    Topic,
    Within,
    caution,
    caution_outside,
    function,
    step,
)
from satxl.catalogue.quantities import Db, ElevationDeg, FrequencyGhz, TimePct
from satxl.numerics.interpolation import by_log_percentage
from satxl.propagation.ionosphere.background import P531, obliquity

_TABLE_PCT, _LOG_FADES_AT_100_MHZ = (0.1, 0.2, 0.5, 1.0), np.log([25.0, 16.6, 9.3, 5.9]).tolist()
_MODERATE_S4 = 0.6
_LARGE_M = 1e4
_SHELL_KM = 400.0

S4 = Annotated[
    Real, Number("", "Scintillation index S4: deviation of the power over its mean.", Within(0, 1.5))
]
Index = Annotated[Real, Result("S4")]


@function(Topic.IONOSPHERE, source=P531, example=(0.5,))
def iono_scint_peak(s4_index: S4) -> Db:
    """Peak-to-peak swing of the signal in ionospheric scintillation."""
    caution_outside("s4_index", s4_index, 0, 1, "P.531's peak-to-peak law")
    return step("Swing Pfluc", 27.5 * s4_index**1.26, "dB", "P.531-16 eq. 8")


@function(
    Topic.IONOSPHERE, source="3GPP TR 38.811 §6.6.6.1, as public implementations give it", example=(0.5,)
)
def iono_scint_loss(s4_index: S4) -> Db:
    """Allowance for ionospheric scintillation in a 3GPP budget: the peak-to-peak swing over √2."""
    loss_db: Real = iono_scint_peak(s4_index) / np.sqrt(2)
    return loss_db


@function(Topic.IONOSPHERE, source=P531, example=(0.5, 1))
def iono_scint_fade(
    s4_index: S4,
    p_pct: Annotated[TimePct, "Percentage of the time with this S4 for which the fade is exceeded."],
    model: Annotated[
        str, Choice("How S4 gives Nakagami's m.", ("P.531-16", "Nakagami"), {"P.531": "P.531-16"})
    ] = "P.531-16",
) -> Db:
    """Fade below the mean power that is exceeded for p_pct of a spell of ionospheric scintillation.

    The power follows a gamma law of shape m. P.531-16 fits m to S4; Nakagami is the law's own m = 1 / S4²,
    which also serves below an S4 of 0.1. They part in strong scintillation: 11 and 20 dB at S4 = 1 and 1 %.
    """
    from scipy.special import gammaincinv, ndtri

    caution_outside("s4_index", s4_index, 0, 1, "P.531's fade distribution")
    m = 1 / np.maximum(s4_index, 1e-6) ** 2
    if model == "P.531-16":
        fitted_s4 = np.minimum(s4_index, 1.0)  # the fit turns just beyond its range
        fit = np.exp(5.69 * np.exp(-3.055 * fitted_s4) + 0.292 * np.exp(0.344 * fitted_s4))
        m = np.where(s4_index < 0.1, m, fit)
    step("Nakagami m", m, "", "P.531-16 eq. 10, 11")
    # gammaincinv loses its digits for a very large m, where Wilson and Hilferty's cube is all but exact.
    cube = (1 - 1 / (9 * m) + ndtri(p_pct / 100) / (3 * np.sqrt(m))) ** 3
    power = np.where(m > _LARGE_M, cube, gammaincinv(m, p_pct / 100) / m)
    fade_db: Real = np.where(s4_index > 1e-6, -10 * np.log10(power), 0.0)
    return fade_db


@function(Topic.IONOSPHERE, source=P531, example=(0.4, 1.575, 2.2))
def iono_scint_scale(
    s4_index: S4,
    f_ghz: Annotated[FrequencyGhz, "Frequency at which S4 is known."],
    to_f_ghz: Annotated[FrequencyGhz, "Frequency at which it is wanted."],
) -> Index:
    """S4 at another frequency, as f to the power -1.5. It saturates at 1."""
    scaled = s4_index * step("Frequency factor", (to_f_ghz / f_ghz) ** -1.5, "", "P.531")
    caution(
        (np.maximum(s4_index, scaled) > _MODERATE_S4) & (f_ghz != to_f_ghz),
        "S4 would be {most:.3g}, but P.531's frequency law is not for strong scintillation, over about 0.6.",
        most=np.maximum(s4_index, scaled),
    )
    return _saturated(scaled, s4_index)


@function(
    Topic.IONOSPHERE,
    source="ITU-R P.531",
    example=(0.3, 30),
    unconfirmed="That S4 squared goes as the secant of the zenith angle could not be checked against P.531.",
)
def iono_scint_slant(s4_index: Annotated[S4, "S4 straight up."], el_deg: ElevationDeg) -> Index:
    """S4 on a slant path from that at the zenith. It saturates at 1."""
    secant = step("Obliquity sec i", obliquity(el_deg, _SHELL_KM))
    return _saturated(s4_index * np.sqrt(secant), s4_index)


@function(Topic.IONOSPHERE, source="ITU-R P.618-14 Table 2", example=(0.4, 0.5))
def iono_midlat_fade(f_ghz: FrequencyGhz, p_pct: TimePct) -> Db:
    """Ionospheric scintillation fade at middle latitudes, exceeded for p_pct of the time.

    It is the table's 100 MHz column, read on log scales and scaled as 1 / f², which gives its other columns.
    The same law carries it beyond the table's 1 GHz. Below 0.1 % the curve is continued, and above 1 % it is
    held, each with a caution. Near the magnetic equator and the poles fades are far deeper: use
    IONO_SCINT_FADE there.
    """
    caution(f_ghz < 0.1, "f_ghz is {f:.6g}, below the 0.1 GHz at which P.618 Table 2 begins.", f=f_ghz)
    caution_outside("p_pct", p_pct, 0.1, 1, "P.618 Table 2")
    at_100_mhz_db = np.exp(by_log_percentage(p_pct, _TABLE_PCT, _LOG_FADES_AT_100_MHZ))
    fade_db: Real = step("Fade at 100 MHz", at_100_mhz_db, "dB", "P.618-14 Table 2") * (0.1 / f_ghz) ** 2
    return fade_db


def _saturated(scaled: Real, known: Real) -> Real:
    held: Real = np.minimum(scaled, np.maximum(known, 1.0))
    return held
