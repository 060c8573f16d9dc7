"""The intermodulation of an earth station's HPA, by its type, back-off and number of carriers."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Number, Real, Topic, Within, anywhere, function, step
from satxl.catalogue.quantities import Db
from satxl.link.carriers.modcods import MODCODS, ModcodName
from satxl.link.transponder.operating_point import BackoffDb

BACKOFFS_DB = (0, 1, 1.5, 2, 3, 4, 5, 6, 8, 10)
# C/IM in dB at those output back-offs, from tests/support/amplifiers.py: of one APSK carrier, or of the
# middle one of so many QPSK carriers. A back-off too small to reach has the figure of the most output.
CIM_DB: dict[str, dict[str | int, tuple[float, ...]]] = {
    "SSPA": {
        "16APSK": (12.4, 15.6, 18.6, 21.0, 24.8, 28.4, 32.0, 35.7, 43.2, 50.0),
        "32APSK": (11.3, 12.8, 15.2, 17.4, 21.4, 25.1, 28.8, 32.5, 40.0, 47.8),
        2: (13.0, 13.9, 16.3, 18.3, 22.0, 25.5, 29.0, 32.6, 40.0, 47.7),
        4: (10.4, 10.5, 12.7, 14.4, 17.5, 20.5, 23.7, 26.9, 33.9, 41.3),
        8: (9.6, 9.6, 11.7, 13.4, 16.3, 19.2, 22.1, 25.1, 31.5, 38.6),
        40: (9.1, 9.1, 11.0, 12.7, 15.5, 18.3, 21.0, 23.9, 30.0, 36.7),
    },
    "TWTA": {
        "16APSK": (15.6, 15.6, 19.1, 20.9, 23.3, 25.1, 26.5, 27.8, 30.3, 33.0),
        "32APSK": (13.2, 13.2, 15.6, 17.8, 20.5, 22.4, 23.9, 25.2, 27.7, 30.3),
        2: (14.8, 14.8, 15.8, 18.7, 21.6, 23.6, 25.2, 26.5, 28.9, 31.4),
        4: (11.5, 11.5, 11.5, 14.3, 17.4, 19.5, 21.2, 22.6, 25.0, 27.4),
        8: (10.8, 10.8, 10.8, 12.9, 16.2, 18.4, 20.1, 21.5, 24.0, 26.3),
        40: (10.2, 10.2, 10.2, 11.9, 15.4, 17.5, 19.2, 20.7, 23.2, 25.5),
    },
    "Linearised TWTA": {
        "16APSK": (12.1, 17.2, 21.6, 24.8, 32.3, 42.3, 50.0, 50.0, 50.0, 50.0),
        "32APSK": (11.1, 13.3, 16.9, 20.7, 27.8, 35.5, 46.1, 50.0, 50.0, 50.0),
        2: (12.8, 14.1, 17.3, 20.2, 26.4, 34.3, 45.4, 50.0, 50.0, 50.0),
        4: (10.2, 10.6, 13.3, 15.5, 19.9, 25.1, 31.6, 40.3, 50.0, 50.0),
        8: (9.5, 9.5, 12.2, 14.3, 18.3, 22.5, 27.4, 33.4, 50.0, 50.0),
        40: (9.0, 9.0, 11.5, 13.5, 17.2, 21.1, 25.4, 30.3, 43.3, 50.0),
    },
}
_COUNTS = (40, 8, 4, 2)
_NONE_DB = 100.0
_BEYOND_DB_PER_DB = 1.1  # the least that any of the three gains at the end of the table

Amplifier = Annotated[
    str,
    Choice(
        "Type of amplifier: solid-state, or a travelling-wave tube without or with a lineariser.",
        tuple(CIM_DB),
        {"BUC": "SSPA", "LTWTA": "Linearised TWTA", "Linearized TWTA": "Linearised TWTA"},
    ),
]


@function(
    Topic.TRANSPONDER,
    source="Simulated: Saleh's TWT model, Rapp's model with p = 2, and an ideal limiter",
    example=(4, 4, "TWTA"),
)
def amplifier_cim(
    obo_db: Annotated[BackoffDb, "Output back-off of all the carriers together, from saturation."],
    carriers: Annotated[Real, Number("", "Equal carriers in the HPA.", Within(1, 1e6, whole=True))],
    amplifier: Amplifier = "SSPA",
    modcod: Annotated[ModcodName, "MODCOD of a lone carrier. Omit for QPSK or 8PSK."] | None = None,
) -> Db:
    """C/IM of the middle carrier in an HPA or BUC, from its type and back-off. 100 stands for none.

    One carrier has no intermodulation. For APSK the result is then its own distortion; that of QPSK and 8PSK
    is small, and belongs to the modem's implementation loss. The linearised TWTA is an ideal limiter, which
    no real one beats, and a real SSPA gains less from back-off than Rapp's model: prefer a data sheet.
    QAM counts as the APSK of as many bits, and 8APSK as 16APSK.
    """
    rows = CIM_DB[amplifier]

    def read(row: str | int) -> Real:
        beyond_db = _BEYOND_DB_PER_DB * np.maximum(obo_db - BACKOFFS_DB[-1], 0.0)
        cim_db: Real = np.interp(obo_db, BACKOFFS_DB, rows[row]) + beyond_db
        return cim_db

    constellation = MODCODS[modcod].constellation if modcod else "PSK"
    cim_db: Real = _NONE_DB + 0 * (obo_db + carriers)
    if constellation != "PSK":
        cim_db = step("Distortion alone", read(constellation), "dB") + 0 * carriers
    if anywhere(carriers > 1):
        places = 1 / np.array(_COUNTS)  # C/IM is nearly straight against 1 / carriers
        shared_db = sum(
            np.interp(1 / carriers, places, weights) * read(count)
            for count, weights in zip(_COUNTS, np.eye(len(_COUNTS)), strict=True)
        )
        cim_db = np.where(carriers > 1, shared_db, cim_db)
    return np.minimum(cim_db, _NONE_DB)
