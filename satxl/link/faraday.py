"""What Faraday rotation costs a link that is polarised linearly."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Number, Real, Topic, Within, caution, function, step
from satxl.catalogue.quantities import Db
from satxl.link.antennas.main_beam import isolation_db, pol_loss
from satxl.propagation.ionosphere.background import P531

RotationDeg = Annotated[Real, Number("deg", "Rotation: FARADAY_ROTATION.", Within(-1e12, 1e12))]
Basis = Annotated[str, Choice("At this very rotation, or the worst from none up to it.", ("At", "Worst"))]


@function(Topic.IONOSPHERE, source=P531, example=(30,))
def faraday_loss(rotation_deg: RotationDeg, basis: Basis = "At") -> Db:
    """Loss between two aligned linear antennas when the wave is rotated. At most 100 dB, in a null.

    The electron content changes through the day, so a budget needs Worst. Circular waves lose nothing.
    """
    return pol_loss(_misalignment_deg(rotation_deg, basis))


@function(Topic.IONOSPHERE, source=P531, example=(3,))
def faraday_xpd(rotation_deg: RotationDeg, basis: Basis = "At") -> Db:
    """XPD of a linear polarisation that is rotated: negative beyond 45°, and held within ±100 dB."""
    angle = np.radians(_misalignment_deg(rotation_deg, basis))
    return isolation_db(np.sin(angle) ** 2) - isolation_db(np.cos(angle) ** 2)


def _misalignment_deg(rotation_deg: Real, basis: str) -> Real:
    if basis == "Worst":
        worst_deg: Real = np.minimum(np.abs(rotation_deg), 90.0)
        return step("Worst misalignment", worst_deg, "deg")
    caution(
        np.abs(rotation_deg) > 90,
        "rotation_deg is {turn:.6g}: the link passes through a null as the electron content changes. "
        "Use the basis Worst, or circular polarisation.",
        turn=rotation_deg,
    )
    return step("Misalignment", (rotation_deg + 90) % 180 - 90, "deg")
