"""The numbers of a tableau: the two formulas of a pivot, or references for any other step."""

from collections.abc import Callable, Sequence
from math import gcd

from sheetlp.sheets.kit.formula import Term, total
from sheetlp.sheets.kit.numbers import DECIMALS, FRACTIONS, LARGEST_DENOMINATOR, Numbers
from sheetlp.sheets.tableaux.block import Block
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Pivot
from sheetlp.xlsx.model import Fill, Look

Source = Callable[[int, int], Sequence[Term]]
"""The cells that make up an entry of a tableau, by row and column."""
RowWriter = Callable[[int, tuple[Look, ...], Numbers], None]
"""Writes the numbers of one row of a tableau."""


def suitable_numbers(tableau: Tableau) -> Numbers:
    """Fractions if every denominator fits, and else decimals throughout."""
    for row in tableau.rows:
        denominator = row.denominator
        if denominator > LARGEST_DENOMINATOR and any(
            denominator > LARGEST_DENOMINATOR * gcd(n, denominator) for n in row.numerators.values()
        ):
            return DECIMALS
    return FRACTIONS


def pivot_formula(old: Block, step: Pivot, row: int) -> str:
    """What is filled along a row of the next tableau, as it reads in the first column."""
    first = old.shape.columns[0]
    if row == step.row:
        return f"{old.address(row, first)}/{old.address(row, step.column, 'column')}"
    return (
        f"{old.address(row, first)}-{old.address(step.row, first, 'row')}"
        f"*{old.address(row, step.column, 'column')}/{old.address(step.row, step.column, 'row column')}"
    )


def pivot_rows(old: Block, step: Pivot, block: Block, tableau: Tableau) -> RowWriter:
    shape, columns, left = block.shape, block.columns, block.left
    flipped = shape.b_columns if shape.b_sign < 0 else ()

    def write(row: int, looks: tuple[Look, ...], numbers: Numbers) -> None:
        entries, is_negated, show = tableau.rows[row], shape.row_sign(row) < 0, numbers.show
        others: dict[int, tuple[float | str, str]] = {}
        widest = 0
        for j, n in entries.numerators.items():
            value, number_format, width = show(-n if (j in flipped) != is_negated else n, entries.denominator)
            others[columns[j] - left] = value, number_format
            if width > widest:
                widest = width
        block.page.fill(block.rows[row], Fill(left, pivot_formula(old, step, row), looks, 0, others), widest)

    return write


def reshaped(reshape: Reshape, source: Source) -> Source:
    def entry(row: int, column: int) -> list[Term]:
        terms: list[Term] = []
        for at, weight in reshape.entry(row, column).items():
            terms += [(weight * factor, cell) for factor, cell in source(*at)] if at else [(weight, None)]
        return terms

    return entry


def referring_rows(block: Block, source: Source) -> RowWriter:
    def write(row: int, looks: tuple[Look, ...], numbers: Numbers) -> None:
        for j, look in zip(block.shape.columns, looks, strict=True):
            sign = block.shape.sign(row, j)
            content = total((sign * factor, cell) for factor, cell in source(row, j))
            block.page.write(block.rows[row], block.columns[j], content, look, numbers)

    return write
