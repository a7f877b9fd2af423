"""The rules that pick one of the legal choices. Ties go to the lowest variable."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from sheetlp.simplex.trace import Figure, Reason
from sheetlp.simplex.walks import Score, Walk


def gain(walk: Walk, choice: int) -> tuple[bool, Score]:
    """How far the objective would move. A choice that no ratio limits beats all others."""
    ratios = walk.ratios(choice).values()
    if not ratios:
        return True, ()
    step = min(ratios)
    return False, tuple(size * step for size in walk.size(choice))


def steepness(walk: Walk, choice: int) -> Score:
    """The slope along the edge, squared with its sign kept so that it stays exact."""
    length = walk.length_squared(choice)
    return tuple(size * abs(size) / length for size in walk.size(choice))


Scoring = Callable[[Walk, int], tuple[object, ...]]


class Rule(NamedTuple):
    score: Scoring | None
    """The higher the better; None for a rule that picks at random."""
    reason: Callable[[Walk], Reason]

    def favourites(self, walk: Walk) -> list[int]:
        """The legal choices that the rule cannot tell apart, from the lowest variable up."""
        choices = walk.choices()
        if self.score is None or not choices:
            return choices
        scores = [self.score(walk, choice) for choice in choices]
        best = max(scores)
        return [choice for choice, score in zip(choices, scores, strict=True) if score == best]

    def choose(self, walk: Walk, random: Random) -> int:
        favourites = self.favourites(walk)
        # Of a Random's methods only random() is promised to give the same numbers in every Python.
        return favourites[0 if self.score else int(random.random() * len(favourites))]


def _gain_reason(walk: Walk) -> Reason:
    if walk.test == "primal" and len(walk.goal) == 1:
        return ("greatest gain, ", Figure.GREATEST_GAIN)
    return ("greatest change in the objective",)


RULES = {
    "largest": Rule(lambda walk, choice: walk.size(choice), lambda walk: walk.largest),
    "greatest-gain": Rule(gain, _gain_reason),
    "steepest-edge": Rule(steepness, lambda walk: ("steepest edge",)),
    "bland": Rule(
        lambda walk, choice: (-walk.variable(choice, True),),
        lambda walk: ("Bland's rule: the lowest variable that may",),
    ),
    "random": Rule(None, lambda walk: ("chosen at random",)),
}
