"""Rain attenuation at one frequency from that at another: ITU-R P.618 §2.2.1.3."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Real, Topic, caution, caution_outside, function, refuse, step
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
)
from satxl.numerics.normal import q, q_inverse
from satxl.propagation.climate.site import rain_probability
from satxl.propagation.rain.attenuation import P618_ALIASES
from satxl.propagation.rain.lognormal import fit_lognormal
from satxl.propagation.rain.path import RainPath
from satxl.propagation.statistics.variability import RiskPct

KnownFadeDb = Annotated[AttenuationDb, "Rain attenuation at f_ghz."]
KnownGhz = Annotated[FrequencyGhz, "Frequency at which the attenuation is known."]
WantedGhz = Annotated[FrequencyGhz, "Frequency at which it is wanted."]
ScalingLaw = Annotated[str, Choice("Scaling law.", ("P.618", "f-squared"), P618_ALIASES)]

_CONDITIONAL = "ITU-R P.618-14 §2.2.1.3.1"
_MODEL = "P.618's frequency scaling"


@function(
    Topic.STATISTICS,
    source="ITU-R P.618-14 §2.2.1.3.2; Pratt, Bostian and Allnutt eq. 8.25",
    example=(6, 12, 14.25),
)
def rain_scale(
    atten_db: KnownFadeDb, f_ghz: KnownGhz, to_f_ghz: WantedGhz, model: ScalingLaw = "P.618"
) -> Db:
    """Rain attenuation at another frequency, on the same path and for the same percentage of time.

    The model f-squared is a rule of thumb for small changes of frequency. Over large ones it overstates.
    """
    if model == "f-squared":
        caution_outside("f_ghz", f_ghz, 10, 50, "the f-squared law")
        caution_outside("to_f_ghz", to_f_ghz, 10, 50, "the f-squared law")
        return atten_db * step("Ratio of the squares", (to_f_ghz / f_ghz) ** 2, "", "Pratt eq. 8.25")
    caution_outside("f_ghz", f_ghz, 7, 55, _MODEL)
    caution_outside("to_f_ghz", to_f_ghz, 7, 55, _MODEL)
    phi = step("φ at f_ghz", f_ghz**2 / (1 + 1e-4 * f_ghz**2), "", "P.618-14 eq. 25")
    to_phi = step("φ at to_f_ghz", to_f_ghz**2 / (1 + 1e-4 * to_f_ghz**2), "", "P.618-14 eq. 25")
    ratio = to_phi / phi
    h = step("Exponent H", 1.12e-3 * np.sqrt(ratio) * (phi * atten_db) ** 0.55, "", "P.618-14 eq. 26")
    refuse(
        h > 1,
        "atten_db is {fade:g}, too deep a fade to scale: P.618 eq. 24 would make the higher frequency "
        "fade less. Use RAIN_ATTEN at to_f_ghz.",
        fade=atten_db,
    )
    caution(
        0.55 * h * np.log(ratio) > 1,
        "atten_db is {fade:g}, where P.618 eq. 24 has stopped rising with the fade: the result is too low.",
        fade=atten_db,
    )
    scaled_db: Real = atten_db * ratio ** (1 - h)
    return step("Scaled attenuation", scaled_db, "dB", "P.618-14 eq. 24")


@function(Topic.STATISTICS, source=_CONDITIONAL, example=(39, -77, 20, 10, 2.5, 30, 1))
def rain_scale_at_risk(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: KnownGhz,
    el_deg: ElevationDeg,
    atten_db: KnownFadeDb,
    to_f_ghz: WantedGhz,
    risk_pct: Annotated[RiskPct, "Chance that the fade at to_f_ghz is deeper than the result."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Db:
    """Rain fade at a higher frequency, at the moment of a measured one, that is exceeded with a given risk.

    It sizes uplink power control that follows a downlink beacon.
    """
    path = RainPath(lat_deg, lon_deg, f_ghz, el_deg, pol, alt_km, r001_mmh)
    mean, sigma = _conditional(path, atten_db, to_f_ghz)
    fade_db: Real = np.where(atten_db > 0, np.exp(sigma * q_inverse(risk_pct / 100) + mean), 0.0)
    return step("Fade at to_f_ghz", fade_db, "dB", "P.618-14 eq. 23")


@function(Topic.STATISTICS, source=_CONDITIONAL, example=(39, -77, 20, 10, 2.5, 30, 6))
def rain_scale_risk(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: KnownGhz,
    el_deg: ElevationDeg,
    atten_db: KnownFadeDb,
    to_f_ghz: WantedGhz,
    to_atten_db: Annotated[AttenuationDb, "Rain attenuation allowed for at to_f_ghz."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
) -> Percent:
    """Chance that the rain fade at a higher frequency exceeds to_atten_db, given the fade at a lower one."""
    path = RainPath(lat_deg, lon_deg, f_ghz, el_deg, pol, alt_km, r001_mmh)
    mean, sigma = _conditional(path, atten_db, to_f_ghz)
    risk_pct: Real = np.where(atten_db > 0, 100 * q((np.log(to_atten_db + 1e-300) - mean) / sigma), 0.0)
    return step("Risk", risk_pct, "%", "P.618-14 eq. 22")


def _conditional(path: RainPath, atten_db: Real, to_f_ghz: Real) -> tuple[Real, Real]:
    """Mean and deviation of ln A at `to_f_ghz`, given the fade on `path`."""
    xi = step("Frequency factor ξ", 0.19 * (to_f_ghz / path.f_ghz - 1) ** 0.57, "", "P.618-14 eq. 19")
    refuse(
        (to_f_ghz <= path.f_ghz) | (xi >= 1),
        "to_f_ghz is {to:g}, but must be above f_ghz {f:g} and at most 19 times it. Are the two swapped?",
        to=to_f_ghz,
        f=path.f_ghz,
    )
    caution_outside("f_ghz", path.f_ghz, 19, 55, "P.618's conditional frequency scaling")
    caution_outside("to_f_ghz", to_f_ghz, 19, 55, "P.618's conditional frequency scaling")
    rain_pct = rain_probability(path.lat_deg, path.lon_deg)
    known = fit_lognormal(path, rain_pct, 5, "P.618-14 eq. 16")
    wanted = fit_lognormal(path._replace(f_ghz=to_f_ghz), rain_pct, 5, "P.618-14 eq. 17")
    refuse(
        ~(known.fitted & wanted.fitted),
        "At lat_deg {lat:g}, lon_deg {lon:g} too little rain crosses the path to fit its fades. "
        "Use RAIN_SCALE.",
        lat=path.lat_deg,
        lon=path.lon_deg,
    )
    # The floor stands for no fade, and keeps the step finite.
    log_fade = np.log(np.maximum(atten_db, 1e-300))
    mean = wanted.mean + wanted.sigma / known.sigma * np.sqrt(1 - xi**2) * (log_fade - known.mean)
    return (
        step("Conditional mean μ2/1", mean, "", "P.618-14 eq. 20"),
        step("Conditional deviation σ2/1", wanted.sigma * xi, "", "P.618-14 eq. 21"),
    )
