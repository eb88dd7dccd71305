"""Every form in which a known Python function is read. signatures.py explains the notation.

Each key is one or more names. For example, "b=list a=list? ..." takes a list b, perhaps a list a, and then
anything, which is ignored. Any other keyword is refused, since some write to an argument, as `out=` does,
and some could use up the memory.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from .signatures import table, unknown_form

_RATE = "fs=number|None?"
# The keywords of older releases of scipy.
_OLD_RATE = "nyq=number? Hz=number?"
_OPTIONS = f"btype=text? analog=number? output='ba|zpk|sos'? {_RATE}"
# The edges and the levels of the pass band and the stop band.
_LIMITS = "wp=list ws=list gpass=number gstop=number analog=number?"
_PERIOD = "dt=number|None?"
_SYSTEM = "system|number"
_METHOD = "method='zoh|foh|tustin|bilinear|impulse|euler|backward_diff'?"

PYTHON = table(
    {
        # Python's own, and math's.
        "len list tuple reversed float double float32 float64 complex64 complex128 int16 int32 int64": "any?",
        "int": "any",
        "complex": "any any?",
        "range": "number number? number?",
        "enumerate": "any start=number?",
        "zip": "any ...",
        "asin acos atan asinh acosh phase": "number",
        "atan2 pow rect": "number number",
        "math.log cmath.log": "number number?",
        # numpy.
        "sin cos tan sinc sinh cosh tanh arcsin arccos arctan arcsinh arccosh i0": "x=array",
        "exp log log10 log2 sqrt abs absolute real imag conj conjugate": "array",
        "floor ceil sign deg2rad rad2deg radians degrees": "array",
        "arctan2 power mod multiply divide add subtract heaviside": "array array",
        "array asarray zeros_like ones_like astype": "any dtype=any?",
        "copy shape ravel flatten tolist flipud atleast_1d poly roots": "array",
        "real_if_close angle": "array number?",
        "size squeeze amax amin flip sort concatenate": "any axis=number|None?",
        "sum prod mean cumsum": "any axis=number|None? * dtype=any?",
        "max min": ["any * axis=number|None?", "any number number? number? number?"],
        "round around": "array decimals=number|None?",
        "roll": "array number",
        "where": ["array", "array array array"],
        "append": "array array axis=number|None?",
        "hstack vstack": "any",
        "insert": "array list array axis=number|None?",
        "reshape": "array shape=list number?",
        "transpose": "array list?",
        "trim_zeros": "list 'f|b|fb'?",
        "polyadd polysub polymul dot tile repeat": "array array",
        "polyval": "list array",
        "convolve": "list list mode='full|same|valid'?",
        "ones zeros": "shape=list dtype=any?",
        "full": "shape=list fill_value=array dtype=any?",
        "arange": "start=number? stop=number? step=number? dtype=any?",
        "linspace": "start=number stop=number num=number? endpoint=number? * dtype=any?",
        "pad": "list array mode=text?",
        "unit_impulse": "shape=number idx=any? dtype=any?",
        # Windows and designs.
        "hamming hann hanning blackman bartlett boxcar triang blackmanharris": "M=number sym=number?",
        "flattop nuttall parzen bohman barthann": "M=number sym=number?",
        "kaiser": "M=number beta=number sym=number?",
        "tukey": "M=number alpha=number? sym=number?",
        "chebwin": "M=number at=number sym=number?",
        "gaussian": "M=number std=number sym=number?",
        "get_window": "window=any Nx=number fftbins=number?",
        "butter": f"N=number Wn=list {_OPTIONS}",
        "cheby1": f"N=number rp=number Wn=list {_OPTIONS}",
        "cheby2": f"N=number rs=number Wn=list {_OPTIONS}",
        "ellip": f"N=number rp=number rs=number Wn=list {_OPTIONS}",
        "bessel": f"N=number Wn=list btype=text? analog=number? output='ba|zpk|sos'? norm=text? {_RATE}",
        "iirfilter": "N=number Wn=list rp=number|None? rs=number|None? btype=text? analog=number? "
        f"ftype=text? output='ba|zpk|sos'? {_RATE}",
        "iirdesign": f"{_LIMITS} ftype=text? output='ba|zpk|sos'? {_RATE}",
        "buttord cheb1ord cheb2ord ellipord": f"{_LIMITS} {_RATE}",
        "iirnotch iirpeak": "w0=number Q=number fs=number?",
        "iircomb": "w0=number Q=number ftype='notch|peak'? fs=number? * pass_zero=number?",
        "firwin": "numtaps=number cutoff=list * width=number|None? window=any? pass_zero=number|text? "
        f"scale=number? {_RATE} {_OLD_RATE}",
        "firwin2": f"numtaps=number freq=list gain=list * window=any? {_RATE} {_OLD_RATE}",
        "firls": f"numtaps=number bands=array desired=array * weight=list|None? {_RATE} {_OLD_RATE}",
        "remez": f"numtaps=number bands=list desired=list * weight=list|None? type=text? {_RATE} {_OLD_RATE}",
        "kaiserord": "ripple=number width=number",
        "kaiser_beta": "a=number",
        "kaiser_atten": "numtaps=number width=number",
        # Conversions.
        "zpk2tf": "z=list p=list k=number",
        "zpk2sos": "z=list p=list k=number pairing=text|None?",
        "tf2zpk normalize": "b=list a=list",
        "tf2sos": "b=list a=list pairing=text|None?",
        "sos2tf sos2zpk": "sos=sections",
        "bilinear": "b=list a=list fs=number?",
        "bilinear_zpk": "z=list p=list k=number fs=number",
        "lp2lp lp2hp": "b=list a=list wo=number?",
        "lp2bp lp2bs": "b=list a=list wo=number? bw=number?",
        # Transfer-function objects.
        "dlti": ["list list number? * dt=number?", "array array array array * dt=number?"],
        "lti": "list list number?",
        "tf TransferFunction": [
            f"'z|s' {_PERIOD}",
            f"list list {_PERIOD} * inputs=any? outputs=any? name=text?",
        ],
        "zpk ZerosPolesGain": f"list list number {_PERIOD}",
        "feedback": f"{_SYSTEM} {_SYSTEM}? sign=number?",
        "series parallel": f"{_SYSTEM} {_SYSTEM}",
        "cont2discrete": f"system=tuple dt=number {_METHOD}",
        "to_discrete": f"system dt=number {_METHOD}",
        "c2d sample_system sample": f"system Ts=number {_METHOD} * prewarp_frequency=number|None?",
        # What uses a filter.
        "freqz": "b=list a=list? ...",
        "lfilter filtfilt lfiltic lfilter_zi residuez freqs": "b=list a=list ...",
        "zplane": "b=list|system a=list? ...",
        "sosfilt sosfiltfilt sosfreqz freqz_sos": "sos=sections ...",
        "freqz_zpk freqs_zpk": "z=list p=list k=number ...",
        "group_delay dimpulse dstep dlsim dfreqresp dbode": "system=tuple|system|array ...",
        "pzmap pzplot iopzmap step impulse lsim bode bodemag rlocus nyquist margin pole zero damp": "...",
        "stepinfo bode_plot step_response impulse_response forced_response pole_zero_map root_locus": "...",
        "freqresp output poles": "...",
    }
)


def check_form(dotted_name: str, values: Sequence[Any], named: Mapping[str, Any]) -> None:
    """Refuse a call of a known function in a form that is not in the table."""
    name = dotted_name.rpartition(".")[2]
    signatures = PYTHON.get(dotted_name) or PYTHON[name]
    if not any(signature.fits_python(values, named) for signature in signatures):
        raise unknown_form(name, values, named)
