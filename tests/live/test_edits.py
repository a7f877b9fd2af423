"""Retyped inputs are solved afresh, in LibreOffice and in `formulas`."""

from collections import Counter
from random import Random

import sheetlp
from sheetlp.simplex.row import B
from sheetlp.simplex.solver import run_simplex
from tests.corpus import case
from tests.libreoffice import needs_libreoffice
from tests.live.edits import cells_for, edited, has_bounds
from tests.live.reading import Live
from tests.live.retyping import outcomes
from tests.oracles import assert_agrees_with_highs
from tests.random_problems import with_options
from tests.workbooks import assert_same_results, by_formulas, retype

WORKBOOKS = [
    ("workshop", {}),
    ("auxiliary-2", {"rule": "greatest-gain", "ties": "bland", "style": "z-top"}),
    ("free-and-equality", {"rule": "bland", "style": "cj-zj", "ratios": "entering"}),
    (
        "infeasible-equalities-outside-box",
        {"rule": "steepest-edge", "style": "dictionary", "ratios": "entering"},
    ),
]
EDITS_EACH = 51


def is_degenerate(problem):
    tableaux = run_simplex(problem).tableaux()
    return any(each.rows[row].sign(B) == 0 for each in tableaux for row in each.restricted_rows())


@needs_libreoffice
def test_random_edits_match_highs(tmp_path):
    random, edits, problems = Random(3), {}, []
    for name, options in WORKBOOKS:
        problem = with_options(sheetlp.load(case(name)), live=True, **options)
        sheetlp.build(problem, tmp_path / f"{name}.xlsx")
        bounds = has_bounds(problem)
        changed = [edited(problem, random, bounds) for _ in range(EDITS_EACH)]
        edits[tmp_path / f"{name}.xlsx"] = [cells_for(each, bounds) for each in changed]
        problems += changed
    found = outcomes(edits, tmp_path)
    for problem, outcome in zip(problems, found, strict=True):
        assert_agrees_with_highs(problem, outcome.status, outcome.objective)
        assert not outcome.errors
    counts = Counter(outcome.status for outcome in found) + Counter(
        degenerate=sum(map(is_degenerate, problems))
    )
    assert len(found) >= 200
    assert min(counts[kind] for kind in ("optimal", "infeasible", "unbounded", "degenerate")) >= 25


def test_a_small_edit_in_formulas(tmp_path):
    """A workbook built for one problem and retyped to another is, cell by cell, the other's workbook."""
    for name, sense, entry in (("before", "maximize", 2), ("after", "minimize", 4)):
        (tmp_path / f"{name}.yaml").write_text(f"{sense}: 3 x\nsubject_to: [{entry} x >= 8]")
        sheetlp.build(tmp_path / f"{name}.yaml", tmp_path / f"{name}.xlsx", live=True, blocks=3)
    before, after = Live(tmp_path / "before.xlsx"), Live(tmp_path / "after.xlsx")
    assert (before.status, after.status, after.objective) == ("unbounded", "optimal", 6)
    path = retype(
        tmp_path / "before.xlsx", tmp_path / "edited.xlsx", problem_sense=[["minimize"]], input_matrix=[[4]]
    )
    assert_same_results(after.results(), by_formulas(path))
