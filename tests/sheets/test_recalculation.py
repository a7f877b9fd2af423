"""Other programs recompute our formulas and get the exact tableaux, and every result that we stored."""

import re
import zipfile
from itertools import product

import ironcalc
import openpyxl
import pytest

import sheetlp
from sheetlp.sheets.book import NO_ANSWER
from tests.corpus import CASES, SAMPLES, case
from tests.libreoffice import convert, needs_libreoffice
from tests.random_problems import with_options
from tests.workbooks import answer_of, assert_exact_tableaux, assert_same_results, by_formulas, stored

METHODS = ["lift", "auxiliary", "two-phase", "big-m", "rotate", "dual"]
STYLES = ["minus-b", "z-top", "cj-zj", "dictionary"]
GENERAL = """
minimize: 2 x - 3 y + 1/3 w + 5
subject_to: [x + y + w >= 4, x - 2 y = -1, y - w <= 2.5, 2 x - 4 y = -2]
bounds: [w free, 1 <= x <= 6, y <= 9, y >= -inf]
"""
OTHERS = [
    {"ties": "perturb"},
    {"rule": "greatest-gain"},
    {"free": "split", "equalities": "split"},
    {"ratios": "entering"},
]


def recalculated(problems, folder):
    """Build each problem, and give it with its file, what `build` said, and LibreOffice's copy."""
    paths = [folder / f"{number}.xlsx" for number in range(len(problems))]
    built = [
        sheetlp.build(problem, path, sheets="none") for problem, path in zip(problems, paths, strict=True)
    ]
    return zip(problems, paths, built, convert(paths, folder / "recalculated"), strict=True)


def assert_recalculates(problem, path, results):
    assert_exact_tableaux(problem, path, results)
    assert_same_results(stored(path), results)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_samples_in_formulas(sample, tmp_path):
    problem = sheetlp.load(sample)
    sheetlp.build(problem, tmp_path / "out.xlsx", sheets="none")
    assert_recalculates(problem, tmp_path / "out.xlsx", by_formulas(tmp_path / "out.xlsx"))


@pytest.mark.parametrize(("method", "style"), list(product(METHODS, STYLES)))
def test_every_method_and_style_in_formulas(method, style, problem_from, tmp_path):
    problem = with_options(problem_from("minimize: 3 x\nsubject_to: [2 x >= 1]"), method=method, style=style)
    sheetlp.build(problem, tmp_path / "out.xlsx", sheets="none")
    assert_recalculates(problem, tmp_path / "out.xlsx", by_formulas(tmp_path / "out.xlsx"))


@needs_libreoffice
def test_every_method_and_style_in_libreoffice(problem_from, tmp_path):
    general = problem_from(GENERAL)
    endings = [sheetlp.load(case(name)) for name in ("lift-infeasible", "unbounded-after-phase1", "campaign")]
    problems = []
    for number, (method, style) in enumerate(product(METHODS, STYLES)):
        extra = OTHERS[(number + number // 4) % 4]
        problems.append(with_options(general, method=method, style=style))
        problems.append(with_options(endings[number % 3], method=method, style=style, **extra))
    problems += [with_options(general, **extra) for extra in OTHERS]
    problems.append(with_options(sheetlp.load(case("cycling-beale")), ties="first"))
    for problem, path, built, copy in recalculated(problems, tmp_path):
        assert not built.warnings
        assert_recalculates(problem, path, stored(copy))


@needs_libreoffice
def test_cases_and_samples_in_libreoffice(tmp_path):
    sources = [*CASES, *SAMPLES]
    results = recalculated([sheetlp.load(source) for source in sources], tmp_path)
    warned = set()
    for source, (problem, path, built, copy) in zip(sources, results, strict=True):
        status, objective, _ = answer_of(copy)
        assert answer_of(path)[0] == built.solution.status
        if not built.warnings:
            assert_recalculates(problem, path, stored(copy))
            continue
        warned.add(source.stem)
        assert built.warnings[0] in stored(copy).values()
        if not (built.warnings == [NO_ANSWER] and status.startswith("no answer") and objective is None):
            assert (status, objective) == ("optimal", pytest.approx(float(built.solution.objective)))
    assert warned == {"tiny-right-hand-sides", "tiny-coefficient-max-norm"}


@needs_libreoffice
def test_libreoffice_really_recalculates(tmp_path):
    sheetlp.build(case("two-formulas"), tmp_path / "true.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "true.xlsx") as true,
        zipfile.ZipFile(tmp_path / "false.xlsx", "w") as false,
    ):
        for name in true.namelist():
            false.writestr(name, true.read(name).replace(b"<v>13</v>", b"<v>99</v>"))
    assert answer_of(tmp_path / "false.xlsx")[1] == 99
    assert answer_of(convert([tmp_path / "false.xlsx"], tmp_path / "out")[0])[1] == 13


@needs_libreoffice
def test_a_tolerance_is_chosen_to_suit_the_scale(problem_from, tmp_path):
    shape = "max: {0} x + {0} y\nsubject_to: [.3 x + .7 y <= {1}, .9 x + .1 y <= {1}, .6 x + .4 y <= {1}]"
    problems = [problem_from(shape.format(*scale)) for scale in [("1e-12", 1), (1, "3e-13"), (1, "7.7e10")]]
    for _, _, built, copy in recalculated(problems, tmp_path):
        assert not built.warnings
        assert answer_of(copy)[:2] == (
            "optimal",
            pytest.approx(float(built.solution.objective), rel=1e-9, abs=0),
        )


def test_only_scalar_functions_of_excel_2007_are_used(problem_from, tmp_path):
    allowed = (
        "ABS AND ATAN COUNT COUNTA COUNTIF DEGREES GCD IF IFERROR ISNUMBER MAX MIN OR ROUND SQRT "
        "SUBSTITUTE SUMPRODUCT TEXT"
    )
    used = set()
    for method, style in zip(METHODS, STYLES * 2, strict=False):
        sheetlp.build(problem_from(GENERAL), tmp_path / "out.xlsx", method=method, style=style, sheets="none")
        for sheet in openpyxl.load_workbook(tmp_path / "out.xlsx"):
            formulas = (cell.value for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
            used.update(*(re.findall(r"([A-Z_.a-z]+)\(", re.sub(r'"[^"]*"', "", text)) for text in formulas))
    assert {"IF", "SUMPRODUCT"} <= used <= set(allowed.split())


@needs_libreoffice
def test_names_that_look_like_escapes_survive(problem_from, tmp_path):
    problem = problem_from(
        "max: cost_x2_max + 2 a_x1F_\nsubject_to:\n  row_x0041_: cost_x2_max + a_x1F_ <= 1"
    )
    ((_, path, _, copy),) = recalculated([problem], tmp_path)
    names = {"cost_x2_max", "a_x1F_", "row_x0041_"}
    assert names <= set(stored(path).values())
    assert names | {"cost_x2_max + a_x1F_ + s1 = 1"} <= set(stored(copy).values())


@pytest.mark.parametrize("text", [GENERAL, "maximize: x\nsubject_to: [2 x <= 1]"])
def test_ironcalc_reaches_the_answer_too(problem_from, tmp_path, text):
    sheetlp.build(problem_from(text), tmp_path / "out.xlsx")
    model = ironcalc.load_from_xlsx(str(tmp_path / "out.xlsx"), "en", "UTC")
    model.evaluate()
    assert model.get_formatted_cell_value(2, 4, 2) == "optimal"
