"""Votes are judged and added up rightly, whichever worker they reach and whenever they come."""

import json
import time
from contextlib import ExitStack

import httpx
import numpy as np
import pytest

from components.classroom.answers import MOST_GROUPS, judge_vote, tally
from components.classroom.messages import ClassQuestion
from components.lessons.carried import lesson_link
from components.model.document import Document
from tests.harness import ROOT, Server
from tests.views import after, curve, show

LECTURE = (ROOT / "tests/data/lecture.md").read_text("utf-8")
CHOICE, GOAL, PROBLEM = (
    after("open_link", "", link=f"{lesson_link(LECTURE)}&step={step}&poll=1") for step in (1, 2, 3)
)
FIRST, SECOND = "1" * 16, "2" * 16


def counted(asked, *answers):
    question = ClassQuestion(id=FIRST, document=asked)
    return tally([judge_vote(question, Document(**answer)) for answer in answers])


def test_wrong_choices_are_counted_where_they_fell():
    result = counted(CHOICE, {"answer": 0}, {"answer": 1}, {"answer": 0}, {"answer": 7})
    assert result["met"] == 1 and result["choices"] == [2, 1, 0, 0, 0, 0, 0, 1] and not result["crowd"]


def test_a_vote_cannot_name_an_easier_step_or_mark_itself():
    assert counted(GOAL, {"poles": [(0.7, 0)], "lesson": "tones", "step": 1, "answer": 0})["met"] == 0
    assert counted(PROBLEM, {"attempt": "1", "answer": 0})["met"] == 0


def test_roots_are_drawn_apart_only_in_the_marked_picture():
    # The last has DC low enough, but is not stable.
    result = counted(GOAL, *({"poles": [(pole, 0)]} for pole in (-0.6, 0.7, -1.5)))
    marked, unmarked = json.loads(result["crowd"]), json.loads(result["unmarked"])
    assert result["met"] == 1 and marked["right"]["poles"] == [[-0.6, 0]]
    assert marked["wrong"]["poles"] == [[-1.5, 0], [0.7, 0]] and len(marked["wrong"]["links"]) == 1
    assert list(unmarked) == ["unmarked"] and unmarked["unmarked"]["poles"] == [
        [-1.5, 0],
        [-0.6, 0],
        [0.7, 0],
    ]


def test_typed_answers_are_grouped_by_meaning_in_their_commonest_spelling():
    typed = ["z/(z + 1/2)", "1/(1 + 0.5z^-1)", "z/(z + 1/2)", "2z/(2z - 1)", "no idea"]
    groups = counted(PROBLEM, *({"attempt": text} for text in typed))["groups"]
    assert [(group["label"], group["count"], group["right"]) for group in groups] == [
        ("2z/(2z - 1)", 1, True),
        ("z/(z + 1/2)", 3, False),
        ("Not readable", 1, False),
    ]


def test_the_right_answer_is_kept_among_many_wrong_ones():
    votes = [{"met": False, "typed": str(k), "meaning": str(k)} for k in range(200) for _ in range(2)]
    groups = tally([*votes, {"met": True, "typed": "z", "meaning": "right"}])["groups"]
    assert len(groups) == MOST_GROUPS and groups[0]["right"]


def test_a_vote_keeps_its_roots_to_two_decimals_and_a_curve_only_if_that_can_be_drawn():
    def kept(**answer):
        return judge_vote(ClassQuestion(id=FIRST, document=GOAL), Document(**answer))

    vote = kept(zeros=[(0.126, 0.333)], poles=[(-0.604, 0)])
    assert (vote["zeros"], vote["poles"], vote["met"]) == ([[0.13, 0.33]], [[-0.6, 0]], True)
    assert "poles=-0.604" in vote["link"]
    assert not kept(poles=[(2, 0)], roc=1)["link"] and not kept(poles=[(0.5, 0)], delay=999)["link"]


def test_the_curves_are_a_fair_sample_of_right_and_wrong():
    poles = [*np.linspace(-0.9, -0.6, 30), *np.linspace(0.1, 0.9, 90)]
    crowd = json.loads(counted(GOAL, *({"poles": [(pole, 0)]} for pole in poles))["crowd"])
    assert (len(crowd["right"]["links"]), len(crowd["wrong"]["links"])) == (6, 18)
    assert crowd["wrong"]["poles"][0] == [0.1, 0] and crowd["wrong"]["poles"][-1] == [0.9, 0]


def test_one_right_answer_among_many_still_gets_its_curve():
    votes = [{"poles": [(-0.6, 0)]}, *[{"poles": [(0.5, 0)]}] * 99]
    crowd = json.loads(counted(GOAL, *votes)["crowd"])
    assert len(crowd["right"]["links"]) == len(crowd["wrong"]["links"]) == 1


def test_the_class_s_answers_are_drawn_with_one_entry_of_each_kind_in_the_legend():
    result = counted(
        GOAL, *({"zeros": [(1, 0)], "poles": [(pole, 0)]} for pole in (-0.6, -0.7)), {"gain": (2, 0)}
    )
    traces = show("magnitude", "", crowd=result["crowd"])["traces"]
    named = [(trace["style"], trace["name"]) for trace in traces if trace["style"] != "main"]
    assert named == [("wrong", "wrong"), ("right", "right"), ("right", "")]
    assert len(show("phase", "", crowd=result["crowd"])["traces"]) == 1
    assert curve("impulse", "", 0, crowd=result["crowd"])[1][0] == 2
    marks = {mark["shape"]: mark["points"] for mark in show("plane", "", crowd=result["crowd"])["marks"]}
    assert marks["bold-zeros"] == [[1, 0]] and marks["bold-poles"] == [[-0.7, 0], [-0.6, 0]]
    assert len(show("magnitude", "", crowd=result["unmarked"])["traces"]) == 1


def test_wrong_groups_are_listed_by_size():
    votes = [{"met": False, "typed": text, "meaning": text} for text in "abbcc"]
    assert [group["label"] for group in tally(votes)["groups"]] == ["b", "c", "a"]


class Hall:
    """A room, reached through several clients."""

    def __init__(self, client):
        self.client, self.room = client, client.post("/room/new", json={}).json()

    def ask(self, name, **more):
        question = {"id": name, "document": CHOICE.model_dump(), **more}
        frame = {"document": question["document"], "views": []}
        self.client.post("/room/lead", json=self.room | {"frame": frame, "question": question})
        self.until(
            lambda status: status["question"] == name and ("results" in status) == ("revealed" in more)
        )

    def vote(self, client, device, name, turn, answer):
        vote = {"code": self.room["code"], "device": f"{device:016x}", "question": name, "turn": turn}
        while True:
            reply = client.post("/room/vote", json=vote | {"document": {"answer": answer}}).json()
            if "a second" not in reply.get("error", ""):
                return reply
            time.sleep(0.05)

    def until(self, holds):
        for _ in range(300):
            if holds(status := self.client.post("/room/lead", json=self.room).json()):
                return status
            time.sleep(0.05)
        pytest.fail(f"The status stayed {status}")

    def counts(self, *wanted):
        return self.until(
            lambda status: (status.get("split") or status["results"])["choices"][:2] == [*wanted]
        )


def test_stale_votes_do_not_count(client):
    hall = Hall(client)
    hall.ask(FIRST)
    hall.vote(client, 1, FIRST, turn=5, answer=1)
    hall.vote(client, 1, FIRST, turn=4, answer=0)
    hall.vote(client, 2, FIRST, turn=1, answer=1)
    hall.vote(client, 2, FIRST, turn=2, answer=0)
    assert hall.counts(1, 1)["answered"] == 2
    hall.ask(SECOND, round=2)
    assert "closed" in hall.vote(client, 3, FIRST, turn=9, answer=0)["error"]
    hall.vote(client, 2, SECOND, turn=3, answer=1)
    assert hall.counts(0, 1)["answered"] == 1
    hall.ask(SECOND, round=2, revealed=True)
    assert "closed" in hall.vote(client, 1, SECOND, turn=9, answer=1)["error"]
    assert hall.counts(0, 1)["results"]["met"] == 1


def test_two_workers_count_each_device_once_by_its_newest_vote():
    with Server("--workers", "2") as server, ExitStack() as stack:
        # Each connection stays with the worker that took it. Of this many, both workers get some.
        clients = [stack.enter_context(httpx.Client(base_url=server.url, trust_env=False)) for _ in range(24)]
        hall = Hall(clients[0])
        hall.ask(FIRST)
        for device, client in enumerate(clients):
            assert "receipt" in hall.vote(client, device, FIRST, turn=2, answer=device % 2)
        hall.counts(12, 12)
        for device in range(12):
            # An older vote that was held up, and a newer one, each by another connection.
            hall.vote(clients[device - 1], device, FIRST, turn=1, answer=0)
            hall.vote(clients[device - 2], device, FIRST, turn=3, answer=1)
        assert hall.counts(6, 18)["answered"] == 24
        hall.ask(SECOND, round=2)
        assert hall.counts(0, 0)["answered"] == 0
