"""A worksheet: the givens of a text, and every question that they can answer."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from ..errors import FilterError, quoted
from ..filter import Filter
from ..notation.printing import BREAK
from .process import SOLVER
from .results import OfferedQuestion, Request
from .sheets.filters import filter_text
from .sheets.finding import subjects_of
from .sheets.parts import Exercise, Part, read_exercise
from .sheets.showing import show_facts
from .solution import Solution, solution_of

NO_FORMULA = "There is no formula here. Give a sequence, a transform or an equation."


class Given(NamedTuple):
    """One row of givens, as it was read. `part` is the b of (b), and empty before the first part."""

    text: str
    latex: str
    part: str


class Unread(NamedTuple):
    """Mathematics that could not be read or used, and why."""

    text: str
    reason: str


@dataclass(frozen=True)
class Question:
    """One question that the givens can answer. Its title is true whatever the prose said."""

    name: str
    title: str
    part: str
    asked: bool
    about: str = field(repr=False)
    form: str = field(repr=False)
    _request: Request = field(repr=False)
    _doubts: tuple[str, ...] = field(repr=False)

    def solve(self) -> Solution:
        """Work it, or raise a FilterError that says why it has no answer."""
        return solution_of(self._request, self._doubts)


@dataclass(frozen=True)
class Worksheet:
    """What `worksheet` returns. `text` is what was read."""

    text: str
    givens: tuple[Given, ...]
    unread: tuple[Unread, ...]
    questions: tuple[Question, ...]


def _unread_in(part: Part, earlier: Part | None) -> list[Unread]:
    """Return what a part could not read, and the givens that it is the first to find no use for."""
    _, unusable = subjects_of(part.givens)
    if earlier and unusable:
        _, already_reported = subjects_of(earlier.givens)
        unusable = [each for each in unusable if each not in already_reported]
    return [Unread(each.text, each.reason) for each in part.unread] + [Unread(*each) for each in unusable]


def unread_by_part(exercise: Exercise) -> dict[str, list[Unread]]:
    """Return what could not be read or used, by the label of its part."""
    found: dict[str, list[Unread]] = {}
    for part, earlier in zip(exercise.parts, [None, *exercise.parts], strict=False):
        found.setdefault(part.label, []).extend(_unread_in(part, earlier))
    return found


def _doubts(unread: dict[str, list[Unread]], label: str) -> tuple[str, ...]:
    """Return a note for each unread piece up to that part, since a part shares the givens before it."""
    labels = list(unread)
    pieces = [piece for each in labels[: labels.index(label) + 1] for piece in unread[each]]
    return tuple(
        f"This leaves out {quoted(piece.text)}, which may bear on it. {piece.reason}" for piece in pieces
    )


@lru_cache(maxsize=512)
def worksheet_at(text: str, letters: str) -> Worksheet:
    """Return the worksheet with its letters at those values, as a link has them.

    It is cached, since a class asks for it many times.
    """
    exercise = read_exercise(text)
    request = Request("questions", text, letters)
    listed = SOLVER.ask(request, list[OfferedQuestion]) if exercise.gives_something else []
    unread = unread_by_part(exercise)
    givens = []
    for part in exercise.parts:
        for row in part.rows:
            plain, latex = show_facts(row.facts, part.givens.index)
            givens.append(Given(plain, latex.replace(BREAK, ""), part.label))
    questions = [
        Question(
            each.name,
            each.title,
            each.part,
            each.asked,
            each.about,
            each.form,
            replace(request, place=place),
            _doubts(unread, each.part),
        )
        for place, each in enumerate(listed)
    ]
    return Worksheet(
        text, tuple(givens), tuple(piece for each in unread.values() for piece in each), tuple(questions)
    )


def worksheet(source: str | Filter) -> Worksheet:
    """Read the formulas of an exercise, and list every question that they can answer.

    The words of the text only decide which questions come first. None is solved until it is asked to be.

    Parameters
    ----------
    source : str or Filter
        An exercise, as it is typed or pasted, or a filter to work. Text is parsed and never evaluated.

    Returns
    -------
    Worksheet
        `givens` are the rows that were read, each with `text`, `latex` and `part`. `unread` is the
        mathematics that was not, each piece with `text` and `reason`. `questions` have `name`, `title`,
        `part` and `asked`, and `solve()` returns a question's `Solution`. Those that the text asks come
        first.

    Raises
    ------
    FilterError
        Only past a limit.

    Examples
    --------
    >>> sheet = worksheet("y[n] = 0.5y[n-1] + x[n]. a) Is it stable? b) Find the response to a unit step.")
    >>> [(q.part, q.title) for q in sheet.questions if q.asked]
    [('a', 'Is H stable, taken as causal?'), ('b', 'Step response of H, from rest')]
    >>> sheet.questions[1].solve().answer
    'y[n] = 2 u[n] - (0.5)^n u[n]'
    """
    text = filter_text(source) if isinstance(source, Filter) else source
    # This refuses what is not text, before the cache tries to hash it.
    read_exercise(text)
    return worksheet_at(text, "")


def first_question(sheet: Worksheet) -> Question:
    """Return the first question asked, or else the usual one. A text that leaves that in doubt is refused."""
    if not sheet.questions or (sheet.unread and not sheet.questions[0].asked):
        raise FilterError(why_nothing(sheet))
    return sheet.questions[0]


def check_readable(exercise: Exercise) -> None:
    """Refuse an exercise that gives nothing, or that has mathematics which cannot be read.

    It needs no solver.
    """
    for part in exercise.parts:
        if part.unread:
            piece = part.unread[0]
            raise FilterError(f"In {quoted(piece.text)}: {piece.reason}")
    if not exercise.gives_something:
        raise FilterError(NO_FORMULA)


def solve_all(text: str) -> list[Solution | str]:
    """Return the solution of each question that a text asks, or else why it has none.

    All share one time limit.
    """
    found: list[Solution | str] = []
    with SOLVER.time_limit():
        sheet = worksheet(text)
        questions = [each for each in sheet.questions if each.asked] or [first_question(sheet)]
        for question in questions:
            label = f"({question.part}) " if question.part else ""
            try:
                solution = question.solve()
                found.append(replace(solution, title=label + solution.title))
            except FilterError as error:
                if len(questions) == 1:
                    raise
                found.append(f"{label}{question.title}\n{error}")
    return found


def why_nothing(sheet: Worksheet) -> str:
    """Return why a sheet has no question to answer."""
    if sheet.unread:
        return f"In {quoted(sheet.unread[0].text)}: {sheet.unread[0].reason}"
    return NO_FORMULA


def solve(text: str) -> Solution:
    """Work a problem exactly, step by step, and check the result numerically.

    It answers the first question that the text asks, or else the usual one for those givens. The solution's
    `title` says which. `worksheet` offers the others.

    Parameters
    ----------
    text : str
        A sequence, a transform with its region, a difference equation, two sequences, a loop or an H(s).
        It is parsed and never evaluated.

    Returns
    -------
    Solution

    Raises
    ------
    FilterError
        With the cause, and always within ten seconds.

    Examples
    --------
    >>> solve("y[n] - (1/2)y[n-1] = x[n]; x[n] = u[n]; y[-1] = 2").answer
    'y[n] = 2 u[n]'
    """
    with SOLVER.time_limit():
        return first_question(worksheet(text)).solve()
