"""The Sun behind a geostationary satellite: when, for how long, and what it costs."""

import functools
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Choice, Number, Real, Result, Table, Topic, Within, function, muted, step
from satxl.catalogue.quantities import (
    Db,
    Degrees,
    DishM,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    Minutes,
    RatioDb,
    SatLongitudeDeg,
)
from satxl.catalogue.times import MINUTES_PER_DAY, TimeUtc, Utc, new_year
from satxl.link.antennas.main_beam import beamwidth
from satxl.link.decibels import from_db, to_db
from satxl.link.geometry import LONDON_TO_ASTRA, geo_line_of_sight, slant_range
from satxl.link.noise import SystemTemperatureK
from satxl.numerics.roots import find_root
from satxl.orbit.earth import to_meridian
from satxl.orbit.sun import (
    S1525,
    SUN_RADIUS_DEG,
    BeamEfficiency,
    SunK,
    share_of_beam,
    sun_direction,
    sun_temp,
)

_SOURCE = f"{S1525}; a uniform disc in a Gaussian beam; the Astronomical Almanac's Sun"
_STATION = (*LONDON_TO_ASTRA, 11.5, 1.2, 110, 4)
_FIRST_HALF_DAYS = 181  # to the end of June

SunMarginDb = Annotated[
    RatioDb, "How far the downlink's C/N may fall below clear sky: HOP_MARGIN.", Within(0, 1000, above=True)
]
CalendarYear = Annotated[Real, Number("", "The year.", Within(1950, 2099, whole=True))]
Equinox = Annotated[
    str,
    Choice(
        "The equinox that the outages lie around.",
        ("March", "September"),
        {"Mar": "March", "Sep": "September", "Sept": "September"},
    ),
]


class Transit(NamedTuple):
    peak_utc: Utc
    start_utc: Utc
    end_utc: Utc
    outage_min: Minutes
    loss_db: Db
    offset_deg: Degrees


class Season(NamedTuple):
    outage_days: Annotated[Real, Result("days")]
    first_utc: Utc
    last_utc: Utc
    worst_utc: Utc
    loss_db: Db
    longest_min: Minutes
    total_min: Minutes


class _Station(NamedTuple):
    """An antenna on its satellite. The beam is fixed to the Earth, so it has a longitude and declination."""

    beam_lon_deg: Real
    declination: Real
    beamwidth_deg: Real
    sun_over_system: Real  # the noise of a Sun that fills the beam, over the system's own
    reach_deg: Real  # the link is out while the Sun's centre is nearer to the beam than this

    def transit(self, after_utc: Real) -> Transit:
        peak_utc = after_utc + self._sun_to_go_deg(after_utc) % 360 / 360
        peak_utc = peak_utc + self._sun_to_go_deg(peak_utc) / 360  # a solar day is not quite 24 hours
        sun_declination = np.arcsin(sun_direction(peak_utc)[2])
        offset = np.abs(sun_declination - self.declination)
        spare = np.sin(np.radians(self.reach_deg) / 2) ** 2 - np.sin(offset / 2) ** 2  # law of haversines
        haversine = np.clip(spare / (np.cos(sun_declination) * np.cos(self.declination)), 0, 1)
        half_days = np.arcsin(np.sqrt(haversine)) / np.pi
        offset_deg = np.degrees(offset)
        loss_db = to_db(1 + self.sun_over_system * share_of_beam(offset_deg, self.beamwidth_deg))
        outage_min = 2 * half_days * MINUTES_PER_DAY
        return Transit(peak_utc, peak_utc - half_days, peak_utc + half_days, outage_min, loss_db, offset_deg)

    def transits(self, calendar_year: float, first_day: int = 0, last_day: int = 366) -> Transit:
        """One for each solar day. Counting from the first, none is lost or doubled near midnight."""
        with muted():
            start_utc = new_year(calendar_year)
            days = np.arange(first_day, min(last_day, new_year(calendar_year + 1) - start_utc))
            return self.transit(self.transit(start_utc).peak_utc - 0.5 + days)

    def _sun_to_go_deg(self, time_utc: Real) -> Real:
        x, y = to_meridian(*sun_direction(time_utc)[:2], self.beam_lon_deg, time_utc)
        east: Real = np.arctan2(y, x)
        return np.degrees(east)


@functools.lru_cache(maxsize=256)  # a sheet asks again for every day
def _reach_deg(beamwidth_deg: float, bearable_share: float) -> float:
    farthest_deg = min(SUN_RADIUS_DEG + 4 * beamwidth_deg, 180.0)
    if share_of_beam(0.0, beamwidth_deg) <= bearable_share:
        return 0.0
    root = find_root(lambda offset: share_of_beam(offset, beamwidth_deg) - bearable_share, 0.0, farthest_deg)
    return float(root.x) if root.bracketed else farthest_deg


def _station(
    site: tuple[Real, Real, Real],
    f_ghz: Real,
    dish_m: Real,
    tsys_k: Real,
    margin_db: Real,
    sun_k: Real | None,
    beam_efficiency: Real,
) -> _Station:
    lat_deg, lon_deg, _ = site
    with muted():
        range_km, sight = slant_range(*site), geo_line_of_sight(*site, 0.0)
    sin_lat, cos_lat = np.sin(np.radians(lat_deg)), np.cos(np.radians(lat_deg))
    declination = np.arcsin((sight.north_km * cos_lat + sight.up_km * sin_lat) / range_km)
    step("Declination of the beam", np.degrees(declination), "deg")
    east_deg = np.degrees(np.arctan2(sight.east_km, sight.up_km * cos_lat - sight.north_km * sin_lat))
    beamwidth_deg = step("Beamwidth", beamwidth(dish_m, f_ghz), "deg")
    sun_over_system = beam_efficiency * (sun_temp(f_ghz) if sun_k is None else sun_k) / tsys_k
    bearable = step("Share of the beam that uses up the margin", (from_db(margin_db) - 1) / sun_over_system)
    reach_deg = np.asarray(np.frompyfunc(_reach_deg, 2, 1)(beamwidth_deg, bearable), float)[()]
    step("Offset of the Sun at which the link fails", reach_deg, "deg")
    return _Station(lon_deg + east_deg, declination, beamwidth_deg, sun_over_system, reach_deg)


@function(Topic.ORBIT, source=_SOURCE, example=(*_STATION, "2026-03-02"))
def sun_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    sat_lon_deg: SatLongitudeDeg,
    f_ghz: FrequencyGhz,
    dish_m: DishM,
    tsys_k: SystemTemperatureK,
    margin_db: SunMarginDb,
    start_utc: Annotated[TimeUtc, "A date, or the time after which to look, in UTC."],
    sun_k: SunK | None = None,
    beam_efficiency: BeamEfficiency = 1.0,
) -> Transit:
    """One day's pass of the Sun behind a GEO satellite: peak, start, end, minutes out, C/N loss, offset.

    It is the first pass after start_utc. The link is out while the Sun's noise takes more than margin_db from
    its C/N. On a day with no outage the start and the end are both the peak.
    """
    site = lat_deg, lon_deg, sat_lon_deg
    return _station(site, f_ghz, dish_m, tsys_k, margin_db, sun_k, beam_efficiency).transit(start_utc)


@functools.lru_cache(maxsize=64)
def _season(equinox: str, calendar_year: float, *station: float) -> Season:
    days = (0, _FIRST_HALF_DAYS) if equinox == "March" else (_FIRST_HALF_DAYS, 366)
    peak_utc, start_utc, end_utc, outage_min, loss_db, offset_deg = map(
        np.asarray, _Station(*station).transits(calendar_year, *days)
    )
    worst, out = np.argmin(offset_deg), np.flatnonzero(outage_min)
    first, last = (out[0], out[-1]) if len(out) else (worst, worst)
    times_utc = start_utc[first], end_utc[last], peak_utc[worst]
    return Season(len(out), *times_utc, loss_db[worst], outage_min.max(), outage_min.sum())


@function(Topic.ORBIT, source=_SOURCE, example=(*_STATION, 2026, "March"))
def sun_outage_season(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    sat_lon_deg: SatLongitudeDeg,
    f_ghz: FrequencyGhz,
    dish_m: DishM,
    tsys_k: SystemTemperatureK,
    margin_db: SunMarginDb,
    calendar_year: CalendarYear,
    equinox: Equinox,
    sun_k: SunK | None = None,
    beam_efficiency: BeamEfficiency = 1.0,
) -> Season:
    """The sun outages of one equinox: days, first, last, worst, its C/N loss, longest and total minutes.

    With no outage, the first and the last are both the time of the worst loss.
    """
    site = lat_deg, lon_deg, sat_lon_deg
    station = _station(site, f_ghz, dish_m, tsys_k, margin_db, sun_k, beam_efficiency)
    each_season = np.frompyfunc(functools.partial(_season, equinox), 1 + len(station), len(Season._fields))
    return Season(*(np.asarray(field, float) for field in each_season(calendar_year, *station)))


@function(Topic.ORBIT, source=_SOURCE, example=(*_STATION, 2026))
def sun_outage_table(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    sat_lon_deg: SatLongitudeDeg,
    f_ghz: FrequencyGhz,
    dish_m: DishM,
    tsys_k: SystemTemperatureK,
    margin_db: SunMarginDb,
    calendar_year: CalendarYear,
    sun_k: SunK | None = None,
    beam_efficiency: BeamEfficiency = 1.0,
) -> Table:
    """Every sun outage of a GEO downlink in a year, one to a row. Only the headings, if there is none."""
    site = lat_deg, lon_deg, sat_lon_deg
    station = _station(site, f_ghz, dish_m, tsys_k, margin_db, sun_k, beam_efficiency)
    days = station.transits(float(calendar_year))
    return Table(
        ("Peak, UTC", "Start, UTC", "End, UTC", "Outage, min", "C/N loss, dB", "Sun off the beam, deg"),
        np.column_stack(days)[days.outage_min > 0].tolist(),
    )
