"""The smallest antenna at each end of a carrier."""

import functools
import math
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Array, Real, Topic, function
from satxl.link.antennas.inclined_orbit import HALF_BEAMWIDTH_DB
from satxl.link.antennas.main_beam import Metres, ant_gain, main_lobe_fall_db
from satxl.link.antennas.sidelobes import off_axis_gain
from satxl.link.decibels import to_db
from satxl.link.limits.off_axis import least_margin_db
from satxl.link.solvers.carriers.figures import (
    NOT_CHECKED,
    Carrier,
    CarrierNumber,
    DownFadesDb,
    DownXpdsDb,
    End,
    Fades,
    FigureNames,
    Figures,
    IbosDb,
    LadderPct,
    Link,
    NoiseRisesDb,
    SitePct,
    UpFadesDb,
    UpXpdsDb,
    changed,
    example,
    for_each,
    read_link,
)
from satxl.link.solvers.carriers.margin import Budget, fed_dbw, sharing_hpa
from satxl.link.solvers.carriers.power import SOURCE, closes, least_ibo_db, settled, target_db, with_targets
from satxl.link.solvers.dish_size import LARGEST_M, useful_sizes_m
from satxl.propagation import scintillation
from satxl.propagation.climate.site import nwet
from satxl.propagation.total import TotalPath

_LARGEST_MADE_M = 35.0
_MOST_MASK_ERROR_DEG = 10.0


class Antennas(NamedTuple):
    up_dish_m: Annotated[Metres, "Smallest transmitting antenna."]
    down_dish_m: Annotated[Metres, "Smallest receiving antenna."]


class _Weather(NamedTuple):
    """What no antenna changes, at each percentage of a hop's fades and then at its own target."""

    p_pct: Array
    wet_db: Any  # rain and cloud
    wet_n: Real


def _weather(end: End, fades: Fades, edition: str, is_needed: bool = True) -> _Weather:
    p_pct: Array = np.append(fades.site_p_pct, end.site_p_pct or 1.0)
    if end.lat_deg is None or not is_needed:
        return _Weather(p_pct, 0 * p_pct, 0.0)
    path = (end.lat_deg, end.lon_deg, end.f_ghz, end.el_deg, np.float64(1), end.efficiency, end.tilt_deg)
    wet_db = TotalPath(*path, end.height_km, end.rain_rate_mmh, edition).wet_db(p_pct)
    return _Weather(p_pct, wet_db, nwet(end.lat_deg, end.lon_deg))


def _resized(end: End, fades: Fades, dish_m: float, weather: _Weather) -> tuple[End, Fades, float, float]:
    """A hop with another antenna, which averages another share of the scintillation out; and the rise of
    its gain and of its pointing loss."""
    both_m = np.array([end.dish_m, dish_m])
    losses_db: Any = main_lobe_fall_db(both_m, end.f_ghz, end.pointing_deg + end.drift_deg)
    pointing_db = losses_db[1] - losses_db[0] if end.pointing_given_db is None else 0.0
    if end.lat_deg is not None:
        p_pct, wet_db, wet_n = weather
        scint_db = scintillation.fade_db(wet_n, end.f_ghz, end.el_deg, p_pct, both_m[:, None], end.efficiency)
        before_db, after_db = np.hypot(wet_db, scint_db)
        deeper_db = after_db - before_db
        fades = fades._replace(fade_db=np.maximum(fades.fade_db + deeper_db[:-1], 0.0))
        end = end._replace(fade_db=max(end.fade_db + deeper_db[-1], 0.0)) if end.site_p_pct else end
    return end._replace(dish_m=np.float64(dish_m)), fades, float(2 * to_db(dish_m / both_m[0])), pointing_db


def _sending_with(carrier: Carrier, dish_m: float, weather: _Weather) -> Carrier:
    end, fades, gain_db, pointing_db = _resized(carrier.up, carrier.up_fades, dish_m, weather)
    weaker_db = {"Flux": 0.0, "EIRP": pointing_db, "Output": pointing_db - gain_db}[carrier.power_held]
    return carrier._replace(
        up=end,
        up_fades=fades,
        ibo_db=np.maximum(carrier.ibo_db + weaker_db, 0.0),
        saturating_eirp_dbw=carrier.saturating_eirp_dbw + pointing_db,
        transmit_gain_dbi=carrier.transmit_gain_dbi + gain_db,
        swing_db=carrier.swing_db
        * ((dish_m / carrier.up.dish_m) ** 2 if end.pointing_given_db is None else 1),
    )


def _receiving_with(carrier: Carrier, dish_m: float, weather: _Weather) -> Carrier:
    end, fades, gain_db, pointing_db = _resized(carrier.down, carrier.down_fades, dish_m, weather)
    end = end._replace(cn0_dbhz=end.cn0_dbhz + gain_db - pointing_db)
    if end.asi0_dbhz is not None:
        both_m = np.array([carrier.down.dish_m, dish_m])
        heard_dbi: Any = off_axis_gain(
            both_m, end.f_ghz, carrier.neighbour_deg, end.efficiency, carrier.sidelobes
        )
        end = end._replace(asi0_dbhz=end.asi0_dbhz + gain_db - pointing_db - heard_dbi[1] + heard_dbi[0])
    return carrier._replace(down=end, down_fades=fades)


def is_under_mask(carrier: Carrier) -> bool:
    if carrier.off_axis_mask == NOT_CHECKED:
        return True
    end = carrier.up
    eirp_dbw = fed_dbw(carrier) + ant_gain(end.dish_m, end.f_ghz, end.efficiency)
    error_deg = min(end.pointing_deg + end.drift_deg, _MOST_MASK_ERROR_DEG)
    antenna = (end.dish_m, end.f_ghz, carrier.off_axis_mask, end.efficiency, carrier.sidelobes, error_deg)
    margin_db = least_margin_db(eirp_dbw, carrier.symbol_rate_msps, *antenna)
    return bool(np.isnan(margin_db) or margin_db >= 0)  # NaN where it has no limit


def _smallest_m(end: End, will_do: Callable[[float], bool]) -> float:
    """In whole centimetres. A mispointed antenna can be too large as well as too small."""
    if not end.is_sized:
        return LARGEST_M
    error_deg = end.pointing_deg + end.drift_deg if end.pointing_given_db is None else 0.0
    least_m, best_m = useful_sizes_m(end.f_ghz, error_deg)
    untracked_m = np.sqrt(np.divide(HALF_BEAMWIDTH_DB, main_lobe_fall_db(1.0, end.f_ghz, end.drift_deg)))
    most_m = max(min(float(untracked_m), _LARGEST_MADE_M), 0.01)
    enough_cm = math.ceil(100 * min(end.dish_m, most_m) - 1e-9)
    if not will_do(enough_cm / 100):
        enough_cm = math.floor(100 * min(best_m, most_m))
        if not will_do(enough_cm / 100):
            return LARGEST_M
    short_cm = math.ceil(100 * least_m) - 1
    while enough_cm - short_cm > 1:
        middle_cm = (short_cm + enough_cm) // 2
        short_cm, enough_cm = (short_cm, middle_cm) if will_do(middle_cm / 100) else (middle_cm, enough_cm)
    return enough_cm / 100


def _transmitting_m(link: Link, places: tuple[int, ...]) -> float:
    """For all the carriers of one HPA, since they leave by one antenna."""
    if not all(link[at].up.is_sized for at in places):
        return LARGEST_M
    weathers = [_weather(each.up, each.up_fades, each.edition, at in places) for at, each in enumerate(link)]

    def trial(dish_m: float) -> Link:
        return changed(link, places, lambda each, at: _sending_with(each, dish_m, weathers[at]))

    def will_do(dish_m: float) -> bool:
        tried, is_met = settled(trial(dish_m), with_targets(link, places))
        return is_met and all(is_under_mask(tried[at]) and closes(tried, at) for at in places)

    found_m = _smallest_m(link[places[0]].up, will_do)
    found = trial(found_m)
    saturates = (
        found[at].power_held == "Output" and found[at].ibo_db <= least_ibo_db(found[at]) for at in places
    )
    return LARGEST_M if any(saturates) else found_m


def _receiving_m(link: Link, place: int) -> float:
    own = link[place]
    weather = _weather(own.down, own.down_fades, own.edition, bool(own.down.is_sized))

    def will_do(dish_m: float) -> bool:
        tried = changed(link, [place], lambda each, _: _receiving_with(each, dish_m, weather))
        return Budget(tried, place).has_margin(target_db(own))

    return _smallest_m(own.down, will_do)


@function(
    Topic.AVAILABILITY, source=SOURCE, example=example(up_dish_m=1.2, down_dish_m=1.2, power_held="Output")
)
def smallest_antennas(
    carrier_number: CarrierNumber,
    figure_names: FigureNames,
    figures: Figures,
    ibo_db: IbosDb,
    p_pct: LadderPct,
    up_fade_db: UpFadesDb,
    down_fade_db: DownFadesDb,
    noise_rise_db: NoiseRisesDb | None = None,
    up_xpd_db: UpXpdsDb | None = None,
    down_xpd_db: DownXpdsDb | None = None,
    up_site_pct: SitePct | None = None,
    down_site_pct: Annotated[SitePct, "The same for the downlink."] | None = None,
) -> Antennas:
    """Smallest antenna at each end of a carrier of geo-link, with the other end as it is. 110 is "none".

    Each leaves the target margin, or 0 without one. The receiving antenna is for the carrier's ibo_db. The
    transmitting one also keeps every carrier of its HPA within that HPA's rating and the off-axis mask.
    """
    up, down = (
        (up_fade_db, up_xpd_db, None, up_site_pct),
        (down_fade_db, down_xpd_db, noise_rise_db, down_site_pct),
    )
    link = read_link(figure_names, figures, ibo_db, p_pct, up, down)
    transmitting_m = functools.cache(functools.partial(_transmitting_m, link))

    def both_m(place: int) -> tuple[float, float]:
        return transmitting_m(tuple(sharing_hpa(link, place))), _receiving_m(link, place)

    return Antennas(*for_each(link, carrier_number, both_m))
