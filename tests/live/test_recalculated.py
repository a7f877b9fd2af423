"""What LibreOffice makes of live workbooks: as built, with a drop-down set, and with bad inputs."""

import openpyxl
import pytest

import sheetlp
from tests.corpus import case
from tests.libreoffice import convert, needs_libreoffice
from tests.live.reading import Live, assert_path_of_solve, drop_down, overrule
from tests.random_problems import with_options
from tests.workbooks import assert_same_results, retype

pytestmark = needs_libreoffice

BUILT = {
    "workshop": {"blocks": 4},
    "lift-feasible": {"blocks": 6, "style": "z-top", "rule": "greatest-gain"},
    "free-and-equality": {"blocks": 3, "style": "cj-zj", "ratios": "entering"},
    "unbounded": {"blocks": 2, "style": "dictionary", "rule": "steepest-edge", "ties": "bland"},
    "crossed-bounds": {"blocks": 1, "rule": "bland"},
}
OVERRULED = {
    "legal": ("workshop", {0: "x2", 1: "X1"}),
    "illegal": ("workshop", {0: "s2", 1: "s3", 2: "x*", 3: "x3", 4: "x1"}),
    "forced": ("free-and-equality", {0: "x1", 1: "s1"}),
}
RETYPED = {
    "text": {"input_rhs": [[30], ["lots"], [36]]},
    "relation": {"problem_relations": [["≤"], ["about"], ["≤"]]},
    "empty": {"input_objective": [[None, 1, None]]},
    "tolerance": {"tolerance": [[2.5]]},
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """For each name, the file as it was written and LibreOffice's recalculation of it."""
    folder = tmp_path_factory.mktemp("live")
    paths = {name: folder / f"{name}.xlsx" for name in [*BUILT, *OVERRULED, *RETYPED]}
    for name, options in BUILT.items():
        sheetlp.build(case(name), paths[name], live=True, **options)
    for name, (source, choices) in OVERRULED.items():
        overrule(paths[source], paths[name], choices)
    for name, inputs in RETYPED.items():
        retype(paths["workshop"], paths[name], **inputs)
    recalculated = convert(paths.values(), folder / "recalculated")
    return {name: (path, Live(done)) for (name, path), done in zip(paths.items(), recalculated, strict=True)}


@pytest.mark.parametrize("name", BUILT)
def test_stored_results_are_what_libreoffice_computes(books, name):
    path, recalculated = books[name]
    assert_same_results(Live(path).results(), recalculated.results())


def test_no_cell_shows_an_error(books):
    numeric = [name for name in books if name != "text"]
    assert [books[name][1].errors() for name in numeric] == [[]] * len(numeric)


def test_a_drop_down_lists_the_variables(books):
    path, live = books["workshop"]
    book = openpyxl.load_workbook(path)
    (source,) = (
        each.formula1
        for each in book["Tableaux"].data_validations.dataValidation
        if drop_down(book, 1).coordinate in each.sqref
    )
    names = [cell.value for cell in live.sheet[source.replace("$", "")][0] if cell.value]
    assert names == ["s1", "s2", "s3", "x1", "x2", "x3"]


def test_a_legal_choice_takes_another_path_to_the_same_answer(books):
    live = books["legal"][1]
    assert_path_of_solve(with_options(sheetlp.load(case("workshop")), pivots="x2,x1"), live)
    assert (live.status, live.objective) == ("optimal", pytest.approx(28))
    assert live.caption(0) == "x2 enters (your choice); s2 leaves (least ratio)."
    assert live.reply(0).startswith("Your choice is legal")


def test_an_illegal_choice_is_explained_and_ignored(books):
    live = books["illegal"][1]
    assert_path_of_solve(sheetlp.load(case("workshop")), live)
    assert [live.reply(number) for number in range(5)] == [
        "s2 cannot enter: it is basic already. The choice is ignored.",
        "s3 cannot enter: it would not improve the objective. The choice is ignored.",
        "x* cannot enter: this tableau has no such variable. The choice is ignored.",
        "x3 cannot enter: it would not improve the objective. The choice is ignored.",
        "This choice is waiting: the work ends before this tableau.",
    ]


def test_an_elimination_cannot_be_skipped(books):
    live = books["forced"][1]
    assert live.status == "optimal"
    assert "a free variable that some row limits must enter first" in live.reply(0)
    assert "it belongs to an equality" in live.reply(1)


@pytest.mark.parametrize("name", ["text", "relation"])
def test_an_input_that_is_not_valid_gives_no_answer(books, name):
    live = books[name][1]
    assert live.status == "no answer: an input on the Problem sheet is not valid"
    assert (live.objective, live.tableaux()) == (None, [])


def test_an_empty_input_is_zero(books):
    assert books["empty"][1].objective == pytest.approx(12)


def test_an_ending_is_not_trusted(books):
    """Under this tolerance the pivots stop too soon."""
    live = books["tolerance"][1]
    assert live.status.startswith("no answer")
    assert live.objective is None
    assert "proves nothing" in live.caption(len(live.tableaux()) - 1)
