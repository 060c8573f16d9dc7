"""What must hold for each function in the catalogue, present and future."""

import warnings
from collections import defaultdict

import numpy as np
import pytest

import satxl
from satxl.catalogue.arguments import read_arguments
from satxl.catalogue.dispatch import run
from satxl.catalogue.errors import NotFiniteError
from satxl.catalogue.kinds import Table
from satxl.catalogue.library import find, functions
from satxl.catalogue.sheet_call import call_from_sheet

from support.full_run import scaled
from support.sheet_cases import drawn

ALL = list(functions())
BROADCASTING = [
    name for name, f in functions().items() if not f.inspects and f.returns is not Table and f.parameters
]
DRAWS = scaled(quick=10, full=40)


@pytest.fixture
def function(request, name):
    if find(name).needs_data:
        request.getfixturevalue("p618_14")
    return find(name)


@pytest.mark.parametrize("name", ALL)
def test_it_is_described(name):
    function = find(name)
    assert function.summary.endswith(".")
    assert function.source
    assert all(parameter.kind.help.endswith(".") for parameter in function.parameters)


@pytest.mark.parametrize("name", ALL)
def test_its_example_runs_without_a_caution(name, function):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = getattr(satxl, name.lower())(*function.example)
    assert result is not None
    assert [warning.category for warning in caught] == [satxl.ValidityWarning] * bool(function.unconfirmed)


@pytest.mark.parametrize("name", [name for name in ALL if not find(name).inspects])
def test_its_working_ends_in_its_result(name, function):
    header, *rows = call_from_sheet(find("SATXL_EXPLAIN"), [name, *function.example]).value
    assert header == ["Step", "Value", "Unit", "Reference"]
    assert all(type(cell) in (str, float, bool) for row in rows for cell in row)
    if function.returns is not Table:
        value = call_from_sheet(function, function.example).value
        values = value[0] if isinstance(value, list) else [value]
        assert [row[1] for row in rows[-len(values) :]] == values


def test_the_working_of_a_failed_call_gives_the_reason():
    *_, last = call_from_sheet(find("SATXL_EXPLAIN"), ["rain_atten", 51.5, 0.0, 12.0, 30.0, 99.9]).value
    assert "#NUM!" in last[1]
    assert "looks like an availability" in last[3]


@pytest.mark.parametrize("name", BROADCASTING)
@pytest.mark.usefixtures("p618_14")
def test_anything_allowed_is_finite_or_refused_and_an_array_equals_its_scalars(function):
    random = np.random.default_rng(618)
    typical = [*function.example, *[None] * len(function.parameters)]
    calls = [
        [drawn(p, value, random) for p, value in zip(function.parameters, typical, strict=False)]
        for _ in range(DRAWS)
    ]
    columns = [
        column[0] if p.series else list(column)
        for p, column in zip(function.parameters, zip(*calls, strict=True), strict=True)
    ]
    together = run(function, read_arguments(function, columns))
    for place, arguments in enumerate(calls if together.shape else calls[:1]):
        alone = run(function, read_arguments(function, arguments))
        assert not (alone.fault and isinstance(alone.fault.cause, NotFiniteError)), arguments
        if together.shape:
            fault = together.faults[place] if together.faults is not None else None
            assert (fault and fault.error) == (alone.fault and alone.fault.error), arguments
            if not fault:
                expected = [
                    pytest.approx(v, rel=1e-7, abs=1e-9) if type(v) is float else v for v in alone.columns
                ]
                assert [column[place] for column in together.columns] == expected, arguments


def test_an_argument_name_has_one_unit_throughout():
    units = defaultdict(set)
    for function in functions().values():
        for parameter in function.parameters:
            units[parameter.name].add(parameter.kind.unit)
    assert {name: found for name, found in units.items() if len(found) > 1} == {}


@pytest.mark.parametrize(
    "order",
    [
        ("lat_deg", "lon_deg", "sat_lon_deg", "f_ghz", "el_deg", "p_pct"),
        (
            "el_deg",
            "p_pct",
            "dish_m",
            "efficiency",
            "pol",
            "alt_km",
            "r001_mmh",
            "rain_height_km",
            "model",
            "edition",
        ),
        ("eirp_dbw", "gt_dbk", "loss_db", "bw_mhz"),
        ("f_ghz", "el_deg", "rain_mmh"),
    ],
)
def test_shared_arguments_keep_one_order(order):
    for function in functions().values():
        names = [parameter.name for parameter in function.parameters if parameter.name in order]
        assert names == sorted(names, key=order.index), function.name
