"""Radio Regulations (2024) table 21-4 and No. 21.16.2, as two independent transcriptions give them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from satxl.catalogue import Real

GSO, NGSO, HEO = "GSO", "NGSO", "HEO"
LISTED = "1 listed"  # the countries of Nos. 5.494 and 5.496, in Region 1
_EVERYWHERE = frozenset(("1", "2", "3"))


class Row(NamedTuple):
    low_ghz: float
    high_ghz: float
    ref_khz: float
    limit: Callable[[Real], Real]  # dBW/m² in ref_khz, by angle of arrival
    orbits: tuple[str, ...]
    regions: frozenset[str]
    term: str  # X or Y, which lowers the limit below 25°
    note: str


def _lines(*points: tuple[float, float]) -> Callable[[Real], Real]:
    """Angles and limits, joined by straight lines and flat outside."""
    angles_deg, limits = zip(*points, strict=True)
    return lambda el_deg: np.interp(el_deg, angles_deg, limits)


def _ramp(at_5_deg: float, at_25_deg: float) -> Callable[[Real], Real]:
    return _lines((5, at_5_deg), (25, at_25_deg))


def _mobile_in_the_usa(el_deg: Real) -> Real:
    decades = np.log10(np.clip(el_deg, 4, 60))
    limit: Real = np.where(el_deg <= 20, -193 + 20 * decades, -213.3 + 35.6 * decades)
    return np.where(el_deg <= 4, -181.0, np.where(el_deg > 60, -150.0, limit))


def _radar(el_deg: Real) -> Real:
    rising = -109 + 25 * np.log10(np.maximum(el_deg, 5.7) - 5)
    return np.where(el_deg <= 5.7, -113.0, np.where(el_deg > 53, -66.6, rising))


def _rows(
    bands_ghz: str,
    ref_khz: float,
    limit: Callable[[Real], Real],
    orbits: tuple[str, ...] = (GSO, NGSO, HEO),
    regions: tuple[str, ...] = (),
    term: str = "",
    note: str = "",
) -> list[Row]:
    edges = (map(float, band.split("-")) for band in bands_ghz.split())
    where = frozenset(regions) or _EVERYWHERE
    return [Row(low, high, ref_khz, limit, orbits, where, term, note) for low, high in edges]


_MOVING = (NGSO, HEO)
_KA = _ramp(-115, -105)
_HEO_KU = _ramp(-129, -114)
_V_BAND_GSO = _lines((5, -127), (20, -107), (25, -105))
FEW_SATELLITES = "is written for 99 satellites or fewer"

TABLE = (
    *_rows("1.518-1.525", 4, _mobile_in_the_usa, regions=("2",), note="is that of the USA from 71 to 125° W"),
    *_rows("1.525-1.53", 4, _ramp(-154, -144), regions=("1", "3"), note="is not for the mobile service"),
    *_rows("1.67-1.7", 1500, _ramp(-133, -133)),
    *_rows("1.67-1.71 2.025-2.11 2.2-2.3", 4, _ramp(-154, -144)),
    *_rows("2.5-2.69", 1000, _ramp(-136, -125)),
    *_rows("3.4-4.2", 4, _ramp(-152, -142), (GSO,)),
    *_rows("3.4-4.2", 1000, _ramp(-138, -126), _MOVING, term="Y"),
    *_rows("4.5-4.8 5.67-5.725 7.25-7.9", 4, _ramp(-152, -142)),
    *_rows("5.15-5.216", 4, _ramp(-164, -164)),
    *_rows("6.7-6.825", 1000, _ramp(-137, -127)),
    *_rows("6.825-7.075", 4, _ramp(-154, -144)),
    *_rows("6.825-7.075", 1000, _ramp(-134, -124)),
    *_rows("8.025-8.5", 4, _ramp(-150, -140)),
    *_rows("9.9-10.4", 1000, _radar, note="is for the mean flux of a radar"),
    *_rows("10.7-11.7", 4, _ramp(-150, -140), (GSO,)),
    *_rows("10.7-11.7", 1000, _ramp(-126, -116), (NGSO,)),
    *_rows("10.7-12.5", 1000, _HEO_KU, (HEO,)),
    *_rows("12.5-12.7", 1000, _HEO_KU, (HEO,), ("2",)),
    *_rows("12.5-12.75", 1000, _HEO_KU, (HEO,), (LISTED, "3")),
    *_rows("11.7-12.5", 1000, _ramp(-124, -114), (NGSO,)),
    *_rows("12.5-12.7", 1000, _ramp(-124, -114), (NGSO,), ("2",)),
    *_rows("12.5-12.75", 1000, _ramp(-124, -114), (NGSO,), (LISTED, "3")),
    *_rows("12.2-12.5", 4, _ramp(-148, -138), (GSO,), ("3",)),
    *_rows("12.5-12.75", 4, _ramp(-148, -138), (GSO,), (LISTED, "3")),
    *_rows("13.4-13.65", 4, _lines((0, -159), (25, -149), (80, -149), (84, -151)), (GSO,), ("1",)),
    *_rows("17.7-19.3", 1000, _KA, (GSO,)),
    *_rows("17.7-19.3", 1000, _KA, (NGSO,), term="X"),
    *_rows("17.7-19.7", 1000, _lines((3, -120), (12, -112), (25, -105)), (HEO,)),
    *_rows("19.3-19.7", 1000, _KA, (GSO, NGSO)),
    *_rows("21.4-22", 1000, _KA, regions=("1", "3")),
    *_rows("22.55-23.55 24.45-24.75 25.25-27.501 31-31.3 40-40.5", 1000, _KA),
    *_rows("27.5-30", 1000, _ramp(-120, -110), _MOVING, note="is for links between satellites"),
    *_rows("31.8-32.3", 1000, _ramp(-120, -105)),
    *_rows("32.3-33", 1000, _ramp(-135, -115)),
    *_rows("34.7-35.2", 1000, _KA, note="is only for the countries of No. 5.549"),
    *_rows("37-38", 1000, _ramp(-120, -105), _MOVING),
    *_rows("37-38", 1000, _ramp(-125, -105), (GSO,)),
    *_rows("37.5-40 42-42.5", 1000, _ramp(-120, -105), _MOVING, note=FEW_SATELLITES),
    *_rows("37.5-40 42-42.5", 1000, _V_BAND_GSO, (GSO,)),
    *_rows("40.5-42", 1000, _KA, _MOVING, note=FEW_SATELLITES),
    *_rows("40.5-42", 1000, _lines((5, -120), (15, -110), (25, -105)), (GSO,)),
    *_rows("47.5-47.9 48.2-48.54 49.44-50.2", 1000, _KA, (GSO,), ("1",)),
)
# No. 21.16.2 limits the total in this band, beside the table's own limit.
PASSIVE_LOW_GHZ, PASSIVE_HIGH_GHZ, PASSIVE_DBWM2 = 18.6, 18.8, -95.0
