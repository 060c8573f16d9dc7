"""A column that is headed by an input's label keeps its meaning when the label is reworded."""

import pytest

from satxl.template.inputs import count_axes
from satxl.template.loading import load_template
from satxl.template.tables.headings import Headings

from support.reference import ROOT

RELEASED = sorted(path.stem for path in ROOT.glob("templates/released/*.json"))
# An input that was added since has the same words.
SHARED_SINCE = {("dth-1", "Pointing error"): None, ("network-1", "Satellite G/T"): "site_gt_dbk"}


def _key(headings, heading):
    match = headings.match(heading)
    return match and match.key


def _headings(template, axis=""):
    return Headings(template, count_axes(template, {}), axis)


@pytest.mark.parametrize("release", RELEASED)
def test_a_released_label_finds_what_it_found_and_an_ambiguous_one_nothing(release):
    name, _, version = release.rpartition("-")
    then, now = load_template(name, float(version)), load_template(name)
    for axis in ("", *(axis.name for axis in then.axes.values() if axis.table)):
        before, after = _headings(then, axis), _headings(now, axis)
        labels = [quantity.label for quantity in before.inputs.values()]
        expected = {each: SHARED_SINCE.get((release, each), _key(before, each)) for each in labels}
        assert {each: _key(after, each) for each in labels} == expected


@pytest.mark.parametrize(
    ("name", "heading", "key"),
    [
        ("geo-link", "Their distance along the arc", "adjacent_spacing_deg"),
        ("geo-link", "Spacing of adjacent satellites (deg)", "adjacent_spacing_deg"),
        ("geo-link", "Target availability of the uplink", "up_availability_pct"),
        ("geo-link", "Target availability of this hop", None),
        ("geo-link", "Dish diameter", None),
        ("geo-link", "Antenna diameter", None),
        ("dth", "Uplink antenna diameter", "up_dish_m"),
        ("site-study", "Availability asked for", "wanted_pct"),
    ],
)
def test_both_labels_find_an_input_unless_they_could_mean_another(name, heading, key):
    assert _key(_headings(load_template(name)), heading) == key


def test_the_sites_sheet_s_own_heading_means_the_site_s_buc():
    template = load_template("network")
    assert _key(_headings(template, "site"), template.inputs["site_hpa_w"].label) == "site_hpa_w"
