"""Two models of one line each, from the rain rate at the same percentage: SAM and Garcia-Lopez."""

import numpy as np

from satxl.catalogue import Real, caution, muted, step
from satxl.propagation.rain.earlier_itu import with_1986_height
from satxl.propagation.rain.path import RainPath, slant_length_km
from satxl.propagation.rain.rate_distribution import falling_db, held_db, mean_of_exp, rate_at

_SAM = "Stutzman and Dishman (1982)"


def sam_db(path: RainPath, p_pct: Real) -> Real:
    """The Simple Attenuation Model: rain above 10 mm/h reaches higher, and dies away along the path."""
    k, alpha = path.power_law()
    path, rate_mmh = path._replace(alt_km=path.station_km()), rate_at(path)
    isotherm_km = np.clip(7.8 - 0.1 * np.abs(path.lat_deg), 0, 4.8)

    def formula_db(rain_mmh: Real) -> Real:
        heavy = np.maximum(rain_mmh / 10, 1.0)
        depth_km = path.raining_up_to(isotherm_km + np.log10(heavy), _SAM).depth_km()
        slant_km = slant_length_km(depth_km, path.el_deg)
        decay = step("Decay", alpha * np.log(heavy) * np.cos(np.radians(path.el_deg)) / 22, "1/km", _SAM)
        atten_db: Real = k * rain_mmh**alpha * slant_km * mean_of_exp(-decay * slant_km)
        return atten_db

    def fade_db(p_pct: Real) -> Real:
        """On a long path the formula dips just above 10 mm/h, too briefly for `falling_db` to see."""
        rain_mmh = rate_mmh(p_pct)
        with muted():
            before_dip_db = formula_db(np.minimum(rain_mmh, 10.0))
        return held_db(formula_db(rain_mmh), before_dip_db, np.inf, p_pct)

    return falling_db(path, fade_db, p_pct)


def garcia_lopez_db(path: RainPath, p_pct: Real) -> Real:
    """Garcia-Lopez and others (1988), with the worldwide constants. Unconfirmed."""
    k, alpha = path.power_law()
    slant_km, rate_mmh = slant_length_km(with_1986_height(path).depth_km(), path.el_deg), rate_at(path)

    def fade_db(p_pct: Real) -> Real:
        rain_mmh = rate_mmh(p_pct)
        growth = 18.35 * rain_mmh - 16.51 * slant_km + 500
        caution(
            (growth < 0) & (rain_mmh > 0),
            "The path is {length:.3g} km in rain, too long for Garcia-Lopez: its divisor is held at 0.7.",
            length=slant_km,
        )
        divisor = step("Divisor", 0.7 + slant_km * np.maximum(growth, 0.0) / 1e4)
        atten_db: Real = k * rain_mmh**alpha * slant_km / divisor
        return atten_db

    return falling_db(path, fade_db, p_pct)
