"""Limits on a satellite's power flux density at the Earth's surface: part of Radio Regulations table 21-4."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Choice, Number, Real, Result, Topic, Within, anywhere, caution, function, step
from satxl.catalogue.quantities import Db, EirpDbw, ElevationDeg, FrequencyGhz, RangeKm, Words
from satxl.link.decibels import to_db
from satxl.link.interference import ReferenceKhz, SpreadMhz, power_density
from satxl.link.limits.verdicts import verdict, where_listed
from satxl.link.transponder.operating_point import flux_density

_SOURCE = "Radio Regulations (2024) table 21-4, in part, from transcriptions"
_GSO, _NGSO = "RR 21-4 (2024) GSO", "RR 21-4 (2024) NGSO"
_EXAMPLE = (44, 4.5, 38_500, 11.2, 31)


class _Band(NamedTuple):
    low_ghz: float
    high_ghz: float
    ref_khz: float
    limits: tuple[float, ...]  # dBW/m² at `angles_deg`, joined by straight lines and flat outside
    angles_deg: tuple[float, ...] = (5, 25)
    note: str = ""
    counts_satellites: bool = False


_ANY_ORBIT = (
    _Band(2.025, 2.11, 4, (-154, -144)),
    _Band(2.2, 2.3, 4, (-154, -144)),
    _Band(4.5, 4.8, 4, (-152, -142)),
    _Band(7.25, 7.9, 4, (-152, -142)),
    _Band(8.025, 8.5, 4, (-150, -140)),
    _Band(25.25, 27.5, 1000, (-115, -105)),
    _Band(40, 40.5, 1000, (-115, -105)),
)
_MASKS = {
    _GSO: (
        *_ANY_ORBIT,
        _Band(3.4, 4.2, 4, (-152, -142)),
        _Band(10.7, 11.7, 4, (-150, -140)),
        _Band(12.5, 12.75, 4, (-148, -138), note="is known only for some countries of Region 1"),
        _Band(17.7, 19.7, 1000, (-115, -105)),
        _Band(37.5, 40, 1000, (-127, -107, -105), (5, 20, 25)),
    ),
    _NGSO: (
        *_ANY_ORBIT,
        _Band(
            3.4, 4.2, 1000, (-138, -126), note="leaves out the term Y, which lowers it for a constellation"
        ),
        _Band(10.7, 11.7, 1000, (-126, -116)),
        _Band(11.7, 12.5, 1000, (-124, -114), note="is known only for Region 1"),
        _Band(17.7, 19.3, 1000, (-115, -105), counts_satellites=True),
    ),
}

Mask = Annotated[
    str,
    Choice(
        "The table, its edition and the kind of orbit.",
        tuple(_MASKS),
        {"GSO": _GSO, "GEO": _GSO, "NGSO": _NGSO, "RR 21-4 GSO": _GSO, "RR 21-4 NGSO": _NGSO},
    ),
]
Satellites = Annotated[
    Real,
    Number("", "Satellites in the constellation, for NGSO at 17.7 to 19.3 GHz.", Within(1, 1e6, whole=True)),
]
DownlinkEirpDbw = Annotated[EirpDbw, "EIRP of the carrier towards the site."]


def _constellation_term_db(satellites: Real) -> Real:
    term_db = np.where(
        satellites <= 288, np.maximum(5 * (satellites - 50) / 119, 0.0), (satellites + 402) / 69
    )
    return step("Constellation term X", term_db, "dB")


def _limits(f_ghz: Real, el_deg: Real, mask: str, satellites: Real) -> list[tuple[Real, float]]:
    """Each row that some element falls in: its limit, NaN for the other elements, and its bandwidth."""
    rows: list[tuple[Real, float]] = []
    for band in _MASKS[mask]:
        covered = (f_ghz >= band.low_ghz) & (f_ghz <= band.high_ghz)
        if not anywhere(covered):
            continue
        limit = np.interp(el_deg, band.angles_deg, band.limits)
        if band.counts_satellites:
            limit = limit - _constellation_term_db(satellites) * np.interp(el_deg, band.angles_deg, (1, 0))
        if band.note:
            caution(covered, f"At f_ghz {{f:g}} the limit {band.note}.", f=f_ghz)
        limit = step("Limit", np.where(covered, limit, np.nan), f"dBW/m² in {band.ref_khz:g} kHz", mask)
        rows.append((limit, band.ref_khz))
    return rows


@function(Topic.INTERFERENCE, source=_SOURCE, example=(11.2, 31, 4))
def pfd_limit(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    ref_khz: ReferenceKhz,
    mask: Mask = _GSO,
    satellites: Satellites = 1.0,
) -> Annotated[Real, Result("dBW/m² in ref_khz")]:
    """Highest flux density allowed at the ground, by angle of arrival. An error where none is listed.

    The limit is restated in ref_khz for a flat spectrum. The table itself is written in 4 kHz or 1 MHz.
    """
    strictest: Real = np.nan
    for limit, own_khz in _limits(f_ghz, el_deg, mask, satellites):
        strictest = np.fmin(strictest, limit + to_db(ref_khz / own_khz))
    return where_listed(strictest, f_ghz, mask)


def _margin_db(
    eirp_dbw: Real, bw_mhz: Real, range_km: Real, f_ghz: Real, el_deg: Real, mask: str, satellites: Real
) -> Real:
    flux_dbwm2 = step("Flux density in free space", flux_density(eirp_dbw, range_km), "dBW/m²")
    least_db: Real = np.nan
    for limit, own_khz in _limits(f_ghz, el_deg, mask, satellites):
        least_db = np.fmin(least_db, limit - power_density(flux_dbwm2, bw_mhz, own_khz))
    return least_db


@function(Topic.INTERFERENCE, source=_SOURCE, example=_EXAMPLE)
def pfd_margin(
    eirp_dbw: DownlinkEirpDbw,
    bw_mhz: SpreadMhz,
    range_km: RangeKm,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    mask: Mask = _GSO,
    satellites: Satellites = 1.0,
) -> Db:
    """Free-space margin of a downlink under the flux limit at one site. An error where none is listed."""
    return where_listed(_margin_db(eirp_dbw, bw_mhz, range_km, f_ghz, el_deg, mask, satellites), f_ghz, mask)


@function(Topic.INTERFERENCE, source=_SOURCE, example=_EXAMPLE)
def pfd_verdict(
    eirp_dbw: DownlinkEirpDbw,
    bw_mhz: SpreadMhz,
    range_km: RangeKm,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    mask: Mask = _GSO,
    satellites: Satellites = 1.0,
) -> Words:
    """PFD_MARGIN in words: Within limit, Exceeds limit, or No limit in table."""
    return verdict(_margin_db(eirp_dbw, bw_mhz, range_km, f_ghz, el_deg, mask, satellites))
