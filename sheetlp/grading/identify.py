"""Decide which problem a workbook solves, and get its work followed as far as the engine allows."""

from typing import NamedTuple

from sheetlp.grading.classmates import Classmates
from sheetlp.grading.follow.chain import doubtful_cells
from sheetlp.grading.follow.likeliest import find_work
from sheetlp.grading.follow.standard import dual_forms, standard_forms
from sheetlp.grading.follow.work import Work
from sheetlp.grading.method import outcome
from sheetlp.grading.workbook.book import Book
from sheetlp.problem import Problem

_CLASSMATES_TRIED = 5
_STAND_IN_ROUNDS = 20


class Attempt(NamedTuple):
    problem: Problem
    work: Work | None
    owner: str | None = None
    """The classmate whose problem it is, if it is not the one that was given."""

    @property
    def flaws(self) -> float:
        """How badly the workbook fits the problem. A table of its data alone says little."""
        if self.work is None:
            return 99
        return self.work.opening.flaws + (
            0 if self.work.steps else 9 if self.work.opening.is_statement else 0.5
        )


def identify(book: Book, problem: Problem, tolerance: float, classmates: Classmates | None) -> Attempt:
    best = Attempt(problem, _work(book, problem, tolerance))
    if not best.flaws or classmates is None:
        return best
    own_flaws = best.flaws
    for student in classmates.likeliest(book, _CLASSMATES_TRIED):
        theirs = classmates.problems[student]
        if _numbers(theirs) == _numbers(problem):
            continue
        attempt = Attempt(theirs, _work(book, theirs, tolerance), student)
        # One slip can make a tableau look a little more like somebody else's, so that is not enough.
        if attempt.flaws < best.flaws and (attempt.flaws < 1 or attempt.flaws + 2 <= own_flaws):
            best = attempt
            if not best.flaws:
                break
    return best


def _numbers(problem: Problem) -> object:
    return problem.objective, problem.constraints, problem.variables


def _work(book: Book, problem: Problem, tolerance: float) -> Work | None:
    forms = standard_forms(problem)
    work = find_work(book, forms, tolerance)
    if work is None or not (work.steps or _needs_no_pivot(work)) or work.opening.flaws > 2:
        dual = find_work(book, duals := dual_forms(problem), tolerance)
        if dual and dual.steps and dual.blocks[0].own.shown and dual.opening.flaws < 2:
            forms, work = duals, dual
    for _ in range(_STAND_IN_ROUNDS):
        if work is None or not _stand_in(book, work):
            break
        work = find_work(book, forms, tolerance)
    return work


def _needs_no_pivot(work: Work) -> bool:
    opening = work.opening
    return not (opening.flaws or opening.is_statement) and outcome(opening.block.own, 1e-7) is not None


def _stand_in(book: Book, work: Work) -> bool:
    """Take cells that the engine could not compute to be right, if enough others tell what right is."""
    block = work.blocks[-1]
    doubtful, positions = doubtful_cells(book, block), block.frame.cells()
    if not doubtful or 2 * len(doubtful) > len(positions):
        return False
    wanted = {cell: positions[cell] for cell in doubtful}
    book.assume({cell: block.frame.sign(j) * block.expected[i][j] for cell, (i, j) in wanted.items()})
    return True
