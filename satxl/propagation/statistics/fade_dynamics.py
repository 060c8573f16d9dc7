"""How long fades last and how fast they change: ITU-R P.1623-1."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import (
    Choice,
    Number,
    Real,
    Result,
    Topic,
    Within,
    caution_outside,
    function,
    refuse,
    step,
)
from satxl.catalogue.constants import SECONDS_PER_YEAR
from satxl.catalogue.quantities import AttenuationDb, ElevationDeg, FrequencyGhz, Percent, TimePct
from satxl.numerics.normal import q

_SOURCE = "ITU-R P.1623-1, as in ITU's validation examples"
_DURATION, _SLOPE = "P.1623's fade duration", "P.1623's fade slope"
_SLOPE_CONSTANTS = {"4pi2": 4 * np.pi**2, "2pi2": 2 * np.pi**2}

ThresholdDb = Annotated[AttenuationDb, "Depth of the fade.", Within(0.001, 1000)]
DurationS = Annotated[Real, Number("s", "Length of a fade.", Within(1, SECONDS_PER_YEAR))]
SlopeDbS = Annotated[Real, Number("dB/s", "Rate at which the fade deepens.", Within(-1000, 1000))]
CutoffHz = Annotated[Real, Number("Hz", "3 dB cut-off of the filter on the signal level.", Within(1e-6, 1e6))]
IntervalS = Annotated[Real, Number("s", "Time over which the slope is taken.", Within(0.001, 86_400))]
ClimateFactor = Annotated[
    Real, Number("", "Parameter s of climate and elevation: 0.01 for Europe and the USA.", Within(1e-4, 1))
]
SlopeConstant = Annotated[
    str,
    Choice(
        "Constant in F: 4pi2, as in ITU's examples, or 2pi2, which makes slopes smaller by √2.",
        tuple(_SLOPE_CONSTANTS),
        unconfirmed=("2pi2",),
    ),
]


class FadeDuration(NamedTuple):
    fades: Annotated[Real, Result("a year", "Number of fades that last longer than duration_s.")]
    time_s: Annotated[Real, Result("s", "Time that they take in a year.")]
    of_fades_pct: Annotated[Percent, "Their share of all fades of a second or more."]
    of_time_pct: Annotated[Percent, "Their share of the time in fade."]


class FadeSlope(NamedTuple):
    exceeded_pct: Annotated[
        Percent, "Share of the time at this depth for which the slope is above slope_dbs."
    ]
    either_way_pct: Annotated[Percent, "Share for which it is steeper than that, up or down."]
    sigma_dbs: Annotated[Real, Result("dB/s", "Standard deviation of the slope.")]
    density: Annotated[Real, Result("s/dB", "Probability density at slope_dbs.")]


@function(Topic.STATISTICS, source=_SOURCE, example=(12.5, 30, 20, 1, 30))
def fade_duration(
    atten_db: ThresholdDb,
    f_ghz: FrequencyGhz,
    el_deg: Annotated[ElevationDeg, Within(0, 90, above=True)],
    p_pct: Annotated[TimePct, "Percentage of an average year for which atten_db is exceeded."],
    duration_s: DurationS,
) -> FadeDuration:
    """Fades deeper than atten_db and longer than duration_s: how many a year, their time, their shares."""
    caution_outside("f_ghz", f_ghz, 10, 50, _DURATION)
    caution_outside("el_deg", el_deg, 5, 60, _DURATION)
    d0_s = step(
        "Mean duration D0", 80 * el_deg**-0.4 * f_ghz**1.4 * atten_db**-0.39, "s", "P.1623-1 §2.2 step 1"
    )
    sigma = step("Deviation σ", 1.85 * f_ghz**-0.05 * atten_db**-0.027, "", "P.1623-1 §2.2 step 2")
    gamma = step("Exponent γ", 0.055 * f_ghz**0.65 * atten_db**-0.003, "", "P.1623-1 §2.2 step 3")
    refuse(gamma >= 1, f"f_ghz is {{f:g}}, but {_DURATION} has no meaning above about 85 GHz.", f=f_ghz)
    p1, p2 = 0.885 * gamma - 0.814, -1.05 * gamma**2 + 2.23 * gamma - 1.61
    dt_s = step("Boundary Dt", d0_s * np.exp(p1 * sigma**2 + p2 * sigma - 0.39), "s", "P.1623-1 §2.2 step 4")
    d2_s = step("Mean duration D2", d0_s * np.exp(-(sigma**2)), "s", "P.1623-1 §2.2 step 5")

    def longer(than_s: Real, mean_s: Real) -> Real:
        return q(np.log(than_s / mean_s) / sigma)

    long_to_short = (
        np.sqrt(d0_s * d2_s) * (1 - gamma) * longer(dt_s, d0_s) / (dt_s * gamma * longer(dt_s, d2_s))
    )
    k = step("Share of time in short fades k", 1 / (1 + long_to_short), "", "P.1623-1 §2.2 step 6")
    short = duration_s <= dt_s
    of_fades = np.where(
        short, duration_s**-gamma, dt_s**-gamma * longer(duration_s, d2_s) / longer(dt_s, d2_s)
    )
    step("Share of fades P", of_fades, "", "P.1623-1 §2.2 step 7")
    in_long_fades = (1 - k) * longer(duration_s, d0_s) / longer(dt_s, d0_s)
    of_time = np.where(short, 1 - k * (duration_s / dt_s) ** (1 - gamma), in_long_fades)
    step("Share of time F", of_time, "", "P.1623-1 §2.2 step 8")
    total_s = step("Time in fade Ttot", p_pct / 100 * SECONDS_PER_YEAR, "s")
    fades = total_s * k * (1 - gamma) / (gamma * dt_s ** (1 - gamma))
    step("Number of fades Ntot", fades, "", "P.1623-1 §2.2 step 9")
    return FadeDuration(of_fades * fades, of_time * total_s, 100 * np.minimum(of_fades, 1.0), 100 * of_time)


@function(Topic.STATISTICS, source=_SOURCE, example=(10, 0.1, 0.02, 2))
def fade_slope(
    atten_db: ThresholdDb,
    slope_dbs: SlopeDbS,
    cutoff_hz: CutoffHz,
    interval_s: IntervalS,
    climate_factor: ClimateFactor = 0.01,
    model: SlopeConstant = "4pi2",
) -> FadeSlope:
    """How often a rain fade at a given depth changes faster than slope_dbs, and the spread of its slope.

    The model is stated for 10 to 30 GHz and 10 to 50° of elevation.
    """
    caution_outside("atten_db", atten_db, 0, 20, _SLOPE)
    caution_outside("cutoff_hz", cutoff_hz, 0.001, 1, _SLOPE)
    caution_outside("interval_s", interval_s, 2, 200, _SLOPE)
    response_s = (cutoff_hz**-2.3 + (2 * interval_s) ** 2.3) ** (1 / 2.3)
    factor = step(
        "Filter factor F", np.sqrt(_SLOPE_CONSTANTS[model] / response_s), "", "P.1623-1 §3.2 step 1, eq. 18"
    )
    sigma_dbs = step("Deviation σζ", climate_factor * factor * atten_db, "dB/s", "P.1623-1 §3.2 step 2")
    z = slope_dbs / sigma_dbs
    # The derivative of the distribution. The density in ITU's examples does not integrate to 1.
    density = 2 / (np.pi * sigma_dbs * (1 + z**2) ** 2)
    return FadeSlope(100 * _slope_above(z), 200 * _slope_above(np.abs(z)), sigma_dbs, density)


def _slope_above(z: Real) -> Real:
    share: Real = np.maximum(np.arctan2(1, z) - z / (1 + z**2), 0.0) / np.pi
    return share
