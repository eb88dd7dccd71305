"""A console session: commands after prompts, and what they printed."""

import math
import re
from dataclasses import replace

from ..errors import FilterError
from .arrays import Rows
from .literals import read_literal
from .result import Reading
from .scripts import Language

PROMPT = re.compile(r"^[ \t]{0,40}(?:>>>?|octave:\d{1,9}>|In ?\[\d{1,9}\]:)[ \t]?", re.M)
PYTHON_PROMPT = re.compile(r"[ \t]{0,40}(?:>>>|In ?\[\d{1,9}\]:|\.\.\.:?(?= |$)) ?(.*)")
# A command that only shows a variable: b, print(b) or disp(b).
SHOWN = re.compile(r"(?:(?:print|disp)\((\w+)\)|([A-Za-z_]\w*))$")
# As MATLAB and Octave echo a variable: its name, and under it lines of numbers.
ECHO = re.compile(
    r"""^[ \t]{0,40}(\w{1,64})[ ]=[ \t]*                               # b =
    ( (?: \n[ \t]{0,200}                                               # and lines that are blank,
          (?: (?:-?[ ]?\.?\d | Columns?[ ]\d | \[\] | Empty[ ]m | Inf | NaN) .* )?  # or start so
          (?=\n|\Z) )+ )""",
    re.M | re.X,
)
FRACTION_BAR = re.compile(r"^(?![ \t]*[%#]).{0,40}-{5}", re.M)
# As MATLAB, Octave, python-control and scipy print it under a system.
SAMPLE_TIME = re.compile(
    r"""^[ \t]{0,40}(?:sampl(?:e|ing)[ ]time[ ]?: | dt[ ]?[=:])[ ]{0,3}    # Sample time:
    (\d{1,20}(?:\.\d{0,30})?(?:e[-+]?\d{1,3})?)                            # 0.1
    (?:[ ]?(?:s|seconds?))?[ \t]{0,40}$                                    # seconds""",
    re.I | re.M | re.X,
)


def with_printed_rate(text: str, reading: Reading) -> Reading:
    """Return the reading with the sample rate that the text prints, if it prints just one."""
    periods = {float(period) for period in SAMPLE_TIME.findall(text)}
    if len(periods) != 1 or not 0 < min(periods) < math.inf:
        return reading
    return replace(reading, fs=1 / min(periods))


def has_output(text: str) -> bool:
    """Return whether the text holds something that a console printed, and not only commands."""
    lines = [line for line in text.split("\n") if line.strip()]
    return bool(ECHO.search(text) or (PROMPT.search(text) and not all(map(PROMPT.match, lines))))


def printed_names(text: str) -> list[str]:
    """Return the variables whose values stand in the text as a console prints them."""
    asked = [SHOWN.match(PROMPT.sub("", line)) for line in text.split("\n") if PROMPT.match(line)]
    return [name for name, _ in ECHO.findall(text)] + [found[1] or found[2] for found in asked if found]


def has_printed_fraction(text: str) -> bool:
    """Return whether a console has printed a fraction in z. One in s is only a step on the way."""
    output = output_of(text) if PROMPT.search(text) else ""
    return bool(
        FRACTION_BAR.search(output)
        and re.search(r"\bz\b", output)
        and not re.search(r"\bs[ ^][-+\d]", output)
    )


def output_of(text: str) -> str:
    """Return the text with each line that has a prompt left blank."""
    return "\n".join("" if PROMPT.match(line) else line for line in text.split("\n"))


def as_listing(text: str) -> str:
    """Return the text with no prompts. A name typed alone at one, `>> b`, becomes the label `b =`."""
    lines = re.sub(r"^Out ?\[\d+\]:", "", text, flags=re.M).split("\n")
    for index, line in enumerate(lines):
        if prompt := PROMPT.match(line):
            command = line[prompt.end() :]
            shown = SHOWN.match(command)
            lines[index] = f"{shown[1] or shown[2]} =" if shown else command
    return "\n".join(lines)


def _rows_as_code(rows: Rows) -> list[str]:
    """Return each row as code: its numbers with commas between them."""
    return [", ".join(repr(complex(value)) for value in row) for row in rows]


def _echo_as_code(echo: re.Match[str]) -> str:
    """Return an assignment for a match of ECHO, on as many lines. A transfer function gives none."""
    lines = "\n" * echo[0].count("\n")
    if not echo[2].strip() or re.search(r"\b[zs]\b", echo[2]):
        return lines
    return f"{echo[1]} = [{'; '.join(_rows_as_code(read_literal(echo[2], echo[1])))}];{lines}"


def _printed_as_python(name: str, printed: str) -> str:
    """Return an assignment of the list or the array that Python printed."""
    rows = _rows_as_code(read_literal(printed, name))
    table = f"[[{'], ['.join(rows)}]]" if len(rows) > 1 else f"[{''.join(rows)}]"
    # print shows an array without commas.
    is_array = "array" in printed or "," not in printed
    return f"{name} = array({table})" if is_array else f"{name} = {table}"


def _python_session(text: str) -> str:
    """Return a session's commands, each on its own line. One that shows a list becomes its assignment."""
    lines = re.sub(r"^Out ?\[\d+\]:", "", text, flags=re.M).split("\n")
    commands = {
        index: found[1] for index, line in enumerate(lines) if (found := PYTHON_PROMPT.fullmatch(line))
    }
    for index, after in zip(commands, [*list(commands)[1:], len(lines)], strict=True):
        printed = "\n".join(lines[index + 1 : after])
        shown = SHOWN.match(commands[index])
        if shown and re.match(r"\s*(?:array\(|\[)", printed):
            commands[index] = _printed_as_python(shown[1] or shown[2], printed)
    return "\n".join(commands.get(index, "") for index in range(len(lines)))


def as_script(text: str) -> tuple[str, Language | None]:
    """Return the commands, with each printed list as an assignment, and the language of any prompt."""
    prompt = PROMPT.search(text)
    if prompt and PYTHON_PROMPT.match(prompt[0]):
        return _python_session(text), "Python"
    try:
        code = ECHO.sub(_echo_as_code, PROMPT.sub("", text))
    except FilterError:
        if prompt:
            raise
        code = text
    if not prompt:
        return code, None
    return code, "Octave" if "octave" in prompt[0] else "MATLAB"
