import io
import json
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import signal
from scipy.io import savemat

from dsp import FilterError, impulse_response, read_filter

CASES = json.loads((Path(__file__).parents[2] / "data" / "inputs.json").read_text("utf-8"))
B, A = [0.2, 0.4, 0.2], [1, -0.5, 0.25]


def assert_reads(source, b=B, a=A):
    reading = read_filter(source)
    assert impulse_response(reading.filter, 24) == approx(signal.lfilter(b, a, np.eye(1, 24)[0]), abs=1e-7)
    return reading


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(case):
    if "impulse" in case:
        expected = np.array(case["impulse"])
        h = impulse_response(read_filter(case["text"]).filter, len(expected))
        assert h == approx(expected, abs=1e-6 * np.abs(expected).max())
    else:
        with pytest.raises(FilterError) as refusal:
            read_filter(case["text"])
        assert any(word in str(refusal.value).lower() for word in case["refusal_names_one_of"])


SAME_FILTER = [
    "H(z) = 0.2(1 + z⁻¹)² / (1 − 0.5z⁻¹ + 0.25z⁻²)",
    "H(z) = Y(z)/X(z) = (0.2z^2 + .4z + .2)/(z**2 - z/2 + 1/4), |z| > 0.5",
    r"$$H(\zeta) = \dfrac{0.2\left(\zeta+1\right)^{2}}"
    r"{(\zeta - 0.5e^{j\pi/3})\cdot(\zeta - 0.5 e^{-j\pi/3})}$$",
    "0.2(z+1)^2/(z-0.5exp(j*pi/3))(z-0.5exp(-j*pi/3))",
    "H(z) = (0,2 + 0,4 z^(-1) + 0,2 z^(-2)) / (1 - 2*0,5*cos(pi/3) z^-1 + 1/4 z^-2)",
    "H =\n\n  0.2 z^2 + 0.4 z + 0.2\n  ---------------------\n   z^2 - 0.5 z + 0.25\n"
    "\nSample time: 1 seconds\n",
    "B(z) = 0.2 + 0.4z^-1 + 0.2z^-2\nA(z) = 1 - 0.5z^-1 + 0.25z^-2",
    "Y(z)(1 - 0.5z^-1 + 0.25z^-2) = 0.2(1 + z^-1)^2 X(z)",
    "4y[n+2] - 2y[n+1] + y[n] = 0.8(x[n+2] + 2x[n+1] + x[n])",
    "y_n = 1/2 y_{n-1} - y_{n-2}/4\n  + 0.2x_n + 0.4x_{n-1} + 0.2x_{n-2}",
    "Exercise 3: y(k) – 0.5·y(k–1) + 0.25×y(k–2) – 0.2x(k) – 0.4x(k–1) – 0.2x(k–2) = 0.",
    "import numpy as np\nfs = 8000\nb = np.array([1, 2, 1], dtype=float) / 5\n"
    "a = (1, -0.5, 0.25)\ny = lfilter(b, a, x)",
    "b = 0.2*[1 2 1]; a = [1 ...\n -0.5 0.25]; freqz(b, a)",
    "% H(z) = B/A\nNUM = [0.2; 0.4; 0.2];\r\nDEN = [1 -.5 2.5e-1]';\r\n",
    "b, a = [0.2, 0.4, 0.2], [1, -0.5, 0.25]",
    "b = [.2 .4 .2];\na = [1 -.5 .25];\nh = impz(b, a);\nz = roots(b);\nzplane(b, a)",
    "b: 0.2 0.4 0.2\na: 1 -0.5 0.25",
    "b = 0.2, 0.4, 0.2, a = 1, -0.5, 0.25",
    "b = [0,2; 0,4; 0,2]\na = [1; -0,5; 0,25]",
    "b = [0.4 0.8 0.4], a = [2 -1 0.5]",
    "b_lp = [np.float64(0.2), np.float64(0.4), np.float64(0.2)]\na_lp = [1., -0.5,\n  0.25]",
    ">> [b,a] = butter(2, 0.3)\n\nb =\n\n    0.2000    0.4000    0.2000\n\n"
    "\na =\n\n  1.0000 -0.5000 0.2500\n\n>> ",
    ">>> b, a = signal.butter(2, 0.3)\n>>> b\narray([0.2, 0.4, 0.2])\n>>> print(a)\n[ 1.   -0.5   0.25]\n",
    "sos =\n\n 1.0e-001 *\n\n Columns 1 through 5:\n\n 2 4 2 10 -5\n\n Column 6:\n\n 2.5\n",
    "z =\n\n  -1\n  -1\n\np =\n\n   0.2500 + 0.433012702i\n   0.2500 - 0.433012702i\n\nk =\n\n   0.2000\n",
    "(array([-1., -1.]), array([0.25+0.433012702j, 0.25-0.433012702j]), np.float64(0.2))",
    "z = [-1.  +0.j -1.  +0.j]\np = [0.25+0.433012702j 0.25 -0.433012702j]\nk = 0.2",
    "Zeros: -1, -1\nPoles: 0.25 ± 0.433012702j\nGain: 0.2",
    "SOS = [1 2 1 1 -0.5 0.25]; G = [0.2; 1];",
    "array([[ 0.2 ,  0.4 ,  0.2 ,  1.  ,\n        -0.5 ,  0.25]])",
    "[[0.2, 0.4, 0.2], [1, -0.5, 0.25]]",
    "[0.2 0.4 0.2]\n[ 1.   -0.5   0.25]",
    "{'b': [0.2, 0.4, 0.2], 'a': [1, -0.5, 0.25]}",
    '{"name": "lab", "B": [0.2, 0.4, 0.2], "A": [1, -0.5, 0.25]}',
    '{"ba": [[0.2, 0.4, 0.2], [1, -0.5, 0.25]], "sos": [], "f_S": 1.0, "N": 2,'
    ' "zpk": [[-1, -1], ["(0.25+0.433012702j)", "(0.25-0.433012702j)"], [0.2, 0]]}',
    "# Created by Octave\n# name: b\n# type: matrix\n# rows: 1\n 0.2 0.4 0.2\n\n"
    "# name: a\n# rows: 1\n 1 -0.5 0.25\n",
    "Numerator:\n0.2\n0.4\n0.2\nDenominator:\n1\n-0.5\n0.25\n",
    "Numerator\n0.2\n0.4\n0.2\nDenominator\n1\n-0.5\n0.25\n",
    "a0 = 0.2\na1 = 0.4\na2 = 0.2\nb1 = -0.5\nb2 = 0.25",
    "b0=0.2, b1=0.4, b2=0.2, a0=1, a1=-0.5, a2=0.25",
    "BIQUAD1,\rB0=0.2,\rB1=0.4,\rB2=0.2,\rA1=0.5,\rA2=-0.25,\rbiquad2,\rb0=1,\rb1=0,\rb2=0,\ra1=0,\ra2=0",
    "#define STAGES 1\nstatic const float32_t iirCoeffs[5 * STAGES] = { 0.2f, 0.4f, 0.2f, 0.5f, -0.25f };",
    "const double b[3] = {0.2, 0.4, 0.2};\nconst double a[] = {1, -0.5, 0.25};",
    "Lab 3: H(z), fs = 8 kHz\n\nn,B,A\n0,0.2,1\n\n1,0.4,-0.5\n2,0.2,0.25\n,,\n",
    "sep=;\nb;0,2;0,4;0,2\na;1;-0,5;0,25",
    '"b","a"\n"0,2","1"\n"0,4","-0,5"\n"0,2","0,25"',
    "2nd order filter\nb\ta\n0.2\t1\n0.4\t-0.5\n0.2\t0.25",
    "# b a\n0.2 1\n0.4 -0.5\n0.2 0.25",
    "0.2,1\n0.4,-0.5\n0.2,0.25",
    "0.2 0.4 0.2\n1 -0.5 0.25",
    "b0,b1,b2,a0,a1,a2\n0.2,0.4,0.2,1,-0.5,0.25",
    "z,p,k\n-1,(0.25+0.433012702j),0.2\n-1,(0.25-0.433012702j),0",
    "| b | a |\n|---|---|\n| 0.2 | 1 |\n| 0.4 | -0.5 |\n| 0.2 | 0.25 |",
]


@pytest.mark.parametrize("text", SAME_FILTER)
def test_one_filter_in_many_spellings(text):
    assert_reads(text)


@pytest.mark.parametrize(
    ("text", "b", "a"),
    [
        ("2/(1 - 0.5z^-1) - 1/(1 + 0.25z^-1)", [1, 1], [1, -0.25, -0.125]),
        ("1/(1 - 0.5/z) + 1/(1 - 0.5/z)^2", [2, -0.5], [1, -1, 0.25]),
        (r"H(Z) = \frac12 / (1 - ½Z^-1)", [0.5], [1, -0.5]),
        ("H(e^{jω}) = e^{-j2ω}/(1 - 0.5e^{-jω})", [0, 0, 1], [1, -0.5]),
        ("y(t) = u(t) + 0.5y(t-1)", [1], [1, -0.5]),
        ("z = [0]\np = [0.5]\nk = 0,5", [0.5], [1, -0.5]),
        ('{"filter": {"b": [1, 1]}}', [1, 1], [1]),
        ("z^-3", [0, 0, 0, 1], [1]),
        ("H(z) = 2", [2], [1]),
        ("z/(z-1)", [1], [1, -1]),
        ("h[n] = δ[n] - 2δ[n-2]", [1, 0, -2], [1]),
        ("h[n] = {1, 2, 3}", [1, 2, 3], [1]),
        ("b = ones(1,4)/4", [0.25] * 4, [1]),
        ("a = [1 -0.9]", [1], [1, -0.9]),
        ("ans =\n\n  1  2  3", [1, 2, 3], [1]),
        ("0,25\n0,5\n0,25", [0.25, 0.5, 0.25], [1]),
        ("0,25;0,5;0,25", [0.25, 0.5, 0.25], [1]),
        ("1,2,1", [1, 2, 1], [1]),
        ("0.1, 0.2,\n0.3, 0.4,\n0.5", [0.1, 0.2, 0.3, 0.4, 0.5], [1]),
        ("[0.1 0.2 0.3\n 0.4 0.5]", [0.1, 0.2, 0.3, 0.4, 0.5], [1]),
        ("n,value\n0,1\n1,2.5\n2,3", [1, 2.5, 3], [1]),
        ("b = [1 -0.5j]", [1, -0.5j], [1]),
        ("b = [1. -0.5j]", [1 - 0.5j], [1]),
        ("z =\n\n  0×1 empty double column vector\n\np =\n 0.5\nk =\n 2", [0, 2], [1, -0.5]),
        ("// arm_fir_f32\nfloat32_t coeffs[3] = {1.0f, 2.0f, 3.0f};", [3, 2, 1], [1]),
    ],
)
def test_other_filters(text, b, a):
    assert_reads(text, b, a)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "shift_jis"]
)
def test_encodings(encoding):
    assert_reads("Tiefpaß 45°\r\nb;a\r\n0,2;1\r\n0,4;-0,5\r\n0,2;0,25\r\n".encode(encoding, "replace"))


def written(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return written(book.save)


Z, P, K = signal.tf2zpk(B, A)
FILES = [
    written(lambda file: savemat(file, {"b": B, "a": A, "note": "text"})),
    written(lambda file: savemat(file, {"z": Z, "p": P, "k": K}, do_compression=True, oned_as="column")),
    written(lambda file: savemat(file, {"SOS": [[1, 2, 1, *A], [1, 0, 0, 1, 0, 0]], "G": [0.5, 0.4, 1]})),
    written(lambda file: savemat(file, {"lowpass": {"Num": B, "Den": A}})),
    written(lambda file: np.savez_compressed(file, b=B, a=A)),
    written(lambda file: np.savez(file, ba=[B, A], settings=np.array({"a": 1}))),
    written(lambda file: np.save(file, [B + A])),
    workbook(["Lab 3"], [], [None, "b", "a"], *([None, *row] for row in zip(B, A, strict=True))),
    workbook(["b", *B], ["a", *A]),
]


@pytest.mark.parametrize("index", range(len(FILES)))
def test_binary_files(index):
    assert_reads(FILES[index])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("b0=1\na1=0.5", ["subtracted", "added"]),
        ("float c[5] = {0.2, 0.4, 0.2, 0.5, -0.25};", ["FIR", "CMSIS"]),
        ("z/2(z - 0.5)/z^2", ["a/(bc)", "(a/b)c"]),
        ("H(z) = 1/(1 - 0.9z-1)", ["z^-1", "minus 1"]),
        ("1 -0.9 0.2\n0.5 0.5", ["b, then a", "a, then b"]),
        ("b = [0,5, 0,5]", ["decimal commas", "between"]),
        ("b = [1 1]\nz = [0.5]\np = [0]", ["z, p and k", "b and a"]),
    ],
)
def test_two_plausible_readings_are_both_named(text, words):
    with pytest.raises(FilterError) as refusal:
        read_filter(text)
    assert all(word in str(refusal.value) for word in words)


def bomb(name):
    def write(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(name, bytes(30_000_000))

    return written(write)


REFUSALS = [
    ("", "empty"),
    ("hello there", "no numbers"),
    ("H(s) = 1/(s + 1)", "analog"),
    ("H(z) = 1/(1 - a z^-1)", "“a”"),
    ("1 + z^-1 / 1 - 0.5z^-1", "brackets"),
    ("H(z) = (z2 + 1)/z^2", "missing"),
    ("H(z) = 1/(1 - 0.5z^-1", "bracket"),
    ("H(z) = z^-0.5", "whole"),
    ("H(z) = 1/(z - z)", "zero"),
    ("y[n] = x[n] + 1", "linear"),
    ("y[n] = n x[n]", "time-invariant"),
    ("y[n] = x[n]^2", "linear"),
    ("y[n] = x[n+1]", "causal"),
    ("b = [1, 2]\na = [1, oops]", "Line 2, a, entry 2"),
    ("b = [0.2]*5", "repeats"),
    ("b = [1 2] + 1", "cannot be read"),
    ("b = __import__('os').system('true')", "not known"),
    ("b = [0.1 0.2 0.3 ...\n 0.3 0.2 0.1]", "hides"),
    ("b =\n Columns 1 through 2\n 1 2\n Columns 5 through 6\n 5 6", "column 5"),
    ("b,a\n1,1\n,0.5\n2,", "Line 3, column 1 is empty"),
    ("n,x\n0,1\n1,\n2,3", "Line 3 has the number of its row, but no value"),
    ("n,x\n0,\n1,\n2,", "Line 2 has the number of its row, but no value"),
    ("b,a\n0,2,1\n0,4,-0,5", "decimal commas"),
    ("b,a\n1,1\n#DIV/0!,0.5", "Line 3"),
    ("b,a\n1,1\n1,(0.5)", "negative"),
    ("b0=\na1=", "no value"),
    ("q15_t coeffs[6] = {1, 0, 2, 1, 3, 4};", "fixed-point"),
    ('{"b": [1, 2', "JSON"),
    ('{"format": "zetaplane-filter", "version": 2}', "version"),
    (written(lambda file: np.savez(file, b=np.array([{}]))), "never loaded"),
    (written(lambda file: savemat(file, {"G": [0.5, 0.4]})), "scale values"),
    (workbook(["b", 1, "=1/3"]), "no value"),
    (FILES[0][:200], "damaged"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary"),
    ("1," * 400_000, "limit"),
    ("1\n" * 400_000, "limit"),
    ("x" * 1_000_001, "limit"),
    ("(" * 5000 + "z^-1" + ")" * 5000, "limit"),
    ("b = " + "[" * 5000, "limit"),
    ("[" * 200_000, "limit"),
    ("z^-1+" * 100_000 + "1", "limit"),
    ("y[n] = x[n-999999]", "limit"),
    ("H(z) = 9^(9^9) z^-1", "limit"),
    ("b = " + "1 " * 1026, "limit is 1024"),
    (bomb("b.npy"), "limit"),
    (bomb("xl/workbook.xml"), "limit"),
    (written(lambda file: savemat(file, {"b": np.zeros(4_000_000)}, do_compression=True)), "limit"),
]


@pytest.mark.parametrize(("source", "cause"), REFUSALS, ids=range(len(REFUSALS)))
def test_refusals_name_the_cause(source, cause):
    with pytest.raises(FilterError) as refusal:
        read_filter(source, "lab.txt")
    assert cause in str(refusal.value) and str(refusal.value).startswith("“lab.txt”")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1 2 1", "no denominator"),
        ("b = [1]\na = [2, 1]", "divided by a[0]"),
        ("[[1 2 1 1 0 0.5]]", "scale values"),
        ("biquad1,b0=1,b1=0,b2=0,a1=0.5,a2=0", "negated"),
        ("p = [0.5]", "delay of 1"),
        ("b = 1\na = [1, -3.6906, 5.1179, -3.1634, 0.7361]", "few digits"),
        ("p = [0.7071+0.7071j, 0.7071-0.7071j]", "few digits"),
        ("1/(1 - 1.9990z^-1 + 0.9991z^-2)", "few digits"),
    ],
)
def test_what_was_assumed_is_noted(text, note):
    assert note in " ".join(read_filter(text).notes)


def test_subnormal_coefficients_still_give_their_roots():
    assert read_filter("b = [1e-310]\na = [1e-310, -1e-310, 0.5e-310]").filter.poles == approx(
        [0.5 + 0.5j, 0.5 - 0.5j]
    )


def test_enough_digits_bring_no_warning():
    assert "digits" not in " ".join(read_filter("b = 1\na = [1, -1.2728, 0.81]").notes)


@st.composite
def damaged(draw, samples, insertions):
    sample = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(sample)))
        sample = sample[:at] + draw(insertions) + sample[at + draw(st.integers(0, 6)) :]
    return sample


@settings(max_examples=600)
@given(
    damaged(SAME_FILTER, st.text("0123456789.,;:=+-*/^()[]{}ezjxyn \n\t", max_size=4))
    | damaged(FILES, st.binary(max_size=6))
    | st.text()
    | st.binary()
)
def test_any_input_is_a_filter_or_a_refusal(source):
    try:
        assert np.isfinite(read_filter(source).filter.gain)
    except FilterError as error:
        assert str(error)
