"""The smallest receiving antenna of a bent pipe, with both hops fading."""

from typing import Annotated, Any

import numpy as np

from satxl.catalogue import InputError, Real, Series, Topic, function, muted
from satxl.catalogue.quantities import (
    DEFAULT_EFFICIENCY,
    AvailabilityPct,
    DishM,
    Efficiency,
    FrequencyGhz,
    RatioDb,
    TimePct,
)
from satxl.link.antennas.main_beam import Metres, ant_gain, pointing_loss
from satxl.link.decibels import combine_db
from satxl.link.solvers.availability import RequiredDb
from satxl.link.solvers.dish_size import LARGEST_M, MispointingDeg, useful_sizes_m
from satxl.link.solvers.end_to_end import Correlation, DropDb, Hops, LevelsPct, UpDb
from satxl.link.solvers.terminal_size import NeighbourDeg, NeighboursDb, QuotedDb, QuotedM, c_over_i_dish
from satxl.numerics.elementwise import one_by_one
from satxl.numerics.roots import find_root

_LEVELS = ([0.001, 0.01, 0.1, 1, 10, 50], [2, 9, 14, 17, 17.8, 18], [-31, -26, -22.5, -20.7, -20.1, -20])


@function(
    Topic.AVAILABILITY,
    source="Derived: LINK_AVAILABILITY, solved for the antenna",
    example=(11.75, *_LEVELS, 30, 6, 99.9, 18),
)
def min_link_dish(
    f_ghz: FrequencyGhz,
    p_pct: LevelsPct,
    up_db: UpDb,
    unit_cn_db: Annotated[
        RatioDb, "Downlink C/N in its fade at each of them, with an antenna of 0 dBi.", Series
    ],
    other_db: Annotated[
        RatioDb, "Downlink C/I that no antenna changes, such as the XPD, at each of them.", Series
    ],
    required_db: RequiredDb,
    availability_pct: AvailabilityPct,
    ci_db: QuotedDb,
    drop_db: DropDb | None = None,
    ci_drop_db: Annotated[DropDb, "Fall of ci_db in the uplink fade at each of them. Omit for none."]
    | None = None,
    correlation: Correlation = 0.0,
    up_p_pct: Annotated[TimePct, "Outage allowed by the uplink's own target. Omit for none."] | None = None,
    from_m: Annotated[DishM, "Smallest antenna to try, such as that of MIN_RECEIVE_DISH."] | None = None,
    quoted_m: QuotedM | None = None,
    neighbour_deg: NeighbourDeg | None = None,
    excess_db: NeighboursDb = 0.0,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    error_deg: MispointingDeg = 0.0,
) -> Metres:
    """Smallest receiving antenna with which a bent pipe holds an end-to-end availability.

    The interference follows the antenna, as in C_OVER_I_DISH. 110 stands for "no antenna".
    """
    fall_db = 0.0 if ci_drop_db is None else ci_drop_db
    if any(np.size(each) not in (1, np.size(p_pct)) for each in (up_db, unit_cn_db, other_db, fall_db)):
        raise InputError(f"p_pct lists {np.size(p_pct)}: each other list must have as many, or one value.")

    def smallest_m(needed_db: float, allowed_pct: float, weather: float, up_pct: Any, *rest: Any) -> Real:
        first_m, ghz, quoted_db, for_m, apart_deg, above_db, share, off_deg = rest

        def excess(log_dish: Any) -> Real:
            dish_m = np.exp(log_dish)
            gain_db = ant_gain(dish_m, ghz, share) - pointing_loss(dish_m, ghz, off_deg)
            heard_db = c_over_i_dish(dish_m, ghz, quoted_db, for_m, apart_deg, above_db, share, off_deg)
            with_ci_db = combine_db(up_db, heard_db - fall_db)
            hops = Hops(p_pct, with_ci_db, combine_db(unit_cn_db + gain_db, other_db), drop_db, "Bent-pipe")
            own = 0.0 if up_pct is None else hops.uplink_outage_pct(needed_db) / up_pct
            return float(np.log(max(hops.outage_pct(needed_db, weather) / (allowed_pct + 1e-9), own, 1e-9)))

        least_m, most_m = useful_sizes_m(ghz, off_deg)
        least_m = least_m if first_m is None else first_m
        if excess(np.log(least_m)) <= 0:
            return float(least_m)
        root = find_root(excess, np.log(min(least_m, most_m)), np.log(most_m), tolerance=1e-7)
        return min(float(np.exp(root.x)), LARGEST_M) if root.bracketed else LARGEST_M

    dish = (from_m, f_ghz, ci_db, quoted_m, neighbour_deg, excess_db, efficiency, error_deg)
    with muted():
        found_m: Real = one_by_one(
            smallest_m, required_db, 100 - availability_pct, correlation, up_p_pct, *dish
        )
    return found_m
