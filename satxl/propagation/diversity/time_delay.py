"""Restoring a link in rain with a second site, satellite, attempt or band."""

from functools import partial
from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, caution, function, muted, refuse, step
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
    MapRainHeightKm,
    Percent,
    Polarisation,
    TimePct,
)
from satxl.numerics.normal import both_exceed, q, q_inverse
from satxl.numerics.roots import find_root
from satxl.propagation.diversity.sites import diversity_gain, diversity_outage
from satxl.propagation.rain.attenuation import rain_atten
from satxl.propagation.rain.path import rain_depth_km, slant_length_km
from satxl.propagation.statistics.outage import rain_outage

PRATT = "Pratt, Bostian and Allnutt, Satellite Communications"
_RAIN_FILTERS = ((0.3746, 9.0186e-4), (0.7738, 5.0990e-5))  # γ, and β in 1/s
_MOST_IMPROVEMENT = 1e9
_FROM_P1853 = "Derived from the rain process of ITU-R P.1853-2, as a public implementation gives it"

Times = Annotated[Real, Result("times")]
BearableDb = Annotated[AttenuationDb, "Rain fade that the link can bear."]
OutagePct = Annotated[TimePct, "Percentage for which one path alone is out.", Within(0, 50)]
DelayS = Annotated[Real, Number("s", "Wait before the second attempt.", Within(0, 1e7))]
BackupGhz = Annotated[FrequencyGhz, "Frequency of the band that the link falls back on."]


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
) -> Times:
    """How many times less often rain puts out two sites together than the first alone. At most 1e9.

    Both outages come from the log-normal fits of DIVERSITY_OUTAGE. It is 1 where the first site never fades.
    Improvement varies far more from year to year than DIVERSITY_GAIN does.
    """
    link = (f_ghz, el_deg, atten_db, pol)
    with_site = partial(diversity_outage, lat_deg, lon_deg, alt_km=alt_km, r001_mmh=r001_mmh)
    joint_pct = with_site(lat2_deg, lon2_deg, *link, alt2_km=alt2_km, r001_2_mmh=r001_2_mmh)
    with muted():
        single_pct = with_site(lat_deg, lon_deg, *link, alt2_km=alt_km, r001_2_mmh=r001_mmh)
    step("Outage of the first site alone", single_pct, "%")
    improvement: Real = np.where(single_pct > 0, np.clip(single_pct / joint_pct, 1, _MOST_IMPROVEMENT), 1.0)
    return improvement


@function(Topic.MITIGATION, source="The definition of correlation", example=(2, 3, 0.3))
def orbit_diversity_outage(
    p_pct: Annotated[OutagePct, "Percentage for which the path to the first satellite is out."],
    p2_pct: Annotated[OutagePct, "The same, for the second."],
    correlation: Annotated[
        Real, Number("", "Correlation of the two outages: 0 if independent.", Within(-1, 1))
    ],
) -> Percent:
    """Percentage for which the paths to two satellites are out at once, given how their outages correlate.

    It is an identity, for rain or shadowing alike. It does not predict the correlation.
    """
    one, two = p_pct / 100, p2_pct / 100
    spread = np.sqrt(one * (1 - one) * two * (1 - two))
    both, rarer = one * two + correlation * spread, np.minimum(one, two)
    refuse(
        (both < -1e-12) | (both > rarer + 1e-12),
        "correlation is {rho:g}, but outages of {one:g} % and {two:g} % allow only {low:.4g} to {high:.4g}.",
        rho=correlation,
        one=p_pct,
        two=p2_pct,
        low=-one * two / spread,
        high=(rarer - one * two) / spread,
    )
    both_pct: Real = 100 * np.clip(both, 0, rarer)
    return both_pct


@function(
    Topic.MITIGATION,
    source="Derived from ITU-R P.618-14 §2.2.4.2",
    example=(45.4, 9.5, 20, 33, 15, 30),
    unconfirmed="It applies the site diversity gain to two paths from one site, which no source confirms.",
)
def orbit_diversity_gain(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    atten_db: Annotated[AttenuationDb, "Rain attenuation to one satellite alone."],
    angle_deg: Annotated[
        Real, Number("deg", "Angle between the satellites: SAT_SEPARATION.", Within(0, 180))
    ],
    alt_km: MapAltitudeKm | None = None,
    rain_height_km: MapRainHeightKm | None = None,
) -> Db:
    """Rough cut in the rain fade from a second satellite at a like elevation. Derived: not a published model.

    It is DIVERSITY_GAIN for two sites as far apart as the two paths are, halfway up through the rain.
    """
    length_km = slant_length_km(rain_depth_km(lat_deg, lon_deg, alt_km, rain_height_km), el_deg)
    apart_km = step("Mean distance between the paths", length_km * np.sin(np.radians(angle_deg) / 2), "km")
    return diversity_gain(atten_db, apart_km, f_ghz, el_deg, 90.0)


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


@function(
    Topic.MITIGATION, source=f"{PRATT}, §8.7; ITU-R P.618-14", example=(25.8, -80.2, 30, 52, 0.01, 14.25)
)
def frequency_diversity_gain(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    backup_ghz: BackupGhz,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Db:
    """How much less the rain fade is on a lower band, for the same percentage of time.

    It leaves out the difference between the two bands' budgets in clear sky.
    """
    refuse(
        backup_ghz > f_ghz,
        "backup_ghz is {backup:g}, but must be at most f_ghz {f:g}. Are the two swapped?",
        backup=backup_ghz,
        f=f_ghz,
    )
    main_db, backup_db = (
        rain_atten(lat_deg, lon_deg, each_ghz, el_deg, p_pct, pol, alt_km, r001_mmh)
        for each_ghz in (f_ghz, backup_ghz)
    )
    return main_db - backup_db


@function(
    Topic.MITIGATION, source=f"{PRATT}, §8.7; ITU-R P.618-14", example=(25.8, -80.2, 30, 52, 10, 14.25, 6)
)
def frequency_diversity_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    atten_db: BearableDb,
    backup_ghz: BackupGhz,
    backup_db: Annotated[AttenuationDb, "Rain fade that the link can bear on that band."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Percent:
    """Percentage of an average year for which rain puts out both a link and its backup on another band.

    Both cross the same rain, so it is the smaller of their two values of RAIN_OUTAGE.
    """
    main_pct, backup_pct = (
        rain_outage(lat_deg, lon_deg, each_ghz, el_deg, fade_db, pol, alt_km, r001_mmh)
        for each_ghz, fade_db in ((f_ghz, atten_db), (backup_ghz, backup_db))
    )
    both_pct: Real = np.minimum(main_pct, backup_pct)
    return both_pct
