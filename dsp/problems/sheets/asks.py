"""An ask is a phrase or a bare name in a text that may call for a question, as "poles" and "H(z)" do.

questions/listing.py matches asks to questions.
"""

from typing import NamedTuple

from ...notation.conventions import FREQUENCIES
from ...notation.tree import INFINITY, Call, Node, Sample, is_transform, letters
from .facts import name_of
from .givens import sequence_name


class Ask(NamedTuple):
    # One of the tags of a type of question, such as "stable".
    tag: str
    # Where it stands in the exercise.
    place: int
    # The name of the signal that it is about, if the text says.
    about: str = ""
    # For the tag "value", what is to be worked out, such as h[4].
    expression: Node | None = None


def ask_of_name(node: Node, place: int) -> Ask | None:
    """Return what a bare name asks for, if the node is one: h[n], H(z), y[∞], H(e^jω) or |H(ω)|."""
    name = name_of(node)
    if name and name != "u":
        return Ask("transform" if is_transform(name) else "sequence", place, sequence_name(name))
    if isinstance(node, Sample) and node.argument == INFINITY and not is_transform(node.name):
        return Ask("final_value", place, node.name)
    inner = node.argument if isinstance(node, Call) and node.function == "abs" else node
    if isinstance(inner, Sample) and is_transform(inner.name) and letters(inner) & FREQUENCIES:
        return Ask("frequency_response" if inner is node else "magnitude", place, sequence_name(inner.name))
    return None
