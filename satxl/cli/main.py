"""The entry point: it finds the commands, and turns errors into a message and an exit code."""

import errno
import gc
import importlib
import io
import pkgutil
import re
import sys
import tempfile
from typing import Any

import click

from satxl._version import VERSION
from satxl.catalogue.errors import DataError, InputError
from satxl.cli import commands

CHECKS_FAILED = 1
BAD_INPUT = 2
# As lxml, zlib, the loader and threads say it.
_NO_MEMORY = re.compile(
    r"allocat\w+ (memory|failed)|[Oo]ut of memory|failed to map segment|can't start new thread"
)
_FULL_DISK = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
_NO_ROOM = re.compile(r"IO_(ENOSPC|EFBIG|WRITE|UNKNOWN)")


class _BadInput(click.ClickException):
    exit_code = BAD_INPUT


class _Commands(click.Group):
    """Imports a command only when it is asked for, to keep start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        names = (module.name for module in pkgutil.iter_modules(commands.__path__))
        return sorted(name.replace("_", "-") for name in names if not name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = importlib.import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except Exception as error:
            reason = _shortage(error)
            if not reason:
                if isinstance(error, InputError | DataError):
                    raise _BadInput(str(error)) from error
                if isinstance(error, OSError) and error.filename:
                    raise _BadInput(f"{error.filename}: {error.strerror}.") from error
                raise
            sys.unraisablehook = lambda _: None  # half-written files fail once more as they are closed
        raise _BadInput(reason)  # out here, the memory that the error held is free again


def _shortage(error: BaseException | None) -> str:
    """What the machine lacks, in one line. Exit code 1 would tell CI that a budget has failed."""
    is_explained = isinstance(error, InputError | DataError | click.ClickException)
    while error:  # tidying up may have failed too
        code, words = getattr(error, "errno", None), "" if is_explained else str(error)
        if isinstance(error, MemoryError) or code == errno.ENOMEM or _NO_MEMORY.search(words):
            return "There is not enough memory. Split the work, or close other programs."
        if not is_explained and (code in _FULL_DISK or _NO_ROOM.search(words)):
            where = getattr(error, "filename", None) or f"a temporary file in {tempfile.gettempdir()}"
            return f"There is no room for {where}: the disk is full, or a limit on files is reached."
        error = error.__cause__ or error.__context__
    return ""


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(VERSION, prog_name="satxl")
def cli() -> None:
    """Satellite link budgets in Excel, and without it.

    Exit codes: 0 for success, 1 when a workbook fails its checks, 2 for bad input or usage.
    """


def main() -> None:
    gc.set_threshold(100_000)  # or a tenth of the time for a large workbook goes on looking for cycles
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot encode every symbol
            stream.reconfigure(errors="replace")
    cli(prog_name="satxl")
