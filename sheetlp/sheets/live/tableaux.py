"""The live Tableaux sheet: a guide, and then one block after another, each of which chooses its own step."""

from sheetlp import progress
from sheetlp.errors import display_width
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.live.block import Block
from sheetlp.sheets.live.captions import write_guide
from sheetlp.sheets.live.dictionary import write_dictionary
from sheetlp.sheets.live.entering import choose_entering
from sheetlp.sheets.live.entries import write_tableau
from sheetlp.sheets.live.form import Form
from sheetlp.sheets.live.highlights import Highlights
from sheetlp.sheets.live.leaving import take_step
from sheetlp.sheets.live.page import LivePage
from sheetlp.sheets.live.plan import Plan
from sheetlp.sheets.live.ratios import write_grid
from sheetlp.sheets.live.state import State
from sheetlp.sheets.live.survey import Survey
from sheetlp.simplex.row import B
from sheetlp.xlsx.model import Area

# Wide enough for what an edit may bring, as a column does not grow by itself.
NUMBER_WIDTH = 11.0
_LABEL_WIDTH, _LABEL_MARGIN, _GAP_WIDTH = 15.0, 5.0, 3.0


def write_blocks(form: Form, blocks: int) -> list[State]:
    """Write tableau 0 and so many blocks after it on a new page, and return the state of each."""
    plan = form.plan
    page = LivePage("Tableaux", text_width=110, printed_columns=plan.right_edge)
    page.frozen_columns = plan.left - 1
    page.say("Tableaux", looks.TITLE)
    write_guide(page, form)
    states: list[State] = []
    for number in progress.track("Writing blocks", range(blocks + 1), blocks + 1):
        page.section()
        state = _write_block(Block(page, plan, number, page.row), form, states[-1] if states else None)
        page.names[f"tableau_{number}"] = state.block.area
        page.row = state.block.bottom + 1
        states.append(state)
    Highlights(states, _write_locks(page, form)).apply()
    _size_columns(page, plan)
    return states


def _write_block(block: Block, form: Form, before: State | None) -> State:
    survey = Survey(block, form, write_tableau(block, form, before))
    if block.plan.style.dictionary:
        write_dictionary(survey)
    gains = write_grid(survey) if block.plan.has_grid else {}
    return take_step(survey, choose_entering(survey, gains, before), before)


def _write_locks(page: LivePage, form: Form) -> Formula:
    """Head the workings, and copy the variables that must be 0, as a condition cannot see another sheet."""
    plan, left = form.plan, form.plan.workings
    page.put(1, left, "Workings", looks.HEADING)
    page.put(2, left, "must be 0", looks.QUIET_LABEL)
    for j, place in plan.places.items():
        page.put(2, left + place, 0 if j == B else form.is_locked.cells[j], looks.QUIET_NUMBER)
    return page.local(Area(2, left + 1, 2, left + len(plan.columns)))


def _size_columns(page: LivePage, plan: Plan) -> None:
    names = max(map(display_width, (*plan.primed, *plan.lift, *(line.slack for line in plan.lines))))
    page.widen(1, _LABEL_WIDTH)
    for column in (1, plan.left, plan.dictionary, plan.grid):
        page.widen(column, names + _LABEL_MARGIN)
    numbers = [*range(plan.left, plan.right + 1), plan.strip, plan.ratio]
    for column in [*numbers, *range(plan.grid + 1, plan.right_edge + 1)]:
        page.widen(column, NUMBER_WIDTH)
    if plan.style.dictionary:
        for column in [plan.dictionary + 1, *range(plan.dictionary + 2, plan.strip - 1, 2)]:
            page.widen(column, NUMBER_WIDTH)
        page.widths |= dict.fromkeys(range(plan.dictionary + 3, plan.strip - 1, 2), names + 1.0)
    page.widths |= dict.fromkeys((plan.right + 1, plan.strip - 1, plan.arrow), _GAP_WIDTH)
    page.alike += [range(plan.left, plan.right + 1), range(plan.grid + 1, plan.right_edge + 1)]
    page.folds = [plan.grid] if plan.has_grid else []
