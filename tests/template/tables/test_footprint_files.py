"""Footprints that an input file names."""

import pytest
from click.testing import CliRunner

from satxl.catalogue.errors import InputError
from satxl.cli.main import cli
from satxl.template import load_template
from satxl.template.input_file import inputs_as_toml, read_given
from satxl.template.inputs import count_axes
from satxl.template.tables.footprints import FOOTPRINT_INPUTS, fill_from_footprint
from satxl.template.tables.headings import Headings

from support.footprints import LOSSES_DB, Gaussian
from support.templates import example_inputs

BEAM = Gaussian()
FILES = {
    "absolute": BEAM.gxt(),
    "relative": BEAM.gxt(relative=True),
    "weak": BEAM._replace(peak_db=-1).gxt(),
    "dBW": BEAM.kml(),
    "dBi": BEAM.kml().replace("dBW", "dBi"),
    "dB/K": BEAM._replace(peak_db=-1).kml().replace("dBW", "dB/K"),
    "two beams": BEAM.gxt().replace("n_diag=1", "n_diag=2")
    + BEAM._replace(peak_db=47).gxt().partition("n_diag=1")[2].replace("id=A", "id=B"),
}


def filled(folder, file, kind, **options):
    (path := folder / "beam.gxt").write_text(FILES[file])
    given = {f"{kind}_footprint_{name}": value for name, value in options.items()}
    given |= {f"{kind}_contour": [7], f"{kind}_footprint_sat_lon_deg": 99}
    return given, fill_from_footprint(path, kind, given)


@pytest.mark.parametrize(
    ("file", "kind", "options", "peak_db", "is_guess"),
    [
        ("absolute", "eirp", {}, 52, True),
        ("absolute", "eirp", {"levels": "Absolute"}, 52, False),
        ("relative", "eirp", {"peak_dbw": 49.5}, 49.5, False),
        ("relative", "gt", {"peak_dbk": 0, "levels": "relative"}, 0, False),
        ("weak", "gt", {"levels": "absolute"}, -1, False),
        ("dBW", "eirp", {}, 52, False),
        ("dB/K", "gt", {}, -1, False),
        ("two beams", "eirp", {"beam": "b"}, 47, True),
    ],
)
def test_the_levels_are_absolute_and_replace_what_was_there(tmp_path, file, kind, options, peak_db, is_guess):
    given, notes = filled(tmp_path, file, kind, **options)
    levels = given["eirp_contour_dbw" if kind == "eirp" else "gt_contour_dbk"]
    assert set(levels) == {peak_db - loss for loss in (0, *LOSSES_DB)}
    assert len(given[f"{kind}_contour"]) == len(levels)
    assert given[f"{kind}_footprint_sat_lon_deg"] == (None if "dB" in file else 10)
    assert given.keys() <= FOOTPRINT_INPUTS
    assert ["taken as absolute" in note for note in notes] == [True] * is_guess


@pytest.mark.parametrize(
    ("file", "kind", "options", "message"),
    [
        ("relative", "eirp", {}, "may be relative.*eirp_footprint_peak_dbw"),
        ("weak", "gt", {}, 'may be relative.*gt_footprint_levels = "absolute"'),
        ("relative", "eirp", {"levels": "relative"}, "give eirp_footprint_peak_dbw"),
        ("relative", "eirp", {"levels": "absolute"}, "not absolute"),
        ("weak", "gt", {"levels": "absolute", "peak_dbk": 3}, "only to relative"),
        ("absolute", "eirp", {"peak_dbw": 52}, "not relative"),
        ("absolute", "eirp", {"levels": "dBW"}, 'must be "absolute" or "relative"'),
        ("relative", "eirp", {"peak_dbw": "high"}, "eirp_footprint_peak_dbw"),
        ("dB/K", "gt", {"peak_dbk": 3}, "Remove gt_footprint_peak_dbk"),
        ("dB/K", "eirp", {}, "in dB/K, and not dBW"),
        ("dBW", "gt", {}, "in dBW, and not dB/K"),
        ("dBi", "eirp", {"levels": "absolute"}, "in dBi"),
        ("two beams", "eirp", {}, "A, B. Name it in eirp_footprint_beam"),
    ],
)
def test_levels_that_are_in_doubt_are_refused(tmp_path, file, kind, options, message):
    with pytest.raises(InputError, match=message):
        filled(tmp_path, file, kind, **options)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("gt_footprint_peak_dbk = 5", "names no file"),
        ('gt_footprint = "none.gxt"', "not a file"),
        ('gt_footprint = "a.gxt"\ngt_contour = [1, 1]', "Remove gt_contour"),
    ],
)
def test_an_option_is_never_dropped(tmp_path, lines, message):
    (path := tmp_path / "link.toml").write_text(f'template = "dth"\n{lines}')
    with pytest.raises(InputError, match=message):
        read_given(path)


def test_no_output_replaces_a_footprint(tmp_path):
    (beam := tmp_path / "beam.xlsx").write_text(BEAM.gxt())
    path = tmp_path / "link.toml"
    path.write_text(inputs_as_toml(example_inputs("dth")) + 'eirp_footprint = "beam.xlsx"', encoding="utf-8")
    result = CliRunner().invoke(cli, ["build", str(path), "-o", str(beam)])
    assert "is a footprint" in f"{result.output}{result.exception}"
    assert beam.read_text() == BEAM.gxt()


@pytest.mark.parametrize("name", ["geo-link", "dth", "network", "vsat"])
def test_the_contours_stay_out_of_a_new_file_and_of_headings(name):
    text, template = inputs_as_toml(example_inputs(name)), load_template(name)
    assert (text.count("\n# eirp_footprint = "), text.count("\n# gt_footprint = ")) == (1, 1)
    assert not any(key in text for key in FOOTPRINT_INPUTS)
    headings = Headings(template, count_axes(template, {}))
    for heading in ("Latitude", "Longitude", "Contour", "EIRP contour (dBW)", "gt_contour_lat_deg"):
        assert getattr(headings.match(heading), "key", "") not in FOOTPRINT_INPUTS


@pytest.mark.parametrize("peak_dbk", [2, 2.4, 5])
def test_a_peak_does_not_raise_contours_that_may_be_absolute(tmp_path, peak_dbk):
    (path := tmp_path / "beam.gxt").write_text(BEAM._replace(peak_db=2).gxt())  # its contours are 0, -2, ...
    with pytest.raises(InputError, match="peak of its own"):
        fill_from_footprint(path, "gt", {"gt_footprint_peak_dbk": peak_dbk})


def test_a_receiving_beam_is_queried_as_an_eirp(tmp_path):
    (path := tmp_path / "beam.gxt").write_text(BEAM.gxt(relative=True).replace("id=A", "id=A\nemi_rcp=R"))
    assert "receiving" in fill_from_footprint(path, "eirp", {"eirp_footprint_peak_dbw": 52})[0]
    assert fill_from_footprint(path, "gt", {"gt_footprint_peak_dbk": 5}) == []
