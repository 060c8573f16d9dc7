"""The link equation: from EIRP, through the path, to C/N and Eb/N0."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, function, step
from satxl.catalogue.constants import BOLTZMANN_DBW_K_HZ, SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import (
    BandwidthMhz,
    Db,
    EirpDbw,
    FrequencyGhz,
    GainDbi,
    GOverTDbk,
    LossDb,
    RangeKm,
    RatioDb,
    wrong_unit,
)
from satxl.link.decibels import Dbw, PowerW, sum_db, to_db

TV_CHAPTER = "Satellite TV Link Analysis"

BitRateMbps = Annotated[
    Real, Number("Mbit/s", "Information rate.", Within(1e-7, 1e5), wrong_unit((1e5, 1e11, "bit/s", 1e-6)))
]
SymbolRateMsps = Annotated[
    Real, Number("Msym/s", "Symbol rate.", Within(1e-7, 5e4), wrong_unit((5e4, 5e10, "symbols/s", 1e-6)))
]
CarrierToNoiseDb = Annotated[RatioDb, "C/N or C/(N+I), in the noise bandwidth."]
PathLossDb = Annotated[LossDb, "Every loss on the path: free space, atmosphere, pointing."]


def wavelength_m(f_ghz: Real) -> Real:
    return SPEED_OF_LIGHT_M_S / (f_ghz * 1e9)


@function(Topic.LINK, source="ITU-R P.525", example=(38_500, 12.5))
def fspl(range_km: RangeKm, f_ghz: FrequencyGhz) -> Db:
    """Free-space path loss between isotropic antennas."""
    return 20 * np.log10(4 * np.pi * range_km * 1e3 / wavelength_m(f_ghz))


@function(Topic.LINK, source=f"{TV_CHAPTER}, eq. 3.5", example=(120, 32))
def eirp(
    power_w: Annotated[PowerW, "Power out of the HPA, in watts."],
    gain_dbi: GainDbi,
    loss_db: Annotated[LossDb, "Loss between the HPA and the antenna."] = 0.0,
) -> Dbw:
    """Equivalent isotropically radiated power, from watts and antenna gain."""
    return to_db(power_w) + gain_dbi - loss_db


@function(Topic.LINK, source=f"{TV_CHAPTER}, eq. 3.8", example=(45, 20, 205.9))
def c_over_n0(eirp_dbw: EirpDbw, gt_dbk: GOverTDbk, loss_db: PathLossDb) -> Annotated[Real, Result("dBHz")]:
    """Ratio of carrier power to noise density."""
    return step("C/T", eirp_dbw - loss_db + gt_dbk, "dBW/K") - BOLTZMANN_DBW_K_HZ


@function(Topic.LINK, source=f"{TV_CHAPTER}, eq. 3.8", example=(45, 20, 205.9, 20))
def c_over_n(eirp_dbw: EirpDbw, gt_dbk: GOverTDbk, loss_db: PathLossDb, bw_mhz: BandwidthMhz) -> Db:
    """Carrier-to-noise ratio of one hop."""
    density_dbhz = step("C/N0", c_over_n0(eirp_dbw, gt_dbk, loss_db), "dBHz")
    return density_dbhz - step("Noise bandwidth", to_db(bw_mhz * 1e6), "dBHz")


@function(Topic.LINK, source=f"{TV_CHAPTER}, eq. 3.59", example=(14.2, 20, 30))
def eb_over_n0(cn_db: CarrierToNoiseDb, bw_mhz: BandwidthMhz, rate_mbps: BitRateMbps) -> Db:
    """Eb/N0, the energy of an information bit over the noise density, from C/N."""
    return cn_db + to_db(bw_mhz / rate_mbps)


@function(Topic.LINK, source=f"{TV_CHAPTER}, eq. 3.59", example=(14.2, 24, 20))
def es_over_n0(cn_db: CarrierToNoiseDb, bw_mhz: BandwidthMhz, symbol_rate_msps: SymbolRateMsps) -> Db:
    """Es/N0, the energy of a symbol over the noise density, from C/N."""
    return cn_db + to_db(bw_mhz / symbol_rate_msps)


@function(Topic.LINK, source=f"{TV_CHAPTER}, eq. 3.59", example=(4.5, 20, 30))
def required_cn(
    ebn0_db: Annotated[RatioDb, "Eb/N0 that the demodulator needs."],
    bw_mhz: BandwidthMhz,
    rate_mbps: BitRateMbps,
) -> Db:
    """The C/N that gives an Eb/N0. It also serves for an Es/N0, with the symbol rate as the rate."""
    return ebn0_db + to_db(rate_mbps / bw_mhz)


@function(Topic.NOISE, source=f"{TV_CHAPTER}, eq. 3.24", example=(30, 14))
def uplink_noise_contribution(
    up_cn_db: Annotated[RatioDb, "C/N of the uplink."], down_cn_db: Annotated[RatioDb, "C/N of the downlink."]
) -> Db:
    """How far the noise that a bent pipe relays brings the overall C/N below the downlink's."""
    return sum_db(0.0, down_cn_db - up_cn_db)
