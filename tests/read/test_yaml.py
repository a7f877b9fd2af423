import json

import pytest
import yaml

from sheetlp.errors import InputError
from sheetlp.read import load
from tests.corpus import CASES
from tests.read.reading import brief, names, notices, read, refusal

CLEAN = """\
title: Café
maximize: -x1 + 2 x2
subject_to:
  - -x1 + x2 <= 4
  - x1 + 3 x2 >= 1
"""
NUMBERS = "max -1 2 | -1 1 <= 4 | 1 3 >= 1"
ROWS = [[-1, 1, "<=", 4], [1, 3, ">=", 1]]
VARIANTS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.replace("-x1", "–x1").encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace("  -", "\t-").replace(": ", ":\t"),
    "tabs and spaces": CLEAN.replace("  -", "\t-", 1),
    "in a Markdown fence": f"```yaml\n{CLEAN}```\n",
    "JSON with a comment": "// saved\n" + json.dumps(yaml.safe_load(CLEAN)),
    "non-breaking spaces": CLEAN.replace(" ", "\xa0"),
    "capitals": CLEAN.replace("maximize", "MAXIMISE").replace("subject_to", "Subject To"),
    "s.t.": CLEAN.replace("maximize", "max").replace("subject_to", "s.t."),
    "constraints": CLEAN.replace("subject_to", "Constraints"),
    "z =": CLEAN.replace("maximize:", "maximize: z ="),
    "z in the key": CLEAN.replace("maximize:", "Maximize z:"),
    "f(x) =": CLEAN.replace("maximize:", "maximize: f(x1, x2) ="),
    "from a PDF": CLEAN.replace("-x", "−x").replace("x1", "x₁").replace("<=", "≤").replace("3 ", "3·"),
    "loose minus": CLEAN.replace("-x1", "- x1"),
    "loose minus after a name": CLEAN.replace("- -x1", "a: - x1").replace("- x1 + 3", "b: x1 + 3"),
    "named list": CLEAN.replace("- -x1", "- a: - x1"),
    "no dashes": CLEAN.replace("  - ", "  "),
    "block of text": CLEAN.replace("  - ", "  ").replace("subject_to:", "subject_to: |"),
    "broken lines": CLEAN.replace(" + ", "\n     + "),
    "restated default": CLEAN + "  - x1, x2 >= 0\nbounds: [x1, x2 >= 0]\n",
    "empty sections": CLEAN + "  -\nbounds:\nvariables: ~\noptions:\ninteger: []\n",
    "comments and marks": "# week 1\n---\n" + CLEAN.replace("4", "4  # hours") + "...\n",
    "matrix": "title: Café\nmax: [- 1, 2]\nst:\n- [-1, 1, <=, 4]\n- [1, 3, >=, 1]\n",
    "dumped matrix": yaml.dump({"title": "Café", "max": [-1, 2], "subject_to": ROWS}),
    "JSON": json.dumps({"title": "Café", "max": [-1, 2], "st": ROWS, "bounds": None}, indent="\t"),
    "tight JSON": json.dumps(yaml.safe_load(CLEAN), separators=(",", ":")),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_read_as_the_clean_file(variant):
    problem = read(VARIANTS[variant])
    assert (brief(problem), names(problem.variables)) == (NUMBERS, ["x1", "x2"])
    assert (problem.title, problem.notices) == ("Café", ())


def test_every_case_reads_without_a_notice():
    assert CASES
    assert [path.name for path in CASES if load(path).notices] == []


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        (["y free"], "y in .."),
        (["-3 <= y <= 10"], "y in -3..10"),
        (["10 >= y >= -3"], "y in -3..10"),
        (["y <= 5"], "y in 0..5"),
        (["y <= 0"], "y in ..0"),
        (["y <= -1", "y >= -4"], "y in -4..-1"),
        (["y >= 0", "y <= -1"], "y in 0..-1"),
        (["y <= 5", "y free"], "y in ..5"),
        (["-inf <= y <= inf"], "y in .."),
        (["y = 1/2"], "y in 1/2..1/2"),
        (["-2 y >= -4"], "y in 0..2"),
        (["x, y unrestricted in sign"], "x in .. | y in .."),
        (["1 <= x, y <= 2"], "x in 1..2 | y in 1..2"),
        (["1 <= x, y >= 2"], "x in 1.. | y in 2.."),
        (["x >= 1; y free"], "x in 1.. | y in .."),
        ({"x": [None, 3], "y": "free"}, "x in ..3 | y in .."),
        ({"y": ">= 2"}, "y in 2.."),
    ],
)
def test_bounds(bounds, expected):
    assert brief(read(yaml.dump({"min": "x + y", "bounds": bounds}))) == f"min 1 1 | {expected}"


def test_a_range_makes_two_rows_whose_names_give_way():
    problem = read("max: x\nst:\n  a: 2 <= x + y <= 5\n  a_upper: x - y = 1\n")
    assert brief(problem) == "max 1 0 | 1 1 >= 2 | 1 1 <= 5 | 1 -1 = 1"
    assert names(problem.constraints) == ["a_lower", "a_upper_2", "a_upper"]


def test_rows_are_named_by_position():
    problem = read("max: x + y\nst:\n- x >= 0\n- 0 <= y <= 3\n- x, y <= 9\n")
    assert names(problem.constraints) == ["c2", "c3_x", "c3_y"]


def test_a_sign_constraint_on_a_free_variable_is_a_row():
    assert brief(read("min: x\nst: [x >= 0]\nbounds: [x free]")) == "min 1 | 1 >= 0 | x in .."


def test_column_order_constant_and_both_sides():
    problem = read("min: 2 b + 7\nvariables: [a, no, b]\nst:\n- b + 1 >= 2 a - no\n")
    assert brief(problem) == "min 0 0 2 const 7 | -2 1 1 >= -1"


def test_any_text_is_a_name_or_a_title():
    problem = read("title: Week 3: diets - part 1\nmax: x\nst:\n  =cmd: x <= 1\n  '#N/A': x <= 2\n")
    assert (problem.title, names(problem.constraints)) == ("Week 3: diets - part 1", ["=cmd", "#N/A"])
    assert read(json.dumps({"title": "😀", "max": "x"}), ".json").title == "😀"


def test_options_and_raw_sections_are_kept():
    problem = read("max: x\noptions: {rule: Bland}\nwhat_if:\n- a\nassignment: {points: 3}\n")
    assert problem.options.rule == "bland"
    assert problem.what_if.items("")[0].place.line == 4
    assert problem.assignment.fields("", ["points"])["points"].value == "3"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("max: x\nst: [x < 3]", "2:8: `<` is read as `<=`"),
        ("min: x\nst: [x >= -5]", "`x >= 0` still holds"),
        ("min: x\nst: [x <= -5]", "`x >= 0` still holds"),
        ("max: x1\nst: [x1 + X1 <= 3]", "`X1` and `x1` differ only in case"),
        ("max: chiars\nst: [chairs <= 3]", "Is it a typo for `chairs`?"),
        ("max: chairs\nst: [chairs <= 3, chiars <= 2]", "`chiars` appears only here"),
        ("max: x\nst:\n- x <= 40 hours", "If it is a unit"),
        ("max: x + y\nst: [x + y + 2xy <= 3]", "not as `x` times `y`"),
        ("max: e1\nst: [e1 + 2e1 <= 30]", "write `2 e1`"),
        ("max: [1,500, 2]", "`1,500` is read as two numbers"),
        ("title: Problem #3\nmax: x", "`#3` as a comment"),
        ("max: x\nbounds: [x <= 3, x <= 4]", "replaces the earlier upper bound"),
        ("max: x\nst: ['x, y >= 0']", "`y` is in neither"),
    ],
)
def test_doubts_get_a_notice(text, words):
    assert words in notices(read(text))


def test_integers_need_relax():
    text = "max: x + y\ninteger: [x]\nbinary: y\n"
    assert "--relax" in refusal(text)
    problem = read(text, relax=True)
    assert brief(problem) == "max 1 1 | y in 0..1"
    assert "`x`, `y`" in notices(problem)


def test_an_error_on_a_continued_line_points_at_that_line():
    assert ":3:7: `x*y`" in refusal("st: []\nmax: 3 x\n    + x*y\n")


@pytest.mark.parametrize("key", ["subject_to", "bounds"])
def test_an_empty_list_says_nothing(key):
    assert brief(read(f"min: x\n{key}: []\n")) == "min 1"


def test_dashes_without_their_space_get_a_notice():
    assert "read as a minus sign" in notices(read("max: x + y\nst:\n  -x + y <= 4\n  -x <= 3\n"))


def test_a_key_called_objective_is_shown_the_way():
    assert "`maximize: 3 x + 2 y`" in refusal("objective: maximize x\n")


def test_a_decimal_comma_is_not_offered_as_thousands():
    assert "Fix: write `0.5`, or" in refusal("max: 0,5 x\n")


def test_a_stray_byte_in_utf8_is_pointed_at(tmp_path):
    (tmp_path / "p.yaml").write_bytes("max: crème + pâte\n".encode() + b"title: caf\xe9\n")
    with pytest.raises(InputError, match=r"p.yaml:2:11: this file is in UTF-8, but this character is not"):
        load(tmp_path / "p.yaml")
