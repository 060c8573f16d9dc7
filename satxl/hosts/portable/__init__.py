"""Workbooks that need no add-in: the functions are named LAMBDAs, compiled from the Python models."""
