"""Attenuation by fog, from its visibility."""

from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Choice,
    Number,
    Real,
    Result,
    Topic,
    Within,
    caution,
    caution_outside,
    function,
    step,
)
from satxl.catalogue.constants import SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import (
    AirTemperatureC,
    Db,
    ElevationDeg,
    FrequencyGhz,
    wrong_unit,
)
from satxl.propagation.cloud import cloud_coefficient
from satxl.propagation.rain.path import slant_length_km

_ALTSHULER = "Altshuler's fog model"

VisibilityKm = Annotated[
    Real, Number("km", "Visibility in the fog.", Within(0.005, 20), wrong_unit((20, 20_000, "metres", 1e-3)))
]
FogDepthKm = Annotated[
    Real,
    Number(
        "km",
        "Height of the fog's top above the station.",
        Within(0, 3),
        wrong_unit((3, 3000, "metres", 1e-3)),
    ),
]


@function(Topic.ATMOSPHERE, source="The visibility law that goes with Altshuler's fog model", example=(0.12,))
def fog_water(visibility_km: VisibilityKm) -> Annotated[Real, Result("g/m³")]:
    """Liquid water in a fog, from the visibility."""
    caution(
        visibility_km < 0.024,
        "visibility_km is {seen:.6g}: the law gives over 1 g/m³ there, more than most fogs hold.",
        seen=visibility_km,
    )
    return step("Liquid water M", (0.024 / visibility_km) ** 1.54, "g/m³", "(0.024 / V)^1.54")


@function(
    Topic.ATMOSPHERE,
    source="ITU-R P.840-9 §2; Altshuler, IEEE Trans. AP-32(7), 1984",
    example=(44, 15, 0.12, 0.3),
)
def fog_atten(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    visibility_km: VisibilityKm,
    depth_km: FogDepthKm,
    temp_c: Annotated[AirTemperatureC, "Temperature of the fog.", Within(-40, 60)] = 10.0,
    model: Annotated[str, Choice("Loss in the water.", ("P.840", "Altshuler"))] = "P.840",
) -> Db:
    """Attenuation through a layer of fog that lies on the station.

    P.840 is the physics of small droplets. Altshuler is a fit for 30 to 100 GHz and -8 to 25 °C; below
    30 GHz, where the fit can turn negative, P.840 stands in for it, with a caution.
    """
    coefficient = cloud_coefficient(f_ghz, temp_c)
    if model == "Altshuler":
        caution(f_ghz < 30, f"f_ghz is {{f:.6g}}, below the 30 GHz of {_ALTSHULER}: P.840 is used.", f=f_ghz)
        caution_outside("f_ghz", np.maximum(f_ghz, 30), 30, 100, _ALTSHULER)
        caution_outside("temp_c", temp_c, -8, 25, _ALTSHULER)
        wavelength_mm = SPEED_OF_LIGHT_M_S / f_ghz * 1e-6
        fit = np.maximum(-1.347 + 0.0372 * wavelength_mm + 18.0 / wavelength_mm - 0.022 * temp_c, 0.0)
        coefficient = step(
            "Coefficient a", np.where(f_ghz < 30, coefficient, fit), "dB/km per g/m³", "Altshuler"
        )
    return coefficient * fog_water(visibility_km) * slant_length_km(depth_km, el_deg)
