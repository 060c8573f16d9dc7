"""Whether a fade model that is outside its stated range can matter to a link."""

from typing import Any

import numpy as np

from satxl.catalogue import Topic, function, muted
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    DEFAULT_EDITION,
    DEFAULT_EFFICIENCY,
    DishM,
    Edition,
    Efficiency,
    ElevationDeg,
    FrequencyGhz,
    LatitudeDeg,
    LongitudeDeg,
    MapAltitudeKm,
    MapR001Mmh,
    Polarisation,
    TimePct,
    Words,
)
from satxl.link.fading import MIAMI_KU, SOURCE, LeastXpdDb, interference_cost_db
from satxl.propagation.depolarisation.xpd import xpd
from satxl.propagation.total import TotalPath

_HARMLESS_SCINTILLATION_DB, _HARMLESS_XPD_COST_DB = 0.5, 0.1


def _sentences(f_ghz: float, el_deg: float, is_peaked: bool, scint_db: float, xpd_cost_db: float) -> str:
    said = {
        f"Scintillation by P.618 is stated from 5° up, so its {scint_db:.2f} dB is likely too high.": (
            el_deg < 5
        ),
        f"Scintillation by P.618 is stated from 4 GHz, so its {scint_db:.2f} dB is an extrapolation.": (
            f_ghz < 4 and el_deg >= 5 and scint_db >= _HARMLESS_SCINTILLATION_DB
        ),
        "Rain by P.618 stops rising before this percentage, so the fade is understated.": is_peaked,
        f"XPD by P.618 is stated from 4 GHz, to 60° and to 1 %, and may cost {xpd_cost_db:.2f} dB here.": (
            xpd_cost_db >= _HARMLESS_XPD_COST_DB
        ),
    }
    return " ".join(sentence for sentence, applies in said.items() if applies)


@function(Topic.AVAILABILITY, source=SOURCE, example=(*MIAMI_KU[:3], 4, 0.1, 1.2))
def fade_caution(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: TimePct,
    dish_m: DishM,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    alt_km: MapAltitudeKm | None = None,
    r001_mmh: MapR001Mmh | None = None,
    edition: Edition = DEFAULT_EDITION,
    least_xpd_db: LeastXpdDb | None = None,
) -> Words:
    """The models of a hop's fade that are outside their range and can matter, each with its effect. Or empty.

    Scintillation under 0.5 dB is harmless, and so is an XPD that costs under 0.1 dB. Above 60° of elevation
    that cost is taken at 60°, where the model ends. SATXL_CAUTION gives every caution, harmless or not.
    """
    with muted():
        path = TotalPath(lat_deg, lon_deg, f_ghz, el_deg, dish_m, efficiency, pol, alt_km, r001_mmh, edition)
        terms = path.terms(p_pct)
        is_peaked = path.terms(p_pct * 1.001).rain_db > terms.rain_db
        cost_db: Any = 0.0
        if least_xpd_db is not None:
            xpd_db = xpd(terms.rain_db, f_ghz, np.minimum(el_deg, 60), p_pct, pol)
            is_outside = (f_ghz < 4) | (el_deg > 60) | (p_pct > 1 + 1e-9)
            cost_db = is_outside * interference_cost_db(10 ** ((least_xpd_db - xpd_db) / 10))
    each: Any = np.frompyfunc(_sentences, 5, 1)
    words: Words = each(f_ghz, el_deg, is_peaked, terms.scint_db, cost_db)
    return words
