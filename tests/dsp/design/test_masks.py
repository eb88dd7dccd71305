import numpy as np
import pytest
from scipy import signal

from dsp import FilterError, design_to_mask
from dsp.design.masks import ORDERS

FAMILIES = [*ORDERS, "kaiser", "equiripple"]


def seeded(seed):
    dice = np.random.default_rng(seed)
    edges = np.cumsum(dice.uniform(0.06, 0.22, 4))
    first, second = (edges[[0, 3]], edges[[1, 2]]) if seed % 4 > 1 else edges[:2] + dice.uniform(0, 0.4)
    return (
        *((first, second) if seed % 2 else (second, first)),
        10 ** dice.uniform(-1.3, 0.4),
        dice.uniform(20, 80),
    )


@pytest.mark.parametrize("seed", range(200))
def test_every_family_meets_a_seeded_mask(seed):
    passing, stopping, ripple, stop = mask = seeded(seed)
    at = np.concatenate([np.linspace(0, 1, 4001), np.ravel([passing, stopping])])

    def within(edges, others):
        edges, others = np.atleast_1d(edges, others)
        if edges[0] > others[0]:
            return (at >= edges[0]) & (at <= (edges[1] if len(edges) > 1 else 1))
        return (at <= edges[0]) | (at >= (edges[1] if len(edges) > 1 else 2))

    for family in FAMILIES:
        f = design_to_mask(family, *mask)
        with np.errstate(divide="ignore"):
            level = 20 * np.log10(np.abs(signal.sosfreqz(f.to_sos(), np.pi * at)[1]))
        passed = level[within(passing, stopping)]
        assert -ripple - 1e-6 <= passed.min() and passed.max() <= 1e-6, family
        assert level[within(stopping, passing)].max() <= -stop + 1e-6, family
        assert family not in ORDERS or f.order <= ORDERS[family](*mask)[0] * np.size(passing)


def test_no_shorter_equiripple_filter_would_do():
    order = design_to_mask("equiripple", 0.2, 0.3, 1, 60).order
    passing = np.tanh(np.log(10) / 40)
    for shorter in range(4, order):
        taps = signal.remez(
            shorter + 1, [0, 0.2, 0.3, 1], [1, 0], weight=[1, passing / 1e-3 / (1 + passing)], fs=2
        )
        level = 20 * np.log10(np.abs(np.fft.rfft(taps, 20_000)) + 1e-300)
        assert np.ptp(level[:2001]) > 1 or level[3000:].max() - level[:2001].max() > -60


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (("ellip", 0.3, 0.3, 1, 60), "meet or cross"),
        (("butter", 0.3, 0.3001, 1, 60), "order of about"),
        (("kaiser", 0.3, 0.3001, 1, 60), "order of about"),
        (("ellip", 0.3, 1.2, 1, 60), "Nyquist"),
        (("ellip", 0.2, 0.3, 0, 60), "ripple"),
        (("ellip", [0.2, 0.5], [0.3, 0.6], 1, 60), "meet or cross"),
        (("ellip", 0, 0.3, 1, 60), "Nyquist"),
        (("ellip", 0.3, 1, 1, 60), "Nyquist"),
        (("ellip", 0.2, 0.3, 3, 3), "attenuation above that"),
        (("ellip", 0.2, 0.3, 1, 241), "up to 240 dB"),
        (("ellip", 0.2, [0.3, 0.4], 1, 60), "or a pair of each"),
        (("ellip", [0.1, 0.2, 0.3], [0.4, 0.5, 0.6], 1, 60), "or a pair of each"),
        (("ellip", 0.2j, 0.3, 1, 60), "one real pass edge"),
        (("ellip", 1e-9, 2e-9, 1, 60), "order of about 5"),
        (("bessel", 0.2, 0.3, 1, 60), "none of"),
    ],
)
def test_an_impossible_mask_gets_its_reason(given, cause):
    with pytest.raises(FilterError, match=cause):
        design_to_mask(*given)


def test_a_narrow_notch_gets_the_closed_form_order():
    assert (
        design_to_mask("butter", np.array([49, 52]) / 24000, np.array([49.9, 50.1]) / 24000, 1, 60).order == 8
    )


@pytest.mark.parametrize("seed", range(20))
def test_no_centre_gives_a_band_stop_a_lower_order(seed):
    dice = np.random.default_rng(seed)
    edges = 10 ** dice.uniform(-3, -0.6) * (1 + np.cumsum(10 ** dice.uniform(-2, -0.5, 4)))
    pass_low, stop_low, stop_high, pass_high = np.tan(np.pi / 2 * edges)
    centres = np.linspace(stop_low, stop_high, 2001) ** 2
    steepest = np.max(
        np.minimum(centres / pass_low - pass_low, pass_high - centres / pass_high)
        / np.maximum(centres / stop_low - stop_low, stop_high - centres / stop_high)
    )
    for family, order_of in ORDERS.items():
        f = design_to_mask(family, edges[[0, 3]], edges[1:3], 1, 40)
        assert f.order <= 2 * order_of(1, steepest, 1, 40, analog=True)[0]


def test_unequal_transitions_cost_no_extra_taps():
    assert design_to_mask("equiripple", [0.35, 0.55], [0.25, 0.8], 0.5, 60).order == 44
    # The same mask, mirrored around half of Nyquist.
    assert design_to_mask("equiripple", [0.45, 0.65], [0.2, 0.75], 0.5, 60).order == 44


@pytest.mark.parametrize("seed", range(12))
def test_no_shorter_kaiser_filter_would_do(seed):
    dice = np.random.default_rng(seed)
    edge, width, stop_db = dice.uniform(0.1, 0.6), dice.uniform(0.05, 0.2), dice.uniform(30, 70)
    order = design_to_mask("kaiser", edge, edge + width, 1, stop_db).order
    at = np.concatenate([np.linspace(0, edge, 2000), np.linspace(edge + width, 1, 2000)])
    # The attenuation is from the top of the ripple, and Kaiser's formula counts from its middle.
    window = ("kaiser", signal.kaiser_beta(stop_db - 20 * np.log10(1 + np.tanh(np.log(10) / 40))))
    for shorter in range(order - 8, order):
        taps = signal.firwin(shorter + 1, edge + width / 2, window=window)
        level = 20 * np.log10(np.abs(signal.freqz(taps, worN=np.pi * at)[1]) + 1e-300)
        assert np.ptp(level[:2000]) > 0.99 or level[2000:].max() - level[:2000].max() > -stop_db - 0.02


def test_an_equiripple_design_that_fails_on_the_mask_s_own_edges_is_tried_on_narrower_ones(monkeypatch):
    remez = signal.remez

    def fails_on_the_wide_transition(count, edges, *arguments, **options):
        if edges[4] - edges[3] > 0.24:
            raise ValueError("Failure to converge")
        return remez(count, edges, *arguments, **options)

    monkeypatch.setattr(signal, "remez", fails_on_the_wide_transition)
    assert design_to_mask("equiripple", [0.35, 0.55], [0.25, 0.8], 0.5, 59).order <= 46
