"""Workbooks of Netlib models, recalculated in LibreOffice. The large ones run only when asked for."""

import json
import os
from fractions import Fraction

import pytest

import sheetlp
from sheetlp.sheets.book import NO_ANSWER
from tests.corpus import CORPUS, needs_corpus
from tests.libreoffice import convert, needs_libreoffice
from tests.workbooks import answer_of

slow = pytest.mark.skipif(not os.environ.get("SHEETLP_SLOW"), reason="it takes minutes; set SHEETLP_SLOW=1")
LARGE = [pytest.param(name, marks=slow) for name in ("sc50a", "sc50b", "kb2", "adlittle", "blend")]


@needs_corpus
@needs_libreoffice
@pytest.mark.parametrize("name", ["afiro", *LARGE])
def test_the_sheet_reaches_the_exact_optimum(name, tmp_path):
    exact = Fraction(json.loads((CORPUS / "netlib/expected.json").read_text())[f"{name}.mps"]["objective"])
    built = sheetlp.build(CORPUS / f"netlib/{name}.mps", tmp_path / "model.xlsx")
    status, objective, _ = answer_of(convert([tmp_path / "model.xlsx"], tmp_path / "out")[0])
    print(
        f"{name}: relative error {float(abs(Fraction(objective) / exact - 1)):.1e}" if objective else status
    )
    assert NO_ANSWER not in built.warnings
    assert (status, objective) == ("optimal", pytest.approx(float(exact), rel=1e-9))
