"""Parse the text of one statement into its tree.

A "doubt" is a spelling that could mean two things, such as a/bc. Each meaning is tried, and if more than one
parses, `TwoReadings` is raised. `declared` is always the names that are known to be signals or transforms.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, UnexpectedToken
from lark.exceptions import VisitError
from lark.lexer import Lexer

from ..errors import FilterError, LimitError, quoted
from . import printing
from .settling import Settler
from .spelling import EQUATION_NUMBER, respell
from .symbols import symbols
from .tokens import check_size
from .tree import Node, Statement, children

MAX_DEPTH = 120
# Each doubt doubles the work, so a short statement may have this many after its first, and a long one none.
MAX_DOUBTS = 2
# The characters in a long statement.
LONG = 1000
# A power with no brackets, whose end is not clear.
LOOSE_POWER = re.compile(
    r"""\^-?[\d.]+(?=[nkTπ])                            # z^-2n
      | e\^-?(?:(?:[jiTa-dω]|[\d.]+[ji])[\wπ]|[nk]/)    # e^-aT, e^-n/2
      | (?<=\d)e-\d+(?:\.\d|[nkT])                      # 2e-3n, from a page that lost the raising""",
    re.X,
)
# After a formula, (2) may be its number or a factor.
TRAILING_NUMBER = re.compile(rf"(?<=[\])}}\dz]) ({EQUATION_NUMBER})$")
# Copied from a PDF, z⁻¹ loses its raised exponent. Two constants in one sum give that away.
TWO_CONSTANTS = re.compile(r"(?:^|[(=])\s?[\d.]+ ?[-+][^()]{0,60}z-\d")
BULLET = re.compile(r"- [A-Za-z].*=")


class TwoReadings(FilterError):
    """A statement could be read in more than one way. `readings` has each, under a name."""

    def __init__(self, readings: dict[str, Statement]) -> None:
        ways = [f"as {name}: {quoted(printing.statement_text(each), 80)}" for name, each in readings.items()]
        super().__init__(f"This can be read two ways, {', or '.join(ways)}. Type the one that is meant.")
        self.readings = readings


class _PassThroughLexer(Lexer):
    """A lexer that only hands the parser the symbols that symbols.py has already made."""

    def __init__(self, _: Any) -> None:
        pass

    def lex(self, given: Any) -> Iterator[Any]:  # type: ignore[override]
        return iter(given)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer=_PassThroughLexer, maybe_placeholders=False)


def _run_grammar(text: str, declared: frozenset[str]) -> Any:
    """Return the grammar's parse of a text, before it is settled into a tree."""
    if loose := LOOSE_POWER.search(text):
        raise FilterError(
            f"It is not clear where the power ends in {quoted(text[loose.start() :], 12)}. Bracket it."
        )
    try:
        return _parser().parse(symbols(text, declared))
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise FilterError(f"It ends too soon, after {quoted(text[-20:])}. Is a bracket open?") from None
        raise FilterError(f"It cannot be read from {quoted(text[error.token.start_pos :], 20)} on.") from None


def _check_depth(statement: Statement) -> None:
    level = list(statement.sides)
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in children(node)]
        if not level:
            return
    raise LimitError(f"The formula is nested past the limit of {MAX_DEPTH}.")


def _settle(parse: Any, settler: Settler) -> Statement:
    try:
        statement = settler.transform(parse)
    except VisitError as error:
        if isinstance(error.orig_exc, RecursionError):
            raise LimitError(f"The formula is nested past the limit of {MAX_DEPTH}.") from None
        raise error.orig_exc from None
    _check_depth(statement)
    return statement


def as_written(text: str, declared: frozenset[str] = frozenset()) -> Statement:
    """Return the tree of a respelled statement, without looking for a bullet, a label or a lost ^ in it."""
    parse, settler = _run_grammar(text, declared), Settler(text, tight=True)
    statement = _settle(parse, settler)
    if settler.doubted:
        loose = _settle(parse, Settler(text, tight=False))
        raise TwoReadings({"a/bc meaning a/(bc)": statement, "a/bc meaning (a/b)c": loose})
    return statement


def _meanings(text: str) -> dict[str, str]:
    """Return the texts that this one may stand for, by name. It is empty if there is no doubt."""
    if number := TRAILING_NUMBER.search(text):
        label = number[1]
        return {
            f"equation number {label}": text[: number.start()],
            f"a formula with the factor {label}": text,
        }
    if BULLET.match(text):
        return {"a formula that starts with a minus": text, "a formula after a bullet": text[2:]}
    if TWO_CONSTANTS.search(text):
        return {"z-1 meaning z^-1": re.sub(r"(?<=z)(?=-\d)", "^", text), "z-1 meaning z minus 1": text}
    return {}


def _only_reading(meanings: dict[str, str], read: Callable[[str], Statement]) -> Statement:
    """Return the one reading that parses, with a note that names it. Raise if none does, or several do."""
    readings: dict[str, Statement] = {}
    failures = []
    for name, meaning in meanings.items():
        try:
            readings[name] = read(meaning)
        except TwoReadings as doubt:
            readings |= {f"{name}: {inner}": each for inner, each in doubt.readings.items()}
        except LimitError:
            raise
        except FilterError as error:
            failures.append(error)
    if len(readings) > 1:
        raise TwoReadings(readings)
    if not readings:
        raise failures[0]
    ((name, only),) = readings.items()
    return replace(only, notes=(f"Read as {name}.", *only.notes))


def parse_statement(text: str, declared: frozenset[str] = frozenset(), doubts: int = 0) -> Statement:
    """Return the tree of one respelled statement. `doubts` counts those that have been taken up already."""
    meanings = _meanings(text)
    if not meanings:
        return as_written(text, declared)
    if doubts > (MAX_DOUBTS if len(text) < LONG else 0):
        raise FilterError("It can be read in too many ways. Give the formula alone, with z^-1.")

    def read(meaning: str) -> Statement:
        if meaning == text:
            return as_written(text, declared)
        return parse_statement(meaning, declared, doubts + 1)

    return _only_reading(meanings, read)


def parse(text: str) -> Node:
    """Return the tree of one expression, as it was typed."""
    check_size(text)
    statement = as_written(respell(text).strip(" \n$"), frozenset())
    if statement.relations:
        raise FilterError(f"{quoted(text)} is a statement, where a value is needed.")
    return statement.sides[0]
