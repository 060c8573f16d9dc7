"""What must hold for each template and each example workbook, present and future."""

import pytest

from satxl.catalogue.kinds import Number
from satxl.engine import LiveWorkbook
from satxl.template import template_names
from satxl.template.input_file import inputs_as_toml, read_inputs
from satxl.workbook.building import build

from support.full_run import quick_for
from support.reference import ROOT
from support.small_workbooks import reread
from support.templates import OF_THE_PAGES, built_example, changed, error_cells

EXAMPLES = sorted(ROOT.glob("workbooks/*.toml"))


@pytest.fixture(scope="module", params=template_names())
def built(request):
    return built_example(request.param, with_report=True)


def _first_cell(built, quantity):
    return built.workbook.cells(quantity.cell_name)[0]


def test_the_example_passes_without_a_caution(built):
    assert built.workbook.value("verdict").startswith("PASS")
    assert built.cautions() == []


def test_it_opens_on_the_report_and_ends_with_about(built):
    workbook = reread(built.content, values=False)
    visible = [sheet.title for sheet in workbook if sheet.sheet_state == "visible"]
    assert [*visible[:3], visible[-1]] == [workbook.active.title, "Summary", "Inputs", "About"]
    assert [sheet.title for sheet in workbook if sheet.sheet_view.tabSelected] in ([], ["Report"])
    assert workbook["Report"]._charts
    assert workbook["Summary"]._charts


@pytest.mark.sampled
def test_every_drop_down_choice_calculates(built, p618_14, full_run):
    workbook = built.workbook
    for quantity in built.layout.template.inputs.values():
        # ngso simulates its orbit anew each time, and the modem library has tests of its own.
        step = (
            16 if quantity.also_in or (built.layout.template.name, quantity.name) == ("ngso", "modcod") else 1
        )
        for choice in quantity.choices[::step] if full_run else quantity.choices[-1:]:
            with changed(workbook, **{str(_first_cell(built, quantity)): choice}):
                assert error_cells(workbook) == [], (quantity.name, choice)


def test_every_input_is_read_by_a_formula(built):
    template = built.layout.template
    texts = [template.subtitle, *(axis.heading for axis in template.axes.values())]
    texts += [text for q in template.quantities.values() for text in (*q.formula.values(), q.given)]
    words = set("".join(c if c.isalnum() or c == "_" else " " for c in " ".join(texts)).split())
    assert [name for name in template.inputs if name not in words | OF_THE_PAGES | {"show_prices"}] == []


@pytest.mark.sampled
def test_a_blank_required_input_withholds_the_verdict(built):
    required = [
        quantity
        for quantity in built.layout.template.inputs.values()
        if isinstance(quantity.kind, Number)
        and not quantity.optional
        and built.layout.section(quantity).layout == "rows"
    ]
    for quantity in required[::5]:
        with changed(built.workbook, **{str(_first_cell(built, quantity)): None}):
            assert built.workbook.value("verdict").startswith("INCOMPLETE"), quantity.name


@pytest.mark.parametrize("path", quick_for(template_names(), EXAMPLES), ids=lambda path: path.stem)
@pytest.mark.sampled
def test_a_committed_example_is_what_its_input_file_builds(path, tmp_path):
    inputs = read_inputs(path)
    fresh = build(inputs).workbook
    committed = LiveWorkbook(path.with_suffix(".xlsx").read_bytes())
    advice = "run python -m satxl._generate --workbooks"
    assert committed.formulas() == fresh.formulas(), advice
    names = [quantity.cell_name for quantity in inputs.template.inputs.values()]
    assert list(map(committed.value, names)) == list(map(fresh.value, names)), advice
    report = committed.report()
    assert (report.stale, report.uncached, report.errors) == ([], [], []), advice

    copy = tmp_path / "copy.toml"
    copy.write_text(inputs_as_toml(inputs), encoding="utf-8")
    assert read_inputs(copy).values == inputs.values


@pytest.mark.sampled
def test_a_number_typed_as_text_never_passes(built, full_run):
    """Excel would read "1.5" by the regional settings: in German it is the first of May."""
    numbers = [
        q for q in built.layout.template.inputs.values() if isinstance(q.kind, Number) and not q.kind.parse
    ]
    in_tables = [q for q in numbers if built.layout.section(q).layout == "table"]
    for quantity in {q.name: q for q in (*in_tables, *numbers[:: 3 if full_run else 20])}.values():
        cell = _first_cell(built, quantity)
        value = built.workbook.value(cell)
        text = str(
            value if value is not None else min(quantity.kind.within.high, max(quantity.kind.within.low, 50))
        )
        with changed(built.workbook, **{str(cell): text}):
            assert built.workbook.value("verdict").startswith(("INCOMPLETE", "INVALID", "FAIL")), (
                quantity.name
            )
