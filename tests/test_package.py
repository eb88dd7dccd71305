"""The wheel works with nothing of the source tree."""

import os
import shutil
import subprocess
import sys

import httpx

from tests.harness import ROOT, Server


def test_the_wheel_serves_every_file_from_an_empty_folder(tmp_path):
    source, site, empty = tmp_path / "source", tmp_path / "site", tmp_path / "empty"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "node_modules", "*.egg-info", "build"))
    empty.mkdir()
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, source], check=True
    )
    shipped = [path for folder in ("assets", "components", "dsp") for path in (ROOT / folder).rglob("*.*")]
    assert [
        path for path in shipped if path.suffix != ".pyc" and not (site / path.relative_to(ROOT)).exists()
    ] == []
    with Server(
        command=[site / "bin" / "zetaplane"], cwd=empty, env={"PYTHONPATH": os.fspath(site)}
    ) as server:
        assert "Plot" in httpx.get(server.url + "assets/plots/plot.mjs", trust_env=False).text
