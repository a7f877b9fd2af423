"""Stated answers are marked against the student's own last tableau."""

import pytest

from sheetlp.grading.form import Question, answer_form
from sheetlp.grading.rubric import EXTRAS, Rubric
from tests.grading.sheets import BAKERY, SOLVED, grade, places, problem_from

ASKING = Rubric(ask=EXTRAS)
RIGHT = {
    Question("status"): "Optimal",
    Question("objective"): "=-Sheet1!F14",
    Question("value", "x1"): "2",
    Question("value", "x2"): "6",
    Question("cost-increase", "x1"): "4.5",
    Question("cost-decrease", "x1"): "'1/2",
    Question("cost-increase", "x2"): "1",
    Question("cost-decrease", "x2"): "3",
    Question("price", "oven"): "=-Sheet1!D14",
    Question("price", "flour"): "0.25",
    Question("rhs-increase", "oven"): "4",
    Question("rhs-decrease", "oven"): "8",
    Question("rhs-increase", "flour"): "24",
    Question("rhs-decrease", "flour"): "4",
}


def form(folder, changes=(), rubric=ASKING):
    answers = RIGHT | dict(changes)
    rows = answer_form(problem_from(folder, BAKERY), rubric)
    return "\n".join(" | ".join(answers.get(item, item) for item in row) for row in rows)


def test_a_form_that_is_filled_in_rightly(tmp_path):
    assert grade(tmp_path, SOLVED, form(tmp_path), rubric=ASKING).findings == ()


def test_the_form_is_found_after_rows_and_columns_are_inserted(tmp_path):
    lines = form(tmp_path, {Question("value", "x2"): "7"}).split("\n")
    moved = "\n".join(f" | {line.replace('|', '| |')}\n" for line in lines)
    assert places(grade(tmp_path, SOLVED, moved, rubric=ASKING)) == [("answer", "D13")]


@pytest.mark.parametrize(
    ("question", "answer", "cell", "cause"),
    [
        (Question("status"), "unbounded", "B2", "wrong-status"),
        (Question("objective"), "-36", "B3", "answer-sign"),
        (Question("value", "x1"), "", "B6", "no-answer"),
        (Question("price", "flour"), "0.5", "B11", "wrong-shadow-prices"),
        (Question("rhs-increase", "flour"), "∞", "C11", "wrong-ranges"),
    ],
)
def test_one_wrong_answer(question, answer, cell, cause, tmp_path):
    result = grade(tmp_path, SOLVED, form(tmp_path, {question: answer}), rubric=ASKING)
    assert [(f.kind, f.sheet, f.cell, f.cause) for f in result.findings] == [
        ("answer", "Sheet2", cell, cause)
    ]
    assert 9 < result.score < 10


def test_answers_that_follow_from_a_slip_cost_nothing_more(tmp_path):
    own = {
        Question("value", "x1"): "3",
        Question("rhs-increase", "oven"): "6",
        Question("rhs-decrease", "flour"): "6",
    }
    result = grade(tmp_path, SOLVED, form(tmp_path, own), rubric=ASKING, F13=3, D14="=-2")
    assert places(result) == [("arithmetic", "F13"), ("arithmetic", "D14")]


def test_what_is_asked_for_must_be_given_in_any_layout(tmp_path):
    rubric = Rubric(ask=("shadow-prices",))
    assert places(grade(tmp_path, SOLVED, rubric=rubric)) == [("answer", None)]
    said = "\nShadow price of oven | 2.25\nShadow price of flour | 0.25"
    assert grade(tmp_path, SOLVED + said, rubric=rubric).findings == ()
    assert places(grade(tmp_path, SOLVED + "\nDuals: 9/4 and 1/4", rubric=rubric)) == [
        ("needs-review", "A16")
    ]


@pytest.mark.parametrize(
    ("said", "found"),
    [
        ("x1 = | 2\nx2 = | 6\nz* | 36", []),
        ("x1 = | 2\nx2 = | 5\nz* | 31", [("answer", "B17")]),
        ("The optimum is at x1 = 2, x2 = 7.", [("answer", "A16")]),
        ("Max Z = 35", [("answer", "A16")]),
        (" | x1 | x2\nSolution | 6 | 2", [("answer", "B17")]),
        ("Prices\nx1 | 3\nx2 | 5", []),
        ("max z = 3 x1 + 5 x2\nx1 + 2 x2 + s1 = 14", []),
        ("z = | 3 | x1 + | 5 | x2", []),
    ],
)
def test_answers_in_the_students_own_words(said, found, tmp_path):
    assert places(grade(tmp_path, f"{SOLVED}\n{said}")) == found


def test_an_error_that_an_answer_takes_from_a_tableau_costs_once(tmp_path):
    result = grade(tmp_path, SOLVED, form(tmp_path, rubric=Rubric()), F14="=F9-F$8*$B9/$A$8")
    assert places(result) == [("arithmetic", "F14")]


def test_an_error_of_the_answer_itself_is_charged(tmp_path):
    answers = form(tmp_path, {Question("objective"): "=-Sheet1!A14"}, Rubric())
    assert places(grade(tmp_path, SOLVED, answers)) == [("answer", "B3")]


def test_a_handout_with_nothing_but_its_first_inverse_is_not_started(tmp_path):
    given = "s1 | 1 | 0 | 0 | 14\ns2 | 0 | 1 | 0 | 18\ns3 | 0 | 0 | 1 | 9"
    blank = form(tmp_path, dict.fromkeys(RIGHT, ""), Rubric())
    result = grade(tmp_path, given, blank, problem=BAKERY + "  hours: x1 + x2 <= 9")
    assert (places(result), result.score) == ([("unfinished", None)], 0)
