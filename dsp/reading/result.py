"""What a reader returns, and how several readings become one or a question.

A "way" is one way to read an input: a function of no arguments that returns a `Reading`, or raises.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from ..analysis.sequences import impulse_response
from ..errors import FilterError, LimitError
from ..filter import Filter

# Two descriptions of one filter, printed to four decimals, agree to this share of the peak.
AGREEMENT = 2e-3
MAX_READINGS = 6
AMBIGUOUS = "This can be read in more than one way."


@dataclass(frozen=True)
class Reading:
    """What `read_filter` returns.

    Attributes
    ----------
    filter : Filter
    notes : tuple of str
        What was assumed.
    fs : float or None
        The sample rate in Hz, if the input gave one.
    title : str
    roc : float or None
        A radius in the stated region of convergence, as the responses take it. None is causal.

    Examples
    --------
    >>> read_filter("b = [1, 1]\\nfs = 8000").fs
    8000.0
    """

    filter: Filter
    notes: tuple[str, ...] = ()
    fs: float | None = None
    title: str = ""
    roc: float | None = None
    # Only the page's Open sets these: a formula with letters, and their values as a link has them.
    formula: str = field(default="", repr=False)
    letters: str = field(default="", repr=False)

    def noting(self, *notes: str) -> "Reading":
        """Return a copy with these notes added. Empty notes and repeated ones are dropped."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *filter(None, notes)))))


class AmbiguousInput(FilterError):
    """The input is more than one filter.

    Attributes
    ----------
    readings : dict of str to Reading
        Each under its name. A script's are named by their variables and line.
    question : str
        Why there is a choice.

    Examples
    --------
    >>> try:
    ...     read_filter("b0 = 1, a1 = 0.5")
    ... except AmbiguousInput as doubt:
    ...     len(doubt.readings)
    2
    """

    def __init__(self, readings: dict[str, Reading], question: str = "") -> None:
        if question:
            super().__init__(f"{question} It has: {'; '.join(readings)}.")
        else:
            super().__init__(f"This is ambiguous. It can be read as {', or as '.join(readings)}.")
        self.question = question or AMBIGUOUS
        self.readings = readings


def agree(first: Filter, second: Filter, share: float = AGREEMENT) -> bool:
    """Return whether two filters' impulse responses differ by at most this share of the first's peak."""
    length = 64 + max(f.delay + len(f.zeros) for f in (first, second))
    one, other = (np.nan_to_num(impulse_response(f, length)) for f in (first, second))
    return bool(np.abs(one - other).max() <= share * np.abs(one).max())


def one_of(ways: Iterable[tuple[str, Callable[[], Reading]]], *, all_must_read: bool = False) -> Reading:
    """Return the one filter that the named ways give, or raise `AmbiguousInput` if they give several.

    A way that fails is passed over, unless `all_must_read`. If all fail, the first one's error is raised.
    """
    found: dict[str, Reading] = {}
    failures: list[FilterError] = []
    for count, (name, way) in enumerate(ways):
        if count == MAX_READINGS:
            raise LimitError(f"This holds more filters than the limit of {MAX_READINGS}. Give one.")
        try:
            readings = {name: way()}
        except AmbiguousInput as doubt:
            readings = {f"{name}: {inner}": reading for inner, reading in doubt.readings.items()}
        except FilterError as error:
            if all_must_read:
                raise
            failures.append(error)
            continue
        for label, reading in readings.items():
            if not any(agree(known.filter, reading.filter) for known in found.values()):
                found[label] = reading.noting(f"Read as {label}.")
    if not found:
        raise failures[0]
    if len(found) > 1:
        raise AmbiguousInput(found)
    return next(iter(found.values()))


def amended(way: Callable[[], Reading], change: Callable[[Reading], Reading]) -> Reading:
    """Return `change(way())`. If the way is ambiguous, raise that with each of its readings changed."""
    try:
        return change(way())
    except AmbiguousInput as doubt:
        readings = {name: change(reading) for name, reading in doubt.readings.items()}
        question = "" if doubt.question == AMBIGUOUS else doubt.question
        raise AmbiguousInput(readings, question) from None
