"""The first promise: a formula or program that was written against a release keeps working."""

import copy
import importlib
import json
import subprocess
import sys

import pytest

import satxl
from satxl.catalogue.library import functions
from satxl.engine import same_value

from released import interface
from released.promises import assert_only_corrected, breaks

pytestmark = pytest.mark.parametrize("release", interface.RELEASES, ids=lambda path: path.name)
TEMPLATES = sorted({name for each in interface.RELEASES for name in interface.recorded(each)["templates"]})


def as_recorded(value):
    return json.loads(json.dumps(value))


def test_functions_keep_their_arguments_order_defaults_and_limits(release):
    then = interface.recorded(release)["functions"]
    then = {name: {key: entry[key] for key in ("arguments", "results")} for name, entry in then.items()}
    now = as_recorded({name: interface.function_entry(each) for name, each in functions().items()})
    assert_only_corrected(release, "functions", breaks(then, now, "functions"))
    for name in then:  # a row of results is read by place
        assert list(now[name]["results"]) == list(then[name]["results"]), name


@pytest.mark.parametrize("needs_data", [False, True], ids=["bundled maps", "installed maps"])
def test_functions_keep_their_values(release, needs_data, request):
    if needs_data:
        request.getfixturevalue("p618_14")
    prefix, changed = "values with installed maps" if needs_data else "values", []
    for name, entry in interface.recorded(release)["functions"].items():
        if functions()[name].needs_data == needs_data:
            then, now = entry["gives"], interface.example_value(functions()[name], entry["example"])
            cells = [pair for rows in zip(then, now, strict=False) for pair in zip(*rows, strict=False)]
            if len(cells) < sum(map(len, then)) or not all(same_value(*pair) for pair in cells):
                changed.append(f"{prefix}.{name}")
    assert_only_corrected(release, prefix, changed)


def test_python_keeps_its_names(release):
    assert [name for name in interface.recorded(release)["python"]["names"] if not hasattr(satxl, name)] == []


def test_commands_keep_their_arguments_and_flags(release):
    found = breaks(interface.recorded(release)["commands"], as_recorded(interface.commands()), "commands")
    assert_only_corrected(release, "commands", found)


def test_json_keeps_its_keys(release):
    now = interface.json_keys()
    for command, keys in interface.recorded(release)["json"].items():
        assert set(keys) <= set(now[command])


@pytest.mark.parametrize("name", TEMPLATES)
def test_templates_keep_their_input_keys_cell_names_and_batch_columns(release, name):
    if then := interface.recorded(release)["templates"].get(name):
        now = as_recorded(interface.template_entry(release / f"{name}.toml"))
        assert_only_corrected(release, name, breaks(then, {**now, "version": then["version"]}, name))


def test_the_modules_that_installed_add_ins_call_answer_where_they_were(release):
    bridge, ribbon = (importlib.import_module(f"satxl.hosts.excel.{name}") for name in ("bridge", "ribbon"))
    assert bridge.call(["TO_DB", 100.0]) == [[20.0]]
    assert ribbon.ask(["calls", "=TO_DB(100)"]) == [["TO_DB\x1f100"]]
    assert {"new", "copy_path", "check", "calls", "help"} <= set(ribbon._ACTIONS)
    assert callable(importlib.import_module("satxl.hosts.excel.server").main)
    worker = [sys.executable, "-P", "-m", "satxl.hosts.libreoffice.worker"]
    replies = subprocess.run(worker, input=b'["TO_DB", [100.0]]\n', capture_output=True, check=True).stdout
    assert replies.splitlines() == [b"satxl ready", b"[[20.0]]"]


@pytest.mark.parametrize(
    ("part", "name", "change"),
    [
        ("functions", "FSPL", lambda entry: entry["arguments"].reverse()),
        ("functions", "FSPL", lambda entry: entry["arguments"].append({"name": "more", "required": True})),
        ("functions", "FSPL", lambda entry: entry["arguments"][1].update(high=100)),
        ("functions", "ANT_GAIN", lambda entry: entry["arguments"][2].update(default=0.6)),
        ("functions", "TOTAL_ATTEN", lambda entry: entry["arguments"][-1]["choices"].pop()),
        ("commands", "satxl check", lambda entry: entry["flags"].pop("--strict")),
        ("templates", "dth", lambda entry: entry["inputs"].pop("dish_m")),
        ("templates", "dth", lambda entry: entry["inputs"].update(more={"required": True})),
        ("templates", "dth", lambda entry: entry["cells"].pop("margin_db")),
        ("templates", "dth", lambda entry: entry["batch"].remove("margin_db")),
        ("templates", "dth", lambda entry: entry["batch"].reverse()),
    ],
)
def test_the_guard_notices_a_break(release, part, name, change):
    then = interface.recorded(release)[part][name]
    change(now := copy.deepcopy(then))
    assert list(breaks(then, then, name)) == []
    assert list(breaks(then, now, name))
