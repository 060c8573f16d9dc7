"""Turns a model into Excel formulas, by running its Python source on symbols in place of numbers.

Start at `library`. The `interpreter` walks the source. `arrays`, `built_ins`, `recipes`, `climate` and
`schedules` stand in for the functions that it cannot walk. What comes out is a `graph`, which `printing`
writes as LET and LAMBDA.
"""
