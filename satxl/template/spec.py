"""A template in memory. docs/contributing.md describes the text that it is read from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Choice, Number, Text

# Of input files and workbooks alike. Raise it only together with a migration from the one before.
FORMAT_VERSION = 1
SUMMARY = "Summary"
START_HERE = "Start here"  # how the titles of the essential inputs begin
CALLS_SHEET = "Calls"
REPORT_SHEET, REPORT_DATA_SHEET = "Report", "Report data"
CHANGES_NAME = "about_inputs_changed"  # in a frozen copy
NOTE_NAME = "about_recalculation"  # the cell that says whether the workbook needs the add-in


def require_known_format(subject: object, version: float) -> None:
    if version > FORMAT_VERSION:
        raise InputError(
            f"{subject} has format version {version:g}, and this satxl reads up to {FORMAT_VERSION}. "
            "Upgrade satxl."
        )


class TemplateError(Exception):
    """A fault in one of satxl's own templates."""


@dataclass(frozen=True)
class Axis:
    """What a quantity is repeated over: carriers, cases, sites, the points of a curve."""

    name: str
    keys: tuple[str, ...] = ()  # none: the inputs decide how many there are
    labels: tuple[str, ...] = ()
    heading: str = ""  # the quantity whose value heads each one
    most: int = 0
    example: int = 0  # how many the example has. Its lists go further, for a workbook with more
    table: str = ""  # the key by which an input file names a table, with a row for each place
    spare: int = 0  # blank rows at the end, to fill in by hand. Any row may then be blank
    parts: tuple[str, ...] = ()  # on the Calls sheet: the axes that it runs through, the last one fastest


@dataclass(frozen=True)
class Quantity:
    """One row of a sheet, or one column of a table: an input, a formula or a fixed value."""

    name: str
    label: str
    unit: str
    format: str
    per: tuple[str, ...]
    note: str = ""
    style: Literal["", "total", "verdict", "text"] = ""
    lines: int = 1
    lines_like: str = ""  # a text input that a formula repeats, and must have room for
    width: float = 0
    result: bool = False
    formula: Mapping[str, str] = field(default_factory=dict)  # by the key of an axis, or "else"
    given: str = ""  # an optional input that replaces the formula's value
    joins: str = ""  # an axis: the formula is written for each place on it, and the texts are joined
    guard: Literal["", "refuse", "fail", "doubt", "unchecked", "unused", "note", "caution"] = ""
    quiet: bool = False  # a guard reports those of its cautions that matter
    gather: bool = False  # its calls are made once for all its cells, on the Calls sheet
    fills: int = 0  # there, how many columns its one array formula fills
    is_filled: bool = False  # by such a formula to its left
    cell: str = ""  # the name of an input's cell, where Excel would refuse its key as a name
    value: Any = None
    kind: Number | Text | Choice | None = None  # inputs alone have one
    choices: tuple[str, ...] = ()
    also_in: str = ""  # an input along a table, whose texts are choices too
    drop_down: str = ""  # the cells that list the choices live. Beside `choices`, as far as NAME_count says
    headings: tuple[str, ...] = ()  # what else a column of a user's table may call this input
    known_as: str = ""  # its earlier label, which such a column may still have
    topic: str = ""  # its heading in a report, where that is not its section's title
    default: Any = None
    example: Any = None
    optional: bool = False
    longest: int = 200  # characters of a text input

    @property
    def is_input(self) -> bool:
        return self.kind is not None

    @property
    def cell_name(self) -> str:
        return self.cell or self.name


@dataclass(frozen=True)
class ChartSeries:
    y: str
    label: str = ""
    x: str = ""
    dashed: bool = False
    markers: bool = False  # points alone, with no line


@dataclass(frozen=True)
class Chart:
    kind: Literal["line", "scatter", "bar", "column", "map"]  # a map is drawn with the report
    title: str
    series: tuple[ChartSeries, ...] = ()
    rows: tuple[str, ...] = ()  # the first and last of a run of rows, instead of series
    x: str = ""
    x_title: str = ""
    y_title: str = ""
    x_format: str = "General"
    y_format: str = "General"
    x_log: bool = False
    y_log: bool = False
    x_min: float | None = None
    x_max: float | None = None
    y_min: float | None = None
    y_max: float | None = None


@dataclass(frozen=True)
class Section:
    sheet: str
    title: str = ""
    layout: Literal["rows", "table", "banner", "charts"] = "rows"
    per: tuple[str, ...] = ()
    note: str = ""
    array: bool = False  # a table that, once it is long, has one range formula for each column
    across: bool = False  # that formula also runs over the outer axis, whose places stand side by side
    gather: bool = False  # for each of its quantities. A very long table takes range formulas instead
    probes: bool = False  # trial values, whose cautions are not the design's
    height: int = 15  # of charts, in rows
    quantities: tuple[Quantity, ...] = ()
    charts: tuple[Chart, ...] = ()


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str = ""
    label_width: float = 36
    value_width: float = 0  # 0: by the number of columns
    note_width: float = 52
    hidden: bool = False
    prints: bool = False  # with the report, though the working sheets do not
    hidden_if_blank: bool = False  # while none of its inputs has a value


@dataclass(frozen=True)
class Template:
    name: str
    title: str
    summary: str
    version: int
    subtitle: str  # a formula, shown under the title of every sheet
    axes: Mapping[str, Axis]
    sheets: tuple[Sheet, ...]
    sections: tuple[Section, ...]
    corrections: Mapping[str, str] = field(default_factory=dict)  # by version: what the one before got wrong
    private_working: bool = False  # only its inputs and results have public names

    @cached_property
    def gathered_forms(self) -> dict[frozenset[str], "Template"]:
        """Kept for `Layout`, by the axes that are too long to gather."""
        return {}

    @cached_property
    def drawn_formulas(self) -> dict[tuple[int, ...], dict[tuple[str, tuple[int, ...]], str | None]]:
        """Kept for `render`: by the counts of the axes, the formula of each quantity and index."""
        return {}

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return {quantity.name: quantity for section in self.sections for quantity in section.quantities}

    @cached_property
    def inputs(self) -> dict[str, Quantity]:
        return {name: quantity for name, quantity in self.quantities.items() if quantity.is_input}

    @cached_property
    def results(self) -> dict[str, Quantity]:
        """What `build`, `batch` and `diff` report."""
        return {name: quantity for name, quantity in self.quantities.items() if quantity.result}
