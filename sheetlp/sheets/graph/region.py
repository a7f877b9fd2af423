"""The feasible region, as the stretch of each boundary line that all the other lines allow."""

from collections.abc import Iterator
from typing import NamedTuple

from sheetlp.sheets.context import Context
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import flag, one_of
from sheetlp.sheets.kit.formula import Formula, Operand, literal
from sheetlp.sheets.kit.functions import ABS, AND, COUNT, COUNTIF, IF, IFERROR, ISNUMBER, MAX, MIN, OR, SUM
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, Cells, line
from sheetlp.sheets.proofs import verdict
from sheetlp.xlsx.model import Area

NO_END = literal("none")
_APART = "apart"


class Point(NamedTuple):
    x: Formula
    y: Formula


class Track(NamedTuple):
    """The points `base` + t `way`, for t from `start` to `end`. An end that is text is no end."""

    base: Point
    way: Point
    start: Formula = NO_END
    end: Formula = NO_END

    def at(self, t: Formula) -> Point:
        return Point(self.base.x + t * self.way.x, self.base.y + t * self.way.y)


class Boundary(NamedTuple):
    """A constraint or a bound as p x + q y ≤ r. A bound that is not set is 0 ≤ 0."""

    p: Formula
    q: Formula
    r: Formula
    is_equality: Formula

    @property
    def is_line(self) -> Formula:
        return OR(self.p.ne(0), self.q.ne(0))

    def room(self, point: Point) -> Formula:
        return self.r - self.p * point.x - self.q * point.y


class _Stated(NamedTuple):
    name: str
    p: Operand
    q: Operand
    relation: Operand
    r: Operand


class Region:
    """Its working is written from the page's next free row, with a column for each boundary."""

    def __init__(self, page: Page, context: Context) -> None:
        self.page, self._precision = page, context.tolerances.precision
        stated = list(_stated(context))
        self.names = [each.name for each in stated]
        relations = (one_of(each, "≤", "≥", "=", "<=", ">=") for each in context.inputs.relations)
        self.is_valid = line(page, "valid inputs", verdict(AND(context.inputs.are_valid, *relations))).eq(
            "yes"
        )
        page.say("Each constraint and bound as p x + q y ≤ r, and its line as base + t (-q, p).", looks.NOTE)
        across = self.table("line")
        self.boundaries = self._write_boundaries(across, stated)
        self.lines = self._write_lines(across)
        page.say(
            "Going along the line of each column, the t at which the line of each row stops it.", looks.NOTE
        )
        self.edges, touches = self._write_edges()
        across = self.table("edge")
        touching = across.numbers("is feasible", touches)
        drawn = (
            flag(AND(meets, each.is_line))
            for meets, each in zip(touching.cells, self.boundaries, strict=True)
        )
        self.is_edge = across.numbers("is an edge", drawn)
        rays = across.numbers("is endless", map(_is_endless, self.is_edge.cells, self.edges))
        self.is_empty = SUM(touching.whole).eq(0)
        self.is_unbounded = AND(
            SUM(touching.whole) > 0, OR(SUM(self.is_edge.whole).eq(0), SUM(rays.whole) > 0)
        )

    def table(self, corner: str) -> Across:
        return Across(self.page, corner, self.names)

    def _write_boundaries(self, across: Across, stated: list[_Stated]) -> list[Boundary]:
        relations = across.words("relation", [each.relation for each in stated]).cells
        factors = across.numbers("factor", map(self._factor, stated, relations)).cells
        p, q, r = (
            across.numbers(
                part, [IF(f.eq(0), 0, f * getattr(s, part)) for f, s in zip(factors, stated, strict=True)]
            )
            for part in "pqr"
        )
        equalities = across.numbers("is equality", [flag(relation.eq("=")) for relation in relations])
        return list(map(Boundary, p.cells, q.cells, r.cells, equalities.cells))

    def _factor(self, stated: _Stated, relation: Formula) -> Formula:
        """What turns a row into a ≤ row whose larger coefficient is 1."""
        turn = IF(relation.eq("≥"), -1, 1)
        factor = IFERROR(turn / MAX(ABS(stated.p), ABS(stated.q)), turn)
        return IF(AND(self.is_valid, relation.ne(NO_END)), factor, 0)

    def _write_lines(self, across: Across) -> list[Track]:
        scales = [each.r / (each.p * each.p + each.q * each.q) for each in self.boundaries]
        pairs = list(zip(self.boundaries, scales, strict=True))
        xs = across.numbers("base x", [IFERROR(each.p * scale, 0) for each, scale in pairs]).cells
        ys = across.numbers("base y", [IFERROR(each.q * scale, 0) for each, scale in pairs]).cells
        ways = (Point(-each.q, each.p) for each in self.boundaries)
        return list(map(Track, map(Point, xs, ys), ways))

    def _write_edges(self) -> tuple[list[Track], list[Formula]]:
        """Each line cut down to the region, and the test of whether anything is left of it."""
        across = self.table("approach")
        rates = [
            across.numbers(name, [self._rate(row, column) for column in self.boundaries]).cells
            for name, row in zip(self.names, self.boundaries, strict=True)
        ]
        _, starts = self._write_stops(rates, is_ahead=False)
        ahead, ends = self._write_stops(rates, is_ahead=True)
        touches = []
        for each, stops, start, end in zip(self.boundaries, ahead, starts.cells, ends.cells, strict=True):
            overlaps = start - end <= self._precision * (ABS(start) + ABS(end) + ABS(each.r))
            touches.append(flag(AND(COUNTIF(stops, _APART).eq(0), IF(COUNT(start, end) < 2, 1, overlaps))))
        cut = zip(self.lines, starts.cells, ends.cells, strict=True)
        return [track._replace(start=start, end=end) for track, start, end in cut], touches

    def _rate(self, row: Boundary, column: Boundary) -> Formula:
        """How fast a point that goes along one line uses up the room that another leaves it."""
        rate = row.q * column.p - row.p * column.q
        return IF(ABS(rate) > self._precision * ABS(row.q * column.p), rate, 0)

    def _write_stops(self, rates: list[list[Formula]], is_ahead: bool) -> tuple[list[Formula], Cells]:
        top, across = self.page.row + 1, self.table("ahead" if is_ahead else "behind")
        for name, row, row_rates in zip(self.names, self.boundaries, rates, strict=True):
            pairs = zip(row_rates, self.lines, strict=True)
            across.numbers(name, [self._stop(row, rate, track.base, is_ahead) for rate, track in pairs])
        bottom, nearest = top + len(rates) - 1, MIN if is_ahead else MAX
        columns = [self.page.span(Area(top, at, bottom, at)) for at in range(2, len(rates) + 2)]
        ends = [IF(COUNT(column) > 0, nearest(column), NO_END) for column in columns]
        return columns, across.numbers("end" if is_ahead else "start", ends, looks.RESULT)

    def _stop(self, row: Boundary, rate: Formula, base: Point, is_ahead: bool) -> Formula:
        room = row.room(base)
        stop = IF(OR(rate > 0 if is_ahead else rate < 0, row.is_equality), room / rate, "")
        if not is_ahead:
            return IF(rate.eq(0), "", stop)
        is_apart = IF(row.is_equality, ABS(room), -room) > self._precision * ABS(row.r)
        return IF(rate.eq(0), IF(is_apart, _APART, ""), stop)


def _is_endless(is_edge: Formula, edge: Track) -> Formula:
    return flag(AND(is_edge, COUNT(edge.start, edge.end) < 2))


def _stated(context: Context) -> Iterator[_Stated]:
    """The constraints, then the bounds."""
    inputs = context.inputs
    for i, (row, constraint) in enumerate(zip(inputs.rows, inputs.problem.constraints, strict=True)):
        yield _Stated(constraint.name, row.cells[0], row.cells[1], context.relation(i), inputs.rhs.cells[i])
    for j, variable in enumerate(inputs.problem.variables):
        if inputs.bounds is None:
            yield _Stated(f"{variable.name} ≥ 0", 1 - j, j, "≥", 0)
            continue
        for side, relation in (("lower", "≥"), ("upper", "≤")):
            bound = getattr(inputs.bounds, side).cells[j]
            yield _Stated(f"{variable.name} {side}", 1 - j, j, IF(ISNUMBER(bound), relation, NO_END), bound)
