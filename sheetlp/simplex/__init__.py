"""The simplex method in exact numbers: from a `Problem` to a `Trace`. It knows nothing of cells or files."""
