from tests.command import sheetlp
from tests.read.reading import brief, read


def test_a_fraction_is_rounded_with_a_notice(tmp_path):
    (tmp_path / "a.yaml").write_text("max: x/3 + y/8\nst: [x + y <= 1]\noptions: {rule: bland}")
    result = sheetlp("convert", "a.yaml", "a.LP", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (0, "")
    assert "`1/3` had to be rounded" in result.stderr and "`options`" in result.stderr
    assert "0.33333333333333333 x + 0.125 y" in (tmp_path / "a.LP").read_text()


def test_an_exact_conversion_says_nothing(tmp_path):
    result = sheetlp("convert", "-", "a.mps", "--relax", cwd=tmp_path, stdin="max 0.1x\nst x <= 1")
    assert (result.returncode, result.stderr) == (0, "")
    assert brief(read((tmp_path / "a.mps").read_text(), ".mps")) == "max 1/10 | 1 <= 1"


def test_refusals_leave_files_as_they_were(tmp_path):
    (tmp_path / "a.yaml").write_text("max: x\nst: [x <= 1e40]")
    (tmp_path / "old.lp").write_text("old")
    for out, words in (
        ("a.yaml", "the input file"),
        ("a.docx", ".yaml, .lp or .mps"),
        ("old.lp", "infinity"),
    ):
        result = sheetlp("convert", "a.yaml", out, cwd=tmp_path)
        assert result.returncode == 2 and words in result.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.yaml", "old.lp"]
    assert (tmp_path / "old.lp").read_text() == "old"
