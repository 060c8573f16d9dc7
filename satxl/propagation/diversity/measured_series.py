"""Diversity gain and improvement from two series of fades that were measured at the same moments."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, InputError, Real, Series, Topic, function, refuse, step
from satxl.catalogue.quantities import AttenuationDb, Db
from satxl.propagation.diversity.quantities import PRATT, Times
from satxl.propagation.statistics.measured_series import SampleDb, SamplesPct, reached

FirstDb = Annotated[SampleDb, "Fades on the first path, at even intervals.", Series]
SecondDb = Annotated[SampleDb, "Fades on the second path, at the same moments.", Series]
Reference = Annotated[
    str, Choice("The single path: the mean of the two at each moment, or one.", ("Mean", "First", "Second"))
]

_EXAMPLE = ([0, 1, 6, 12, 4, 0, 0, 2, 1, 0], [0, 0, 1, 3, 9, 7, 1, 0, 0, 0])


@function(Topic.MITIGATION, source=f"{PRATT}, eq. 8.41 to 8.43", example=(*_EXAMPLE, 20))
def diversity_gain_measured(
    fades_db: FirstDb,
    fades2_db: SecondDb,
    p_pct: SamplesPct,
    reference: Reference = "Mean",
) -> Db:
    """Diversity gain from two measured series: the single fade less the joint one, each reached for p_pct.

    It serves two sites, two satellites, or one series and itself delayed. No sample is interpolated.
    """
    single_db, joint_db = _single_and_joint(fades_db, fades2_db, reference)
    alone_db: Real = step("Single fade AS", reached(single_db, p_pct), "dB", "Pratt eq. 8.42")
    both_db: Real = step("Joint fade AJ", reached(joint_db, p_pct), "dB", "Pratt eq. 8.41")
    return alone_db - both_db


@function(Topic.MITIGATION, source=f"{PRATT}, eq. 8.44", example=(*_EXAMPLE, 2.5))
def diversity_improvement_measured(
    fades_db: FirstDb,
    fades2_db: SecondDb,
    atten_db: Annotated[AttenuationDb, "Fade that the link can bear."],
    reference: Reference = "Mean",
) -> Times:
    """Diversity improvement from two measured series: how many times less often both exceed atten_db."""
    single_db, joint_db = _single_and_joint(fades_db, fades2_db, reference)
    single_pct, joint_pct = (
        100 * (np.size(series) - np.searchsorted(np.sort(series), atten_db, side="right")) / np.size(series)
        for series in (single_db, joint_db)
    )
    refuse(
        joint_pct == 0,
        f"atten_db is {{fade:g}}, but must be below {np.max(joint_db):g}, the deepest joint fade.",
        fade=atten_db,
    )
    improvement: Real = step("Single outage PS", single_pct, "%") / step("Joint outage PJ", joint_pct, "%")
    return improvement


def _single_and_joint(first_db: Real, second_db: Real, reference: str) -> tuple[Real, Real]:
    if np.size(first_db) != np.size(second_db):
        raise InputError(
            f"fades_db has {np.size(first_db)} samples and fades2_db {np.size(second_db)}: "
            "give both at the same moments."
        )
    single_db = {"Mean": (first_db + second_db) / 2, "First": first_db, "Second": second_db}[reference]
    return single_db, np.minimum(first_db, second_db)
