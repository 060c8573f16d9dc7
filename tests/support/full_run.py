"""The quick run makes every assertion; `--full` repeats the slow ones over every example."""

import pytest


def quick_for(quick, cases):
    """The cases as parameters. Those that `quick` does not name, as they are or by a stem, are `full`."""
    return [
        pytest.param(case, marks=[] if getattr(case, "stem", case) in quick else pytest.mark.full)
        for case in cases
    ]
