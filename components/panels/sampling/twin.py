"""The filter's analog twin: the H(s) that the chosen mapping turns into the filter on the plane.

The filter is the truth, and the twin is found from it. Here s is in radians a sample, and `warp` is the
frequency at which the bilinear mapping is exact, as a share of Nyquist. twin_lab.py has the controls, and
twin_plots.py the plots.
"""

import math
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsp import Filter, FilterError
from dsp.polynomials.conjugates import symmetrised
from dsp.signals.mappings import Analog, discretize, to_analog

from ...model.document import Document, fresh_filter_changes
from ...model.link import filter_link
from ...model.snapshot import Snapshot, snapshot_of_link
from ...registry import Payload

MAX_ROOTS = 48
# Roots, or gains, that differ by less than this are the same but for rounding.
SAME_ROOT = 1e-7


def _agree(first: ArrayLike, second: ArrayLike) -> bool:
    """Return whether two lists of numbers agree. A lone one may be a tiny gain, so only its ratio counts."""
    count = np.size(first)
    absolute = 0 if count == 1 else SAME_ROOT
    return count == np.size(second) and np.allclose(first, second, rtol=SAME_ROOT, atol=absolute)


def _maps_to_filter(analog: Analog, snapshot: Snapshot) -> bool:
    f = snapshot.filter
    image = discretize(analog, snapshot.document.mapping, snapshot.document.warp * math.pi)
    return (
        f.delay == image.delay
        and _agree(f.poles, image.poles)
        and _agree(f.zeros, image.zeros)
        and _agree([f.gain], [image.gain])
    )


def require_twin(snapshot: Snapshot) -> Analog:
    """Return the twin, or raise FilterError with the reason that there is none.

    The H(s) that the user gave is preferred, as long as it still maps to the filter. It may have roots above
    Nyquist, which inverting the mapping would fold down.
    """
    document = snapshot.document
    snapshot.require_causal("The analog twin")
    if snapshot.filter.order + snapshot.filter.delay > MAX_ROOTS:
        raise FilterError(f"The s-plane is drawn up to order {MAX_ROOTS}.")
    if document.analog:
        with suppress(FilterError):
            stored = snapshot_of_link(document.analog).filter
            given = Analog(stored.zeros, stored.poles, stored.gain.real)
            if _maps_to_filter(given, snapshot):
                return given
    return to_analog(snapshot.filter, document.mapping, document.warp * math.pi)


def twin_or_reason(snapshot: Snapshot) -> tuple[Analog | None, str]:
    """Return the twin and "", or else None and the reason that there is none."""
    try:
        return require_twin(snapshot), ""
    except FilterError as error:
        return None, str(error)


def twin_of(snapshot: Snapshot) -> Analog | None:
    """Return the twin, if there is one. It is found once a frame."""
    analog, _ = snapshot.once(twin_or_reason)
    return analog


def mapping_changes(analog: Analog, document: Document, **settings: Any) -> Payload:
    """Return the changes that apply the settings, and make the filter the image of this H(s).

    H(s) itself is stored too, as the link of a filter with the same roots and gain.
    """
    document = Document.model_validate(document.model_dump(include={"mapping", "warp"}) | settings)
    analog = Analog(symmetrised(analog.zeros), symmetrised(analog.poles), analog.gain)
    f = discretize(analog, document.mapping, document.warp * math.pi)
    return fresh_filter_changes(f, reorder=False) | settings | {"analog": filter_link(Filter(*analog))}
