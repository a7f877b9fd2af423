"""What every sheet is made with: formulas that know their results, looks, number formats and pages."""
