"""Attenuation by clouds: ITU-R P.840-8 in edition P.618-13, and P.840-9 in P.618-14."""

from typing import Annotated

import numpy as np

from satxl.catalogue import (
    InputError,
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
from satxl.catalogue.quantities import (
    DEFAULT_EDITION,
    AirTemperatureC,
    Db,
    Edition,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
)
from satxl.maps import bundled, downloaded
from satxl.propagation.climate.air import Kgm2
from satxl.propagation.climate.site import LONDON, ClimatePct, caution_if_availability
from satxl.propagation.gas.air_mass import WATER_SCALE_KM, air_mass

_SOURCE = "ITU-R P.840-8 and P.840-9"
_HIGHEST_GHZ = 200.0
_FROM_MAP = " Omit for the P.840-8 map's."


def water_permittivity(f_ghz: Real, temp_c: Real) -> tuple[Real, Real]:
    """ε′ and ε″ of pure water, by the double Debye model."""
    cold = 300 / (temp_c + ZERO_CELSIUS_K) - 1
    static = 77.66 + 103.3 * cold
    middle, optical = 0.0671 * static, 3.52
    principal_ghz = 20.20 - 146 * cold + 316 * cold**2
    x1, x2 = f_ghz / principal_ghz, f_ghz / (39.8 * principal_ghz)
    first, second = (static - middle) / (1 + x1**2), (middle - optical) / (1 + x2**2)
    return (
        step("Permittivity of water ε′", first + second + optical, "", "P.840 §2 eq. 5"),
        step("Permittivity of water ε″", first * x1 + second * x2, "", "P.840 §2 eq. 4"),
    )


@function(Topic.ATMOSPHERE, source="ITU-R P.840-9 §2", example=(30, 0))
def cloud_coefficient(
    f_ghz: FrequencyGhz,
    temp_c: Annotated[AirTemperatureC, "Temperature of the droplets.", Within(-40, 60)] = 0.0,
) -> Annotated[Real, Result("dB/km per g/m³")]:
    """Attenuation for each kilometre of cloud or fog that holds 1 g/m³ of liquid water."""
    caution_outside("f_ghz", f_ghz, 0, _HIGHEST_GHZ, "P.840")
    real, imaginary = water_permittivity(f_ghz, temp_c)
    eta = step("Ratio η", (2 + real) / imaginary, "", "P.840 §2 eq. 3")
    return step(
        "Coefficient Kl", 0.819 * f_ghz / (imaginary * (1 + eta**2)), "dB/km per g/m³", "P.840 §2 eq. 2"
    )


def _zenith_db_per_kgm2(f_ghz: Real, edition: str) -> Real:
    if edition == "P.618-13":
        return cloud_coefficient(f_ghz, 0.0)
    f = np.minimum(f_ghz, _HIGHEST_GHZ)  # beyond its range the fit turns negative
    fit = 0.1522 * np.exp(-((f + 23.9589) ** 2) / 3299.1) + 11.51 * np.exp(-((f - 219.2096) ** 2) / 2.7595e6)
    coefficient: Real = cloud_coefficient(f_ghz, 273.75 - ZERO_CELSIUS_K) * (fit - 10.4912)
    return step("Coefficient KL", coefficient, "dB per kg/m²", "P.840-9 §3")


class _Water:
    def __init__(self, lat_deg: Real, lon_deg: Real, edition: str) -> None:
        self._map = bundled.CLOUD_KGM2 if edition == "P.618-13" else downloaded.CLOUD_KGM2
        self._cell = self._map.grid.cell(lat_deg, lon_deg)

    def exceeded_kgm2(self, p_pct: Real) -> Real:
        source, least_pct = ("P.840-8", 0.1) if self._map is bundled.CLOUD_KGM2 else ("P.840-9", 0.01)
        if self._map is downloaded.CLOUD_KGM2:
            downloaded.require_level(self._map, p_pct)
        caution_outside("p_pct", p_pct, least_pct, 99, f"the {source} maps, whose end value is used")
        return step("Cloud water L", self._map.exceeded(self._cell, p_pct), "kg/m²", f"{source} map")


def _slant_db_per_kgm2(f_ghz: Real, el_deg: Real, edition: str) -> Real:
    return _zenith_db_per_kgm2(f_ghz, edition) * air_mass(el_deg, WATER_SCALE_KM, "Air mass of cloud")


class CloudPath:
    """All that does not depend on the percentage."""

    def __init__(self, lat_deg: Real, lon_deg: Real, f_ghz: Real, el_deg: Real, edition: str) -> None:
        self._water = _Water(lat_deg, lon_deg, edition)
        self._db_per_kgm2 = _slant_db_per_kgm2(f_ghz, el_deg, edition)

    def exceeded_db(self, p_pct: Real) -> Real:
        return step(
            "Cloud attenuation AC", self._water.exceeded_kgm2(p_pct) * self._db_per_kgm2, "dB", "P.840 §3"
        )


@function(Topic.CLIMATE, source=_SOURCE, example=(*LONDON, 1))
def cloud_water(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, p_pct: ClimatePct, edition: Edition = DEFAULT_EDITION
) -> Kgm2:
    """Liquid water in the clouds above a site, exceeded for p_pct of an average year.

    In edition P.618-13 it is the content reduced to 0 °C.
    """
    return _Water(lat_deg, lon_deg, edition).exceeded_kgm2(p_pct)


@function(Topic.ATMOSPHERE, source=_SOURCE, example=(*LONDON, 14.25, 31, 1))
def cloud_atten(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: ClimatePct,
    edition: Edition = DEFAULT_EDITION,
) -> Db:
    """Attenuation by clouds, exceeded for p_pct of an average year.

    This is the value at p_pct itself: TOTAL_ATTEN holds it at its 1 % value (5 % in P.618-14) for rarer
    fades. Below 5° the path follows the Earth's curve, with a caution.
    """
    caution_if_availability(p_pct)
    return CloudPath(lat_deg, lon_deg, f_ghz, el_deg, edition).exceeded_db(p_pct)


@function(Topic.ATMOSPHERE, source=_SOURCE, example=(*LONDON, 14.25, 31, 1))
def cloud_atten_lognormal(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: ClimatePct,
    edition: Edition = DEFAULT_EDITION,
    log_mean: Annotated[Real, Number("", "Mean of ln(water in kg/m²)." + _FROM_MAP, Within(-20, 5))]
    | None = None,
    log_sigma: Annotated[Real, Number("", "Deviation of that logarithm." + _FROM_MAP, Within(0, 5))]
    | None = None,
    cloudy_pct: Annotated[Real, Number("%", "Share of the year with cloud." + _FROM_MAP, Within(0, 100))]
    | None = None,
) -> Db:
    """Attenuation by clouds, from a log-normal fit to the statistics of their water.

    Give all three parameters of the fit, or none. ITU's maps of them for P.618-14 are not among the files
    that satxl installs, so that edition needs them given. Where the P.840-8 maps have no fit, as over the
    driest deserts and ice, the result is CLOUD_ATTEN's, with a caution.
    """
    caution_if_availability(p_pct)
    db_per_kgm2 = _slant_db_per_kgm2(f_ghz, el_deg, edition)
    if log_mean is not None and log_sigma is not None and cloudy_pct is not None:
        return db_per_kgm2 * _lognormal_kgm2(p_pct, log_mean, log_sigma, cloudy_pct)
    if log_mean is not None or log_sigma is not None or cloudy_pct is not None:
        raise InputError("Give all of log_mean, log_sigma and cloudy_pct, or none of them.")
    if edition != "P.618-13":
        raise InputError(
            f"Edition {edition} needs log_mean, log_sigma and cloudy_pct: satxl has no maps of them."
        )

    cell = bundled.CLOUD_FIT.grid.cell(lat_deg, lon_deg)
    fit = [
        step(name, bundled.CLOUD_FIT.within(cell, layer), unit, "P.840-8 map")
        for layer, (name, unit) in enumerate((("Mean m", ""), ("Deviation σ", ""), ("Cloudy time Pclw", "%")))
    ]
    water_kgm2, unfitted = _lognormal_kgm2(p_pct, *fit), np.isnan(fit[0] + fit[1])
    if anywhere(unfitted):
        message = "P.840-8 has no log-normal fit at {lat:g}, {lon:g}, so its ordinary maps are used."
        caution(unfitted, message, lat=lat_deg, lon=lon_deg)
        water_kgm2 = np.where(unfitted, bundled.CLOUD_KGM2.exceeded(cell, p_pct), water_kgm2)
    return db_per_kgm2 * water_kgm2


def _lognormal_kgm2(p_pct: Real, log_mean: Real, log_sigma: Real, cloudy_pct: Real) -> Real:
    from scipy.special import ndtri

    water_kgm2: Real = np.where(
        p_pct < cloudy_pct, np.exp(log_mean - log_sigma * ndtri(p_pct / cloudy_pct)), 0
    )[()]
    return step("Cloud water L", water_kgm2, "kg/m²", "P.840, log-normal")
