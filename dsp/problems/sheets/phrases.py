"""The one table of plain phrases. A phrase asks a question, or gives a fact that is shown with the others.

All other words are passed over. So a phrase that is missing here costs only the order of the questions.

The patterns see the prose of one part in lower case, with a § wherever a formula stood. They run in order.
Each blanks out what it has matched, or only its group `it` if it has one, and so hides that from the later
ones. A phrase with no meaning is there just to hide its words: "not causal" must not give "causal".
"""

import re
from typing import NamedTuple

from .givens import Fact, Flag, Mapping, Region


class Phrase(NamedTuple):
    """A pattern that `asks` a question by its tag, `gives` a fact, or `names` something for rows.py.

    What it names is mostly the formula after it, as "poles at" and "sampling period" do.
    """

    pattern: str
    asks: str = ""
    gives: Fact | None = None
    names: str = ""


class Found(NamedTuple):
    """A phrase, and where it stands."""

    phrase: Phrase
    span: tuple[int, int]


# What follows one of these in its sentence is what the exercise wants.
REQUEST = re.compile(
    r"""\b(?:
        find|determine|compute|calculate|evaluate|obtain|derive|give|state|write|sketch|plot|draw|locate|list
      | specify|show|solve|invert|transform|convolve|check|decide|say|mark|work|get|separate|discuss|express
      | what|which|where(?=\ are|\ is)|how|whether
    )\b""",
    re.VERBOSE,
)
# What opens a question with a yes or a no.
_OPENER = (
    r"(?:^|[.;:?,)\n]|\band)[ $]*(?:is|are|was|will)\b"  # "is" at the start of a clause,
    r"(?! (?:bibo[- ])?(?:stable|causal))"  # but not "…, and is stable"
    r"|\bwhether\b"
    r"|\b(?:determine|check|say|state|test|decide|verify|find(?: out)?) if\b"
    r"|\b(?:show|prove|verify) that\b"
)
# What follows one of these is assumed, and not asked.
_CONDITION = r"\b(?:if|when|given|assuming|provided|for which|so that)\b"
# The rest of a noun phrase after an adjective, as in "stable, linear system".
_NOUN = r",?(?: (?!and |or |if |when |for )[\w-]+){0,3} (?:system|filter|sequence|signal)\b"
_REGION = r"\b(?:rocs?|regions?(?: of convergence)?)\b"
# As in "the roc is the ring ", before "between the poles".
_REGION_IS = rf"{_REGION}(?: (?:that|which|must|is|be|lies?|lying|the|an?|ring|annulus|region))* "
# What leads up to a formula, as in " is given by §".
_IS = r"(?: is| are)?(?: given by| equal to)?(?=[ :=$]*§)"
# A way to describe a system, as in "the following difference equation".
_WAY = (
    r"(?:(?:the|an?|this|following|linear|pulse)[- ]){0,3}"
    r"(?:difference equations?|(?:transfer|system) function|impulse response|z[- ]?transform)"
)
_ALL_POLES = "all (?:the |its )?poles"


def _asked(word: str) -> str:
    """Return a pattern for "Is it stable?" that leaves "a stable system" and "if it is stable" alone."""
    # An opener, and then the words of its sentence as long as no condition comes.
    clause = rf"(?:{_OPENER})(?:(?!{_CONDITION})[^.?;]){{0,200}}?"
    # Or no opener, as in "Stable?" and "Stable or not".
    bare = r"(?:^|[,;.]) *(?=[\w-]+ ?(?:\?|or\b))"
    return rf"(?:{clause}|{bare})(?<![\w-])(?P<it>(?:bibo[- ])?(?:{word}))\b(?!{_NOUN})"


PHRASES = [
    Phrase(r"\b(?P<it>positive) (?:values of |gains? )?(?:§|gains?)", names="positive gain"),
    # Questions with a yes or a no, before the same words as facts.
    Phrase(
        r"(?:range|values?|gains?)\b[^.?;]{0,90}?\b(?:stab(?:le|ility|ili[sz]e\w*)|inside the unit circle)",
        asks="stable_range",
    ),
    Phrase(r"(?:which|what) +§[^.?;]{0,60}?\bstable", asks="stable_range"),
    Phrase(_asked("stable or unstable|unstable or stable|stable or not"), asks="stable"),
    Phrase(_asked("causal and (?:bibo[- ])?stable|stable and causal"), asks="causal_and_stable"),
    Phrase(_asked("marginally stable"), asks="marginal"),
    Phrase(_asked("unstable|not stable"), asks="unstable"),
    Phrase(_asked("stable"), asks="stable"),
    Phrase(_asked("non-?causal"), asks="non-causal"),
    Phrase(_asked("anti-?causal")),
    Phrase(_asked("causal"), asks="causal"),
    Phrase(r"(?<!for )(?<!ensure )\b(?:stability|jury|schur)", asks="stable"),
    # Beside stated radii, such a word is a claim to test.
    *(
        Phrase(rf"{_REGION}[^§.]{{0,20}}§,? (?:it|the \w+) is (?P<it>{word})", asks=word)
        for word in ("stable", "causal")
    ),
    Phrase(r"\bcausality", asks="causal"),
    # Facts.
    Phrase(rf"{_REGION_IS}(?:includ|contain)(?:e?s?|ing) the unit circle", gives=Region(word="stable")),
    Phrase(rf"{_REGION_IS}between (?:the |its )?(?:two )?poles", gives=Region(word="two-sided")),
    Phrase(
        rf"{_REGION_IS}outside (?:of )?(?:{_ALL_POLES}|the (?:outermost|largest) pole)",
        gives=Region(word="right-sided"),
    ),
    Phrase(
        rf"{_REGION_IS}inside (?:of )?(?:{_ALL_POLES}|the (?:innermost|smallest) pole)",
        gives=Region(word="anticausal"),
    ),
    Phrase(r"\b(?:non-?|not |un|marginally )(?:causal|stable)|two[- ]sided z"),
    Phrase(r"\b(?:anti-?causal|left[- ]sided)", gives=Region(word="anticausal")),
    Phrase(r"\bcausal\b", gives=Region(word="causal")),
    Phrase(r"\bright[- ]sided", gives=Region(word="right-sided")),
    Phrase(r"\b(?:two|double)[- ]sided", gives=Region(word="two-sided")),
    Phrase(r"\b(?:stable\b|absolutely summable|(?:for|ensure) stability)", gives=Region(word="stable")),
    Phrase(r"\b(?:one[- ]sided|unilateral)", gives=Flag("one-sided")),
    Phrase(
        r"\b(?:(?:at|from|initial) rest|relaxed|zero initial (?:conditions?|state))", gives=Flag("at rest")
    ),
    Phrase(r"\b(?:bi-?linear|tustin)", gives=Mapping("bilinear")),
    Phrase(r"\bimpulse[- ]invarian(?:ce|t)", gives=Mapping("impulse invariance")),
    Phrase(r"\b(?:zoh|zero[- ]order[- ]hold|step[- ]invarian(?:ce|t))", gives=Mapping("zoh")),
    Phrase(r"\bcharacteristic(?: equation| polynomial)?", gives=Flag("characteristic")),
    Phrase(
        r"\bclosed[- ](?P<it>loop (?:pulse[- ])?(?:transfer|system) function)",
        asks="closed_loop",
        gives=Flag("loop"),
    ),
    Phrase(r"\bpositive feedback"),
    Phrase(r"\b(?:loop|feedback)\b", gives=Flag("loop")),
    Phrase(r"\b(?:otherwise|elsewhere|else)\b", names="otherwise"),
    Phrase(r"\bfor all(?= +§)", names="for all"),
    Phrase(r"\b(?:start|begin|originat)\w*(?: \w+ly)? (?:at|from)(?=[ $]*§)", names="start"),
    Phrase(r"\bsampl(?:e|ing) (?:period|interval|time)(?: (?:of|is|be))*(?=[ :$]*§)", names="T"),
    Phrase(r"\b(?:sampl(?:e|ing) (?:frequency|rate)|sampled at)(?: (?:of|is|be))*(?=[ :$]*§)", names="f_s"),
    Phrase(r"\bpre-?warp\w*(?: frequency)?(?: (?:at|to|of))?(?=[ :$]*§)", names="prewarp"),
    Phrase(r"\bpoles?(?= *: *(?:§|none)|(?: are| is)? at[ $]*§)", names="poles"),
    Phrase(r"\bzero(?:e?s)?(?= *: *(?:§|none)|(?: are| is)? at[ $]*§)", names="zeros"),
    Phrase(
        r"\b(?:double|triple|repeated|both|multiplicity|order|conjugate|two|three|origin)\b(?=[^.]{0,60}§)",
        names="a count",
    ),
    Phrase(r"\bdc\b", asks="frequency_response", names="DC"),
    Phrase(r"\bnyquist", asks="frequency_response", names="Nyquist"),
    Phrase(
        r"\b(?:with|having|has|whose) (?:(?:the|an?) )?"
        rf"(?:impulse response|(?:transfer|system) function){_IS}",
        names="h",
    ),
    Phrase(rf"\binput(?: signal| sequence)?{_IS}", names="x"),
    # How the problem is given, or how to work it, is no question.
    Phrase(
        r"\b(?:(?:described|given|defined|governed|represented|characteri[sz]ed) by"
        rf"|with|having|ha(?:s|ve)|whose) {_WAY}"
    ),
    Phrase(rf"\bsolve (?P<it>{_WAY})"),
    Phrase(r"\b(?:using|use|by|via)(?: the)?(?: one[- ]sided| unilateral)? z[- ]?transforms?"),
    # Other questions.
    Phrase(r"\b(?:circular|cyclic|periodic) convolution|\binverse (?:system|filter)"),
    Phrase(
        rf"\b(?:all|every|possible)(?: (?:of|the|its|possible))* "
        rf"(?:{_REGION}|them|signals|sequences|inverses?|impulse)",
        asks="all_inverses",
    ),
    Phrase(r"\binitial[- ]value(?! §)|\binitial(?= and final)", asks="initial_value"),
    Phrase(r"\b(?:final|steady[- ]state|stationary)[- ]value", asks="final_value"),
    Phrase(
        r"\bfirst (?:[\w§]+ ){0,2}(?:samples|values|terms)|long division|power series|direct division"
        r"|\bsamples(?= *(?:$|;))",
        asks="samples",
    ),
    Phrase(
        r"\bstep[- ](?:response|input)|response (?:[\w§]+ ){0,4}to (?:an? |the )?(?:unit[- ])?step"
        r"|\bis (?:an?|the) (?:unit[- ])?step",
        asks="step_response",
    ),
    Phrase(
        r"\b(?:impulse|sample|pulse)[- ]response"
        r"|response (?:[\w§]+ ){0,4}to (?:an? |the )?(?:unit[- ])?(?:impulse|pulse|sample)",
        asks="impulse_response",
    ),
    Phrase(r"\bzero[- ]input(?: response)?", asks="zero_input"),
    Phrase(r"\bzero[- ]state(?: response)?", asks="zero_state"),
    Phrase(r"\bsteady[- ]state(?: response| output)?", asks="steady_state"),
    Phrase(r"\btransient(?: response)?", asks="transient"),
    Phrase(r"\b(?:transfer|system)[- ]function|discreti[sz]e", asks="transfer_function"),
    Phrase(
        r"\bdifference equation|recurrence|input[-/ ]output (?:relation|equation)", asks="difference_equation"
    ),
    Phrase(r"\blinear[- ]phase", asks="linear_phase"),
    Phrase(r"\bminimum[- ]phase", asks="minimum_phase"),
    Phrase(
        r"\b(?:magnitude|amplitude|gain) and (?:the )?phase(?: responses?)?|frequency response|\bdtft"
        r"|fourier transform",
        asks="frequency_response",
    ),
    Phrase(r"\b(?:magnitude|amplitude|modulus)(?: response)?|\bgain(?= of| at)", asks="magnitude"),
    Phrase(r"\bphase(?: response)?", asks="phase"),
    Phrase(r"\b(?:fir or (?:an )?iir|iir or (?:an )?fir|fir/iir)", asks="fir_or_iir"),
    Phrase(
        r"(?:low|high|band)[- ]?(?:pass|stop)(?:,| or)|(?:type|kind) of (?:the |this )?filter|filter type",
        asks="filter_type",
    ),
    Phrase(
        r"\bpoles?(?: ?[-/] ?| and (?:the |its )?|, | )zero(?:e?s)?"
        r"|\bzero(?:e?s)?(?:[-/]| and (?:the )?)poles?",
        asks="poles_zeros",
    ),
    Phrase(r"\bpoles\b|\b(?:the|its) pole\b", asks="poles"),
    Phrase(r"\bzeroe?s\b", asks="zeros"),
    Phrase(rf"\b(?:what|which) (?P<it>{_REGION})", asks="region"),
    Phrase(rf"{_REGION}(?![ :=$]*(?:is )?§)|\bconverges?\b", asks="region"),
    Phrase(r"\benergy", asks="energy"),
    Phrase(
        r"\binver(?:se(?: z[- ]?transforms?)?|t)\b|partial[- ]fraction|\bsequence(?= *(?:$|;))",
        asks="sequence",
    ),
    Phrase(r"\bconvol(?:ution|ve)", asks="output", names="convolution"),
    Phrase(r"\b(?:response|output|solution|solve)\b", asks="output"),
    Phrase(r"\btransforms?\b", asks="transform"),
]


def phrases_in(prose: str) -> list[Found]:
    """Return the phrases that mean something, in the order in which they stand."""
    found = []
    for phrase in PHRASES:
        while match := re.search(phrase.pattern, prose, re.M):
            start, end = match.span("it") if "it" in match.groupdict() else match.span()
            prose = prose[:start] + "_" * (end - start) + prose[end:]
            if phrase.asks or phrase.gives or phrase.names:
                found.append(Found(phrase, (start, end)))
    return sorted(found, key=lambda each: each.span)
