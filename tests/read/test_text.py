import pytest

from tests.command import sheetlp
from tests.read.reading import brief, names, notices, read, refusal

CLEAN = "Maximize z = 3x + 2y\nsubject to\n-x + y <= 4\nx + 3y >= 6\nx, y >= 0\n"
NUMBERS = "max 3 2 | -1 1 <= 4 | 1 3 >= 6"
VARIANTS = {
    "clean": CLEAN,
    "UTF-16 and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "capitals": CLEAN.replace("Maximize z", "MAX Z").replace("subject to", "S.T."),
    "colons": "Maximize: P = 3x + 2y\nSubject to:\n  - x + y <= 4\n  x + 3y >= 6\n",
    "on the keyword's line": "max 3x + 2y\ns.t. −x + y ≤ 4,\n     x + 3y ≥ 6,\nand x ≥ 0, y ≥ 0.",
    "on one line": "maximise 3x + 2y, subject to -x + y <= 4, x + 3y >= 6 and x, y >= 0",
    "no heading": "max 3x + 2y\n-x + y <= 4\nx + 3y >= 6",
    "broken lines": "Maximize\n  3x\n  + 2y\nsuch that\n -x +\n y <= 4\n x\n + 3y\n >= 6\n",
    "title and comments": "Maximum profit\n\n# week 2\n" + CLEAN.replace("4", "4  # hours"),
    "numbered": "max 3x + 2y\nsubject to the constraints:\n(1) -x + y <= 4\n2. x + 3y >= 6\n",
    "numbered on the right": "max 3x + 2y  (1)\nst\n-x + y <= 4   (2)\nx + 3y >= 6   (2.1)\n",
    "signs in words": CLEAN.replace("x, y >= 0", "where x and y are non-negative"),
    "all variables": CLEAN.replace("x, y", "All variables"),
    "objective function": CLEAN.replace("Maximize", "Objective function: Maximize"),
    "with an arrow": CLEAN.replace("Maximize z = 3x + 2y", "z = 3x + 2y → max"),
    "two names": CLEAN.replace("z =", "profit: P =").replace("subject to", "where"),
    "for all": CLEAN.replace("x, y >= 0", "xj ≥ 0 for all j"),
    "LINDO": "! plan\nMAX 3 x + 2 y\nST\n2) -x + y <= 4\n3) x + 3 y >= 6\nEND\n",
    "lp_solve": "/* plan\n */\nmax: 3x + 2y;\n\n// rows\nc1: -x + y <= 4;\nc2: x + 3y >= 6;\n",
    "YAML": "maximize: 3x + 2y\nconstraints:\n  - -x + y <= 4\n  - x + 3y >= 6\n",
    "JSON": '{"max": [3, 2], "st": [[-1, 1, "<=", 4], [1, 3, ">=", 6]]}',
    "LP": "Maximize\n obj: 3 x + 2 y\nSubject To\n a: - x + y <= 4\n b: x + 3 y >= 6\nEnd\n",
    "table": ",x,y,,\nmax,3,2,,\na,-1,1,<=,4\nb,1,3,>=,6\n",
    "pasted from a sheet": "\tx\ty\nmax\t3\t2\na\t-1\t1\t<=\t4\nb\t1\t3\t>=\t6\n",
    "aligned with tabs": "max\t3x\t+\t2y\ns.t.\t-x\t+\ty\t<=\t4\n\tx\t+\t3y\t>=\t6\n",
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_read_as_the_clean_file(variant):
    problem = read(VARIANTS[variant], ".txt")
    assert (brief(problem), problem.notices) == (NUMBERS, ())


def test_the_content_decides_over_a_misleading_extension():
    assert brief(read(VARIANTS["lp_solve"], ".lp")) == brief(read(CLEAN, ".yaml")) == NUMBERS


def test_title_and_names():
    problem = read("A diet\nmin a + b\ns.t.\niron: a >= 1\nb >= 2 (vitamin C)\na + b <= 2 (3 + 1)\n", ".txt")
    assert (problem.title, names(problem.constraints)) == ("A diet", ["iron", "vitamin C", "c3"])
    assert problem.constraints[2].rhs == 8


def test_a_bracket_that_belongs_to_the_constraint_is_not_its_name():
    problem = read("max x\nst\nx <= 2 (y - 1)\nx <= 2 (y)\n", ".txt")
    assert brief(problem) == "max 1 0 | 1 -2 <= -2 | 1 -2 <= 0"


def test_a_lone_number_in_brackets_is_a_coefficient():
    assert brief(read("max x\nst\n(3) x <= 6", ".txt")) == "max 1 | 3 <= 6"


def test_signs_stand_among_the_constraints():
    problem = read("min a + b + c + d\ns.t. a + b + c + d = 1\na >= 0, b <= 0, c urs\n-3 <= d <= 5", ".txt")
    assert brief(problem) == "min 1 1 1 1 | 1 1 1 1 = 1 | b in ..0 | c in .. | d in -3..5"


def test_a_variable_with_no_stated_sign_gets_a_notice():
    assert "no sign is stated for `y`" in notices(read("max x + y\nx + y <= 1\nx >= 0", ".txt"))


def test_bullets_get_a_notice():
    assert "minus sign, not a bullet" in notices(read("max x\nst\n- x <= 1\n- x + y <= 2", ".txt"))
    assert "minus sign or the mark of a list" in refusal("Max z = x\nSubject to:\n- x <= 1", ".txt")


@pytest.mark.parametrize("line", ["x, y >= 0 and integer", "int x, y;", "GIN x y", "x, y are integers"])
def test_integers(line):
    assert "`x`, `y`" in notices(read(f"max x + y\nst\nx + y <= 1\n{line}", ".txt", relax=True))


def test_standard_input():
    result = sheetlp("convert", "-", "-", stdin=CLEAN)
    assert brief(read(result.stdout)) == NUMBERS
    assert sheetlp("convert", "-", "-", stdin="max x*y").stderr.startswith("<stdin>:1:5: ")


@pytest.mark.parametrize("signs", ["x1, ..., x3 >= 0", "x₁, x₂, …, x₃ ≥ 0", "x1, . . . , xn ≥ 0."])
def test_dots_may_stand_for_the_signs_of_all_variables(signs):
    problem = read(f"max x1 + x3\nst\nx1 + x2 + x3 <= 4\n{signs}", ".txt")
    assert (brief(problem), problem.notices) == ("max 1 1 0 | 1 1 1 <= 4", ())


@pytest.mark.parametrize("line", ["x1, ..., x2 >= 0", "x1, ..., x3 <= 2"])
def test_other_dots_are_refused_by_name(line):
    assert "dots cannot stand" in refusal(f"max x1 + x2 + x3\nst\n{line}", ".txt")


def test_constraints_on_one_line_are_numbered_alike():
    assert names(read("max x + y st x + y <= 4, x <= 3", ".txt").constraints) == ["c1_1", "c1_2"]
