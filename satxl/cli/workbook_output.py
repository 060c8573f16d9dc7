"""What `build` and `new` share: write a built workbook in the form that its name asks for, and report."""

from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.engine import Caution
from satxl.files.writing import write_output
from satxl.template.inputs import Inputs
from satxl.template.layout import MOST_GATHERED_ROWS
from satxl.workbook.building import build, draft

_MOST_CAUTIONS = 10
_LONG_TABLE = (
    "With so many sites, LibreOffice shows their results only with the satxl extension. "
    "For a reader without it, make a copy with `satxl freeze`."
)


def write_workbook(inputs: Inputs, output: Path, is_draft: bool = False) -> None:
    suffix = output.suffix.lower()
    if suffix not in (".xlsx", ".xlsm"):
        raise InputError(
            f"{output} must end in .xlsx, or in .xlsm for a workbook that carries its own macros."
        )
    built = draft(inputs) if is_draft else build(inputs)
    content = built.content
    if suffix == ".xlsm":
        from satxl.hosts.excel.macro_workbook import with_vba

        content = with_vba(content)
    write_output(output, content)

    firsts: dict[str, Caution] = {}
    cautions = [each for each in built.cautions() if firsts.setdefault(each.gist, each) is each]
    for caution in cautions[:_MOST_CAUTIONS]:
        click.echo(f"Caution, {caution.cell}: {caution.text}", err=True)
    if len(cautions) > _MOST_CAUTIONS:
        click.echo(f"There are {len(cautions) - _MOST_CAUTIONS} more: `satxl check` lists them.", err=True)
    if inputs.counts.get("site", 0) > MOST_GATHERED_ROWS:
        click.echo(_LONG_TABLE, err=True)
    click.echo(f"Wrote {output}")
    click.echo(built.workbook.value("verdict"))
