"""Write a problem as text: YAML, which is exact, or LP and MPS for other solvers."""

from sheetlp.write.yaml_problem import yaml_text

__all__ = ["yaml_text"]
