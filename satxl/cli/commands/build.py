from pathlib import Path
from typing import Any

import click

from satxl.catalogue.errors import InputError
from satxl.cli.table_options import table_options
from satxl.files.writing import same_file

_FILES = {"logo": "the logo", "sites": "the table of sites", "modems": "the modem's table"}


@click.command("build")
@click.argument("inputs", metavar="INPUTS.toml", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    type=click.Path(path_type=Path),
    help="The workbook to write: .xlsx, or .xlsm to carry the macros. Default: NAME.xlsx in this folder.",
)
@table_options
def command(inputs: Path, output: Path | None, **table_settings: Any) -> None:
    """Make a calculated workbook from an input file.

    A link that does not close still builds, and says so. `satxl check` gives the exit code for that.
    The options for a table apply to the file that `sites` names.
    """
    from satxl.cli.workbook_output import write_workbook
    from satxl.template.input_file import FileRead, read_inputs

    files: list[FileRead] = []
    checked = read_inputs(inputs, files.append, **table_settings)
    tables = [file for file in files if file.path != inputs]
    if not any(file.key == "sites" for file in files) and (
        unused := [name for name, value in table_settings.items() if value]
    ):
        raise InputError(f"--{unused[0].replace('_', '-')} is for a table of sites, and {inputs} names none.")
    if output is None:
        output = Path(inputs.with_suffix(".xlsx").name)
        if output.exists():  # it may have been edited by hand since
            raise InputError(f"{output} exists. To replace it, name it: -o {output}")
    if same_file(inputs, output):
        raise InputError(f"{output} is the input file. Give another name.")
    for table in tables:
        if same_file(table.path, output):
            raise InputError(f"{output} is {_FILES.get(table.key, 'a footprint')}. Give another name.")
        if table.unread:
            click.echo(f"{table.path}: not read as inputs: {', '.join(table.unread)}.", err=True)
    for note in (note for file in files for note in file.notes):
        click.echo(note, err=True)
    write_workbook(checked, output)
