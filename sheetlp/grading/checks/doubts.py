"""What a person has to look at: formulas that could not be computed, and workbooks without the problem."""

from collections.abc import Iterator
from itertools import pairwise

from sheetlp.analysis.solution import read_solution
from sheetlp.grading.checks.case import finding_at
from sheetlp.grading.checks.statements import form_title
from sheetlp.grading.follow.block import Grid
from sheetlp.grading.follow.opening import RELATIONS
from sheetlp.grading.follow.revised import first_inverses
from sheetlp.grading.follow.work import Work
from sheetlp.grading.result import Finding
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.engine import CIRCULAR
from sheetlp.grading.workbook.numerals import close
from sheetlp.grading.workbook.references import Cell
from sheetlp.options import Options
from sheetlp.problem import Problem
from sheetlp.simplex.solver import run_simplex


def uncomputed(book: Book, cells: list[Cell]) -> Iterator[Finding]:
    """A finding for the doubtful cells that matter, and one for a circular reference wherever it is."""
    errors = {cell: book.values[cell] for cell in cells} | book.assumed
    circular = {cell for cell, value in (book.values | errors).items() if value == CIRCULAR}
    if circular:
        cell = next(
            (cell for cell in sorted(circular)[:50] if cell in book.trail([cell], ()).helpers), min(circular)
        )
        message = "This formula depends on itself (a circular reference), so it has no value to check."
        yield finding_at(book, cell, "needs-review", "circular-reference", message, circular)
    if others := errors.keys() - circular:
        origins = [cell for cell in sorted(others) if not book.precedents(cell) & others]
        message = "This formula could not be computed here. It may use a rare function, or another file."
        yield finding_at(
            book, (origins or sorted(others))[0], "needs-review", "uncomputable", message, others
        )


def without_work(book: Book, problem: Problem, data: Work | None) -> Finding:
    """Why no tableau of the problem was found. `data` is a mere table of its numbers, if there is one."""
    rest = _beside_the_data(data) if data else Grid(book, 0)
    corner = _other_tableau(book, rest)
    if corner and not _has_optimum(book, problem):
        message = "This looks like a tableau, but its numbers are not those of the problem."
        return finding_at(book, corner, "wrong-problem", "other-numbers", message)
    cells = list(rest.cells())
    numbers, formulas = len(cells), sum(cell in book.formulas for cell in cells)
    stated = (len(problem.constraints) + 6) * (len(problem.variables) + 2)
    if not corner and numbers <= stated and (form_title(book) or data) and formulas <= len(problem.variables):
        return Finding("unfinished", None, None, "The workbook has no tableau.", "not-started")
    message = "No first tableau of this problem was recognized, so the work was not checked."
    if corner:
        return finding_at(book, corner, "needs-review", "not-recognized", message)
    return Finding("needs-review", None, None, message, "not-recognized")


def _beside_the_data(data: Work) -> Grid:
    """What is left without the table of data, and without a first inverse, which a handout may give."""
    for inverse in list(first_inverses(data.grid, data.form.tableau)) if data.form.tableau.rows else ():
        data.grid.claim(inverse.frame)
    return data.grid


def _other_tableau(book: Book, grid: Grid) -> Cell | None:
    """Two rows of numbers, one under the other, that have two unit columns between them."""
    for index, sheet in enumerate(book.sheets):
        for (row, upper), (below, lower) in pairwise(grid.sheets[index].items()):
            is_stated = not RELATIONS.isdisjoint(sheet.texts.get(row, {}).values())
            if below == row + 1 and min(len(upper), len(lower)) >= 4 and not is_stated:
                pairs = {(abs(upper.get(c, 0)), abs(lower.get(c, 0))) for c in upper.keys() | lower.keys()}
                if {(1, 0), (0, 1)} <= pairs:
                    return index, row, min(upper)
    return None


def _has_optimum(book: Book, problem: Problem) -> bool:
    """Whether the optimum is among the numbers, as it is if the problem was only restated in a rare way."""
    solution = read_solution(run_simplex(problem._replace(options=Options())))
    if not solution.objective:
        return False
    sizes = {
        abs(number) for sheet in book.sheets for line in sheet.numbers.values() for number in line.values()
    }
    wanted = [solution.objective, *solution.variables.values()]
    found = [any(close(size, abs(float(number))) for size in sizes) for number in wanted if number]
    return found[0] and 2 * sum(found) > len(found)
