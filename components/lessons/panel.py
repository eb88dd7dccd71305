"""The Lessons panel. assets/panels/lessons.mjs keeps the progress and moves the roots for Show me."""

import json
from html import escape
from itertools import zip_longest
from typing import Annotated
from urllib.parse import quote

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from dsp import FilterError

from .. import ui
from ..model.document import LAST_ROUND, Document
from ..model.snapshot import Snapshot
from ..registry import Payload, action, view
from . import answers
from .challenges import KINDS
from .goals import Check, Condition, checks
from .library import FAULTS, LESSONS, back_to_step, current_step, lesson_of
from .prose import render_markdown
from .stage import stage_changes
from .steps import Choice, Lesson, LessonStep

# A condition for `data-when`, which holds if any of these settings is set.
AT_A_STEP = "lesson, challenge, prompt"
LEVELS = {1: "Easy", 2: "Medium", 3: "Hard"}
LETTERS = "ABCDEFGH"


def button() -> Component:
    return ui.button(
        "Lessons", id="lessons", command="lessons", **ui.data(pressed=f"panel=lessons, {AT_A_STEP}")
    )


def _entry(name: str, lesson: Lesson) -> Component:
    """Return a lesson's row in the list."""
    minutes = html.Span(f"{lesson.minutes} min", className="progress")
    parts = [html.Strong(lesson.title), minutes, html.Small(lesson.summary)]
    # Progress is kept by title, and a step counts as done under any title that it has had.
    titles = json.dumps([[step.title, *step.was] for step in lesson.steps])
    wiring = ui.data(lesson=name, steps=len(lesson.steps), titles=titles)
    return html.Li(html.A(parts, href=f"#lesson={quote(name)}", **wiring))


def _levels(kind: str, title: str) -> Component:
    """Return a challenge's row, with a button for each level."""
    buttons = [
        ui.button(
            word,
            command=f"challenge:{kind}:{level}",
            className="outlined",
            **ui.aria(label=f"{title}: {word}"),
        )
        for level, word in LEVELS.items()
    ]
    return ui.box("challenge-row", html.Span(title), *buttons)


def _contents(writing: Component) -> Component:
    """Return the list of lessons and challenges, which shows while no step is open."""
    lessons = [_entry(name, lesson) for name, lesson in LESSONS.items()]
    challenges = [_levels(kind, title) for kind, title in KINDS.items()]
    faults = [html.P(f"Not loaded: {fault}", className="fault") for fault in FAULTS]
    listing = html.Ol(lessons, className="lesson-list")
    return ui.box(
        "stack",
        writing,
        *faults,
        listing,
        html.H3("Challenges"),
        *challenges,
        when="!lesson !challenge !prompt",
    )


def layout(writing: Component, results: Component, sending: Component) -> Component:
    """Return the panel. `writing` goes above the list, `results` under a step, and `sending` beside Next."""
    head = ui.box(
        "bar",
        html.H2("Lessons", **ui.data(when="!lesson !challenge !prompt")),
        html.H2("Lesson", className="unseen", **ui.data(when=AT_A_STEP)),
        ui.button("‹ All lessons", command="leave:lessons", when=AT_A_STEP, className="back"),
        ui.button("Edit", command="draft:edit", when="written !poll !revealed", className="outlined"),
        ui.icon_button("close", "Close Lessons", command="leave"),
    )
    step = ui.box(
        "stack step",
        ui.markup(step_text, "prose"),
        results,
        answers.layout("step", maxLength=300, **ui.data(setting="attempt")),
        ui.box("stack", id="task", **ui.data(view=task, painter="task")),
        ui.markup(step_reason, "reason", when="revealed"),
        ui.markup(step_help, "help"),
        when=AT_A_STEP,
    )
    foot = ui.box(
        "bar step-foot",
        ui.button("Explore", command=ui.setter(explore=True), when="stage !explore", className="outlined"),
        ui.action_button("Back to the step", back_to_step, when="stage explore", className="outlined"),
        ui.markup(step_links, "bar step-links"),
        sending,
        when=AT_A_STEP,
    )
    # The panel shows when it is chosen, and at a step unless another panel is.
    shown = ", ".join(
        ["panel=lessons", *(f"{key} !panel=design|solve|write|present" for key in AT_A_STEP.split(", "))]
    )
    return html.Section(
        [head, _contents(writing), step, foot],
        className="side side-lessons",
        **ui.aria(label="Lessons"),
        **ui.data(when=shown),
    )


def exhibits() -> Component:
    """Return the place to which assets/panels/stage.mjs brings the parts that a step shows."""
    return html.Section(
        html.H2("What the step shows", className="unseen"),
        id="exhibits",
        hidden=True,
        tabIndex=0,
        **ui.aria(label="What the step shows"),
    )


def _html(document: Document, text: str, *, inline: bool = False) -> str:
    return render_markdown(text, document.symbol, document.sign, inline=inline)


def _choice_button(document: Document, index: int, choice: Choice) -> str:
    chosen = index == document.answer
    verdict = ""
    if document.revealed and choice.right:
        verdict = "right"
    elif chosen and not document.poll:
        verdict = "right" if choice.right else "wrong"
    if document.poll:
        # A vote must not wait on the network.
        click = f"data-command='{ui.setter(answer=index)}'"
    else:
        click = f"""data-action="choose" data-arguments='{{"index": {index}}}'"""
    disabled = "disabled " if document.revealed else ""
    return (
        f'<button type="button" {disabled}class="{verdict}" aria-pressed="{str(chosen).lower()}" '
        f'data-keep="choice{index}" {click}><b>{LETTERS[index]}</b>'
        f"<span>{choice.picture or _html(document, choice.text, inline=True)}</span></button>"
    )


def _feedback(document: Document, choice: Choice) -> str:
    """Return the paragraph that says whether the choice is right, and why."""
    verdict, lead = ("right", "Right.") if choice.right else ("wrong", "Not quite.")
    reason = _html(document, choice.why, inline=True)
    return f'<p class="why {verdict}" role="status"><strong>{lead}</strong> {reason}</p>'


def _choices(document: Document, step: LessonStep) -> str:
    """Return a button for each choice and, unless a class is voting, the feedback on the chosen one."""
    if not step.choices:
        return ""
    buttons = "".join(_choice_button(document, index, choice) for index, choice in enumerate(step.choices))
    classes = "choices pictures" if any(choice.picture for choice in step.choices) else "choices"
    markup = f'<div class="{classes}">{buttons}</div>'
    if not document.poll and 0 <= document.answer < len(step.choices):
        markup += _feedback(document, step.choices[document.answer])
    return markup


@view
def step_text(snapshot: Snapshot) -> str:
    """Return the step's place in its lesson, its title, its text, and its choices or its problem."""
    document, step = snapshot.document, current_step(snapshot.document)
    # A prompt comes from a browser, and is plain text.
    if document.prompt:
        return f"<h3>{step.title}</h3><p>{escape(step.text)}</p>"
    if document.challenge:
        place = f"{LEVELS[document.level]}, number {document.round}"
    else:
        lesson = lesson_of(document)
        place = f"{escape(lesson.title)}, step {document.step} of {len(lesson.steps)}"
    title = _html(document, step.title, inline=True)
    body = _html(document, step.text) + _choices(document, step)
    if step.problem:
        body += answers.problem_markup(step.problem)
    return f'<p class="aside">{place}</p><h3>{title}</h3>{body}'


@view
def step_reason(snapshot: Snapshot) -> str:
    """Return why the right answer is right, once a class has answered. A problem's is in answers.py."""
    document, step = snapshot.document, current_step(snapshot.document)
    if not document.revealed:
        return ""
    for letter, choice in zip(LETTERS, step.choices, strict=False):
        if choice.right and not is_met(step, snapshot):
            return (
                f'<p class="key"><strong>{letter} is right.</strong> '
                f"{_html(document, choice.why, inline=True)}</p>"
            )
    return f'<p class="key">{_html(document, step.done, inline=True)}</p>' if step.goal and step.done else ""


def _anchor(way: str, label: str, link: str) -> str:
    return f'<a data-go="{way}" href="{escape(link)}">{label}</a>'


def _address(document: Document, ahead: int) -> str:
    """Return the link to this step or challenge, or to one that many ahead."""
    if document.challenge:
        number = document.round % LAST_ROUND + 1 if ahead else document.round
        return f"#challenge={document.challenge}&level={document.level}&round={number}"
    return f"#lesson={quote(document.lesson)}&step={document.step + ahead}"


def _is_self_paced(document: Document) -> bool:
    """Return whether the reader goes through the steps alone, and so may have help and go on."""
    return not (document.poll or document.revealed or document.prompt)


@view
def step_help(snapshot: Snapshot) -> str:
    """Return the hint, Show me or Show the steps, and Start again, where the step has them."""
    document, step = snapshot.document, current_step(snapshot.document)
    if not _is_self_paced(document):
        return ""
    parts = []
    if step.hint:
        parts.append(f"<details><summary>Hint</summary>{_html(document, step.hint)}</details>")
    if step.problem:
        parts.append('<button type="button" data-action="solution">Show the steps</button>')
    elif step.solution:
        parts.append('<button type="button" data-command="show-me">Show me</button>')
    if document.challenge or step.goal or (step.choices and document.answer >= 0):
        parts.append(_anchor("self", "Start again", _address(document, 0)))
    return "".join(parts)


@view
def step_links(snapshot: Snapshot) -> str:
    """Return the links that lead back, and on to the next step, lesson or challenge."""
    document = snapshot.document
    if not _is_self_paced(document):
        return ""
    if document.challenge:
        return _anchor("next", "Another", _address(document, 1))
    back = _anchor("prev", "Back", _address(document, -1)) if document.step > 1 else ""
    if document.step < len(lesson_of(document).steps):
        return back + _anchor("next", "Next", _address(document, 1))
    names = list(LESSONS)
    if document.written or document.lesson == names[-1]:
        return back + _anchor("next", "Finish", "#panel=lessons")
    return back + _anchor("next", "Next lesson", f"#lesson={quote(names[names.index(document.lesson) + 1])}")


def is_met(step: LessonStep, snapshot: Snapshot) -> bool:
    """Return whether the step's problem or choice is answered rightly, or its goal is met."""
    answer = snapshot.document.answer
    if step.problem:
        # For a typed answer, 0 stands for right.
        return answer == 0
    if step.choices:
        return 0 <= answer < len(step.choices) and step.choices[answer].right
    return all(check.met for check in checks(step.goal, snapshot))


def _outcome(document: Document, step: LessonStep, results: list[Check]) -> str:
    """Return what is said of the work towards a goal."""
    met = all(check.met for check in results)
    if document.unsent:
        return f"<strong>Not sent.</strong> This {'would have met' if met else 'does not meet'} the goal."
    if document.revealed:
        # The reason follows.
        return (
            "<strong>Done.</strong>"
            if met
            else f"<strong>Not met.</strong> {_html(document, step.hint, inline=True)}"
        )
    if met:
        return f"<strong>Done.</strong> {_html(document, step.done, inline=True)}"
    if document.challenge:
        score = int(100 * np.mean([check.closeness for check in results]))
        return f"Score {min(score, 99)} of 100"
    return ""


def _now(condition: Condition | None, check: Check, snapshot: Snapshot) -> str:
    """Return the present value in words, with the measure's name if `say` has taken that name's place."""
    if condition and condition.say and not condition.be:
        return f"{condition.subject(snapshot)} = {check.now}"
    return f"Now {check.now}" if check.now else ""


def _way_of_asking(step: LessonStep) -> str:
    if step.problem:
        return "problem"
    if step.choices:
        return "choice"
    return "goal" if step.goal else "nothing"


@view
def task(snapshot: Snapshot) -> Payload:
    """Return how the step's task stands, with a row for each condition: wanted, now, whether met, and advice.

    While the step is before a class, only the goal is shown, and not how near it is.
    """
    document, step = snapshot.document, current_step(snapshot.document)
    goal = step.goal
    if document.revealed:
        # The targets are no longer secret.
        goal = tuple(each.model_copy(update={"say": ""}) for each in goal)
    asks = _way_of_asking(step)
    if document.poll:
        rows = [(each.wanted(snapshot), "", False, "") for each in goal]
        return {"rows": rows, "met": False, "asks": asks, "words": ""}
    results = checks(goal, snapshot)
    met = is_met(step, snapshot) if step.choices or step.problem else all(check.met for check in results)
    return {
        "rows": [
            (check.wanted, _now(condition, check, snapshot), check.met, check.advice)
            for condition, check in zip_longest(goal, results)
        ],
        "met": met and not document.unsent,
        "asks": asks,
        "words": _outcome(document, step, results) if goal else "",
        "key": step.title,
        "lesson": document.lesson,
    }


@action
def choose(snapshot: Snapshot, index: Annotated[int, Field(ge=0, le=7)]) -> Payload:
    """Record the choice and, unless a class is voting, make the step's `then` changes."""
    document, step = snapshot.document, current_step(snapshot.document)
    then = {} if document.poll else step.then
    return {"changes": stage_changes(step, document, then | {"answer": index})}


@action
def solution(snapshot: Snapshot) -> Payload:
    """Open the step's problem in Solve, or else return the changes that meet its goal."""
    if snapshot.document.poll:
        raise FilterError("Not until the instructor reveals the answer.")
    step = current_step(snapshot.document)
    if step.problem:
        return {
            "changes": {"problem": step.problem, "practice": "", "working_plane": False, "panel": "solve"}
        }
    return {"changes": step.solution}
