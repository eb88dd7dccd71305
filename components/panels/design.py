"""The Design panel, and the one-click transforms."""

from typing import Any, Literal

from dash import html
from dash.development.base_component import Component

from dsp import FilterError
from dsp.design import transforms
from dsp.design.classic import IIR_FAMILIES, MAX_IIR_ORDER, design
from dsp.polynomials.conjugates import mirror_indices

from .. import ui
from ..model.document import Document, filter_changes, fresh_filter_changes
from ..model.snapshot import Snapshot
from ..registry import Payload, action
from . import mask

FAMILIES = {
    "butterworth": "Butterworth", "chebyshev1": "Chebyshev I", "chebyshev2": "Chebyshev II",
    "elliptic": "Elliptic", "bessel": "Bessel", "window": "Windowed FIR", "equiripple": "Equiripple FIR",
    "boxcar": "Boxcar", "notch": "Notch", "resonator": "Resonator", "comb": "Comb",
}  # fmt: skip
BANDS = {"lowpass": "low-pass", "highpass": "high-pass", "bandpass": "band-pass", "bandstop": "band-stop"}
WINDOWS = {"hamming": "Hamming", "hann": "Hann", "blackman": "Blackman", "boxcar": "rectangular"}
# Conditions for `when`: the family is an IIR one, or is any that has a choice of band.
RECURSIVE = "family=" + "|".join(IIR_FAMILIES)
BANDED = RECURSIVE + "|window|equiripple"
CORNERS = {
    "chebyshev1|elliptic": "The corner is the edge of the pass band.",
    "chebyshev2": "The corner is the edge of the stop band.",
    "window|equiripple": "The corner is the middle of the transition.",
}


def layout() -> Component:
    by_order = [
        ui.named_choice("window", "Window", WINDOWS, "family=window"),
        ui.slider("order", "Order", when=RECURSIVE, max=MAX_IIR_ORDER // 2),
        ui.slider("fir_order", "Order", when="family=window|equiripple|boxcar|comb", max=96),
        ui.frequency("corner", "Corner", BANDED + "|notch|resonator"),
        ui.frequency("upper", "Upper corner", BANDED + " band=bandpass|bandstop"),
        ui.frequency("transition", "Transition", "family=equiripple"),
        ui.slider("quality", "Q", 0.5, "family=notch|resonator", min=1, max=50),
        ui.slider("feedback", "Feedback", 0.01, "family=comb", min=0.01, max=0.99),
    ]
    form = ui.box(
        "stack form",
        ui.checkbox("mask", "From a specification"),
        ui.named_choice("family", "Family", FAMILIES, "!mask"),
        ui.named_choice("band", "Band", BANDS, f"mask, {BANDED}"),
        *mask.controls(),
        ui.box("stack form", *by_order, when="!mask"),
        ui.slider("ripple", "Ripple, dB", 0.05, "mask, family=chebyshev1|elliptic", min=0.05, max=6),
        ui.slider("attenuation", "Attenuation, dB", 1, "mask, family=chebyshev2|elliptic", min=10, max=120),
        *(ui.box("aside", text, when=f"!mask family={names}") for names, text in CORNERS.items()),
        mask.families(),
        ui.box("fault", id="design-fault", role="alert"),
        id="design-form",
    )
    buttons = [
        ui.action_button("Make minimum phase", transform, {"name": "minimum"}, className="outlined"),
        ui.action_button("Invert", transform, {"name": "invert"}, className="outlined"),
        lock_button(className="outlined"),
    ]
    hint = ui.box("aside", "Select a root on the plane to reflect it.", when="!selected")
    transform_buttons = ui.box("bar wrap", *buttons, *root_actions(className="outlined"))
    main = ui.action_button("Put it on the plane", design_filter, className="primary")
    return ui.side_panel(
        "design",
        "Design",
        form,
        html.H3("Transform the filter on the plane"),
        transform_buttons,
        hint,
        main=main,
    )


def lock_button(**attributes: Any) -> Component:
    return ui.action_button("Linear-phase lock", lock_phase, **ui.data(pressed="reciprocal"), **attributes)


@action
def lock_phase(snapshot: Snapshot) -> Payload:
    """Toggle the linear-phase lock. Turning it on adds any reciprocal zeros that are missing."""
    if snapshot.document.reciprocal:
        return {"changes": {"reciprocal": False}}
    f = transforms.with_reciprocals(snapshot.filter)
    added = len(f.zeros) - len(snapshot.filter.zeros)
    message = "Each zero now moves with its reciprocal, and one on the circle stays there."
    if added:
        message = f"Added {added} reciprocal {ui.plural('zero', added)}. {message}"
    if f.poles.any():
        message += " Poles off the origin still bend the phase."
    return {"changes": filter_changes(f) | {"reciprocal": True}, "message": message}


def root_actions(**attributes: str) -> list[Component]:
    """Return the buttons that transform the selected root."""
    return [
        ui.action_button(
            "Reflect in the circle", transform, {"name": "reflect"}, when="selected", **attributes
        ),
        ui.action_button(
            "Add all-pass partner", transform, {"name": "partner"}, when="selected=pole*", **attributes
        ),
    ]


def _reordered_edges(document: Document) -> dict[str, float]:
    """Return new places for the mask's third and fourth edges, if the second has been dragged past them.

    That can happen in a low-pass, which shows only two edges. They are spread evenly up to Nyquist.
    """
    if document.edge3 > document.edge2:
        return {}
    room = 1 - document.edge2
    return {"edge3": round(1 - room * 2 / 3, 3), "edge4": round(1 - room / 3, 3)}


@action
def design_filter(snapshot: Snapshot) -> Payload:
    """Put the filter that the form describes on the plane, from its mask or from its order and corners."""
    document = snapshot.document
    if document.mask:
        edges = _reordered_edges(document)
        designed = mask.design_changes(document.model_copy(update=edges))
        return {"changes": edges | designed | {"tab": "response", "watch": "magnitude"}}
    keys = {"band", "corner", "upper", "ripple", "attenuation", "window", "transition", "quality", "feedback"}
    order = document.order if document.family in IIR_FAMILIES else document.fir_order
    f = design(document.family, order=order, **document.model_dump(include=keys))
    return {"changes": fresh_filter_changes(f)}


def _selection(snapshot: Snapshot) -> tuple[transforms.RootKind, list[int]]:
    """Return the kind of the selected root and its index, with its conjugate's too if Mirror is on."""
    if not snapshot.selected:
        raise FilterError("Select a root first.")
    kind, index = snapshot.selected
    mirror = mirror_indices(getattr(snapshot.filter, kind))[index] if snapshot.document.mirror else None
    return kind, [index] if mirror is None else sorted({index, mirror})


@action
def transform(snapshot: Snapshot, name: Literal["minimum", "invert", "reflect", "partner"]) -> Payload:
    """Apply a one-click transform to the filter, or to its selected root, and say what changed."""
    f = snapshot.filter
    settings: Payload = {}
    if name == "minimum":
        result = transforms.minimum_phase(f)
        message = "Only the phase changed."
        if result == f:
            message = "Nothing lies outside the circle, and there is no delay."
    elif name == "invert":
        result = transforms.inverse(f)
        message = "Poles and zeros have changed places."
        settings = {"hold": "fixed", "roc": 0, "selected": ""}
    elif name == "reflect":
        result = transforms.reflect_roots(f, *_selection(snapshot))
        message = "The magnitude is as it was."
    else:
        kind, indices = _selection(snapshot)
        if kind != "poles":
            raise FilterError("Select a pole first.")
        result = transforms.with_all_pass_partners(f, indices)
        message = "That pole now changes only the phase."
    return {"changes": filter_changes(result) | settings, "message": message}
