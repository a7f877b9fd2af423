"""Damaged files are read or refused, and nothing else."""

import os
import re
from random import Random

import pytest

from sheetlp import InputError
from sheetlp.read.tokens import plain_name
from sheetlp.write.yaml_problem import yaml_text
from tests.read import test_lp, test_mps, test_solver_model, test_table, test_text, test_yaml
from tests.read.reading import read, repacked, workbook

ROUNDS = int(os.environ.get("SHEETLP_FUZZ_ROUNDS", "600"))
SEEDS = {
    ".yaml": [
        *test_yaml.VARIANTS.values(),
        "max: x\nbounds: {x: [0, 1]}\ninteger: all\noptions: &a {seed: 1}",
    ],
    ".txt": list(test_text.VARIANTS.values()),
    ".lp": list(test_lp.VARIANTS.values()),
    ".mps": [*test_mps.VARIANTS.values(), test_mps.FREE.replace("BOUNDS", "RANGES\n S LIM2 2\nBOUNDS")],
    ".csv": [*test_table.VARIANTS.values(), test_table.CLEAN + "lower,-inf,1\nupper,3,\nbinary,yes"],
}
PIECES = [
    *"\n\t :;,.-+*/()[]{}<>=\"'#&!|\\%$?~0x²½∞≤₁٣",
    *(
        "\n- ",
        ": ",
        "<=",
        ">=",
        "1e999",
        "1e-400",
        "inf",
        "free",
        "integer",
        "and",
        "max",
        "end",
        "bounds",
        "*a",
    ),
    *(
        "1,000",
        "1/0",
        "9" * 600,
        "RANGES",
        "OBJSENSE",
        "'MARKER'",
        "\\ud800",
        "\n\n",
        "null",
        "[]",
        "{}",
        "? ",
    ),
]


def damaged(text, random):
    words = re.findall(r"\w+|\s+|.", text)
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(words) + 1)
        new = random.choice(
            [[], [random.choice(PIECES)], [random.choice(PIECES)], random.sample(words, min(2, len(words)))]
        )
        words[at : at + random.choice([0, 1, 1, 2, 9])] = new
    return "".join(words)


def outcome(content, suffix):
    try:
        problem = read(content, suffix, relax=True)
    except InputError as error:
        assert error.place and error.fix and str(error).encode()
        return "refused"
    variables = tuple(each._replace(name=plain_name(each.name)) for each in problem.variables)
    assert read(yaml_text(problem))[:6] == problem._replace(variables=variables)[:6]
    return "read"


@pytest.mark.parametrize("suffix", SEEDS)
def test_text_formats(suffix):
    random, outcomes = Random(suffix), set()
    texts = [text for text in SEEDS[suffix] if isinstance(text, str)]
    for _ in range(ROUNDS):
        text = damaged(random.choice(texts), random)
        try:
            outcomes.add(outcome(text, suffix))
        except Exception as error:
            error.add_note(repr(text))
            raise
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize(
    "book", [test_solver_model.model(), workbook(test_table.table())], ids=["Solver", "table"]
)
def test_workbooks(book):
    random, outcomes = Random(0), set()

    def damaged_value(xml):
        value = random.choice(list(re.finditer(r'(?<=>)[^<]+|(?<= [rt]=")[^"]+|(?<=name=")[^"]+', xml)))
        return xml[: value.start()] + damaged(value[0], random) + xml[value.end() :]

    for _ in range(ROUNDS // 8):
        part = random.choice(["xl/workbook.xml", "xl/worksheets/sheet1.xml", "xl/worksheets/sheet1.xml"])
        outcomes.add(outcome(repacked(book, part, damaged_value), ".xlsx"))
    assert outcomes == {"read", "refused"}
