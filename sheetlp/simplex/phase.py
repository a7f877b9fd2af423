"""The one loop that every method pivots with."""

from collections.abc import Callable

from sheetlp.errors import InputError
from sheetlp.simplex.rules import RULES
from sheetlp.simplex.run import Run
from sheetlp.simplex.script import Wish
from sheetlp.simplex.tableau import Goal, Tableau
from sheetlp.simplex.ties import perturb, settle
from sheetlp.simplex.trace import Outcome, Reason
from sheetlp.simplex.walks import Primal, Walk


class Phase:
    """A stretch of pivots over which the tie rule keeps its bearings."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.ties = "bland" if run.options.rule == "bland" else run.options.ties
        self._anchors: list[int] | None = None
        self._stalled: dict[frozenset[int], int] = {}
        """The bases met since the objective last moved, with the numbers of their tableaux."""

    def pursue(
        self, goal: Goal, kind: type[Walk] = Primal, until: Callable[[Tableau], bool] | None = None
    ) -> Outcome | None:
        """Pivot until no choice is left or `until` holds. A dead end or a cycle gives an outcome."""
        run = self.run
        self._stalled = {}
        while not (until and until(run.tableau)) and kind(run.tableau, goal).choices():
            if self.ties == "first" and (seen := self._stalled.get(frozenset(run.tableau.basis))) is not None:
                return self._cycle(seen, goal, kind)
            if self.ties == "perturb" and kind.test != "dual" and self._anchors is None:
                perturb(run)
            if outcome := self._pivot(kind(run.tableau, goal)):
                return outcome
        return None

    def _cycle(self, seen: int, goal: Goal, kind: type[Walk]) -> Outcome:
        reason = (
            f"this is the basis of tableau {seen} again, and the objective has not moved. Taking the first "
            "of the tied ratios can go round for ever; any other tie rule gets out."
        )
        return Outcome("cycling", reason, goal, test=kind.test)

    def _pivot(self, walk: Walk) -> Outcome | None:
        run = self.run
        if self._anchors is None:
            self._anchors = walk.anchors()
        wish = run.script.wish(run.tableau)
        choice, why = self._by_wish(walk, wish) if wish else self._by_rule(walk)
        ratios = walk.ratios(choice)
        if not ratios:
            return walk.dead_end(choice)
        tied = walk.partners(choice)
        partner, how = settle(self.ties, walk, choice, tied, self._anchors)
        if wish and not wish.allows(*walk.position(choice, partner)):
            partner = next(each for each in tied if wish.allows(*walk.position(choice, each)))
            # The lexicographic order holds only along its own path, so it starts again after this.
            how, self._anchors = "a tie, settled as asked", None
        if ratios[partner]:
            self._stalled = {}
        else:
            self._stalled[frozenset(run.tableau.basis)] = run.number
        reason: Reason = (
            f"{walk.name(choice, True)} {walk.verbs[0]} (",
            *why,
            f"); {walk.name(partner, False)} {walk.verbs[1]} (least ratio, ",
            walk.ratio,
            f"; {how})" if how else ")",
        )
        run.pivot(*walk.position(choice, partner), reason, walk.goal, walk.test)
        return None

    def _by_rule(self, walk: Walk) -> tuple[int, Reason]:
        rule = RULES[self.run.options.rule]
        if self.ties == "bland" and self._stalled and rule is not RULES["bland"]:
            # Taking the lowest tied variable is safe only if the other half of Bland's rule is kept too.
            return walk.choices()[0], walk.explain(("Bland's rule, until the objective moves again",))
        return rule.choose(walk, self.run.random), walk.explain(rule.reason(walk))

    def _by_wish(self, walk: Walk, wish: Wish) -> tuple[int, Reason]:
        for choice in sorted(walk.choices(), key=walk.size, reverse=True):
            partners = walk.partners(choice)
            is_ray = not partners and walk.test != "dual" and wish == Wish(choice, None)
            if is_ray or any(wish.allows(*walk.position(choice, partner)) for partner in partners):
                self.run.script.advance()
                return choice, walk.explain(("as asked",))
        raise self._refusal(walk, wish)

    def _refusal(self, walk: Walk, wish: Wish) -> InputError:
        tableau = walk.tableau
        column = tableau.columns[wish.column]
        if wish.column in tableau.basis:
            why = f"{column.name} is basic already"
        elif not column.may_enter:
            why = f"{column.name} never enters"
        else:
            why = walk.objection(wish.row, wish.column)
        legal = []
        for choice in walk.choices():
            positions = [walk.position(choice, partner) for partner in walk.partners(choice)]
            legal += [f"{tableau.columns[j].name}:{tableau.label(i)}" for i, j in positions]
            if not positions and walk.test != "dual":
                legal.append(f"{walk.name(choice, True)} (unbounded)")
        fix = f"the legal choices are {', '.join(legal)}." if legal else "end the list before it."
        return self.run.script.refusal(f"in tableau {self.run.number}, {why}", fix)
