"""What one live block hands on to the next."""

from collections.abc import Mapping
from typing import NamedTuple

from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.live.block import Block
from sheetlp.sheets.live.form import Strip
from sheetlp.sheets.live.page import Reference

ARROW = "←"
"""Stands beside the pivot row."""


class Standing(NamedTuple):
    """What is known of a tableau before its numbers. A variable is known by its column's place, from 1."""

    is_used: Reference
    is_lifted: Formula
    is_early: Formula
    """Whether only eliminations have come before it."""
    basis: Strip
    """It has 0 for a row that is not in use."""
    last_used: Reference


class Entering(NamedTuple):
    """What a tableau calls for, and the variable that is to enter. A place of 0 is none."""

    task: Reference
    forced_row: Reference
    column: Reference
    asked: Formula
    is_obeyed: Reference
    is_stalled: Formula | None
    """Under `--ties bland`, whether Bland's rule has taken over until the objective moves."""


class Leaving(NamedTuple):
    row: Formula
    least_ratio: Formula
    is_tied: Formula
    anchors: Mapping[int, Formula]
    """The columns that a lexicographic comparison goes through, each beside the row that it began in."""


class State(NamedTuple):
    block: Block
    standing: Standing
    entering: Entering
    leaving: Leaving
    step: Reference
    """One of the steps or endings, or empty text in a block that is not used."""
    goes_on: Formula
    newcomer: Formula
    """The variable that is basic in the pivot row of the next tableau."""
