"""The questions of a worksheet as markup: first those that are asked, and then the rest, folded away.

Only the first question comes with its steps. The page asks for those of any other when they are wanted.
"""

import math
from html import escape

from pydantic import ValidationError

from dsp import FilterError, Solution
from dsp.problems.solution import analog_problem, lines_to_typeset
from dsp.problems.worksheets import Question, Worksheet

from ... import ui
from ...lessons.prose import wrapping_line
from ...model.document import Document
from ..sampling.twin import mapping_changes

CHECK = (
    '<button type="button" class="outlined" data-command="check-question" aria-label="Check my answer">'
    "Check</button>"
)


def _button(label: str, command: str) -> str:
    return f'<button type="button" class="outlined" data-command="{escape(command)}">{label}</button>'


def _folded(css_class: str, label: str, body: str) -> str:
    return f'<details class="{css_class}"><summary>{label}</summary>{body}</details>'


def _to_s_plane(solution: Solution) -> str:
    """Return a button that opens the problem's H(s) in the s-plane lab, or nothing if it has none."""
    try:
        analog, method, period, warp = analog_problem(solution)
        changes = mapping_changes(analog, Document(), mapping=method, warp=warp / math.pi, fs=1 / period)
    except (FilterError, ValidationError):
        return ""
    return _button("See it in the s-plane", ui.setter(**changes, tab="sampling", lab="twin", watch="s_plane"))


def steps_markup(solution: Solution) -> str:
    """Return the notes and the steps. Each step holds the next one folded, and the last holds the answer."""
    *lines, answer = (
        f'<div class="line" tabindex="0">{wrapping_line(line)}</div>' for line in lines_to_typeset(solution)
    )
    copy = _button("Copy as LaTeX", f"copy:{solution.latex()}")
    steps = [
        f'<div class="worked"><p><b>{number}</b>{escape(step.sentence)}</p>{line}</div>'
        for number, (step, line) in enumerate(zip(solution.steps, lines, strict=True), 1)
    ]
    # Build the nest from the inside out, starting with the answer.
    nest = f'<div class="result"><strong>Answer</strong>{answer}</div><div class="bar wrap">{copy}</div>'
    label = "Show the answer"
    for worked in reversed(steps):
        nest = worked + _folded("step", label, nest)
        label = "Next step"
    nest = _folded("step", f"Show the first of {len(lines)} steps", nest)
    notes = "".join(f'<p class="aside">{escape(note)}</p>' for note in solution.notes)
    return notes + _to_s_plane(solution) + nest + _button("Show all", "all-steps")


def fault_markup(error: object) -> str:
    return f'<p class="fault" role="alert">{escape(str(error))}</p>'


def _question(place: int, question: Question, *, is_open: bool, working: str = "") -> str:
    """Return one question with its answer box. Without its `working`, it has a button that fetches that."""
    answer_id = 'id="solve-answer"' if place == 0 else ""
    mark_id = 'id="solve-mark"' if place == 0 else ""
    opened = " open" if is_open else ""
    part = f"<b>({escape(question.part)})</b> " if question.part else ""
    working = working or _button("Work it out", "work-out")
    return (
        f'<details class="question" data-question="{question.name}" data-place="{place}"{opened}>'
        f'<summary><span>{part}{escape(question.title)}</span></summary><div class="stack">'
        f'<div class="stack answer" {answer_id}><div class="bar">'
        '<input type="text" class="wide" autocomplete="off" autocapitalize="off" spellcheck="false" '
        f'aria-label="Your answer" placeholder="Your answer">{CHECK}</div>'
        f'<p class="aside">Example of the form: <code>{escape(question.form)}</code></p>'
        f'<div class="marking" role="status" {mark_id}></div></div>'
        f'<div class="stack working-out">{working}</div></div></details>'
    )


def _more_questions(numbered: list[tuple[int, Question]]) -> str:
    """Return the questions that were not asked, folded away, and grouped by what they are about."""
    groups: dict[str, list[str]] = {}
    for place, question in numbered:
        groups.setdefault(question.about, []).append(_question(place, question, is_open=False))
    body = ""
    for about, questions in groups.items():
        if len(groups) > 1:
            body += f"<h3>About {escape(about)}</h3>"
        body += "".join(questions)
    return _folded("more", f"{len(numbered)} more questions", body)


def sheet_markup(sheet: Worksheet, first_working: str, letters: str) -> str:
    """Return every question. Those that were asked come first and are open, as is the first in any case.

    `letters` are the values at which the sheet was worked.
    """
    open_count = max(sum(question.asked for question in sheet.questions), 1)
    numbered = list(enumerate(sheet.questions))
    body = "".join(
        _question(place, question, is_open=True, working=first_working if place == 0 else "")
        for place, question in numbered[:open_count]
    )
    if rest := numbered[open_count:]:
        body += _more_questions(rest)
    return f'<div class="stack sheet-of" data-letters="{escape(letters)}">{body}</div>'
