import numpy as np
import pytest
from pytest import approx

from components.lessons import library
from components.model.opening import opened_changes
from components.model.snapshot import Snapshot
from components.panels import solve as panel
from components.panels.coefficients import formula_text
from components.panels.solve.questions import steps_markup
from components.panels.solve.rows import givens_markup
from dsp import FilterError, impulse_response, read_filter, solve
from tests.dsp.problems.test_cases import CASES
from tests.views import after, curve, document, show, words


def placed(text):
    solution = solve(text)
    return solution, document(
        "", **panel.picture.picture_changes(solution, Snapshot(document("")), replace=True)
    )


@pytest.mark.parametrize("text", [case["text"] for case in CASES if "samples" in case["expect"]])
def test_the_plot_shows_the_answer_at_its_true_times_and_every_step_is_typeset(text):
    solution, shown = placed(text)
    n, y = curve("impulse", shown)
    # Before n = 0 it may show the initial conditions.
    n, y = (n[n >= 0], y[n >= 0]) if "initial conditions" in solution.title else (n, y)
    wanted = solution.samples(int(n[0]), min(len(n), 40))
    assert y[:40] == approx(wanted, rel=1e-5, abs=1e-6 * np.abs(wanted).max())
    assert "left the problem" not in words("picture_words", shown)
    assert steps_markup(solution).count('class="worked"') == len(solution.steps)


def test_the_plane_has_the_system_and_the_plot_its_signals():
    _, shown = placed("y[n] = 0.5y[n-1] + x[n]; x[n] = u[n]; y[-1] = 4")
    assert Snapshot(shown).filter.poles == approx([0.5]) and show("verdict", shown)["verdict"] == "stable"
    x, y = show("impulse", shown)["traces"]
    assert (x["name"], y["name"]) == ("x[n]", "y[n]") and x["stems"] and y["stems"]
    assert dict(zip(y["x"], y["y"], strict=True)).items() >= {-1: 4, 0: 3, 1: 2.5}.items()


def test_a_signal_that_starts_early_keeps_its_zeros_at_the_origin():
    _, shown = placed("x[n] = (1/2)^n u[n+2]")
    assert shown.drawn == "signal" and show("plane", shown)["origin"] == 3


def test_users_text_stays_text_in_the_rows():
    markup = givens_markup('x[n] = <img src=a onerror="b"> + 1')
    assert "<img" not in markup and "&lt;img" in markup


def test_a_loop_is_a_formula_whose_slider_is_stable_where_the_answer_says():
    solution, shown = placed("G(z) = K/((z - 1)(z - 0.5))")
    (slider,) = show("sliders", shown)["sliders"]
    assert solution.stable_gains == [(0, 0.5)] and slider["stable"] == [approx((0, 0.5), abs=1e-3)]
    assert np.abs(Snapshot(shown.model_copy(update={"letters": "K:0.5"})).filter.poles) == approx([1, 1])


def test_the_sliders_move_the_problem_s_signals():
    _, shown = placed("y[n] = p y[n-1] + x[n]; x[n] = A u[n]; y[-1] = 4")
    n, y = curve("impulse", shown.model_copy(update={"letters": "p:0.5,A:3"}))
    assert n[:3].tolist() == [-1, 0, 1] and y[:3] == approx([4, 5, 5.5])


@pytest.mark.parametrize("link", ["", "poles=0.8,1.25&roc=1&gain=-0.45", "zeros=0.3j&gain=1e-7", "delay=2"])
def test_the_printed_formulas_are_read_back_by_open_and_by_solve(link):
    snapshot = Snapshot(document(link))
    h = impulse_response(snapshot.filter, 12, roc=snapshot.roc, start=-4)
    same = approx(h, abs=1e-4 * np.abs(h).max())
    for formula in ("transfer", "equation"):
        opened = Snapshot(
            document("", **opened_changes(read_filter(formula_text(snapshot, formula)["text"])))
        )
        assert impulse_response(opened.filter, 12, roc=opened.roc, start=-4) == same
    assert solve(after("solve_this_filter", link).problem).samples(-4, 12) == same


def test_open_refuses_a_region_with_a_pole_in_it():
    with pytest.raises(FilterError, match="has a pole in it"):
        read_filter("H(z) = 1/(1 - 2z^-1), |z| > 1")


def test_each_lesson_s_problem_can_be_solved():
    problems = [step.problem for lesson in library.LESSONS.values() for step in lesson.steps if step.problem]
    assert len(problems) >= 3 and all(solve(text).steps for text in problems)
