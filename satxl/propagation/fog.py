"""What counts on a link with little margin: fog, the melting layer, and gas from a zenith figure."""

from functools import cache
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
    CIRCULAR_TILT_DEG,
    AirTemperatureC,
    AttenuationDb,
    Db,
    ElevationDeg,
    FrequencyGhz,
    Polarisation,
    RainRateMmh,
    wrong_unit,
)
from satxl.propagation.cloud import cloud_coefficient
from satxl.propagation.gas.air_mass import WATER_SCALE_KM, air_mass
from satxl.propagation.rain.path import slant_length_km
from satxl.propagation.rain.specific_p838 import shown_power_law

_MELTING_DEPTH_M = 1200.0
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


@function(
    Topic.RAIN,
    source="ITU-R P.2001-4 Attachment C.4, summed along the path; Dissanayake, Allnutt and Haidara, 1997",
    example=(20, 30, 2),
)
def melting_layer_atten(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    rain_mmh: Annotated[RainRateMmh, "Rate of the widespread rain under the layer."],
    pol: Polarisation = CIRCULAR_TILT_DEG,
    model: Annotated[str, Choice("Melting-layer model.", ("P.2001", "DAH"), unconfirmed=("DAH",))] = "P.2001",
) -> Db:
    """What melting snow adds to the fade in light, widespread rain. Derived: not a published model.

    P.2001 gives how many times more than rain each height of the layer attenuates. That profile is made for
    terrestrial links; here its excess over rain is summed through the layer. RAIN_ATTEN is fitted to
    measurements that include the layer, so do not add this to it. Heavy, convective rain has no such layer.
    """
    caution(
        rain_mmh > 10,
        "rain_mmh is {rate:.6g}: a melting layer belongs to light rain, taken here as up to 10 mm/h.",
        rate=rain_mmh,
    )
    if model == "DAH":
        caution(pol != CIRCULAR_TILT_DEG, "pol has no effect on DAH's melting layer.")
        a = step("Coefficient a", np.exp(1.58 * np.log(f_ghz) - 6.23), "", "DAH")
        b = step("Exponent b", np.exp(0.029 * np.log(f_ghz) + 0.031), "", "DAH")
        length_km = step("Length Lm", np.minimum(0.5 / np.sin(np.radians(el_deg)), 10.0), "km", "DAH")
        loss_db: Real = a * rain_mmh**b * length_km
        return loss_db
    k, alpha = shown_power_law(f_ghz, el_deg, pol)
    gamma = step("Specific attenuation of the rain", k * rain_mmh**alpha, "dB/km", "P.838-3 eq. 1")
    excess = step("Mean excess of the layer over rain", _mean_excess(), "", "P.2001-4 C.4")
    added_db: Real = gamma * excess * slant_length_km(_MELTING_DEPTH_M / 1000, el_deg)
    return added_db


@cache
def _mean_excess() -> float:
    below_top_m = np.arange(0.5, _MELTING_DEPTH_M)
    wet = 4 * np.expm1(-below_top_m / 70) ** 2
    multiplier = wet / (1 + np.expm1(-((below_top_m / 600) ** 2)) ** 2 * (wet - 1))
    return float(multiplier.mean() - 1)


@function(Topic.ATMOSPHERE, source="Satellite TV Link Analysis §3.8.1", example=(0.2, 10))
def gas_from_zenith(
    zenith_db: Annotated[AttenuationDb, "Gas attenuation straight up."], el_deg: ElevationDeg
) -> Db:
    """Gas attenuation on a slant path from that at the zenith, by the cosecant of the elevation.

    Below 5° the path follows the Earth's curve, as for water vapour, with a caution.
    """
    return zenith_db * air_mass(el_deg, WATER_SCALE_KM, "Air mass")
