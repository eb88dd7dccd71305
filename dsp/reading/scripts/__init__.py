"""Read a lab script as MATLAB, Octave or Python would. It is parsed and worked out, and never run."""

import ast
import re
import warnings
from collections.abc import Iterable
from functools import partial
from typing import Any, Literal, NamedTuple

from ...errors import FilterError, LimitError
from ..result import Reading, amended, one_of
from .dialogue import Dialogue
from .evaluator import Interpreter
from .findings import Findings
from .matlab_parser import parse_matlab
from .python import Python
from .python_parser import notebook_code, parse_python
from .recurrences import indexed_outputs
from .syntax import BROKEN, base_name, called, targets, walk
from .uses import INDIRECT, SETS_ANYTHING, USE_NAMES

__all__ = [
    "FILTER_CALLS",
    "Dialogue",
    "Language",
    "Script",
    "parsed",
    "read_notebook",
    "read_script",
]

Language = Literal["Python", "MATLAB", "Octave"]
PYTHON = re.compile(r"^[ \t]{0,40}(?:import \w|from [\w.]{1,80} import |def \w{1,80} ?\()", re.M)
# [1 -0.5] is Python too, for [0.5], but nobody means that.
MATLAB = re.compile(r"^[ \t]{0,40}(?:clc|clear|close all|function|end)\b(?! ?=)|\[[-+.\d]{1,30} -[\d.]", re.M)
# These only settle a tie.
LIKE_PYTHON = re.compile(r"\b(?:np|numpy|signal|sig|plt)\.\w{1,40} ?\(|^\w{1,40}, ?\w{1,40} ?=", re.M)
LIKE_MATLAB = re.compile(r";[ \t]{0,40}$|^\[[\w, ~]{1,80}\] ?=", re.M)
OCTAVE = re.compile(r"^[ \t]{0,40}(?:pkg load|end(?:if|for|while|function)\b|#)", re.M)
FILTER_CALLS = USE_NAMES - INDIRECT | {"tf", "zpk", "filt", "dlti", "TransferFunction", "syms", "freqs"}
SHOWERS = {"print", "disp", "display", "plot", "stem"}
# What may stand in a list of numbers, which needs no script to read it.
IN_LISTS = re.compile(r"|@.*|(?:as)?array|matrix|(?:float|complex|int)\d+|sqrt|exp|cos|sin|tan")


class Script(NamedTuple):
    """It `uses` a filter if it calls what takes one, or may run one in a loop.

    It `computes` if it does more than list numbers. `names` are the variables that it sets.
    """

    language: Language
    body: list[ast.stmt]
    broken: int
    uses: bool
    computes: bool
    names: frozenset[str]


def _computes(statement: ast.stmt, assigned: set[str]) -> bool:
    if isinstance(statement, ast.Expr):
        name = called(statement.value)
        names = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
        changes = names & assigned or (assigned and name in SETS_ANYTHING)
        return name in USE_NAMES or bool(name and name not in SHOWERS and changes)
    if not isinstance(statement, ast.Assign | ast.AnnAssign):
        return not isinstance(statement, ast.Import | ast.ImportFrom | ast.Pass)
    for target in targets(statement):
        # h(n) and b[0] are labels, where b(1) sets an element.
        numbered = isinstance(target, ast.Call) and any(
            isinstance(each, ast.Constant) for each in target.args
        )
        if numbered or (base_name(target) in assigned and not isinstance(target, ast.Name)):
            return True
    return any(
        getattr(node, "id", "") in assigned
        or not IN_LISTS.fullmatch(called(node))
        or hasattr(node, "generators")
        for node in walk([statement.value] if statement.value else [])
    )


def _script(language: Language, text: str) -> Script:
    body = parse_python(text) if language == "Python" else parse_matlab(text)
    calls = [
        called(node) for node in walk(body) if isinstance(node, ast.Call) and (node.args or node.keywords)
    ]
    # [0.2] * 5 is in doubt only until an import shows that it is Python.
    computes = bool(PYTHON.search(text)) and any(isinstance(node, ast.BinOp) for node in walk(body))
    assigned: set[str] = set()
    for statement in body:
        computes = computes or _computes(statement, assigned)
        assigned |= {target.id for target in targets(statement) if isinstance(target, ast.Name)}
    loops = BROKEN not in calls and any(
        isinstance(node, ast.For) and indexed_outputs(node) for node in walk(body, ast.stmt)
    )
    uses = loops or not FILTER_CALLS.isdisjoint(calls)
    return Script(language, body, calls.count(BROKEN), uses, computes, frozenset(assigned))


def _languages(text: str) -> Iterable[Language]:
    if PYTHON.search(text):
        return ["Python"]
    family: Language = "Octave" if OCTAVE.search(text) else "MATLAB"
    if MATLAB.search(text):
        return [family]
    return ["Python", family] if LIKE_PYTHON.search(text) else [family, "Python"]


def parsed(text: str, language: Language | None = None) -> list[Script]:
    """The text in each language that it may be: those with the fewest lines that cannot be read."""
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
    """Where the text is both MATLAB and Python, the two must agree, or each is offered."""
    outcomes: list[Reading | FilterError] = []
    for script in scripts:
        try:
            outcomes.append(_read(script, dialogue))
        except FilterError as error:
            outcomes.append(error)
    readings = {
        each.language: one for each, one in zip(scripts, outcomes, strict=True) if isinstance(one, Reading)
    }
    if len(readings) > 1:
        one_of((language, partial(readings.__getitem__, language)) for language in readings)
    first = next(iter(readings.values()), None) or max(outcomes, key=lambda each: hasattr(each, "readings"))
    if isinstance(first, FilterError):
        raise first
    return first


def read_notebook(notebook: dict[str, Any], dialogue: Dialogue) -> Reading:
    kernel = str(notebook.get("metadata"))[:2000].lower()
    language: Language = "Octave" if "'octave'" in kernel else "MATLAB" if "'matlab'" in kernel else "Python"
    note = "The code cells were read from the top down, and their lines counted as one script’s."
    scripts = parsed(notebook_code(notebook), language)
    return amended(partial(read_script, scripts, dialogue), lambda reading: reading.noting(note))
