"""The MODCOD with which a carrier needs the least lease."""

import functools
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import InputError, Real, Result, Series, Text, Topic, function
from satxl.catalogue.quantities import RatioDb
from satxl.link.carriers.bandwidth import BitsPerSymbol, Mhz, allocated_bw
from satxl.link.carriers.modcods import ModcodName
from satxl.link.decibels import from_db, to_db
from satxl.link.interference import c_over_aci
from satxl.link.limits.flux_density import pfd_verdict
from satxl.link.limits.verdicts import EXCEEDS
from satxl.link.solvers.carriers.antennas import is_under_mask
from satxl.link.solvers.carriers.figures import (
    NOT_CHECKED,
    Carrier,
    CarrierNumber,
    DownFadesDb,
    DownXpdsDb,
    FigureNames,
    Figures,
    IbosDb,
    LadderPct,
    Link,
    NoiseRisesDb,
    UpFadesDb,
    UpXpdsDb,
    at_backoffs,
    changed,
    example,
    for_each,
    read_link,
)
from satxl.link.solvers.carriers.margin import Budget, obo_db, paired
from satxl.link.solvers.carriers.power import FAINTEST_DB, SOURCE, case_margins_db, settled

_INCLUDED: dict[str | None, str] = {"DVB-S2X": "DVB-S2"}


class Lease(NamedTuple):
    place: Annotated[Real, Result(""), "Place of the MODCOD in the lists, from 1. 0 if none will do."]
    lease_mhz: Annotated[Mhz, "The larger of allocated and power-equivalent bandwidth."]


class _Rung(NamedTuple):
    esn0_db: float
    bits_per_symbol: float
    modcod: str | None


def _rate_msps(carrier: Carrier, rung: _Rung) -> float:
    return carrier.symbol_rate_msps * carrier.bits_per_symbol / rung.bits_per_symbol


def _allocated_mhz(carrier: Carrier, rate_msps: float) -> float:
    return float(allocated_bw(np.float64(rate_msps), carrier.spacing, np.float64(carrier.step_mhz)))


def _coded(rung: _Rung, carrier: Carrier, _: int) -> Carrier:
    rate_msps = _rate_msps(carrier, rung)
    apart_mhz = _allocated_mhz(carrier, rate_msps)
    aci_db = c_over_aci(rate_msps, carrier.rolloff, apart_mhz, rate_msps, 0.0, carrier.regrowth_db)
    return carrier._replace(
        symbol_rate_msps=rate_msps,
        ideal_esn0_db=rung.esn0_db,
        modcod=rung.modcod or carrier.modcod,
        aci_db=float(aci_db - to_db(carrier.noise_bw_factor)),
        ibo_db=np.float64(FAINTEST_DB),
    )


def _peak_obo_db(carrier: Carrier) -> float:
    return max(float(obo_db(carrier)) - carrier.swing_db, 0.0)


def _peb_mhz(link: Link, places: list[int]) -> float:
    def own_mhz(own: Carrier) -> float:
        return float(own.carrier_count * own.tube_mhz * from_db(own.tube_obo_db - _peak_obo_db(own)))

    return sum(own_mhz(link[at]) for at in places)


def _keeps_limits(link: Link, places: list[int]) -> bool:
    """The HPA's rating, the off-axis mask and the flux limit, all of which more power only makes worse."""
    width_mhz = max(link[at].symbol_rate_msps for at in places)
    share = width_mhz * sum(from_db(-_peak_obo_db(link[at])) / link[at].symbol_rate_msps for at in places)

    def is_under_flux(own: Carrier) -> bool:
        ray = (
            own.slant_range_km,
            own.down.f_ghz,
            own.down.el_deg,
            own.pfd_mask,
            np.float64(1),
            own.flux_region,
        )
        return (
            own.pfd_mask == NOT_CHECKED
            or pfd_verdict(own.sat_eirp_dbw + to_db(share), width_mhz, *ray) != EXCEEDS
        )

    return all(
        Budget(link, at).fits_hpa and is_under_mask(link[at]) and is_under_flux(link[at]) for at in places
    )


def _floor_mhz(link: Link, places: list[int]) -> float:
    """A PEB that is surely needed: with one hop fading at a time, and no echo."""

    def floor_db(place: int) -> float:
        ibos_db, spare_db = case_margins_db(link, place)
        return float(ibos_db[max(int(np.argmax(spare_db >= 0)) - 1, 0)]) if spare_db.max() >= 0 else np.inf

    floors_db = np.array([floor_db(at) if at in places else each.ibo_db for at, each in enumerate(link)])
    if np.isinf(floors_db).any():
        return np.inf
    floor = at_backoffs(link, floors_db)
    return _peb_mhz(floor, places) if _keeps_limits(floor, places) else np.inf


def _solved_mhz(link: Link, places: list[int]) -> float:
    link, is_met = settled(link, places)
    return _peb_mhz(link, places) if is_met and _keeps_limits(link, places) else np.inf


def _least(link: Link, places: list[int], rung: Callable[[int], _Rung], is_usable: Any) -> tuple[int, float]:
    """The most promising MODCOD is always the next to be looked into, so few are solved in full."""

    def width_mhz(own: _Rung) -> float:
        return max(
            link[at].carrier_count * _allocated_mhz(link[at], _rate_msps(link[at], own)) for at in places
        )

    # Each lease is known at first by its width, then by a floor under its PEB, and at last in full.
    widths_mhz = np.array([width_mhz(rung(at)) if usable else np.inf for at, usable in enumerate(is_usable)])
    pebs_mhz, stages, best = np.zeros(len(widths_mhz)), np.zeros(len(widths_mhz)), 0
    for _ in range(2 * len(widths_mhz) + 1):
        leases_mhz = np.maximum(widths_mhz, pebs_mhz)
        best = int(np.argmin(np.where(leases_mhz == leases_mhz.min(), pebs_mhz, np.inf)))
        if stages[best] == 2 or np.isinf(leases_mhz.min()):
            break
        coded = changed(link, places, functools.partial(_coded, rung(best)))
        pebs_mhz[best] = _solved_mhz(coded, places) if stages[best] else _floor_mhz(coded, places)
        stages[best] += 1
    lease_mhz = float(np.maximum(widths_mhz, pebs_mhz).min())
    return (0, 0.0) if np.isinf(lease_mhz) else (best + 1, lease_mhz)


@function(Topic.AVAILABILITY, source=SOURCE, example=(*example(), [1, 4.03, 6.62], [0.99, 1.49, 1.98]))
def least_lease(
    carrier_number: CarrierNumber,
    figure_names: FigureNames,
    figures: Figures,
    ibo_db: IbosDb,
    p_pct: LadderPct,
    up_fade_db: UpFadesDb,
    down_fade_db: DownFadesDb,
    esn0_db: Annotated[RatioDb, "Es/N0 that each MODCOD needs, before the modem's loss.", Series],
    bits_per_symbol: Annotated[BitsPerSymbol, "Information bits in a symbol of each.", Series],
    modcods: Annotated[ModcodName, "For each, a DVB-S2 MODCOD that distorts like it.", Series] | None = None,
    families: Annotated[str, Text("The family of each. A carrier keeps to its own. Omit for one."), Series]
    | None = None,
    noise_rise_db: NoiseRisesDb | None = None,
    up_xpd_db: UpXpdsDb | None = None,
    down_xpd_db: DownXpdsDb | None = None,
) -> Lease:
    """Which MODCOD of a list gives a carrier of geo-link the least lease, and that lease.

    Each is given the least power for the target margin, or for 0 without one, and must keep within the HPA's
    rating, the off-axis mask and the flux limit. The two of a carrier-in-carrier pair take one MODCOD, and
    the lease is theirs together. A carrier alone in its transponder leases all of it, and has no result.
    """
    up, down = (up_fade_db, up_xpd_db, None, None), (down_fade_db, down_xpd_db, noise_rise_db, None)
    link = read_link(figure_names, figures, ibo_db, p_pct, up, down)
    count = np.size(esn0_db)
    if any(np.size(each) != count for each in (bits_per_symbol, modcods, families) if each is not None):
        raise InputError(f"esn0_db lists {count}: bits_per_symbol, modcods and families must list as many.")

    def rung(at: int) -> _Rung:
        modcod = None if modcods is None else np.ravel(modcods)[at]
        return _Rung(np.ravel(esn0_db)[at], np.ravel(bits_per_symbol)[at], modcod)

    def suits(own: Carrier, at: int) -> bool:
        allowed = (own.family, _INCLUDED.get(own.family, own.family))
        return not own.has_tube and (families is None or np.ravel(families)[at] in allowed)

    @functools.cache
    def of_group(places: tuple[int, ...]) -> tuple[int, float]:
        is_usable = [all(suits(link[place], at) for place in places) for at in range(count)]
        return _least(link, list(places), rung, is_usable)

    return Lease(*for_each(link, carrier_number, lambda at: of_group(tuple(paired(link, at)))))
