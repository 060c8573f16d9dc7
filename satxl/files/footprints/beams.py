"""A footprint in memory: beams of contours, whatever file they came from."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from satxl.catalogue.errors import InputError

_MOST_DB = 200.0
_MOST_PEAK_ABOVE_DB = 10.0  # of the top contour. A boresight beyond it is a gain, over relative contours

Place = tuple[float, float]  # latitude, longitude


class Contour(NamedTuple):
    level_db: float
    places: list[Place]

    @property
    def is_closed(self) -> bool:
        return self.places[0] == self.places[-1]


@dataclass
class Beam:
    name: str
    contours: list[Contour] = field(default_factory=list)
    peaks: list[Contour] = field(default_factory=list)  # of one place each
    unit: str = ""  # as the file states it
    receives: bool = False  # likewise

    @property
    def levels_db(self) -> list[float]:
        return sorted({contour.level_db for contour in self.contours})

    @property
    def seems_relative(self) -> bool:
        """Only a guess, unless the file states a unit. It must be shown to the user."""
        if self.unit:
            return self.unit == "dB" and self.levels_db[-1] <= 0
        top_db, peaks_db = self.levels_db[-1], [peak.level_db for peak in self.peaks]
        step_db = top_db - self.levels_db[-2] if len(self.levels_db) > 1 else _MOST_PEAK_ABOVE_DB / 2
        # Absolute contours would go on up towards the peak.
        return top_db <= 0 and (
            not peaks_db or max(peaks_db) == 0 or max(peaks_db) > max(0, top_db + 2 * step_db)
        )

    @property
    def _peaks_are_gains(self) -> bool:
        return max(peak.level_db for peak in self.peaks) > max(self.levels_db[-1], 0) + _MOST_PEAK_ABOVE_DB

    def rows(self, is_relative: bool, peak_db: float | None = None) -> list[tuple[int, float, float, float]]:
        """The number of the contour, the level and the place, for each point. Peaks come first.

        Relative levels are raised by `peak_db`, or else stay relative.
        """
        top_db, shift_db = self.levels_db[-1], (peak_db or 0.0) * is_relative
        if is_relative and top_db > 0:
            raise InputError(f"Its levels go up to {top_db:g}, so they are not relative to the peak.")
        if not is_relative and peak_db is not None:
            raise InputError("A peak is added only to relative levels, and these are read as absolute.")
        highest_db = max((peak.level_db for peak in self.peaks), default=0.0)
        if self.peaks and not is_relative and self._peaks_are_gains and top_db <= 0:
            raise InputError(
                f"Its peak of {highest_db:g} is far above its contours, so they are not absolute."
            )
        peaks = [peak._replace(level_db=peak.level_db - highest_db * is_relative) for peak in self.peaks]
        return [
            (number, round(contour.level_db + shift_db, 9), *place)
            for number, contour in enumerate((*peaks, *self.contours), 1)
            for place in contour.places
        ]


class Footprint(NamedTuple):
    beams: list[Beam]
    sat_lon_deg: float | None = None


def checked_level(value: object, where: str) -> float:
    level_db = _number(value)
    if not abs(level_db) <= _MOST_DB:
        raise InputError(f'{where} has the level "{str(value)[:40]}", which is no figure in dB.')
    return level_db


def checked_place(lon: object, lat: object, where: str) -> Place:
    lat_deg, lon_deg = _number(lat), _number(lon)
    if not (abs(lat_deg) <= 90 and abs(lon_deg) <= 360):
        given = f"{str(lon)[:20]}, {str(lat)[:20]}"
        raise InputError(
            f'{where} has the point "{given}", which is no longitude and latitude, in that order.'
        )
    return lat_deg, lon_deg


def _number(value: object) -> float:
    try:
        return (
            float(value) if isinstance(value, str | int | float) and not isinstance(value, bool) else math.nan
        )
    except (ValueError, OverflowError):
        return math.nan
