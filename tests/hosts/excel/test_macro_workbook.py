import getpass
import io
import re
import sys

import openpyxl
import pytest
from click.testing import CliRunner
from pyopenvba import ExcelFile

from satxl.catalogue.library import functions
from satxl.cli.main import cli
from satxl.files.package import Package
from satxl.hosts.excel import add_in, wizard
from satxl.hosts.excel.macro_workbook import modules_in, with_modules, with_vba
from satxl.hosts.excel.vba_source import generated_module

from support.package_lint import package_faults
from support.reference import ROOT
from support.vba import VbaExcel

EXAMPLE = ROOT / "workbooks" / "geo-link.xlsx"
USERS_MODULE = 'Sub Greet()\r\n    MsgBox "Grüezi"\r\nEnd Sub\r\n'


def _satxl(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)))


def _add_module(path, name, source):
    with ExcelFile(path) as workbook:
        workbook.vba_project().add_module(name, source)
        workbook.save()


@pytest.fixture
def earlier(xlsm_path, tmp_path):
    """As an earlier release made it, with a macro that the user added."""
    old = {name: generated_module(name, "", ["' old\n"]) for name in ("SatxlBridge", "SatxlRetired")}
    path = tmp_path / "offer.xlsm"
    path.write_bytes(with_modules(Package(xlsm_path.read_bytes()), old).content())
    _add_module(path, "SatxlMine", USERS_MODULE)
    return path


@pytest.mark.full
def test_the_vba_of_the_built_example_runs(tmp_path):
    path = tmp_path / "geo-link.xlsm"
    assert _satxl("build", EXAMPLE.with_suffix(".toml"), "-o", path).exit_code == 0
    assert package_faults(path.read_bytes(), ".xlsm") == []
    with VbaExcel(path) as excel:
        assert excel.call("SLANT_RANGE", [0, 10, 10, None]) == pytest.approx(35786, abs=0.1)


def test_formulas_and_cached_values_are_kept():
    def cells(content):
        package = Package(content)
        sheets = map(package.xml, package.sheet_parts().values())
        return [(cell.get("r"), cell.get("t"), *cell.itertext()) for s in sheets for cell in s.iter("{*}c")]

    before = cells(EXAMPLE.read_bytes())
    assert any("RAIN_ATTEN(" in "".join(cell[2:]) and len(cell) == 4 for cell in before)
    assert cells(with_vba(EXAMPLE.read_bytes())) == before


def test_building_again_gives_the_same_bytes(xlsx, xlsm_path, xlam_path):
    assert with_vba(xlsx) == xlsm_path.read_bytes()
    assert add_in.build() == xlam_path.read_bytes()


@pytest.mark.parametrize("built", ["xlsm_path", "xlam_path"])
def test_it_holds_no_path_or_name_of_any_machine(request, built):
    content = request.getfixturevalue(built).read_bytes()
    parts = Package(content).parts
    text = "\n".join([*(part.decode("latin-1") for part in parts.values()), *modules_in(content).values()])
    for trace in (sys.prefix, str(ROOT), f"/{getpass.getuser()}/", "\\Users\\", "lastModifiedBy"):
        assert trace not in text


def test_the_wizard_has_our_category_and_each_argument(xlam_path):
    workbook = Package(xlam_path.read_bytes()).xml("xl/workbook.xml")
    assert [group.get("name") for group in workbook.find("{*}functionGroups")] == [wizard.CATEGORY]
    helps = {entry.get("name"): [text.text for text in entry[0]] for entry in workbook.iter("{*}definedName")}
    assert set(helps) == {name for name, function in functions().items() if function.parameters}
    assert len(helps["SLANT_RANGE"]) == 4
    assert "-90 to 90" in helps["SLANT_RANGE"][0]
    source = "".join(modules_in(xlam_path.read_bytes()).values())
    assert len(re.findall(r'\.VB_Description = ".{10,}"', source)) == len(functions())


def test_our_category_follows_those_that_a_workbook_has(xlsx):
    package = Package(xlsx)
    theirs = (
        b'</sheets><functionGroups builtInGroupCount="18"><functionGroup name="A"/><functionGroup name="B"/>'
    )
    workbook = package.parts["xl/workbook.xml"].replace(b"</sheets>", theirs + b"</functionGroups>")
    package.parts["xl/workbook.xml"] = workbook
    assert r'" \n21"' in modules_in(with_vba(package.content()))["SatxlGeometryFunctions"]


def test_upgrade_replaces_our_vba_and_keeps_everything_else(earlier, xlsm_path):
    before = earlier.read_bytes()
    assert _satxl("upgrade", earlier).exit_code == 0
    modules = modules_in(earlier.read_bytes())
    assert modules.pop("SatxlMine") == modules_in(before)["SatxlMine"]
    assert modules == modules_in(xlsm_path.read_bytes())
    old, new = Package(before).parts, Package(earlier.read_bytes()).parts
    assert [part for part in old | new if old.get(part) != new.get(part)] == ["xl/vbaProject.bin"]
    assert earlier.with_name("offer.before-upgrade.xlsm").read_bytes() == before
    assert "up to date" in _satxl("upgrade", earlier).output


def test_upgrade_never_overwrites_a_backup_and_can_write_elsewhere(earlier, tmp_path):
    before = earlier.read_bytes()
    assert _satxl("upgrade", earlier, "-o", tmp_path / "new.xlsm").exit_code == 0
    assert earlier.read_bytes() == before
    (tmp_path / "offer.before-upgrade.xlsm").write_bytes(b"kept")
    assert _satxl("upgrade", earlier, "-o", earlier).exit_code == 0
    assert (tmp_path / "offer.before-upgrade.xlsm").read_bytes() == b"kept"
    assert (tmp_path / "offer.before-upgrade-2.xlsm").read_bytes() == before


def test_upgrade_refuses_to_hide_a_function_of_the_users(earlier):
    _add_module(earlier, "Pointing", "Function Elevation(x)\r\nEnd Function\r\n")
    result = _satxl("upgrade", earlier)
    assert result.exit_code == 2
    assert "Pointing uses the name Elevation" in result.output


def test_upgrade_refuses_to_break_a_signature(earlier):
    package = Package(earlier.read_bytes())
    relationship = "http://schemas.microsoft.com/office/2006/relationships/vbaProjectSignature"
    content_type = "application/vnd.ms-office.vbaProjectSignature"
    package.add_part("xl/vbaProjectSignature.bin", b"signed", content_type, "xl/vbaProject.bin", relationship)
    earlier.write_bytes(package.content())
    assert "is signed" in _satxl("upgrade", earlier).output


@pytest.mark.parametrize("kept_bytes", [0, 600, 3000])
def test_upgrade_refuses_a_damaged_project(earlier, kept_bytes):
    package = Package(earlier.read_bytes())
    package.parts["xl/vbaProject.bin"] = package.parts["xl/vbaProject.bin"][:kept_bytes]
    earlier.write_bytes(package.content())
    result = _satxl("upgrade", earlier)
    assert (result.exit_code, "VBA project" in result.output) == (2, True)
    assert earlier.read_bytes() == package.content()


def test_upgrade_explains_a_wrong_kind_of_file(xlsx, earlier, tmp_path):
    (tmp_path / "plain.xlsx").write_bytes(xlsx)
    assert "needs no upgrade" in _satxl("upgrade", tmp_path / "plain.xlsx").output
    assert "only as .xlsm" in _satxl("upgrade", earlier, "-o", tmp_path / "out.xlsx").output


def test_other_programs_still_read_it(xlsm_path):
    workbook = openpyxl.load_workbook(io.BytesIO(xlsm_path.read_bytes()))
    assert workbook["Notes"]["A1"].value == "Zürich"
