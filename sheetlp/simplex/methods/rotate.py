"""The lifted problem, with an objective that turns half a circle and carries the optimum with it."""

from sheetlp.simplex.methods.lift import add_lift, is_lifted, land
from sheetlp.simplex.phase import Phase
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Aim
from sheetlp.simplex.trace import Outcome
from sheetlp.simplex.walks import Turning


def start(run: Run) -> Outcome | None:
    lift = add_lift(run, symbol="λ")
    (height,), (true,) = run.tableau.start_goal, run.tableau.true_goal
    z, x = run.form.objective, lift.variable
    run.note(
        f"Phase 1 begins: keep -{x}·cos t + {z}·sin t at its best while t turns from 0° to 180°. That is "
        f"{z} + λ·{x} with λ = -cot t. Just past 0°, {x} stays at 0 and {z} improves as far as it can."
    )
    phase = Phase(run)
    outcome = phase.pursue((Aim(height.row, -1), true))
    if outcome and outcome.status == "unbounded":
        run.note(
            f"A ray improves {z} for ever, but proves nothing until a feasible point is known: raise {x}."
        )
        outcome = phase.pursue((height,), until=is_lifted)
    elif not outcome:
        run.note("Now t grows, with a pivot each time that the vertex stops being the best.")
        outcome = phase.pursue((height, true), Turning)
    return outcome or land(run, lift)
