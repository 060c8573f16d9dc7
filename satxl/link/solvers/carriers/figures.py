"""A link as a table of named figures, with a column for each carrier.

A solver needs more of a budget than a function has arguments. So the sheet lists what it has worked out
before the power is known, and the fades of each hop. Most figures have the names of geo-link's cells.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Array, Choice, InputError, Number, Real, Series, Text, Within, muted, refuse
from satxl.catalogue.kinds import did_you_mean
from satxl.catalogue.quantities import DEFAULT_EDITION, DEFAULT_EFFICIENCY, Edition, RatioDb, TimePct
from satxl.link.antennas.sidelobes import Pattern
from satxl.link.carriers.modcods import ModcodName
from satxl.link.limits import flux_density, off_axis
from satxl.link.solvers.end_to_end import LevelsPct, Payload
from satxl.link.transponder.amplifiers import Amplifier
from satxl.link.transponder.operating_point import BackoffDb
from satxl.link.transponder.saturation import Predistortion

NONE_DB = 100.0  # the C/I that stands for no interference
NOT_CHECKED = "Not checked"
_NOT_GIVEN = ("–", "-")

CarrierNumber = Annotated[Real, Number("", "The carrier's column, from 1.", Within(1, 1000, whole=True))]
FigureNames = Annotated[str, Text("Names of the figures, as on the Search sheet of geo-link."), Series]
Figures = Annotated[str, Text("A row for each name and a column for each carrier, with - for none."), Series]
IbosDb = Annotated[BackoffDb, "Input back-off of each carrier.", Series]
LadderPct = Annotated[LevelsPct, "Percentages of the year, in a column for each carrier."]
UpFadesDb = Annotated[RatioDb, "Uplink fade beyond clear sky at each of them.", Series]
DownFadesDb = Annotated[RatioDb, "Downlink fade beyond clear sky at each of them.", Series]
NoiseRisesDb = Annotated[RatioDb, "Fall of the station's G/T at each of them. Omit for none.", Series]
UpXpdsDb = Annotated[RatioDb, "Uplink XPD of rain and ice at each of them. Omit for none.", Series]
DownXpdsDb = Annotated[RatioDb, "The same for the downlink.", Series]
SitePct = Annotated[TimePct, "The uplink's percentages at one site: DIVERSITY_PCT. Omit for p_pct.", Series]


class End(NamedTuple):
    """One hop and its station. In the table, these names start with up_ or down_."""

    cn0_dbhz: float  # in clear sky, for a carrier that saturates the transponder
    fade_db: float  # at the hop's own target
    xpd_db: float = NONE_DB  # of rain and ice, likewise
    asi0_dbhz: float | None = None  # C/I0 from adjacent satellites, at saturation
    isolation_db: float | None = None  # from the opposite polarisation, if that is in use
    aci_given_db: float | None = None
    asi_given_db: float | None = None
    xpi_given_db: float | None = None
    pointing_given_db: float | None = None
    is_sized: float = 1  # 0 leaves the antenna out of the sizing
    dish_m: float = 1.0
    efficiency: float = DEFAULT_EFFICIENCY
    f_ghz: float = 12.0
    pointing_deg: float = 0.0
    drift_deg: float = 0.0  # further error, from an inclined orbit
    site_p_pct: float | None = None  # of fade_db. None: that is given, and no antenna changes it
    lat_deg: float | None = None  # None: no antenna changes the scintillation
    lon_deg: float = 0.0
    el_deg: float = 90.0
    tilt_deg: float = 45.0
    height_km: float | None = None
    rain_rate_mmh: float | None = None


class Fades(NamedTuple):
    """One hop at each percentage."""

    fade_db: Array
    xpd_db: Array
    noise_db: Array
    site_p_pct: Array


class Carrier(NamedTuple):
    up: End
    down: End
    p_pct: Array
    up_fades: Fades
    down_fades: Fades
    ibo_db: Any  # a search tries many at once

    symbol_rate_msps: float
    ideal_esn0_db: float
    target_pct: float
    tube_mhz: float
    tube_ibo_db: float
    tube_obo_db: float
    target_margin_db: float | None = None
    power_held: str = "Flux"  # as the antenna changes: Flux, EIRP or Output
    payload: str = "Bent-pipe"
    has_tube: float = 0
    tube_alc_db: float = 0.0
    load_cim_db: float = NONE_DB
    shared_weather: float = 0.0
    fade_figures: float = 0  # any that are given, which leave only the cases of one hop

    carrier_count: float = 1
    modcod: str = "QPSK 1/2"  # for its constellation
    family: str | None = None
    bits_per_symbol: float = 1.0
    rolloff: float = 0.2
    spacing: float = 1.25
    step_mhz: float = 0.0
    noise_bw_factor: float = 1.0
    aci_db: float = NONE_DB
    regrowth_db: float | None = None
    modem_loss_db: float = 0.0
    covered_db: float = 0.0
    system_margin_db: float = 0.0
    predistortion: str = "None"
    nonlinear_given_db: float | None = None
    flat_allowance_db: float = 0.0
    fade_allowance_db: float = 0.0

    cnc_place: float = 0  # of the carrier on top of it
    cnc_cancellation_db: float = NONE_DB
    cnc_margin_given_db: float | None = None
    cnc_max_ratio_db: float = NONE_DB

    saturating_eirp_dbw: float = 0.0
    transmit_gain_dbi: float = 0.0
    feed_loss_db: float = 0.0
    swing_db: float = 0.0  # rise of the satellite's output at the best pointing of the day
    upc_limit_db: float = 0.0
    upc_error_db: float = 0.0
    upc_scaling_pct: float = 0.0
    hpa_first: float | None = None  # carriers with the same number share an HPA
    hpa_load: float = 1
    hpa_saturated_w: float | None = None
    hpa_most_w: float = np.inf  # saturated, where none is fitted
    hpa_least_obo_db: float = 3.0
    hpa_type: str = "SSPA"
    hpa_cim_db: float = NONE_DB
    hpa_cim_given_db: float | None = None

    noise_rise_db: float = 0.0  # at the downlink's own target
    neighbour_deg: float = 3.0  # from the receiving station
    sidelobes: str = "S.465"
    off_axis_mask: str = NOT_CHECKED
    pfd_mask: str = NOT_CHECKED
    flux_region: str = "Any"
    sat_eirp_dbw: float = 0.0
    slant_range_km: float = 36_000.0
    edition: str = DEFAULT_EDITION


Link = tuple[Carrier, ...]
_SIDES = ("up", "down")
_OWN_NAMES = Carrier._fields[Carrier._fields.index("ibo_db") + 1 :]
NAMES = (*_OWN_NAMES, *(f"{side}_{name}" for side in _SIDES for name in End._fields))
_REQUIRED = (
    *(name for name in _OWN_NAMES if name not in Carrier._field_defaults),
    *(f"{side}_{name}" for side in _SIDES for name in End._fields if name not in End._field_defaults),
)


def _reader(kind: Any, *also: str) -> Callable[[str], Any]:
    own = kind.__metadata__[0]
    parse: Callable[[str], Any] = (replace(own, options=(*own.options, *also)) if also else own).parse
    return parse


_WORDS: dict[str, Callable[[str], Any]] = {
    "power_held": Choice("", ("Flux", "EIRP", "Output")).parse,
    "payload": _reader(Payload),
    "modcod": _reader(ModcodName),
    "family": str,
    "predistortion": _reader(Predistortion),
    "hpa_type": _reader(Amplifier),
    "sidelobes": _reader(Pattern),
    "off_axis_mask": _reader(off_axis.Mask, NOT_CHECKED),
    "pfd_mask": _reader(flux_density.Mask, NOT_CHECKED),
    "flux_region": _reader(flux_density.Region),
    "edition": _reader(Edition),
}


def _text(name: str, names: list[str], column: Any) -> Any:
    return column[names.index(name)] if name in names else _NOT_GIVEN[0]


def _figure(name: str, text: str, default: Any) -> Any:
    if text in _NOT_GIVEN:
        return default
    try:
        return _WORDS[name](text) if name in _WORDS else np.float64(text)
    except InputError as error:
        raise InputError(f'The figure {name} is "{text}": {error}') from None
    except ValueError:
        raise InputError(f'The figure {name} is "{text}", but must be a number, or - for none.') from None


def read_link(
    names: Any, figures: Any, ibo_db: Real, p_pct: Real, up: tuple[Any, ...], down: tuple[Any, ...]
) -> Link:
    """`up` and `down` hold the lists of `Fades`, or None for those that are omitted."""
    names, count = list(np.ravel(names)), np.size(ibo_db)
    for name in names:
        if name not in NAMES:
            raise InputError(f'figure_names has "{name}", which is no figure.{did_you_mean(name, NAMES)}')
    if np.size(figures) != len(names) * count:
        raise InputError(
            f"figures lists {np.size(figures)}, but {len(names)} names for the {count} carriers of ibo_db "
            f"need {len(names) * count}. Put - in a cell that has none."
        )
    if np.size(p_pct) % count or any(
        np.size(each) != np.size(p_pct) for each in (*up, *down) if each is not None
    ):
        raise InputError("p_pct and each list of fades must have one size, with a column for each carrier.")

    def carrier(place: int) -> Carrier:
        column = np.ravel(figures)[place::count]

        def given(kind: Any, fields: tuple[str, ...], side: str = "") -> list[Any]:
            return [
                _figure(side + name, _text(side + name, names, column), kind._field_defaults.get(name, 0.0))
                for name in fields
            ]

        up_end, down_end = (End(*given(End, End._fields, f"{side}_")) for side in _SIDES)
        own = given(Carrier, _OWN_NAMES)
        if missing := [name for name in _REQUIRED if _text(name, names, column) in _NOT_GIVEN]:
            raise InputError(f"Carrier {place + 1} lacks the figures {', '.join(missing)}.")
        levels_pct = np.ravel(p_pct)[place::count]
        nothing = (0 * levels_pct, NONE_DB + 0 * levels_pct, 0 * levels_pct, levels_pct)
        up_fades, down_fades = (
            Fades(
                *(
                    none if each is None else np.ravel(each)[place::count]
                    for each, none in zip(hop, nothing, strict=True)
                )
            )
            for hop in (up, down)
        )
        found = Carrier(up_end, down_end, levels_pct, up_fades, down_fades, np.ravel(ibo_db)[place], *own)
        if found.cnc_place not in range(count + 1) or found.cnc_place == place + 1:
            raise InputError(f"cnc_place of carrier {place + 1} must be another carrier's column, or 0.")
        return found

    return tuple(map(carrier, range(count)))


def changed(link: Link, places: Sequence[int], change: Callable[[Carrier, int], Carrier]) -> Link:
    """The link with `change(carrier, place)` at each of those places."""
    return tuple(change(each, at) if at in places else each for at, each in enumerate(link))


def at_backoffs(link: Link, ibos_db: Array) -> Link:
    return tuple(each._replace(ibo_db=ibos_db[at]) for at, each in enumerate(link))


def for_each(link: Link, carrier_number: Real, solve: Callable[[int], Any]) -> Array:
    """What `solve` gives for each number asked for, with the elements last. No carrier is solved twice."""
    refuse(
        carrier_number > len(link),
        f"carrier_number is {{number:g}}, but the figures are for {len(link)}.",
        number=carrier_number,
    )
    return _once_each(solve, carrier_number)


def _once_each(solve: Callable[[int], Any], carrier_number: Real) -> Array:
    places, where = np.unique(carrier_number, return_inverse=True)
    with muted():
        found = np.array([solve(int(place) - 1) for place in places], float)
    each: Array = found[where.reshape(np.shape(carrier_number))].T
    return each


# One carrier of 10 Msym/s in a transponder of 36 MHz: the arguments from figure_names to down_fade_db.
_EXAMPLE = {
    "symbol_rate_msps": 10, "ideal_esn0_db": 4.03, "target_pct": 99.8, "tube_mhz": 36, "tube_ibo_db": 6,
    "tube_obo_db": 3.5, "up_cn0_dbhz": 106, "up_fade_db": 3, "down_cn0_dbhz": 93, "down_fade_db": 2,
}  # fmt: skip


def example(**more: Any) -> tuple[Any, ...]:
    figures = _EXAMPLE | more
    return 1, list(figures), list(figures.values()), [12], [0.01, 0.1, 1, 50], [8, 3, 1, 0], [6, 2, 0.6, 0]
