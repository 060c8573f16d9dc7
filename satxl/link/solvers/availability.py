"""From a margin to the share of the year for which a link works."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Array, Choice, Number, Real, Result, Topic, Within, caution, function, muted, step
from satxl.catalogue.constants import SECONDS_PER_YEAR
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
    AvailabilityPct,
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
    Percent,
    Polarisation,
    RatioDb,
    TimePct,
)
from satxl.link.budget import TV_CHAPTER
from satxl.link.decibels import from_db, remove_db, to_db
from satxl.link.fading import (
    LEAST_PCT,
    MIAMI_KU,
    MOST_PCT,
    SOURCE,
    CiMarginDb,
    DownlinkTemperatureK,
    FadeInterference,
    Hop,
    LeastXpdDb,
    Path,
)
from satxl.link.noise import ClearSkyK, SystemTemperatureK, rain_noise
from satxl.propagation.sky_noise import MEDIUM_K, MediumK
from satxl.propagation.statistics.outage import TOTAL_KNOTS_PCT, percentage_exceeded
from satxl.propagation.total import HELD_BELOW_PCT

_NO_MARGIN_DB = -100.0
_DAYS_PER_YEAR = SECONDS_PER_YEAR / 86_400

MarginDb = Annotated[RatioDb, "How far the hop's C/N may fall below clear sky: HOP_MARGIN."]
RequiredDb = Annotated[RatioDb, "Overall C/(N+I) that the demodulator needs, with any reserve."]
OtherDb = Annotated[RatioDb, "C/(N+I) of the rest of the link, which does not fade. Omit for none."]
HopAvailabilityPct = Annotated[AvailabilityPct, "Availability of one hop.", Within(0, 100)]


@function(Topic.AVAILABILITY, source="Noise and interference powers add", example=(14, 8, 18))
def hop_margin(
    cn_db: Annotated[RatioDb, "Clear-sky C/N of the hop that fades."],
    required_db: RequiredDb,
    other_db: OtherDb | None = None,
) -> Db:
    """How far one hop's C/N may fall before the link fails, while the rest of the link stays as it is.

    It is more than the overall margin, since only part of the noise grows. Where the rest of the link fails
    by itself no C/N is enough: the result is then -100, with a caution.
    """
    if other_db is None:
        return cn_db - required_db
    hopeless = other_db <= required_db
    caution(
        hopeless,
        "other_db is {other:g}, no more than required_db {required:g}: the link fails without this hop.",
        other=other_db,
        required=required_db,
    )
    needed_db = remove_db(required_db, np.where(hopeless, np.inf, other_db))
    return np.where(hopeless, _NO_MARGIN_DB, cn_db - step("C/N that the hop needs", needed_db, "dB"))


@function(
    Topic.AVAILABILITY, source=f"{TV_CHAPTER}, eq. 3.52 and 3.58, solved for the fade", example=(6, 110)
)
def max_rain_fade(
    margin_db: MarginDb,
    tsys_k: SystemTemperatureK,
    medium_k: MediumK = MEDIUM_K,
    clear_sky_k: ClearSkyK = 0.0,
) -> Db:
    """The rain fade that, with its noise, uses up a downlink's margin: 0 if none. See RAIN_OUTAGE."""
    opaque = step("Noise of an opaque sky, over tsys_k", rain_noise(np.inf, medium_k, clear_sky_k) / tsys_k)
    return to_db(np.maximum((from_db(margin_db) + opaque) / (1 + opaque), 1.0))


def _outage_pct(hop: Hop, margin_db: Real) -> Real:
    """Gas and cloud are constant for rare fades, so those elements are solved apart, without their maps."""
    held_pct = HELD_BELOW_PCT[hop.path.edition]
    rare_knots = [knot for knot in TOTAL_KNOTS_PCT if knot <= held_pct]
    common_knots = [knot for knot in TOTAL_KNOTS_PCT if knot >= held_pct]
    rare = np.asarray(hop.degradation_db(held_pct) <= margin_db)
    if not rare.ndim:
        return percentage_exceeded(hop.degradation_db, margin_db, rare_knots if rare else common_knots)
    margins_db = np.broadcast_to(margin_db, rare.shape)
    p_pct: Array = np.empty(rare.shape)
    for chosen, knots_pct in ((rare, rare_knots), (~rare, common_knots)):
        if chosen.any():
            part = hop if chosen.all() else hop.part(chosen)
            p_pct[chosen] = percentage_exceeded(part.degradation_db, margins_db[chosen], knots_pct)
    return p_pct


@function(Topic.AVAILABILITY, source=f"{SOURCE}, solved for p", example=(*MIAMI_KU, 5, 1.2, 120))
def availability(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    margin_db: MarginDb,
    dish_m: DishM,
    tsys_k: DownlinkTemperatureK | None = None,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
    least_xpd_db: LeastXpdDb | None = None,
    ci_margin_db: CiMarginDb | None = None,
) -> Percent:
    """Percentage of an average year for which a margin over clear sky is enough: CN_DEGRADATION in reverse.

    The model runs from 50 to 99.999 %. Beyond it there is a caution, and the result is 99.999 for "at least
    that" or 0 for "less than half of the year". HOP_MARGIN allows for the rest of the link, and UPC_MAX_FADE
    for power control. In P.618-14 the fade steps down at 5 %, and any margin within that step gives 95.
    The fall of XPD in rain counts only with least_xpd_db.
    """
    path = Path(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
    hop = Hop(path, tsys_k, None, FadeInterference(least_xpd_db, ci_margin_db))
    with muted():
        ample = hop.degradation_db(LEAST_PCT) < margin_db - 1e-9
        scant = hop.degradation_db(MOST_PCT) > margin_db + 1e-9
        # Elements beyond either end need no search, and an endless margin spares them the maps.
        p_pct = _outage_pct(hop, np.where(ample | scant, 1e6, np.maximum(margin_db, 0.0))[()])
        p_pct = np.where(scant, MOST_PCT, np.clip(p_pct, LEAST_PCT, MOST_PCT))[()]
    hop.degradation_db(step("Outage", p_pct, "%"))  # for the answer's own working and cautions
    beyond = "margin_db is {margin:.6g}, beyond the model's range: the availability is "
    caution(ample, f"{beyond}better than the {100 - LEAST_PCT:g} % given.", margin=margin_db)
    caution(scant, f"{beyond}under {100 - MOST_PCT:g} %, and is given as 0.", margin=margin_db)
    return np.where(scant, 0.0, 100 - p_pct)


@function(Topic.AVAILABILITY, source="Probability of either outage", example=(99.9, 99.7))
def combine_availability(
    up_pct: HopAvailabilityPct,
    down_pct: HopAvailabilityPct,
    weather: Annotated[
        str,
        Choice("Independent for distant sites; Same where both hops share a sky.", ("Independent", "Same")),
    ] = "Independent",
) -> Percent:
    """Availability of a link that needs both its uplink and its downlink.

    Each hop's figure takes the other to be clear. Under the same sky both fade at once, so the lesser of the
    two is then only an upper bound for a bent pipe. LINK_AVAILABILITY counts that, and fades that add.
    """
    caution(
        ((up_pct > 0) & (up_pct < 50)) | ((down_pct > 0) & (down_pct < 50)),
        "up_pct is {up:g} and down_pct {down:g}: each is an availability, such as 99.9, not an outage.",
        up=up_pct,
        down=down_pct,
    )
    return np.minimum(up_pct, down_pct) if weather == "Same" else up_pct * down_pct / 100


@function(Topic.AVAILABILITY, source=f"{TV_CHAPTER}, example 3.11", example=(0.3,))
def outage_hours(
    p_pct: Annotated[TimePct, "Percentage of the period for which the link is out.", Within(0, 100)],
    period_days: Annotated[
        Real, Number("days", "Length of the period: 30.4375 for the average month.", Within(0, 1e5))
    ] = _DAYS_PER_YEAR,
) -> Annotated[Real, Result("h")]:
    """Hours of outage in an average year, or in any other period."""
    caution((p_pct > 50) & (p_pct < 100), "p_pct is {p:.12g}: is it an availability, not an outage?", p=p_pct)
    return 24 * period_days * p_pct / 100
