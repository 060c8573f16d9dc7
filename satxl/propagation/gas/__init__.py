"""Absorption by oxygen and water vapour."""
