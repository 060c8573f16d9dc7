"""The search for passes, of many satellites at once: their samples stand end to end in one array."""

import functools
import math
from typing import Any

import numpy as np

from satxl.catalogue import Array
from satxl.catalogue.times import MINUTES_PER_DAY, SECONDS_PER_DAY
from satxl.link.geometry import LineOfSight
from satxl.numerics.roots import find_root
from satxl.orbit.earth import sight_of
from satxl.orbit.fleet import POSITIONS_AT_ONCE, Fleet, Losses, losses_among

_STEPS_IN_AN_ORBIT = 40
_TOLERANCE_DAYS = 1e-4 / SECONDS_PER_DAY
_EITHER_SIDE_DAYS = np.array([-0.5, 0.5]) / SECONDS_PER_DAY

_Row = tuple[float | str, ...]


@functools.lru_cache(maxsize=8)  # a sheet asks again for every cell of the table
def search(
    fleet: Fleet, site: tuple[float, float, float], start_utc: float, end_utc: float, min_el_deg: float
) -> tuple[list[_Row], Losses]:
    """The rows of SAT_PASSES, and the satellites that have none, as they do not last through the period."""
    view = _View(fleet, site, min_el_deg, fleet.losses_in(start_utc, end_utc))
    places = np.setdiff1d(np.arange(fleet.size), list(view.losses))
    quickest_days = np.minimum.reduceat([_quickest_days(each) for each in fleet.records], fleet.first_sets)
    counts = np.ceil((end_utc - start_utc) * _STEPS_IN_AN_ORBIT / quickest_days[places]).astype(int) + 2
    batches = np.cumsum(counts) // POSITIONS_AT_ONCE
    rows = []
    for batch in np.unique(batches):
        own = counts[batches == batch]
        steps = np.arange(own.sum()) - np.repeat(np.cumsum(own) - own, own)
        times_utc = start_utc + (end_utc - start_utc) * (steps / np.repeat(own - 1, own))
        rows += view.passes(times_utc, np.repeat(places[batches == batch], own))
    return sorted(rows), view.losses


def _quickest_days(record: Any) -> float:
    """The period, were the whole orbit as fast as the dash past perigee; or the Earth's own."""
    return min(float(2 * math.pi / record.no_kozai * (1 - record.ecco) ** 1.5 / MINUTES_PER_DAY), 1.0)


class _View:
    """A fleet as one site sees it. Each time goes with the place of a satellite in the fleet."""

    def __init__(
        self, fleet: Fleet, site: tuple[float, float, float], min_el_deg: float, losses: Losses
    ) -> None:
        self._fleet, self._site, self._min_el_deg, self.losses = fleet, site, min_el_deg, losses

    def _sight(self, time_utc: Array, places: Any) -> LineOfSight:
        codes, position_km, _ = self._fleet.states_of(places, time_utc)
        self.losses = losses_among(places, time_utc, codes) | self.losses
        return sight_of(np.nan_to_num(position_km), *self._site, time_utc)

    def _clearance_deg(self, time_utc: Array, places: Any) -> Array:
        return np.asarray(self._sight(time_utc, places).el_deg - self._min_el_deg)

    def _climb_deg(self, time_utc: Array, places: Any) -> Array:
        around_utc = np.add.outer(time_utc, _EITHER_SIDE_DAYS).ravel()
        around_deg = self._clearance_deg(around_utc, np.repeat(places, 2))
        return around_deg[1::2] - around_deg[::2]

    def _with_turning_points(self, times_utc: Array, places: Any) -> tuple[Array, Any]:
        """With these among the samples, no pass can hide between two of them."""
        turns = np.flatnonzero(np.diff(self._climb_deg(times_utc, places) > 0) & (np.diff(places) == 0))
        bracket = times_utc[turns], times_utc[turns + 1]
        turning_utc = find_root(self._climb_deg, *bracket, places[turns], tolerance=_TOLERANCE_DAYS).x
        return np.insert(times_utc, turns + 1, turning_utc), np.insert(places, turns + 1, places[turns])

    def passes(self, times_utc: Array, places: Any) -> list[_Row]:
        times_utc, places = self._with_turning_points(times_utc, places)
        above_deg = self._clearance_deg(times_utc, places)
        is_up = above_deg > 0
        is_first, is_last = np.diff(places, prepend=-1) != 0, np.diff(places, append=-1) != 0
        firsts = np.flatnonzero(is_up & (is_first | ~np.roll(is_up, 1)))
        lasts = np.flatnonzero(is_up & (is_last | ~np.roll(is_up, -1)))
        # A pass that is cut by an end of the period has a bracket of no width there.
        before = np.column_stack([firsts - ~is_first[firsts], lasts]).ravel()
        after = np.column_stack([firsts, lasts + ~is_last[lasts]]).ravel()
        bracket = times_utc[before], times_utc[after]
        ends_utc = np.asarray(
            find_root(self._clearance_deg, *bracket, places[before], tolerance=_TOLERANCE_DAYS).x
        )
        az_deg = np.reshape(self._sight(ends_utc, places[before]).az_deg, (-1, 2)).tolist()
        rows: list[_Row] = []
        for first, last, (rise_utc, set_utc), azimuths_deg in zip(
            firsts.tolist(), lasts.tolist(), ends_utc.reshape(-1, 2).tolist(), az_deg, strict=True
        ):
            if places[first] in self.losses:
                continue
            peak = first + above_deg[first : last + 1].argmax()
            rows.append(
                (
                    *(rise_utc, times_utc[peak], set_utc, (set_utc - rise_utc) * MINUTES_PER_DAY),
                    *(above_deg[peak] + self._min_el_deg, *azimuths_deg),
                    *("No" if is_first[first] or is_last[last] else "Yes", self._fleet.names[places[first]]),
                )
            )
        return rows
