"""The grid beside a live tableau, which shows what every possible pivot would bring."""

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import cases
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.functions import AND, COUNT, IF, ISNUMBER, MIN
from sheetlp.sheets.live.block import Block
from sheetlp.sheets.live.survey import Survey
from sheetlp.sheets.tableaux.ratios import UNBOUNDED
from sheetlp.simplex.row import B


def least_row(block: Block) -> int:
    """The sheet's row for the least ratios, with the gains under it: the first two that hold no equation."""
    taken = {block.rows[row] for row in block.plan.equations}
    return next(at for at in range(block.header + 1, block.bottom) if taken.isdisjoint((at, at + 1)))


def grid_columns(block: Block) -> dict[int, int]:
    variables = (j for j in block.columns if j != B)
    return {j: at for at, j in enumerate(variables, block.plan.grid + 1)}


def write_grid(survey: Survey) -> dict[int, Formula]:
    """Write the grid, and return the gain of each variable."""
    block, left = survey.block, survey.plan.grid
    page, least_at = block.page, least_row(block)
    for at, label, look in (
        (block.header, "ratios", looks.CORNER),
        (least_at, "least", looks.LABEL._replace(top=looks.RULE)),
        (least_at + 1, "gain", looks.LABEL),
    ):
        page.put(at, left, IF(survey.is_pivot, label, ""), look)
    for row in survey.plan.equations:
        page.put(
            block.rows[row], left, IF(survey.is_tested.cells[row], block.label(row), ""), looks.QUIET_LABEL
        )
    return {j: _write_column(survey, j, column, least_at) for j, column in grid_columns(block).items()}


def _write_column(survey: Survey, j: int, column: int, least_at: int) -> Formula:
    block, page = survey.block, survey.block.page
    page.put(block.header, column, IF(survey.is_pivot, block.heading(j), ""), looks.HEADER)
    for row in survey.plan.equations:
        page.put(block.rows[row], column, survey.ratio(row, block.entry(row, j)), looks.QUIET_NUMBER)
    ratios = block.equations_in(column)
    smallest = IF(
        AND(survey.is_pivot, survey.improves(j)), IF(COUNT(*ratios).eq(0), "none", MIN(*ratios)), ""
    )
    least = page.put(least_at, column, smallest, looks.NUMBER._replace(top=looks.RULE))
    gain = cases((ISNUMBER(least), survey.rates.cells[j] * least), (least.eq(""), ""), otherwise=UNBOUNDED)
    return page.put(least_at + 1, column, gain, looks.NUMBER)
