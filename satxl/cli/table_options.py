"""The options of every command that reads a user's table. `TableOptions.take` receives them."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])
_OPTIONS = (
    click.option("--height-unit", metavar="m|km|ft", help="The unit of a height column that states none."),
    click.option("--columns", metavar="A,B,...", help="The headings of a table that has none, in order."),
    click.option(
        "--rename",
        metavar="HEADING=INPUT",
        multiple=True,
        help="Read a column as that input; with nothing after =, not at all. May be repeated.",
    ),
    click.option("--decimal", metavar="point|comma", help="The decimal mark, where 1,234 could be either."),
    click.option("--encoding", metavar="NAME", help="The code page of a CSV file, such as cp1251."),
    click.option("--sheet", metavar="NAME", help="The sheet that holds the table."),
    click.option("--at-sea", is_flag=True, help="The sites are at sea: their coordinates are not swapped."),
)


def table_options(command: _Command) -> _Command:
    """Adds the options, which the command takes as `**table_settings`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
