"""Build a template's example, and try changes to it."""

from contextlib import contextmanager

from satxl.template import load_template
from satxl.template.inputs import check_inputs, example_values
from satxl.workbook.building import build


def built_example(name, **changes):
    template = load_template(name)
    return build(check_inputs(template, {**example_values(template), **changes}))


@contextmanager
def changed(workbook, **cells):
    """Type values into named cells, and put the old ones back afterwards."""
    before = {name: workbook.value(name) for name in cells}
    for name, value in cells.items():
        workbook.set(name, value)
    try:
        yield workbook
    finally:
        for name, value in before.items():
            workbook.set(name, value)


def error_cells(workbook):
    report = workbook.report()
    return [(str(cause.cell), cause.reason) for cause in (*report.errors, *report.unevaluated)]
