"""Measure every group, or those named, and print each figure beside its baseline."""

import os
import sys
from compileall import compile_dir
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

GROUPS = ("startup", "building", "solving", "grading")


def main(groups: list[str]) -> int:
    if unknown := set(groups) - set(GROUPS):
        sys.exit(f"no such group: {', '.join(sorted(unknown))}; choose among {', '.join(GROUPS)}")
    # As pip does when it installs; the baselines' packages have been compiled too.
    compile_dir(Path(__file__).parent.parent / "sheetlp", quiet=1)
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Baseline | Ratio | Target |\n|---|---|---|---|---|")
    missed = 0
    for group in groups or GROUPS:
        with TemporaryDirectory() as scratch:
            for row in import_module(f"benchmarks.{group}").measurements(Path(scratch)):
                target = "" if row.target is None else f"{row.target:g}×, {'met' if row.is_met else 'MISSED'}"
                value, baseline = (f"{each:.3g} {row.unit}" for each in (row.value, row.baseline_value))
                print(
                    f"| {row.work} | {value} | {row.baseline}: {baseline} | {row.ratio:.2f}× | {target} |",
                    flush=True,
                )
                missed += not row.is_met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
