"""The document: the filter and the view settings. The browser owns it; the server only reads it."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from dsp import Filter, FilterError
from dsp.analysis.sequences import LONGEST
from dsp.constants import MAX_DELAY, MAX_ROOTS, Array
from dsp.design.classic import MAX_IIR_ORDER, Band, Family, Window
from dsp.design.masks import MaskFamily
from dsp.errors import quoted
from dsp.polynomials.conjugates import symmetrised
from dsp.problems.practice import PracticeKind
from dsp.problems.sheets.parts import MAX_PROBLEM
from dsp.reading.families import MAX_FORMULA
from dsp.signals.inputs import Waveform
from dsp.signals.mappings import Method
from dsp.structures.fixed_point import Overflow, Rounding
from dsp.structures.forms import Form

Point = tuple[float, float]
Roots = Annotated[tuple[Point, ...], Field(max_length=MAX_ROOTS)]
# As a fraction of Nyquist, so that it means the same at any sample rate.
Frequency = Annotated[float, Field(ge=0, le=1)]
FILTER_KEYS = ("zeros", "poles", "gain", "delay")
# Where the user is looking, not what they made: these take no undo step.
FLEETING_KEYS = (
    "selected", "zoom", "pan_x", "pan_y", "panel", "tab", "lab", "watch", "probe_at", "probe_r", "turn",
    "clock", "picture", "crowd", "letter", "explore", "sketch",
)  # fmt: skip
# The reader's own taste, which a lesson leaves alone.
PERSONAL_KEYS = ("symbol", "sign", "theme", "embed")
# Which step is being worked on. TASK_KEYS adds how the work on it stands.
STEP_KEYS = ("lesson", "written", "step", "challenge", "level", "round")
TASK_KEYS = (
    *STEP_KEYS, "answer", "attempt", "prompt", "goal", "stage", "explore", "poll", "revealed", "unsent",
    "crowd",
)  # fmt: skip
# What the page works out for itself, or holds only for a moment.
UNLINKED_KEYS = ("selected", "picture", "drawn", "crowd", "letter", "pull", "stage", "sketch")
HIDING_KEYS = ("hide_magnitude", "hide_phase", "hide_impulse")
# The last sample that the block diagram can be clocked to.
LAST_TICK = 47
# The highest number of a challenge, or of a practice problem.
LAST_ROUND = 999_999_999
# Characters in the title, and in the text of the letters' values.
MAX_TITLE = 120
MAX_SETTINGS = 600
# The range of the sample rate, in Hz.
MIN_FS, MAX_FS = 1e-3, 1e12
# Room for every root at full precision.
MAX_LINK = 100_000
# Characters of a lesson that travels in a link. It goes with every request for a frame, so it must be small.
MAX_WRITTEN = 24_000


class Message(BaseModel):
    """Anything that arrives from a browser: immutable, finite, and with no unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Document(Message):
    """The filter and every setting, immutable. `filter()` gives the `dsp.Filter`.

    Each field is also a key of the link, so a released name or value is never changed. After a change
    here, `make generate` brings the JavaScript types and the manual up to date.

    Examples
    --------
    >>> Document(poles=[(0.5, 0)], tab="signals").filter()
    Filter(zeros=[], poles=[0.5], gain=1.0, delay=0)
    """

    model_config = ConfigDict(use_attribute_docstrings=True)

    zeros: Roots = ()
    """Every zero, conjugates too."""
    poles: Roots = ()
    """Every pole, conjugates too."""
    gain: Point = (1.0, 0.0)
    """The factor in front of H."""
    delay: int = Field(default=0, ge=0, le=MAX_DELAY)
    """Whole samples of delay."""
    hold: Literal["fixed", "dc", "nyquist", "peak"] = "fixed"
    """What the gain keeps at 0 dB, if it is not fixed."""

    formula: str = Field(default="", max_length=MAX_FORMULA)
    """H(z) or a difference equation with letters in it. The roots then follow from it."""
    letters: str = Field(default="", max_length=MAX_SETTINGS)
    """The letters' values, as in p:0.9,q:0.5. A range may follow a value, as in p:0.9:0:1."""
    letter: str = Field(default="", max_length=10)
    """The letter whose slider is in hand. Left out of links."""
    pull: Point | None = None
    """Where the selected root of a formula is being dragged to. Left out of links."""

    title: str = Field(default="", max_length=MAX_TITLE)
    """The name of the page, and of saved files."""
    embed: bool = False
    """Hide the toolbar, for a frame in another page."""

    mirror: bool = True
    """Conjugates move together."""
    snap: bool = True
    """Roots snap to the circle, the axes and each other."""
    reciprocal: bool = False
    """A zero moves with its reciprocal, which keeps the phase linear."""
    move: Literal["free", "radius", "angle"] = "free"
    """What a drag may change."""
    selected: str = Field(default="", pattern=r"^((pole|zero)[0-9]{1,4})?$")
    """The selected root, such as pole0 or zero2."""
    zoom: float = Field(default=1.0, ge=1e-3, le=1e6)
    """The plane's magnification."""
    pan_x: float = Field(default=0.0, ge=-1e4, le=1e4)
    """The real part of the plane's centre."""
    pan_y: float = Field(default=0.0, ge=-1e4, le=1e4)
    """The imaginary part of the plane's centre."""

    tab: Literal["response", "signals", "structure", "surface", "sampling"] = "response"
    """The open tab."""
    magnitude: Literal["db", "linear"] = "db"
    """The scale of the magnitude."""
    axis: Literal["linear", "log"] = "linear"
    """The scale of the frequency axis."""
    unit: Literal["pi", "cycles", "hz"] = "pi"
    """Frequencies show in π rad/sample, cycles a sample or Hz."""
    fs: float = Field(default=16000.0, ge=MIN_FS, le=MAX_FS)
    """The sample rate in Hz."""
    phase: Literal["wrapped", "unwrapped", "delay", "phase_delay"] = "wrapped"
    """The second plot: the phase, the group delay or the phase delay."""
    time: Literal["impulse", "step"] = "impulse"
    """The third plot."""
    length: int | None = Field(default=None, ge=2, le=LONGEST)
    """Samples on the time axis; left out, as many as the response needs."""
    roc: int = Field(default=0, ge=0, le=MAX_ROOTS)
    """The region of convergence, as the number of poles outside it."""

    panel: Literal["", "design", "solve", "lessons", "write", "present"] = ""
    """The open side panel."""
    family: Family = "butterworth"
    """Design: the kind of filter."""
    band: Band = "lowpass"
    """Design: which bands pass."""
    window: Window = "hamming"
    """Design: the window of a windowed FIR filter."""
    order: int = Field(default=4, ge=1, le=MAX_IIR_ORDER)
    """Design: the order of an IIR prototype."""
    fir_order: int = Field(default=24, ge=1, le=MAX_ROOTS)
    """Design: the order of an FIR filter or a comb."""
    corner: Frequency = 0.2
    """Design: the corner, or the lower one."""
    upper: Frequency = 0.4
    """Design: the upper corner."""
    transition: Frequency = 0.1
    """Design: the width of an equiripple filter's transition."""
    ripple: float = Field(default=1.0, ge=1e-4, le=40)
    """Design: ripple in the pass band, in dB."""
    attenuation: float = Field(default=40.0, ge=1, le=240)
    """Design: depth of the stop band, in dB."""
    quality: float = Field(default=5.0, ge=0.01, le=1e6)
    """Design: Q of a notch or a resonator."""
    feedback: float = Field(default=0.8, ge=0, le=1)
    """Design: a comb's feedback."""

    mask: bool = False
    """Design: from a specification, which is drawn on the magnitude. It uses band, ripple and attenuation."""
    mask_family: MaskFamily = "ellip"
    """Design: the kind of filter that is to meet it."""
    edge1: Frequency = 0.2
    """Design: the lowest edge of its bands."""
    edge2: Frequency = 0.3
    """Design: the second."""
    edge3: Frequency = 0.5
    """Design: the third, of a band filter."""
    edge4: Frequency = 0.6
    """Design: the fourth."""
    modes: bool = False
    """Show the Modes card."""
    quantise: bool = False
    """Show the Word length card."""
    bits: int = Field(default=8, ge=1, le=32)
    """Word length: fraction bits."""
    rounding: Literal["direct", "sections"] = "direct"
    """Word length: the form whose coefficients are rounded."""

    probe: bool = False
    """Show the probe."""
    probe_at: float = Field(default=0.25, ge=-1, le=1)
    """The probe's frequency, and that of the tone in Signals and Listen."""
    probe_r: float = Field(default=1.0, ge=0.01, le=100)
    """The probe's radius."""
    turn: float = Field(default=0.0, ge=0, le=16)
    """The time, in samples, of the probe's turning arrows."""
    heat: bool = False
    """Show the heat map under the plane."""
    cut: bool = False
    """Cut the surface along the circle."""
    stages: bool = False
    """Show the Stages card."""
    pin: str = Field(default="", max_length=MAX_LINK)
    """A link to a filter that is drawn in grey."""
    structure: Form = "direct2"
    """The block diagram."""
    drive: Literal["impulse", "step"] = "impulse"
    """What goes into the block diagram."""
    clock: int = Field(default=0, ge=0, le=LAST_TICK)
    """The sample that the block diagram, or the convolution by hand, has reached."""

    fixed: bool = False
    """Run the structure in fixed point, with as many fraction bits as Word length has."""
    integer_bits: int = Field(default=2, ge=0, le=16)
    """Fixed point: sums lie within ±2 to this power."""
    products: Rounding = "round"
    """Fixed point: what is done with a product's extra bits."""
    overflow: Overflow = "wrap"
    """Fixed point: what a sum that does not fit does."""
    amplitude: float = Field(default=0.9375, ge=0, le=1000)
    """Fixed point: the height of the impulse or the step."""
    signal: Waveform = "tone"
    """Signals: the input."""
    sequence: str = Field(default="1, 2, 3", max_length=1000)
    """Signals: the typed sequence."""
    other_tone: Frequency = 0.75
    """Signals: the second tone's frequency."""
    period: int = Field(default=16, ge=2, le=64)
    """Signals: the square wave's period, in samples."""
    seed: int = Field(default=1, ge=0, le=99)
    """Signals: which noise."""
    wrong_sweep: bool = False
    """Signals: sweep as cos(ω(n)·n), the usual slip."""
    scale: float = Field(default=1.0, ge=-100, le=100)
    """Signals: the factor on the input."""
    shift: int = Field(default=0, ge=0, le=24)
    """Signals: the input's delay, in samples."""
    added: Literal["", "pulse", "step", "tone", "noise"] = ""
    """Signals: a second input."""
    walk: bool = False
    """Signals: convolve by hand."""

    lab: Literal["twin", "rates", "converter"] = "twin"
    """Sampling: the open lab."""
    mapping: Method = "matched"
    """Sampling: how H(s) becomes the filter: matched z, bilinear, impulse invariance or zero-order hold."""
    warp: float = Field(default=0.0, ge=0, le=0.99)
    """Sampling: the frequency at which the bilinear transform is prewarped; 0 is none."""
    analog: str = Field(default="", max_length=MAX_LINK)
    """Sampling: the roots and gain of H(s), per sample, as a link.

    It counts only while it maps to the filter.
    """
    twin_axis: Literal["linear", "log"] = "log"
    """Sampling: the scale of the analog twin's frequency axis."""
    factor: int = Field(default=2, ge=2, le=8)
    """Sampling: keep one sample in this many."""
    rate_step: Literal["zeroed", "dropped", "restored"] = "zeroed"
    """Sampling: the step of down- and upsampling."""
    prefilter: bool = False
    """Sampling: an RC low-pass ahead of the converter."""
    copies: int = Field(default=4, ge=1, le=100)
    """Sampling: how many alias copies are added."""
    analog_tone: float = Field(default=0.25, ge=0, le=2)
    """Sampling: the analog tone, as a fraction of fs."""

    source: Literal["noise", "buzz", "sweep", "tone", "loop", "file"] = "noise"
    """Listen: what plays."""
    bypass: bool = False
    """Listen: without the filter."""

    problem: str = Field(default="", max_length=MAX_PROBLEM)
    """Solve: the problem."""
    practice: Literal["", PracticeKind] = ""
    """Solve: a fresh problem of this kind, by its level and round."""
    working_plane: bool = False
    """Solve: the problem is the filter on the plane, and follows it."""
    loop_gain: float = Field(default=1.0, ge=-1e12, le=1e12)
    """Solve: the K at which a loop opens, if `letters` gives none."""
    picture: str = Field(default="", max_length=MAX_LINK)
    """Solve: what it has drawn. The page works this out, and leaves it out of links."""
    drawn: Literal["", "response", "signal"] = ""
    """Solve: the third plot has the problem's own signals.

    For a signal, the plane has no system. Left out of links.
    """
    attempt: str = Field(default="", max_length=300)
    """A typed answer to a step's problem."""
    lesson: str = Field(default="", max_length=80)
    """The open lesson, by name."""
    written: str = Field(default="", max_length=MAX_WRITTEN, pattern=r"^[\w-]*$")
    """A lesson that travels in the link: its file, deflated, in base64url."""
    step: int = Field(default=1, ge=1, le=99)
    """The lesson's step."""
    challenge: Literal["", "magnitude", "impulse", "choose", "mask"] = ""
    """The open kind of challenge."""
    level: int = Field(default=1, ge=1, le=3)
    """The level of a challenge, or of practice."""
    round: int = Field(default=1, ge=0, le=LAST_ROUND)
    """Which one of that kind and level."""
    answer: int = Field(default=-1, ge=-1, le=7)
    """The chosen answer, from 0; −1 is none."""
    prompt: str = Field(default="", max_length=300)
    """A question in plain text, shown as a step. The editor writes lessons instead."""
    goal: str = Field(default="", max_length=300)
    """That question's condition, as JSON."""
    sketch: str = Field(default="", max_length=MAX_LINK)
    """The conditions of the goal that is being written, to be drawn. Left out of links."""
    stage: str = Field(default="", pattern=r"^[a-z_ ]{0,600}$")
    """What the step shows, and what can be touched. The page works this out, and leaves it out of links."""
    explore: bool = False
    """Show the whole workbench beside the step, in place of its stage."""

    poll: bool = False
    """The step is before a class, so nothing is marked."""
    revealed: bool = False
    """The class's answers are in, so the right one is marked."""
    unsent: bool = False
    """The work on screen was not among them."""
    crowd: str = Field(default="", max_length=MAX_LINK)
    """Those answers, to be drawn. The page leaves them out of links."""
    hide_magnitude: bool = False
    """Hide the magnitude."""
    hide_phase: bool = False
    """Hide the phase."""
    hide_impulse: bool = False
    """Hide the response in time."""
    enlarged: str = Field(default="", pattern=r"^[a-z_]{0,30}$")
    """The plot that has its column to itself, such as magnitude."""

    watch: str = Field(default="", pattern=r"^[a-z_]{0,30}$")
    """The plot that a small screen shows, such as phase or signal_out."""
    symbol: Literal["zeta", "z"] = "zeta"
    """The letter for a point of the plane."""
    sign: Literal["scipy", "oppenheim"] = "scipy"
    """The sign in which feedback is shown and typed."""
    theme: Literal["system", "light", "dark"] = "system"
    """The colours."""

    @property
    def is_staged(self) -> bool:
        """Whether a step has the screen to itself, as assets/core/stage.mjs decides it too."""
        return bool(self.stage) and not self.explore and self.panel in ("", "lessons", "present")

    def filter(self) -> Filter:
        return Filter(roots_of(self.zeros), roots_of(self.poles), complex(*self.gain), self.delay)


def bounds_of(key: str) -> dict[str, float]:
    """Return a setting's min and max, where it has them: "bits" gives {"min": 1, "max": 32}."""
    bounds = {}
    for limit in Document.model_fields[key].metadata:
        if hasattr(limit, "ge"):
            bounds["min"] = limit.ge
        if hasattr(limit, "le"):
            bounds["max"] = limit.le
    return bounds


def roots_of(points: tuple[Point, ...]) -> list[complex]:
    return [complex(*point) for point in points]


def points_of(roots: Array) -> list[Point]:
    """Return the roots as (real, imaginary) pairs. Adding 0.0 turns −0.0 into 0.0."""
    return [(root.real + 0.0, root.imag + 0.0) for root in roots.tolist()]


def filter_changes(f: Filter) -> dict[str, Any]:
    """Return the changes that put a filter into a document. A complex filter turns mirroring off."""
    changes = {
        "zeros": points_of(f.zeros),
        "poles": points_of(f.poles),
        "gain": (f.gain.real, 0.0 if f.is_real else f.gain.imag),
        "delay": f.delay,
    }
    return changes if f.is_real else changes | {"mirror": False}


def fresh_filter_changes(f: Filter, *, reorder: bool = True) -> dict[str, Any]:
    """Return the changes that put in an unrelated filter, and reset what was chosen for the last one."""
    exact = f.tidied() if reorder else f.replace(zeros=symmetrised(f.zeros), poles=symmetrised(f.poles))
    return {
        "mirror": True,
        "reciprocal": False,
        "hold": "fixed",
        "roc": 0,
        "selected": "",
        "title": "",
        "formula": "",
        "letters": "",
    } | filter_changes(exact)


def refusal(error: FilterError | ValidationError) -> str:
    """Return the error as one sentence for the user, which names the place and the cause."""
    if isinstance(error, FilterError):
        return str(error)
    fault = error.errors()[0]
    place = ".".join(str(part)[:40] for part in fault["loc"] if part != "document") or "The message"
    if fault["type"] == "extra_forbidden":
        return f"{quoted(place)} is not a known key."
    if fault["type"] == "too_long":
        return f"{place}: the limit is {fault['ctx']['max_length']}."
    if fault["type"] == "value_error":
        cause = f"{str(fault['ctx']['error']).rstrip('.')}."
        # The name of an unknown measure is its place too.
        return cause if place.endswith("measure") else f"{place}: {cause}"
    if fault["type"] == "string_pattern_mismatch":
        return f"{place}: {quoted(fault['input'])} is not a known name."
    given = f", not {quoted(fault['input'])}" if isinstance(fault["input"], str | int | float) else ""
    return f"{place}: {fault['msg'][0].lower()}{fault['msg'][1:]}{given}."
