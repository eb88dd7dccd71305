"""Python and the code cells of a notebook, parsed by `ast`. A line that does not parse is set aside."""

import ast
import re
import textwrap
import warnings
from typing import Any

from ...errors import FilterError, LimitError
from .syntax import BROKEN, MAX_BROKEN, walk

# A line that does not parse becomes a call of this name, which is changed to BROKEN once the text parses.
STAND_IN = "_zetaplane_broken_"
# Each retry parses the whole text again.
MAX_REPARSED = 1_000_000
# A line that only IPython understands.
MAGIC = re.compile(
    r"""^(?P<indent>[ \t]*)
    (?: %(?:time|timeit)[ \t]+(?=[A-Za-z])     # only the prefix of a statement
      | (?P<runs>%run|%load[ ]|%store).*       # it may set any variable
      | (?:%%?|!)[A-Za-z].* )                  # %matplotlib inline, !pip install
    """,
    re.M | re.X,
)


def _magic_as_python(magic: re.Match[str]) -> str:
    """Return the Python that stands in for a match of MAGIC."""
    indent = magic["indent"]
    if magic["runs"]:
        return f"{indent}exec()"
    is_prefix = magic[0][-1] in " \t" and "%time" in magic[0]
    return indent if is_prefix else f"{indent}pass"


def _set_aside(lines: list[str], error: SyntaxError) -> None:
    """Replace the line that has the error with a call of STAND_IN, which holds its text."""
    index = min(error.lineno or 1, len(lines)) - 1
    line = lines[index]
    if STAND_IN in line or (isinstance(error, IndentationError) and "unexpected" not in error.msg):
        raise FilterError(
            f"Line {index + 1} cannot be read as Python. Check its brackets and indentation."
        ) from None
    # A line that is indented too far takes the indentation of the code before it.
    model = line
    if isinstance(error, IndentationError):
        earlier = [each for each in lines[:index] if each.strip() and not each.lstrip().startswith("#")]
        model = earlier[-1] if earlier else ""
    indent = model.removesuffix(model.lstrip())
    stand_in = f"{STAND_IN}({line.strip()!r})"
    opens_block = line.rstrip().endswith(":")
    lines[index] = f"{indent}if {stand_in}:" if opens_block else indent + stand_in


def parse_python(text: str) -> list[ast.stmt]:
    """Return the statements of a script. Each line that does not parse becomes a call of BROKEN."""
    lines = textwrap.dedent(MAGIC.sub(_magic_as_python, text)).split("\n")
    for retries in range(min(MAX_BROKEN, MAX_REPARSED // (len(text) + 1))):
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse("\n".join(lines))
        except SyntaxError as error:
            _set_aside(lines, error)
        except (RecursionError, MemoryError, ValueError):
            raise LimitError("The script is nested past the limit.") from None
        else:
            if retries:
                for node in walk(tree.body):
                    if isinstance(node, ast.Name) and node.id == STAND_IN:
                        node.id = BROKEN
            return tree.body
    raise FilterError("Too many lines cannot be read as Python.")


def notebook_code(notebook: dict[str, Any]) -> str:
    """Return the code cells one after another, without those in another language, such as %%bash."""
    cells = notebook["cells"] if isinstance(notebook["cells"], list) else []
    sources = [
        cell.get("source") for cell in cells if isinstance(cell, dict) and cell.get("cell_type") == "code"
    ]
    texts = ["".join(map(str, each)) if isinstance(each, list) else str(each or "") for each in sources]
    other_language = re.compile(r"\s*%%(?!time|capture)[a-z]")
    return "\n".join(text.rstrip("\n") for text in texts if not other_language.match(text))
