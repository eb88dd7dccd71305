"""Questions on the frequency response: as a function of w, at one frequency, and as a type of filter."""

from functools import partial
from itertools import groupby

import numpy as np
import sympy as sp

from ...errors import FilterError
from ...notation import printing
from ...notation.conventions import FREQUENCIES
from ..algebra.lines import Table, with_value
from ..algebra.numbers import Number, angle, from_mpmath, is_zero, key, mp, numeric, radius, tidy
from ..algebra.polynomials import Polynomial
from ..algebra.ratios import Ratio
from ..algebra.symbols import has_letters
from ..algebra.writing import Writer, over
from ..marking.choices import ChoiceKey
from ..marking.functions import SpectrumKey
from ..marking.numbers import Quantity, ResponseKey
from ..sheets.givens import Givens, transform_name
from ..sheets.subjects import Subject
from ..working.checks import AGREEMENT, PROBE_ANGLES, confirm
from ..working.deriving import derive_transform
from ..working.desk import Desk, Transformed, WrittenStep
from .common import confirm_close, equality_chain
from .types import Answer, is_a_system, is_worked, question

# The bands from w = 0 to w = π, as True for one that passes and False for one that stops.
TYPES_OF_FILTER = {
    (True, False): "low-pass",
    (False, True): "high-pass",
    (False, True, False): "band-pass",
    (True, False, True): "band-stop",
}
TYPE_REASONS = {
    "low-pass": "It is greatest at the low frequencies, and falls towards w = π.",
    "high-pass": "It is greatest at the high frequencies, and falls towards w = 0.",
    "band-pass": "It is greatest in one band, and falls towards both ends.",
    "band-stop": "It dips in one band, and is great at both ends.",
    "all-pass": "It is the same at every frequency.",
    "multi-band": "It rises and falls more than once.",
}
# Each type, with a pattern for the ways in which a student may name it.
CHOICES = (
    ("low-pass", r"low|\blpf?\b"),
    ("high-pass", r"high|\bhpf?\b"),
    ("band-pass", r"band[- ]?pass|resonat|\bbpf?\b"),
    ("band-stop", r"stop|notch|reject|\bbsf?\b"),
    ("all-pass", r"\ball[- ]?pass"),
    ("multi-band", r"multi|comb"),
)
# Where a pass band starts, as a share of the way from the least gain to the greatest. The answer is for the
# first level. The type at the second is right too, for a student who judges by eye.
LEVELS = (np.sqrt(0.5), 0.4)
# How many evenly spaced frequencies the gain is taken at.
GRID = 4001
# Gains that differ by less than this share of the greatest are equal.
FLAT = 1e-9


def _on_the_circle(desk: Desk, subject: Subject) -> tuple[Transformed, Ratio]:
    """Return a subject's transform and its reduced ratio. The region must hold the unit circle."""
    found = derive_transform(desk, subject)
    if not found.ring.holds_circle:
        raise FilterError("The region does not hold the unit circle, so there is no frequency response.")
    return found, found.ratio.reduced


def _phasor(write: Writer, lag: int) -> str:
    """Return z^−lag at z = e^(jw), or "" for no lag."""
    if not lag:
        return ""
    exponent = write.total([(-lag, "j w")]).replace("j w", " j w").replace("- ", "-").strip()
    return f"e^({exponent})"


def _in_w(write: Writer, coefficients: Polynomial, shift: int = 0) -> str:
    """Return a polynomial in 1/z, delayed by `shift`, with e^(jw) for z."""
    return write.total((each, _phasor(write, lag)) for lag, each in enumerate(coefficients, shift))


def _spectrum_steps(desk: Desk, found: Transformed, ratio: Ratio) -> list[WrittenStep]:
    formula = over(_in_w(desk.write, ratio.top, ratio.shift), _in_w(desk.write, ratio.bottom))
    sentence = "The region holds the unit circle, so put z = e^(jw), where w is in radians a sample."
    return [*found.all_steps, WrittenStep(sentence, f"{transform_name(found.name)}(e^(j w)) = {formula}")]


def _frequency(facts: Givens) -> str | None:
    """Return the letter of a frequency that is given, and that no formula uses."""
    return min(FREQUENCIES & (facts.constants.keys() - facts.letters_used), default=None)


def _at_one_frequency(wanted: Quantity | None, desk: Desk, subject: Subject) -> Answer:
    """Answer with the magnitude and the phase at the given frequency. `wanted` is for the marking alone."""
    found, ratio = _on_the_circle(desk, subject)
    write = desk.write
    frequency = desk.exact().name(_frequency(desk.givens) or "ω")
    if key(frequency).imag:
        raise FilterError("A frequency must be real.")
    point = tidy(sp.cos(frequency) + sp.I * sp.sin(frequency))
    value, place = ratio.exactly(point), write.number(point)
    confirm_close(numeric(value), ratio.at(mp.expj(numeric(frequency))))
    formula = with_value(write.ratio(ratio, factored=False), "z", place, write.number(tidy(1 / point)))
    in_decimals = write.decimals and not has_letters(value)
    size = from_mpmath(mp.mpc(abs(numeric(value)))) if in_decimals else radius(value)
    line = f'"magnitude" = {write.number(size)}'
    if not is_zero(value):
        line += f', "phase in radians" = {write.number(angle(value))}'
    steps = (
        *found.all_steps,
        WrittenStep(
            "The region holds the unit circle, so take the point of the circle at that angle.",
            f"z = e^(j ω) = {place}",
        ),
        WrittenStep(
            "Put it into the transform.",
            equality_chain(f"{transform_name(found.name)}({place})", formula, write.number(value)),
        ),
        WrittenStep("The magnitude is the length of that number, and the phase is its angle.", line),
    )
    return Answer(line, ResponseKey(numeric(value), wanted), steps, found)


def _one_frequency_title(what: str, _: Subject, facts: Givens) -> str:
    return f"{what} of {{transform}} at ω = {printing.text(facts.constants[_frequency(facts) or 'ω'])}"


# The three questions at one frequency: the tag that asks it, the start of its title, and what is wanted.
_AT_ONE: list[tuple[str, str, Quantity | None]] = [
    ("frequency_response", "Magnitude and phase", None),
    ("magnitude", "Magnitude", "magnitude"),
    ("phase", "Phase", "phase"),
]
for _tag, _what, _wanted in _AT_ONE:
    question(
        "value",
        partial(_one_frequency_title, _what),
        form="0.7, -25°" if _wanted is None else "A number",
        tags=(_tag,),
        needs_decay=True,
        offered=lambda subject, facts: is_worked(subject, facts) and bool(_frequency(facts)),
        prefers_system=True,
        only_if_asked=_wanted is not None,
    )(partial(_at_one_frequency, _wanted))


def _response_title(subject: Subject, _: Givens) -> str:
    return "Frequency response of {it}" if subject.is_system else "Fourier transform of {it}"


@question(
    "frequency_response",
    _response_title,
    form="3/(1 - 0.35e^(-j w))",
    tags=("frequency_response", "phase"),
    needs_decay=True,
    offered=is_worked,
    prefers_system=True,
)
def frequency_response(desk: Desk, subject: Subject) -> Answer:
    found, ratio = _on_the_circle(desk, subject)
    steps = _spectrum_steps(desk, found, ratio)
    return Answer(steps[-1].line, SpectrumKey(lambda w: ratio.at(mp.expj(w))), tuple(steps), found)


def _squared_magnitude(write: Writer, coefficients: Polynomial) -> str:
    """Return the square of the size of Σ c[k]·e^(−jkw), as a sum of cosines and sines."""
    terms: list[tuple[Number, str]] = []
    for lag in range(len(coefficients)):
        products = [
            later * sp.conjugate(each) for each, later in zip(coefficients, coefficients[lag:], strict=False)
        ]
        real, imaginary = tidy(sp.Add(*products)).as_real_imag()
        if lag == 0:
            terms.append((real, ""))
        else:
            multiple = "w" if lag == 1 else f"{lag}w"
            terms += [(tidy(2 * real), f"cos({multiple})"), (tidy(2 * imaginary), f"sin({multiple})")]
    return write.total(terms)


def _magnitude_title(subject: Subject, _: Givens) -> str:
    return "Magnitude response of {it}" if subject.is_system else "Magnitude spectrum of {it}"


@question(
    "magnitude",
    _magnitude_title,
    form="3/sqrt(7 - cos(w))",
    needs_decay=True,
    offered=is_worked,
    prefers_system=True,
)
def magnitude(desk: Desk, subject: Subject) -> Answer:
    found, ratio = _on_the_circle(desk, subject)
    write = desk.write
    steps = _spectrum_steps(desk, found, ratio)
    squares = []
    for side, coefficients in (("numerator", ratio.top), ("denominator", ratio.bottom)):
        square = _squared_magnitude(write, coefficients)
        squares.append(square)
        if len(coefficients) > 1:
            sentence = f"Multiply the {side} by its conjugate. Each pair e^(jmw) + e^(−jmw) is 2cos(mw)."
            steps.append(WrittenStep(sentence, f"|{_in_w(write, coefficients)}|^2 = {square}"))
    label = f"|{transform_name(found.name)}(e^(j w))|"
    line = f"{label} = sqrt({over(*squares)})"
    sizes = [abs(ratio.at(mp.expj(each))) for each in PROBE_ANGLES]
    if ratio.poles and max(sizes) - min(sizes) < AGREEMENT:
        steps.append(WrittenStep("The two are in a fixed ratio, so it is an all-pass.", line))
        line = f"{label} = {write.number(radius(ratio.exactly(sp.S.One)))}"
    steps.append(
        WrittenStep("The magnitude is the square root. A delay has the size 1, and drops out.", line)
    )
    return Answer(line, SpectrumKey(lambda w: abs(ratio.at(mp.expj(w)))), tuple(steps), found)


def _gains(ratio: Ratio) -> tuple[np.ndarray, np.ndarray]:
    """Return frequencies from 0 to π, which include the angle of every root, and the gain at each."""
    roots = [key(root) for root, _ in (*ratio.poles, *ratio.zeros)]
    angles = np.union1d(np.linspace(0, np.pi, GRID), np.abs(np.angle(roots)))
    z = np.exp(1j * angles)
    gains = abs(key(ratio.top[0])) * np.ones(len(z))
    for zero, count in ratio.zeros:
        gains *= np.abs(z - key(zero)) ** count
    for pole, count in ratio.poles:
        gains *= np.abs(z - key(pole)) ** -count
    return angles, gains


def _type_of(gains: np.ndarray, level: float) -> str:
    """Return the type of filter, where the gains above that level pass."""
    if np.ptp(gains) <= FLAT * gains.max():
        return "all-pass"
    passes = gains > gains.min() + level * np.ptp(gains)
    bands = tuple(bool(band_passes) for band_passes, _ in groupby(passes))
    return TYPES_OF_FILTER.get(bands, "multi-band")


def _gain_table(angles: np.ndarray, gains: np.ndarray, *, is_flat: bool) -> Table:
    """Return the gains at 0 and π, and at the peak and the dip or, for a flat response, in the middle."""
    last = len(angles) - 1
    places = {"0": 0, "π": last}
    between = [len(angles) // 2] if is_flat else [int(gains.argmax()), int(gains.argmin())]
    for place in between:
        if 0 < place < last:
            places[f"{angles[place] / np.pi:.3g}π"] = place
    labels = sorted(places, key=lambda label: places[label])
    # Rounding first turns the dust at a zero into a plain 0.
    values = [round(gains[places[label]], 9) for label in labels]
    texts = [np.format_float_positional(value, precision=4, fractional=False, trim="-") for value in values]
    return ("w", *labels), ('"magnitude"', *texts)


@question(
    "filter_type",
    "Type of filter of {it}",
    form="low-pass, high-pass, band-pass, …",
    letters="values",
    offered=is_a_system,
)
def filter_type(desk: Desk, subject: Subject) -> Answer:
    found, ratio = _on_the_circle(desk, subject)
    if not (ratio.is_real and ratio.top):
        raise FilterError("Only a filter with real coefficients, and some output, is low-pass or high-pass.")
    angles, gains = _gains(ratio)
    names = [_type_of(gains, level) for level in LEVELS]
    table = _gain_table(angles, gains, is_flat=names[0] == "all-pass")
    ends = ", ".join(
        f"{transform_name(found.name)}({z}) = {desk.write.number(ratio.exactly(sp.Integer(z)))}"
        for z in (1, -1)
    )
    confirm(abs(gains[0] - abs(ratio.at(mp.one))) <= FLAT * gains.max())
    line = f'"It is {names[0]}"'
    steps = (
        *found.all_steps,
        WrittenStep("The lowest frequency, w = 0, is z = 1, and the highest, w = π, is z = −1.", ends),
        WrittenStep(
            "This is the magnitude at the two ends, and at any peak or dip between them.", table=table
        ),
        WrittenStep(TYPE_REASONS[names[0]], line),
    )
    return Answer(
        line,
        ChoiceKey(CHOICES, frozenset(names), "Compare the magnitude at w = 0, at w = π and between them."),
        steps,
        found,
    )
