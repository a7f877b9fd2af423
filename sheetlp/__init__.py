"""Teach the simplex method in a spreadsheet."""

__version__ = "0.1.0"
