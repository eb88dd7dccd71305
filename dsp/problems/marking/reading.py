"""Read a typed answer into its formulas and their regions."""

from typing import NamedTuple

from ...errors import FilterError, quoted
from ...notation.conventions import with_index_n
from ...notation.ranges import RADIUS, Bound, range_of
from ...notation.statements import UnreadStatement, pieces
from ...notation.tree import INDICES, ZERO, Statement
from ..sheets.facts import whole_list
from ..sheets.givens import Piece


class Reply(NamedTuple):
    """One formula, which may be in pieces by n, and the bounds on |z| that go with it."""

    pieces: tuple[Piece, ...] = ()
    region: tuple[Bound, ...] = ()


def statements_in(text: str) -> list[Statement]:
    """Return the statements among any words. Mathematics that cannot be read is refused."""
    found = pieces(text)
    for piece in found:
        if isinstance(piece, UnreadStatement):
            raise FilterError(f"In {quoted(piece.text)}: {piece.reason}")
    return [with_index_n(piece) for piece in found if isinstance(piece, Statement)]


def replies_in(text: str) -> list[Reply]:
    """Return each formula with its region, which may stand before it or after it.

    A name before = is dropped.
    """
    replies = [Reply()]
    for statement in statements_in(text):
        condition, (formulas, region) = range_of(statement), replies[-1]
        if condition and condition.subject == RADIUS:
            bounds = condition.bounds or (Bound(">", ZERO),)
            goes_on = not region or (len(region) == len(bounds) == 1 and len(replies) == 1 and not formulas)
            replies[-1:] = [Reply(formulas, region + bounds)] if goes_on else [replies[-1], Reply((), bounds)]
        elif condition and condition.subject in INDICES and formulas:
            last = Piece(formulas[-1].formula, formulas[-1].bounds + condition.bounds)
            replies[-1] = Reply((*formulas[:-1], last), region)
        elif not set(statement.relations) <= {"=", "≈"}:
            # A proviso, such as z ≠ 0, changes no value.
            if "≠" not in statement.relations and not condition:
                raise FilterError(f"{quoted(statement.text)} is not understood. A region reads |z| > 1/2.")
        elif not formulas or formulas[-1].bounds:
            replies[-1] = Reply((*formulas, Piece(whole_list(statement.sides[-1]))), region)
        else:
            replies.append(Reply((Piece(whole_list(statement.sides[-1])),)))
    return replies


def one_reply(text: str) -> Reply | None:
    """Return the only formula with all the bounds on |z|, or None if there is not just one formula."""
    replies = replies_in(text)
    formulas = [reply.pieces for reply in replies if reply.pieces]
    return (
        Reply(formulas[0], tuple(bound for reply in replies for bound in reply.region))
        if len(formulas) == 1
        else None
    )
