"""Take the comments and the prompts out of a text that is no script, and bound what is left."""

import re

from ..errors import LimitError
from ..notation.numerals import check_arithmetic
from . import console

# Twice what the largest filter takes when it is written out in three forms with every digit.
MAX_CONTENT = 250_000
COMMENT = re.compile(
    r"""/\*.*?(?:\*/|\Z)                     # a block of C
      | [%#]\{[ \t]*\n.*?(?:[%#]\}|\Z)       # a block of MATLAB or Octave
      | (?<![^\n])[ \t]{0,9}("{3}|'{3})      # a docstring at the start of a line,
        (?!\w{1,20}\1[,;]).*?(?:\1|\Z)       # unless it is a quoted cell of a CSV file
      | (?: (?<![\d])% | (?<=\s)%            # to the end of the line: MATLAB's, but not 5%,
          | \#(?![A-Z/]+[!?0]|N/A)           # Python's, but not a spreadsheet's error,
          | //                               # or C's
        )[^\n]*""",
    re.S | re.X,
)
# Octave's own text format names each variable in a comment.
OCTAVE_NAME = re.compile(r"^# name: (\w+)$", re.M)
_COLUMN = r"(?:[abhnzpk]|[ab]\d|num|den|numerator|denominator|zeros|poles|gain)"
# A comment just above numbers that names their columns, as np.savetxt writes it: "# b, a".
HEADER_IN_COMMENT = re.compile(
    rf"^[#%] ?({_COLUMN}(?:[,;\t ]{{1,3}}{_COLUMN}){{0,6}}):?[ \t]*(?=\n\s{{0,40}}[-+.(]{{0,3}}\d)",
    re.I | re.M,
)


def without_comments(text: str) -> str:
    """Return the text without its comments and prompts. Names that stand in comments are kept."""
    text = OCTAVE_NAME.sub(r"\1 =", HEADER_IN_COMMENT.sub(r"\1", text))
    text = COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    # Long runs of blanks carry no meaning, and would make searching slow.
    text = console.as_listing(re.sub(r"\t{41,}", "\t" * 40, re.sub(r" {3,}", "  ", text)))
    text = re.sub(r"\n\s{60,}", lambda gap: "\n" * min(gap[0].count("\n"), 40), text)
    if len(text) > MAX_CONTENT:
        raise LimitError(f"Comments and blanks aside, this is past the limit of {MAX_CONTENT // 1000} kB.")
    if re.search(r"(?<![\w.])[\w.]{200}", text):
        raise LimitError("A word or a number in it is past the limit of 200 characters.")
    # A Python dictionary names its lists as a script does.
    if re.match(r"\s*\{\s*['\"]\w+['\"] ?:", text):
        text = re.sub(r"['\"]", "", text.strip()[1:].removesuffix("}"))
    check_arithmetic(text)
    return text
