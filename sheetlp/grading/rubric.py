"""The `assignment:` section of a problem file: what is asked of the student, and what it is worth."""

from collections.abc import Collection
from fractions import Fraction
from typing import Any, NamedTuple

from sheetlp.nodes import Node
from sheetlp.options import CHOICES

RULES = ("any", *(rule for rule in CHOICES["rule"] if rule != "random"))
EXTRAS = ("shadow-prices", "ranges")


class Points(NamedTuple):
    setup: float = 2
    pivots: float = 2
    arithmetic: float = 2
    formulas: float = 2
    answer: float = 2


_WITHOUT_SETUP = Points(setup=0, pivots=3, arithmetic=3)


class Rubric(NamedTuple):
    """Plain values only, so that it can be stored as JSON."""

    points: Points = Points()
    tolerance: float = 0.005
    """How far rounding may have moved a number that the student typed or rounded."""
    allow_typed: bool = False
    rule: str = "any"
    give_first_tableau: bool = False
    instructions: str = ""
    ask: tuple[str, ...] = ()
    """Which of `EXTRAS` the answer must also give."""

    @property
    def max_score(self) -> float:
        return round(sum(self.points), 2)


def read_rubric(node: Node | None, other_keys: Collection[str] = ()) -> Rubric:
    """The rubric under `assignment:`. `other_keys` may stand there too, and are left to the caller."""
    fields = node.fields("`assignment`", (*Rubric._fields, *other_keys)) if node else {}
    values: dict[str, Any] = {
        key: _read_value(key, value) for key, value in fields.items() if key in Rubric._fields[1:]
    }
    defaults = _WITHOUT_SETUP if values.get("give_first_tableau") else Points()
    points = _read_points(fields["points"], defaults) if "points" in fields else defaults
    return Rubric(points, **values)


def _read_value(key: str, node: Node) -> float | bool | str | tuple[str, ...]:
    what = f"`{key}`"
    if key == "tolerance":
        return _read_amount(node, what, most=1, example="0.005")
    if key == "rule":
        return node.choice(what, RULES)
    if key == "ask":
        asked = {item.choice(what, EXTRAS) for item in node.items(what)}
        return tuple(extra for extra in EXTRAS if extra in asked)
    return node.text(what) if key == "instructions" else node.flag(what)


def _read_points(node: Node, defaults: Points) -> Points:
    """Points for each part, or one total that is shared out in the default proportions."""
    if isinstance(node.value, str) and node.value:
        total = _read_amount(node, "`points`", most=10_000, example="20")
        points = Points(*(total * share / sum(defaults) for share in defaults))
    else:
        fields = node.fields("`points`", Points._fields)
        given = {key: _read_amount(value, f"`{key}`", 10_000, "2") for key, value in fields.items()}
        points = defaults._replace(**given)
    if not any(points):
        raise node.error("the assignment is worth no points", "give at least one part some points.")
    return points


def _read_amount(node: Node, what: str, most: int, example: str) -> float:
    typed = node.text(what)
    try:
        amount = float(Fraction(typed) if "/" in typed and len(typed) <= 30 else typed)
    except (ValueError, ZeroDivisionError):
        amount = -1
    if not 0 <= amount <= most:
        raise node.error(
            f"{what} must be a number from 0 to {most}, not `{typed}`", f"write one such as `{example}`."
        )
    return amount
