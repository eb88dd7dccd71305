"""Read a lab script as MATLAB, Octave or Python would. It is parsed and worked out, and never run."""

import ast
import re
import warnings
from collections.abc import Iterable
from functools import partial
from typing import Any, Literal, NamedTuple

from ...errors import FilterError, LimitError
from ..result import AmbiguousInput, Reading, amended, one_of
from .dialogue import Dialogue
from .evaluator import Interpreter
from .findings import Findings
from .matlab_parser import parse_matlab
from .python import Python
from .python_parser import notebook_code, parse_python
from .recurrences import indexed_outputs
from .syntax import BROKEN, base_name, called_name, targets, walk
from .uses import INDIRECT, SETS_ANYTHING, USE_NAMES

__all__ = [
    "FILTER_CALLS",
    "Dialogue",
    "Language",
    "Script",
    "parse_script",
    "read_notebook",
    "read_script",
]

Language = Literal["Python", "MATLAB", "Octave"]
# A match of PYTHON or of MATLAB settles the language.
PYTHON = re.compile(r"^[ \t]{0,40}(?:import \w|from [\w.]{1,80} import |def \w{1,80} ?\()", re.M)
# [1 -0.5] is Python too, for [0.5], but nobody means that.
MATLAB = re.compile(r"^[ \t]{0,40}(?:clc|clear|close all|function|end)\b(?! ?=)|\[[-+.\d]{1,30} -[\d.]", re.M)
# These only settle a tie.
LIKE_PYTHON = re.compile(r"\b(?:np|numpy|signal|sig|plt)\.\w{1,40} ?\(|^\w{1,40}, ?\w{1,40} ?=", re.M)
LIKE_MATLAB = re.compile(r";[ \t]{0,40}$|^\[[\w, ~]{1,80}\] ?=", re.M)
OCTAVE = re.compile(r"^[ \t]{0,40}(?:pkg load|end(?:if|for|while|function)\b|#)", re.M)
# A call of one of these shows that a text is a script about a filter.
FILTER_CALLS = (USE_NAMES - INDIRECT) | {"tf", "zpk", "filt", "dlti", "TransferFunction", "syms", "freqs"}
SHOWERS = {"print", "disp", "display", "plot", "stem"}
# The calls that may stand in a plain list of numbers. The empty name is that of a node that is no call.
IN_LISTS = re.compile(r"|@.*|(?:as)?array|matrix|(?:float|complex|int)\d+|sqrt|exp|cos|sin|tan")


class Script(NamedTuple):
    """A text, parsed in one language.

    `broken` counts the statements that did not parse, and `names` are the variables that are set. The script
    `uses` a filter if it calls what takes one, or may run one in a loop. It `computes` if it does more than
    list numbers.
    """

    language: Language
    body: list[ast.stmt]
    broken: int
    uses: bool
    computes: bool
    names: frozenset[str]


def _call_computes(statement: ast.Expr, assigned: set[str]) -> bool:
    """Return whether a statement that stands alone uses a filter, or may change an assigned variable."""
    name = called_name(statement.value)
    if name in USE_NAMES:
        return True
    if not name or name in SHOWERS:
        return False
    names = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
    return bool(names & assigned or (assigned and name in SETS_ANYTHING))


def _sets_element(target: ast.expr, assigned: set[str]) -> bool:
    """Return whether a target is an element, as b(1) is. Of a new variable, h(n) and b[0] are only labels."""
    if isinstance(target, ast.Call) and any(isinstance(each, ast.Constant) for each in target.args):
        return True
    return base_name(target) in assigned and not isinstance(target, ast.Name)


def _computes(statement: ast.stmt, assigned: set[str]) -> bool:
    """Return whether a statement does more than list numbers, after those that set the `assigned` names."""
    if isinstance(statement, ast.Expr):
        return _call_computes(statement, assigned)
    if not isinstance(statement, ast.Assign | ast.AnnAssign):
        return not isinstance(statement, ast.Import | ast.ImportFrom | ast.Pass)
    if any(_sets_element(target, assigned) for target in targets(statement)):
        return True
    for node in walk([statement.value] if statement.value else []):
        is_comprehension = hasattr(node, "generators")
        if (
            is_comprehension
            or getattr(node, "id", "") in assigned
            or not IN_LISTS.fullmatch(called_name(node))
        ):
            return True
    return False


def _loop_sets_elements(body: list[ast.stmt]) -> bool:
    return any(isinstance(node, ast.For) and indexed_outputs(node) for node in walk(body, ast.stmt))


def _script(language: Language, text: str) -> Script:
    """Parse a text in one language, and sum up what it does."""
    body = parse_python(text) if language == "Python" else parse_matlab(text)
    calls = [
        called_name(node)
        for node in walk(body)
        if isinstance(node, ast.Call) and (node.args or node.keywords)
    ]
    # [0.2] * 5 is in doubt only until an import shows that it is Python.
    computes = bool(PYTHON.search(text)) and any(isinstance(node, ast.BinOp) for node in walk(body))
    assigned: set[str] = set()
    for statement in body:
        computes = computes or _computes(statement, assigned)
        assigned |= {target.id for target in targets(statement) if isinstance(target, ast.Name)}
    uses = not FILTER_CALLS.isdisjoint(calls) or (BROKEN not in calls and _loop_sets_elements(body))
    return Script(language, body, calls.count(BROKEN), uses, computes, frozenset(assigned))


def _languages(text: str) -> Iterable[Language]:
    """Return the languages that a text may be in, the likeliest first."""
    if PYTHON.search(text):
        return ["Python"]
    family: Language = "Octave" if OCTAVE.search(text) else "MATLAB"
    if MATLAB.search(text):
        return [family]
    return ["Python", family] if LIKE_PYTHON.search(text) else [family, "Python"]


def parse_script(text: str, language: Language | None = None) -> list[Script]:
    """Parse the text in each language that it may be. Return the scripts with the fewest broken lines."""
    scripts, faults = [], []
    for each in [language] if language else _languages(text):
        try:
            scripts.append(_script(each, text))
        except FilterError as error:
            faults.append(error)
    if not scripts:
        raise faults[0]
    best = [script for script in scripts if script.broken == min(each.broken for each in scripts)]
    return best[:1] if LIKE_PYTHON.search(text) or LIKE_MATLAB.search(text) else best


def _read(script: Script, dialogue: Dialogue) -> Reading:
    """Work out one script, and return its filter."""
    # It brings scipy.signal, which is slow to load.
    from .matlab import Matlab

    # The text may already have been read in another language.
    dialogue.prompts.clear()
    evaluator: Interpreter = (
        Python(script.body, dialogue)
        if script.language == "Python"
        else Matlab(script.body, dialogue, octave=script.language == "Octave")
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            evaluator.work_out()
            return Findings(evaluator).reading()
    except RecursionError:
        raise LimitError(f"Line {evaluator.line}: this is nested past the limit.") from None


def read_script(scripts: list[Script], dialogue: Dialogue) -> Reading:
    """Return the filter of a text. If it is both MATLAB and Python and the two differ, each is offered."""
    readings: dict[str, Reading] = {}
    errors: list[FilterError] = []
    for script in scripts:
        try:
            readings[script.language] = _read(script, dialogue)
        except FilterError as error:
            errors.append(error)
    if not readings:
        # A choice between filters is of more use than a refusal.
        raise next((error for error in errors if isinstance(error, AmbiguousInput)), errors[0])
    if len(readings) > 1:
        # This raises unless they agree.
        one_of((language, partial(readings.__getitem__, language)) for language in readings)
    return next(iter(readings.values()))


def read_notebook(notebook: dict[str, Any], dialogue: Dialogue) -> Reading:
    """Return the filter of a Jupyter notebook, in the language that its metadata names."""
    kernel = str(notebook.get("metadata"))[:2000].lower()
    language: Language = "Python"
    if "'octave'" in kernel:
        language = "Octave"
    elif "'matlab'" in kernel:
        language = "MATLAB"
    note = "The code cells were read from the top down, and their lines counted as one script’s."
    scripts = parse_script(notebook_code(notebook), language)
    return amended(partial(read_script, scripts, dialogue), lambda reading: reading.noting(note))
