"""Which calls use a filter, and which of their arguments hold it.

A "trail" is the set of lines that a value came through, with bit n set for line n.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from .systems import System, from_matrices
from .values import Form, Scope, Unfollowed, Unknown, Variable, require_known


@dataclass(frozen=True)
class Use:
    """A filter as some line uses it. One that is only converted or tested is not `is_direct`.

    `values` describe it in the given `form`, `names` are their variables, and `function` is what was called.
    """

    form: Form
    values: tuple[Any, ...]
    line: int
    names: tuple[str, ...] = ()
    trail: int = 0
    fs: Any = None
    function: str = ""
    is_direct: bool = True
    # The passes of a loop that came before this one, each filtering the last one's output.
    earlier: tuple["Use", ...] = ()


class Design(NamedTuple):
    """The variables that a design call's outputs went to."""

    form: Form
    names: tuple[str, ...]
    scope: Scope
    line: int
    fs: Any


class Handover(NamedTuple):
    """A call whose results are unknown. `taken` and `results` are the variables that go in and come out."""

    function: str
    taken: frozenset[str]
    results: tuple[str, ...]
    line: int
    trail: int

    def takes(self, use: Use) -> bool:
        """Return whether the call was given that filter's variables, with the values that they have there."""
        sources = use.trail & ~(1 << use.line)
        return bool(use.names) and self.taken >= {*use.names} and self.trail & sources == sources


class Argument(NamedTuple):
    """An argument of a call, and its name if the script passed a variable."""

    variable: Variable
    name: str

    @property
    def value(self) -> Any:
        return self.variable.value


def _table(**forms: str) -> dict[str, Any]:
    """Return each function's form, from the names of the functions that take each form."""
    return {name: form for form, names in forms.items() for name in names.split()}


_OF_SYSTEMS = (
    "pzmap pzplot iopzmap step impulse lsim bode bodemag rlocus nyquist margin pole zero damp stepinfo"
)
MATLAB_USES: dict[str, Form] = _table(
    ba="filter filtfilt freqz impz stepz zplane grpdelay phasez phasedelay zerophase fvtool freqz_m "
    "filtic residuez tf2zpk tf2sos isstable isminphase islinphase",
    powers="dimpulse dstep dlsim dbode tf2zp",
    b="fftfilt",
    sos="sosfilt",
    analog="freqs",
    system=_OF_SYSTEMS,
)
PYTHON_USES: dict[str, Form] = _table(
    ba="lfilter filtfilt freqz group_delay zplane lfilter_zi lfiltic residuez tf2sos",
    powers="dimpulse dstep dlsim dfreqresp dbode tf2zpk",
    sos="sosfilt sosfiltfilt sosfreqz freqz_sos",
    zpk="freqz_zpk",
    analog="freqs freqs_zpk",
    system=f"{_OF_SYSTEMS} bode_plot step_response impulse_response forced_response pole_zero_map root_locus "
    "freqresp output poles zeros",
)
# These convert or test a filter, or take an analog one. They do not show which filter the script is about.
INDIRECT = {"filtic", "lfiltic", "lfilter_zi", "residuez", "tf2zp", "tf2zpk", "tf2sos"}
INDIRECT |= {"isstable", "isminphase", "islinphase", "freqs", "freqs_zpk"}
# The names that can mean nothing else.
USE_NAMES = {name for name, form in (MATLAB_USES | PYTHON_USES).items() if form != "system"}
# MATLAB's ways to set variables that no statement names.
SETS_ANYTHING = {"load", "eval", "evalin", "evalc", "run", "source", "assignin", "uiopen", "keyboard"}
# Whatever these are given, what they return is no filter.
NO_FILTER_OUT = {*MATLAB_USES, *PYTHON_USES} - {"tf2sos", "tf2zp", "tf2zpk"}
NO_FILTER_OUT |= {"fft", "rfft", "fftshift", "residue", "xcorr", "correlate", "max", "min", "argmax", "find"}
NO_FILTER_OUT |= {"conv", "convolve", "fftconvolve", "oaconvolve", "upfirdn", "resample_poly", "dcgain"}
NO_FILTER_OUT |= {"plot", "stem", "bar", "sprintf", "num2str", "mat2str", "str", "format", "print", "input"}
# Given all their arguments, these MATLAB functions take a count of points and then the sample rate.
ENDS_WITH_RATE = {"freqz", "impz", "stepz", "grpdelay", "phasez", "phasedelay"}
# The names by which scipy takes the parts of each form.
KEYWORDS = {"ba": ("b", "a"), "powers": ("b", "a"), "sos": ("sos",), "zpk": ("z", "p", "k")}


def _use(function: str, form: Form, given: Sequence[Argument], line: int, fs: Any = None) -> Use:
    """Return the use that a call makes of the filter in these arguments."""
    trail = 1 << line
    for each in given:
        trail |= each.variable.trail
    # A copy, since the script may go on to change them in place.
    values = tuple(each.value.copy() if isinstance(each.value, np.ndarray) else each.value for each in given)
    names = tuple(each.name for each in given)
    analog = form == "analog" or (isinstance(values[0], System) and not values[0].period)
    direct = function not in INDIRECT and not analog
    return Use("analog" if analog else form, values, line, names, trail, fs, function, direct)


def refused_use(function: str, cause: str | Unknown, line: int) -> Use:
    """Return the use that a call in an unknown form makes: some filter, but not one that is known."""
    reason = Unknown(line, cause) if isinstance(cause, str) else cause
    return Use("b", (reason,), line, function=function, is_direct=function not in INDIRECT)


def _may_be_system(value: Any) -> bool:
    return isinstance(value, System) or (isinstance(value, Unknown) and not value.harmless)


def _matlab_system_uses(function: str, numeric: list[Argument], line: int) -> list[Use]:
    """Return a use for each transfer-function object among the arguments. An unknown first one counts."""
    # With lists, as in step(num, den), these take an analog filter.
    if function in ("step", "impulse", "bode", "pzmap") and isinstance(numeric[0].value, np.ndarray):
        return [_use(function, "analog", numeric[:2], line)]
    systems = [each for each in numeric if isinstance(each.value, System)]
    if isinstance(numeric[0].value, Unknown):
        systems.insert(0, numeric[0])
    return [_use(function, "system", [each], line) for each in systems]


def _matlab_form(function: str, numeric: list[Argument]) -> tuple[Form, int]:
    """Return the form in which a call is given its filter, and how many of the arguments hold it."""
    form = MATLAB_USES[function]
    shapes = [np.shape(each.value) for each in numeric[:2]]
    # zplane takes columns as roots, and rows as coefficients.
    if function == "zplane" and all(shape[1:] in ((1,), (0,)) for shape in shapes):
        return "zp", 2
    is_sections = len(shapes[0]) == 2 and shapes[0][0] > 1 and shapes[0][1] == 6
    if form == "sos" or is_sections:
        # filtfilt takes the scale values too.
        return "sos", 2 if function == "filtfilt" else 1
    return form, 1 if form == "b" else 2


def matlab_uses(function: str, given: list[Argument], line: int) -> list[Use]:
    """Return the filters that a call of one of MATLAB_USES is given."""
    numeric = [each for each in given if not isinstance(each.value, str)]
    if not numeric:
        return []
    if MATLAB_USES[function] == "system" or isinstance(numeric[0].value, System):
        return _matlab_system_uses(function, numeric, line)
    form, count = _matlab_form(function, numeric)
    if function == "fvtool" and form == "ba":
        # It takes several filters before its options: fvtool(b1, a1, b2, a2, 'Fs', 8000).
        lists = list(takewhile(lambda each: not isinstance(each.value, str), given))
        return [_use(function, form, lists[k : k + 2], line) for k in range(0, len(lists), 2)]
    has_rate = function in ENDS_WITH_RATE and len(numeric) == count + 2
    return [_use(function, form, numeric[:count], line, numeric[-1].value if has_rate else None)]


def _tuple_use(function: str, system: Argument, line: int, fs: Any) -> Use:
    """Return the use of a system that scipy takes as a tuple.

    By its length, that is (b, a), (num, den, dt), (z, p, k, dt) or (A, B, C, D, dt).
    """
    values, trail = system.variable
    names = [*system.name.split(","), *[""] * len(values)]
    parts = [Argument(Variable(value, trail), name) for value, name in zip(values, names, strict=False)]
    if len(parts) == 2:
        return _use(function, PYTHON_USES[function], parts, line, fs)
    if function == "group_delay" or not 2 < len(parts) <= 5:
        raise Unfollowed(f"{function} is not known for a system of {len(parts)} parts")
    period = parts.pop().value
    fs = 1 / period if isinstance(period, float) and period else None
    if len(parts) == 4:
        a, b, c, d = (require_known(part.value) for part in parts)
        model = from_matrices(a, b, c, d, period=True)
        return _use(function, "system", [Argument(Variable(model, trail), "")], line, fs)
    return _use(function, "zpk" if len(parts) == 3 else "powers", parts, line, fs)


def _python_list_uses(
    function: str, given: list[Argument], named: Mapping[str, Argument], line: int, fs: Any
) -> list[Use]:
    """Return the use of a filter whose lists are separate arguments, by position or by name."""
    if function == "zplane" and any(np.iscomplexobj(each.value) for each in given):
        raise Unfollowed("zplane is not scipy’s, so it is not known whether it takes roots or coefficients")
    form = PYTHON_USES[function]
    keys = KEYWORDS.get(form, ("b", "a"))
    lists = given[: len(keys)] + [named[key] for key in keys[len(given) :] if key in named]
    return [_use(function, form, lists, line, fs)] if lists else []


def python_uses(function: str, given: list[Argument], named: Mapping[str, Argument], line: int) -> list[Use]:
    """Return the filters, one or none, that a call of one of PYTHON_USES is given."""
    form = PYTHON_USES[function]
    fs = named["fs"].value if "fs" in named else None
    given = given or [named[key] for key in ("system", "sys") if key in named]
    first = given[0].value if given else None
    if form == "system" or isinstance(first, System):
        return [_use(function, "system", given[:1], line)] if _may_be_system(first) else []
    takes_tuple = function == "group_delay" or (form == "powers" and function != "tf2zpk")
    if not takes_tuple:
        return _python_list_uses(function, given, named, line, fs)
    if isinstance(first, tuple | list):
        return [_tuple_use(function, given[0], line, fs)]
    return [_use(function, "system", given[:1], line)]
