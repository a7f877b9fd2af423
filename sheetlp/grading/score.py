"""From charges to points, with the reason for each part's score."""

from collections import defaultdict

from sheetlp.grading.checks.case import Charge
from sheetlp.grading.result import ScoreLine
from sheetlp.grading.rubric import Rubric
from sheetlp.words import counted

_PRAISE = {
    "setup": "The first tableau states the problem.",
    "pivots": "Every pivot is legal.",
    "arithmetic": "Every tableau follows from the one before.",
    "formulas": "The formulas hold when the numbers change.",
    "answer": "The answer agrees with the last tableau.",
}


def score_lines(rubric: Rubric, charges: list[Charge], steps: int, steps_left: int) -> tuple[ScoreLine, ...]:
    """The points for pivots, arithmetic and formulas are shared equally among the steps, done or not."""
    done = steps / (steps + steps_left) if steps_left else 1
    progress = (
        f"Only {steps} of about {counted(steps + steps_left, 'step')} {'is' if steps == 1 else 'are'} there."
    )
    lines = []
    for part, points in rubric.points._asdict().items():
        own = [charge for charge in charges if charge.part == part]
        if part == "setup":
            earned, costs = 1.0, _costs(own, 1)
        elif part == "answer":
            earned, costs = done, _costs(own, done)
        elif steps + steps_left:
            earned, costs = done, _costs(own, 1 / (steps + steps_left))
        else:
            # With no pivot to make, all the work lies in seeing that, and in saying what it means.
            earned, costs = 1.0, _costs([charge for charge in charges if charge.part == "answer"], 1)
        reasons = [progress] if earned < 1 else []
        reasons += [f"-{round(points * cost, 2):g} for {_name(charge)}." for charge, cost in costs if cost]
        score = max(points * (earned - sum(cost for _, cost in costs)), 0)
        praise = "Typed numbers are allowed." if part == "formulas" and rubric.allow_typed else _PRAISE[part]
        if points:
            lines.append(ScoreLine(part, round(score, 2), round(points, 2), " ".join(reasons) or praise))
    return tuple(lines)


def no_points(rubric: Rubric, reason: str) -> tuple[ScoreLine, ...]:
    parts = rubric.points._asdict().items()
    return tuple(ScoreLine(part, 0, round(points, 2), reason) for part, points in parts if points)


def total(lines: tuple[ScoreLine, ...], rubric: Rubric) -> float:
    """Rounding the lines never takes anything from full marks."""
    if all(line.score == line.max_score for line in lines):
        return rubric.max_score
    return round(sum(line.score for line in lines), 2)


def _costs(charges: list[Charge], unit: float) -> list[tuple[Charge, float]]:
    """What each charge takes from a part. No step loses more than it is worth."""
    left: dict[int, float] = defaultdict(lambda: 1.0)
    costs = []
    for charge in charges:
        taken = min(charge.share, left[charge.step])
        left[charge.step] -= taken
        costs.append((charge, taken * unit))
    return costs


def _name(charge: Charge) -> str:
    finding = charge.finding
    if finding is None:
        return "answers not given"
    what = finding.cause.replace("-", " ")
    return f"{finding.cell} ({what})" if finding.cell else what
