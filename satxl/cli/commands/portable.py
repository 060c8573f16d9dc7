from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import CHECKS_FAILED
from satxl.cli.positions import read_at
from satxl.cli.workbook_files import (
    EXISTING_FILE,
    counted,
    echo_problems,
    opened,
    output_option,
    require_trusted,
)
from satxl.files.writing import same_file, write_output
from satxl.hosts.portable.function_library import function_library
from satxl.hosts.portable.portable_copy import portable_copy
from satxl.workbook.portable_marks import needing_the_add_in


@click.command("portable")
@click.argument("source", metavar="[IN]", type=EXISTING_FILE, required=False)
@output_option("The .xlsx to write.")
@click.option("--functions", "is_library", is_flag=True, help="Write the functions alone, with an index.")
@click.option(
    "--at", "places", metavar="LAT,LON", multiple=True, help="A further site whose climate it is to have."
)
@click.option("--no-check", is_flag=True, help="Copy it whatever `satxl check` finds.")
def command(
    source: Path | None, output: Path, is_library: bool, places: tuple[str, ...], no_check: bool
) -> None:
    """Write a copy that stays live without the add-in.

    It needs Excel 365 or 2024, on any computer. satxl's functions become named LAMBDAs, and the climate of
    the workbook's own sites goes on a sheet. To move a site, change it in the copy and give that copy to
    this command.

    The workbook is checked first. If its verdict cannot be trusted, nothing is written.
    """
    if is_library == bool(source):
        raise InputError("Name a workbook to copy, or give --functions for the functions alone.")
    if output.suffix.lower() != ".xlsx":
        raise InputError(f"{output} must end in .xlsx: a portable copy has no macros.")
    sites = [*map(read_at, places)]
    if source is None:
        copy = function_library(sites)
    elif same_file(source, output):
        raise InputError(f"The copy would replace {source}. Give another name after -o.")
    else:
        with opened(source) as content:
            if not no_check:
                require_trusted(needing_the_add_in(content), source, "copy")
            copy = portable_copy(content, more_sites=sites)
    write_output(output, copy.content)
    echo_problems(copy.report, copy.cautions)
    for leftover in copy.leftovers:
        click.echo(leftover, err=True)
    click.echo(f"Wrote {output}, with {counted(len(copy.live), 'live function')}.")
    if copy.sites:
        click.echo(f"It has the climate of {counted(copy.sites, 'site')}. To move one, make the copy again.")
    if fixed := [name for name in copy.fixed if not name.startswith("SATXL_CAUTION")]:
        click.echo(f"These are fixed values, which say so when their inputs change: {', '.join(fixed)}.")
    if copy.leftovers or not copy.report.ok:
        raise SystemExit(CHECKS_FAILED)
