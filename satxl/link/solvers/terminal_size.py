"""The smallest antenna for each direction of a terminal, with the interference that goes with its size."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Real, Topic, Within, function, muted, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
    BandwidthMhz,
    Db,
    DishM,
    Edition,
    Efficiency,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    MapR001Mmh,
    Polarisation,
    RatioDb,
    TimePct,
)
from satxl.link.antennas.main_beam import Metres, ant_gain, pointing_loss
from satxl.link.antennas.sidelobes import OffAxisDeg, off_axis_gain
from satxl.link.decibels import PowerDbw, combine_db, from_db, to_db
from satxl.link.fading import MIAMI_KU, SOURCE, Path
from satxl.link.interference import ExcessDb
from satxl.link.limits.off_axis import Mask, least_margin_db
from satxl.link.noise import SystemTemperatureK
from satxl.link.solvers.availability import OtherDb, RequiredDb
from satxl.link.solvers.dish_size import DishSearch, MispointingDeg, overall_db

_SOLVED = f"{SOURCE}, solved for the antenna"
_NOT_FOUND_DB = 1e3

QuotedDb = Annotated[RatioDb, "C/I as it is quoted, for an antenna of quoted_m."]
QuotedM = Annotated[
    DishM, "Antenna for which ci_db counts the adjacent satellites. Omit if it leaves them out."
]
NeighbourDeg = Annotated[OffAxisDeg, "Angle to the adjacent satellites: SAT_SEPARATION. Omit for none."]
NeighboursDb = Annotated[
    ExcessDb, "Their power density, all together, over the carrier's: 3 for two like it.", Within(-100, 100)
]
UnitCnDb = Annotated[RatioDb, "C/N in clear sky with an antenna of 0 dBi, perfectly pointed."]


@function(Topic.INTERFERENCE, source="Derived from ITU-R S.465-6", example=(0.45, 11.75, 17, 0.9, 3.3, 3))
def c_over_i_dish(
    dish_m: DishM,
    f_ghz: FrequencyGhz,
    ci_db: QuotedDb,
    quoted_m: QuotedM | None = None,
    neighbour_deg: NeighbourDeg | None = None,
    excess_db: NeighboursDb = 0.0,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    error_deg: MispointingDeg = 0.0,
) -> Db:
    """Downlink C/I with another dish: a smaller one hears more of the adjacent satellites.

    With quoted_m, they are taken as no stronger than ci_db allows there, and only their growth is added. A
    larger antenna then keeps ci_db, since the rest of the interference is not known to fall.
    """
    if neighbour_deg is None:
        return ci_db

    def heard(size_m: Real) -> Real:
        with muted():
            wanted_dbi = ant_gain(size_m, f_ghz, efficiency) - pointing_loss(size_m, f_ghz, error_deg)
            above_db = excess_db + off_axis_gain(size_m, f_ghz, neighbour_deg, efficiency) - wanted_dbi
        return from_db(np.minimum(above_db, _NOT_FOUND_DB))

    added = heard(dish_m)
    if quoted_m is not None:
        counted = heard(quoted_m)
        added = np.maximum(added - counted, 0.0) * from_db(np.minimum(-ci_db - to_db(counted), 0.0))
    return combine_db(ci_db, step("C/I of what is added", -to_db(np.maximum(added, 1e-100)), "dB"))


def _received_db(
    dish_m: Real, clear_db: Real, fade_db: Real, other_db: Real | None, *interference: Real
) -> Real:
    return overall_db(combine_db(clear_db - fade_db, c_over_i_dish(dish_m, *interference)), other_db)


@function(Topic.AVAILABILITY, source=_SOLVED, example=(*MIAMI_KU, 0.3, -23, 6.5, 120, 17, 25, 0.9, 3.3, 3))
def min_receive_dish(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    unit_cn_db: UnitCnDb,
    required_db: RequiredDb,
    tsys_k: SystemTemperatureK,
    ci_db: QuotedDb,
    other_db: Annotated[OtherDb, "C/(N+I) that no antenna changes: the uplink and the XPD. Omit for none."]
    | None = None,
    quoted_m: QuotedM | None = None,
    neighbour_deg: NeighbourDeg | None = None,
    excess_db: NeighboursDb = 0.0,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
    error_deg: MispointingDeg = 0.0,
) -> Metres:
    """MIN_DISH with interference that follows the antenna, as in C_OVER_I_DISH. 110 means "no antenna"."""
    path = Path(lat_deg, lon_deg, f_ghz, el_deg, 1.0, efficiency, pol, alt_km, r001_mmh, edition)
    interference = (f_ghz, ci_db, quoted_m, neighbour_deg, excess_db, efficiency, error_deg)
    search = DishSearch(path, p_pct, tsys_k, error_deg, unit_cn_db, required_db)
    return search.smallest_m(_received_db, other_db, *interference)


def _sent_db(
    dish_m: Real,
    clear_db: Real,
    fade_db: Real,
    other_db: Real,
    steady_db: Real | None,
    control: str,
    mask: str | None,
    power_dbw: Real,
    bw_mhz: Real,
    f_ghz: Real,
    efficiency: Real,
    error_deg: Real,
) -> Real:
    cn_db = clear_db + power_dbw - fade_db
    if mask:
        clear_sky_dbw = power_dbw - (fade_db if control == "Power control" else 0.0)
        eirp_dbw = clear_sky_dbw + ant_gain(dish_m, f_ghz, efficiency)
        spare_db = least_margin_db(eirp_dbw, bw_mhz, dish_m, f_ghz, mask, efficiency, "S.465", error_deg)
        cn_db = cn_db + np.fmin(spare_db, 0.0)
    return overall_db(combine_db(cn_db, other_db - (fade_db if control == "None" else 0.0)), steady_db)


@function(Topic.AVAILABILITY, source=_SOLVED, example=(25.8, -80.2, 14.25, 52, 0.5, 3, -32, 1, 5.5, 18))
def min_transmit_dish(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    power_dbw: Annotated[PowerDbw, "The most power that the antenna can be fed."],
    unit_cn_db: Annotated[UnitCnDb, "Uplink C/N in clear sky from an EIRP of 0 dBW."],
    bw_mhz: Annotated[BandwidthMhz, "Symbol rate, for the mask."],
    required_db: RequiredDb,
    other_db: Annotated[RatioDb, "C/(N+I) of the rest of the link in clear sky."],
    steady_db: Annotated[RatioDb, "C/I that no fade lowers: XPD and the HPA's. Omit for none."] | None = None,
    control: Annotated[
        str, Choice("What holds the rest of the link in the fade.", ("None", "Power control", "ALC"))
    ] = "None",
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
    error_deg: MispointingDeg = 0.0,
    mask: Annotated[Mask, "Off-axis EIRP mask that caps the power. Omit for none."] | None = None,
) -> Metres:
    """Smallest antenna whose uplink closes through a bent pipe with a given HPA. 110 stands for "no antenna".

    The fade lowers the uplink's C/N, and with it the rest of the link unless power control or the satellite's
    automatic level control (ALC) holds that.
    """
    path = Path(lat_deg, lon_deg, f_ghz, el_deg, 1.0, efficiency, pol, alt_km, r001_mmh, edition)
    station = (power_dbw, bw_mhz, f_ghz, efficiency, error_deg)
    search = DishSearch(path, p_pct, None, error_deg, unit_cn_db, required_db)
    dish_m = search.smallest_m(_sent_db, other_db, steady_db, control, None, *station)
    # The mask is slow to work out, and seldom decides.
    return (
        search.smallest_m(_sent_db, other_db, steady_db, control, mask, *station, from_m=dish_m)
        if mask
        else dish_m
    )
