"""A small template with the blocks of the modem table, beside carriers and a table of sites."""

from functools import cache

from satxl.template.loading import parse_template
from satxl.workbook import building

NAME = "modem-trial"
TEXT = """
title = "Modem trial"
summary = "Margins over a MODCOD's threshold."
version = 1
subtitle = "project"
[axes]
carrier = { heading = "modcod", most = 4 }
site = { heading = "site", most = 100, spare = 2, table = "sites" }
[sheets]
Summary = {}
Inputs = {}
Sites = {}
Modem = {}
Carriers = {}
Ladder = { hidden = true }
Guards = { hidden = true }
About = {}
[words]
passed = '"it closes."'

[[section]]
use = "verdict"
[[section]]
sheet = "Summary"
margin_db = { label = "Margin", formula = "esn0_db - return_table_esn0_db - modem_loss_db" }
[[section]]
use = "project"
with = { project = "Trial" }
[[section]]
sheet = "Inputs"
esn0_db = { label = "Es/N0", within = [-30, 40], default = 12 }
modem_loss_db = { label = "Modem loss", within = [0, 20], default = 0 }
[section.return_modcod]
label = "MODCOD"
like = "MODCOD_ESN0.modcod"
choices = "MODCOD_TABLE All"
also_in = "modem_name"
drop_down = "rung_name"
default = "RCS2 13 QPSK 1/3"
[[section]]
sheet = "Inputs"
per = ["carrier"]
[section.modcod]
label = "MODCOD"
like = "MODCOD_ESN0.modcod"
choices = "MODCOD_TABLE All"
also_in = "modem_name"
drop_down = "rung_name"
default = "8PSK 3/4"
[[section]]
sheet = "Sites"
layout = "table"
per = ["site"]
site = { label = "Site", optional = true }
dish_m = { label = "Dish", within = [0, 20], optional = true }
[[section]]
use = "modem-table"
[[section]]
use = "modcod-ladder"
[[section]]
sheet = "Carriers"
per = ["carrier"]
gather = true
figures = { rows_from = "modcod-figures", with = { at = "", modcod = "modcod" } }
cim_db = { label = "C/IM", formula = 'AMPLIFIER_CIM(3, 1, "SSPA", like_modcod)' }
[[section]]
sheet = "Carriers"
figures = { rows_from = "modcod-figures", with = { at = "return_", modcod = "return_modcod" } }
[[section]]
sheet = "Guards"
confirmed_keys = { label = "Confirmed", formula = '" "' }
each = { rows_from = "guard-modcod", with = { at = "", modcod = "modcod", over = "carrier" } }
one = { rows_from = "guard-modcod", with = { at = "return_", modcod = "return_modcod" } }
[section.loss]
rows_from = "guard-modem-loss"
with = { at = "", modcod = "modcod", over = "carrier", loss = "modem_loss_db" }
[section.conclusion]
rows_from = "conclusion"
[[section]]
use = "about"
"""


@cache
def modem_template():
    return parse_template(NAME, TEXT)


def ship(monkeypatch):
    """Let the commands find it, as they do a template of satxl's own."""
    from satxl.template import loading
    from satxl.workbook.review import template_workbook

    names, text = [*loading.template_names(), NAME], loading._text
    for module in (loading, template_workbook):
        monkeypatch.setattr(module, "template_names", lambda: names)
    monkeypatch.setattr(building, "add_live_report", lambda *_, **__: None)  # it has no report
    monkeypatch.setattr(loading, "_text", lambda name: TEXT if name == NAME else text(name))
