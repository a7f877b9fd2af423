"""A copy of a student's workbook with the faulty cells marked and a sheet of feedback."""
