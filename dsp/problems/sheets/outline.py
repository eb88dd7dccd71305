"""The outline of an exercise: its opening, and its parts, which may have parts of their own."""

from dataclasses import dataclass, field
from string import ascii_lowercase

from ...errors import LimitError
from ...notation.part_marks import ROMAN
from ...notation.statements import PartMark, Piece

MAX_PARTS = 40


@dataclass(eq=False)
class Section:
    """What follows one mark, such as (a). Sections that are siblings have marks of one `style`."""

    mark: str = ""
    style: str = ""
    parent: "Section | None" = None
    pieces: list[Piece] = field(default_factory=list)
    children: list["Section"] = field(default_factory=list)

    @property
    def label(self) -> str:
        """Its mark, after those above it: "b", or "2.b". An exercise's own number is left out."""
        if self.parent is None:
            return ""
        is_alone = len(self.parent.children) == 1
        if is_alone and (self.children or self.mark.isdigit()):
            return self.parent.label
        return f"{self.parent.label}.{self.mark}".removeprefix(".")


def _style(label: str) -> str:
    """Return the first mark of the kind of list that a label belongs to: "1" for 3, and "i" for iv."""
    if not label:
        return "item"
    if label.isdigit():
        return "1"
    if label in ROMAN:
        return "i"
    return "A" if label.isupper() else "a"


def outline(pieces: list[Piece]) -> list[Section]:
    """Return the sections in the order of the text. The first is what stands before any mark."""
    sections = [Section()]
    # The present section, after those that it lies in.
    path = sections[:]
    for piece in pieces:
        if not isinstance(piece, PartMark):
            path[-1].pieces.append(piece)
            continue
        style, styles = _style(piece.label), [each.style for each in path]
        if style in styles:
            # This mark goes on with an open list, so it closes the sections from that level down.
            del path[styles.index(style) :]
        siblings, mark = path[-1].children, piece.label
        # An \item has no mark of its own, and Markdown numbers a list whose marks are all alike.
        if not mark or any(each.mark == mark for each in siblings):
            mark = str(len(siblings) + 1) if style == "1" else ascii_lowercase[len(siblings) % 26]
        section = Section(mark, style, path[-1])
        siblings.append(section)
        path.append(section)
        sections.append(section)
    if len(sections) > MAX_PARTS:
        raise LimitError(f"There are more parts than the limit of {MAX_PARTS}.")
    return sections
