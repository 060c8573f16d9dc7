"""Numerical methods that the models share: roots, interpolation, normal tails."""
