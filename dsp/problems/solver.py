"""Answer one request about a worksheet. This runs in the solver's own process: see process.py."""

import re
import sys
from functools import lru_cache
from typing import Any

from ..errors import FilterError
from .algebra import lines
from .algebra.numbers import mp
from .cases import Case, case_of
from .questions.listing import Offered, questions_of
from .questions.types import Answer
from .results import Line, OfferedQuestion, Request, Worked
from .scenes import pair, scene_of
from .sheets.parts import read_exercise
from .sheets.showing import show_facts
from .sheets.subjects import Subject
from .working.desk import WrittenStep

KIND_OF_SOURCE = {
    "sequence": "transform",
    "transform": "inverse",
    "loop": "loop",
    "characteristic": "loop",
    "analog": "analog",
}


@lru_cache(maxsize=64)
def _questions(text: str) -> list[Offered]:
    return questions_of(read_exercise(text))


def _kind(subject: Subject) -> str:
    """Return the family of problems that a subject belongs to, for `Solution.kind`."""
    system = subject.parents[0] if subject.source in ("output", "step") else None
    if subject.is_convolution or (system and system.source == "sequence"):
        return "convolution"
    if subject.source == "expression":
        return _kind(subject.parents[0])
    return KIND_OF_SOURCE.get(subject.source, "response")


def _line(step: WrittenStep) -> Line:
    if step.table:
        return Line(lines.table_text(step.table), lines.table_latex(step.table))
    return Line(lines.plain(step.line), lines.latex(step.line))


def _steps(answer: Answer) -> list[WrittenStep]:
    """Return the steps with none twice, and with the answer in decimals if it has surds."""
    steps = list(dict.fromkeys(answer.steps))
    if decimals := lines.in_decimals(answer.line):
        steps.append(WrittenStep("In decimals, the answer is about this.", decimals))
    return steps


def _notes(case: Case) -> tuple[str, ...]:
    """Return what was assumed and what was rounded, with no note twice."""
    offered = case.offered
    desk, answer, _ = case.printed
    notes = [*offered.part.notes, *case.notes]
    if answer.about:
        notes += answer.about.notes
    notes += answer.notes
    if not offered.type.uses_region:
        notes = [note for note in notes if not note.startswith("No region is stated")]
    # Roots may have been rounded for steps that this answer does not show.
    if desk.write.rounded and re.search(r"\d\.\d", f"{answer.line} {answer.steps}"):
        notes.append(
            f"Some numbers have no tidy form, so they are given as decimals, to {desk.write.digits} figures."
        )
    return tuple(dict.fromkeys(notes))


def _worked(case: Case, settings: str) -> Worked:
    """Return a solved case as the plain values that go back to the caller."""
    offered = case.offered
    desk, answer, _ = case.printed
    steps = tuple((step.sentence, _line(step)) for step in _steps(answer))
    notes = _notes(case)
    about, gains = case.present.answer.about, answer.gains
    return Worked(
        title=offered.title(settings),
        kind="loop" if gains else _kind(offered.subject),
        givens=tuple(Line(*show_facts((fact,), desk.index)) for fact in offered.part.givens.facts),
        answer=_line(WrittenStep("", case.line)),
        steps=steps,
        notes=notes,
        roc=about.ring.edges if about else None,
        stable_gains=tuple((float(low), float(high)) for low, high in gains.intervals) if gains else None,
        scene=scene_of(case, settings),
    )


def _listed(offered: Offered, settings: str) -> OfferedQuestion:
    """Return a question as it is listed, with the exercise's own letters in the example of an answer."""
    subject, n = offered.subject, offered.part.givens.index
    about = subject.parents[0].words if subject.source == "step" else subject.words
    form = offered.type.form.replace("[n", f"[{n}").replace("^n", f"^{n}").replace("K", offered.letter or "K")
    return OfferedQuestion(
        offered.type.name, offered.title(settings), offered.part.label, offered.asked, about, form
    )


def answer(request: Request) -> Any:
    """Return what a request wants, or raise a FilterError that says why there is none."""
    if request.want == "questions":
        return [_listed(each, request.letters) for each in _questions(request.text)]
    case = case_of(_questions(request.text)[request.place], request.letters)
    match request.want:
        case "solution":
            return _worked(case, request.letters)
        case "mark":
            return case.mark(request.answer)
        case "meaning":
            return case.meaning(request.answer)
    about, key = case.present.answer.about, case.present.answer.key
    if request.want == "samples":
        # A key's own sequence comes first, since the answer may be just a part of the output: its transient.
        sequence = getattr(key, "sequence", about.sequence if about else None)
        if sequence:
            return [pair(sequence.at(n)) for n in range(*request.span)]
    if request.want == "value" and about:
        # The formula is in 1/z, so the smallest float stands in for z = 0.
        z = mp.mpc(*request.point) or mp.mpf(sys.float_info.min)
        return pair(about.ratio.reduced.at(z))
    raise FilterError(
        "This answer is no sequence with a transform: it is a range of gains, or it lasts for all time."
    )
