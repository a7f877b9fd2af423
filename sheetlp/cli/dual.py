"""`sheetlp dual`."""

from sheetlp.cli import common


def dual(problem: common.ProblemFile, relax: common.Relax = False, sheet: common.Sheet = None) -> None:
    """Print the dual as a problem file."""
    from sheetlp.analysis.dual import dual_problem
    from sheetlp.write.yaml_problem import yaml_text

    common.show([yaml_text(dual_problem(common.read(problem, relax, sheet))).removesuffix("\n")])
