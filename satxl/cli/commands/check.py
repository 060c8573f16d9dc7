import json
from collections import Counter
from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import BAD_INPUT, CHECKS_FAILED
from satxl.files.writing import same_file, write_output


@click.command("check")
@click.argument(
    "files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False)
)
@click.option("--strict", is_flag=True, help="Fail on warnings too, such as a model outside its range.")
@click.option("--json", "in_json", is_flag=True, help="Print JSON instead of text.")
@click.option("--junit", metavar="FILE.xml", type=click.Path(path_type=Path), help="Also write JUnit XML.")
def command(files: tuple[Path, ...], strict: bool, in_json: bool, junit: Path | None) -> None:
    """Recalculate workbooks or input files, and report what is wrong.

    It finds error cells, stale values, formulas and names that differ from the template, impossible
    inputs, and links that fail. No file is changed. The exit code is 1 if a file fails, and 2 if one
    cannot be read.
    """
    from satxl.cli.check_output import as_json, as_junit, as_text
    from satxl.workbook.review.checking import check_file

    # In `--junit *.xlsx`, the first workbook would be taken for the report.
    if junit and (
        junit.suffix.lower() in (".xlsx", ".xlsm", ".toml") or any(same_file(junit, f) for f in files)
    ):
        raise InputError(f"--junit would overwrite {junit}. Name the report, as in --junit report.xml.")
    # A pattern also matches the lock file that Excel keeps beside an open workbook.
    paths = [path for path in files if not path.name.startswith("~$")] or files
    results = []
    for path in dict.fromkeys(paths):
        results.append(check_file(path))
        if not in_json:
            click.echo(as_text(results[-1], strict))
    statuses = Counter(checked.status(strict) for checked in results)
    if in_json:
        click.echo(json.dumps(as_json(results, strict), indent=2))
    elif len(results) > 1:
        unread = f", {statuses['unreadable']} could not be read" if statuses["unreadable"] else ""
        click.echo(f"{len(results)} files: {statuses['pass']} passed, {statuses['fail']} failed{unread}.")
    if junit:
        write_output(junit, as_junit(results, strict))
    if statuses["pass"] < len(results):
        raise SystemExit(BAD_INPUT if statuses["unreadable"] else CHECKS_FAILED)
