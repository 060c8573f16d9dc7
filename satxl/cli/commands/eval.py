import sys
from typing import Any

import click

from satxl.catalogue.errors import CellError, InputError
from satxl.cli.main import BAD_INPUT
from satxl.engine.expression import evaluate, explanation
from satxl.engine.values import text


@click.command("eval", context_settings={"ignore_unknown_options": True, "allow_extra_args": True})
@click.argument("formula")
@click.option("--explain", is_flag=True, help="Print the working of the call, as SATXL_EXPLAIN does.")
def command(formula: str, explain: bool) -> None:
    """Work out one formula, such as '=FSPL(38000, 12)'.

    An array such as {10;20;30} gives one line for each row. Cautions and the reason for an error go
    to stderr; an error gives exit code 2.
    """
    if click.get_current_context().args or formula.startswith("'"):
        raise InputError(
            "Give the formula as one argument, in single quotes. In the Windows Command Prompt, "
            'put it in double quotes and double those inside it: "=XPD(3, 12, 30, 0.1, ""V"")".'
        )
    result = evaluate(formula)
    _echo_rows(explanation(formula) if explain else result.rows, aligned=explain or sys.stdout.isatty())
    if not explain:
        for line in (*result.reasons, *(f"Caution: {caution}" for caution in result.cautions)):
            click.echo(line, err=True)
    if any(reason.startswith("#NAME?") for reason in result.reasons):
        click.echo('Text goes in double quotes, as in "V", and arguments go by position.', err=True)
    if result.reasons:
        raise SystemExit(BAD_INPUT)


def _echo_rows(rows: list[list[Any]], aligned: bool) -> None:
    """In columns for a reader, or with tabs for a program."""
    lines = [[str(cell) if isinstance(cell, CellError) else text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        click.echo("  ".join(map(str.ljust, line, widths)).rstrip() if aligned else "\t".join(line))
