"""Read lesson files. A mistake is reported with its file, step and cause, and spoils no other lesson."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from pathlib import Path
from typing import Any, Literal, TypeVar

import yaml
from pydantic import Field, ValidationError

from dsp import FilterError
from dsp.constants import MAX_TEXT
from dsp.errors import quoted
from dsp.problems.sheets.parts import read_exercise
from dsp.problems.worksheets import check_readable
from dsp.reading.text import unicode_encoding

from ..model.document import FILTER_KEYS, PERSONAL_KEYS, TASK_KEYS, Message, refusal
from ..model.link import FILTER_FIELDS, link_fields, read_fields
from ..model.parts import SHOWN, TOUCHED
from .goals import Condition
from .prose import render_markdown
from .steps import Choice, Claim, Lesson, LessonStep

BUILT_IN_LESSONS = Path(__file__).parent / "content"
MAX_STEPS = 99
MAX_CHOICES = 8
# The YAML between two lines of ---, at the top of the file.
HEADER = re.compile(r"\s*---\n(.*?)\n---\n", re.S)
# A step's fenced block of YAML.
BLOCK = re.compile(r"^```(?:yaml)? *\n(.*?)^```$", re.S | re.M)
# "- [x] It alternates", and its explanation on the indented lines below. The groups are mark, text and why.
CHOICE = re.compile(r"^[-*] \[([ xX])\] (.+)((?:\n+[ \t]+.+)*)", re.M)
Model = TypeVar("Model", bound=Message)


class Header(Message):
    format: Literal["1"]
    title: str = Field(min_length=1)
    summary: str = ""
    minutes: int = Field(default=5, ge=1)
    syllabus: tuple[int, ...] = ()


class StepFields(Message):
    link: str = ""
    then: str = ""
    goal: tuple[Condition, ...] = ()
    solution: str = ""
    hint: str = ""
    done: str = ""
    problem: str = ""
    show: str = ""
    then_show: str = ""
    touch: str = ""
    claims: tuple[Claim, ...] = ()
    then_claims: tuple[Claim, ...] = ()
    was: tuple[str, ...] = ()


def _read_yaml(text: str, model: type[Model]) -> Model:
    """Return the YAML as that model, or raise FilterError with the cause in an author's terms."""
    # In YAML a # after a space starts a comment, which would silently drop a link.
    text = re.sub(r"\b(link|then|solution|like): /?#", r"\1: ", text)
    try:
        if any(isinstance(event, yaml.AliasEvent) for event in yaml.parse(text, yaml.BaseLoader)):
            raise FilterError("YAML aliases are not read.")
        # The base loader makes strings and nothing else.
        return model.model_validate(yaml.load(text, yaml.BaseLoader) or {})
    except yaml.MarkedYAMLError as error:
        line = text.split("\n")[error.problem_mark.line] if error.problem_mark else ""
        raise FilterError(
            f"{error.problem} in {quoted(line)}. Put quotes round text that holds a colon."
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise FilterError("the _read_yaml part is not YAML.") from None
    except ValidationError as error:
        raise FilterError(refusal(error)) from None


def _merge_fields(fields: dict[str, str], later: dict[str, str]) -> dict[str, str]:
    """Return a link's keys with later ones over them. A filter given in another way replaces the earlier."""
    # The earlier keys that no longer count.
    replaced: set[str] = set()
    if later.keys() & {"b", "a"} and not fields.keys() & {"b", "a"}:
        replaced |= {*FILTER_KEYS}
    if later.keys() & FILTER_FIELDS and "formula" not in later:
        replaced |= {"formula", "letters"}
    if later.keys() & {"zeros", "poles"}:
        replaced |= {"b", "a"}
    kept = {key: value for key, value in fields.items() if key not in replaced}
    if "letters" in later and "letters" in kept and "formula" not in later:
        # Letters that are not given again keep their values.
        later = later | {"letters": f"{kept['letters']},{later['letters']}"}
    return kept | later


def document_of(*links: str) -> dict[str, Any]:
    """Return the document of a link, with the keys of any others laid over it in turn."""
    fields = reduce(_merge_fields, map(link_fields, links))
    return read_fields(fields).model_dump(
        exclude={*PERSONAL_KEYS, *TASK_KEYS, "panel", "picture", "drawn", "letter", "pull", "sketch"}
    )


def _changes(link: str, changes: str) -> dict[str, Any]:
    """Return what changes in the link's document when the keys in `changes` are laid over it."""
    if not changes:
        return {}
    before, after = document_of(link), document_of(link, changes)
    # The whole filter, since the learner may have moved any of it.
    whole = (*FILTER_KEYS, "formula", "letters") if after["formula"] else FILTER_KEYS
    return {key: value for key, value in after.items() if key in whole or value != before[key]}


@dataclass(frozen=True)
class LinkedChanges:
    """A step's changes, as the link keys that its file gives.

    Each is worked out when first needed, since a formula loads the library for exact arithmetic.
    """

    link: str
    then_keys: str
    solution_keys: str

    @cached_property
    def setup(self) -> dict[str, Any]:
        return document_of(self.link)

    @cached_property
    def then(self) -> dict[str, Any]:
        return _changes(self.link, self.then_keys)

    @cached_property
    def solution(self) -> dict[str, Any]:
        return _changes(self.link, self.solution_keys)


def split_step(body: str) -> tuple[StepFields, str, tuple[Choice, ...]]:
    """Split a step's body into its YAML block, its text and its choices."""
    found = BLOCK.search(body)
    block = _read_yaml(found[1], StepFields) if found else StepFields()
    body = BLOCK.sub("", body, count=1)
    choices = tuple(
        Choice(text.strip(), " ".join(why.split()), mark != " ") for mark, text, why in CHOICE.findall(body)
    )
    return block, CHOICE.sub("", body).strip(), choices


def _read_part_names(key: str, text: str, known: tuple[str, ...]) -> tuple[str, ...]:
    """Return the names in a list such as "diagram, clocked"."""
    names = tuple(text.replace(",", " ").split())
    for name in names:
        if name not in known:
            raise FilterError(f"{key}: {quoted(name)} is not one of {', '.join(known)}.")
    return names


def _check_choices(choices: tuple[Choice, ...]) -> None:
    if sum(choice.right for choice in choices) != 1 or not 2 <= len(choices) <= MAX_CHOICES:
        raise FilterError(f"a question needs 2 to {MAX_CHOICES} choices, with exactly one marked [x].")
    for choice in choices:
        if not choice.why:
            raise FilterError(
                f"the choice {quoted(choice.text)} needs its explanation, indented on the next line."
            )


def _check_question(block: StepFields, choices: tuple[Choice, ...]) -> None:
    """Raise FilterError if the step asks in more than one way, or its choices or its problem are faulty."""
    if choices:
        _check_choices(choices)
        if block.goal:
            raise FilterError("a step has choices or a goal, not both.")
    if block.problem:
        if choices or block.goal:
            raise FilterError("a step with a problem has no choices and no goal.")
        check_readable(read_exercise(block.problem))


def _read_step(title: str, body: str, last_link: str) -> LessonStep:
    """Return the step under one heading. If it has no link of its own, it takes `last_link`."""
    block, text, choices = split_step(body)
    link = block.link or last_link
    _check_question(block, choices)
    texts = [text, block.hint, block.done]
    for choice in choices:
        texts += [choice.text, choice.why]
    # Rendering raises for a formula that cannot be typeset. Between them, these two reach every <<…>> part.
    for words in texts:
        render_markdown(words)
        render_markdown(words, "z", "oppenheim")
    return LessonStep(
        title=title,
        text=text,
        changes=LinkedChanges(link, block.then, block.solution),
        choices=choices,
        goal=block.goal,
        hint=block.hint,
        done=block.done,
        problem=block.problem,
        show=_read_part_names("show", block.show, SHOWN),
        then_show=_read_part_names("then_show", block.then_show, SHOWN),
        touch=_read_part_names("touch", block.touch, TOUCHED),
        claims=block.claims,
        then_claims=block.then_claims,
        links=(link, block.solution if block.goal else block.then),
        was=block.was,
    )


def decode_lesson(content: bytes) -> str:
    """Return a file's text, with plain line ends and no spaces at the ends of lines."""
    if len(content) > MAX_TEXT:
        raise FilterError("the file is past the limit of 1 MB.")
    try:
        text = content.decode(unicode_encoding(content))
    except UnicodeDecodeError as error:
        # A file does not say which code page it is in, and a wrong guess would garble the prose.
        line = content.count(b"\n", 0, error.start) + 1
        raise FilterError(f"line {line} is not UTF-8. Save the file as UTF-8.") from None
    # Text pasted from a page or a word processor has no-break spaces, which would hide a heading or a choice.
    lines = text.lstrip("\ufeff").replace("\N{NO-BREAK SPACE}", " ").splitlines()
    return "\n".join(line.rstrip() for line in lines) + "\n"


def split_lesson(text: str) -> tuple[Header, list[tuple[str, str]]]:
    """Split a lesson's text into its header, and each step's title and body."""
    top = HEADER.match(text)
    if not top:
        raise FilterError("it must start with format: 1 and title: …, between two lines of ---.")
    try:
        header = _read_yaml(top[1], Header)
    except FilterError as error:
        raise FilterError(f"header: {error}") from None
    lead, *parts = re.split(r"^## +(.+)$", text[top.end() :], flags=re.M)
    titles, bodies = parts[::2], parts[1::2]
    if lead.strip() or not 0 < len(titles) <= MAX_STEPS:
        raise FilterError(f"after the header come 1 to {MAX_STEPS} steps, each under a ## heading.")
    return header, list(zip(titles, bodies, strict=True))


def read_lesson(content: bytes, *, is_ours: bool = False) -> Lesson:
    """Return the lesson in a file, or raise FilterError at its first mistake.

    If it `is_ours`, its links are not read yet, since the tests have checked them.
    """
    header, parts = split_lesson(decode_lesson(content))
    steps = []
    link = ""
    for number, (title, body) in enumerate(parts, 1):
        try:
            step = _read_step(title, body, link)
            if not is_ours:
                # Asking for these reads the links, and so raises any mistake in them now.
                _ = step.then, step.solution, step.setup
        except FilterError as error:
            raise FilterError(f"step {number}, {quoted(title)}: {error}") from None
        steps.append(step)
        link = step.links[0]
    return Lesson(header.title, header.summary, header.minutes, header.syllabus, tuple(steps))


def _lesson_files(folders: Iterable[Path]) -> Iterator[Path]:
    for folder in folders:
        for path in sorted(folder.iterdir()):
            if path.suffix.lower() == ".md" and not path.name.startswith("."):
                yield path


def _lesson_name(path: Path) -> str:
    """Return the file's name without any leading number: "01-One pole.md" gives "one-pole"."""
    unnumbered = re.sub(r"^\d+[-_ ]+", "", path.stem)
    return re.sub(r"\W+", "-", unnumbered).lower()[:80]


def read_folders(folders: Iterable[Path]) -> tuple[dict[str, Lesson], list[str]]:
    """Return the lessons by name, and a message for each file that could not be read."""
    lessons, faults = {}, []
    for path in _lesson_files(folders):
        name = _lesson_name(path)
        try:
            if name in lessons:
                raise FilterError(f"another lesson is already named {quoted(name)}. Rename the file.")
            with path.open("rb") as file:
                lessons[name] = read_lesson(file.read(MAX_TEXT + 1), is_ours=path.parent == BUILT_IN_LESSONS)
        except (FilterError, OSError) as error:
            faults.append(f"{path.name}: {getattr(error, 'strerror', None) or error}")
    return lessons, faults
