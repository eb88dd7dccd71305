"""Challenges: dsp's seeded puzzles, as steps."""

from functools import lru_cache
from typing import Any

import numpy as np

from dsp import Filter
from dsp.design import puzzles
from dsp.notation.numerals import number_text

from ..drawing import svg
from ..model.document import FILTER_KEYS, HIDING_KEYS, Document, filter_changes
from .goals import Condition
from .steps import Choice, GivenChanges, LessonStep

KINDS = {
    "magnitude": "Match a magnitude",
    "impulse": "Match an impulse response",
    "choose": "Which response is it?",
    "mask": "Meet a specification",
}
HIDDEN = dict.fromkeys(HIDING_KEYS, True)


def _setup(f: Filter, **settings: Any) -> dict[str, Any]:
    return Document.model_validate(filter_changes(f) | settings).model_dump()


def _solution(f: Filter) -> dict[str, Any]:
    return {key: filter_changes(f)[key] for key in FILTER_KEYS}


def _target_link(f: Filter) -> str:
    """Return the link by which a goal names that filter as its target."""
    zeros, poles = (",".join(map(number_text, roots.tolist())) for roots in (f.zeros, f.poles))
    return f"zeros={zeros}&poles={poles}&gain={number_text(f.gain)}"


def _match_step(kind: str, level: int, seed: int) -> LessonStep:
    """Return a challenge to move the roots until the magnitude, or the impulse response, matches a target."""
    start, target = puzzles.match(level, seed, impulse=kind == "impulse")
    if kind == "impulse":
        goal = Condition(
            measure="impulse_error", like=_target_link(target), below=puzzles.IMPULSE_MATCH_PERCENT
        )
        text = "Move the roots until the impulse response lies on the target."
        setup = _setup(start, length=32, enlarged="impulse")
        hint = "A pole’s angle sets the swing, and its radius the fading. Zeros shape the start."
    else:
        goal = Condition(
            measure="magnitude_error", like=_target_link(target), below=puzzles.MAGNITUDE_MATCH_DB
        )
        text = "Move the roots until the magnitude lies on the target. The gain holds the peak at 0 dB."
        setup = _setup(start, hold="peak", enlarged="magnitude")
        hint = "Put a pole at the angle of each peak and a zero at each notch. Then set the radii."
    return LessonStep(
        KINDS[kind], text, GivenChanges(setup, solution=_solution(target)), goal=(goal,), hint=hint
    )


def _picture(f: Filter, impulse: bool) -> str:
    """Return a small SVG of the impulse response, as stems, or else of the magnitude."""
    heights = 64 - 60 * puzzles.sketch(f, impulse=impulse)
    x = np.linspace(6, 124, len(heights))
    if impulse:
        parts = [
            svg.line((at, 34), (at, y)) + svg.circle(at, y, 1.2, "solid")
            for at, y in zip(x, heights, strict=True)
        ]
        parts.append(svg.line((2, 34), (128, 34), kind="axis"))
    else:
        parts = [svg.line((6, 2), (6, 64), (124, 64), kind="axis"), svg.curve(x, heights, "wire")]
    ends = ("n = 0", str(len(heights) - 1)) if impulse else ("0", "π")
    labels = svg.text(2, 73, ends[0], "small start") + svg.text(128, 73, ends[1], "small end")
    return svg.drawing(130, 80, _in_words(f, impulse), *parts, labels)


def _in_words(f: Filter, impulse: bool) -> str:
    """Return what that picture shows, as in "peaks at 0.25π and has a notch at 0.75π"."""

    def angles(roots: np.ndarray) -> str:
        return " and ".join(f"{angle / np.pi:.2f}π" for angle in np.angle(roots) if angle > 0)

    if impulse:
        return f"rings at {angles(f.poles)}" if len(f.poles) else "ends after three samples"
    features = (("peaks at", f.poles), ("has a notch at", f.zeros))
    return " and ".join(f"{words} {angles(roots)}" for words, roots in features if len(roots))


def _choice_step(level: int, seed: int) -> LessonStep:
    """Return a challenge to pick, of four responses, that of the filter on the plane."""
    filters, shown, impulse = puzzles.multiple_choice(level, seed)
    choices = tuple(
        Choice(
            letter,
            f"This one {_in_words(f, impulse)}. "
            + ("So say the roots." if index == shown else "Look at the roots’ angles."),
            index == shown,
            _picture(f, impulse),
        )
        for index, (letter, f) in enumerate(zip("ABCD", filters, strict=True))
    )
    text = (
        f"Which is the {'impulse response' if impulse else 'magnitude, in dB,'} of the filter on the plane?"
    )
    # The roots go back to where they were asked about, or the marking would contradict the plots.
    then = _solution(filters[shown]) | dict.fromkeys(HIDDEN, False)
    return LessonStep(KINDS["choose"], text, GivenChanges(_setup(filters[shown], **HIDDEN), then), choices)


def _mask_step(level: int, seed: int) -> LessonStep:
    """Return a challenge to meet a specification with a given number of roots."""
    start, solution, bands, fs = puzzles.specification(level, seed)
    order = len(solution.poles)
    goal = (
        *(
            Condition(measure="magnitude_db", at=band[:2], above=band.above, below=band.below)
            for band in bands
        ),
        *(Condition(measure=kind, below=order) for kind in ("poles", "zeros")),
    )
    hum = "Put zeros on the circle at the hum, and a pole just inside each, at the same angle."
    task, hint = {
        1: ("Remove 50 Hz hum and keep the rest within 1 dB.", hum),
        2: (
            "Pass the low band and stop the high one.",
            "Zeros go on the circle in the stop band; poles hold up the corner.",
        ),
        3: ("Remove hum at 50 Hz and at 150 Hz, and keep the rest within 1 dB.", hum),
    }[level]
    text = f"{task} You have {order} poles and {order} zeros, and the gain holds DC at 0 dB."
    setup = _setup(start, hold="dc", fs=fs, unit="hz", enlarged="magnitude")
    return LessonStep(
        KINDS["mask"], text, GivenChanges(setup, solution=_solution(solution)), goal=goal, hint=hint
    )


@lru_cache(maxsize=512)
def challenge(kind: str, level: int, seed: int) -> LessonStep:
    """Return the challenge of one of the KINDS. The same level and seed always give the same one."""
    if kind == "choose":
        return _choice_step(level, seed)
    if kind == "mask":
        return _mask_step(level, seed)
    return _match_step(kind, level, seed)
