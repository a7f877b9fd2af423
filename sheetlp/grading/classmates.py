"""The problems of a class, indexed so that a workbook's numbers quickly tell whose they may be."""

from collections.abc import Mapping

from sheetlp.problem import Problem


class Classmates:
    """Each student's problem by student id. Make it once for a batch; it can be pickled."""

    def __init__(self, problems: Mapping[str, Problem]) -> None:
        self.problems = problems
