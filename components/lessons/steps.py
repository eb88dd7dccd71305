"""A step sets up, says and asks. Lessons, challenges and questions to a class are made of steps."""

from dataclasses import dataclass, field
from typing import Any

from .goals import Condition


@dataclass(frozen=True)
class Choice:
    """Shown as its `picture`, an SVG of our own, if it has one."""

    text: str
    why: str
    right: bool
    picture: str = ""


@dataclass(frozen=True)
class Step:
    """Texts are Markdown. `setup`, `then` and `solution` are changes to the document.

    `show`, `then_show` and `touch` name the parts on its stage. stage.py fills in those that are empty.
    """

    title: str
    text: str
    setup: dict[str, Any] = field(default_factory=dict)
    choices: tuple[Choice, ...] = ()
    then: dict[str, Any] = field(default_factory=dict)
    goal: tuple[Condition, ...] = ()
    solution: dict[str, Any] = field(default_factory=dict)
    hint: str = ""
    done: str = ""
    problem: str = ""
    show: tuple[str, ...] = ()
    then_show: tuple[str, ...] = ()
    touch: tuple[str, ...] = ()


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    minutes: int
    syllabus: tuple[int, ...]
    steps: tuple[Step, ...]
