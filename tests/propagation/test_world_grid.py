"""Every function of a site, present and future, is finite everywhere on Earth."""

import numpy as np
import pytest

from satxl.catalogue import Table, Topic
from satxl.catalogue.arguments import read_arguments
from satxl.catalogue.dispatch import run
from satxl.catalogue.errors import NUM, NotFiniteError
from satxl.catalogue.library import functions

LAT_DEG, LON_DEG = np.arange(-90.0, 91)[:, np.newaxis], np.arange(-180.0, 181)
ORBIT_STEP_DEG = 45  # these follow the sky for days or months at each site


def _of_a_site(function):
    names = [parameter.name for parameter in function.parameters[:2] if not parameter.series]
    return names == ["lat_deg", "lon_deg"] and function.returns is not Table


@pytest.mark.parametrize(
    "function",
    [function for function in functions().values() if _of_a_site(function) and not function.needs_data],
    ids=lambda function: function.name,
)
@pytest.mark.sampled
def test_a_world_grid_is_finite_or_deliberately_refused(function, full_run):
    step = ORBIT_STEP_DEG if function.topic is Topic.ORBIT else 1
    step *= 1 if full_run else 2 if function.topic is Topic.ORBIT else 5
    lat_deg, lon_deg = LAT_DEG[::step], LON_DEG[::step]
    outcome = run(function, read_arguments(function, [lat_deg, lon_deg, *function.example[2:]]))
    assert outcome.shape == (len(lat_deg), len(lon_deg)), outcome.fault
    refused = (
        np.zeros(lat_deg.size * lon_deg.size, bool) if outcome.faults is None else outcome.faults.astype(bool)
    )
    for fault in [] if outcome.faults is None else set(outcome.faults[refused]):
        assert fault.error == NUM, fault.cause
        assert not isinstance(fault.cause, NotFiniteError)
    assert not refused.all()
    for column, result in zip(outcome.columns, function.results.values(), strict=True):
        assert not result.numeric or np.isfinite(column[~refused]).all()
