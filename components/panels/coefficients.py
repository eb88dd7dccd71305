"""The formulas of the filter, and the boxes in which b, a, the gain and the delay can be edited.

In scipy's sign the box `a` holds the whole denominator. In Oppenheim's it holds −a[1:].
"""

import cmath
from collections.abc import Callable
from difflib import SequenceMatcher
from functools import partial
from typing import Literal

import numpy as np
from dash import html
from dash.development.base_component import Component

from dsp import Filter, FilterError
from dsp.constants import DUST, Array
from dsp.errors import quoted
from dsp.notation.numerals import number_text, read_number, read_numbers, split_numbers

from .. import ui
from ..drawing import mathml
from ..model.document import filter_changes
from ..model.snapshot import Snapshot
from ..registry import Payload, action, view

BOX_DIGITS = 6
# A longer sum is shortened with an ellipsis.
TERMS_IN_H = 5
TERMS_IN_EQUATION = 8
HOLDS = {
    "fixed": "stays as typed",
    "dc": "holds DC at 0 dB",
    "nyquist": "holds Nyquist at 0 dB",
    "peak": "holds the peak at 0 dB",
}


def _entry(name: str, label: object) -> Component:
    entry = ui.text_input(id=f"coeff-{name}", **ui.data(box=name))
    return ui.part(name, ui.labelled(label, entry, name=f"field box-{name}"))


def _formula(shown: Callable[[Snapshot], str]) -> Component:
    return ui.box(
        f"formula {shown.__name__}",
        role="math",
        tabIndex=0,
        title="Click to edit",
        **ui.data(view=shown, painter="formula"),
    )


def layout() -> Component:
    a_label = [
        html.Span("a", **ui.data(when="sign=scipy")),
        html.Span("a(1)…", **ui.data(when="sign=oppenheim")),
    ]
    entries = ui.box(
        "boxes",
        _entry("b", "b"),
        _entry("a", a_label),
        _entry("gain", "gain"),
        ui.choice("hold", "What the gain holds", HOLDS),
        _entry("delay", "delay"),
        **ui.data(view=boxes, painter="boxes"),
    )
    caution = ui.box(
        "caution",
        html.Span(),
        ui.button("Show sections", command="open:in-full"),
        id="fidelity",
        hidden=True,
        **ui.data(caution=""),
    )
    equation_bar = ui.box(
        "bar",
        _formula(equation),
        ui.button("In full", command="open:in-full", className="quiet"),
        ui.labelled(
            "Notation", ui.choice("symbol", "Notation", {"zeta": "zeta", "z": "z"}), name="field notation"
        ),
    )
    in_full = ui.dialog("in-full", "The filter in full", ui.markup(full_formulas, "prose", tabIndex=0))
    return html.Section(
        [ui.box("formula-parts", _formula(transfer), equation_bar, entries), caution, in_full],
        className="coefficients",
        **ui.aria(label="Formulas and coefficients"),
        **ui.data(when=ui.OF_A_SYSTEM),
    )


def _box_values(snapshot: Snapshot, box: str) -> Array:
    """Return the numbers that a box stands for, at full precision."""
    b, a = snapshot.coefficients
    if box == "b":
        return b
    if box == "a":
        return -a[1:] if snapshot.document.sign == "oppenheim" else a
    return np.array([snapshot.filter.gain if box == "gain" else snapshot.filter.delay])


def _number_texts(values: Array, digits: int | None) -> list[str]:
    return [number_text(value, digits) if cmath.isfinite(value) else "∞" for value in values.tolist()]


def _box_digits(snapshot: Snapshot, box: str) -> int:
    """Return how many digits a box shows. It scrolls, so b and a get as many as describe the filter."""
    b_digits, a_digits = snapshot.digits.at_least(BOX_DIGITS)
    return {"b": b_digits, "a": a_digits}.get(box, BOX_DIGITS)


@view
def boxes(snapshot: Snapshot) -> Payload:
    """Return the text of each box, and any warning about the digits of the formulas."""
    shown = {
        box: ", ".join(_number_texts(_box_values(snapshot, box), _box_digits(snapshot, box)))
        for box in ("b", "a", "gain", "delay")
    }
    return shown | {"caution": mathml.digits_warning(snapshot.digits)}


def _equation_terms(snapshot: Snapshot) -> tuple[list[mathml.Addend], list[mathml.Addend]]:
    """Return the terms in x and the terms in y that add up to y[n]."""
    b, a = snapshot.coefficients
    feedforward = [(value, mathml.sample("x", lag)) for lag, value in enumerate(b.tolist()) if value]
    feedback = [(-value, mathml.sample("y", lag)) for lag, value in enumerate(a.tolist()) if value and lag]
    return feedforward, feedback


@view
def transfer(snapshot: Snapshot) -> str:
    """Return the transfer function as MathML, shortened if it is long."""
    body = mathml.ratio(
        *snapshot.coefficients,
        snapshot.digits.in_formula,
        snapshot.symbol,
        TERMS_IN_H,
        added=snapshot.document.sign == "oppenheim",
    )
    return mathml.math(mathml.transform("H", snapshot.symbol) + body)


@view
def equation(snapshot: Snapshot) -> str:
    """Return the difference equation as MathML, shortened if it is long."""
    feedforward, feedback = _equation_terms(snapshot)
    b_digits, a_digits = snapshot.digits.in_formula
    # Each side is shortened by itself: with its feedback out of sight, an IIR filter would read as FIR.
    most = TERMS_IN_EQUATION // 2 if feedback else TERMS_IN_EQUATION
    lead = mathml.sample("y") + mathml.sign("=")
    markup = mathml.math(lead + mathml.short_total(feedforward, most, b_digits))
    if feedback:
        markup += mathml.math(mathml.short_total(feedback, most, a_digits, follows=True))
    if not snapshot.ring.causal:
        markup += '<span class="aside">run forwards, this is the causal filter</span>'
    return markup


@view
def full_formulas(snapshot: Snapshot) -> str:
    """Return the formulas with every term, and then b, a and the sections with every digit."""
    b, a = snapshot.coefficients
    feedforward, feedback = _equation_terms(snapshot)
    symbol = snapshot.symbol
    b_of_z, a_of_z = (mathml.name(letter) + mathml.in_brackets(mathml.name(symbol)) for letter in "BA")
    equals = mathml.sign("=")
    digits = snapshot.digits.at_least(BOX_DIGITS)
    sections = "\n".join(", ".join(_number_texts(row, None)) for row in snapshot.filter.to_sos())
    return "".join([
        f"<p>{mathml.math(mathml.transform('H', symbol) + mathml.fraction(b_of_z, a_of_z))}</p>",
        mathml.wrapped_sum(b_of_z + equals, mathml.powers(b, symbol), digits=digits[0]),
        mathml.wrapped_sum(a_of_z + equals, mathml.powers(a, symbol), digits=digits[1]),
        mathml.wrapped_sum(mathml.sample("y") + equals, feedforward + feedback, digits=max(digits)),
        "" if snapshot.digits.suffice else mathml.caution(mathml.TOO_NARROW),
        "<h3>Every digit, in scipy’s sign</h3>",
        f"<pre>b = [{', '.join(_number_texts(b, None))}]\na = [{', '.join(_number_texts(a, None))}]</pre>",
        "<h3>Sections</h3><p>Rows of b₀, b₁, b₂, 1, a₁, a₂. They stay accurate where b and a do not.</p>",
        f"<pre>{sections}</pre>",
    ])  # fmt: skip


def _read_box(text: str, name: str, exact: Array, digits: int) -> list[complex]:
    """Return the numbers typed in a box, which had shown `exact` to that many digits.

    An entry that was not edited keeps its exact value, with the digits that the box did not show.
    """
    values = read_numbers(text, name)
    shown, typed = _number_texts(exact, digits), split_numbers(text, name)
    # Each run of unedited entries is given by its old index, its new index and its length.
    if len(shown) == len(typed):
        unedited = [(index, index, 1) for index in range(len(shown)) if shown[index] == typed[index]]
    else:
        unedited = list(SequenceMatcher(None, shown, typed).get_matching_blocks())
    for old, new, length in unedited:
        for index, exact_value in enumerate(exact[old : old + length].tolist(), new):
            # What differs only by the rounding of the roots is better taken as typed.
            if not cmath.isclose(exact_value, values[index], rel_tol=DUST):
                values[index] = exact_value
    return values


@action
def edit_box(snapshot: Snapshot, box: Literal["b", "a", "gain", "delay"], text: str) -> Payload:
    """Change the filter to agree with the text that was typed in one box."""
    f = snapshot.filter
    exact = _box_values(snapshot, box)
    if box == "delay":
        samples = read_number(text, box)
        if samples.imag:
            raise FilterError(f"delay: {quoted(text)} is not a whole number.")
        return {"changes": filter_changes(f.replace(delay=samples.real))}
    values = _read_box(text, box, exact, _box_digits(snapshot, box))
    if len(values) == len(exact) and np.allclose(values, exact, rtol=DUST, atol=0):
        return {}
    if box == "a":
        a = [1, *(-value for value in values)] if snapshot.document.sign == "oppenheim" else values
        all_pole = Filter.from_ba([1], a)
        edited = f.replace(poles=all_pole.poles, gain=f.gain * all_pole.gain)
        return {"changes": filter_changes(edited) | {"selected": ""}}
    edited = f.replace(gain=values) if box == "gain" else Filter.from_ba(values).replace(poles=f.poles)
    message = "" if snapshot.document.hold == "fixed" else "The gain now stays as typed."
    return {"changes": filter_changes(edited) | {"hold": "fixed", "selected": ""}, "message": message}


def _term_text(size: complex, digits: int, factor: str) -> str:
    """Return a coefficient times a factor as plain text, such as "0.5z^-1", "z^-1" or "(1e-07)z^-1"."""
    number = number_text(size, digits)
    if number == "1" and factor:
        return factor
    if size.imag or "e" in number:
        return f"({number}){factor}"
    return number + factor


def _sum_text(coefficients: Array, digits: int, factor_at: Callable[[int], str]) -> str:
    """Return a sum as plain text, such as "1 - 0.5z^-1". `factor_at` gives the factor for each lag."""
    text = ""
    for lag, value in enumerate(coefficients.tolist()):
        if not value:
            continue
        if value.real < 0 and not value.imag:
            text += " - " if text else "-"
            text += _term_text(-value, digits, factor_at(lag))
        else:
            text += " + " if text else ""
            text += _term_text(value, digits, factor_at(lag))
    return text or "0"


def _power_text(lag: int) -> str:
    return f"z^-{lag}" if lag else ""


def _sample_text(letter: str, lag: int) -> str:
    return f"{letter}[n-{lag}]" if lag else f"{letter}[n]"


@action
def formula_text(
    snapshot: Snapshot, formula: Literal["transfer", "equation", "formula_in_letters"]
) -> Payload:
    """Return a formula as plain text that Open and Solve can read, with its region unless it is causal."""
    if formula == "formula_in_letters" and snapshot.resolved:
        values = (f"; {each.name} = {each.value:g}" for each in snapshot.resolved.letters)
        return {"text": snapshot.document.formula + "".join(values)}
    if not snapshot.digits.suffice:
        raise FilterError(mathml.TOO_NARROW)
    b, a = snapshot.coefficients
    b_digits, a_digits = snapshot.digits.at_least(BOX_DIGITS)
    if formula == "equation":
        inputs = _sum_text(b, b_digits, partial(_sample_text, "x"))
        outputs = _sum_text(a, a_digits, partial(_sample_text, "y"))
        text = f"{outputs} = {inputs}"
    else:
        numerator = _sum_text(b, b_digits, _power_text)
        denominator = _sum_text(a, a_digits, _power_text)
        text = f"H(z) = {numerator}" if denominator == "1" else f"H(z) = ({numerator})/({denominator})"
    ring = snapshot.ring
    if ring.causal:
        return {"text": text}
    # The region is stated a little inside the ring, since the printed digits move its edges.
    inner = ring.inner + (ring.radius - ring.inner) / 50
    outer = ring.outer - (ring.outer - ring.radius) / 50
    return {"text": f"{text}, {inner:.4g} < |z| < {outer:.4g}"}
