"""How much satxl takes on. Each limit is well above real use; past it comes a quick refusal."""

from satxl.catalogue.errors import InputError

UNZIPPED_BYTES = 1_000_000_000
PARTS = 20_000
CELLS = 10_000_000
FORMULAS = 1_000_000
TABLE_ROWS = 1_000_000  # of sites, or of a batch
FOOTPRINT_BYTES = 50_000_000  # of its file, and of a KMZ once unzipped
FOOTPRINT_POINTS = 200_000  # of one beam
LOGO_BYTES = 5_000_000
PORTABLE_SITES = 250  # whose climate a portable copy holds
FIXED_CALLS = 500  # in a portable copy, of the functions that are not portable
LAMBDA_CALLS = 1_000_000  # by one formula
RESULT_CELLS = 5_000_000  # in one array, at any step of a formula

# Excel's own.
LONGEST_CELL_TEXT = 32_767
LONGEST_FORMULA = 8192


def require_within(amount: int, limit: int, what: str, advice: str = "Split it up.") -> None:
    """`what` reads on from a number: "cells", "bytes once unzipped"."""
    if amount > limit:
        raise InputError(f"It has {amount:,} {what}, and satxl takes at most {limit:,}. {advice}")
