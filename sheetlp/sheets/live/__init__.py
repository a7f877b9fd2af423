"""A workbook that chooses its own pivots."""
