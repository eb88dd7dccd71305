"""The Signals and Sampling tabs show the syllabus's figures."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsp import Filter, frequency_response, impulse_response
from dsp.design.classic import design, pair
from dsp.signals import analog, multirate
from dsp.signals.inputs import dtft
from tests.views import after, curve, show, words


def test_rows_3_and_4_a_sequence_and_its_delay_as_polynomials():
    said = words("transforms", "delay=1&signal=sequence&sequence=1,2,3")
    assert said == "X(ζ)=1+2ζ−1+3ζ−2" + "H(ζ)=ζ−1" + "Y(ζ)=ζ−1+2ζ−2+3ζ−3"
    assert curve("signal_out", "delay=1&signal=sequence")[1][:5] == approx([0, 1, 2, 3, 0])


def test_row_5_convolution():
    source = "b=1,1&signal=sequence"
    assert curve("signal_out", source)[1][:5] == approx([1, 3, 5, 3, 0])
    assert words("convolution_sum", source, walk=True, clock=2) == "y[2]=2·1+3·1=5"


@pytest.mark.parametrize("kind", ["pulse", "step", "sequence", "tone", "tones", "square", "sweep", "noise"])
def test_row_5_scale_delay_and_add(kind):
    source = f"b=1,2&a=1,-0.8&signal={kind}&scale=-1.5&shift=3&added=tone"
    expected = signal.lfilter([1, 2], [1, -0.8], curve("signal_in", source)[1])
    assert curve("signal_out", source)[1] == approx(expected, abs=1e-4)
    assert curve("signal_out", source, 0)[1] == approx(expected, abs=1e-4)


@pytest.mark.parametrize("source", ["poles=0.5", "poles=0.7j"])
def test_a_tone_settles_on_what_the_probe_predicts(source):
    (n, y), (t, steady) = (curve("signal_out", source + "&signal=tone", trace) for trace in (2, 0))
    assert y[-8:] == approx(np.interp(n[-8:], t, steady), abs=0.02)
    assert np.abs(y - np.interp(n, t, steady))[:3].max() > 0.05


@pytest.mark.parametrize("source", ["signal=tone", "signal=step", "signal=tone&probe_at=1"])
def test_the_spectrum_of_a_tone_reads_the_gain(source):
    assert curve("spectra", f"gain=0.1&{source}")[1].max() == approx(-20, abs=1e-3)


def test_what_a_view_leaves_out_or_scales_is_said():
    assert "endless part" in show("spectra", "signal=sweep&added=tone")["traces"][0]["name"]
    assert "impulse at 0" in show("twin_impulse", "poles=0.9&zeros=0.5")["note"]


def test_the_flipped_response_slides_in_from_the_left():
    k, h = curve("signal_in", "poles=0.9&signal=sequence&walk=1&clock=2")
    assert np.floor(k).tolist() == list(range(-8, 3)) and h == approx(0.9 ** np.arange(10, -1, -1))


def test_a_mistyped_sequence_names_its_entry():
    assert "x[n], entry 2" in show("signal_in", "signal=sequence&sequence=1,two")["refusal"]


@pytest.mark.parametrize(("wrong", "slope"), [(False, 1), (True, 2)])
def test_row_21_the_sweep_has_the_frequency_of_its_label(wrong, slope):
    (n, measured), label = (
        curve("sweep_frequency", "", name, wrong_sweep=wrong) for name in ("measured", "label")
    )
    assert measured == approx(slope * np.interp(n, *label), abs=1e-6)
    x = curve("signal_in", "signal=sweep", wrong_sweep=wrong)[1][:128]
    crossings = np.count_nonzero(np.diff(np.sign(x + 1e-9)))
    assert crossings == approx(slope * label[1].mean() * 128, abs=1.5)


def test_row_10_the_analog_twin():
    tau = analog.time_constant(Filter(poles=[0.9]))
    assert 1 / tau == approx(0.10536, abs=1e-5)
    for name, at_nyquist in (("digital", -25.58), ("analog", -29.49)):
        x, level = curve("twin_magnitude", "poles=0.9&gain=0.1", name)
        assert np.interp(np.log([1 / tau / np.pi, 1]), np.log(x), level) == approx(
            [-3.01, at_nyquist], abs=0.01
        )
    assert after("load_twin", "", value=np.log10(tau)).filter().poles == approx([0.9])


@pytest.mark.parametrize("factor", range(2, 9))
def test_row_18_the_copies_add_up_to_really_decimating(factor):
    f, omega = Filter([0.4, -1.2], [*pair(0.8, 1.0), 0.5], delay=2), np.linspace(-3, 3, 13)
    h = impulse_response(f, 400)
    copies = multirate.alias_copies(f, factor, omega).sum(axis=0)
    assert (
        copies
        == approx(dtft(multirate.keep_every_nth(h, factor), omega))
        == dtft(h[::factor], factor * omega)
    )
    assert frequency_response(multirate.decimate_filter(f, factor), factor * omega).h == approx(copies)
    x, shown = curve("rate_spectrum", f, factor=factor, rate_step="dropped")
    assert shown == approx(np.abs(dtft(h[::factor], np.pi * x)), abs=1e-4)


def test_row_18_one_pole_becomes_a_ring():
    y = multirate.decimate_filter(Filter(poles=[0.9]), 4)
    assert (len(y.zeros), y.poles) == (0, approx([0.9**4]))
    assert multirate.nth_roots(y.poles, 4) == approx([0.9, 0.9j, -0.9, -0.9j])


def test_row_19_averaging():
    theta = np.array([0.3, np.pi, 5])
    assert analog.averager(theta) == approx(analog.integrator(theta) * analog.differencer(theta))
    assert np.interp([0, 0.5, 1], *curve("averaging", "")) == approx([1, 2 / np.pi, 0], abs=1e-6)


def test_row_20_aliasing():
    assert "0.9003, 0.3001, 0.1801, 0.1286" in words("alias_figures", "")
    at = np.array([np.pi / 2])
    plain, filtered = (
        [analog.alias_copies(at, count, prefilter=prefilter).sum() for count in (1000, 100_000)]
        for prefilter in (False, True)
    )
    assert plain[1] - plain[0] > 2 and filtered[1] - filtered[0] < 1e-3
    assert np.square(analog.alias_copies(at, 100_000)).sum() == approx(1, abs=1e-5)
    assert show("folding", "analog_tone=0.75")["traces"][1]["name"] == "folds to 0.25 fs"


@pytest.mark.parametrize(
    ("source", "status"),
    [
        ("poles=1.1", "unstable"),
        ("poles=1", "marginally"),
        ("poles=0.5j", "complex"),
        ("poles=2&roc=1", "causal"),
    ],
)
def test_what_cannot_be_heard_is_muted_with_the_reason(source, status):
    played = show("playback", source)
    assert played["filter"] is None and status in played["status"]


def test_a_rate_that_cannot_be_played_is_replaced_and_labelled():
    assert show("playback", "fs=44100")["rate"] == 44100
    assert "16 kHz, not at fs" in show("playback", "fs=1000")["status"]


def test_a_long_fir_is_played_accurately():
    f = design("window", order=254)
    plan = show("playback", f)["filter"]
    heard = plan["gain"] * signal.sosfilt(plan["sections"], np.eye(1, 255)[0])
    assert heard == approx(signal.firwin(255, 0.2), abs=1e-9)
