"""Simulated students. SHEETLP_STUDENTS sets how many of each kind there are."""

import os

import pytest

from tests.grading.trial import run_trials

SEEDS = range(int(os.environ.get("SHEETLP_STUDENTS", "105")))
MISREAD_RIGHT_WORK = {
    "w equals an equation": 30933,
    "w equals an equation, and has a column": 30397,
    "two tableaux side by side pass for a copy": 30064,
    "shuffled rows hide the slacks": 30467,
    "ratios beside a condensed tableau": 30487,
    "a sparse tableau stands aside": 30506,
    "w equals an equation in a copy": 40419,
    "the next tableau's objective touches the first": 40331,
    "a scaled pivot fits two columns": 41017,
    "a variable has the column of x0": 41192,
    "no column is left to gain from": 41232,
    "the second half of a pivot passes for a copy": 43035,
    "a copy passes for the start of a pivot": 43999,
    "the next cj passes for the objective of a copy": 44013,
    "the next tableau lends its objective": 44484,
    "ratios pass for b": 60135,
    "ratios pass for entries": 60542,
    "ratios pass for a column of a later tableau": 107637,
    "a divided row equals w": 60148,
    "undivided rows grow huge": 60242,
    "what cancels in a huge row leaves a residue": 106047,
    "two variables are twins": 60301,
    "half a pivot is rounded": 60528,
    "a column of = follows cB and b": 60625,
    "the next objectives follow with no gap": 101153,
    "a copy stands before a ray": 101571,
    "rounding times M shows a ray": 101872,
    "the second half of a pivot changes only the objective": 103543,
    "a priced objective has more digits than its equations": 105046,
    "a surplus passes for a helper": 106393,
    "two columns are twins in phase 1": 106889,
    "the next equation passes for w beside a numeric M": 201572,
    "a typed tableau is indented and drops a helper": 202561,
    "a tableau is indented among many ones": 203326,
    "the next equation passes for w in phase 2": 204558,
    "a rounding residue passes for the pivot": 205041,
    "a column is blank but for its heading": 205293,
    "ratios take the place of a helper": 206072,
    "a column is another's negative": 211385,
    "a condensed tableau has a unit column": 211520,
    "twin columns stand the other way round": 212329,
    "slacks come first and rows are shuffled": 214705,
    "the next w passes for an equation": 218896,
    "a binary residue passes for a pivot": 221330,
    "the next z passes for the first objective": 234775,
    "a copied row is rounded again": 236270,
    "the twin of a slack hides the objective": 236851,
    "earlier ratios stand in a helper's place": 239841,
}
MISREAD_MISTAKES = {
    "half a pivot shows a ray": 30024,
    "a miscopied column is like x0's": 30030,
    "a wrong cB leaves the objective as it was": 30036,
    "a wrong column is like w's": 30047,
    "a later tableau follows exactly": 30081,
    "a wrong pivot passes for a scaled copy": 40115,
    "a wrong cB makes zj look like the objective": 40116,
    "zj passes for an equation": 40146,
    "the objective's value is added like the rest": 40308,
    "a later tableau has the row that went wrong": 40473,
    "a wrong cB hides behind M": 40611,
    "the work goes on past a ray": 41522,
    "cj would do as the objective": 21,
    "the second half of a pivot changes nothing": 124,
    "drifting multipliers make a scaled copy": 100219,
    "drifting multipliers leave out a helper": 100009,
    "a wrong cB is rounded and multiplied by M": 100536,
    "cB is left at 0": 102501,
    "the next cj follows a wrong objective": 100791,
    "a lucky formula is rounded": 102927,
    "no real column has a dual ratio": 102682,
    "dual ratios are taken from a spoiled objective": 100578,
    "a spoiled objective looks optimal": 100188,
    "a slip leaves phase 1 with a negative b": 101960,
    "a wrong pivot makes a problem look infeasible": 100252,
    "all multipliers drift off the tableau": 210169,
    "a wrong cB scales w": 210381,
    "half a dual pivot passes for a turned copy": 212347,
    "a wrong cB is in rounded work": 211941,
}


@pytest.mark.parametrize("seed", MISREAD_RIGHT_WORK.values(), ids=MISREAD_RIGHT_WORK)
def test_right_work_that_is_easily_misread(seed, tmp_path):
    (trial,) = run_trials([seed], tmp_path, erring=False)
    assert (trial.result.findings, trial.result.score) == ((), 10)


@pytest.mark.parametrize("seed", MISREAD_MISTAKES.values(), ids=MISREAD_MISTAKES)
def test_mistakes_that_are_easily_misread(seed, tmp_path):
    (trial,) = run_trials([seed], tmp_path, erring=True)
    assert trial.is_named, str(trial)
    assert len(trial.result.findings) == 1, str(trial)


def test_right_work_has_no_findings(tmp_path):
    trials = run_trials(SEEDS, tmp_path, erring=False, resave_every=13)
    assert [str(trial) for trial in trials if trial.result.findings or trial.result.score != 10] == []


def test_mistakes_are_named_at_their_cell_and_once(tmp_path):
    trials = list(run_trials(SEEDS, tmp_path, erring=True, resave_every=13))
    missed = [str(trial) for trial in trials if not trial.is_named]
    twice = [str(trial) for trial in trials if len(trial.result.findings) > 1]
    assert len(missed) <= 0.01 * len(trials), missed
    assert len(twice) <= 0.02 * len(trials), twice
