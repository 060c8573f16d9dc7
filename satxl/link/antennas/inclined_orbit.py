"""A fixed antenna and a geosynchronous satellite that has been left to drift north and south."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, caution, function, step
from satxl.catalogue.constants import GEO_RADIUS_KM
from satxl.catalogue.quantities import (
    Db,
    Degrees,
    DishM,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    LossDb,
    SatLongitudeDeg,
)
from satxl.link.antennas.main_beam import main_lobe_fall_db
from satxl.link.geometry import line_of_sight

_DAY = np.radians(np.arange(0.0, 360.0, 2.0))  # the satellite's angle from its node
HALF_BEAMWIDTH_DB = 3.0

InclinationDeg = Annotated[Real, Number("deg", "Inclination of the satellite's orbit.", Within(0, 20))]


class Drift(NamedTuple):
    error_deg: Annotated[Degrees, "Greatest angle between the satellite and the centre of its path."]
    loss_db: Annotated[Db, "Pointing loss at that angle. The mean over a day is half of it."]
    within_h: Annotated[Real, Result("h"), "Hours a day with no more than the loss allowed."]


def _greatest_error_deg(lat_deg: Real, apart_deg: Real, inclination_deg: Real) -> Real:
    site_deg, apart, tilt = (
        each[..., None]
        for each in np.broadcast_arrays(lat_deg, np.radians(apart_deg), np.radians(inclination_deg))
    )

    def towards(north: Real, east: Real) -> Real:
        across_km = GEO_RADIUS_KM * np.cos(north)
        point_km = (across_km * np.cos(east), across_km * np.sin(east), GEO_RADIUS_KM * np.sin(north))
        sight = line_of_sight(site_deg, 0.0, *point_km)
        unit: Real = np.array(np.broadcast_arrays(*sight)) / sight.range_km
        return unit

    east = apart + np.arctan2(np.cos(tilt) * np.sin(_DAY), np.cos(_DAY)) - _DAY
    chord = np.linalg.norm(
        towards(np.arcsin(np.sin(tilt) * np.sin(_DAY)), east) - towards(0.0, apart), axis=0
    )
    error_deg: Real = np.degrees(2 * np.arcsin(chord.max(axis=-1) / 2))
    return error_deg


@function(
    Topic.ANTENNA,
    source="Derived: the daily figure of eight, seen through a parabolic main lobe",
    example=(45, 10, 10, 12, 1.2, 0.5),
)
def inclined_orbit_loss(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    sat_lon_deg: SatLongitudeDeg,
    f_ghz: FrequencyGhz,
    dish_m: DishM,
    inclination_deg: InclinationDeg,
    allowed_db: Annotated[LossDb, "Pointing loss for which the hours are counted."] = 1.0,
) -> Drift:
    """Pointing error, loss and usable hours of an antenna that does not track a satellite in inclined orbit.

    The antenna points at the centre of the satellite's daily path. The footprint and the skew move too, which
    is not counted.
    """
    error_deg = step(
        "Greatest error", _greatest_error_deg(lat_deg, sat_lon_deg - lon_deg, inclination_deg), "deg"
    )
    loss_db = main_lobe_fall_db(dish_m, f_ghz, error_deg)
    caution(
        loss_db > HALF_BEAMWIDTH_DB,
        "At inclination_deg {tilt:g} the satellite moves over half a beamwidth: the antenna needs tracking.",
        tilt=inclination_deg,
    )
    share = np.where(loss_db > allowed_db + 1e-12, allowed_db / loss_db, 1.0)
    return Drift(error_deg, loss_db, 48 / np.pi * np.arcsin(np.sqrt(share)))
