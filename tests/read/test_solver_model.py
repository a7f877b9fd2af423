import re

import pytest
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from tests.read.reading import brief, names, notices, read, refusal, repacked, workbook

CELLS = {
    **{"B1": "Oak tables", "C1": "Chairs", "A2": "Make", "B2": 7, "C2": None},
    **{"A3": "Profit", "B3": 0.1, "C3": 0.7, "D3": "=SUMPRODUCT(B3:C3,B2:C2)"},
    **{"A4": "Wood", "B4": 1, "C4": 2, "D4": "=SUMPRODUCT(B4:C4,$B$2:$C$2)", "E4": "<=", "F4": 30},
    **{"A5": "Labour:", "B5": 3, "C5": 4, "D5": "=B5*B2+C5*C2", "E5": "<=", "F5": 24},
}
MODEL = {"adj": "Plan!$B$2:$C$2", "opt": "Plan!$D$3", "typ": 1, "neg": 1, "num": 1}
MODEL |= {"lhs1": "Plan!$D$4:$D$5", "rel1": 1, "rhs1": "Plan!$F$4:$F$5"}
NUMBERS = "max 1/10 7/10 | 1 2 <= 30 | 3 4 <= 24"


def model(cells=None, **settings):
    return workbook(CELLS | (cells or {}), **MODEL | settings)


def extra(left, relation, right):
    return model(num=2, lhs2=left, rel2=relation, rhs2=right)


def test_numbers_and_names():
    book = model(lhs2="#REF!", rel2=4)
    book.active["A1"].comment = Comment("ironcalc cannot load a workbook that has this", "")
    problem = read(book)
    assert (brief(problem), problem.notices) == (NUMBERS, ())
    assert names(problem.variables + problem.constraints) == ["Oak tables", "Chairs", "Wood", "Labour"]


@pytest.mark.parametrize(
    ("formula", "objective"),
    [
        ("=B2/3+C2*(0.1+0.2)", "1/3 3/10"),
        ("=1e9+0.001*B2-C2*1.1*1.1", "1/1000 -121/100 const 1000000000"),
        ("=0.3*B2-0.1*B2-0.2*B2+1e-17*C2", "0 1/100000000000000000"),
        ("=SUM(B2:C2)*5%+MAX(F4:F5)*B2", "601/20 1/20"),
        ("=IF(F4>1,B2,C2)*ROUND(C3,0)", "1 0"),
        ('=SUMIF(B1:C1,"Chairs",B2:C2)+INDEX(B2:C2,1)*2', "2 1"),
        ("=AVERAGE(B2,C2)+SUM(F:F)", "1/2 1/2 const 54"),
        ("=SUMPRODUCT(B2:C2*B4:C4)", "1 2"),
        (ArrayFormula("D3", "=SUM(B2:C2*B5:C5)"), "3 4"),
    ],
)
def test_coefficients_are_the_short_numbers_that_were_meant(formula, objective):
    assert brief(read(model({"D3": formula}))).startswith(f"max {objective} |")


def test_an_array_formula_fills_its_range():
    cells = {"D4": ArrayFormula("D4:D5", "=MMULT(B4:C5,TRANSPOSE(B2:C2))"), "D5": 999}
    assert brief(read(model(cells))) == NUMBERS


@pytest.mark.parametrize(
    ("right", "row"),
    [("5", "1 0 <= 5"), ("Plan!$C$2", "1 -1 <= 0"), ("2*Plan!$F$4", "1 0 <= 60"), ('"2.5"', "1 0 <= 5/2")],
)
def test_right_sides(right, row):
    assert brief(read(extra("Plan!$B$2", 1, right))) == f"{NUMBERS} | {row}"


def test_names_and_other_sheets():
    book = model({"D3": "=price*B2+'Base data'!A2*C2"}, adj="Plan!$B$2,Plan!$C$2", rhs1="stock")
    workbook([[0.1], [0.7], [30], [24]], "Base data", book)
    book.defined_names.add(DefinedName("Price", attr_text="'Base data'!$A$1"))
    book.defined_names.add(DefinedName("stock", attr_text="'Base data'!$A$3:$A$4"))
    assert brief(read(book)) == NUMBERS


def test_references_to_an_excel_table():
    rows = [["Item", "Price", "Made", "Sales"], ["tea", 2, 0], ["jam", 3, 0]]
    for row in rows[1:]:
        row.append("=Shop[[#This Row],[Price]]*Shop[[#This Row],[Made]]")
    rows += [[], ["=SUM(Shop[Sales])", "=SUM(Shop[[Price]:[Made]])"]]
    book = workbook(rows, adj="C2:C3", opt="A5", neg=1, num=1, lhs1="B5", rel1=1, rhs1=9)
    book.active.add_table(Table(displayName="Shop", ref="A1:D3"))
    problem = read(book)
    assert (brief(problem), names(problem.variables)) == ("max 2 3 | 1 1 <= 4", ["tea", "jam"])


def test_a_number_linked_from_another_file_keeps_its_stored_value():
    def with_result(xml):
        return re.sub(r"(?<=Data!A1</f>)(<v ?/>|<v></v>)", "<v>31</v>", xml)

    saved = repacked(model({"F4": "=[1]Data!A1"}), "xl/worksheets/sheet1.xml", with_result)
    assert brief(read(saved, ".xlsx")) == NUMBERS.replace("30", "31")


def test_signs():
    assert brief(read(model(neg=2))).endswith("24 | Oak tables in .. | Chairs in ..")
    assert brief(read(model(neg=2, num=2, lhs2="Plan!$B$2:$C$2", rel2=3, rhs2=0))) == NUMBERS
    assert brief(read(extra("Plan!$C$2", 3, -5))) == f"{NUMBERS} | Chairs in -5.."
    assert brief(read(extra("Plan!$C$2", 3, 5))) == f"{NUMBERS} | 0 1 >= 5"


def test_integers():
    assert "--relax" in refusal(extra("Plan!$B$2", 4, '"integer"'))
    problem = read(extra("Plan!$C$2", 5, '"binary"'), relax=True)
    assert brief(problem) == f"{NUMBERS} | Chairs in 0..1" and "`Chairs`" in notices(problem)


def test_a_block_of_variables_is_named_from_both_sides():
    rows = [[None, "Rome", "Oslo"], ["Mill", 0, 0, "=B2+C2"], ["Port", 0, 0, "=B3+C3"]]
    rows += [["Sent", "=B2+B3", "=C2+C3", "=SUM(B2:C3)"]]
    rules = {"lhs1": "$D$2:$D$3", "rel1": 1, "rhs1": 9, "lhs2": "$B$4:$C$4", "rel2": 2, "rhs2": 4}
    problem = read(workbook(rows, adj="$B$2:$C$3", opt="$D$4", typ=2, neg=1, num=2, **rules))
    assert names(problem.variables) == ["Mill Rome", "Mill Oslo", "Port Rome", "Port Oslo"]
    assert names(problem.constraints) == ["Mill", "Port", "Rome", "Oslo"]


@pytest.mark.parametrize(
    "formula",
    [
        *("=B2*C2", "=B2^2", "=1/B2", "=SQRT(B2)", "=SUMPRODUCT(B2:C2,B2:C2)", "=B2/(B2+C2)", "=EXP(B2)"),
        *(
            "=ABS(B2)",
            "=MIN(B2,1E+12)",
            "=IF(B2>1E+12,0,B2)",
            "=ROUND(B2,9)",
            "=(B2 > 1E+12)*5",
            "=B2+1E-12*B2*C2",
        ),
    ],
)
def test_a_model_that_is_not_linear_is_refused_at_the_cell(formula):
    assert "Plan!H9: the formula in H9 is not linear" in refusal(model({"H9": formula, "D5": "=B2+H9"}))


@pytest.mark.parametrize(
    ("cells", "settings", "words"),
    [
        ({"D5": "=D5+B2"}, {}, "D5: this formula depends on itself"),
        ({"C5": "=1/0"}, {}, "C5 gives `#DIV/0!`"),
        ({"F5": "plenty"}, {}, "F5 gives `plenty`"),
        ({"D5": "=MYMACRO(B2)"}, {}, "D5 gives `#NAME?`"),
        ({"D5": "=IFERROR(lost*B2,0)"}, {}, "refers to `lost`"),
        ({"D5": "=B2*OFFSET(B3,0,0)"}, {}, "without OFFSET"),
        ({"D5": "=B2)"}, {}, "D5: this formula is broken"),
        ({}, {"typ": 3}, "Value Of"),
        ({}, {"lhs1": "Plan!#REF!"}, "constraint 1 is broken"),
        ({}, {"num": 2}, "constraint 2 is missing"),
        ({}, {"rhs1": "Plan!$F$3:$F$5"}, "2 cells on its left, but 3"),
        ({}, {"rel1": 6}, "all different"),
    ],
)
def test_broken_models(cells, settings, words):
    assert words in refusal(model(cells, **settings))


def test_sheet_picks_among_several():
    other = {key: str(value).replace("Plan", "'Plan B'") for key, value in MODEL.items()} | {"typ": 2}
    book = workbook(CELLS, "Plan B", model(), **other)
    assert "`Plan`, `Plan B`" in refusal(book)
    assert read(book, sheet="Plan B").sense == "minimize"
