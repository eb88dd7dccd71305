"""Every form in which a known MATLAB or Octave function is read. signatures.py explains the notation."""

from collections.abc import Sequence
from typing import Any

from .signatures import table, unknown_form

_ENDS = "'symmetric|periodic'?"
_SCALING = "list? 'scale|noscale'?"
_SYSTEM = "system|number"


def _recursive(levels: str) -> list[str]:
    """Return the forms of an IIR design that takes these ripple levels after its order."""
    return [
        f"1,2,3 -> number {levels} number 'low|high'? 's|z'?",
        f"1,2,3 -> number {levels} pair 'bandpass|pass|stop'? 's|z'?",
    ]


MATLAB = table(
    {
        # Numbers and arrays.
        "sin cos tan exp sinc sinh cosh tanh sind cosd": "array",
        "asin acos atan asinh acosh atanh": "real",
        "abs real imag conj angle floor ceil fix sign sqrt log log10 log2 double": "array",
        "deg2rad rad2deg db2mag mag2db length numel isempty fliplr flipud transpose": "array",
        "atan2 mod rem complex besseli": "array array",
        "round size": "array number?",
        "sum prod mean any all cumsum flip": "filled number?",
        "diff": "several",
        "max min": "filled filled?",
        "ones zeros": ["number? number?", "pair"],
        "reshape": ["array number number", "array pair"],
        "repmat": ["array number number?", "array pair"],
        "horzcat vertcat": "...",
        "linspace": "number number number?",
        "strcmp": "text text",
        "norm poly": "list",
        "roots": "filled",
        "conv": "list list",
        "polyval": "list array",
        # Windows and designs.
        "hamming hann hanning blackman blackmanharris": f"number {_ENDS}",
        "bartlett triang boxcar rectwin": "number",
        "kaiser chebwin tukeywin": "number number?",
        "butter": _recursive(""),
        "cheby1 cheby2": _recursive("number"),
        "ellip": _recursive("number number"),
        "buttord cheb1ord cheb2ord ellipord": [
            "number number number number 's'?",
            "pair pair number number 's'?",
        ],
        "kaiserord": "list list list number?",
        "fir1": [
            f"number number list? 'low|high'? {_SCALING}",
            f"number pair list? 'bandpass|pass|stop'? {_SCALING}",
            f"number list list? 'DC-0|DC-1'? {_SCALING}",
        ],
        "firpm remez firls": "number list list list?",
        "iirnotch iirpeak": "number number",
        "buttap": "number",
        "cheb1ap cheb2ap": "number number",
        "ellipap": "number number number",
        # Conversions.
        "lp2lp lp2hp": "list list number",
        "lp2bp lp2bs": "list list number number",
        "bilinear": ["1,2 -> row row number number?", "3 -> list list number number number?"],
        "impinvar": "list list number?",
        "zp2tf zp2sos": "list list number",
        "tf2zp tf2sos residuez": "list list",
        "tf2zpk": "list list?",
        "sos2tf": "sections list?",
        # Transfer-function objects.
        "tf": [
            "'z|s' number|[]?",
            "system",
            "list list number|[]?",
            "list list number|[]? 'Variable' 'z|q|z^-1|q^-1|s'",
            "list list 'Ts' number",
            "list list 'Ts' number 'Variable' 'z|q|z^-1|q^-1'",
            "list list 'Variable' 'z|q|z^-1|q^-1' 'Ts' number",
        ],
        "zpk": ["'z|s' number|[]?", "system", "list list number number|[]?"],
        "filt": "list list? number|[]?",
        "tfdata": "system 'v|vector'",
        "c2d": "system number 'zoh|foh|tustin|bilinear|impulse'?",
        "feedback": f"{_SYSTEM} {_SYSTEM}? number?",
        "series parallel": f"{_SYSTEM} {_SYSTEM}",
        "dfilt.df1 dfilt.df2 dfilt.df1t dfilt.df2t": "list list",
        "dfilt.dffir dfilt.dffirt": "list",
        "dfilt.df1sos dfilt.df2sos dfilt.df1tsos dfilt.df2tsos": "sections list?",
        # What uses a filter.
        "filter": ["list list any ...", "system ..."],
        "filtfilt": ["list list any", "sections list any", "system any"],
        "filtic": "list list ...",
        "freqz impz stepz grpdelay phasez phasedelay zerophase freqz_m fvtool": [
            "list",
            "list list|text ...",
            "sections ...",
            "system ...",
        ],
        "isstable isminphase islinphase": ["list list? number?", "sections", "system"],
        "zplane": ["row row?", "column column?", "sections", "system"],
        "fftfilt": "list any number?",
        "sosfilt": "sections any number?",
        "freqs": "list list ...",
        "dimpulse dstep": "list list number?",
        "dlsim": "list list any",
        "dbode": "list list number list?",
        "step impulse bode pzmap": ["system ...", "list list ..."],
        "pzplot iopzmap lsim bodemag rlocus nyquist margin pole zero damp stepinfo": "...",
    }
)
OCTAVE = MATLAB | table(
    {
        # Its last argument is a sample time, and it has no frequency to match.
        "bilinear": ["1,2 -> list list number", "1,2,3 -> list list number number"],
        "c2d": "system number 'zoh|foh|tustin|bilinear'?",
    }
)


def check_form(name: str, values: Sequence[Any], outputs: int, *, octave: bool) -> None:
    """Refuse a call of a known function in a form that is not in the table."""
    signatures = (OCTAVE if octave else MATLAB)[name]
    if not any(signature.fits_matlab(values, outputs) for signature in signatures):
        raise unknown_form(name, values, {}, outputs)
