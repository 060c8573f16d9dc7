import importlib
from collections.abc import Callable, Iterator
from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import CHECKS_FAILED
from satxl.files.writing import write_output
from satxl.hosts import health
from satxl.hosts.finding import Finding, Status, fault

_COLOURS = {Status.FINE: "green", Status.FAULT: "red"}


@click.command("doctor")
@click.option(
    "--self-test",
    "workbook",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Also write a workbook that tests the functions where you open it: "
    "an .xlsx for the add-in, or an .xlsm that has its own VBA.",
)
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def command(workbook: Path | None, force: bool) -> None:
    """Check the installation, and give the fix for each fault.

    It looks at Python, Excel, LibreOffice and the maps. The exit code is 1 if there is a fault.
    """
    if workbook:
        _write_self_test(workbook, force)
    faults = 0
    for finding in _findings():
        faults += finding.status is Status.FAULT
        status = click.style(f"{finding.status.value:5}", fg=_COLOURS.get(finding.status))
        click.echo(f"{status}  {finding.subject:22} {finding.detail}")
        if finding.fix:
            click.echo(f"{'':30}{'Fix: ' if finding.status is Status.FAULT else ''}{finding.fix}")
    click.echo(f"\n{faults or 'No'} fault{'' if faults == 1 else 's'} found.")
    if workbook:
        click.echo(f"Wrote {workbook}. Open it in Excel or LibreOffice, and read the verdict at the top.")
    if faults:
        raise SystemExit(CHECKS_FAILED)


def _findings() -> Iterator[Finding]:
    """Each check is imported in its turn, so that a broken package spoils only those that need it."""
    checks: dict[str, Callable[[], list[Finding]]] = {
        "Python": health.python,
        "Excel": lambda: importlib.import_module("satxl.hosts.excel.health").findings(),
        "LibreOffice": lambda: importlib.import_module("satxl.hosts.libreoffice.health").findings(),
        "Maps": health.maps,
    }
    for subject, check in checks.items():
        try:
            yield from check()
        except ImportError as error:
            yield fault(subject, f"It cannot be checked: {error}.", "Reinstall satxl with pip.")
        except OSError as error:
            yield fault(subject, f"It cannot be checked: {error}.", "Check that you may read that file.")


def _write_self_test(path: Path, force: bool) -> None:
    from satxl.hosts import self_test
    from satxl.hosts.excel.macro_workbook import with_vba

    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(f"--self-test is {path}, but its name must end in .xlsx or .xlsm.")
    if path.exists() and not force:
        raise InputError(f"{path} exists. Give another name, or add --force to replace it.")
    content = self_test.build()
    write_output(path, with_vba(content) if path.suffix.lower() == ".xlsm" else content)
