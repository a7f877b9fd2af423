"""Past each limit there is a refusal that names it; well within each, a problem is read."""

import pytest

from sheetlp import limits
from tests.read.reading import read, refusal, repacked, workbook

LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)


def total(count):
    return " + ".join(f"x{n}" for n in range(count))


TEXTS = {
    "file size": ("#" * (limits.TEXT_BYTES + 1), ".yaml", "limit of 5 MB"),
    "brackets": (f"max: {'(' * 5000}x{')' * 5000}", ".yaml", "limit of 50 levels"),
    "lists": ("max: " + "[" * 5000, ".yaml", "limit of 50 levels"),
    "aliases": (LAUGHS, ".yaml", "aliases included"),
    "an alias of itself": ("max: &a [*a]", ".yaml", "as an alias"),
    "digits": (f"max: 0.{'3' * 5000} x", ".yaml", "limit of 500 digits"),
    "digits of a product": ("max x" + "*1.0000001" * 100, ".txt", "limit of 500 digits"),
    "digits of a sum": ("max " + "+".join(f"x/{n}" for n in range(1, 2000)), ".txt", "limit of 500 digits"),
    "a large exponent": ("max: 1e301 x", ".yaml", "1e300"),
    "a small exponent": ("max\n 1e-99999999999 x\nend", ".lp", "1e-300"),
    "an exponent in a table": (",x\nmax,1e999\na,1,<=,1", ".csv", "1e300"),
    "a statement": ("max x" + "+x" * 60_000, ".txt", "100,000 numbers, names and signs"),
    "a name": (f"max {'x' * 1001}", ".txt", "1,000 characters"),
    "variables": (f"max\n {total(5001)}\nend", ".lp", "5,000 variables"),
    "constraints": (
        "ROWS\n" + "".join(f" L r{n}\n" for n in range(5002)) + "ENDATA",
        ".mps",
        "5,000 constraints",
    ),
    "coefficients": (f"max {total(2000)}\n" + "x1 <= 1\n" * 501, ".txt", "1,000,000 coefficients"),
    "cells": ("," * 2000 + "\n1" * 2000, ".csv", "cells"),
}


@pytest.mark.parametrize("limit", TEXTS)
def test_text_past_a_limit(limit):
    text, suffix, words = TEXTS[limit]
    assert words in refusal(text, suffix)


def test_large_but_within_the_limits():
    problem = read(
        f"max: {total(500)} + 1e300 y + 0.{'3' * 400} z\nst:\n- &a x1 + y + z <= 1\n" + "- *a\n" * 499
    )
    assert (len(problem.variables), len(problem.constraints)) == (502, 500)


def test_a_workbook_that_unpacks_too_far():
    padded = repacked(
        workbook([[1]]), "xl/worksheets/sheet1.xml", lambda xml: xml + " " * limits.UNPACKED_BYTES
    )
    assert "unpacks past the limit" in refusal(padded, ".xlsx")


def chain(length):
    return {"A1": 0} | {f"A{n + 2}": f"=A{n + 1}" for n in range(length)} | {"B1": f"=A{length + 1}"}


@pytest.mark.parametrize(
    ("cells", "variables", "words"),
    [
        ({"B1": "=SUM(C1:XFD1048576)"}, "A1", "cells"),
        ({"B1": "=A1"}, "C1:C9999", "5,000 variables"),
        ({"B1": "=SUM(C1:C30000)"}, "C1:C5000", "variables times cells"),
        ({"B1": f"={'(' * 99}A1{')' * 99}"}, "A1", "50 levels"),
        (chain(limits.FORMULA_CHAIN), "A1", "chain of formulas"),
    ],
)
def test_a_solver_model_past_a_limit(cells, variables, words):
    assert words in refusal(workbook(cells, adj=variables, opt="B1"))


def test_the_longest_chain_of_formulas_is_calculated():
    assert read(workbook(chain(limits.FORMULA_CHAIN - 1), adj="A1", opt="B1")).objective == (1,)
