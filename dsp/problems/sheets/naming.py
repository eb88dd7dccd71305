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
    rewritten,
    samples,
    substituted,
)
from .givens import (
    Characteristic,
    Constant,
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
from .showing import shown

BEFORE_ZERO = ((Bound("<", ZERO),), (Bound("≤", Negative(Number("1"))),))
# What it says of each signal that it is 0 before n = 0.
SILENT_START: dict[str, Fact] = {"h": Region(word="causal"), "y": Flag("at rest"), "x": Flag("one-sided")}
A_PRODUCT = "A * beside a step or a pulse was read as a product. For a convolution, write ∗."


def _names(rows: list[Row]) -> set[str]:
    return {
        fact.name for row in rows for fact in row.facts if isinstance(fact, GivenSequence | Transform)
    } - {UNNAMED}


class Naming:
    """`rows` are the part's own, settled. `unread` are those that could not be."""

    def __init__(self, shared: list[Row], reading: SheetReading) -> None:
        self.convolves = reading.convolves
        self.own_names, self.names = _names(reading.rows), _names(shared + reading.rows)
        self.facts = [fact for row in shared + reading.rows for fact in row.facts]
        self.has_equation = any(isinstance(fact, Equation | Roots) for fact in self.facts)
        self.rows: list[Row] = []
        self.unread: list[UnreadStatement] = []
        self.notes: list[str] = []
        self.unnamed: list[Fact] = []
        for row in reading.rows:
            self.notes = []
            try:
                facts = tuple(filter(None, map(self.settled, row.facts)))
            except FilterError as error:
                self.unread.append(
                    UnreadStatement(
                        shown(row.facts, "n")[0].removeprefix("?[n] = ").removeprefix("?(z) = "),
                        0,
                        row.span,
                        str(error),
                    )
                )
                continue
            if facts:
                self.rows.append(Row(facts, row.span, (*row.notes, *self.notes)))

    def settled(self, fact: Fact) -> Fact | None:
        """Return the fact as it is to be used, or None if it gives nothing."""
        if isinstance(fact, Region) and fact.of == UNNAMED:
            named = [each for each in self.unnamed if isinstance(each, Transform)]
            return replace(fact, of=named[-1].name if named else "")
        if fact == Flag("loop") and not any(isinstance(each, Transform | Roots) for each in self.facts):
            return None
        if isinstance(fact, Transform):
            return self.transform(fact)
        if isinstance(fact, Constant):
            return self.constant(fact)
        if not isinstance(fact, GivenSequence):
            return fact
        if fact.name in SILENT_START and fact.pieces in [(Piece(ZERO, bounds),) for bounds in BEFORE_ZERO]:
            return SILENT_START[fact.name]
        pieces = tuple(Piece(rewritten(formula, self.star), bounds) for formula, bounds in fact.pieces)
        return self.named_sequence(pieces) if fact.name == UNNAMED else GivenSequence(fact.name, pieces)

    def constant(self, fact: Constant) -> Fact:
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

    def star(self, node: Node) -> Node | None:
        """Return a star as a sure convolution or as a product."""
        if not isinstance(node, Star):
            return None
        factors = tuple(rewritten(factor, self.star) for factor in node.factors)
        whole = [factor for factor in factors if signals_in(factor) or isinstance(factor, NumberList)]
        if node.sure or self.convolves or len(whole) == len(factors):
            return Star(factors, sure=True)
        if not whole and sum(not isinstance(factor, Sample) for factor in factors) > 1:
            raise FilterError("Between two sequences, * may be a product or a convolution. Write · or ∗.")
        self.notes.append(A_PRODUCT)
        return Product(factors)

    def transform(self, fact: Transform) -> Fact | None:
        # A function of z has no index, so a k in it is a gain.
        fact = replace(fact, formula=substituted(fact.formula, {"k": Name("K")}))
        is_polynomial_alone = Flag("characteristic") in self.facts and fact.name not in (
            "g",
            "h",
            "l",
            "x",
            "y",
        )
        if is_polynomial_alone and not signals_in(fact.formula) and fact.variable == "z":
            return Characteristic(fact.formula)
        if fact.name != UNNAMED:
            return fact
        if used := signals_in(fact.formula):
            return self.derived(fact, used)
        is_loop = "K" in letters(fact.formula) or Flag("loop") in self.facts
        name = "h" if fact.variable == "s" else "g" if is_loop else "x"
        return self.checked(replace(fact, name=name))

    def named_sequence(self, pieces: tuple[Piece, ...]) -> Fact | None:
        formula = pieces[0].formula
        if (used := signals_in(formula)) or isinstance(formula, Star):
            return self.derived(GivenSequence(UNNAMED, pieces), used)
        if isinstance(formula, Sample) and "x" in self.own_names:
            # As in "where u[n] is the unit step".
            return None
        if not (samples(formula) or isinstance(formula, NumberList) or pieces[0].bounds) and self.own_names:
            return None
        earlier = [each for each in self.unnamed if isinstance(each, GivenSequence)]
        is_second = len(earlier) == 1 and (
            self.convolves or (earlier[0].is_list and isinstance(formula, NumberList))
        )
        return self.checked(
            GivenSequence("h" if is_second or (self.convolves and "x" in self.own_names) else "x", pieces)
        )

    def derived(self, fact: GivenSequence | Transform, used: list[str]) -> Fact | None:
        """Name a formula such as x[n − 2]. If its signals are not given, it only mentions them."""
        if not self.names.issuperset(used):
            return None
        return replace(fact, name="v" if self.has_equation or "y" in self.own_names or "y" in used else "y")

    def checked(self, fact: GivenSequence | Transform) -> Fact:
        if fact.name in self.own_names:
            raise FilterError(
                "It has no name, so it is not clear what it is. Name it, as in y[n] = … or G(z) = …."
            )
        self.unnamed.append(fact)
        return fact
