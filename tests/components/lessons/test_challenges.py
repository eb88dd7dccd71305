from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from components.lessons.challenges import challenge
from components.lessons.panel import is_met
from components.model.snapshot import Snapshot
from dsp.design import puzzles, transforms
from tests.views import after, document, show

SEEDS = range(200)


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("kind", ["magnitude", "impulse", "mask"])
def test_each_is_solvable_and_not_solved_at_the_start(kind, level):
    for seed in SEEDS:
        step = challenge(kind, level, seed)
        start = document("", **step.setup)
        assert not is_met(step, Snapshot(start)), seed
        assert is_met(step, Snapshot(document(start, **step.solution))), seed


@pytest.mark.parametrize("level", [1, 2, 3])
def test_one_choice_is_right_and_all_look_different(level):
    places = set()
    for seed in SEEDS:
        step, (filters, _, impulse) = challenge("choose", level, seed), puzzles.multiple_choice(level, seed)
        shown = document("", **step.setup).filter()
        assert [choice.right for choice in step.choices] == [f == shown for f in filters]
        assert filters.count(shown) == 1
        places.add(filters.index(shown))
        # The pictures are 60 pixels high.
        for one, other in combinations([60 * puzzles.sketch(f, impulse=impulse) for f in filters], 2):
            assert np.abs(one - other).max() > 15
    assert places == {0, 1, 2, 3}


def test_an_equivalent_filter_wins_and_an_unstable_one_never():
    solved = after("solution", after("open_link", "", link="challenge=magnitude&level=1&round=7"))
    f = Snapshot(solved).filter
    settings = solved.model_dump(include={"challenge", "level", "round"})
    assert show("task", f.replace(gain=-f.gain, delay=3), **settings)["met"]
    result = show("task", transforms.reflect_roots(f, "poles", [0, 1]), **settings)
    assert result["rows"][0][2] and not result["met"] and result["words"] == "Score 50 of 100"


def test_a_released_link_gives_the_same_challenge():
    poles = (
        after("solution", after("open_link", "", link="challenge=magnitude&level=2&round=42")).filter().poles
    )
    assert poles[0] == approx(-0.32316648 + 0.68676373j)


def test_a_choice_is_marked_beside_the_filter_that_was_asked_about():
    asked = after("open_link", "", link="challenge=choose&level=2")
    assert after("choose", document(asked, poles=[(0.1, 0)]), index=0).filter() == asked.filter()
