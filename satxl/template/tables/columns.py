"""Which columns of a table give which inputs."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number
from satxl.files.point_files import POSITION_HEADINGS
from satxl.files.table_options import TableOptions, setting
from satxl.files.typed_numbers import hemispheres, takes_unit
from satxl.template.spec import Quantity
from satxl.template.tables.cells import is_figure, unit_of
from satxl.template.tables.header_row import renamed
from satxl.template.tables.headings import Headings, Match, stems_and_units, words_of
from satxl.template.tables.positions import paired_coordinates, split_coordinates

Sample = Sequence[Sequence[Any]]  # of each column, the first cells that are not empty


class Column(NamedTuple):
    places: tuple[int, ...]  # more than one for a coordinate in parts
    heading: str
    key: str
    quantity: Quantity
    unit: str | None  # of a bare number; None for a height whose unit nothing states
    joined: Callable[[Sequence[Any]], Any] | None = None  # makes its cell from the row's

    @property
    def place(self) -> int:
        return self.places[0]


def places_of(columns: Iterable[Column]) -> set[int]:
    return {place for column in columns for place in column.places}


def has_position(columns: Iterable[Column]) -> bool:
    return any("lat_deg" in column.key for column in columns)


def is_height(quantity: Quantity) -> bool:
    return quantity.name.endswith("alt_km")


def match_columns(
    path: Path,
    headings: Sequence[str],
    sample: Sample,
    known: Headings,
    options: TableOptions,
    has_points: bool,
) -> list[Column]:
    meant = [renamed(heading, options) for heading in headings]
    columns: dict[str, Column] = {}

    def add(
        match: Match, places: tuple[int, ...], joined: Callable[[Sequence[Any]], Any] | None = None
    ) -> None:
        heading, unit = headings[places[0]].lstrip("# "), match.unit
        if unit is None:
            unit = options.height_unit or None if is_height(match.quantity) else ""
        if match.key not in columns:
            columns[match.key] = Column(places, heading, match.key, match.quantity, unit, joined)
        elif isinstance(match.quantity.kind, Number) or not match.rank:
            raise InputError(
                f'{path}: "{columns[match.key].heading}" and "{heading}" both give {match.key}. '
                f"Remove one, or leave it unread: {setting('rename', f'{heading}=')}."
            )

    # A column that the user leaves unread must not pass for a compass letter's.
    labels = [new or "unread" if old else new for old, new in zip(headings, meant, strict=True)]
    for joined in [] if has_points else split_coordinates(labels, sample, known):
        add(*joined)
    matches = {p: _match(*each, known) for p, each in enumerate(zip(headings, meant, sample, strict=True))}
    if has_points:
        matches |= _of_the_points(headings, matches, known, options)
    if not columns and not any(match and _places_a_site(match) for match in matches.values()):
        for joined in paired_coordinates(labels, sample, known):
            add(*joined)
    taken = places_of(columns.values())
    for place, match in sorted(matches.items(), key=lambda each: each[1].rank if each[1] else 0):
        if match and place not in taken:
            add(match, (place,))
    return sorted(columns.values(), key=lambda column: column.place)


def _starts_with_a_number(cell: Any) -> bool:
    return is_figure(cell) or str(cell).lstrip()[:1].isdigit()


def _places_a_site(match: Match) -> bool:
    return "lat_deg" in match.key


def _match(heading: str, meant: str, cells: Sequence[Any], known: Headings) -> Match | None:
    match = known.match(meant, unit_in_cells=bool(cells) and all(map(unit_of, cells)))
    if match is None or not isinstance(match.quantity.kind, Number):
        return match
    if meant != heading and match.unit == "":  # renamed to a key: its numbers keep the unit that it states
        units = (unit for _, unit in stems_and_units(words_of(heading)) if unit)
        return match._replace(unit=next((u for u in units if takes_unit(match.quantity, u)), ""))
    # Under BUC or Dish may stand its make.
    is_wordy = (
        match.rank and not match.unit and not match.quantity.choices and not hemispheres(match.quantity)
    )
    return (
        None
        if is_wordy and meant == heading and cells and not any(map(_starts_with_a_number, cells))
        else match
    )


def _of_the_points(
    headings: Sequence[str], matches: dict[int, Match | None], known: Headings, options: TableOptions
) -> dict[int, Match | None]:
    """A point's coordinates go before any that its properties repeat, but a named height before its own."""
    own = {len(headings) - 1 - headings[::-1].index(heading): heading for heading in POSITION_HEADINGS}
    words = dict(zip(POSITION_HEADINGS, ("latitude", "longitude"), strict=True))
    placed = {p: known.match(renamed(h, options)) or known.match(words[h]) for p, h in own.items()}
    keys = {match.key for match in placed.values() if match}
    heights = [place for place, match in matches.items() if match and is_height(match.quantity)]
    repeated = [p for p, match in matches.items() if match and match.key in keys] + heights[1:] * (
        headings[-1] == "alt_m"
    )
    return dict.fromkeys(repeated) | placed
