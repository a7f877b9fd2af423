from fractions import Fraction

import pytest

from sheetlp import InputError
from sheetlp.errors import Place
from sheetlp.nodes import Node
from sheetlp.read.doubles import COMPUTED, fits_a_cell, meant
from sheetlp.read.expression import Parser, parse_number


def node(text):
    return Node(text, Place("f", 1, 1, len(text), text))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", "1/10"),
        ("010", "10"),
        ("1/3", "1/3"),
        ("2e1", "20"),
        ("−1.5E-2", "-3/200"),
        (".5", "1/2"),
        ("5.", "5"),
        ("1½", "3/2"),
        ("2 × (3 − 1) ÷ 8", "1/2"),
        ("0.12345678901234567890123", "12345678901234567890123/100000000000000000000000"),
    ],
)
def test_numbers_are_exact(text, value):
    assert parse_number(node(text)) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "terms", "constant"),
    [
        ("1/2 x + y/10", {"x": "1/2", "y": "1/10"}, 0),
        ("2(x + y) - (x - 3)", {"x": 1, "y": 2}, 3),
        ("(1/2)x - -y + x*3", {"x": "7/2", "y": 1}, 0),
        ("2 e1 + 2e1 + 3e", {"e1": 2, "e": 3}, 20),
        ("3·x₁\xa0–\u2009𝑥2 + x1", {"x1": 4, "x2": -1}, 0),
        ("cafe\u0301 + café + 2量 + मात्रा", {"café": 2, "量": 2, "मात्रा": 1}, 0),
        ("x[1, 2] + x_{3} + y' + a.b", {"x[1,2]": 1, "x_3": 1, "y'": 1, "a.b": 1}, 0),
        ('2 "oak table" - "1"', {"oak table": 2, "1": -1}, 0),
        ("３ｘ＋information", {"x": 3, "information": 1}, 0),
    ],
)
def test_linear_expressions(text, terms, constant):
    assert Parser(node(text)).whole() == ({name: Fraction(value) for name, value in terms.items()}, constant)


def test_variables_gather_on_the_left(problem_from):
    rows = problem_from("max: x + y\nsubject_to: [x + 2 =< 3 y - 1, 30 ≥ x + y]").constraints
    assert [row[1:] for row in rows] == [((1, -3), "<=", -3), ((1, 1), "<=", 30)]


@pytest.mark.parametrize(
    ("text", "words", "column"),
    [
        ("3 x + x*y", "`x*y` multiplies two variables", 7),
        ("(x + 1)(y + 1)", "multiplies two variables", 1),
        ("x y", "lacks a sign", 1),
        ("1/x", "divides by a variable", 1),
        ("x/(1 - 1)", "divides by zero", 1),
        ("x²", "a power", 2),
        ("x**2", "a power", 2),
        ("abs(x)", "a function", 1),
        ("1 000 x", "a sign is missing", 1),
        ("x 1", "a sign is missing", 1),
        ("2,5 x", "ambiguous", 1),
        ("1_000", "`1_000`", 1),
        ("1.2.3", "a sign is missing", 1),
        ("2(x", "never closed", 2),
        ("x +", "missing here", 4),
        ("x1 + ... + x9", "dots", 6),
        ("__import__('os')", "a function", 1),
    ],
)
def test_refusals_point_at_the_cause(text, words, column):
    with pytest.raises(InputError) as caught:
        Parser(node(text)).whole()
    assert words in caught.value.message
    assert caught.value.place.column == column


def test_doubles_become_what_was_meant():
    assert meant(0.1 + 0.2) == Fraction(3, 10)
    assert meant(1 / 3) == meant(0.333333333333333) == Fraction(1, 3)
    assert meant(-22 / 7) == Fraction(-22, 7)
    assert meant(0.333333) == Fraction("0.333333")
    assert meant(0.123456789012345) == Fraction("0.123456789012345")
    assert meant(1.1 - 1.09, COMPUTED) == Fraction(1, 100)
    assert meant(1e22 * 1.1, COMPUTED) == 11 * 10**21


def test_which_numbers_fit_a_cell():
    assert all(fits_a_cell(Fraction(top, bottom)) for top in (1, -37, 9973) for bottom in range(1, 300))
    assert not fits_a_cell(Fraction("0.12345678901234567"))
    assert not fits_a_cell(Fraction(123456789, 987654323))
