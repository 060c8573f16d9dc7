"""The inputs that every job needs come first, on the sheet and in the input file."""

import re
import tomllib

import pytest

from satxl.template import template_names
from satxl.template.input_file import inputs_as_toml, read_inputs
from satxl.template.loading import load_template, parse_template
from satxl.template.spec import START_HERE, TemplateError

from support.reference import ROOT

SMALL = """
title = "Small"
summary = "Small."
version = 1
subtitle = '""'
sheets = { Inputs = {}, Notes = {} }
essentials = { NAME = "Uplink frequency" }

[[section]]
sheet = "Inputs"
f_ghz = { label = "Frequency", within = [1, 50], default = 14 }

[[section]]
sheet = "Notes"
note = "A remark with no rows."

[[section]]
sheet = "Notes"
dish_m = { label = "Antenna diameter", within = [1, 9], default = 2 }
"""


def _essentials(name):
    return tomllib.loads(re.search(r"\[essentials\]\n(.+?)\n\n", _text(name), re.DOTALL)[1])


def _text(name):
    return (ROOT / "templates" / f"{name}.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", template_names())
def test_about_a_dozen_inputs_open_the_sheet_and_the_input_file(name):
    labels, template = _essentials(name), load_template(name)
    assert 10 <= len(labels) <= (19 if name == "geo-link" else 16)
    assert len(set(labels.values())) == len(labels)

    sections = [section for section in template.sections if section.sheet == "Inputs"]
    rows = [(section.title, quantity) for section in sections for quantity in section.quantities]
    assert [(each.name, each.label) for _, each in rows[: len(labels)]] == list(labels.items())
    assert [title.startswith(START_HERE) for title, _ in rows] == [each.name in labels for _, each in rows]
    assert all(template.inputs[key].topic for key in labels)

    text = inputs_as_toml(read_inputs(ROOT / "workbooks" / f"{name}.toml"))
    keys = re.findall(r"^(?:# )?(\w+) =", text, re.MULTILINE)
    assert keys[: len(labels) + 2] == ["template", "format_version", *labels]


def test_only_a_section_that_was_emptied_is_dropped():
    template = parse_template("small", SMALL.replace("NAME", "f_ghz"))
    assert [section.sheet for section in template.sections] == ["Inputs", "Notes", "Notes"]
    assert template.inputs["f_ghz"].known_as == "Frequency"


@pytest.mark.parametrize("name", ["f_mhz", "dish_m"])
def test_an_essential_must_be_on_the_inputs_sheet(name):
    with pytest.raises(TemplateError, match=f"the essential {name} is not on the Inputs sheet"):
        parse_template("small", SMALL.replace("NAME", name))
