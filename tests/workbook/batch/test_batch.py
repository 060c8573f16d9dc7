import csv
import subprocess
import sys

import openpyxl
import pytest

import satxl
from satxl.engine import LiveWorkbook
from satxl.workbook.batch import worker
from satxl.workbook.batch.job import Job
from satxl.workbook.review.checking import check_file

from support.hand_edits import input_file, run, saved

ROWS = """\
site,system_margin_db,sat_lon_deg,floor,status
=1+1,,,1,@SUM(A1)
Tight,1.5,,1,007
Impossible,-4,,1,
Unseen,,-170,1,
Short,20,,1,
../CON: a name that is too long for one line,,,1,-5
"""


@pytest.fixture
def inputs(tmp_path):
    return input_file(tmp_path / "inputs.toml", "dth")


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_each_row_has_its_own_outcome_and_workbook(inputs, tmp_path):
    rows, out, folder = saved(tmp_path / "rows.csv", ROWS.encode()), tmp_path / "out.csv", tmp_path / "each"
    result = run("batch", inputs, rows, "-o", out, "--workbooks", folder)
    assert result.exit_code == 1
    assert "3 passed, 1 failed, 2 bad" in result.stdout
    assert "rows.csv, line 4: system_margin_db is -4" in result.stderr
    assert "rows.csv, line 5: The satellite is below the horizon" in result.stderr
    assert 'Only copied to the results: "floor", "status".' in result.stderr

    first, tight, impossible, unseen, short, last = lines = table(out)
    assert [line["satxl_status"] for line in lines] == ["pass", "pass", "bad row", "bad row", "fail", "pass"]
    assert (first["site"], first["status"], tight["status"], last["status"]) == (
        "'=1+1",
        "'@SUM(A1)",
        "007",
        "-5",
    )
    assert float(tight["margin_db"]) == pytest.approx(float(first["margin_db"]) - 1)
    assert short["message"].startswith("FAIL")
    assert impossible["margin_db"] == unseen["margin_db"] == unseen["workbook"] == ""
    results = list(first)[list(first).index("satxl_status") : -1]
    assert [last[name] for name in results] == [first[name] for name in results]

    names = ["2-1-1.xlsx", "3-Tight.xlsx", "6-Short.xlsx", "7-CON-a-name-that-is-too-long-for-one-line.xlsx"]
    assert sorted(path.name for path in folder.iterdir()) == names
    assert LiveWorkbook((folder / names[0]).read_bytes()).value("site") == "=1+1"
    assert [finding.kind for finding in check_file(folder / "6-Short.xlsx").failures()] == ["verdict"]


@pytest.mark.full
def test_spawned_processes_give_the_same_table(inputs, tmp_path):
    lines = ["system_margin_db", *(str(number / 10) for number in range(18))]
    rows = saved(tmp_path / "rows.csv", "\n".join(lines).encode())
    run("batch", inputs, rows, "-o", tmp_path / "one.csv", "--jobs", 1)
    arguments = ["batch", inputs, rows, "-o", tmp_path / "two.csv", "--jobs", "2"]
    subprocess.run([sys.executable, "-m", "satxl", *arguments], check=True, capture_output=True)
    assert (tmp_path / "two.csv").read_bytes() == (tmp_path / "one.csv").read_bytes()
    assert [line["line"] for line in table(tmp_path / "two.csv")] == list(map(str, range(2, 20)))


def test_a_results_workbook_keeps_text_as_text_and_a_failing_link_is_no_fault(inputs, tmp_path):
    text = "site;system_margin_db;Code\n=1+1;20,5;007\x01\n"
    rows, out = saved(tmp_path / "rows.csv", text.encode("utf-16")), tmp_path / "out.xlsx"
    assert run("batch", inputs, rows, "-o", out).exit_code == 0
    book = openpyxl.load_workbook(out)
    cells = {heading.value: cell for heading, cell in zip(*book["Results"].iter_rows(), strict=True)}
    assert (cells["site"].value, cells["site"].data_type) == ("=1+1", "s")
    assert [cells[name].value for name in ("system_margin_db", "Code", "status")] == [
        20.5,
        "007\ufffd",
        "fail",
    ]
    assert cells["margin_db"].value < 0
    assert ("margin_db", "Link margin, worst case", "dB") in book["Columns"].values
    assert run("batch", inputs, rows, "-o", out, "--strict").exit_code == 1


def test_a_column_may_give_what_the_input_file_leaves_out(inputs, tmp_path):
    inputs.write_text(inputs.read_text(encoding="utf-8").replace("\ndish_m =", "\n# ="), encoding="utf-8")
    rows, out = saved(tmp_path / "rows.csv", b"site,dish_m\nA,1.8\nB,\n"), tmp_path / "out.csv"
    run("batch", inputs, rows, "-o", out)
    assert [(line["status"], "is missing" in line["message"]) for line in table(out)] == [
        ("pass", False),
        ("bad row", True),
    ]
    result = run("batch", inputs, saved(rows, b"site\nA\n"), "-o", out)
    assert result.exit_code == 2
    assert "inputs.toml: dish_m" in result.stderr


def test_a_column_sets_every_carrier_unless_it_names_one():
    given = {"carrier_name": ["A", "B", "C"], "rolloff_3": 0.05}
    example = worker.example_values(worker.load_template("geo-link"), 3)
    plan = worker.Plan("geo-link", {**example, **given})
    assert plan.inputs({"rolloff_2": 0.1, "rolloff": 0.35}).values["rolloff"] == [0.35, 0.1, 0.35]
    assert plan.inputs({"carrier_name": "X"}).values["carrier_name"] == ["X"] * 3
    assert plan.inputs({}).values["rolloff"] == [0.2, 0.2, 0.05]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_interrupted_run_leaves_the_earlier_results_whole(inputs, tmp_path, monkeypatch, name):
    def interrupted(self, task):
        raise KeyboardInterrupt

    monkeypatch.setattr(worker.Worker, "run", interrupted)
    rows, out = saved(tmp_path / "rows.csv", ROWS.encode()), saved(tmp_path / name, b"earlier")
    assert run("batch", inputs, rows, "-o", out).exit_code != 0
    assert out.read_bytes() == b"earlier"
    assert sorted(tmp_path.iterdir()) == sorted([inputs, rows, out])


def test_the_table_is_never_overwritten(inputs, tmp_path):
    rows = saved(tmp_path / "rows.csv", ROWS.encode())
    assert run("batch", inputs, rows, "-o", rows).exit_code == 2
    assert run("batch", inputs, rows, "-o", tmp_path / "3-tight.xlsx", "--workbooks", tmp_path).exit_code == 2
    assert rows.read_bytes() == ROWS.encode()


def test_a_site_list_moves_the_receiving_site_of_dth(tmp_path):
    text = "Name;LATITUDE;Long;Altitude (m);dish_m\n;-;-;m;m\nLisbon;38,72N;9,14°W;1200;\nNowhere;;9;0;\n"
    inputs, out = input_file(tmp_path / "dth.toml", "dth", r001_mmh=40), tmp_path / "out.csv"
    result = run("batch", inputs, saved(tmp_path / "rows.csv", text.encode("cp1252")), "-o", out)
    lisbon, nowhere = table(out)
    assert float(lisbon["el_deg"]) == pytest.approx(satxl.elevation(38.72, -9.14, 19.2, 1.2), abs=1e-9)
    assert nowhere["status"] == "bad row"
    assert "The rows move the site, but all take r001_mmh from" in result.stderr


@pytest.mark.parametrize(
    ("name", "key"), [("ngso", "orbit_alt_km"), ("dth", "sat_lon_deg"), ("dth", "alt_km")]
)
def test_a_blank_is_the_input_files_value_unless_the_row_moves_the_site(tmp_path, name, key):
    rows = saved(tmp_path / "rows.csv", f"Case,{key}\nA,\n".encode())
    read = Job(input_file(tmp_path / "inputs.toml", name), rows, None, {}).table
    assert [read.values(row) for row in read.rows()] == [{}]
