"""The words above a live tableau: what happens in it and why, and what came of its drop-down."""

from collections.abc import Sequence

from sheetlp.notation.captions import reading_guide
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import INDEX, PLACE, cases, one_of
from sheetlp.sheets.kit.formula import Formula, Operand, joined, literal
from sheetlp.sheets.kit.functions import AND, IF, ISNUMBER, SUM
from sheetlp.sheets.live import steps
from sheetlp.sheets.live.form import Form
from sheetlp.sheets.live.page import LivePage
from sheetlp.sheets.live.state import State
from sheetlp.simplex.tableau import Aim

_RULES = {
    "greatest-gain": "greatest gain",
    "steepest-edge": "steepest edge",
    "bland": "Bland's rule: the lowest variable that may",
}
_UNPROVED = (
    "The work ends here, but this tableau proves nothing: its numbers differ too much in size for the "
    "tolerance on the Problem sheet. The Answer sheet shows which check fails."
)
_ASIDE = looks.NOTE._replace(indent=1)


def write_guide(page: LivePage, form: Form) -> None:
    """How to read the sheet. It takes the rows from the page's next free one."""
    lifted = literal("Tableau 0 is lifted. ") & _lifting(form)
    asides = [
        IF(SUM(form.is_free.whole) > 0, " The row of a free variable may have any b.", ""),
        IF(SUM(form.is_locked.whole) > 0, " The greyed unit column of an equality never enters.", ""),
        " A primed variable, if any, is measured from its bound." if form.inputs.bounds else "",
    ]
    making = (
        "Formulas choose each pivot, and copy its row and column into strips. In the next tableau the pivot "
        "row is its strip over the pivot, and any other entry is the old one less the two strips' product "
        "over the pivot."
    )
    start = cases(
        (form.is_valid.eq(0), "An input on the Problem sheet is not valid, so there is no tableau."),
        (form.is_lifted, lifted),
        otherwise="Tableau 0 comes from the Problem sheet, with slacks added and each ≥ row negated.",
    )
    for text in (joined(form.by_sense(reading_guide), *asides), making, start):
        page.passage(page.row, 1, text, looks.NOTE, lines=2)
        page.row += 1


def write_captions(states: Sequence[State], form: Form, status: Formula) -> None:
    """They come last, as an ending is not announced unless the Answer sheet has proved it."""
    for state in states:
        _write_caption(state, form, status)
    last = states[-1]
    full = "There is no block left for the next tableau. Build the workbook again with more --blocks."
    last.block.page.paragraph(last.block.bottom + 1, 1, IF(last.goes_on, full, ""), looks.WARNING)


def _write_caption(state: State, form: Form, status: Formula) -> None:
    block, is_used = state.block, state.standing.is_used
    page, left, words = block.page, block.plan.left, _Words(state, form)
    page.put(block.top, 1, IF(is_used, f"Tableau {block.number}", ""), looks.HEADING)
    is_unproved = AND(one_of(state.step, *steps.ENDINGS), state.step.ne(status))
    page.passage(*block.caption[:2], IF(is_unproved, _UNPROVED, words.caption()), looks.TEXT, lines=2)
    page.paragraph(block.overrule.top, left + 1, words.reply(), _ASIDE)


def _lifting(form: Form) -> str:
    variable, _, objective = form.plan.lift
    return (
        f"Each row with a negative b gains (1 - b)({variable} - 1), which turns its b into 1, and the row "
        f"{variable} ≤ 1 is added. Phase 1 raises {objective} = {variable} to 1, where the rows are "
        "the real ones."
    )


class _Words:
    def __init__(self, state: State, form: Form) -> None:
        self.state, self.form, self.lift = state, form, form.plan.lift
        block = state.block
        self.headings, labels = block.along(block.header), block.down(1)
        self.enter = INDEX(self.headings, state.entering.column)
        self.leave = INDEX(labels, state.leaving.row)
        self.forced = INDEX(labels, state.entering.forced_row)
        self.typed = block.page.at(*block.overrule[:2])

    def caption(self) -> Formula:
        step, enter, leave, lift = self.state.step, self.enter, self.leave, self.lift
        swap = joined(enter, " enters and ", leave, " leaves, because ")
        dropping = (
            f"Phase 1 ends: {lift.variable} has reached 1. Drop its row, the row {lift.objective} and the "
            "lift's two columns, and move the lift's equation into the gap. Then phase 2 begins."
        )
        texts: dict[str, Operand] = {
            steps.PIVOT: self._pivot(),
            steps.OPTIMAL: self._optimal(),
            steps.INFEASIBLE: self._infeasible(),
            steps.UNBOUNDED: self._unbounded(),
            steps.FREE: joined(
                swap, enter, " is free. It stays basic, and its row is left out of ratio tests."
            ),
            steps.EQUALITY: joined(swap, "that row is an equality, so ", leave, " must be 0."),
            steps.DRIVE_OUT: joined(swap, "it is still basic, at 0, and has to go. The point does not move."),
            steps.LIFT: f"Lift the problem. {_lifting(self.form)}",
            steps.DROP: dropping,
        }
        return cases(*((step.eq(each), text) for each, text in texts.items()), otherwise="")

    def reply(self) -> Formula:
        """What came of the drop-down: why it is or is not obeyed, or while it is empty, what it is for."""
        state, form, entering = self.state, self.form, self.state.entering
        asked, task = entering.asked, entering.task
        objection = cases(
            (asked.eq(0), "this tableau has no such variable"),
            (ISNUMBER(PLACE(asked, state.standing.basis.whole)), "it is basic already"),
            (INDEX(form.is_locked.whole, asked), "it belongs to an equality, and must stay 0"),
            (one_of(task, steps.LIFT, steps.DROP), "this step is not a pivot"),
            (task.eq(steps.FREE), "a free variable that some row limits must enter first"),
            (
                one_of(task, steps.EQUALITY, steps.DRIVE_OUT),
                joined("its entry in row ", self.forced, " is 0"),
            ),
            (task.eq(steps.RAY), "a free variable has shown the problem to be unbounded"),
            otherwise=IF(
                state.standing.is_lifted,
                f"it would not raise {self.lift.objective}",
                "it would not improve the objective",
            ),
        )
        return cases(
            (self.typed.eq(""), IF(entering.column > 0, "Choose here to let another variable enter.", "")),
            (state.standing.is_used.eq(0), "This choice is waiting: the work ends before this tableau."),
            (
                entering.is_obeyed,
                "Your choice is legal, and is followed. Clear the cell to go back to the rule.",
            ),
            otherwise=joined(self.typed, " cannot enter: ", objection, ". The choice is ignored."),
        )

    def _pivot(self) -> Formula:
        state, plan = self.state, self.form.plan
        settled = "so the lowest is taken" if plan.settles_by_bland else "settled lexicographically"
        return joined(
            IF(state.standing.is_lifted, "Phase 1: ", ""),
            self.enter,
            " enters (",
            self._why(),
            "); ",
            self.leave,
            " leaves (least ratio",
            IF(state.leaving.is_tied, f"; a tie, {settled}", ""),
            ").",
        )

    def _why(self) -> Formula:
        state, plan = self.state, self.form.plan
        best = {1: "largest coefficient", -1: "most negative coefficient"}
        largest = IF(
            state.standing.is_lifted,
            best[plan.start_sign],
            self.form.by_sense(lambda shape: best[shape.row_sign(shape.true_row)]),
        )
        branches: list[tuple[Formula, str]] = [(state.entering.is_obeyed, "your choice")]
        if state.entering.is_stalled is not None:
            branches.append((state.entering.is_stalled, "Bland's rule, until the objective moves again"))
        return cases(*branches, otherwise=_RULES.get(plan.options.rule, largest))

    def _optimal(self) -> Formula:
        rule = self.form.by_sense(lambda shape: shape.stopping_rule((Aim(shape.true_row),)))
        greyed = IF(SUM(self.form.is_locked.whole) > 0, ", greyed columns apart", "")
        return joined("Optimal: ", rule, greyed, ", so no variable can improve the objective.")

    def _infeasible(self) -> Formula:
        return IF(
            self.state.standing.is_lifted,
            f"Infeasible: {self.lift.variable} can rise no further and is still below 1, so the real rows "
            "cannot all hold.",
            joined(
                "Infeasible: row ", self.forced, " is an equality with no variable left, and its b is not 0."
            ),
        )

    def _unbounded(self) -> Formula:
        reason = IF(
            self.state.entering.task.eq(steps.RAY),
            " is free, changes the objective, and is limited by no row.",
            " improves the objective and has no ratio: no row stops it from growing for ever.",
        )
        return joined("Unbounded: ", self.enter, reason)
