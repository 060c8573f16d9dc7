"""A path through rain, as every rain model is given it."""

from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue import Real, anywhere, caution, step
from satxl.propagation.climate.rain_zones import ZONES
from satxl.propagation.climate.site import r001_map_mmh, rain_height
from satxl.propagation.climate.station_height import station_height_km
from satxl.propagation.rain.specific_p838 import CURRENT_SET, shown_power_law

EFFECTIVE_EARTH_RADIUS_KM = 8500.0


class RainPath(NamedTuple):
    """A climate value that the user left out is None, so that a model with a climate of its own can tell."""

    lat_deg: Real
    lon_deg: Real
    f_ghz: Real
    el_deg: Real
    tilt_deg: Real
    alt_km: Real | None = None
    r001_mmh: Real | None = None
    rain_height_km: Real | None = None
    zone: str | None = None
    rain_mmh: Real | None = None
    coefficients: str | None = None
    given_law: tuple[Real, Real] | None = None
    own_height: bool = False  # rain_height_km is a model's rule, not the user's figure

    def power_law(self) -> tuple[Real, Real]:
        """k and α."""
        if self.given_law is None:
            return shown_power_law(self.f_ghz, self.el_deg, self.tilt_deg, self.coefficients or CURRENT_SET)
        k, alpha = self.given_law
        return step("Coefficient k", k, "", "given"), step("Exponent α", alpha, "", "given")

    def station_km(self) -> Real:
        return station_height_km(self.lat_deg, self.lon_deg, self.alt_km)

    def raining_up_to(self, height_km: Real, source: str) -> "RainPath":
        """The path with a model's own rain height, unless the user gave one."""
        if self.rain_height_km is not None:
            return self
        height_km = step("Rain height hR", np.maximum(height_km, 0.0), "km", source)
        return self._replace(rain_height_km=height_km, own_height=True)

    def rate_mmh(self) -> Real:
        """R0.01: as given, of the zone, or from the map."""
        if self.zone is not None:
            return ZONES[self.zone].shown_rate_mmh(0.01)
        if self.r001_mmh is None:
            return r001_map_mmh(self.lat_deg, self.lon_deg)
        return step("Rain rate R0.01", self.r001_mmh, "mm/h", "given")

    def depth_km(self) -> Real:
        depth_km = rain_depth_km(self.lat_deg, self.lon_deg, self.alt_km, self.rain_height_km)
        if self.own_height:
            caution_above_own_height(depth_km == 0)
        return depth_km


def caution_above_own_height(above: Any) -> None:
    """A height by latitude alone can lie under a high or northern site where it does rain."""
    caution(
        above,
        "The station is above the model's own rain height, so the fade is understated if it rains there. "
        "Give rain_height_km.",
    )


def rain_depth_km(lat_deg: Real, lon_deg: Real, alt_km: Real | None, rain_height_km: Real | None) -> Real:
    """How far the rain reaches above the station: 0 for a station above it."""
    top_km = rain_height(lat_deg, lon_deg) if rain_height_km is None else rain_height_km
    station_km = station_height_km(lat_deg, lon_deg, alt_km)
    depth_km: Real = np.maximum(top_km - station_km, 0.0)
    return step("Rain height above the station", depth_km, "km", "P.618-14 §2.2.1.1 step 2")


def slant_length_km(depth_km: Real, el_deg: Real) -> Real:
    """Length of the path below the rain height. The Earth's curvature counts below 5°."""
    sin_el = np.sin(np.radians(el_deg))
    length_km: Real = depth_km / sin_el
    if anywhere(el_deg < 5):
        curved_km = 2 * depth_km / (np.sqrt(sin_el**2 + 2 * depth_km / EFFECTIVE_EARTH_RADIUS_KM) + sin_el)
        length_km = np.where(depth_km > 0, np.where(el_deg < 5, curved_km, length_km), 0.0)
    return step("Slant length Ls", length_km, "km", "P.618-14 eq. 1, 2")
