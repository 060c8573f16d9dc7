"""Orbit diversity: a second satellite from the same site."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, function, refuse, step
from satxl.catalogue.quantities import (
    AttenuationDb,
    Db,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    MapRainHeightKm,
    Percent,
)
from satxl.propagation.diversity.quantities import OutagePct
from satxl.propagation.diversity.sites import diversity_gain
from satxl.propagation.rain.path import rain_depth_km, slant_length_km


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
