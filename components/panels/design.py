"""The Design panel, and the one-click transforms."""

from typing import Any, Literal

from dash import html
from dash.development.base_component import Component

from dsp import FilterError
from dsp.design import transforms
from dsp.design.classic import IIR_FAMILIES, MAX_IIR_ORDER, design
from dsp.polynomials.conjugates import mirror_indices

from .. import ui
from ..model.document import filter_changes, fresh_filter_changes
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
RECURSIVE = "family=" + "|".join(IIR_FAMILIES)
BANDED = RECURSIVE + "|window|equiripple"
CORNERS = {
    "butterworth|bessel|notch|resonator": "",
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
        *(ui.box("aside", text, when=f"!mask family={names}") for names, text in CORNERS.items() if text),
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
    if snapshot.document.reciprocal:
        return {"changes": {"reciprocal": False}}
    f = transforms.with_reciprocals(snapshot.filter)
    added = len(f.zeros) - len(snapshot.filter.zeros)
    words = [
        f"Added {added} reciprocal zero{'s' * (added != 1)}." * bool(added),
        "Each zero now moves with its reciprocal, and one on the circle stays there.",
        "Poles off the origin still bend the phase." * bool(f.poles.any()),
    ]
    return {"changes": filter_changes(f) | {"reciprocal": True}, "message": " ".join(filter(None, words))}


def root_actions(**attributes: str) -> list[Component]:
    return [
        ui.action_button(
            "Reflect in the circle", transform, {"name": "reflect"}, when="selected", **attributes
        ),
        ui.action_button(
            "Add all-pass partner", transform, {"name": "partner"}, when="selected=pole*", **attributes
        ),
    ]


@action
def design_filter(snapshot: Snapshot) -> Payload:
    document = snapshot.document
    if document.mask:
        # A low-pass's edges may have been dragged past where a band filter's upper ones were.
        rest = 1 - document.edge2
        upper = {"edge3": round(1 - rest * 2 / 3, 3), "edge4": round(1 - rest / 3, 3)}
        upper = upper if document.edge3 <= document.edge2 else {}
        return {
            "changes": upper
            | mask.designed(document.model_copy(update=upper))
            | {"tab": "response", "watch": "magnitude"}
        }
    keys = {"band", "corner", "upper", "ripple", "attenuation", "window", "transition", "quality", "feedback"}
    order = document.order if document.family in IIR_FAMILIES else document.fir_order
    return {
        "changes": fresh_filter_changes(
            design(document.family, order=order, **document.model_dump(include=keys))
        )
    }


def _selection(snapshot: Snapshot) -> tuple[transforms.RootKind, list[int]]:
    if not snapshot.selected:
        raise FilterError("Select a root first.")
    kind, index = snapshot.selected
    mirror = mirror_indices(getattr(snapshot.filter, kind))[index] if snapshot.document.mirror else None
    return kind, sorted({index, index if mirror is None else mirror})


@action
def transform(snapshot: Snapshot, name: Literal["minimum", "invert", "reflect", "partner"]) -> Payload:
    f = snapshot.filter
    if name == "minimum":
        result = transforms.minimum_phase(f)
        message = (
            "Nothing lies outside the circle, and there is no delay."
            if result == f
            else "Only the phase changed."
        )
    elif name == "invert":
        result, message = transforms.inverse(f), "Poles and zeros have changed places."
    elif name == "reflect":
        result, message = transforms.reflected(f, *_selection(snapshot)), "The magnitude is as it was."
    else:
        kind, indices = _selection(snapshot)
        if kind != "poles":
            raise FilterError("Select a pole first.")
        result, message = (
            transforms.with_all_pass_partners(f, indices),
            "That pole now changes only the phase.",
        )
    rescaled = {"hold": "fixed", "roc": 0, "selected": ""} if name == "invert" else {}
    return {"changes": filter_changes(result) | rescaled, "message": message}
