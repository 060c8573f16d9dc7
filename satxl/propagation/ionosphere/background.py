"""The background ionosphere: electron content, and the rotation, delay and dispersion that follow from it."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, caution, function, step
from satxl.catalogue.constants import SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import BandwidthMhz, Degrees, ElevationDeg, FrequencyGhz, wrong_unit

P531 = "ITU-R P.531, as public implementations give it"
_MEAN_EARTH_RADIUS_KM = 6371.0
_ELECTRONS_IN_TECU = 1e16  # in each m²
_LOWEST_GHZ = 0.1

_Tecu = Annotated[
    Real,
    Number("TECU", "", Within(0, 10_000), wrong_unit((1e14, 5e19, "electrons/m²", 1 / _ELECTRONS_IN_TECU))),
]
SlantTecu = Annotated[_Tecu, "Electron content along the path: SLANT_TEC. 1 TECU is 1e16 electrons/m²."]
FieldUt = Annotated[
    Real,
    Number(
        "µT",
        "The Earth's magnetic field along the path, in the ionosphere.",
        Within(0.01, 100),
        wrong_unit((1e-6, 1e-4, "tesla", 1e6), (1000, 100_000, "nanotesla", 1e-3)),
    ),
]
Nanoseconds = Annotated[Real, Result("ns")]


def obliquity(el_deg: Real, shell_km: Real) -> Real:
    """sec i: the path through a thin shell over the vertical one."""
    sin_i = _MEAN_EARTH_RADIUS_KM * np.cos(np.radians(el_deg)) / (_MEAN_EARTH_RADIUS_KM + shell_km)
    secant: Real = 1 / np.sqrt(1 - sin_i**2)
    return secant


@function(Topic.IONOSPHERE, source=P531, example=(100, 30))
def slant_tec(
    vertical_tecu: Annotated[
        _Tecu, "Electron content straight up: from 1 at night to 100 on a high day.", Within(0, 1000)
    ],
    el_deg: ElevationDeg,
    shell_km: Annotated[
        Real, Number("km", "Height of the ionosphere, as a thin shell.", Within(50, 2000))
    ] = 400.0,
) -> Annotated[Real, Result("TECU")]:
    """Electron content along a slant path through the whole ionosphere. 1 TECU is 1e16 electrons/m².

    Where only the peak density is known, multiply it by a slab of 300 km: 1e12 in each m³ is 30 TECU.
    """
    return vertical_tecu * step("Obliquity sec i", obliquity(el_deg, shell_km), "", "P.531")


@function(Topic.IONOSPHERE, source=P531, example=(1.5, 170))
def faraday_rotation(f_ghz: FrequencyGhz, slant_tecu: SlantTecu, field_ut: FieldUt = 50.0) -> Degrees:
    """Angle through which the ionosphere turns a linear polarisation. It can be many turns.

    The default field is a strong one that lies along the path, so the result is near the most to expect.
    """
    _caution_if_low(f_ghz)
    electrons = step("Electron content N", slant_tecu * _ELECTRONS_IN_TECU, "1/m²")
    rotation_deg: Real = np.degrees(
        step("Rotation", 2.36e-14 * field_ut * 1e-6 * electrons / f_ghz**2, "rad", "P.531")
    )
    return rotation_deg


@function(Topic.IONOSPHERE, source=P531, example=(1.5, 170))
def iono_range_error(f_ghz: FrequencyGhz, slant_tecu: SlantTecu) -> Annotated[Real, Result("m")]:
    """How much longer the ionosphere makes a path seem to a ranging code, one way."""
    _caution_if_low(f_ghz)
    return step("Range error", 40.3 * slant_tecu * _ELECTRONS_IN_TECU / (f_ghz * 1e9) ** 2, "m", "P.531")


@function(Topic.IONOSPHERE, source=P531, example=(1.5, 170))
def iono_delay(f_ghz: FrequencyGhz, slant_tecu: SlantTecu) -> Nanoseconds:
    """Group delay that the ionosphere adds, one way."""
    return step(
        "Group delay t", 1e9 * iono_range_error(f_ghz, slant_tecu) / SPEED_OF_LIGHT_M_S, "ns", "P.531"
    )


@function(Topic.IONOSPHERE, source=P531, example=(1.5, 170))
def iono_phase_advance(f_ghz: FrequencyGhz, slant_tecu: SlantTecu) -> Degrees:
    """Advance of the carrier's phase through the ionosphere, one way."""
    return 360 * f_ghz * iono_delay(f_ghz, slant_tecu)


@function(Topic.IONOSPHERE, source=P531, example=(1.5, 170, 5))
def iono_dispersion(
    f_ghz: FrequencyGhz,
    slant_tecu: SlantTecu,
    bw_mhz: Annotated[BandwidthMhz, "Width of the signal. Omit for the slope, in ns for each MHz."] = 1.0,
) -> Nanoseconds:
    """How much later the lower edge of a band arrives than its upper edge, from the slope of the delay."""
    share = bw_mhz / (1000 * f_ghz)
    caution(
        share > 0.2,
        "bw_mhz is {bw:.6g}, over a fifth of the frequency: the slope understates the spread by over 2 %.",
        bw=bw_mhz,
    )
    return 2 * iono_delay(f_ghz, slant_tecu) * share


def _caution_if_low(f_ghz: Real) -> None:
    caution(
        f_ghz < _LOWEST_GHZ,
        "f_ghz is {f:.6g}, below the 0.1 GHz at which ITU's ionospheric figures begin: the ray also bends.",
        f=f_ghz,
    )
