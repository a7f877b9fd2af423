"""Puts a live workbook together, under the first tolerances with which doubles reach the exact answer."""

from itertools import islice
from typing import NamedTuple

from sheetlp.notation.style import Style
from sheetlp.problem import Problem
from sheetlp.sheets.answer import Answer
from sheetlp.sheets.book import NO_ANSWER, SOME_CELLS, Book, doubles_agree
from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.live.answer import AnswerSheet
from sheetlp.sheets.live.captions import write_captions
from sheetlp.sheets.live.form import Form
from sheetlp.sheets.live.limits import check_options, check_size, default_blocks
from sheetlp.sheets.live.plan import Plan
from sheetlp.sheets.live.reading import Reader
from sheetlp.sheets.live.state import State
from sheetlp.sheets.live.tableaux import NUMBER_WIDTH, write_blocks
from sheetlp.sheets.problem import ProblemSheet
from sheetlp.sheets.rounding import Replay
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Trace
from sheetlp.xlsx.model import Sheet

_HINT = "Retype any of them, and the workbook solves the new problem."
_MOST_TRIALS = 8


class _Draft(NamedTuple):
    tolerances: Tolerances
    form: Form
    states: list[State]
    answer: Answer


def make_live_book(problem: Problem, style: Style) -> tuple[Trace, Book]:
    """The exact solve, which the workbook does not depend on but is measured against, and the workbook."""
    check_options(problem)
    plan = Plan(problem, style)
    check_size(plan, problem.options.blocks or 1)
    trace = run_simplex(
        problem, style.naming, None if problem.options.blocks else lambda number, _: check_size(plan, number)
    )
    plan = Plan(problem, style, needs_lift=any(each.objectives[1:] for each in trace.tableaux()))
    blocks = problem.options.blocks or default_blocks(plan, len(trace.steps))
    check_size(plan, blocks)
    sheet = ProblemSheet(problem)
    draft, warnings = _calibrate(plan, sheet.inputs, trace, blocks)
    sheets = _finish(sheet, draft, warnings)
    if draft.states[-1].goes_on.exact:
        warnings.append(f"The blocks run out before the answer, which takes `--blocks {len(trace.steps)}`.")
    return trace, Book(sheets, warnings)


def _finish(problem: ProblemSheet, draft: _Draft, warnings: list[str]) -> list[Sheet]:
    answer = draft.answer
    write_captions(draft.states, draft.form, answer.status)
    for warning in warnings:
        answer.page.section()
        answer.page.say(warning, looks.WARNING)
    problem.page.widen(2, NUMBER_WIDTH)
    pages = draft.states[0].block.page, answer.page, draft.form.page
    return [problem.finish(answer, draft.tolerances, warnings, _HINT), *(page.sheet() for page in pages)]


def _replay(trace: Trace) -> Replay:
    first = [{j: float(row[j]) for j in row.numerators} for row in trace.first.rows]
    replay = Replay(first, trace.first)
    for step, tableau in zip(trace.steps, islice(trace.tableaux(), 1, None), strict=True):
        replay.follow(step, tableau)
    return replay


def _calibrate(plan: Plan, inputs: Inputs, trace: Trace, blocks: int) -> tuple[_Draft, list[str]]:
    replay = _replay(trace)
    likeliest, *others = islice(replay.candidates(), _MOST_TRIALS)
    draft = _draft(plan, inputs, likeliest, blocks)
    if not doubles_agree(draft.answer):
        # A trial needs no spare blocks, which take most of the time.
        needed = min(len(trace.steps) + 1, blocks)
        working = (each for each in others if doubles_agree(_draft(plan, inputs, each, needed).answer))
        if (tolerances := next(working, None)) is None:
            return draft, [NO_ANSWER]
        draft = _draft(plan, inputs, tolerances, blocks)
    return draft, [] if replay.separates(draft.tolerances) else [SOME_CELLS]


def _draft(plan: Plan, inputs: Inputs, tolerances: Tolerances, blocks: int) -> _Draft:
    workings = Page("Workings", text_width=90)
    workings.alike.append(range(2, len(plan.columns) + 2))
    workings.say("Workings", looks.TITLE)
    workings.say("What links the Problem sheet to the tableaux, and the tableaux to the answer.", looks.NOTE)
    form = Form(workings, plan, inputs, tolerances)
    states = write_blocks(form, blocks)
    answer = AnswerSheet(form, Reader(form, states).read(), tolerances).write(blocks)
    return _Draft(tolerances, form, states, answer)
