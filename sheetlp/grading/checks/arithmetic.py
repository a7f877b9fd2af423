"""Wrong numbers: in the first tableau, in a copy, or after a pivot."""

from collections.abc import Iterator

from sheetlp.grading.checks.blame import Mistake, culprit_outside, mistakes, same_fill
from sheetlp.grading.checks.case import Case, Charge
from sheetlp.grading.checks.operands import Operands, Slip
from sheetlp.grading.follow.block import Block, alike, common_scale
from sheetlp.grading.follow.work import missing_slacks
from sheetlp.grading.result import Finding, Kind
from sheetlp.grading.workbook.numerals import close, show
from sheetlp.grading.workbook.references import Cell, address
from sheetlp.words import counted


def check_numbers(case: Case) -> Iterator[Charge]:
    first = case.blocks[0]
    share = 1 / max(len(first.own.all_rows), 2)
    for finding in _check_shape(case, first):
        yield Charge(finding, "setup", share=share)
    for index, block in enumerate(case.blocks):
        if not (block.wrong or block.pending or (block.scaled and block.pivots)):
            continue
        step = case.step_number(index)
        if block.pivots:
            yield from (
                Charge(finding, "arithmetic", step) for finding in _PivotCheck(case, index).findings()
            )
        elif step:
            yield from (Charge(f, "arithmetic", step) for f in _check_rewrite(case, index, "arithmetic"))
        else:
            yield from (Charge(f, "setup", share=share) for f in _check_rewrite(case, index, "setup"))


def _check_shape(case: Case, first: Block) -> Iterator[Finding]:
    frame = first.frame
    for row in missing_slacks(first):
        message = "This row is an inequality, and needs a slack or surplus variable with a column of its own."
        yield case.finding(frame.cell((row, 0)), "setup", "no-slack", message)
    is_plain = not frame.revised and not any(
        column.role in ("helper", "lift") for column in first.own.columns
    )
    if is_plain and any(first.own.gain) and not any(block.own.shown for block in case.blocks):
        yield case.finding(frame.corner, "setup", "no-objective", "This tableau has no objective row.")


def _report(
    case: Case, block: Block, mistake: Mistake, kind: Kind, slip: Slip, look_outside: bool
) -> Finding:
    cell, cause = mistake.origins[0], slip.cause
    i, j = block.frame.cells()[cell]
    value = case.book.values.get(cell)
    found = "nothing" if value is None else value[:20] if isinstance(value, str) else show(value)
    message = f"{slip.message} Expected {show(block.frame.sign(j) * block.expected[i][j])}, found {found}."
    follows = {*mistake.origins, *mistake.heirs}
    if look_outside and (culprit := culprit_outside(case, block, mistake)):
        message = (
            f"This should be {show(culprit[1])}, not {show(case.book.number(culprit[0]) or 0)}: "
            f"{address(cell)} is computed from it."
        )
        cell, cause = culprit[0], "wrong-coefficient" if kind == "setup" else "wrong-input"
    if more := len(follows - {cell}):
        verbs = ("follows", "costs") if more == 1 else ("follow", "cost")
        message += f" {counted(more, 'more cell')} {verbs[0]} from it and {verbs[1]} nothing extra."
    return case.finding(cell, kind, cause, message, follows)


def _check_rewrite(case: Case, index: int, kind: Kind) -> Iterator[Finding]:
    block = case.blocks[index]
    positions = block.frame.cells()
    wrong = {block.frame.cell(position) for position in block.wrong}

    def is_negated(cell: Cell) -> bool:
        i, j = positions[cell]
        return alike(-block.own.all_rows[i][j], block.expected[i][j])

    def are_one(a: Cell, b: Cell) -> bool:
        is_column = a[2] == b[2] and is_negated(a) and is_negated(b)
        return a[1] == b[1] or is_column or same_fill(case, a, b)

    for mistake in mistakes(case, block, wrong, are_one):
        i, j = positions[mistake.origins[0]]
        column = block.own.columns[j]
        where = "the objective" if i >= len(block.own.rows) else "this equation"
        if index == 0 and i < len(block.own.rows) == len(case.work.form.row_names):
            where = case.work.form.row_names[i]
        what = f"right-hand side of {where}" if column.role == "b" else f"entry of {column.label} in {where}"
        if is_negated(mistake.origins[0]):
            slip = Slip("wrong-sign", f"The {what} has the wrong sign.")
        elif index:
            slip = Slip("miscopied", f"The {what} does not follow from the tableau before.")
        else:
            slip = Slip("wrong-coefficient", f"The {what} is not that of the problem.")
        yield _report(case, block, mistake, kind, slip, _is_sound(case, block, mistake.origins[0], wrong))


def _is_sound(case: Case, block: Block, cell: Cell, wrong: set[Cell]) -> bool:
    """Whether a wrong cell's formula can be trusted, so that the fault may lie in what it is given."""
    if cell not in case.book.formulas:
        return False
    if len(case.book.precedents(cell)) == 1:
        return True
    return any(same_fill(case, cell, other) for other in block.frame.cells() if other != cell)


class _PivotCheck:
    def __init__(self, case: Case, index: int) -> None:
        self.case, self.before = case, case.blocks[index - 1]
        self.block = _without_excuses(case, index)
        self.operands = Operands(case, index)
        self.pivot = self.block.pivots[0]
        self.wrong = {self.block.frame.cell(position) for position in self.block.wrong}

    def findings(self) -> Iterator[Finding]:
        if not self.wrong:
            return
        slips = {cell: self.operands.slip(cell) for cell in self.wrong}

        def are_one(a: Cell, b: Cell) -> bool:
            first, second = slips[a] or self._slip_in_numbers(a), slips[b] or self._slip_in_numbers(b)
            is_habit = first.cause == second.cause and (a[2] == b[2] or first.cause != "miscalculated")
            return a[1] == b[1] or is_habit or same_fill(self.case, a, b)

        for mistake in mistakes(self.case, self.block, self.wrong, are_one):
            cell = mistake.origins[0]
            slip = slips[cell] or self._slip_in_numbers(cell)
            is_sound = not slips[cell] and _is_sound(self.case, self.block, cell, self.wrong)
            # A wrong sign in an elimination is the formula's own, however well it was copied.
            is_sound &= slip.cause != "wrong-sign" or "entry" in self.operands.missing(cell)
            yield _report(self.case, self.block, mistake, "arithmetic", slip, is_sound)

    def _slip_in_numbers(self, cell: Cell) -> Slip:
        """The likely cause of a wrong number, from the number itself and the rest of its row."""
        (i, j), (r, c) = self.operands.new[cell], self.pivot
        frame, wanted = self.before.frame, self.operands.wanted(cell)
        found, expected = self.block.own.all_rows[i], self.block.expected[i]
        old = (
            self.before.own.all_rows[self.operands.old[wanted["entry"]][0]] if "entry" in wanted else expected
        )
        pivot = f"the pivot, {address(frame.cell(self.pivot))}"
        in_row = [k for row, k in self.block.wrong if row == i]
        if found[j] != found[j]:
            return Slip("error-value", "This formula gives an error.")
        if all(close(found[k], old[k]) for k in in_row) and len(in_row) > 1:
            if i == r:
                return Slip("not-divided", f"The pivot row has to be divided by {pivot}.")
            return Slip(
                "not-eliminated", "This row was copied, and its entry in the pivot column has to become 0."
            )
        if close(found[j], -expected[j]) or (i != r and close(found[j], 2 * old[j] - expected[j])):
            return Slip("wrong-sign", "A sign is the wrong way round.")
        if i == r:
            cause = (
                "wrong-divisor" if common_scale(found, old)[1] > 1 and len(in_row) > 1 else "miscalculated"
            )
            return Slip(
                cause, f"This should be the entry of the pivot row (row {frame.rows[r]}) divided by {pivot}."
            )
        taken = [a - b for a, b in zip(old, found, strict=True)]
        multiple, agreeing = common_scale(
            [taken[k] for k in in_row], [self.block.expected[r][k] for k in in_row]
        )
        if agreeing == len(in_row) > 1:
            message = f"This row takes away {show(multiple)} times the new pivot row, not {show(old[c])}."
            return Slip("wrong-multiplier", message)
        return Slip(
            "miscalculated", f"This should be the old entry less {show(old[c])} times the new pivot row's."
        )


def _without_excuses(case: Case, index: int) -> Block:
    """A block with those rows marked wrong that were left undone for good, or scaled as no others are."""
    block, before = case.blocks[index], case.blocks[index - 1]
    predicted = before.own.after(block.pivots)
    rows = [] if case.is_continued(index) else list(block.pending)
    is_only_scaled_row = sum(len(other.scaled) for other in case.blocks if other.pivots) == 1
    is_not_cleared = any(j == block.pivots[0][1] for _, j in block.wrong)
    if block.scaled == (block.pivots[0][0],) and (is_only_scaled_row or is_not_cleared):
        rows += block.scaled
    if not rows or predicted is None or len(predicted.shown) != len(block.own.shown):
        return block
    expected = [predicted.all_rows[i] if i in rows else row for i, row in enumerate(block.expected)]
    wrong = [
        (i, j)
        for cell, (i, j) in block.frame.cells().items()
        if i in rows and not close(block.own.all_rows[i][j], expected[i][j], case.rubric.tolerance)
        if block.own.all_rows[i][j] or i < len(block.own.rows) or case.book.number(cell) is not None
    ]
    return block._replace(expected=expected, wrong=sorted({*block.wrong, *wrong}))
