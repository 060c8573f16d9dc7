"""A copy of a workbook that needs no add-in."""
