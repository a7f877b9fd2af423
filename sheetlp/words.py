"""Numbers and names in a sentence."""

from collections.abc import Iterable


def counted(number: float, noun: str) -> str:
    return f"{number:.10g} {noun}{'s' * (number != 1)}"


def listed(names: Iterable[str], most: int = 8) -> str:
    """Names as a sentence lists them: "a, b and c"."""
    *others, last = names
    if len(others) >= most:
        return f"{', '.join(others[: most - 1])} and {len(others) + 2 - most} more"
    return f"{', '.join(others)} and {last}" if others else last
