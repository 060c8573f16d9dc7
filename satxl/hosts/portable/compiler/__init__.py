"""Turns a model into Excel formulas, by running its Python source on symbols in place of numbers.

`interpreter` walks the source, and `stand_ins` says what numpy and the built-in functions mean in a sheet.
What comes out is a `graph`, which `printing` writes as LET and LAMBDA. Start at `library`.
"""
