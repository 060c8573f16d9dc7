"""Limits on an earth station's EIRP density away from its axis: digital, co-polar, along the GEO arc."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Choice, Real, Result, Topic, Within, function, muted, refuse, step
from satxl.catalogue.quantities import (
    DEFAULT_EFFICIENCY,
    Db,
    DishM,
    Efficiency,
    EirpDbw,
    FrequencyGhz,
    Words,
)
from satxl.link.antennas.main_beam import PointingErrorDeg, ant_gain
from satxl.link.antennas.sidelobes import OffAxisDeg, Pattern, checked_across, corners_deg, pattern_dbi
from satxl.link.decibels import to_db
from satxl.link.interference import ReferenceKhz, SpreadMhz, power_density
from satxl.link.limits.verdicts import NO_LIMIT, verdict, where_listed

_SOURCE = "ITU-R S.524-9, from one secondary source; 47 CFR 25.218 and, for Ka band, 25.138, as of 2016"
_ITU, _FCC = "S.524-9", "FCC 25.218 (2016)"
_SHELF_FROM_DEG, _SHELF_TO_DEG = 7.0, 9.2
_EXAMPLE = (48, 2.5, 1.2, 14.25, _ITU)


class _Band(NamedTuple):
    """Each mask falls as 25 log(angle), rests on a shelf, falls again 3 dB higher, and ends on a floor."""

    low_ghz: float
    high_ghz: float
    ref_khz: float
    start_deg: float
    first_dbw: float
    shelf_dbw: float
    floor_deg: float
    floor_dbw: float

    def limit_dbw(self, f_ghz: Real, angle_deg: Real) -> Real:
        slope_dbw = self.first_dbw - 25 * np.log10(angle_deg)
        far_dbw = np.where(angle_deg <= self.floor_deg, slope_dbw + 3, self.floor_dbw)
        outer_dbw = np.where(angle_deg <= _SHELF_TO_DEG, self.shelf_dbw, far_dbw)
        listed = self.covers(f_ghz) & (angle_deg >= self.start_deg)
        return np.where(listed, np.where(angle_deg <= _SHELF_FROM_DEG, slope_dbw, outer_dbw), np.nan)

    def covers(self, f_ghz: Real) -> Any:
        return (f_ghz >= self.low_ghz) & (f_ghz <= self.high_ghz)


_MASKS = {
    _ITU: (
        _Band(5.725, 7.075, 4, 2.5, 32, 11, 48, -7),
        _Band(12.75, 13.25, 40, 2.5, 39, 18, 48, 0),
        _Band(13.75, 14.5, 40, 2.5, 39, 18, 48, 0),
        _Band(27.5, 30, 40, 2, 19, -2, 48, -10),
    ),
    _FCC: (
        _Band(5.85, 6.725, 4, 1.5, 26.3, 5.3, 48, -12.7),
        _Band(13.75, 14, 4, 1.5, 15, -6, 48, -24),
        _Band(14, 14.5, 4, 1.5, 15, -6, 19.1, -14),
        _Band(28.35, 28.6, 1000, 2, 32.5, 11.5, 19.1, 3.5),
        _Band(29.25, 30, 1000, 2, 32.5, 11.5, 19.1, 3.5),
    ),
}

Mask = Annotated[
    str,
    Choice(
        "The mask and its edition.",
        tuple(_MASKS),
        {"S.524": _ITU, "ITU-R S.524-9": _ITU, "FCC": _FCC, "FCC 25.218": _FCC},
    ),
]
TowardsArcDeg = Annotated[
    PointingErrorDeg, "Pointing error, which turns the beam along the arc.", Within(0, 10)
]
UplinkEirpDbw = Annotated[EirpDbw, "EIRP of the carrier on the axis, in clear sky."]


@function(Topic.INTERFERENCE, source=_SOURCE, example=(14.25, 2.5, _ITU, 40))
def off_axis_limit(
    f_ghz: FrequencyGhz, angle_deg: OffAxisDeg, mask: Mask, ref_khz: ReferenceKhz
) -> Annotated[Real, Result("dBW in ref_khz")]:
    """Highest EIRP density that a mask allows at an angle from the axis. An error where it has no limit.

    The limit is restated in ref_khz for a flat spectrum. S.524-9 is written in 4 kHz for C band and 40 kHz
    above; the FCC's in 4 kHz, and 1 MHz for Ka band.
    """
    limit_dbw: Real = np.nan
    for band in _MASKS[mask]:
        refuse(
            band.covers(f_ghz) & (angle_deg < band.start_deg),
            f"{NO_LIMIT}: angle_deg is {{angle:g}}, but {mask} starts at {band.start_deg:g} deg.",
            angle=angle_deg,
        )
        limit_dbw = np.fmin(limit_dbw, band.limit_dbw(f_ghz, angle_deg) + to_db(ref_khz / band.ref_khz))
    return where_listed(limit_dbw, f_ghz, mask)


def least_margin_db(
    eirp_dbw: Real,
    bw_mhz: Real,
    dish_m: Real,
    f_ghz: Real,
    mask: str,
    efficiency: Real,
    pattern: str,
    error_deg: Real,
) -> Real:
    across = checked_across(dish_m, f_ghz, pattern)
    peak_dbi = step("Gain on the axis", ant_gain(dish_m, f_ghz, efficiency), "dBi")
    least_db: Real = np.nan
    for band in _MASKS[mask]:
        if not np.any(band.covers(f_ghz)):
            continue
        fed_dbw = power_density(eirp_dbw - peak_dbi, bw_mhz, band.ref_khz)
        step("Density into the antenna", fed_dbw, f"dBW in {band.ref_khz:g} kHz", mask)
        # Between these angles the margin has no dip, so the least is on one side or other of one of them.
        corners = [
            band.start_deg,
            _SHELF_FROM_DEG,
            _SHELF_TO_DEG,
            band.floor_deg,
            *corners_deg(across, pattern, error_deg),
        ]
        angles_deg = np.array(np.broadcast_arrays(*corners, fed_dbw, f_ghz)[:-2])
        angles_deg = np.clip([angles_deg * (1 - 1e-13), angles_deg * (1 + 1e-13)], band.start_deg, 180)
        with muted():
            gains_dbi = pattern_dbi(peak_dbi, across, np.maximum(angles_deg - error_deg, 0.0), pattern)
        least_db = np.fmin(
            least_db, np.min(band.limit_dbw(f_ghz, angles_deg) - gains_dbi, axis=(0, 1)) - fed_dbw
        )
    return least_db


@function(Topic.INTERFERENCE, source=_SOURCE, example=_EXAMPLE)
def off_axis_margin(
    eirp_dbw: UplinkEirpDbw,
    bw_mhz: SpreadMhz,
    dish_m: DishM,
    f_ghz: FrequencyGhz,
    mask: Mask,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pattern: Pattern = "S.465",
    error_deg: TowardsArcDeg = 0.0,
) -> Db:
    """Margin of an uplink under an off-axis EIRP mask, at the worst angle. An error if it has no limit.

    The antenna follows OFF_AXIS_GAIN, and is alone on its frequency. A mask's angles are from the line to
    the satellite, so a pointing error brings the beam nearer. No allowance is taken for the excess that a
    mask permits over a share of the angles or during a fade.
    """
    return where_listed(
        least_margin_db(eirp_dbw, bw_mhz, dish_m, f_ghz, mask, efficiency, pattern, error_deg), f_ghz, mask
    )


@function(Topic.INTERFERENCE, source=_SOURCE, example=_EXAMPLE)
def off_axis_verdict(
    eirp_dbw: UplinkEirpDbw,
    bw_mhz: SpreadMhz,
    dish_m: DishM,
    f_ghz: FrequencyGhz,
    mask: Mask,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pattern: Pattern = "S.465",
    error_deg: TowardsArcDeg = 0.0,
) -> Words:
    """OFF_AXIS_MARGIN in words: Within limit, Exceeds limit, or No limit in table."""
    margin_db = least_margin_db(eirp_dbw, bw_mhz, dish_m, f_ghz, mask, efficiency, pattern, error_deg)
    return verdict(step("Worst-case margin", margin_db, "dB", mask))
