"""No file that satxl makes has a fault for which Excel offers a repair."""

import pytest
from click.testing import CliRunner

from satxl.cli.main import cli
from satxl.hosts.excel import add_in

from support.full_run import quick_for
from support.package_lint import package_faults
from support.reference import ROOT


@pytest.mark.parametrize("path", sorted(ROOT.glob("workbooks/*.xlsx")), ids=lambda path: path.stem)
@pytest.mark.sampled
def test_example_workbook(path):
    assert package_faults(path.read_bytes(), ".xlsx") == []


@pytest.mark.parametrize(
    "template", quick_for(["network"], sorted(path.stem for path in ROOT.glob("templates/*.toml")))
)
@pytest.mark.full
def test_template_with_vba(template, tmp_path):
    inputs, path = ROOT / "workbooks" / f"{template}.toml", tmp_path / "built.xlsm"
    result = CliRunner().invoke(cli, ["build", str(inputs), "-o", str(path)])
    assert result.exit_code == 0, result.output
    assert package_faults(path.read_bytes(), ".xlsm") == []


def test_add_in():
    assert package_faults(add_in.build(), ".xlam") == []
