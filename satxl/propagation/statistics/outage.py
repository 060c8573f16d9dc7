"""The percentage of time for which a given fade is exceeded: the attenuation models, read backwards."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, caution, function, muted, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
    AttenuationDb,
    DishM,
    Edition,
    Efficiency,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    MapR001Mmh,
    MapRainHeightKm,
    Percent,
    Polarisation,
)
from satxl.numerics.normal import covariance_of_exceeding, q_inverse
from satxl.numerics.roots import find_root
from satxl.propagation.climate.site import rain_probability
from satxl.propagation.rain.attenuation import (
    DEFAULT_MODEL,
    MODELS,
    GivenAlpha,
    GivenK,
    ModelCoefficients,
    ModelRainHeightKm,
    ModelZone,
    RainModel,
)
from satxl.propagation.rain.path import RainPath, rain_depth_km, slant_length_km
from satxl.propagation.total import TotalPath

# On wet, low paths P.618 eq. 8 peaks below 0.01 %, so a fade can be met twice. The outage is the larger.
_ROUND_THE_PEAK_PCT = (0.002, 0.003, 0.005, 0.01)
# The total has a corner where gas and cloud stop being held, and in P.618-14 drops its rain after 5 %.
TOTAL_KNOTS_PCT = (0.001, *_ROUND_THE_PEAK_PCT, 1.0, 5.0, 5.00000001, 50.0)
_ROUNDING = 1e-9

RainPct = Annotated[
    Real,
    Number("%", "Percentage of the year with rain at the site. Omit for the ITU map's.", Within(0, 99)),
]


def percentage_exceeded(fade_db: Callable[[Real], Real], atten_db: Real, knots_pct: Sequence[float]) -> Real:
    """The largest percentage at which `fade_db` reaches `atten_db`; 0 if it never fades.

    `knots_pct` rise from one end of the model's range to the other. Between two, the fade is smooth.
    """
    least_pct, most_pct = knots_pct[0], knots_pct[-1]
    low: Real = least_pct
    high: Real = least_pct
    deepest_db: Real = 0.0
    with muted():
        for knot, following in zip(knots_pct, (*knots_pct[1:], most_pct), strict=True):
            at_knot_db = fade_db(knot)
            deeper = at_knot_db > atten_db * (1 + _ROUNDING)
            low, high = np.where(deeper, knot, low), np.where(deeper, following, high)
            deepest_db = np.maximum(deepest_db, at_knot_db)

    def excess(log_p: Real) -> Real:
        found_db = fade_db(np.exp(log_p))
        return (found_db - atten_db) / (found_db + atten_db + 1e-3)  # nearly straight, and safe at 0 dB

    p_pct = np.where(low == high, low, np.exp(find_root(excess, np.log(low), np.log(high)).x))[()]
    fade_db(p_pct)  # for the steps and cautions of the answer
    fades = deepest_db > 0
    beyond = "atten_db is {fade:.6g}, beyond the model's range: it is exceeded for"
    too_deep = fades & (deepest_db < atten_db * (1 - _ROUNDING))
    caution(too_deep, f"{beyond} less than the {least_pct:g} % given.", fade=atten_db)
    caution(low == most_pct, f"{beyond} more than the {most_pct:g} % given.", fade=atten_db)
    outage_pct: Real = np.where(fades, p_pct, 0.0)
    return step("Percentage that gives atten_db", outage_pct, "%")


@function(
    Topic.RAIN, source="ITU-R P.618-14 §2.2.1.1, solved for p", example=(25.8, -80.2, 14.25, 52, 6, "V")
)
def rain_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    atten_db: Annotated[AttenuationDb, "Rain fade that the link can bear."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    rain_height_km: ModelRainHeightKm | None = None,
    model: RainModel = DEFAULT_MODEL,
    zone: ModelZone | None = None,
    coefficients: ModelCoefficients | None = None,
    k: GivenK | None = None,
    alpha: GivenAlpha | None = None,
) -> Percent:
    """Percentage of an average year for which rain attenuation exceeds atten_db: RAIN_ATTEN in reverse.

    The answer stays within the model's range, 0.001 to 5 % for P.618, with a caution where the true one
    lies beyond. It is 0 on a path with no rain. RAIN_MODELS gives the other models' ranges.
    """
    path = RainPath(lat_deg, lon_deg, f_ghz, el_deg, pol, alt_km, r001_mmh, rain_height_km, zone)
    chosen = MODELS[model]
    path = chosen.checked(path, coefficients, k, alpha)
    inner_pct = (p_pct for p_pct in _ROUND_THE_PEAK_PCT if p_pct > chosen.least_pct)
    knots_pct = (chosen.least_pct, *inner_pct, chosen.most_pct)
    return percentage_exceeded(partial(chosen.attenuation_db, path), atten_db, knots_pct)


@function(
    Topic.ATMOSPHERE,
    source="ITU-R P.618-13 and P.618-14 §2.5, solved for p",
    example=(51.5, -0.14, 14.25, 31, 3, 1.2),
)
def total_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    atten_db: Annotated[AttenuationDb, "Total attenuation that the link can bear, clear-sky gas included."],
    dish_m: DishM,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Percent:
    """Percentage of an average year for which total attenuation exceeds atten_db: TOTAL_ATTEN in reverse.

    The answer stays within 0.001 to 50 %, with a caution where the true one lies beyond. In P.618-14 the
    total steps down at 5 %, and every fade within that step gives 5.
    """
    path = TotalPath(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
    return percentage_exceeded(lambda p_pct: path.terms(p_pct).total_db, atten_db, TOTAL_KNOTS_PCT)


@function(Topic.RAIN, source="ITU-R P.618-14 §2.2.1.2", example=(51.5, -0.14, 31))
def rain_atten_probability(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    el_deg: ElevationDeg,
    alt_km: MapAltitudeKm | None = None,
    rain_height_km: MapRainHeightKm | None = None,
    rain_pct: RainPct | None = None,
) -> Percent:
    """Percentage of an average year for which there is rain anywhere on the path. 0 above the rain."""
    p0 = (rain_probability(lat_deg, lon_deg) if rain_pct is None else rain_pct) / 100
    alpha = step("Threshold α", q_inverse(p0), "", "P.618-14 eq. 9")
    depth_km = rain_depth_km(lat_deg, lon_deg, alt_km, rain_height_km)
    ground_km = slant_length_km(depth_km, el_deg) * np.cos(np.radians(el_deg))
    step("Horizontal projection d", ground_km, "km", "P.618-14 eq. 12")
    rho = 0.59 * np.exp(-ground_km / 31) + 0.41 * np.exp(-ground_km / 800)
    covariance = covariance_of_exceeding(alpha, alpha, step("Correlation ρ", rho, "", "P.618-14 eq. 11"))
    step("Rain at both ends cB", covariance + p0**2, "", "P.618-14 eq. 13")
    log_dry = np.log1p(-p0) + p0 * np.log(covariance / (p0 * (1 - p0)))
    wet_pct: Real = np.where((p0 > 1e-100) & (depth_km > 0), -100 * np.expm1(log_dry), 0.0)
    return step("Probability of attenuation", wet_pct, "%", "P.618-14 eq. 14")
