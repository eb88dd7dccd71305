"""The response on the unit circle: as a function of w, at one frequency, and as a type of filter."""

from functools import partial
from itertools import groupby

import numpy as np
import sympy as sp

from ...errors import FilterError
from ...notation import printing
from ...notation.conventions import FREQUENCIES
from ..algebra.lines import with_value
from ..algebra.numbers import Number, angle, is_zero, key, mp, numeric, radius, recognised, tidy
from ..algebra.polynomials import Polynomial
from ..algebra.ratios import Ratio
from ..algebra.symbols import has_letters
from ..algebra.writing import Writer, over
from ..marking.choices import ChoiceKey
from ..marking.functions import SpectrumKey
from ..marking.numbers import Quantity, ResponseKey
from ..sheets.givens import Givens
from ..sheets.subjects import Subject
from ..working.checks import AGREEMENT, PROBE_ANGLES, confirm, confirm_zero
from ..working.deriving import derived
from ..working.desk import Desk, Transformed, WrittenStep
from .types import Answer, is_a_system, is_worked, question

TYPES_OF_FILTER = {
    (True, False): "low-pass",
    (False, True): "high-pass",
    (False, True, False): "band-pass",
    (True, False, True): "band-stop",
}
CHOICES = (
    ("low-pass", r"low|\blpf?\b"),
    ("high-pass", r"high|\bhpf?\b"),
    ("band-pass", r"band[- ]?pass|resonat|\bbpf?\b"),
    ("band-stop", r"stop|notch|reject|\bbsf?\b"),
    ("all-pass", r"\ball[- ]?pass"),
    ("multi-band", r"multi|comb"),
)
# How far up from the least gain to the greatest a pass band starts. The second is for a student who judges by
# eye.
LEVELS = (np.sqrt(0.5), 0.4)
GRID, FLAT = 4001, 1e-9


def _on_the_circle(desk: Desk, subject: Subject) -> tuple[Transformed, Ratio]:
    found = derived(desk, subject)
    if not found.ring.holds_circle:
        raise FilterError("The region does not hold the unit circle, so there is no frequency response.")
    return found, found.ratio.reduced


def _in_w(write: Writer, coefficients: Polynomial, shift: int = 0) -> str:
    def turn(lag: int) -> str:
        return (
            f"e^({write.total([(-lag, 'j w')]).replace('j w', ' j w').replace('- ', '-').strip()})"
            if lag
            else ""
        )

    return write.total((each, turn(lag)) for lag, each in enumerate(coefficients, shift))


def _spectrum_steps(desk: Desk, found: Transformed, ratio: Ratio) -> list[WrittenStep]:
    formula = over(_in_w(desk.write, ratio.top, ratio.shift), _in_w(desk.write, ratio.bottom))
    sentence = "The region holds the unit circle, so put z = e^(jw), where w is in radians a sample."
    return [*found.all_steps, WrittenStep(sentence, f"{found.label[:-3]}(e^(j w)) = {formula}")]


def _frequency(facts: Givens) -> str | None:
    """Return the letter of a frequency that is given, and that no formula uses."""
    return min(FREQUENCIES & facts.constants.keys() - facts.letters_used, default=None)


def _at_one_frequency(wanted: Quantity | None, desk: Desk, subject: Subject) -> Answer:
    (found, ratio), write = _on_the_circle(desk, subject), desk.write
    frequency = desk.exact().name(_frequency(desk.givens) or "ω")
    if key(frequency).imag:
        raise FilterError("A frequency must be real.")
    point = tidy(sp.cos(frequency) + sp.I * sp.sin(frequency))
    value, place = ratio.exactly(point), write.number(point)
    confirm_zero([numeric(value), -ratio.at(mp.expj(numeric(frequency))), 1, -1])
    formula = with_value(write.ratio(ratio, factored=False), "z", place, write.number(tidy(1 / point)))
    size = (
        recognised(mp.mpc(abs(numeric(value))))
        if write.decimals and not has_letters(value)
        else radius(value)
    )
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
            " = ".join(dict.fromkeys([f"{found.label[:-3]}({place})", formula, write.number(value)])),
        ),
        WrittenStep("The magnitude is the length of that number, and the phase is its angle.", line),
    )
    return Answer(line, ResponseKey(numeric(value), wanted), steps, found)


def _one_frequency_title(what: str, _: Subject, facts: Givens) -> str:
    return f"{what} of {{transform}} at ω = {printing.text(facts.constants[_frequency(facts) or 'ω'])}"


_AT_ONE: list[tuple[str, str, Quantity | None]] = [
    ("frequency_response", "Magnitude and phase", None),
    ("magnitude", "Magnitude", "magnitude"),
    ("phase", "Phase", "phase"),
]
for _tag, _what, _wanted in _AT_ONE:
    question(
        "value",
        partial(_one_frequency_title, _what),
        form="0.894, -26.6°" if _wanted is None else "A number",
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
    form="1/(1 - 0.5e^(-j w))",
    tags=("frequency_response", "phase"),
    needs_decay=True,
    offered=is_worked,
    prefers_system=True,
)
def frequency_response(desk: Desk, subject: Subject) -> Answer:
    found, ratio = _on_the_circle(desk, subject)
    steps = _spectrum_steps(desk, found, ratio)
    return Answer(steps[-1].line, SpectrumKey(lambda w: ratio.at(mp.expj(w))), tuple(steps), found)


def _squared(write: Writer, coefficients: Polynomial) -> str:
    """Return the square of the size of Σ c[k]·e^(−jkw), as a sum of cosines and sines."""
    terms: list[tuple[Number, str]] = []
    for lag in range(len(coefficients)):
        products = [
            later * sp.conjugate(each) for each, later in zip(coefficients, coefficients[lag:], strict=False)
        ]
        real, imaginary = tidy(sp.Add(*products)).as_real_imag()
        turn = f"{lag if lag > 1 else ''}w"
        terms += (
            [(tidy(2 * real), f"cos({turn})"), (tidy(2 * imaginary), f"sin({turn})")] if lag else [(real, "")]
        )
    return write.total(terms)


def _magnitude_title(subject: Subject, _: Givens) -> str:
    return "Magnitude response of {it}" if subject.is_system else "Magnitude spectrum of {it}"


@question(
    "magnitude",
    _magnitude_title,
    form="1/sqrt(1.25 - cos(w))",
    needs_decay=True,
    offered=is_worked,
    prefers_system=True,
)
def magnitude(desk: Desk, subject: Subject) -> Answer:
    (found, ratio), write = _on_the_circle(desk, subject), desk.write
    steps = _spectrum_steps(desk, found, ratio)
    sentence = "Multiply the {} by its conjugate. Each pair e^(jmw) + e^(−jmw) is 2cos(mw)."
    for side, coefficients in (("numerator", ratio.top), ("denominator", ratio.bottom)):
        if len(coefficients) > 1:
            steps.append(
                WrittenStep(
                    sentence.format(side),
                    f"|{_in_w(write, coefficients)}|^2 = {_squared(write, coefficients)}",
                )
            )
    line = (
        f"|{found.label[:-3]}(e^(j w))| = "
        f"sqrt({over(_squared(write, ratio.top), _squared(write, ratio.bottom))})"
    )
    sizes = [abs(ratio.at(mp.expj(each))) for each in PROBE_ANGLES]
    if ratio.poles and max(sizes) - min(sizes) < AGREEMENT:
        steps.append(WrittenStep("The two are in a fixed ratio, so it is an all-pass.", line))
        line = f"{line.partition(' = ')[0]} = {write.number(radius(ratio.exactly(sp.S.One)))}"
    steps.append(
        WrittenStep("The magnitude is the square root. A delay has the size 1, and drops out.", line)
    )
    return Answer(line, SpectrumKey(lambda w: abs(ratio.at(mp.expj(w)))), tuple(steps), found)


def _type_of(gains: np.ndarray, level: float) -> str:
    if np.ptp(gains) <= FLAT * gains.max():
        return "all-pass"
    passes = gains > gains.min() + level * np.ptp(gains)
    return TYPES_OF_FILTER.get(tuple(bool(each) for each, _ in groupby(passes)), "multi-band")


@question(
    "filter_type",
    "Type of filter of {it}",
    form="low-pass, high-pass, band-pass, …",
    letters="values",
    offered=is_a_system,
)
def filter_type(desk: Desk, subject: Subject) -> Answer:
    (found, ratio), write = _on_the_circle(desk, subject), desk.write
    if not (ratio.is_real and ratio.top):
        raise FilterError("Only a filter with real coefficients, and some output, is low-pass or high-pass.")
    roots = [key(root) for root, _ in (*ratio.poles, *ratio.zeros)]
    angles = np.union1d(np.linspace(0, np.pi, GRID), np.abs(np.angle(roots)))
    z = np.exp(1j * angles)
    gains = abs(key(ratio.top[0])) * np.ones(len(z))
    for sign, each in ((1, ratio.zeros), (-1, ratio.poles)):
        for root, count in each:
            gains *= np.abs(z - key(root)) ** (sign * count)
    names = [_type_of(gains, level) for level in LEVELS]
    places = {"0": 0, "π": len(z) - 1}
    for place in (gains.argmax(), gains.argmin()) if names[0] != "all-pass" else (len(z) // 2,):
        if 0 < place < len(z) - 1:
            places[f"{angles[place] / np.pi:.3g}π"] = int(place)
    places = dict(sorted(places.items(), key=lambda each: each[1]))
    table = (
        ("w", *places),
        (
            '"magnitude"',
            *(
                np.format_float_positional(round(gains[place], 9), 4, fractional=False, trim="-")
                for place in places.values()
            ),
        ),
    )
    ends = ", ".join(
        f"{found.label[:-3]}({end}) = {write.number(ratio.exactly(sp.Integer(end)))}" for end in (1, -1)
    )
    confirm(abs(gains[0] - abs(ratio.at(mp.one))) <= FLAT * gains.max())
    reasons = {
        "low-pass": "It is greatest at the low frequencies, and falls towards w = π.",
        "high-pass": "It is greatest at the high frequencies, and falls towards w = 0.",
        "band-pass": "It is greatest in one band, and falls towards both ends.",
        "band-stop": "It dips in one band, and is great at both ends.",
        "all-pass": "It is the same at every frequency.",
        "multi-band": "It rises and falls more than once.",
    }
    line = f'"It is {names[0]}"'
    steps = (
        *found.all_steps,
        WrittenStep("The lowest frequency, w = 0, is z = 1, and the highest, w = π, is z = −1.", ends),
        WrittenStep(
            "This is the magnitude at the two ends, and at any peak or dip between them.", table=table
        ),
        WrittenStep(reasons[names[0]], line),
    )
    return Answer(
        line,
        ChoiceKey(CHOICES, frozenset(names), "Compare the magnitude at w = 0, at w = π and between them."),
        steps,
        found,
    )
