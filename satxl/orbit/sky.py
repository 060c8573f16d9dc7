"""The losses towards points in the sky, for a link whose power stays the same as the satellite moves."""

import functools
from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue import Array, InputError, Real, caution, muted, step
from satxl.link import fading
from satxl.link.budget import fspl
from satxl.link.decibels import to_db
from satxl.link.noise import gt_degradation
from satxl.link.solvers.availability import availability, max_rain_fade
from satxl.propagation.gas.attenuation import gas_atten
from satxl.propagation.rain.attenuation import DEFAULT_MODEL, MODELS, rain_atten
from satxl.propagation.sky_noise import MEDIUM_K, sky_temp
from satxl.propagation.statistics.outage import TOTAL_KNOTS_PCT, percentage_exceeded, rain_outage

_TYPICAL_PCT = 0.1  # within the range of every model, so that only the path draws cautions
_SHARE_THAT_MATTERS = 0.1
_IN_A_DECADE = (1, 1.2, 1.4, 1.7, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8.5)
# Close enough to read between to 0.1 %, with the corners of the models' tables among them.
_LEVELS_PCT = np.array(
    sorted({*np.outer([0.001, 0.01, 0.1, 1, 10], _IN_A_DECADE).round(9).flat, *TOTAL_KNOTS_PCT})
)


class Station(NamedTuple):
    """Without `dish_m` the only fade is rain; without `airless_k` the sky adds no noise."""

    lat_deg: Real
    lon_deg: Real
    f_ghz: Real
    dish_m: Real | None
    airless_k: Real | None
    efficiency: Real
    pol: Real
    alt_km: Real | None
    r001_mmh: Real | None
    model: str
    zone: str | None
    edition: str
    least_xpd_db: Real | None
    ci_margin_db: Real | None


class Sky:
    def __init__(self, station: Station, el_deg: Real, range_km: Real) -> None:
        (
            lat_deg,
            lon_deg,
            f_ghz,
            dish_m,
            airless_k,
            efficiency,
            pol,
            alt_km,
            r001_mmh,
            model,
            zone,
            edition,
            *interference,
        ) = station
        if dish_m is not None and (model != DEFAULT_MODEL or zone is not None):
            raise InputError(
                "dish_m asks for cloud and scintillation, which only P.618 with its maps adds to the rain. "
                "Omit it, or omit model and zone."
            )
        self.least_pct = MODELS[model].least_pct
        self.most_pct = MODELS[model].most_pct if dish_m is None else fading.MOST_PCT

        gas_db = gas_atten(lat_deg, lon_deg, f_ghz, el_deg, fading.CLEAR_SKY_PCT, alt_km, edition)
        self.clear_db = step("Free-space loss", fspl(range_km, f_ghz), "dB") + gas_db
        tsys_k: Real | None = None
        self._noise: tuple[Any, ...] = ()
        if airless_k is not None:
            sky_k = sky_temp(gas_db)
            tsys_k = airless_k + sky_k
            self._noise = tsys_k, MEDIUM_K, np.minimum(sky_k, MEDIUM_K)
            self.clear_db = self.clear_db + step("Noise of the clear sky", to_db(tsys_k / airless_k), "dB")

        # The arguments of the fade functions, before and after their percentage or margin.
        self._path: tuple[Any, ...] = lat_deg, lon_deg, f_ghz, el_deg
        self._rain: tuple[Any, ...] = pol, alt_km, r001_mmh, None, model, zone
        climate = pol, alt_km, r001_mmh, edition
        self._total: tuple[Any, ...] = dish_m, tsys_k, efficiency, *climate, *interference
        self._interference = fading.FadeInterference(*interference)
        self._hop = None
        if dish_m is not None:
            path = fading.Path(
                lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition
            )
            self._hop = fading.Hop(path, tsys_k, gas_db, self._interference)
        self.fade_db(_TYPICAL_PCT)  # for the fade model's cautions

    def _arguments(self, value: Real, rest: tuple[Any, ...]) -> tuple[Any, ...]:
        return *self._path, value, *rest

    def fade_db(self, p_pct: Real) -> Real:
        """The loss beyond clear sky, with its noise, that is exceeded for a percentage of the year."""
        if self._hop:
            return self._hop.degradation_db(p_pct)
        rain_db = rain_atten(*self._arguments(p_pct, self._rain))
        noise_db = gt_degradation(rain_db, *self._noise) if self._noise else 0.0
        f_ghz, el_deg = self._path[2:]
        return (
            rain_db
            + noise_db
            + self._interference.cost_db(rain_db, rain_db, f_ghz, el_deg, p_pct, self._rain[0])
        )

    def outage_pct(self, max_loss_db: Real) -> Array:
        margin_db = max_loss_db - self.clear_db
        usable_db = np.clip(margin_db, 0.0, 1000.0)
        with muted():
            if self._hop:
                p_pct = 100 - availability(*self._arguments(usable_db, self._total))
            elif self._interference.counts:
                knots_pct = [knot for knot in TOTAL_KNOTS_PCT if self.least_pct < knot < self.most_pct]
                p_pct = percentage_exceeded(
                    self.fade_db, usable_db, [self.least_pct, *knots_pct, self.most_pct]
                )
            else:
                rain_db = max_rain_fade(usable_db, *self._noise) if self._noise else usable_db
                p_pct = rain_outage(*self._arguments(rain_db, self._rain))
        return np.where(margin_db > 0, p_pct, 100.0)

    def caution_at_limits(self, outage_pct: Array, shares: Array | None = None) -> None:
        """Where the fade model's range ends. With `shares`, only if that weighs on the mean outage."""
        too_rare = (outage_pct > 0) & (outage_pct <= self.least_pct * (1 + 1e-6))
        too_common = (outage_pct >= self.most_pct * (1 - 1e-6)) & (outage_pct < 100)
        for held, size, limit_pct, error in (
            (too_rare, "large", self.least_pct, "overstated"),
            (too_common, "small", self.most_pct, "understated"),
        ):
            meaning = (
                f"is too {size} for the fade model, and counts as {limit_pct:g} %: the outage is {error}."
            )
            if shares is None:
                caution(held, f"The margin {meaning}")
            else:
                matters = shares @ (outage_pct * held) > _SHARE_THAT_MATTERS * (shares @ outage_pct)
                caution(
                    matters, f"For {{time:.3g}} % of the time the margin {meaning}", time=100 * shares @ held
                )


class FadeTable:
    """Each bin's fade at many percentages: a quick `Sky.outage_pct`, for a trade or a solver."""

    def __init__(self, sky: Sky) -> None:
        levels_pct = _LEVELS_PCT[(sky.least_pct <= _LEVELS_PCT) & (sky.most_pct >= _LEVELS_PCT)]
        fades_db = np.array([sky.fade_db(float(p_pct)) for p_pct in levels_pct])
        # Where a model has a hump, a fade is met twice, and the outage is the larger.
        self.fades_db = np.maximum.accumulate(fades_db[::-1])[::-1]
        self._log_fades, self._log_levels = np.log(self.fades_db + 1e-3), np.log(levels_pct)
        self._clear_db, self._ends_at_median = sky.clear_db, sky.most_pct == fading.MOST_PCT

    def outage_pct(self, max_loss_db: Real) -> Array:
        margin_db = max_loss_db - self._clear_db
        failing = np.count_nonzero(self.fades_db > margin_db, axis=0)
        upper, bins = np.clip(failing, 1, len(self._log_levels) - 1), np.arange(len(failing))
        before, after = self._log_fades[upper - 1, bins], self._log_fades[upper, bins]
        share = np.clip((before - np.log(np.abs(margin_db) + 1e-3)) / np.maximum(before - after, 1e-12), 0, 1)
        p_pct = np.exp(self._log_levels[upper - 1] + share * np.diff(self._log_levels)[upper - 1])
        is_out = (margin_db <= 0) | ((failing == len(self._log_levels)) & self._ends_at_median)
        return np.where(is_out, 100.0, p_pct * (self.fades_db[0] > 0))


@functools.lru_cache(maxsize=16)
def fade_table(station: Station, el_deg: tuple[float, ...], range_km: tuple[float, ...]) -> FadeTable:
    with muted():
        return FadeTable(Sky(station, np.array(el_deg), np.array(range_km)))
