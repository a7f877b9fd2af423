"""A class and its work: rosters, variants, handouts, platform downloads and gradebooks."""
