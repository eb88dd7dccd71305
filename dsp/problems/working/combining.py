"""Work out a transform that is given by a formula, and a sequence that is made from other sequences.

Examples are H(z) = H1(z) H2(z), Y(z) = X(−z), y[n] = x[2 − n], n x[n] and x[n] ∗ h[n].
The "parents" are the signals and systems that the formula names, already transformed.
"""

from dataclasses import replace
from typing import Any, NamedTuple, TypeGuard

import sympy as sp

from ...errors import FilterError
from ...notation import printing, tree
from ...notation.tree import Node
from ..algebra.numbers import Number, is_zero, key, radius, tidy
from ..algebra.polynomials import coefficients_of
from ..algebra.ratios import Ratio, for_fractions, ratio_of
from ..algebra.sequences import ExactRing, sequence_of
from ..algebra.values import STEP, N, Z
from ..algebra.writing import bracketed, power
from ..sheets import givens
from ..sheets.facts import name_of
from ..sheets.givens import sequence_name, signals_in, transform_name
from ..sheets.subjects import Subject, divides_by_a_transform
from .checks import confirm_function, confirm_pair, confirm_recursion
from .convolving import convolve
from .desk import Desk, Samples, Transformed, WrittenStep, notes_of, steps_of
from .inverting import inversion
from .pairs import from_sequence, sequence_with_onset
from .regions import EVERYWHERE, in_region, overlap, with_region


class Change(NamedTuple):
    """weight · n^ramp · base^n · x[direction·n − delay], where x is the `parent`."""

    parent: Transformed
    weight: Number
    ramp: int
    base: Number
    direction: int
    delay: int


def is_in_z(formula: Node) -> bool:
    """Return whether a formula has powers of z, and none of 1/z."""
    powers = [
        each for each in tree.walk(formula) if isinstance(each, tree.Power) and each.base == tree.Name("z")
    ]
    return "z" in tree.letters(formula) and not any(
        isinstance(each.exponent, tree.Negative) for each in powers
    )


def _is_factored(formula: Any) -> bool:
    """Return whether the formula's denominator is a product of first-order factors."""
    factors = sp.Mul.make_args(sp.fraction(sp.together(formula))[1])
    return all(len(coefficients_of(factor.as_base_exp()[0], Z)) <= 2 for factor in factors if factor.has(Z))


def _map_ring(ring: ExactRing, argument: Any) -> ExactRing:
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
    """Return a transform that is given as a formula in z, which may name its parents' transforms."""
    assert isinstance(subject.definition, givens.Transform)
    node = subject.definition.formula
    by_name = {transform_name(each.name): each for each in parents}
    formula = desk.exact({name: each.ratio.formula for name, each in by_name.items()}).of(node)
    ratio = ratio_of(formula)
    typed = desk.numeric({name: each.ratio.at for name, each in by_name.items()})
    confirm_function(ratio, lambda z: typed.at(z=z).of(node))
    if parents:
        return _from_parents(desk, subject, node, ratio, parents)
    found = Transformed(subject.name, ratio, EVERYWHERE, in_z=is_in_z(node))
    is_sum = isinstance(node, tree.Sum)
    if is_sum and ratio.poles:
        line = f"{found.label} = {desk.write.ratio(ratio, in_z=found.in_z)}"
        found = replace(found, steps=(WrittenStep("Put it over one denominator.", line),))
    return in_region(desk, found, subject.regions, is_factored=is_sum or _is_factored(formula))


def _from_parents(
    desk: Desk, subject: Subject, node: Node, ratio: Ratio, parents: list[Transformed]
) -> Transformed:
    """Return the steps and the region of a ratio whose formula, `node`, is made of other transforms."""
    in_z = all(each.in_z for each in parents)
    found = Transformed(subject.name, ratio, EVERYWHERE, in_z=in_z)
    line = f"{found.label} = {printing.text(node)} = {desk.write.ratio(ratio, in_z=in_z)}"
    substitution = WrittenStep("Put the transforms in.", line)
    if subject.regions or divides_by_a_transform(node):
        # The parents' regions do not decide this one, so their steps and notes on regions are left out.
        earlier = [step for each in parents for step in each.steps]
        found = replace(found, steps=(*earlier, substitution))
        return in_region(desk, found, subject.regions, is_factored=True)
    found = replace(found, steps=(*steps_of(parents), substitution), notes=notes_of(parents))
    by_name = {transform_name(each.name): each for each in parents}
    uses = [(by_name[each.name], desk.exact().of(each.argument)) for each in tree.samples(node)]
    rings = [_map_ring(parent.ring, argument) for parent, argument in uses if argument.has(Z)]
    ring = overlap(desk, ratio, rings or [EVERYWHERE])
    return with_region(
        desk, found, ring, "It converges wherever each transform in it does.", is_factored=True
    )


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
    # What multiplies the signal must be one term: weight·base^n, or n times that.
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
    formula, ring = change.parent.ratio.formula(), change.parent.ring
    signal = f"{name}[{n}]"
    steps = []

    def show(sentence: str) -> None:
        steps.append(
            WrittenStep(sentence, f"{signal} ↔ {write.ratio(ratio_of(formula))}, {write.ring(ring)}")
        )

    if change.delay:
        formula, signal = formula * Z**-change.delay, f"{name}[{write.time(change.delay)}]"
        show(f"A shift by {abs(change.delay)} multiplies the transform by {power('z', -change.delay)}.")
    if change.direction < 0:
        formula, ring = formula.subs(Z, 1 / Z), _map_ring(ring, 1 / Z)
        signal = f"{name}[{write.time(-change.delay, -1)}]"
        show("Reversing time puts 1/z in the place of z, and turns the region inside out.")
    if key(change.base) != 1:
        formula, ring = formula.subs(Z, Z / change.base), _map_ring(ring, Z / change.base)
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
    """Return the transform of a sum of changed signals, from the properties of the z-transform."""
    steps = list(steps_of(each.parent for each in changes))
    formulas, rings = [], []
    for change in changes:
        own_steps, formula, ring = _property_steps(desk, change)
        steps += own_steps
        formulas.append(formula)
        rings.append(ring)
    first, *others = map(ratio_of, formulas)
    ratio = sum(others, first)
    found = Transformed(name, ratio, overlap(desk, ratio, rings))
    reason = "So this is its region."
    if others:
        line = f"{found.label} = {desk.write.ratio(for_fractions(ratio))}"
        steps.append(WrittenStep("Add the terms.", line))
        reason = "The region takes in the overlap of the terms’ regions."
    return with_region(desk, replace(found, steps=tuple(steps)), found.ring, reason, is_factored=True)


def _is_convolution(node: Node) -> TypeGuard[tree.Star]:
    return isinstance(node, tree.Star) and node.sure


def _named_factors(desk: Desk, star: tree.Star, parents: list[Transformed], count: int) -> list[Transformed]:
    """Return the factors of a convolution. One that is no plain name is called v1, v2, … after `count`."""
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


def _name_convolutions(
    desk: Desk, formula: Node, parents: list[Transformed]
) -> tuple[Node, list[Transformed]]:
    """Return the formula with a name, w1 or w2, for each convolution in it, and the parents with those."""
    made: list[Transformed] = []

    def name(node: Node) -> Node | None:
        if not _is_convolution(node):
            return None
        factors = _named_factors(desk, node, parents, len(node.factors) * len(made))
        made.append(convolve(desk, f"w{len(made) + 1}", factors))
        return tree.Sample(made[-1].name, tree.Name("n"))

    return tree.rewrite_tree(formula, name), parents + made


def _by_substitution(
    desk: Desk, subject: Subject, pieces: tuple[givens.Piece, ...], parents: dict[str, Transformed]
) -> Transformed:
    """Return the transform of a formula in other sequences, by putting their closed forms into it."""
    formulas = {name: each.sequence.formula for name, each in parents.items()}
    sequence = sequence_with_onset(desk.exact(formulas).sequence(pieces), subject)
    found = from_sequence(desk, subject.name, sequence)
    if subject.onset != "started":
        confirm_recursion(_direct_samples(desk, pieces, parents), found.ratio, sequence.breaks)
    line = f"{subject.name}[{desk.index}] = {desk.write.sequence(sequence)}"
    steps = tuple(step for each in parents.values() for step in inversion(desk, each))
    if parents:
        steps += (WrittenStep("Put the sequences into the formula.", line),)
    is_list = any(each.is_list for each in parents.values()) and sequence.support is not None
    notes = notes_of(parents.values())
    return replace(found, steps=steps + found.steps, known_steps=steps, notes=notes, is_list=is_list)


def _direct_samples(desk: Desk, pieces: tuple[givens.Piece, ...], parents: dict[str, Transformed]) -> Samples:
    """Return the formula's samples, worked out from the parents' samples with no transform, for a check."""
    evaluator = desk.numeric({name: each.sample for name, each in parents.items()})
    return lambda n: evaluator.at(n=n).sequence(pieces)


def made_sequence(desk: Desk, subject: Subject, parents: list[Transformed]) -> Transformed:
    """Return the transform of a sequence that is made from others.

    The properties of the transform are used if they cover every term. Else the sequence is found first.
    """
    assert isinstance(subject.definition, givens.GivenSequence)
    first, *others = subject.definition.pieces
    if _is_convolution(first.formula) and not (others or first.bounds):
        return convolve(desk, subject.name, _named_factors(desk, first.formula, parents, 0))
    formula, parents = _name_convolutions(desk, first.formula, parents)
    pieces = (first._replace(formula=formula), *others)
    used = signals_in(*(piece.formula for piece in pieces))
    by_name = {each.name: each for each in parents if sequence_name(each.name) in used}
    terms = sp.Add.make_args(sp.expand_mul(desk.exact().sequence(pieces)))
    changes = [change for term in terms if (change := _change_in(term, by_name))]
    has_list = any(each.is_list for each in by_name.values())
    if len(changes) < len(terms) or subject.onset == "started" or has_list:
        return _by_substitution(desk, subject, pieces, by_name)
    found = _by_properties(desk, subject.name, changes)
    confirm_pair(_direct_samples(desk, pieces, by_name), found.ratio, found.ring, found.sequence.breaks)
    return replace(found, notes=notes_of(by_name.values()))
