"""What goes between a caller and the solver's process: plain, typed values that need no SymPy."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

# A complex number as its two parts.
Pair = tuple[float, float]
Interval = tuple[float, float]
# The most samples of one signal that a picture shows.
MOST_SAMPLES = 200


class Mark(NamedTuple):
    """What `Solution.check` returns.

    Attributes
    ----------
    right : bool
    reason : str
        For a wrong answer, the first place that differs, and the slip if it is a usual one.

    Examples
    --------
    >>> solve("X(z) = z/(z - 2)").check("-2^n u[n]")
    Mark(right=False, reason='At n = 0 yours is −1, and it should be 1. The sign is wrong.')
    """

    right: bool
    reason: str


@dataclass(frozen=True)
class Request:
    """What a caller wants from the solver. `place` is a question's number among those that `text` offers."""

    want: Literal["questions", "solution", "mark", "meaning", "samples", "value"]
    text: str
    # The present values of any letters, as a link has them.
    letters: str = ""
    place: int = 0
    # For "mark" and "meaning", the typed answer.
    answer: str = ""
    # For "samples", the first n and the one after the last.
    span: tuple[int, int] = (0, 0)
    # For "value", the z at which to take the transform.
    point: Pair = (0, 0)


@dataclass(frozen=True)
class OfferedQuestion:
    """A question that is offered. `about` names its subject, and `form` is an example of an answer."""

    name: str
    title: str
    part: str
    asked: bool
    about: str
    form: str


@dataclass(frozen=True)
class Line:
    """Mathematics as plain text, and as LaTeX with a BREAK wherever it may wrap."""

    text: str
    latex: str


@dataclass(frozen=True)
class NumericTransform:
    """The transform z^(−shift)·top(1/z)/Π(1 − pole/z), whose region holds the circle of that `radius`."""

    name: str
    top: tuple[Pair, ...]
    poles: tuple[Pair, ...]
    shift: int
    radius: float


@dataclass(frozen=True)
class Signal:
    """Samples from n = `start` on. With letters, it also has its transform as a `formula` of that `shape`."""

    name: str
    start: int
    values: tuple[Pair, ...]
    formula: str = ""
    shape: NumericTransform | None = None


@dataclass(frozen=True)
class Sampled:
    """An analog system top(s)/Π(s − pole), and how it is sampled.

    The `period` is in seconds. `prewarp_frequency` is in rad/s.
    """

    top: tuple[Pair, ...]
    poles: tuple[Pair, ...]
    method: Literal["bilinear", "impulse", "zoh"]
    period: float
    prewarp_frequency: float


@dataclass(frozen=True)
class Scene:
    """What there is to draw for a question.

    `shape` is the transform whose roots are drawn: a system's if `is_system`, and else the signal's own.
    """

    shape: NumericTransform | None = None
    is_system: bool = False
    signals: tuple[Signal, ...] = ()
    # With letters: ways to write the shape as a formula, the best first, and their values as a link has them.
    formulas: tuple[str, ...] = ()
    letters: str = ""
    sampled: Sampled | None = None


@dataclass(frozen=True)
class Worked:
    """A solved question. Each step is a sentence with its mathematics. `Solution` describes the rest."""

    title: str
    kind: str
    givens: tuple[Line, ...]
    answer: Line
    steps: tuple[tuple[str, Line], ...]
    notes: tuple[str, ...]
    roc: Interval | None
    stable_gains: tuple[Interval, ...] | None
    scene: Scene
