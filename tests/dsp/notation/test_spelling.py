import pytest

from dsp.notation import spelling
from dsp.notation.spelling import RULES, respell


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_each_rule_s_example_holds_and_needs_that_rule(rule, monkeypatch):
    assert respell(rule.typed) == rule.spelled
    assert respell(rule.spelled) == rule.spelled
    assert rule.typed.count("\n") == rule.spelled.count("\n")
    others = [each for each in spelling._compiled() if each[0].pattern != rule.pattern]
    monkeypatch.setattr(spelling, "_compiled", lambda: others)
    assert respell(rule.typed) != rule.spelled


@pytest.mark.parametrize(
    "text",
    [
        "a*b*c",
        "2 *z + 3*(z - 1)",
        "the Z-transform",
        "x_1 + x_2",
        "cos θ/2",
        "cos 2 z^-1",
        "a single pole in a plane",
    ],
)
def test_what_only_looks_like_a_rule_s_case_is_left_alone(text):
    assert respell(text) == text


def test_python_s_powers_are_no_emphasis():
    assert respell("z **-1 + z**(-2) + 2 **n + 3**(1)") == "z ^-1 + z^(-2) + 2 ^n + 3^(1)"
