"""What stands round a terminal: trees, the walls of a building, the sea."""

from typing import Annotated, Any

import numpy as np

from satxl.catalogue import Choice, Number, Real, Topic, Within, caution, caution_outside, function, step
from satxl.catalogue.constants import SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import Db, ElevationDeg, FrequencyGhz, GainDbi, RatioDb, TimePct
from satxl.numerics.normal import q_inverse

_HANDBOOK = (
    "Goldhirsh and Vogel, Handbook of Propagation Effects for Vehicular and Personal Mobile Satellite Systems"
)
_WOOD_GHZ = (0.1059, 0.466475, 0.949, 1.8522, 2.1175)
_WOOD_DB_PER_M = (0.04, 0.12, 0.17, 0.30, 0.34)
_WOOD_MOST_DB = (9.4, 18.0, 26.5, 29.0, 34.1)
_BUILDINGS = {  # r, s, t, u, v, w, x, y, z
    "Traditional": (12.64, 3.72, 0.96, 9.6, 2.0, 9.1, -3.0, 4.5, -2.0),
    "Thermally efficient": (28.19, -3.00, 8.48, 13.5, 3.8, 27.8, -2.9, 9.4, -2.1),
}
_SEA_PERMITTIVITY, _SEA_S_PER_M = 80.0, 4.0
_NEARLY_GAUSSIAN = 1e-4  # scattered power below which the Rice law is its normal limit

DepthM = Annotated[Real, Number("m", "Length of the path among the trees.", Within(0, 10_000))]


@function(Topic.MOBILE, source=f"{_HANDBOOK}, as the GEMV² simulator's paper gives it", example=(1.6, 8))
def foliage_loss(f_ghz: FrequencyGhz, depth_m: Annotated[DepthM, Within(0, 100)]) -> Db:
    """Loss through the crown of a tree in leaf. Its range of frequency is not known.

    It grows without limit with the depth: for more than a few trees, use WOODLAND_LOSS.
    """
    loss_db: Real = step("Loss for each metre", 0.79 * f_ghz**0.61, "dB/m") * depth_m
    most_db = _in_wood(_WOOD_MOST_DB, f_ghz)
    caution(
        loss_db > most_db,
        "depth_m is {depth:.6g}, which gives more than the {most:.3g} dB at which P.833's loss in a whole "
        "wood levels off. See WOODLAND_LOSS.",
        depth=depth_m,
        most=most_db,
    )
    return loss_db


def _in_wood(row: tuple[float, ...], f_ghz: Real) -> Real:
    value: Real = np.exp(np.interp(np.log(f_ghz), np.log(_WOOD_GHZ), np.log(row)))
    return value


@function(Topic.MOBILE, source="ITU-R P.833, as public implementations give it", example=(1.6, 30))
def woodland_loss(f_ghz: FrequencyGhz, depth_m: DepthM) -> Db:
    """Loss to a terminal that stands within a wood. It levels off with the depth.

    It was measured on paths along the ground, from 0.106 to 2.12 GHz. Beyond those the end values hold.
    """
    caution_outside("f_ghz", f_ghz, _WOOD_GHZ[0], _WOOD_GHZ[-1], "P.833's woodland data")
    db_per_m, most_db = _in_wood(_WOOD_DB_PER_M, f_ghz), _in_wood(_WOOD_MOST_DB, f_ghz)
    step("Loss for each metre γ", db_per_m, "dB/m", "P.833")
    loss_db: Real = -step("Greatest loss Am", most_db, "dB", "P.833") * np.expm1(
        -depth_m * db_per_m / most_db
    )
    return loss_db


@function(
    Topic.MOBILE,
    source=_HANDBOOK,
    example=(0.87,),
    unconfirmed="The 11 dB and its scaling with frequency and season could not be checked in the handbook.",
)
def single_tree_loss(
    f_ghz: FrequencyGhz,
    foliage: Annotated[str, Choice("State of the tree.", ("In leaf", "Bare"))] = "In leaf",
) -> Db:
    """Typical loss through one whole tree: 11 dB at 0.87 GHz, rising as the root of the frequency."""
    caution_outside("f_ghz", f_ghz, 0.87, 3, "the single-tree figures")
    loss_db: Real = 11 * np.sqrt(f_ghz / 0.87) / (1.35 if foliage == "Bare" else 1.0)
    return loss_db


@function(Topic.MOBILE, source="ITU-R P.2109-2, as public implementations give it", example=(2, 45, 90))
def building_entry_loss(
    f_ghz: FrequencyGhz,
    el_deg: Annotated[ElevationDeg, "Elevation of the path at the outside wall."],
    covered_pct: Annotated[
        Real,
        Number("%", "Percentage of places indoors where the loss is NOT exceeded.", Within(1e-4, 99.9999)),
    ],
    building: Annotated[
        str, Choice("Thermally efficient: metallised glass, foil-backed panels.", tuple(_BUILDINGS))
    ] = "Traditional",
) -> Db:
    """Loss into a building that is not exceeded at covered_pct of the places inside: 50 for the median."""
    caution_outside("f_ghz", f_ghz, 0.08, 100, "P.2109")
    caution_outside("covered_pct", covered_pct, 1, 99, "P.2109's measurements")
    r, s, t, u, v, w, x, y, z = _BUILDINGS[building]
    log_f, deviate = np.log10(f_ghz), -q_inverse(covered_pct / 100)
    median_db = r + s * log_f + t * log_f**2 + step("Elevation term Le", 0.212 * el_deg, "dB", "P.2109")
    a_db = step("Term A", median_db + deviate * (u + v * log_f), "dB", "P.2109")
    b_db = step("Term B", w + x * log_f + deviate * (y + z * log_f), "dB", "P.2109")
    loss_db: Real = 10 * np.log10(10 ** (a_db / 10) + 10 ** (b_db / 10) + 10**-0.3)
    return loss_db


@function(
    Topic.MOBILE,
    source="ITU-R P.680",
    example=(1.54, 10, 1, 12),
    unconfirmed="It could not be checked against P.680, whose graph of diffuse scatter was not found.",
)
def sea_reflection_fade(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: Annotated[TimePct, "Percentage of the time for which the fade is exceeded."],
    gain_dbi: Annotated[GainDbi, "Peak gain of the ship's antenna. At 0 or less it sees the sea in full."],
    diffuse_db: Annotated[RatioDb, "Diffuse scatter over that of a smooth sea.", Within(-40, 10)] = 0.0,
) -> Db:
    """Fade at sea from the wave that the water scatters, for circular polarisation and waves of 1 to 3 m."""
    from scipy.special import chndtrix

    caution_outside("f_ghz", f_ghz, 0.8, 8, "the sea reflection model")
    caution_outside("el_deg", el_deg, 5, 20, "the sea reflection model")
    pattern_db = -4e-4 * np.maximum(10 ** (gain_dbi / 10) - 1, 0.0) * (2 * el_deg) ** 2
    step("Relative gain towards the reflection G", pattern_db, "dB")
    reflected = step("Power that the sea reflects", _sea_reflectance(f_ghz, el_deg), "", "Fresnel")
    scattered = step("Scattered over direct power", reflected * 10 ** ((pattern_db + diffuse_db) / 10))

    rice: Any = np.maximum(scattered, _NEARLY_GAUSSIAN)
    power = chndtrix(p_pct / 100, 2, 2 / rice) * rice / 2
    faint_power = (1 + scattered / 4 - q_inverse(p_pct / 100) * np.sqrt(scattered / 2)) ** 2
    fade_db: Real = np.maximum(
        -10 * np.log10(np.where(scattered < _NEARLY_GAUSSIAN, faint_power, power)), 0.0
    )
    return fade_db


def _sea_reflectance(f_ghz: Real, el_deg: Real) -> Real:
    """Into the same hand of circular polarisation."""
    permittivity = _SEA_PERMITTIVITY - 60j * _SEA_S_PER_M * SPEED_OF_LIGHT_M_S / (f_ghz * 1e9)
    sin_el = np.sin(np.radians(el_deg))
    root = np.sqrt(permittivity - 1 + sin_el**2)
    horizontal = (sin_el - root) / (sin_el + root)
    vertical = (permittivity * sin_el - root) / (permittivity * sin_el + root)
    reflectance: Real = np.abs((horizontal + vertical) / 2) ** 2
    return reflectance
