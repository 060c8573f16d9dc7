"""`satxl footprint`, on each format and on files that are damaged."""

import contextlib
import io
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import satxl
from satxl import InputError
from satxl.cli.footprint_import import typed_levels
from satxl.files.footprints.reading import read_footprint

from support.footprints import Gaussian, geojson
from support.full_run import scaled
from support.hand_edits import cell, edited, run, saved
from support.reference import reference_path
from support.templates import example, example_inputs

BEAM = Gaussian(widths_deg=(1, 1))
AT = "{:.5f},{:.5f}".format(*BEAM.ground(5.0, 0.0))  # at 47 dBW


def zipped(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", text)
    return content.getvalue()


FILES = {"gxt": BEAM.gxt(), "kml": BEAM.kml(), "geojson": BEAM.geojson()}
FILES = {kind: text.encode() for kind, text in FILES.items()} | {"kmz": zipped(BEAM.kml())}


@pytest.fixture
def footprint(tmp_path):
    def ask(content, *options):
        (path := tmp_path / "beam").write_bytes(content if isinstance(content, bytes) else content.encode())
        return run("footprint", path, *options)

    return ask


def level(result):
    assert result.exit_code == 0, result.output
    return float(result.stdout.split()[0])


@pytest.mark.parametrize("kind", FILES)
def test_each_format_gives_the_level_first(footprint, kind):
    result = footprint(FILES[kind], "--sat-lon", 10, "--at", AT)
    assert level(result) == pytest.approx(47, abs=0.05)
    assert "(between 46 and 48)" in result.stdout
    assert "7 contours, 0 open" in footprint(FILES[kind]).stdout


@pytest.mark.parametrize(
    ("file", "at", "expected", "within"),
    [
        ("shaped_hole_eirp", "22.3,114.17", 55.95, 0.2),
        ("shaped_hole_eirp", "25.03,121.57", 54.49, 0.2),
        ("shaped_hole_eirp", "23,122", 53.17, 0.2),
        ("dateline_open_gt", "-21.14,-175.2", 2.33, 0.2),
        ("dateline_open_gt", "-13.83,-171.76", 1.20, 0.2),
        ("dateline_open_gt", "-41.29,174.78", -0.67, 0.2),
        ("dateline_open_gt", "-9.44,147.18", -6.25, 0.2),
        ("fcc_echo_ex_global", "40.71,-74.01", -1.61, 0.011),  # these two are by the same method
        ("fcc_echostar8_spot_cut", "32.22,-110.97", -3.13, 0.011),
    ],
)
def test_shaped_beams_and_filings(file, at, expected, within):
    result = run("footprint", reference_path("maps", f"{file}.gxt"), "--at", at)
    assert level(result) == pytest.approx(expected, abs=within)


def test_outside_the_last_contour_there_is_no_number(footprint):
    result = footprint(FILES["gxt"], "--at", "0,10")
    assert (result.exit_code, result.stdout.split(". ")[0]) == (1, "No level")


def test_relative_levels_are_never_taken_in_silence(footprint):
    text = BEAM.gxt(relative=True)
    result = footprint(text, "--at", AT)
    assert level(result) == pytest.approx(-5, abs=0.05)
    assert "taken as relative" in result.stderr
    assert "dB from the peak" in result.stdout
    assert level(footprint(text, "--at", AT, "--peak", 52)) == pytest.approx(47, abs=0.05)
    assert "not absolute" in footprint(text, "--at", AT, "--levels", "absolute").stderr
    assert "only to relative levels" in footprint(FILES["gxt"], "--at", AT, "--peak", 52).stderr


def test_one_of_several_beams_must_be_chosen(footprint):
    second = BEAM._replace(peak_db=50).gxt().partition("[COHeader]")[2].replace("beam_id=A", "beam_id=B")
    text = BEAM.gxt().replace("n_diag=1", "n_diag=2") + "[COHeader]" + second
    assert "Choose one of its beams: A, B." in footprint(text, "--at", AT).stderr
    assert level(footprint(text, "--at", AT, "--beam", "b")) == pytest.approx(45, abs=0.05)


def test_folders_are_beams_unless_each_holds_one_level(footprint):
    def folders(*contents):
        inner = "".join(f"<Folder><name>F{n}</name>{each}</Folder>" for n, each in enumerate(contents))
        return f"<kml><Document>{inner}</Document></kml>"

    assert level(footprint(folders(*BEAM.placemarks()), "--sat-lon", 10, "--at", AT)) == pytest.approx(
        47, abs=0.05
    )
    two = folders("".join(BEAM.placemarks()), "".join(BEAM._replace(peak_db=50).placemarks()))
    assert level(footprint(two, "--sat-lon", 10, "--at", AT, "--beam", "F1")) == pytest.approx(45, abs=0.05)


def test_the_edges_of_a_polygon_cut_at_180_degrees_are_no_contour(footprint):
    def halves(half):
        rings = (
            [[180 * s, -half], [(180 - half) * s, -half], [(180 - half) * s, half], [180 * s, half]]
            for s in (1, -1)
        )
        return [[[*ring, ring[0]]] for ring in rings]

    text = geojson([({"eirp": 50}, "MultiPolygon", halves(4)), ({"eirp": 46}, "MultiPolygon", halves(8))])
    options = ("--sat-lon", 180, "--at", "6,179.99")
    assert "Name the property that holds it; its own are: eirp" in footprint(text, *options).stderr
    assert level(footprint(text, *options, "--level-property", "eirp")) == pytest.approx(48, abs=0.05)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_table_feeds_the_function_and_replaces_nothing(footprint, tmp_path, suffix):
    table = tmp_path / f"table.{suffix}"
    assert footprint(FILES["gxt"], "-o", table).exit_code == 0
    if suffix == "csv":
        rows = [list(map(float, line.split(","))) for line in table.read_text().splitlines()[1:]]
    else:
        rows = list(openpyxl.load_workbook(table).active.values)[1:]
    columns = map(list, zip(*rows, strict=True))
    assert satxl.footprint_level(*BEAM.ground(5.0, 0.0), 10, *columns).level_db == pytest.approx(47, abs=0.05)
    assert footprint(FILES["gxt"], "-o", table).exit_code == 2


LAUGHS = '<!DOCTYPE kml [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><kml><name>&b;</name></kml>'
DAMAGED = {
    "cut short": (BEAM.gxt()[:-200].rpartition("\n")[0], "Is the file cut short?"),
    "latitude first": (BEAM.gxt().replace("p2=", "p2=40;120#"), "no longitude and latitude"),
    "entities": (LAUGHS, "DTD"),
    "a picture": ("<kml><GroundOverlay/></kml>", "only a picture"),
    "a grid": ("GRASP\n++++\n1\n", "GRASP grid"),
    "points alone": (geojson([({"name": "50 dBW"}, "Point", [1, 2])]), "no contours"),
    "no longitude": (BEAM.kml(), "Give it with --sat-lon"),
}


@pytest.mark.parametrize("name", DAMAGED)
def test_a_file_that_cannot_be_used_says_why(footprint, name):
    result = footprint(DAMAGED[name][0], "--at", AT)
    assert result.exit_code == 2
    assert DAMAGED[name][1] in result.stderr


def test_a_zip_bomb_is_not_expanded(footprint):
    assert "bytes once unzipped" in footprint(zipped(" " * 51_000_000)).stderr


@settings(max_examples=scaled(80, 800))
@given(
    st.sampled_from(sorted(FILES)),
    st.floats(0, 1),
    st.integers(0, 40),
    st.binary(max_size=4)
    | st.sampled_from([b"nan", b"1e999", b"[", b"null", b"[]", b"\n[C9]\n", b"{}", b'"']),
)
def test_any_damage_gives_a_footprint_or_a_refusal(tmp_path_factory, kind, share, cut, insert):
    place = int(share**3 * len(FILES[kind]))  # the structure is mostly at the start
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(FILES[kind][:place] + insert + FILES[kind][place + cut :])
    with contextlib.suppress(InputError):
        for beam in read_footprint(path).beams:
            assert all(abs(lat) <= 90 and abs(db) <= 400 for _, db, lat, _ in beam.rows(beam.seems_relative))


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("Contour 43 dBW", ("1", 43)),
        ("42-44 dBW", ("1", 42)),
        ("GT_-3dB/K", ("1", -3)),
        ("EIRP - 43,5 dBW (edge of coverage)", ("1", 43.5)),
        ("North 11 dB/K S2", ("NORTH S2", 11)),
        ("G/T-3 dB/K", "may be a minus sign"),
        ("43 dBW or 5 dB/K", "no one level"),
    ],
)
def test_the_level_and_the_beam_in_a_name(tmp_path, name, read):
    (path := tmp_path / "beam").write_text(geojson([({"name": name}, "LineString", [[0, 0], [1, 1]])]))
    if isinstance(read, str):
        with pytest.raises(InputError, match=read):
            read_footprint(path)
    else:
        (beam,) = read_footprint(path).beams
        assert (beam.name, *beam.levels_db) == read


BRAZIL = Gaussian(sat_lon=-65, east_deg=2, north_deg=-2, widths_deg=(5, 5))  # over the network example


def clear_levels(book):
    for kind in ("eirp", "gt"):
        for place in range(12):
            cell(book, f"{kind}_offset_db", place).value = None
    cell(book, "sat_eirp_dbw").value = cell(book, "sat_gt_dbk").value = None
    book.create_sheet("Prices")


def test_both_footprints_go_into_a_workbook_that_was_cleared_for_them(footprint, tmp_path):
    Image.new("RGB", (40, 20), "navy").save(logo := tmp_path / "logo.png")
    typed = {"logo": logo.name, "confirmed_inputs": "gt_footprint, sat_lon_deg", "footprint_obo_db": 3}
    content = edited(clear_levels, example("network"), calculate=False, **typed)
    offer, half, whole = (
        saved(tmp_path / "offer.xlsx", content),
        tmp_path / "half.xlsx",
        tmp_path / "new.xlsm",
    )
    first = footprint(BRAZIL.gxt(), "--into", offer, "--as", "eirp", "-o", half)
    assert (first.exit_code, first.stdout.splitlines()[1][:4]) == (0, "FAIL")
    for said in ("give --levels absolute", "The sheet Prices", "Import the G/T footprint"):
        assert said in first.stderr
    logo.unlink()  # the picture is in the workbook by now
    second = footprint(BRAZIL.gxt(relative=True), "--into", half, "--as", "gt", "--peak", 6, "-o", whole)
    assert second.exit_code == 0, second.output
    assert "wins" not in second.stderr
    assert "Not carried over" not in second.stderr
    book = openpyxl.load_workbook(whole, data_only=True)
    place = (cell(book, name).value for name in ("lat_deg", "lon_deg"))
    level_db = satxl.footprint_level(*place, -65, *BRAZIL.columns(72)).level_db
    assert cell(book, "eirp_dbw").value == pytest.approx(level_db - 3, abs=0.01)
    assert cell(book, "gt_dbk").value == pytest.approx(level_db - 46, abs=0.01)
    assert cell(book, "confirmed_inputs").value == "sat_lon_deg"
    assert "xl/vbaProject.bin" in zipfile.ZipFile(whole).namelist()
    assert book["Report"]._images
    assert offer.read_bytes() == content


@pytest.mark.parametrize(
    ("typed", "options", "reason"),
    [
        ({}, (), "give the peak in --peak. If they are in dBW, give --levels absolute."),
        ({}, ("--peak", 52), "(footprint_obo_db) on the sheet Inputs"),
        ({"footprint_obo_db": 3, "sat_eirp_dbw": None}, ("--peak", 52), "offsets. Nothing was written."),
    ],
    ids=["relative", "no back-off", "offsets from nothing"],
)
def test_an_import_that_cannot_be_right_writes_nothing(footprint, tmp_path, typed, options, reason):
    content = edited(None, example("network"), calculate=False, **typed) if typed else example("network")
    offer, new = saved(tmp_path / "offer.xlsx", content), tmp_path / "new.xlsx"
    result = footprint(BRAZIL.gxt(relative=True), "--into", offer, "--as", "eirp", "-o", new, *options)
    assert (result.exit_code, new.exists()) == (2, False)
    assert reason in result.stderr


@pytest.mark.parametrize(
    ("template", "names"),
    [
        ("geo-link", ["sat_gt_dbk"]),
        ("dth", ["sat_gt_dbk"]),
        ("network", ["gt_offset_db"]),
        ("vsat", ["hub_sat_gt_dbk", "site_gt_dbk"]),
    ],
)
def test_an_import_names_the_typed_levels_that_win(template, names):
    assert re.findall(r"\((\w+)\) on", "".join(typed_levels(example_inputs(template), "gt"))) == names


def test_an_import_replaces_no_file_unasked_and_never_its_workbook(footprint, tmp_path):
    offer, other = (saved(tmp_path / name, b"the user's work") for name in ("offer.xlsx", "other.xlsx"))
    for options, reason in (
        (("--as", "gt", "-o", offer, "--force"), "is never replaced"),
        (("--as", "gt", "-o", other), "exists"),
        (("-o", other, "--force"), "go together"),
        (("--as", "gt", "-o", other, "--force", "--at", AT), "Drop --at"),
    ):
        assert reason in footprint(FILES["gxt"], "--into", offer, *options).stderr
    assert offer.read_bytes() == other.read_bytes() == b"the user's work"
