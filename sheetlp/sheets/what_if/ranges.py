"""The ratio test on θ, under a tableau of a sweep: over what range does it show what is claimed of it?"""

from typing import NamedTuple

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, literal, total
from sheetlp.sheets.kit.functions import ABS, AND, COUNT, COUNTIF, IF, ISNUMBER, MAX, MIN, OR
from sheetlp.sheets.tableaux.block import Block
from sheetlp.simplex.linear import Linear
from sheetlp.simplex.parametric import Claim, Condition
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Tableau
from sheetlp.xlsx.model import Area

NEVER = "never"
ENDLESS = {-1: "-∞", 1: "∞"}
_LIMIT = (looks.QUIET_NUMBER._replace(top=looks.HAIRLINE), looks.QUIET_NUMBER)
_LABELS = {
    "optimal": ("optimal if θ ≥", "and θ ≤"),
    "feasible": ("feasible if θ ≥", "and θ ≤"),
    "ray": ("a ray if θ >", "and θ <"),
    "infeasible": ("infeasible if θ >", "and θ <"),
}


class Range(NamedTuple):
    """Two cells. Each holds a number or is `ENDLESS`, unless `low` says `NEVER`."""

    low: Formula
    high: Formula

    def end(self, way: int) -> Formula:
        return self.high if way > 0 else self.low

    def covers(self, start: Formula, way: int, tolerance: Formula) -> Formula:
        """Whether it holds `start`, and goes on from there to an end of the kind that it was built with."""
        near, far, slack = self.end(-way), self.end(way), tolerance * (ABS(start) + 1)

        def is_outside(end: Formula, side: int) -> Formula:
            return end >= start - slack if side > 0 else end <= start + slack

        begins = OR(near.eq(ENDLESS[-way]), AND(ISNUMBER(near), is_outside(near, -way)))
        if isinstance(far.exact, str):
            return AND(begins, far.eq(ENDLESS[way]))
        return AND(begins, ISNUMBER(far), is_outside(far, way))


def write_range(block: Block, tableau: Tableau, claim: Claim, tolerance: Formula) -> Range:
    """Two rows at the page's next free row: each column's limit on θ, and under b the tightest."""
    page, top = block.page, block.page.row
    columns = [block.columns[j] for j in block.shape.variable_columns]
    for at in range(block.left, block.right + 1):
        page.put(top, at, None, _LIMIT[0])
    for j, condition in claim.conditions.items():
        for down, limit in enumerate(_limits(block, tableau, condition, tolerance)):
            page.put(top + down, block.columns[j], limit, _LIMIT[down])
    for down, label in enumerate(_LABELS[claim.kind]):
        page.put(top + down, 1, label, looks.LABEL._replace(top=_LIMIT[down].top))
    lows, highs = (page.span(Area(at, columns[0], at, columns[-1])) for at in (top, top + 1))
    low = IF(COUNTIF(lows, NEVER) > 0, NEVER, IF(COUNT(lows).eq(0), ENDLESS[-1], MAX(lows)))
    high = IF(COUNT(highs).eq(0), ENDLESS[1], MIN(highs))
    page.adapt(Area(top, block.left, top + 1, block.right))
    page.row = top + 2
    return Range(
        *(page.put(at, block.columns[B], end, looks.RESULT) for at, end in enumerate((low, high), top))
    )


def figure(block: Block, tableau: Tableau, linear: Linear, factor: int = 1) -> Formula | int:
    terms = ((weight, block.term(tableau, *at) if at else (1, None)) for at, weight in linear.items())
    return total((factor * weight * sign, cell) for weight, (sign, cell) in terms)


def _limits(block: Block, tableau: Tableau, condition: Condition, tolerance: Formula) -> list[Formula]:
    """The least θ that a condition allows, and if it moves with θ the greatest."""
    lack, rate = (
        literal(figure(block, tableau, condition.now, -1)),
        literal(figure(block, tableau, condition.rate)),
    )
    fixed = IF((ABS(lack) if condition.is_equality else lack) > tolerance, NEVER, "")
    if not condition.rate:
        return [fixed]
    if condition.is_equality:
        return [IF(ABS(rate) > tolerance, lack / rate, otherwise) for otherwise in (fixed, "")]
    return [
        IF(rate > tolerance, lack / rate, IF(rate < -tolerance, "", fixed)),
        IF(rate < -tolerance, lack / rate, ""),
    ]
