"""Frequency diversity: a lower band to fall back on."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Real, Topic, function, refuse
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    AttenuationDb,
    Db,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    MapR001Mmh,
    Percent,
    Polarisation,
    TimePct,
)
from satxl.propagation.diversity.quantities import PRATT
from satxl.propagation.rain.attenuation import rain_atten
from satxl.propagation.statistics.outage import rain_outage

BearableDb = Annotated[AttenuationDb, "Rain fade that the link can bear."]
BackupGhz = Annotated[FrequencyGhz, "Frequency of the band that the link falls back on."]


@function(
    Topic.MITIGATION, source=f"{PRATT}, §8.7; ITU-R P.618-14", example=(25.8, -80.2, 30, 52, 0.01, 14.25)
)
def frequency_diversity_gain(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    backup_ghz: BackupGhz,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Db:
    """How much less the rain fade is on a lower band, for the same percentage of time.

    It leaves out the difference between the two bands' budgets in clear sky.
    """
    refuse(
        backup_ghz > f_ghz,
        "backup_ghz is {backup:g}, but must be at most f_ghz {f:g}. Are the two swapped?",
        backup=backup_ghz,
        f=f_ghz,
    )
    main_db, backup_db = (
        rain_atten(lat_deg, lon_deg, each_ghz, el_deg, p_pct, pol, alt_km, r001_mmh)
        for each_ghz in (f_ghz, backup_ghz)
    )
    return main_db - backup_db


@function(
    Topic.MITIGATION, source=f"{PRATT}, §8.7; ITU-R P.618-14", example=(25.8, -80.2, 30, 52, 10, 14.25, 6)
)
def frequency_diversity_outage(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    atten_db: BearableDb,
    backup_ghz: BackupGhz,
    backup_db: Annotated[AttenuationDb, "Rain fade that the link can bear on that band."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Percent:
    """Percentage of an average year for which rain puts out both a link and its backup on another band.

    Both cross the same rain, so it is the smaller of their two values of RAIN_OUTAGE.
    """
    main_pct, backup_pct = (
        rain_outage(lat_deg, lon_deg, each_ghz, el_deg, fade_db, pol, alt_km, r001_mmh)
        for each_ghz, fade_db in ((f_ghz, atten_db), (backup_ghz, backup_db))
    )
    both_pct: Real = np.minimum(main_pct, backup_pct)
    return both_pct
