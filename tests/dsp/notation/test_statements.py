"""What is mathematics, what is prose, and what each doubtful spelling means."""

import pytest

from dsp import FilterError, read_filter
from dsp.errors import LimitError
from dsp.notation.printing import statement_text
from dsp.notation.statements import PartMark, UnreadStatement, pieces
from dsp.notation.tree import Statement


def read(text):
    """The statements as they print, with a mark as (b) and an unread piece as ?."""
    shown = {
        Statement: statement_text,
        PartMark: lambda mark: f"({mark.label})",
        UnreadStatement: lambda _: "?",
    }
    return " ; ".join(shown[type(piece)](piece) for piece in pieces(text) if type(piece) in shown)


@pytest.mark.parametrize(
    ("text", "statements"),
    [
        ("x[n] = a cos(pi n/3) u[n], a = 5", "x[n] = a cos(π n/3) u[n] ; a = 5"),
        ("x[n] = 2 nT u[n]", "x[n] = 2 n T u[n]"),
        ("y[n] = ay[n-1] + bx[n] is the filter", "y[n] = a y[n - 1] + b x[n]"),
        ("H(z) = 1/(1 - az) or so", "H(z) = 1/(1 - a z)"),
        (r"y[n] = b_0x[n] - a_{1}y[n-1]cos(\omega_0n)", "y[n] = b0 x[n] - a1 y[n - 1] cos(ω0 n)"),
        ("y[n] = 0.5 a where a = 2", "y[n] = 0.5 a ; a = 2"),
        ("Find the z-transform of -2^n u[n].", "-2^n u[n]"),
        ("Jury's test (10-Marks) and/or a 3-point one: z^2 + 1 = 0", "a ; z^2 + 1 = 0"),
        ("X(z) = z/(z - 1) |z| > 1", "X(z) = z/(z - 1) ; |z| > 1"),
        ("X(z) = z/(z-1) 1/2 < |z| < 1", "X(z) = z/(z - 1) ; 1/2 < |z| < 1"),
        ("x[n] = 2^n (for n >= 0)", "x[n] = 2^n ; n ≥ 0"),
        ("y[n] = x[n]\n  + y[n-1]\nx[n] =\n u[n]", "y[n] = x[n] + y[n - 1] ; x[n] = u[n]"),
        ("dt = 0.1\n(z + 1)/(z - 1)", "T = 0.1 ; (z + 1)/(z - 1)"),
        ("$H(z)$ = $z$ at $f_s = 12$ kHz", "H(z) = z ; f_s = 12 kHz"),
        ("T = 0.5 s; T = 10ms; H(s) = 2 s", "T = 0.5 s ; T = 10 ms ; H(s) = 2 s"),
        ("x = {1,2,3}, h = [1 -1], a = 0,5", "x = {1, 2, 3} ; h = {1, -1} ; a = 0.5"),
        (r"x[n] = \{1, \underset{\uparrow}{2}\}", "x[n] = {1, ↑2}"),
        (
            r"\begin{align} x[k] &= \epsilon[k] \\ h[k] &= u_0[k] \label{a} \end{align}",
            "x[k] = u[k] ; h[k] = u[k]",
        ),
        (r"x[n] = \begin{cases} 1, & n \ge 0 \\ 2^n & n < 0 \end{cases}", "x[n] = 1 ; n ≥ 0 ; 2^n ; n < 0"),
        ("(a) y[n] = x[2-n] (b) y[n] = n x[n]", "(a) ; y[n] = x[2 - n] ; (b) ; y[n] = n x[n]"),
        ("Work out: 1. its H(z) 2. its h[n]", "(1) ; H(z) ; (2) ; h[n]"),
        ("(a) u[n]", "a u[n]"),
        ("x[n] = (1 - b) u[n]", "x[n] = (1 - b) u[n]"),
        ("u(k) = K(r(k) - r(k-1))", "u[k] = K(r[k] - r[k - 1])"),
        ("y[n] = g(1 - a)x[n] + a(n - 1)", "y[n] = g·(1 - a) x[n] + a·(n - 1)"),
        ("y[n] = 2*x[n]*h[n]; 0.5^n*u[n]", "y[n] = 2 x[n] * h[n] ; 0.5^n u[n]"),
        ("cos πn/4 u[n]; cos^2(θ); |1 - |a||", "cos(π n/4) u[n] ; cos(θ)^2 ; abs(1 - |a|)"),
        ("x[n] = sinc(n); y[n] = 1/n!; 1 + oops; x'[n] = 1; 2e-3n", "? ; ? ; ? ; ? ; ?"),
    ],
)
def test_statements(text, statements):
    assert read(text) == statements


@pytest.mark.parametrize(
    ("text", "reading", "is_noted"),
    [
        ("3/4 z^-1", "(3/4) z^-1", False),
        ("1/2y[n-1]", "(1/2) y[n - 1]", False),
        ("z^-1/3", "z^-1/3", False),
        ("1/2/3", "1/(2·3)", False),
        ("(z+1)/2z", "(z + 1)/(2z)", True),
        ("z/(z-1)(z-2)", "z/((z - 1)(z - 2))", True),
        ("1/s(s+1)", "1/(s(s + 1))", True),
        ("z^2 - 3/4 z", "z^2 - (3/4) z", True),
        ("cos(π/4 n)", "cos((π/4) n)", True),
        ("log(2)", "ln(2)", True),
    ],
)
def test_a_doubtful_spelling_has_one_reading_and_shows_it(text, reading, is_noted):
    (statement,) = pieces(text)
    assert (statement_text(statement), bool(statement.notes)) == (reading, is_noted)


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("z^2 - 3/4z", "3/(4z)", "(3/4) z"),
        ("1/2π", "1/(2π)", "(1/2) π"),
        ("1/(1 - 0.5z-1)", "0.5z^-1", "0.5z - 1"),
        ("H(z) = (1 + z) (2)", "H(z) = 1 + z”", "(1 + z)·2"),
        (r"1\frac{1}{2}", "1 + 1/2", "1·(1/2)"),
        ("cos θ/2", "cos(θ)", "cos(θ/2)"),
    ],
)
def test_or_it_is_refused_with_both(text, first, second):
    (unread,) = pieces(text)
    assert first in unread.reason and second in unread.reason


@pytest.mark.parametrize(
    "text",
    [
        "(" * 40 + "z^-1" + ")" * 40,
        "z^-1+" * 20_000 + "1",
        "(1 + z^-1)^2000",
        "y[n] = x[n-9999]",
        "1," * 9000,
    ],
)
def test_a_limit_has_its_own_type(text):
    with pytest.raises(LimitError, match="limit"):
        read_filter(text, "big.txt")


def test_open_names_the_words_that_it_leaves_out_and_refuses_a_region_in_words():
    assert "squared" in read_filter("H(z) = z/(z - 0.5) squared").notes[-1]
    with pytest.raises(FilterError, match=r"anti-causal.*radii"):
        read_filter("The anti-causal filter H(z) = z/(z - 2)")
