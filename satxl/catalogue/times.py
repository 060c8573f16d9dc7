"""Times. A model holds one as a sheet does, in days since 1899-12-30, and always in UTC."""

import datetime
import math
from typing import Annotated, Any

import numpy as np

from satxl.catalogue.kinds import Number, Real, Result, Within

UTC_UNIT = "UTC"
SECONDS_PER_DAY = 86_400.0
MINUTES_PER_DAY = 1440.0
ORIGIN = datetime.datetime(1899, 12, 30, tzinfo=datetime.UTC)
_NUMPY_ORIGIN = np.datetime64(ORIGIN.date(), "ms")


def serial_of(value: object) -> float | None:
    """From ISO text, a date or a datetime, or None for anything else. A time with no zone is UTC."""
    if isinstance(value, np.datetime64):
        return float((value - _NUMPY_ORIGIN) / np.timedelta64(1, "D"))
    if isinstance(value, str):
        try:
            value = datetime.datetime.fromisoformat(value.strip().upper().removesuffix("UTC").strip())
        except ValueError:
            return None
    if not isinstance(value, datetime.date):
        return None
    if not isinstance(value, datetime.datetime):
        value = datetime.datetime.combine(value, datetime.time())
    return serial_of_datetime(value)


def serial_of_datetime(moment: datetime.datetime) -> float:
    zoned = moment if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)
    return (zoned - ORIGIN) / datetime.timedelta(days=1)


def new_year(year: float) -> float:
    return float((datetime.date(int(year), 1, 1) - ORIGIN.date()).days)


def as_datetime(serial: float) -> datetime.datetime:
    """To the millisecond, which is as fine as a sheet shows."""
    return ORIGIN + datetime.timedelta(milliseconds=round(serial * SECONDS_PER_DAY * 1e3))


def as_datetime64(serials: Any) -> Any:
    """NaN gives NaT."""
    milliseconds = np.round(np.asarray(serials, float) * SECONDS_PER_DAY * 1e3)
    return _NUMPY_ORIGIN + milliseconds.astype("timedelta64[ms]")


def years(first: int, last: int) -> Within:
    return Within(new_year(first), new_year(last + 1), below=True)


def _slip(value: float) -> str:
    if 1900 <= value <= 2200:
        return f'{value:.12g} looks like a year: pass "{math.floor(value)}-01-01".'
    if 2.4e6 < value < 2.5e6:
        return f"{value:.12g} looks like a Julian date: take 2415018.5 from it."
    return "Is the date missing, or typed with no quotation marks?" if 0 <= value < 1900 else ""


TimeUtc = Annotated[
    Real,
    Number(
        UTC_UNIT,
        "Date and time in UTC, from 1950 to 2099.",
        years(1950, 2099),
        _slip,
        serial_of,
        'ISO text such as "2026-03-20 14:30", or a sheet\'s date',
    ),
]
Utc = Annotated[Real, Result(UTC_UNIT)]
