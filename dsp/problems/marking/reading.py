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


def _add_region(replies: list[Reply], bounds: tuple[Bound, ...]) -> None:
    """Give bounds on |z| to the last reply, or start another if that has its region already."""
    formulas, region = replies[-1]
    # A ring may be typed as two bounds, "|z| > 1 and |z| < 2", before any formula.
    completes_a_ring = len(replies) == 1 and not formulas and len(region) == len(bounds) == 1
    if not region or completes_a_ring:
        replies[-1] = Reply(formulas, region + bounds)
    else:
        replies.append(Reply((), bounds))


def _add_formula(replies: list[Reply], piece: Piece) -> None:
    """Give a formula to the last reply, as its first piece or after a range of n. Or else start another."""
    formulas, region = replies[-1]
    if not formulas or formulas[-1].bounds:
        replies[-1] = Reply((*formulas, piece), region)
    else:
        replies.append(Reply((piece,)))


def replies_in(text: str) -> list[Reply]:
    """Return each formula with its region, which may stand before it or after it.

    A name before = is dropped, and so is a proviso such as z ≠ 0 or a < 1.
    """
    replies = [Reply()]
    for statement in statements_in(text):
        condition = range_of(statement)
        formulas, region = replies[-1]
        if condition and condition.subject == RADIUS:
            _add_region(replies, condition.bounds or (Bound(">", ZERO),))
        elif condition and condition.subject in INDICES and formulas:
            last = Piece(formulas[-1].formula, formulas[-1].bounds + condition.bounds)
            replies[-1] = Reply((*formulas[:-1], last), region)
        elif set(statement.relations) <= {"=", "≈"}:
            _add_formula(replies, Piece(whole_list(statement.sides[-1])))
        elif not condition and "≠" not in statement.relations:
            raise FilterError(f"{quoted(statement.text)} is not understood. A region reads |z| > 1/2.")
    return replies


def one_reply(text: str) -> Reply | None:
    """Return the only formula with all the bounds on |z|, or None if there is not just one formula."""
    replies = replies_in(text)
    formulas = [reply.pieces for reply in replies if reply.pieces]
    if len(formulas) != 1:
        return None
    return Reply(formulas[0], tuple(bound for reply in replies for bound in reply.region))
