"""Noise temperatures. A system temperature is always referred to the antenna's output, before the feed."""

from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Array,
    InputError,
    Number,
    Real,
    Result,
    Series,
    Topic,
    Within,
    function,
    refuse,
    step,
)
from satxl.catalogue.quantities import AttenuationDb, Db, GainDbi, Kelvin, LossDb, NoiseTemperatureK
from satxl.link.budget import TV_CHAPTER
from satxl.link.decibels import LN_PER_DB, from_db, to_db
from satxl.propagation.sky_noise import MEDIUM_K, MediumK, absorbed, sky_temp

REFERENCE_K = 290.0  # at which a noise figure is defined

PRATT = "Pratt, Bostian and Allnutt, Satellite Communications"


SystemTemperatureK = Annotated[
    NoiseTemperatureK,
    "System noise temperature in clear sky, at the antenna's output, as SYSTEM_TEMP gives it.",
    Within(1, 1e9),
]
ClearSkyK = Annotated[
    NoiseTemperatureK, "Noise temperature of the clear sky, which the rain hides.", Within(0, 350)
]
FadeDb = Annotated[AttenuationDb, "Fade by rain and cloud, beyond the clear-sky loss."]
HardwareLossDb = Annotated[LossDb, Within(0, 100)]
PhysicalK = Annotated[NoiseTemperatureK, "Physical temperature of the feed.", Within(0, 1000)]


@function(Topic.NOISE, source=f"{TV_CHAPTER}, eq. 3.55", example=(0.8,))
def nf_to_temp(
    nf_db: Annotated[
        Real,
        Number("dB", "Noise figure.", Within(0, 60), lambda value: "Is it in kelvin already?" * (value > 0)),
    ],
) -> Kelvin:
    """Noise temperature of a receiver, from its noise figure."""
    return REFERENCE_K * np.expm1(nf_db * LN_PER_DB)


@function(Topic.NOISE, source=f"{TV_CHAPTER}, eq. 3.55", example=(60,))
def temp_to_nf(temp_k: NoiseTemperatureK) -> Db:
    """Noise figure of a receiver, from its noise temperature."""
    return np.log1p(temp_k / REFERENCE_K) / LN_PER_DB


@function(Topic.NOISE, source=f"{TV_CHAPTER}, eq. 3.6", example=(36, 160))
def g_over_t(
    gain_dbi: GainDbi,
    tsys_k: Annotated[SystemTemperatureK, "System noise temperature, at the point where the gain is taken."],
) -> Annotated[Real, Result("dB/K")]:
    """Figure of merit G/T of a receiving station."""
    return gain_dbi - to_db(tsys_k)


@function(Topic.NOISE, source=f"{PRATT}, figure 8.26", example=(0.3,))
def loss_noise_temp(loss_db: HardwareLossDb, physical_k: PhysicalK = REFERENCE_K) -> Kelvin:
    """Noise temperature of a lossy feed or cable, referred to its input: (L - 1) T."""
    return physical_k * np.expm1(loss_db * LN_PER_DB)


@function(Topic.NOISE, source="Friis's formula for noise", example=(45, 60, 0.2))
def system_temp(
    antenna_k: Annotated[NoiseTemperatureK, "Noise temperature of the antenna."],
    receiver_k: Annotated[NoiseTemperatureK, "Noise temperature of the receiver, at its own input."],
    feed_loss_db: Annotated[HardwareLossDb, "Loss between the antenna and the receiver."] = 0.0,
    feed_k: PhysicalK = REFERENCE_K,
) -> Kelvin:
    """System noise temperature at the antenna's output, with the feed's loss and noise in it.

    Pair it with the antenna's own gain in G_OVER_T, and do not count the feed loss again.
    """
    feed_noise_k = step("Feed", loss_noise_temp(feed_loss_db, feed_k), "K")
    return (
        antenna_k + feed_noise_k + step("Receiver, through the feed", receiver_k * from_db(feed_loss_db), "K")
    )


@function(Topic.NOISE, source="Friis's formula for noise", example=([50, 2610, 1500], [55, -10, 30]))
def cascade_temp(
    temps_k: Annotated[NoiseTemperatureK, "Noise temperature of each stage, in signal order.", Series],
    gains_db: Annotated[
        Real,
        Number("dB", "Gain of each stage; negative for a loss. The last is not needed.", Within(-100, 100)),
        Series,
    ],
) -> Kelvin:
    """Noise temperature of a chain of stages, referred to the input of the first.

    LOSS_NOISE_TEMP gives the temperature of a cable, and NF_TO_TEMP that of an amplifier.
    """
    stages, gains = np.size(temps_k), np.size(gains_db)
    if gains not in (stages, stages - 1):
        raise InputError(f"temps_k has {stages} stages and gains_db {gains}: give one gain for each stage.")
    ahead_db: Array = np.concatenate([[0.0], np.cumsum(gains_db)])[:stages]
    shares_k = np.asarray(temps_k * from_db(-ahead_db))
    for stage, share_k in enumerate(shares_k, 1):
        step(f"Stage {stage}, at the input", share_k, "K")
    return float(shares_k.sum())


@function(Topic.NOISE, source="ITU-R P.618-13, section 3, plus the ground's noise", example=(0.15, 25))
def antenna_temp(
    atten_db: Annotated[AttenuationDb, "Absorption on the path: in clear sky, the gas loss."],
    ground_k: Annotated[
        NoiseTemperatureK, "Noise from the ground, spillover and the antenna itself.", Within(0, 350)
    ],
    medium_k: MediumK = MEDIUM_K,
) -> Kelvin:
    """Noise temperature of an earth station's antenna: the sky behind an absorption, plus the ground.

    The whole beam is taken to see the sky, which errs on the noisy side. The ground's share depends on
    the antenna: take it from the data sheet, as the quoted temperature less the sky's at that elevation.
    """
    return sky_temp(atten_db, medium_k) + ground_k


@function(Topic.NOISE, source=f"{TV_CHAPTER}, eq. 3.43; {PRATT}, eq. 8.40", example=(4,))
def rain_noise(atten_db: FadeDb, medium_k: MediumK = MEDIUM_K, clear_sky_k: ClearSkyK = 0.0) -> Kelvin:
    """Rise of the antenna's noise temperature in a fade: (medium_k - clear_sky_k)(1 - 10^(-A/10)).

    Leave scintillation out of the fade: it absorbs nothing, and so adds no noise.
    """
    refuse(
        clear_sky_k > medium_k,
        "clear_sky_k is {sky:g}, but must be at most medium_k {medium:g}. Are the two swapped?",
        sky=clear_sky_k,
        medium=medium_k,
    )
    return (medium_k - clear_sky_k) * absorbed(atten_db)


@function(Topic.NOISE, source=f"{TV_CHAPTER}, eq. 3.52", example=(4, 120))
def gt_degradation(
    atten_db: FadeDb, tsys_k: SystemTemperatureK, medium_k: MediumK = MEDIUM_K, clear_sky_k: ClearSkyK = 0.0
) -> Db:
    """Fall of G/T from the noise of a fade. The downlink's C/N falls by this plus the fade itself."""
    rise_k = step("Rain noise", rain_noise(atten_db, medium_k, clear_sky_k), "K", "eq. 3.43")
    return to_db(1 + rise_k / tsys_k)
