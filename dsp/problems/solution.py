"""A solution as its caller holds it: plain values, and methods that ask the solver's process for more."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from textwrap import indent
from typing import Literal, NamedTuple

import numpy as np

from ..constants import Array
from ..errors import FilterError
from ..filter import Filter
from ..notation.printing import BREAK
from ..signals.mappings import Analog, Method
from .process import SOLVER
from .results import Mark, Pair, Request, Scene, Worked
from .sheets.parts import MAX_PROBLEM

MAX_SAMPLES = 10_000


class Step(NamedTuple):
    """One step of a solution.

    Attributes
    ----------
    sentence : str
    latex : str
        One line of mathematics.

    Examples
    --------
    >>> solve("x[n] = δ[n-1]").steps[0].sentence
    'A pulse at time m has the transform z⁻ᵐ.'
    """

    sentence: str
    latex: str


def as_array(pairs: Iterable[Pair]) -> Array:
    """Return the numbers, as real ones if they are."""
    values = np.array([complex(*pair) for pair in pairs], complex)
    return values if values.imag.any() else values.real


@dataclass(frozen=True)
class Solution:
    """What `solve` returns, and so does the `solve` of a worksheet's question.

    Attributes
    ----------
    problem : str
    title : str
        The question that was answered.
    kind : str
        "transform", "inverse", "response", "convolution", "loop" or "analog".
    answer : str
        Plain text, which `check` reads back.
    steps : tuple of Step
    notes : tuple of str
        What was assumed, and whether decimals were rounded.
    roc : (float, float) or None
        The inner and the outer radius of the region of convergence. None for a loop.
    stable_gains : list of (float, float), or None
        A loop's open intervals of K, in order.

    Examples
    --------
    >>> solve("G(z) = K/(z - 1)").stable_gains
    [(0.0, 2.0)]
    """

    problem: str
    kind: str
    answer: str
    steps: tuple[Step, ...]
    notes: tuple[str, ...]
    roc: tuple[float, float] | None
    stable_gains: list[tuple[float, float]] | None
    _worked: Worked = field(repr=False, compare=False)
    _request: Request = field(repr=False, compare=False)
    title: str = ""

    def __str__(self) -> str:
        givens = "; ".join(line.text for line in self._worked.givens)
        steps = [
            f"{k}. {sentence}\n{indent(line.text, '   ')}"
            for k, (sentence, line) in enumerate(self._worked.steps, 1)
        ]
        return "\n".join([self.title, f"Given: {givens}", "", *steps, "", self.answer, *self.notes])

    def _repr_markdown_(self) -> str:
        steps = [*self.steps, ("**Answer**", self._worked.answer.latex.replace(BREAK, ""))]
        return "\n\n".join(
            [f"**{self.title}**", *(f"{sentence}\n\n$${line}$$" for sentence, line in steps), *self.notes]
        )

    def samples(self, start: int, count: int) -> Array:
        """The sequence from n = `start` on; for an analog problem, h[n].

        With initial conditions it is the one-sided solution, which is 0 before n = 0.

        Examples
        --------
        >>> solve("X(z) = z/(z - 2)").samples(-1, 4).tolist()
        [0.0, 1.0, 2.0, 4.0]
        """
        if not 0 <= count <= MAX_SAMPLES or start % 1 or count % 1:
            raise FilterError(f"Give a whole start, and a count from 0 to the limit of {MAX_SAMPLES:,}.")
        request = replace(self._request, want="samples", span=(int(start), int(start + count)))
        return as_array(SOLVER.ask(request, list[Pair]))

    def at(self, z: complex) -> complex:
        """The sequence's z-transform at a point.

        Examples
        --------
        >>> solve("x[n] = u[n]").at(2)
        (2+0j)
        """
        request = replace(self._request, want="value", point=(complex(z).real, complex(z).imag))
        return complex(*SOLVER.ask(request, Pair))

    def check(self, answer: str) -> Mark:
        """Mark an answer, in any equal form.

        Rounding is accepted where a fraction cannot be given: 0.707 passes for 1/√2, but in a formula 0.333
        does not pass for 1/3.

        Examples
        --------
        >>> solve("X(z) = 1/(1 - 0.5z^-1)").check("2^-n, n >= 0").right
        True
        """
        try:
            return SOLVER.ask(_answer_request(self, "mark", str(answer)), Mark)
        except FilterError as error:
            return Mark(False, str(error))

    def latex(self) -> str:
        r"""The problem, the steps and the answer, for the body of a LaTeX document.

        Examples
        --------
        >>> solve("x[n] = u[n]").latex().splitlines()[0]
        '\\[ x[n] = u[n] \\]'
        """
        lines = [
            r"\[ " + r", \quad ".join(line.latex for line in self._worked.givens) + r" \]",
            rf"\textbf{{{_in_latex(self.title)}}}",
            "",
        ]
        for sentence, line in (*self.steps, ("The answer is", self._worked.answer.latex)):
            lines += [_in_latex(sentence), rf"\[ {line} \]"]
        return "\n".join([*lines, *map(_in_latex, self.notes)]).replace(BREAK, "") + "\n"


# Signs in a sentence that LaTeX only has in mathematics.
SIGNS = {
    "⁻¹": "$^{-1}$", "⁻ᵐ": "$^{-m}$", "∞": r"$\infty$", "ω": r"$\omega$", "θ": r"$\theta$", "π": r"$\pi$",
    "δ": r"$\delta$", "−": "$-$", "∗": r"$\ast$", "·": r"$\cdot$", "√": r"$\surd$", "±": r"$\pm$",
    "≥": r"$\ge$", "≤": r"$\le$", "≠": r"$\ne$", "↑": r"$\uparrow$", "|": "$|$", "<": "$<$", ">": "$>$",
    "’": "'", "“": "``", "”": "''", "…": r"\dots{}", "^": r"\^{}", "~": r"\~{}", "\\": r"$\backslash$",
} | {sign: f"\\{sign}" for sign in "_{}%#&$"}  # fmt: skip


def _in_latex(sentence: str) -> str:
    return re.sub("|".join(map(re.escape, SIGNS)), lambda sign: SIGNS[sign[0]], sentence)


def _answer_request(solution: Solution, want: Literal["mark", "meaning"], answer: str) -> Request:
    if len(answer) > MAX_PROBLEM:
        raise FilterError(f"This is past the limit of {MAX_PROBLEM:,} characters.")
    return replace(solution._request, want=want, answer=answer)


def canonical_form(solution: Solution, answer: str) -> str:
    """Return a text that is the same for equal answers, however they are written. Unreadable ones give ""."""
    try:
        return SOLVER.ask(_answer_request(solution, "meaning", answer), str)
    except FilterError:
        return ""


def lines_to_typeset(solution: Solution) -> list[str]:
    """Return each step's line and then the answer's, with a BREAK wherever it may wrap."""
    return [*(line.latex for _, line in solution._worked.steps), solution._worked.answer.latex]


def scene_of(solution: Solution) -> Scene:
    """Return what the page draws beside the solution: its system, signals and region."""
    return solution._worked.scene


def analog_problem(solution: Solution) -> tuple[Analog, Method, float, float]:
    """Return a sampling problem's H(s), its method, its T in seconds, and its prewarping frequency.

    H(s) and the frequency are rescaled so that one sample is the unit of time.
    """
    if not (sampled := scene_of(solution).sampled):
        raise FilterError("This problem has no H(s).")
    # `top` is in rising powers of s. Reversed, it is the b of an FIR filter with the same zeros, apart from
    # those at s = 0. An empty one is the number 0.
    f = Filter.from_ba(as_array(sampled.top)[::-1] if sampled.top else [0j])
    zeros = np.append(f.zeros, np.zeros(max(len(sampled.top) - 1 - len(f.zeros), 0)))
    analog = Analog(zeros, as_array(sampled.poles) + 0j, f.gain.real).scale_frequency(sampled.period)
    return analog, sampled.method, sampled.period, sampled.prewarp_frequency * sampled.period


@lru_cache(maxsize=512)
def _solve(request: Request) -> Worked:
    """Return the solver's reply. It is cached, since a class asks the same question many times."""
    return SOLVER.ask(request, Worked)


def solution_of(request: Request, doubts: tuple[str, ...]) -> Solution:
    """Return the solution of one question. `doubts` are notes on what the text had that was not read."""
    worked = _solve(replace(request, want="solution"))
    return Solution(
        problem=request.text,
        kind=worked.kind,
        answer=worked.answer.text,
        steps=tuple(Step(sentence, line.latex.replace(BREAK, "")) for sentence, line in worked.steps),
        notes=doubts + worked.notes,
        roc=worked.roc,
        stable_gains=None if worked.stable_gains is None else list(worked.stable_gains),
        _worked=worked,
        _request=request,
        title=worked.title,
    )
