"""The formulas and the editable b, a, gain and delay."""

import cmath
from collections.abc import Callable
from difflib import SequenceMatcher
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
TERMS_IN_H, TERMS_IN_EQUATION = 5, 8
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
    b, a = snapshot.coefficients
    if box == "a":
        return -a[1:] if snapshot.document.sign == "oppenheim" else a
    return {"b": b, "gain": np.array([snapshot.filter.gain]), "delay": np.array([snapshot.filter.delay])}[box]


def _entries(values: Array, digits: int | None) -> list[str]:
    return [number_text(value, digits) if cmath.isfinite(value) else "∞" for value in values.tolist()]


def _box_digits(snapshot: Snapshot, box: str) -> int:
    """A box scrolls, so it shows as many as it takes."""
    return dict(zip("ba", snapshot.digits.at_least(BOX_DIGITS), strict=True)).get(box, BOX_DIGITS)


@view
def boxes(snapshot: Snapshot) -> Payload:
    shown = {
        box: ", ".join(_entries(_box_values(snapshot, box), _box_digits(snapshot, box)))
        for box in ("b", "a", "gain", "delay")
    }
    return shown | {"caution": mathml.shortfall(snapshot.digits)}


def _recursion(snapshot: Snapshot) -> tuple[list[mathml.Addend], list[mathml.Addend]]:
    """The terms in x, and those in y."""
    b, a = snapshot.coefficients
    fed = [(value, mathml.sample("x", lag)) for lag, value in enumerate(b.tolist()) if value]
    return fed, [(-value, mathml.sample("y", lag)) for lag, value in enumerate(a.tolist()) if value and lag]


@view
def transfer(snapshot: Snapshot) -> str:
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
    # Each side is shortened by itself: with its feedback out of sight, an IIR filter would read as FIR.
    fed, back = _recursion(snapshot)
    b_digits, a_digits = snapshot.digits.in_formula
    most = TERMS_IN_EQUATION // 2 if back else TERMS_IN_EQUATION
    lines = [mathml.sample("y") + mathml.sign("=") + mathml.short_total(fed, most, b_digits)]
    lines += [mathml.short_total(back, most, a_digits, follows=True)] if back else []
    proviso = (
        "" if snapshot.ring.causal else '<span class="aside">run forwards, this is the causal filter</span>'
    )
    return "".join(map(mathml.math, lines)) + proviso


@view
def full_formulas(snapshot: Snapshot) -> str:
    (b, a), (fed, back), symbol = snapshot.coefficients, _recursion(snapshot), snapshot.symbol
    top, bottom = (mathml.name(letter) + mathml.fenced(mathml.name(symbol)) for letter in "BA")
    digits = snapshot.digits.at_least(BOX_DIGITS)
    sections = "\n".join(", ".join(_entries(row, None)) for row in snapshot.filter.to_sos())
    return "".join([
        f"<p>{mathml.math(mathml.transform('H', symbol) + mathml.fraction(top, bottom))}</p>",
        mathml.wrapped_sum(top + mathml.sign("="), mathml.powers(b, symbol), digits=digits[0]),
        mathml.wrapped_sum(bottom + mathml.sign("="), mathml.powers(a, symbol), digits=digits[1]),
        mathml.wrapped_sum(mathml.sample("y") + mathml.sign("="), fed + back, digits=max(digits)),
        mathml.caution(mathml.TOO_NARROW * (not snapshot.digits.suffice)),
        "<h3>Every digit, in scipy’s sign</h3>",
        f"<pre>b = [{', '.join(_entries(b, None))}]\na = [{', '.join(_entries(a, None))}]</pre>",
        "<h3>Sections</h3><p>Rows of b₀, b₁, b₂, 1, a₁, a₂. They stay accurate where b and a do not.</p>",
        f"<pre>{sections}</pre>",
    ])  # fmt: skip


def _typed(text: str, name: str, exact: Array, digits: int) -> list[complex]:
    """The numbers typed. Entries left as they were shown keep the digits that were not."""
    values = read_numbers(text, name)
    shown, entries = _entries(exact, digits), split_numbers(text, name)
    if len(shown) == len(entries):
        same = [(index, index, 1) for index in range(len(shown)) if shown[index] == entries[index]]
    else:
        same = list(SequenceMatcher(None, shown, entries).get_matching_blocks())
    for old, new, size in same:
        for place, kept in enumerate(exact[old : old + size].tolist(), new):
            # What differs only by the rounding of the roots is better taken as typed.
            if not cmath.isclose(kept, values[place], rel_tol=DUST):
                values[place] = kept
    return values


@action
def edit_box(snapshot: Snapshot, box: Literal["b", "a", "gain", "delay"], text: str) -> Payload:
    f, exact = snapshot.filter, _box_values(snapshot, box)
    if box == "delay":
        if (samples := read_number(text, box)).imag:
            raise FilterError(f"delay: {quoted(text)} is not a whole number.")
        return {"changes": filter_changes(f.replace(delay=samples.real))}
    values = _typed(text, box, exact, _box_digits(snapshot, box))
    if len(values) == len(exact) and np.allclose(values, exact, DUST, 0):
        return {}
    if box == "a":
        bottom = Filter.from_ba(
            [1], [1, *(-value for value in values)] if snapshot.document.sign == "oppenheim" else values
        )
        return {
            "changes": filter_changes(f.replace(poles=bottom.poles, gain=f.gain * bottom.gain))
            | {"selected": ""}
        }
    edited = f.replace(gain=values) if box == "gain" else Filter.from_ba(values).replace(poles=f.poles)
    message = "" if snapshot.document.hold == "fixed" else "The gain now stays as typed."
    return {"changes": filter_changes(edited) | {"hold": "fixed", "selected": ""}, "message": message}


def _typed_sum(values: Array, digits: int, term: Callable[[int], str]) -> str:
    text = ""
    for lag, value in enumerate(values.tolist()):
        negative = value.real < 0 and not value.imag
        size = number_text(-value if negative else value, digits)
        factor = "" if size == "1" and term(lag) else f"({size})" if value.imag or "e" in size else size
        text += f" {'-' if negative else '+'} {factor}{term(lag)}" * bool(value)
    return text.removeprefix(" + ").replace(" - ", "-", text.startswith(" - ")) or "0"


@action
def formula_text(
    snapshot: Snapshot, formula: Literal["transfer", "equation", "formula_in_letters"]
) -> Payload:
    """As Open and Solve read it."""
    if formula == "formula_in_letters" and snapshot.resolved:
        values = (f"; {each.name} = {each.value:g}" for each in snapshot.resolved.letters)
        return {"text": snapshot.document.formula + "".join(values)}
    if not snapshot.digits.suffice:
        raise FilterError(mathml.TOO_NARROW)
    sides = list(zip(snapshot.coefficients, snapshot.digits.at_least(BOX_DIGITS), strict=True))
    if formula == "equation":
        fed, back = (
            _typed_sum(*side, lambda lag, name=name: f"{name}[n{-lag or ''}]")  # type: ignore[misc]
            for name, side in zip("xy", sides, strict=True)
        )
        text = f"{back} = {fed}"
    else:
        top, bottom = (_typed_sum(*side, lambda lag: f"z^-{lag}" * bool(lag)) for side in sides)
        text = f"H(z) = {top}" if bottom == "1" else f"H(z) = ({top})/({bottom})"
    ring = snapshot.ring
    inner, outer = ring.inner + (ring.radius - ring.inner) / 50, ring.outer - (ring.outer - ring.radius) / 50
    # A little inside the ring, since the printed digits move its edges.
    return {"text": text if ring.causal else f"{text}, {inner:.4g} < |z| < {outer:.4g}"}
