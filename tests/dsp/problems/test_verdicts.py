"""What each kind of answer key says, to right answers, to near misses and to the usual mistakes."""

from functools import cache

import pytest
from pytest import approx

from dsp import solve, worksheet
from dsp.problems.solution import canonical_form

HALF = "H(z) = z/(z - 1/2)"
THIRD = "H(z) = z/(z - 1/3)"
# Its poles are (1 ± √5)/2, so no answer about it can be given in fractions.
GOLDEN = "H(z) = z^2/(z^2 - z - 1)"
RING = "X(z) = z/(z - 1/2) + z/(z - 2); 1/2 < |z| < 2"
TWO_POLES = "X(z) = z/(z - 1/2) + z/(z - 2)"
NOTCHED = "H(z) = (z + 1)(z - 3)/((z - 1/2)(z + 1/4))"
SUMMER = "y[n] = y[n-1] + x[n]"
LOOP = "G(z) = K/(z - 1/2); loop"
# H(j) = 1 − j, which is √2 or 3.01 dB, at −45°.
AT_QUARTER = "H(z) = 1 + z^-1; w = pi/2"
RIGHT, ROUNDED, ONLY_CLOSE = "Right.", "Right, to the digits given.", "Close, but rounded."


@cache
def solved(problem, name):
    return next(each for each in worksheet(problem).questions if each.name == name).solve()


def table(*groups):
    """Flatten (problem, question, {answer: what is said}) into one case for each answer."""
    cases = [(problem, name, *pair) for problem, name, said in groups for pair in said.items()]
    return pytest.mark.parametrize(("problem", "name", "answer", "reason"), cases)


@table(
    (HALF, "transfer_function", {
        "1/(1 - 0.5z^-1)": RIGHT,
        "H(z) = 2z/(2z - 1), |z| > 1/2": RIGHT,
        "|z| > 1/2: z/(z - 1/2)": RIGHT,
        "z/(z - 1/2), z ≠ 1/2": RIGHT,
        "H(z) = 2z/(2z - 1) ≈ z/(z - 0.5)": RIGHT,
    }),
    ("x[n] = δ[n] + δ[n-1]", "transform", {"1 + z^-1, all z except 0": RIGHT, "1 + 1/z, z ≠ 0": RIGHT}),
    ("x[n] = 3δ[n]", "transform", {"3, all z": RIGHT}),
    ("x[n] = 3δ[n]", "region", {"the entire z-plane": RIGHT}),
    ("x[n] = δ[n] + δ[n-1]", "region", {"|z| > 0": RIGHT, "all z except 0": RIGHT, "|z| ≠ 0": RIGHT}),
    (RING, "region", {"1/2 < |z| < 2": RIGHT, "|z| < 2 and |z| > 0.5": RIGHT, "2 > |z| > 1/2": RIGHT}),
    (GOLDEN, "transfer_function", {"z^2/(z^2 - z - 1), |z| > 1.618": ROUNDED}),
    (GOLDEN, "impulse_response", {"(0.7236 (1.618)^n + 0.2764 (-0.618)^n) u[n]": ROUNDED}),
    (RING, "sequence", {"(1/2)^n for n >= 0, -2^n for n < 0": RIGHT, "0.5^n u[n] - 2^n u[-n-1]": RIGHT}),
    ("y[n] = x[n] + 2x[n-1]", "impulse_response", {"{↑1, 2}": RIGHT, "δ[n] + 2δ[n-1]": RIGHT}),
    (HALF, "samples", {"1": RIGHT, "{↑1, 1/2, 0.25, ...}": RIGHT}),
    (TWO_POLES, "all_inverses", {
        "-(0.5^n + 2^n) u[-n-1] for |z| < 1/2; (0.5^n + 2^n) u[n] for |z| > 2; "
        "0.5^n u[n] - 2^n u[-n-1] for 1/2 < |z| < 2": RIGHT,
        "|z| > 1/2 and |z| < 2: 0.5^n u[n] - 2^n u[-n-1]; |z| > 2: (0.5^n + 2^n) u[n]; "
        "|z| < 1/2: -(0.5^n + 2^n) u[-n-1]": RIGHT,
    }),
    ("X(z) = 1 + 2z^-1", "sequence", {"x[n] = {↑1, 2}": RIGHT}),
    (HALF, "difference_equation", {"2y[n] - y[n-1] = 2x[n]": RIGHT, "y[n+1] = y[n]/2 + x[n+1]": RIGHT}),
    (HALF, "frequency_response", {"1/(1 - e^(-j w)/2)": RIGHT, "1/(1 - 0.5 exp(-jω))": RIGHT}),
    (HALF, "magnitude", {"1/sqrt(5/4 - cos(w))": RIGHT}),
    (HALF, "energy", {"4/3": RIGHT, "The energy is 4/3.": RIGHT, "1.333": ROUNDED}),
    (HALF, "final_value", {"0": RIGHT}),
    ("X(z) = z/(z - 2)", "final_value", {"none": RIGHT, "It doesn't exist": RIGHT, "it diverges": RIGHT}),
    (AT_QUARTER, "value", {
        "1 - j": RIGHT,
        "sqrt(2), -pi/4": RIGHT,
        "sqrt(2) ∠ -45°": RIGHT,
        "sqrt(2) and 315 degrees": RIGHT,
        "sqrt(2), -405°": RIGHT,
        "3.01 dB, -45°": ROUNDED,
        "1.414, -0.785 rad": ROUNDED,
    }),
    ("H(z) = 1 + z^-1; w = 0", "value", {"2": RIGHT, "6.02 dB": ROUNDED}),
    (NOTCHED, "poles_zeros", {
        "poles: 1/2, -1/4; zeros: -1, 3": RIGHT,
        "zeros at 3 and -1, poles at -0.25 and 0.5": RIGHT,
        "a pole at 1/2, a pole at -1/4, a zero at -1, a zero at 3": RIGHT,
        "poles: 1/2, -1/4": "The poles are right. Name the zeros too, to have them marked.",
    }),
    ("H(z) = z^2/(z^2 - 1/4)", "poles_zeros", {
        "poles: ±1/2; zeros: 0": RIGHT, "poles +-0.5, no zeros": RIGHT,
    }),
    ("4z^2 - 1 = 0", "poles_zeros", {"1/2, -1/2": RIGHT, "poles: ±0.5": RIGHT}),
    (GOLDEN, "poles_zeros", {"poles: 1.618, -0.618; zeros: 0": ROUNDED}),
    (HALF, "stable", {
        "Yes": RIGHT, "true": RIGHT, "It is BIBO stable": RIGHT, "stable, not marginal": RIGHT,
    }),
    (SUMMER, "stable", {
        "no": RIGHT, "It isn't stable": RIGHT, "unstable": RIGHT, "marginally stable": RIGHT,
    }),
    (HALF, "linear_phase", {"No": RIGHT, "It does not have linear phase": RIGHT}),
    (f"{SUMMER}. Is it causal and stable?", "causal_and_stable", {
        "no": RIGHT,
        "No, it is not stable": RIGHT,
        "causal but unstable": RIGHT,
    }),
    (f"{HALF}. Is it causal and stable?", "causal_and_stable", {"yes": RIGHT, "Yes, it is stable": RIGHT}),
    (HALF, "fir_or_iir", {"IIR": RIGHT, "iir, not FIR": RIGHT}),
    (HALF, "filter_type", {"low-pass": RIGHT, "It is not a high pass but a lowpass": RIGHT}),
    (LOOP, "stable_range", {
        "-1/2 < K < 3/2": RIGHT, "K ∈ (-0.5, 1.5)": RIGHT, "k > -1/2 and k < 3/2": RIGHT,
    }),
    ("z^2 + K z + 2 = 0", "stable_range", {"no K": RIGHT, "There is none.": RIGHT}),
)  # fmt: skip
def test_a_right_answer(problem, name, answer, reason):
    assert solved(problem, name).check(answer)[:2] == (True, reason)


@table(
    (HALF, "transfer_function", {
        "z^2/(z - 1/2)": "At z = 2 yours is 2.6667, and it should be 1.3333. It has a factor z too many",
        "1/(z - 1/2)": "a factor z⁻¹ too many",
        "1/(1 - z/3)": "At z = 2 yours is 3, and it should be 1.3333.",
        "z/(z + 1/2)": "It has −z where z belongs",
        "-z/(z - 1/2)": "The sign is wrong.",
        "3z/(z - 1/2)": "It is 3 times what it should be.",
        "z/(z - 1/2), |z| < 1/2": "The formula is right, but the region is wrong.",
        "z/(z - 1/2), |z| > 1/3": "The formula is right, but the region is wrong.",
        "z/(z - 1/2) + 1/10^9": "At z = 2",
        "(1/2)^n u[n]": "The answer is one function of z",
        "z/(z - 1/2); z/(z - 1/3)": "The answer is one function of z",
        "z/(z - 1/2), z > 1/2 + z": "is not understood",
    }),
    (THIRD, "transfer_function", {
        "1/(1 - z/3)": "It has z where z⁻¹ belongs.",
        "z/(z - 0.333)": ONLY_CLOSE,
        "z/(z - 0.336)": "At z = 2",
        "z/(z - 1/3), |z| > 0.333": ONLY_CLOSE,
    }),
    ("x[n] = δ[n] + δ[n-1]", "transform", {"1 + z^-1, all z": "The region is not all z"}),
    ("x[n] = δ[n+1]", "region", {"all z": "The region is not all z"}),
    (RING, "region", {
        "|z| > 1/2": "The region is wrong.",
        "|z| < 2": "The region is wrong.",
        "all z": "The region is wrong.",
        "2": "The answer is a region",
    }),
    (HALF, "impulse_response", {
        "(1/2)^(n+1) u[n+1]": "At n = 0 yours is 0.5, and it should be 1. It is one sample early.",
        "(1/2)^(n-1) u[n-1]": "At n = 0 yours is 0, and it should be 1. It is one sample late.",
        "(-1/2)^n u[n]": "Every other sample has the wrong sign",
        "2 (1/2)^n u[n]": "It is 2 times what it should be.",
        "(1/2)^n": "It is right from n = 0 on, but not 0 before",
        "(1/2)^n (u[n] - u[n-90])": "At n = 90 yours is 0",
        "(1/2)^n u[n] + δ[2n + 150]": "At n = −75 yours is 1",
        "(1/2)^n for 0 <= n <= 99": "At n = 100 yours is 0",
        "(1/2)^n u[n] (1 + 1/10^9)": "At n = 0",
        "z/(z - 1/2)": "The answer is one sequence",
    }),
    (THIRD, "impulse_response", {"0.333^n u[n]": ONLY_CLOSE}),
    ("y[n] = x[n] + 2x[n-1]", "impulse_response", {
        "{1, ↑2}": "It is one sample early.",
        "{↑1, 2" + ", 0" * 30 + ", 5}": "At n = 32 yours is 5, and it should be 0.",
    }),
    (GOLDEN, "impulse_response", {"(0.7236 (1.628)^n + 0.2764 (-0.618)^n) u[n]": "At n = 1"}),
    (HALF, "samples", {"1, 1/2, 1/3": "At n = 2 yours is 0.33333, and it should be 0.25.", "...": "a list"}),
    (THIRD, "samples", {"1, 0.333": ONLY_CLOSE}),
    (TWO_POLES, "all_inverses", {
        "(0.5^n + 2^n) u[n]": "Give each sequence with its region",
        "(0.5^n + 2^n) u[n] for |z| > 2": "That is right so far, but there are 3 regions.",
        "(0.5^n + 2^n) u[n] for |z| > 1": "One of the regions is wrong.",
        "(0.5^n + 2^n) u[n] for |z| < 1/2": "For |z| < 1/2: At n =",
    }),
    (HALF, "difference_equation", {
        "y[n] = y[n-1]/3 + x[n]": "Its transfer function is another one. At z = 2 yours is 1.2,",
        "y[n] = y[n-1]/2 + x[n] + 1": "one linear equation",
        "y[n] = y[n-1] x[n]": "one linear equation",
        "y[n] = y[n-1]/2": "one linear equation",
        "v[n] = v[n-1]/2 + x[n]": "one linear equation",
        "y[n] = y[n-1]/2 + x[n]; y[n] = x[n]": "one linear equation",
    }),
    (THIRD, "difference_equation", {"y[n] = 0.333y[n-1] + x[n]": ONLY_CLOSE}),
    (HALF, "frequency_response", {
        "1/(1 - e^(j w)/2)": "It has w where −w belongs.",
        "1/(1 - e^(-j w)/2)^2": "That is the square of it.",
        "1/sqrt(5/4 - cos(w))": "That is its magnitude alone.",
        "1/(1 - e^(-j |w|)/2)": "At w = −",
        "z/(z - 1/2)": "The answer is one function of w",
    }),
    (HALF, "energy", {
        "4/3 + 1/10^9": "Yours is 1.3333",
        "1.335": "Yours is 1.335, and it should be 1.3333.",
        "infinite": "It does have such a value.",
        "1, 2": "The answer is one number",
    }),
    (HALF, "final_value", {"1/10^9": "Yours is 1e−09, and it should be 0."}),
    ("X(z) = z/(z - 2)", "final_value", {"0": ""}),
    (AT_QUARTER, "value", {
        "1 + j": "Yours is 1+1j, and it should be 1−1j.",
        "sqrt(2)": "Give one complex number, or the magnitude and then the phase.",
        "2, -45°": "Your magnitude is 2, and it should be 1.4142.",
        "1.5 dB, -45°": "Your magnitude is 1.5, and it should be 3.0103.",
        "sqrt(2), 45°": "Your phase is 45, and it should be −45.",
        "sqrt(2), -45": "Your phase is −45, and it should be −0.7854. Write ° for degrees.",
        "sqrt(2), 135°": "Your phase",
    }),
    (NOTCHED, "poles_zeros", {
        "1/2, -1/4": "Name each list",
        "poles: 1/2; zeros: -1, 3": "One of the poles is missing.",
        "poles: 1/2, -1/4; zeros: 1, 3": "1 is not one of the zeros.",
        "zeros: -1, 3": "One of the poles is missing.",
    }),
    (HALF, "stable", {
        "no": "", "unstable": "", "Yes, it is unstable": "", "marginal": "", "7": "Say yes or no",
    }),
    (SUMMER, "stable", {"yes": "", "stable": "", "No, it is stable": ""}),
    ("H(z) = z/(z - 2)", "stable", {"marginally stable": ""}),
    (f"{SUMMER}. Is it causal and stable?", "causal_and_stable", {
        "yes": "",
        "No, it is not causal": "",
        "causal and stable": "",
        "causal": "whether it is stable",
    }),
    (HALF, "fir_or_iir", {"FIR": "", "FIR and IIR": "Say one of these", "not FIR": "Say one of these"}),
    (HALF, "filter_type", {"high-pass": ""}),
    (LOOP, "stable_range", {
        "0 < K < 3/2": "At K = −0.25 it is stable, and your range leaves it out. K may be negative too.",
        "-1/2 < K < 1": "At K = 1.25 it is stable, and your range leaves it out.",
        "-1/2 < K < 2": "At K = 1.75 it is not stable.",
        "K < 3/2": "At K = −1.5 it is not stable.",
        "K > -1/2": "At K = 2.5 it is not stable.",
        "-1/2 < K < 3/2 or K > 7": "At K = 8 it is not stable.",
        "no K": "At K = 0.5 it is stable",
        "-1/2 < K < 0 or 0 < K < 3/2": "At K = 0 it is stable, and your range leaves it out.",
        "-1/2 < K < 1 or 0 < K < 3/2": "The ranges overlap.",
        "-1/2 < K <= 3/2": "there a pole is on the circle",
        "-1/2 < a < 3/2": "is no range",
    }),
    ("G(z) = K/(z - 1/3); loop", "stable_range", {"-0.667 < K < 1.333": ONLY_CLOSE}),
)  # fmt: skip
def test_a_wrong_answer(problem, name, answer, reason):
    mark = solved(problem, name).check(answer)
    assert mark.right is False and mark.reason and reason in mark.reason


@pytest.mark.parametrize(
    ("name", "answer", "ending"),
    [("transfer_function", "1/(1 - z/3)", "1.3333."), ("impulse_response", "(1/3)^n u[n]", "0.5.")],
)
def test_no_slip_is_named_where_none_explains_the_answer(name, answer, ending):
    assert solved(HALF, name).check(answer).reason.endswith(f"it should be {ending}")


def test_a_hint_is_given_only_where_it_helps():
    assert "negative" not in solved(LOOP, "stable_range").check("-1/2 < K < 0 or 0 < K < 3/2").reason
    for answer in ("sqrt(2), 45°", "2, -pi/4"):
        assert "degrees" not in solved(AT_QUARTER, "value").check(answer).reason


@pytest.mark.parametrize(
    ("problem", "name", "groups"),
    [
        (HALF, "transfer_function", [
            ["z/(z - 2)", "1/(1 - 2z^-1)", "z/(z - 2), |z| > 1/2"],
            ["z/(z - 2), |z| < 2", "-z/(2 - z), 2 > |z|"],
            ["z/(z - 3)"],
        ]),
        (HALF, "impulse_response", [
            ["2^n u[n]", "2^n for n >= 0"], ["2^n"], ["2^n u[n] + δ[n-20]"], ["2^n u[n] + δ[n+15]"],
        ]),
        (HALF, "energy", [["4/3", "8/6"], ["Two", " two"], ["3"]]),
        (LOOP, "stable_range", [["0 < K < 1", "K < 1 and K > 0"], ["0 < K < 2"], ["K < 1"], ["K > 1"]]),
    ],
)  # fmt: skip
def test_a_class_s_answers_are_alike_only_if_they_mean_the_same(problem, name, groups):
    meanings = [{canonical_form(solved(problem, name), answer) for answer in group} for group in groups]
    assert all(len(each) == 1 for each in meanings) and len(set.union(*meanings)) == len(groups)


def test_the_example_of_an_answer_s_form_is_not_the_answer_to_the_commonest_exercise():
    questions = worksheet("y[n] = y[n-1]/2 + x[n]").questions
    examples = [(each, each.form) for each in questions if any(map(str.isdigit, each.form))]
    assert len(examples) > 5
    assert [form for each, form in examples if each.solve().check(form).right] == []


@pytest.mark.parametrize("region", ["causal", "anticausal"])
@pytest.mark.parametrize("gain", ["1", "1/10^6"])
def test_a_rounded_answer_has_the_digits_to_be_its_own_sequence(gain, region):
    # The poles are close together and have no tidy form, so their large modes all but cancel.
    solution = solve(f"X(z) = ({gain}) z^3/((z - 9/10)^3 - 2/10^9); {region}")
    again = solve(solution.answer)
    samples = solution.samples(-8, 16)
    assert again.samples(-8, 16) == approx(samples, abs=0.01 * abs(samples).max())
