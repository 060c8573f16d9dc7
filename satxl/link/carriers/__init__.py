"""Carriers: rates, bandwidths, MODCODs and error ratios."""
