from itertools import groupby

import click

from satxl.catalogue.describe import help_text
from satxl.catalogue.library import find, functions


@click.command("functions")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the sheet functions, or describe the one called NAME.

    Any other word, such as rain, lists the functions that have it in their name or summary.
    """
    word = (name or "").strip().upper()
    found = [each for each in functions().values() if word in f"{each.name} {each.summary}".upper()]
    if word in functions() or not found:
        click.echo(help_text(find(name or "")))
        return
    width = max(len(function.name) for function in found)
    for topic, members in groupby(found, lambda function: function.topic):
        click.secho(topic.value, bold=True)
        for function in members:
            click.echo(f"  {function.name:{width}}  {function.summary}")
        click.echo()
    click.echo("For the arguments of one: satxl functions NAME")
