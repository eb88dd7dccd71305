"""A filter as first- and second-order stages that keep their identity while roots move."""

from collections.abc import Sequence
from itertools import zip_longest

from ..filter import Filter
from ..polynomials.sections import Group, quiet_pairing, root_groups

# With more stages than this, the order in which they run decides whether any digit survives.
FEW_STAGES = 8


def stages(f: Filter) -> list[Filter]:
    """Return stages whose cascade is the filter, with its delay last. They share the gain equally.

    The kth pair of zeros goes with the kth pair of poles. Pairing by distance, as `to_sos` does,
    would have stages swap roots in mid-drag, and is kept for long cascades.
    """
    groups = [root_groups(roots, real=f.is_real) for roots in (f.zeros, f.poles)]
    pairs: Sequence[tuple[Group, ...]] = list(zip_longest(*groups, fillvalue=()))
    if len(pairs) > FEW_STAGES:
        pairs = quiet_pairing(f.zeros, f.poles, real=f.is_real)
    if not pairs:
        return [f]
    share = abs(f.gain) ** (1 / len(pairs))
    # The gain's sign, or its phase, goes to the first stage.
    sign = f.gain / abs(f.gain) if f.gain else 1.0
    parts = [
        Filter(f.zeros[list(zeros)], f.poles[list(poles)], share * (sign if index == 0 else 1))
        for index, (zeros, poles) in enumerate(pairs)
    ]
    return [*parts, Filter(delay=f.delay)] if f.delay else parts
