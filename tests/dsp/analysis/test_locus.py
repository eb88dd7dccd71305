"""The paths of roots, and the search for the letters that bring a root to a place."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from dsp import FilterError
from dsp.analysis.locus import JUMP, Search, along_locus, locus, match_roots, paths


def loop(values):
    """The poles of K/(z(z − 1)) in a loop. They meet at 1/2 when K = 1/4, and then part up and down."""
    spread = np.sqrt(complex(0.25 - values[0]))
    return [0.5 + spread, 0.5 - spread]


def through_infinity(values):
    if values[0] == 0:
        raise FilterError("It divides by zero.")
    return [complex(1 / values[0])]


def polar(values):
    root = values[0] * np.exp(1j * values[1])
    return [root, root.conjugate()]


def test_a_locus_is_fine_where_the_roots_are_fast():
    found = locus(loop, 0, 1)
    assert found.values == sorted(found.values) and (found.values[0], found.values[-1]) == (0, 1)
    assert len(found.values) < 60
    first, second = paths(found)
    assert {first[0], second[0]} == {0, 1} and first[-1] == approx(np.conj(second[-1]))
    assert max(abs(after - before) for path in (first, second) for before, after in pairwise(path)) <= 0.04


def test_a_path_is_cut_at_infinity_and_a_root_that_stays_has_none():
    found = paths(locus(lambda values: [*through_infinity(values), 0.1j], -1, 1))
    assert sorted(path[0].real > 0 for path in found if len(path) > 9) == [False, True]
    for path in found:
        assert all(abs(after - before) < JUMP * max(abs(before), 1) for before, after in pairwise(path))


def test_a_path_goes_through_the_origin_although_a_filter_leaves_that_root_out():
    (path,) = paths(locus(lambda values: [complex(values[0])] if values[0] else [], -1, 1))
    assert (path[0], path[-1]) == (-1, 1) and 0 in path


def test_roots_keep_their_places_in_the_list():
    assert match_roots([1, 2j], [5, 2.1j, 0.9]) == [0.9, 2.1j, 5]


@pytest.mark.parametrize(
    ("value", "root", "target", "reached"),
    [
        (0, 1, 0.5 + 0.5j, 0.5 + 0.5j),
        (0, 1, 0.5 - 0.5j, 0.5 - 0.5j),
        (1, 0.5 + 0.866j, 0.1, 0.1),
        (0, 1, 2, 1),
    ],
)
def test_a_root_follows_its_path_around_a_corner(value, root, target, reached):
    value, root = along_locus(locus(loop, 0, 1), value, root, target)
    assert root == approx(reached, abs=0.03) and min(abs(root - each) for each in loop([value])) < 1e-9


def settled(search, values):
    values = np.array(values, float)
    root = search.roots_at(values)[0]
    for _ in range(8):
        values, root = search.nearest(values, root)
    return values


def polar_search(target, roots_at=polar, places=6):
    return Search(
        roots_at, np.array([0.0, 0.0]), np.array([1.0, 3.0]), np.array([1.0, 3.0]), [places] * 2, target
    )


@pytest.mark.parametrize(
    ("start", "target", "values"),
    [
        ((0.5, 1), 0.8 * np.exp(2j), (0.8, 2)),
        # From the top of a range, the slope must be taken downwards.
        ((1, 3), 0.4 * np.exp(2.5j), (0.4, 2.5)),
        # The radius stops at the end of its range, and the angle still goes on.
        ((0.9, 1), 1.5 * np.exp(1.5j), (1, 1.5)),
    ],
)
def test_two_letters_bring_a_root_as_near_as_their_ranges_allow(start, target, values):
    assert settled(polar_search(target), start) == approx(values, abs=5e-3)


def test_one_search_goes_nearly_all_of_a_short_way():
    start, target = np.array([0.5, 1.0]), 0.7 * np.exp(1.3j)
    _, root = polar_search(target).nearest(start, polar(start)[0])
    assert abs(root - target) < 0.05 * abs(polar(start)[0] - target)


def test_the_letters_keep_their_decimals():
    assert settled(polar_search(0.8123 * np.exp(2.0011j), places=2), (0.5, 1)).tolist() == [0.81, 2.0]


def test_a_letter_that_cannot_move_leaves_the_work_to_the_other():
    def fixed_radius(values):
        if values[0] != 0.5:
            raise FilterError("There is no filter.")
        return polar(values)

    assert settled(polar_search(0.5 * np.exp(2j), fixed_radius), (0.5, 1)) == approx([0.5, 2], abs=1e-3)


def test_a_root_is_brought_to_the_origin_although_a_filter_leaves_it_out_there():
    def one_pole(values):
        return [complex(values[0])] if values[0] else []

    search = Search(one_pole, np.array([-1.0]), np.array([1.0]), np.array([2.0]), [2], 0j)
    values, root = search.nearest(np.array([0.1]), 0.1)
    assert values.tolist() == [0] and root == 0


def test_a_root_is_not_mistaken_for_another_that_it_passes():
    def passing(values):
        return [complex(values[0]), 0.42 + 0.01j]

    search = Search(passing, np.array([-1.0]), np.array([1.0]), np.array([2.0]), [6], 0.55)
    assert search.nearest(np.array([0.4]), 0.4)[1] == approx(0.55, abs=1e-3)


def test_every_piece_of_a_path_that_is_cut_twice_is_kept():
    def jumps(values):
        return [complex(values[0] + 5 * round(values[0]))]

    assert [round(path[0].real) for path in paths(locus(jumps, 0, 2))] == [0, 6, 12]


@pytest.mark.parametrize(
    ("start", "target", "values"), [((1, 0.5), 3 + 0.5j, (1, 1.25)), ((0, 0.5), -2, (0, -1))]
)
def test_a_letter_at_either_end_of_its_range_leaves_the_work_to_the_other(start, target, values):
    def slanted(values):
        return [complex(values[0] + values[1], values[1])]

    search = Search(
        slanted, np.array([0.0, -2.0]), np.array([1.0, 2.0]), np.array([1.0, 4.0]), [6, 6], target
    )
    assert settled(search, start) == approx(values, abs=0.01)
