"""The methods that led to today's P.618: two of the CCIR, that of the 1990s, and DAH."""

import numpy as np

from satxl.catalogue import Real, caution, muted, step
from satxl.propagation.rain import p618
from satxl.propagation.rain.path import RainPath, slant_length_km
from satxl.propagation.rain.rate_distribution import falling_db, rate_at

# r = 1 / (1 + LG / L0). These are 1 / L0 at 0.001, 0.01, 0.1 and 1 %; between them it is straight in log p.
_CCIR_PER_KM = (1 / 10, 4 / 90, 1 / 180, 0.0)


def ccir_db(path: RainPath, p_pct: Real) -> Real:
    """A reduction factor for each percentage, after Ippolito (1986)."""
    # The method takes k and α as tabulated, with no term for the elevation.
    k, alpha = path._replace(el_deg=0.0).power_law()
    (slant_km, ground_km), rate_mmh = _lengths_km(path), rate_at(path)

    def fade_db(p_pct: Real) -> Real:
        per_km = np.interp(np.log10(p_pct), (-3, -2, -1, 0), _CCIR_PER_KM)
        reduction = step("Reduction factor rp", 1 / (1 + ground_km * per_km))
        atten_db: Real = (
            step("Specific attenuation", k * rate_mmh(p_pct) ** alpha, "dB/km") * slant_km * reduction
        )
        return atten_db

    return falling_db(path, fade_db, p_pct)


def with_1986_height(path: RainPath) -> RainPath:
    return path.raining_up_to(4 - 0.075 * np.maximum(np.abs(path.lat_deg) - 36, 0), "CCIR 1986")


def ccir_1986_db(path: RainPath, p_pct: Real) -> Real:
    return _scaled_from_001_db(with_1986_height(path), path.rate_mmh(), 90 / 4, p_pct)


def p618_5_db(path: RainPath, p_pct: Real) -> Real:
    lat_deg, r001_mmh = path.lat_deg, path.rate_mmh()
    height_km = 5 - 0.075 * np.maximum(lat_deg - 23, 0) + 0.1 * np.minimum(lat_deg + 21, 0)
    caution(
        r001_mmh > 100,
        "R0.01 is {rate:.4g} mm/h, and is taken as 100 in L0: for slant paths that rule is unconfirmed.",
        rate=r001_mmh,
    )
    cell_km = step("Cell length L0", 35 * np.exp(-0.015 * np.minimum(r001_mmh, 100)), "km")
    return _scaled_from_001_db(path.raining_up_to(height_km, "P.839-2"), r001_mmh, cell_km, p_pct)


def dah_db(path: RainPath, p_pct: Real) -> Real:
    """The rain part of Dissanayake, Allnutt and Haidara (1997). P.618 took its equations, not its inputs."""
    path = path.raining_up_to(5 - 0.075 * np.maximum(np.abs(path.lat_deg) - 23, 0), "DAH")
    a001_db = p618.a001_db(path)

    def fade_db(p_pct: Real) -> Real:
        with muted():
            return p618.at_percentage_db(a001_db, path.lat_deg, path.el_deg, p_pct)

    return falling_db(path, fade_db, p_pct)


def _lengths_km(path: RainPath) -> tuple[Real, Real]:
    slant_km = slant_length_km(path.depth_km(), path.el_deg)
    return slant_km, step("Horizontal projection LG", slant_km * np.cos(np.radians(path.el_deg)), "km")


def _scaled_from_001_db(path: RainPath, r001_mmh: Real, cell_km: Real, p_pct: Real) -> Real:
    k, alpha = path.power_law()
    slant_km, ground_km = _lengths_km(path)
    gamma = step("Specific attenuation", k * r001_mmh**alpha, "dB/km")
    reduction = step("Reduction factor r0.01", 1 / (1 + ground_km / cell_km))
    a001_db = step("Attenuation A0.01", gamma * slant_km * reduction, "dB")
    # The published factor is 0.998 at 0.01 %. Scale A0.01 as the texts do, but return it whole there.
    factor = 0.12 * p_pct ** -(0.546 + 0.043 * np.log10(p_pct))
    factor = np.where(p_pct < 0.01 * (1 + 1e-9), np.maximum(factor, 1.0), factor)
    fade_db: Real = a001_db * step("Factor for p_pct", factor)
    return step("Rain attenuation Ap", fade_db, "dB")
