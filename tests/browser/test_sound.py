"""What really reaches the loudspeaker."""

import numpy as np
import pytest
from pytest import approx
from scipy.io import wavfile

from dsp import Filter
from dsp.design.classic import design, pair
from tests.bench.filters import link

pytestmark = pytest.mark.long

# An analyser beside the destination keeps the last 32768 samples that went to it.
TAP = """
const connect = AudioNode.prototype.connect;
AudioNode.prototype.connect = function (target) {
  if (target instanceof AudioDestinationNode) {
    window.tap = new AnalyserNode(this.context, { fftSize: 32768 });
    connect.call(this, tap);
  }
  return connect.call(this, target);
};
window.heard = () => {
  const samples = new Float32Array(32768);
  tap.getFloatTimeDomainData(samples);
  return [...samples];
};"""
RATE = 16000
NOTCH = Filter(pair(1, np.pi / 4), pair(0.99, np.pi / 4))


@pytest.fixture
def listen(visit, server):
    def start(fragment, *, plain=False):
        url = server.plain_url if plain else server.url
        app = visit(fragment, url=url, before=lambda page: page.add_init_script(TAP))
        assert app.page.evaluate("window.tap") is None and app.page.evaluate("isSecureContext") != plain
        return app.click("Listen")

    return start


def heard(app, seconds=0.25, wait=0.5):
    until = app.page.evaluate("tap.context.currentTime") + wait + seconds
    app.page.wait_for_function(f"tap.context.currentTime > {until}")
    return np.array(app.page.evaluate("heard()"))[-int(seconds * RATE) :]


def decibels(samples):
    return 20 * np.log10(np.abs(samples).max() + 1e-12)


@pytest.mark.parametrize("plain", [False, True])
def test_a_notch_removes_its_tone_even_during_a_drag(listen, plain):
    app = listen(link(NOTCH * Filter(pair(0.3, 2))) + "&source=tone&probe_at=0.25&bypass=1", plain=plain)
    dry = heard(app)
    assert np.abs(np.fft.rfft(dry)).argmax() * RATE / len(dry) == 2000
    assert -30 < decibels(dry) < -18
    assert decibels(heard(app.click("Bypass"))) < decibels(dry) - 40
    app.press(0.3 * np.exp(2j))
    for turn in np.linspace(2, 1, 12):
        app.move(0.3 * np.exp(1j * turn), steps=3)
    assert decibels(heard(app, 0.7, wait=0)) < decibels(dry) - 30
    app.page.mouse.up()
    app.type("#sound input[type=text]", "0.6")
    assert decibels(heard(app)) == approx(decibels(dry), abs=4)


@pytest.mark.parametrize("plain", [False, True])
def test_a_pole_dragged_through_the_circle_never_passes_the_ceiling(listen, plain):
    app = listen("#poles=0.9j,-0.9j&gain=100&source=tone&probe_at=0.5&snap=0", plain=plain)
    app.page.locator("#volume").fill("1")
    app.press(0.9j)
    for radius in (0.99, 0.998, 1.002, 1.1):
        app.move(radius * 1j)
        assert decibels(heard(app, 1.5, wait=-1.4)) <= -6
    app.says("#sound-status", "Muted: the filter is unstable")
    assert not heard(app).any()
    app.move(0.9j, steps=20)
    assert -20 < decibels(heard(app, 1.5, wait=-1)) <= -6


def test_a_drag_leaves_no_click(listen):
    app = listen("#poles=0.3&source=tone&probe_at=0.03")
    heard(app)
    app.drag(0.3, 0.6, -0.5, 0.5, 0)
    samples = heard(app, 0.6, wait=-0.55)
    # A tone this low bends by under 1 % of its size from one sample to the next; a click is a corner.
    assert np.abs(np.diff(samples, 2)).max() < 0.03 * np.abs(samples).max()


@pytest.mark.parametrize("source", ["noise", "buzz", "sweep", "loop"])
def test_each_source_sounds_through_a_long_fir_with_a_hidden_pole(listen, source):
    app = listen(link(design("window", order=254) * Filter([1.2], [1.2])) + f"&source={source}")
    assert -45 < decibels(heard(app, wait=1)) <= -6


def test_a_file_plays_without_being_uploaded_and_a_bad_one_is_named(listen, tmp_path):
    app, sent = listen("#gain=1&source=file"), []
    app.page.on("request", lambda request: request.post_data_buffer and sent.append(request.url))
    for name, size, message in (
        ("<b>notes.wav", 99, "“<b>notes.wav” is not audio"),
        ("big.wav", 21e6, "20 MB"),
    ):
        (tmp_path / name).write_bytes(bytes(int(size)))
        app.page.set_input_files("#sound-file", tmp_path / name)
        app.says("#error", message)
    wavfile.write(
        tmp_path / "a.wav", 44100, np.sin(2 * np.pi * 440 * np.arange(3 * 44100) / 44100).astype("f4")
    )
    app.page.set_input_files("#sound-file", tmp_path / "a.wav")
    assert np.abs(np.fft.rfft(heard(app))).argmax() * 4 == 440
    assert sent == []
