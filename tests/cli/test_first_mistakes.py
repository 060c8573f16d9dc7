"""The slips of a first day, and what satxl says to each."""

import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from satxl.cli.main import cli

from support.reference import ROOT


@pytest.fixture(autouse=True)
def _in_a_folder_with_an_input_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = (ROOT / "workbooks" / "dth.toml").read_text(encoding="utf-8")
    for name, text in {
        "dth.toml": example,
        "twice.toml": example + "dish_m = 0.8\n",
        "cm.toml": example.replace("\ndish_m = 0.6", "\ndish_m = 60"),
        "ksym.toml": example.replace("symbol_rate_msps = 27.5", "symbol_rate_msps = 27500"),
    }.items():
        Path(name).write_text(text, encoding="utf-8")


def satxl(line):
    return CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("build twice.toml", "set further up too"),
        ("build cm.toml", "60 looks like centimetres: pass 0.6."),
        ("build ksym.toml", "27500 looks like ksym/s: give 27.5."),
        ("build dth.toml --height-unit m", "--height-unit is for a table of sites"),
        ("new dth -o dth.csv", ".toml for an input file"),
        ("calc dth.toml -o out.xlsx", "It is an input file"),
        ("freeze dth.toml -o out.xlsx", "It is an input file"),
        ("inputs dth.toml", "It is an input file"),
        ("batch dth.toml dth.toml -o out.csv", "It is an input file"),
        ("eval =FSPL(38000, 12)", "as one argument"),
        ("eval \"'=FSPL(38000,12)'\"", "Windows Command Prompt"),
        ("eval =XPD(3,12,30,0.1,V)", "Text goes in double quotes"),
    ],
)
def test_the_message_names_the_cause(line, advice):
    result = satxl(line)
    assert result.exit_code == 2
    assert advice in result.stderr


@pytest.mark.parametrize(("headings", "is_said"), [("Name,Cost,Price", True), ("Name,Lat,Lon", False)])
def test_batch_says_when_named_sites_all_share_one_position(headings, is_said):
    Path("rows.csv").write_text(f"{headings}\nOslo,59.9,10.7\n", encoding="utf-8")
    said = satxl("batch dth.toml rows.csv -o out.csv").stderr
    assert ("every row is at the position in dth.toml" in said) == is_said


def test_a_word_finds_functions():
    listed = satxl("functions rain").output
    assert "RAIN_ATTEN" in listed
    assert "FSPL" not in listed


def test_no_command_has_its_summary_cut_short():
    assert not [line for line in satxl("--help").output.splitlines()[1:] if line.endswith("...")]


@pytest.mark.parametrize(
    ("template", "key"),
    [("dth", "alt_km"), ("geo-link", "down_alt_km_2"), ("network", "alt_km_3")],
)
@pytest.mark.sampled
def test_a_height_of_a_few_metres_given_as_kilometres_is_not_cleared(template, key):
    example = (ROOT / "workbooks" / f"{template}.toml").read_text(encoding="utf-8")
    Path("high.toml").write_text(f"{example}{key} = 5\n", encoding="utf-8")
    assert satxl("build high.toml").stdout.count("For 5 m, give 0.005.") == 1
    assert "For 5 m, give 0.005." in satxl("check high.xlsx").output


def test_batch_doubts_a_high_site_on_the_coast_but_not_in_the_andes():
    rows = "Site,Lat,Lon,alt_km\nLisbon,38.72,-9.14,4\nEl Alto,-16.5,-68.17,4\n"
    Path("rows.csv").write_text(rows, encoding="utf-8")
    example = Path("dth.toml").read_text(encoding="utf-8")
    Path("dth.toml").write_text(example.replace("sat_lon_deg = 19.2", "sat_lon_deg = -30"), encoding="utf-8")
    assert satxl("batch dth.toml rows.csv -o out.csv").exit_code == 0
    _, lisbon, el_alto = Path("out.csv").read_text(encoding="utf-8").splitlines()
    assert "above the ground" in lisbon
    assert "above the ground" not in el_alto
