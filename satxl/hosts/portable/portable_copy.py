"""A copy of a workbook that stays live without the add-in."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from satxl.catalogue.definition import Function
from satxl.catalogue.errors import InputError
from satxl.catalogue.library import functions
from satxl.engine import Caution, Cell, LiveWorkbook, Report
from satxl.engine.cells import Formula
from satxl.engine.compiled import CLIMATE_PREFIX, FIXED_PREFIX, HELPER_PREFIX, positions
from satxl.engine.syntax import function_name, opens_call, own_text, tokens
from satxl.engine.values import UnevaluableError, grid
from satxl.files import limits
from satxl.hosts.portable import fixed_calls
from satxl.hosts.portable.climate_sheet import Site, climate_sheet
from satxl.hosts.portable.compiler.library import Library
from satxl.hosts.portable.ranges import Ranges
from satxl.hosts.portable.states import PROGRAMS, States, define_unknown_sites, site_names
from satxl.maps import status
from satxl.template.probes import design_cautions
from satxl.template.spec import REPORT_DATA_SHEET
from satxl.workbook.about_note import with_note
from satxl.workbook.freeze.macro_removal import rules_of, strip_macros
from satxl.workbook.new_sheets import add_names, rewrite_names
from satxl.workbook.portable_marks import (
    FIXED_SHEET,
    SHEETS,
    STATE_PREFIX,
    lost_in_remaking,
    needing_the_add_in,
)
from satxl.workbook.review.template_workbook import TemplateWorkbook, recognise

_NOTE = (
    f"This is a portable copy, which is live without the add-in. {PROGRAMS} "
    f'The sheet "{FIXED_SHEET}" lists what is not live, such as the climate of each site.'
)
_SHOWING_CAUTIONS = ("geo-link", "dth", "network", "vsat")  # the other templates draw conclusions from them
_WIDEST_CALL = 16_000  # cells of its arguments and result, which are stored along a row
_LONG_VALUE = re.compile(rb"<v>(-?\d[\d.]{11,}(?:e[-+]\d+)?)<")
_INSTEAD = "Split it up, or send a frozen copy or the report."
_Call = tuple[Function, list[Any], Any]


@dataclass(frozen=True)
class Portable:
    content: bytes
    report: Report  # of the copy
    cautions: list[Caution]
    live: list[str]  # the functions that it defines
    fixed: list[str]  # and those whose results are fixed values
    sites: int
    leftovers: list[str]  # what still needs a macro, or was dropped, as sentences


def portable_copy(
    content: bytes, library: Library | None = None, more_sites: Sequence[Site] = ()
) -> Portable:
    for lat_deg, lon_deg in (site for site in more_sites if not _is_on_earth(*site)):
        raise InputError(f"{lat_deg:g}, {lon_deg:g} is no place on the Earth. The latitude comes first.")
    dropped = lost_in_remaking(content)
    workbook, library = LiveWorkbook(needing_the_add_in(content)), library or Library()
    log: list[_Call] = []
    workbook.schedule.context.log = log
    cautions, filled = design_cautions(workbook, workbook.report()), recognise(workbook)
    if filled and filled.is_frozen:
        raise InputError("It is a frozen copy, whose calls are gone. Start from the original.")
    calls = _Calls(workbook)
    _require_free_names(workbook, list(calls.callers))
    live = [name for name in calls.callers if library.has(functions()[name])]
    fixed = [name for name in calls.callers if name not in live]
    ranges, wanted = Ranges(), [*calls.callers]
    states = States(workbook, filled, ranges)
    with library.compiling():
        unknown_sites = define_unknown_sites()
        wanted += [fixed_calls.define_changed()] * bool(fixed)
        for name in fixed:
            fixed_calls.define_fixed(functions()[name])

    with_climate = {name for name in live if uses_climate(library, name)}
    log_with_climate = [call for call in log if call[0].name in with_climate]
    sites = list(dict.fromkeys([*_sites(filled if with_climate else None, log_with_climate), *more_sites]))
    limits.require_within(len(sites), limits.PORTABLE_SITES, "sites for a portable copy", _INSTEAD)
    has_later_edition = any(map(_asks_for_later_edition, log_with_climate)) and status().editions[1].ready
    if with_climate:
        states.watch_climate(unknown_sites, len(sites), has_later_edition)
        wanted += [unknown_sites] * bool(filled)
    _keep_results(fixed, log, ranges)
    # A caution that cannot be known says so itself, which is enough where it is only shown.
    unwatched = () if filled and filled.template.name not in _SHOWING_CAUTIONS else "SATXL_CAUTION"
    states.watch_fixed({name: calls.callers[name] for name in fixed if not name.startswith(unwatched)})
    numbers = _numbers(workbook)

    calls.make_plain()
    states.rewrite_watched()
    package = with_note(workbook, _NOTE)
    rewrite_names(package, calls.plain_names)
    leftovers = dropped + strip_macros(package, workbook.book, calls.needs_macro)
    leftovers += (f"{each.area.corner} calls a macro that is not satxl's." for each in calls.of_macros[:20])
    definitions = library.definitions(wanted)
    ranges.define_all(definitions)
    states.sheet.add_to(package)
    if with_climate:
        used = {name for each in definitions for name in each.uses}
        climate_sheet(ranges, used, sites, has_later_edition).add_to(package)
    ranges.add_to(package)
    add_names(package, states.names)
    copy = LiveWorkbook(package.content())
    _require_same(numbers, _numbers(copy))
    return Portable(_compact(copy, filled), copy.report(), cautions, live, fixed, len(sites), leftovers)


def _numbers(workbook: LiveWorkbook) -> dict[Cell, Any]:
    """Its results, but for those that follow from the clock or from random numbers."""
    workbook.calculate()
    changing = [each for each in workbook.book.formulas() if each.volatile]
    exempt = {*changing, *workbook.schedule.dependants(each.area for each in changing)}
    areas = (each.area for each in workbook.book.formulas() if each not in exempt)
    return {cell: value for area in areas for cell, value in zip(area.cells(), area.load().flat, strict=True)}


def _require_same(original: dict[Cell, Any], copied: dict[Cell, Any]) -> None:
    for cell, value in original.items():
        other = copied.get(cell, value)
        if type(value) is float and not (type(other) is float and math.isclose(value, other, abs_tol=1e-6)):
            raise InputError(
                f"{cell} is {value:g}, and a portable copy would not give that. Send a frozen copy."
            )


def _compact(copy: LiveWorkbook, filled: TemplateWorkbook | None) -> bytes:
    """A template's working keeps 10 digits until it is next calculated, which zips smaller."""
    package = copy.package()
    sections = filled.template.sections if filled else ()
    typed = {section.sheet for section in sections if any(each.is_input for each in section.quantities)}
    for title in {*(section.sheet for section in sections), *[REPORT_DATA_SHEET] * bool(filled)} - typed:
        if sheet := copy.book.sheets.get(title.lower()):
            xml = package.parts[sheet.part]
            package.parts[sheet.part] = _LONG_VALUE.sub(lambda found: b"<v>%.10g<" % float(found[1]), xml)
    return package.content(smallest=True)


def uses_climate(library: Library, name: str) -> bool:
    return any(used.startswith(CLIMATE_PREFIX) for each in library.definitions([name]) for used in each.uses)


class _Calls:
    """Where a workbook calls our functions, whether by their plain names or through the add-in's path."""

    def __init__(self, workbook: LiveWorkbook) -> None:
        self._workbook, self._context, book = workbook, workbook.schedule.context, workbook.book
        self.callers: dict[str, list[Formula]] = defaultdict(list)
        self._macros: dict[str, list[tuple[str, str]]] = {}
        self.of_macros: list[Formula] = []
        for formula in book.formulas():
            macros = self._macros_in(formula.text)
            for name in dict.fromkeys(name for _, name in macros if name):
                self.callers[name].append(formula)
            self.of_macros += [formula] * any(not name for _, name in macros)
        assert book.package
        rules = (rule for sheet in book.sheets.values() for rule in rules_of(book.package, sheet))
        for text in (*book.names.values(), *rules):
            self.callers |= {name: self.callers[name] for _, name in self._macros_in(text) if name}
        self.plain_names = {
            text: self._plain(text) for text in book.names.values() if self._plain(text) != text
        }

    def _macros_in(self, text: str) -> list[tuple[str, str]]:
        """Each call of a macro as it is written, and the function of ours that it is, if any."""
        if text not in self._macros:
            try:
                written = [token.value for token in tokens(text) if opens_call(token)] if "(" in text else []
            except UnevaluableError:
                written = []
            self._macros[text] = [
                (each, "" if isinstance(self._context.satxl.function(*called), str) else called[1])
                for each in written
                if self._context.is_macro(*(called := function_name(each[:-1])))
            ]
        return self._macros[text]

    def _plain(self, text: str) -> str:
        plain = {
            written: f"{name}(" for written, name in self._macros_in(text) if name and written != f"{name}("
        }
        return "".join(plain.get(token.value, token.value) for token in tokens(text)) if plain else text

    def make_plain(self) -> None:
        for formula in {each: None for own in self.callers.values() for each in own}:
            if self._plain(formula.text) != formula.text:
                self._workbook.rewrite(formula, self._plain(own_text(formula)))

    def needs_macro(self, text: str) -> bool:
        return any(written.upper() != f"{name}(" for written, name in self._macros_in(text))


def _require_free_names(workbook: LiveWorkbook, called: list[str]) -> None:
    book = workbook.book
    for key in (*(key for _, key in book.names), *book.tables):
        if key.upper() in called or key.startswith((HELPER_PREFIX.lower(), STATE_PREFIX)):
            raise InputError(
                f"It has a name or table called {book.spellings.get(key, key)}, and a portable copy needs "
                "that name for a definition. Rename it in Formulas > Name Manager."
            )
    for title in (title for title in SHEETS if title.lower() in book.sheets):
        raise InputError(f'It has a sheet called "{title}", which a portable copy adds. Rename it.')


def _sites(filled: TemplateWorkbook | None, log: list[_Call]) -> Iterator[Site]:
    """A template's own first, in its order. Positions that no map has are left to give their error."""
    found = [
        pair
        for names in (site_names(filled) if filled else ())
        for pair in zip(*(filled.workbook.area(name).load().flat for name in names if filled), strict=False)
        if type(pair[0]) is type(pair[1]) is float
    ]
    found += (pair for function, arguments, _ in log for pair in positions(function, arguments))
    return ((float(f"{lat:.15g}"), float(f"{lon:.15g}")) for lat, lon in found if _is_on_earth(lat, lon))


def _is_on_earth(lat_deg: float, lon_deg: float) -> bool:
    return abs(lat_deg) <= 90 and -180 <= lon_deg <= 360


def _asks_for_later_edition(call: _Call) -> bool:
    function, arguments, _ = call
    editions = (each for p, each in zip(function.parameters, arguments, strict=False) if p.name == "edition")
    return function.needs_data or any(
        str(cell).endswith(("14", "14.0")) for each in editions for cell in grid(each).flat
    )


def _keep_results(fixed: list[str], log: list[_Call], ranges: Ranges) -> None:
    tables = {
        name: fixed_calls.table_of(functions()[name], (call[1:] for call in log if call[0].name == name))
        for name in fixed
    }
    what = f"different calls of functions that are not portable ({', '.join(fixed)})"
    limits.require_within(sum(len(rows) - 1 for rows in tables.values()), limits.FIXED_CALLS, what, _INSTEAD)
    for name, rows in tables.items():
        what = f"cells in the arguments and result of one call of {name}, which is not portable"
        limits.require_within(max(map(len, rows)), _WIDEST_CALL, what, _INSTEAD)
        ranges.keep(FIXED_PREFIX + name, rows)
