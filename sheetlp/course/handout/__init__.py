"""The workbook that a student is given, and the same workbook worked out as a key."""
