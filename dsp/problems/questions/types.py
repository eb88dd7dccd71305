"""What a type of question is. To add one, write its function in a family's module, under `@question`.

That function takes a desk (the givens and a writer) and a subject (a signal or a system), and returns an
Answer. The functions at the end of this file say which subjects a question is offered for.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ..marking.keys import Key
from ..sheets.givens import Givens
from ..sheets.subjects import Subject
from ..working.desk import Desk, Transformed, WrittenStep
from ..working.gains import StableRange


@dataclass(frozen=True)
class Answer:
    """A worked answer.

    `line` is the answer in the plain text that algebra/lines.py typesets, and `key` marks a typed one.
    `about` is the transform that it rests on. `gains` is for an answer that is a range of stable values.
    """

    line: str
    key: Key
    steps: tuple[WrittenStep, ...]
    about: Transformed | None
    notes: tuple[str, ...] = ()
    gains: StableRange | None = None


Solver = Callable[[Desk, Subject], Answer]
Offer = Callable[[Subject, Givens], bool]


@dataclass(frozen=True)
class QuestionType:
    """One question, for any subject that it is `offered` for. Its solver checks its own result.

    In the `title`, {it} is the subject, {transform} its transform and {n} the index. `form` is an example of
    an answer. `tags` are what the phrases and the bare names in a text ask for.
    """

    name: str
    title: str | Callable[[Subject, Givens], str]
    form: str
    tags: tuple[str, ...]
    offered: Offer
    solve: Solver
    # Whether it is about the system, and not its output, when the text does not say.
    prefers_system: bool = False
    # Whether the region of convergence matters. If not, the title leaves it out.
    uses_region: bool = True
    # Whether it is listed only when the text asks for it.
    only_if_asked: bool = False
    # What becomes of letters that have no value. The answer is in those "symbols", or is for their present
    # "values", or there is one question for "each" letter.
    letters: Literal["symbols", "values", "each"] = "symbols"
    # Whether the answer only holds while the poles stay on their side of the unit circle.
    needs_decay: bool = False


TYPES: list[QuestionType] = []


def question(
    name: str, title: str | Callable[[Subject, Givens], str], *, tags: tuple[str, ...] = (), **options: Any
) -> Callable[[Solver], Solver]:
    """Register the function that works a question. With no `tags`, its name is the one that asks for it.

    The `options` are the other fields of its QuestionType.
    """

    def register(solve: Solver) -> Solver:
        TYPES.append(QuestionType(name=name, title=title, tags=tags or (name,), solve=solve, **options))
        return solve

    return register


def is_worked(subject: Subject, _: Givens) -> bool:
    """Return whether it has a transform of its own. A step response is only asked about as a sequence."""
    return subject.has_transform and subject.source != "step"


def is_a_step(subject: Subject, _: Givens) -> bool:
    return subject.source == "step"


def is_a_system(subject: Subject, _: Givens) -> bool:
    return subject.has_transform and subject.may_be_system


def has_a_region(subject: Subject, givens: Givens) -> bool:
    """Return whether it could be called stable or causal. An output is neither: its system is."""
    return is_worked(subject, givens) and subject.source != "output"
