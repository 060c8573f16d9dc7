"""A simplified ExCell (Capsoni and others, 1987): exponential cells that add up to the site's rain.

Unconfirmed: it was not checked against the paper. The published model also has a spread of radii for each
peak, and later a plateau round each cell. Both are left out.
"""

from functools import cache

import numpy as np

from satxl.catalogue import Array, Real, caution, step
from satxl.numerics.roots import find_root
from satxl.propagation.climate.rain_zones import CRANE_PCT
from satxl.propagation.rain.path import RainPath, slant_length_km
from satxl.propagation.rain.rate_distribution import distribution, fade_exceeded_db, mean_of_exp

_LEAST_PEAK_MMH = 5.0
_LEAST_POWER = 3.0
_HEADROOM = (0.05, 6.0)  # bounds on ln(R* / the heaviest rate fitted)
# The table of areas: ln of the path's length in cell radii, and ln of the depth into the cell in nepers.
_LOG_LENGTHS, _LOG_DEPTHS = np.linspace(-7, 7, 29), np.linspace(-4.5, 3.5, 17)


def excell_db(path: RainPath, p_pct: Real) -> Real:
    rain = distribution(path)
    caution(
        rain.shown_rate_mmh(p_pct) < _LEAST_PEAK_MMH,
        "At p_pct {p:.6g} the rain is under 5 mm/h, below what ExCell is fitted to.",
        p=p_pct,
    )
    rates_mmh = np.stack([rain.rate_mmh(row_pct) for row_pct in CRANE_PCT], axis=-1)
    k, alpha = path.power_law()
    slant_km = slant_length_km(path.depth_km(), path.el_deg)
    ground_km = slant_km * np.cos(np.radians(path.el_deg))
    # Each gets a last axis, for the peaks of the cells.
    p0_pct, n, log_top, k_slant, alpha, ground_km = (
        np.asarray(each)[..., np.newaxis] for each in (*_fit(rates_mmh), k * slant_km, alpha, ground_km)
    )
    shares, weights = _quadrature(32)

    def exceeded_pct(atten_db: Real) -> Real:
        """Sum, over u = ln(R* / peak), the cells in a km² times the area in which one gives `atten_db`."""
        reach = log_top - np.log(np.divide(np.asarray(atten_db)[..., np.newaxis], k_slant)) / alpha
        span = np.maximum(np.minimum(reach, log_top - np.log(_LEAST_PEAK_MMH)), 0.0)
        u = span * shares
        peak = np.exp(log_top - u) / 6
        length = alpha * ground_km / (1.7 * (peak**-10 + peak**-0.26))
        depth = np.maximum(alpha * (reach - u) + np.log(mean_of_exp(-length / 2)), 0.0)
        cells = p0_pct * n * (n - 1) * (n - 2) * u ** (n - 3) / (2 * np.pi * alpha**2)
        total_pct: Real = np.where(span > 0, span * weights * cells * _area(length, depth), 0.0).sum(axis=-1)
        return total_pct

    return fade_exceeded_db(exceeded_pct, p_pct)


def _fit(rates_mmh: Array) -> tuple[Real, Real, Real]:
    """P0, n and ln R* of P = P0 ln(R*/R)^n, by least squares in ln P over the rates of 5 mm/h or more."""
    used = (rates_mmh >= _LEAST_PEAK_MMH) | ((np.arange(len(CRANE_PCT)) < 3) & (rates_mmh > 0))
    wet = used[..., 2] & (rates_mmh[..., 0] > rates_mmh[..., 2])
    log_pct, log_rates = np.log(CRANE_PCT), np.log(np.where(used, rates_mmh, 1e-9))
    below_heaviest = log_rates[..., :1] - log_rates

    def mean(values: Array) -> Array:
        means: Array = np.where(used, values, 0.0).sum(axis=-1, keepdims=True) / used.sum(
            axis=-1, keepdims=True
        )
        return means

    def line(headroom: Real) -> tuple[Array, Array, Array]:
        """ln P0, n, and the slope of the squared error as R* rises."""
        u = np.asarray(headroom)[..., np.newaxis] + below_heaviest
        x = np.log(u)
        n = np.maximum(mean((x - mean(x)) * log_pct) / mean((x - mean(x)) ** 2), _LEAST_POWER)
        log_p0 = mean(log_pct - n * x)
        return log_p0[..., 0], n[..., 0], mean((log_p0 + n * x - log_pct) / u)[..., 0]

    least, most = _HEADROOM
    root = find_root(lambda headroom: np.where(wet, line(headroom)[2], 1.0), least, most)
    headroom = np.where(root.bracketed, root.x, np.where(line(most)[2] < 0, most, least))
    log_p0, n, _ = line(headroom)
    log_top = np.where(wet, log_rates[..., 0] + headroom, 0.0)
    step("Fit R*", np.exp(log_top), "mm/h")
    p0_pct = step("Fit P0", np.where(wet, np.exp(log_p0), 0.0), "%")
    return p0_pct, step("Fit n", np.where(wet, n, _LEAST_POWER)), log_top


def _area(length: Array, depth: Array) -> Array:
    """Of the places where a cell exp(-r) gives a path at least exp(-depth) of the most that it can."""
    from scipy.ndimage import map_coordinates

    places = [
        (np.clip(np.log(value + 1e-100), axis[0], axis[-1]) - axis[0]) / (axis[1] - axis[0])
        for value, axis in zip(np.broadcast_arrays(length, depth), (_LOG_LENGTHS, _LOG_DEPTHS), strict=True)
    ]
    area: Array = _stadium(length, depth) * map_coordinates(_area_ratios(), places, order=1, mode="nearest")
    return area


def _stadium(length: Array, radius: Array) -> Array:
    """The area within `radius` of a line. The true area is a slowly changing multiple of it."""
    return radius * (np.pi * radius + 2 * length)


@cache
def _area_ratios() -> Array:
    """The true area over the stadium's, from the contour's distance along rays from the path's middle."""
    angles = (np.arange(12) + 0.5) * np.pi / 24
    grid = np.meshgrid(np.exp(_LOG_LENGTHS), np.exp(_LOG_DEPTHS), angles, indexing="ij")
    shares, weights = _quadrature(12)

    def along(start: Array, end: Array, y: Array) -> Array:
        span = np.minimum(end - start, 20)[:, np.newaxis]  # the cell is nothing beyond
        x = start[:, np.newaxis] + span * shares**2
        total: Array = (2 * span * shares * weights * np.exp(-np.hypot(x, y[:, np.newaxis]))).sum(axis=-1)
        return total

    def excess(r: Real, length: Array, depth: Array, angle: Array) -> Real:
        # The rays are stretched along the path, so that r is near 1 on all of them.
        x, y = r * (depth + length / 2) * np.cos(angle), r * depth * np.sin(angle)
        near = x - length / 2
        total = along(np.maximum(near, 0), x + length / 2, y) + along(0 * x, np.maximum(-near, 0), y)
        log_ratio: Real = np.log(total / (-2 * np.expm1(-length / 2)) + 1e-300) + depth
        return log_ratio

    r = np.reshape(
        find_root(excess, 0.0, 20.0, *(each.ravel() for each in grid), tolerance=1e-4).x, grid[0].shape
    )
    length, depth = grid[0][..., 0], grid[1][..., 0]
    ratios: Array = np.pi * (r**2).mean(axis=-1) * (depth + length / 2) * depth / _stadium(length, depth)
    return ratios.round(9)  # the roots bear out no more, and a portable copy holds the table


@cache
def _quadrature(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre on 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2
