"""The answer cells of a handout, laid out so that their labels alone find them again.

    Your answer
    Status            [ ]
    Objective value   [ ]

    Variable          Value          Allowable increase   Allowable decrease
    x1                [ ]            [ ]                  [ ]

    Constraint        Shadow price   Allowable increase   Allowable decrease
    wood              [ ]            [ ]                  [ ]

Write the rows of `answer_form` anywhere, on any sheet, one item to a cell (or to a merged range), with no
other text between the items of a row or to the right of an answer cell. No defined name is needed, so
inserted rows and columns, renamed sheets and other programs do no harm.

A status is `optimal`, `infeasible` or `unbounded`; without an optimum the other cells stay empty. Numbers
may be formulas, typed numbers or fractions as text, and an endless range is `inf`, `∞` or `1E+30`. Shadow
prices and ranges have the meaning of `duals` and `sensitivity` in `solve --json`.
"""

from typing import Literal, NamedTuple

from sheetlp.grading.rubric import Rubric
from sheetlp.problem import Problem

TITLE = "Your answer"
STATUSES = ("optimal", "infeasible", "unbounded")

Topic = Literal[
    "status", "objective", "value", "cost-increase", "cost-decrease", "price", "rhs-increase", "rhs-decrease"
]

HEADINGS: dict[Topic, str] = {
    "status": "Status",
    "objective": "Objective value",
    "value": "Value",
    "cost-increase": "Allowable increase",
    "cost-decrease": "Allowable decrease",
    "price": "Shadow price",
    "rhs-increase": "Allowable increase",
    "rhs-decrease": "Allowable decrease",
}


class Question(NamedTuple):
    """One answer cell. `name` is the variable (value, cost-…) or the constraint (price, rhs-…)."""

    topic: Topic
    name: str = ""


def answer_form(problem: Problem, rubric: Rubric) -> list[list[str | Question]]:
    """The form, row by row: text is a label, a question is a cell to fill in, an empty row is a gap."""
    ranges = "ranges" in rubric.ask
    of_variables: list[Topic] = ["value", "cost-increase", "cost-decrease"] if ranges else ["value"]
    of_constraints: list[Topic] = ["price"] if "shadow-prices" in rubric.ask else []
    if ranges:
        of_constraints += ["rhs-increase", "rhs-decrease"]
    return [
        [TITLE],
        [HEADINGS["status"], Question("status")],
        [HEADINGS["objective"], Question("objective")],
        *_table("Variable", [variable.name for variable in problem.variables], of_variables),
        *_table("Constraint", [constraint.name for constraint in problem.constraints], of_constraints),
    ]


def _table(corner: str, names: list[str], topics: list[Topic]) -> list[list[str | Question]]:
    if not (names and topics):
        return []
    rows: list[list[str | Question]] = [[], [corner, *(HEADINGS[topic] for topic in topics)]]
    return rows + [[name, *(Question(topic, name) for topic in topics)] for name in names]
