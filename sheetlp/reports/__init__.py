"""What grading gives to people: the terminal, JSON and CSV, marked-up copies, and a page for the teacher."""
