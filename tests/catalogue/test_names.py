import re
from typing import Annotated

import pytest

from satxl.catalogue.definition import Function, Topic
from satxl.catalogue.kinds import Number
from satxl.catalogue.library import functions
from satxl.files.package import Package

from support.name_lint import cell_name_faults, function_faults, name_faults
from support.reference import ROOT

Plain = Annotated[float, Number("", "A number.")]
Wordy = Annotated[float, Number("", "word " * 60)]


def seeded(name="gain", arguments=("x_db",), summary="A gain.", kind="Plain"):
    scope = {"Plain": Plain, "Wordy": Wordy}
    exec(f"def {name}({', '.join(f'{a}: {kind}' for a in arguments)}) -> Plain: {summary!r}", scope)
    return Function(scope[name], Topic.TOOLS, "", (), "", False)


def test_every_function_and_argument():
    assert [fault for function in functions().values() for fault in function_faults(function)] == []


def test_every_cell_name():
    faults = []
    for path in sorted(ROOT.glob("workbooks/*.xlsx")):
        package = Package(path.read_bytes())
        defined = package.xml(package.workbook_part).iterfind(".//{*}definedName")
        names = [name.get("name") for name in defined]
        faults += [f"{path.name}: {fault}" for fault in cell_name_faults(names, functions())]
    # That cell was released before the function, and low-band does not call it.
    assert [each for each in faults if not re.fullmatch(r"low-band.*: place hides .*", each)] == []


@pytest.mark.parametrize("name", ["XPD", "EIRP", "CN0", "EBN0", "T0", "C_N0", "XPD1", "XFE1", "r001_mmh"])
def test_a_sound_name_passes(name):
    assert name_faults(name) == []


@pytest.mark.parametrize(
    ("names", "fault"),
    [
        ("P618 r001 CNR1 DB2 XFD1048576 R C RC R1C1 rc2 R2C", "cell reference"),
        ("DB rate XLOOKUP Gamma", "function of Excel"),
        ("REGEX years", "function of LibreOffice"),
        ("type Option step name to local", "VBA keyword"),
        ("GetConfig NDIMS sql XLPy project_name", "xlwings"),
        ("A.B _x 2way größe", "not a letter"),
        ("x" * 256, "longer than"),
    ],
    ids=lambda value: value[:20],
)
def test_a_seeded_name_is_caught(names, fault):
    assert [name for name in names.split() if fault not in " ".join(name_faults(name))] == []


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"name": "db838"}, "cell reference"),
        ({"name": "s4_fade"}, "R1C1"),
        ({"arguments": ["option"]}, "VBA keyword"),
        ({"arguments": ["gain"]}, "used twice"),
        ({"arguments": ["x_db", "x_dB"]}, "used twice"),
        ({"arguments": [f"x_{n}" for n in range(21)]}, "more than 20"),
        ({"arguments": ["x" * 120, "y" * 120]}, "together"),
        ({"summary": "word " * 60}, "help of GAIN"),
        ({"summary": ""}, "help of GAIN"),
        ({"kind": "Wordy"}, "help of x_db"),
    ],
)
def test_a_seeded_function_is_caught(change, fault):
    assert function_faults(seeded()) == []
    [found] = function_faults(seeded(**change))
    assert fault in found


@pytest.mark.parametrize("name", ["r001_mmh", "R2D2", "c3po", "rc1_x", "s4_index", "z1_km", "lc2_db", "k"])
def test_a_cell_name_that_starts_like_a_reference_in_some_language_is_caught(name):
    assert f"{name} starts like an R1C1 reference" in cell_name_faults([name], {})
    assert cell_name_faults([f"up_{name}"], {}) == []


def test_seeded_cell_names_are_caught():
    names = ["_xlnm.Print_Area", "_xlnm.Print_Area", "eirp_dbw", "xpd", "f_ghz", "F_GHz", "cn1"]
    assert cell_name_faults(names, {"XPD"}) == [
        "cn1 reads as a cell reference",
        "xpd hides the satxl function",
        "F_GHZ is used twice",
    ]
