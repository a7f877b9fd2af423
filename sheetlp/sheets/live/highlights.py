"""The conditional formats that mark the pivot, suit each number, and hide the frame of what is not in use.

LibreOffice applies only the first condition of a cell that holds. So no two areas overlap, and each mark is
listed once with every number format. A condition is written for the first block and serves them all.
"""

from collections.abc import Sequence

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.functions import IF
from sheetlp.sheets.kit.numbers import FRACTIONS, Numbers
from sheetlp.sheets.live import steps
from sheetlp.sheets.live.dictionary import TERMS
from sheetlp.sheets.live.ratios import least_row
from sheetlp.sheets.live.state import ARROW, State
from sheetlp.simplex.row import B
from sheetlp.xlsx.model import Area, Condition, letters

_WHITE = "FFFFFF"
_NOTHING = ";;;"


def quiet(test: str, areas: Sequence[Area] = ()) -> Condition:
    """A condition that paints over cells, with their rules and fills."""
    return Condition(areas, test, _NOTHING, fill=_WHITE, box=f"thin {_WHITE}", stop=True)


def _tinted(test: str) -> Condition:
    return Condition((), test, fill=looks.TINT, stop=True)


def _first_cell(area: Area) -> str:
    return f"{letters(area.left)}{area.top}"


class Highlights:
    """`locks` is a range on this sheet that has a 1 for each variable that must be 0."""

    def __init__(self, states: Sequence[State], locks: Formula) -> None:
        self.states, self.locks = states, locks
        self.block, self.plan = states[0].block, states[0].block.plan
        for state in states:
            self._marker = self._write_markers(state)

    def apply(self) -> None:
        self._tableau()
        self._strips()
        self._captions()
        if self.plan.style.costs:
            self._costs()
        if self.plan.style.dictionary:
            self._dictionary()
        if self.plan.has_grid:
            self._grid()
        for state in self.states:
            area, is_used = state.block.workings, state.standing.is_used.text
            is_residue = f"AND(ISNUMBER({_first_cell(area)}),ABS({_first_cell(area)})<=tolerance)"
            self.block.page.conditions += [
                Condition([area], f"{is_used}=0", _NOTHING, stop=True),
                Condition([area], is_residue, f"0{looks.MARGIN};0{looks.MARGIN}", stop=True),
            ]

    def _write_markers(self, state: State) -> int:
        """Beside every row, where a condition finds it in any block, write the entering variable's place,
        or -1 if the row is to be painted over. An empty row inside the frame keeps its rules."""
        block, column = state.block, state.entering.column
        inside = IF(state.standing.is_used, column, -1)

        def marker(row: int) -> Formula:
            return inside if row in self.plan.inner_rows else IF(block.label(row).eq(""), -1, column)

        block.for_rows(inside, marker, block.rows)
        return block.latest_column

    def _add(self, area: Area, marks: Sequence[Condition], numbers: Numbers | None = FRACTIONS) -> None:
        """Give an area of the first block, and its like in the others, the first of the marks that holds."""
        shifts = [state.block.top - self.block.top for state in self.states]
        areas = [area._replace(top=area.top + shift, bottom=area.bottom + shift) for shift in shifts]
        formats = numbers.conditions(areas) if numbers else []
        conditions = self.block.page.conditions
        for mark in (mark._replace(areas=areas) for mark in marks):
            conditions += [
                mark._replace(formula=f"AND({mark.formula},{each.formula})", number_format=each.number_format)
                for each in formats
                if not mark.number_format
            ]
            conditions.append(mark)
        conditions += formats

    def _add_framed(self, area: Area, *marks: Condition, numbers: Numbers | None = FRACTIONS) -> None:
        """The same for cells that lose their frame while they are empty."""
        self._add(area, [quiet(f'{_first_cell(area)}=""'), *marks], numbers)

    def _columns(self, left: int, right: int) -> Area:
        return self.block.area._replace(left=left, right=right)

    def _marker_beside(self, area: Area) -> str:
        return f"${letters(self._marker)}{area.top}"

    def _unused(self, area: Area, row_is_unused: str = "") -> Condition:
        """Paints over rows that are not in use, and the empty columns of the border."""
        in_border = f'AND({_first_cell(area)}="",{self._place(area)}>{len(self.plan.inner_columns)})'
        return quiet(f"OR({row_is_unused or self._marker_beside(area) + '<0'},{in_border})")

    def _in_pivot_row(self, area: Area) -> str:
        return f'${letters(self.plan.arrow)}{area.top}="{ARROW}"'

    def _place(self, area: Area) -> str:
        """How far along an area a cell stands, from 1."""
        return f"COLUMNS(${_first_cell(area)}:{_first_cell(area)})"

    def _in_pivot_column(self, area: Area, skips_b: bool = False) -> str:
        place = self._place(area)
        if skips_b:
            place = f"{place}+IF({place}<{self.plan.places[B]},0,1)"
        return f"{place}={self._marker_beside(area)}"

    def _tableau(self) -> None:
        body, header = self.block.area, self.block.header
        in_row, in_column = self._in_pivot_row(body), self._in_pivot_column(body)
        pivot = Condition(
            (),
            f"AND({in_row},{in_column})",
            fill=looks.DEEP_TINT,
            box=f"thin {looks.ACCENT}",
            bold=True,
            stop=True,
        )
        self._add(body, [self._unused(body), pivot, _tinted(f"OR({in_row},{in_column})"), self._greyed(body)])
        headings = body._replace(top=header, bottom=header)
        marks = [self._unused(headings), _tinted(self._in_pivot_column(headings)), self._greyed(headings)]
        self._add(headings, marks, None)
        labels = Area(header, 1, body.bottom, self.plan.left - 1)
        is_unused = quiet(f"{self._marker_beside(labels)}<0")
        self._add(labels, [is_unused, _tinted(self._in_pivot_row(labels))])

    def _greyed(self, area: Area) -> Condition:
        return Condition((), f"INDEX({self.locks.text},{self._place(area)})=1", color=looks.FADED, stop=True)

    def _strips(self) -> None:
        plan, block = self.plan, self.block
        across = block.area._replace(top=block.bottom, bottom=block.bottom)
        self._add(across, [self._unused(across, f'$A{block.bottom}=""')])
        down = Area(block.header, plan.strip, block.bottom, plan.strip)
        self._add(down, [quiet(f'AND({_first_cell(down)}="",{self._marker_beside(down)}<=0)')])
        ratios = Area(block.header, plan.ratio, block.area.bottom, plan.ratio)
        self._add_framed(ratios, _tinted(self._in_pivot_row(ratios)))

    def _captions(self) -> None:
        block, state = self.block, self.states[0]
        notes = state.step, state.standing.is_used, state.entering.is_obeyed
        step, is_used, is_obeyed = (block.page.at(note.row, note.column).text for note in notes)
        has_ended = "OR(" + ",".join(f'{step}="{ending}"' for ending in steps.ENDINGS) + ")"
        self._add(block.caption, [Condition((), has_ended, color=looks.ACCENT, bold=True)], None)
        self._add(block.overrule, [quiet(f'AND({is_used}=0,{_first_cell(block.overrule)}="")')], None)
        is_refused = f'AND({is_used}>{is_obeyed},{_first_cell(block.overrule)}<>"")'
        reply = block.overrule._replace(left=block.overrule.left + 1, right=block.overrule.left + 1)
        self._add(reply, [Condition((), is_refused, color=looks.ALARM, bold=True)], None)

    def _costs(self) -> None:
        at = self.block.header - 1
        self._add(Area(at, self.plan.left, at, self.plan.right), [])

    def _dictionary(self) -> None:
        left, right, header = self.plan.dictionary, self.plan.strip - 2, self.block.header
        self._add(Area(header, left, header, right), [quiet(f'${letters(left)}{header}=""')], None)
        for area, numbers in (
            (self._columns(left, left + 1), FRACTIONS),
            (self._columns(left + 2, right), TERMS),
        ):
            self._add(area, [_tinted(self._in_pivot_row(area))], numbers)

    def _grid(self) -> None:
        plan, header, least = self.plan, self.block.header, least_row(self.block)
        grid = self._columns(plan.grid + 1, plan.right_edge)

        def in_column(area: Area) -> str:
            return f'AND({self._in_pivot_column(area, skips_b=True)},${letters(plan.grid)}{area.top}<>"")'

        headings, leasts, gains = (grid._replace(top=at, bottom=at) for at in (header, least, least + 1))
        self._add_framed(Area(header, plan.grid, self.block.bottom, plan.grid), numbers=None)
        self._add_framed(headings, _tinted(in_column(headings)), numbers=None)
        self._add(leasts, [quiet(f'{_first_cell(headings)}=""'), _tinted(in_column(leasts))])
        self._add(gains, [])
        for top, bottom in self.block.runs:
            run = grid._replace(top=top, bottom=bottom)
            self._add(run, [_tinted(in_column(run))])
