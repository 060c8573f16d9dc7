"""The least power that gives a carrier its target margin."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from satxl.catalogue import Array, Real, Topic, function, muted
from satxl.catalogue.quantities import Db
from satxl.link.solvers.carriers.figures import (
    Carrier,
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
    at_backoffs,
    example,
    for_each,
    read_link,
)
from satxl.link.solvers.carriers.margin import Budget, paired, sharing_hpa
from satxl.numerics.roots import find_root

SOURCE = "Derived: the budget of geo-link, in reverse"
FAINTEST_DB = 90.0
_AIM_DB = 2e-5  # above the target, so that no rounding leaves the margin under it
_SETTLED_DB, _MOST_SWEEPS = 5e-6, 40
_GRID_DB = 0.125


def least_ibo_db(carrier: Carrier) -> float:
    """A carrier may saturate a TWTA of its own, or else take the whole of the transponder's load."""
    return carrier.swing_db if carrier.has_tube else carrier.tube_ibo_db


def target_db(carrier: Carrier) -> float:
    return carrier.target_margin_db or 0.0


def case_margins_db(link: Link, place: int) -> tuple[Array, Array]:
    """Back-offs in order of rising power, and what each leaves beyond the target with one hop fading."""
    least_db = least_ibo_db(link[place])
    ibos_db = least_db + _GRID_DB * np.arange(max((FAINTEST_DB - least_db) // _GRID_DB, 1), -1, -1)
    budget = Budget(link, place, ibos_db)
    return ibos_db, np.asarray(budget.case_slack_db(target_db(link[place])))


def _summit(height: Callable[[float], float], low: float, high: float) -> float:
    """By golden section, to 0.01 dB or so. It stops at any place above 0."""
    share = (3 - 5**0.5) / 2
    inner = low + share * (high - low)
    best = height(inner)
    while abs(high - low) > 0.01 and best < 0:
        trial = inner + share * (high - inner)
        if (found := height(trial)) > best:
            low, inner, best = inner, trial, found
        else:
            low, high = trial, low
    return inner


def _solved_db(link: Link, place: int) -> tuple[float, bool]:
    """The greatest back-off that meets the target, or else the best that there is; and whether it is met.

    More power is not always better: it takes the back-off of the HPA, and distorts in a TWTA.
    """
    wanted_db = target_db(link[place])
    aim_db = wanted_db + _AIM_DB

    def budget(ibo_db: Any) -> Budget:
        return Budget(link, place, np.float64(ibo_db))

    def of_cases(ibo_db: Any) -> float:
        return float(budget(ibo_db).case_slack_db(wanted_db) - _AIM_DB)

    def of_all(ibo_db: Any) -> float:
        tried = budget(ibo_db)
        return min(float(tried.case_slack_db(wanted_db) - _AIM_DB), tried.joint_slack(aim_db))

    def crossing(slack: Callable[[Any], float], met_db: float, missed_db: float) -> float:
        return float(find_root(slack, met_db, missed_db, tolerance=1e-7).x)

    ibos_db, spare_db = case_margins_db(link, place)
    best_db, first = float(ibos_db[np.argmax(spare_db)]), int(np.argmax(spare_db >= _AIM_DB))
    if spare_db[first] < _AIM_DB:
        summit_db = _summit(of_cases, max(best_db - _GRID_DB, ibos_db[-1]), best_db + _GRID_DB)
        best_db = summit_db if of_cases(summit_db) > of_cases(best_db) else best_db
        if of_cases(best_db) < 0:
            return best_db, False
        missed_db = crossing(of_cases, best_db, best_db + 2 * _GRID_DB)
    else:
        missed_db = crossing(of_cases, ibos_db[first], ibos_db[max(first - 1, 0)])
    if budget(missed_db).joint_slack(aim_db) >= 0:
        return missed_db, True
    # The two hops together ask for more.
    start_db, trial_db, is_met = missed_db, missed_db, False
    for more_db in 2.0 ** np.arange(-2, 8):
        trial_db = max(missed_db - more_db, best_db)
        is_met = of_all(trial_db) >= 0
        if is_met or trial_db == best_db:
            break
        missed_db = trial_db
    if is_met:
        return crossing(of_all, trial_db, missed_db), True
    trial_db = _summit(of_all, ibos_db[-1], start_db) if best_db > ibos_db[-1] else best_db
    return (crossing(of_all, trial_db, start_db), True) if of_all(trial_db) >= 0 else (best_db, False)


def settled(link: Link, places: Sequence[int]) -> tuple[Link, bool]:
    """The link with those carriers at their targets, and whether all are met."""
    ibos_db, is_met = _settled_db(link, places)
    return at_backoffs(link, ibos_db), is_met


def _settled_db(link: Link, places: Sequence[int]) -> tuple[Array, bool]:
    """Carriers in one HPA, or on one frequency, disturb each other. So all start faint, and each is solved
    again whenever one that disturbs it has moved."""
    every = range(len(link))
    waiting = np.array([at in places for at in every])
    ibos_db, is_met = np.where(waiting, FAINTEST_DB, np.array([each.ibo_db for each in link])), ~waiting
    for _ in range(_MOST_SWEEPS):
        if not waiting.any():
            break
        for place in places:
            if waiting[place]:
                ibo_db, is_met[place] = _solved_db(at_backoffs(link, ibos_db), place)
                if abs(ibo_db - ibos_db[place]) > _SETTLED_DB:
                    sharing, pair = sharing_hpa(link, place), paired(link, place)
                    waiting |= np.array([at in places and (at in sharing or at in pair) for at in every])
                waiting[place], ibos_db[place] = False, ibo_db
    return ibos_db, bool(is_met.all() and not waiting.any())


def closes(link: Link, place: int) -> bool:
    """Whether a carrier fits its HPA and has its target margin."""
    budget = Budget(link, place)
    return bool(budget.fits_hpa) and budget.has_margin(target_db(link[place]))


def with_targets(link: Link, places: Sequence[int]) -> list[int]:
    return [place for place in places if link[place].target_margin_db is not None]


@function(Topic.AVAILABILITY, source=SOURCE, example=example(target_margin_db=1))
def ibo_for_margin(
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
) -> Db:
    """Input back-off at which a carrier of geo-link has its target_margin_db, with the least power.

    All carriers with a target are solved together, and the others keep their ibo_db. Where no power up to
    the whole transponder's is enough, the result is the back-off with the most margin: work the margin out.
    """
    up, down = (up_fade_db, up_xpd_db, None, None), (down_fade_db, down_xpd_db, noise_rise_db, None)
    link = read_link(figure_names, figures, ibo_db, p_pct, up, down)
    with muted():
        link, _ = settled(link, with_targets(link, range(len(link))))
    found_db: Real = for_each(link, carrier_number, lambda place: link[place].ibo_db)
    return found_db
