"""The What-if sheet: changes and sweeps, each going on from the optimal tableau."""
