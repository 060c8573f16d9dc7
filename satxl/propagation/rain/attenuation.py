"""Rain attenuation, by the model of the user's choice."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

from satxl.catalogue import (
    Choice,
    InputError,
    Number,
    Real,
    Table,
    Topic,
    Within,
    caution,
    caution_outside,
    function,
)
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    Db,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    MapR001Mmh,
    MapRainHeightKm,
    Polarisation,
    RainRateMmh,
    TimePct,
)
from satxl.propagation.climate.rain_zones import RainZone
from satxl.propagation.rain import p618
from satxl.propagation.rain.crane_global import global_db
from satxl.propagation.rain.crane_two_component import two_component_db
from satxl.propagation.rain.earlier_itu import ccir_1986_db, ccir_db, dah_db, p618_5_db
from satxl.propagation.rain.excell import excell_db
from satxl.propagation.rain.path import RainPath
from satxl.propagation.rain.sam_and_garcia_lopez import garcia_lopez_db, sam_db
from satxl.propagation.rain.specific_p838 import CURRENT_SET, Coefficients

DEFAULT_MODEL = "P.618"
_R001, _RATE_AT_P, _ALL_RATES = "R0.01", "Rate at p_pct", "All rates"


class Model(NamedTuple):
    """A rain model: what it works from, where it comes from, and the range that it is meant for."""

    name: str
    formula_db: Callable[[RainPath, Real], Real]
    rain: str
    coefficients: str
    source: str
    standing: str
    most_pct: float = 1.0
    least_el_deg: float = 0.0
    least_pct: float = 0.001
    most_ghz: float = 55.0  # P.618's limit. No older model was tested further.

    def checked(
        self, path: RainPath, coefficients: str | None, k: Real | None, alpha: Real | None
    ) -> RainPath:
        """The path with the user's k and α, once no argument is left that the model would ignore."""
        if path.zone is not None or path.rain_mmh is not None:
            given = [name for name in ("r001_mmh", "zone", "rain_mmh") if getattr(path, name) is not None]
            if len(given) > 1:
                raise InputError(f"{' and '.join(given)} each set the rain: give only one of them.")
            if path.rain_mmh is not None and self.rain != _RATE_AT_P:
                raise InputError(
                    f"Model {self.name} cannot use rain_mmh, a single rate. Give r001_mmh or a zone."
                )
        if k is None and alpha is None:
            return path if coefficients is None else path._replace(coefficients=coefficients)
        if k is None or alpha is None:
            raise InputError("k and alpha go together: give both, or neither.")
        if coefficients is not None:
            raise InputError("k and alpha replace the coefficients: give one or the other.")
        caution(path.tilt_deg != CIRCULAR_TILT_DEG, "pol has no effect: k and alpha are used as given.")
        return path._replace(given_law=(k, alpha))

    def attenuation_db(self, path: RainPath, p_pct: Real) -> Real:
        if self.name != DEFAULT_MODEL:  # which has these cautions and coefficients of its own
            path = path._replace(coefficients=path.coefficients or self.coefficients)
            caution_outside("p_pct", p_pct, self.least_pct, self.most_pct, f"model {self.name}")
            caution_outside("f_ghz", path.f_ghz, 1, self.most_ghz, f"model {self.name}")
            caution_outside("el_deg", path.el_deg, self.least_el_deg, 90, f"model {self.name}")
        return self.formula_db(path, p_pct)


_MODELS = (
    Model(
        DEFAULT_MODEL,
        p618.attenuation_db,
        _R001,
        CURRENT_SET,
        "ITU-R P.618-14 §2.2.1.1",
        "Confirmed: ITU's validation examples",
        p618.MOST_PCT,
    ),
    Model(
        "DAH",
        dah_db,
        _R001,
        "P.838-1",
        "Dissanayake, Allnutt and Haidara (1997), rain alone",
        "Unconfirmed: P.618's equations and one public program's rain height. The range was not checked",
        10.0,
    ),
    Model(
        "P.618-5",
        p618_5_db,
        _R001,
        "P.838-1",
        "ITU-R method of the 1990s, as in Satellite TV Link Analysis",
        "Confirmed: a textbook's examples. The edition number was not checked",
    ),
    Model(
        "CCIR",
        ccir_db,
        _RATE_AT_P,
        "P.838-1",
        "Ippolito (1986), as in Satellite Communications and GPS, module 2",
        "Confirmed: the lecture notes' examples",
        least_el_deg=10.0,
    ),
    Model(
        "CCIR-1986",
        ccir_1986_db,
        _R001,
        "P.838-1",
        "CCIR (1986)",
        "Unconfirmed: it follows two public programs, which may not be of that year's method",
    ),
    Model(
        "Crane",
        global_db,
        _RATE_AT_P,
        "Crane-1979",
        "Global model: Crane and Blood (1979)",
        "Confirmed: the report and its figures",
        2.0,
    ),
    Model(
        "Crane-2C",
        two_component_db,
        _ALL_RATES,
        "Crane-1979",
        "Two-Component model: Crane (1982)",
        "Unconfirmed: neither the formulas nor the table were checked",
        least_el_deg=10.0,
    ),
    Model(
        "SAM",
        sam_db,
        _RATE_AT_P,
        "Olsen",
        "Simple Attenuation Model: Stutzman and Dishman (1982)",
        "Confirmed: two public programs, but no published answer",
        least_el_deg=10.0,
    ),
    Model(
        "ExCell",
        excell_db,
        _ALL_RATES,
        "P.838-1",
        "Capsoni and others (1987), simplified",
        "Unconfirmed: not checked, and with one radius for each peak",
    ),
    Model(
        "Garcia-Lopez",
        garcia_lopez_db,
        _RATE_AT_P,
        "P.838-1",
        "Garcia-Lopez and others (1988)",
        "Unconfirmed: neither the formula nor its constants were checked",
        least_el_deg=10.0,
    ),
)
MODELS = {model.name: model for model in _MODELS}
P618_ALIASES = dict.fromkeys(("ITU", "ITU-R", "ITU-R P.618", "P.618-13", "P.618-14"), DEFAULT_MODEL)
_ALIASES = {**P618_ALIASES, "Global": "Crane", "Crane Global": "Crane", "Two-Component": "Crane-2C"}
_UNCONFIRMED = tuple(model.name for model in _MODELS if model.standing.startswith("Unconfirmed"))

RainModel = Annotated[str, Choice("Rain model: see RAIN_MODELS.", tuple(MODELS), _ALIASES, _UNCONFIRMED)]
ModelZone = Annotated[RainZone, "Zone to replace the maps."]
ModelRainHeightKm = Annotated[MapRainHeightKm, "Rain height above mean sea level. Omit for the model's own."]
ModelCoefficients = Annotated[Coefficients, "Source of k and alpha. Omit for the model's own."]
GivenK = Annotated[Real, Number("", "Your own k of the specific attenuation k R^alpha.", Within(1e-9, 10))]
GivenAlpha = Annotated[Real, Number("", "Your own alpha, which goes with k.", Within(0.5, 2))]
GivenRateMmh = Annotated[RainRateMmh, "Rain rate exceeded for p_pct, for CCIR, Crane, SAM and Garcia-Lopez."]


@function(Topic.RAIN, source="ITU-R P.618-14 §2.2.1.1", example=(25.8, -80.2, 14.25, 52, 0.01, "V"))
def rain_atten(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    rain_height_km: ModelRainHeightKm | None = None,
    model: RainModel = DEFAULT_MODEL,
    zone: ModelZone | None = None,
    coefficients: ModelCoefficients | None = None,
    k: GivenK | None = None,
    alpha: GivenAlpha | None = None,
    rain_mmh: GivenRateMmh | None = None,
) -> Db:
    """Rain attenuation exceeded for p_pct of an average year.

    P.618 is stated for 0.001 to 5 % and up to 55 GHz; outside that its formula is continued, with a caution.
    The result is 0 where it never rains and for a station above the rain.

    The other models check older budgets. Each has its own k and alpha, and most their own rain height;
    P.618, CCIR and ExCell take that from ITU's map. The rain comes from the maps, or from one of r001_mmh,
    zone and rain_mmh. For a model that needs more rates than one, r001_mmh scales the maps' distribution.
    """
    chosen = MODELS[model]
    path = RainPath(lat_deg, lon_deg, f_ghz, el_deg, pol, alt_km, r001_mmh, rain_height_km, zone, rain_mmh)
    return chosen.attenuation_db(chosen.checked(path, coefficients, k, alpha), p_pct)


@function(Topic.RAIN, source="Each row names its own", example=())
def rain_models() -> Table:
    """Every model of RAIN_ATTEN, with its source, its standing, its range and what it works from."""
    facts = (
        "source",
        "standing",
        "least_pct",
        "most_pct",
        "least_el_deg",
        "most_ghz",
        "rain",
        "coefficients",
    )
    return Table(("model", *facts), [[model.name, *(getattr(model, f) for f in facts)] for model in _MODELS])
