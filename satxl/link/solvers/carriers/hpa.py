"""The smallest HPA whose intermodulation its carriers can bear."""

import functools

from satxl.catalogue import Topic, function
from satxl.link.decibels import Watts, from_db
from satxl.link.solvers.carriers.figures import (
    CarrierNumber,
    DownFadesDb,
    DownXpdsDb,
    FigureNames,
    Figures,
    IbosDb,
    LadderPct,
    Link,
    NoiseRisesDb,
    UpFadesDb,
    UpXpdsDb,
    changed,
    example,
    for_each,
    read_link,
)
from satxl.link.solvers.carriers.margin import Budget, sharing_hpa
from satxl.link.solvers.carriers.power import SOURCE, closes, settled, with_targets

_WIDEST_DB, _HALVINGS = 40.0, 11  # to 0.02 dB


def _least_w(link: Link, places: tuple[int, ...]) -> float:
    fitted_w = min(link[at].hpa_saturated_w or 0.0 for at in places)

    def will_do(smaller_db: float) -> bool:
        size_w = float(fitted_w * from_db(-smaller_db))
        trial = changed(link, places, lambda each, _: each._replace(hpa_saturated_w=size_w))
        if not all(Budget(trial, at).fits_hpa for at in places):
            return False  # and less back-off only asks for more power
        tried, is_met = settled(trial, with_targets(link, places))
        return is_met and all(closes(tried, at) for at in places)

    if not fitted_w or not will_do(0.0):
        return 0.0
    enough_db, short_db = 0.0, _WIDEST_DB
    for _ in range(_HALVINGS):
        middle_db = (enough_db + short_db) / 2
        enough_db, short_db = (middle_db, short_db) if will_do(middle_db) else (enough_db, middle_db)
    return float(fitted_w * from_db(-enough_db))


@function(
    Topic.AVAILABILITY,
    source=SOURCE,
    example=example(hpa_saturated_w=400, hpa_load=4, saturating_eirp_dbw=75, transmit_gain_dbi=55),
)
def smallest_hpa(
    carrier_number: CarrierNumber,
    figure_names: FigureNames,
    figures: Figures,
    ibo_db: IbosDb,
    p_pct: LadderPct,
    up_fade_db: UpFadesDb,
    down_fade_db: DownFadesDb,
    noise_rise_db: NoiseRisesDb | None = None,
    up_xpd_db: UpXpdsDb | None = None,
    down_xpd_db: DownXpdsDb | None = None,
) -> Watts:
    """Least saturated power of a carrier's HPA in geo-link, with which all its carriers keep their margins.

    A smaller HPA runs with less back-off, and so with more intermodulation. The search starts from the one
    that is fitted, hpa_saturated_w, and gives 0 if there is none or that will not do.
    """
    up, down = (up_fade_db, up_xpd_db, None, None), (down_fade_db, down_xpd_db, noise_rise_db, None)
    link = read_link(figure_names, figures, ibo_db, p_pct, up, down)
    least_w = functools.cache(functools.partial(_least_w, link))
    found_w: Watts = for_each(link, carrier_number, lambda place: least_w(tuple(sharing_hpa(link, place))))
    return found_w
