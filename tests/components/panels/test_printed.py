"""Filters of every family: all that the views print of each is read back, and compared with mpmath.

`SEEDS=20000 pytest tests/components/panels/test_printed.py` is a long run.
"""

import json
import os
import re
from decimal import Decimal
from random import Random

import mpmath
import numpy as np
import pytest
from pytest import approx

from components.server.frames import FrameRequest, frame
from components.server.wire import encode
from dsp import Filter, FilterError, exports, frequency_response, read_filter
from dsp.design import transforms
from dsp.design.classic import IIR_FAMILIES, boxcar, comb, design, pair
from tests import printed
from tests.strategies import exact_value
from tests.views import document

FIRST, SEEDS = int(os.environ.get("FIRST_SEED", 0)), int(os.environ.get("SEEDS", 120))
VIEWS = {
    "boxes", "transfer", "equation", "full_formulas", "closed_form", "regions", "stage_list", "diagram",
    "diagram_note", "description", "verdict", "word_length", "impulse", "probe_arrows",
}  # fmt: skip
# One decibel, and below −60 dB a share of the peak.
SHARE, DEPTH = 0.12, 1e-3
SAMPLES, LONGEST_FADE = 48, 1500


def some_roots(dice, radii):
    radius = dice.choice(radii)
    if dice.random() < 0.4:
        return [radius * dice.choice([1, -1])]
    return pair(radius, dice.choice([dice.uniform(0.01, 3.1), np.pi * dice.randrange(1, 12) / 12]))


def designed(dice):
    family = dice.choice([*IIR_FAMILIES, "window", "equiripple", "notch", "resonator"])
    corner = dice.choice([0.5, 0.25, dice.uniform(0.1, 0.6), 10 ** dice.uniform(-2.5, -1)])
    return design(
        family,
        band=dice.choice(["lowpass", "lowpass", "highpass", "bandpass", "bandstop"]),
        order=dice.randint(1, 8) if family in IIR_FAMILIES else 2 * dice.randint(2, 32),
        corner=corner,
        upper=corner + dice.choice([0.001, 0.05, 0.3]),
        quality=dice.choice([2, 30]),
    )


def combed(dice):
    count = dice.randint(2, 16)
    return dice.choice([
        comb(count, dice.uniform(0.3, 0.99)),
        boxcar(count) * boxcar(dice.choice([count, 3])),
        Filter.from_ba([1], [1, *[0] * count, -0.49, -0.49]),
        Filter.from_ba([1, *[0] * count, dice.choice([1, -1])], [1, -dice.choice([0.1, 0.5, 1])]),
    ])  # fmt: skip


def crowded(dice):
    roots, gap = (
        np.array(some_roots(dice, [0.3, 0.9, 0.99, 0.9999, 1])),
        dice.choice([0, 0, 1e-2, 1e-4, 1e-6]),
    )
    poles = np.concatenate([roots * (1 - k * gap) for k in range(dice.randint(2, 4))])
    return Filter(some_roots(dice, [0.5, 1]), poles)


def nearly_cancelled(dice):
    poles = np.array(some_roots(dice, [0.5, 0.95, 0.9995, 1]))
    return Filter(poles * (1 + dice.choice([0, 1e-7, 1e-4, 1e-2])), [*poles, *some_roots(dice, [0.6])])


def scattered(dice):
    zeros, poles = (
        [root for _ in range(dice.randint(0, 3)) for root in some_roots(dice, radii)]
        for radii in ([0.2, 0.9, 1, 1.5], [dice.random(), 0.5, 0.8, 0.97, 1, 1.1])
    )
    lone = dice.random() < 0.3
    return Filter(zeros[lone:], poles[lone:], dice.choice([1, -2.5, 1e-3, 1j if lone else 1]))


def transformed(dice, f):
    return dice.choice([
        *[lambda: f] * 4,
        lambda: f.replace(delay=dice.choice([1, 2, 7, 30])),
        lambda: transforms.minimum_phase(f),
        lambda: transforms.inverse(f),
        lambda: transforms.reflect_roots(f, "zeros", range(len(f.zeros))),
        lambda: transforms.with_all_pass_partners(f, range(len(f.poles))),
    ])()  # fmt: skip


def some_filter(dice):
    while True:
        try:
            return transformed(
                dice, dice.choice([designed, designed, combed, crowded, nearly_cancelled, scattered])(dice)
            )
        except FilterError:
            continue


def exact_lists(f):
    b, a = [mpmath.mpc(f.gain)], [mpmath.mpc(1)]
    for terms, roots in ((b, f.zeros), (a, f.poles)):
        for root in roots.tolist():
            terms[:] = [now - root * before for now, before in zip([*terms, 0], [0, *terms], strict=True)]
    return [0] * f.delay + b, a


def exact_run(f, count):
    (b, a), h = exact_lists(f), []
    for n in range(count):
        h.append((b[n] if n < len(b) else 0) - mpmath.fdot(a[1:], h[: -len(a) : -1]))
    return np.array(h, complex)


def exact_two_sided(f, radius, n):
    """By the residues, with coinciding poles pulled apart by far less than a float can show."""
    with mpmath.workdps(400):
        poles = [
            mpmath.mpc(pole) * (1 + k * mpmath.mpf(10) ** -30)
            for k, pole in enumerate(f.poles[f.poles != 0].tolist())
        ]
        residues = [1 / mpmath.fprod(1 - other / pole for other in poles if other != pole) for pole in poles]
        b = exact_lists(f)[0]
        all_pole = {
            m: sum(
                (r if m >= 0 else -r) * p**m
                for r, p in zip(residues, poles, strict=True)
                if (abs(p) < radius) == (m >= 0)
            )
            for m in range(n[0] - len(b), n[-1] + 1)
        }
        return np.array([sum(tap * all_pole[m - k] for k, tap in enumerate(b)) for m in n], complex)


class Trial:
    def __init__(self, seed):
        self.dice = dice = Random(seed)
        self.f = f = some_filter(dice)
        form = dice.choice(["direct1", "direct2", "transposed", "cascade"])
        self.doc = document(
            f,
            mirror=f.is_real,
            stages=True,
            structure=form,
            clock=dice.randrange(SAMPLES),
            bits=dice.randint(2, 20),
        )
        self.views = self.shown(self.doc)
        self.stable = self.views["verdict"]["verdict"] == "stable" and not self.views["verdict"]["notes"]
        self.h = exact_run(f, SAMPLES + f.delay)
        response, on_circle = frequency_response(f), f.poles[np.abs(np.abs(f.poles) - 1) < 1e-9]

        def clear(omega, gap):
            """Beside a pole on the circle no rounding is small."""
            return np.abs(np.exp(1j * omega)[:, None] - on_circle).min(axis=1, initial=1) > gap

        angles = np.array(
            [*np.angle(f.poles[:12]), *(dice.uniform(-np.pi, np.pi) for _ in range(8)), 0, np.pi]
        )
        self.points = [mpmath.expj(at) for at in angles[clear(angles, 0.06)]]
        self.values = np.array([exact_value(f, point) for point in self.points], complex)
        self.peak = response.magnitude[clear(response.omega, 0.005)].max(initial=0)

    @staticmethod
    def shown(doc, views=VIEWS):
        return json.loads(encode(frame(FrameRequest(document=doc, views=views))))["views"]

    def assert_is_the_filter(self, h, what):
        if h and self.points:
            errors = np.abs(np.array([h(point) for point in self.points], complex) - self.values)
            assert np.all(errors <= SHARE * np.abs(self.values) + DEPTH * self.peak), what

    def assert_lists(self, lists, what):
        if lists:
            self.assert_is_the_filter(printed.from_lists(*lists), what)
            assert printed.is_stable(lists[1]) or not self.stable, what

    def coefficients(self):
        boxes = self.views["boxes"]
        if "full precision" not in boxes["caution"]:
            self.assert_lists([printed.listed(boxes[name]) for name in "ba"], "the boxes")
            in_full = re.findall('<p class="sum">.*?</p>', self.views["full_formulas"])[2]
            self.assert_lists(self.f.order < 12 and printed.from_equation(in_full), "y[n] in full")
        if not boxes["caution"]:
            self.assert_is_the_filter(printed.from_transfer(self.views["transfer"]), "H")
            self.assert_lists(printed.from_equation(self.views["equation"]), "y[n]")
        for name, exact in zip("ba", exact_lists(self.f), strict=True):
            shown, exact = np.array(printed.listed(boxes[name]), complex), np.array(exact, complex)
            assert shown == approx(exact, rel=1e-5, abs=1e-9 * np.abs(exact).max()), name
            inner = np.abs(shown[1:-1])[
                np.abs(exact[1:-1]) < 1e-15 * np.minimum(np.abs(exact[:-2]), np.abs(exact[2:]))
            ]
            assert not inner.any(), f"dust in {name}"

    def latex(self):
        if self.stable:
            again = read_filter(exports.latex(self.f)).filter
            self.assert_is_the_filter(lambda zeta: exact_value(again, zeta), "LaTeX")

    def stages(self):
        rows = re.findall(r'aside">b</span> (.*?)<br>.*?</span> (.*?)</span>', self.views["stage_list"])
        if "together" not in self.views["stage_list"] and self.f.delay < 3:
            parts = [printed.from_lists(*map(printed.listed, row)) for row in rows]
            self.assert_is_the_filter(lambda zeta: mpmath.fprod(part(zeta) for part in parts), "the stages")

    def diagram(self):
        if "data-caution" not in self.views["diagram_note"] and not self.views["verdict"]["notes"]:
            (y,) = printed.listed(re.search('data-signal="y">(.*?)<', self.views["diagram"])[1])
            wanted, reached = self.h[self.doc.clock], np.abs(self.h[: self.doc.clock + 1]).max()
            assert complex(y) == approx(wanted, rel=6e-3, abs=1e-6 * reached), "the clocked output"
            near = np.abs(self.h[max(self.doc.clock - 1, 0) : self.doc.clock + 2])
            assert not y or abs(wanted) > 1e-15 * min(near[0], near[-1]), "dust in the clocked output"

    def in_time(self):
        exact = exact_run(self.f.reduced, len(self.h))
        stems = np.array([trace["y"] for trace in self.views["impulse"]["traces"]])[:, : len(exact)]
        h = stems[0] + 1j * (stems[1] if len(stems) > 1 else 0)
        assert h == approx(
            exact[: len(h)].real.clip(-1e30, 1e30) + 1j * exact[: len(h)].imag.clip(-1e30, 1e30),
            rel=1e-5,
            abs=1e-7 * np.abs(exact).max(),
        ), "the stems"
        self.assert_closed_form(self.views["closed_form"], range(len(exact)), exact, np.abs(stems).max())

    def assert_closed_form(self, markup, n, exact, peak):
        if (
            isinstance(markup, str)
            and "data-caution" not in markup
            and (h := printed.from_closed_form(markup)[0])
        ):
            allowed = 0.02 * max(np.abs(exact).max(), peak * self.stable)
            assert np.abs(np.array([h(each) for each in n], complex) - exact).max() <= allowed, "h[n]"

    def regions(self):
        f, radii = self.f.reduced, np.abs(self.f.reduced.poles)
        for key, text in self.views["regions"]:
            edges = [float(edge) for edge in re.findall(r"[\d.]+(?:e[-+]\d+)?", text)]
            assert edges == sorted(set(edges)), text
            assert all(np.abs(np.append(radii, 0) - edge).min() <= 0.005 * edge for edge in edges), text
            if key == np.count_nonzero(radii > 1e-9) > 0:
                assert text.startswith("0 <") == (np.count_nonzero(f.to_zpk()[1] == 0) > 0), text
        key = self.dice.choice(self.views["regions"])[0]
        if key and len(radii) <= 12:
            views = self.shown(document(self.doc, roc=key, length=16), {"impulse", "closed_form"})
            edges = np.append(0, np.sort(radii))[::-1]
            n = range(-8, 8)
            exact = exact_two_sided(f, (edges[key - 1] + edges[key]) / 2, n)
            stems = np.array(views["impulse"]["traces"][0]["y"])
            assert stems == approx(exact.real.clip(-1e30, 1e30), rel=1e-4, abs=1e-4 * np.abs(exact).max()), (
                "two-sided stems"
            )

    def sentences(self):
        f, said, reason = self.f.reduced, self.views["description"], self.views["verdict"]["reason"]
        if within := re.search(r"within radius (\S+)", reason):
            assert np.abs(f.poles).max() - 1e-9 <= float(within[1]) < 1, reason
        if (fade := re.search(r"fades to 1.% in ([\d,]+) sample", said)) and int(
            fade[1].replace(",", "")
        ) < LONGEST_FADE:
            count = int(fade[1].replace(",", ""))
            sizes = np.abs(exact_run(f, 2 * count + 50))
            assert (sizes >= 0.01 * sizes.max()).nonzero()[0][-1] + 1 == approx(count, abs=1), said
        taps = np.trim_zeros(np.array(exact_lists(f)[0], complex))
        if "FIR" in said:
            mirrored = taps[::-1].conj() * taps[-1] / taps[0].conj() / abs(taps[-1] / taps[0])
            assert ("linear phase" in said) == (np.abs(taps - mirrored).max() < 1e-8 * np.abs(taps).max()), (
                said
            )
        if corner := re.search(r"(low|high)-pass, 3 dB down at ([\d.e-]+)π", said):
            peak, at = frequency_response(f).magnitude.max(), np.pi * float(corner[2])
            place = min(Decimal(corner[2]).as_tuple().exponent, np.floor(np.log10(at / np.pi)) - 2)
            edges = np.clip(at + np.pi * 10.0**place * np.array([-0.5, 0.5]), 0, np.pi)
            sides = [abs(exact_value(f, mpmath.expj(edge))) / peak for edge in edges]
            assert (
                min(sides) < 0.709 and max(sides) > 0.705 and (sides[0] > sides[1]) == (corner[1] == "low")
            ), said
        if rounded := re.search(
            r"(\w+) once rounded: largest pole radius ([\d.]+)\.", printed.text_of(self.views["word_length"])
        ):
            assert (rounded[1] == "Stable") == (float(rounded[2]) < 1), rounded[0]


@pytest.mark.parametrize("seed", range(FIRST, FIRST + SEEDS))
@mpmath.workdps(120)
def test_all_that_is_printed_is_true(seed):
    trial = Trial(seed)
    for check in (
        trial.coefficients,
        trial.latex,
        trial.stages,
        trial.diagram,
        trial.in_time,
        trial.regions,
        trial.sentences,
    ):
        check()
