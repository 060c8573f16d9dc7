"""The quick run makes every assertion; `--full` repeats the slow ones over every example."""

import os

import pytest


def scaled(quick, full):
    """A number of examples, which is needed before any fixture is."""
    return full if os.environ.get("SATXL_FULL_TESTS") else quick


def quick_for(quick, cases):
    """The cases as parameters. Those that `quick` does not name, as they are or by a stem, are `full`."""
    return [
        pytest.param(case, marks=[] if getattr(case, "stem", case) in quick else pytest.mark.full)
        for case in cases
    ]
