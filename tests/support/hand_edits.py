"""Edit a built workbook as a user would, and run commands on it."""

import io

from click.testing import CliRunner
from openpyxl.workbook.defined_name import DefinedName

from satxl.cli.main import cli
from satxl.engine import recalculate
from satxl.template import load_template
from satxl.template.input_file import inputs_as_toml
from satxl.template.inputs import check_inputs, example_values

from support.small_workbooks import reread
from support.templates import example


def input_file(path, name="geo-link", count=None, **changes):
    template = load_template(name)
    inputs = check_inputs(template, {**example_values(template, count), **changes})
    path.write_text(inputs_as_toml(inputs), encoding="utf-8")
    return path


def cell(book, name, place=0):
    """The openpyxl cell of a name, or one further down its column."""
    sheet, address = next(iter(book.defined_names[name].destinations))
    return book[sheet.replace("''", "'")][address.split(":")[0]].offset(place)


def point(book, name, target):
    book.defined_names[name] = DefinedName(name, attr_text=target)


def address(target):
    return f"'{target.parent.title}'!${target.column_letter}${target.row}"


def edited(change=None, content=None, calculate=True, **cells):
    """The example after `change(book)`, with values typed into named cells, as openpyxl saves it."""
    book = reread(content or example(), values=False)
    for name, value in cells.items():
        cell(book, name).value = value
    if change:
        change(book)
    book.save(buffer := io.BytesIO())
    return recalculate(buffer.getvalue()).content if calculate else buffer.getvalue()


def saved(path, content):
    path.write_bytes(content)
    return path


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
