"""The palette, and a look for each role that a cell can have."""

from sheetlp.xlsx.model import Look

INK, ACCENT, GREY, ALARM = "1F2933", "1F4E79", "6B7480", "A23B2A"
FADED = "9AA3AD"
PALE, TINT, DEEP_TINT = "F3F5F8", "E1ECF7", "BFD7EE"
RULE, HAIRLINE, BOX = f"thin {INK}", "thin D5DAE1", f"medium {ACCENT}"

TITLE = Look(ACCENT, size=18, bold=True, align="left")
HEADING = Look(ACCENT, size=13, bold=True, align="left")
VERDICT = Look(INK, size=13, bold=True, align="left")
TEXT = Look(INK, align="left")
NOTE = Look(GREY, size=10, align="left")
MILESTONE = Look(ACCENT, bold=True, align="left")
WARNING = Look(ALARM, bold=True, align="left")

LABEL = Look(INK, bold=True, align="left", indent=1)
QUIET_LABEL = Look(GREY, italic=True, align="left", indent=1)
# LibreOffice 7 drops a right indent from some cells of a row, so the margin is in the number format.
MARGIN = "_)_)"
NUMBER = Look(INK, align="right", number_format=f"General{MARGIN};@{MARGIN}")
QUIET_NUMBER = NUMBER._replace(color=GREY)
RESULT = NUMBER._replace(bold=True, fill=TINT)
SIGN = Look(INK, align="center")
HEADER = NUMBER._replace(color=ACCENT, fill=PALE, bold=True, bottom=RULE)
CORNER = HEADER._replace(align="left", indent=1)
# Plain General, which alone shortens whatever is typed to fit the column.
INPUT = Look("0B45B5", "FFF9E3", align="right", indent=1)._replace(
    left=HAIRLINE, right=HAIRLINE, top=HAIRLINE, bottom=HAIRLINE
)
INPUT_WORD = INPUT._replace(align="center", indent=0)


def boxed(look: Look) -> Look:
    """The pivot: a box and bold type, so that it shows in greyscale too."""
    return look._replace(fill=DEEP_TINT, bold=True, left=BOX, right=BOX, top=BOX, bottom=BOX)
