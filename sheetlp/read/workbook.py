"""Which problem a workbook holds: one that sheetlp built, an Excel Solver model, or a table."""

from sheetlp.errors import InputError, Place
from sheetlp.problem import Problem
from sheetlp.read.book import Book
from sheetlp.read.built import problem_sheet, read_built
from sheetlp.read.draft import listed
from sheetlp.read.grid import sheet_grid
from sheetlp.read.table import read_table
from sheetlp.read.table_layout import relation_in


def read_workbook(data: bytes, name: str, relax: bool, sheet: str | None) -> Problem:
    book = Book(data, name)
    titles = book.titles if sheet is None else [book.title(sheet)]
    if problem_sheet(book) in titles:
        return read_built(book, relax)
    if models := [title for title in titles if book.defined("solver_adj", title)]:
        from sheetlp.read.solver_model import read_solver_model

        return read_solver_model(book, _only(models, "Solver models", name), relax)
    grids = {title: sheet_grid(book, title) for title in (titles if sheet else book.visible)}
    tables = [title for title, grid in grids.items() if any(relation_in(c) for row in grid.rows for c in row)]
    filled = [title for title, grid in grids.items() if grid.rows]
    if not filled:
        raise InputError("there is nothing in this workbook", "save the problem in it.", Place(name))
    return read_table(grids[_only(tables or filled[:1], "problems", name)], relax)


def _only(titles: list[str], what: str, file: str) -> str:
    if len(titles) > 1:
        fix = f'pick one with `--sheet "{titles[0]}"`.'
        raise InputError(f"there are {what} on several sheets: {listed(titles)}", fix, Place(file))
    return titles[0]
