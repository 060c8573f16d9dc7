"""The outage of a link to moving satellites, summed over bins of elevation: ITU-R P.618 §8."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import (
    Array,
    InputError,
    Number,
    Real,
    Series,
    Topic,
    Within,
    function,
    muted,
    refuse,
    step,
)
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
    Db,
    DishM,
    Edition,
    Efficiency,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    LossDb,
    MapAltitudeKm,
    MapR001Mmh,
    OrbitAltitudeKm,
    Percent,
    Polarisation,
    RangeKm,
    RatioDb,
    TimePct,
)
from satxl.link.budget import fspl
from satxl.link.fading import CiMarginDb, LeastXpdDb
from satxl.link.geometry import orbit_range
from satxl.link.noise import SystemTemperatureK
from satxl.numerics.elementwise import one_by_one
from satxl.numerics.roots import find_root
from satxl.orbit.elements import MinElevationDeg
from satxl.orbit.satellites import TleText, text_of
from satxl.orbit.sky import FadeTable, Sky, Station, fade_table
from satxl.orbit.tle import EXAMPLE_TLE
from satxl.orbit.visibility import P618_NGSO, SimulatedDays, StartUtc, StepS, binned, sampled
from satxl.propagation.climate.station_height import caution_far_above_ground, station_height_km
from satxl.propagation.rain.attenuation import DEFAULT_MODEL, ModelZone, RainModel
from satxl.propagation.statistics.outage import rain_outage

_SITE = (40.4, -3.7)
_TOLERANCE_DB = 1e-4

MaxLossDb = Annotated[
    LossDb, "Most loss that the link can bear: free space, gas, fades and sky noise together."
]
AirlessK = Annotated[
    SystemTemperatureK, "SYSTEM_TEMP of a downlink without the sky's noise. Omit to count no sky noise."
]
TotalDishM = Annotated[DishM, "Antenna diameter, to count cloud and scintillation. Omit for gas and rain."]


class _Service(NamedTuple):
    """The sky in each bin, and the bin's share of the time in service."""

    sky: Sky
    table: FadeTable
    shares: Array

    def outage_pct(self, max_loss_db: Real) -> float:
        return float(self.shares @ self.table.outage_pct(max_loss_db))

    def outage_pct_with_cautions(self, max_loss_db: float) -> float:
        each_pct = self.table.outage_pct(max_loss_db)
        self.sky.caution_at_limits(each_pct, self.shares)
        step("Time in service with no margin", 100 * self.shares[each_pct == 100].sum(), "%")
        return step("Outage, summed over the bins", min(float(self.shares @ each_pct), 100), "%", P618_NGSO)


def _service(text: str, station: Station, min_el_deg: float, *period: Any) -> _Service:
    alt_km = station_height_km(station.lat_deg, station.lon_deg, station.alt_km)
    site = float(station.lat_deg), float(station.lon_deg), float(alt_km)
    bins = binned(sampled(text, site, *period), min_el_deg)
    step("Bins of elevation and range", len(bins.shares))
    sky = Sky(station, bins.el_deg, bins.range_km)
    single_values: Any = station
    return _Service(sky, fade_table(single_values, tuple(bins.el_deg), tuple(bins.range_km)), bins.shares)


@function(Topic.ORBIT, source="ITU-R P.618-14 §2.2.1.1, §2.5 and §3", example=(*_SITE, 20, 25, 1120, 188))
def ngso_outage_at(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    range_km: RangeKm,
    max_loss_db: MaxLossDb,
    dish_m: TotalDishM | None = None,
    airless_k: AirlessK | None = None,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    model: RainModel = DEFAULT_MODEL,
    zone: ModelZone | None = None,
    edition: Edition = DEFAULT_EDITION,
    least_xpd_db: LeastXpdDb | None = None,
    ci_margin_db: CiMarginDb | None = None,
) -> Percent:
    """Annualised outage at one point of a pass: that of a year, if the satellite stood still there.

    Free space, the median gas and its noise come off max_loss_db, and the rest is the margin for fades. With
    no margin the result is 100. Beyond the fade model's range it is that of the nearer end, with a caution.
    """
    caution_far_above_ground(lat_deg, lon_deg, alt_km)
    climate = pol, alt_km, r001_mmh, model, zone, edition
    sky = Sky(
        Station(lat_deg, lon_deg, f_ghz, dish_m, airless_k, efficiency, *climate, least_xpd_db, ci_margin_db),
        el_deg,
        range_km,
    )
    step("Margin in clear sky", max_loss_db - sky.clear_db, "dB")
    outage_pct = sky.outage_pct(max_loss_db)
    sky.caution_at_limits(outage_pct)
    return outage_pct


@function(Topic.ORBIT, source=P618_NGSO, example=(*_SITE, EXAMPLE_TLE, 20, 25, 186))
def ngso_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    tle: TleText,
    f_ghz: FrequencyGhz,
    min_el_deg: MinElevationDeg,
    max_loss_db: MaxLossDb,
    dish_m: TotalDishM | None = None,
    airless_k: AirlessK | None = None,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    model: RainModel = DEFAULT_MODEL,
    zone: ModelZone | None = None,
    edition: Edition = DEFAULT_EDITION,
    start_utc: StartUtc | None = None,
    period_days: SimulatedDays | None = None,
    step_s: StepS | None = None,
    least_xpd_db: LeastXpdDb | None = None,
    ci_margin_db: CiMarginDb | None = None,
) -> Percent:
    """Outage of a link to a moving satellite, or the highest of several, in % of the time above min_el_deg.

    It is the mean of NGSO_OUTAGE_AT, so path loss and gas change along with the rain. Time with no satellite
    above min_el_deg is not counted: ELEVATION_SHARE gives that. For the mean over one pass, give its start
    and its length.
    """
    text = text_of(tle)

    def outage_pct(
        loss_db: float, low_deg: float, start: float, days: float, each_s: float, *station: float
    ) -> float:
        service = _service(text, Station._make(station), low_deg, start, days, each_s)
        return service.outage_pct_with_cautions(loss_db)

    climate = pol, alt_km, r001_mmh, model, zone, edition
    station = lat_deg, lon_deg, f_ghz, dish_m, airless_k, efficiency, *climate, least_xpd_db, ci_margin_db
    found_pct: Real = one_by_one(
        outage_pct, max_loss_db, min_el_deg, start_utc, period_days, step_s, *station
    )
    return found_pct


@function(Topic.ORBIT, source=f"{P618_NGSO}, solved for the loss", example=(*_SITE, EXAMPLE_TLE, 20, 25, 0.1))
def ngso_max_loss(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    tle: TleText,
    f_ghz: FrequencyGhz,
    min_el_deg: MinElevationDeg,
    p_pct: Annotated[TimePct, "Outage allowed, in % of the time above min_el_deg.", Within(0.002, 50)],
    dish_m: TotalDishM | None = None,
    airless_k: AirlessK | None = None,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    model: RainModel = DEFAULT_MODEL,
    zone: ModelZone | None = None,
    edition: Edition = DEFAULT_EDITION,
    start_utc: StartUtc | None = None,
    period_days: SimulatedDays | None = None,
    step_s: StepS | None = None,
    least_xpd_db: LeastXpdDb | None = None,
    ci_margin_db: CiMarginDb | None = None,
) -> Db:
    """Loss that a link to moving satellites must bear, to be out for only p_pct: NGSO_OUTAGE in reverse."""
    text = text_of(tle)

    def loss_db(
        allowed_pct: float, low_deg: float, start: float, days: float, each_s: float, *station: float
    ) -> float:
        service = _service(text, Station._make(station), low_deg, start, days, each_s)
        least_db = np.min(service.sky.clear_db) - 1
        most_db = np.max(service.sky.clear_db + service.table.fades_db[0]) + 1

        def excess(trial_db: Real) -> Real:
            return float(np.log((service.outage_pct(trial_db) + 1e-9) / (allowed_pct + 1e-9)))

        root = find_root(excess, least_db, most_db, tolerance=_TOLERANCE_DB)
        found_db = float(root.x) + _TOLERANCE_DB  # on the good side, where the outage falls in a step
        service.outage_pct_with_cautions(found_db)
        return found_db

    climate = pol, alt_km, r001_mmh, model, zone, edition
    station = lat_deg, lon_deg, f_ghz, dish_m, airless_k, efficiency, *climate, least_xpd_db, ci_margin_db
    found_db: Real = one_by_one(loss_db, p_pct, min_el_deg, start_utc, period_days, step_s, *station)
    return found_db


@function(
    Topic.ORBIT, source=P618_NGSO, example=(33.94, 18.43, 29.6, [15, 30, 50, 75], [55, 30, 11, 4], 15, 1100)
)
def ngso_rain_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: Annotated[ElevationDeg, "The middle of each bin of elevation.", Series],
    time_pct: Annotated[Real, Number("%", "Share of the time in each bin.", Within(0, 100)), Series],
    margin_db: Annotated[RatioDb, "Margin for rain with the satellite at the zenith."],
    orbit_alt_km: OrbitAltitudeKm,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    model: RainModel = DEFAULT_MODEL,
    zone: ModelZone | None = None,
) -> Percent:
    """Rain outage for your own distribution of elevation, on a circular orbit, as in ITU's worked example.

    The margin falls with the free-space loss alone: there is no gas and no noise. The result is a percentage
    of the same time as time_pct, which is not scaled to add up to 100.
    """
    if np.shape(el_deg) != np.shape(time_pct):
        raise InputError(
            f"el_deg lists {np.size(el_deg)} and time_pct {np.size(time_pct)}: they go in pairs."
        )
    total_pct = np.sum(time_pct)
    refuse(total_pct > 101, "time_pct adds up to {total:g}, but must be at most 100.", total=total_pct)
    caution_far_above_ground(lat_deg, lon_deg, alt_km)

    def outage_pct(lat: float, lon: float, f: float, zenith_db: float, height_km: float, *rain: Any) -> float:
        tilt, site_km, rate_mmh = rain
        with muted():
            left_db = zenith_db - fspl(orbit_range(el_deg, height_km), f) + fspl(height_km, f)
        step("Margin in each bin", left_db, "dB")
        closes = np.asarray(left_db > 0)
        each_pct = np.full(closes.shape, 100.0)
        if closes.any():
            path = lat, lon, f, np.asarray(el_deg)[closes], np.asarray(left_db)[closes]
            each_pct[closes] = rain_outage(*path, tilt, site_km, rate_mmh, None, model, zone)
        return float(step("Outage in each bin", each_pct, "%") @ time_pct / 100)

    found_pct: Real = one_by_one(
        outage_pct, lat_deg, lon_deg, f_ghz, margin_db, orbit_alt_km, pol, alt_km, r001_mmh
    )
    return found_pct
