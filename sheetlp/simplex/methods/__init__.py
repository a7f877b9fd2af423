"""The ways to a feasible tableau, one module each. `sheetlp.simplex.solver` lists them."""
