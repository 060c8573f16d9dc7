"""`satxl report`."""

import io
import re
import shutil

import pytest
from PIL import Image

from satxl.files.package import Package
from satxl.hosts.libreoffice import office

from support.hand_edits import edited, input_file, run, saved
from support.reference import ROOT
from support.reports import text_of
from support.templates import example


@pytest.fixture
def logo(tmp_path):
    Image.new("RGB", (300, 80), "teal").save(content := io.BytesIO(), "PNG")
    return saved(tmp_path / "logo.png", content.getvalue())


@pytest.mark.skipif(not office.find_soffice(), reason="LibreOffice is not installed")
def test_two_carriers_with_both_footprints_take_five_pages_of_letter(tmp_path, logo):
    for kind in ("eirp", "gt"):
        shutil.copy(ROOT / "workbooks" / f"fictitious-africa-{kind}.gxt", tmp_path / f"{kind}.gxt")
    ends = {
        "up_lat_deg": [40.4, 16.8],
        "up_lon_deg": [-3.7, -3],
        "down_lat_deg": [16.8, 40.4],
        "down_lon_deg": [-3, -3.7],
    }
    looks = {
        "company": "Any company",
        "logo": logo.name,
        "paper": "Letter",
        "accent_colour": "teal",
        "revision": "B",
    }
    path = input_file(
        tmp_path / "in.toml", sat_eirp_dbw="", sat_gt_dbk="", up_alt_km=[0.7, ""], **ends, **looks
    )
    with path.open("a") as file:
        file.write('eirp_footprint = "eirp.gxt"\ngt_footprint = "gt.gxt"\ngt_footprint_peak_dbk = 6.5\n')
    assert run("report", path, "-o", tmp_path / "out.pdf").exit_code == 0
    pages = re.findall(
        rb"/Type ?/Page\b.*?/MediaBox ?\[0 0 (\d+) (\d+)", (tmp_path / "out.pdf").read_bytes(), re.S
    )
    assert pages == [(b"612", b"792")] * 5


def test_without_libreoffice_it_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setenv("SATXL_SOFFICE", str(tmp_path / "none"))
    result = run("report", ROOT / "workbooks" / "dth.toml", "-o", tmp_path / "out.pdf")
    assert result.exit_code == 2
    assert re.search(r"takes LibreOffice.*out\.xlsx", result.output, re.S)
    assert not list(tmp_path.iterdir())


def test_a_failing_budget_is_reported_as_one_though_its_stored_values_pass(tmp_path):
    content = Package(example("dth"))
    for part, xml in content.parts.items():  # as a program leaves it that does not calculate
        content.parts[part] = xml.replace(b"<v>27.5</v>", b"<v>72</v>") if "sheet3" in part else xml
    result = run("report", saved(tmp_path / "in.xlsx", content.content()), "-o", tmp_path / "out.xlsx")
    text = text_of((tmp_path / "out.xlsx").read_bytes())
    assert (result.exit_code, "FAIL: see page 1" in text, "PASS" in text) == (1, True, False)


def test_a_workbook_that_cannot_be_trusted_gets_no_report(tmp_path):
    source = saved(tmp_path / "in.xlsx", edited(None, example("dth"), fspl_db=190))
    result = run("report", source, "-o", tmp_path / "out.xlsx")
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [source])
    assert "fspl_db" in result.stderr


def test_nothing_is_overwritten_unasked(tmp_path):
    source, other = (saved(tmp_path / name, example("dth")) for name in ("in.xlsx", "other.xlsx"))
    assert run("report", source, "-o", source, "--force").exit_code == 2
    assert run("report", source, "-o", other).exit_code == 2
    assert source.read_bytes() == other.read_bytes() == example("dth")


def test_the_logo_travels_in_the_workbook(tmp_path, logo):
    picture, book = logo.read_bytes(), tmp_path / "in.xlsx"
    run("build", input_file(tmp_path / "in.toml", "dth", logo=logo.name), "-o", book)
    logo.unlink()
    assert run("report", book, "-o", tmp_path / "out.xlsx").exit_code == 0
    assert picture in Package((tmp_path / "out.xlsx").read_bytes()).parts.values()
    assert "logo.png, which is not a file" in run("build", tmp_path / "in.toml", "-o", book).output


def test_a_released_workbook_gets_todays_report_and_says_so(tmp_path):
    result = run("report", ROOT / "tests" / "released" / "1" / "dth.xlsx", "-o", tmp_path / "out.xlsx")
    assert "today's results" in result.stderr
    assert "version 2 of its template dth" in text_of((tmp_path / "out.xlsx").read_bytes())


def test_a_town_is_shown_with_the_coordinates_found(tmp_path):
    path = input_file(tmp_path / "in.toml", "dth")
    text = re.sub(r"^(lat|lon)_deg .*\n", "", path.read_text(encoding="utf-8"), flags=re.M)
    path.write_text(text, encoding="utf-8")
    result = run("report", path, "-o", tmp_path / "out.xlsx")
    assert (result.exit_code, "Italy" in result.output) == (2, True)  # the United States have Milans too
    path.write_text(f'town = "Milan, Italy"\n{text}', encoding="utf-8")
    assert re.search(r"45\.4\d° N, 9\.2\d° E", run("report", path, "-o", tmp_path / "out.xlsx").stderr)
