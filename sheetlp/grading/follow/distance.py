"""How unlike two rows or columns of numbers are, counted in cells."""

from collections.abc import Callable
from math import copysign

from sheetlp.grading.follow.block import alike, common_scale, signature
from sheetlp.grading.tableau import Row, times


def fit_row(found: Row, wanted: Row, slacks: list[int]) -> tuple[int, float]:
    """How many cells of a sheet row do not fit an equation, at the scale that suits it best."""
    if found == wanted:
        return 0, 1.0
    best = min((_misses(found, wanted), -1.0), (_misses(found, times(-1, wanted)), 1.0))
    if best[0] > 1:
        scale, agreeing = common_scale(found, wanted)
        if agreeing > 1:
            scaled = [scale * entry for entry in wanted]
            for j in slacks:
                if scaled[j] and abs(found[j]) == 1:
                    scaled[j] = copysign(1, scaled[j])
            if (misses := _misses(found, scaled)) < best[0] - 1:
                return misses, scale
    return best[0], -best[1]


def _misses(found: Row, wanted: Row) -> int:
    return sum(
        [
            a != b and (abs(a - b) > 0.01 + 1e-9 * abs(b) or not alike(a, b))
            for a, b in zip(found, wanted, strict=True)
        ]
    )


def distance_from(wanted: Row, signed: bool) -> Callable[[Row], float]:
    """How many entries of a column differ from those wanted. A wrong sign counts half, or not at all."""
    sizes = [abs(entry) for entry in wanted]

    def distance(found: Row) -> float:
        if found == wanted:
            return 0
        unsigned = _misses(list(map(abs, found)), sizes)
        return (unsigned + _misses(found, wanted)) / 2 if signed and unsigned < len(sizes) else unsigned

    return distance


def unshared_with(wanted: Row) -> Callable[[Row], float]:
    """The same if neither the order nor the signs of the entries count."""
    sizes = [signature(abs(entry)) for entry in wanted]

    def distance(found: Row) -> float:
        spare = [signature(abs(entry)) for entry in found]
        for size in sizes:
            if size in spare:
                spare.remove(size)
        return len(spare)

    return distance
