"""The sheet of answer cells: empty in a handout, and read from the last tableau in a key."""

from collections.abc import Mapping
from fractions import Fraction

from sheetlp.analysis import certificate
from sheetlp.analysis.solution import read_solution
from sheetlp.course.handout.blocks import to_fill
from sheetlp.grading.form import STATUSES, TITLE, Question, answer_form
from sheetlp.grading.rubric import Rubric
from sheetlp.problem import Problem
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Operand, total
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.tableaux.sheet import TableauxSheet
from sheetlp.simplex.row import B
from sheetlp.simplex.trace import Trace
from sheetlp.xlsx.model import Area, DropDown, Sheet

_ANSWER_WIDTH = 16
_ANSWER = to_fill(looks.RESULT)


def answer_sheet(problem: Problem, rubric: Rubric, answers: Mapping[Question, Operand]) -> Sheet:
    page = Page(TITLE, text_width=70)
    page.say(TITLE, looks.TITLE)
    endless = " Write inf for a change that has no limit." * ("ranges" in rubric.ask)
    page.say(f"If there is no optimum, give the status alone.{endless}", looks.NOTE)
    page.section()
    for items in answer_form(problem, rubric)[1:]:
        is_header = not any(isinstance(item, Question) for item in items)
        for column, item in enumerate(items, 1):
            if isinstance(item, Question):
                _write_cell(page, column, item, answers.get(item))
            elif is_header:
                page.put(page.row, column, item, looks.CORNER if column == 1 else looks.HEADER)
            else:
                page.put(page.row, column, item, looks.LABEL)
        page.row += 1
    return page.sheet()


def _write_cell(page: Page, column: int, question: Question, answer: Operand | None) -> None:
    area = Area(page.row, column, page.row, column)
    page.put(page.row, column, answer, _ANSWER)
    page.widen(column, _ANSWER_WIDTH)
    if question.topic == "status":
        page.drop_downs.append(DropDown(area, f'"{",".join(STATUSES)}"'))
    else:
        page.adapt(area)


def right_answers(tableaux: TableauxSheet, rubric: Rubric) -> dict[Question, Operand]:
    trace, inputs = tableaux.trace, tableaux.inputs
    problem = trace.form.problem
    answers: dict[Question, Operand] = {Question("status"): trace.outcome.status}
    if trace.outcome.status != "optimal":
        return answers
    answers[Question("objective")] = total(tableaux.last({(len(trace.last.basis), B): problem.sign}))
    for j, (variable, figure) in enumerate(zip(problem.variables, certificate.point(trace), strict=True)):
        origin = [(1, inputs.bounds.origins.cells[j])] if inputs.bounds else []
        answers[Question("value", variable.name)] = total(origin + tableaux.last(figure))
    for constraint, figure in zip(problem.constraints, certificate.duals(trace), strict=True):
        answers[Question("price", constraint.name)] = total(tableaux.last(figure))
    return answers | _ranges(trace) if "ranges" in rubric.ask else answers


def _ranges(trace: Trace) -> dict[Question, Operand]:
    ranges = read_solution(trace).sensitivity
    limits: dict[Question, Fraction | None] = {}
    for name, room in ranges.variables.items():
        limits |= {
            Question("cost-increase", name): room.increase,
            Question("cost-decrease", name): room.decrease,
        }
    for name, room in ranges.constraints.items():
        limits |= {
            Question("rhs-increase", name): room.increase,
            Question("rhs-decrease", name): room.decrease,
        }
    return {question: "inf" if limit is None else limit for question, limit in limits.items()}
