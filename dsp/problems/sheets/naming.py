"""Settle what a row means once the others are known: a formula with no name, a star, a sequence of zeros."""

import re
from dataclasses import replace

from ...errors import FilterError
from ...notation.ranges import Bound
from ...notation.statements import UnreadStatement
from ...notation.tree import (
    ZERO,
    Name,
    Negative,
    Node,
    Number,
    NumberList,
    Product,
    Sample,
    Star,
    letters,
    rewrite_tree,
    samples,
    substitute_letters,
)
from .givens import (
    Characteristic,
    Constant,
    Definition,
    Equation,
    Fact,
    Flag,
    GivenSample,
    GivenSequence,
    Piece,
    Region,
    Roots,
    Transform,
    signals_in,
)
from .rows import UNNAMED, Row, SheetReading
from .showing import show_facts

# The two ways to write that a sequence is 0 before n = 0, and what that says of each signal.
ZERO_BEFORE_START = (
    (Piece(ZERO, (Bound("<", ZERO),)),),
    (Piece(ZERO, (Bound("≤", Negative(Number("1"))),)),),
)
MEANING_OF_ZERO_START: dict[str, Fact] = {
    "h": Region(word="causal"),
    "y": Flag("at rest"),
    "x": Flag("one-sided"),
}
# A transform with one of these names is never taken for a characteristic polynomial.
USUAL_NAMES = ("g", "h", "l", "x", "y")
A_PRODUCT = "A * beside a step or a pulse was read as a product. For a convolution, write ∗."


def settle_rows(shared: list[Row], reading: SheetReading) -> tuple[list[Row], list[UnreadStatement]]:
    """Return a part's own rows as they are to be used, and those that stay unclear.

    `shared` are the rows that it has from earlier parts.
    """
    settler = _Settler(shared, reading)
    rows, unread = [], []
    for row in reading.rows:
        settler.notes = []
        try:
            facts = tuple(filter(None, map(settler.settle, row.facts)))
        except FilterError as error:
            text = (
                show_facts(row.facts, "n")[0]
                .removeprefix(f"{UNNAMED}[n] = ")
                .removeprefix(f"{UNNAMED}(z) = ")
            )
            unread.append(UnreadStatement(text, 0, row.span, str(error)))
            continue
        if facts:
            rows.append(Row(facts, row.span, (*row.notes, *settler.notes)))
    return rows, unread


def _defined_names(rows: list[Row]) -> set[str]:
    facts = [fact for row in rows for fact in row.facts]
    return {fact.name for fact in facts if isinstance(fact, Definition)} - {UNNAMED}


class _Settler:
    """Settles the facts of one part in order. A method returns None for a fact that gives nothing."""

    def __init__(self, shared: list[Row], reading: SheetReading) -> None:
        self.convolves = reading.convolves
        self.own_names = _defined_names(reading.rows)
        self.names = _defined_names(shared + reading.rows)
        self.facts = [fact for row in shared + reading.rows for fact in row.facts]
        self.has_equation = any(isinstance(fact, Equation | Roots) for fact in self.facts)
        # How the present row was read.
        self.notes: list[str] = []
        # The formulas that had no name, with the names that they have been given.
        self.newly_named: list[Definition] = []

    def settle(self, fact: Fact) -> Fact | None:
        """Return the fact as it is to be used."""
        if isinstance(fact, Region) and fact.of == UNNAMED:
            transforms = [each for each in self.newly_named if isinstance(each, Transform)]
            return replace(fact, of=transforms[-1].name if transforms else "")
        if fact == Flag("loop") and not any(isinstance(each, Transform | Roots) for each in self.facts):
            # There is nothing to close a loop around.
            return None
        if isinstance(fact, Transform):
            return self.settle_transform(fact)
        if isinstance(fact, Constant):
            return self.settle_constant(fact)
        if isinstance(fact, GivenSequence):
            return self.settle_sequence(fact)
        return fact

    def settle_sequence(self, fact: GivenSequence) -> Fact | None:
        """Return a sequence with its stars settled and with a name. "h[n] = 0, n < 0" becomes "causal"."""
        if fact.name in MEANING_OF_ZERO_START and fact.pieces in ZERO_BEFORE_START:
            return MEANING_OF_ZERO_START[fact.name]
        pieces = tuple(
            Piece(rewrite_tree(formula, self.settle_star), bounds) for formula, bounds in fact.pieces
        )
        return self.name_sequence(pieces) if fact.name == UNNAMED else GivenSequence(fact.name, pieces)

    def settle_constant(self, fact: Constant) -> Fact:
        """Return y_0 = 1 as the sample y[0], if an equation has the signal y and not that letter."""
        subscripted = re.fullmatch(r"([a-z])_?(\d+)", fact.name)
        nodes = [node for each in self.facts if isinstance(each, Equation) for node in each.nodes]
        if (
            subscripted
            and subscripted[1] in {each.name for each in samples(*nodes)}
            and fact.name not in letters(*nodes)
        ):
            return GivenSample(subscripted[1], Number(subscripted[2]), fact.value)
        return fact

    def settle_star(self, node: Node) -> Node | None:
        """Return a * as a sure convolution or as a product. None leaves any other node as it is."""
        if not isinstance(node, Star):
            return None
        factors = tuple(rewrite_tree(factor, self.settle_star) for factor in node.factors)
        # A named signal or a list is a whole signal. A step or a pulse may be just a factor of one.
        whole = [factor for factor in factors if signals_in(factor) or isinstance(factor, NumberList)]
        if node.sure or self.convolves or len(whole) == len(factors):
            return Star(factors, sure=True)
        if not whole and sum(not isinstance(factor, Sample) for factor in factors) > 1:
            raise FilterError("Between two sequences, * may be a product or a convolution. Write · or ∗.")
        self.notes.append(A_PRODUCT)
        return Product(factors)

    def settle_transform(self, fact: Transform) -> Fact | None:
        """Return a transform with a name, or as a characteristic polynomial if the words speak of one."""
        # A function of z has no index, so a k in it is a gain.
        fact = replace(fact, formula=substitute_letters(fact.formula, {"k": Name("K")}))
        used = signals_in(fact.formula)
        may_be_polynomial = fact.name not in USUAL_NAMES and not used and fact.variable == "z"
        if may_be_polynomial and Flag("characteristic") in self.facts:
            return Characteristic(fact.formula)
        if fact.name != UNNAMED:
            return fact
        if used:
            return self.name_derived(fact, used)
        if fact.variable == "s":
            return self.give_name(fact, "h")
        is_loop = "K" in letters(fact.formula) or Flag("loop") in self.facts
        return self.give_name(fact, "g" if is_loop else "x")

    def name_sequence(self, pieces: tuple[Piece, ...]) -> Fact | None:
        """Return a sequence that has no name as x, or as h if it is the second of a convolution."""
        fact = GivenSequence(UNNAMED, pieces)
        formula, bounds = pieces[0]
        used = signals_in(formula)
        if used or isinstance(formula, Star):
            return self.name_derived(fact, used)
        if isinstance(formula, Sample) and "x" in self.own_names:
            # As in "where u[n] is the unit step".
            return None
        is_plainly_a_signal = samples(formula) or isinstance(formula, NumberList) or bounds
        if self.own_names and not is_plainly_a_signal:
            return None
        return self.give_name(fact, "h" if self.is_second_of_two(formula) else "x")

    def is_second_of_two(self, formula: Node) -> bool:
        """Return whether a sequence is to be convolved with another: the words say so, or both are lists."""
        earlier = [each for each in self.newly_named if isinstance(each, GivenSequence)]
        if self.convolves:
            return len(earlier) == 1 or "x" in self.own_names
        return len(earlier) == 1 and earlier[0].is_list and isinstance(formula, NumberList)

    def name_derived(self, fact: Definition, used: list[str]) -> Fact | None:
        """Return a formula such as x[n − 2] as y, or else as v. If x is not given, it is a mere mention."""
        if not self.names.issuperset(used):
            return None
        y_is_taken = self.has_equation or "y" in self.own_names or "y" in used
        return replace(fact, name="v" if y_is_taken else "y")

    def give_name(self, fact: Definition, name: str) -> Fact:
        """Return the formula under that name. It is refused if the part defines that name itself."""
        fact = replace(fact, name=name)
        if fact.name in self.own_names:
            raise FilterError(
                "It has no name, so it is not clear what it is. Name it, as in y[n] = … or G(z) = …."
            )
        self.newly_named.append(fact)
        return fact
