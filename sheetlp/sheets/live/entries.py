"""The labels and numbers of a live tableau. After the first, each is one formula filled over the block."""

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import INDEX, N, cases, flag, one_of, times
from sheetlp.sheets.kit.formula import Formula, Operand, literal, signed, total
from sheetlp.sheets.kit.functions import IF, OR, SUMPRODUCT
from sheetlp.sheets.live import steps
from sheetlp.sheets.live.block import Block
from sheetlp.sheets.live.form import Form
from sheetlp.sheets.live.plan import PRICES, Plan
from sheetlp.sheets.live.state import ARROW, Standing, State
from sheetlp.sheets.tableaux.first import objective_constant
from sheetlp.simplex.row import B
from sheetlp.xlsx.model import Look

COSTS = 2
"""The sheet's column for cB."""


def write_tableau(block: Block, form: Form, before: State | None) -> Standing:
    standing = _first_standing(block, form) if before is None else _next_standing(block, before)
    _write_headings(block, form, standing)
    _write_labels(block, form, standing)
    for row in block.pivoted_rows:
        for j in block.columns:
            _put(block, row, j, _first_entry(form, row, j) if before is None else _next_entry(before, row, j))
    if block.plan.style.costs:
        _write_prices(block, form, standing)
    return standing


def _first_standing(block: Block, form: Form) -> Standing:
    plan = block.plan
    is_used, is_lifted = block.note("in use", form.is_valid), block.note("lifted", form.is_lifted)
    slacks = [plan.places[j] for j in plan.variables[plan.first_slack :] if j != plan.lift_variable]
    basis = block.for_rows("basic", lambda row: [*form.in_use, is_lifted][row] * slacks[row])
    return Standing(is_used, is_lifted, block.note("early", is_used), basis, block.note("last used", 0))


def _next_standing(block: Block, before: State) -> Standing:
    plan, old, step = block.plan, before.standing, before.step
    is_used = block.note("in use", before.goes_on)
    is_lifted = block.note(
        "lifted", cases((step.eq(steps.LIFT), 1), (step.eq(steps.DROP), 0), otherwise=is_used * old.is_lifted)
    )

    def basic(row: int) -> Formula:
        is_pivot_row = before.block.beside(row, plan.arrow).eq(ARROW)
        usual = IF(is_pivot_row, before.newcomer, old.basis.cells[row])
        if row == plan.lift_row:
            return is_lifted * IF(step.eq(steps.LIFT), plan.places[plan.lift_slack], usual)
        return is_used * usual

    is_early = block.note("early", flag(one_of(step, steps.FREE, steps.EQUALITY)))
    last_used = block.note("last used", old.last_used + is_used)
    return Standing(is_used, is_lifted, is_early, block.for_rows("basic", basic), last_used)


def _write_headings(block: Block, form: Form, standing: Standing) -> None:
    page, plan = block.page, block.plan
    page.put(block.header, 1, IF(standing.is_used, "basis", ""), looks.CORNER)
    for j, at in block.columns.items():
        name = plan.maximum.heading(B) if j == B else form.names.cells[j]
        is_shown = standing.is_lifted if j >= plan.lift_variable else standing.is_used
        look = looks.HEADER._replace(left=looks.RULE) if j in plan.ruled_columns else looks.HEADER
        page.put(block.header, at, IF(is_shown, name, ""), look)


def _write_labels(block: Block, form: Form, standing: Standing) -> None:
    plan, headings = block.plan, block.along(block.header)

    def label(row: int) -> Formula:
        if row in plan.equations:
            return IF(standing.basis.cells[row] > 0, INDEX(headings, standing.basis.cells[row]), "")
        if row == plan.start_row:
            return IF(standing.is_lifted, plan.lift.objective, "")
        kind = "prices" if row == PRICES else "objective"
        words = form.by_sense(lambda shape: next(band.label for band in shape.bands if band.kind == kind))
        return IF(standing.is_used, words, "")

    for row, at in block.rows.items():
        block.page.put(
            at, 1, label(row), _ruled(plan, row, looks.QUIET_LABEL if row == PRICES else looks.LABEL)
        )


def _ruled(plan: Plan, row: int, look: Look) -> Look:
    return look._replace(top=looks.RULE) if row in plan.ruled_rows else look


def _put(block: Block, row: int, j: int, content: Operand) -> None:
    """An entry shows while its row has a label and its column a heading."""
    look = _ruled(block.plan, row, looks.QUIET_NUMBER if row == PRICES else looks.NUMBER)
    look = look._replace(left=looks.RULE) if j in block.plan.ruled_columns else look
    shown = IF(OR(block.label(row).eq(""), block.heading(j).eq("")), "", content)
    block.page.put(block.rows[row], block.columns[j], shown, look)


def _next_entry(before: State, row: int, j: int) -> Formula:
    """The row division in the pivot row, and the elimination in every other, read from the strips."""
    block, plan = before.block, before.block.plan
    across, down = block.page.at(block.bottom, block.columns[j], "row"), block.beside(row, plan.strip)
    pivot = block.page.at(block.bottom, plan.strip, "row column")
    old = N(block.entry(row, j)) if j >= plan.lift_variable else block.entry(row, j)
    entry = IF(block.beside(row, plan.arrow).eq(ARROW), across / pivot, old - across * down / pivot)
    if row in (plan.lift_row, plan.start_row):
        return IF(before.step.eq(steps.LIFT), _lift_entry(plan, row, j), entry)
    return entry


def _lift_entry(plan: Plan, row: int, j: int) -> int:
    """The lift's own two rows, as they start."""
    if row == plan.start_row:
        return plan.start_sign * (j == plan.lift_variable)
    return -plan.b_sign if j == B else int(j >= plan.lift_variable)


def _first_entry(form: Form, row: int, j: int) -> Operand:
    plan = form.plan
    if row in (plan.lift_row, plan.start_row):
        return _lift_entry(plan, row, j)
    if row == plan.true_row:
        return _cost(form, j, plan.start_sign)
    if j == B:
        return IF(form.lifts[row] > 0, -plan.b_sign, signed(-plan.b_sign, form.sides[row]))
    if j == plan.lift_variable:
        return form.lifts[row]
    if j >= plan.first_slack:
        return int(j - plan.first_slack == row)
    line = plan.lines[row]
    if line.is_bound:
        return int(j == line.source)
    return signed(plan.form.parts[j].sign, form.signs[row]) * form.inputs.rows[line.source].cells[j]


def _cost(form: Form, j: int, factor: int = 1) -> Operand:
    """A column's cj, or under b the objective's value at the origin."""
    plan, inputs = form.plan, form.inputs
    if j >= plan.first_slack:
        return 0
    factor *= plan.b_sign if j == B else plan.form.parts[j].sign
    sign = form.by_sense(
        lambda shape: factor * shape.sense(shape.true_row) * shape.objectives[shape.true_row].sign
    )
    return times(sign, literal(total(objective_constant(inputs, 1))) if j == B else inputs.objective.cells[j])


def _write_prices(block: Block, form: Form, standing: Standing) -> None:
    """The cj row, the cB column and the zj row. They are the true objective's, under the lift too."""
    page, plan, top = block.page, block.plan, block.header - 1
    page.put(top, 1, IF(standing.is_used, "cj", ""), looks.QUIET_LABEL)
    page.put(block.header, COSTS, IF(standing.is_used, "cB", ""), looks.HEADER)
    for j in plan.variables:
        page.put(top, block.columns[j], IF(block.heading(j).eq(""), "", _cost(form, j)), looks.QUIET_NUMBER)
    costs = block.along(top)
    for row, at in block.rows.items():
        basic = standing.basis.cells.get(row)
        cost = None if basic is None else IF(basic > 0, INDEX(costs, basic), "")
        page.put(at, COSTS, cost, _ruled(plan, row, looks.QUIET_NUMBER))
    _put(block, PRICES, B, signed(-plan.start_sign, block.entry(plan.true_row, B)))
    for j in plan.variables:
        pairs = zip(block.equations_in(COSTS), block.equations_in(block.columns[j]), strict=True)
        _put(block, PRICES, j, total((1, SUMPRODUCT(*pair)) for pair in pairs))
