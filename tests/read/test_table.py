import datetime

import pytest

from sheetlp.files import templates
from sheetlp.read import load
from sheetlp.read.grid import read_grid
from tests.read.reading import brief, names, notices, read, refusal, workbook

CLEAN = ",thé,y,relation,rhs\nmaximize,2.5,1,,\nwood,1,0,<=,1200\npaint,-1,3,=,0\n"
NUMBERS = "max 5/2 1 | 1 0 <= 1200 | -1 3 = 0"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, OBJECTIVE, *ROWS = CLEAN.splitlines()
VARIANTS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "Windows-1252 and CRLF": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "semicolons and decimal commas": GERMAN,
    "points for thousands": GERMAN.replace("1200", "1.200"),
    "spaces for thousands": GERMAN.replace("1200", "1\xa0200,00 €"),
    "commas for thousands": CLEAN.replace("1200", '"$1,200"'),
    "a quoted decimal comma": CLEAN.replace("2.5", '"2,5"'),
    "a declared separator": "sep=;\n" + GERMAN,
    "a title": "Plan for May\nby the works, draft 2,,\n\n" + CLEAN,
    "a title with commas": "Tea, wood, paint, and more\n" + GERMAN,
    "empty rows and columns": "\n,,,,,\n" + "".join(f",{line},,\n\n" for line in CLEAN.splitlines()),
    "blank zeros": CLEAN.replace(",0", ","),
    "dashes for zeros": CLEAN.replace(",0", ",-"),
    "short rows": CLEAN.replace(",,\n", "\n").replace(",relation,rhs", ""),
    "spaces": CLEAN.replace(",", " , "),
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "signs": CLEAN.replace("<=", "≤").replace("-1", "−1").replace(",=", ",'="),
    "fractions and percentages": CLEAN.replace("2.5", "2 1/2").replace(",3", ",300%").replace("-1", "(1)"),
    "objective as an equation": CLEAN.replace("maximize,2.5,1,,", "max z,2.5,1,=,0"),
    "signs in a row": CLEAN + "sign,≥ 0,>=0\n",
    "objective last": "\n".join([HEADER, *ROWS, OBJECTIVE]),
    "sense under the relations": CLEAN.replace("maximize,2.5,1,,", "profit,2.5,1,MAX,"),
    "sense in the label": CLEAN.replace("maximize", "Profit (max)"),
    "sense in the corner": "Max" + CLEAN.replace("maximize", "z"),
    "sense in the title": "Maximize the profit\n" + CLEAN.replace("maximize", "profit"),
    "headings and notes": "Name"
    + CLEAN.replace("wood", "Subject to\nwood").replace("1200", "1200,kg")
    + "Notes",
    "totals": ",thé,y,LHS,,limit\nmax,2.5,1,0\nwood,1,0,0,<=,1200\npaint,-1,3,0,=,0\nsolution,0,0\n",
    "relation first": "name,type,rhs,thé,y\nmax,,,2.5,1\nwood,<=,1200,1,0\npaint,=,0,-1,3\n",
    "labels last": "RHS,,thé,y,\n,,2.5,1,max\n1200,<=,1,0,wood\n0,=,-1,3,paint\n",
    "relation last": ",thé,y,rhs,sign\nmax,2.5,1\nwood,1,0,1200,<=\npaint,-1,3,0,=\n",
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_read_as_the_clean_file(variant):
    problem = read(VARIANTS[variant], ".csv")
    assert (brief(problem), problem.notices) == (NUMBERS, ())
    assert (names(problem.variables), names(problem.constraints)) == (["thé", "y"], ["wood", "paint"])


@pytest.mark.parametrize(
    "text",
    [
        "max,2.5,1\n,1,0,<=,1200\n,-1,3,=,0",
        "2.5,1,max\n1,0,<=,1200\n-1,3,=,0",
        "x,y,,\n2.5,1,max,\n1,0,<=,1200\n-1,3,=,0",
        "no.,x,y,,\nmax,2.5,1\n1,1,0,<=,1200\n2,-1,3,=,0",
        "kind,name,x,y\nmax,z,2.5,1\ns.t.,a,1,0,<=,1200\n,b,-1,3,=,0",
    ],
)
def test_headers_and_labels_are_optional(text):
    assert brief(read(text, ".csv")) == NUMBERS


def test_the_starter():
    problem = load(templates() / "problems" / "table.csv")
    assert brief(problem) == "max 3 1 2 | 1 1 3 <= 30 | 2 2 5 <= 24 | 4 1 2 <= 36"
    assert problem.title == "Furniture workshop"


def test_bounds_and_integers():
    text = CLEAN + "Lower bound,-inf,1\nupper,4,\ninteger,,yes\n"
    assert "--relax" in refusal(text, ".csv")
    assert brief(read(text, ".csv", relax=True)) == f"{NUMBERS} | thé in ..4 | y in 1.."


def test_a_row_of_signs():
    assert brief(read(CLEAN + "bounds,free,<= 0", ".csv")) == f"{NUMBERS} | thé in .. | y in ..0"


def test_one_variable_and_no_constraints():
    assert brief(read(",x,relation,rhs\nmin,2,,\nupper,3", ".csv")) == "min 2 | x in 0..3"


def test_doubtful_numbers_are_never_guessed_in_silence():
    whole = GERMAN.replace("2,5", "2")
    assert "decimal comma" in notices(read(whole.replace("1200", "1,200"), ".csv"))
    assert "ambiguous" in refusal(whole.replace("1200", "1.200"), ".csv")
    assert "`z` is left out" in notices(read(CLEAN.replace("rhs", "rhs,z").replace("1200", "1200,1"), ".csv"))
    assert "taken for totals" in notices(read(CLEAN.replace(",y", ",total"), ".csv"))
    assert "no numbers" in notices(read(CLEAN + "unit,kg,kg", ".csv"))
    assert "constant" in notices(read(CLEAN.replace("1,,", "1,,7"), ".csv"))


def table(**changes):
    cells = {"A1": "Plan", "C3": "x", "D3": "y", "B4": "max", "C4": "=5/2", "D4": 1, "E4": "=C4*C9+D4*D9"}
    cells |= {"B5": "wood", "C5": 1, "E5": "=SUMPRODUCT(C5:D5,C9:D9)", "F5": "<=", "G5": "=C4*480"}
    cells |= {"B6": "paint", "C6": "-1", "D6": 3, "E6": "=C6*C9+D6*D9", "F6": "=", "G6": 0}
    return cells | {"E3": "Total"} | changes


def test_a_table_in_a_workbook():
    problem = read(workbook(table()))
    assert (brief(problem), problem.title, problem.notices) == (NUMBERS, "Plan", ())
    assert brief(read(workbook(table(C4=1 / 3, D4=0.1 + 0.2, G5=1)))).startswith("max 1/3 3/10 |")


def test_text_and_number_cells_with_three_decimals():
    assert brief(read(workbook(table(C4="2,5", G5="1.200")))) == NUMBERS
    assert brief(read(workbook(table(C4="2,5", G5=1.125)))) == NUMBERS.replace("1200", "9/8")


def test_errors_name_the_cell():
    assert "p.xlsx:Plan!D6: `three` is not a number" in refusal(workbook(table(D6="three")))
    assert "is a date" in refusal(workbook(table(D6=datetime.date(2026, 1, 2))))
    assert "#DIV/0!" in refusal(workbook(table(D6="=1/0")))


def test_sheets():
    book = workbook(table(), book=workbook([["Read me first"]], "Notes"))
    assert brief(read(book)) == NUMBERS
    workbook(table(B4="min"), "Other plan", book)
    assert "--sheet" in refusal(book)
    assert read(book, sheet="other plan").sense == "minimize"
    assert "did you mean `Plan`?" in refusal(book, sheet="Plann")


def test_a_grid_knows_how_it_was_saved(tmp_path):
    (tmp_path / "a.csv").write_bytes('Name;ID\r\n"Doe; ""J""\nB";7\r\nZoë\r\n'.encode("cp1252"))
    grid = read_grid(tmp_path / "a.csv")
    assert (grid.encoding, grid.delimiter) == ("cp1252", ";")
    assert [[cell.value for cell in row] for row in grid.rows[1:]] == [['Doe; "J"\nB', "7"], ["Zoë", ""]]
    assert grid.rows[1][1].place[1:3] == (3, 4)
