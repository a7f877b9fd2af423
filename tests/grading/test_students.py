"""Simulated students. SHEETLP_STUDENTS sets how many of each kind there are."""

import os

from tests.grading.trial import run_trials

SEEDS = range(int(os.environ.get("SHEETLP_STUDENTS", "150")))


def test_right_work_has_no_findings(tmp_path):
    trials = run_trials(SEEDS, tmp_path, erring=False, resave_every=13)
    assert [str(trial) for trial in trials if trial.result.findings or trial.result.score != 10] == []


def test_mistakes_are_named_at_their_cell_and_once(tmp_path):
    trials = list(run_trials(SEEDS, tmp_path, erring=True, resave_every=13))
    missed = [str(trial) for trial in trials if not trial.is_named]
    twice = [str(trial) for trial in trials if len(trial.result.findings) > 1]
    assert len(missed) <= 0.01 * len(trials), missed
    assert len(twice) <= 0.02 * len(trials), twice
