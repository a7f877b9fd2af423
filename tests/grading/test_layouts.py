"""Right work in layouts that were written out one by one, apart from the simulated students."""

import json

import pytest

from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.rubric import Rubric
from sheetlp.read import load
from tests.corpus import CORPUS, needs_corpus
from tests.grading.sheets import BAKERY, FIRST, SECOND, SOLVED, THIRD, grade, places

DIET = """
minimize: 2 x1 + 3 x2
subject_to: [x1 + x2 >= 4, x1 + 3 x2 >= 6]
"""
TYPED = Rubric(allow_typed=True)

WITH_FORMULAS = {
    "plain": (BAKERY, 3, SOLVED),
    "objective on top with a z column, blanks, no gaps and one heading": (
        BAKERY,
        3,
        """
        Z | A  | B  | S1 | S2 | RHS | ratio
        1 | -3 | -5 |    |    |     |
          | 1  | 2  | 1  |    | 14  | =F3/C3
          | 3  | 2  |    | 1  | 18  | =F4/C4
        =A2-$C2*A6 | > | > | > | > | >
        =A3/$C3    | > | > | > | > | > | =F6/B6
        =A4-$C4*A6 | > | > | > | > | > | =F7/B7
        =A5-$B5*A10 | > | > | > | > | >
        =A6-$B6*A10 | > | > | > | > | > | =F9/E3
        =A7/$B7     | > | > | > | > | >
        """,
    ),
    "multipliers in a column of their own": (
        BAKERY,
        3,
        """
        1 | 2 | 1 | 0 | 14 | =1/B1
        3 | 2 | 0 | 1 | 18 | =B2/B1
        3 | 5 | 0 | 0 | 0  | =B3/B1

        =A1*$F1     | > | > | > | > | =A5/A6
        =A2-$F2*A$1 | > | > | > | > | =1/A6
        =A3-$F3*A$1 | > | > | > | > | =A7/A6

        =A5-$F5*A$6 | > | > | > | >
        =A6*$F6     | > | > | > | >
        =A7-$F7*A$6 | > | > | > | >
        """,
    ),
    "the new pivot row moved to the top": (
        BAKERY,
        3,
        """
        3 | 2 | 0 | 1 | 18
        1 | 2 | 1 | 0 | 14
        3 | 5 | 0 | 0 | 0

        =A2/$B2     | > | > | > | >
        =A1-$B1*A$5 | > | > | > | >
        =A3-$B3*A$5 | > | > | > | >

        =A6/$A6     | > | > | > | >
        =A5-$A5*A$9 | > | > | > | >
        =A7-$A7*A$9 | > | > | > | >
        """,
    ),
    "the classroom grid of ratios beside each tableau": (
        BAKERY,
        3,
        """
        1 | 0 | 1 | 2 | -14 | | =IF(A1>0,-$E1/A1,0) | > | > | > | >
        0 | 1 | 3 | 2 | -18 | | =IF(A2>0,-$E2/A2,0) | > | > | > | >
        0 | 0 | 3 | 5 | 0

        =A1/$D1          | > | > | > | > | | =IF(A5>0,-$E5/A5,0) | > | > | > | >
        =A2-A$1*$D2/$D$1 | > | > | > | > | | =IF(A6>0,-$E6/A6,0) | > | > | > | >
        =A3-A$1*$D3/$D$1 | > | > | > | >

        =A5-A$6*$C5/$C$6 | > | > | > | > | | =IF(A9>0,-$E9/A9,0) | > | > | > | >
        =A6/$C6          | > | > | > | > | | =IF(A10>0,-$E10/A10,0) | > | > | > | >
        =A7-A$6*$C7/$C$6 | > | > | > | >
        """,
    ),
    "cj given once, and only zj and cj - zj below": (
        BAKERY,
        3,
        """
           |      |     | 3  | 5  | 0  | 0
        cB | Base | xB  | x1 | x2 | s1 | s2
        0  | s1   | 14  | 1  | 2  | 1  | 0
        0  | s2   | 18  | 3  | 2  | 0  | 1
           | Zj   | =$A3*C3+$A4*C4 | > | > | > | >
           | Cj-Zj |    | =D$1-D5 | > | > | >
        5  | x2   | =C3/$E3        | > | > | > | >
        0  | s2   | =C4-$E4*C7     | > | > | > | >
           | Zj   | =$A7*C7+$A8*C8 | > | > | > | >
           | Cj-Zj |    | =D$1-D9 | > | > | >
        5  | x2   | =C7-$D7*C12    | > | > | > | >
        3  | x1   | =C8/$D8        | > | > | > | >
           | Zj   | =$A11*C11+$A12*C12 | > | > | > | >
           | Cj-Zj |    | =D$1-D13 | > | > | >
        """,
    ),
    "a dictionary": (
        BAKERY,
        3,
        """
           | 1  | x1 | x2
        s1 | 14 | -1 | -2
        s2 | 18 | -3 | -2
        z  | 0  | 3  | 5

           | 1 | x1 | s1
        x2 | =-B2/$D2    | > | =1/D2
        s2 | =B3+$D3*B7  | > | =D3*D7
        z  | =B4+$D4*B7  | > | =D4*D7

           | 1 | s2 | s1
        x2 | =B7+$C7*B13 | =C7*C13 | =D7+$C7*D13
        x1 | =-B8/$C8    | =1/C8   | =-D8/$C8
        z  | =B9+$C9*B13 | =C9*C13 | =D9+$C9*D13
        """,
    ),
    "a minimization solved through its dual": (
        DIET,
        3,
        """
        y1 | y2 | x1 | x2 | P |
        1  | 1  | 1  | 0  | 0 | 2
        1  | 3  | 0  | 1  | 0 | 3
        -4 | -6 | 0  | 0  | 1 | 0

        =A2-$B2*A7 | > | > | > | > | >
        =A3/$B3    | > | > | > | > | >
        =A4-$B4*A7 | > | > | > | > | >

        =A6/$A6     | > | > | > | > | >
        =A7-$A7*A10 | > | > | > | > | >
        =A8-$A8*A10 | > | > | > | > | >

        Minimum cost = 9 at x1 = 3, x2 = 1
        """,
    ),
    "a numeric M that is priced out in a tableau of its own": (
        DIET,
        4,
        """
        M | 10000
        x1 | x2 | e1 | e2 | a1 | a2 | rhs
        -2 | -3 | 0 | 0 | =-B1 | =-B1 | 0
        1 | 1 | -1 | 0 | 1 | 0 | 4
        1 | 3 | 0 | -1 | 0 | 1 | 6

        =A3+$B$1*(A4+A5) | > | > | > | > | > | >
        =A4 | > | > | > | > | > | >
        =A5 | > | > | > | > | > | >

        =A7-$B7*A13 | > | > | > | > | > | >
        =A8-$B8*A13 | > | > | > | > | > | >
        =A9/$B9     | > | > | > | > | > | >

        =A11-$A11*A16 | > | > | > | > | > | >
        =A12/$A12     | > | > | > | > | > | >
        =A13-$A13*A16 | > | > | > | > | > | >
        """,
    ),
    "surplus variables and no artificial ones": (
        DIET,
        3,
        """
        1 | 1 | -1 | 0  | 4
        1 | 3 | 0  | -1 | 6
        2 | 3 | 0  | 0  | 0

        =A1/$A1    | > | > | > | >
        =A2-$A2*A5 | > | > | > | >
        =A3-$A3*A5 | > | > | > | >

        =A5-$B5*A10 | > | > | > | >
        =A6/$B6     | > | > | > | >
        =A7-$B7*A10 | > | > | > | >
        """,
    ),
    "a row divided through before the first tableau": (
        "maximize: x + y\nsubject_to: [20 x + 10 y <= 80, 300 x + 600 y <= 3000]",
        3,
        """
        2 | 1 | 1 | 0 | 8
        1 | 2 | 0 | 1 | 10
        1 | 1 | 0 | 0 | 0

        =A1/$A1    | > | > | > | >
        =A2-$A2*A5 | > | > | > | >
        =A3-$A3*A5 | > | > | > | >

        =A5-$B5*A10 | > | > | > | >
        =A6/$B6     | > | > | > | >
        =A7-$B7*A10 | > | > | > | >
        """,
    ),
    "the point read off under every tableau": (
        BAKERY,
        3,
        FIRST + "x1 = | 0 | | z = | 0" + SECOND + "x1 = | 0 | | z = | 35" + THIRD,
    ),
}

ALL_TYPED = {
    "fractions as text, and the pivots in brackets": (
        BAKERY,
        3,
        """
        1 | '[2] | 1 | 0 | 14
        3 | 2 | 0 | 1 | 18
        -3 | -5 | 0 | 0 | 0
        R1/2 → R1
        '1/2 | 1 | '1/2 | 0 | 7
        '(2) | 0 | -1 | 1 | 4
        '−1/2 | 0 | '2 1/2 | 0 | 35
        R2/2 → R2
        0 | 1 | '3/4 | '-1/4 | 6
        1 | 0 | '-1/2 | '1/2 | 2
        0 | 0 | '9/4 | '1/4 | 36
        """,
    ),
    "two decimals, worked out with more": (
        BAKERY,
        3,
        """
        1 | 2 | 1 | 0 | 14
        3 | 2 | 0 | 1 | 18
        3 | 5 | 0 | 0 | 0

        0 | 1.33 | 1 | -0.33 | 8
        1 | 0.67 | 0 | 0.33 | 6
        0 | 3 | 0 | -1 | -18

        0 | 1 | 0.75 | -0.25 | 6
        1 | 0 | -0.5 | 0.5 | 2
        0 | 0 | -2.25 | -0.25 | -36
        """,
    ),
    "M as a letter": (
        DIET,
        3,
        """
        Basic | x1 | x2 | s1 | s2 | R1 | R2 | Solution
        z  | 2M-2 | 4M-3 | -M | -M | 0 | 0 | 10M
        R1 | 1 | 1 | -1 | 0 | 1 | 0 | 4
        R2 | 1 | 3 | 0 | -1 | 0 | 1 | 6

        z  | (2M-3)/3 | 0 | -M | M/3 - 1 | 0 | 1 - 4M/3 | 6 + 2M
        R1 | 2/3 | 0 | -1 | 1/3 | 1 | -1/3 | 2
        x2 | 1/3 | 1 | 0 | -1/3 | 0 | 1/3 | 2

        z  | 0 | 0 | -3/2 | -1/2 | 3/2 - M | 1/2 - M | 9
        x1 | 1 | 0 | -3/2 | 1/2 | 3/2 | -1/2 | 3
        x2 | 0 | 1 | 1/2 | -1/2 | -1/2 | 1/2 | 1
        """,
    ),
    "one row operation at a time": (
        BAKERY,
        6,
        """
        1 | 2 | 1 | 0 | 14
        3 | 2 | 0 | 1 | 18
        -3 | -5 | 0 | 0 | 0

        0.5 | 1 | 0.5 | 0 | 7
        3 | 2 | 0 | 1 | 18
        -3 | -5 | 0 | 0 | 0

        0.5 | 1 | 0.5 | 0 | 7
        2 | 0 | -1 | 1 | 4
        -3 | -5 | 0 | 0 | 0

        0.5 | 1 | 0.5 | 0 | 7
        2 | 0 | -1 | 1 | 4
        -0.5 | 0 | 2.5 | 0 | 35

        0.5 | 1 | 0.5 | 0 | 7
        1 | 0 | -0.5 | 0.5 | 2
        -0.5 | 0 | 2.5 | 0 | 35

        0 | 1 | 0.75 | -0.25 | 6
        1 | 0 | -0.5 | 0.5 | 2
        0 | 0 | 2.25 | 0.25 | 36
        """,
    ),
    "two tableaux to a line, with the columns put in a new order": (
        BAKERY,
        3,
        """
        x1 | x2 | s1 | s2 | b  | | x1   | x2 | s1   | s2 | b
        1  | 2  | 1  | 0  | 14 | | 0.5  | 1  | 0.5  | 0  | 7
        3  | 2  | 0  | 1  | 18 | | 2    | 0  | -1   | 1  | 4
        -3 | -5 | 0  | 0  | 0  | | -0.5 | 0  | 2.5  | 0  | 35

        s1   | s2    | x2 | x1 | b
        0.75 | -0.25 | 1  | 0  | 6
        -0.5 | 0.5   | 0  | 1  | 2
        2.25 | 0.25  | 0  | 0  | 36
        """,
    ),
    "the revised method": (
        BAKERY,
        3,
        """
           | B⁻¹ |   | b  | | entering
        s1 | 1   | 0 | 14 | | 2
        s2 | 0   | 1 | 18 | | 2

        x2 | 0.5 | 0 | 7  | | 0.5
        s2 | -1  | 1 | 4  | | 2

        x2 | 0.75 | -0.25 | 6
        x1 | -0.5 | 0.5   | 2
        """,
    ),
}


@pytest.mark.parametrize("name", [*WITH_FORMULAS, *ALL_TYPED])
def test_right_work_has_no_findings(name, tmp_path):
    problem, count, picture = {**WITH_FORMULAS, **ALL_TYPED}[name]
    result = grade(tmp_path, picture.strip(), problem=problem, rubric=TYPED if name in ALL_TYPED else None)
    assert (result.findings, result.score, len(result.tableaux)) == ((), 10, count)


def test_tableaux_are_listed_without_their_labels(tmp_path):
    assert grade(tmp_path, SOLVED).tableaux == ("Sheet1!B2:F4", "Sheet1!B7:F9", "Sheet1!B12:F14")


def test_a_pivot_to_another_optimum_is_fair(tmp_path):
    problem = "maximize: 2 x1 + 4 x2\nsubject_to: [x1 + 2 x2 <= 14, 3 x1 + 2 x2 <= 18]"
    result = grade(tmp_path, SOLVED, problem=problem, B4=2, C4=4)
    assert (result.findings, len(result.tableaux)) == ((), 3)


@needs_corpus
@pytest.mark.parametrize(
    "path", sorted((CORPUS / "workbooks").glob("*.yaml")) if CORPUS else [], ids=lambda p: p.stem
)
def test_real_sheets_are_followed(path):
    expected = json.loads((path.parent / "expected.json").read_text())[f"{path.stem}.xlsx"]
    result = grade_workbook(path.with_suffix(".xlsx"), load(path), Rubric())
    assert [area.partition("!")[2] for area in result.tableaux] == expected["tableaux"]
    assert {kind for kind, _ in places(result)} == {wanted["kind"] for wanted in expected["must_find"]}
    assert all((w["kind"], w["cell"]) in places(result) for w in expected["must_find"] if "cell" in w)
    assert sum(kind == "arithmetic" for kind, _ in places(result)) == (not expected["arithmetic_right"])
