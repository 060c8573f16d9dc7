"""The log-normal fit to a path's rain attenuation, which site diversity and frequency scaling share."""

from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue import Real, caution_outside, muted, step
from satxl.numerics.normal import q_inverse
from satxl.propagation.rain.p618 import a001_db, at_percentage_db
from satxl.propagation.rain.path import RainPath

_SUGGESTED_PCT = np.array([0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10])


class LogNormal(NamedTuple):
    """Of ln A, while it rains. `mean` and `sigma` are 0 and 1 where nothing could be fitted."""

    mean: Real
    sigma: Real
    fades: Any  # whether rain attenuates the path at all
    fitted: Any


def fit_lognormal(path: RainPath, rain_pct: Real, most_pct: float, reference: str) -> LogNormal:
    """Least squares through the suggested percentages, up to `most_pct`, that are under that of rain."""
    caution_outside("f_ghz", path.f_ghz, 1, 55, "the P.618 rain model")
    fade_001_db = a001_db(path)
    p_pct = _SUGGESTED_PCT[most_pct >= _SUGGESTED_PCT]
    fade_001, lat_deg, el_deg, rainy_pct = (
        np.asarray(value)[..., np.newaxis] for value in (fade_001_db, path.lat_deg, path.el_deg, rain_pct)
    )
    with muted():
        y = np.log(at_percentage_db(fade_001, lat_deg, el_deg, p_pct))
    used = p_pct < rainy_pct
    x = np.where(used, q_inverse(p_pct / rainy_pct), 0.0)
    count = used.sum(axis=-1)
    mean_x = x.sum(axis=-1) / count
    x_apart = used * (x - mean_x[..., np.newaxis])
    sigma = (x_apart * y).sum(axis=-1) / (x_apart**2).sum(axis=-1)
    mean = (used * y).sum(axis=-1) / count - sigma * mean_x
    fades = fade_001_db > 1e-100  # any less underflows at the larger percentages
    fitted = (count >= 2) & fades & (sigma > 0)
    return LogNormal(
        step("Mean of ln A", np.where(fitted, mean, 0.0), "", reference),
        step("Deviation of ln A", np.where(fitted, sigma, 1.0), "", reference),
        fades,
        fitted,
    )
