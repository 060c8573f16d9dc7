import json
import math
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.comments import Comment

from satxl import InputError
from satxl.template import load_template
from satxl.template.input_file import inputs_as_toml, read_inputs
from satxl.template.inputs import check_inputs, example_values

from support.hand_edits import cell, edited, input_file, run, saved
from support.small_workbooks import workbook
from support.templates import example


@pytest.fixture
def original(tmp_path):
    return saved(tmp_path / "original.xlsx", example())


def diff(*files):
    return json.loads(run("diff", *files, "--json").stdout)


def test_a_workbook_and_its_input_file_do_not_differ(original, tmp_path):
    result = run("diff", original, input_file(tmp_path / "same.toml"), "--exit-code")
    assert (result.exit_code, result.stdout) == (0, "No input differs.\nNo result differs.\n")


def test_results_are_recalculated_from_the_changed_inputs(original, tmp_path):
    changed = saved(
        tmp_path / "changed.xlsx", edited(calculate=False, system_margin_db_1=1.5, customer="Acme")
    )
    answer = diff(original, changed)
    assert [(c["name"], c["of"], c["before"], c["after"]) for c in answer["inputs"]] == [
        ("customer", "", None, "Acme"),
        ("system_margin_db_1", "Forward", 0.5, 1.5),
    ]
    results = {change["name"]: change["difference"] for change in answer["results"]}
    assert math.isclose(results["margin_db_1"], -1)
    assert "margin_db_2" not in results
    assert not answer["same"]
    assert [file["departures"] for file in answer["files"]] == [[], []]


def test_a_formula_typed_over_is_named_as_a_cause(tmp_path):
    original = saved(tmp_path / "original.xlsx", example("dth"))
    result = run(
        "diff",
        original,
        saved(tmp_path / "typed.xlsx", edited(content=example("dth"), margin_db=9)),
        "--exit-code",
    )
    assert result.exit_code == 1
    assert "typed.xlsx departs from the template" in result.stdout
    assert "(margin_db): The formula was typed over with 9" in result.stdout
    assert "No input differs.\nResults" in result.stdout


def test_carriers_are_paired_by_name(original, tmp_path):
    values = example_values(load_template("geo-link"))
    second = {name: value[1:] for name, value in values.items() if isinstance(value, list)}
    answer = diff(original, input_file(tmp_path / "return.toml", **second))
    assert answer["removed"] == [{"axis": "carrier", "number": 1, "name": "Forward"}]
    assert (answer["added"], answer["inputs"]) == ([], [])
    assert "total_lease_mhz" in [change["name"] for change in answer["results"]]


def test_a_workbook_from_no_template_is_refused(tmp_path):
    own = saved(tmp_path / "own.xlsx", workbook({"A1": 1}))
    for result in (run("diff", own, own), run("inputs", own, "-o", tmp_path / "own.toml")):
        assert result.exit_code == 2
        assert "own.xlsx was not made from one of" in result.stderr


def test_written_inputs_build_the_same_workbook_and_overwrite_nothing(original, tmp_path):
    inputs, again = tmp_path / "inputs.toml", tmp_path / "again.xlsx"
    result = run("inputs", original, "-o", inputs)
    assert (result.exit_code, result.stderr) == (0, "")
    run("build", inputs, "-o", again)
    assert again.read_bytes() == example()
    inputs.write_text("mine", encoding="utf-8")
    assert run("inputs", original, "-o", inputs).exit_code == 2
    assert run("inputs", original, "-o", original, "--force").exit_code == 2
    assert (inputs.read_text(encoding="utf-8"), original.read_bytes()) == ("mine", example())


def test_all_that_is_not_carried_over_is_said(tmp_path):
    def change(book):
        book.create_sheet("Prices")["A1"] = 1
        book["Inputs"]["H9"] = "Ask the operator"
        cell(book, "ibo_db").comment = Comment("Agreed", "A")

    content = edited(change, example("dth"), dish_m="=0.9*2", margin_db=9, up_lat_deg=95, efficiency=None)
    result = run("inputs", saved(tmp_path / "hand.xlsx", content), "-o", tmp_path / "hand.toml")
    assert result.exit_code == 1
    for words in (
        "(dish_m): Only the value of =0.9*2 is written, 1.8.",
        "(margin_db): The formula was typed over with 9",
        "The sheet Prices is not the template's",
        "The sheet Inputs has comments",
        "Inputs!H9",
        "up_lat_deg is 95",
        "(efficiency): It is blank, so a build will take the default",
    ):
        assert words in result.stderr
    written = tomllib.loads((tmp_path / "hand.toml").read_text(encoding="utf-8"))
    assert (written["dish_m"], written["up_lat_deg"]) == (1.8, 95)


def test_an_older_workbook_moves_to_the_new_template(tmp_path):
    content = edited(
        lambda book: book.defined_names.pop("modem_loss_db"),
        example("dth"),
        about_template_version=0,
        ibo_db=2,
    )
    result = run("inputs", saved(tmp_path / "old.xlsx", content), "-o", tmp_path / "old.toml")
    assert (
        "modem_loss_db: The workbook has no cell of this name, so it is written as its default"
        in result.stderr
    )
    written = tomllib.loads((tmp_path / "old.toml").read_text(encoding="utf-8"))
    assert (result.exit_code, written["ibo_db"], written["modem_loss_db"]) == (0, 2, 1)


@given(
    st.text(
        st.characters(exclude_categories=["Cs", "Cc", "Cn"], include_characters='\x7f\t\n"\\'), max_size=30
    ),
    st.floats(-180, 180),
    st.integers(1, 4),
)
def test_an_input_file_keeps_every_value_and_the_number_of_carriers(text, longitude, count):
    template = load_template("geo-link")
    changes = {"customer": text, "sat_lon_deg": longitude, "carrier_name": ["Same"] * count}
    inputs = check_inputs(template, {**example_values(template, count), **changes})
    written = tomllib.loads(inputs_as_toml(inputs))
    del written["template"], written["format_version"]
    assert check_inputs(template, written) == inputs


def test_an_input_file_as_people_paste_and_save_it(tmp_path):
    path = input_file(tmp_path / "plain.toml", "dth", site="Zürich")
    text = path.read_text(encoding="utf-8")
    pasted = text.replace("dish_m = ", "dish_m\xa0=\xa0").replace(
        "format_version = 1", 'format_version = "1"'
    )
    for encoding in ("utf-8-sig", "utf-16", "cp1252"):
        assert read_inputs(saved(tmp_path / "other.toml", pasted.encode(encoding))) == read_inputs(path)
    with pytest.raises(InputError, match="UTF-8 but for a character on line 1"):
        read_inputs(saved(tmp_path / "mixed.toml", b"# caf\xe9\n" + text.encode()))
    assert diff(path, saved(tmp_path / "mac.toml", text.replace("ü", "u\u0308").encode()))["same"]
