"""Turn one equality into facts by its shape alone, with no regard to the words around it.

A fact is one thing that is given: a constant, a sequence, a transform, a sample, a gain, or an equation.
A label is the left side of a definition, such as x[n] or H(z). In the tree, both of those are a `Sample`.
"""

from ...errors import FilterError, quoted
from ...notation.definitions import defined_letters, values_of
from ...notation.tree import (
    DOTS,
    INDICES,
    ZERO,
    Call,
    Name,
    Negative,
    Node,
    Number,
    NumberList,
    Product,
    Quotient,
    Sample,
    Series,
    Star,
    Statement,
    Sum,
    is_transform,
    letters,
    samples,
    walk,
)
from .givens import (
    Characteristic,
    Constant,
    Equation,
    Fact,
    GivenSample,
    GivenSequence,
    Piece,
    Scaling,
    Transform,
    sequence_name,
    signals_in,
)

MAX_LIST = 200
# Quotients of an output by an input, as textbooks name them. Each is another name for H.
OUTPUT_OVER_INPUT = (("Y", "X"), ("Y", "U"), ("C", "R"), ("Y", "R"))
# In control texts u is both the output of a controller and the input of a plant.
OUTPUT_NAMES = ("y", "Y", "u")
INPUT_NAMES = ("x", "r", "w", "v", "e", "u")
# The letters that a transform may be a function of.
VARIABLES = frozenset("zs")
NOT_LINEAR = "The equation is not linear with constant coefficients, so the z-transform does not solve it."


def name_of(node: Node) -> str:
    """Return the name in a label: x for x[n], and H for H(z) or Y(z)/X(z). Anything else gives ""."""
    if isinstance(node, Quotient):
        return "H" if (name_of(node.top), name_of(node.bottom)) in OUTPUT_OVER_INPUT else ""
    if not (isinstance(node, Sample) and isinstance(node.argument, Name)):
        return ""
    usual = VARIABLES if is_transform(node.name) else INDICES
    return node.name if node.argument.text in usual and node.name != "δ" else ""


def whole_list(node: Node) -> Node:
    """Return a list without the dots that only stand for more zeros, as in {…, 0, ↑1, 2, 0, …}.

    A list with any other dots is refused. What is no list is returned as it is.
    """
    if not isinstance(node, NumberList):
        return node
    entries, origin = list(node.entries), node.origin
    if entries[-2:] == [ZERO, DOTS]:
        entries.pop()
    if entries[:2] == [DOTS, ZERO]:
        if origin is None:
            raise FilterError("The list does not say where n = 0 is. Mark that entry, as in {1, ↑2, 3}.")
        entries, origin = entries[1:], origin - 1
    if DOTS in entries or len(entries) > MAX_LIST:
        raise FilterError(f"A list must be given whole, with at most {MAX_LIST} numbers. Or give a formula.")
    return NumberList(tuple(entries), origin)


def _is_shift(index: Node, counters: frozenset[str]) -> bool:
    """Return whether an index is n plus or minus something that does not change with n."""
    terms = index.terms if isinstance(index, Sum) else (index,)
    running = [term for term in terms if letters(term) & (INDICES - counters)]
    return len(running) == 1 and isinstance(running[0], Name)


def _is_coefficient(node: Node, counters: frozenset[str]) -> bool:
    return not samples(node) and not letters(node) & (INDICES - counters)


def is_linear(node: Node, signals: set[str], counters: frozenset[str] = frozenset()) -> bool:
    """Return whether those signals are only shifted, scaled by constants and added.

    `counters` are the letters that enclosing sums run over. Such a k is not the time index.
    """
    if not any(each.name in signals for each in samples(node)):
        return True
    match node:
        case Sample(name, argument):
            if is_transform(name):
                # Its argument must be plain z or s: X(2z) does not count.
                return name_of(node) == name
            return _is_shift(argument, counters)
        case Sum(terms):
            return all(is_linear(term, signals, counters) for term in terms)
        case Negative(term):
            return is_linear(term, signals, counters)
        case Series(letter, first, last, term):
            has_fixed_ends = _is_coefficient(first, counters) and _is_coefficient(last, counters)
            return has_fixed_ends and is_linear(term, signals, counters | {letter})
        case Quotient(top, bottom):
            return _is_coefficient(bottom, counters) and is_linear(top, signals, counters)
        case Product(factors):
            varying = [factor for factor in factors if not _is_coefficient(factor, counters)]
            return len(varying) == 1 and is_linear(varying[0], signals, counters)
    return False


def _is_system_equation(name: str, value: Node) -> bool:
    """Return whether "name = value" is a system's equation, and not one signal made from others."""
    used = signals_in(value)
    if sequence_name(name) in used:
        return True
    # w is the usual name of a structure's inner signal, so it does not count as a second input.
    has_one_input = len(used) == 1 or (len(used) == 2 and "w" in used)
    is_output = name in OUTPUT_NAMES and has_one_input and used[0] in INPUT_NAMES
    is_feedback = name == "u" and "y" in used
    return (is_output or is_feedback) and is_linear(value, {each.name for each in samples(value)})


def _equation(left: Node, right: Node) -> Equation:
    signals = {each.name for each in samples(left, right) if each.name not in ("u", "δ")}
    if not (is_linear(left, signals) and is_linear(right, signals)):
        raise FilterError(NOT_LINEAR)
    return Equation(left, right)


def _labelled_fact(name: str, label: Node, value: Node) -> Fact:
    """Return what "x[n] = value" or "X(z) = value" gives."""
    if _is_system_equation(name, value) and not isinstance(label, Quotient):
        return _equation(label, value)
    if is_transform(name):
        variable = "s" if "s" in letters(label, value) else "z"
        return Transform(sequence_name(name), value, variable)
    return GivenSequence(name, (Piece(whole_list(value)),))


def _sample_facts(lefts: list[Node], value: Node) -> list[Fact] | None:
    """Return what "y[−1] = y[−2] = 0" or "|H(1)| = 1" gives, or None if the left is no such thing."""
    facts: list[Fact] = []
    for left in lefts:
        is_magnitude = isinstance(left, Call) and left.function == "abs"
        sample = left.argument if isinstance(left, Call) and is_magnitude else left
        if not isinstance(sample, Sample) or letters(sample) & (INDICES | VARIABLES):
            return None
        if is_transform(sample.name):
            facts.append(Scaling(sample.argument, value, is_magnitude, sequence_name(sample.name)))
        elif is_magnitude:
            return None
        else:
            facts.append(GivenSample(sample.name, sample.argument, value))
    return facts


def is_only_names(statement: Statement) -> bool:
    """Return whether an equality names something and gives nothing, as "H(z) = Y(z)/X(z)" does."""
    first, *others = statement.sides

    def adds_nothing(side: Node) -> bool:
        endless = any(isinstance(node, Series) and "∞" in letters(node.last) for node in walk(side))
        # As in X(z) = Σ x[n] z⁻ⁿ.
        defines_the_transform = endless and "z" in letters(side) and bool(signals_in(side))
        return side == DOTS or name_of(side) == name_of(first) or defines_the_transform

    return bool(name_of(first)) and all(map(adds_nothing, others))


def _bare_definition(name: str, value: Node) -> Fact:
    """Return what "H = 1/(z − 1)" or "x = {1, 2}" gives, where the name has no argument."""
    variables = letters(value) & VARIABLES
    if not variables:
        return GivenSequence(sequence_name(name), (Piece(whole_list(value)),))
    if len(name) > 2:
        # A word such as "plant" is known by its first letter. A name such as H1 stays.
        name = name[0].upper()
    return Transform(sequence_name(name), value, "s" if "s" in variables else "z")


def _equation_fact(left: Node, right: Node) -> Fact | None:
    """Return the difference equation or the characteristic equation that "left = right" is, or None."""
    one_side = left if right == ZERO else Sum((left, Negative(right)))
    if signals_in(left, right) and not any(isinstance(each, Star) for each in walk(left)):
        if isinstance(right, Number) and all(is_transform(each.name) for each in samples(left)):
            # As in 1 + G(z) = 0.
            return Characteristic(one_side)
        return _equation(left, right)
    if "z" in letters(left, right):
        return Characteristic(one_side)
    return None


def facts_of(statement: Statement) -> list[Fact]:
    """Return what an equality gives. One that gives nothing that can be used is refused with the reason."""
    if defined_letters(statement):
        return [Constant(name, value) for name, value in values_of([statement]).items()]
    *lefts, value = statement.sides
    label = name_of(lefts[0])
    if len(lefts) == 2 and value == ZERO and label and is_transform(label):
        # In "P(z) = z² − z + K = 0", the label only names the polynomial.
        lefts = lefts[1:]
    left = lefts[0]
    if name := name_of(left):
        return [_labelled_fact(name, left, value)]
    if isinstance(left, Name) and left.text not in VARIABLES and not samples(value):
        return [_bare_definition(left.text, value)]
    if facts := _sample_facts(lefts, value):
        return facts
    if len(lefts) == 1 and (fact := _equation_fact(left, value)):
        return [fact]
    raise FilterError(
        f"It is not clear what {quoted(statement.text)} gives. Name it, as in x[n] = … or H(z) = …."
    )
