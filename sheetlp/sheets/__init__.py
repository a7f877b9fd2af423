"""Turns a `Trace` into cells, one module a sheet. It does not know which method made the trace."""
