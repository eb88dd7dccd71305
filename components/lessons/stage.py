"""What is on a step's stage: what it shows, and what can be touched.

A step may name these itself. Where it does not, they follow from its goal, its solution and its link.
"""

import re
from typing import Any

from ..model.document import HIDING_KEYS, Document, roots_of
from ..model.parts import CONTROLS, PICTURES
from .goals import Condition
from .steps import LessonStep

# The pictures of each part of the workbench. The first is the one to show if nothing speaks for another.
PICTURES_OF = {
    "response": ("magnitude", "phase", "impulse", "sums", "phasor"),
    "signals": ("signal_out", "signal_in", "spectra", "sweep_frequency"),
    "structure": ("diagram", "clocked"),
    "fixed": ("fixed_output", "fixed_error"),
    "surface": ("surface", "rim"),
    "twin": ("twin_magnitude", "s_plane", "twin_impulse"),
    "rates": ("rate_time", "rate_spectrum"),
    "converter": ("averaging", "aliases", "folding"),
}
# The picture in which a change to a setting is seen.
SEEN_IN = {key: key.removeprefix("hide_") for key in HIDING_KEYS} | {
    "phase": "phase",
    "time": "impulse",
    "wrong_sweep": "sweep_frequency",
}
# The read-out that goes with a measure, or with a setting that is on.
READ_IN = {
    "a": "transfer",
    "b": "transfer",
    "copies": "alias_figures",
    "walk": "convolution_sum",
    "stages": "stage_list",
    "quantise": "word_length",
    "fixed": "fixed_words",
}
# A root that a link gives to four digits may miss its place by this much.
LANDED = 1e-3
# The mode that a plot must be in, for a measure to be seen in it.
MODES: dict[str, dict[str, Any]] = {"group_delay": {"phase": "delay"}, "overshoot": {"time": "step"}}


def modes_for(goal: tuple[Condition, ...]) -> dict[str, Any]:
    """Return the settings under which the plots show what the goal measures."""
    return {key: value for each in goal for key, value in MODES.get(each.measure, {}).items()}


def _open_part(document: Document) -> str:
    """Return the part of the workbench that is open, as a key of PICTURES_OF."""
    if document.tab == "sampling":
        return document.lab
    if document.tab == "structure" and document.fixed:
        return "fixed"
    return document.tab


def _default_picture(step: LessonStep, document: Document) -> str:
    """Return the picture that the link names, or else the one in which the step's subject is seen."""
    wishes = [document.enlarged, document.watch, *(each.kind.picture for each in step.goal)]
    wishes += [SEEN_IN[key] for key in step.then if key in SEEN_IN]
    if document.probe and document.probe_r != 1:
        wishes.append("sums")
    if document.probe and not (document.poles or document.zeros):
        wishes.append("phasor")
    if document.phase != "wrapped":
        wishes.append("phase")
    if document.time != "impulse":
        wishes.append("impulse")
    pictures = PICTURES_OF[_open_part(document)]
    return next((wish for wish in wishes if wish in pictures), pictures[0])


def _default_shown(step: LessonStep, document: Document) -> list[str]:
    """Return what a step shows by default: one picture, and the read-outs and marks that go with it."""
    picture = _default_picture(step, document)
    if any(getattr(document, key) for key in HIDING_KEYS):
        # Anything else could give away what is hidden. The page leaves out a plot while it is hidden itself.
        return [picture] if picture in ("magnitude", "phase", "impulse") else []
    subjects: list[str] = [each.measure for each in step.goal]
    subjects += [key for key in READ_IN if getattr(document, key, False) is True]
    readouts = [READ_IN[subject] for subject in subjects if subject in READ_IN]
    speaks_of_region = re.search("region|converg", step.text + step.hint + step.done, re.I)
    shown = [picture, *readouts]
    if speaks_of_region:
        shown.append("region")
    if document.probe:
        shown.append("arrows")
    return shown


def _moved_by_solution(step: LessonStep) -> list[str]:
    """Return what Show me changes, which is what the learner has to change."""
    changed = [key for key, value in step.solution.items() if value != step.setup.get(key)]
    if "letters" in changed:
        return ["letters", "poles", "zeros"]
    kinds = [kind for kind in ("poles", "zeros") if kind in changed]
    if "mirror" in changed:
        return [*kinds, "mirror"]
    if any(len(step.solution[kind]) != len(step.setup[kind]) for kind in kinds):
        return ["poles", "zeros", "add"]
    # A held gain follows the roots by itself.
    typed = [key for key in changed if key != "gain" or step.setup["hold"] == "fixed"]
    return [*kinds, *(key for key in typed if key in CONTROLS)]


def _needed_for_goal(step: LessonStep, document: Document) -> list[str]:
    """Return what must be touched to meet the goal."""
    settings: list[str] = [
        each.measure for each in step.goal if each.measure in CONTROLS and each.kind.setting
    ]
    if step.solution:
        needed = _moved_by_solution(step)
    elif len(settings) == len(step.goal):
        needed = settings
    elif document.formula:
        needed = ["letters", "poles", "zeros", *settings]
    else:
        needed = ["poles", "zeros", "add", "gain", *settings]
    return [*needed, "probe"] if {"probe_at", "probe_r"} & {*needed} else needed


def _pole_lands(step: LessonStep) -> bool:
    """Return whether the solution puts a pole on the circle or on a zero. With no solution, it may.

    If it does not, snapping would only catch a pole that has to go near one of them.
    """
    if not step.solution:
        return True
    poles, zeros = (roots_of(step.solution[kind]) for kind in ("poles", "zeros"))
    places = [*zeros, *(pole / abs(pole) for pole in poles if pole)]
    return any(abs(pole - place) < LANDED for pole in poles for place in places)


def _free_to_touch(document: Document) -> list[str]:
    """Return what there is to play with when nothing is being asked."""
    present = {
        "poles": document.poles,
        "zeros": document.zeros,
        "probe": document.probe,
        "letters": document.formula,
    }
    return [name for name, value in present.items() if value]


def is_answered(step: LessonStep, document: Document) -> bool:
    """Return whether the step's `then` has happened: after any choice, a right typed answer, or a reveal."""
    if document.revealed:
        return True
    if document.poll:
        return False
    if step.choices:
        return document.answer >= 0
    return bool(step.problem) and document.answer == 0


def _touchable(step: LessonStep, document: Document) -> list[str]:
    """Return what can be touched once no question is open."""
    if step.touch:
        return list(step.touch)
    return _needed_for_goal(step, document) if step.goal else _free_to_touch(document)


def stage_of(step: LessonStep, document: Document) -> str:
    """Return the names of the parts that are on stage, as in "impulse verdict poles"."""
    answered = is_answered(step, document)
    if answered and step.then_show:
        shown = list(step.then_show)
    else:
        shown = list(step.show or _default_shown(step, document))
    touched = []
    # While a question is open nothing is touched, and there is no verdict, since "Stable" may be its answer.
    if answered or not (step.choices or step.problem):
        shown.append("verdict")
        touched = _touchable(step, document)
    if "phasor" in shown and not step.goal:
        touched.append("turn")
    if not step.goal or _pole_lands(step):
        touched.append("snap")
    if "Listen" in step.text:
        touched.append("listen")
    return " ".join(dict.fromkeys([*shown, *touched]))


def _selection(document: Document, stage: str) -> str:
    """Return the root to select, so that its radius and angle are in view from the start.

    That is the one already selected if it can be moved, or else the first that can, if any.
    """
    roots = {"pole": document.poles, "zero": document.zeros}
    movable = [kind for kind in roots if f"{kind}s" in stage.split() and roots[kind]]
    if document.selected.startswith(tuple(movable)):
        return document.selected
    return f"{movable[0]}0" if movable else ""


def stage_changes(step: LessonStep, document: Document, changes: dict[str, Any]) -> dict[str, Any]:
    """Return the changes, with the stage that they call for."""
    changed = document.model_copy(update=changes)
    stage = stage_of(step, changed)
    # On a phone, Explore opens at the same plot.
    watch = next((part for part in stage.split() if part in PICTURES), changed.watch)
    return changes | {"stage": stage, "selected": _selection(changed, stage), "watch": watch}
