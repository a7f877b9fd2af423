"""Find the tableaux in a workbook, check each step, and score the work."""
