"""A carrier's place in a bent-pipe transponder, and the HPA that puts it there."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, function, step
from satxl.catalogue.quantities import (
    BandwidthMhz,
    Db,
    EirpDbw,
    FrequencyGhz,
    GainDbi,
    GOverTDbk,
    LossDb,
    Percent,
    RangeKm,
    RatioDb,
)
from satxl.link.budget import TV_CHAPTER, c_over_n, wavelength_m
from satxl.link.carriers.bandwidth import Mhz
from satxl.link.decibels import Dbw, Watts, from_db, to_db
from satxl.link.noise import HardwareLossDb

_SPREADING = f"{TV_CHAPTER}, eq. 3.28"
_LINEAR = "A transponder in its linear, multi-carrier range"


def _flux_slip(value: float) -> str:
    return f"Is the minus sign missing, as in {-value:g}?" if 50 < value < 200 else ""


FluxDbwm2 = Annotated[Real, Number("dBW/m²", "Flux density of the carrier.", Within(-400, 50), _flux_slip)]
SfdDbwm2 = Annotated[FluxDbwm2, "Flux density that saturates the transponder.", Within(-200, 0)]
Dbwm2 = Annotated[Real, Result("dBW/m²")]
ExtraLossDb = Annotated[LossDb, "Losses beyond free space: atmosphere, pointing."]
BackoffDb = Annotated[LossDb, Within(0, 200)]
# A carrier can be driven past the operating point, and even past saturation: the budget must show it.
CarrierIboDb = Annotated[RatioDb, "Input back-off of the carrier from saturation."]
CarrierOboDb = Annotated[RatioDb, "Output back-off of the carrier from saturation.", Within(-200, 1e5)]
TotalOboDb = Annotated[BackoffDb, "Output back-off of the whole transponder, fully loaded."]


def _spreading_db(range_km: Real) -> Real:
    return step("Spreading loss", to_db(4 * np.pi * (range_km * 1e3) ** 2), "dB m²")


@function(Topic.TRANSPONDER, source=_SPREADING, example=(62, 38_000, 0.7))
def flux_density(eirp_dbw: EirpDbw, range_km: RangeKm, loss_db: ExtraLossDb = 0.0) -> Dbwm2:
    """Power flux density that an EIRP makes at a distance."""
    return eirp_dbw - loss_db - _spreading_db(range_km)


@function(Topic.TRANSPONDER, source=_SPREADING, example=(-101, 38_000, 0.7))
def eirp_for_flux(flux_dbwm2: FluxDbwm2, range_km: RangeKm, loss_db: ExtraLossDb = 0.0) -> Dbw:
    """The EIRP that makes a flux density at a distance. With the SFD, it is the EIRP that saturates."""
    return flux_dbwm2 + loss_db + _spreading_db(range_km)


@function(Topic.TRANSPONDER, source="Aperture of an isotropic antenna, λ²/4π", example=(14.25,))
def unit_area_gain(f_ghz: FrequencyGhz) -> Annotated[Real, Result("dB/m²")]:
    """Gain of an ideal antenna of 1 m². Flux density less this is what an isotropic one receives."""
    return to_db(4 * np.pi / wavelength_m(f_ghz) ** 2)


@function(Topic.TRANSPONDER, source=f"{TV_CHAPTER}, eq. 3.31", example=(-84, -1.6, 6.385, 36))
def flux_to_cn(flux_dbwm2: FluxDbwm2, gt_dbk: GOverTDbk, f_ghz: FrequencyGhz, bw_mhz: BandwidthMhz) -> Db:
    """C/N of an uplink, from the flux density that reaches the satellite."""
    return c_over_n(flux_dbwm2, gt_dbk, step("Gain of 1 m²", unit_area_gain(f_ghz), "dB/m²"), bw_mhz)


@function(Topic.TRANSPONDER, source="SFD follows the satellite's receive gain", example=(-90, 2.6, 0, 4))
def effective_sfd(
    sfd_dbwm2: Annotated[SfdDbwm2, "Saturation flux density on the reference contour, with no pad."],
    gt_dbk: Annotated[GOverTDbk, "G/T of the satellite towards the site."],
    ref_gt_dbk: Annotated[GOverTDbk, "G/T of the contour for which the SFD is quoted."] = 0.0,
    pad_db: Annotated[RatioDb, "Attenuator setting, beyond that of the quoted SFD.", Within(-60, 60)] = 0.0,
) -> Dbwm2:
    """Saturation flux density from a site, given its G/T contour and the transponder's pad."""
    return sfd_dbwm2 - (gt_dbk - ref_gt_dbk) + pad_db


@function(Topic.TRANSPONDER, source="Definition", example=(-104.9, -89))
def input_backoff(flux_dbwm2: FluxDbwm2, sfd_dbwm2: SfdDbwm2) -> Db:
    """Input back-off of a carrier: how far its flux density is below saturation. Negative in overdrive."""
    return sfd_dbwm2 - flux_dbwm2


@function(Topic.TRANSPONDER, source=_LINEAR, example=(15.9, 6, 3))
def output_backoff(
    ibo_db: Annotated[CarrierIboDb, Within(-200, 1e5)],
    total_ibo_db: Annotated[BackoffDb, "Input back-off of the whole transponder, fully loaded."],
    total_obo_db: TotalOboDb,
) -> Db:
    """Output back-off of one carrier among many: dB for dB from the transponder's operating point.

    For a carrier that has the transponder to itself, use TWTA_OBO.
    """
    return ibo_db - total_ibo_db + total_obo_db


@function(Topic.TRANSPONDER, source=_LINEAR, example=(12.9, 3))
def power_share(obo_db: CarrierOboDb, total_obo_db: TotalOboDb) -> Percent:
    """Percentage of a transponder's usable power that a carrier takes."""
    return 100 * from_db(total_obo_db - obo_db)


@function(Topic.TRANSPONDER, source=_LINEAR, example=(12.9, 3, 54))
def power_equiv_bw(
    obo_db: CarrierOboDb,
    total_obo_db: TotalOboDb,
    transponder_mhz: Annotated[BandwidthMhz, "Bandwidth of the transponder."],
) -> Mhz:
    """Power-equivalent bandwidth of a carrier. Lease the larger of this and the allocated bandwidth."""
    return transponder_mhz * step("Share of the power", power_share(obo_db, total_obo_db), "%") / 100


@function(Topic.TRANSPONDER, source="Third-order products grow 3 dB for each dB of drive", example=(6, 25, 3))
def c_over_im(
    obo_db: Annotated[BackoffDb, "Total output back-off at which the amplifier runs."],
    ref_cim_db: Annotated[RatioDb, "C/IM on the data sheet."],
    ref_obo_db: Annotated[BackoffDb, "Total output back-off at which the data sheet gives it."],
) -> Db:
    """Carrier-to-intermodulation ratio, scaled from a data sheet's figure at 2 dB for each dB of back-off.

    The rule holds where third-order products dominate. Nearer saturation than the data sheet's point,
    and for a linearised amplifier, ask for the measured curve.
    """
    return ref_cim_db + 2 * (obo_db - ref_obo_db)


@function(Topic.TRANSPONDER, source=f"{TV_CHAPTER}, eq. 3.5", example=(58, 49, 1, 3))
def hpa_size(
    eirp_dbw: Annotated[EirpDbw, "EIRP of one carrier in clear sky."],
    gain_dbi: GainDbi,
    loss_db: Annotated[HardwareLossDb, "Loss between the HPA and the antenna."] = 0.0,
    obo_db: Annotated[BackoffDb, "Output back-off that the HPA must keep."] = 0.0,
    upc_db: Annotated[BackoffDb, "Range of the uplink power control."] = 0.0,
    carriers: Annotated[Real, Number("", "Equal carriers in the HPA.", Within(1, 1e6, whole=True))] = 1.0,
) -> Watts:
    """Saturated power, in watts, of the HPA that an uplink needs."""
    carrier_dbw = step("One carrier, at the HPA", eirp_dbw - gain_dbi + loss_db, "dBW")
    return carriers * from_db(carrier_dbw + upc_db + obo_db)
