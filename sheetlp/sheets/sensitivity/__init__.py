"""The Sensitivity sheet: a report under Solver's headings, and below it the working."""
