"""Groups of the document's settings, as the values that `dsp` takes. Panels and goals read them alike."""

from typing import Literal

from dsp import FilterError
from dsp.design.masks import Mask
from dsp.structures.fixed_point import Arithmetic

from .document import Document
from .snapshot import Snapshot

Edge = Literal["edge1", "edge2", "edge3", "edge4"]
EDGES: tuple[Edge, ...] = ("edge1", "edge2", "edge3", "edge4")
# The search for a longer FIR filter would hold up everybody else's drag.
HIGHEST_FIR = 256
# Whole-number arithmetic is slow in Python, and a limit cycle is looked for under a drag.
# So there are limits on the order, and on the number of samples that are searched for one.
MAX_FIXED_ORDER = 32
LIMIT_CYCLE_SAMPLES = 600


def mask_of(document: Document) -> Mask:
    """Return the Design panel's specification. A band-pass or a band-stop has four edges, the others two."""
    count = 4 if document.band.startswith("band") else 2
    edges = tuple(getattr(document, key) for key in EDGES[:count])
    return Mask(document.band, edges, document.ripple, document.attenuation)


def arithmetic_of(snapshot: Snapshot) -> Arithmetic:
    """Return the fixed-point arithmetic, or raise FilterError if the page cannot run the filter in it."""
    snapshot.require_causal("A structure")
    if snapshot.filter.order + snapshot.filter.delay > MAX_FIXED_ORDER:
        raise FilterError(
            f"The page runs fixed point up to order {MAX_FIXED_ORDER}. dsp.run_fixed_point takes any."
        )
    document = snapshot.document
    return Arithmetic(document.bits, document.integer_bits, document.products, document.overflow)
