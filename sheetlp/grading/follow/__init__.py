"""Find the first tableau by the problem's numbers, and each later one by those of the one before."""
