"""Attenuation by oxygen and water vapour on a slant path: the methods of ITU-R P.676 Annex 2."""

from typing import Annotated

from satxl.catalogue import (
    Number,
    Real,
    Topic,
    Within,
    caution_outside,
    function,
    step,
)
from satxl.catalogue.constants import ZERO_CELSIUS_K
from satxl.catalogue.quantities import (
    DEFAULT_EDITION,
    AirPressureHpa,
    AirTemperatureC,
    AltitudeKm,
    AttenuationDb,
    Db,
    Edition,
    ElevationDeg,
    FrequencyGhz,
    HumidityPct,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
)
from satxl.propagation.climate.air import (
    Vapour836,
    Weather2145,
    humid_vapour_pressure_hpa,
    vapour_pressure_hpa,
)
from satxl.propagation.climate.site import LONDON, ClimatePct, caution_if_availability, mean_temperature
from satxl.propagation.climate.standard_atmosphere import global_pressure_temperature
from satxl.propagation.climate.station_height import station_height_km
from satxl.propagation.gas import p676_12, p676_13
from satxl.propagation.gas.air_mass import OXYGEN_SCALE_KM, WATER_SCALE_KM, air_mass
from satxl.propagation.gas.specific import dry_pressure_hpa, oxygen_dbkm, vapour_dbkm

_MODEL = "P.676 Annex 2"

ColumnKgm2 = Annotated[
    Real,
    Number(
        "kg/m²", "Measured water vapour in the column. Omit to infer it from the humidity.", Within(0, 120)
    ),
]


class _Slant:
    """From the two zenith attenuations to the path."""

    def __init__(self, f_ghz: Real, el_deg: Real, alt_km: Real) -> None:
        caution_outside("f_ghz", f_ghz, 1, 350, _MODEL)
        caution_outside("alt_km", alt_km, -0.5, 10, _MODEL)
        self._oxygen = air_mass(el_deg, OXYGEN_SCALE_KM, "Air mass of oxygen")
        self._vapour = air_mass(el_deg, WATER_SCALE_KM, "Air mass of water vapour")

    def along_db(self, oxygen_db: Real, vapour_db: Real) -> Real:
        step("Oxygen at the zenith Ao", oxygen_db, "dB", _MODEL)
        step("Water vapour at the zenith Aw", vapour_db, "dB", _MODEL)
        return step("Gas attenuation AG", oxygen_db * self._oxygen + vapour_db * self._vapour, "dB", _MODEL)


class _Gas618Edition13(_Slant):
    def __init__(self, lat_deg: Real, lon_deg: Real, f_ghz: Real, el_deg: Real, alt_km: Real) -> None:
        super().__init__(f_ghz, el_deg, alt_km)
        self._f_ghz, self._alt_km = f_ghz, alt_km
        self._vapour_maps = Vapour836(lat_deg, lon_deg, alt_km)
        self._temp_k = mean_temperature(lat_deg, lon_deg)
        # ITU's examples take the whole standard pressure for that of the dry air.
        self._dry_hpa = step("Pressure", global_pressure_temperature(alt_km)[0], "hPa", "P.835-6 §1.1")

    def exceeded_db(self, p_pct: Real) -> Real:
        vapour_gm3, vapour_kgm2 = self._vapour_maps.exceeded(p_pct)
        return self.along_db(
            p676_12.oxygen_zenith_db(self._f_ghz, self._dry_hpa, self._temp_k, vapour_gm3),
            p676_12.column_zenith_db(self._f_ghz, vapour_kgm2, self._alt_km),
        )


class _Gas618Edition14(_Slant):
    def __init__(self, lat_deg: Real, lon_deg: Real, f_ghz: Real, el_deg: Real, alt_km: Real) -> None:
        super().__init__(f_ghz, el_deg, alt_km)
        self._f_ghz, self._maps = f_ghz, Weather2145(lat_deg, lon_deg, alt_km)
        pressure_hpa, temp_k, vapour_gm3, _ = self._maps.mean()
        gamma = oxygen_dbkm(f_ghz, dry_pressure_hpa(pressure_hpa, temp_k, vapour_gm3), temp_k, vapour_gm3)
        self._oxygen_dbkm = step("Oxygen γo", gamma, "dB/km", "P.676-13 eq. 1")
        self._db_per_kgm2 = p676_13.column_coefficient(f_ghz, pressure_hpa, temp_k, vapour_gm3)

    def exceeded_db(self, p_pct: Real) -> Real:
        pressure_hpa, temp_k, vapour_gm3, vapour_kgm2 = self._maps.exceeded(p_pct)
        height_km = p676_13.oxygen_height_km(self._f_ghz, pressure_hpa, temp_k, vapour_gm3)
        return self.along_db(self._oxygen_dbkm * height_km, self._db_per_kgm2 * vapour_kgm2)


def gas_path(
    lat_deg: Real, lon_deg: Real, f_ghz: Real, el_deg: Real, alt_km: Real, edition: str
) -> _Gas618Edition13 | _Gas618Edition14:
    """All that does not depend on the percentage. Its `exceeded_db(p_pct)` does the rest."""
    kind = _Gas618Edition13 if edition == "P.618-13" else _Gas618Edition14
    return kind(lat_deg, lon_deg, f_ghz, el_deg, alt_km)


@function(Topic.ATMOSPHERE, source="ITU-R P.676-12 and P.676-13, Annex 2", example=(*LONDON, 14.25, 31, 1))
def gas_atten(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: ClimatePct,
    alt_km: MapAltitudeKm | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> Db:
    """Attenuation by oxygen and water vapour, exceeded for p_pct of an average year.

    Use 50 % for a clear sky. This is the value at p_pct itself: TOTAL_ATTEN holds it at its 1 % value
    (5 % in P.618-14) for rarer fades. Below 5° the path follows the Earth's curve, with a caution.
    """
    caution_if_availability(p_pct)
    alt_km = station_height_km(lat_deg, lon_deg, alt_km)
    return gas_path(lat_deg, lon_deg, f_ghz, el_deg, alt_km, edition).exceeded_db(p_pct)


@function(Topic.ATMOSPHERE, source="ITU-R P.676-12 and P.676-13, Annex 2", example=(38.5, 45, 22, 72, 1007))
def gas_atten_weather(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    temp_c: AirTemperatureC,
    humidity_pct: HumidityPct,
    pressure_hpa: AirPressureHpa,
    vapour_kgm2: ColumnKgm2 | None = None,
    alt_km: Annotated[AltitudeKm, "Height of the station. Used only by P.618-13, with vapour_kgm2."] = 0.0,
    edition: Edition = DEFAULT_EDITION,
) -> Db:
    """Attenuation by oxygen and water vapour, from the weather measured at the station.

    pressure_hpa is the pressure at the station itself, not reduced to sea level. A radiometer's or a GNSS
    receiver's vapour_kgm2 gives a better result than the humidity at the surface alone.
    """
    slant, temp_k = _Slant(f_ghz, el_deg, alt_km), temp_c + ZERO_CELSIUS_K
    caution_outside("temp_c", temp_c, -40, 50, "P.453-14 eq. 9, for the pressure of water vapour")
    e_hpa = humid_vapour_pressure_hpa(temp_c, humidity_pct, pressure_hpa)
    vapour_gm3 = step(
        "Water vapour density ρ", e_hpa / vapour_pressure_hpa(1.0, temp_k), "g/m³", "P.676 eq. 4"
    )
    air = (dry_pressure_hpa(pressure_hpa, temp_k, vapour_gm3), temp_k, vapour_gm3)
    if edition == "P.618-13":
        oxygen_db = p676_12.oxygen_zenith_db(f_ghz, *air)
        if vapour_kgm2 is None:
            return slant.along_db(oxygen_db, p676_12.surface_zenith_db(f_ghz, *air))
        return slant.along_db(oxygen_db, p676_12.column_zenith_db(f_ghz, vapour_kgm2, alt_km))

    gamma = step("Oxygen γo", oxygen_dbkm(f_ghz, *air), "dB/km", "P.676-13 eq. 1")
    oxygen_db = gamma * p676_13.oxygen_height_km(f_ghz, pressure_hpa, temp_k, vapour_gm3)
    if vapour_kgm2 is None:
        gamma = step("Water vapour γw", vapour_dbkm(f_ghz, *air), "dB/km", "P.676-13 eq. 1")
        return slant.along_db(oxygen_db, gamma * p676_13.vapour_height_km(f_ghz))
    db_per_kgm2 = p676_13.column_coefficient(f_ghz, pressure_hpa, temp_k, vapour_gm3)
    return slant.along_db(oxygen_db, db_per_kgm2 * vapour_kgm2)


@function(Topic.ATMOSPHERE, source="Satellite TV Link Analysis §3.8.1", example=(0.2, 10))
def gas_from_zenith(
    zenith_db: Annotated[AttenuationDb, "Gas attenuation straight up."], el_deg: ElevationDeg
) -> Db:
    """Gas attenuation on a slant path from that at the zenith, by the cosecant of the elevation.

    Below 5° the path follows the Earth's curve, as for water vapour, with a caution.
    """
    return zenith_db * air_mass(el_deg, WATER_SCALE_KM, "Air mass")
