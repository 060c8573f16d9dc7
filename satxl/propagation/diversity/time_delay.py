"""Time diversity: a second attempt after a wait."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, caution, function, muted, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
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
)
from satxl.numerics.normal import both_exceed, q, q_inverse
from satxl.numerics.roots import find_root
from satxl.propagation.diversity.quantities import OutagePct
from satxl.propagation.rain.attenuation import rain_atten

_RAIN_FILTERS = ((0.3746, 9.0186e-4), (0.7738, 5.0990e-5))  # γ, and β in 1/s
_FROM_P1853 = "Derived from the rain process of ITU-R P.1853-2, as a public implementation gives it"

DelayS = Annotated[Real, Number("s", "Wait before the second attempt.", Within(0, 1e7))]


def _rain_correlation(delay_s: Real) -> Real:
    """Of the sum of two low-pass filters on one noise."""
    (fast, fast_per_s), (slow, slow_per_s) = _RAIN_FILTERS
    shared = fast * slow * 2 * np.sqrt(fast_per_s * slow_per_s) / (fast_per_s + slow_per_s)
    fast_share = (fast**2 + shared) / (fast**2 + slow**2 + 2 * shared)
    slow_rho = np.exp(-slow_per_s * delay_s)
    rho: Real = slow_rho + fast_share * (np.exp(-fast_per_s * delay_s) - slow_rho)
    return step("Correlation after the delay ρ", rho, "", "P.1853-2")


@function(Topic.MITIGATION, source=_FROM_P1853, example=(0.1, 600))
def time_diversity_outage(
    p_pct: Annotated[OutagePct, "Percentage of the year for which rain spoils one attempt."], delay_s: DelayS
) -> Percent:
    """Percentage of the year for which rain spoils a message and its repeat. Derived: not a published model.

    Rain attenuation is taken to follow the Gaussian process of P.1853-2, part of which forgets in about
    20 minutes and the rest in over 5 hours.
    """
    z = step("Threshold z", q_inverse(p_pct / 100))
    both_pct: Real = np.minimum(100 * both_exceed(z, z, _rain_correlation(delay_s)), p_pct)
    return both_pct


@function(Topic.MITIGATION, source=_FROM_P1853, example=(25.8, -80.2, 20, 52, 0.01, 600))
def time_diversity_gain(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    delay_s: DelayS,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Db:
    """How much less rain margin a link needs if it repeats after a delay. Derived: not a published model.

    It is RAIN_ATTEN at p_pct, less that at the percentage for which TIME_DIVERSITY_OUTAGE gives p_pct.
    Pratt's time diversity is another thing: the same data in n times the TDMA slots, which gains TO_DB(n).
    """
    rho, wanted = _rain_correlation(delay_s), p_pct / 100
    # One attempt may fail for between p, with no delay, and √p, once the rain has forgotten.
    z = find_root(
        lambda z: np.log(both_exceed(z, z, rho) / wanted), q_inverse(np.sqrt(wanted)), q_inverse(wanted)
    )
    each_pct = step("Percentage for which one attempt may fail", 100 * q(z.x), "%")
    path = (lat_deg, lon_deg, f_ghz, el_deg)
    once_db = rain_atten(*path, p_pct, pol, alt_km, r001_mmh)
    with muted():
        twice_db = rain_atten(*path, each_pct, pol, alt_km, r001_mmh)
    caution(each_pct > 5.000001, "The repeat takes the rain model to {p:.3g} %, beyond its 5 %.", p=each_pct)
    gain_db: Real = np.maximum(once_db - step("Fade with the repeat", twice_db, "dB"), 0.0)
    return gain_db
