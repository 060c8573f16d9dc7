"""The climate of a site, from ITU's digital maps: height, temperature, rain and refractivity."""

from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Array,
    Number,
    Real,
    Result,
    Topic,
    Within,
    anywhere,
    caution,
    caution_outside,
    function,
    step,
)
from satxl.catalogue.constants import ZERO_CELSIUS_K
from satxl.catalogue.quantities import Kelvin, Km, LatitudeDeg, LongitudeDeg, Percent, TimePct
from satxl.maps import bundled

LONDON = (51.5, -0.14)

_DAYS_IN_MONTH = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_LOG_RATE_SIGMA = 1.26
_LOG_MEAN_OVER_MEDIAN = 0.7938
_NEWTON_STEPS = 5  # the error squares at each, and four reach rounding error everywhere on the map


def _climate_percentage_slip(value: float) -> str:
    return f"{value:.12g} looks like an availability: pass {100 - value:.10g}." if 99 < value < 100 else ""


# The maps of the air run to 99 %, since the dry or cold end of the year matters too.
ClimatePct = Annotated[
    Real,
    Number(
        "%",
        "Percentage of an average year for which the value is exceeded.",
        Within(1e-6, 99),
        _climate_percentage_slip,
    ),
]
Month = Annotated[
    Real, Number("", "Month, 1 for January. Omit for the whole year.", Within(1, 12, whole=True))
]


def caution_if_availability(p_pct: Real) -> None:
    """An attenuation that is exceeded for most of the year is possible, but seldom what was meant."""
    caution(
        p_pct > 50,
        "p_pct is {p:.10g}, so this loss is exceeded for most of the year. "
        "If that is an availability, pass {rest:.10g}.",
        p=p_pct,
        rest=100 - p_pct,
    )


@function(Topic.CLIMATE, source="ITU-R P.1511-2", example=LONDON)
def site_altitude(lat_deg: LatitudeDeg, lon_deg: LongitudeDeg) -> Km:
    """Height of the ground above mean sea level, from ITU's map. Negative below it.

    The map's nodes are about 9 km apart, so in hills a surveyed height is much better.
    """
    return step("Site altitude hs", bundled.ALTITUDE_M.bicubic(lat_deg, lon_deg) / 1000, "km", "P.1511-2 map")


@function(Topic.CLIMATE, source="ITU-R P.839-4", example=LONDON)
def rain_height(lat_deg: LatitudeDeg, lon_deg: LongitudeDeg) -> Km:
    """Mean annual rain height above mean sea level: 0.36 km above the 0 °C isotherm."""
    isotherm_km = step("0 °C isotherm h0", bundled.ISOTHERM_KM.at(lat_deg, lon_deg), "km", "P.839-4 map")
    return step("Rain height hR", isotherm_km + 0.36, "km", "P.839-4")


@function(Topic.CLIMATE, source="ITU-R P.453-14 §2.2", example=LONDON)
def nwet(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, p_pct: ClimatePct = 50.0
) -> Annotated[Real, Result("N-units")]:
    """Wet term of the surface refractivity. Its median, the default, drives scintillation."""
    caution_outside("p_pct", p_pct, 0.1, 99, "the P.453-14 maps, whose end value is used")
    wet = bundled.NWET.exceeded(bundled.NWET.grid.cell(lat_deg, lon_deg), p_pct)
    return step("Wet refractivity Nwet", wet, "N-units", "P.453-14 map")


@function(Topic.CLIMATE, source="ITU-R P.1510-1", example=LONDON)
def mean_temperature(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, month_number: Month | None = None
) -> Kelvin:
    """Mean temperature of the air 2 m above the ground, over the year or one month."""
    cell = bundled.TEMPERATURE_K.grid.cell(lat_deg, lon_deg)
    if month_number is None:
        temp_k = bundled.TEMPERATURE_K.within(cell)
    else:
        temp_k = bundled.MONTHLY_TEMPERATURE_K.within(cell, np.asarray(month_number, np.intp) - 1)
    return step("Mean surface temperature", temp_k, "K", "P.1510-1 map")


@function(Topic.CLIMATE, source="ITU-R P.837-7 Annex 1", example=LONDON)
def rainfall(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, month_number: Month | None = None
) -> Annotated[Real, Result("mm")]:
    """Mean total rainfall, over the year or one month."""
    cell = bundled.MONTHLY_RAIN_MM.grid.cell(lat_deg, lon_deg)
    layers = range(12) if month_number is None else [np.asarray(month_number, np.intp) - 1]
    total_mm = sum(bundled.MONTHLY_RAIN_MM.within(cell, layer) for layer in layers)
    return step("Mean total rainfall", total_mm, "mm", "P.837-7 map")


def r001_map_mmh(lat_deg: Real, lon_deg: Real) -> Real:
    return step("Rain rate R0.01", bundled.R001_MMH.at(lat_deg, lon_deg), "mm/h", "P.837-7 map")


@function(Topic.CLIMATE, source="ITU-R P.837-7 Annex 1", example=LONDON)
def rain_probability(lat_deg: LatitudeDeg, lon_deg: LongitudeDeg) -> Percent:
    """Percentage of an average year for which it rains at the site."""
    return _annual_pct(rainy_months(lat_deg, lon_deg)[0])


@function(Topic.CLIMATE, source="ITU-R P.837-7", example=(*LONDON, 0.01))
def rain_rate(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, p_pct: TimePct = 0.01
) -> Annotated[Real, Result("mm/h")]:
    """Rain rate, over one minute, exceeded for a percentage of an average year.

    At 0.01 % it is read from ITU's R0.01 map, as RAIN_ATTEN does. Any other percentage takes the full
    method, from monthly rainfall and temperature. It is 0 where it rains for less of the year than p_pct.
    """
    caution(
        p_pct < 0.001 * (1 - 1e-9),
        "p_pct is {p:.6g}: under 0.001 %, five minutes a year, the rate is only the tail of a fitted curve.",
        p=p_pct,
    )
    elsewhere = np.abs(p_pct - 0.01) > 1e-11  # 100 - 99.99 is not quite 0.01
    if not anywhere(elsewhere):
        return r001_map_mmh(lat_deg, lon_deg)
    rate_mmh = full_rain_rate_mmh(lat_deg, lon_deg, p_pct)
    return rate_mmh if np.all(elsewhere) else np.where(elsewhere, rate_mmh, r001_map_mmh(lat_deg, lon_deg))


def full_rain_rate_mmh(lat_deg: Real, lon_deg: Real, p_pct: Real) -> Real:
    return months_rate_mmh(*rainy_months(lat_deg, lon_deg), p_pct)


def months_exceeded_pct(rainy_pct: Array, mean_mmh: Array, rate_mmh: Real) -> Real:
    """P.837-7 Annex 1 step 8: the percentage of the year for which twelve log-normal months exceed a rate."""
    from scipy.special import ndtr

    log_ratio = np.log(mean_mmh) - np.log(rate_mmh)[..., np.newaxis]
    p_pct: Real = (rainy_pct * ndtr((log_ratio - _LOG_MEAN_OVER_MEDIAN) / _LOG_RATE_SIGMA)).sum(axis=-1)
    return p_pct


def months_rate_mmh(rainy_pct: Array, mean_mmh: Array, p_pct: Real) -> Real:
    """The inverse of `months_exceeded_pct`."""
    from scipy.special import ndtr, ndtri

    annual_pct = _annual_pct(rainy_pct)
    rains = np.less(p_pct, annual_pct)
    weights = rainy_pct / rainy_pct.sum(axis=-1, keepdims=True)
    centres = (np.log(mean_mmh) - _LOG_MEAN_OVER_MEDIAN) / _LOG_RATE_SIGMA
    target = ndtri(np.where(rains, p_pct / annual_pct, 0.5))
    # On normal probability paper the sum is nearly straight, so Newton's method needs no bracket.
    x = (weights * centres).sum(axis=-1) - target
    side = np.where(target > 0, -1.0, 1.0)  # sum the smaller tail, which keeps its digits
    for _ in range(_NEWTON_STEPS):
        z = centres - x[..., np.newaxis]
        reached = side * ndtri((weights * ndtr(side[..., np.newaxis] * z)).sum(axis=-1))
        slope = (weights * np.exp(-z * z / 2)).sum(axis=-1) * np.exp(reached * reached / 2)
        x = x + (reached - target) / slope
    rate_mmh: Real = np.where(rains, np.exp(_LOG_RATE_SIGMA * x), 0.0)[()]
    return step("Rain rate Rp", rate_mmh, "mm/h", "P.837-7 Annex 1 step 8")


def rainy_months(lat_deg: Real, lon_deg: Real) -> tuple[Array, Array]:
    """Each month's rain, along a last axis: its percentage of the whole year, and its mean rate."""
    total_mm, temp_k = (
        np.stack([monthly.within(cell, month) for month in range(12)], axis=-1)
        for monthly in (bundled.MONTHLY_RAIN_MM, bundled.MONTHLY_TEMPERATURE_K)
        for cell in [monthly.grid.cell(lat_deg, lon_deg)]
    )
    step("Rainfall, sum of the months", total_mm.sum(axis=-1), "mm", "P.837-7 maps")
    step("Temperature, mean of the months", temp_k.mean(axis=-1), "K", "P.1510-1 maps")
    mean_mmh = 0.5874 * np.exp(0.0883 * np.maximum(temp_k - ZERO_CELSIUS_K, 0))  # eq. 1
    hours = 24 * _DAYS_IN_MONTH
    mean_mmh = np.maximum(mean_mmh, total_mm / (0.7 * hours))  # step 6b: it rains for at most 70 % of a month
    return 100 * total_mm / mean_mmh / hours.sum(), mean_mmh  # eq. 2, weighted as in eq. 3


def _annual_pct(rainy_pct: Array) -> Real:
    annual_pct: Real = rainy_pct.sum(axis=-1)
    return step("Probability of rain P0", annual_pct, "%", "P.837-7 eq. 3")
