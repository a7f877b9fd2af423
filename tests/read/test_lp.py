import pytest

from tests.read.reading import brief, names, notices, read

CLEAN = "Maximize\n obj: 3 x + 2 y\nSubject To\n a: - x + y <= 4\n b: x + 3 y >= 6\nBounds\n y <= 9\nEnd\n"
VARIANTS = {
    "clean": CLEAN,
    "byte-order mark and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "capitals": CLEAN.upper().replace(" Y", " y"),
    "short words": "max 3x+2y\nst -x+y=<4\nx+3y>6\nbound\n9>=y\nend",
    "colons": CLEAN.replace("Maximize", "Maximize:").replace("Subject To", "s.t.:"),
    "comments": "\\ a plan\n" + CLEAN.replace("<= 4", "\\* at most *\\ <= 4 \\ hours"),
    "broken lines": CLEAN.replace(" + ", "\n + ").replace(" <= 4", "\n <=\n 4"),
    "from a PDF": CLEAN.replace("- x", "− x").replace("<=", "≤").replace("3 x", "3\xa0·\xa0x"),
    "z =": CLEAN.replace("obj:", "z ="),
    "empty sections": CLEAN.replace("End", "bin\ngen\nsemi\nsos\nEnd\nanything"),
    "keywords as labels": CLEAN.replace(" a:", " bounds:").replace(" b:", " max:"),
}


def lp(constraints="", bounds="", **arguments):
    text = f"Minimize\n x + y\nSubject To\n x + y >= 1\n{constraints}\nBounds\n{bounds}\nEnd"
    return read(text, ".lp", **arguments)


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_read_as_the_clean_file(variant):
    problem = read(VARIANTS[variant], ".lp")
    assert (brief(problem), problem.notices) == ("max 3 2 | -1 1 <= 4 | 1 3 >= 6 | y in 0..9", ())


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        ("y FREE", ".."),
        ("-Infinity <= y <= +inf", ".."),
        ("y >= -1e30", ".."),
        ("-1.79769e+308 <= y <= 2", "..2"),
        ("y = 0.1", "1/10..1/10"),
        ("y <= 5\ny <= 3", "0..3"),
        ("y free\ny <= 3", "..3"),
        ("-2 <= y\n1 >= y", "-2..1"),
        ("y <= -1", "0..-1"),
    ],
)
def test_bounds(bounds, expected):
    assert brief(lp(bounds=bounds)).endswith(f"y in {expected}")


def test_ranges_constants_and_repeated_terms():
    problem = lp("r: -2 <= x - y <= 5\n x + 2 + x = 3\n empty: >= -1\n open: x <= 1e30\n x >= 0")
    assert brief(problem) == "min 1 1 | 1 1 >= 1 | 1 -1 >= -2 | 1 -1 <= 5 | 2 0 = 1 | 0 0 >= -1 | 1 0 >= 0"
    assert names(problem.constraints)[:3] == ["c1", "r_lower", "r_upper"]


def test_names():
    problem = lp("x(1,2) + a.b#1 + x[3] + 2 e1 + bin + größe <= 1\n bin >= 0")
    assert names(problem.variables) == ["x", "y", "x(1,2)", "a.b#1", "x[3]", "e1", "bin", "größe"]


def test_binaries_keep_their_bounds_when_relaxed():
    assert brief(lp(bounds="Generals\n x\nBinaries\n y", relax=True)).endswith("1 | y in 0..1")


def test_notices():
    assert "keeps its lower bound of 0" in notices(lp(bounds="y <= -1"))
    assert "`x/2` is read as a name" in notices(lp("x/2 <= 1"))
    assert "`yy` is in neither" in notices(lp(bounds="yy <= 1"))
    assert "no `End`" in notices(read(CLEAN.replace("End", ""), ".lp"))


def test_what_highs_writes():
    text = "\\ File written by HiGHS .lp file handler\nmin\n obj: +0.10000000000000001 1 -2 ...2  +7\nst\n"
    text += " 1: +0.33333333333333331 1 +1 2A >= +1\nbounds\n 1 <= 1 <= 4\n 2A free\n ...2 = 1\nend\n"
    expected = "min 1/10 -2 0 const 7 | 1/3 0 1 >= 1 | 1 in 1..4 | ...2 in 1..1 | 2A in .."
    assert brief(read(text, ".lp")) == expected


def test_any_other_file_is_read_to_its_last_digit():
    assert brief(read("min\n 0.10000000000000001 x\nend", ".lp")) == f"min {10**16 + 1}/{10**17}"
