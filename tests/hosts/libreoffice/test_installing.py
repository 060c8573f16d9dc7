import sys

import openpyxl
import pytest

from satxl.hosts.finding import Status
from satxl.hosts.libreoffice import extension, health, office

from support.calc import require_office

needs_shell = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for soffice is a shell script")


@pytest.fixture
def fake_office(tmp_path, monkeypatch):
    def write(soffice="echo LibreOffice 25.2.3.2", unopkg=""):
        for name, script in (("soffice", soffice), ("unopkg", unopkg)):
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
            (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("SATXL_SOFFICE", str(tmp_path / "soffice"))

    return write


@pytest.mark.full
def test_install_replace_and_uninstall(tmp_path):
    require_office()
    extension.install(tmp_path, "/moved/python")
    stale = health.findings(tmp_path)[-1]
    assert stale.status is Status.FAULT
    assert "satxl install --libreoffice" in stale.fix
    extension.install(tmp_path)
    assert [finding.status for finding in health.findings(tmp_path)] == [Status.FINE] * 2
    assert "Removed" in extension.uninstall(tmp_path)
    assert "not installed" in extension.uninstall(tmp_path)


def test_a_workbook_prints_to_pdf_and_is_left_alone(tmp_path):
    require_office()
    book = openpyxl.Workbook()
    book.active["A1"] = "Margin"
    book.save(path := tmp_path / "-liaison é #1.xlsx")
    assert office.to_pdf(path).startswith(b"%PDF")
    assert list(tmp_path.iterdir()) == [path]


def test_the_extension_is_reproducible():
    assert extension.build() == extension.build() != extension.build("/another/python")


def test_a_wrong_setting_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("SATXL_SOFFICE", str(tmp_path / "missing"))
    with pytest.raises(office.OfficeError, match=r"SATXL_SOFFICE is .*missing"):
        extension.install(tmp_path)
    assert [finding.status for finding in health.findings(tmp_path)] == [Status.FAULT]


@needs_shell
def test_an_old_office_is_refused(fake_office, tmp_path):
    fake_office("echo LibreOffice 7.4.7.2 40")
    with pytest.raises(office.OfficeError, match=r"version 7\.4\.7\.2, but satxl needs 25\.2"):
        extension.install(tmp_path)
    assert "update to 25.2" in health.findings(tmp_path)[0].fix


@needs_shell
def test_a_failed_registration_gives_the_cause_and_the_fix(fake_office, tmp_path):
    fake_office(unopkg="echo no loader; exit 1")
    with pytest.raises(office.OfficeError, match=r"(?s)python3-uno.*no loader"):
        extension.install(tmp_path)


@needs_shell
def test_a_disabled_extension_is_a_fault(fake_office, tmp_path):
    fake_office(unopkg=r"printf 'Identifier: org.satxl\n  Version: 1\n  URL: x\n  is registered: no\n'")
    assert "disabled" in health.findings(tmp_path)[-1].detail


@needs_shell
def test_an_office_that_hangs_is_stopped(fake_office):
    fake_office("sleep 600")
    with pytest.raises(office.OfficeError, match=r"did not finish in 0\.2 s"):
        office.run_headless([], timeout_s=0.2)
