"""From the zenith to a slant path, for the gases and clouds that lie in layers round the Earth."""

import numpy as np

from satxl.catalogue import Real, anywhere, caution, step

OXYGEN_SCALE_KM = 5.5
WATER_SCALE_KM = 2.0  # of the vapour in P.835; clouds lie no lower, so it errs towards more loss
_LOWEST_FLAT_DEG = 5.0
_EFFECTIVE_EARTH_RADIUS_KM = 8500.0


def air_mass(el_deg: Real, scale_km: float, name: str) -> Real:
    """The slant path over the zenith path: the cosecant, and below 5° a curved atmosphere joined on to it."""
    ratio: Real = 1 / np.sin(np.radians(el_deg))
    low = el_deg < _LOWEST_FLAT_DEG
    if not anywhere(low):
        return step(name, ratio, "", "1 / sin θ")
    caution(
        low,
        "el_deg is {el:.6g}, below the 5 deg of ITU's gas and cloud methods, which are continued round the "
        "Earth's curve.",
        el=el_deg,
    )
    joint = _curved(_LOWEST_FLAT_DEG, scale_km) * np.sin(np.radians(_LOWEST_FLAT_DEG))
    ratio = np.where(low, _curved(el_deg, scale_km) / joint, ratio)[()]
    return step(name, ratio, "", "P.676-11 Annex 2, joined at 5°")


def _curved(el_deg: Real, scale_km: float) -> Real:
    """Through an exponential atmosphere, as P.676-11 Annex 2 has it for paths under 5°."""
    el, root = np.radians(el_deg), np.sqrt(_EFFECTIVE_EARTH_RADIUS_KM / scale_km)
    x = np.tan(el) * root
    ratio: Real = root / np.cos(el) / (0.661 * x + 0.339 * np.sqrt(x**2 + 5.51))
    return ratio
