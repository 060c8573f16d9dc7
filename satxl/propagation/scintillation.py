"""Tropospheric scintillation at 5° of elevation and above: ITU-R P.618 §2.4.1."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Real, Topic, caution, caution_outside, function, step
from satxl.catalogue.constants import ZERO_CELSIUS_K
from satxl.catalogue.quantities import (
    DEFAULT_EFFICIENCY,
    AirPressureHpa,
    AirTemperatureC,
    Db,
    DishM,
    Efficiency,
    ElevationDeg,
    FrequencyGhz,
    HumidityPct,
    LatitudeDeg,
    LongitudeDeg,
    TimePct,
)
from satxl.propagation.climate.air import humid_vapour_pressure_hpa
from satxl.propagation.climate.site import nwet

_SOURCE = "ITU-R P.618-14 §2.4.1"
_MODEL = "the P.618 scintillation model"
_TURBULENT_LAYER_M = 1000.0
_LOWEST_EL_DEG = 0.5  # eq. 47 is infinite at the horizon

MeanTemperatureC = Annotated[AirTemperatureC, "Temperature at the station, averaged over a month or more."]
MeanHumidityPct = Annotated[HumidityPct, "Relative humidity at the station, averaged over a month or more."]


def fade_db(wet_n: Real, f_ghz: Real, el_deg: Real, p_pct: Real, dish_m: Real, efficiency: Real) -> Real:
    """Steps 3 to 9, from the wet term of the refractivity."""
    reference_db = step("Reference deviation σref", 3.6e-3 + 1e-4 * wet_n, "dB", "P.618-14 eq. 42")
    sin_el = np.sin(np.radians(np.maximum(el_deg, _LOWEST_EL_DEG)))
    length_m = 2 * _TURBULENT_LAYER_M / (np.sqrt(sin_el**2 + 2.35e-4) + sin_el)
    step("Effective path length L", length_m, "m", "P.618-14 eq. 43")
    aperture_m = step("Effective diameter", np.sqrt(efficiency) * dish_m, "m", "P.618-14 eq. 44")
    x = step("Aperture term x", 1.22 * aperture_m**2 * f_ghz / length_m, "", "P.618-14 eq. 46")
    g_squared = 3.86 * (x**2 + 1) ** (11 / 12) * np.sin(11 / 6 * np.arctan(1 / x)) - 7.08 * x ** (5 / 6)
    g = step("Antenna averaging g(x)", np.sqrt(np.maximum(g_squared, 0.0)), "", "P.618-14 eq. 45")
    sigma_db = step(
        "Deviation σ", reference_db * f_ghz ** (7 / 12) * g / sin_el**1.2, "dB", "P.618-14 eq. 47"
    )
    log_p = np.log10(p_pct)
    factor = ((-0.061 * log_p + 0.072) * log_p - 1.71) * log_p + 3.0
    depth_db: Real = step("Time factor a(p)", factor, "", "P.618-14 eq. 48") * sigma_db
    return step("Scintillation fade", depth_db, "dB", "P.618-14 eq. 49")


def _caution_outside_model(f_ghz: Real, el_deg: Real, p_pct: Real) -> None:
    caution_outside("f_ghz", f_ghz, 4, 55, _MODEL)
    # Step 8 stops at 0.01 %, but §2.5 and ITU's own examples take eq. 49 down to 0.001 %.
    caution_outside("p_pct", p_pct, 0.001, 50, _MODEL)
    caution(el_deg < 5, f"el_deg is {{el:.6g}}, below the 5 deg of {_MODEL}: see LOW_ANGLE_FADE.", el=el_deg)


@function(Topic.ATMOSPHERE, source=_SOURCE, example=(51.5, -0.14, 14.25, 31, 0.1, 1.2))
def scint_fade(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    dish_m: DishM,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
) -> Db:
    """Tropospheric scintillation fade exceeded for p_pct of an average year.

    It is 0 for an antenna so large that it averages the turbulence out. Below 5° of elevation the formula is
    continued, with a caution, as far as 0.5°: LOW_ANGLE_FADE is the model for such paths.
    """
    _caution_outside_model(f_ghz, el_deg, p_pct)
    return fade_db(nwet(lat_deg, lon_deg), f_ghz, el_deg, p_pct, dish_m, efficiency)


@function(Topic.ATMOSPHERE, source=f"{_SOURCE}; P.453-14", example=(20, 30, 0.1, 1.2, 20, 90, 0.5))
def scint_fade_weather(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: Annotated[TimePct, "Percentage of the weather's period for which the fade is exceeded."],
    dish_m: DishM,
    temp_c: MeanTemperatureC,
    humidity_pct: MeanHumidityPct,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pressure_hpa: AirPressureHpa = 1013.25,
) -> Db:
    """Tropospheric scintillation fade from the mean temperature and humidity of a month or longer."""
    _caution_outside_model(f_ghz, el_deg, p_pct)
    caution_outside("temp_c", temp_c, -40, 50, "P.453's saturation pressure over water")
    caution(
        (humidity_pct > 0) & (humidity_pct <= 1),
        "humidity_pct is {humidity:g}, which looks like a fraction: it is in percent.",
        humidity=humidity_pct,
    )
    vapour_hpa = humid_vapour_pressure_hpa(temp_c, humidity_pct, pressure_hpa)
    temp_k = temp_c + ZERO_CELSIUS_K
    wet_n = 72 * vapour_hpa / temp_k + 3.75e5 * vapour_hpa / temp_k**2
    step("Wet refractivity Nwet", wet_n, "N-units", "P.618-14 §2.4.1 step 2, P.453")
    return fade_db(wet_n, f_ghz, el_deg, p_pct, dish_m, efficiency)
