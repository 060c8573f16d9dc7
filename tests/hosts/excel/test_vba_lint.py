"""Excel's compiler cannot be run here, and one line that it refuses stops every function."""

import re
from dataclasses import replace
from typing import Annotated

import pytest
import pyvbaanalysis
from pyopenvba import check_file
from pyopenvba.interpreter._parse import parse_module
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS

from satxl.catalogue import Number
from satxl.catalogue.library import functions
from satxl.hosts.excel import vba_source
from satxl.hosts.excel.macro_workbook import modules_in

from support.package_lint import package_faults

Ratio = Annotated[float, Number("dB", "A ratio.")]


@pytest.fixture(params=["xlsm_path", "xlam_path"])
def built(request):
    return request.getfixturevalue(request.param)


def _diagnostics(by_module):
    return [f"{name}: {each.code}: {each.message}" for name, found in by_module.items() for each in found]


def _analysed(modules, **constants):
    kind = pyvbaanalysis.ModuleSymbolKind.STANDARD
    environment = pyvbaanalysis.ConditionalCompilationEnvironment(compiler_constants=constants)
    inputs = [pyvbaanalysis.ModuleInput(name, kind, source) for name, source in modules.items()]
    return _diagnostics(pyvbaanalysis.analyze_project(inputs, conditional_compilation=environment))


def _wrapper(model):
    return vba_source.wrapper(replace(functions()["ELEVATION"], model=model), 20)


def _with_runtime(wrapper):
    runtime = {name: vba_source.written(f"{name}.bas") for name in ("SatxlBridge", "SatxlPython")}
    return runtime | {"Wrappers": vba_source.generated_module("Wrappers", "", [wrapper])}


@pytest.mark.full
def test_the_analyser_finds_nothing(xlam_path):
    assert _diagnostics(pyvbaanalysis.analyze_workbook(xlam_path)) == []


def test_a_workbook_has_the_add_ins_modules_and_needs_no_other(xlsm_path, xlam_path):
    workbook, add_in = (modules_in(path.read_bytes()) for path in (xlsm_path, xlam_path))
    ours = {name: source for name, source in workbook.items() if name.startswith("Satxl")}
    assert ours.items() <= add_in.items()
    assert _analysed(_with_runtime(_wrapper(mixed))) == []


@pytest.mark.parametrize("constants", [{"Win64": False}, {"Mac": True, "Win64": False}])
def test_the_analyser_finds_nothing_for_other_kinds_of_excel(constants):
    assert _analysed(_with_runtime(""), **constants) == []


def test_the_analyser_does_find_a_slip():
    modules = _with_runtime("")
    modules["SatxlBridge"] = modules["SatxlBridge"].replace("SatxlServer()", "SatxlSever()")
    assert _analysed(modules)


def test_every_module_parses_within_the_limits_of_vba(built):
    for name, source in modules_in(built.read_bytes()).items():
        parse_module(source.replace(" WithEvents ", " "), name=name)  # a word that this parser lacks
        assert source.isascii()
        assert len(name) <= 31
        assert len(source) < 64_000
        assert max(map(len, source.splitlines())) <= 1023
        assert not re.search(r"(.* _\n){25}", source)


def test_each_public_name_is_declared_once_and_only_sheet_functions_show(built):
    modules = modules_in(built.read_bytes())
    public = {name: re.findall(r"^Public \w+ (\w+)", source, re.M) for name, source in modules.items()}
    names = [name.upper() for name in (*modules, *(name for found in public.values() for name in found))]
    assert len(names) == len(set(names))
    shown = [public[name] for name, source in modules.items() if "Option Private Module" not in source]
    assert sorted(name for found in shown for name in found) == sorted(functions())


def test_no_sheet_function_hides_a_name_that_our_vba_takes_from_excel(xlam_path):
    modules = modules_in(xlam_path.read_bytes())
    code = "\n".join(source for source in modules.values() if "generated from" not in source)
    code = re.sub(r"\"[^\"\n]*\"|'.*", "", code)
    capitalised = {word.upper() for word in re.findall(r"(?<![.\w])(?:[A-Z]|xl|vb)\w*", code)}
    assert capitalised & set(functions()) == set()


def test_the_package_is_sound(built):
    assert package_faults(built.read_bytes(), built.suffix) == []
    assert check_file(built).ok


def test_our_list_of_keywords_is_complete():
    assert {word.lower() for word in RESERVED_IDENTIFIERS if word.isalpha()} <= vba_source.RESERVED


def no_argument() -> Ratio:
    """Say "σ ≤ 3°" and Δf for Müller."""


def awkward(awkward: Ratio, to: Ratio, loop: Ratio = 1.0) -> Ratio:
    """Arguments named like the function, and like keywords."""


def mixed(first: Ratio, second: Ratio = 1.0, *others: Ratio) -> Ratio:
    """An optional argument before repeated ones."""


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (no_argument, '"Say ""sigma <= 3 deg"" and Deltaf for Muller."'),
        (awkward, "Array(awkward_value, to_value, loop_value)"),
        (mixed, "MIXED(first As Variant, ParamArray others() As Variant)"),
    ],
)
def test_awkward_functions_compile(model, expected):
    assert expected in _wrapper(model)
    assert _analysed(_with_runtime(_wrapper(model))) == []
