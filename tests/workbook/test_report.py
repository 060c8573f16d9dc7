"""The customer's pages: live in a workbook, and alone as values."""

import math
import re
import textwrap

import pytest

from satxl.files.package import Package
from satxl.template import template_names
from satxl.template.input_file import read_given
from satxl.template.inputs import check_inputs
from satxl.template.report.fingerprint import fingerprint
from satxl.template.report.map_chart import plot_size
from satxl.template.report.maps import COVERAGE_SIZE
from satxl.workbook import coverage as coverage_module
from satxl.workbook.building import build
from satxl.workbook.coverage import coverage
from satxl.workbook.report import customer_report
from satxl.workbook.review.checking import check_workbook

from support.hand_edits import edited
from support.package_lint import package_faults
from support.reference import ROOT
from support.reports import rows_of, text_of
from support.small_workbooks import reread
from support.templates import built_example, changed, example, example_inputs


def figures(rows):
    numeric = (row for row in rows if any(isinstance(cell, float | int) for cell in row))
    return [[f"{cell:.12g}" if isinstance(cell, float) else str(cell) for cell in row] for row in numeric]


@pytest.mark.sampled
@pytest.mark.parametrize("name", template_names())
def test_the_pages_alone_are_those_of_the_workbook_as_values(name):
    alone = customer_report(example_inputs(name)).content
    assert package_faults(alone, ".xlsx") == []
    book = reread(alone, values=False)
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == ["Report"]
    assert not any(cell.data_type in "fe" for sheet in book for row in sheet.iter_rows() for cell in row)
    live, fixed = (figures(rows_of(each)) for each in (example(name), alone))
    assert len(fixed) > 25
    assert fixed == live


@pytest.mark.parametrize("name", template_names())
def test_only_the_report_prints_and_nothing_is_under_nine_points(name):
    package = Package(example(name))
    styles, book = package.xml("xl/styles.xml"), package.xml(package.workbook_part)
    assert min(float(size.get("val")) for size in styles.iter("{*}sz")) >= 9
    charts = b"".join(data for part, data in package.parts.items() if part.startswith("xl/charts/"))
    assert min(map(int, re.findall(rb' sz="(\d+)"', charts))) >= 900
    areas = [each.text for each in book.iter("{*}definedName") if each.get("name") == "_xlnm.Print_Area"]
    assert [area.partition("!")[0] for area in areas if ":" in area] == ["'Report'"] + ["'Card'"] * (
        name == "dth"
    )


@pytest.mark.parametrize("name", template_names())
def test_a_workbooks_rows_are_high_enough_for_the_texts_that_are_calculated(name):
    """Calibri's letters are under half as wide as its size, and a column is 20 points wide."""
    sheet = reread((ROOT / "workbooks" / f"{name}.xlsx").read_bytes())["Report"]
    for area in sheet.merged_cells.ranges:
        cell = sheet.cell(area.min_row, area.min_col)
        if isinstance(cell.value, str):
            letters = int(20 * (area.max_col - area.min_col + 1) / (0.42 * cell.font.sz))
            lines = sum(len(textwrap.wrap(line, letters)) for line in cell.value.split("\n"))
            assert sheet.row_dimensions[cell.row].height >= lines * cell.font.sz * 1.2, cell.value


def test_a_site_that_is_added_is_listed_or_its_absence_is_stated():
    workbook = built_example("vsat", with_report=True).workbook
    for place in (-10, -1):
        new = {"site": "Added here", "lat_deg": 12, "lon_deg": 0}
        with changed(workbook, **{str(workbook.cells(key)[place]): value for key, value in new.items()}):
            table = text_of(workbook.content()).rpartition("Libreville")[2]
        assert "Added here" in table or "Further sites have been added" in table


def test_the_budget_adds_up_on_its_own_page():
    """C/N = EIRP - losses + G/T - 10 log(kB), from the printed lines alone."""
    rows = rows_of(example("geo-link"))
    page = [row for row in rows[[row[0] for row in rows].index("Link budget") :] if len(row) == 8]
    lines = [(label, values) for label, _, *values in page]
    noise_mhz = next(values for label, values in lines if label == "Noise bandwidth")
    for start in (place for place, (label, _) in enumerate(lines) if label.startswith("EIRP")):
        hop = lines[start : [label for label, _ in lines].index("C/N", start) + 1]
        gt = next(values for label, values in hop if "G/T" in label)
        for case in range(6):
            losses = sum(values[case] for _, values in hop[1:4])
            expected = hop[0][1][case] - losses + gt[case] + 228.599 - 10 * math.log10(noise_mhz[case] * 1e6)
            assert hop[-1][1][case] == pytest.approx(expected, abs=0.001)


def budget_of(rows, columns):
    """Each line of a report's budget that has a figure in every column."""
    start = next(place for place, row in enumerate(rows) if str(row[0]).startswith("Link budget"))
    end = next(place for place, row in enumerate(rows) if place > start and "Link margin" in row[0])
    return [(row[0], row[-columns:]) for row in rows[start + 1 : end + 1] if len(row) == columns + 2]


@pytest.mark.parametrize(
    "changes",
    [
        {"modcod": "16APSK 2/3"},
        {"uplink_control": "ALC"},
        {"uplink_control": "None", "uplink_noise_given_db": 1},
    ],
)
def test_the_ratios_of_a_dth_budget_combine_to_its_total(changes):
    lines = budget_of(rows_of(customer_report(example_inputs("dth", **changes)).content), 3)
    terms = [values for label, values in lines if re.search(r"C/N|C/I", label) and values[0] != "Not used"]
    total = [-10 * math.log10(sum(10 ** (-db / 10) for db in case)) for case in zip(*terms, strict=True)]
    assert dict(lines)["C/(N+I)"] == pytest.approx(total, abs=0.001)


def test_the_budget_of_a_vsat_site_adds_up_and_the_diagram_has_the_kits_in_use():
    rows = rows_of(example("vsat"))
    lines = budget_of(rows, 2)
    noise_mhz = next(values for label, values in lines if label.startswith("Noise bandwidth"))
    for start in (place for place, (label, _) in enumerate(lines) if label.startswith("EIRP")):
        ways = zip(*(values for _, values in lines[start : start + 4]), noise_mhz, strict=True)
        for eirp, loss, gt, cn, mhz in ways:
            assert cn == pytest.approx(eirp - loss + gt + 228.599 - 10 * math.log10(mhz * 1e6), abs=0.001)
    kits = {"kit_dish_m": [0.3, 1.8, 2.4, 3.8], "kit_buc_w": [0.01, 40, 40, 40], "site_kit": "1.2 m, 4 W"}
    assert "Antennas of 1.80 to 1.80 m" in text_of(customer_report(example_inputs("vsat", **kits)).content)


def test_a_network_states_each_sites_own_target_and_marks_its_overrides():
    own = {"target_pct": 99.9, "site_target_pct": 97.25, "site_r001_mmh": [120] + [""] * 11}
    rows = {row[0]: row for row in rows_of(customer_report(example_inputs("network", **own)).content)}
    assert 97.25 in rows["Manaus *"]
    assert 97.25 in rows["Recife"]


def test_every_input_that_is_given_is_stated_and_an_override_is_marked():
    given = {"up_gain_given_dbi": [57.125, ""], "down_other_loss_db": 0.375, "regrowth_db": 31.625}
    rows = rows_of(customer_report(example_inputs("geo-link", **given)).content)
    labels = [row[0] for row in rows]
    overrides = rows[labels.index("Overrides *") :]
    assert overrides[1][-2:] == [57.125, "–"]
    assert (labels.count("Antenna gain *"), labels.count("Antenna gain")) == (1, 1)
    assert {0.375, 31.625} <= {cell for row in rows[: labels.index("Overrides *")] for cell in row}
    assert "is overridden" not in " ".join(map(str, labels))


def test_a_workbook_owns_up_to_an_input_typed_since_it_was_built():
    workbook = built_example("geo-link", with_report=True).workbook
    assert "No calculated figure is overridden" in text_of(workbook.content())
    with changed(workbook, down_gain_given_dbi_2=55.0, regrowth_db=30):
        text = text_of(workbook.content())
    assert "is overridden" not in text
    assert re.search(r"Also given.*regrowth_db down_gain_given_dbi", text)
    assert "Antenna gain *" in text


@pytest.mark.parametrize(
    ("change", "word"),
    [({"dish_m": 0.3}, "FAIL"), ({"sat_eirp_dbw": 81}, "NOT CLEARED"), ({"f_ghz": None}, "INCOMPLETE")],
)
def test_the_letterhead_of_every_page_says_what_is_no_pass(change, word):
    workbook = built_example("dth", with_report=True).workbook
    with changed(workbook, **change):
        sheet = reread(workbook.content())["Report"]
    assert sheet.print_title_rows == "$1:$3"
    assert f"{word}: see page 1" in [cell.value for cell in sheet[1]]


def test_prices_are_left_out_unless_they_are_asked_for():
    prices = {
        "kit_price": [987_001, 987_002, 987_003, 987_004],
        "site": ["Dakar"],
        "lat_deg": 14.69,
        "lon_deg": -17.45,
    }
    prices |= dict.fromkeys(("site_plan", "site_eirp_dbw", "site_gt_dbk"), "")
    quiet, open_ = (
        customer_report(example_inputs("vsat", **prices, show_prices=each)).content for each in ("No", "Yes")
    )
    assert not any(b"98700" in part for part in Package(quiet).parts.values())
    assert "987003" in text_of(open_)


def test_names_stay_text():
    names = {"customer": "=1+1", "site": "=HYPERLINK(A1) <b>", "company": "@محطة 東京"}
    book = reread(customer_report(example_inputs("dth", **names)).content, values=False)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {names["site"], names["company"]} <= {cell.value for cell in cells}
    assert not any(cell.data_type == "f" for cell in cells)


@pytest.mark.parametrize("typed", ["PASS: all is well", 3.5, "=margin_db+3", None])
def test_check_notices_a_figure_typed_over_on_the_report(typed):
    def change(book):
        cell = next(cell for row in book["Report"].iter_rows() for cell in row if cell.value == "=margin_db")
        cell.value, where[:] = typed, [f"Report!{cell.coordinate}"]

    where = []
    (finding,) = check_workbook(edited(change, example("dth"))).failures()
    assert (finding.kind, str(finding.cell)) == ("altered", where[0])


@pytest.mark.parametrize(
    ("written", "saved", "same"),
    [
        ("=rate*1E3", "=rate*1000", True),
        ("=rate/1E6+0.50", "=rate/1000000+.5", True),
        ("=rate*1E-10", "=rate*0.0000000001", True),
        ("=rate*1E3", "=rate*100", False),
        ("=rate_1", "=rate_01", False),
        ('=TEXT(rate,"0.0")', '=TEXT(rate,"0.00")', False),
    ],
)
def test_a_number_that_a_program_respells_is_no_alteration(written, saved, same):
    assert (fingerprint(written) == fingerprint(saved)) is same


def test_the_report_sheet_may_be_deleted_or_written_on():
    for change in (lambda book: book.remove(book["Report"]), lambda book: book["Report"].append(["Terms"])):
        assert check_workbook(edited(change, example("dth"))).failures() == []


def with_footprint(name, **changes):
    template, given = read_given(ROOT / "workbooks" / f"{name}-footprint.toml")
    return check_inputs(template, given | changes)


def test_a_square_of_the_coverage_picture_has_the_dish_that_just_serves_it(monkeypatch):
    monkeypatch.setitem(coverage_module._MOST_PLACES, "dth", 15)
    picture = coverage(with_footprint("dth", alt_km=2.0))
    sizes = [float(legend.removesuffix(" m")) for legend in picture.classes]
    assert len(sizes) > 1
    workbook = build(with_footprint("dth"), with_report=False).workbook
    for size, smaller, places in zip(sizes, [0.3, *sizes], picture.classes.values(), strict=False):
        for dish_m, closes in ((size, "Pass"), (smaller, "Fail")):
            with changed(workbook, lon_deg=places[0][0], lat_deg=places[0][1], dish_m=dish_m):
                assert workbook.value("link_check") == closes


def test_the_coverage_picture_has_the_kit_of_a_site_there_and_goes_blank_when_out_of_date(monkeypatch):
    monkeypatch.setitem(coverage_module._MOST_PLACES, "vsat", 40)
    picture = coverage(with_footprint("vsat"))
    step_deg = picture.step_points / plot_size(*COVERAGE_SIZE)[1] * (picture.view.north - picture.view.south)
    assert 2 < step_deg < 10
    lons, lats = zip(*(places[0] for places in picture.classes.values()), strict=True)
    sites = {"site": "", "site_plan": "", "lat_deg": list(lats), "lon_deg": list(lons)}
    workbook = build(with_footprint("vsat", **sites)).workbook
    dishes = [f"{row[0]:g} m" for row in workbook.value("fitted_m")[: len(lats)]]
    assert dishes == list(picture.classes)
    with changed(workbook, customer="Another"):
        assert "This picture is blank" not in text_of(workbook.content())
    with changed(workbook, kit_buc_w_2=5):
        assert "This picture is blank" in text_of(workbook.content())
