"""The problems of a class, indexed so that a workbook's numbers quickly tell whose they may be."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import combinations_with_replacement, pairwise
from typing import TYPE_CHECKING

from sheetlp.problem import Problem

if TYPE_CHECKING:
    from sheetlp.grading.workbook.book import Book

_Clue = tuple[bool, float, float]
"""Two sizes of number that stand in one row, or if it starts with True, in one column."""

_LONGEST_LINE = 60


class Classmates:
    """Each student's problem by student id. Make it once for a batch; it can be pickled."""

    def __init__(self, problems: Mapping[str, Problem]) -> None:
        self.problems = problems

    @cached_property
    def _index(self) -> tuple[dict[_Clue, list[str]], Counter[str]]:
        """Who has each clue, and how many each has. It is made only when a file first needs it."""
        owners, counts = defaultdict(list), Counter[str]()
        for student, problem in self.problems.items():
            clues = set(_clues_of(problem))
            counts[student] = len(clues)
            for clue in clues:
                owners[clue].append(student)
        return dict(owners), counts

    def likeliest(self, book: "Book", count: int) -> list[str]:
        """The students most of whose neighbouring numbers are in the workbook, those side by side first."""
        owners, counts = self._index
        anywhere, adjacent = set[_Clue](), set[_Clue]()
        for is_column, line in _lines_of(book):
            sizes = _sizes(line)[:_LONGEST_LINE]
            adjacent.update((is_column, min(pair), max(pair)) for pair in pairwise(sizes))
            anywhere.update(
                (is_column, a, b) for a, b in combinations_with_replacement(sorted(set(sizes)), 2)
            )
        found, close = Counter[str](), Counter[str]()
        for clue in anywhere & owners.keys():
            found.update(owners[clue])
            if clue in adjacent:
                close.update(owners[clue])
        shares = {
            student: hits / counts[student] for student, hits in found.items() if 2 * hits > counts[student]
        }
        return sorted(shares, key=lambda student: -shares[student] - 0.3 * close[student] / counts[student])[
            :count
        ]


def _sizes(numbers: Iterable[float]) -> list[float]:
    return [round(abs(number), 6) for number in numbers if abs(number) > 0]


def _clues_of(problem: Problem) -> Iterator[_Clue]:
    rows = [[*map(float, row.coefficients), float(row.rhs)] for row in problem.constraints]
    rows.append([*map(float, problem.objective), 0])
    for is_column, lines in ((False, rows), (True, zip(*rows, strict=True))):
        for line in lines:
            yield from ((is_column, min(pair), max(pair)) for pair in pairwise(_sizes(line)))


def _lines_of(book: "Book") -> Iterator[tuple[bool, Iterable[float]]]:
    for sheet in book.sheets:
        columns = defaultdict(list)
        for line in sheet.numbers.values():
            yield False, line.values()
            for column, number in line.items():
                columns[column].append(number)
        yield from ((True, numbers) for numbers in columns.values())
