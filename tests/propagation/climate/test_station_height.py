"""A station's height in metres, given as kilometres, draws a caution; a true mountain site does not."""

import pytest

import satxl
from satxl.catalogue.definition import Topic
from satxl.catalogue.library import functions
from satxl.catalogue.sheet_call import call_from_sheet

from support.cautions import NO_CAUTIONS
from support.orbits import ISS

pytestmark = NO_CAUTIONS
WITH_A_HEIGHT = [
    each
    for each in functions().values()
    if (each.topic is Topic.ORBIT or each.name in ("RAIN_ATTEN", "GAS_ATTEN", "TOTAL_ATTEN"))
    and any(parameter.name == "alt_km" for parameter in each.parameters)
]


@pytest.mark.parametrize("function", WITH_A_HEIGHT, ids=lambda each: each.name)
def test_ten_metres_given_as_ten_draws_a_caution(function):
    names = [parameter.name for parameter in function.parameters]
    given = dict(zip(names, function.example, strict=False)) | {"alt_km": 10.0, "step_s": 9000.0}
    cautions = call_from_sheet(function, [given.get(name) for name in names]).cautions
    assert any("far above the ground" in each and "For 10 m, give 0.01." in each for each in cautions)


@pytest.mark.parametrize(
    "site",
    [
        pytest.param((19.82, -155.47, 4.2), id="Mauna Kea"),
        pytest.param((28.272, -16.642, 3.7), id="Teide"),
        pytest.param((47.421, 10.985, 2.96), id="Zugspitze"),
        pytest.param((-22.987, -67.742, 5.64), id="Cerro Chajnantor"),
        pytest.param((-90, 0, 2.84), id="South Pole"),
    ],
)
def test_a_mountain_site_is_quiet(site):
    satxl.sat_look(*site[:2], ISS, "2014-01-21", site[2])
