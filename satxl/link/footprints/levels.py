"""The level between two contours. Outside the last there is none."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Number, Real, Series, Topic, Within, caution, function, refuse, step
from satxl.catalogue.quantities import Db, LatitudeDeg, LongitudeDeg, SatLongitudeDeg
from satxl.link.footprints.contours import Contours, in_view
from satxl.numerics.elementwise import one_by_one

_SOURCE = "Derived: interpolation between contours, in the satellite's view"
_EXAMPLE = (
    *(43, 11, 10, [1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3], [52, 50, 50, 50, 50, 50, 46, 46, 46, 46, 46]),
    *([45, 49, 45, 42, 45, 49, 53, 45, 39, 45, 53], [10, 10, 14, 10, 6, 10, 10, 17, 10, 3, 10]),
)

ContourNumbers = Annotated[
    Real,
    Number("", "For each point, the number of its contour. One point alone is a peak.", Within(0, 1e9)),
    Series,
]
LevelsDb = Annotated[
    Real, Number("dB", "Its level: EIRP, G/T, or dB from the peak.", Within(-400, 400)), Series
]
PointLatitudes = Annotated[LatitudeDeg, "Its latitude.", Series]
PointLongitudes = Annotated[LongitudeDeg, "Its longitude.", Within(-360, 360), Series]


class Reading(NamedTuple):
    level_db: Annotated[Db, "Level at the site, in the unit of the contours."]
    lower_db: Annotated[Db, "The contour below it, which is the cautious figure."]
    higher_db: Annotated[Db, "The contour or the peak above it. With no peak, the top contour."]


def _brackets(beam: Contours, places: Any, shaped: Any) -> Any:
    """The place of the highest level that each site reaches. An even count leaves it on the peak's side."""
    levels = range(len(beam.levels_db))
    reaches = np.array([beam.edges(level).crossings(beam.summit, places) % 2 == 0 for level in levels])
    counts = reaches.sum(axis=0)
    refuse(
        shaped(np.any(reaches != (np.arange(len(levels))[:, np.newaxis] < counts), axis=0)),
        "The contours disagree here: the site is inside one level and outside a lower one.",
    )
    refuse(
        shaped(counts == 0),
        f"The site is outside the footprint, beyond its last contour of {beam.levels_db[0]:g}.",
    )
    return counts - 1


def _between(beam: Contours, bracket: int, places: Any) -> tuple[Any, ...]:
    """The level, the one above, whether a contour stops short of the site, and whether it is in a hollow."""
    lower, lower_db, nowhere = beam.edges(bracket), beam.levels_db[bracket], np.zeros(len(places), bool)
    below = lower.nearest(places)
    is_beyond, is_hollow = lower.is_cut(below), nowhere
    if bracket + 1 < len(beam.levels_db):
        higher = beam.edges(bracket + 1)
        above, higher_db = higher.nearest(places), beam.levels_db[bracket + 1]
        is_hollow = higher.crossings(below, places) > 1
    elif beam.has_peak:
        closest = np.argmin(np.abs(places[:, np.newaxis] - beam.peaks), axis=1)
        above, higher_db = beam.peaks[closest], beam.peaks_db[closest]
    else:
        return lower_db, lower_db, is_beyond, nowhere
    share = np.abs(places - above) / np.maximum(np.abs(places - above) + np.abs(places - below), 1e-300)
    if beam.has_peak:  # a main lobe falls with the square of the angle
        peak_db = beam.peaks_db.max()
        level_db = (
            peak_db - ((1 - share) * np.sqrt(peak_db - higher_db) + share * np.sqrt(peak_db - lower_db)) ** 2
        )
    else:
        level_db = higher_db + share * (lower_db - higher_db)
    return np.where(is_hollow, lower_db, level_db), higher_db, is_beyond, is_hollow


def _by_bracket(beam: Contours, brackets: Any, places: Any) -> Any:
    found = np.empty((4, len(places)))
    for bracket in np.unique(brackets):
        for row, values in zip(found, _between(beam, bracket, places[brackets == bracket]), strict=True):
            row[brackets == bracket] = values
    return found


@function(Topic.ANTENNA, source=_SOURCE, example=_EXAMPLE)
def footprint_level(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    sat_lon_deg: SatLongitudeDeg,
    contour: ContourNumbers,
    contour_db: LevelsDb,
    contour_lat_deg: PointLatitudes,
    contour_lon_deg: PointLongitudes,
) -> Reading:
    """EIRP or G/T at a site from a footprint's contours, and the two that bracket it. An error outside them.

    The command satxl footprint writes the four columns from an operator's file. Contours may be open, enclose
    holes and cross 180°. With a peak, the square root of the loss is interpolated, and without one the dB.
    A shaped beam can lie anywhere between its contours, so take the lower one where that matters.
    """
    columns = (contour, contour_db, contour_lat_deg, contour_lon_deg)
    if np.ptp(sat_lon_deg):  # each satellite has its own view
        return Reading(
            *one_by_one(
                lambda lat, lon, sat: footprint_level(lat, lon, sat, *columns), lat_deg, lon_deg, sat_lon_deg
            ).T
        )
    shape = np.broadcast_shapes(*map(np.shape, (lat_deg, lon_deg, sat_lon_deg)))
    beam = Contours(float(np.max(sat_lon_deg)), *columns)
    places, el_deg = in_view(lat_deg, lon_deg, sat_lon_deg)

    def shaped(values: Any) -> Any:
        return np.reshape(values, shape)[()]

    refuse(shaped(el_deg < 0), "The satellite is below the horizon at the site.")
    brackets = _brackets(beam, places, shaped)
    level_db, higher_db, is_beyond, is_hollow = map(shaped, _by_bracket(beam, brackets, places))
    refuse(is_beyond > 0, "The site is beyond the end of a contour, where the footprint is not drawn.")
    caution(
        is_hollow > 0, "The site is in a hollow whose depth no contour shows, so the lower contour is given."
    )
    return Reading(level_db, step("Contour below", shaped(beam.levels_db[brackets]), "dB"), higher_db)
