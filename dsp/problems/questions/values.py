"""Questions whose answer is one number."""

from collections.abc import Callable

import sympy as sp

from ...errors import FilterError
from ...notation import printing, tree
from ...notation.parsing import parse
from ..algebra.lines import with_value
from ..algebra.numbers import Number, is_zero, key, mp, numeric, radius, tidy
from ..algebra.ratios import Ratio, inverse, transform
from ..algebra.sequences import Mode, Sequence, sequence_of
from ..algebra.writing import Writer, bracketed, joined
from ..marking.numbers import NumberKey
from ..sheets.givens import Givens, sequence_name
from ..sheets.subjects import Subject
from ..working.checks import AGREEMENT, FAR, confirm, confirm_zero
from ..working.deriving import derive_transform, lasting
from ..working.desk import Desk, Transformed, WrittenStep
from ..working.inverting import inversion
from .common import confirm_close, equality_chain, is_on_or_outside_circle
from .sequences import SAMPLES_SHOWN, series_steps
from .types import Answer, is_a_step, is_worked, question

A_NUMBER = "A number"
# The square of a sequence with more terms than this has too many to add by hand.
MOST_SQUARED = 4
# The most samples that are written out in a sum of squares.
MOST_SUMMED = 40
# A z so large that a causal transform has reached its limit there.
HUGE = mp.mpf(10) ** 60
# The energy is checked on a grid of frequencies, to this share. The grid is only fine enough for that if
# every term dies away at least as fast as SLOWEST_DECAY^n.
GRID_TOLERANCE = 1e-2
SLOWEST_DECAY = 0.8


def _sequence_title(what: str) -> Callable[[Subject, Givens], str]:
    """Return the maker of a title such as "Energy of x[n]". For a system it names the impulse response."""

    def title(subject: Subject, _: Givens) -> str:
        return f"{what} of the impulse response of {{it}}" if subject.is_system else f"{what} of {{it}}"

    return title


def _sample(desk: Desk, subject: Subject, node: tree.Sample) -> tuple[Number, list[WrittenStep]]:
    """Return a sample such as h[4], and the steps to it."""
    n, write = desk.exact().whole(node.argument), desk.write
    if subject.onset == "lasting":
        sequence, steps = lasting(desk, subject)
    else:
        found = derive_transform(desk, subject)
        if found.from_zero and n < 0:
            raise FilterError(f"With initial conditions, the solution is for {desk.index} ≥ 0.")
        sequence = found.sequence
        steps = series_steps(desk, found, n + 1) if 0 <= n < SAMPLES_SHOWN else inversion(desk, found)
        confirm_close(found.sample(mp.mpf(n)), numeric(sequence.exactly(n)))
    value = sequence.exactly(n)
    return value, [
        *steps,
        WrittenStep(
            f"Take the sample at {desk.index} = {n}.", f"{printing.text(node)} = {write.number(value)}"
        ),
    ]


def _point(desk: Desk, found: Transformed, node: tree.Sample) -> tuple[Number, list[WrittenStep]]:
    """Return a transform's value such as H(1), and the steps to it."""
    write, point = desk.write, tidy(desk.exact().of(node.argument))
    value, ratio = found.ratio.exactly(point), found.ratio.reduced
    sides = [printing.text(node)]
    if not is_zero(point):
        confirm_close(ratio.at(numeric(point)), numeric(value))
        formula = write.ratio(ratio, factored=False, in_z=found.in_z)
        sides.append(with_value(formula, "z", write.number(point), write.number(tidy(1 / point))))
    sentence = f"Put z = {write.number(point)} into {found.label}."
    inner, outer = found.ring.edges
    if not inner < abs(key(point)) < outer and ratio.poles:
        sentence += (
            " The point is outside the region of convergence, so this is the formula’s value, and no sum "
            "of samples."
        )
    return value, [*found.steps, WrittenStep(sentence, equality_chain(*sides, write.number(value)))]


@question(
    "value",
    "Value of {it}",
    form=A_NUMBER,
    offered=lambda subject, _: subject.source == "expression",
)
def value(desk: Desk, subject: Subject) -> Answer:
    """Answer with the value of an expression in samples and values of transforms, such as h[4] + H(1)."""
    assert subject.expression
    write, parents = desk.write, {parent.name: parent for parent in subject.parents}
    values: dict[tree.Node, Number] = {}
    steps: list[WrittenStep] = []
    for node in tree.samples(subject.expression):
        if parent := parents.get(sequence_name(node.name)):
            if tree.is_transform(node.name):
                values[node], own = _point(desk, derive_transform(desk, parent), node)
            else:
                values[node], own = _sample(desk, parent, node)
            steps += own
    # Each stands in as a letter, so that its exact value need not be printed and read back.
    letters = {node: f"#{place}" for place, node in enumerate(values)}
    formula = tree.rewrite_tree(
        subject.expression, lambda node: tree.Name(letters[node]) if node in letters else None
    )
    result = tidy(desk.exact().at(**{letters[node]: each for node, each in values.items()}).of(formula))
    line = f"{subject.words} = {write.number(result)}"
    if subject.expression not in values:
        in_numbers = tree.rewrite_tree(
            subject.expression, lambda node: parse(write.number(values[node])) if node in values else None
        )
        chain = equality_chain(subject.words, printing.text(in_numbers), write.number(result))
        steps.append(WrittenStep("Put that into the expression.", chain))
    first = subject.parents[0]
    about = None if first.onset == "lasting" else derive_transform(desk, first)
    return Answer(line, NumberKey(numeric(result)), tuple(steps), about)


@question(
    "initial_value", _sequence_title("Initial value"), form=A_NUMBER, offered=is_a_step, only_if_asked=True
)
@question("initial_value", _sequence_title("Initial value"), form=A_NUMBER, offered=is_worked)
def initial_value(desk: Desk, subject: Subject) -> Answer:
    found, write = derive_transform(desk, subject), desk.write
    result = found.sequence.exactly(0)
    line = f"{found.name}[0] = {write.number(result)}"
    if not found.is_causal or found.known is not None:
        sentence = f"Take the sample at {desk.index} = 0."
        if not found.is_causal:
            sentence += " The initial value theorem is only for causal sequences."
        return Answer(
            line, NumberKey(numeric(result)), (*inversion(desk, found), WrittenStep(sentence, line)), found
        )
    confirm_close(found.ratio.at(HUGE), numeric(result))
    steps = (
        *found.steps,
        WrittenStep(
            "It is causal, so the initial value is the limit of the transform as z goes to ∞. Write "
            "it in powers of z⁻¹.",
            f"{found.label} = {write.ratio(found.ratio, factored=False)}",
        ),
        WrittenStep("Every power of z⁻¹ goes to 0, which leaves the constants.", line),
    )
    return Answer(line, NumberKey(numeric(result)), steps, found)


@question(
    "final_value",
    _sequence_title("Final value"),
    form="A number, or none",
    needs_decay=True,
    offered=is_a_step,
    only_if_asked=True,
)
@question(
    "final_value",
    _sequence_title("Final value"),
    form="A number, or none",
    needs_decay=True,
    offered=is_worked,
)
def final_value(desk: Desk, subject: Subject) -> Answer:
    found, write = derive_transform(desk, subject), desk.write
    if not found.ring.outer.is_infinite:
        raise FilterError(
            "The final value theorem is for a sequence that runs to the right, and this does not."
        )
    product = (found.ratio * Ratio.of((1, -1))).reduced
    sentence = "The final value theorem takes the limit of this product at z = 1."
    steps = [*found.all_steps, WrittenStep(sentence, f"(1 - z^-1) {found.label} = {write.ratio(product)}")]
    lasts = tuple((pole, count) for pole, count in product.poles if is_on_or_outside_circle(pole))
    if lasts:
        sentence = "These poles of the product are not inside the unit circle, so the sequence has no limit."
        why = "The theorem needs every pole inside the unit circle, except for a simple one at 1."
        return Answer(
            '"There is no final value"',
            NumberKey(None, why),
            (*steps, WrittenStep(sentence, write.roots(lasts))),
            found,
        )
    result = product.exactly(sp.S.One)
    confirm_close(found.sequence.at(FAR), numeric(result))
    steps.append(
        WrittenStep(
            "No pole of the product is on or outside the unit circle, so the theorem applies. Put z = 1.",
            equality_chain(
                '"final value"', with_value(write.ratio(product), "z", "1", "1"), write.number(result)
            ),
        )
    )
    return Answer(f'"final value" = {write.number(result)}', NumberKey(numeric(result)), tuple(steps), found)


def _energy_steps(desk: Desk, found: Transformed, result: Number) -> list[WrittenStep]:
    """Return the steps to the energy: a plain sum of squares, an autocorrelation, or geometric series."""
    write, sequence, n = desk.write, found.sequence, desk.index
    support = sequence.support
    if support is not None:
        squares = joined(
            f"{bracketed(write.number(radius(sequence.exactly(time))))}^2"
            for time in support[:MOST_SUMMED]
            if sequence.at(time)
        )
        if len(support) > MOST_SUMMED:
            squares += " + …"
        return [
            WrittenStep(
                "The energy is the sum of the squared sizes of the samples.",
                f"E = {squares} = {write.number(result)}",
            )
        ]
    if sequence.order > MOST_SQUARED:
        sentence = (
            f"The energy is the autocorrelation at lag 0. Its transform is {found.label} times its "
            "conjugate at 1/z; invert that in the ring that holds the unit circle."
        )
        return [WrittenStep(sentence, f"E = r[0] = {write.number(result)}")]
    square = sequence_of(sp.expand_mul(sequence.formula() * _conjugate(sequence).formula()))
    heights = [height for _, height in square.pulses]
    sums = [_sum_of(mode) for mode in square.modes] + heights
    confirm_zero([*map(numeric, sums), -numeric(result)])
    series = [_geometric_sum(write, mode) for mode in square.modes] + [write.number(each) for each in heights]
    return [
        WrittenStep(
            "The energy is the sum of the squared sizes of the samples, so square the sequence.",
            f"|{found.name}[{n}]|^2 = {write.sequence(square)}",
        ),
        WrittenStep(
            "Sum each term over all time. A geometric series is its first term over 1 minus its ratio.",
            equality_chain("E", joined(series), write.number(result)),
        ),
    ]


def _sum_of(mode: Mode) -> Number:
    """Return the sum of one term of a sequence over all time, which is its transform at z = 1."""
    return transform(Sequence((mode,))).exactly(sp.S.One)


def _geometric_sum(write: Writer, mode: Mode) -> str:
    """Return that sum as text. For a plain power it is written as first/(1 − ratio)."""
    if len(mode.polynomial) > 1:
        return bracketed(write.number(_sum_of(mode)))
    ratio = mode.pole if mode.right else tidy(1 / mode.pole)
    first = mode.polynomial[0] if mode.right else tidy(mode.polynomial[0] * ratio)
    return f"{bracketed(write.number(first))}/(1 - {bracketed(write.number(ratio))})"


def _conjugate(sequence: Sequence) -> Sequence:
    modes = [
        mode._replace(pole=sp.conjugate(mode.pole), polynomial=tuple(map(sp.conjugate, mode.polynomial)))
        for mode in sequence.modes
    ]
    return Sequence.of(modes, [(n, sp.conjugate(height)) for n, height in sequence.pulses])


def _conjugate_mirror(ratio: Ratio) -> Ratio:
    """Return the transform of the sequence conjugated and reversed in time: X*(1/z*) for X(z)."""
    mirrored = Ratio.of(
        [sp.conjugate(each) for each in ratio.top[::-1]], (), 1 - len(ratio.top) - ratio.shift
    )
    for pole, count in ratio.poles:
        for _ in range(count):
            mirrored *= Ratio.of((-1 / sp.conjugate(pole),), [(tidy(1 / sp.conjugate(pole)), 1)], 1)
    return mirrored


def _confirm_by_parseval(ratio: Ratio, energy: Number) -> None:
    """Check the energy against the mean of |X|² on a grid around the unit circle."""
    # The error of that mean is the autocorrelation at the lags that the grid folds onto 0.
    count = 2 * len(ratio.top) + 64
    mean = mp.fsum(abs(ratio.at(mp.expj(2 * mp.pi * step / count))) ** 2 for step in range(count)) / count
    slowest = max((min(abs(key(pole)), 1 / abs(key(pole))) for pole, _ in ratio.poles), default=0)
    confirm(slowest > SLOWEST_DECAY or abs(mean - numeric(energy)) <= GRID_TOLERANCE * abs(mean) + AGREEMENT)


@question(
    "energy", _sequence_title("Energy"), form="A number, or infinite", needs_decay=True, offered=is_worked
)
def energy(desk: Desk, subject: Subject) -> Answer:
    found = derive_transform(desk, subject)
    if not found.ring.holds_circle:
        step = WrittenStep(
            "The region does not hold the unit circle, so the samples do not die away.",
            '"The energy is infinite"',
        )
        return Answer(
            step.line, NumberKey(None, "The samples do not die away."), (*found.all_steps, step), found
        )
    ratio = found.ratio.reduced
    # The energy is the autocorrelation at lag 0.
    autocorrelation = ratio * _conjugate_mirror(ratio)
    result = inverse(autocorrelation, autocorrelation.ring_around(1)).exactly(0)
    _confirm_by_parseval(ratio, result)
    steps = (*inversion(desk, found), *_energy_steps(desk, found, result))
    return Answer(f'"energy" = {desk.write.number(result)}', NumberKey(numeric(result)), steps, found)
