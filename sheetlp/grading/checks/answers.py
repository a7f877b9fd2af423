"""Mark the stated answers against the student's own last tableau. The true answer is always right too."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from math import inf, isnan

from sheetlp.grading.checks.case import Case, Charge
from sheetlp.grading.checks.ending import Ending
from sheetlp.grading.checks.readings import (
    OBJECTIVE,
    exact_figures,
    objective_at,
    own_figures,
    point,
    sensitivity,
)
from sheetlp.grading.checks.statements import Statement, Statements, form_title
from sheetlp.grading.follow.block import Block
from sheetlp.grading.form import Question, answer_form
from sheetlp.grading.result import Finding
from sheetlp.grading.workbook.engine import Value
from sheetlp.grading.workbook.numerals import close, read_number, show
from sheetlp.grading.workbook.references import Cell
from sheetlp.words import counted

STATUS = Question("status")

_GROUPS = {"status": "status", "objective": "objective", "value": "variables", "price": "shadow-prices"}
_ENDLESS = re.compile(r"\+?(inf(inity|inite)?|∞|none|no limit|unlimited|unbounded)", re.IGNORECASE)
_STATUS_WORDS = {
    "infeasible": r"infeasible|not? feasible",
    "unbounded": r"unbounded|not bounded",
    "cycling": r"cycl",
    "optimal": r"(?<!not )(?<!no )(?<!non-)optim",
}
_SUBJECTS = {
    "status": "the status",
    "objective": "the objective value",
    "value": "the value of {}",
    "price": "the shadow price of {}",
    "cost-increase": "the allowable increase in the cost of {}",
    "cost-decrease": "the allowable decrease in the cost of {}",
    "rhs-increase": "the allowable increase in the right-hand side of {}",
    "rhs-decrease": "the allowable decrease in the right-hand side of {}",
}


def check_answers(case: Case, ending: Ending) -> Iterator[Charge]:
    return _Answers(case, ending).charges()


def _group(question: Question) -> str:
    return _GROUPS.get(question.topic, "ranges")


def _subject(question: Question) -> str:
    return _SUBJECTS[question.topic].format(question.name)


def _number(value: Value) -> float | None:
    if isinstance(value, str):
        return inf if _ENDLESS.fullmatch(value.strip()) else read_number(value)
    return None if value is None else inf if value >= 1e20 else float(value)


def _status(value: Value) -> str | None:
    words = str(value).casefold()
    if words.startswith("no answer"):
        return None
    return next((status for status, pattern in _STATUS_WORDS.items() if re.search(pattern, words)), None)


class _Answers:
    def __init__(self, case: Case, ending: Ending) -> None:
        self.case, self.ending = case, ending
        self.title = form_title(case.book)
        self.stated: dict[Question, list[Statement]] = defaultdict(list)
        for statement in Statements(case).all():
            self.stated[statement.question].append(statement)
        self.has_optimum = "optimal" in ending.outcomes or not ending.outcomes
        form = answer_form(case.problem, case.rubric)
        self.asked = [item for row in form for item in row if isinstance(item, Question)]

    def charges(self) -> Iterator[Charge]:
        status = self._answer(STATUS)
        if status and not self._is_right(status) and self.ending.outcomes:
            yield Charge(self._wrong([status]), "answer", share=1 / 3 if self.has_optimum else 1)
        if self.has_optimum and not (status and self._fits(status) and _status(status.value) != "optimal"):
            yield from self._figures()
        elif not status and self.title:
            yield Charge(self._missing([STATUS]), "answer")

    def _figures(self) -> Iterator[Charge]:
        groups: dict[str, list[Question]] = defaultdict(list)
        for question in self.asked:
            groups[_group(question)].append(question)
        missing, lost = list[Question](), 0.0
        for group, questions in groups.items():
            answers = {question: self._answer(question) for question in questions}
            share = 1 / (len(groups) * len(questions))
            if self.title or group in self.case.rubric.ask:
                absent = [question for question, answer in answers.items() if not answer]
                missing, lost = missing + absent, lost + share * len(absent)
            wrong = [a for a in answers.values() if a and a.question != STATUS and not self._is_right(a)]
            if doubtful := [answer for answer in wrong if self.case.book.is_doubtful(answer.cell)]:
                message = f"The formula for {_subject(doubtful[0].question)} could not be computed here."
                yield Charge(self.case.finding(doubtful[0].cell, "needs-review", "uncomputable", message))
            elif wrong:
                yield Charge(self._wrong(wrong), "answer", share=share * len(wrong))
        if missing and not self.ending.outcomes:
            yield Charge(None, "answer", share=lost)
        elif missing:
            finding = self._missing(missing)
            yield Charge(finding, "answer" if finding.kind == "answer" else None, share=lost)

    def _in_form(self, question: Question) -> list[Statement]:
        title = self.title or (0, 0, 0)
        below = (s for s in self.stated[question] if s.cell[0] == title[0] and s.cell[1] > title[1])
        own = [s for s in below if s.cell[2] > title[2] and (s.is_clear or not question.name)]
        return sorted(own, key=lambda statement: statement.cell)[:1]

    def _answer(self, question: Question) -> Statement | None:
        """The statement that counts: the form's, or else a right one, or else the last clear one."""
        for statement in self._in_form(question) if self.title else ():
            if statement.value not in (None, ""):
                return statement
        given = [s for s in self.stated[question] if self._is_an_answer(s)]
        sheets = self.case.book.sheets
        official = [s for s in given if s.is_clear and sheets[s.cell[0]].name.casefold().startswith("answer")]
        if official:
            return official[0]
        clear = [s for s in given if s.is_clear and not self._is_interim(s)]
        right = (s for s in given if (s.is_clear or not self.title) and self._fits(s))
        return next(right, clear[-1] if clear else None)

    def _is_an_answer(self, statement: Statement) -> bool:
        if statement.question == STATUS:
            return _status(statement.value) is not None
        return _number(statement.value) is not None or self.case.book.is_doubtful(statement.cell)

    def _is_interim(self, statement: Statement) -> bool:
        """Whether it reads off an earlier tableau, and stands nearer to that than to the last."""
        if statement.question == STATUS:
            return False
        last = _distance(statement.cell, self.case.blocks[-1])
        return any(
            question == statement.question
            and close(abs(_number(statement.value) or 0), abs(value), self.case.rubric.tolerance)
            for block in self.case.blocks[:-1]
            if _distance(statement.cell, block) <= last or statement.cell < self.case.blocks[-1].frame.corner
            for question, value in own_figures(self.case, block)
        )

    @cached_property
    def figures(self) -> dict[Question, list[float]]:
        """The numbers that each question may be answered with, the student's own first."""
        case, last = self.case, self.case.blocks[-1]
        found = [*own_figures(case, last), *(point(case, last.truth) if last.truth else ())]
        for tableau in filter(None, (last.own, last.truth) if case.rubric.ask else ()):
            found += sensitivity(case, tableau)
        figures = defaultdict(list)
        for question, value in found:
            figures[question].append(value)
        return figures

    def _true_figures(self, question: Question) -> list[float]:
        return [value for asked, value in self._exact if asked == question]

    @cached_property
    def _exact(self) -> list[tuple[Question, float]]:
        return list(exact_figures(self.case))

    def _fits(self, statement: Statement) -> bool:
        if statement.question == STATUS:
            status = _status(statement.value)
            outcomes = self.ending.outcomes
            if self.case.work.form.is_dual and "unbounded" in outcomes:
                outcomes = {"infeasible"}
            return status in outcomes or self.ending.is_muddled or status == self.case.solution.status
        number = _number(statement.value)
        if number is None:
            return False

        def is_among(figures: list[float]) -> bool:
            slack = self.case.rubric.tolerance
            return any(
                number == figure or (abs(figure) < inf and close(number, figure, slack)) for figure in figures
            )

        return is_among(self.figures[statement.question]) or is_among(self._true_figures(statement.question))

    def _is_right(self, statement: Statement) -> bool:
        if self._fits(statement) or self._inherits_error(statement.cell):
            return True
        answers = [self._answer(question) for question in self.asked if question.topic == "value"]
        values = [number for answer in answers if answer and (number := _number(answer.value)) is not None]
        if (
            len(values) < len(answers)
            or inf in values
            or statement.question.topic not in ("objective", "value")
        ):
            return False
        if statement.question == OBJECTIVE:
            # If it is what the stated variables give, any mistake is in those.
            return close(
                _number(statement.value) or 0, objective_at(self.case, values), self.case.rubric.tolerance
            )
        return self._is_another_optimum(values)

    def _inherits_error(self, cell: Cell) -> bool:
        """Whether an answer shows an error because a tableau does, where it has been charged."""
        book, tableaux = self.case.book, self.case.cells
        sources = (source for source in book.trail([cell], tableaux).sources if source in tableaux)
        return isnan(book.number(cell) or 0) and any(isnan(book.number(source) or 0) for source in sources)

    def _is_another_optimum(self, values: list[float]) -> bool:
        problem, slack = self.case.problem, self.case.rubric.tolerance
        for row in problem.constraints:
            excess = sum(float(a) * x for a, x in zip(row.coefficients, values, strict=True)) - float(row.rhs)
            room = 1e-7 + slack * sum(
                abs(float(a)) for a, x in zip(row.coefficients, values, strict=True) if x % 1
            )
            if (excess > room and row.relation != ">=") or (excess < -room and row.relation != "<="):
                return False
        for variable, x in zip(problem.variables, values, strict=True):
            if (variable.lower is not None and x < variable.lower - slack) or (
                variable.upper is not None and x > variable.upper + slack
            ):
                return False
        return any(
            close(objective_at(self.case, values), best, slack) for best in self._true_figures(OBJECTIVE)
        )

    def _wrong(self, answers: list[Statement]) -> Finding:
        answer, cause = answers[0], f"wrong-{_group(answers[0].question)}"
        number = None if answer.question == STATUS else _number(answer.value)
        given = show(number) if number is not None else f"“{str(answer.value)[:40]}”"
        if answer.question == STATUS:
            message = f"Your last tableau shows that the problem is {min(self.ending.outcomes)}, not {given}."
        else:
            figures = self.figures[answer.question] or self._true_figures(answer.question)
            message = (
                f"From your last tableau, {_subject(answer.question)} is {show(figures[0])}, not {given}."
                if figures
                else ""
            )
            if figures and number and close(-number, figures[0], self.case.rubric.tolerance):
                cause = "answer-sign"
        if answers[1:]:
            message += f" The same goes for {counted(len(answers) - 1, 'more answer')} of this kind."
        return self.case.finding(answer.cell, "answer", cause, message, (other.cell for other in answers))

    def _missing(self, questions: list[Question]) -> Finding:
        more = f", or for {counted(len(questions) - 1, 'more question')}" if questions[1:] else ""
        message = f"No answer is given for {_subject(questions[0])}{more}."
        if self.title:
            cells = [statement.cell for question in questions for statement in self._in_form(question)]
            return self.case.finding(cells[0] if cells else self.title, "answer", "no-answer", message, cells)
        for index, sheet in enumerate(self.case.book.sheets):
            for row, texts in sheet.texts.items():
                for column, text in texts.items():
                    if re.search("shadow|dual|range|allowable|sensitiv", text, re.IGNORECASE):
                        message = (
                            f"The workbook may give {_subject(questions[0])} here, but it could not be read."
                        )
                        return self.case.finding(
                            (index, row, column), "needs-review", "answer-not-read", message
                        )
        return Finding("answer", None, None, message, "no-answer")


def _distance(cell: Cell, block: Block) -> float:
    sheet, row, column = block.frame.corner
    return 1000 * abs(sheet - cell[0]) + abs(row - cell[1]) + abs(column - cell[2])
