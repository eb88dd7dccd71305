"""What the views of one frame share, each part computed once and only if asked for."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from dsp import Filter, FilterError, impulse_response, stability
from dsp.analysis.digits import Digits, coefficient_digits, digits_apart
from dsp.analysis.grid import frequency_grid
from dsp.analysis.regions import Ring, ring_at, rings
from dsp.analysis.response import FrequencyResponse
from dsp.analysis.sequences import LONGEST, natural_span
from dsp.analysis.split import Rest
from dsp.analysis.stability import Stability
from dsp.constants import Array
from dsp.design.gain import normalised
from dsp.design.transforms import RootKind
from dsp.lazy import cached_property
from dsp.polynomials.dust import without_dust

from .document import Document
from .drag import join_held_roots
from .formula import resolve_formula
from .link import read_link

Result = TypeVar("Result")
# Time axes come in these lengths, so that a small edit leaves the axis where it was.
AXIS_LENGTHS = (16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 2048, 4096, 8192, LONGEST)
# The name of each multiple of π/4, from −4 to 4.
EIGHTHS = dict(enumerate(("−π", "−3π/4", "−π/2", "−π/4", "0", "π/4", "π/2", "3π/4", "π"), -4))
HERTZ = ("Hz", "kHz", "MHz", "GHz")


def _axis_length(samples: int) -> int:
    """Return the shortest of AXIS_LENGTHS that holds that many samples, or the longest. 0 stays 0."""
    if not samples:
        return 0
    return next((length for length in AXIS_LENGTHS if length >= samples), LONGEST)


@lru_cache(maxsize=1024)
def _frequency_text(unit: str, nyquist: float, omega: float, others: tuple[float, ...] = ()) -> str:
    """Return ω in that unit, as in "0.25π" or "2 kHz", with digits to tell it from Nyquist and the others."""
    # Adding 0.0 turns −0.0 into 0.0.
    value, *beside = (
        each / math.pi * nyquist + 0.0 for each in (omega, math.copysign(math.pi, omega), *others)
    )
    digits = digits_apart([value, *beside], 4 if unit == "hz" else 3)
    if unit != "hz":
        text = f"{value:.{digits}g}" + ("π" if unit == "pi" and value else "")
        return {"1π": "π", "-1π": "-π"}.get(text, text).replace("-", "−")
    power = min(max(int(math.log10(abs(value) or 1)) // 3, 0), 3)
    return f"{value / 1000**power:.{digits}g} {HERTZ[power]}".replace("-", "−")


@lru_cache(maxsize=64)
def _eighths(unit: str, nyquist: float) -> dict[int, str]:
    if unit == "pi":
        return EIGHTHS
    return {
        eighth: _frequency_text(unit, nyquist, eighth * math.pi / 4) if eighth else "0" for eighth in EIGHTHS
    }


class Snapshot:
    """A document, with its filter and whatever views work out from it.

    `ring` is the region of convergence, and `roc` a radius inside it, or None if it is the causal one.
    (The document's own `roc` is no radius: it counts the poles outside the ring, so 0 is causal.)
    `notes` tell the user of settings that could not be kept.

    In a drag, `rough` asks for fewer frequencies, `held_span` is the time axis to keep, and `rest` is the
    filter without the dragged roots. `joined` is then the frequency response of the two together, with their
    `.filter`. It is None if the filter had to be worked out whole.
    """

    def __init__(
        self,
        document: Document,
        held_span: tuple[int, int] | None = None,
        *,
        rough: bool = False,
        rest: Rest | None = None,
    ) -> None:
        self.document = document
        self.held_span, self.rough = held_span, rough
        self.symbol = "ζ" if document.symbol == "zeta" else "z"
        self._shared: dict[object, Any] = {}
        self.notes: list[str] = []
        self.resolved = resolve_formula(document) if document.formula else None
        self.joined = join_held_roots(document, rest) if rest else None
        self.filter: Filter = self.joined.filter if self.joined else self._whole_filter()
        self.ring: Ring = self.joined.ring if self.joined else self._chosen_ring()
        self.roc = None if self.ring.causal else self.ring.radius

    def _whole_filter(self) -> Filter:
        """Return the formula's filter, or else the document's with its gain held as the document asks."""
        if self.resolved:
            return self.resolved.filter
        f = self.document.filter()
        try:
            return f if self.document.hold == "fixed" else normalised(f, self.document.hold)
        except FilterError as error:
            self.notes.append(str(error))
            return f

    def _chosen_ring(self) -> Ring:
        choices = rings(self.filter) if self.document.roc else {0: ring_at(self.filter, None)}
        if self.document.roc not in choices:
            self.notes.append("The chosen ring has closed, so the region is causal again.")
        return choices.get(self.document.roc, choices[0])

    def once(self, compute: Callable[["Snapshot"], Result]) -> Result:
        """Compute something that several views of a panel need, once a frame."""
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        return self._shared[compute]

    def require_causal(self, subject: str) -> None:
        """Raise FilterError unless the region is causal. `subject`, such as "Energy", starts the message."""
        if not self.ring.causal:
            raise FilterError(
                f"{subject} needs the causal region of convergence. Choose it under Response, Explain, Modes."
            )

    @cached_property
    def stability(self) -> Stability:
        return stability(self.filter, roc=self.roc)

    @property
    def stable(self) -> bool:
        """Whether the verdict of `stability` is "stable". This is quicker, since it gives no reason."""
        return self.ring.holds_circle

    @property
    def is_complex(self) -> bool:
        """Whether to show imaginary parts and negative frequencies."""
        return not (self.document.mirror and self.filter.is_real)

    @cached_property
    def response(self) -> FrequencyResponse:
        if self.joined:
            return self.joined
        omega = frequency_grid(
            self.filter, two_sided=self.is_complex, logarithmic=self.document.axis == "log", rough=self.rough
        )
        return FrequencyResponse(self.filter, omega)

    @cached_property
    def coefficients(self) -> tuple[Array, Array]:
        return self.filter.to_ba()

    @cached_property
    def digits(self) -> Digits:
        """How many digits to print `coefficients` with."""
        return coefficient_digits(self.filter, [self.coefficients])

    @cached_property
    def impulse(self) -> Array:
        """h[n] along the time axis."""
        start, count = self.time_span
        if self.joined and not start:
            return self.joined.impulse(count)
        return without_dust(
            impulse_response(self.filter, count, roc=self.roc, start=start), self.filter.order
        )

    @cached_property
    def selected(self) -> tuple[RootKind, int] | None:
        """The selected root's kind and index, such as ("poles", 0), or None if there is no such root."""
        if not self.document.selected:
            return None
        kind: RootKind = "poles" if self.document.selected.startswith("pole") else "zeros"
        index = int(self.document.selected[4:])
        return (kind, index) if index < len(getattr(self.filter, kind)) else None

    @cached_property
    def natural_span(self) -> tuple[int, int]:
        return natural_span(self.filter, roc=self.roc)

    @cached_property
    def time_span(self) -> tuple[int, int]:
        """The first n and the number of samples of the time axis. It holds still during a drag."""
        is_two_sided = not self.ring.causal
        if length := self.document.length:
            return (-(length // 2) if is_two_sided else 0), length
        finite_part = min(len(self.filter.zeros) + self.filter.delay, LONGEST)
        held = self.held_span
        if held:
            start, count = held
            was_two_sided = start < 0
            if was_two_sided == is_two_sided and start + count >= finite_part:
                return held
        start, count = self.natural_span
        before_zero = _axis_length(-start)
        return -before_zero, before_zero + _axis_length(start + count)

    @property
    def nyquist(self) -> float:
        """ω = π in the chosen unit."""
        return {"pi": 1.0, "cycles": 0.5, "hz": self.document.fs / 2}[self.document.unit]

    @property
    def unit(self) -> str:
        return {"pi": "π", "cycles": "", "hz": " Hz"}[self.document.unit]

    def frequencies(self, omega: Array) -> Array:
        """Return ω in the chosen unit."""
        return omega * (self.nyquist / np.pi)

    @property
    def eighths(self) -> dict[int, str]:
        """The marks at each eighth of a turn, on the plane and on a frequency axis alike."""
        return _eighths(self.document.unit, self.nyquist)

    def frequency_text(self, omega: float, *others: float) -> str:
        """Return ω as text in the chosen unit, with digits enough to tell it from Nyquist and `others`."""
        return _frequency_text(self.document.unit, self.nyquist, omega, others)


@lru_cache(maxsize=256)
def snapshot_of_link(link: str) -> Snapshot:
    """Return the snapshot of a link, for a filter that is drawn beside the main one."""
    return Snapshot(read_link(link))
