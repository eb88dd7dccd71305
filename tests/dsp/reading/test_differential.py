"""Our reading of a script against what Python and GNU Octave compute from it. SEEDS=2000 makes a long run."""

import os
import subprocess

import numpy as np
import pytest
from pytest import approx

from dsp import impulse_response, read_filter
from tests.dsp.reading.script_maker import LENGTH, Octave, Python

SEEDS = range(int(os.environ.get("SEEDS", 150)))


def assert_reads_as(script, expected):
    h = impulse_response(read_filter(script).filter, LENGTH)
    assert h == approx(expected, abs=1e-6 * np.abs(expected).max()), script


@pytest.mark.parametrize("seed", SEEDS)
def test_python(seed):
    script, names = Python(seed).script(), {}
    exec(script, names)
    assert_reads_as(script, names["y"])


@pytest.fixture(scope="module")
def octave_results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("octave")
    (folder / "labs.m").write_text(
        "".join(Octave(seed).script() + "printf('%.17g ', y); disp('');\n" for seed in SEEDS)
    )
    run = subprocess.run(["octave-cli", "--norc", "labs.m"], cwd=folder, capture_output=True, text=True)
    assert not run.returncode, run.stderr
    return [np.array(line.split(), float) for line in run.stdout.splitlines()]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.long
def test_octave(seed, octave_results):
    assert_reads_as(Octave(seed).script(), octave_results[seed])
