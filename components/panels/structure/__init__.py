"""The Structure tab: the filter as a block diagram, through which a signal is stepped sample by sample."""

import numpy as np

from dsp import FilterError
from dsp.analysis.digits import Digits, coefficient_digits
from dsp.constants import Array
from dsp.structures.forms import Run, run

from ... import ui
from ...drawing.curves import complex_stems
from ...drawing.figures import Figure, axis, figure, span, time_axis
from ...drawing.mathml import caution
from ...model.document import LAST_TICK
from ...model.snapshot import Snapshot
from ...registry import view
from . import fixed
from .diagrams import Diagram

FORMS = {
    "taps": "Tapped delay line",
    "direct1": "Direct form I",
    "direct2": "Direct form II",
    "transposed": "Transposed direct form II",
    "cascade": "Cascade of biquads",
}
TOO_FEW_DIGITS = "The digits shown are too few to rebuild this filter."
ASTRAY = "Even at full precision, this structure is no longer the filter. A cascade is safer."


def layout() -> ui.Tab:
    choices = [
        ui.choice("structure", "Structure", FORMS, className="title"),
        ui.choice(
            "drive", "Input", {"impulse": "an impulse goes in", "step": "a step goes in"}, className="rare"
        ),
    ]
    head = ui.box(
        "bar wrap",
        *choices,
        ui.toggle("fixed", "Fixed point", className="outlined"),
        ui.part("clock", ui.stepper("clock", LAST_TICK, when="!fixed")),
    )
    ideal = [
        ui.markup(diagram_note, "aside"),
        ui.markup(diagram, "diagram", id="diagram", tabIndex=0),
        ui.plot(clocked, "Output so far"),
    ]
    run_in_bits = [
        ui.plot(fixed.fixed_output, "Output"),
        ui.plot(fixed.fixed_error, "Error, in steps of the last bit"),
    ]
    views = ui.box(
        "labs", head, ui.box("plots", *ideal, when="!fixed"), ui.box("plots", *run_in_bits, when="fixed")
    )
    return ui.Tab(views, [fixed.card(ui.box("bar wrap narrow-only", *choices)).layout()], "fixed")


def _input(snapshot: Snapshot) -> Array:
    """Return the impulse or the step, up to the present tick of the clock."""
    count = snapshot.document.clock + 1
    return np.ones(count) if snapshot.document.drive == "step" else np.eye(1, count)[0]


def _run(snapshot: Snapshot) -> Run:
    snapshot.require_causal("A block diagram")
    return run(snapshot.filter, snapshot.document.structure, _input(snapshot))


def _digits(snapshot: Snapshot) -> Digits:
    return coefficient_digits(snapshot.filter, [(block.b, block.a) for block in snapshot.once(_run).blocks])


@view
def diagram(snapshot: Snapshot) -> str:
    """Return the block diagram at the present tick. A cascade is drawn twice, for wide and narrow pages."""
    document = snapshot.document
    result = snapshot.once(_run)
    ends = [(f"x[{document.clock}]", _input(snapshot)[-1]), (f"y[{document.clock}]", result.output[-1])]

    def drawn(in_a_row: int) -> str:
        pen = Diagram(
            snapshot.symbol,
            snapshot.once(_digits).in_formula,
            added=document.sign == "oppenheim",
            wide=not snapshot.filter.is_real,
            in_a_row=in_a_row,
        )
        return pen.draw(document.structure, result.blocks, ends, FORMS[document.structure])

    if len(result.blocks) < 2:
        return drawn(2)
    # The style sheet picks the one that fits.
    return f'<div class="abreast">{drawn(2)}</div><div class="in-file">{drawn(1)}</div>'


@view
def diagram_note(snapshot: Snapshot) -> str:
    """Return the line over the diagram: its form, its count of delays, and any warnings."""
    try:
        count = sum(len(block.registers) for block in snapshot.once(_run).blocks)
    except FilterError:
        return ""
    memory = {0: "No delays.", 1: "1 delay, shown with what it holds."}
    words = memory.get(count, f"{count} delays, each shown with what it holds.")
    digits = snapshot.once(_digits)
    doubt = ""
    if not digits.readable:
        doubt = TOO_FEW_DIGITS if digits.suffice else ASTRAY
    words = f"{FORMS[snapshot.document.structure]}. {words}"
    return f'{words} <span class="warning">{snapshot.stability.warning}</span>{caution(doubt)}'


@view
def clocked(snapshot: Snapshot) -> Figure:
    """Return the plot of the output up to the present tick."""
    y = snapshot.once(_run).output
    n = np.arange(len(y))
    traces = complex_stems(n, y, not snapshot.filter.is_real)
    # The axis has only two lengths, so that it holds still while the clock runs.
    shown = np.arange(16 if len(y) <= 16 else LAST_TICK + 1)
    return figure(traces, time_axis(shown), axis(span(y.real, y.imag, zero=True)))
