import control
import nbclient
import nbformat
import numpy as np
import pytest
from pytest import approx
from scipy import signal

from components import explore, figure
from dsp import Filter, FilterError, frequency_response, impulse_response, partial_fractions, stability
from tests.harness import ROOT

SYSTEM = signal.dlti([2, 1], [1, -0.9, 0.2], dt=0.001)


@pytest.mark.parametrize(
    "given",
    [
        SYSTEM,
        SYSTEM.to_zpk(),
        SYSTEM.to_ss(),
        control.tf([2, 1], [1, -0.9, 0.2], 0.001),
        control.ss(control.tf([2, 1], [1, -0.9, 0.2], 0.001)),
        [[0, 1, 0, 1, -0.5, 0], [2, 1, 0, 1, -0.4, 0]],
        np.array([[0, 2, 1, 1, -0.9, 0.2]]),
        ([0, 2, 1], [1, -0.9, 0.2]),
        "H(z) = (2z + 1)/(z^2 - 0.9z + 0.2)",
    ],
    ids=lambda given: type(given).__name__,
)
@pytest.mark.filterwarnings("ignore:Badly conditioned")
def test_each_kind_of_system_has_the_response_that_its_library_gives(given):
    assert impulse_response(explore(given).filter, 9) == approx(SYSTEM.impulse(n=9)[1][0].ravel())


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (signal.lti([1], [1, 1]), "continuous time"),
        (control.tf([1], [1, 1]), "continuous time"),
        ([1, 2], "Give a Filter"),
        (3, "Give a Filter"),
        ("b = [1, two]", "“two” is not a number"),
    ],
)
def test_what_is_no_digital_filter_is_refused_and_the_filter_stays(given, reason):
    widget = explore(Filter(poles=[0.5]))
    with pytest.raises(FilterError, match=reason):
        widget.filter = given
    assert widget.filter == Filter(poles=[0.5])


def test_the_figure_has_the_responses_in_the_system_s_own_rate():
    traces = {trace.name: trace for trace in figure(SYSTEM, unit="hz").data}
    level = traces["Magnitude (dB)"]
    assert level.y == approx(20 * np.log10(np.abs(SYSTEM.freqresp(2 * np.pi * level.x / 1000)[1])), abs=1e-3)
    assert sorted(traces["poles"].x) == approx([0.4, 0.5])


@pytest.mark.parametrize("library", [signal.dlti, control.ss])
def test_a_sampled_state_space_system_keeps_its_poles(library):
    rates, ones = np.arange(1.0, 8), np.ones((7, 1))
    f = explore(
        library(*signal.cont2discrete((np.diag(-rates), ones, ones.T, [[0]]), 1e-3)[:4], dt=1e-3)
    ).filter
    assert stability(f).verdict == "stable" and frequency_response(f, [0]).h[0] == approx(2.592857)


def test_a_tuple_of_two_is_b_and_a_whatever_its_numbers():
    rows = [1, 2, 1, 1, 0, 0], [4, 0, 0, 1, 0, 0]
    assert impulse_response(explore(rows).filter, 9) == approx(signal.lfilter(*rows, np.eye(1, 9)[0]))


def test_values_are_typeset():
    f = Filter([-1], [0.5])
    assert f._repr_latex_() == r"$\displaystyle H(z) = \frac{1 + z^{-1}}{1 - 0.5 z^{-1}}$"
    assert partial_fractions(f)._repr_latex_() == r"$\displaystyle H(z) = - 2 + \frac{3}{1 - 0.5 z^{-1}}$"


@pytest.mark.long
def test_the_example_notebook_runs():
    notebook = nbclient.execute(nbformat.read(ROOT / "docs/example.ipynb", 4), cwd=ROOT / "docs", timeout=180)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.output_type == "stream"] == []
    kinds = {kind for output in outputs for kind in output.data}
    assert {"text/latex", "text/markdown", "application/vnd.jupyter.widget-view+json"} <= kinds
