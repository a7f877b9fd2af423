"""An untrusted workbook: its cells, recalculated, and what refers to what. It knows nothing of tableaux."""
