"""What the layer of melting snow adds to the fade in light rain."""

from functools import cache
from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Choice,
    Real,
    Topic,
    caution,
    function,
    step,
)
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    Db,
    ElevationDeg,
    FrequencyGhz,
    Polarisation,
    RainRateMmh,
)
from satxl.propagation.rain.path import slant_length_km
from satxl.propagation.rain.specific_p838 import shown_power_law

_MELTING_DEPTH_M = 1200.0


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
        length_km = step(
            "Length Lm", np.minimum(np.divide(0.5, np.sin(np.radians(el_deg))), 10.0), "km", "DAH"
        )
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
