"""The words by which a block's formulas tell each other what is to be done with its tableau."""

FREE, EQUALITY, LIFT, PIVOT, DRIVE_OUT, DROP = "free", "equality", "lift", "pivot", "drive out", "drop"
"""The steps that lead to another tableau."""
RAY = "ray"
"""A free variable that no row limits changes the objective."""
ENDINGS = OPTIMAL, INFEASIBLE, UNBOUNDED = "optimal", "infeasible", "unbounded"
