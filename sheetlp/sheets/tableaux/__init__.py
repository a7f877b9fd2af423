"""The Tableaux sheet, one module for each part of it."""
