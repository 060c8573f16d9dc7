"""How the time divides among elevations, for one satellite or the highest of many: P.618 §8, steps a to c."""

import functools
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Array, Number, Real, Topic, Within, function, refuse, step
from satxl.catalogue.quantities import ElevationDeg, LatitudeDeg, LongitudeDeg, Percent
from satxl.catalogue.times import SECONDS_PER_DAY, TimeUtc
from satxl.link.geometry import HeightKm
from satxl.numerics.elementwise import one_by_one
from satxl.orbit.earth import sight_of
from satxl.orbit.elements import MinElevationDeg
from satxl.orbit.fleet import SGP4, Fleet, Losses, days_of, fleet_of
from satxl.orbit.passes import PeriodDays
from satxl.orbit.satellites import TleText, text_of
from satxl.orbit.tle import EXAMPLE_TLE
from satxl.propagation.climate.station_height import caution_far_above_ground

P618_NGSO = "ITU-R P.618-14 §8"
_POSITIONS = 2_500_000  # about two seconds of SGP4
_FEWEST_SAMPLES, _MOST_SAMPLES = 1440, 86_400
_SAMPLE_LIMIT, _POSITION_LIMIT = 3_000_000, 500_000_000

StartUtc = Annotated[TimeUtc, "Start of a real period, in UTC. Omit for the long term, with no drag."]
SimulatedDays = Annotated[
    PeriodDays, "Length of the period. Omit for a day from start_utc, or else to suit the orbit."
]
StepS = Annotated[Real, Number("s", "Time for each sample. Omit to suit the fleet.", Within(0.1, 86_400))]


class Samples(NamedTuple):
    """The moments at which a satellite is above the horizon, out of those `taken`."""

    el_deg: Array
    range_km: Array
    taken: int
    losses: Losses


class Bins(NamedTuple):
    """The mean elevation and range in each bin, and its share of the time in service."""

    el_deg: Array
    range_km: Array
    shares: Array


def binned(samples: Samples, min_el_deg: float) -> Bins:
    """By range as well, for an elliptical orbit is seen at one elevation from many distances."""
    used = samples.el_deg >= min_el_deg
    refuse(
        not used.any(),
        "min_el_deg is {low:g}, but no satellite rises that high at this site in the period.",
        low=min_el_deg,
    )
    el_deg, log_range = samples.el_deg[used], np.log(samples.range_km[used])
    # 0.2° wide at 4° of elevation, where the outage changes fast, and 1° at the zenith; and 0.17 dB deep.
    keys = np.floor(20 * np.sqrt(el_deg)) + 1000 * np.floor(50 * log_range)
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    mean_el_deg, mean_log_range = (np.bincount(places, each) / counts for each in (el_deg, log_range))
    return Bins(mean_el_deg, np.exp(mean_log_range), counts / len(el_deg))


def _long_term_days(fleet: Fleet) -> float:
    """As long as the elements describe the system, since nothing here keeps a satellite on its station."""
    sound = [(tle, record) for tle, record in zip(fleet.tles, fleet.records, strict=True) if not tle.flaw]
    real = {tle.line2[52:63] for tle, _ in sound if not tle.is_planned}
    if len(real) > 1:  # each has its own mean motion, so they wander out of their slots
        return 3.0
    # The track of a high orbit drifts; that of a low one can take months to visit every longitude.
    return 30.0 if any(record.method == "d" for _, record in sound) else 365.0


def sampled(
    text: str,
    site: tuple[float, float, float],
    start_utc: float | None,
    period_days: float | None,
    step_s: float | None,
) -> Samples:
    is_dated = start_utc is not None  # the long term is never stale
    fleet = fleet_of(text, is_dated)
    if period_days is None:
        period_days = step("Period", 1.0 if is_dated else _long_term_days(fleet), "days")
    if start_utc is None:
        start_utc = float(np.max(fleet.epochs_utc, where=[not tle.flaw for tle in fleet.tles], initial=0))
    losses = fleet.losses_in(start_utc, start_utc + period_days)
    fleet.refuse_if_all_lost(losses)
    satellites = fleet.size - len(losses)
    count = max(
        min(_POSITIONS // satellites, round(period_days * SECONDS_PER_DAY), _MOST_SAMPLES), _FEWEST_SAMPLES
    )
    if step_s is not None:
        count, most = (
            max(1, round(period_days * SECONDS_PER_DAY / step_s)),
            min(_SAMPLE_LIMIT, _POSITION_LIMIT // satellites),
        )
        refuse(
            count > most,
            "step_s is {step:g}, but must be at least {least:.3g} for this period and number of satellites.",
            step=step_s,
            least=period_days * SECONDS_PER_DAY / most,
        )
    step("Satellites", satellites)
    samples = _simulated(fleet, site, start_utc, period_days, step("Samples", count), tuple(losses))
    fleet.vouch_for(days_of(start_utc, period_days) if is_dated else np.empty(0), samples.losses | losses)
    return samples


@functools.lru_cache(maxsize=48)  # a sheet asks again for every elevation and every margin
def _simulated(
    fleet: Fleet,
    site: tuple[float, float, float],
    start_utc: float,
    period_days: float,
    count: int,
    without: tuple[int, ...],
) -> Samples:
    # Even steps can beat with an orbit or a constellation, so each sample has its own place within its step.
    within_step = np.random.Generator(np.random.PCG64(0)).random(count)
    time_utc = start_utc + (np.arange(count) + within_step) * period_days / count
    highest = fleet.highest(*site, time_utc, without)
    sight = sight_of(highest.position_km, *site, time_utc)
    el_deg, range_km = np.asarray(sight.el_deg), np.asarray(sight.range_km)
    return Samples(el_deg[el_deg >= 0], range_km[el_deg >= 0], count, highest.losses)


@function(Topic.ORBIT, source=f"{P618_NGSO}; {SGP4}", example=(30, -75, EXAMPLE_TLE, 10))
def elevation_share(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    tle: TleText,
    min_el_deg: Annotated[MinElevationDeg, "Lower edge of the band of elevations."],
    max_el_deg: Annotated[ElevationDeg, "Upper edge of the band."] = 90.0,
    alt_km: HeightKm = 0.0,
    start_utc: StartUtc | None = None,
    period_days: SimulatedDays | None = None,
    step_s: StepS | None = None,
) -> Percent:
    """Percentage of all time for which a satellite, or the highest of several, is in a band of elevations.

    With no max_el_deg it is the coverage above min_el_deg. It is counted from samples: 86,400 for one
    satellite, and fewer for a constellation, down to 1440. The long term is a year for a low orbit, 30 days
    for one of 225 minutes or more, and 3 days for a list of real TLEs.
    """
    refuse(
        max_el_deg < min_el_deg,
        "max_el_deg is {high:g}, but must be at least min_el_deg, which is {low:g}.",
        high=max_el_deg,
        low=min_el_deg,
    )
    caution_far_above_ground(lat_deg, lon_deg, alt_km)
    text = text_of(tle)

    def share_pct(
        low_deg: float, high_deg: float, lat: float, lon: float, alt: float, *period: float
    ) -> float:
        samples = sampled(text, (lat, lon, alt), *period)
        return (
            100 * np.count_nonzero((samples.el_deg >= low_deg) & (samples.el_deg < high_deg)) / samples.taken
        )

    found_pct: Real = one_by_one(
        share_pct, min_el_deg, max_el_deg, lat_deg, lon_deg, alt_km, start_utc, period_days, step_s
    )
    return found_pct
