"""The margin of a downlink with a given antenna, and the smallest antenna that has one."""

from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from satxl.catalogue import Real, Topic, Within, caution, function, muted, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
    BandwidthMhz,
    Db,
    DishM,
    Edition,
    Efficiency,
    EirpDbw,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    LossDb,
    MapAltitudeKm,
    MapR001Mmh,
    Polarisation,
    TimePct,
)
from satxl.link.antennas.main_beam import Metres, PointingErrorDeg, ant_gain, pointing_loss
from satxl.link.budget import c_over_n, wavelength_m
from satxl.link.decibels import LN_PER_DB, combine_db
from satxl.link.fading import MIAMI_KU, SOURCE, Hop, Path
from satxl.link.noise import SystemTemperatureK, g_over_t
from satxl.link.solvers.availability import OtherDb, RequiredDb
from satxl.numerics.roots import find_root
from satxl.propagation import scintillation
from satxl.propagation.climate.site import nwet

LARGEST_M = 110.0
_LEAST_M, _LEAST_WAVELENGTHS = 0.01, 2.0
_DOWNLINK = (50, 206, 27.5, 6.5, 120, 20)

ClearLossDb = Annotated[LossDb, "Every loss in clear sky: FSPL, GAS_ATTEN at 50 %, and any fixed allowance."]
MispointingDeg = Annotated[
    PointingErrorDeg, "Pointing error, whose loss grows with the antenna.", Within(0, 10)
]


def _clear_cn_db(dish_m: Real, f_ghz: Real, efficiency: Real, error_deg: Real, unit_cn_db: Real) -> Real:
    """`unit_cn_db` is the C/N with an antenna of 0 dBi."""
    gain_dbi = step("Gain", ant_gain(dish_m, f_ghz, efficiency), "dBi")
    return unit_cn_db + gain_dbi - step("Pointing loss", pointing_loss(dish_m, f_ghz, error_deg), "dB")


def overall_db(cn_db: Real, other_db: Real | None) -> Real:
    return cn_db if other_db is None else combine_db(cn_db, other_db)


@function(Topic.AVAILABILITY, source=SOURCE, example=(*MIAMI_KU, 0.3, 0.9, *_DOWNLINK))
def dish_margin(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    dish_m: DishM,
    eirp_dbw: EirpDbw,
    loss_db: ClearLossDb,
    bw_mhz: BandwidthMhz,
    required_db: RequiredDb,
    tsys_k: SystemTemperatureK,
    other_db: OtherDb | None = None,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
    error_deg: MispointingDeg = 0.0,
) -> Db:
    """Overall margin with a given receiving antenna, in the downlink fade exceeded for p_pct of the year.

    The downlink's clear-sky C/N, less CN_DEGRADATION, is combined with other_db and set against required_db.
    """
    path = Path(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
    degradation_db = Hop(path, tsys_k).degradation_db(p_pct)
    with muted():
        unit_cn_db = c_over_n(eirp_dbw, g_over_t(0.0, tsys_k), loss_db, bw_mhz)
    clear_db = step("C/N in clear sky", _clear_cn_db(dish_m, f_ghz, efficiency, error_deg, unit_cn_db), "dB")
    faded_db = step("C/N in the fade", clear_db - degradation_db, "dB")
    return step("Overall C/(N+I)", overall_db(faded_db, other_db), "dB") - required_db


def useful_sizes_m(f_ghz: Real, error_deg: Real) -> tuple[Any, Any]:
    """From two wavelengths to the antenna of most gain: mispointed, that is where the loss is 4.34 dB."""
    least_m = np.clip(_LEAST_WAVELENGTHS * wavelength_m(f_ghz), _LEAST_M, LARGEST_M)
    best_m = np.sqrt(np.divide(1 / LN_PER_DB, pointing_loss(1.0, f_ghz, error_deg)))
    return least_m, np.clip(best_m, least_m, LARGEST_M)


class DishSearch:
    """A hop in its fade, with all that does not depend on the antenna worked out once."""

    def __init__(
        self,
        path: Path,
        p_pct: Real,
        tsys_k: Real | None,
        error_deg: Real,
        unit_cn_db: Real,
        required_db: Real,
    ) -> None:
        hop, f_ghz = Hop(path, tsys_k), path.f_ghz
        step("Trial antenna, for the scintillation shown below", path.dish_m, "m")
        terms = hop.total.terms(p_pct)
        with muted():
            self._least_m, self._most_m = useful_sizes_m(f_ghz, error_deg)
            wet_n = nwet(path.lat_deg, path.lon_deg)
        water_db = step("Rain and cloud", terms.rain_db + terms.cloud_db, "dB")
        steady_db = step("Gas beyond clear sky", terms.gas_db - hop.clear_db, "dB") + hop.noise_rise_db(terms)
        antenna = (f_ghz, path.efficiency, error_deg, unit_cn_db)
        self._hop = (*antenna, wet_n, path.el_deg, p_pct, water_db, steady_db, required_db)

    def smallest_m(self, overall: Callable[..., Real], *rest: Any, from_m: Real | None = None) -> Real:
        """Where `overall(dish_m, clear-sky C/N, fade, *rest)` reaches the C/(N+I) that is required."""

        def margin_db(log_dish: Real, *given: Any) -> Any:
            f_ghz, efficiency, error_deg, unit_cn_db, wet_n, el_deg, p_pct, *others = given
            water_db, steady_db, required_db, *own = others
            dish_m = np.exp(log_dish)
            scint_db = scintillation.fade_db(wet_n, f_ghz, el_deg, p_pct, dish_m, efficiency)
            clear_db = _clear_cn_db(dish_m, f_ghz, efficiency, error_deg, unit_cn_db)
            return overall(dish_m, clear_db, steady_db + np.hypot(water_db, scint_db), *own) - required_db

        least_m = self._least_m if from_m is None else from_m
        span = np.log(np.minimum(least_m, self._most_m)), np.log(self._most_m)
        root = find_root(margin_db, *span, *self._hop, *rest)
        with muted():
            ample = margin_db(span[0], *self._hop, *rest) > -1e-7
        hopeless = ~root.bracketed & ~ample
        caution(
            ample & (least_m == self._least_m),
            "Even the smallest antenna tried, of {least:.2g} m, has a margin.",
            least=least_m,
        )
        caution(
            hopeless, f"No antenna closes this link: the {LARGEST_M:g} m given is only the end of the search."
        )
        dish_m = np.where(
            hopeless, LARGEST_M, np.where(ample, least_m, np.minimum(np.exp(root.x), LARGEST_M))
        )
        return step("Antenna with no margin to spare", dish_m, "m")


@function(
    Topic.AVAILABILITY, source=f"{SOURCE}, solved for the antenna", example=(*MIAMI_KU, 0.3, *_DOWNLINK)
)
def min_dish(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    eirp_dbw: EirpDbw,
    loss_db: ClearLossDb,
    bw_mhz: BandwidthMhz,
    required_db: RequiredDb,
    tsys_k: SystemTemperatureK,
    other_db: OtherDb | None = None,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
    error_deg: MispointingDeg = 0.0,
) -> Metres:
    """Smallest receiving antenna that is out for no more than p_pct of the year. 110 stands for "no antenna".

    It is the antenna at which DISH_MARGIN is zero. The search runs from two wavelengths to 110 m, with a
    caution at either end. other_db is held fixed, though a smaller antenna hears more of the adjacent
    satellites: MIN_RECEIVE_DISH counts that.
    """
    path = Path(lat_deg, lon_deg, f_ghz, el_deg, 1.0, efficiency, pol, alt_km, r001_mmh, edition)
    with muted():
        unit_cn_db = c_over_n(eirp_dbw, g_over_t(0.0, tsys_k), loss_db, bw_mhz)
    search = DishSearch(path, p_pct, tsys_k, error_deg, unit_cn_db, required_db)
    return search.smallest_m(
        lambda _, clear_db, fade_db, rest_db: overall_db(clear_db - fade_db, rest_db), other_db
    )
