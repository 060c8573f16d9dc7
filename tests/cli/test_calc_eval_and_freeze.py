"""calc, eval and freeze, as a user runs them."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import satxl
from satxl.cli.main import cli

from support.calc import require_office
from support.small_workbooks import reread, workbook

GOOD = workbook({"A1": 4, "A2": "=50-FSPL(1000,A1)"}, {"f_ghz": "S!$A$1"})


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.xlsx").write_bytes(GOOD)


def run(*arguments):
    return CliRunner().invoke(cli, arguments, catch_exceptions=False)


def test_calc_writes_values_and_leaves_its_input():
    result = run("calc", "in.xlsx", "-o", "new/out.xlsx")
    assert (result.exit_code, result.stderr) == (0, "")
    assert reread(Path("new/out.xlsx").read_bytes())["S"]["A2"].value == 50 - satxl.fspl(1000, 4)
    assert run("calc", "in.xlsx").exit_code == 2
    assert Path("in.xlsx").read_bytes() == GOOD


def test_calc_works_in_place_when_asked():
    assert run("calc", "in.xlsx", "-o", "in.xlsx").exit_code == 0
    assert reread(Path("in.xlsx").read_bytes())["S"]["A2"].value < 0


@pytest.mark.parametrize(
    ("formula", "line"),
    [("=FSPL(1000,12000)", "S!A1: #NUM! FSPL: f_ghz is 12000"), ("=MINE()", "S!A1: not calculated. MINE")],
)
def test_calc_lists_what_is_wrong_and_still_writes(formula, line):
    Path("in.xlsx").write_bytes(workbook({"A1": formula, "A2": "=A1", "A3": "=1+1"}))
    result = run("calc", "in.xlsx", "-o", "out.xlsx")
    assert result.exit_code == 1
    assert result.stderr.startswith(line)
    assert result.stderr.endswith(" S!A2.\n")
    assert reread(Path("out.xlsx").read_bytes())["S"]["A3"].value == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("calc missing.xlsx -o out.xlsx", "does not exist"),
        ("calc notes.xlsx -o out.xlsx", "Cannot use notes.xlsx. It is not an .xlsx"),
        ("calc in.xlsx -o out.xlsm", "must end in .xlsx"),
        ("freeze in.xlsx -o out.xlsm", "must end in .xlsx"),
        ("freeze in.xlsx -o in.xlsx", "would lose its formulas"),
    ],
)
def test_bad_usage_writes_nothing(arguments, message):
    Path("notes.xlsx").write_bytes(b"notes")
    result = run(*arguments.split())
    assert (result.exit_code, message in result.stderr) == (2, True)
    assert sorted(path.name for path in Path().iterdir()) == ["in.xlsx", "notes.xlsx"]


@pytest.mark.parametrize(
    ("step", "code", "advice"),
    [("fsync", errno.ENOSPC, "Free some space"), ("replace", errno.EACCES, "open in Excel")],
)
def test_a_full_disk_or_a_locked_output_leaves_the_earlier_file(step, code, advice, monkeypatch):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, step, fail)
    result = run("calc", "in.xlsx", "-o", "in.xlsx")
    assert (result.exit_code, advice in result.stderr) == (2, True)
    assert [path.read_bytes() for path in Path().iterdir()] == [GOOD]


def test_a_kill_while_writing_leaves_the_earlier_file():
    code = "import os; os.fsync = lambda _: os._exit(9); from satxl.cli.main import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "calc", "in.xlsx", "-o", "in.xlsx"], check=False)
    assert (done.returncode, Path("in.xlsx").read_bytes()) == (9, GOOD)


@pytest.mark.parametrize(
    ("formula", "printed"),
    [("=1+1", "2"), ("-2^2", "4"), ('="a"&1', "a1"), ("=1<2", "TRUE"), ("={1;2}*{1,10}", "1\t10\n2\t20")],
)
def test_eval_prints_the_value(formula, printed):
    result = run("eval", formula)
    assert (result.exit_code, result.stdout, result.stderr) == (0, printed + "\n", "")


def test_eval_takes_a_skipped_argument_for_its_default():
    result = run("eval", "=rain_atten(25.8, -80.2, 14.25, 52, 0.01, , 0.1)")
    assert float(result.stdout) == pytest.approx(satxl.rain_atten(25.8, -80.2, 14.25, 52, 0.01, alt_km=0.1))


def test_eval_sends_cautions_to_stderr():
    result = run("eval", "=RAIN_ATTEN(25.8,-80.2,70,52,0.01)")
    assert (result.exit_code, float(result.stdout) > 0) == (0, True)
    assert result.stderr.startswith("Caution: RAIN_ATTEN: f_ghz is 70")


@pytest.mark.parametrize(
    ("formula", "printed", "reason"),
    [
        ("=FSPL(1000,12000)", "#NUM!\n", "looks like MHz"),
        ("=FSPL(1000,{0,0})", "#NUM!\t#NUM!\n", "f_ghz is 0"),
        ("=FSPL(1000)", "#VALUE!\n", "f_ghz is blank"),
        ("=FPSL(1000,4)", "", "Did you mean FSPL?"),
        ("=FSPL(1000;4)", "", "Put commas between arguments"),
        ("=FSPL(1000,A1)", "", "A1 is a cell"),
        ("", "", "cannot be read"),
    ],
)
def test_eval_gives_the_error_and_its_reason(formula, printed, reason):
    result = run("eval", formula)
    assert (result.exit_code, result.stdout, reason in result.stderr) == (2, printed, True)


def test_eval_explains_as_the_sheet_function_does():
    explained = run("eval", "--explain", "=(RAIN_ATTEN(25.8,-80.2,ABS(14),52,0.01,,0.1))")
    spilt = run("eval", '=SATXL_EXPLAIN("RAIN_ATTEN",25.8,-80.2,14,52,0.01,,0.1)')
    assert explained.stdout.split() == spilt.stdout.split()
    assert explained.stdout.count("\n") > 10
    failed = run("eval", "--explain", "=FSPL(1000,12000)")
    assert (failed.exit_code, "looks like MHz" in failed.stdout) == (2, True)
    assert run("eval", "--explain", "=1+FSPL(1000,4)").exit_code == 2


def test_freeze_names_the_inputs_and_needs_no_libreoffice(monkeypatch):
    monkeypatch.setenv("SATXL_SOFFICE", "absent")
    result = run("freeze", "in.xlsx", "-o", "out.xlsx")
    assert (result.exit_code, result.stdout.endswith("no longer flow through:\n  f_ghz\n")) == (0, True)
    assert run("freeze", "in.xlsx", "-o", "out.xlsx", "--pdf").exit_code == 2


def test_freeze_writes_a_pdf_with_libreoffice():
    require_office()
    assert run("freeze", "in.xlsx", "-o", "out.xlsx").exit_code == 0
    assert Path("out.pdf").read_bytes().startswith(b"%PDF")
