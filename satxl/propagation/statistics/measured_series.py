"""Statistics of measured series, and rain attenuation carried to another elevation."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Number, Real, Series, Topic, Within, caution_outside, function, refuse, step
from satxl.catalogue.quantities import AttenuationDb, Db, ElevationDeg, RainRateMmh, TimePct, if_negative

_PRATT = "Pratt, Bostian and Allnutt, Satellite Communications"

# A beacon's noise takes a measured fade a little below 0.
SampleDb = Annotated[
    Real, Number("dB", "", Within(-10, 1000), if_negative("Fades are positive dB, not levels."))
]
SamplesPct = Annotated[TimePct, "Percentage of the samples."]
RatesMmh = Annotated[RainRateMmh, "Rain rates at even intervals, the dry ones included.", Series]
FadesDb = Annotated[
    SampleDb, "Fades at even intervals over the same period, the clear ones included.", Series
]
SlantDeg = Annotated[ElevationDeg, Within(0.01, 90)]

_EXAMPLE = ([0, 0, 2, 35, 12, 4, 0, 0, 1, 0], [0, 0.2, 1.5, 3, 7, 0.6, 0, 0, 0.1, 0])


class Equiprobable(NamedTuple):
    rain_mmh: Annotated[RainRateMmh, "Rain rate that is reached for p_pct."]
    atten_db: Annotated[Db, "Fade that is reached for p_pct."]


def reached(samples: Real, p_pct: Real) -> Real:
    """The highest level that `p_pct` of the samples reach. None is interpolated."""
    count = np.size(samples)
    worst = count * p_pct / 100
    refuse(
        worst < 1 - 1e-9, f"p_pct is {{p:g}}, but {count} samples resolve only {100 / count:.4g} %.", p=p_pct
    )
    level: Real = np.sort(samples)[count - np.ceil(worst - 1e-9).astype(int)]
    return level


@function(Topic.STATISTICS, source=f"{_PRATT}, fig. 8.18", example=(*_EXAMPLE, 20))
def equiprobable(rates_mmh: RatesMmh, fades_db: FadesDb, p_pct: SamplesPct) -> Equiprobable:
    """Rain rate and fade that are each reached for p_pct of two measured series, side by side.

    The two need not peak together, nor be sampled alike. They pair well over a year or more.
    """
    return Equiprobable(reached(rates_mmh, p_pct), reached(fades_db, p_pct))


@function(Topic.STATISTICS, source=f"{_PRATT}, fig. 8.18", example=(*_EXAMPLE, 12))
def equiprobable_atten(rates_mmh: RatesMmh, fades_db: FadesDb, rain_mmh: RainRateMmh) -> Db:
    """Fade that is reached as often as a given rain rate, from two measured series."""
    count = np.size(rates_mmh)
    p_pct = 100 * (count - np.searchsorted(np.sort(rates_mmh), rain_mmh)) / count
    refuse(
        p_pct * np.size(fades_db) < 100 - 1e-7,
        "rain_mmh is {rate:g}, too rare for these series: it is reached in {p:.4g} % of rates_mmh.",
        rate=rain_mmh,
        p=p_pct,
    )
    return reached(fades_db, step("Samples that reach rain_mmh", p_pct, "%"))


@function(Topic.STATISTICS, source=f"{_PRATT}, eq. 8.24", example=(4, 45, 30))
def rain_scale_elevation(
    atten_db: Annotated[AttenuationDb, "Rain attenuation at el_deg."],
    el_deg: Annotated[SlantDeg, "Elevation at which the attenuation is known."],
    to_el_deg: Annotated[SlantDeg, "Elevation at which it is wanted."],
) -> Db:
    """Rain attenuation at another elevation from the same site, by the cosecant law.

    It takes the rain as uniform and the Earth as flat, so it is for small changes, at 10° and above.
    """
    caution_outside("el_deg", el_deg, 10, 90, "the cosecant law")
    caution_outside("to_el_deg", to_el_deg, 10, 90, "the cosecant law")
    scaled_db: Real = atten_db * np.sin(np.radians(el_deg)) / np.sin(np.radians(to_el_deg))
    return scaled_db
