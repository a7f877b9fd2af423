"""The Dual sheet: the two problems side by side, and what the last tableau says of both."""
