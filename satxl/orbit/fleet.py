"""One satellite or many, propagated by the sgp4 library. Every other module asks this one where they are."""

import functools
from collections.abc import Collection
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue import Array, Real, anywhere, caution, refuse
from satxl.orbit.earth import sight_of
from satxl.orbit.satellites import Satellite, caution_left_out, read_satellites
from satxl.orbit.tle import JULIAN_DATE_OF_SERIAL_0, epoch_of, sgp4_reason

SGP4 = "SGP4, through the sgp4 library; WGS-84"
STALE_DAYS = 14.0
POSITIONS_AT_ONCE = 100_000
_PROBE_AGES_DAYS = np.geomspace(0.05, 55_000, 36)
_CODE_OF_DECAY = 6

# By a satellite's place in the fleet: a time at which it cannot be used, and SGP4's code for the reason.
Losses = dict[int, tuple[float, int]]


class States(NamedTuple):
    """The vectors are in SGP4's own axes, x, y, z first. They mean nothing where the code is not 0."""

    codes: Any
    position_km: Array
    velocity_kms: Array


class Highest(NamedTuple):
    """At each time, the satellite that stands highest; and those that were lost at any of the times."""

    place: Any
    position_km: Array
    velocity_kms: Array
    losses: Losses


class Fleet:
    """Each satellite flies on its set of nearest epoch. `tles`, `records` and `epochs_utc` go by set."""

    def __init__(self, satellites: tuple[Satellite, ...]) -> None:
        from sgp4.api import SatrecArray

        self.size = len(satellites)
        self.names = [satellite.newest.name for satellite in satellites]
        self.tles = [tle for satellite in satellites for tle in satellite.sets]
        self.records = [tle.record() for tle in self.tles]
        self.epochs_utc = np.array([epoch_of(record) for record in self.records])
        counts = np.array([len(satellite.sets) for satellite in satellites])
        self.first_sets = np.cumsum(counts) - counts
        self._with_history = np.flatnonzero(counts > 1)
        self._doubt = next((satellite.doubt for satellite in satellites if satellite.doubt), "")
        self._array = SatrecArray([self.records[first] for first in self.first_sets])
        from_utc = (self.epochs_utc + np.roll(self.epochs_utc, 1)) / 2
        from_utc[self.first_sets] = 0
        # Complex numbers sort by their real part first: here by satellite, and then by time.
        self._takeovers = np.repeat(np.arange(self.size), counts) + 1j * from_utc

    def sets_at(self, places: Any, time_utc: Real) -> Any:
        if not len(self._with_history):
            return places
        return np.searchsorted(self._takeovers, places + 1j * time_utc, side="right") - 1

    def states_of(self, places: Any, time_utc: Array) -> States:
        """Of one satellite for each time. It is quick if the times of each stand together."""
        sets, (days, parts) = self.sets_at(places, time_utc), _julian(time_utc)
        codes, vectors = np.empty(len(sets), np.uint8), np.empty((2, len(sets), 3))
        for start, end in pairwise(np.flatnonzero(np.diff(sets, prepend=-1, append=-1)).tolist()):
            run = slice(start, end)
            codes[run], vectors[0, run], vectors[1, run] = self.records[sets[start]].sgp4_array(
                days[run], parts[run]
            )
        return States(self._within_life(codes, sets, time_utc), vectors[0].T, vectors[1].T)

    def states(self, time_utc: Array) -> States:
        """Of every satellite at every time, by satellite and then time."""
        codes, *vectors = self._array.sgp4(*_julian(time_utc))
        codes = self._within_life(codes, self.first_sets[:, np.newaxis], time_utc)
        states = States(codes, *(np.moveaxis(each, 2, 0) for each in vectors))
        if count := len(self._with_history):
            nearest = self.states_of(np.repeat(self._with_history, len(time_utc)), np.tile(time_utc, count))
            for whole, part in zip(states, nearest, strict=True):
                whole[..., self._with_history, :] = part.reshape(*part.shape[:-1], count, -1)
        return states

    def highest(
        self, lat_deg: Real, lon_deg: Real, alt_km: Real, time_utc: Array, without: Collection[int] = ()
    ) -> Highest:
        """A time at which none is left is refused. In blocks, so that memory does not grow with the job."""
        count = max(1, POSITIONS_AT_ONCE // self.size)
        blocks, is_empty, losses = [], np.zeros(len(time_utc), bool), Losses()
        for start in range(0, len(time_utc), count):
            block = slice(start, start + count)
            when = time_utc[block]
            codes, position_km, velocity_kms = self.states(when)
            losses = losses_among(np.arange(self.size)[:, np.newaxis], when, codes) | losses
            is_lost = codes > 0
            is_lost[list(without)] = True
            is_empty[block] = is_lost.all(axis=0)
            place, moment = np.zeros(len(when), np.intp), np.arange(len(when))
            if self.size > 1:
                lat, lon, alt = (
                    np.asarray(x)[block] if np.ndim(x) else x for x in (lat_deg, lon_deg, alt_km)
                )
                sight = sight_of(position_km, lat, lon, alt, when)
                place = np.argmax(np.where(is_lost, -2, sight.up_km / sight.range_km), axis=0)
            blocks.append((place, position_km[:, place, moment], velocity_kms[:, place, moment]))
        if anywhere(is_empty):
            self._refuse(is_empty, losses)
        place, position_km, velocity_kms = (
            np.concatenate(each, axis=-1) for each in zip(*blocks, strict=True)
        )
        return Highest(place, position_km, velocity_kms, losses)

    def losses_in(self, start_utc: float, end_utc: float) -> Losses:
        ends_utc = np.array([start_utc, end_utc])
        return losses_among(np.arange(self.size)[:, np.newaxis], ends_utc, self.states(ends_utc).codes)

    def refuse_if_all_lost(self, losses: Losses) -> None:
        if len(losses) == self.size:
            self._refuse(True, losses)

    def vouch_for(self, time_utc: Real, losses: Losses) -> None:
        """Caution of the satellites that were left out, and at a time far from a real satellite's epoch."""
        caution(bool(self._doubt), "{doubt}", doubt=self._doubt)
        caution_left_out((self.names[place], self._why(place, losses)[1]) for place in sorted(losses))
        kept = (
            [place for place in self._real_by_epoch if place not in losses] if losses else self._real_by_epoch
        )
        for place in (*kept[:1], *kept[-1:], *self._with_history.tolist()):
            age_days = np.abs(time_utc - self.epochs_utc[self.sets_at(place, time_utc)])
            caution(
                (age_days > STALE_DAYS) & (place not in losses),
                "The TLE of {name} is stale: it is used {age:.0f} days from its epoch, and is good for about "
                f"{STALE_DAYS:g}.",
                name=self.names[place],
                age=age_days,
            )

    def _why(self, place: int, losses: Losses) -> tuple[float, str]:
        """The days from the epoch at which a satellite was lost, and the reason."""
        time_utc, code = losses[place]
        used = self.sets_at(place, time_utc)
        return time_utc - self.epochs_utc[used], self.tles[used].flaw or sgp4_reason(code)

    def _refuse(self, where: Any, losses: Losses) -> None:
        place = min(losses, key=lambda place: bool(self.tles[self.first_sets[place]].flaw))
        age_days, reason = self._why(place, losses)
        refuse(
            where,
            "The TLE of {name} cannot be used {age:+.4g} days from its epoch: {reason}."
            + " No other in the list can be used either." * (self.size > 1),
            name=self.names[place],
            age=age_days,
            reason=reason,
        )

    @functools.cached_property
    def _real_by_epoch(self) -> list[int]:
        """The places of the real satellites with one set, the oldest first."""
        firsts, is_single = self.first_sets, np.diff(self.first_sets, append=len(self.tles)) == 1
        order = np.argsort(self.epochs_utc[firsts]).tolist()
        return [place for place in order if is_single[place] and not self.tles[firsts[place]].is_planned]

    def _within_life(self, codes: Any, sets: Any, time_utc: Array) -> Any:
        for side, ends_utc, end_codes in zip((1, -1), *self._ends_of_life, strict=True):
            codes = np.where(side * time_utc >= side * ends_utc[sets], end_codes[sets], codes)
        return codes

    @functools.cached_property
    def _ends_of_life(self) -> tuple[Array, Any]:
        """SGP4 reports decay only for a while, and then flies the satellite again with no error at all.

        So each low orbit with drag is probed outwards from its epoch, later and then earlier, and ends at its
        first failure, or on a date of decay that came with it. A flawed set has no life at all.
        """
        probes_utc = self.epochs_utc[:, np.newaxis, np.newaxis] + np.outer([1, -1], _PROBE_AGES_DAYS)
        codes = np.zeros(probes_utc.shape, np.uint8)
        for place, record in enumerate(self.records):
            if self.tles[place].flaw:
                codes[place], probes_utc[place] = _CODE_OF_DECAY, self.epochs_utc[place]
            elif record.bstar and record.method == "n":
                codes[place].flat = record.sgp4_array(*_julian(probes_utc[place].ravel()))[0]
        first = np.argmax(codes > 0, axis=2, keepdims=True)
        ends_utc, end_codes = (np.take_along_axis(each, first, 2)[..., 0].T for each in (probes_utc, codes))
        ends_utc = np.where(end_codes > 0, ends_utc, [[np.inf], [-np.inf]])
        stated_utc = np.array([tle.decay_utc for tle in self.tles])
        end_codes[0, stated_utc < ends_utc[0]] = _CODE_OF_DECAY
        ends_utc[0] = np.minimum(ends_utc[0], stated_utc)
        return ends_utc, end_codes


def losses_among(places: Any, time_utc: Array, codes: Any) -> Losses:
    """The first failure of each satellite. The places and times broadcast to the shape of the codes."""
    if not codes.any():
        return {}
    places, time_utc, codes = (each[codes > 0] for each in np.broadcast_arrays(places, time_utc, codes))
    firsts = np.unique(places, return_index=True)[1]
    return {int(places[at]): (float(time_utc[at]), int(codes[at])) for at in firsts}


def days_of(start_utc: float, period_days: float) -> Array:
    """When to vouch for a period: at its ends, and each day, for the epochs may have a long gap."""
    return np.append([start_utc, start_utc + period_days], start_utc + np.arange(1, period_days))


def _julian(time_utc: Array) -> tuple[Array, Array]:
    """In two parts, as the library takes it, which keeps the microseconds."""
    days = np.floor(time_utc)
    return days + JULIAN_DATE_OF_SERIAL_0, time_utc - days


@functools.lru_cache(maxsize=8)
def fleet_of(text: str, with_drag: bool = True) -> Fleet:
    """With no drag it stands for the long term, and each satellite has only its newest set."""
    satellites = read_satellites(text)
    if not with_drag:
        satellites = tuple(each._replace(sets=(each.newest.without_drag(),)) for each in satellites)
    return Fleet(satellites)
