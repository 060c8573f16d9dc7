"""Scintillation and multipath fading below 5° of elevation: ITU-R P.618 §2.4.2 and §2.4.3."""

from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Choice,
    Number,
    Real,
    Topic,
    Within,
    caution,
    caution_outside,
    function,
    muted,
    step,
)
from satxl.catalogue.quantities import (
    DEFAULT_EFFICIENCY,
    Db,
    DishM,
    Efficiency,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    TimePct,
    wrong_unit,
)
from satxl.propagation import scintillation
from satxl.propagation.climate.site import nwet
from satxl.propagation.climate.station_height import station_height_km

_MODEL = "P.618's low-angle fading"
_DEEP_DB = 25.0
_HIGH_DEG = 5.0
_MRAD_PER_DEG = 1000 * np.pi / 180
_LEAST_DB = 0.001  # eq. 64 takes the logarithm of the fade at 5°, which is 0 for a very large dish

GradientPct = Annotated[
    Real,
    Number(
        "%",
        "pL of P.453: share of the worst month with a gradient below -100 N/km in the lowest 100 m.",
        Within(0.01, 100),
    ),
]
WaterFraction = Annotated[
    Real,
    Number(
        "",
        "Fraction of the path that crosses water or coast.",
        Within(0, 1),
        wrong_unit((1, 100, "a percentage", 0.01)),
    ),
]
Period = Annotated[str, Choice("What p_pct is a percentage of.", ("year", "worst month"), {"annual": "year"})]


def apparent_elevation_deg(el_deg: Real, alt_km: Real) -> Real:
    """Elevation with the refraction of P.834's reference atmosphere, from that in free space."""
    at_sea_level = 1.728 + 0.5411 * el_deg + 0.03723 * el_deg**2
    with_height = 0.1815 + 0.06272 * el_deg + 0.0138 * el_deg**2 + alt_km * (0.01727 + 0.008288 * el_deg)
    return el_deg + 1 / (at_sea_level + alt_km * with_height)


@function(
    Topic.ATMOSPHERE, source="ITU-R P.618-14 §2.4.2 and §2.4.3", example=(68.4, 22.4, 14.5, 3, 0.1, 1, 3)
)
def low_angle_fade(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: Annotated[ElevationDeg, "Elevation of the path without refraction, as ELEVATION gives it."],
    p_pct: Annotated[TimePct, "Percentage of the period for which the fade is exceeded."],
    dish_m: DishM,
    gradient_pct: GradientPct,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    water_fraction: WaterFraction = 0.0,
    alt_km: MapAltitudeKm | None = None,
    period: Period = "year",
) -> Db:
    """Fade by scintillation, multipath and beam spreading at any elevation, those below 5° included.

    It takes P.618's deep-fading formula where that gives 25 dB or more, SCINT_FADE from 5° up, and the
    shallow-fading curve between the two.
    """
    low = el_deg < _HIGH_DEG
    alt_km = station_height_km(lat_deg, lon_deg, alt_km)
    apparent_deg = step("Apparent elevation θ", apparent_elevation_deg(el_deg, alt_km), "deg", "P.834")
    caution_outside("f_ghz", f_ghz, 1, 45, _MODEL)
    caution_outside("The apparent elevation", np.minimum(apparent_deg, _HIGH_DEG), 0.5, _HIGH_DEG, _MODEL)
    theta = apparent_deg * _MRAD_PER_DEG

    geoclimatic_db = _geoclimatic_db(lat_deg, gradient_pct, water_fraction, alt_km)
    horizon_db = geoclimatic_db + 9 * np.log10(f_ghz) - 10 * np.log10(p_pct)
    if period == "year":
        per_decade_db, equation, horizon_db = 59.5, "P.618-14 eq. 54", horizon_db - _year_term_db(lat_deg)
    else:
        per_decade_db, equation = 55.0, "P.618-14 eq. 56"
    deep_db = step("Deep fade", horizon_db - per_decade_db * np.log10(1 + theta), "dB", equation)

    theta_1 = step("Angle θ1", 10 ** ((horizon_db - _DEEP_DB) / per_decade_db) - 1, "mrad", "P.618-14 eq. 57")
    slope_1 = step("Slope A1'", -per_decade_db / np.log(10) / (1 + theta_1), "dB/mrad", "P.618-14 eq. 58")
    wet_n = nwet(lat_deg, lon_deg)
    with muted():
        below, at_5_db, above, high_db = (
            scintillation.fade_db(wet_n, f_ghz, el, p_pct, dish_m, efficiency)
            for el in (_HIGH_DEG - 1e-4, _HIGH_DEG, _HIGH_DEG + 1e-4, el_deg)
        )
    fade_2_db = step("Fade at 5°, A2", np.maximum(at_5_db, _LEAST_DB), "dB", "P.618-14 eq. 59")
    slope_2 = step("Slope A2'", (above - below) / (2e-4 * _MRAD_PER_DEG), "dB/mrad", "P.618-14 eq. 60")
    theta_2 = step("Angle θ2", apparent_elevation_deg(_HIGH_DEG, alt_km) * _MRAD_PER_DEG, "mrad", "P.834")
    caution(
        low & (theta_1 >= theta_2),
        "Deep fading reaches 5 deg on this path, so P.618's curves do not meet: the fade jumps there.",
    )

    span = theta_2 - theta_1
    alpha = slope_1 / _DEEP_DB
    beta = (np.log(fade_2_db / _DEEP_DB) - alpha * span) / span**2
    gamma = (slope_2 / fade_2_db - alpha - 2 * beta * span) / span**2
    past = theta - theta_1
    shallow_db = _DEEP_DB * np.exp(past * (alpha + past * (beta + gamma * (theta - theta_2))))
    # In a calm climate the cubic swings beyond its own two ends.
    shallow_db = np.clip(shallow_db, np.minimum(fade_2_db, _DEEP_DB), np.maximum(fade_2_db, _DEEP_DB))
    fade_db: Real = np.where(low, np.where(past <= 0, deep_db, shallow_db), high_db)
    return step("Fade", fade_db, "dB", "P.618-14 eq. 54 or 56 up to θ1, eq. 64 up to θ2, then eq. 49")


def _geoclimatic_db(lat_deg: Real, gradient_pct: Real, water_fraction: Real, alt_km: Real) -> Real:
    c_0 = np.where((alt_km > 0.7) & (water_fraction == 0), 70.0, 76 + 6 * water_fraction)
    step("Path coefficient C0", c_0, "dB", "P.618-14 Table 3")
    c_lat = step("Latitude coefficient", np.clip(np.abs(lat_deg) - 53, 0, 7), "dB", "P.618-14 eq. 51 to 53")
    factor_db: Real = 15 * np.log10(gradient_pct) + c_0 + c_lat
    return step("Geoclimatic factor, 10 log Kw", factor_db, "dB", "P.618-14 eq. 50")


def _year_term_db(lat_deg: Real) -> Real:
    swing = np.copysign(np.abs(np.cos(np.radians(2 * lat_deg))) ** 0.7, 45 - np.abs(lat_deg))
    term_db: Real = -1.8 - 5.6 * np.log10(1.1 + swing)
    return step("Worst month to year, ν", term_db, "dB", "P.618-14 eq. 55")
