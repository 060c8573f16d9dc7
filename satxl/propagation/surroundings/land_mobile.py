"""A terminal on the road, by ITU-R P.681: trees, multipath and buildings. Percentages are of distance."""

from functools import partial
from typing import Annotated, Any

import numpy as np

from satxl.catalogue import (
    Choice,
    Number,
    Real,
    Topic,
    Within,
    anywhere,
    caution,
    caution_outside,
    function,
    step,
)
from satxl.catalogue.constants import SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import AttenuationDb, Db, ElevationDeg, FrequencyGhz, Percent, TimePct
from satxl.numerics.interpolation import by_log_percentage
from satxl.numerics.normal import q
from satxl.propagation.statistics.outage import percentage_exceeded

_ROADSIDE = "P.681's roadside model"
_MULTIPATH = "P.681's multipath model"
_AT_80_DEG_PCT = (1.0, 5.0, 10.0, 15.0, 20.0, 30.0)
_AT_80_DEG_DB = {1.6: (4.1, 2.0, 1.5, 1.4, 1.3, 1.2), 2.6: (9.0, 5.2, 3.8, 3.2, 2.8, 2.5)}  # by GHz
_SAME_BAND = 0.07  # so that 1.6 and 2.6 GHz stand for the mobile bands round them
# Coefficients at 0.87 and at 1.5 GHz.
_TREES = ((125.6, 1.116), (127.7, 0.8573))
_MOUNTAINS_AT_30_DEG = ((34.52, 1.855), (33.19, 1.710))
_MOUNTAINS_AT_45_DEG = ((31.64, 2.464), (39.95, 2.321))
_MULTIPATH_MOST_PCT = {"Trees": 50.0, "Mountains": 10.0}
_NON_FADES = {"Moderate": (20.54, 0.58), "Extreme": (11.71, 0.8371)}

RoutePct = Annotated[TimePct, "Percentage of the distance travelled on which the fade is exceeded."]
BearableDb = Annotated[AttenuationDb, "Fade that the link can bear."]
StretchM = Annotated[Real, Number("m", "Length of road: the time multiplied by the speed.", Within(0, 1e6))]
Terrain = Annotated[
    str, Choice("What lines the road.", tuple(_MULTIPATH_MOST_PCT), {"Mountain": "Mountains"})
]
_Metres = Annotated[Real, Number("m", "", Within(0, 1000))]


def _p681(section: str) -> str:
    return f"ITU-R P.681 §{section}, as public implementations give it"


@function(Topic.MOBILE, source=_p681("4.1.1"), example=(1.55, 35, 10))
def roadside_fade(
    f_ghz: FrequencyGhz, el_deg: ElevationDeg, p_pct: Annotated[RoutePct, Within(1e-6, 80)]
) -> Db:
    """Fade from roadside trees that is exceeded on p_pct of a road with 55 to 75 % of its sky in shadow.

    This is the extended empirical roadside shadowing model, for 0.8 to 20 GHz, 7° to 60° and 1 to 80 %.
    Above 60° it has data only for 1.6 and 2.6 GHz, which are used within 7 % of those; at any other
    frequency the fade at 60° is given, with a caution.
    """
    caution_outside("f_ghz", f_ghz, 0.8, 20, _ROADSIDE)
    caution_outside("el_deg", el_deg, 7, 90, _ROADSIDE)
    caution_outside("p_pct", p_pct, 1, 80, _ROADSIDE)
    angle_deg = np.clip(el_deg, 20, 60)
    m = step("Coefficient M", 3.44 + 0.0975 * angle_deg - 0.002 * angle_deg**2, "", "P.681 §4.1.1")
    n = step("Coefficient N", 34.76 - 0.443 * angle_deg, "", "P.681 §4.1.1")
    l_band_db = (n - m * np.log(np.minimum(p_pct, 20))) * _tapered(p_pct, 20)
    step("Fade at 1.5 GHz", l_band_db, "dB", "P.681 §4.1.1")
    scale = step("Frequency factor", np.exp(1.5 * (1.5**-0.5 - f_ghz**-0.5)), "", "P.681 §4.1.1")
    fade_db: Real = l_band_db * scale
    return _towards_zenith_db(fade_db, f_ghz, el_deg, p_pct) if anywhere(el_deg > 60) else fade_db


def _tapered(p_pct: Real, from_pct: float) -> Real:
    """1 up to `from_pct`, then falling to nothing at 80 %."""
    share: Real = np.clip(np.log(80 / p_pct) / np.log(80 / from_pct), 0, 1)
    return share


def _towards_zenith_db(at_60_db: Real, f_ghz: Real, el_deg: Real, p_pct: Real) -> Real:
    fade_db = at_60_db
    measured: Any = np.False_
    for table_ghz, column_db in _AT_80_DEG_DB.items():
        in_band = np.abs(f_ghz / table_ghz - 1) <= _SAME_BAND
        at_80_db = by_log_percentage(p_pct, _AT_80_DEG_PCT, column_db) * _tapered(p_pct, 30)
        of_60, of_80 = np.interp(el_deg, (60, 80), (1, 0)), np.interp(el_deg, (60, 80, 90), (0, 1, 0))
        fade_db, measured = (
            np.where(in_band, of_60 * at_60_db + of_80 * at_80_db, fade_db),
            measured | in_band,
        )
    caution(
        (el_deg > 60) & ~measured,
        f"el_deg is {{el:.6g}}: at this frequency {_ROADSIDE} ends at 60 deg, whose fade is given.",
        el=el_deg,
    )
    caution(
        (el_deg > 60) & measured & (p_pct > 30),
        "p_pct is {p:.6g}: above 60 deg P.681's data end at 30 %, and are tapered to nothing at 80 %.",
        p=p_pct,
    )
    return step("Fade above 60°", fade_db, "dB", "P.681 §4.1.1")


@function(Topic.MOBILE, source=_p681("4.1.1"), example=(1.55, 35, 8))
def roadside_outage(f_ghz: FrequencyGhz, el_deg: ElevationDeg, atten_db: BearableDb) -> Percent:
    """Percentage of a tree-lined road on which the fade exceeds atten_db: ROADSIDE_FADE in reverse.

    The answer stays within 1 to 80 %, with a caution where the true one is smaller. For a satellite that
    moves, give a range of elevations and weight the answers by the time at each, with SUMPRODUCT.
    """
    return percentage_exceeded(partial(roadside_fade, f_ghz, el_deg), atten_db, (1.0, 20.0, 80.0))


@function(Topic.MOBILE, source=_p681("4.1.2"), example=(1,))
def mobile_fade_duration(distance_m: StretchM) -> Percent:
    """Percentage of the fades under roadside trees, deeper than 5 dB, that last for more than distance_m.

    It was measured at 51° on roads with 55 to 90 % of their sky in shadow.
    """
    caution(
        distance_m < 0.02, "distance_m is {d:.6g}, below the 0.02 m of P.681's fade durations.", d=distance_m
    )
    longer_pct: Real = 100 * q(np.log(distance_m / 0.22 + 1e-300) / 1.215)
    return longer_pct


@function(Topic.MOBILE, source=_p681("4.1.3"), example=(10,))
def mobile_nonfade_duration(
    distance_m: StretchM,
    shadowing: Annotated[
        str, Choice("Sky in shadow: Moderate for 55 to 75 %, Extreme for 75 to 90 %.", tuple(_NON_FADES))
    ] = "Moderate",
) -> Percent:
    """Percentage of the clear spells between fades of 5 dB, under roadside trees, longer than distance_m."""
    beta, gamma = _NON_FADES[shadowing]
    longer_pct: Real = np.minimum(np.divide(beta, distance_m**gamma), 100.0)
    return longer_pct


@function(Topic.MOBILE, source=_p681("5"), example=(1.55, 35, 5, "Mountains"))
def multipath_fade(
    f_ghz: FrequencyGhz, el_deg: ElevationDeg, p_pct: RoutePct, terrain: Terrain = "Trees"
) -> Db:
    """Multipath fade, with the satellite in clear view, that is exceeded on p_pct of the road.

    It was measured at 0.87 and 1.5 GHz: among trees at 30° to 60° for 1 to 50 %, and in mountains at 30°
    and 45° for 1 to 10 %. The fade is interpolated between those and held beyond. A caution comes outside
    0.8 to 1.7 GHz, the bands of the measurements.
    """
    caution_outside("f_ghz", f_ghz, 0.8, 1.7, _MULTIPATH)
    caution_outside("el_deg", el_deg, 30, 60 if terrain == "Trees" else 45, _MULTIPATH)
    caution_outside("p_pct", p_pct, 1, _MULTIPATH_MOST_PCT[terrain], _MULTIPATH)
    if terrain == "Trees":
        uhf_db, l_band_db = (np.log(c1 / p_pct) / c2 for c1, c2 in _TREES)
    else:
        of_45 = np.interp(el_deg, (30, 45), (0, 1))
        uhf_db, l_band_db = (
            (1 - of_45) * (a30 / p_pct) ** (1 / b30) + of_45 * (a45 / p_pct) ** (1 / b45)
            for (a30, b30), (a45, b45) in zip(_MOUNTAINS_AT_30_DEG, _MOUNTAINS_AT_45_DEG, strict=True)
        )
    step("Fade at 0.87 GHz", uhf_db, "dB", "P.681 §5")
    step("Fade at 1.5 GHz", l_band_db, "dB", "P.681 §5")
    fade_db: Real = uhf_db + (l_band_db - uhf_db) * np.interp(f_ghz, (0.87, 1.5), (0, 1))
    return fade_db


@function(Topic.MOBILE, source=_p681("5"), example=(1.55, 35, 3))
def multipath_outage(
    f_ghz: FrequencyGhz, el_deg: ElevationDeg, atten_db: BearableDb, terrain: Terrain = "Trees"
) -> Percent:
    """Percentage of the road on which multipath exceeds atten_db: MULTIPATH_FADE in reverse.

    The answer stays within the model's range of percentages, with a caution where the true one lies beyond.
    """
    fade_db = partial(multipath_fade, f_ghz, el_deg, terrain=terrain)
    return percentage_exceeded(fade_db, atten_db, (1.0, _MULTIPATH_MOST_PCT[terrain]))


@function(Topic.MOBILE, source=_p681("4.2"), example=(1.6, 45, 90, 15, 17.5))
def building_blockage(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    street_deg: Annotated[
        Real, Number("deg", "Angle from the street to the path's azimuth.", Within(-360, 360))
    ],
    building_m: Annotated[_Metres, "Most common height of the buildings.", Within(0.1, 1000)],
    distance_m: Annotated[_Metres, "Distance from the terminal to their fronts.", Within(0.1, 1000)],
    terminal_m: Annotated[_Metres, "Height of the terminal above the street."] = 1.5,
    clearance: Annotated[
        Real, Number("", "Share of the first Fresnel zone that must be clear.", Within(0, 2))
    ] = 0.7,
) -> Percent:
    """Percentage of a city street on which buildings block the path. Their heights follow a Rayleigh law."""
    caution_outside("f_ghz", f_ghz, 0.8, 20, "P.681's building blockage")
    el = np.radians(el_deg)
    across = np.maximum(np.abs(np.sin(np.radians(street_deg))), 1e-9)  # along the street they never meet
    ray_m = step(
        "Height of the ray at the fronts h1", terminal_m + distance_m * np.tan(el) / across, "m", "P.681 §4.2"
    )
    slant_m = step("Distance along the ray dr", distance_m / (across * np.cos(el)), "m", "P.681 §4.2")
    fresnel_m = clearance * np.sqrt(SPEED_OF_LIGHT_M_S / (f_ghz * 1e9) * slant_m)
    spare_m = np.maximum(ray_m - step("Clearance needed h2", fresnel_m, "m", "P.681 §4.2"), 0.0)
    blocked_pct: Real = 100 * np.exp(-(spare_m**2) / (2 * building_m**2))
    return blocked_pct
