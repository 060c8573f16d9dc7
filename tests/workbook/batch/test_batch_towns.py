"""A batch looks towns up only where they are no mere labels. The latitudes are GeoNames'."""

import csv
import re

import pytest

from satxl.workbook.batch.job import Job

from support.hand_edits import input_file, run, saved

LAGOS, NAIROBI = 6.45, -1.28


def files(tmp_path, rows, name="dth", without="", more=""):
    path = input_file(tmp_path / "inputs.toml", name)
    text = path.read_text(encoding="utf-8")
    for key in without.split():
        text = re.sub(rf"(?m)^{key} = .*", "", text)
    path.write_text(text + more, encoding="utf-8")
    return path, saved(tmp_path / "rows.csv", rows.encode())


@pytest.mark.parametrize(
    ("rows", "keys", "rename", "latitudes"),
    [
        ("City\nLagos", {}, [], {}),
        ("town\nLagos", {}, [], {}),
        ("Name,Town,Country\nA,Lagos,Nigeria", {}, [], {"lat_deg": LAGOS}),
        ("City\nLagos", {}, ["City=town"], {"lat_deg": LAGOS}),
        ("Name\nLagos", {"without": "lat_deg lon_deg"}, [], {"lat_deg": LAGOS}),
        (
            "City\nLagos",
            {"without": "lat_deg lon_deg site", "more": 'town = "Madrid"'},
            [],
            {"lat_deg": LAGOS},
        ),
        ("Name\nLagos", {"without": "lat_deg lon_deg site", "more": 'town = "Madrid"'}, [], {}),
        # The input file's site is called Milan, which would be refused as a town.
        ("Lat,Lon\n9.1,7.5", {"without": "lat_deg lon_deg"}, [], {"lat_deg": 9.1}),
        ("City,Lat,Lon\nLagos,,", {}, [], {"lat_deg": LAGOS}),
        ("To\nLagos", {"name": "geo-link"}, ["To=down_town_2"], {"down_lat_deg_2": LAGOS}),
        (
            "Uplink city,Rx town,Rx country\nLagos,Nairobi,KE",
            {"name": "geo-link", "without": "up_lat_deg up_lon_deg down_lat_deg down_lon_deg"},
            [],
            {"up_lat_deg": LAGOS, "down_lat_deg": NAIROBI},
        ),
    ],
)
def test_when_a_column_is_looked_up(tmp_path, rows, keys, rename, latitudes):
    table = Job(*files(tmp_path, rows, **keys), None, {"rename": rename}).table
    values = table.values(next(table.rows()))
    assert {key: values[key] for key in values if "lat_deg" in key} == pytest.approx(latitudes, abs=0.05)


def test_the_results_show_what_was_found(tmp_path):
    given, out = files(tmp_path, "City,Country\nMadrid,Spain\nMilan,\n"), tmp_path / "out.csv"
    result = run("batch", *given, "-o", out, "--rename", "City=town")
    assert 'line 3: "Milan" could be 4 towns' in result.stderr
    with out.open(encoding="utf-8-sig", newline="") as file:
        madrid, milan = csv.DictReader(file)
    assert (madrid["found_town"], milan["found_town"], milan["status"]) == (
        "Madrid, Madrid, ES",
        "",
        "bad row",
    )
    position = [float(madrid[key]) for key in ("found_lat_deg", "found_lon_deg")]
    assert position == pytest.approx([40.42, -3.70], abs=0.05)
