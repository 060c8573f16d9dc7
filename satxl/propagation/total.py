"""Rain, gas, cloud and scintillation together: ITU-R P.618 §2.5."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from satxl.catalogue import Real, Topic, anywhere, caution, caution_outside, function, step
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
    TimePct,
)
from satxl.propagation import scintillation
from satxl.propagation.climate.site import LONDON, nwet
from satxl.propagation.climate.station_height import station_height_km
from satxl.propagation.cloud import CloudPath
from satxl.propagation.gas.attenuation import gas_path
from satxl.propagation.rain import p618
from satxl.propagation.rain.path import RainPath

# Below this percentage the rain model already counts what gas and cloud add.
HELD_BELOW_PCT = {"P.618-13": 1.0, "P.618-14": 5.0}

_SOURCE = "ITU-R P.618-13 and P.618-14, §2.5"
_MODEL = "the P.618 total"
_EXAMPLE = (*LONDON, 14.25, 31, 0.1, 1.2)


class Terms(NamedTuple):
    gas_db: Db
    cloud_db: Db
    rain_db: Db
    scint_db: Db
    total_db: Db


class TotalPath:
    """One path, or one for each element, with all that does not depend on the percentage worked out once.

    It takes the arguments of TOTAL_ATTEN less `p_pct`. A solver makes one and calls `terms` again and again.
    """

    def __init__(
        self,
        lat_deg: Real,
        lon_deg: Real,
        f_ghz: Real,
        el_deg: Real,
        dish_m: Real,
        efficiency: Real = DEFAULT_EFFICIENCY,
        pol: Real = CIRCULAR_TILT_DEG,
        alt_km: Real | None = None,
        r001_mmh: Real | None = None,
        edition: str = DEFAULT_EDITION,
    ) -> None:
        caution_outside("f_ghz", f_ghz, 4, 55, _MODEL)
        caution(el_deg < 5, "Below 5 deg the scintillation term is overstated: see LOW_ANGLE_FADE.")
        self._lat_deg, self._f_ghz, self._el_deg, self._edition = lat_deg, f_ghz, el_deg, edition
        self._antenna = (dish_m, efficiency)
        alt_km = station_height_km(lat_deg, lon_deg, alt_km)
        self._gas = gas_path(lat_deg, lon_deg, f_ghz, el_deg, alt_km, edition)
        self._cloud = CloudPath(lat_deg, lon_deg, f_ghz, el_deg, edition)
        self._a001_db = p618.a001_db(RainPath(lat_deg, lon_deg, f_ghz, el_deg, pol, alt_km, r001_mmh))
        self._wet_n = nwet(lat_deg, lon_deg)

    def terms(self, p_pct: Real) -> Terms:
        caution_outside("p_pct", p_pct, 0.001, 50, _MODEL)
        gas_db, cloud_db = self._gas_and_cloud_db(p_pct)
        rain_db = self._rain_db(p_pct)
        scint_db = scintillation.fade_db(self._wet_n, self._f_ghz, self._el_deg, p_pct, *self._antenna)
        total_db: Real = gas_db + np.sqrt((rain_db + cloud_db) ** 2 + scint_db**2)
        step("Total attenuation AT", total_db, "dB", f"{self._edition} §2.5")
        return Terms(gas_db, cloud_db, rain_db, scint_db, total_db)

    def _gas_and_cloud_db(self, p_pct: Real) -> tuple[Real, Real]:
        held_pct = HELD_BELOW_PCT[self._edition]
        return self._exceeded_db(np.maximum(p_pct, held_pct)) if anywhere(p_pct > held_pct) else self._held_db

    @cached_property
    def _held_db(self) -> tuple[Real, Real]:
        return self._exceeded_db(HELD_BELOW_PCT[self._edition])

    def _exceeded_db(self, p_pct: Real) -> tuple[Real, Real]:
        step("Percentage for gas and cloud", p_pct, "%", f"{self._edition} §2.5")
        return self._gas.exceeded_db(p_pct), self._cloud.exceeded_db(p_pct)

    def wet_db(self, p_pct: Real) -> Real:
        """The terms of rain and cloud together, without the work of the gas."""
        return self._rain_db(p_pct) + self._cloud.exceeded_db(
            np.maximum(p_pct, HELD_BELOW_PCT[self._edition])
        )

    def rain_alone_db(self, p_pct: Real) -> Real:
        """As RAIN_ATTEN gives it."""
        return p618.at_percentage_db(self._a001_db, self._lat_deg, self._el_deg, p_pct)

    def _rain_db(self, p_pct: Real) -> Real:
        rain_db = self.rain_alone_db(p_pct)
        if self._edition == "P.618-13":
            return rain_db
        counted_db: Real = np.where(p_pct > p618.MOST_PCT * (1 + 1e-9), 0.0, rain_db)[()]
        return step("Rain term, none above 5 %", counted_db, "dB", "P.618-14 §2.5")


@function(Topic.ATMOSPHERE, source=_SOURCE, example=_EXAMPLE)
def total_atten(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    dish_m: DishM,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Db:
    """Attenuation by rain, gas, cloud and scintillation together, exceeded for p_pct of an average year.

    It is gas + √((rain + cloud)² + scintillation²). In P.618-13, gas and cloud are held at their 1 % values
    below 1 %. In P.618-14 they are held at their 5 % values below 5 %, and there is no rain above 5 %.

    On tropical paths with tens of dB of rain, ITU's rain formula peaks before it reaches 0.001 %. The total
    follows it, as RAIN_ATTEN does, with a caution.
    """
    path = TotalPath(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
    return path.terms(p_pct).total_db


@function(Topic.ATMOSPHERE, source=_SOURCE, example=_EXAMPLE)
def total_atten_terms(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    dish_m: DishM,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Terms:
    """The terms of TOTAL_ATTEN side by side: gas, cloud, rain, scintillation and the total.

    Each is the value that enters the total, so gas and cloud are held below 1 % (5 % in P.618-14).
    """
    path = TotalPath(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
    return path.terms(p_pct)
