"""The mathematics of Zetaplane. The names below are the public API; the submodules are not."""

from .errors import FilterError
from .filter import Filter
from .fractions import partial_fractions
from .reading import read_filter
from .response import frequency_response
from .sequences import impulse_response, step_response
from .stability import stability

__all__ = [
    "Filter",
    "FilterError",
    "frequency_response",
    "impulse_response",
    "partial_fractions",
    "read_filter",
    "stability",
    "step_response",
]
