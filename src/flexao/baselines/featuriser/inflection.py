"""Gender and number, either of which may be left open, written as in the paper: MS, ?P."""

from collections.abc import Iterable

from flexao.words import Features

OPEN = "??"
NOMINALS = ("NOUN", "ADJ")


def inflection_of(feats: Features) -> str:
    return (feats.get("Gender") or "?")[0] + (feats.get("Number") or "?")[0]


def common_to(inflections: Iterable[str]) -> str:
    """What all of them say."""
    values = [set(feature) for feature in zip(*inflections, strict=True)]
    return "".join(each.pop() if len(each) == 1 else "?" for each in values) or OPEN


def compatible(first: str, second: str) -> bool:
    return all(a == b or "?" in (a, b) for a, b in zip(first, second, strict=True))


def completed(own: str, received: str) -> str:
    """`own`, with its open values filled in. Words that clash are not in one phrase."""
    if not compatible(own, received):
        return own
    return "".join(b if a == "?" else a for a, b in zip(own, received, strict=True))
