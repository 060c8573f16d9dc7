"""The loss on the way into a building: ITU-R P.2109."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Number, Real, Topic, Within, caution_outside, function, step
from satxl.catalogue.quantities import Db, ElevationDeg, FrequencyGhz
from satxl.numerics.normal import q_inverse

_BUILDINGS = {  # r, s, t, u, v, w, x, y, z
    "Traditional": (12.64, 3.72, 0.96, 9.6, 2.0, 9.1, -3.0, 4.5, -2.0),
    "Thermally efficient": (28.19, -3.00, 8.48, 13.5, 3.8, 27.8, -2.9, 9.4, -2.1),
}


@function(Topic.MOBILE, source="ITU-R P.2109-2, as public implementations give it", example=(2, 45, 90))
def building_entry_loss(
    f_ghz: FrequencyGhz,
    el_deg: Annotated[ElevationDeg, "Elevation of the path at the outside wall."],
    covered_pct: Annotated[
        Real,
        Number("%", "Percentage of places indoors where the loss is NOT exceeded.", Within(1e-4, 99.9999)),
    ],
    building: Annotated[
        str, Choice("Thermally efficient: metallised glass, foil-backed panels.", tuple(_BUILDINGS))
    ] = "Traditional",
) -> Db:
    """Loss into a building that is not exceeded at covered_pct of the places inside: 50 for the median."""
    caution_outside("f_ghz", f_ghz, 0.08, 100, "P.2109")
    caution_outside("covered_pct", covered_pct, 1, 99, "P.2109's measurements")
    r, s, t, u, v, w, x, y, z = _BUILDINGS[building]
    log_f, deviate = np.log10(f_ghz), -q_inverse(covered_pct / 100)
    median_db = r + s * log_f + t * log_f**2 + step("Elevation term Le", 0.212 * el_deg, "dB", "P.2109")
    a_db = step("Term A", median_db + deviate * (u + v * log_f), "dB", "P.2109")
    b_db = step("Term B", w + x * log_f + deviate * (y + z * log_f), "dB", "P.2109")
    loss_db: Real = 10 * np.log10(10 ** (a_db / 10) + 10 ** (b_db / 10) + 10**-0.3)
    return loss_db
