"""What one statement gives, by its shape alone."""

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
VARIABLES = frozenset("zs")
NOT_LINEAR = "The equation is not linear with constant coefficients, so the z-transform does not solve it."


def name_of(node: Node) -> str:
    """Return the name that a label has: x for x[n], H for H(z) or Y(z)/X(z).

    It is empty for anything else.
    """
    if isinstance(node, Quotient):
        return (
            "H"
            if (name_of(node.top), name_of(node.bottom)) in (("Y", "X"), ("Y", "U"), ("C", "R"), ("Y", "R"))
            else ""
        )
    if not (isinstance(node, Sample) and isinstance(node.argument, Name)):
        return ""
    usual = VARIABLES if is_transform(node.name) else INDICES
    return node.name if node.argument.text in usual and node.name != "δ" else ""


def whole_list(node: Node) -> Node:
    """Return a list without the dots that only stand for more zeros, as in {…, 0, ↑1, 2, 0, …}."""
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


def _is_shift(index: Node, counters: set[str]) -> bool:
    """Whether an index is n plus or minus something that does not change with n."""
    terms = index.terms if isinstance(index, Sum) else (index,)
    running = [term for term in terms if letters(term) & INDICES - counters]
    return len(running) == 1 and isinstance(running[0], Name)


def is_linear(node: Node, signals: set[str], counters: frozenset[str] = frozenset()) -> bool:
    """Whether those signals are only shifted, scaled by constants and added.

    A series counts with `counters`.
    """

    def uses_them(part: Node) -> bool:
        return any(each.name in signals for each in samples(part))

    def is_constant(part: Node) -> bool:
        return not samples(part) and not letters(part) & INDICES - counters

    if not uses_them(node):
        return True
    match node:
        case Sample(name, argument):
            return name_of(node) == name if is_transform(name) else _is_shift(argument, set(counters))
        case Sum(terms):
            return all(is_linear(term, signals, counters) for term in terms)
        case Negative(term):
            return is_linear(term, signals, counters)
        case Series(letter, first, last, term):
            return is_constant(first) and is_constant(last) and is_linear(term, signals, counters | {letter})
        case Quotient(top, bottom):
            return is_constant(bottom) and is_linear(top, signals, counters)
        case Product(factors):
            varying = [factor for factor in factors if not is_constant(factor)]
            return len(varying) == 1 and is_linear(varying[0], signals, counters)
    return False


def _is_system_equation(name: str, value: Node) -> bool:
    """Whether "name = value" relates an output to an input, and does not make one signal from others."""
    used = signals_in(value)
    if sequence_name(name) in used:
        return True
    has_one_input = len(used) == 1 or (len(used) == 2 and "w" in used)
    is_output = name in ("y", "Y", "u") and has_one_input and used[0] in ("x", "r", "w", "v", "e", "u")
    return (is_output or (name == "u" and "y" in used)) and is_linear(
        value, {each.name for each in samples(value)}
    )


def _equation(left: Node, right: Node) -> Equation:
    signals = {each.name for each in samples(left, right) if each.name not in ("u", "δ")}
    if not (is_linear(left, signals) and is_linear(right, signals)):
        raise FilterError(NOT_LINEAR)
    return Equation(left, right)


def _labelled(name: str, label: Node, value: Node) -> Fact:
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
        in_size = isinstance(left, Call) and left.function == "abs"
        sample = left.argument if isinstance(left, Call) and in_size else left
        if not isinstance(sample, Sample) or letters(sample) & (INDICES | VARIABLES):
            return None
        if is_transform(sample.name):
            facts.append(Scaling(sample.argument, value, in_size, sequence_name(sample.name)))
        elif in_size:
            return None
        else:
            facts.append(GivenSample(sample.name, sample.argument, value))
    return facts


def is_only_names(statement: Statement) -> bool:
    """Whether it names something and gives nothing, as "H(z) = Y(z)/X(z)" and "y[n] = …" do."""
    first, *others = statement.sides

    def is_idle(side: Node) -> bool:
        endless = any(isinstance(node, Series) and "∞" in letters(node.last) for node in walk(side))
        defines_the_transform = endless and "z" in letters(side) and bool(signals_in(side))
        return side == DOTS or name_of(side) == name_of(first) or defines_the_transform

    return bool(name_of(first)) and all(map(is_idle, others))


def facts_of(statement: Statement) -> list[Fact]:
    """Return what an equality gives. One that gives nothing that can be used is refused with the reason."""
    if defined_letters(statement):
        return [Constant(name, value) for name, value in values_of([statement]).items()]
    *lefts, value = statement.sides
    if len(lefts) == 2 and value == ZERO and is_transform(name_of(lefts[0]) or "x"):
        lefts = lefts[1:]
    if name := name_of(lefts[0]):
        return [_labelled(name, lefts[0], value)]
    if isinstance(lefts[0], Name) and lefts[0].text not in VARIABLES and not samples(value):
        name, used = lefts[0].text, letters(value)
        if used & VARIABLES:
            return [
                Transform(
                    sequence_name(name[0].upper() if len(name) > 2 else name), value, min(used & VARIABLES)
                )
            ]
        return [GivenSequence(sequence_name(name), (Piece(whole_list(value)),))]
    if (facts := _sample_facts(lefts, value)) is not None:
        return facts
    if (
        len(lefts) == 1
        and signals_in(lefts[0], value)
        and not any(isinstance(each, Star) for each in walk(*lefts))
    ):
        if isinstance(value, Number) and all(is_transform(each.name) for each in samples(*lefts)):
            return [Characteristic(Sum((lefts[0], Negative(value))))]
        return [_equation(lefts[0], value)]
    if len(lefts) == 1 and "z" in letters(lefts[0], value):
        return [Characteristic(lefts[0] if value == ZERO else Sum((lefts[0], Negative(value))))]
    raise FilterError(
        f"It is not clear what {quoted(statement.text)} gives. Name it, as in x[n] = … or H(z) = …."
    )
