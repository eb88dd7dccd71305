"""The words of one part of an exercise: the phrases among them, and the stretches that make a request."""

import re

from ...notation.statements import Piece, Span, Words
from ...notation.tree import Statement
from .phrases import REQUEST, Found, phrases_in

SENTENCE_END = re.compile(r"[.?!](?:\s|$)")
# Alone, these are words and not formulas, as in "a stable filter" and "the z transform".
ONE_LETTER_WORDS = ("a", "A", "I", "z")


class Prose:
    """The words in lower case, with a § for each formula: "Find X(z) if causal" gives "find § if causal".

    `places` has the place in the exercise of each character of `text`. All spans are places in the exercise.
    """

    def __init__(self, exercise: str, pieces: list[Piece]) -> None:
        self.text = ""
        self.places: list[int] = []
        for character, place in _characters(exercise, pieces):
            is_extra_space = character == " " and self.text[-1:] in ("", " ")
            if not is_extra_space:
                self.text += character
                self.places.append(place)
        self.phrases = [
            Found(phrase, (self.places[start], self.places[end - 1] + 1))
            for phrase, (start, end) in phrases_in(self.text)
        ]

    def requests(self) -> list[Span]:
        """Return the first and the last place of each request.

        A request runs from a word such as "find" to the end of its sentence, or is a whole question.
        """
        ends = [stop.end() for stop in SENTENCE_END.finditer(self.text)]
        spans = []
        start = 0
        for end in [*ends, len(self.text)]:
            sentence = self.text[start:end]
            if request := REQUEST.search(sentence):
                spans.append((self.places[start + request.start()], self.places[end - 1]))
            elif "?" in sentence:
                spans.append((self.places[start], self.places[end - 1]))
            start = end
        return spans


def _characters(exercise: str, pieces: list[Piece]) -> list[tuple[str, int]]:
    """Return each character of the prose with its place. A gap between two pieces gives one space."""
    characters = []
    end = pieces[0].span[0] if pieces else 0
    for piece in pieces:
        start, stop = piece.span
        if start > end:
            characters.append((" ", end))
        if isinstance(piece, Words) or (isinstance(piece, Statement) and piece.text in ONE_LETTER_WORDS):
            # The lower case of İ has two characters, of which the first will do.
            characters += [
                (exercise[place].lower()[0], place) for place in range(start, stop) if exercise[place] != "$"
            ]
        else:
            characters.append(("§", start))
        end = stop
    return characters
