"""The sheet "Portable copy": what in a copy is not live, and whether it still holds."""

import re
from collections.abc import Iterator
from dataclasses import replace

from satxl.engine import LiveWorkbook
from satxl.engine.cells import Area, Formula
from satxl.engine.compiled import FIXED_PREFIX
from satxl.engine.evaluation import Evaluation
from satxl.engine.syntax import own_text
from satxl.hosts.portable.compiler import loops
from satxl.hosts.portable.compiler.arguments import as_row, either, helper, is_
from satxl.hosts.portable.compiler.climate import site_of
from satxl.hosts.portable.compiler.graph import variable
from satxl.hosts.portable.compiler.symbols import ANY, Symbol, excel
from satxl.hosts.portable.fixed_calls import CHANGED, kept
from satxl.hosts.portable.ranges import Ranges
from satxl.template import style
from satxl.template.spec import CALLS_SHEET, Quantity
from satxl.workbook.freeze.upstream_inputs import mentioned
from satxl.workbook.new_sheets import NewSheet, Written
from satxl.workbook.portable_marks import CLIMATE_SHEET, CLIMATE_STATE, FIXED_SHEET, STATE_PREFIX, watched
from satxl.workbook.review.template_workbook import TemplateWorkbook

PROGRAMS = (
    "It needs a program that has LAMBDA: Excel for Microsoft 365 or Excel 2024, on Windows, Mac or the web. "
    "Others can only show the stored values, and LibreOffice shows an error in each cell that calls satxl."
)
_AGAIN = "Undo the change, or make the portable copy again: satxl portable THIS.xlsx -o NEW.xlsx"
_MOVED = f"STALE: a site was moved or added, and this copy has no climate for it. {_AGAIN}"
_OTHER_EDITION = f"STALE: this copy has no climate for that edition. {_AGAIN}"
_CHANGED = f"STALE: the verdict rests on fixed values, whose inputs have changed. {_AGAIN}"
_OUT_OF_DATE = "Out of date"
_EXPLAINED = f"Out of date: these results are fixed values, and their inputs have changed. {_AGAIN}"
_HEADER_ROW, _MOST_NAMED, _MOST_TERMS = 5, 4, 40


def define_unknown_sites() -> str:
    def body(latitudes: Symbol, longitudes: Symbol) -> Symbol:
        lat_deg, lon_deg = (Symbol(variable(name), kind=ANY) for name in ("lat_deg", "lon_deg"))
        is_site = is_("ISNUMBER", lat_deg) & is_("ISNUMBER", lon_deg)
        unknown = either(is_site, either(is_("ISNA", site_of(lat_deg, lon_deg)), 1, 0), 0)
        return excel(
            "SUM",
            excel("MAP", as_row(latitudes), as_row(longitudes), loops.lambda_of(unknown, lat_deg, lon_deg)),
        )

    words = "How many of these positions have no climate in this copy."
    return helper("unknown_sites", words, body, latitudes=0, longitudes=0).node.text


def site_names(filled: TemplateWorkbook) -> Iterator[tuple[str, str]]:
    """The names of a template's inputs that place its sites."""
    for name, quantity in filled.template.inputs.items():
        other = filled.template.inputs.get(name.replace("lat_deg", "lon_deg"))
        is_position = name.endswith("lat_deg") and "contour" not in name
        if is_position and other and filled.area(quantity.cell_name) and filled.area(other.cell_name):
            yield quantity.cell_name, other.cell_name


class States:
    """Each state is a named cell, which is empty for as long as what it watches holds."""

    def __init__(self, workbook: LiveWorkbook, filled: TemplateWorkbook | None, ranges: Ranges) -> None:
        self._workbook, self._filled, self._ranges = workbook, filled, ranges
        self.sheet = NewSheet(FIXED_SHEET, (26, 52, 52))
        self.names: list[tuple[str, str, str]] = []
        self._row, self._hidden_row = _HEADER_ROW, 0
        self._watchers: dict[Formula, list[str]] = {}
        self.sheet.put(1, 1, ["Portable copy"], style.TITLE)
        for row, text in enumerate(
            (
                "satxl's functions are defined in this workbook, so it needs no add-in.",
                PROGRAMS.split(". ")[0] + ".",
            ),
            2,
        ):
            self.sheet.put(row, 1, [text], style.SUBTITLE)
        self.sheet.put(_HEADER_ROW, 1, ["Not live", "Where", "State"], style.HEADER)
        self.sheet.heights |= {1: 30, _HEADER_ROW: 20}

    def _hidden(self, formula: str, name: str = "") -> str:
        """A cell of working, and its address."""
        record, self._hidden_row = self._ranges.record, self._hidden_row + 1
        record.put(self._hidden_row, 3, [Written(formula)])
        self.names += [(name, record.address(self._hidden_row, 3), "")] * bool(name)
        return record.address(self._hidden_row, 3)

    def _listed(self, what: str, where: str, state: str | Written) -> None:
        self._row += 1
        self.sheet.put(self._row, 1, [what], replace(style.LABEL, bold=True))
        self.sheet.put(self._row, 2, [where, state], style.LABEL)
        self.sheet.heights[self._row] = style.LABEL.height(3)

    def watch_climate(self, unknown_sites: str, count: int, has_later_edition: bool) -> None:
        where = f'{count} {"site" if count == 1 else "sites"}, on the sheet "{CLIMATE_SHEET}".'
        pairs = list(site_names(self._filled)) if self._filled else []
        if not (self._filled and pairs):
            self._listed("Climate", where, "A function that needs it gives #N/A at any other position.")
            return
        moved = "+".join(f"{unknown_sites}({lat},{lon})" for lat, lon in pairs)
        state = '""'
        if not has_later_edition and (edition := self._filled.area("edition")):
            state = f'IF(edition="{self._workbook.value(edition.corner)}","","{_OTHER_EDITION}")'
        self._hidden(f'IF({moved}>0,"{_MOVED}",{state})', CLIMATE_STATE)
        self._listed("Climate", where, Written(f'IF({CLIMATE_STATE}="","Up to date",{CLIMATE_STATE})'))
        self._watch(self._filled.template.quantities.get("verdict"), CLIMATE_STATE)

    def watch_fixed(self, callers: dict[str, list[Formula]]) -> None:
        """`callers` has the formulas that call each function which is not portable."""
        following = {name: self._following(name, formulas) for name, formulas in callers.items()}
        own = [each for quantities in following.values() for q in quantities for each in self._formulas(q)]
        for name, formulas in callers.items():
            state = f"{STATE_PREFIX}_{name.lower()}"
            changes = self._changes(name, self._sources(formulas, own))
            self._hidden(f'IF({changes}>0,"{_OUT_OF_DATE}","")', state)
            shown = Written(f'IF({state}="","Up to date","{_EXPLAINED}")')
            self._listed(name, self._where(formulas, following[name]), shown)
            for quantity in following[name]:
                assert self._filled
                is_banner = self._filled.layout.section(quantity).layout == "banner"
                longer = f"{state}.{'verdict' if quantity.name == 'verdict' else 'banner'}"
                if (is_banner or quantity.name == "verdict") and all(
                    each[0] != longer for each in self.names
                ):
                    self._hidden(
                        f'IF({state}="","","{_CHANGED if quantity.name == "verdict" else _EXPLAINED}")',
                        longer,
                    )
                self._watch(quantity, longer if is_banner or quantity.name == "verdict" else state)

    def _sources(self, formulas: list[Formula], own: list[Formula]) -> list[Area]:
        """What those formulas read. One of `own` gives way to a state, so what it reads takes its place."""
        context, last_row = self._workbook.schedule.context, self._workbook.book.last_row
        is_source: dict[Area, bool] = {}
        waiting, met = list(formulas), set(formulas)
        for formula in waiting:
            for read in (*formula.reads, *mentioned(Evaluation(context, formula), formula.text)):
                if (area := read._replace(bottom=max(read.top, min(read.bottom, last_row)))) not in is_source:
                    within = [each for each in own if area.overlap(each.area)]
                    is_source[area] = not within
                    waiting += [each for each in within if each not in met]
                    met.update(within)
        return [area for area, is_kept in is_source.items() if is_kept]

    def _changes(self, name: str, areas: list[Area]) -> str:
        """A cell that counts the changes in those areas."""
        terms = []
        for number, area in enumerate(areas, 1):
            stored = f"{FIXED_PREFIX}{name}.input_{number}"
            self._ranges.keep(stored, [[kept(cell) for cell in row] for row in area.load().tolist()])
            terms.append(f"{CHANGED}({_absolute(area)},{stored})")
        while len(terms) != 1:
            groups = (terms[start : start + _MOST_TERMS] for start in range(0, len(terms) or 1, _MOST_TERMS))
            terms = [self._hidden("+".join(group) or "0") for group in groups]
        return terms[0]

    def _following(self, function_name: str, callers: list[Formula]) -> list[Quantity]:
        """The template's results that rest on a function."""
        quantities = list(self._filled.layout.template.quantities.values()) if self._filled else []
        words = {q.name: set(re.findall(r"\w+", " ".join(q.formula.values()))) for q in quantities}
        for before, quantity in zip(quantities, quantities[1:], strict=False):  # noqa: RUF007
            words[quantity.name] |= {before.name} if quantity.is_filled else set()
        readers = set(self._workbook.schedule.dependants(each.area for each in callers))
        found = {function_name, *(q.name for q in quantities if not readers.isdisjoint(self._formulas(q)))}
        while new := {name for name, own in words.items() if not own.isdisjoint(found)} - found:
            found |= new
        return [quantity for quantity in quantities if quantity.name in found]

    def _formulas(self, quantity: Quantity | None) -> list[Formula]:
        cells = (cell for _, cell in self._filled.cells(quantity)) if self._filled and quantity else ()
        return [found for cell in cells if cell and self._filled and (found := self._filled.formula(cell))]

    def _watch(self, quantity: Quantity | None, state: str) -> None:
        for formula in self._formulas(quantity):
            self._watchers.setdefault(formula, []).insert(0, state)

    def _where(self, formulas: list[Formula], following: list[Quantity]) -> str:
        if following:
            titles = (each.area.sheet.name for quantity in following for each in self._formulas(quantity))
            places = [title for title in dict.fromkeys(titles) if title != CALLS_SHEET]
            return f"On the {'sheet' if len(places) == 1 else 'sheets'} {', '.join(places)}."
        more = f" and {len(formulas) - _MOST_NAMED:,} more" * (len(formulas) > _MOST_NAMED)
        return (
            ", ".join(str(each.area.corner) for each in formulas[:_MOST_NAMED]) + more or "In a defined name."
        )

    def rewrite_watched(self) -> None:
        for formula, states in self._watchers.items():
            text = own_text(formula)
            for state in states:
                text = watched(text, state)
            self._workbook.rewrite(formula, text)


def _absolute(area: Area) -> str:
    title = area.sheet.name.replace("'", "''")
    return f"'{title}'!" + re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", area.address)
