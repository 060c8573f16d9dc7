"""Limits on a satellite's power flux density at the Earth's surface."""

from collections.abc import Iterator
from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Choice, Number, Real, Result, Topic, Within, anywhere, caution, function, step
from satxl.catalogue.quantities import Db, EirpDbw, ElevationDeg, FrequencyGhz, RangeKm, Words
from satxl.link.decibels import to_db
from satxl.link.interference import ReferenceKhz, SpreadMhz, power_density
from satxl.link.limits.table_21_4 import (
    FEW_SATELLITES,
    GSO,
    HEO,
    LISTED,
    NGSO,
    PASSIVE_DBWM2,
    PASSIVE_HIGH_GHZ,
    PASSIVE_LOW_GHZ,
    TABLE,
)
from satxl.link.limits.verdicts import verdict, where_listed
from satxl.link.transponder.operating_point import flux_density

_SOURCE = "Radio Regulations (2024) table 21-4 and No. 21.16.2, from transcriptions"
_ORBITS = {f"RR 21-4 (2024) {orbit}": orbit for orbit in (GSO, NGSO, HEO)}
_GSO = "RR 21-4 (2024) GSO"
_REGIONS = {
    "Any": {"1", LISTED, "2", "3"},
    "1": {"1", LISTED},
    "1, unlisted country": {"1"},
    "2": {"2"},
    "3": {"3"},
    "1 or 3": {"1", LISTED, "3"},
}
_EXAMPLE = (44, 4.5, 38_500, 11.2, 31)
_PASSIVE_KHZ = 200_000
_COUNT = Within(1, 1e6, whole=True)

Mask = Annotated[
    str,
    Choice(
        "The table, its edition and the kind of orbit. HEO has its apogee above 18,000 km and is inclined 35 "
        "to 145°.",
        tuple(_ORBITS),
        {"GEO": _GSO}
        | {f"{start}{orbit}": mask for mask, orbit in _ORBITS.items() for start in ("", "RR 21-4 ")},
    ),
]
Region = Annotated[
    str,
    Choice(
        "ITU Region of the site. Any takes the strictest. Unlisted: not in Nos. 5.494 and 5.496.",
        tuple(_REGIONS),
        {f"Region {number}": number for number in "123"},
    ),
]
Satellites = Annotated[Real, Number("", "Satellites in the constellation, for the terms X and Y.", _COUNT)]
InView = Annotated[
    Satellites, "For X, from 1,000 satellites: the most above the horizon at once. Omit for all."
]
CoFrequency = Annotated[
    Satellites, "For Y: the most that send on one frequency in one hemisphere at once. Omit for all."
]
DownlinkEirpDbw = Annotated[EirpDbw, "EIRP of the carrier towards the site."]


class _System(NamedTuple):
    mask: str
    satellites: Real
    region: str
    in_view: Real | None
    co_frequency: Real | None

    def term_db(self, name: str, covered: Any) -> Real:
        """Without its count, a term takes every satellite, which gives the strictest that it can be."""
        given, argument, from_count = {
            "X": (self.in_view, "in_view", 1000),
            "Y": (self.co_frequency, "co_frequency", 3),
        }[name]
        caution(
            covered & (self.satellites >= from_count) & (given is None),
            f"The term {name} counts all the satellites, so the limit is a lower bound. Give {argument}.",
        )
        count, size = self.satellites if given is None else given, self.satellites
        if name == "Y":
            return step(
                "Constellation term Y", np.where(count > 2, to_db(count) / 2, 0.0), "dB", "No. 21.16.15"
            )
        small_db = np.where(size <= 288, np.maximum(5 * (size - 50) / 119, 0.0), (size + 402) / 69)
        large_db = np.where(size <= 6000, np.maximum(20.3, to_db(count)), to_db(count) + 1)
        return step("Constellation term X", np.where(size < 1000, small_db, large_db), "dB", "No. 21.16.6")

    def limits(self, f_ghz: Any, el_deg: Real, half_ghz: Real = 0.0) -> Iterator[tuple[Real, float]]:
        """Each row that some element falls in: its limit, NaN for the other elements, and its bandwidth."""
        regions = _REGIONS[self.region]
        for row in (row for row in TABLE if _ORBITS[self.mask] in row.orbits and row.regions & regions):
            covered = (f_ghz + half_ghz >= row.low_ghz) & (f_ghz - half_ghz <= row.high_ghz)
            if not anywhere(covered):
                continue
            limit = row.limit(el_deg)
            if row.term:
                limit = limit - self.term_db(row.term, covered) * np.interp(el_deg, (5, 25), (1, 0))
            if row.note:
                matters = covered & (self.satellites > 99) if row.note == FEW_SATELLITES else covered
                caution(matters, f"At f_ghz {{f:g}} the limit {row.note}.", f=f_ghz)
            if regions - row.regions - ({LISTED} if "1" in row.regions else set()):
                where = " and ".join(
                    "some countries of Region 1" if each == LISTED else f"Region {each}"
                    for each in sorted(row.regions)
                )
                caution(covered, f"At f_ghz {{f:g}} a limit holds only in {where}. Give region.", f=f_ghz)
            unit = f"dBW/m² in {row.ref_khz:g} kHz"
            yield step("Limit", np.where(covered, limit, np.nan), unit, self.mask), row.ref_khz

    def margin_db(self, eirp_dbw: Real, bw_mhz: Real, range_km: Real, f_ghz: Real, el_deg: Real) -> Real:
        flux_dbwm2 = step("Flux density in free space", flux_density(eirp_dbw, range_km), "dBW/m²")
        top_ghz, foot_ghz = f_ghz + bw_mhz / 2000, f_ghz - bw_mhz / 2000
        inside = (
            1000 * (np.minimum(top_ghz, PASSIVE_HIGH_GHZ) - np.maximum(foot_ghz, PASSIVE_LOW_GHZ)) / bw_mhz
        )
        least_db: Real = np.nan
        if anywhere(inside > 0):
            least_db = PASSIVE_DBWM2 - flux_dbwm2 - to_db(np.where(inside > 0, inside, np.nan))
            step("Margin of the total in 18.6 to 18.8 GHz", least_db, "dB", "No. 21.16.2")
        for limit, own_khz in self.limits(f_ghz, el_deg, bw_mhz / 2000 * (1 - 1e-9)):
            least_db = np.fmin(least_db, limit - power_density(flux_dbwm2, bw_mhz, own_khz))
        return least_db


@function(Topic.INTERFERENCE, source=_SOURCE, example=(11.2, 31, 4))
def pfd_limit(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    ref_khz: ReferenceKhz,
    mask: Mask = _GSO,
    satellites: Satellites = 1.0,
    region: Region = "Any",
    in_view: InView | None = None,
    co_frequency: CoFrequency | None = None,
) -> Annotated[Real, Result("dBW/m² in ref_khz")]:
    """Highest flux density allowed at the ground, by angle of arrival. An error where the table sets none.

    The limit is restated in ref_khz for a flat spectrum, and is the strictest of the band's rows, whatever
    their service. From 18.6 to 18.8 GHz that is the limit on the total in those 200 MHz.
    """
    is_passive = (f_ghz >= PASSIVE_LOW_GHZ) & (f_ghz <= PASSIVE_HIGH_GHZ)
    strictest: Real = np.where(is_passive, PASSIVE_DBWM2 + to_db(ref_khz / _PASSIVE_KHZ), np.nan)
    for limit, own_khz in _System(mask, satellites, region, in_view, co_frequency).limits(f_ghz, el_deg):
        strictest = np.fmin(strictest, limit + to_db(ref_khz / own_khz))
    return where_listed(strictest, f_ghz, mask)


@function(Topic.INTERFERENCE, source=_SOURCE, example=_EXAMPLE)
def pfd_margin(
    eirp_dbw: DownlinkEirpDbw,
    bw_mhz: SpreadMhz,
    range_km: RangeKm,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    mask: Mask = _GSO,
    satellites: Satellites = 1.0,
    region: Region = "Any",
    in_view: InView | None = None,
    co_frequency: CoFrequency | None = None,
) -> Db:
    """Free-space margin of a downlink under the flux limit at one site. An error where the table sets none.

    A limit holds if any part of the carrier lies in its band. From 18.6 to 18.8 GHz all of a satellite's
    carriers count together: give their total EIRP and bandwidth.
    """
    system = _System(mask, satellites, region, in_view, co_frequency)
    return where_listed(system.margin_db(eirp_dbw, bw_mhz, range_km, f_ghz, el_deg), f_ghz, mask)


@function(Topic.INTERFERENCE, source=_SOURCE, example=_EXAMPLE)
def pfd_verdict(
    eirp_dbw: DownlinkEirpDbw,
    bw_mhz: SpreadMhz,
    range_km: RangeKm,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    mask: Mask = _GSO,
    satellites: Satellites = 1.0,
    region: Region = "Any",
    in_view: InView | None = None,
    co_frequency: CoFrequency | None = None,
) -> Words:
    """PFD_MARGIN in words: Within limit, Exceeds limit, or No limit in table.

    Where table 21-4 sets no limit, Article 22, the broadcasting plans and national rules may still set one.
    """
    system = _System(mask, satellites, region, in_view, co_frequency)
    return verdict(system.margin_db(eirp_dbw, bw_mhz, range_km, f_ghz, el_deg))
