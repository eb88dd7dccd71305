"""The values that a script asks for with `input`, and what the user has answered."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .values import Unfollowed, Unknown

MAX_PROMPTS = 24
# In characters. A longer prompt is cut short, and a longer answer is refused.
LONGEST_PROMPT = 200
LONGEST_ANSWER = 10_000


class Prompt(NamedTuple):
    """One call of `input`. Its `key`, such as "2:Order?" for the second such prompt, survives an edit."""

    key: str
    text: str
    line: int


@dataclass
class Dialogue:
    """The user's answers, and the prompts that they answer.

    Reading a script fills in `prompts`, and sets `waiting` if a filter depends on one with no answer.
    """

    answers: Mapping[str, str] = field(default_factory=dict)
    prompts: list[Prompt] = field(default_factory=list)
    waiting: bool = False
    # The caller can show sliders, so a formula may have letters with no value.
    has_sliders: bool = False

    def ask(self, words: object, line: int) -> str:
        """Return the answer to the script's next prompt."""
        text = " ".join(words.replace("\\n", " ").split())[:LONGEST_PROMPT] if isinstance(words, str) else ""
        if len(self.prompts) == MAX_PROMPTS:
            raise Unfollowed(f"input asks for more values than the limit of {MAX_PROMPTS}")
        repeats = sum(prompt.text == text for prompt in self.prompts)
        self.prompts.append(Prompt(f"{repeats + 1}:{text}", text, line))
        answer = self.answers.get(self.prompts[-1].key, "").strip()
        if len(answer) > LONGEST_ANSWER:
            raise Unfollowed(f"the answer to input is past the limit of {LONGEST_ANSWER:,} characters")
        if not answer:
            asked = f" (“{text}”)" if text else ""
            raise Unfollowed(Unknown(line, f"input asks for a value{asked}", harmless=True, asked=True))
        return answer

    @property
    def open_prompts(self) -> list[Prompt]:
        """Return the prompts to show: all if the filter waits for an answer or has one, and else none."""
        is_answered = any(self.answers.get(prompt.key, "").strip() for prompt in self.prompts)
        return self.prompts if self.waiting or is_answered else []
