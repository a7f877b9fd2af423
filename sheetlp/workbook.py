"""From a problem to a workbook on disk, within what a spreadsheet can hold."""

from functools import partial
from pathlib import Path

from sheetlp.errors import InputError, Place
from sheetlp.files import check_output, replacing
from sheetlp.notation.style import Style, load_style
from sheetlp.problem import Problem
from sheetlp.sheets.book import Book, make_book
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Trace
from sheetlp.xlsx.package import write_workbook

MAX_CELLS = 5_000_000
MAX_TABLEAUX = 2_000


def check_target(out: Path, *inputs: Path) -> None:
    check_output(out, *inputs)
    if out.suffix.lower() != ".xlsx":
        fix = "end its name in .xlsx. The problem comes first, and the workbook second."
        raise InputError("a spreadsheet program would not open a workbook of this name", fix, Place(str(out)))


def write_problem(problem: Problem, out: Path) -> tuple[Trace, list[str]]:
    """The trace that was written, and the warnings that go with it."""
    style = load_style(problem.options)
    try:
        trace, book = _make(problem, style)
        with replacing(out) as file:
            write_workbook(book.sheets, file)
    except OverflowError:
        raise InputError(
            "this problem leads to numbers beyond 1e308, which a spreadsheet cannot hold",
            "use units that make the numbers smaller, or use `sheetlp solve`, which needs no workbook.",
        ) from None
    return trace, book.warnings


def _make(problem: Problem, style: Style) -> tuple[Trace, Book]:
    if problem.options.live:
        from sheetlp.sheets.live.book import make_live_book

        return make_live_book(problem, style)
    if problem.options.blocks is not None:
        raise problem.options.error(
            "blocks", "only a live workbook has blocks", "add `--live`, or leave this out."
        )
    has_what_ifs = _has_what_ifs(problem)
    rows, columns = len(problem.constraints) + 1, len(problem.constraints) + len(problem.variables) + 1
    _check_size(problem, style, 1, rows * columns)
    trace = run_simplex(problem, style.naming, partial(_watch, problem, style))
    book = make_book(trace, style)
    if has_what_ifs and trace.outcome.status != "optimal":
        from sheetlp.notation.what_if_words import no_optimum

        book.warnings.append(no_optimum(trace.outcome.status))
    return trace, book


def _has_what_ifs(problem: Problem) -> bool:
    """Reads the section, so that a bad one is refused even if `--sheets` leaves its sheet out."""
    if problem.what_if is None:
        return False
    from sheetlp.read.what_if import read_what_ifs

    return bool(read_what_ifs(problem))


def _watch(problem: Problem, style: Style, number: int, tableau: Tableau) -> None:
    _check_size(problem, style, number + 1, len(tableau.rows) * (len(tableau.columns) + 1))


def _check_size(problem: Problem, style: Style, tableaux: int, entries: int) -> None:
    """Checked as the solver goes, so that a refusal does not wait for the end of a long solve."""
    has_grid = problem.options.ratios == "all"
    solve = "use `sheetlp solve`, which needs no workbook."
    if tableaux > MAX_TABLEAUX:
        message = f"this workbook would hold more than {MAX_TABLEAUX:,} tableaux"
        raise InputError(message, f"try another `--rule`, or {solve}")
    if tableaux * entries * (1 + has_grid + style.dictionary) > MAX_CELLS:
        message = f"this workbook would hold more than {MAX_CELLS:,} cells"
        raise InputError(
            message, f"add `--ratios entering`, which halves it, or {solve}" if has_grid else solve
        )
