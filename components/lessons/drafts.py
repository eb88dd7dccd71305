"""A draft is a lesson as the editor holds it. Convert it to and from a lesson's file, and find its faults.

Its numbers stay text until the file is written. A file of scenes is a stored format with only titles and
links, which can be opened as a draft too.
"""

import json
from typing import Any

import yaml
from pydantic import Field, ValidationError

from dsp import FilterError, solve
from dsp.errors import quoted

from ..model.document import Document, Message, refusal
from ..model.link import read_link
from ..model.snapshot import Snapshot
from .claims import false_claims
from .conditions import as_typed, read_condition
from .files import MAX_STEPS, StepFields, decode_lesson, read_lesson, split_lesson, split_step
from .goals import checks
from .steps import Choice, LessonStep

SCENES_FORMAT = "zetaplane-scenes"
MAX_SCENES = 200


class DraftChoice(Message):
    text: str = ""
    why: str = ""
    right: bool = False


class DraftStep(Message):
    """One step. It keeps what was typed for each way of asking, and `asks` says which of them counts."""

    title: str = ""
    link: str = ""
    text: str = ""
    asks: str = ""
    choices: list[DraftChoice] = []  # noqa: RUF012 (pydantic copies it)
    then: str = ""
    goal: list[dict[str, str]] = []  # noqa: RUF012
    solution: str = ""
    problem: str = ""
    hint: str = ""
    done: str = ""
    show: str = ""
    then_show: str = ""
    touch: str = ""
    claims: list[dict[str, str]] = []  # noqa: RUF012
    then_claims: list[dict[str, str]] = []  # noqa: RUF012
    was: list[str] = []  # noqa: RUF012


class Draft(Message):
    """A whole lesson. `header` keeps those fields of the file's header that the editor has no box for."""

    version: int = 1
    title: str = ""
    header: dict[str, Any] = {}  # noqa: RUF012
    steps: list[DraftStep] = Field(default=[], max_length=MAX_SCENES)


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _goal(step: DraftStep) -> list[dict[str, Any]]:
    """Return the step's conditions as a lesson's file holds them."""
    goal, fs = [], read_link(step.link).fs
    for number, typed in enumerate(step.goal, 1):
        try:
            goal.append(read_condition(typed, fs))
        except FilterError as error:
            raise FilterError(f"condition {number}: {error}") from None
    return goal


def _yaml(fields: dict[str, Any]) -> str:
    """Return the fields that are not empty as YAML, with no line folded."""
    kept = {key: value for key, value in fields.items() if value}
    return yaml.safe_dump(kept, allow_unicode=True, sort_keys=False, width=10**6) if kept else ""


def _choice_markdown(choice: DraftChoice) -> str:
    mark = "x" if choice.right else " "
    default_why = "That is the one." if choice.right else "That is not it."
    return f"- [{mark}] {_one_line(choice.text)}\n  {_one_line(choice.why) or default_why}\n"


def _step_markdown(step: DraftStep, title: str) -> str:
    """Return the step as a lesson's file has it: its heading, its YAML block, its text and its choices."""
    fields: dict[str, Any] = {"link": step.link, "hint": _one_line(step.hint)}
    fields |= step.model_dump(include={"show", "then_show", "touch", "claims", "then_claims", "was"})
    choices = ""
    if step.asks == "goal":
        fields |= {"goal": _goal(step), "solution": step.solution, "done": _one_line(step.done)}
    elif step.asks == "problem":
        fields |= {"problem": "; ".join(step.problem.splitlines()), "then": step.then}
    elif step.asks == "choices":
        choices = "".join(_choice_markdown(each) for each in step.choices if each.text.strip())
        if choices:
            fields["then"] = step.then
    text = step.text.strip()
    body = f"\n```yaml\n{_yaml(fields)}```\n\n{text}\n\n{choices}".rstrip() + "\n"
    if "\n## " in body or split_step(body)[1] != text:
        raise FilterError("a line of its text starts with ## or - [ ], which would start a step or a choice.")
    return f"\n## {title}\n{body}"


def lesson_text(draft: Draft) -> str:
    """Return the text of the draft's lesson file."""
    if not 0 < len(draft.steps) <= MAX_STEPS:
        raise FilterError(f"A lesson has 1 to {MAX_STEPS} steps.")
    header = {"format": 1, "title": _one_line(draft.title) or "My lesson"} | draft.header
    text = f"---\n{_yaml(header)}---\n"
    for number, step in enumerate(draft.steps, 1):
        title = _one_line(step.title) or f"Step {number}"
        try:
            text += _step_markdown(step, title)
        except FilterError as error:
            raise FilterError(f"step {number}, {quoted(title)}: {error}") from None
    return text


def _from_scenes(text: str) -> Draft:
    """Return a draft with a step for each scene in a JSON file of scenes."""
    try:
        content = json.loads(text)
        if content["format"] != SCENES_FORMAT:
            raise KeyError
        if content["version"] != 1:
            raise FilterError(f"it is version {quoted(content['version'])}, and this Zetaplane reads 1.")
        return Draft(steps=[DraftStep(title=each["title"], link=each["link"]) for each in content["scenes"]])
    except ValidationError as error:
        raise FilterError(refusal(error)) from None
    except (json.JSONDecodeError, KeyError, TypeError, RecursionError):
        raise FilterError("it is not a file of scenes, each with a title and a link.") from None


def _units_of(link: str) -> Document:
    """Return the link's document, for its unit and its sample rate, or the default if it cannot be read."""
    try:
        return read_link(link)
    except FilterError:
        # The editor reports the link's fault, once the draft is open.
        return Document()


def _way_of_asking(block: StepFields, choices: tuple[Choice, ...]) -> str:
    if choices:
        return "choices"
    if block.goal:
        return "goal"
    return "problem" if block.problem else ""


def draft_of(content: bytes) -> Draft:
    """Return the draft of a lesson's file, or of a file of scenes."""
    text = decode_lesson(content)
    if text.lstrip().startswith("{"):
        return _from_scenes(text)
    # A draft with faults must open too, so that they can be mended.
    header, parts = split_lesson(text)
    steps, link = [], ""
    for title, body in parts:
        block, words, choices = split_step(body)
        link = block.link or link
        goal = [as_typed(each, _units_of(link)) for each in block.goal]
        asks = _way_of_asking(block, choices)
        listed = [DraftChoice(text=each.text, why=each.why, right=each.right) for each in choices]
        kept = block.model_dump(mode="json", exclude={"link", "goal"}, exclude_defaults=True)
        steps.append(
            DraftStep(title=title, link=link, text=words, asks=asks, choices=listed, goal=goal, **kept)
        )
    rest = header.model_dump(mode="json", exclude={"format", "title"}, exclude_defaults=True)
    return Draft(title=header.title, header=rest, steps=steps)


def _goal_fault(number: int, step: LessonStep, asks: str) -> str:
    """Return what is wrong with the goal of the step with that number, or nothing."""
    at_start = checks(step.goal, Snapshot(Document(**step.setup)))
    at_solution = checks(step.goal, Snapshot(Document(**step.setup | step.solution)))
    if not step.goal:
        if asks == "goal":
            return f"Step {number} has no goal yet. Move the roots to a solution, and choose what matters."
        return ""
    if all(check.met for check in at_start):
        return f"Step {number} meets its goal before anything is done."
    if not step.solution:
        return f"Step {number} has no solution yet, so its goal is not checked."
    missed = [f"{check.wanted} (it has {check.now})" for check in at_solution if not check.met]
    return f"The solution of step {number} misses its goal: {'; '.join(missed)}." if missed else ""


def faults(draft: Draft) -> list[str]:
    """Return what a student would run into: faulty goals, false claims, and unsolvable problems."""
    lesson = read_lesson(lesson_text(draft).encode(errors="replace"))
    found = []
    for number, step in enumerate(lesson.steps, 1):
        if goal_fault := _goal_fault(number, step, draft.steps[number - 1].asks):
            found.append(goal_fault)
        found += [f"Step {number}: the claim {fault}." for fault in false_claims(step)]
        if step.problem:
            try:
                solve(step.problem)
            except FilterError as error:
                found.append(f"Step {number}: {error}")
    return found
