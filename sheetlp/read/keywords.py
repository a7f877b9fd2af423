"""The words that open the parts of a problem, in every format that people type."""

from sheetlp.problem import Sense

SENSES: dict[str, Sense] = {
    **dict.fromkeys(("maximize", "maximise", "maximum", "max"), "maximize"),
    **dict.fromkeys(("minimize", "minimise", "minimum", "min"), "minimize"),
}
SENSE = "|".join(SENSES)
SUBJECT_TO = r"subject[\s_-]*to|such[\s_-]+that|s\.\s?t\.?|s/t|st\.?|constraints?"
