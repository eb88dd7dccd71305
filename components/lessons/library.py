"""The lessons that this process serves, and the step that a document is at."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from dsp import FilterError
from dsp.errors import quoted
from dsp.problems.practice import practice_problem

from ..model.document import FILTER_KEYS, HIDING_KEYS, PERSONAL_KEYS, TASK_KEYS, Document, refusal
from ..model.link import link_fields, names_filter, read_fields
from ..model.parts import CONTROLS
from ..model.snapshot import Snapshot
from ..registry import Payload, action
from .carried import unpack_lesson
from .challenges import challenge
from .files import BUILT_IN_LESSONS, read_folders
from .goals import Condition
from .stage import is_answered, modes_for, stage_changes
from .steps import Lesson, LessonStep

LESSONS: dict[str, Lesson] = {}
# Why each file that is not among them could not be read.
FAULTS: list[str] = []
# What a learner may have changed in working towards a goal.
WORK_KEYS = {*FILTER_KEYS, *CONTROLS, "formula", "mirror"}


def load(folders: Iterable[Path] = ()) -> None:
    """Fill LESSONS and FAULTS from our own lessons and those in the folders."""
    lessons, faults = read_folders([BUILT_IN_LESSONS, *folders])
    LESSONS.clear()
    LESSONS.update(lessons)
    FAULTS[:] = faults


@lru_cache(maxsize=64)
def _prompt_step(prompt: str, goal: str) -> LessonStep:
    """Return the step for a question in plain text. `goal` is one condition in JSON, or empty."""
    try:
        conditions = (Condition.model_validate_json(goal),) if goal else ()
    except ValidationError as error:
        raise FilterError(f"goal: {refusal(error)}") from None
    return LessonStep("A question for the class", prompt, goal=conditions)


def lesson_of(document: Document) -> Lesson:
    if document.written:
        return unpack_lesson(document.written)
    if document.lesson not in LESSONS:
        raise FilterError(f"This server has no lesson named {quoted(document.lesson)}.")
    return LESSONS[document.lesson]


def current_step(document: Document) -> LessonStep:
    """Return the step that the document is at: a question to the class, a challenge, or a lesson's step."""
    if document.prompt:
        return _prompt_step(document.prompt, document.goal)
    if document.challenge:
        return challenge(document.challenge, document.level, document.round)
    steps = lesson_of(document).steps
    if document.step > len(steps):
        raise FilterError(f"That lesson has {len(steps)} steps, not {document.step}.")
    return steps[document.step - 1]


def has_step(document: Document) -> bool:
    return bool(document.lesson or document.challenge or document.prompt)


def set_up(asked: Document, now: Document, given: set[str]) -> dict[str, Any]:
    """Return the document's fields at the start of the step that `asked` names.

    The reader's own settings are kept from `now`. The keys in `given`, which a link spelled out, override the
    step's.
    """
    personal = now.model_dump(include=set(PERSONAL_KEYS))
    chosen = asked.model_dump(include={*TASK_KEYS, *given})
    step = current_step(asked)
    start = Document().model_dump() | step.setup | modes_for(step.goal) | personal | chosen
    return stage_changes(step, asked, start)


@action
def back_to_step(snapshot: Snapshot) -> Payload:
    """Put back what the step's words are about. Work towards a goal is kept."""
    document, step = snapshot.document, current_step(snapshot.document)
    changes: Payload = {"explore": False, "panel": ""}
    if document.prompt:
        return {"changes": changes}
    start = set_up(document, document, set())
    if is_answered(step, document):
        start |= step.then
    if step.goal:
        start |= document.model_dump(include=WORK_KEYS)
    # What an instructor has hidden or revealed stays so.
    hidden = document.model_dump(include=set(HIDING_KEYS))
    return {"changes": stage_changes(step, document, start | hidden | changes)}


@action
def open_link(snapshot: Snapshot, link: str) -> Payload:
    """Return the changes that open a link. A link to a step that gives no filter gets the step's."""
    try:
        fields = link_fields(link)
        if snapshot.document.written and fields.get("lesson") == snapshot.document.lesson:
            # Next and Back do not repeat the whole lesson.
            fields.setdefault("written", snapshot.document.written)
        document = read_fields(fields)
        if has_step(document) and not names_filter(fields):
            return {"changes": set_up(document, snapshot.document, set(fields))}
        changes = document.model_dump() | {"stage": ""}
        if has_step(document):
            # The filter opens even if this server lacks the lesson, and the panel says so.
            with suppress(FilterError):
                changes = stage_changes(current_step(document), document, changes)
        if document.practice and not document.problem:
            changes["problem"] = practice_problem(document.practice, document.level, document.round)
        if changes["problem"] and not names_filter(fields):
            changes["panel"] = "solve"
        return {"changes": changes}
    except FilterError as error:
        raise FilterError(f"This link cannot be opened. {error}") from None
