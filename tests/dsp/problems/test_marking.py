import subprocess
import sys

import pytest

from dsp import FilterError, solve, worksheet
from dsp.problems import process
from tests.harness import ROOT

HALF = "X(z) = 1/(1 - 0.5z^-1), |z| > 0.5"


@pytest.mark.parametrize(
    ("problem", "answer", "slip"),
    [
        (HALF, "-(1/2)^n u[-n-1]", "wrong region"),
        (HALF, "(1/2)^(n-1) u[n-1]", "one sample late"),
        (HALF, "-(1/2)^n u[n]", "sign is wrong"),
        (HALF, "(1/2)^n", "u[n] is missing"),
        (HALF, "(1/2)^n u[n] + δ[n-40]", "At n = 40"),
        ("x[n] = 2^n u[n]", "z/(z - 2), |z| < 2", "region is wrong"),
        ("G(z) = K/(z - 1)", "0 <= K <= 2", "on the circle"),
    ],
)
def test_a_slip_is_named(problem, answer, slip):
    mark = solve(problem).check(answer)
    assert not mark.right and slip in mark.reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("__import__('os').system('true')", "“system” is not a number or a known symbol"),
        ("x[n] = 9^9^9^9 u[n]", "cannot be read from"),
        ("(" * 1999, "nested past the limit"),
        ("x" * 3000, "no formula here"),
        ("", "no formula here"),
    ],
    ids=["code", "a tower of powers", "brackets", "one long word", "nothing"],
)
def test_nonsense_is_refused(text, reason):
    with pytest.raises(FilterError, match=reason):
        solve(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Find the z-transform of the sequence x[n] = sinc(n) u[n]", "sinc"),
        ("x[n] = 2e-3n u[n]", "power ends"),
    ],
)
def test_a_formula_that_cannot_be_read_is_not_passed_over(text, cause):
    with pytest.raises(FilterError, match=cause):
        solve(text)


def test_slow_work_is_stopped_and_the_next_problem_is_solved(monkeypatch):
    (question, *_) = worksheet("X(z) = 1/(1 - 0.3z^-1 + 0.11z^-19)").questions
    child = process.SOLVER.child
    monkeypatch.setattr(process, "SECONDS", 0)
    with pytest.raises(FilterError, match="longer"):
        question.solve()
    monkeypatch.undo()
    assert child.poll() is not None and solve("x[n] = 7^n u[n]").roc[0] == 7


def test_the_command_prints_the_steps_and_never_loads_sympy_itself():
    script = (
        f"import sys, app; sys.argv[1:] = ['solve', {HALF!r}]; app.main(); assert 'sympy' not in sys.modules"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.startswith("Inverse z-transform of X(z)") and "x[n] = (0.5)^n u[n]" in done.stdout
