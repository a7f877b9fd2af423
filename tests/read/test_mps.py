import re

import pytest

from tests.read.reading import brief, names, notices, read

FIXED = """\
* A comment
NAME          TWO ROWS
ROWS
 N  COST
 L  LIM 1     $ a comment in field 3
 G  LIM2
COLUMNS
    X 1       COST               1.5   LIM 1                1
              LIM2              -.25   $ and one in field 5
    Y         COST               2D0   LIM2                1.                   00010
RHS
              LIM 1                4
              LIM2                 1
BOUNDS
 UP BND       X 1                  4
 LO           Y                   -1
ENDATA
"""
FREE = """\
NAME TWO ROWS
ROWS
 N COST
 L LIM_1
 G LIM2
COLUMNS
 X COST 1.5 LIM_1 1
 X LIM2 -.25
 Y COST 2 LIM2 1
RHS
 R LIM_1 4 LIM2 1
BOUNDS
 UP B X 4
 LO B Y -1
ENDATA
"""
VARIANTS = {
    "fixed": FIXED,
    "free": FREE,
    "UTF-16 and CRLF": FIXED.replace("\n", "\r\n").encode("utf-16"),
    "tabs": FREE.replace(" ", "\t"),
    "lower case": FREE.lower(),
    "not indented": re.sub("(?m)^ ", "", FREE),
    "all indented": re.sub("(?m)^", "  ", FREE),
    "no names of sets": FREE.replace(" R ", " ").replace(" B ", " "),
    "a column's name left out": FREE.replace(" X LIM2", " LIM2"),
    "comments and blank lines": FREE.replace("RHS", "\n* note\nRHS").replace("-.25", "-.25 $ note"),
    "a set called RHS": re.sub("(?m)^ ", "", FREE.replace(" R ", " RHS ")),
}


def mps(kind="L", head="", tail="", columns=" x obj 1 r 1", **arguments):
    text = f"{head}NAME\nROWS\n N obj\n {kind} r\nCOLUMNS\n{columns}\nRHS\n b r 10\n{tail}\nENDATA\n"
    return read(text, ".mps", **arguments)


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_read_as_the_clean_file(variant):
    problem = read(VARIANTS[variant], ".mps")
    assert brief(problem).startswith("min 3/2 2 | 1 0 <= 4 | -1/4 1 >= 1 | ")
    assert [variable[1:] for variable in problem.variables] == [(0, 4), (-1, None)]
    assert (problem.title.upper(), problem.notices) == ("TWO ROWS", ())


def test_fixed_names_keep_their_spaces_under_any_extension():
    problem = read(FIXED, ".txt")
    assert (names(problem.variables), names(problem.constraints)) == (["X 1", "Y"], ["LIM 1", "LIM2"])


def test_a_last_number_that_overflows_its_field_is_read_whole():
    problem = read(FIXED.replace("LIM 1                1", "LIM 1     1.2500000000000000000000e+01"), ".mps")
    assert problem.constraints[0].coefficients[0] * 2 == 25


@pytest.mark.parametrize(
    "head", ["OBJSENSE\n MAX\n", "OBJSENSE MAXIMIZE\n", "OBJSENSE\nMAX\n", "*SENSE:Maximize\n"]
)
def test_sense(head):
    assert mps(head=head).sense == "maximize"


@pytest.mark.parametrize(
    ("kind", "spread", "rows"),
    [
        ("L", 3, "1 >= 7 | 1 <= 10"),
        ("L", -3, "1 >= 7 | 1 <= 10"),
        ("G", -3, "1 >= 10 | 1 <= 13"),
        ("E", 3, "1 >= 10 | 1 <= 13"),
        ("E", -3, "1 >= 7 | 1 <= 10"),
        ("L", 0, "1 = 10"),
        ("E", "1e30", "1 >= 10"),
    ],
)
def test_ranges(kind, spread, rows):
    assert brief(mps(kind, tail=f"RANGES\n s r {spread}")) == f"min 1 | {rows}"


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("UP b x 4", "0..4"),
        ("UP b x 0", "0..0"),
        ("UP b x -4", "..-4"),
        ("UP b x -4\n LO b x 0", "0..-4"),
        ("LO b x -1e30", ".."),
        ("FX b x 2.5", "5/2..5/2"),
        ("FR b x", ".."),
        ("FR x", ".."),
        ("UP b x 3\n MI b x", "..3"),
        ("LO b x 1\n PL b x 0", "1.."),
        ("BV b x", "0..1"),
        ("LI b x 2\n UI b x 7", "2..7"),
    ],
)
def test_bounds(cards, expected):
    assert brief(mps(tail=f"BOUNDS\n {cards}", relax=True)).endswith(f"x in {expected}")


def test_notices_where_solvers_differ():
    constant = mps(tail=" b obj 5")
    assert constant.constant == -5 and "GLPK adds it" in notices(constant)
    assert "negative upper bound" in notices(mps(tail="BOUNDS\n UP b x -1"))
    second = mps(tail=" other r 99")
    assert second.constraints[0].rhs == 10 and "`other` is left out" in notices(second)
    assert "`r` is left out" in notices(mps("N"))
    marked = mps(columns=" m 'MARKER' 'INTORG'\n x obj 1\n m 'MARKER' 'INTEND'\n y r 1", relax=True)
    assert brief(marked).endswith("10 | x in 0..1") and "between 0 and 1" in notices(marked)


def test_the_objective_can_be_named():
    assert brief(mps("N", head="OBJNAME r\n", columns=" x obj 1 r 2")) == "min 2 const -10"
