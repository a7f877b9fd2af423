"""The section of a sweep: its intervals and chart, then the tableaux met as θ rises and as it falls."""

from collections.abc import Sequence
from functools import partial

from sheetlp.analysis.sweep import Interval, Side, Swept
from sheetlp.notation.what_if_words import sweep_guide, sweep_style, what_moves
from sheetlp.sheets.context import Context
from sheetlp.sheets.inputs import SYMBOLS
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, Term, joined, literal, total
from sheetlp.sheets.kit.functions import AND, IF, ISNUMBER, NOT
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, Down, line
from sheetlp.sheets.kit.wording import spoken
from sheetlp.sheets.plotting import keep_free
from sheetlp.sheets.proofs import Check, all_yes, verdict
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.first import standard_entry
from sheetlp.sheets.tableaux.stack import Opening, Stack
from sheetlp.sheets.what_if.carrying import Carrier
from sheetlp.sheets.what_if.chart import Piece, write_chart
from sheetlp.sheets.what_if.ranges import Range, figure, write_range
from sheetlp.sheets.what_if.section import PROVED, Section, back_at
from sheetlp.sheets.what_if.statement import are_numbers, write_rates
from sheetlp.simplex.linear import Linear
from sheetlp.simplex.tableau import Tableau
from sheetlp.xlsx.model import Area

_CHART_ROWS, _CHART_COLUMNS = 16, 7
_LIMITS = "Under each column stands the θ at which that happens to it, and under b the nearest of them."


class SweepSection(Section):
    def __init__(self, page: Page, context: Context, number: int, swept: Swept) -> None:
        super().__init__(page, context, number, swept.sweep.title)
        self.swept, self.intervals, problem = swept, swept.intervals(), context.inputs.problem
        self._variables = [variable.name for variable in problem.variables]
        self._both_move = bool(swept.sweep.costs and swept.sweep.rhs)
        self._ranges: dict[tuple[int, int], list[Range]] = {}
        self._blocks: dict[tuple[int, int], Block] = {}
        page.say(what_moves(problem, swept))
        self._answer = self._keep(2)
        self._costs = write_rates(page, "variable", self._variables, "E", swept.sweep.costs)
        self._rhs = write_rates(
            page, "constraint", [c.name for c in problem.constraints], "e", swept.sweep.rhs
        )
        valid = AND(*(are_numbers(rates.whole) for rates in (self._costs, self._rhs) if rates.cells))
        self.inputs = self.inputs._replace(are_valid=valid)
        optimal = sum(interval.status == "optimal" for interval in self.intervals)
        self._tables = self._keep(
            Down.height(len(self.intervals)) + 1 + optimal * (1 + bool(swept.sweep.rhs))
        )
        page.section()
        self._chart = keep_free(page, Area(page.row, 1, page.row + _CHART_ROWS - 1, _CHART_COLUMNS))
        page.section()
        page.say(f"{sweep_guide(swept)} {_LIMITS}", looks.NOTE)
        self._place_tableaux()

    def draw(self, dictionary_column: int, grid_column: int | None) -> None:
        # Where both c and b move, the ratios depend on θ, and the usual grid does not show them.
        super().draw(dictionary_column, None if self._both_move else grid_column)

    def prove(self) -> Formula:
        page = self.page
        state = self._conclude([*self._begin_checks(), self._check_form(), self._check_stretches()])
        is_proved = state.eq(PROVED)
        low, high = (IF(ISNUMBER(end), spoken(end), end) for end in self._ranges[1, 0][0])
        count = len(self.intervals)
        rest = f", and the table has {count} intervals in all." if count > 1 else "."
        with back_at(page, self._answer):
            sentence = joined("The present basis stays optimal from θ = ", low, " to θ = ", high, rest)
            answer = self._say_once_proved(state, sentence, "")
        with back_at(page, self._tables):
            pieces = self._write_intervals(is_proved)
            self._write_points(is_proved)
        self.charts = [write_chart(page, self._chart, list(pieces.values()), pieces[0, 0], is_proved)]
        return answer

    def _original(self, row: int, column: int) -> Sequence[Term]:
        form = self.swept.rising.trace.form
        if row > len(form.lines):
            moving = self.inputs._replace(objective=self._costs, constant=literal(0))
            return standard_entry(moving, form, len(form.lines), column)
        if row < len(form.lines) and column == len(form.parts) + len(form.lines):
            source = form.lines[row]
            return [] if source.is_bound else [(-source.sign, self._rhs.cells[source.source])]
        return standard_entry(self.inputs, form, row, column)

    def _place_tableaux(self) -> None:
        page, rising, falling = self.page, self.swept.rising, self.swept.falling
        style, title = sweep_style(self.context.style), f"Tableau {self.number}.{{}}"
        carrier = Carrier(page, self.context, self.swept.carry, self._original)
        page.row -= 1
        opening = Opening(f"{carrier.words} First θ rises from 0.", carrier.source, title)
        self.stacks = [Stack(page, rising.trace, style, opening, partial(self._write_ranges, rising))]
        if falling.trace.steps:
            first = self.stacks[0].blocks[0]
            words = f"Back to {title.format(0).lower()}. Now θ falls from 0."
            opening = Opening(
                words, lambda _: lambda *at: [first.term(falling.trace.first, *at)], f"{title}′"
            )
            self.stacks.append(
                Stack(page, falling.trace, style, opening, partial(self._write_ranges, falling))
            )

    def _write_ranges(self, side: Side, number: int, block: Block, tableau: Tableau) -> None:
        """Under a tableau, the range of each claim on it. Those on the shared first tableau stand once."""
        tolerance = self.context.tolerances.tolerance
        sides = [side] if number else [side, self.swept.falling] if side.way > 0 else []
        for way, _, stretches in sides:
            for at, stretch in enumerate(stretches):
                if stretch.claims[0].number != number:
                    continue
                self._blocks[way, at] = block
                if (way, at) == (-1, 0):
                    self._ranges[way, at] = self._ranges[1, 0]
                else:
                    self._ranges[way, at] = [
                        write_range(block, tableau, c, tolerance) for c in stretch.claims
                    ]

    def _check_form(self) -> Check:
        """The tableaux are true to the Problem sheet for as long as it has the same standard form."""
        page, inputs, problem = self.page, self.inputs, self.inputs.problem
        page.section("The problem has the form that the tableaux were built for")
        sense = line(page, "same sense", verdict(inputs.sense.eq(problem.sense)))
        page.row += 1
        table = Down(page, "constraint", [row.name for row in problem.constraints])
        pairs = zip(inputs.relations, problem.constraints, strict=True)
        same = [
            table.words("same relation", [verdict(cell.eq(SYMBOLS[row.relation])) for cell, row in pairs])
        ]
        if inputs.bounds:
            across = Across(page, "variable", self._variables)
            for label, side in (
                ("same kind below", inputs.bounds.lower),
                ("same kind above", inputs.bounds.upper),
            ):
                kinds = (
                    NOT(ISNUMBER(cell)) if isinstance(cell.exact, str) else ISNUMBER(cell)
                    for cell in side.cells
                )
                same.append(across.words(label, map(verdict, kinds)))
        passes = AND(sense.eq("yes"), *(all_yes(each) for each in same if each.cells))
        return Check(passes, "the sense, a relation or the kind of a bound has changed")

    def _check_stretches(self) -> Check:
        page, tolerance = self.page, self.context.tolerances.tolerance
        page.section("The ranges leave no θ out")
        page.say("Each tableau's range takes over where the one before it ends.", looks.NOTE)
        names, starts, ends, tests = [], [], [], []
        for way, _, stretches in (self.swept.rising, self.swept.falling):
            start = literal(0)
            for at, stretch in enumerate(stretches):
                ranges = self._ranges[way, at]
                fits = [each.covers(start, way, tolerance) for each in ranges]
                # A ray or a contradiction is strict, so it has to grow stronger with θ, and not stay at 0.
                fits += [ISNUMBER(ranges[-1].end(-way))] * (stretch.claims[-1].kind in ("ray", "infeasible"))
                names.append(f"{'rising' if way > 0 else 'falling'}, {stretch.status}")
                starts.append(start)
                ends.append(start := ranges[0].end(way))
                tests.append(verdict(AND(*fits)))
        table = Down(page, "θ", names)
        table.numbers("from", starts)
        table.numbers("to", ends)
        return Check(all_yes(table.words("is covered", tests)), "these inputs need other pivots")

    def _ends(self, interval: Interval) -> tuple[Formula, Formula]:
        if not interval.way:
            return self._ranges[1, 0][0]
        before = self.intervals[self.intervals.index(interval) - interval.way]
        near, far = (
            self._ranges[interval.way, each.stretch][0].end(interval.way) for each in (before, interval)
        )
        return (near, far) if interval.way > 0 else (far, near)

    def _figure(self, interval: Interval, linear: Linear) -> Formula:
        block = self._blocks[interval.way or 1, interval.stretch]
        return literal(figure(block, self.swept.tableau(interval), linear))

    def _write_intervals(self, is_proved: Formula) -> dict[tuple[int, int], Piece]:
        """The table of intervals. Returns the optimal ones, by their way and stretch."""

        def shown(contents: Sequence[Operand]) -> list[Formula]:
            return [IF(is_proved, content, "") for content in contents]

        intervals = self.intervals
        table = Down(self.page, "interval", [f"interval {at}" for at in range(1, len(intervals) + 1)])
        lows, highs = zip(*map(self._ends, intervals), strict=True)
        ends = [
            table.numbers(label, shown(cells)).cells for label, cells in (("from θ", lows), ("to θ", highs))
        ]
        table.words("status", shown([interval.status for interval in intervals]))
        optimal = {at: each for at, each in enumerate(intervals) if each.status == "optimal"}
        figures = {at: self.swept.objective_figures(each) for at, each in optimal.items()}
        factors = []
        for power, label in enumerate(("objective =", "+ θ times", "+ θ² times")[: 2 + self._both_move]):
            column = {
                at: IF(is_proved, self._figure(each, figures[at][power]), "") for at, each in optimal.items()
            }
            factors.append(table.numbers(label, map(column.get, range(len(intervals))), looks.RESULT).cells)
        return {
            (each.way, each.stretch): Piece(
                None if each.low is None else ends[0][at],
                None if each.high is None else ends[1][at],
                [column[at] for column in factors],
            )
            for at, each in optimal.items()
        }

    def _write_points(self, is_proved: Formula) -> None:
        table, bounds = Across(self.page, "optimum", self._variables), self.inputs.bounds
        origins: Sequence[Formula | None] = bounds.origins.cells if bounds else [None] * len(self._variables)
        for number, interval in enumerate(self.intervals, 1):
            if interval.status == "optimal":
                moves, rates = zip(*self.swept.point_figures(interval), strict=True)
                values = (
                    total([(origin is not None, origin), (bool(move), self._figure(interval, move))])
                    for origin, move in zip(origins, moves, strict=True)
                )
                table.numbers(f"interval {number}", (IF(is_proved, value, "") for value in values))
                if self.swept.sweep.rhs:
                    moving = (IF(is_proved, self._figure(interval, rate), "") for rate in rates)
                    table.numbers("   + θ times", moving, looks.QUIET_NUMBER)
