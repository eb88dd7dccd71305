"""The filter with its coefficients rounded, beside the exact one."""

import numpy as np

from dsp import Filter, FilterError, stability
from dsp.analysis.digits import radius_text
from dsp.structures.forms import Form
from dsp.structures.rounding import round_coefficients

from ... import ui
from ...drawing import marks
from ...drawing.curves import Companion, companion
from ...drawing.marks import PlaneMark
from ...drawing.overlays import Overlay
from ...model.snapshot import Snapshot
from ...registry import view

# Finding the roots of a longer direct form takes too long to follow a drag.
MAX_ORDER = 128
STRUCTURES: dict[str, Form] = {"direct": "direct2", "sections": "cascade"}


def card() -> ui.Card:
    form = ui.named_choice("rounding", "Stored as", {"direct": "one direct form", "sections": "sections"})
    runs = [
        ui.button(
            "Run it in fixed point",
            command=ui.setter(tab="structure", fixed=True, structure=structure),
            when=f"rounding={stored_as}",
            className="outlined",
        )
        for stored_as, structure in STRUCTURES.items()
    ]
    return ui.Card(
        "quantise",
        "Word length",
        [ui.slider("bits", "Fraction bits"), form, ui.markup(word_length, "prose"), *runs],
        "What rounding the coefficients does",
    )


def _rounded(snapshot: Snapshot) -> Filter:
    f, document = snapshot.filter, snapshot.document
    snapshot.require_causal("Rounding")
    if document.rounding == "direct" and max(len(f.zeros), len(f.poles)) > MAX_ORDER:
        raise FilterError(f"A direct form is rounded up to order {MAX_ORDER}. Choose sections.")
    return round_coefficients(f, document.bits, STRUCTURES[document.rounding])


def _verdict(f: Filter) -> str:
    """Return the stability of the poles alone. A real structure has them all, even under a zero."""
    return stability(Filter(poles=f.poles)).verdict


@view
def word_length(snapshot: Snapshot) -> str:
    """Return a paragraph on whether the rounded filter is stable, and on how far out its poles now lie."""
    f = snapshot.once(_rounded)
    verdict = _verdict(f)
    words = "no poles to move."
    if len(snapshot.filter.poles):
        moved, exact = (np.abs(each.poles).max(initial=0.0) for each in (f, snapshot.filter))
        words = f"largest pole radius {radius_text(moved, exact)}. Exact: {radius_text(exact, moved)}."
    if snapshot.filter.gain and not f.gain:
        words += " The gain is so small that b rounds to 0, and nothing passes."
    return (
        f'<p data-verdict="{verdict}"><strong>{verdict.title()}</strong> once rounded: {words} '
        f'{stability(f).warning}</p><p class="aside">The gain is rounded too, as part of b.</p>'
    )


def _curves(snapshot: Snapshot) -> list[Companion]:
    f = snapshot.once(_rounded)
    if not f.gain:
        return []
    return [companion(snapshot, f, "second" if _verdict(f) == "stable" else "second-dashed", "rounded")]


def _marks(snapshot: Snapshot) -> list[PlaneMark]:
    return marks.roots(snapshot.once(_rounded), "second")


OVERLAY = Overlay(lambda document: document.quantise, marks=_marks, companions=_curves)
