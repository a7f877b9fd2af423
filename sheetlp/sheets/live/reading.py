"""Reads a point, duals, a ray and multipliers from whichever tableau is the last one in use."""

from collections.abc import Sequence
from typing import NamedTuple

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import INDEX, PLACE, N, times
from sheetlp.sheets.kit.formula import Formula, Operand, signed
from sheetlp.sheets.kit.functions import IF, IFERROR
from sheetlp.sheets.kit.tables import Down, line
from sheetlp.sheets.live.form import Form
from sheetlp.sheets.live.page import Reference
from sheetlp.sheets.live.state import State
from sheetlp.sheets.proofs import Reading
from sheetlp.simplex.row import B


class Readings(NamedTuple):
    """Only those that go with `step` mean anything, but none is ever an error."""

    step: Formula
    point: Reading
    ray: Reading
    duals: Reading
    multipliers: Reading


class Reader:
    """It writes at the foot of the Workings sheet."""

    def __init__(self, form: Form, states: Sequence[State]) -> None:
        self.form, self.page, self.plan = form, form.page, form.plan
        self.first, self.block = states[0], states[0].block
        self._bottom = states[-1].block.bottom
        self.page.section("The last tableau")
        self.page.say("These figures are copied from it, for the Answer sheet to check.", looks.NOTE)
        count = states[-1].standing.last_used
        number = line(self.page, "its number", self.block.page.cell(count.row, count.column))
        self._shift = number * (states[1].block.top - self.block.top)

    def read(self) -> Readings:
        page, first = self.page, self.first
        step = line(page, "its step", self._note(first.step))
        entering = line(page, "entering column", self._note(first.entering.column))
        forced_row = line(page, "forced row", self._note(first.entering.forced_row))
        page.row += 1
        point, ray = self._variables(entering)
        duals, multipliers = self._constraints(forced_row)
        return Readings(
            step, *([[(1, cell)] for cell in cells] for cells in (point, ray, duals, multipliers))
        )

    def _last(self, top: int, column: int, place: Operand = 1) -> Formula:
        """What the last block has in a column, counting from the row that is `top` in the first block."""
        area = self.block.area._replace(top=top, left=column, bottom=self._bottom, right=column)
        return INDEX(self.block.page.span(area, "$"), self._shift + place)

    def _note(self, note: Reference) -> Formula:
        return self._last(note.row, note.column)

    def _level(self, row: int, column: int) -> Formula:
        return N(self._last(self.block.rows[row], column))

    def _variables(self, entering: Formula) -> tuple[list[Formula], list[Formula]]:
        """How far each variable stands from its origin, and how it moves along the entering column."""
        plan, block, page = self.plan, self.block, self.page
        rows = Down(page, "equation", [row + 1 for row in plan.equations])
        basis = rows.words("basic", [self._level(row, block.basis_column) for row in plan.equations]).whole
        values = rows.numbers(
            "value", [signed(-plan.b_sign, self._level(row, block.columns[B])) for row in plan.equations]
        )
        entries = rows.numbers("entry", [self._level(row, plan.strip) for row in plan.equations])
        rate = times(self.form.true_sign, self._level(plan.true_row, plan.strip))
        way = line(page, "it enters up (1) or down", IF(rate < 0, -1, 1))
        page.row += 1
        table = Down(page, "variable", [variable.name for variable in self.form.inputs.problem.variables])
        point, ray = [], []
        for j, part in enumerate(plan.form.parts):
            row = PLACE(plan.places[j], basis)
            point.append(signed(part.sign, IFERROR(INDEX(values.whole, row), 0)))
            move = IF(entering.eq(plan.places[j]), 1, IFERROR(-INDEX(entries.whole, row), 0))
            ray.append(signed(part.sign, way) * move)
        return table.numbers("from its origin", point).cells, table.numbers("move", ray).cells

    def _constraints(self, forced_row: Formula) -> tuple[list[Formula], list[Formula]]:
        """How much of each constraint has gone into the objective, and into the row that cannot hold."""
        plan, block, form = self.plan, self.block, self.form
        table = Down(self.page, "constraint", [each.name for each in form.inputs.problem.constraints])
        b = signed(plan.b_sign, N(self._last(block.area.top, block.columns[B], forced_row)))
        duals, multipliers = [], []
        for row, sign in enumerate(form.signs[: table.size]):
            column = block.columns[plan.first_slack + row]
            duals.append(-form.direction * sign * times(form.true_sign, self._level(plan.true_row, column)))
            in_equality = IF(b > 0, 1, -1) * N(self._last(block.area.top, column, forced_row))
            in_lift = signed(-plan.start_sign, self._level(plan.start_row, column))
            multipliers.append(sign * IF(forced_row > 0, in_equality, in_lift))
        return table.numbers("dual", duals).cells, table.numbers("multiplier", multipliers).cells
