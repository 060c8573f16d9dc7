"""The Global model: Crane and Blood (1979), Handbook for the Estimation of Microwave Propagation Effects."""

import numpy as np

from satxl.catalogue import Real, caution, caution_outside, step
from satxl.propagation.rain.path import EFFECTIVE_EARTH_RADIUS_KM, RainPath, caution_above_own_height
from satxl.propagation.rain.rate_distribution import falling_db, mean_of_exp, rate_at

_SOURCE = "Crane (1979) §2.2"
_LONGEST_KM = 22.5

# Read from figure 13, to about 0.05 km: at 0.001, 0.01, 0.1 and 1 %, for every 5° of latitude.
_HEIGHT_LATITUDES_DEG = np.arange(0, 75, 5)
_HEIGHTS_KM = (
    (5.31, 5.34, 5.41, 5.47, 5.50, 5.44, 5.28, 5.06, 4.77, 4.42, 4.05, 3.61, 3.15, 2.72, 2.31),
    (5.08, 5.09, 5.13, 5.16, 5.13, 5.00, 4.77, 4.43, 3.98, 3.52, 3.08, 2.65, 2.25, 1.88, 1.53),
    (4.85, 4.85, 4.84, 4.82, 4.75, 4.57, 4.24, 3.79, 3.20, 2.64, 2.14, 1.69, 1.31, 1.01, 0.77),
    (4.60, 4.59, 4.56, 4.49, 4.37, 4.14, 3.77, 3.20, 2.42, 1.75, 1.20, 0.75, 0.40, 0.16, 0.01),
)


def global_db(path: RainPath, p_pct: Real) -> Real:
    if path.rain_height_km is None:
        caution_outside("lat_deg", path.lat_deg, -70, 70, "Crane's rain heights")
    k, alpha = path.power_law()
    station_km, rate_mmh = path.station_km(), rate_at(path)

    def fade_db(p_pct: Real) -> Real:
        top_km = _height_km(path.lat_deg, p_pct) if path.rain_height_km is None else path.rain_height_km
        caution_above_own_height((path.rain_height_km is None) & (top_km <= station_km))
        ground_km, slant_km = _lengths_km(station_km, np.maximum(top_km, station_km), path.el_deg)
        kept = _LONGEST_KM / np.maximum(ground_km, _LONGEST_KM)
        caution(
            (path.rain_mmh is not None) & (kept < 1),
            "The path is cut from {d:.3g} to 22.5 km, so this fade is exceeded {times:.3g} times "
            "as often as rain_mmh.",
            d=ground_km,
            times=1 / kept,
        )
        rain_mmh = rate_mmh(step("Percentage p′ for the rain rate", p_pct * kept, "%", _SOURCE))
        profile = _mean_profile(rain_mmh, alpha, ground_km * kept)
        atten_db: Real = k * rain_mmh**alpha * slant_km * kept * profile
        return atten_db

    return falling_db(path, fade_db, p_pct)


def _height_km(lat_deg: Real, p_pct: Real) -> Real:
    """Straight in log p, and continued beyond 0.001 and 1 %."""
    curves = [np.interp(np.abs(lat_deg), _HEIGHT_LATITUDES_DEG, curve) for curve in _HEIGHTS_KM]
    decades = np.log10(p_pct / 0.001)
    spans = np.minimum(decades, 1), np.clip(decades - 1, 0, 1), np.maximum(decades - 2, 0)
    height_km = curves[0] + sum(span * (curves[i + 1] - curves[i]) for i, span in enumerate(spans))
    return step("Rain height H", np.maximum(height_km, 0.0), "km", "Crane (1979) fig. 13")


def _lengths_km(station_km: Real, top_km: Real, el_deg: Real) -> tuple[Real, Real]:
    """The path below the rain height: over the ground, and along the slant. The Earth is curved below 10°."""
    sin_el, cos_el = np.sin(np.radians(el_deg)), np.cos(np.radians(el_deg))
    radius_km, depth_km = EFFECTIVE_EARTH_RADIUS_KM, top_km - station_km
    rise_km = (radius_km + station_km) * sin_el
    curved_km = np.sqrt(rise_km**2 + depth_km * (2 * radius_km + top_km + station_km)) - rise_km
    arc_km = radius_km * np.arcsin(curved_km * cos_el / (radius_km + top_km))
    slant_km = np.where(el_deg < 10, curved_km, depth_km / sin_el)
    ground_km = np.where(el_deg < 10, arc_km, slant_km * cos_el)
    return step("Horizontal projection D", ground_km, "km", _SOURCE), step("Slant length L", slant_km, "km")


def _mean_profile(rain_mmh: Real, alpha: Real, ground_km: Real) -> Real:
    """The mean specific attenuation along the path, over the station's: two exponentials that meet at d."""
    log_rate = np.log(np.maximum(rain_mmh, 1e-9))
    b = step("Constant b", 2.3 * np.exp(-0.17 * log_rate), "", _SOURCE)
    c = step("Constant c", 0.026 - 0.03 * log_rate, "1/km", _SOURCE)
    d = step("Constant d", np.maximum(3.8 - 0.6 * log_rate, 1e-9), "km", _SOURCE)  # 0 at 563 mm/h
    u = step("Constant u", c + np.log(b) / d, "1/km", _SOURCE)
    near_km, far_km = np.minimum(ground_km, d), np.maximum(ground_km - d, 0.0)
    near, far = (
        mean_of_exp(u * alpha * near_km),
        b**alpha * np.exp(c * alpha * d) * mean_of_exp(c * alpha * far_km),
    )
    profile: Real = near + (far - near) * far_km / (far_km + d)
    return step("Mean of the profile I/D", profile, "", _SOURCE)
