import textwrap
from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import CHECKS_FAILED
from satxl.cli.workbook_files import (
    EXISTING_FILE,
    counted,
    echo_problems,
    opened,
    output_option,
    require_trusted,
    some,
)
from satxl.files.writing import same_file, write_output
from satxl.hosts.libreoffice import office
from satxl.workbook.freeze.frozen_copy import freeze

_MOST_INPUTS = 200


@click.command("freeze")
@click.argument("source", metavar="IN", type=EXISTING_FILE)
@output_option("The .xlsx to write.")
@click.option(
    "--pdf/--no-pdf",
    default=None,
    help="Also write a PDF beside OUT. By default it is written when LibreOffice is installed, unless "
    "there is one of that name already.",
)
@click.option("--no-check", is_flag=True, help="Freeze it whatever `satxl check` finds.")
def command(source: Path, output: Path, pdf: bool | None, no_check: bool) -> None:
    """Write a copy that needs neither macros nor the add-in.

    The calls of satxl's functions become values, and all other formulas stay live. The inputs that
    therefore no longer flow through are listed. Error cells are listed too, and give exit code 1.

    The workbook is checked first. If its verdict cannot be trusted, nothing is written.
    """
    if same_file(source, output):
        raise InputError(f"Freezing {source} in place would lose its formulas. Give another name after -o.")
    if output.suffix.lower() != ".xlsx":
        raise InputError(f"{output} must end in .xlsx: a frozen copy has no macros.")
    if pdf:
        office.require_soffice()
    with opened(source) as content:
        if not no_check:
            require_trusted(content, source, "freeze")
        frozen = freeze(content)
    write_output(output, frozen.content)
    echo_problems(frozen.report, frozen.cautions)
    for leftover in frozen.leftovers:
        click.echo(leftover, err=True)
    click.echo(f"Wrote {output}, with values in place of the calls in {counted(frozen.formulas, 'formula')}.")
    if frozen.flattened:
        click.echo(
            f"These formulas could not stay partly live, and are now values: {some(frozen.flattened, 20)}."
        )
    if frozen.inputs:
        click.echo("These inputs no longer flow through:")
        click.echo(textwrap.indent(textwrap.fill(some(frozen.inputs, _MOST_INPUTS), 96), "  "))
    if pdf is None and output.with_suffix(".pdf").exists():
        click.echo(f"{output.with_suffix('.pdf')} was left as it is. To replace it, add --pdf.", err=True)
    elif pdf or (pdf is None and office.find_soffice()):
        _write_pdf(output, asked=bool(pdf))
    if frozen.leftovers or not frozen.report.ok:
        raise SystemExit(CHECKS_FAILED)


def _write_pdf(workbook: Path, asked: bool) -> None:
    try:
        write_output(workbook.with_suffix(".pdf"), office.to_pdf(workbook))
    except office.OfficeError as error:
        if asked:
            raise
        click.echo(f"No PDF was written. {error}", err=True)
    else:
        click.echo(f"Wrote {workbook.with_suffix('.pdf')}.")
