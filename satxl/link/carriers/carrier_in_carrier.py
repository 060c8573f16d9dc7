"""Two carriers on one frequency, where each station cancels the echo of its own."""

from satxl.catalogue import Topic, function
from satxl.catalogue.quantities import Db
from satxl.link.carriers.modcods import MODCODS, ModcodName

_MARGINS_DB = {1: 0.3, 2: 0.3, 3: 0.5, 4: 0.6, 5: 1.0}  # by the bits of the modulation


@function(Topic.CARRIER, source="Comtech CDM-625 and CDM-760 manuals", example=("8PSK 3/4",))
def cnc_margin(modcod: ModcodName) -> Db:
    """Margin that a modem maker adds for carrier-in-carrier, with both carriers at one density.

    It is the larger of the two manuals' figures: 0.3 dB for BPSK and QPSK, 0.5 for 8PSK, 0.6 for 16APSK
    and 1 for 32APSK. None was found beyond that, and 1 dB is used.
    """
    return _MARGINS_DB[min(MODCODS[modcod].bits, max(_MARGINS_DB))]
