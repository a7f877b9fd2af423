"""What can be read from a finished trace, in exact numbers. It knows nothing of cells or files."""
