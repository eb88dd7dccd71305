"""What goes between a caller and the solver's process: plain, typed values that need no SymPy."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

# A complex number as its two parts.
Pair = tuple[float, float]
Interval = tuple[float, float]
# Of one signal in a picture.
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
    """What is wanted of one question, by its place among those of the text.

    A mark and a meaning are of the `answer`. Samples are for the n in `span`, and a value is at `point`.
    """

    want: Literal["questions", "solution", "mark", "meaning", "samples", "value"]
    text: str
    # The present values of any letters, as a link has them.
    letters: str = ""
    place: int = 0
    answer: str = ""
    span: tuple[int, int] = (0, 0)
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
    """z^(−shift)·top(1/z)/Π(1 − pole/z), in the ring around `radius`."""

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
    """top(s)/Π(s − pole), with the method, the period in seconds and the prewarped frequency in rad/s."""

    top: tuple[Pair, ...]
    poles: tuple[Pair, ...]
    method: Literal["bilinear", "impulse", "zoh"]
    period: float
    matched: float


@dataclass(frozen=True)
class Scene:
    """What there is to draw.

    `shape` is the system if there `is_system`, and else the signal's own transform.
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
    title: str
    kind: str
    givens: tuple[Line, ...]
    answer: Line
    steps: tuple[tuple[str, Line], ...]
    notes: tuple[str, ...]
    roc: Interval | None
    stable_gains: tuple[Interval, ...] | None
    scene: Scene
