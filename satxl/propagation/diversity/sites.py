"""Two earth stations against rain: ITU-R P.618 §2.2.4."""

from functools import partial
from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Number,
    Real,
    Result,
    Topic,
    Within,
    caution,
    caution_outside,
    function,
    muted,
    step,
)
from satxl.catalogue.constants import EARTH_FLATTENING, EARTH_RADIUS_KM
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
)
from satxl.numerics.normal import both_exceed, q_inverse
from satxl.numerics.roots import find_root
from satxl.propagation.climate.site import rain_probability
from satxl.propagation.diversity.quantities import PRATT, Times
from satxl.propagation.rain.lognormal import fit_lognormal
from satxl.propagation.rain.path import RainPath

_MOST_IMPROVEMENT = 1e9
_SHARED_AT = 1e-3  # the share of the year at which most links are designed
SeparationKm = Annotated[Real, Number("km", "Distance between the two sites.", Within(0, 20_040))]
BaselineDeg = Annotated[
    Real,
    Number("deg", "Angle from the path's azimuth to the line between the sites.", Within(-360, 360)),
]


@function(Topic.MITIGATION, source="ITU-R P.618-14 §2.2.4.2", example=(12, 10, 20, 31, 45))
def diversity_gain(
    atten_db: Annotated[AttenuationDb, "Rain attenuation at one site alone."],
    separation_km: SeparationKm,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    baseline_deg: BaselineDeg = 0.0,
) -> Db:
    """How much less the rain fade is with a second site, under 20 km away, for the same percentage of time.

    The default baseline, along the path, gains least. P.618 prefers the method of DIVERSITY_OUTAGE.
    """
    caution_outside("separation_km", separation_km, 0, 20, "P.618's diversity gain")
    a = step("Term a", 0.78 * atten_db + 1.94 * np.expm1(-0.11 * atten_db), "dB", "P.618-14 eq. 37")
    b = step("Term b", -0.59 * np.expm1(-0.1 * atten_db), "1/km", "P.618-14 eq. 37")
    gain_db = step("Gain of the separation Gd", -a * np.expm1(-b * separation_km), "dB", "P.618-14 eq. 37")
    of_frequency = step("Frequency factor Gf", np.exp(-0.025 * f_ghz), "", "P.618-14 eq. 38")
    of_elevation = step("Elevation factor Gθ", 1 + 0.006 * el_deg, "", "P.618-14 eq. 39")
    acute_deg = np.abs((baseline_deg + 90) % 180 - 90)
    of_baseline = step("Baseline factor Gψ", 1 + 0.002 * acute_deg, "", "P.618-14 eq. 40")
    gain_db = step("Gain G", gain_db * of_frequency * of_elevation * of_baseline, "dB", "P.618-14 eq. 41")
    caution(gain_db > atten_db, "P.618 eq. 41 gains more than the whole fade here: it is held at atten_db.")
    held_db: Real = np.minimum(gain_db, atten_db)
    return held_db


@function(
    Topic.MITIGATION,
    source="ITU-R P.618-14 §2.2.4.1",
    example=(25.768, -80.205, 25.463, -80.486, 18, 52.4, 9),
)
def diversity_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    lat2_deg: Annotated[LatitudeDeg, "Latitude of the second site."],
    lon2_deg: Annotated[LongitudeDeg, "Longitude of the second site."],
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    atten_db: Annotated[AttenuationDb, "Rain fade that the first site can bear."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    el2_deg: Annotated[ElevationDeg, "Elevation at the second site. Omit for el_deg."] | None = None,
    atten2_db: Annotated[AttenuationDb, "Fade that the second can bear. Omit for atten_db."] | None = None,
    alt_km: MapAltitudeKm | None = None,
    alt2_km: Annotated[MapAltitudeKm, "The same, for the second site."] | None = None,
    r001_mmh: MapR001Mmh | None = None,
    r001_2_mmh: Annotated[MapR001Mmh, "The same, for the second site."] | None = None,
) -> Percent:
    """Percentage of an average year for which rain takes both sites beyond their fades at once.

    Each site's fade is a log-normal fit to RAIN_ATTEN, so two sites in one place give near, but not
    exactly, what RAIN_OUTAGE gives.
    """
    el2_deg = el_deg if el2_deg is None else el2_deg
    first = RainPath(lat_deg, lon_deg, f_ghz, el_deg, pol, alt_km, r001_mmh)
    second = RainPath(lat2_deg, lon2_deg, f_ghz, el2_deg, pol, alt2_km, r001_2_mmh)
    rain_1, fade_1 = _thresholds(1, first, atten_db)
    rain_2, fade_2 = _thresholds(2, second, atten_db if atten2_db is None else atten2_db)

    rho_rain, rho_fade = _correlations(lat_deg, lon_deg, lat2_deg, lon2_deg)
    both_rain = step("Rain at both, Pr", both_exceed(rain_1, rain_2, rho_rain), "", "P.618-14 eq. 28")
    both_fade = step("Then both fade, Pa", both_exceed(fade_1, fade_2, rho_fade), "", "P.618-14 eq. 30")
    # A dry site leaves only the last of a normal tail.
    joint_pct: Real = np.where(both_rain * both_fade < 1e-200, 0.0, 100 * both_rain * both_fade)
    return step("Joint outage", joint_pct, "%", "P.618-14 eq. 27")


@function(
    Topic.MITIGATION,
    source="Derived from ITU-R P.618-14 §2.2.4.1",
    example=(25.768, -80.205, 25.858, -80.205),
)
def fade_correlation(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    lat2_deg: Annotated[LatitudeDeg, "Latitude of the second site."],
    lon2_deg: Annotated[LongitudeDeg, "Longitude of the second site."],
) -> Annotated[Real, Result("")]:
    """How far two sites share their fades, from 0 to 1, for LINK_AVAILABILITY. Derived, not published.

    It is the correlation of two normal variables that are both in their worst 0.1 % as often as the two sites
    are by the site diversity model.
    """
    rho_rain, rho_fade = _correlations(lat_deg, lon_deg, lat2_deg, lon2_deg)
    rain_pct = np.sqrt(rain_probability(lat_deg, lon_deg) * rain_probability(lat2_deg, lon2_deg))
    rainy = np.maximum(rain_pct / 100, 2 * _SHARED_AT)
    rain_z, fade_z, z = q_inverse(rainy), q_inverse(_SHARED_AT / rainy), q_inverse(_SHARED_AT)
    both = step(
        "Both in that fade", both_exceed(rain_z, rain_z, rho_rain) * both_exceed(fade_z, fade_z, rho_fade)
    )
    found: Real = find_root(lambda rho: np.log(both_exceed(z, z, rho) / both), 0.0, 1.0).x
    return np.where(rho_fade >= 1, 1.0, found)


def _correlations(lat_deg: Real, lon_deg: Real, lat2_deg: Real, lon2_deg: Real) -> tuple[Real, Real]:
    apart_km = step("Separation d", _distance_km(lat_deg, lon_deg, lat2_deg, lon2_deg), "km", "WGS-84")
    rho_rain = 0.7 * np.exp(-apart_km / 60) + 0.3 * np.exp(-((apart_km / 700) ** 2))
    rho_fade = 0.94 * np.exp(-apart_km / 30) + 0.06 * np.exp(-((apart_km / 500) ** 2))
    return (
        step("Correlation of rain ρr", rho_rain, "", "P.618-14 eq. 29"),
        step("Correlation of fades ρa", rho_fade, "", "P.618-14 eq. 31"),
    )


def _thresholds(site: int, path: RainPath, atten_db: Real) -> tuple[Real, Real]:
    """Rain at a site, and its fade, as values of standard normal variables."""
    step("Site", site)
    rain_pct = rain_probability(path.lat_deg, path.lon_deg)
    fit = fit_lognormal(path, rain_pct, 10, "P.618-14 eq. 34")
    caution(
        fit.fades & ~fit.fitted,
        "It rains too seldom at a site to fit its fades: it is taken to fail whenever it rains.",
    )
    unfitted = np.where(fit.fades, -np.inf, np.inf)
    fade = np.where(fit.fitted, (np.log(atten_db + 1e-300) - fit.mean) / fit.sigma, unfitted)
    return step("Threshold of rain R", q_inverse(rain_pct / 100), "", "P.618-14 eq. 33"), fade


def _distance_km(lat_deg: Real, lon_deg: Real, lat2_deg: Real, lon2_deg: Real) -> Real:
    """The arc over the ellipsoid's chord: within 0.01 % of the geodesic for as far as rain is correlated."""
    polar_ratio = 1 - EARTH_FLATTENING
    one, two = (np.arctan(polar_ratio * np.tan(np.radians(lat))) for lat in (lat_deg, lat2_deg))
    chord_squared = (
        (np.cos(one) - np.cos(two)) ** 2
        + 4 * np.cos(one) * np.cos(two) * np.sin(np.radians(lon2_deg - lon_deg) / 2) ** 2
        + (polar_ratio * (np.sin(one) - np.sin(two))) ** 2
    )
    distance_km: Real = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(np.sqrt(chord_squared) / 2, 1.0))
    return distance_km


@function(
    Topic.MITIGATION,
    source=f"{PRATT}, eq. 8.44; ITU-R P.618-14 §2.2.4.1",
    example=(25.768, -80.205, 25.463, -80.486, 18, 52.4, 9),
)
def diversity_improvement(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    lat2_deg: Annotated[LatitudeDeg, "Latitude of the second site."],
    lon2_deg: Annotated[LongitudeDeg, "Longitude of the second site."],
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    atten_db: Annotated[AttenuationDb, "Rain fade that each site can bear."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    alt2_km: Annotated[MapAltitudeKm, "The same, for the second site."] | None = None,
    r001_mmh: MapR001Mmh | None = None,
    r001_2_mmh: Annotated[MapR001Mmh, "The same, for the second site."] | None = None,
    el2_deg: Annotated[ElevationDeg, "Elevation at the second site. Omit for el_deg."] | None = None,
) -> Times:
    """How many times less often rain puts out two sites together than the first alone. At most 1e9.

    Both outages come from the log-normal fits of DIVERSITY_OUTAGE. It is 1 where the first site never fades.
    Improvement varies far more from year to year than DIVERSITY_GAIN does.
    """
    link = (f_ghz, el_deg, atten_db, pol)
    with_site = partial(diversity_outage, lat_deg, lon_deg, alt_km=alt_km, r001_mmh=r001_mmh)
    joint_pct = with_site(lat2_deg, lon2_deg, *link, el2_deg, alt2_km=alt2_km, r001_2_mmh=r001_2_mmh)
    with muted():
        single_pct = with_site(lat_deg, lon_deg, *link, alt2_km=alt_km, r001_2_mmh=r001_mmh)
    step("Outage of the first site alone", single_pct, "%")
    improvement: Real = np.where(
        single_pct > 0, np.clip(np.divide(single_pct, joint_pct), 1, _MOST_IMPROVEMENT), 1.0
    )
    return improvement
