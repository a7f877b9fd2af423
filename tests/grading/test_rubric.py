import pytest

from sheetlp.errors import InputError
from sheetlp.grading.rubric import Points, Rubric, read_rubric
from tests.grading.sheets import BAKERY, FIRST, SOLVED, grade, problem_from


def rubric(folder, text):
    return read_rubric(problem_from(folder, f"{BAKERY}assignment: {text}").assignment)


def test_the_defaults_make_ten_points(tmp_path):
    assert read_rubric(None) == Rubric()
    assert Rubric().max_score == rubric(tmp_path, "{give first tableau: yes}").max_score == 10


def test_every_key(tmp_path):
    text = "{points: {answer: 5}, tolerance: 1/20, allow_typed: yes, rule: Bland, ask: [ranges]"
    text += ", instructions: Go.}"
    assert rubric(tmp_path, text) == Rubric(Points(answer=5), 0.05, True, "bland", False, "Go.", ("ranges",))


def test_a_total_is_shared_out_and_can_be_earned_in_full(tmp_path):
    seven = rubric(tmp_path, "{points: 7, give_first_tableau: true}")
    assert seven.points == pytest.approx((0, 2.1, 2.1, 1.4, 1.4))
    assert (grade(tmp_path, SOLVED, rubric=seven).score, grade(tmp_path, FIRST, rubric=seven).score) == (7, 0)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("{points: {pivot: 2}}", "did you mean `pivots`"),
        ("{points: -1}", "must be a number from 0"),
        ("{points: 0}", "worth no points"),
        ("{tolerance: nan}", "must be a number from 0 to 1"),
        ("{rule: random}", "not a value of `rule`"),
        ("{ask: [range]}", "did you mean `ranges`"),
    ],
)
def test_a_bad_value_is_refused_at_its_line(text, complaint, tmp_path):
    with pytest.raises(InputError, match=complaint) as refusal:
        rubric(tmp_path, text)
    assert refusal.value.place.line == 6
