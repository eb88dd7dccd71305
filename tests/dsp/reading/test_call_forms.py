"""In whatever form a known function is called, we agree with Octave and scipy, or say that we may not."""

import re
import subprocess
import warnings

import control
import numpy as np
import pytest
from scipy import signal

from dsp import FilterError, impulse_response, read_filter
from dsp.reading.scripts import matlab_designs, matlab_functions, matlab_signatures, python_functions, uses
from dsp.reading.scripts.python_signatures import PYTHON
from tests.dsp.reading import call_forms

LENGTH = 40
PULSE = np.eye(1, LENGTH)[0]
HEAD = "import math\nimport control as ct\nimport numpy as np\nfrom scipy import signal\n"
PYTHON_S_OWN = re.compile(
    r"positional|keyword arg|operand|object|NoneType|ufunc|broadcast|unpack|axis \d|dtype"
)


def outcome(script, expected):
    """`expected` is the impulse response, or None if the script fails when it is run."""
    try:
        reading = read_filter(script)
    except FilterError as refusal:
        # A call such as filter(…) uses a second filter, beside the one that shows its result.
        reading = getattr(refusal, "readings", {}).get("b and a on line 3")
        if not reading:
            is_clear = "Line " in str(refusal) and not PYTHON_S_OWN.search(str(refusal))
            return "refused" if is_clear else str(refusal)
    if expected is None:
        return "fails when run"
    error = np.abs(impulse_response(reading.filter, LENGTH) - expected).max() / (np.abs(expected).max() or 1)
    if error <= 1e-6:
        return "agrees"
    is_warned = any("digits may differ" in note for note in reading.notes)
    return "warned" if is_warned and error < 1e-2 else f"differs by {error:.1g}"


def assert_no_silent_difference(outcomes, least_agreeing):
    harmless = ("refused", "fails when run", "agrees", "warned")
    differences = [f"{call}: {said}" for call, said in outcomes.items() if said not in harmless]
    assert not differences, "\n".join(differences)
    assert list(outcomes.values()).count("agrees") >= least_agreeing


@pytest.mark.long
def test_octave(tmp_path):
    calls = call_forms.expanded(call_forms.OCTAVE)
    run = f"y = filter(b, a, eye(1, {LENGTH})(:).'); printf('%.17g ', real(y));"
    trials = "".join(f"clear; printf('\\n@');\ntry\n{call}\n{run}\nend\n" for call in calls)
    (tmp_path / "forms.m").write_text(f"pkg load signal; warning off;\n{trials}")
    printed = subprocess.check_output(["octave-cli", "--norc", "forms.m"], cwd=tmp_path, text=True)
    results = [np.array(line[1:].split(), float) for line in printed.splitlines() if line.startswith("@")]
    outcomes = {
        call: outcome(f"pkg load signal\n{call}\nfreqz(b, a)", y if len(y) and np.isfinite(y).all() else None)
        for call, y in zip(calls, results, strict=True)
    }
    assert_no_silent_difference(outcomes, 600)


def run_in_python(call):
    names = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            exec(HEAD + call, names)
            if "s" not in names:
                return signal.lfilter(names["b"], names["a"], PULSE)
            if isinstance(names["s"], control.LTI):
                return control.forced_response(names["s"], U=PULSE).outputs
            return signal.dlsim(names["s"], PULSE)[1].ravel()
    except Exception:
        return None


@pytest.mark.filterwarnings("ignore")
def test_python():
    outcomes = {}
    for call in call_forms.expanded(call_forms.PYTHON):
        use = "signal.dimpulse(s)" if re.search(r"\bs = ", call) else "signal.freqz(b, a)"
        outcomes[call] = outcome(f"{HEAD}{call}\n{use}", run_in_python(call))
    assert_no_silent_difference(outcomes, 350)


def test_the_tables_of_forms_list_just_the_known_functions():
    assert {*matlab_signatures.MATLAB} == {
        *matlab_functions.FUNCTIONS,
        *matlab_designs.DESIGNS,
        *uses.MATLAB_USES,
    }
    known = {*python_functions.FUNCTIONS, *python_functions.OWN, *python_functions.METHODS, *uses.PYTHON_USES}
    assert {name.rpartition(".")[2] for name in PYTHON} == {name.rpartition(".")[2] for name in known}
