"""Write a problem as text: YAML, which is exact, or LP and MPS for other solvers."""
