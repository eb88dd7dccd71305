"""Fixed-point words, and the formats that MATLAB states for them in a comment."""

import re
from typing import NamedTuple

from ...errors import FilterError, quoted

STATED = re.compile(
    r"(Numerator|Denominator|Scale Values)[ \t]{0,40}:[ \t]{0,9}([su])(\d{1,2}),(-?\d{1,2})\b"
)
DIGITS = {2: re.compile("[01]{1,64}"), 16: re.compile("[0-9a-fA-F]{1,16}")}


class Word(NamedTuple):
    """A fixed-point format: its length in bits, and how many of those follow the binary point."""

    bits: int
    fraction_bits: int = 0
    signed: bool = True

    def value(self, digits: str, radix: int, place: str) -> float:
        """Return the number that binary or hexadecimal digits stand for, in two's complement if signed."""
        if not DIGITS[radix].fullmatch(digits) or int(digits, radix) >= 2**self.bits:
            raise FilterError(
                f"{place}: {quoted(digits)} is not a word of {self.bits} bits in radix {radix}."
            )
        count = int(digits, radix)
        if self.signed and count >= 1 << (self.bits - 1):
            count -= 2**self.bits
        return count * 2.0**-self.fraction_bits


def stated_words(text: str) -> dict[str, Word]:
    """Return each format that the text states: `Numerator : s16,15` is signed, 16 bits, 15 fractional."""
    return {
        name: Word(max(int(bits), 1), int(fraction), sign == "s")
        for name, sign, bits, fraction in STATED.findall(text)
    }
