"""Turn the tokens of one formula into the grammar's symbols.

This is where a run of letters becomes a product, x( becomes a signal while a( stays a factor, and a bar
becomes an opening or a closing one.
"""

import re
from collections.abc import Iterator

from lark import Token as Symbol

from ..errors import FilterError, quoted
from .spelling import FUNCTIONS
from .tokens import NAME_OR_FUNCTION, Token, looks_like_a_word, partners, scan
from .units import UNIT, unit_name

# These are signals or transforms whenever a bracket follows. Other letters must show that they are.
SIGNALS = "xyhuδ"
TRANSFORMS = "HXY"
# These are signals when the bracket holds an index, as in f(n - 1).
LIKELY_SIGNALS = "fgvw"
# Nobody puts brackets around a lone factor, so a(n) and A(z) declare a name. But K(z) is a gain times z.
DECLARED = re.compile(
    r"""(?<![^\W\d])(?:
        ([a-hl-mo-y](?:_\w{1,8}|\d{1,2})?)[\[(][nk][\])]                  # r(k)
      | ((?!K\()[A-Z](?:_\w{1,8}|\d{1,2})?)[ ]?[\[(][ ]?[zs][ ]?[\])]     # G1(z)
      | ([A-Z][A-Za-z]{1,8})\([zs]\)[ ]?=                                # Hlp(z) =
    )""",
    re.X,
)
# A run of more Latin letters than this is no product.
MOST_LETTERS = 4
# The symbols with which a value can end.
VALUE_ENDS = frozenset({"NUMBER", "NAME", "_CLOSE", "_CLOSE_BAR", "_DEGREE"})
# The grammar's name for each kind of token, where that differs.
GRAMMAR_NAMES = {
    "CARET": "_CARET", "DEGREE": "_DEGREE", "ARROW": "_ARROW", "COMMA": "_COMMA", "FRAC": "_FRAC",
    "SERIES": "_SERIES", "OPEN": "_OPEN", "CLOSE": "_CLOSE", "SYMBOL": "NAME", "ROOT": "FUNCTION",
}  # fmt: skip


def canonical(name: str) -> str:
    """Return one spelling for b_0 and b0. z_1 keeps its underscore, since z1 may have lost a ^."""
    return name if name[0] in "zjiesπ" else re.sub(r"_(?=\d+$)", "", name)


def declared_names(text: str) -> frozenset[str]:
    """Return the letters that a text uses as signals or transforms, such as r in r(k) and G in G(z)."""
    return frozenset(canonical("".join(groups)) for groups in DECLARED.findall(text))


class _Reader:
    """Collects the symbols of one formula. A `place` is an index into its tokens."""

    def __init__(self, text: str, declared: frozenset[str]) -> None:
        self.text = text
        self.declared = declared | declared_names(text)
        self.tokens = scan(text)
        self.closing = partners(self.tokens)
        self.symbols: list[Symbol] = []
        self.open_bars = 0

    def add(self, kind: str, text: str, start: int) -> None:
        self.symbols.append(Symbol(kind, text, start, end_pos=start + len(text)))

    def after_a_value(self) -> bool:
        return bool(self.symbols) and self.symbols[-1].type in VALUE_ENDS

    def argument(self, place: int) -> str | None:
        """Return what the brackets after that token hold, with the opening one."""
        if place + 1 not in self.closing:
            return None
        return self.text[self.tokens[place + 1].start : self.tokens[self.closing[place + 1]].start]

    def takes_argument(self, name: str, place: int) -> bool:
        """Return whether the brackets after this name hold its argument, as in x(n), and not a factor."""
        argument = self.argument(place)
        if argument is None or argument[0] == "{":
            return False
        if name[0].isupper():
            return name in self.declared or (name[0] in TRANSFORMS and not self.tokens[place + 1].spaced)
        # An index has no z and no signal in it, and z, n, k, j, i and π are never signals.
        if re.search(r"[z\[]|[xyhuδ]\d?\(", argument[1:]) or name[0] in "znkjiπ":
            return False
        has_index = bool(re.search(r"(?<![a-z])[nk](?![a-z])|^.-?\d+$", argument))
        could_be_one = name in self.declared or name[0] in LIKELY_SIGNALS or argument[0] == "["
        return name[0] in SIGNALS or (could_be_one and has_index)

    def is_whole_name(self, place: int) -> bool:
        """Return whether a run of letters is one name, as it is in "gain = 2" and "Hlp(z) = …"."""
        run, following = self.tokens[place].text, self.tokens[place + 1 : place + 2]
        if place == 0 and following and following[0].text == "=":
            return True
        return run in self.declared and run[0] != "K" and self.argument(place) is not None

    def letters(self, place: int) -> None:
        """Add a symbol for each name or function in a run of letters. Only the last can be a signal."""
        token = self.tokens[place]
        parts = [token.text] if self.is_whole_name(place) else NAME_OR_FUNCTION.findall(token.text)
        if len(parts) > 1:
            self.check_product(place, parts)
        for part in parts:
            if re.fullmatch(r"s\d+", part):
                raise FilterError(
                    f"{quoted(part)} may have lost a ^. Write s^{part[1:]}, or s_{part[1:]} for a name."
                )
        start = token.start
        for index, part in enumerate(parts, 1):
            if re.fullmatch(FUNCTIONS, part):
                kind = "FUNCTION"
            elif index == len(parts) and self.takes_argument(canonical(part), place):
                kind = "SIGNAL"
            else:
                kind = "NAME"
            self.add(kind, canonical(part), start)
            start += len(part)

    def check_product(self, place: int, parts: list[str]) -> None:
        """Refuse a word, such as oops or sinc(…), that would otherwise be read as letters multiplied."""
        run = self.tokens[place].text
        # e, i and j are numbers, so they do not count.
        latin = [part for part in parts if re.fullmatch("[a-df-hk-zA-Z]", part)]
        is_called = self.argument(place) is not None and not self.tokens[place + 1].spaced
        is_other_function = is_called and (len(latin) > 2 or (len(parts[0]) > 2 and parts[-1] in latin))
        if is_other_function or len(latin) > (2 if looks_like_a_word(run) else MOST_LETTERS):
            raise FilterError(f"{quoted(run)} is not a number or a known symbol.")

    def unit(self, token: Token) -> str | None:
        """Return the unit with which the text ends from this token on. A bare s is one only after T =."""
        found = UNIT.fullmatch(self.text, token.start) if self.after_a_value() else None
        if not found or (found[0] == "s" and not re.match("[Th] ?=", self.text)):
            return None
        return unit_name(found)

    def bar(self, token: Token) -> None:
        """Add a bar, which closes an absolute value if one is open and a value has just ended."""
        closes = self.open_bars > 0 and self.after_a_value()
        self.open_bars += -1 if closes else 1
        self.add("_CLOSE_BAR" if closes else "_OPEN_BAR", token.text, token.start)

    def read(self) -> list[Symbol]:
        places = iter(range(len(self.tokens)))
        for place in places:
            token = self.tokens[place]
            if token.kind == "LETTERS" and (unit := self.unit(token)):
                self.add("UNIT", unit, token.start)
                break
            if token.kind == "LETTERS":
                self.letters(place)
            elif token.kind == "BAR":
                self.bar(token)
            elif token.text == '"':
                self.quotation(token, places)
            elif token.kind == "RULE":
                raise FilterError("These dashes are not one fraction bar. Write (…)/(…).")
            elif token.kind != "BREAK":
                self.add(GRAMMAR_NAMES.get(token.kind, token.kind), token.text, token.start)
        return self.symbols

    def quotation(self, opening: Token, places: Iterator[int]) -> None:
        """Add the words up to the next double quote as one symbol, and move `places` past them."""
        closing = next((self.tokens[place] for place in places if self.tokens[place].text == '"'), None)
        words = self.text[opening.end : closing.start] if closing else opening.text
        self.add("TEXT" if closing else "JUNK", words, opening.start)


def symbols(text: str, declared: frozenset[str]) -> list[Symbol]:
    """Return the grammar's symbols for a respelled formula. `declared` are signals known from elsewhere."""
    return _Reader(text, declared).read()
