"""Choose the gain so that one point of the magnitude stays at 0 dB."""

from typing import Literal

import numpy as np

from ..analysis.response import frequency_response, peak
from ..constants import DB_LIMIT
from ..errors import FilterError
from ..filter import Filter

Hold = Literal["dc", "nyquist", "peak"]
PLACES = {"dc": "DC", "nyquist": "Nyquist", "peak": "the peak"}


def normalised(f: Filter, hold: Hold) -> Filter:
    """Return the filter scaled to |H| = 1 at DC, at Nyquist or at its peak. The gain keeps its sign."""
    unit = f.replace(gain=f.gain / abs(f.gain) if f.gain else 1.0)
    if hold == "peak":
        level = peak(unit)[1]
    else:
        level = frequency_response(unit, [0.0 if hold == "dc" else np.pi]).magnitude_db[0]
    if abs(level) >= DB_LIMIT:
        raise FilterError(
            f"Cannot hold {PLACES[hold]} at 0 dB: |H| is {'zero' if level < 0 else 'infinite'} there."
        )
    return unit.replace(gain=unit.gain * 10 ** (-level / 20))
