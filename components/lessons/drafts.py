"""A lesson as the editor holds it, to and from its file. Numbers stay text until the file is written."""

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
from .files import MAX_STEPS, pieces, read_lesson, sections, text_of
from .goals import checks

SCENES, MAX_SCENES = "zetaplane-scenes", 200
VERDICTS = {True: "That is the one.", False: "That is not it."}


class DraftChoice(Message):
    text: str = ""
    why: str = ""
    right: bool = False


class DraftStep(Message):
    """It keeps what was typed for each way of asking, and `asks` says which counts."""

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
    """`header` is what the editor has no box for."""

    version: int = 1
    title: str = ""
    header: dict[str, Any] = {}  # noqa: RUF012
    steps: list[DraftStep] = Field(default=[], max_length=MAX_SCENES)


def _goal(step: DraftStep) -> list[dict[str, Any]]:
    goal, fs = [], read_link(step.link).fs
    for number, typed in enumerate(step.goal, 1):
        try:
            goal.append(read_condition(typed, fs))
        except FilterError as error:
            raise FilterError(f"condition {number}: {error}") from None
    return goal


def _yaml(fields: dict[str, Any]) -> str:
    kept = {key: value for key, value in fields.items() if value}
    return yaml.safe_dump(kept, allow_unicode=True, sort_keys=False, width=10**6) if kept else ""


def _section(step: DraftStep, title: str) -> str:
    fields: dict[str, Any] = {"link": step.link, "hint": " ".join(step.hint.split())}
    fields |= step.model_dump(include={"show", "then_show", "touch", "claims", "then_claims", "was"})
    choices = [each for each in step.choices if each.text.strip()] if step.asks == "choices" else []
    if step.asks == "goal":
        fields |= {"goal": _goal(step), "solution": step.solution, "done": " ".join(step.done.split())}
    fields |= {"problem": "; ".join(step.problem.splitlines())} if step.asks == "problem" else {}
    fields |= {"then": step.then} if choices or step.asks == "problem" else {}
    listed = "".join(
        f"- [{'x' if each.right else ' '}] {' '.join(each.text.split())}\n"
        f"  {' '.join(each.why.split()) or VERDICTS[each.right]}\n"
        for each in choices
    )
    body = f"\n```yaml\n{_yaml(fields)}```\n\n{step.text.strip()}\n\n{listed}".rstrip() + "\n"
    if "\n## " in body or pieces(body)[1] != step.text.strip():
        raise FilterError("a line of its text starts with ## or - [ ], which would start a step or a choice.")
    return f"\n## {title}\n{body}"


def written(draft: Draft) -> str:
    if not 0 < len(draft.steps) <= MAX_STEPS:
        raise FilterError(f"A lesson has 1 to {MAX_STEPS} steps.")
    header = {"format": 1, "title": " ".join(draft.title.split()) or "My lesson"} | draft.header
    text = f"---\n{_yaml(header)}---\n"
    for number, step in enumerate(draft.steps, 1):
        title = " ".join(step.title.split()) or f"Step {number}"
        try:
            text += _section(step, title)
        except FilterError as error:
            raise FilterError(f"step {number}, {quoted(title)}: {error}") from None
    return text


def _from_scenes(text: str) -> Draft:
    try:
        content = json.loads(text)
        if content["format"] != SCENES:
            raise KeyError
        if content["version"] != 1:
            raise FilterError(f"it is version {quoted(content['version'])}, and this Zetaplane reads 1.")
        return Draft(steps=[DraftStep(title=each["title"], link=each["link"]) for each in content["scenes"]])
    except ValidationError as error:
        raise FilterError(refusal(error)) from None
    except (json.JSONDecodeError, KeyError, TypeError, RecursionError):
        raise FilterError("it is not a file of scenes, each with a title and a link.") from None


def _units_of(link: str) -> Document:
    try:
        return read_link(link)
    except FilterError:
        # The editor reports the link's fault, once the draft is open.
        return Document()


def draft_of(content: bytes) -> Draft:
    """From a lesson's file, or one of scenes."""
    if (text := text_of(content)).lstrip().startswith("{"):
        return _from_scenes(text)
    # A draft with faults must open too, so that they can be mended.
    header, parts = sections(text)
    steps, link = [], ""
    for title, body in parts:
        block, words, choices = pieces(body)
        link = block.link or link
        goal = [as_typed(each, _units_of(link)) for each in block.goal]
        asks = "choices" if choices else "goal" if goal else "problem" * bool(block.problem)
        listed = [DraftChoice(text=each.text, why=each.why, right=each.right) for each in choices]
        kept = block.model_dump(mode="json", exclude={"link", "goal"}, exclude_defaults=True)
        steps.append(
            DraftStep(title=title, link=link, text=words, asks=asks, choices=listed, goal=goal, **kept)
        )
    rest = header.model_dump(mode="json", exclude={"format", "title"}, exclude_defaults=True)
    return Draft(title=header.title, header=rest, steps=steps)


def faults(draft: Draft) -> list[str]:
    """What a student would run into."""
    found = []
    for number, step in enumerate(read_lesson(written(draft).encode(errors="replace")).steps, 1):
        start, end = (
            checks(step.goal, Snapshot(Document(**step.setup | more))) for more in ({}, step.solution)
        )
        missed = [f"{check.wanted} (it has {check.now})" for check in end if not check.met]
        if draft.steps[number - 1].asks == "goal" and not step.goal:
            found.append(
                f"Step {number} has no goal yet. Move the roots to a solution, and choose what matters."
            )
        elif step.goal and all(check.met for check in start):
            found.append(f"Step {number} meets its goal before anything is done.")
        elif step.goal and not step.solution:
            found.append(f"Step {number} has no solution yet, so its goal is not checked.")
        elif missed:
            found.append(f"The solution of step {number} misses its goal: {'; '.join(missed)}.")
        found += [f"Step {number}: the claim {fault}." for fault in false_claims(step)]
        try:
            if step.problem:
                solve(step.problem)
        except FilterError as error:
            found.append(f"Step {number}: {error}")
    return found
