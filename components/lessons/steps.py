"""What a lesson is made of. Challenges, and questions to a class, are steps too.

A step sets up the document, says something, and may ask for a choice, a goal or the answer to a problem.
"""

from dataclasses import dataclass, field
from typing import Any, Protocol, Self

from pydantic import model_validator

from ..model.document import Message
from ..model.parts import PLOTS, TEXTS
from .goals import Condition


class Claim(Message):
    """Something that a step's text says, as it is typed in the file. claims.py checks it.

    It is a condition as in a goal, or it is about a `plot`'s `curve`, or about what a `readout` `says`.
    `when` is link keys for a case that the text only supposes.
    """

    measure: str = ""
    plot: str = ""
    curve: str = ""
    readout: str = ""
    says: str = ""
    when: str = ""
    at: str = ""
    like: str = ""
    name: str = ""
    be: str = ""
    near: str = ""
    within: str = ""
    about: str = ""
    are: str = ""
    above: str = ""
    below: str = ""

    @model_validator(mode="after")
    def _has_a_subject(self) -> Self:
        if not (self.measure or self.plot in PLOTS or (self.readout in TEXTS and self.says)):
            raise ValueError("name a measure, a plot, or a readout and what it says")
        return self


@dataclass(frozen=True)
class Choice:
    """One answer to a multiple-choice question. If it has a `picture`, an SVG of our own, that is shown."""

    text: str
    why: str
    right: bool
    picture: str = ""


class Changes(Protocol):
    """What a step does to the document: when it opens, after its answer, and to meet its goal."""

    @property
    def setup(self) -> dict[str, Any]: ...
    @property
    def then(self) -> dict[str, Any]: ...
    @property
    def solution(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class GivenChanges:
    """Changes that are known from the start. Those of a lesson's file are worked out later, in files.py."""

    setup: dict[str, Any] = field(default_factory=dict)
    then: dict[str, Any] = field(default_factory=dict)
    solution: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class LessonStep:
    """One step. Its texts are Markdown, and docs/lessons.md describes the fields that a file gives.

    `show`, `then_show` and `touch` name the parts on its stage. stage.py fills in those that are empty.
    `links` are the keys of the opening state and of the answer, as typed. `was` has the step's earlier
    titles.
    """

    title: str
    text: str
    changes: Changes = field(default_factory=GivenChanges)
    choices: tuple[Choice, ...] = ()
    goal: tuple[Condition, ...] = ()
    hint: str = ""
    done: str = ""
    problem: str = ""
    show: tuple[str, ...] = ()
    then_show: tuple[str, ...] = ()
    touch: tuple[str, ...] = ()
    claims: tuple[Claim, ...] = ()
    then_claims: tuple[Claim, ...] = ()
    links: tuple[str, str] = ("", "")
    was: tuple[str, ...] = ()

    @property
    def setup(self) -> dict[str, Any]:
        return self.changes.setup

    @property
    def then(self) -> dict[str, Any]:
        return self.changes.then

    @property
    def solution(self) -> dict[str, Any]:
        return self.changes.solution

    def __hash__(self) -> int:
        """Hash only some of the fields, since the changes hold dicts, which have no hash."""
        return hash((self.title, self.text, self.links))


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    minutes: int
    syllabus: tuple[int, ...]
    steps: tuple[LessonStep, ...]
