"""Which Python the VBA starts, and what it says when it cannot."""

import os
import subprocess
import sys

import pytest

from satxl.catalogue.errors import NA
from satxl.hosts.excel import installation, settings
from satxl.hosts.excel.settings import Settings

from support.vba import VbaExcel, windows_environment

OVERHEAD = [0, 10, 10]
REAL_PYTHON = sys.executable
GEO_HEIGHT_KM = pytest.approx(35786, abs=0.1)


@pytest.fixture(scope="module")
def shared(xlsm_path, tmp_path_factory):
    profile = tmp_path_factory.mktemp("profile")
    with VbaExcel(xlsm_path, {"USERPROFILE": str(profile), "PATH": "."}) as excel:
        yield excel, profile


def _started(path, environment):
    with VbaExcel(path, environment) as excel:
        return excel.call("SLANT_RANGE", OVERHEAD), excel.history()


def test_the_installed_add_in_starts_the_python_that_installed_it(windows, monkeypatch):
    installed = installation.install()
    monkeypatch.setattr(sys, "executable", REAL_PYTHON)
    value, history = _started(installed, {"USERPROFILE": str(windows)})
    assert value == GEO_HEIGHT_KM
    python = windows / "venv" / "Scripts" / "pythonw.exe"
    assert history.commands == [f'"{python}" -P -m satxl.hosts.excel.server $(CLSID)']
    assert [library.parent for library in history.libraries] == [windows / "venv"]


def test_without_settings_it_uses_the_satxl_on_the_path(xlsm_path, tmp_path):
    scripts = windows_environment(tmp_path / "venv").parent
    path = os.pathsep.join([str(tmp_path), "", str(scripts), os.environ["PATH"]])
    value, history = _started(xlsm_path, {"USERPROFILE": str(tmp_path), "PATH": path})
    assert value == GEO_HEIGHT_KM
    assert history.commands[0].startswith(f'"{scripts / "pythonw.exe"}"')


def test_neither_a_sheet_nor_a_file_beside_the_workbook_chooses_python(xlsm_path, tmp_path, monkeypatch):
    other = windows_environment(tmp_path / "beside")
    for name in ("satxl.conf", "xlwings.conf"):
        (other.parent / name).write_text(f'"INTERPRETER_WIN","{other}"\n', encoding="utf-8")
    (other.parent / "excel.conf").write_bytes(Settings(other, other.parent.parent).content())
    workbook = other.parent / "budget.xlsm"
    workbook.write_bytes(xlsm_path.read_bytes())
    monkeypatch.chdir(other.parent)
    with VbaExcel(workbook, {"USERPROFILE": str(tmp_path), "PATH": "."}) as excel:
        excel.run('ActiveSheet.Name = "xlwings.conf"')
        excel.run(f'Range("A1").Value = "INTERPRETER_WIN": Range("B1").Value = "{other}"')
        assert excel.call("SLANT_RANGE", OVERHEAD) == NA
        assert excel.history()[:2] == ([], [])


def test_a_package_in_the_current_folder_is_not_imported(tmp_path):
    (tmp_path / "satxl.py").write_text("print('the wrong satxl')", encoding="utf-8")
    (tmp_path / "xlwings.py").write_text("print('the wrong xlwings')", encoding="utf-8")
    command = [sys.executable, "-P", "-m", "satxl.hosts.excel.server", "not a class id"]
    environment = os.environ | {"USERPROFILE": str(tmp_path)}
    finished = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (finished.returncode, finished.stdout) == (1, "")
    assert "could not run" in (tmp_path / ".satxl" / "excel.log").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("fault", "advice"),
    [
        ("no settings", "satxl install"),
        ("no python", "is gone"),
        ("another xlwings", "satxl upgrade"),
        ("python exits", "satxl doctor"),
    ],
)
@pytest.mark.sampled
def test_a_failed_start_is_reported_once_and_not_retried(shared, tmp_path, monkeypatch, fault, advice):
    excel, profile = shared
    monkeypatch.setenv("USERPROFILE", str(profile))
    python = windows_environment(tmp_path / "venv")
    settings.folder().mkdir(exist_ok=True)
    settings.settings_path().write_bytes(Settings(python, tmp_path / "venv").content())
    if fault == "python exits":
        python.write_text("broken", encoding="utf-8")
    else:
        dll = next(tmp_path.glob("venv/xlwings64*"))
        {"no settings": settings.settings_path(), "no python": python, "another xlwings": dll}[fault].unlink()
    excel.run("SatxlAllowRetry")
    before = excel.history()

    assert [excel.call("SLANT_RANGE", OVERHEAD) for _ in range(3)] == [NA] * 3
    (message,) = excel.history().messages[len(before.messages) :]
    assert advice in message
    assert len(excel.history().commands) - len(before.commands) == (fault == "python exits")
