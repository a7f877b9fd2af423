"""How a course writes a tableau: shared by the workbook and the terminal."""
