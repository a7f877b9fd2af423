"""Judge the work that was found: each module turns one side of it into findings."""
