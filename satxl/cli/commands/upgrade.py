from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.files.writing import same_file, write_output


@click.command("upgrade")
@click.argument("workbook", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    type=click.Path(path_type=Path),
    help="Write the result to this .xlsm file.",
)
def command(workbook: Path, output: Path | None) -> None:
    """Put this release's VBA into an .xlsm WORKBOOK. Its sheets and your own macros stay as they are.

    Without -o the workbook is replaced, and the earlier file is kept beside it as NAME.before-upgrade.xlsm.
    """
    from satxl.files.package import read_workbook
    from satxl.hosts.excel.macro_workbook import upgraded

    if output and output.suffix.lower() != ".xlsm":
        raise InputError(f"Cannot write {output}: Excel opens a workbook with VBA only as .xlsm.")
    try:
        before = read_workbook(workbook)
        after = upgraded(before)
    except InputError as error:
        raise InputError(f"Cannot upgrade {workbook}. {error}") from error
    if output and not same_file(workbook, output):
        write_output(output, after)
        click.echo(f"Wrote {output}")
    elif after == before:
        click.echo(f"{workbook} is up to date.")
    else:
        backup = _unused_name(workbook)
        write_output(backup, before)
        write_output(workbook, after)
        click.echo(f"Upgraded {workbook}. The earlier file is {backup}")


def _unused_name(workbook: Path) -> Path:
    backup, number = workbook.with_suffix(".before-upgrade.xlsm"), 1
    while backup.exists():
        number += 1
        backup = workbook.with_suffix(f".before-upgrade-{number}.xlsm")
    return backup
