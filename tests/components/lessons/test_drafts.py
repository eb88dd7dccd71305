import base64
import json
import zlib

import pytest
from starlette.testclient import TestClient

from app import create_app
from components.lessons import carried, drafts, files
from components.server import command
from components.server.options import Options
from dsp import FilterError
from tests.harness import ROOT
from tests.views import after, words


@pytest.mark.parametrize("path", sorted(files.BUILT_IN_LESSONS.iterdir()), ids=lambda path: path.stem)
def test_a_lesson_comes_back_from_the_editor_as_it_went_in(path):
    draft = drafts.draft_of(path.read_bytes())
    assert files.read_lesson(drafts.lesson_text(draft).encode()) == files.read_lesson(path.read_bytes())
    assert drafts.faults(draft) == []


def test_a_lesson_in_a_link_stays_text_and_is_limited():
    text = "<script>x</script> [a](javascript:alert(1))"
    draft = drafts.Draft(steps=[drafts.DraftStep(title="<i>", text=text)])
    shown = words("step_text", after("open_link", "", link=carried.lesson_link(drafts.lesson_text(draft))))
    assert "&lt;script&gt;" in shown and "javascript:alert" in shown
    bomb = base64.urlsafe_b64encode(zlib.compress(bytes(10**7))).decode().rstrip("=")
    for written, cause in ((bomb, "past the limit"), (bomb[:20], "cut short")):
        with pytest.raises(FilterError, match=cause):
            after("open_link", "", link=f"lesson=own&written={written}")


def test_text_that_would_start_a_step_is_named():
    with pytest.raises(FilterError, match=r"step 1.*##"):
        drafts.lesson_text(drafts.Draft(steps=[drafts.DraftStep(text="a\n## b")]))


def test_a_mac_s_shadow_files_are_no_lessons(tmp_path):
    (tmp_path / "._one.md").write_bytes(b"\0\5\x16\7")
    assert files.read_folders([tmp_path]) == ({}, [])


@pytest.mark.parametrize("user", ["ann@uni.edu", "ann%40uni.edu"])
def test_a_hub_s_address_is_served(user):
    address = command.parse(["--public-url", f"https://hub.test/user/{user}/proxy/8050"]).public_url
    with TestClient(create_app(Options(address=address))) as client:
        assert "dash_core" in client.get(f"/user/{user}/proxy/8050/_dash-layout").text


def assert_is_the_frozen_lesson(lesson):
    guess, goal, problem = lesson.steps
    assert (lesson.title, guess.title, problem.title) == ("A pole changes sides", "Guess first", "Work it")
    assert [choice.right for choice in guess.choices] == [False, True] and guess.then["poles"] == ((-0.8, 0),)
    assert goal.goal[0].below == -3 and goal.solution["poles"] == ((-0.6, 0),)
    assert problem.problem == "y[n] = 0.5y[n-1] + x[n]"


def test_a_released_draft_opens_whole():
    stored = json.loads((ROOT / "tests/data/released/draft-1.json").read_text("utf-8"))
    draft = drafts.Draft.model_validate(stored)
    assert draft.model_dump(exclude_unset=True) == stored and drafts.faults(draft) == []
    assert_is_the_frozen_lesson(files.read_lesson(drafts.lesson_text(draft).encode()))


def test_a_released_lesson_in_a_link_opens_whole():
    opened = after("open_link", "", link=(ROOT / "tests/data/released/lesson-link-1.txt").read_text().strip())
    assert "Drag the pole until DC is 3 dB down." in words("step_text", opened)
    assert_is_the_frozen_lesson(carried.unpack_lesson(opened.written))
