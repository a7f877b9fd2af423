"""Writes cells, looks and names to an .xlsx file. It knows nothing of linear programming."""
