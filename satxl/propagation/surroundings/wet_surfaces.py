"""Rain water on a radome, a feed window or a whole antenna."""

from typing import Annotated, Any

import numpy as np

from satxl.catalogue import Choice, Number, Real, Result, Topic, Within, caution_outside, function, step
from satxl.catalogue.constants import SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import (
    AirTemperatureC,
    AttenuationDb,
    Db,
    DishM,
    FrequencyGhz,
    LossDb,
    RainRateMmh,
)
from satxl.propagation.cloud import water_permittivity

_GRAVITY_M_S2 = 9.81
_COVER_INDEX, _COVER_MM = 1.73 - 0.014j, 1.0  # Leijnse's antenna cover
_ACTS_FITS = {"20 GHz": (2.62, 0.52), "27 GHz": (3.32, 0.48)}
_KHARADLY = "Kharadly and Ross, IEEE Trans. AP-49(8), 2001"

WaterTemperatureC = Annotated[AirTemperatureC, "Temperature of the water.", Within(0, 60)]
RadomeM = Annotated[DishM, "Diameter of the spherical radome."]
FilmMm = Annotated[Real, Number("mm", "Thickness of the film of water.", Within(0, 10))]
WetFadeDb = Annotated[AttenuationDb, "Rain fade: on the path alone, or as measured with the wetting in it."]
FadeBasis = Annotated[str, Choice("Which of the two atten_db is.", ("Path", "Measured"))]


@function(Topic.RAIN, source="Gibble's laminar run-off from a sphere", example=(15, 6.7))
def radome_film(
    rain_mmh: RainRateMmh, radome_m: RadomeM, temp_c: WaterTemperatureC = 20.0
) -> Annotated[Real, Result("mm")]:
    """Thickness of the film of rain water that runs off a spherical radome."""
    viscosity = step("Viscosity ν", 2.414e-8 * 10 ** (247.8 / (temp_c + 133.15)), "m²/s")
    film_m = np.cbrt(3 * viscosity * (rain_mmh / 3.6e6) * (radome_m / 2) / (2 * _GRAVITY_M_S2))
    film_mm: Real = 1000 * film_m
    return step("Film w", film_mm, "mm", "Gibble")


@function(Topic.RAIN, source="A plane wave through a slab of P.840's water", example=(12, 0.15))
def water_film_loss(f_ghz: FrequencyGhz, film_mm: FilmMm, temp_c: WaterTemperatureC = 20.0) -> Db:
    """Loss through an unbroken film of water, reflection included.

    It suits a radome or a feed window, not water on a metal reflector.
    """
    return _layers_db(f_ghz, (_water_index(f_ghz, temp_c), film_mm))


@function(Topic.RAIN, source="Gibble's film, as a slab of P.840's water", example=(12, 15, 1.2))
def wet_radome_loss(
    f_ghz: FrequencyGhz, rain_mmh: RainRateMmh, radome_m: RadomeM, temp_c: WaterTemperatureC = 20.0
) -> Db:
    """Loss that rain adds on a spherical radome that wets evenly. A water-repellent one loses much less.

    The dry radome's own loss, typically 0.2 to 0.5 dB, comes on top.
    """
    return water_film_loss(f_ghz, radome_film(rain_mmh, radome_m, temp_c), temp_c)


@function(
    Topic.RAIN,
    source="Leijnse, Uijlenhoet and Stricker, Adv. Water Resources 31(11), 2008; Pastorek et al., 2021",
    example=(20, 10),
)
def wet_antenna_loss(
    f_ghz: FrequencyGhz,
    rain_mmh: RainRateMmh,
    temp_c: WaterTemperatureC = 20.0,
    model: Annotated[str, Choice("Wet-antenna model.", ("Leijnse", "Pastorek"))] = "Leijnse",
) -> Db:
    """Loss that rain adds on an antenna's flat cover or feed window, from the rain rate.

    Both models were fitted on terrestrial links. Leijnse is a film on one cover, 1 mm thick. Pastorek is a
    fit to the wetting of a whole link, both ends together, and takes no account of frequency or temperature.
    It draws a caution outside 15 to 40 GHz, the usual band of such links.
    """
    if model == "Pastorek":
        caution_outside("f_ghz", f_ghz, 15, 40, "the links that Pastorek's fit stands for")
        loss_db: Real = -14 * np.expm1(-0.1 * rain_mmh**0.55)
        return loss_db
    film_mm = step("Film w", 2.06e-2 * rain_mmh**0.24, "mm", "Leijnse")
    cover = (_COVER_INDEX, _COVER_MM)
    wet_db = step(
        "Loss of the wet cover", _layers_db(f_ghz, (_water_index(f_ghz, temp_c), film_mm), cover), "dB"
    )
    added_db: Real = np.maximum(wet_db - step("Loss of the dry cover", _layers_db(f_ghz, cover), "dB"), 0.0)
    return added_db


@function(Topic.RAIN, source=_KHARADLY, example=(6, 2, 0.3))
def wet_antenna_fit(
    atten_db: WetFadeDb,
    limit_db: Annotated[LossDb, "Loss C of the soaked antenna.", Within(0, 100)],
    growth_per_db: Annotated[Real, Number("1/dB", "Rate d at which the loss nears it.", Within(0, 10))],
    basis: FadeBasis = "Path",
) -> Db:
    """Wet-antenna loss from the fade, by C (1 - exp(-d A)) fitted to your antenna. 0 with no fade.

    A is the measured fade, wetting included. Given the path's fade, the function solves for that first.
    """
    if basis == "Measured":
        measured_db = atten_db
    else:
        from scipy.special import lambertw

        # The larger root of A = path + C (1 - exp(-d A)). The floor is the branch point, where roots meet.
        soaked_db = atten_db + limit_db
        argument: Any = np.maximum(
            -limit_db * growth_per_db * np.exp(-growth_per_db * soaked_db), -0.36787944117144
        )
        solved_db = soaked_db + lambertw(argument).real / np.maximum(growth_per_db, 1e-300)
        measured_db = step("Fade with the wetting", np.where(atten_db > 0, solved_db, 0.0), "dB")
    loss_db: Real = np.minimum(-limit_db * np.expm1(-growth_per_db * measured_db), measured_db)
    return loss_db


@function(
    Topic.RAIN,
    source=_KHARADLY,
    example=(6, "20 GHz"),
    unconfirmed="The coefficients for the ACTS terminals could not be checked against the paper.",
)
def wet_antenna_acts(
    atten_db: WetFadeDb,
    beacon: Annotated[str, Choice("ACTS beacon.", tuple(_ACTS_FITS), {"20": "20 GHz", "27": "27 GHz"})],
    basis: FadeBasis = "Path",
) -> Db:
    """Wet-antenna loss of the ACTS propagation terminals: WET_ANTENNA_FIT with their coefficients."""
    return wet_antenna_fit(atten_db, *_ACTS_FITS[beacon], basis)


def _water_index(f_ghz: Real, temp_c: Real) -> Any:
    real, imaginary = water_permittivity(f_ghz, temp_c)
    return np.sqrt(real - 1j * imaginary)


def _layers_db(f_ghz: Real, *layers: tuple[Any, Real]) -> Real:
    """Loss square-on through layers in air, each a refractive index and a thickness in mm."""
    per_mm = 2 * np.pi * f_ghz * 1e6 / SPEED_OF_LIGHT_M_S
    electric, magnetic = 1.0, 1.0  # of the wave that leaves, carried back to the front
    for index, thickness_mm in reversed(layers):
        phase = per_mm * index * thickness_mm
        cos, j_sin = np.cos(phase), 1j * np.sin(phase)
        electric, magnetic = (
            cos * electric + j_sin * magnetic / index,
            j_sin * index * electric + cos * magnetic,
        )
    loss_db: Real = 20 * np.log10(np.abs(electric + magnetic) / 2)
    return loss_db
