"""The long-term throughput of a carrier whose MODCOD follows the weather."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Array, Real, Topic, function, muted, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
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
)
from satxl.link.budget import SymbolRateMsps
from satxl.link.carriers.bandwidth import Mbps
from satxl.link.carriers.modcods import Pilots, ReserveDb, Standard, ladder
from satxl.link.fading import LEAST_PCT, MIAMI_KU, SOURCE, DownlinkTemperatureK, Hop, Path
from satxl.link.solvers.availability import hop_margin

# The levels of ITU's maps are among them, and both sides of 5 %, where the rain of P.618-14 stops.
_LEVELS_PCT = (
    *np.geomspace(LEAST_PCT, 1, 25)[:-1],
    *(1, 1.4, 2, 2.5, 3, 4, 5, 5.0001, 6, 7, 8.5, 10, 12, 14, 17, 20, 25, 30, 35, 40, 45, 50),
)


def _outage_pct(curve_db: Array, margin_db: Real) -> Real:
    """Read a falling curve of degradation backwards. `curve_db` has one row for each of `_LEVELS_PCT`."""
    curve_db, margins_db = np.broadcast_arrays(curve_db, np.asarray(margin_db))
    failing = np.sum(curve_db > margins_db, axis=0, keepdims=True)
    upper = np.clip(failing, 1, len(_LEVELS_PCT) - 1)
    before_db, after_db = (np.take_along_axis(curve_db, row, axis=0) for row in (upper - 1, upper))
    share = np.clip((before_db - margins_db[:1]) / np.maximum(before_db - after_db, 1e-12), 0, 1)
    log_levels = np.log(_LEVELS_PCT)
    p_pct = np.exp(log_levels[upper - 1] + share * np.diff(log_levels)[upper - 1])
    outage_pct: Real = np.where(failing == len(_LEVELS_PCT), 100.0, p_pct)[0]
    return outage_pct


@function(Topic.MITIGATION, source=f"{SOURCE}; DVB-S2", example=(*MIAMI_KU, 12, 30, 1.2, 120))
def acm_throughput(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    esn0_db: Annotated[RatioDb, "Clear-sky Es/N0 of the hop that fades."],
    symbol_rate_msps: SymbolRateMsps,
    dish_m: DishM,
    tsys_k: DownlinkTemperatureK | None = None,
    other_db: Annotated[RatioDb, "Es/(N0+I0) of the rest of the link. Omit for none."] | None = None,
    standard: Standard = "DVB-S2",
    reserve_db: ReserveDb = 0.0,
    pilots: Pilots = "Off",
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Mbps:
    """Mean information rate over an average year, with adaptive coding and modulation.

    The modem is taken to use BEST_MODCOD at every moment as CN_DEGRADATION varies, and nothing in an outage.
    The model stops at the median, so a MODCOD that works for less than half of the year is not counted.
    """
    path = Path(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
    hop = Hop(path, tsys_k)
    mean_bits: Real = 0.0
    with muted():
        shape = np.shape(hop_margin(esn0_db, reserve_db, other_db))
        curve_db = np.array([hop.degradation_db(float(p_pct)) + np.zeros(shape) for p_pct in _LEVELS_PCT])
        bits_below = 0.0
        for rung in ladder(standard):
            margin_db = hop_margin(esn0_db, rung.esn0_db + reserve_db, other_db)
            bits = rung.efficiency(pilots)
            mean_bits = mean_bits + (bits - bits_below) * (1 - _outage_pct(curve_db, margin_db) / 100)
            bits_below = bits
    return symbol_rate_msps * step("Mean efficiency", mean_bits, "bit/symbol")
