"""Teach the simplex method in a spreadsheet. What `__all__` lists is the whole public interface."""

from sheetlp.analysis.solution import Solution
from sheetlp.api import Built, build, solve
from sheetlp.errors import InputError
from sheetlp.problem import Problem
from sheetlp.read import load

__version__ = "0.1.0"
__all__ = ["Built", "InputError", "Problem", "Solution", "build", "load", "solve"]
