"""One thing made from others: y[n] = x[2 − n], n x[n], x[n] ∗ h[n], H(z) = H1(z) H2(z) or Y(z) = X(−z)."""

from dataclasses import replace
from typing import Any, NamedTuple

import sympy as sp

from ...errors import FilterError
from ...notation import printing, tree
from ...notation.tree import Node
from ..algebra.numbers import Number, is_zero, key, radius, tidy
from ..algebra.polynomials import coefficients_of
from ..algebra.ratios import for_fractions, ratio_of
from ..algebra.sequences import ExactRing, sequence_of
from ..algebra.values import STEP, N, Z
from ..algebra.writing import bracketed, power
from ..sheets import givens
from ..sheets.facts import name_of
from ..sheets.givens import sequence_name, signals_in, transform_name
from ..sheets.subjects import Subject, divides_by_a_transform
from .checks import confirm_function, confirm_pair, confirm_recursion
from .convolving import convolved
from .desk import Desk, Transformed, WrittenStep, notes_of, steps_of
from .inverting import inversion
from .pairs import from_sequence, gated
from .regions import EVERYWHERE, in_region, located, overlap


class Change(NamedTuple):
    """weight · n^ramp · base^n · x[direction·n − delay], where x is the `parent`."""

    parent: Transformed
    weight: Number
    ramp: int
    base: Number
    direction: int
    delay: int


def is_in_z(formula: Node) -> bool:
    """Whether a formula has powers of z, and none of 1/z."""
    powers = [
        each for each in tree.walk(formula) if isinstance(each, tree.Power) and each.base == tree.Name("z")
    ]
    return "z" in tree.letters(formula) and not any(
        isinstance(each.exponent, tree.Negative) for each in powers
    )


def _is_factored(formula: Any) -> bool:
    factors = sp.Mul.make_args(sp.fraction(sp.together(formula))[1])
    return all(len(coefficients_of(factor.as_base_exp()[0], Z)) <= 2 for factor in factors if factor.has(Z))


def _mapped(ring: ExactRing, argument: Any) -> ExactRing:
    """Return the z for which an argument such as z/2 or 1/z lies in the ring."""
    scale, exponent = argument.as_coeff_exponent(Z)
    if scale.has(Z) or not exponent.is_Integer or not exponent:
        raise FilterError("A transform can be taken at a multiple of a power of z, as in X(-z) or X(1/z).")
    ends = [
        edge if edge in (0, sp.oo) else tidy((edge / radius(scale)) ** (1 / abs(exponent))) for edge in ring
    ]
    if exponent < 0:
        ends = [sp.oo if edge == 0 else 1 / edge for edge in reversed(ends)]
    return ExactRing(*ends)


def given_transform(desk: Desk, subject: Subject, parents: list[Transformed]) -> Transformed:
    assert isinstance(subject.definition, givens.Transform)
    node, by_name = subject.definition.formula, {transform_name(each.name): each for each in parents}
    formula = desk.exact({name: each.ratio.formula for name, each in by_name.items()}).of(node)
    ratio = ratio_of(formula)
    typed = desk.numeric({name: each.ratio.at for name, each in by_name.items()})
    confirm_function(ratio, lambda z: typed.at(z=z).of(node))
    if not parents:
        found = Transformed(subject.name, ratio, EVERYWHERE, in_z=is_in_z(node))
        if not (is_whole := _is_one_fraction(node)) and ratio.poles:
            line = f"{found.label} = {desk.write.ratio(ratio, in_z=found.in_z)}"
            found = replace(found, steps=(WrittenStep("Put it over one denominator.", line),))
        return in_region(desk, found, subject.regions, is_factored=not is_whole or _is_factored(formula))
    in_z = all(each.in_z for each in parents)
    found = Transformed(subject.name, ratio, EVERYWHERE, notes=notes_of(parents), in_z=in_z)
    line = f"{found.label} = {printing.text(node)} = {desk.write.ratio(ratio, in_z=in_z)}"
    inherits = not (subject.regions or divides_by_a_transform(node))
    earlier = steps_of(parents) if inherits else tuple(step for each in parents for step in each.steps)
    found = replace(found, steps=(*earlier, WrittenStep("Put the transforms in.", line)))
    if not inherits:
        return in_region(desk, replace(found, notes=()), subject.regions, is_factored=True)
    arguments = [(by_name[each.name], desk.exact().of(each.argument)) for each in tree.samples(node)]
    ring = overlap(
        desk, ratio, [_mapped(each.ring, at) for each, at in arguments if at.has(Z)] or [EVERYWHERE]
    )
    return located(desk, found, ring, "It converges wherever each transform in it does.", is_factored=True)


def _is_one_fraction(node: Node) -> bool:
    return not isinstance(node, tree.Sum)


def _change_in(term: Any, parents: dict[str, Transformed]) -> Change | None:
    """Return what one term does to a signal, or None if no property of the transform covers it."""
    signals = list(term.atoms(sp.core.function.AppliedUndef))
    if len(signals) != 1 or str(signals[0].func) not in parents:
        return None
    index, rest = sp.expand(signals[0].args[0]), term / signals[0]
    direction, offset = index.coeff(N), index.subs(N, 0)
    if (
        rest.has(signals[0])
        or index != direction * N + offset
        or direction not in (1, -1)
        or not offset.is_Integer
    ):
        return None
    try:
        (mode,) = sequence_of(rest * STEP(N)).modes
    except (FilterError, ValueError):
        return None
    *lower, weight = mode.polynomial
    if len(lower) > 1 or not all(map(is_zero, lower)) or rest.has(sp.Abs):
        return None
    return Change(parents[str(signals[0].func)], weight, len(lower), mode.pole, int(direction), -int(offset))


def _property_steps(desk: Desk, change: Change) -> tuple[list[WrittenStep], Any, ExactRing]:
    """Return the steps that apply one property after another, and the transform and ring that they leave."""
    write, n, name = desk.write, desk.index, change.parent.name
    formula, ring, signal, steps = change.parent.ratio.formula(), change.parent.ring, f"{name}[{n}]", []

    def show(sentence: str) -> None:
        steps.append(
            WrittenStep(sentence, f"{signal} ↔ {write.ratio(ratio_of(formula))}, {write.ring(ring)}")
        )

    if change.delay:
        formula, signal = formula * Z**-change.delay, f"{name}[{write.time(change.delay)}]"
        show(f"A shift by {abs(change.delay)} multiplies the transform by {power('z', -change.delay)}.")
    if change.direction < 0:
        formula, ring = formula.subs(Z, 1 / Z), _mapped(ring, 1 / Z)
        signal = f"{name}[{write.time(-change.delay, -1)}]"
        show("Reversing time puts 1/z in the place of z, and turns the region inside out.")
    if key(change.base) != 1:
        formula, ring = formula.subs(Z, Z / change.base), _mapped(ring, Z / change.base)
        signal = f"({write.number(change.base)})^{n} {signal}"
        show(f"A factor a^{n} puts z/a in the place of z, and scales the region by |a|.")
    if change.ramp:
        formula, signal = -Z * sp.diff(formula, Z), f"{n} {signal}"
        show(f"A factor {n} turns a transform F(z) into −z dF/dz, in the same region.")
    if key(change.weight) != 1:
        formula, signal = formula * change.weight, f"{bracketed(write.number(change.weight))} {signal}"
        show("A constant factor carries over.")
    return steps, formula, ring


def _by_properties(desk: Desk, name: str, changes: list[Change]) -> Transformed:
    worked = [_property_steps(desk, change) for change in changes]
    parts = [ratio_of(formula) for _, formula, _ in worked]
    ratio = sum(parts[1:], parts[0])
    found = Transformed(name, ratio, overlap(desk, ratio, [ring for *_, ring in worked]))
    steps = [*steps_of(each.parent for each in changes), *(step for each, *_ in worked for step in each)]
    if len(changes) > 1:
        steps.append(
            WrittenStep("Add the terms.", f"{found.label} = {desk.write.ratio(for_fractions(ratio))}")
        )
    reason = (
        "The region takes in the overlap of the terms’ regions."
        if len(changes) > 1
        else "So this is its region."
    )
    return located(desk, replace(found, steps=tuple(steps)), found.ring, reason, is_factored=True)


def _named_factors(desk: Desk, star: tree.Star, parents: list[Transformed], count: int) -> list[Transformed]:
    """Return the factors of a convolution. One that is not a plain name is called v1, v2 and so on."""
    factors = []
    for place, node in enumerate(star.factors, count + 1):
        names = signals_in(node)
        if len(names) == 1 and name_of(node) == names[0]:
            factors.append(next(each for each in parents if each.name == names[0]))
            continue
        definition = givens.GivenSequence(f"v{place}", (givens.Piece(node),))
        factor = made_sequence(
            desk, Subject(definition.name, "sequence", False, "", definition=definition), parents
        )
        naming = WrittenStep(
            "Give this factor a name.", f"{factor.name}[{desk.index}] = {printing.text(node)}"
        )
        factors.append(
            replace(factor, steps=(naming, *factor.steps), known_steps=(naming,), is_list=definition.is_list)
        )
    return factors


def _without_stars(desk: Desk, formula: Node, parents: list[Transformed]) -> tuple[Node, list[Transformed]]:
    """Return the formula with a name, w1 or w2, for each convolution in it, and the parents with those."""
    made: list[Transformed] = []

    def name(node: Node) -> Node | None:
        if not (isinstance(node, tree.Star) and node.sure):
            return None
        factors = _named_factors(desk, node, parents, len(node.factors) * len(made))
        made.append(convolved(desk, f"w{len(made) + 1}", factors))
        return tree.Sample(made[-1].name, tree.Name("n"))

    return tree.rewritten(formula, name), parents + made


def made_sequence(desk: Desk, subject: Subject, parents: list[Transformed]) -> Transformed:
    assert isinstance(subject.definition, givens.GivenSequence)
    name, (first, *others) = subject.name, subject.definition.pieces
    if isinstance(first.formula, tree.Star) and first.formula.sure and not (others or first.bounds):
        return convolved(desk, name, _named_factors(desk, first.formula, parents, 0))
    formula, parents = _without_stars(desk, first.formula, parents)
    pieces = (first._replace(formula=formula), *others)
    used = signals_in(*(piece.formula for piece in pieces))
    by_name = {each.name: each for each in parents if sequence_name(each.name) in used}
    typed = desk.numeric({letter: each.sample for letter, each in by_name.items()})
    terms = sp.Add.make_args(sp.expand_mul(desk.exact().sequence(pieces)))
    changes = [_change_in(term, by_name) for term in terms]
    is_list = any(each.is_list for each in by_name.values())
    if all(changes) and subject.onset != "started" and not is_list:
        found = _by_properties(desk, name, [each for each in changes if each])
        confirm_pair(lambda n: typed.at(n=n).sequence(pieces), found.ratio, found.ring, found.sequence.breaks)
        return replace(found, notes=notes_of(by_name.values()))
    formulas = {letter: each.sequence.formula for letter, each in by_name.items()}
    sequence = gated(desk.exact(formulas).sequence(pieces), subject)
    found = from_sequence(desk, name, sequence)
    if subject.onset != "started":
        confirm_recursion(lambda n: typed.at(n=n).sequence(pieces), found.ratio, sequence.breaks)
    written = WrittenStep(
        "Put the sequences into the formula.", f"{name}[{desk.index}] = {desk.write.sequence(sequence)}"
    )
    steps = (
        (*(step for each in by_name.values() for step in inversion(desk, each)), written) if by_name else ()
    )
    notes = notes_of(by_name.values())
    return replace(
        found,
        steps=steps + found.steps,
        known_steps=steps,
        notes=notes,
        is_list=is_list and sequence.support is not None,
    )
