"""Write a filter as a program, as LaTeX, as a JSON file or as a CSV table.

Everything but the LaTeX is at full precision. This module also typesets filters and partial fractions for a
notebook.
"""

import contextlib
import csv
import io
import json
from collections.abc import Callable, Iterable

import numpy as np

from .analysis.digits import USUAL, coefficient_digits, fraction_digits
from .analysis.fractions import PartialFractions
from .analysis.response import frequency_response
from .analysis.sequences import impulse_response, natural_span, step_response
from .analysis.stability import stability
from .constants import Array
from .display import typeset
from .errors import FilterError
from .filter import Filter
from .notation.numerals import number_text
from .polynomials.dust import without_dust
from .reading.json_file import FORMAT, VERSION

SECTIONS = "One section a row: b0 b1 b2 1 a1 a2. Sections stay accurate where b and a do not."
# Past this order a notebook shows a value as plain text.
MAX_TYPESET_ORDER = 32
# An exported program works out at least this many samples of the impulse response.
MIN_SAMPLES = 64


def _finite(values: Array) -> Array:
    if not np.isfinite(values).all():
        raise FilterError("The coefficients of this filter are too large to write down.")
    return values


def _comma_list(values: Array, spell: Callable[[complex], str] = number_text) -> str:
    return ", ".join(map(spell, _finite(values).tolist()))


def _heading(f: Filter, comment: str) -> str:
    """Return the comment lines that open an export, with the verdict on stability. `comment` starts each."""
    result = stability(f)
    lines = [f"A filter from Zetaplane. {result.verdict.title()}: {result.reason}.", result.warning]
    return "".join(f"{comment} {line}\n" for line in lines if line)


def _precision_warning(f: Filter, comment: str) -> str:
    """Return a comment line if floats cannot hold this filter as b and a, or else nothing."""
    if coefficient_digits(f, [f.to_ba()]).suffice:
        return ""
    return f"{comment} Even at full precision, b and a are another filter. Use the sections.\n"


def _samples(f: Filter) -> int:
    return max(natural_span(f)[1], MIN_SAMPLES)


def python(f: Filter) -> str:
    """Return a Python script that defines the filter and prints the start of its impulse response."""
    b, a = f.to_ba()
    rows = "".join(f"    [{_comma_list(row)}],\n" for row in f.to_sos())
    return f"""{_heading(f, "#")}{_precision_warning(f, "#")}import numpy as np
from scipy import signal

b = np.array([{_comma_list(b)}])
a = np.array([{_comma_list(a)}])
# {SECTIONS}
sos = np.array([
{rows}])

impulse = signal.unit_impulse({_samples(f)})
response = signal.sosfilt(sos, impulse)
print(response[:8])
"""


def matlab(f: Filter) -> str:
    """Return a MATLAB script that defines the filter and prints the start of its impulse response."""
    b, a = f.to_ba()
    rows = "".join(f"    {_comma_list(row)};\n" for row in f.to_sos())
    return f"""{_heading(f, "%")}{_precision_warning(f, "%")}b = [{_comma_list(b)}];
a = [{_comma_list(a)}];
% {SECTIONS}
sos = [
{rows}];

response = [1, zeros(1, {_samples(f) - 1})];
for row = 1:size(sos, 1)
    response = filter(sos(row, 1:3), sos(row, 4:6), response);
end
disp(response(1:8))
"""


def c(f: Filter) -> str:
    """Return a C program that runs the filter's sections and prints its impulse response."""

    def spell(value: complex) -> str:
        return f"{value.real!r} + {value.imag!r}*I" if value.imag else repr(value.real)

    sections = f.to_sos()
    rows = "".join(f"    {{{_comma_list(row, spell)}}},\n" for row in sections)
    include = "" if f.is_real else "#include <complex.h>\n"
    kind = "double" if f.is_real else "double complex"
    printed = '"%.17g\\n", y' if f.is_real else '"%.17g%+.17gj\\n", creal(y), cimag(y)'
    return f"""{_heading(f, "//")}{include}#include <stdio.h>

#define SECTIONS {len(sections)}

// One section a row: b0 b1 b2 1 a1 a2.
static const {kind} sos[SECTIONS][6] = {{
{rows}}};

// One sample through the cascade, in transposed direct form II. The state starts as zeros.
{kind} filter_step({kind} state[SECTIONS][2], {kind} x) {{
    for (int i = 0; i < SECTIONS; i++) {{
        {kind} y = sos[i][0] * x + state[i][0];
        state[i][0] = sos[i][1] * x - sos[i][4] * y + state[i][1];
        state[i][1] = sos[i][2] * x - sos[i][5] * y;
        x = y;
    }}
    return x;
}}

// Prints the impulse response.
int main(void) {{
    static {kind} state[SECTIONS][2];
    for (int n = 0; n < {_samples(f)}; n++) {{
        {kind} y = filter_step(state, n == 0);
        printf({printed});
    }}
    return 0;
}}
"""


def _latex_number(value: float, digits: int) -> str:
    mantissa, _, exponent = number_text(value, digits).partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def _latex_sum(terms: Iterable[tuple[complex, str]], digits: int) -> str:
    """Return the sum of (coefficient, factor) terms: [(1, "x"), (0, "y"), (-2, "z")] gives "x - 2 z"."""
    text = ""
    for value, factor in terms:
        if value.imag:
            sign = "-" if value.imag < 0 else "+"
            real, imaginary = _latex_number(value.real, digits), _latex_number(abs(value.imag), digits)
            text += f" + ({real} {sign} {imaginary} j) {factor}"
        elif value:
            sign = "-" if value.real < 0 else "+"
            size = "" if abs(value) == 1 and factor else _latex_number(abs(value), digits)
            text += f" {sign} {size} {factor}"
    return " ".join(text.split()).removeprefix("+ ") or "0"


def _power_terms(coefficients: Array, symbol: str) -> list[tuple[complex, str]]:
    """Return each coefficient with its factor: nothing, then z^{-1}, z^{-2} and so on."""
    return [(value, f"{symbol}^{{-{k}}}" if k else "") for k, value in enumerate(coefficients.tolist())]


def _latex_ratio(b: Array, a: Array, digits: tuple[int, int], symbol: str) -> str:
    b_digits, a_digits = digits
    numerator = _latex_sum(_power_terms(_finite(b), symbol), b_digits)
    denominator = _latex_sum(_power_terms(_finite(a), symbol), a_digits)
    return numerator if denominator == "1" else rf"\frac{{{numerator}}}{{{denominator}}}"


def _latex_sections(f: Filter, symbol: str) -> str:
    """Return H as the product of its delay and its sections."""
    sections = [(row[:3], row[3:]) for row in f.replace(delay=0).to_sos()]
    digits = coefficient_digits(f, sections).at_least(USUAL)
    factors = [rf"\left({_latex_ratio(b, a, digits, symbol)}\right)" for b, a in sections]
    if f.delay:
        factors.insert(0, f"{symbol}^{{-{f.delay}}}")
    return " ".join(factors)


def _latex_recurrence(b: Array, a: Array, digits: tuple[int, int]) -> str:
    """Return the right side of the difference equation y[n] = …."""
    b_digits, a_digits = digits
    input_terms = [(value, f"x[n-{k}]" if k else "x[n]") for k, value in enumerate(b.tolist())]
    output_terms = [(-value, f"y[n-{k}]") for k, value in enumerate(a.tolist()) if k]
    inputs, feedback = _latex_sum(input_terms, b_digits), _latex_sum(output_terms, a_digits)
    if feedback == "0":
        return inputs
    return f"{inputs} {feedback}" if feedback.startswith("-") else f"{inputs} + {feedback}"


def latex(f: Filter, symbol: str = "z") -> str:
    """Return LaTeX for H and for the difference equation.

    If b and a would take more digits than can be read, return only H, as a product of sections.
    """
    b, a = f.to_ba()
    digits = coefficient_digits(f, [(b, a)])
    if not digits.readable:
        product = _latex_sections(f, symbol)
        return f"{_heading(f, '%')}\\[ H({symbol}) = {product} \\]\n"
    equation = _latex_recurrence(b, a, digits.in_formula)
    ratio = _latex_ratio(b, a, digits.in_formula, symbol)
    return f"{_heading(f, '%')}\\[ H({symbol}) = {ratio} \\]\n\\[ y[n] = {equation} \\]\n"


@typeset.register
def _typeset_filter(f: Filter) -> str | None:
    """Return H for a notebook, cut from the LaTeX export, or None if it is too long to typeset."""
    if f.order > MAX_TYPESET_ORDER:
        return None
    try:
        formula = latex(f).partition("\\[ ")[2].partition(" \\]")[0]
    except FilterError:
        return None
    return f"$\\displaystyle {formula}$"


@typeset.register
def _typeset_fractions(parts: PartialFractions) -> str | None:
    """Return the sum of fractions for a notebook, or None if it is too long or needs too many digits."""
    f = parts._whole
    if not f or f.order > MAX_TYPESET_ORDER:
        return None
    digits = fraction_digits(f, parts, None)
    if not digits:
        return None
    terms = _power_terms(parts.direct, "z")
    for term in parts.terms:
        denominator = _latex_sum([(1, ""), (-term.pole, "z^{-1}")], digits)
        if term.order > 1:
            denominator = f"({denominator})^{{{term.order}}}"
        # The minus of a real residue goes before the fraction.
        sign = -1 if term.residue.real < 0 and not term.residue.imag else 1
        numerator = _latex_sum([(sign * term.residue, "")], digits)
        terms.append((sign, rf"\frac{{{numerator}}}{{{denominator}}}"))
    return f"$\\displaystyle H(z) = {_latex_sum(terms, digits)}$"


LANGUAGES: dict[str, Callable[[Filter], str]] = {
    "python": python,
    "matlab": matlab,
    "c": c,
    "latex": latex,
}


def filter_file(f: Filter, fs: float | None = None, title: str = "") -> str:
    """Return the text of the versioned JSON file, with a key on each line. A complex number is [re, im]."""
    zeros, poles = ([[root.real, root.imag] for root in roots.tolist()] for roots in (f.zeros, f.poles))
    fields = {
        "format": FORMAT, "version": VERSION, "title": title, "zeros": zeros, "poles": poles,
        "gain": [f.gain.real, f.gain.imag], "delay": f.delay, "fs": fs,
    }  # fmt: skip
    return "{\n" + ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in fields.items()) + "\n}\n"


def _table(columns: dict[str, Array], title: str) -> str:
    """Return the columns as CSV. A title is repeated down a first column, which is headed "filter"."""
    # A spreadsheet runs a cell that starts with one of these; the apostrophe makes it text.
    if title.lstrip().startswith(("=", "+", "-", "@")) or title.startswith(("\t", "\r", "\n")):
        title = "'" + title
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["filter", *columns] if title else list(columns))
    for row in zip(*(column.tolist() for column in columns.values()), strict=True):
        writer.writerow([title, *row] if title else row)
    return stream.getvalue()


def frequency_table(f: Filter, fs: float, title: str = "") -> str:
    """Return the frequency response as CSV. `fs` is the sample rate in Hz."""
    response = frequency_response(f)
    columns = {
        "omega_rad_per_sample": response.omega, "frequency_hz": response.omega / np.pi * fs / 2,
        "magnitude": response.magnitude, "magnitude_db": response.magnitude_db,
        "phase_rad": response.phase, "group_delay_samples": response.group_delay,
    }  # fmt: skip
    return _table(columns, title)


def time_table(f: Filter, time_span: tuple[int, int], roc: float | None = None, title: str = "") -> str:
    """Return the impulse and step responses as CSV. `time_span` is the first n and the number of samples."""
    start, count = time_span
    responses = {"impulse": impulse_response(f, count, roc=roc, start=start)}
    # In some regions of convergence there is no step response.
    with contextlib.suppress(FilterError):
        responses["step"] = step_response(f, count, roc=roc, start=start)
    columns = {"n": np.arange(start, start + count)}
    for name, computed in responses.items():
        values = without_dust(computed, f.order)
        columns |= {name: values} if f.is_real else {f"{name}_real": values.real, f"{name}_imag": values.imag}
    return _table(columns, title)
