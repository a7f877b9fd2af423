from typing import Unpack

from sheetlp.analysis.solution import Solution, read_solution
from sheetlp.options import Overrides
from sheetlp.problem import Problem
from sheetlp.simplex.solver import run_simplex


def solve(problem: Problem, **options: Unpack[Overrides]) -> Solution:
    return read_solution(run_simplex(problem._replace(options=problem.options.overridden(options))))
