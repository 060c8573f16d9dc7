"""What the kinds of diversity share."""

from typing import Annotated

from satxl.catalogue import Real, Result, Within
from satxl.catalogue.quantities import (
    TimePct,
)

PRATT = "Pratt, Bostian and Allnutt, Satellite Communications"
Times = Annotated[Real, Result("times")]
OutagePct = Annotated[TimePct, "Percentage for which one path alone is out.", Within(0, 50)]
