"""The Graph sheet. All of its geometry is formulas, so the picture follows any edit."""
