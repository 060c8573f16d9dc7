"""What the weather takes from the C/N of a hop: the one convention that every solver shares.

Clear sky is the gas loss exceeded for half of the year, with its noise. A fade is the P.618 total less that.
Gas, cloud and rain radiate at 275 K; scintillation absorbs nothing and adds no noise.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Real, Topic, Within, function, muted, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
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
from satxl.link.decibels import from_db, to_db
from satxl.link.noise import SystemTemperatureK, gt_degradation
from satxl.propagation.depolarisation.xpd import xpd
from satxl.propagation.gas.attenuation import gas_atten
from satxl.propagation.sky_noise import MEDIUM_K, sky_temp
from satxl.propagation.total import Terms, TotalPath

SOURCE = "ITU-R P.618-13 and P.618-14, §2.5 and §3"
CLEAR_SKY_PCT = 50.0
LEAST_PCT, MOST_PCT = 0.001, 50.0  # the range of the P.618 total
MIAMI_KU = (25.8, -80.2, 12, 52)

DownlinkTemperatureK = Annotated[
    SystemTemperatureK, "Clear-sky SYSTEM_TEMP of a downlink. Omit for an uplink, which has no rain noise."
]
LeastXpdDb = Annotated[
    RatioDb,
    "To count rain XPD: the C/N that the hop needs, which an XPD as low would use up. Omit for no "
    "cross-polar carrier.",
    Within(-200, 200),
]
CiMarginDb = Annotated[
    RatioDb,
    "For an uplink, whose interferers do not fade: its C/I less the C/N that it needs. Omit for none.",
    Within(-200, 200),
]


def interference_cost_db(share: Real) -> Real:
    """The extra C/N needed when interference takes a share of the noise allowed. At most 100 dB."""
    return -to_db(np.maximum(1 - share, 1e-10))


class FadeInterference(NamedTuple):
    """The interference that grows in a fade."""

    least_xpd_db: Real | None = None
    ci_margin_db: Real | None = None

    @property
    def counts(self) -> bool:
        return any(each is not None for each in self)

    def cost_db(
        self, fade_db: Real, rain_db: Real, f_ghz: Real, el_deg: Real, p_pct: Real, pol: Real
    ) -> Real:
        share: Real = 0.0
        if self.least_xpd_db is not None:
            with muted():  # FADE_CAUTION says when its range matters
                xpd_db = xpd(rain_db, f_ghz, el_deg, p_pct, pol)
            share = from_db(self.least_xpd_db - step("XPD", xpd_db, "dB"))
        if self.ci_margin_db is not None:
            share = share + from_db(-self.ci_margin_db) * (from_db(np.minimum(fade_db, 1000.0)) - 1)
        return (
            step("Cost of the interference in the fade", interference_cost_db(share), "dB")
            if self.counts
            else 0.0
        )


class Path(NamedTuple):
    """The arguments of TOTAL_ATTEN, less the percentage."""

    lat_deg: Real
    lon_deg: Real
    f_ghz: Real
    el_deg: Real
    dish_m: Real
    efficiency: Real
    pol: Real
    alt_km: Real | None
    r001_mmh: Real | None
    edition: str


class Hop:
    """A path and its receiver, with all that does not depend on the percentage worked out once."""

    def __init__(
        self,
        path: Path,
        tsys_k: Real | None,
        clear_db: Real | None = None,
        interference: FadeInterference | None = None,
    ) -> None:
        self.path, self.tsys_k, self.total = path, tsys_k, TotalPath(*path)
        self.interference = interference or FadeInterference()
        if clear_db is None:
            with muted():
                clear_db = gas_atten(*path[:4], CLEAR_SKY_PCT, path.alt_km, path.edition)
        self.clear_db = step("Clear sky: gas at 50 %", clear_db, "dB")

    def part(self, chosen: Any) -> "Hop":
        """The same for some of the elements."""
        *path, tsys_k, clear_db, least_xpd_db, ci_margin_db = (
            each[chosen] if np.ndim(each) else each
            for each in list[Any]((*self.path, self.tsys_k, self.clear_db, *self.interference))
        )
        return Hop(Path(*path), tsys_k, clear_db, FadeInterference(least_xpd_db, ci_margin_db))

    def degradation_db(self, p_pct: Real) -> Real:
        terms, path = self.total.terms(p_pct), self.path
        fade_db = self.fade_db(terms.total_db)
        cost_db = self.interference.cost_db(fade_db, terms.rain_db, path.f_ghz, path.el_deg, p_pct, path.pol)
        return fade_db + self.noise_rise_db(terms) + cost_db

    def fade_db(self, total_db: Real) -> Real:
        return step("Fade beyond clear sky", np.maximum(total_db - self.clear_db, 0.0), "dB")

    def noise_rise_db(self, terms: Terms) -> Real:
        if self.tsys_k is None:
            return 0.0
        absorbing_db = np.maximum(terms.gas_db + terms.cloud_db + terms.rain_db - self.clear_db, 0.0)
        step("Absorbing part of the fade", absorbing_db, "dB")
        clear_sky_k = sky_temp(self.clear_db)
        rise_db = gt_degradation(absorbing_db, self.tsys_k, MEDIUM_K, np.minimum(clear_sky_k, MEDIUM_K))
        return step("Fall of G/T", rise_db, "dB")


@function(Topic.AVAILABILITY, source=SOURCE, example=(*MIAMI_KU, 0.3, 1.2, 120))
def cn_degradation(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    dish_m: DishM,
    tsys_k: DownlinkTemperatureK | None = None,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Db:
    """Fall of a hop's C/N below clear sky that is exceeded for p_pct of the year: the fade and its noise.

    It is the margin that an availability needs. Clear sky already has the loss of GAS_ATTEN at 50 %, so the
    fade is TOTAL_ATTEN less that. With tsys_k, the noise of the added gas, cloud and rain counts, at 275 K.
    """
    path = Path(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
    return Hop(path, tsys_k).degradation_db(p_pct)
