"""Teach the simplex method in a spreadsheet. What `__all__` lists is the whole public interface."""

from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = ["Built", "InputError", "Problem", "Solution", "build", "load", "solve"]

if TYPE_CHECKING:
    from sheetlp.api import Built, InputError, Problem, Solution, build, load, solve
else:

    def __getattr__(name: str) -> object:
        """The solver is imported on first use, as the command line and its workers may not need it."""
        if name not in __all__:
            raise AttributeError(f"module 'sheetlp' has no attribute {name!r}")
        from sheetlp import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
