"""Crane's Two-Component model (1982): small cells of heavy rain, and the wide debris round them.

Unconfirmed: the formulas and the table were not checked against the paper.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from satxl.catalogue import Array, Real, step
from satxl.numerics.normal import q
from satxl.propagation.rain.path import RainPath, slant_length_km
from satxl.propagation.rain.rate_distribution import distribution, fade_exceeded_db

_CELL_KM = 2.2


class _Law(NamedTuple):
    """The rain at a point: exponential in cells, log-normal in debris."""

    cell_pct: float
    cell_mmh: float
    debris_pct: float
    debris_mmh: float
    sigma: float

    def in_cells_pct(self, rate_mmh: Real) -> Real:
        return self.cell_pct * np.exp(-rate_mmh / self.cell_mmh)

    def in_debris_pct(self, rate_mmh: Real) -> Real:
        return self.debris_pct * q(np.log(rate_mmh / self.debris_mmh) / self.sigma)


_REGIONS = {
    "Crane-A": _Law(0.009, 11.3, 3.0, 0.20, 1.34),
    "Crane-B": _Law(0.018, 19.6, 7.0, 0.32, 1.23),
    "Crane-C": _Law(0.023, 24.8, 9.0, 0.43, 1.15),
    "Crane-D1": _Law(0.030, 25.7, 5.0, 0.83, 1.14),
    "Crane-D2": _Law(0.037, 27.8, 5.0, 1.08, 1.19),
    "Crane-D3": _Law(0.100, 15.0, 5.0, 1.38, 1.30),
    "Crane-E": _Law(0.120, 29.1, 7.0, 1.24, 1.41),
    "Crane-F": _Law(0.016, 20.8, 3.0, 0.35, 1.41),
    "Crane-G": _Law(0.070, 39.1, 9.0, 1.80, 1.19),
    "Crane-H": _Law(0.060, 42.1, 9.0, 1.51, 1.60),
}


def two_component_db(path: RainPath, p_pct: Real) -> Real:
    k, alpha = path.power_law()
    in_cells_pct, in_debris_pct = _components(path)
    path = path._replace(alt_km=path.station_km())
    wave = np.sin(np.radians(2 * (np.abs(path.lat_deg) - 45)))
    cell_slant_km = slant_length_km(path.raining_up_to(3.1 - 1.7 * wave, "of cells").depth_km(), path.el_deg)
    debris_slant_km = slant_length_km(
        path.raining_up_to(2.8 - 1.9 * wave, "of debris").depth_km(), path.el_deg
    )
    cos_el = np.cos(np.radians(path.el_deg))

    def rate_needed_mmh(atten_db: Real, slant_km: Real, width_km: Real) -> Real:
        """In one patch of rain that gives `atten_db`, with a part of it from the path outside the patch."""
        outside_km = np.maximum(slant_km * cos_el - width_km, 0.0)
        share = (1 + 0.7 * outside_km) / (1 + outside_km)
        rate_mmh: Real = (share * atten_db / (k * np.minimum(slant_km, width_km / cos_el))) ** (1 / alpha)
        finite_mmh: Real = np.minimum(rate_mmh, 1e30)  # above the rain none would do
        return finite_mmh

    def exceeded_pct(atten_db: Real) -> Real:
        cell_mmh = rate_needed_mmh(atten_db, cell_slant_km, _CELL_KM)
        width_km = (29.7**alpha * (k / (atten_db * cos_el)) ** 0.34) ** (1 / (alpha - 0.34))
        debris_mmh = rate_needed_mmh(atten_db, debris_slant_km, width_km)
        cells: Real = in_cells_pct(cell_mmh) * (1 + cell_slant_km * cos_el / _CELL_KM)
        debris: Real = in_debris_pct(debris_mmh) * (1 + debris_slant_km * cos_el / (29.7 * debris_mmh**-0.34))
        return step("Exceeded in cells P1", cells, "%") + step("Exceeded in debris P2", debris, "%")

    return fade_exceeded_db(exceeded_pct, p_pct)


def _components(path: RainPath) -> tuple[Callable[[Real], Real], Callable[[Real], Real]]:
    """How often a rate is exceeded at the station: in cells, and in debris."""
    if path.zone in _REGIONS:
        return _REGIONS[path.zone].in_cells_pct, _REGIONS[path.zone].in_debris_pct
    rain = distribution(path)

    def part(of_cells: bool) -> Callable[[Real], Real]:
        def exceeded_pct(rate_mmh: Real) -> Real:
            p_pct = rain.exceeded_pct(rate_mmh)
            cells: Real = np.exp(np.interp(np.log(p_pct), *_temperate_cells(), left=-np.inf))
            return cells if of_cells else p_pct - cells

        return exceeded_pct

    return part(of_cells=True), part(of_cells=False)


@cache
def _temperate_cells() -> tuple[Array, Array]:
    """ln p in all rain, and in cells alone, in region D2. Other distributions are divided in the same way."""
    law, rates_mmh = _REGIONS["Crane-D2"], np.geomspace(2000, 0.01, 400)
    cells = law.in_cells_pct(rates_mmh)
    return np.log(cells + law.in_debris_pct(rates_mmh)), np.log(np.asarray(cells))
