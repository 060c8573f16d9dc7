import zipfile
from functools import lru_cache
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from satxl.cli.main import cli

from support.full_run import quick_for
from support.reference import ROOT
from support.small_workbooks import reread

EXAMPLE = ROOT / "workbooks" / "geo-link.toml"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def satxl(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def edited(tmp_path, **lines):
    """The example, with the lines that set these keys replaced."""
    kept = [
        line for line in EXAMPLE.read_text(encoding="utf-8").splitlines() if line.split(" =")[0] not in lines
    ]
    path = tmp_path / "inputs.toml"
    path.write_text("\n".join([*kept, *lines.values()]), encoding="utf-8")
    return path


loaded = lru_cache(maxsize=1)(reread)


def named(path, name, data_only=False):
    workbook = loaded(Path(path).read_bytes(), data_only)
    sheet, address = next(workbook.defined_names[name].destinations)
    return workbook[sheet][address]


@pytest.mark.parametrize("suffix", quick_for([".xlsm"], [".xlsx", ".xlsm"]))
def test_building_twice_gives_the_same_bytes(tmp_path, suffix):
    for name in ("one", "two"):
        assert satxl("build", EXAMPLE, "-o", name + suffix).exit_code == 0
    assert (tmp_path / f"one{suffix}").read_bytes() == (tmp_path / f"two{suffix}").read_bytes()
    assert ("xl/vbaProject.bin" in zipfile.ZipFile(f"one{suffix}").namelist()) == (suffix == ".xlsm")


def test_the_workbook_has_live_formulas_and_their_values():
    assert "PASS" in satxl("build", EXAMPLE).output
    assert named("geo-link.xlsx", "up_range_km_1").value.startswith("=SLANT_RANGE(")
    uplink = pd.read_excel("geo-link.xlsx", "Uplink", header=3, index_col=0)
    assert 35_786 < uplink.loc["Slant range", "Forward"] < 41_679  # from overhead to the horizon
    assert named("geo-link.xlsx", "about_format_version").value == 1


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (
            {"down_dish_m": "down_dsh_m = 1.2"},
            "down_dsh_m is not an input of geo-link. Did you mean down_dish_m?",
        ),
        ({"x": "margin_db = 3"}, "margin_db is calculated"),
        ({"up_lat_deg": "up_lat_deg = [50, 95]"}, "up_lat_deg_2 is 95, but must be from -90 to 90"),
        ({"up_lat_deg": ""}, "up_lat_deg (Transmitting site, latitude) is missing"),
        ({"up_lat_deg": "up_lat_deg = [1, 2, 3]"}, "up_lat_deg lists 3, but the number of carriers is 2"),
        ({"x": "up_lat_deg_3 = 1"}, "names carrier 3, but the last is 2"),
        ({"up_availability_pct": "up_availability_pct = 0.1"}, "looks like an outage: give 99.9"),
        ({"up_f_ghz": "up_f_ghz = 14250"}, "looks like MHz"),
        ({"sfd_dbwm2": "sfd_dbwm2 = 84"}, "Is it -84?"),
        ({"pad_db": "pad_db = nan"}, "pad_db is nan"),
        ({"pad_db": "pad_db = true"}, "pad_db is True"),
        ({"pad_db": "pad_db = 1,5"}, "decimal point"),
        ({"payload": 'payload = "bent"'}, "one of Bent-pipe, Regenerative"),
        ({"project": r'project = "a\u0001"'}, "control character"),
        ({"template": 'template = "geolink"'}, "Did you mean geo-link?"),
        ({"format_version": "format_version = 99"}, "format version 99"),
    ],
)
def test_a_bad_input_file_is_refused_with_the_cause(tmp_path, lines, words):
    result = satxl("build", edited(tmp_path, **lines), "-o", "out.xlsx")
    assert (result.exit_code, (tmp_path / "out.xlsx").exists()) == (2, False)
    assert words in result.output


@pytest.mark.usefixtures("without_p618_14")
def test_an_edition_that_is_not_installed_names_the_command(tmp_path):
    result = satxl("build", edited(tmp_path, edition='edition = "P.618-14"'), "-o", "out.xlsx")
    assert result.exit_code == 2
    assert "satxl data install" in result.output


def test_text_stays_text_and_choices_take_their_listed_spelling(tmp_path):
    lines = {
        "project": 'project = "=1+1"',
        "up_site": 'up_site = ["#N/A", "<&>"]',
        "modcod": 'modcod = "8psk2/3"',
    }
    assert (
        satxl("build", edited(tmp_path, x='up_pol_2 = "vertical"', **lines), "-o", "out.xlsx").exit_code == 0
    )
    for name, text in (
        ("project", "=1+1"),
        ("up_site_1", "#N/A"),
        ("modcod_2", "8PSK 2/3"),
        ("up_pol_2", "V"),
    ):
        cell = named("out.xlsx", name)
        assert (cell.value, cell.data_type) == (text, "s")
    assert named("out.xlsx", "route_from_2", data_only=True).value == "<&>, 1.2 m"


def test_nothing_is_replaced_unasked(tmp_path):
    mine = tmp_path / "geo-link.xlsx"
    mine.write_bytes(b"mine")
    assert satxl("new", "geo-link").exit_code == 2
    assert satxl("build", EXAMPLE).exit_code == 2
    assert mine.read_bytes() == b"mine"
    assert satxl("new", "geo-link", "--force").exit_code == 0
    assert zipfile.is_zipfile(mine)


def test_a_new_input_file_builds():
    assert "geo-link" in satxl("new").output
    assert satxl("new", "geo-link", "--count", 3, "-o", "mine.toml").exit_code == 0
    assert satxl("build", "mine.toml").exit_code == 0
    assert named("mine.xlsx", "carrier_name_3").value == "Milan"


def test_functions_lists_and_describes():
    assert "RAIN_ATTEN" in satxl("functions").output
    assert "Source:  ITU-R P.525" in satxl("functions", "fspl").output
    missing = satxl("functions", "rain_aten")
    assert (missing.exit_code, "Did you mean RAIN_ATTEN?" in missing.output) == (2, True)


def test_calc_lists_the_cautions_of_the_design_but_not_those_of_its_trials(tmp_path):
    satxl("build", edited(tmp_path, down_lat_deg="down_lat_deg = [78, 50.11]"), "-o", "out.xlsx")
    printed = satxl("calc", "out.xlsx", "-o", "again.xlsx").output
    assert printed.count("Scintillation by P.618 is stated from 5° up") == 1
    assert "Search!" not in printed
