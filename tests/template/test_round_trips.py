"""In Excel each call of ours is a round trip to Python, so a workbook may make few."""

import io
import random
import re
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl
from satxl.catalogue.kinds import Number
from satxl.catalogue.library import functions
from satxl.engine import CellError, LiveWorkbook, same_value
from satxl.hosts.libreoffice import office
from satxl.template import load_template, template_names
from satxl.template.formula_tree import with_power_sums
from satxl.template.inputs import check_inputs, example_values
from satxl.template.layout import MOST_GATHERED_ROWS, Layout
from satxl.template.render import render
from satxl.template.tables.headings import Headings

from support.calc import require_office
from support.full_run import quick_for, scaled
from support.reference import ROOT
from support.templates import built_example, changed, error_cells, example_inputs

EXAMPLES = sorted(ROOT.glob("workbooks/*.xlsx"))
MOST_CALLS = {"geo-link": 150}


def calls_written(content):
    """No fewer than are made: Excel works out an array formula once, and skips the other branch of an IF."""
    formulas = " ".join(LiveWorkbook(content).formulas().values())
    return sum(name in functions() for name in re.findall(r"(\w+)\(", formulas))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_makes_few_calls(path):
    assert 0 < calls_written(path.read_bytes()) <= MOST_CALLS.get(path.stem, 250)


@pytest.mark.parametrize("name", quick_for(["network"], ["network", "vsat"]))
def test_more_sites_add_no_call(name):
    template = load_template(name)
    few, some, many = (
        calls_written(render(check_inputs(template, example_values(template, count))))
        for count in (1, 45, MOST_GATHERED_ROWS + 1)
    )
    assert few == some
    assert many <= 250


def test_the_budget_keeps_its_calls_in_view():
    formulas = (book := built_example("geo-link").workbook).formulas()
    steps = {"el_deg": "ELEVATION", "fspl_db": "FSPL", "rain_db": "RAIN_ATTEN", "atten_db": "TOTAL_ATTEN"}
    for name, function in steps.items():
        for cell in (*book.cells(f"up_{name}"), *book.cells(f"down_{name}")):
            assert f"{function}(" in formulas[cell]


@given(st.lists(st.floats(-300, 300), min_size=2, max_size=5))
def test_a_power_sum_in_plain_arithmetic_is_combine_db(terms):
    book = openpyxl.Workbook()
    book.active.append(terms)
    listed = ", ".join(f"{letter}1 - 1" for letter in "ABCDE"[: len(terms)])
    book.active["A2"] = "=" + with_power_sums(f"2 * combined({listed}) + 2")
    book.save(content := io.BytesIO())
    found = LiveWorkbook(content.getvalue()).value("Sheet!A2")
    assert found == pytest.approx(2 * satxl.combine_db(terms), abs=1e-9)


def call_by_call(name):
    """The example with every call in the cell that uses it."""
    inputs = example_inputs(name)
    sections = tuple(
        replace(section, quantities=tuple(replace(q, gather=False) for q in section.quantities))
        for section in inputs.template.sections
    )
    inputs = replace(inputs, template=replace(inputs.template, sections=sections))
    return Layout(inputs.template, inputs.counts), LiveWorkbook(render(inputs))


def random_edits(layout, book, chance):
    """Other choices, other numbers, and optional inputs that are cleared or filled."""
    edits = {}
    for quantity in chance.sample(list(layout.template.inputs.values()), 6):
        cell = str(chance.choice(book.cells(quantity.cell_name)))
        old = book.value(cell)
        if quantity.choices:
            edits[cell] = chance.choice([each for each in quantity.choices if each != "P.618-14"])
        elif isinstance(quantity.kind, Number) and not quantity.kind.within.whole and quantity.unit != "UTC":
            within = quantity.kind.within
            new = (
                old * chance.uniform(0.97, 1)
                if old
                else chance.uniform(max(within.low, 0), min(within.high, 9e9, abs(within.low) + 5))
            )
            edits[cell] = None if quantity.optional and old is not None else new
    return edits


@pytest.mark.parametrize("name", quick_for(["geo-link", "network"], template_names()))
def test_gathered_calls_give_what_each_cells_own_would(name):
    (layout, plain), gathered = call_by_call(name), built_example(name).workbook
    cells = [
        layout.cell(q, index) for q in layout.template.quantities.values() for index in layout.indexes(q.per)
    ]
    for seed in range(scaled(3, 3 if name == "vsat" else 12)):
        edits = random_edits(layout, plain, random.Random(seed))
        with changed(plain, **edits), changed(gathered, **edits):
            pairs = {str(cell): (plain.value(cell), gathered.value(cell)) for cell in cells}
            assert {cell: pair for cell, pair in pairs.items() if not agree(*pair)} == {}, edits
            assert bool(error_cells(gathered)) == bool(error_cells(plain)), edits


def agree(first, second):
    return same_value(first, second) or (isinstance(first, CellError) and isinstance(second, CellError))


def visible_values(content):
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True, read_only=True)
    sheets = (sheet for sheet in book if sheet.sheet_state == "visible")
    cells = (cell for sheet in sheets for row in sheet.iter_rows() for cell in row)
    return {
        (cell.parent.title, cell.coordinate): cell.value for cell in cells if cell.value not in (None, "")
    }


@pytest.mark.parametrize(
    "paths",
    quick_for(["geo-link"], [ROOT / "workbooks/geo-link.xlsx", ROOT / "workbooks"]),
    ids=["one", "all"],
)
def test_libreoffice_shows_the_stored_values_without_the_extension(paths):
    require_office()
    paths = EXAMPLES if paths.is_dir() else [paths]
    for path, saved in zip(paths, office.convert(paths, "xlsx"), strict=True):
        stored, shown = visible_values(path.read_bytes()), visible_values(saved)
        assert [at for at, value in stored.items() if not is_shown(value, shown.get(at))] == [], path.name


def is_shown(stored, shown):
    if isinstance(stored, str) or shown is None or isinstance(shown, str):
        return str(stored).strip() == str(shown or "").strip()
    difference = abs(stored - shown) if isinstance(stored, int | float) else None
    return (
        difference <= 1e-9 * abs(stored)
        if difference is not None
        else str(stored)[:-7] == str(shown)[:-7] or stored == shown
    )


def test_a_caution_of_a_gathered_call_is_reported_in_view():
    built = built_example("geo-link")
    with changed(built.workbook, down_f_ghz_1=50):
        places = {caution.cell.sheet for caution in built.cautions() if "OFF_AXIS_GAIN" in caution.text}
    assert places
    assert "Calls" not in places


def test_a_truth_value_is_no_optional_number():
    with changed(built_example("dth").workbook, fade_given_db=True) as book:
        assert book.value("verdict").startswith("INVALID")


def test_a_column_may_be_headed_with_a_renamed_cell():
    template = load_template("low-band")
    assert Headings(template, example_inputs("low-band").counts).match("scint_s4_index").key == "s4_index"
