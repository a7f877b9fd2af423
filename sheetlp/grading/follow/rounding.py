"""How far a right entry may be from the exact one, because the student rounded it or what it came from."""

from collections.abc import Iterable
from functools import lru_cache

from sheetlp.grading.tableau import Row, Tableau
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.numerals import close, decimals
from sheetlp.grading.workbook.references import Cell

ROUNDING_FUNCTIONS = {"ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC", "MROUND"}


def is_rounding_of(found: float, wanted: float, tolerance: float) -> bool:
    if close(found, wanted):
        return True
    places = decimals(found) if abs(found - wanted) <= tolerance + 1e-9 else None
    return places is not None and abs(found - wanted) < 10.0**-places


@lru_cache(maxsize=2048)
def may_be_rounded(number: float) -> bool:
    """Whether it is other than a round number of eighths or tenths, which is taken to be exact."""
    return number == number and not (close(8 * number, round(8 * number)) or decimals(number) == 1)


def grain(rows: Iterable[Iterable[float]], tolerance: float) -> float:
    """The most that rounding has moved any of these numbers, to judge by the digits that they show."""
    places = [decimals(number) for row in rows for number in row if number % 1 > 0]
    if tolerance >= 0.05 and places and set(places) == {1}:
        return tolerance
    numbers = [n for row in rows for n in row if n % 1 > 0 and may_be_rounded(n)]
    short = [found for found in map(decimals, numbers) if found is not None]
    return min(tolerance, 10.0 ** -max(short)) if short else 0.0


def can_round(book: Book, cell: Cell) -> bool:
    """Whether a cell's number can be rounded at all: it is typed, or its formula rounds or has decimals."""
    if cell not in book.formulas:
        return True
    anatomy = book.anatomy(cell)
    return bool(ROUNDING_FUNCTIONS.intersection(anatomy.functions) or any(n % 1 for n in anatomy.numbers))


def spread(before: Tableau, old: Row, column: int, pivot: tuple[int, int]) -> float:
    """By how many grains an entry of a pivot's result can be off, if each number behind it is off by one."""
    pivot_row = before.rows[pivot[0]]
    element, above, beside = pivot_row[pivot[1]], pivot_row[column], old[pivot[1]]
    multiplier, divided = beside / element, above / element
    if old is pivot_row:
        given = [(above, 1 / element), (element, divided / element)]
        worked_out = [(1 / element, above)]
    else:
        given = [(old[column], 1), (above, multiplier), (beside, divided), (element, multiplier * divided)]
        worked_out = [(divided, beside), (multiplier, above), (1 / element, above * beside)]
    effects = [effect for number, effect in given if may_be_rounded(number)]
    effects += [effect for number, effect in worked_out if decimals(number) not in (0, 1)]
    return sum(map(abs, effects))
