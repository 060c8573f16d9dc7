"""Each site's own hop at a ladder of percentages, joined to the hub's."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue import Array, Real, refuse
from satxl.link.decibels import combine_db
from satxl.link.fading import Hop, Path
from satxl.link.power_control import upc_residual
from satxl.link.solvers.many_hops import MOST_ROWS, ManyHops, ladder_for
from satxl.propagation.depolarisation.xpd import xpd
from satxl.propagation.total import HELD_BELOW_PCT

_NONE_DB = 300.0


class Fades(NamedTuple):
    """A row for each site, and a column for each percentage."""

    fade_db: Array
    noise_db: Array
    xpd_db: Array


class Links(NamedTuple):
    p_pct: Real
    hop: Hop
    figures: tuple[Real, ...]  # of each site, the correlation first
    join: Callable[..., tuple[Array, Array, Array]]  # from fades and figures: uplink, downlink and drop

    def each(self, solve: Callable[[ManyHops, Array], Any], argument: Real) -> Real:
        levels_pct = ladder_for(self.p_pct)[0].levels_pct
        every: tuple[Any, ...] = (argument, self.hop.tsys_k, *self.hop.path, *self.figures)
        shape = np.broadcast_shapes(*map(np.shape, every))
        count = int(np.prod(shape))
        fades = _fades(self.hop, levels_pct, count)
        argument, *figures = (np.broadcast_to(each, count) for each in (argument, *self.figures))

        def solved(rows: slice) -> Any:
            correlation, *own = (each[rows] for each in figures)
            curves = self.join(Fades(*(each[rows] for each in fades)), *(each[:, np.newaxis] for each in own))
            return solve(ManyHops(levels_pct, *curves, correlation), np.asarray(argument)[rows])

        found = np.concatenate(
            [solved(slice(start, start + MOST_ROWS)) for start in range(0, count, MOST_ROWS)]
        )
        return found.reshape(shape)[()]


def forward_links(
    path: Path,
    tsys_k: Real,
    cn_db: Real,
    ci_db: Real,
    cross_db: Real | None,
    correlation: Real,
    p_pct: Real,
    hub_db: Real,
    drop_db: Real | None,
) -> Links:
    ladder = ladder_for(p_pct)[0]
    up_db, output_db = ladder.listed("hub_db", hub_db), ladder.listed("drop_db", _or(drop_db, 0.0))

    def join(fades: Fades, clear_db: Array, steady_db: Array, above_db: Array) -> Any:
        faded_db = clear_db - fades.fade_db - fades.noise_db
        return up_db, combine_db(faded_db, fades.xpd_db - above_db, steady_db), output_db

    return Links(p_pct, Hop(path, tsys_k), (correlation, cn_db, ci_db, _or(cross_db, -_NONE_DB)), join)


def return_links(
    path: Path,
    uplink_db: Real,
    range_db: Real,
    error_db: Real,
    cim_db: Real | None,
    cross_db: Real | None,
    correlation: Real,
    p_pct: Real,
    hub_db: Real,
    hub_column: Real,
) -> Links:
    ladder, count = ladder_for(p_pct)[0], np.size(p_pct)
    columns = np.reshape(hub_db, (np.size(hub_db) if np.size(hub_db) % count else count, -1)).T
    downs_db = np.array([ladder.listed("hub_db", each) for each in columns])
    message = f"hub_column is {{column:g}}, but hub_db has {len(columns)}."
    refuse(hub_column > len(columns), message, column=hub_column)

    def join(
        fades: Fades,
        clear_db: Array,
        most_db: Array,
        off_db: Array,
        im_db: Array,
        above_db: Array,
        column: Array,
    ) -> Any:
        left_db = upc_residual(fades.fade_db, most_db, off_db)
        return (
            combine_db(clear_db - left_db, fades.xpd_db - above_db, im_db),
            downs_db[column[:, 0].astype(int) - 1],
            left_db,
        )

    figures = (uplink_db, range_db, error_db, _or(cim_db, _NONE_DB), _or(cross_db, -_NONE_DB))
    return Links(p_pct, Hop(path, None), (correlation, *figures, hub_column), join)


def _or(value: Real | None, default: float) -> Real:
    return default if value is None else value


def _fades_at(hop: Hop, p_pct: Any) -> tuple[Real, Real, Real]:
    path, terms = hop.path, hop.total.terms(p_pct)
    # The XPD follows the rain alone, which P.618-14 leaves out of the total beyond 5 %.
    xpd_db = xpd(hop.total.rain_alone_db(p_pct), path.f_ghz, path.el_deg, p_pct, path.pol)
    return hop.fade_db(terms.total_db), hop.noise_rise_db(terms), xpd_db


def _fades(hop: Hop, levels_pct: Array, count: int) -> Fades:
    fades = Fades(*np.empty((3, count, len(levels_pct))))

    def fill(columns: Any, p_pct: Any) -> None:
        for table, values in zip(fades, _fades_at(hop, p_pct), strict=True):
            table[:, columns] = np.transpose(values)

    # Gas and cloud are held in rare fades, so those need the maps once. The rest are read level by level.
    held = int(np.sum(levels_pct <= HELD_BELOW_PCT[hop.path.edition]))
    for start in range(0, held, step := max(1, 32_768 // count)):
        columns = slice(start, min(start + step, held))
        fill(columns, levels_pct[columns, np.newaxis])
    for column in range(held, len(levels_pct)):
        fill(column, float(levels_pct[column]))
    return fades
