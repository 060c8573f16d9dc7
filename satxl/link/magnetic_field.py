"""The Earth's magnetic field at a site: declination, compass bearing and dip latitude."""

import datetime
import functools
from typing import Annotated, Any

import numpy as np

from satxl.catalogue import (
    Number,
    Real,
    Topic,
    Within,
    caution,
    caution_outside,
    function,
    refuse,
    step,
)
from satxl.catalogue.quantities import (
    Degrees,
    LatitudeDeg,
    LongitudeDeg,
)
from satxl.catalogue.times import as_datetime, new_year
from satxl.link.budget import TV_CHAPTER

# Named by epoch, so that a newer pygeomag with a newer default gives the same numbers.
_WMM_FILES = {2010: "WMM_2010", 2015: "WMM_2015v2", 2020: "WMM_2020", 2025: "WMM_2025"}
_SOURCE = "World Magnetic Model, 2010 to 2025, through pygeomag"
_WMM_CAUTION_NT = 6000
_FIRST_YEAR, _LAST_YEAR = 2010, 2040
_FIRST_SERIAL, _LAST_SERIAL = new_year(_FIRST_YEAR), new_year(_LAST_YEAR)


def _decimal_year(day: datetime.date) -> float:
    days_in_year = datetime.date(day.year, 12, 31).timetuple().tm_yday
    return day.year + (day.timetuple().tm_yday - 1) / days_in_year


def _year_of(value: object) -> float | None:
    if isinstance(value, str):
        try:
            value = datetime.date.fromisoformat(value.strip())
        except ValueError:
            return None
    return _decimal_year(value) if isinstance(value, datetime.date) else None


Year = Annotated[
    Real,
    Number(
        "",
        f"A year such as 2026.5, or a date, from {_FIRST_YEAR} to {_LAST_YEAR}.",
        Within(_FIRST_YEAR, _LAST_SERIAL),
        parse=_year_of,
        spelling="a date, or a year or a sheet's serial date",
    ),
]


@functools.cache
def _magnetic_model(epoch: int) -> Any:
    from pygeomag import GeoMag

    return GeoMag(coefficients_file=f"wmm/{_WMM_FILES[epoch]}.COF")


def _magnetic_field(lat_deg: float, lon_deg: float, year: float) -> tuple[float, float, float, float]:
    """Declination, inclination, horizontal intensity and the decimal year at one place."""
    if year >= _FIRST_SERIAL:
        year = _decimal_year(as_datetime(int(year)))
    model = _magnetic_model(max(epoch for epoch in _WMM_FILES if epoch <= year))
    field = model.calculate(lat_deg, lon_deg, 0.0, year, allow_date_outside_lifespan=True)
    return field.d, field.i, field.h, year


def _field(lat_deg: Real, lon_deg: Real, year_or_date: Real) -> tuple[Real, Real, Real]:
    refuse(
        (year_or_date > _LAST_YEAR) & (year_or_date < _FIRST_SERIAL),
        f"year_or_date is {{year:g}}, but must be a year or a date from {_FIRST_YEAR} to {_LAST_YEAR}.",
        year=year_or_date,
    )
    declination_deg, dip_deg, horizontal_nt, decimal_year = (
        np.asarray(each, float)
        for each in np.frompyfunc(_magnetic_field, 3, 4)(lat_deg, lon_deg, year_or_date)
    )
    caution_outside(
        "year_or_date", decimal_year, _FIRST_YEAR, max(_WMM_FILES) + 5, "the World Magnetic Model"
    )
    return declination_deg, dip_deg, horizontal_nt


@function(Topic.GEOMETRY, source=_SOURCE, example=(47.6, -122.3, 2026.5))
def mag_latitude(lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, year_or_date: Year) -> Degrees:
    """Magnetic dip latitude at sea level, north positive. Scintillation is worst within 20° of zero."""
    dip_deg = step("Dip of the field", _field(lat_deg, lon_deg, year_or_date)[1], "deg")
    return np.degrees(np.arctan(np.tan(np.radians(dip_deg)) / 2))


@function(Topic.GEOMETRY, source=_SOURCE, example=(47.6, -122.3, 2026.5))
def mag_declination(lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, year_or_date: Year) -> Degrees:
    """Angle from true north to magnetic north at sea level, east positive, in a given year or on a date."""
    declination_deg, _, horizontal_nt = _field(lat_deg, lon_deg, year_or_date)
    caution(
        step("Horizontal field", horizontal_nt, "nT") < _WMM_CAUTION_NT,
        "lat_deg {lat:g}, lon_deg {lon:g} is near a magnetic pole, where a compass is unreliable.",
        lat=lat_deg,
        lon=lon_deg,
    )
    return declination_deg


@function(Topic.GEOMETRY, source=f"{TV_CHAPTER}, section 3.3", example=(153, -6))
def compass_bearing(
    az_deg: Annotated[Real, Number("deg", "Azimuth from true north.", Within(0, 360))],
    declination_deg: Annotated[Real, Number("deg", "MAG_DECLINATION: east positive.", Within(-180, 180))],
) -> Degrees:
    """What a compass reads along a true azimuth, 0 to 360. A westerly declination adds to it."""
    return (az_deg - declination_deg) % 360 % 360
