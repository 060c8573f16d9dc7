from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.files.writing import write_output


@click.command("new")
@click.argument("template", required=False)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    type=click.Path(path_type=Path),
    help="A workbook (.xlsx, .xlsm) or an input file (.toml). Default: TEMPLATE.xlsx.",
)
@click.option(
    "--count",
    metavar="N",
    type=click.IntRange(1, 1_000_000),
    help="How many carriers or sites to make room for.",
)
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(template: str | None, output: Path | None, count: int | None, force: bool) -> None:
    """Start from a template, filled in with its example. With no TEMPLATE, list them."""
    from satxl.template import load_template, template_names
    from satxl.template.input_file import inputs_as_toml
    from satxl.template.inputs import check_inputs, example_values

    if template is None:
        for name in template_names():
            click.echo(f"{name:12}{load_template(name).summary}")
        return
    chosen = load_template(template.lower())
    if count is not None and all(axis.keys for axis in chosen.axes.values()):
        raise InputError(f"{chosen.name} has no carriers or sites to count. Leave out --count.")
    output = output or Path(f"{chosen.name}.xlsx")
    if output.suffix.lower() not in (".xlsx", ".xlsm", ".toml"):
        raise InputError(f"{output} must end in .xlsx or .xlsm for a workbook, or .toml for an input file.")
    if output.exists() and not force:
        raise InputError(f"{output} exists. Choose another name with -o, or replace it with --force.")
    inputs = check_inputs(chosen, example_values(chosen, count))
    if output.suffix.lower() == ".toml":
        write_output(output, inputs_as_toml(inputs).encode())
        click.echo(
            f"Wrote {output}. Edit it, then run: satxl build {output} -o {output.with_suffix('.xlsx')}"
        )
    else:
        from satxl.cli.workbook_output import write_workbook

        write_workbook(inputs, output)
