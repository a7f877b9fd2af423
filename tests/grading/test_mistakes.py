"""Each kind of mistake is named at its cell, with its cause, and costs once."""

import pytest

from sheetlp.grading.rubric import Rubric
from tests.grading.sheets import FIRST, SECOND, SOLVED, THIRD, grade, places


def only(result):
    (finding,) = result.findings
    return finding.kind, finding.cell, finding.cause


@pytest.mark.parametrize(
    ("edits", "expected", "score"),
    [
        ({"F3": 19}, ("setup", "F3", "wrong-coefficient"), 9.33),
        ({"D2": -1}, ("setup", "D2", "wrong-sign"), 9.33),
        ({"F8": "=F3+F2*C3/C2"}, ("arithmetic", "F8", "wrong-sign"), 9),
        ({"F8": "=F3-F2*C4/C2"}, ("arithmetic", "F8", "wrong-row"), 9),
        ({"F7": 7.5}, ("arithmetic", "F7", "miscalculated"), 9),
        ({"D13": "=D8/0"}, ("arithmetic", "D13", "error-value"), 9),
        ({"F8": 4}, ("typed-value", "F8", "typed-value"), 9.64),
        ({"F8": "=18-14"}, ("typed-value", "F8", "typed-value"), 9.64),
        ({"F7": "=F2/2"}, ("typed-multiplier", "F7", "typed-multiplier"), 9.5),
        ({"F7": "=F2/C3"}, ("formula", "F7", "wrong-row"), 9.5),
        ({"F8": "=F3-F2"}, ("formula", "F8", "right-by-luck"), 9.5),
        ({"A7": "s1"}, ("label", "A7", "basis-label"), 9.75),
    ],
)
def test_one_cell(edits, expected, score, tmp_path):
    result = grade(tmp_path, SOLVED, **edits)
    assert (only(result), result.score) == (expected, score)


def test_a_missing_dollar_is_charged_where_it_first_shows(tmp_path):
    result = grade(tmp_path, FIRST + SECOND + THIRD.replace("=B7-B$8*$B7/$B$8", "=B7-B$8*B7/$B$8"))
    assert only(result) == ("arithmetic", "E12", "missing-dollar")
    assert "the reference to B7 has moved to E7, and should be B7" in result.findings[0].message
    assert result.findings[0].follows == ("F12",)


def test_the_first_wrong_cell_may_only_inherit(tmp_path):
    third = THIRD.replace("=B7-B$8*$B7/$B$8", "=B7-$B7*B13")
    result = grade(tmp_path, FIRST + SECOND + third, F13="=F8/C7")
    assert places(result) == [("arithmetic", "F13")]
    assert result.findings[0].follows == ("F12",)


def test_two_mistakes_are_two_findings(tmp_path):
    assert places(grade(tmp_path, SOLVED, D8=-2, F9=-30)) == [("arithmetic", "D8"), ("arithmetic", "F9")]


def test_a_slip_in_a_table_of_data_is_blamed_there(tmp_path):
    assert only(grade(tmp_path, SOLVED, H1=19, F3="=H1")) == ("setup", "H1", "wrong-coefficient")


def test_a_row_that_is_not_divided(tmp_path):
    result = grade(tmp_path, FIRST + SECOND + THIRD.replace("=B8/$B8", "=B8"))
    assert only(result) == ("arithmetic", "B13", "not-divided")


def test_not_the_least_ratio(tmp_path):
    second = """
    Basis | x1               | x2 | s1 | s2 | b
    s1    | =B2-B$3*$C2/$C$3 | >  | >  | >  | >
    x2    | =B3/$C3          | >  | >  | >  | >
    z     | =B4-B$3*$C4/$C$3 | >  | >  | >  | >
    """
    result = grade(tmp_path, FIRST + second)
    assert only(result) == ("pivot-choice", "C3", "not-least-ratio")
    assert "The least ratio is 7, in row s1" in result.findings[0].message


def test_the_wrong_sense_is_one_mistake(tmp_path):
    problem = "minimize: 3 x1 + 5 x2\nsubject_to: [x1 + 2 x2 <= 14, 3 x1 + 2 x2 <= 18]"
    assert only(grade(tmp_path, SOLVED, problem=problem)) == ("pivot-choice", "C2", "wrong-direction")


@pytest.mark.parametrize(("rule", "found"), [("largest", []), ("bland", [("pivot-choice", "C2")])])
def test_a_required_rule(rule, found, tmp_path):
    assert places(grade(tmp_path, SOLVED, rubric=Rubric(rule=rule))) == found


@pytest.mark.parametrize(("work", "cell", "score"), [(FIRST, "C4", 2), (FIRST + SECOND, "B9", 6)])
def test_stopping_early_earns_the_share_that_is_done(work, cell, score, tmp_path):
    result = grade(tmp_path, work)
    assert (only(result), result.score) == (("unfinished", cell, "stopped-early"), score)


def test_typed_work_may_be_allowed_but_luck_is_not(tmp_path):
    result = grade(tmp_path, SOLVED, rubric=Rubric(allow_typed=True), F8=4, D7="=D2/2", F13="=F8/C2")
    assert places(result) == [("formula", "F13")]


def test_the_tolerance_decides_what_is_rounding(tmp_path):
    def kinds(tolerance):
        return places(grade(tmp_path, SOLVED, rubric=Rubric(tolerance=tolerance, allow_typed=True), D12=0.8))

    assert (kinds(0.005), kinds(0.05)) == ([("arithmetic", "D12")], [])


def test_a_skipped_tableau_goes_to_a_person_and_costs_nothing(tmp_path):
    last = "\nx2 | 0 | 1 | 0.75 | -0.25 | 6\nx1 | 1 | 0 | -0.5 | 0.5 | 2\nz | 0 | 0 | -2.25 | -0.25 | -36"
    result = grade(tmp_path, FIRST + last, rubric=Rubric(allow_typed=True))
    assert (only(result), result.score) == (("needs-review", "B6", "skipped-step"), 10)


def test_a_typed_last_tableau_alone_earns_nothing_for_formulas(tmp_path):
    last = "\nx2 | 0 | 1 | 0.75 | -0.25 | 6\nx1 | 1 | 0 | -0.5 | 0.5 | 2\nz | 0 | 0 | -2.25 | -0.25 | -36"
    result = grade(tmp_path, FIRST + last)
    assert ("typed-value", "D6") in places(result)
    assert result.score == 8


def test_the_lines_explain_the_score(tmp_path):
    result = grade(tmp_path, SOLVED, F8="=F3+F2*C3/C2")
    assert [(line.part, line.score) for line in result.lines if line.score < 2] == [("arithmetic", 1)]
    assert result.lines[2].reason == "-1 for F8 (wrong sign)."
    assert sum(line.score for line in result.lines) == result.score
