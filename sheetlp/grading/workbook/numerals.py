"""Numbers as students type them, and as findings quote them."""

import re
from fractions import Fraction
from functools import lru_cache
from math import isfinite

BIG_M = 1e6
"""What a typed M stands for. It only has to dwarf the other numbers of a classroom problem."""

_DECIMAL = r"(?:\d{1,30}(?:[.,]\d{0,30})?|[.,]\d{1,30})"
_FRACTION = re.compile(
    rf"([-+]?) ?(?:(\d{{1,30}}) )?({_DECIMAL}(?:e[-+]?\d{{1,2}})?)(?: ?/ ?(-?{_DECIMAL}))?"
)
_M_TERM = re.compile(rf"([-+]?)(?:\(?(-?{_DECIMAL})(?:/({_DECIMAL}))?\)?)?\*?(M?)(?:/({_DECIMAL}))?")
_SIGNS = str.maketrans({"−": "-", "–": "-", "⁄": "/", "\xa0": " ", "·": "*"})


def read_number(text: str) -> float | None:
    """The value of `3`, `-1/2`, `2 1/3` or `0,5`."""
    found = _FRACTION.fullmatch(text.translate(_SIGNS).strip(" '[]()*").lower())
    if not found or (found[2] and not found[4]):
        return None
    sign, whole, top, bottom = found.groups()
    divisor = _float(bottom or "1")
    return (-1 if sign == "-" else 1) * (float(whole or 0) + _float(top) / divisor) if divisor else None


def read_big_m(text: str) -> float | None:
    """The value of `3 - 2M`, `-M`, `M/3 + 1/2` or `(4M - 1)/3`."""
    text = text.translate(_SIGNS).replace(" ", "")
    if "M" not in text or len(text) > 60:
        return None
    if (whole := re.fullmatch(r"(-?)\((.+)\)(?:/([1-9]\d*))?", text)) and "(" not in whole[2]:
        inside = read_big_m(whole[2])
        return inside and (-inside if whole[1] else inside) / int(whole[3] or 1)
    total = 0.0
    for term in re.split(r"(?<=[^(])(?=[-+])", text):
        found = _M_TERM.fullmatch(term)
        if not found or not (found[2] or found[4]):
            return None
        sign, top, bottom, m, after = found.groups()
        if not (divisor := _float(bottom or "1") * _float(after or "1")):
            return None
        total += (-1 if sign == "-" else 1) * _float(top or "1") / divisor * (BIG_M if m else 1)
    return total


def _float(digits: str) -> float:
    return float(digits.replace(",", "."))


def close(a: float, b: float, slack: float = 0.0) -> bool:
    """Whether two numbers differ by no more than binary rounding and the slack."""
    return a == b or abs(a - b) <= slack + 1e-8 + 1e-9 * abs(b)


@lru_cache(maxsize=2048)
def decimals(value: float) -> int | None:
    """How many decimal places a number has, or None if it has too many to have been rounded by hand."""
    return next((places for places in range(10) if abs(round(value, places) - value) < 1e-13), None)


def show(value: float) -> str:
    if not isfinite(value):
        return {"inf": "∞", "-inf": "-∞"}.get(str(value), "an error")
    fraction = Fraction(value).limit_denominator(999)
    if abs(fraction - value) < 1e-9 and abs(value) < 1e12 and fraction.denominator not in (50, 100, 500):
        return str(fraction)
    return f"{value:.6g}"
