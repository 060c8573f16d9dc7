"""A template's portable copy, edited in IronCalc, against a fresh build of the same inputs."""

import random

import pytest

from satxl.engine import LiveWorkbook
from satxl.hosts.libreoffice import office
from satxl.template import load_template
from satxl.template.input_file import read_inputs
from satxl.template.inputs import check_inputs, example_values
from satxl.workbook.building import build
from satxl.workbook.review.template_workbook import recognise

from support.calc import require_office
from support.full_run import quick_for, scaled
from support.ironcalc_sheets import IronCalcWorkbook
from support.portable import portable, portable_example
from support.reference import ROOT
from support.small_workbooks import reread
from support.templates import changed

MODCODS = ["QPSK 1/2", "QPSK 3/4", "8PSK 2/3", "16APSK 2/3"]
# The inputs to edit: a factor, a step, or choices.
BY_FACTOR = ("dish_m", "_w", "rate_mbps", "rate_msps", "symbol_rate_msps")
BY_STEP = {"sat_lon_deg": 4, "f_ghz": 0.1, "_ghz": 0.1, "eirp_dbw": 2, "ibo_db": 1, "alt_km": 0.1}
SOLVING = {  # geo-link with more of its solvers at work
    "carrier_ibo_db": [None, None],
    "target_margin_db": [1.0, 1.5],
    "up_power_given_w": [None, None],
}


def inputs_of(case):
    if case.endswith("footprint"):
        inputs = read_inputs(ROOT / f"workbooks/{case}.toml")
        template, values = inputs.template, dict(inputs.values)
    else:
        template = load_template(case.removesuffix("-solving"))
        values = example_values(template) | (SOLVING if case.endswith("solving") else {})
    for name, quantity in template.inputs.items():  # three sites are quick
        if quantity.per == ("site",) and isinstance(values.get(name), list):
            values[name] = values[name][:3]
    return check_inputs(template, values)


def edit(name, value, chance):
    if isinstance(value, list):
        return [edit(name, each, chance) for each in value]
    if not value or chance.random() < 0.4:
        return value
    if name.endswith("modcod") and value in MODCODS:
        return chance.choice(MODCODS)
    if isinstance(value, str) or "contour" in name or "footprint" in name:
        return value
    if name.endswith("availability_pct"):
        return round(100 - (100 - value) * chance.uniform(0.7, 2), 4)
    if name.endswith(BY_FACTOR):
        return round(value * chance.uniform(0.85, 1.2), 3)
    step = next((step for ending, step in BY_STEP.items() if name.endswith(ending)), 0)
    moved = round(value + chance.uniform(-step, step), 3) if step else value
    return abs(moved) if name.endswith("ibo_db") else moved


def type_in(book, filled, values):
    for name, quantity in filled.template.inputs.items():
        own = values[name] if quantity.per else [values[name]]
        for (_, cell), value in zip(filled.cells(quantity), own or (), strict=False):
            book.set(str(cell), value)


CASES = ["dth", "network", "geo-link", "geo-link-solving", "vsat", "dth-footprint"]


@pytest.mark.parametrize("case", quick_for(["network"], CASES))
def test_an_edited_copy_equals_a_fresh_build(case):
    inputs, chance = inputs_of(case), random.Random(case)
    content = portable(build(inputs, with_report=False).content).content
    book, filled = IronCalcWorkbook(content), recognise(LiveWorkbook(content))
    for _ in range(scaled(1, 2 if case in ("dth", "network") else 1)):
        values = {name: edit(name, value, chance) for name, value in inputs.values.items()}
        if case.endswith("footprint"):  # its file is for one slot
            values["sat_lon_deg"] = inputs.values["sat_lon_deg"] + 0.1
        fresh = recognise(build(check_inputs(inputs.template, values), with_report=False).workbook)
        type_in(book, filled, values)
        assert book.value("verdict") == fresh.workbook.value("verdict")
        assert book.value("verdict").startswith(("PASS", "FAIL"))
        compared = 0
        for quantity in (each for each in inputs.template.quantities.values() if each.formula):
            for (_, cell), (_, fresh_cell) in zip(filled.cells(quantity), fresh.cells(quantity), strict=True):
                ours, theirs = fresh.value(fresh_cell), book.value(str(cell))
                if theirs == "Out of date" or quantity.name == "sun_remarks":
                    assert quantity.name.startswith(("sun_", "march", "september", "call_", "for_call_")), (
                        quantity.name
                    )
                elif type(ours) is float:
                    assert theirs == pytest.approx(ours, abs=1e-5, rel=1e-6), quantity.name
                    compared += 1
        assert compared > 100


def test_a_moved_site_never_has_the_old_climate():
    book = IronCalcWorkbook(portable_example("network"))
    before = book.value("faded_cni_db")
    latitudes = book.value("lat_deg")
    book.set(str(LiveWorkbook(portable_example("network")).area("lat_deg").corner), latitudes[0][0] + 1e-6)
    after = book.value("faded_cni_db")
    assert book.value("verdict").startswith("STALE: a site was moved or added")
    assert (after[0], after[1:]) == ([""], before[1:])


def test_what_is_not_live_says_so_and_the_rest_stays_live():
    book = LiveWorkbook(portable_example("geo-link"))
    assert type(book.value("sun_year_min_1")) is float
    with changed(book, down_dish_m_1=1.5):
        assert book.value("verdict").startswith("PASS")
        assert book.value("sun_year_min_1") == "Out of date"
        assert "make the portable copy again" in book.value("sun_remarks")
        assert book.report().errors == []
    with changed(book, customer="Another"):
        assert type(book.value("sun_year_min_1")) is float
    for edits in ({"down_lon_deg_2": 8.0}, {"up_second_lat_deg_1": 50.0, "up_second_lon_deg_1": 9.0}):
        with changed(book, **edits):
            assert book.value("verdict").startswith("STALE: a site was moved or added")
    with changed(book, edition="P.618-14"):
        assert book.value("verdict").startswith("STALE: this copy has no climate for that edition")


@pytest.mark.full
@pytest.mark.parametrize("name", ["dth", "network"])
def test_libreoffice_shows_the_stored_values_but_for_the_calls_themselves(name, tmp_path):
    require_office()
    (path := tmp_path / "copy.xlsx").write_bytes(portable_example(name))
    stored, shown = reread(path.read_bytes()), reread(office.convert([path], "xlsx")[0])
    assert "Excel 2024" in LiveWorkbook(path.read_bytes()).value("about_recalculation")
    for title in ("Report", "Summary", "Portable copy"):
        for row in stored[title].iter_rows():
            for cell in (each for each in row if each.value not in (None, "", " ")):
                value = pytest.approx(cell.value) if isinstance(cell.value, float) else cell.value
                allowed = [value, *["#VALUE!"] * (title == "Summary")]
                assert shown[title][cell.coordinate].value in allowed, (title, cell.coordinate)


@pytest.mark.full
@pytest.mark.parametrize(
    ("name", "edits"),
    [
        ("ngso", {"target_pct": 99.0}),
        ("ngso", {"search_days": 1.3}),
        ("spacecraft", {"telemetry_index_rad": 1.3}),
        ("low-band", {"vertical_tecu": 50.0}),
    ],
)
def test_a_verdict_that_rests_on_fixed_values_turns_stale(name, edits):
    book = LiveWorkbook(portable_example(name))
    with changed(book, **edits):
        assert book.value("verdict").startswith("STALE: the verdict rests on fixed values")


@pytest.mark.full
def test_no_model_is_confirmed_for_want_of_its_caution():
    book = LiveWorkbook(portable_example("site-study"))
    with changed(book, pol="H"):
        assert {each for (each,) in book.value("model_standing")} == {"Out of date"}
