"""The air above a site: water vapour by ITU-R P.836-6, and pressure, temperature and vapour by P.2145-0."""

from functools import cache, partial, reduce
from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import (
    Number,
    Real,
    Result,
    Topic,
    Within,
    anywhere,
    caution,
    caution_outside,
    function,
    refuse,
    step,
)
from satxl.catalogue.quantities import (
    DEFAULT_EDITION,
    Edition,
    Kelvin,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
)
from satxl.maps import bundled, downloaded
from satxl.maps.digital_map import DigitalMap
from satxl.maps.grid import LEVELS_PCT, Cell, between_levels
from satxl.propagation.climate.site import LONDON, ClimatePct
from satxl.propagation.climate.station_height import station_height_km

Hpa = Annotated[Real, Result("hPa")]
Gm3 = Annotated[Real, Result("g/m³")]
Kgm2 = Annotated[Real, Result("kg/m²")]

_WETTEST_GM3, _WETTEST_KGM2 = 50.0, 120.0  # air saturated at 40 °C, and a column of it
_ONE_PCT_LAYER = LEVELS_PCT.index(1)


def vapour_pressure_hpa(vapour_gm3: Real, temp_k: Real) -> Real:
    """P.676 eq. 4."""
    return vapour_gm3 * temp_k / 216.7


def humid_vapour_pressure_hpa(temp_c: Real, humidity_pct: Real, pressure_hpa: Real) -> Real:
    """P.453-14 eq. 8 and 9, over water."""
    enhancement = 1 + 1e-4 * (7.2 + pressure_hpa * (0.0320 + 5.9e-6 * temp_c**2))
    saturated_hpa = enhancement * 6.1121 * np.exp((18.678 - temp_c / 234.5) * temp_c / (temp_c + 257.14))
    return step("Water vapour pressure e", humidity_pct / 100 * saturated_hpa, "hPa", "P.453-14 eq. 8, 9")


class Weather(NamedTuple):
    pressure_hpa: Hpa
    temp_k: Kelvin
    vapour_gm3: Gm3
    vapour_kgm2: Kgm2


class Vapour836:
    """P.836-6 at a station: each node is scaled to the station's height before it is interpolated."""

    def __init__(self, lat_deg: Real, lon_deg: Real, alt_km: Real) -> None:
        cell = bundled.VAPOUR_GROUND_KM.grid.cell(lat_deg, lon_deg)
        drop_km = [ground_km - alt_km for ground_km in bundled.VAPOUR_GROUND_KM.nodes(cell)]
        self._scaled_once = cache(partial(_at_station, cell, drop_km))

    def exceeded(self, p_pct: Real) -> tuple[Real, Real]:
        """The surface density and the content of the column."""
        caution_outside("p_pct", p_pct, 0.1, 99, "the P.836-6 maps, whose end value is used")
        vapour_gm3, vapour_kgm2 = self._between_levels(p_pct)
        step("Water vapour density ρ", vapour_gm3, "g/m³", "P.836-6 map")
        step("Water vapour content V", vapour_kgm2, "kg/m²", "P.836-6 map")
        _check_vapour(vapour_gm3, vapour_kgm2)
        return vapour_gm3, vapour_kgm2

    def _between_levels(self, p_pct: Real) -> Any:
        if isinstance(p_pct, float | int):
            return between_levels(LEVELS_PCT, p_pct, self._at_level)

        def at_levels(layers: Any) -> Any:
            first = layers.min()
            levels = [self._at_level(layer) for layer in range(first, layers.max() + 1)]
            return np.array([np.choose(layers - first, each) for each in zip(*levels, strict=True)])

        return between_levels(LEVELS_PCT, p_pct, at_levels)

    def _at_level(self, layer: int) -> Any:
        # Far below a node, the short scale heights of dry weather would make it the wetter weather.
        return reduce(np.minimum, map(self._scaled_once, range(min(layer, _ONE_PCT_LAYER), layer + 1)))


def _at_station(cell: Cell, drop_km: list[Any], layer: int) -> Any:
    scales_km = bundled.VAPOUR_SCALE_KM.nodes(cell, layer)
    factors = [np.exp(drop / scale) for drop, scale in zip(drop_km, scales_km, strict=True)]
    return np.array(
        [_scaled(each, cell, layer, factors) for each in (bundled.VAPOUR_GM3, bundled.VAPOUR_KGM2)]
    )


def _scaled(values: DigitalMap, cell: Cell, layer: Any, factors: list[Any]) -> Any:
    return cell.bilinear(
        [node * factor for node, factor in zip(values.nodes(cell, layer), factors, strict=True)]
    )


class Weather2145:
    """P.2145-0 at a station: each node is scaled to the station's height before it is interpolated."""

    def __init__(self, lat_deg: Real, lon_deg: Real, alt_km: Real) -> None:
        cell = self._cell = downloaded.GRID.cell(lat_deg, lon_deg)
        drop_km = [ground_km - alt_km for ground_km in downloaded.GROUND_KM.nodes(cell)]
        self._factors = {
            scale: [np.exp(drop / km) for drop, km in zip(drop_km, scale.nodes(cell), strict=True)]
            for scale in (downloaded.PRESSURE_HPA.scale, downloaded.VAPOUR_GM3.scale)
        }
        lapses = downloaded.TEMPERATURE_K.scale.nodes(cell)
        self._warming_k = cell.bilinear([-drop * lapse for drop, lapse in zip(drop_km, lapses, strict=True)])

    def mean(self) -> Weather:
        return self._shown("Mean ", [self._at_station(each, each.mean, 0) for each in downloaded.WEATHER])

    def exceeded(self, p_pct: Real) -> Weather:
        caution_outside("p_pct", p_pct, 0.01, 99, "the P.2145-0 maps, whose end value is used")
        return self._shown("", [self._exceeded(each, p_pct) for each in downloaded.WEATHER])

    def _exceeded(self, quantity: downloaded.Weather, p_pct: Real) -> Any:
        levels = quantity.levels
        downloaded.require_level(levels, p_pct)
        return between_levels(levels.labels, p_pct, lambda layer: self._at_station(quantity, levels, layer))

    def _at_station(self, quantity: downloaded.Weather, values: DigitalMap, layer: Any) -> Any:
        if quantity is downloaded.TEMPERATURE_K:
            return values.within(self._cell, layer) + self._warming_k
        return _scaled(values, self._cell, layer, self._factors[quantity.scale])

    @staticmethod
    def _shown(kind: str, values: list[Real]) -> Weather:
        names = ("pressure P", "temperature T", "water vapour density ρ", "water vapour content V")
        for name, value, unit in zip(names, values, ("hPa", "K", "g/m³", "kg/m²"), strict=True):
            step(kind + name if kind else name[0].upper() + name[1:], value, unit, "P.2145-0 map")
        _check_vapour(*values[2:])
        return Weather(*values)


def _check_vapour(vapour_gm3: Real, vapour_kgm2: Real) -> None:
    """Scaled a long way down from the map's ground, the vapour grows without limit."""
    unearthly = (vapour_gm3 > _WETTEST_GM3) | (vapour_kgm2 > _WETTEST_KGM2)
    if anywhere(unearthly):
        message = (
            "The station is so far below the ground of ITU's map that the water vapour scales to "
            "{vapour:.3g} g/m³, more than air holds. Check alt_km."
        )
        refuse(vapour_gm3 > 8 * _WETTEST_GM3, message, vapour=vapour_gm3)
        caution(unearthly, message, vapour=vapour_gm3)


def _vapour(
    lat_deg: Real, lon_deg: Real, p_pct: Real, alt_km: Real | None, edition: str
) -> tuple[Real, Real]:
    alt_km = station_height_km(lat_deg, lon_deg, alt_km)
    if edition == "P.618-13":
        return Vapour836(lat_deg, lon_deg, alt_km).exceeded(p_pct)
    return Weather2145(lat_deg, lon_deg, alt_km).exceeded(p_pct)[2:]


@function(Topic.CLIMATE, source="ITU-R P.836-6 Annex 1; P.2145-0", example=(*LONDON, 10))
def vapour_density(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    p_pct: ClimatePct,
    alt_km: MapAltitudeKm | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Gm3:
    """Density of water vapour at the station, exceeded for p_pct of an average year."""
    return _vapour(lat_deg, lon_deg, p_pct, alt_km, edition)[0]


@function(Topic.CLIMATE, source="ITU-R P.836-6 Annex 2; P.2145-0", example=(*LONDON, 10))
def vapour_content(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    p_pct: ClimatePct,
    alt_km: MapAltitudeKm | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Kgm2:
    """Water vapour in the column above the station, exceeded for p_pct of an average year.

    1 kg/m² is 1 mm of precipitable water.
    """
    return _vapour(lat_deg, lon_deg, p_pct, alt_km, edition)[1]


@function(Topic.CLIMATE, source="ITU-R P.2145-0", example=LONDON, needs_data=True)
def surface_weather(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    p_pct: Annotated[ClimatePct, "Percentage of the year for which each is exceeded. Omit for the mean."]
    | None = None,
    alt_km: MapAltitudeKm | None = None,
) -> Weather:
    """Pressure, temperature, vapour density and vapour content at a station, side by side.

    The maps are those of edition P.618-14, so it needs `satxl data install`. Each quantity is exceeded for
    p_pct of the year on its own: they do not occur together.
    """
    station = Weather2145(lat_deg, lon_deg, station_height_km(lat_deg, lon_deg, alt_km))
    return station.mean() if p_pct is None else station.exceeded(p_pct)


@function(Topic.CLIMATE, source="ITU-R P.676-13 Annex 2 §2.4", example=(0.75, 48.3, 5.57))
def vapour_content_weibull(
    p_pct: ClimatePct,
    scale_kgm2: Annotated[Real, Number("kg/m²", "Scale λ of the distribution.", Within(0, _WETTEST_KGM2))],
    shape: Annotated[Real, Number("", "Shape k of the distribution.", Within(0.1, 100))],
) -> Kgm2:
    """Water vapour in the column, exceeded for p_pct of the time, from a Weibull fit to its statistics.

    ITU's maps of the two parameters are not among the files that satxl installs.
    """
    return scale_kgm2 * (-np.log(p_pct / 100)) ** (1 / shape)
