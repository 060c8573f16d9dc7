"""What the rain models share that work from the whole distribution of the rain rate, not from R0.01 alone."""

from collections.abc import Callable

import numpy as np

from satxl.catalogue import Real, anywhere, caution, muted, refuse, step
from satxl.numerics.roots import find_root
from satxl.propagation.climate.rain_zones import ZONES, Zone
from satxl.propagation.climate.site import months_exceeded_pct, months_rate_mmh, rainy_months
from satxl.propagation.rain.path import RainPath

_KNOTS_PCT = np.outer(10.0 ** np.arange(-6, 2), (1, 2, 3, 5)).ravel()  # every row of the zones is one
_LEAST_DB, _MOST_DB = 1e-12, 1e7
_HEAVIEST_MMH = 1000.0


class MappedRain:
    """P.837-7's distribution at a site. A given R0.01 scales all its rates alike."""

    def __init__(self, path: RainPath) -> None:
        self._months = rainy_months(path.lat_deg, path.lon_deg)
        self._scale: Real = 1.0
        if path.r001_mmh is not None:
            with muted():
                mapped_mmh = months_rate_mmh(*self._months, 0.01)
            refuse(
                (mapped_mmh == 0) & (path.r001_mmh > 0),
                "r001_mmh is {given:g}, but the maps have no rain at this site to scale to it. Give a zone.",
                given=path.r001_mmh,
            )
            self._scale = step("r001_mmh over the maps'", path.r001_mmh / (mapped_mmh + (mapped_mmh == 0)))

    def rate_mmh(self, p_pct: Real) -> Real:
        with muted():
            rate_mmh: Real = np.minimum(self._scale * months_rate_mmh(*self._months, p_pct), _HEAVIEST_MMH)
        return rate_mmh

    def shown_rate_mmh(self, p_pct: Real) -> Real:
        caution(
            (self._scale > 3) & (np.abs(p_pct - 0.01) > 1e-9),
            "r001_mmh is {scale:.3g} times the maps', whose distribution is then a poor guide. Give a zone.",
            scale=self._scale,
        )
        return step("Rain rate Rp", self.rate_mmh(p_pct), "mm/h", "P.837-7 Annex 1 step 8")

    def exceeded_pct(self, rate_mmh: Real) -> Real:
        return months_exceeded_pct(*self._months, rate_mmh / self._scale)


def distribution(path: RainPath) -> Zone | MappedRain:
    return MappedRain(path) if path.zone is None else ZONES[path.zone]


def rate_at(path: RainPath) -> Callable[[Real], Real]:
    """The rain rate against the percentage, or the one rate that the user gave."""
    given_mmh = path.rain_mmh
    if given_mmh is None:
        return distribution(path).shown_rate_mmh
    return lambda _: step("Rain rate Rp", given_mmh, "mm/h", "given")


def falling_db(path: RainPath, fade_db: Callable[[Real], Real], p_pct: Real) -> Real:
    """A model's fade, held level wherever its formula would make a rarer fade a smaller one.

    On long paths some reduction factors shrink faster than the rain grows. `fade_db` is also given
    percentages along a new first axis.
    """
    own_db = fade_db(p_pct)
    if path.rain_mmh is not None:
        return step("Rain attenuation Ap", own_db, "dB")
    knot_before = np.maximum(np.searchsorted(_KNOTS_PCT, p_pct, "right") - 1, 0)
    knots_pct = _KNOTS_PCT[np.min(knot_before) :, np.newaxis]
    with muted():
        at_knots_db = fade_db(knots_pct)
    least_db, most_db = (
        np.where(knots_pct >= start_pct, at_knots_db, 0.0).max(axis=0).reshape(np.shape(own_db))
        for start_pct in (p_pct, _KNOTS_PCT[knot_before])
    )
    return step("Rain attenuation Ap", held_db(own_db, least_db, most_db, p_pct), "dB")


def held_db(own_db: Real, least_db: Real, most_db: Real, p_pct: Real) -> Real:
    level_db: Real = np.clip(own_db, least_db, most_db)
    caution(
        np.abs(level_db - own_db) > 1e-6 * level_db,
        "p_pct is {p:.6g}, where on this path the model's fade has stopped rising: it is held level.",
        p=p_pct,
    )
    return level_db


def fade_exceeded_db(exceeded_pct: Callable[[Real], Real], p_pct: Real) -> Real:
    """The fade at `p_pct`, for a model that gives the percentage for a fade. 0 if none is so common."""

    def excess(log_db: Real) -> Real:
        log_ratio: Real = np.log(exceeded_pct(np.exp(log_db)) / p_pct + 1e-9)
        return log_ratio

    root = find_root(excess, np.log(_LEAST_DB), np.log(_MOST_DB))
    fade_db: Real = np.exp(root.x)
    if anywhere(root.bracketed) and not np.ndim(fade_db):
        exceeded_pct(fade_db)  # for the steps of the answer
    return step("Rain attenuation Ap", np.where(root.bracketed, fade_db, 0.0), "dB")


def mean_of_exp(x: Real) -> Real:
    """The mean of exp from 0 to x."""
    mean: Real = np.where(x == 0, 1.0, np.expm1(x) / x)
    return mean
